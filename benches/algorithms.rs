//! Times single algorithms, and prints seconds as JSON for `run.py`.

use std::hint::black_box;
use std::time::Instant;

use theory::budget::Effort;
use theory::compare::slice_difference;
use theory::language::{Engine, Language};
use theory::machine::Machine;
use theory::outcome::Outcome;
use theory::random::Random;

const GRAMMARS: [&str; 2] =
    ["S -> aSbS | bSaS | ε", "S -> aB | bA | ε\nA -> aS | bAA\nB -> bS | aBB"];

const BUSY_BEAVER: &str = "start: A\naccept: H
A _ -> B 1 R\nA 1 -> C 1 L\nB _ -> C 1 R\nB 1 -> B 1 R\nC _ -> D 1 R
C 1 -> E _ L\nD _ -> A 1 L\nD 1 -> D 1 L\nE _ -> H 1 R\nE 1 -> A _ L";

/// The median of nine timings.
fn seconds(mut work: impl FnMut()) -> f64 {
    let mut times = [(); 9].map(|()| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    });
    times.sort_by(f64::total_cmp);
    times[4]
}

fn read(text: &str) -> Machine {
    formats::read(text.as_bytes(), &formats::context::Context::default())
        .expect("a valid constant")
        .machine
}

fn compiled(machine: &Machine) -> Language {
    Language::of(machine, &Effort::default()).expect("a small machine")
}

/// Eight states, of which about half accept, and ten transitions on each of two symbols.
fn random_nfa(random: &mut Random) -> nerode::Machine {
    let accepting: Vec<String> = (0..8)
        .filter(|&state| state == 7 || random.below(2) == 0)
        .map(|state| format!("q{state}"))
        .collect();
    let mut text = format!("start: q0\naccept: {}\n", accepting.join(", "));
    for symbol in ["a", "b"].repeat(10) {
        text += &format!("q{} {symbol} -> q{}\n", random.below(8), random.below(8));
    }
    nerode::Machine::read(text).expect("a valid automaton")
}

fn nfa_pair() -> f64 {
    let random = &mut Random::new(1);
    let pairs: Vec<_> = (0..5000).map(|_| (random_nfa(random), random_nfa(random))).collect();
    seconds(|| pairs.iter().for_each(|(a, b)| _ = black_box(nerode::compare(a, b))))
        / pairs.len() as f64
}

fn grammar_pair() -> f64 {
    let grammars = GRAMMARS.map(read);
    let compare = || {
        let [a, b] = black_box(&grammars).each_ref().map(|grammar| compiled(grammar).slices(12));
        assert!(a.roots.len() == 13 && b.roots.len() == 13 && slice_difference(&a, &b).is_empty());
    };
    seconds(|| (0..200).for_each(|_| compare())) / 200.0
}

fn turing_step() -> f64 {
    const STEPS: u64 = 47_176_870;
    let Engine::Turing(beaver) = compiled(&read(BUSY_BEAVER)).engine else {
        panic!("not a Turing machine")
    };
    let time = seconds(|| {
        let run = beaver.program.run(&[], 2 * STEPS);
        let ones =
            run.last.tapes[0].cells.iter().filter(|&&cell| cell != beaver.program.machine.blank);
        assert_eq!((run.outcome, run.steps, ones.count()), (Outcome::Accepts, STEPS, 4098));
    });
    time / STEPS as f64
}

fn main() {
    println!(
        "{}",
        serde_json::json!({ "nfa_pair": nfa_pair(), "grammar_pair": grammar_pair(), "turing_step": turing_step() })
    );
}
