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
            "x b -> y\ny b -> y",
        ),
        (BLOCKS, "S -> bSb | ε", "X -> aaX | bb\nS -> aY\nY -> aY"),
        (
            BLOCKS,
            "start: p\naccept: f\nstack: Z\np a ε -> p X\np ε ε -> q ε\nq a X -> q ε\nq ε Z -> f Z",
            "p a W -> p W\nu a ε -> u X",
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

#[test]
fn everything_earns_nothing_where_it_shows_no_work() {
    for answer in [
        "(a|b|c)*",
        "(a|b|c)*(a|b|c)*",
        "S -> aS | bS | cS | ε",
        "S -> AS | ε\nA -> a | b | c",
        "start: p\naccept: q\np a, b, c -> p\np ε -> q",
        "start: p\naccept: p\np a, b, c -> p\nx a -> x",
    ] {
        assert_eq!(points("regex = '(a|b|c)*a'", answer), 0.0, "{answer}");
    }
    assert_eq!(points("regex = '(a|b)*bab(a|b)*'", "(a|b)*(bab)*(a|b)*"), 8.0);
    assert_eq!(points("regex = 'b*a(a|b)*'", "b*(a|b)*"), 7.5);
    let both_accept = "start: p\naccept: p, q\np a -> q\np b -> p\nq a -> q\nq b -> p";
    assert_eq!(points("regex = '(a|b)*a'", both_accept), 5.0);
}

#[test]
fn a_forgotten_base_case_is_one_slip() {
    for (target, answer, expected) in [
        (BLOCKS, "S -> aSb", 5.0),
        ("grammar = 'S -> aSb | abba'", "S -> aSb", 5.0),
        ("set = 'w : w = w^R'", "S -> aSa | bSb", 4.0),
        ("regex = 'a*b*'", "S -> AB\nA -> aA\nB -> bB", 6.0),
        ("set = 'w : w = w^R'", "S -> aSa | bSb | a", 6.0),
        ("grammar = \"S -> aSb | A\\nA -> aA | a\"", "S -> aSb\nA -> aA", 5.0),
        ("set = 'a^n b^n c^m : n > 0, m > 0'", "S -> AB\nA -> aAb\nB -> cB", 6.0),
        (BLOCKS, "S -> S", 0.0),
    ] {
        assert_eq!(points(target, answer), expected, "{answer}");
    }
}

#[test]
fn a_list_of_words_earns_at_most_a_fifth() {
    let chain = |words: &[&str]| {
        let mut lines = vec!["start: q".to_owned(), "accept: yes".to_owned()];
        for word in words {
            lines.push(format!("q{word} _ -> yes _ R"));
            lines.extend((1..=word.len()).map(|end| {
                format!("q{} {} -> q{} R", &word[..end - 1], &word[end - 1..end], &word[..end])
            }));
        }
        lines.join("\n")
    };
    let powers: Vec<String> = (1..=20).map(|count| "a".repeat(count)).collect();
    let with_dead_state =
        "start: p\naccept: q, r, s\np a -> q\nq a -> r\nr a -> s\ns a -> d\nd a -> d";
    for (target, answer) in [
        ("set = 'a^n b^n c^n'", &chain(&["", "abc", "aabbcc"])[..]),
        ("set = 'a^n b^n c^n'", &chain(&[""])),
        (BLOCKS, "S -> ε | ab | aabb"),
        (BLOCKS, "S -> ε | ab | aabb | aaabbb | aaaabbbb\nX -> aXb | ε"),
        (BLOCKS, "ε | ab | aabb | aaabbb | aaaabbbb | b^20 b*"),
        ("regex = 'aa*'", &format!("S -> {}", powers.join(" | "))),
        ("set = 'a^n : n > 0'", &format!("S -> {} | S", powers.join(" | "))),
        ("regex = 'aa*'", with_dead_state),
    ] {
        assert_eq!(points(target, answer), 2.0, "{answer}");
    }
}

#[test]
fn a_finite_language_is_no_list_where_the_target_is_one_or_a_slip_cuts_off_a_loop() {
    assert!(points("regex = 'a|ab|abb|abbb'", "a|ab|abb") > 7.0);
    assert_eq!(points(BLOCKS, "S -> aTb | ε"), 5.0);
    assert_eq!(points("regex = '(a|b)*abb'", "(a|b)abb"), 8.0);
    assert_eq!(
        points(
            "regex = 'a|ab(ab)*b'",
            "start: p\naccept: q\np a -> q\nq b -> r\nr a -> s\ns b -> r\nr b -> t"
        ),
        8.0
    );
}

#[test]
fn a_language_of_long_words_is_measured_on_them() {
    assert_eq!(points("grammar = 'S -> aSb | aaaaaaabbbbbbb'", "S -> aSb | aaaaaaaabbbbbbbb"), 8.0);
}

#[test]
fn an_answer_that_is_right_on_short_words_alone_is_measured_on_longer_ones() {
    let listed: String =
        (0..7).map(|count| format!("{}{} | ", "a".repeat(count), "b".repeat(count))).collect();
    let answer = format!("S -> ε{listed}aaaaaaaAbbbbbbbB\nA -> aA | ε\nB -> bB | ε");
    assert_eq!(points(BLOCKS, &answer), 2.0);
}
