//! Every spelling of a sign, and every language's words, in every reader that can meet them.

use super::common::{word_lists, written_derivations};
use super::{choice, closures, run, subsets};
use formats::answer::question::Question;
use formats::context::Context;
use formats::file::{self, Whereabouts};
use formats::kind::Kind;
use formats::lexical::empty_word::NAMES;
use formats::lexical::signs::{LOOK_ALIKES, Sign};
use formats::lexical::vocabulary::{Term, entries};
use formats::notation::steps::lexicon::Lexicon;
use formats::{answer, write};
use theory::alphabet::Alphabet;
use theory::machine::Model;
use theory::stepwise::runs::Stepper;

/// What a reader makes of a text, to be compared with what it makes of another. `None` if it is refused or in doubt.
fn read(reader: &str, text: &str) -> Option<String> {
    let context =
        Context { alphabet: Alphabet::new(["0", "1"]), is_answer: true, ..Context::default() };
    if let Some(&(_, kind)) = Kind::NAMES.iter().find(|(name, _)| *name == reader) {
        let document =
            file::read(text.as_bytes(), &Context { kinds: vec![kind], ..context }).ok()?;
        return document.doubt.is_none().then(|| write::text::machine(&document.machine));
    }
    let at = Whereabouts { name: "steps.txt", open: &|_| Err(String::new()) };
    let (page, _) = file::page(text.as_bytes(), at, &|c| "01".contains(c), &context.sizes).ok()?;
    let lines = &answer::find_steps(&page.blocks, &context, &Question::default()).ok()??.lines;
    let given = |text: &str| file::read(text.as_bytes(), &context).unwrap().machine.model;
    let (Model::Automaton(nfa), Model::Grammar(grammar)) =
        (given("start: p\naccept: q\np 0 -> p, q\nq 1 -> q"), given("S -> 0S | ε"))
    else {
        unreachable!()
    };
    let alphabet = &context.alphabet;
    let found: Vec<String> = match reader {
        "derivation" => {
            let chain = written_derivations::read(lines, &grammar, alphabet)
                .pop()
                .filter(|chain| chain.error.is_none())?;
            chain.links.iter().map(|link| format!("{:?}", link.value)).collect()
        }
        "run" => {
            let stepper = Stepper::Path(theory::stepwise::subsets::WordTransitions::of(&nfa, 2));
            let run = run::reading::RunReader::new(&stepper, &nfa.states, alphabet, 1)
                .runs(lines)
                .pop()?;
            run.links.iter().map(|link| format!("{:?} {:?}", link.value, run.error)).collect()
        }
        "closures" => closures::reading::read(lines, &Lexicon::of_states(&nfa.states))
            .iter()
            .map(|claim| format!("{claim:?}"))
            .collect(),
        "subsets" => {
            vec![format!(
                "{:?}",
                subsets::reading::SubsetReader::new(&nfa, alphabet).read(lines).ok()?.rows
            )]
        }
        "membership" if word_lists::exception(lines).is_some() => vec!["refused".to_owned()],
        "membership" => {
            word_lists::read(lines, &context).words.iter().map(|word| format!("{word:?}")).collect()
        }
        _ => {
            let options: Vec<String> = reader.split('/').map(str::to_owned).collect();
            vec![format!(
                "{:?}",
                choice::reading::option(lines, &options).ok().map(|chosen| chosen.option)
            )]
        }
    };
    (!found.is_empty()).then(|| found.join("\n"))
}

