//! The kind and form of an answer, and what handing back the question earns.

use crate::sandbox::*;

fn exercise(more: &str) -> String {
    format!("alphabet = 'ab'\npoints = 10\n{more}")
}

#[test]
fn a_label_is_a_word_or_a_choice_of_symbols_unless_a_gnfa_is_allowed() {
    for (answer, label, verdict) in [
        ("nfa", "(a|b)", "correct"),
        ("nfa", "(a|b|ε)", "correct"),
        ("nfa", "a, b, (ab)", "correct"),
        ("nfa", "((a|b)*)", "wrong-form"),
        ("nfa", "(a|b|ab)", "wrong-form"),
        ("gnfa", "((a|b)*)", "correct"),
        ("gnfa", "a, b", "correct"),
    ] {
        let exercise = exercise(&format!("answer = '{answer}'\ntarget.regex = '(a*b*)*'"));
        let result = Sandbox::judge(&exercise, format!("start: p\naccept: p\np {label} -> p"));
        assert_eq!(result["verdict"], verdict, "{label}");
        assert_eq!(has_code(&result, "regex-label"), verdict == "wrong-form", "{label}");
    }
}

#[test]
fn a_requirement_that_cannot_apply_is_not_met_unless_the_kind_is_asked_for() {
    let on_one_edge = "start: p\naccept: q\np (a*b) -> q";
    for (more, answer, verdict) in [
        ("require.form = 'cnf'", "a*b", "wrong-form"),
        ("require.minimal = true", "a*b", "wrong-form"),
        ("require.halts = true", "S -> aS | b", "wrong-form"),
        ("require.max_states = 2", on_one_edge, "wrong-form"),
        ("require.max_states = 2\nanswer = 'gnfa'", on_one_edge, "correct"),
        ("require.minimal = true\nanswer = ['dfa', 'regex']", "a*b", "correct"),
        ("require.form = 'gnf'", "S -> aS | b", "correct"),
    ] {
        let result = Sandbox::judge(&exercise(&format!("target.regex = 'a*b'\n{more}")), answer);
        assert_eq!(result["verdict"], verdict, "{more}");
    }
}
