//! One word, run on a machine and told in that machine's own names.

use super::{matches, tapes};
use crate::course::settings::Hints;
use crate::exercise::answer::Answer;
use crate::outcome::feedback::Trace;
use crate::outcome::figure::{Branch, Figure, Table, abridged};
use formats::wording::{code, listed, shortened};
use formats::write::text;
use theory::alphabet::{Alphabet, Symbol};
use theory::context_free::cyk::Chart;
use theory::context_free::grammar::{Grammar, Item};
use theory::context_free::pda::Pda;
use theory::context_free::triples::Origin;
use theory::language::{ContextFree, Engine, Language};
use theory::machine::{Machine, Model};
use theory::outcome::Outcome;
use theory::regular::automaton::Automaton;
use theory::regular::path::{Path, best_path};
use theory::state::StateId;
use theory::turing::rewriting::{FormSearch, Unrestricted};

const MOST_STEPS: usize = 30;
const LARGEST_TREE: usize = 120;

/// The run on a word, if the course's `hints` level shows runs.
pub fn if_shown(answer: Answer, word: &[Symbol]) -> Option<Box<Trace>> {
    answer.shows(Hints::Examples).then(|| Box::new(trace_of(answer.machine, answer.language, word)))
}

/// The run of a machine on a word.
pub fn trace_of(machine: &Machine, language: &Language, word: &[Symbol]) -> Trace {
    if let Engine::Turing(subject) = &language.engine {
        return tapes::follow(machine, subject, word);
    }
    let (outcome, alphabet) = (language.run(word), &machine.alphabet);
    let shown = code(&alphabet.show(word));
    let bare = |caption: String| Trace::bare(outcome, caption);
    let told = match (&machine.model, &language.engine, outcome) {
        (_, _, Outcome::Unknown) => Some(bare(format!("The steps ran out on {shown}."))),
        (Model::Automaton(automaton), Engine::Regular(nfa), _) => {
            best_path(nfa, automaton.states.len(), word)
                .map(|path| along_path(automaton, &path, word, alphabet))
        }
        (Model::Regex(regex), _, Outcome::Accepts) => {
            let table = matches::table(regex, word, machine, &language.effort);
            Some(Trace {
                figures: table.map(Figure::Table).into_iter().collect(),
                ..bare(format!("The expression matches {shown}."))
            })
        }
        (Model::Set(_), _, Outcome::Accepts) => Some(bare(format!("The set has {shown}."))),
        (Model::Set(_), ..) => Some(bare(format!("The set does not have {shown}."))),
        (Model::Regex(_), ..) => Some(bare(format!("The expression does not match {shown}."))),
        (Model::Unrestricted(grammar), Engine::Rewriting(search), Outcome::Accepts) => {
            Some(rewritten(grammar, search, word, alphabet))
        }
        (Model::Grammar(grammar), _, Outcome::Accepts) => {
            let parts = derivation(language, word);
            let steps = forms(grammar, &parts, alphabet).map(Figure::Steps);
            let figures = steps
                .into_iter()
                .chain(tree(grammar, &parts, alphabet).map(Figure::Tree))
                .collect();
            Some(Trace { figures, parts, ..bare(format!("The grammar derives {shown}.")) })
        }
        (Model::Pda(pda), Engine::ContextFree(compiled), Outcome::Accepts) => {
            accepting_run(compiled, &derivation(language, word)).map(|run| {
                along_moves(bare(format!("{shown} is accepted.")), pda, run, word, machine)
            })
        }
        (Model::Pda(pda), ..) => pda.furthest_run(word).map(|run| {
            let caption = format!(
                "No run accepts {shown}. \
                 This is the one that gets furthest, of those that were tried."
            );
            along_moves(bare(caption), pda, run, word, machine)
        }),
        (Model::Grammar(_) | Model::Unrestricted(_), ..) => {
            Some(bare(format!("The grammar does not derive {shown}.")))
        }
        (Model::Automaton(_) | Model::Turing(_), ..) => None,
    };
    let verb = if outcome == Outcome::Accepts { "accepted" } else { "rejected" };
    told.unwrap_or_else(|| bare(format!("{shown} is {verb}.")))
}

/// The rules of a leftmost derivation; none if there is none.
fn derivation(language: &Language, word: &[Symbol]) -> Vec<usize> {
    let chart =
        language.context_free().and_then(|compiled| Chart::parse(&compiled.binary, word).ok());
    chart.and_then(|chart| chart.derivation()).unwrap_or_default()
}

/// The start state and the moves that a derivation in a PDA's grammar stands for.
fn accepting_run(compiled: &ContextFree, rules: &[usize]) -> Option<(StateId, Vec<usize>)> {
    let Origin::Start(start) = compiled.origins[*rules.first()?] else { return None };
    let moves = rules.iter().filter_map(|&rule| match compiled.origins[rule] {
        Origin::Move(index) => Some(index),
        _ => None,
    });
    Some((start, moves.collect()))
}

