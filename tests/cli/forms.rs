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

const NFA: &str = "start: p\naccept: q\np a, b -> p\np a -> q";

fn with_nfa(table: &str, more: &str) -> String {
    exercise(&format!("answer = 'dfa'\n{more}\n[{table}]\nautomaton = '''\n{NFA}  // private'''"))
}

#[test]
fn handing_back_the_given_or_the_target_earns_nothing() {
    let renamed = "accept: y\nstart: x\nx a -> y\nx b -> x\nx a -> x\nunused a -> x";
    let reworked = format!("{NFA}\nq a -> q");
    for table in ["given", "target"] {
        for (answer, points) in
            [(NFA, 0), (renamed, 0), (&format!("{NFA}\np ε -> p"), 0), (&reworked, 5)]
        {
            let result = Sandbox::judge(&with_nfa(table, ""), answer);
            assert!(
                result["verdict"] == "wrong-form" && result["points"] == points,
                "{table}: {result}"
            );
        }
    }
    assert_eq!(Sandbox::judge_sealed(&with_nfa("given", ""), renamed)["points"], 0);
    // One edit from the target, and still no work.
    assert_eq!(Sandbox::judge(&with_nfa("given", "target.regex = '(a|b)*b'"), NFA)["points"], 0);
}

#[test]
fn a_copy_is_known_in_every_kind() {
    for (more, answer, points) in [
        ("answer = 'nfa'\ngiven.regex = '(a|b)*ab'", "start: p\naccept: q\np ((b|a)*ab) -> q", 0),
        ("answer = 'dfa'\ngiven.regex = '(a|b)*ab'", "Σ*(ab)", 0),
        ("require.form = 'cnf'\ngiven.grammar = 'S -> aSb | SS | ε'", "T -> ε | TT | aTb", 0),
        ("require.form = 'reduced'\ngiven.grammar = 'S -> a | aX | bX'", "S -> a | aX", 5),
        (
            "answer = 'cfg'\ngiven.automaton = \"start: p\\naccept: q\\np a ε -> p X\\np b X -> q ε\"",
            "start: s\naccept: t\ns b Y -> t ε\ns a ε -> s Y",
            0,
        ),
        (
            "answer = 'dfa'\ngiven.automaton = \"start: p\\naccept: q\\np a, b -> p X R\\np _ -> q _ S\"",
            "start: s\naccept: t\ns _ -> t _ S\ns b -> s Y R\ns a -> s Y R",
            0,
        ),
    ] {
        assert_eq!(Sandbox::judge(&exercise(more), answer)["points"], points, "{answer}");
        assert_eq!(Sandbox::judge_sealed(&exercise(more), answer)["points"], points, "{answer}");
    }
}

#[test]
fn reports_and_seals_show_the_given_without_its_comments() {
    let sandbox = Sandbox::new();
    sandbox.write("exercises/q1.toml", with_nfa("given", ""));
    sandbox.write("submissions/ada/notes.md", "");
    sandbox.grade("");
    sandbox.expect(0, "seal --out sealed");
    assert!(sandbox.read("reports/students/ada.html").contains("A state diagram with 2 states"));
    for text in
        ["reports/students/ada.md", "sealed/exercises/q1.toml"].map(|name| sandbox.read(name))
    {
        assert!(text.contains("p a -> q") && !text.contains("private"), "{text}");
    }
}
