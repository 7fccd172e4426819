//! Languages that are stated as on the board.

use crate::sandbox::*;

fn exercise(answer: &str, rest: &str) -> String {
    format!("alphabet = 'ab'\npoints = 10\nanswer = '{answer}'\n{rest}")
}

fn validated(status: i32, exercise: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("exercises/q1.toml", exercise);
    sandbox.expect(status, "validate")
}

#[test]
fn each_language_in_the_manual_is_compiled_to_what_its_row_says() {
    let rows = include_str!("../../docs/sets.md")
        .split("## ")
        .nth(1)
        .unwrap()
        .lines()
        .filter(|line| line.starts_with('|'))
        .skip(2);
    let mut count = 0;
    for row in rows {
        let set = row.split('`').nth(1).unwrap().replace("\\|", "|");
        let alphabet = [("value", "01"), ("c^", "abc"), ("w # w", "ab#"), ("", "ab")]
            .into_iter()
            .find(|(sign, _)| set.contains(sign))
            .unwrap()
            .1;
        let output = validated(
            0,
            &format!("alphabet = '{alphabet}'\nanswer = 'cfg'\n[target]\nset = '{set}'"),
        );
        let (target, verdicts) = match row.rsplit('|').nth(1).unwrap().trim() {
            "DFA" => ("minimal DFA", "exact"),
            "blocks" => ("blocks of letters", "  exact  "),
            "grammar" => ("words to length", "exact or bounded"),
            _ => ("words to length", "  bounded"),
        };
        assert!(
            output.contains(target) && output.contains(verdicts) && !output.contains("warning"),
            "{row}\n{output}"
        );
        count += 1;
    }
    assert!(count > 15);
}

#[test]
fn a_regular_set_grades_like_its_regex_sealed_or_not() {
    let wrong = "start: p\naccept: r\np a -> q\np b -> p\nq a -> r\nq b -> q\nr a, b -> r";
    let [set, regex, combined] =
        ["set = 'w : |w|_a = 2'", "regex = 'b*ab*ab*'", "language = '(b* a)(b* a) b*'"].map(
            |target| exercise("dfa", &format!("[require]\nminimal = true\n[target]\n{target}")),
        );
    assert_eq!(Sandbox::judge(&set, wrong), Sandbox::judge(&regex, wrong));
    assert_eq!(Sandbox::judge(&combined, wrong), Sandbox::judge(&regex, wrong));
    assert_eq!(Sandbox::judge_sealed(&set, wrong.replace("r a, b", "r b"))["evidence"], "proof");
}

#[test]
fn a_wrong_grammar_is_told_what_it_generates() {
    let more = exercise("cfg", "[target]\nset = 'a^i b^j : i > j'");
    for (answer, description) in [
        ("S -> aSb | aS | ε", "{ a^i b^j : i ≥ j }"),
        ("S -> aSb | ab", "{ a^n b^n : n ≥ 1 }"),
        ("S -> aaSb | a", "{ a^i b^j : i = 2j + 1 }"),
        ("S -> aSa | b", "{ a^n b a^n : n ≥ 0 }"),
    ] {
        let hints = Sandbox::judge(&more, answer)["hints"].to_string();
        assert!(hints.contains(description), "{hints}");
    }
    let quiet = format!("feedback.hints = 'examples'\n{more}");
    assert!(!has_code(&Sandbox::judge(&quiet, "S -> aSb | ab"), "described-language"));
}

#[test]
fn a_set_is_an_answer_where_one_is_asked_for() {
    let describe = exercise("set", "[given]\ngrammar = 'S -> aSbb | aS | ε'");
    for (answer, verdict) in [
        ("L(G) = { a^i b^{2j} | i ≥ j }.", "correct"),
        (
            "Each b comes in a pair.\n\nSo the language is $\\{a^{n+m} b^{2n} \\mid n, m \\ge 0\\}$, I think.",
            "correct",
        ),
        ("{ε} ∪\n{aⁱb²ʲ : i ≥ j, i > 0}", "correct"),
        ("a^i b^(2j) : i > j", "incorrect"),
        ("a*(bb)*", "incorrect"),
        ("{ a^i b^j | j is at most twice i }", "unreadable"),
        ("{ a^i b^j : i < j }\n{ a^i b^j : i > j }", "unreadable"),
    ] {
        assert_eq!(Sandbox::judge(&describe, answer)["verdict"], verdict, "{answer}");
    }
    assert_eq!(
        Sandbox::judge(&exercise("set", "[target]\nregex = 'a*b'"), "a*b")["verdict"],
        "correct"
    );
}