fn rewritten(
    grammar: &Unrestricted,
    search: &FormSearch,
    word: &[Symbol],
    alphabet: &Alphabet,
) -> Trace {
    let (mut forms, mut parts) = (vec![grammar.names[grammar.start.index()].clone()], Vec::new());
    for (form, rule) in search.derivation(word) {
        forms.push(format!("⇒ {}", shortened(&text::items(&grammar.names, &form, alphabet), 80)));
        parts.push(rule);
    }
    let figures = vec![Figure::Steps(abridged(forms, MOST_STEPS, |_| "⇒ …".to_owned()))];
    let caption = format!("The grammar derives {}.", code(&alphabet.show(word)));
    Trace { figures, parts, ..Trace::bare(Outcome::Accepts, caption) }
}

fn along_path(automaton: &Automaton, path: &Path, word: &[Symbol], alphabet: &Alphabet) -> Trace {
    let name = |state: StateId| shortened(automaton.name(state), 30);
    let (mut steps, mut at, mut read) = (vec![name(path.start)], path.start, 0);
    for &(index, after) in &path.steps {
        at = automaton.transitions[index].to;
        steps.push(format!("─{}→ {}", shortened(&alphabet.show(&word[read..after]), 30), name(at)));
        read = after;
    }
    let shown = code(&alphabet.show(word));
    let ends = listed(path.last_states.iter().map(|&state| code(automaton.name(state))), "or");
    let caption = match word.get(path.furthest) {
        _ if path.accepted => {
            format!("{shown} ends in {}, which accepts.", code(automaton.name(at)))
        }
        None if path.last_states.len() == 1 => {
            format!("{shown} ends in {ends}, which does not accept.")
        }
        None => format!("{shown} can end in {ends}, and none of them accepts."),
        Some(&next) => format!(
            "{shown} gets stuck in {ends}, with {} to be read next.",
            code(alphabet.name(next))
        ),
    };
    Trace {
        outcome: Outcome::of(path.accepted),
        caption,
        figures: vec![Figure::Steps(abridged(steps, MOST_STEPS, |_| "…".to_owned()))],
        parts: path.steps.iter().map(|&(index, _)| index).collect(),
        last_state: Some(at),
    }
}

fn along_moves(
    bare: Trace,
    pda: &Pda,
    (start, moves): (StateId, Vec<usize>),
    word: &[Symbol],
    machine: &Machine,
) -> Trace {
    let mut at = pda.initial(start);
    let mut rows = Vec::new();
    for step in moves.iter().map(Some).chain([None]) {
        let next_move = step.map_or_else(String::new, |&index| text::part(machine, index));
        let state = pda.states[at.state.index()].name.clone();
        rows.push(vec![
            state,
            machine.alphabet.show(&word[at.read..]),
            pda.stack_alphabet.show(&at.stack[..at.stack.len().min(200)]),
            next_move,
        ]);
        at = step.and_then(|&index| pda.apply(&at, &pda.moves[index], word)).unwrap_or(at);
    }
    let head = ["State", "Unread", "Stack (top first)", "Next move"].map(String::from).into();
    let rows = abridged(rows, MOST_STEPS, |count| vec![format!("… {count} more")]);
    Trace {
        figures: vec![Figure::Table(Table::new(head, rows))],
        parts: moves,
        last_state: Some(at.state),
        ..bare
    }
}

/// The sentential forms of a leftmost derivation.
fn forms(grammar: &Grammar, rules: &[usize], alphabet: &Alphabet) -> Option<Vec<String>> {
    let mut form = vec![Item::Variable(grammar.start)];
    let mut steps = vec![text::items(&grammar.names, &form, alphabet)];
    for &rule in Some(rules).filter(|rules| (1..=2000).contains(&rules.len()))? {
        let at = form.iter().position(|item| item.variable().is_some())?;
        form.splice(at..=at, grammar.rules[rule].right.iter().copied());
        steps.push(format!("⇒ {}", shortened(&text::items(&grammar.names, &form, alphabet), 80)));
    }
    Some(abridged(steps, MOST_STEPS, |_| "⇒ …".to_owned()))
}

/// The parse tree of a leftmost derivation, unless it is too large to take in.
pub fn tree(grammar: &Grammar, rules: &[usize], alphabet: &Alphabet) -> Option<Vec<Branch>> {
    let (mut branches, mut rules) = (Vec::new(), rules.iter());
    let mut open = vec![(Some(Item::Variable(grammar.start)), 0)];
    while let Some((item, depth)) = open.pop() {
        let label = match item {
            None => "ε",
            Some(Item::Terminal(symbol)) => alphabet.name(symbol),
            Some(Item::Variable(variable)) => {
                let right = &grammar.rules[*rules.next()?].right;
                open.extend(
                    right
                        .iter()
                        .rev()
                        .map(|&item| Some(item))
                        .chain(right.is_empty().then_some(None))
                        .map(|child| (child, depth + 1)),
                );
                grammar.name(variable)
            }
        };
        branches.push(Branch { label: shortened(label, 24), depth });
        if branches.len() > LARGEST_TREE {
            return None;
        }
    }
    Some(branches)
}
