//! Turing machines that do not halt, their conventions, functions and unrestricted grammars.

use serde_json::json;

use crate::sandbox::*;

const EVEN: &str = "start: p\naccept: f\np a -> q a R\nq a -> p a R\np _ -> f _ S\n";

/// From `l` it sweeps a growing block for ever, which neither easy proof catches.
const SWEEP: &str = "l a -> l a L\nl _ -> r a R\nr a -> r a R\nr _ -> l a L";

fn exercise(more: &str) -> String {
    format!("alphabet = 'a'\nanswer = 'tm'\n{more}\n[target]\nset = 'a^(2n)'")
}

#[test]
fn not_halting_counts_only_where_it_matters() {
    let loops_outside = format!("{EVEN}q _ -> q _ R");
    let loops_inside = EVEN.replace("f _ S", "p _ S");

    let sweeps = EVEN.replace("f _ S", &format!("l a L\n{SWEEP}"));
    let may_still_accept = format!("{sweeps}\nl X -> f X S");
    for (more, answer, verdict) in [
        ("", &loops_outside, "correct"),
        ("require.halts = true", &loops_outside, "wrong-form"),
        ("", &loops_inside, "incorrect"),
        ("limits.machine_steps = 1", &sweeps, "incorrect"),
        ("limits.machine_steps = 1", &may_still_accept, "undecided"),
    ] {
        assert_eq!(Sandbox::judge(&exercise(more), answer)["verdict"], verdict, "{answer}");
    }
}

#[test]
fn conventions_decide_and_another_one_is_named() {
    for (convention, answer) in [
        ("head = 'blank-before'", EVEN.replace("start: p", "start: s\ns _ -> p _ R")),
        (
            "tm_acceptance = 'halting'",
            "start: p\np a -> q a R\nq a -> p a R\nq _ -> q _ R".to_owned(),
        ),
        ("tape = 'one-way'", EVEN.replace("start: p", "start: s\ns a, _ -> p L")),
    ] {
        let matching = Sandbox::judge(&exercise(&format!("conventions.{convention}")), &answer);
        let usual = Sandbox::judge(&exercise(""), &answer);
        assert!(
            matching["verdict"] == "correct"
                && usual["verdict"] == "incorrect"
                && has_code(&usual, "other-convention"),
            "{convention}"
        );
    }
    let named = EVEN.replace("accept: f\n", "").replace("-> f", "-> q_accept");
    assert_eq!(
        Sandbox::judge(&exercise("conventions.tm_acceptance = 'accept-reject'"), named)["verdict"],
        "correct"
    );
    assert!(has_code(
        &Sandbox::judge(&exercise("conventions.stay_moves = false"), EVEN),
        "forbidden-move"
    ));
    assert!(has_code(
        &Sandbox::judge(&exercise("conventions.blank = 'B'"), EVEN),
        "impossible-read"
    ));
}

#[test]
fn a_function_is_graded_by_the_tape_that_is_left() {
    let successor = "start: p\naccept: f\np 1 -> p 1 R\np _ -> f 1 S";
    for function in
        ["pairs = [['', '1'], ['11', '111']]".to_owned(), format!("automaton = '''{successor}'''")]
    {
        let exercise = format!("alphabet = '1'\n[function]\n{function}");
        assert_eq!(Sandbox::judge(&exercise, successor)["verdict"], "correct");
        let wrong = Sandbox::judge(&exercise, successor.replace("f 1 S", "f _ S"));
        assert_eq!(wrong["wrong_outputs"][0], json!({"input": "", "expected": "1", "actual": ""}));
    }
}

