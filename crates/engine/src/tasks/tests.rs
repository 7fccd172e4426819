//! Worked answers: cases as data, and the model answers for random machines and grammars.

use std::path::Path;
use std::sync::Arc;

use crate::course::settings::Settings;
use crate::exercise::Exercise;
use crate::grader::Grader;
use crate::outcome::judgement::Judgement;
use crate::outcome::verdict::{Verdict, verdict_name};
use crate::reading::file::read_answer;
use formats::code::Code;
use formats::write::text;
use theory::context_free::normalize::chomsky;
use theory::context_free::pda::Pda;
use theory::machine::Model;
use theory::random::Random;
use theory::testing::{dfa, grammar, nfa, over_ab, plenty, words};

fn exercise(text: &str) -> Option<Exercise> {
    Exercise::load(Path::new("q.toml"), &Settings::default(), &[("q.toml", text)]).0
}

fn judged(exercise: &Exercise, answer: &str, extension: &str) -> Option<Arc<Judgement>> {
    let response = read_answer(exercise, &format!("q.{extension}"), answer.as_bytes(), &[]).ok()?;
    Some(Grader::new(std::slice::from_ref(exercise)).judge(0, &response, None))
}

fn solution(exercise: &Exercise) -> Option<String> {
    exercise.task.steps()?.solution(&exercise.context)
}

fn first_line(judgement: &Judgement) -> Option<u32> {
    judgement.feedback.hints.first()?.line
}

/// Each exercise with its answers: the words after `==`, and the text.
fn cases() -> Vec<(Exercise, Vec<(&'static str, &'static str)>)> {
    let case = |block: &'static str| {
        let mut parts = block.split_once('\n').unwrap().1.split("\n== ");
        let text = parts.next().unwrap();
        (exercise(text).expect(text), parts.map(|part| part.split_once('\n').unwrap()).collect())
    };
    include_str!("cases.txt").split("\n@@ ").skip(1).map(case).collect()
}

