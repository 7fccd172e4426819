//! Files of other tools: whose conventions they run under, and what is said of an unknown one.

use crate::sandbox::{Sandbox, has_code, list};

/// It accepts `a` with an `X` left on the stack, and `ab` with none.
const AUTOMATARIUM: &str = r#"{"projectType": "PDA", "initialState": 0,
 "states": [{"id": 0}, {"id": 1, "isFinal": true}],
 "transitions": [{"from": 0, "to": 1, "read": "a", "pop": "", "push": "X"},
  {"from": 1, "to": 1, "read": "b", "pop": "X", "push": ""}]}"#;

/// It enters its final state on `a`, and leaves it again on another.
const FLACI: &str = r#"{"type": "TM", "automaton": {"StackAlphabet": ["$", "a"], "States": [
 {"ID": 1, "Name": "p", "Start": true, "Transitions": [{"Source": 1, "Target": 2, "Labels": [["a", "a", "R"]]}]},
 {"ID": 2, "Name": "f", "Final": true, "Transitions": [{"Source": 2, "Target": 3, "Labels": [["a", "a", "R"]]}]},
 {"ID": 3, "Name": "r"}]}}"#;

/// It moves left from the first cell, and accepts if it still sees an `a`.
const TOCK: &str = ",a\n>p,\"q,a,L\"\nq,\"yes,a,R\"\n@yes,";

/// The same on two tapes, for a `b`.
const DAVIS: &str = "start_state = p\naccept_state = yes\nreject_state = no\ndelta =\np,?_ -> q,??,LR;\nq,b? -> yes,b?,SS;";

#[test]
fn a_tools_conventions_hold_unless_the_course_sets_others_even_when_sealed() {
    for (answer, tools, convention, courses) in [
        (AUTOMATARIUM, "ab", "pda_acceptance = 'final-state'", "ab?"),
        (FLACI, "a|ab(a|b)*", "tm_acceptance = 'final-state'", "a(a|b)*"),
        (DAVIS, "b(a|b)*", "tape = 'two-way'", "∅"),
        (TOCK, "a(a|b)*", "tape = 'two-way'", "∅"),
    ] {
        for (language, set) in [(tools, ""), (courses, convention)] {
            let exercise =
                format!("alphabet = 'ab'\n[target]\nregex = '{language}'\n[conventions]\n{set}");
            assert_eq!(Sandbox::judge(&exercise, answer)["verdict"], "correct", "{exercise}");
            assert_eq!(
                Sandbox::judge_sealed(&exercise, answer)["verdict"],
                "correct",
                "{exercise}"
            );
        }
    }
}

#[test]
fn a_converted_machine_does_not_depend_on_its_tools_conventions() {
    let sandbox = Sandbox::new();
    for (answer, language) in [(TOCK, "a(a|b)*"), (AUTOMATARIUM, "ab")] {
        sandbox.write("answer", answer);
        sandbox.write("language", language);
        for format in ["text", "jff", "tikz", "mermaid"] {
            sandbox.expect(0, &format!("convert answer --to {format} --alphabet ab --out out"));
            sandbox.expect(0, "compare out language --alphabet ab");
        }
    }
}

#[test]
fn an_unknown_format_is_told_which_are_known() {
    let exercise = "alphabet = 'ab'\nanswer = 'nfa'\n[target]\nregex = 'a'";
    for answer in ["{\"edges\": []}", "<?xml version='1.0'?><graphml/>", "0 1 a\n1 1 b\n1 0 a\n1"] {
        let result = Sandbox::judge(exercise, answer);
        let says = |text: &str| {
            list(&result["diagnostics"])
                .iter()
                .any(|found| found["message"].as_str().unwrap().contains(text))
        };
        assert!(
            result["verdict"] == "unreadable" && has_code(&result, "unknown-format"),
            "{result}"
        );
        assert!(says("Mermaid") && !says("`transitions`"), "{result}");
    }
}

#[test]
fn blocks_may_pass_the_limit_on_states_once_they_are_flattened() {
    let chain = |body: &str, last: &str| {
        let node = |id: usize| {
            format!(
                "<block id='{id}' name='b{id}'><tag>{body}</tag>{}</block>",
                if id == 0 { "<initial/>" } else { "" }
            )
        };
        let step = |id: usize| {
            format!(
                "<transition><from>{id}</from><to>{}</to><read>a</read><write>a</write><move>S</move></transition>",
                id + 1
            )
        };
        (0..8).map(|id| node(id) + &step(id)).collect::<String>()
            + &format!("<block id='8' name='end'><tag>None</tag>{last}</block>")
    };
    let answer = format!(
        "<structure><type>turing</type><automaton>{}<Inner>{}</Inner></automaton></structure>",
        chain("Inner", "<final/>"),
        chain("None", "")
    );
    let verdict = |states: usize| {
        let exercise =
            format!("alphabet = 'ab'\nlimits.states = {states}\n[target]\nregex = 'a(a|b)*'");
        Sandbox::judge(&exercise, &answer)["verdict"].take()
    };
    assert_eq!([verdict(10), verdict(8)], ["correct", "unreadable"]);
}

#[test]
fn a_designers_positions_are_kept() {
    let sandbox = Sandbox::new();
    let node =
        |x: u32, accepts: bool| format!(r#"{{"x": {x}, "y": 77, "isAcceptState": {accepts}}}"#);
    let links = r#"[{"type": "StartLink", "node": 0}, {"type": "Link", "nodeA": 0, "nodeB": 1, "text": "a"}]"#;
    sandbox.write(
        "a.json",
        format!(r#"{{"nodes": [{}, {}], "links": {links}}}"#, node(431, false), node(123, true)),
    );
    let written = sandbox.expect(0, "convert a.json --to jff");
    assert!(written.contains("<x>431") && written.contains("<x>123"), "{written}");
}
