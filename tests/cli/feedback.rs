//! Verdicts, requirements, hints and partial credit, one answer at a time.

use serde_json::json;

use crate::sandbox::*;

fn exercise(target: &str, more: &str) -> String {
    let key = if target.contains("->") { "grammar" } else { "regex" };
    format!("alphabet = 'ab'\npoints = 10\n{more}\n[target]\n{key} = '{target}'")
}

#[test]
fn a_broken_requirement_is_wrong_form_and_is_named() {
    let loops = "start: p\naccept: p, q\np a -> q\nq a -> p";
    for (target, more, answer, code) in [
        ("a*", "answer = 'dfa'", "ε|aa*", "wrong-kind"),
        ("a*", "require.minimal = true", loops, "not-minimal"),
        ("a*", "require.complete = true", loops, "incomplete"),
        ("a*", "require.max_states = 1", loops, "too-many-states"),
        (
            "a*",
            "require.epsilon_free = true",
            "start: p\naccept: q\np ε -> q\nq a -> q",
            "empty-move",
        ),
        (
            "a*",
            "require.deterministic = true",
            "start: p\naccept: p\np a ε -> p A\np a A -> p ε",
            "nondeterministic",
        ),
        ("a*", "require.form = 'cnf'", "S -> SS | a | ε", "not-in-form"),
        ("a*", "require.form = 'gnf'", "S -> A | ε\nA -> aA | a", "not-in-form"),
        ("a*", "require.form = 'left-linear'", "S -> aS | ε", "not-in-form"),
        ("a*", "require.form = 'reduced'", "S -> aS | ε\nA -> b", "not-in-form"),
        ("a*", "require.unambiguous = true", "S -> aS | Sa | ε", "ambiguous"),
    ] {
        let result = Sandbox::judge(&exercise(target, more), answer);
        assert!(
            result["verdict"] == "wrong-form" && result["points"] == 5 && has_code(&result, code),
            "{more}: {result}"
        );
        assert_eq!(Sandbox::judge(&exercise(target, ""), answer)["verdict"], "correct");
    }
}

#[test]
fn slips_and_places_are_named() {
    let balanced = "S -> aSb | ε";
    for (target, answer, code) in [
        (balanced, "S -> aSb | ab", "only-empty-word"),
        (balanced, "S -> bSa | ε", "reverse"),
        (balanced, "S -> aSb | ε | b", "needed-parts"),
        (balanced, "S -> aTb | ε", "undefined-variable"),
        (
            balanced,
            "start: p\nstack: Z\np a ε -> p A\np ε ε -> q ε\nq b A -> q ε\nq ε Z -> q ε",
            "other-convention",
        ),
        (balanced, "start: p\naccept: p\np a X -> p ε", "impossible-pop"),
        ("a(a|b)*", "ε | b(a|b)*", "complement"),
        ("a*", "a* | c", "foreign-word"),
        ("ab", "start: p\naccept: q\np a -> q\nq b -> q", "merged-words"),
        ("ab", "start: P\naccept: r\np a -> q\nq b -> r", "similar-names"),
    ] {
        let result = Sandbox::judge(&exercise(target, ""), answer);
        assert!(result["verdict"] == "incorrect" && has_code(&result, code), "{code}: {result}");
    }
}

#[test]
fn a_grammar_with_equals_signs_is_read_where_a_grammar_is_asked_for() {
    let result = Sandbox::judge(&exercise("S -> aSb | ε", "answer = 'cfg'"), "S = aSb | ε");
    assert!(result["verdict"] == "correct" && has_code(&result, "assumed-spelling"));
}

#[test]
fn a_wrong_word_past_the_checked_length_is_found_against_a_regular_target() {
    let result =
        Sandbox::judge(&exercise("a*", ""), format!("S -> aSa | a | ε | {}b", "a".repeat(70)));
    assert_eq!(result["wrongly_accepted"][0].as_str().unwrap().len(), 71);
}

#[test]
fn a_budget_that_runs_out_leaves_the_grade_open() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "exercises/q1.toml",
        exercise(
            "S -> aSbS | bSaS | ε",
            "limits = { slice_steps = 100, proof_steps = 0, min_length = 40 }",
        ),
    );
    sandbox.write("submissions/ada/q1.txt", "S -> SS | aSb | bSa | ε");
    let student = &sandbox.grade("")["students"][0];
    assert_eq!(
        [&student["open"], &student["answers"][0]["verdict"], &student["answers"][0]["points"]],
        [&json!(true), &json!("undecided"), &json!(null)]
    );
    assert!(sandbox.read("reports/grades.csv").ends_with("ada,,,,10,no\n"));
}

#[test]
fn partial_credit_is_never_full_and_never_free() {
    let points = |target, more, answer| {
        Sandbox::judge(&exercise(target, more), answer)["points"].as_f64().unwrap()
    };
    assert!(points("a*", "scoring.cap = 1", "a* | b^9(a|b)*") < 10.0);
    assert_eq!([points("Σ*aaaΣ*", "", "∅"), points("Σ*aaaΣ*", "", "Σ*")], [0.0; 2]);
    let forgotten_mark = "start: 0\naccept:\n0 a -> 1\n1 a -> 2\n2 a -> 3\n3 a -> 4";
    assert_eq!(points("aaaa", "", forgotten_mark), 8.0);
    assert_eq!(points("aaaa", "scoring = { cap = 0.75, step = 2 }", forgotten_mark), 6.0);
    assert_eq!(points("aaaa", "scoring.partial_credit = false", forgotten_mark), 0.0);
}

#[test]
fn each_hint_level_adds_its_own_part_and_no_more() {
    for (shown, level) in ["verdict", "examples", "location", "fix"].into_iter().enumerate() {
        let sandbox = Sandbox::new();
        sandbox
            .write("exercises/q1.toml", exercise("abba", &format!("feedback.hints = '{level}'")));
        sandbox
            .write("submissions/ada/q1.txt", "start: 0\naccept: 4\n0 a -> 1\n1 b -> 2\n2 b -> 3");
        sandbox.grade("");
        let checks = ["text", "json", "junit", "gradescope"]
            .map(|format| sandbox.expect(1, &format!("check submissions/ada --format {format}")));
        for page in ["html", "md"]
            .map(|kind| sandbox.read(&format!("reports/students/ada.{kind}")))
            .iter()
            .chain(&checks)
        {
            let parts = ["incorrect", "abba", "has no transition on", "Add "]
                .map(|part| page.contains(part));
            assert_eq!(parts, [0, 1, 2, 3].map(|part| part <= shown), "{level}: {page}");
        }
    }
}

#[test]
fn the_empty_word_is_not_called_the_only_fault_where_the_search_stopped_at_it() {
    let exercise = "alphabet = 'ab'\nlimits.automaton_steps = 20000\ntarget.regex = '(a|b)*'";
    assert!(has_code(&Sandbox::judge(exercise, "(a|b)^+"), "only-empty-word"));
    let late = Sandbox::judge(exercise, "(a|b)*a(a|b)^20");
    assert!(!has_code(&late, "only-empty-word") && !has_code(&late, "complement"));
}