/// Each text, with each spelling for its `@`, must be read as it is with `usual`, and not as it is with `other`.
fn cross(spellings: Vec<String>, [usual, other]: [&str; 2], texts: &[(&str, &str)]) {
    let mut faults = Vec::new();
    assert!(spellings.len() > 1);
    for (reader, text) in texts {
        let with = |spelling: &str| read(reader, &text.replace('@', spelling));
        let expected = with(usual);
        assert!(expected.is_some() && expected != with(other), "{text}");
        let misread: Vec<_> =
            spellings.iter().filter(|spelling| with(spelling) != expected).collect();
        faults.extend((!misread.is_empty()).then(|| format!("{reader}, {text:?}: {misread:?}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// With what editors make of them.
fn spellings(sign: Sign) -> Vec<String> {
    let alikes = LOOK_ALIKES
        .iter()
        .filter(|(_, plain)| sign.is(plain))
        .flat_map(|(alikes, _)| alikes.chars());
    sign.spellings()
        .iter()
        .map(|spelling| spelling.to_string())
        .chain(alikes.map(String::from))
        .collect()
}

fn words(term: Term) -> Vec<String> {
    let listed = entries().filter(|&(listed, _)| listed == term);
    listed.map(|(_, word)| word.replace('-', "e").replace('_', " ")).collect()
}

const TABLE: &str = "| | 0 | 1 |\n|-|-|-|\n";

#[test]
fn arrows() {
    let table = format!("{TABLE}| *q | p | q |\n| @p | q | p |");
    cross(
        spellings(Sign::Arrow),
        ["->", "%"],
        &[
            ("cfg", "S @ 0S | 1"),
            ("nfa", "start: p\naccept: q\np 0 @ q\nδ(q, 1) @ p"),
            ("nfa", &table),
            ("pda", "start: p\naccept: q\np 0 ε @ q X"),
            ("tm", "start: p\naccept: q\np 0 @ q 1 R"),
            ("derivation", "S @ 0S @ 0"),
            ("run", "(p, 0) @ (q, ε)"),
            ("subsets", "{p} 0 @ {p, q}\n{p} 1 @ {q}"),
        ],
    );
    let doubles = [spellings(Sign::DoubleArrow), spellings(Sign::Turnstile)].concat();
    cross(doubles, ["=>", "%"], &[("derivation", "S @ 0S @ 0"), ("run", "(p, 0) @ (q, ε)")]);
}

#[test]
fn the_empty_word() {
    let names =
        NAMES.iter().flat_map(|name| [name.to_string(), name[..1].to_uppercase() + &name[1..]]);
    let mut all = [spellings(Sign::EmptyWord), names.collect(), words(Term::Empty)].concat();
    // In a list of words these two are "is in", and a line with an ideograph is prose.
    all.retain(|spelling| !"∈∊空".contains(spelling));
    cross(
        all,
        ["ε", "1"],
        &[
            ("cfg", "S -> 0S | @"),
            ("regex", "0 | @"),
            ("nfa", "start: p\naccept: q\np @ -> q"),
            ("pda", "start: p\naccept: q\np @ X -> q @"),
            ("derivation", "S => @"),
            ("run", "(p, 0) |- (q, @)"),
            ("membership", "@: no"),
        ],
    );
}

#[test]
fn the_empty_set() {
    let (table, subsets) =
        (format!("{TABLE}| ->*p | @ | p |"), format!("{TABLE}| {{p}} | @ | {{p}} |"));
    let places = [("nfa", &table[..]), ("subsets", &subsets), ("closures", "E(p) = @\nE(q) = {q}")];
    cross(
        [spellings(Sign::EmptySet), spellings(Sign::Dash), words(Term::None)].concat(),
        ["∅", "p"],
        &places,
    );
    cross(
        spellings(Sign::EmptySet),
        ["∅", "1"],
        &[("regex", "0 | @"), ("nfa", "start: p\naccept: p\np @ -> p")],
    );
}

#[test]
fn marks_of_states() {
    let (table, subsets) = (
        format!("{TABLE}| ->p | q | p |\n| @q | p | q |"),
        format!("{TABLE}| @{{p}} | {{p}} | {{p}} |"),
    );
    cross(spellings(Sign::Accepting), ["*", ""], &[("dfa", &table), ("subsets", &subsets)]);
    let (table, subsets) = (
        format!("{TABLE}| q | p | q |\n| ->*p | q | r |\n| r (@) | p | q |"),
        format!("{TABLE}| {{p}} (@) | {{p}} | {{p}} |"),
    );
    for (term, usual, other) in [(Term::Start, "start", "final"), (Term::Accept, "final", "start")]
    {
        cross(
            words(term),
            [usual, other],
            &[
                ("nfa", &table),
                ("nfa", &format!("{other}: p\n@: q\np 0 -> q\nq 1 -> p")),
                ("nfa", &format!("{other}: p\n\nThe @ state is q.\n\np 0 -> q\nq 1 -> p")),
                ("subsets", &subsets),
            ],
        );
    }
}

#[test]
fn yes_and_no() {
    let table = "| | 0 | 1 | final |\n|-|-|-|-|\n| ->*p | q | p | yes |\n| q | p | q | @ |";
    let subsets = "| | 0 | 1 | final |\n|-|-|-|-|\n| {p} | {p} | {p} | @ |";
    let yes = [words(Term::Yes), words(Term::Right), spellings(Sign::Tick)].concat();
    let no = [words(Term::No), words(Term::Wrong), spellings(Sign::Cross)].concat();
    for (mut replies, usual) in [(yes, ["yes", "no"]), (no, ["no", "yes"])] {
        cross(replies.clone(), usual, &[("membership", "01: @\n10: yes, 11: no")]);
        // In a column of marks `×` may be either, and in a choice a letter may be a name.
        replies.retain(|reply| reply != "×");
        cross(replies.clone(), usual, &[("dfa", table), ("subsets", subsets)]);
        replies.retain(|reply| reply.len() > 1);
        cross(replies, usual, &[("true/false", "@"), ("yes/no", "@.")]);
    }
}

#[test]
fn small_words() {
    let table = format!("{TABLE}| ->*p | q | p |\n| q (@ final) | p | q |");
    let subsets = format!("{TABLE}| {{p}} (@ final) | {{p}} | {{p}} |");
    cross(
        words(Term::Not),
        ["not", ""],
        &[
            ("regular/other", "It is @ regular."),
            ("membership", "01 is @ accepted"),
            ("dfa", &table),
            ("subsets", &subsets),
        ],
    );
    cross(words(Term::Except), ["except", ""], &[("membership", "All @ 01")]);
    cross(words(Term::Because), ["because", ""], &[("membership", "in: 01, @ 10")]);
    cross(words(Term::And), ["and", "r"], &[("nfa", "start: p\naccept: p @ q\np 0 -> q")]);
    cross(words(Term::Or), ["or", ""], &[("cfg", "S -> 0S @ 1")]);
    cross(words(Term::Answer), ["Answer", "Attempt"], &[("regex", "1*\n@: 0*")]);
}