#[test]
fn an_unrestricted_grammar_is_bounded_refuted_or_undecided() {
    let exercise = "alphabet = 'abc'\nanswer = 'grammar'\nlimits.automaton_steps = 200000\n[target]\nset = 'a^n b^n c^n : n > 0'";
    for (answer, verdict) in [
        ("S -> aSBc | abc\ncB -> Bc\nbB -> bb", "correct"),
        ("S -> aSBc | abc\nbB -> bb", "incorrect"),
        ("S -> abc | aSX\naaX -> X", "undecided"),
    ] {
        assert_eq!(Sandbox::judge(exercise, answer)["verdict"], verdict, "{answer}");
    }
}

/// Accepts the words of odd length too, once it has counted through all numbers of so many bits.
fn slowly_wrong(bits: usize) -> String {
    let zeros: String = (0..bits).map(|bit| format!("z{bit} _ -> z{} 0 R\n", bit + 1)).collect();
    let count = "c 1 -> c 0 L\nc 0 -> g 1 R\ng 0, 1 -> g R\ng _ -> c _ L\nc X -> f X S";
    format!("{EVEN}q _ -> z0 X R\n{zeros}z{bits} _ -> c _ L\n{count}")
}

#[test]
fn an_unfinished_run_is_given_more_steps_and_never_counts_as_checked() {
    let open = exercise("limits.machine_steps = 10");
    let examples = "alphabet = 'a'\nlimits.machine_steps = 10\nexamples.reject = ['a']";
    let caught = Sandbox::judge(&open, slowly_wrong(17));
    assert!(caught["wrongly_accepted"][0] == "a" && caught["points"] == 0, "{caught}");
    let too_slow = Sandbox::judge(&open, slowly_wrong(40));
    assert_eq!(
        (&too_slow["verdict"], &too_slow["checked_length"]),
        (&json!("undecided"), &json!(0))
    );
    assert_eq!(Sandbox::judge(examples, slowly_wrong(40))["verdict"], "undecided");
    assert_eq!(Sandbox::judge_sealed(&open, slowly_wrong(17))["verdict"], "incorrect");
    assert_eq!(Sandbox::judge_sealed(&open, slowly_wrong(40))["verdict"], "undecided");

    let never_accepts = Sandbox::judge(&open, format!("{EVEN}q _ -> l a L\n{SWEEP}"));
    assert_eq!(
        (&never_accepts["verdict"], &never_accepts["checked_length"]),
        (&json!("correct"), &json!(40))
    );
}

#[test]
fn examples_are_run_however_long_they_are() {
    let long = "a".repeat(200);
    let exercise =
        format!("alphabet = 'a'\nexamples.reject = ['{long}']\ntarget.set = 'a^n : n != 200'");
    for answer in ["start: p\naccept: f\np a -> p a R\np _ -> f _ S", "a*"] {
        assert_eq!(Sandbox::judge(&exercise, answer)["wrongly_accepted"], json!([long]));
    }
}

/// Adds one to a decimal number. With a limit, it is stuck after so many carries.
fn incrementer(carries: Option<usize>) -> String {
    let mut text = "start: s\naccept: f\ns 0,1,2,3,4,5,6,7,8,9 -> s R\ns _ -> c0 _ L\n".to_owned();
    for carry in 0..=carries.unwrap_or(0) {
        text += &format!(
            "c{carry} _ -> f 1 S\nc{carry} 9 -> c{} 0 L\n",
            carries.map_or(0, |_| carry + 1)
        );
        text.extend((0..9).map(|digit| format!("c{carry} {digit} -> f {} S\n", digit + 1)));
    }
    text
}

#[test]
fn a_function_is_tried_on_long_inputs_and_on_those_that_reach_each_instruction() {
    let right = incrementer(None);
    let exercise = format!("alphabet = '0123456789'\n[function]\nautomaton = '''\n{right}'''");
    assert_eq!(Sandbox::judge(&exercise, &right)["verdict"], "correct");
    assert_eq!(Sandbox::judge_sealed(&exercise, &right)["verdict"], "correct");
    assert_eq!(Sandbox::judge(&exercise, incrementer(Some(2)))["wrong_outputs"][0]["input"], "999");
    assert_eq!(Sandbox::judge_sealed(&exercise, incrementer(Some(20)))["verdict"], "incorrect");
    // Only an 8 before exactly six carries goes wrong.
    let rare = incrementer(Some(7)).replace("-> c8", "-> c7").replace("c6 8 -> f 9", "c6 8 -> f 8");
    assert_eq!(Sandbox::judge(&exercise, rare)["verdict"], "incorrect");
}

