//! Partial credit that a teacher can defend.

use crate::sandbox::*;

/// The points of an incorrect answer, out of 10.
fn points(target: &str, answer: &str) -> f64 {
    let alphabet = if target.contains("c^") || target.contains("|c") { "abc" } else { "ab" };
    let result =
        Sandbox::judge(&format!("alphabet = '{alphabet}'\npoints = 10\ntarget.{target}"), answer);
    assert_eq!(result["verdict"], "incorrect", "{answer}");
    result["points"].as_f64().unwrap()
}

const BLOCKS: &str = "grammar = 'S -> aSb | ε'";

#[test]
fn unused_states_and_rules_raise_no_score() {
    let even = "regex = '(b|ab*a)*'";
    for (target, answer, padding) in [
        (even, "start: e\naccept: e\ne a -> o\ne b -> e\no a, b -> e", "x a -> y\ny a -> z"),
        (
            "regex = 'ab|aba|abab'",
            "start: p\naccept: r, x, y\np a -> q\nq b -> r",
            "x b -> y\nx a -> x",
        ),
        (BLOCKS, "S -> bSb | ε", "X -> aaX | bb\nS -> aY\nY -> aY"),
        (
            BLOCKS,
            "start: p\naccept: f\nstack: Z\np a, ε -> p, X\np ε, ε -> q, ε\nq a, X -> q, ε\nq ε, Z -> f, Z",
            "p a, W -> p, W\nu a, ε -> u, X",
        ),
    ] {
        let plain = answer.replace(", x, y", "");
        assert_eq!(
            points(target, &format!("{answer}\n{padding}")),
            points(target, &plain),
            "{answer}"
        );
    }
}

#[test]
fn states_that_one_forgotten_arrow_cuts_off_are_work() {
    let answer = "start: p\naccept: t\np a -> q\nr a -> s\ns b -> t";
    assert_eq!(points("regex = 'abab'", answer), 8.0);
}