#[test]
fn each_worked_case_gets_its_verdict_at_its_line() {
    let mut failures = Vec::new();
    for (exercise, answers) in cases() {
        for (head, answer) in answers {
            let expected: Vec<&str> = head.split(' ').collect();
            let extension =
                expected.iter().find(|word| ["tex", "typ"].contains(word)).unwrap_or(&"md");
            let judgement = judged(&exercise, answer, extension).expect(answer);
            let line = expected.get(1).and_then(|line| line.parse().ok());
            if verdict_name(judgement.comparison.verdict) != expected[0]
                || first_line(&judgement) != line
            {
                failures.push(format!(
                    "== {head}\n{answer}\n{:?} {:?} {:?}",
                    judgement.comparison.verdict,
                    judgement.feedback.hints.first(),
                    judgement.diagnostics.first()
                ));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn mangled_steps_are_graded_or_refused_without_a_panic() {
    let rounds: usize = std::env::var("FUZZ_ROUNDS").map_or(4000, |rounds| rounds.parse().unwrap());
    let (cases, random) = (cases(), &mut Random::new(3));
    let all: Vec<Vec<char>> = cases
        .iter()
        .flat_map(|(_, answers)| answers)
        .map(|(_, answer)| answer.chars().collect())
        .collect();
    for _ in 0..rounds {
        let (exercise, answers) = &cases[random.below(cases.len())];
        let mut text: Vec<char> = answers[random.below(answers.len())].1.chars().collect();
        for _ in 0..=random.below(4) {
            let (at, other) = (random.below(text.len() + 1), &all[random.below(all.len())]);
            let (from, end) = (random.below(other.len()), text.len().min(at + random.below(6)));
            text.splice(at..end, other[from..].iter().take(random.below(12)).copied());
        }
        let text: String = text.into_iter().collect();
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            judged(exercise, &text, ["md", "tex"][text.len() % 2])
        }));
        assert!(outcome.is_ok(), "{text}");
    }
}

/// A change to one line of an answer, which makes that line wrong; `None` where it does not apply.
type Spoiler = fn(&str) -> Option<String>;

fn swapped(line: &str, one: &str, other: &str) -> Option<String> {
    line.rsplit_once(one).map(|(before, after)| format!("{before}{other}{after}"))
}

/// Adds the member to the line's last set, or takes it out.
fn toggled(line: &str, member: &str) -> Option<String> {
    let line = line.strip_suffix('∅').map_or(line.to_owned(), |rest| format!("{rest}{{}}"));
    let (before, set) = line.strip_suffix('}')?.rsplit_once('{')?;
    let mut members: Vec<&str> =
        set.split(',').filter(|name| !name.is_empty() && *name != member).collect();
    members.extend((!set.split(',').any(|name| name == member)).then_some(member));
    Some(format!("{before}{{{}}}", members.join(",")))
}

fn random_task(random: &mut Random, round: usize) -> (String, Spoiler) {
    let word: String =
        words(4)[1 + random.below(30)].iter().map(|symbol| ["a", "b"][symbol.index()]).collect();
    let (keys, model, spoiler) = match round % 11 {
        kind @ 0..5 => task_on_an_automaton(random, kind, &word),
        kind => task_on_a_grammar(random, kind - 5, &word),
    };
    let key = if matches!(model, Model::Grammar(_)) { "grammar" } else { "automaton" };
    let given = toml::Value::from(text::machine(&over_ab(model)));
    (format!("alphabet = 'ab'\ntask = {{ {keys} }}\ngiven.{key} = {given}"), spoiler)
}

fn task_on_an_automaton(random: &mut Random, kind: usize, word: &str) -> (String, Model, Spoiler) {
    let (keys, automaton, spoiler): (&str, _, Spoiler) = match kind {
        0 => (&format!("kind = 'run', word = '{word}'"), nfa(random, 4), |line| {
            swapped(line, ", ", ", bbbbb")
        }),
        1 => ("kind = 'closures'", nfa(random, 4), |line| toggled(line, "q0")),
        2 => ("kind = 'subsets'", nfa(random, 4), |line| toggled(line, "q0")),
        3 => ("kind = 'classes'", dfa(random, 5), |line| swapped(line, "} {", ",")),
        _ => ("kind = 'classes'", nfa(random, 3), |line| {
            line.rsplit_once(", ").map(|(others, _)| others.to_owned())
        }),
    };
    (keys.to_owned(), Model::Automaton(automaton), spoiler)
}

fn task_on_a_grammar(random: &mut Random, kind: usize, word: &str) -> (String, Model, Spoiler) {
    let reduced = grammar(random).reduced();
    let longer_form: Spoiler = |line| line.starts_with("=>").then(|| format!("{line}bbbbbbbb"));
    match kind {
        0 => {
            let alphabet = over_ab(Model::Automaton(Default::default())).alphabet;
            let pda = Model::Pda(Pda::from_grammar(&reduced, &alphabet));
            (format!("kind = 'run', word = '{word}'"), pda, |line| {
                Some(line.replacen(", ", ", bbbbb", 1))
            })
        }
        1 => {
            let order = ["any", "leftmost", "rightmost"][random.below(3)];
            (
                format!("kind = 'derivation', word = '{word}', order = '{order}'"),
                Model::Grammar(reduced),
                longer_form,
            )
        }
        2 => ("kind = 'ambiguity'".to_owned(), Model::Grammar(reduced), longer_form),
        3 => {
            let mut normal = chomsky(&reduced, &mut plenty()).unwrap();
            normal.names = (0..normal.names.len()).map(|index| format!("V{index}")).collect();
            (format!("kind = 'cyk', word = '{word}'"), Model::Grammar(normal), |line| {
                toggled(line, "V0")
            })
        }
        4 => {
            let one_short: Spoiler =
                |line| Some(format!("out: {}", line.strip_prefix("out: ")?.split_once(',')?.0));
            (
                "kind = 'words', members = 2, non_members = 2".to_owned(),
                Model::Grammar(reduced),
                one_short,
            )
        }
        _ => (
            format!("kind = 'membership', words = ['{word}', '']"),
            Model::Grammar(reduced),
            |line| swapped(line, "yes", "no").or_else(|| swapped(line, "no", "yes")),
        ),
    }
}

#[test]
fn a_model_answer_is_correct_and_with_one_step_changed_is_incorrect_at_that_step() {
    let (random, mut spoiled) = (&mut Random::new(1), [0; 11]);
    for round in 0..2200 {
        let (text, spoiler) = random_task(random, round);
        let Some((answer, exercise)) =
            exercise(&text).and_then(|exercise| Some((solution(&exercise)?, exercise)))
        else {
            continue;
        };
        let judgement = judged(&exercise, &answer, "txt").expect(&answer);
        assert_eq!(
            judgement.comparison.verdict,
            Verdict::Correct,
            "{text}\n{answer}\n{judgement:?}"
        );
        let mut lines: Vec<String> = answer.lines().map(str::to_owned).collect();
        let at = random.below(lines.len());
        let Some(changed) = spoiler(&lines[at]) else { continue };
        lines[at] = changed;
        let judgement = judged(&exercise, &lines.join("\n"), "txt").unwrap();
        // A change that leaves the table's shape in doubt goes to a person.
        if judgement
            .diagnostics
            .iter()
            .all(|found| ![Code::DoubtfulReading, Code::NotAnAnswer].contains(&found.code))
            || !text.contains("'cyk'")
        {
            assert_eq!(
                (judgement.comparison.verdict, first_line(&judgement)),
                (Verdict::Incorrect, Some(at as u32 + 1)),
                "{text}\n{}\n{judgement:?}",
                lines.join("\n")
            );
            spoiled[round % 11] += 1;
        }
    }
    assert!(spoiled.iter().all(|&count| count >= 10), "{spoiled:?}");
}

#[test]
fn the_model_answers_of_proofs_and_tiles_win_and_spoiled_ones_lose() {
    for (keys, set, from, to) in [
        ("kind = 'pumping'", "a^i b^j : i > j", "i = 0", "i = 2"),
        ("kind = 'pumping'", "w w^R", "i = 2", "i = 1"),
        ("kind = 'pumping'", "a^(n^2)", "p^2", "p"),
        ("kind = 'pumping', lemma = 'context-free'", "a^n b^n a^n", "b^p", "b"),
        ("kind = 'fooling-set'", "w : |w|_a = |w|_b", "^i", ""),
        (
            "kind = 'correspondence', tiles = [['a', 'baa'], ['ab', 'aa'], ['bba', 'bb']]",
            "a",
            "1",
            "2",
        ),
    ] {
        let exercise =
            exercise(&format!("alphabet = 'ab'\ntask = {{ {keys} }}\ntarget.set = '{set}'"))
                .expect(set);
        let answer = solution(&exercise).expect(set);
        let verdicts = [answer.clone(), answer.replace(from, to)]
            .map(|text| judged(&exercise, &text, "txt").unwrap().comparison.verdict);
        assert_eq!(verdicts, [Verdict::Correct, Verdict::Incorrect], "{answer}");
    }
}