#[test]
fn a_slow_machine_need_not_finish_the_long_inputs_of_a_function() {
    let erases = "start: s\naccept: f\ns 0, 1 -> s _ R\ns _ -> f _ S";
    let exercise = format!("alphabet = '01'\n[function]\nautomaton = '''{erases}'''");
    let counts_down_first = "start: r\naccept: f\nr 0, 1 -> r R\nr _ -> d _ L\nd 0 -> d 1 L\n\
        d 1 -> r 0 R\nd _ -> s _ R\ns 1 -> s _ R\ns _ -> f _ S";
    assert_eq!(Sandbox::judge(&exercise, counts_down_first)["verdict"], "correct");
    assert_eq!(Sandbox::judge_sealed(&exercise, counts_down_first)["verdict"], "correct");
}

#[test]
fn a_left_side_of_an_unrestricted_grammar_needs_no_variable() {
    for answer in ["answer = 'grammar'", ""] {
        let exercise = format!("alphabet = 'ab'\n{answer}\ntarget.regex = 'b|ab|aab|aaab'");
        assert_eq!(Sandbox::judge(&exercise, "S -> aab | aaab\naab -> b")["verdict"], "correct");
    }
}

#[test]
fn a_move_out_of_a_final_state_gets_a_warning_where_it_is_never_taken() {
    let answer = format!("{EVEN}f a -> q a R");
    assert!(has_code(&Sandbox::judge(&exercise(""), &answer), "move-from-final-state"));
    let runs_on = exercise("conventions.tm_acceptance = 'halt-in-final'");
    assert!(!has_code(&Sandbox::judge(&runs_on, &answer), "move-from-final-state"));
}

#[test]
fn a_recogniser_that_wanders_for_ever_outside_its_language_is_correct() {
    let exercise = "alphabet = 'ab'\nlimits.test_words = 100\nlimits.min_length = 5\nlimits.machine_steps = 10\ntarget.regex = '(a|b)*abb(a|b)*'";
    let wanders = "start: s\naccept: f\ns a, b, _ -> s R\ns a, b, _ -> s L\ns a -> p a R\np b -> q b R\nq b -> f b R";
    assert_eq!(Sandbox::judge(exercise, wanders)["verdict"], "correct");
}

#[test]
fn a_machine_with_many_states_is_tried_on_words_that_they_cannot_count() {
    let mut table = "start: q0\naccept: f\n".to_owned();
    table.extend((0..=50).map(|count| format!("q{count} a -> q{} a R\n", count + 1)));
    table.extend((0..=50).step_by(2).map(|count| format!("q{count} _ -> f _ S\n")));
    assert_eq!(Sandbox::judge(&exercise(""), table)["points"], 0.2);
    let exercise =
        format!("alphabet = '0123456789'\n[function]\nautomaton = '''\n{}'''", incrementer(None));
    assert_eq!(Sandbox::judge(&exercise, incrementer(Some(45)))["verdict"], "incorrect");
}

#[test]
fn a_short_machine_and_a_grammar_are_read_as_what_they_are() {
    let exercise = "alphabet = 'ab'\nanswer = 'tm'\ntarget.regex = '(a|b)^+'";
    assert_eq!(Sandbox::judge(exercise, "start: r\naccept: d\nr a,b -> d S")["verdict"], "correct");
    assert_eq!(Sandbox::judge(exercise, "S -> aB | b\naB -> a")["kind"], "grammar");
}