#[test]
fn a_given_keeps_the_languages_that_it_names_and_no_others() {
    let sandbox = Sandbox::new();
    let languages =
        "[languages]\nZ = { regex = 'a*' }\nA = { language = 'Z b' }\nSecret = { regex = 'ba*' }";
    sandbox.write(
        "exercises/q1.toml",
        exercise(
            "regex",
            &format!(
                "{languages}\n[given]\nlanguage = 'reverse(A)'\n[target]\nlanguage = 'Secret'"
            ),
        ),
    );
    sandbox.expect(0, "seal --out sealed");
    let sealed = sandbox.read("sealed/exercises/q1.toml");
    assert!(sealed.contains("Z b") && !sealed.contains("Secret"), "{sealed}");
    assert_eq!(Sandbox::judge(&sealed, "b|baa*")["verdict"], "correct");
}

#[test]
fn a_doubtful_target_loads_with_a_warning_and_a_broken_one_shows_its_place() {
    for (status, answer, rest, expected) in [
        (0, "dfa", "[target]\nset = 'a^n b^n'", "does not seem to be regular"),
        (0, "cfg", "[target]\nset = 'w w : |w|_a = 1, w = w^R, even(|w|)'", "no word up to length"),
        (0, "dfa", "[target]\nset = 'x a y : |y| = 30'", "too large to compile"),
        (2, "dfa", "[target]\nset = \"w : |w| \\\\geq size(w)\"", "|                      ^^^^\n"),
        (2, "cfg", "[target]\nlanguage = 'prefixes({w w})'", "words of any length"),
        (
            2,
            "cfg",
            "[languages]\nG = { regex = 'a' }\n[target]\nlanguage = 'G | H'",
            "`H` is not among",
        ),
        (2, "tm", "[function]\nformula = 'a^n a^m -> b^n'", "no function"),
    ] {
        let output = validated(status, &exercise(answer, rest));
        assert!(output.contains(expected), "{output}");
    }
}

#[test]
fn an_exercise_converts_to_an_answer_that_is_right() {
    for (kind, set, to) in [
        ("dfa", "w : w[1] = w[-1]", "minimal"),
        ("regex", "w : odd(|w|_a)", "regex"),
        ("cfg", "a^i b^j : i != 2j", "cfg"),
        ("pda", "a^n b^m : n <= m <= 2n", "pda"),
    ] {
        let (sandbox, text) = (Sandbox::new(), exercise(kind, &format!("[target]\nset = '{set}'")));
        sandbox.write("exercises/q1.toml", &text);
        let result = Sandbox::judge(
            &text,
            sandbox.expect(0, &format!("convert exercises/q1.toml --to {to}")),
        );
        assert!(result["verdict"] == "correct" && result["evidence"] == "proof", "{set}: {result}");
    }
}

#[test]
fn a_formula_gives_the_outputs_and_a_unit_rule_can_be_forbidden() {
    let copy = "alphabet = 'a'\n[function]\nformula = 'a^n -> X^n : n > 0'";
    let marks = "start: p\naccept: q\np a -> p X R\np _ -> q _ L";
    assert_eq!(Sandbox::judge(copy, marks)["verdict"], "correct");
    assert_eq!(Sandbox::judge(copy, marks.replace("q _", "q X"))["verdict"], "incorrect");
    let without_units = exercise("cfg", "[require]\nunit_free = true\n[target]\nregex = 'a*'");
    assert!(has_code(&Sandbox::judge_sealed(&without_units, "S -> A\nA -> aA | ε"), "unit-rule"));
}
