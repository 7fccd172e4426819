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
