//! Exercises that are worked out by hand, through every command.

use crate::sandbox::*;

const MACHINE: &str = "start: p\naccept: q\np a -> q\np b -> p\nq a -> q\nq b -> p";

/// The exercises of the manual's page, as `q1`, `q2` and so on, and one for a machine with a run on it.
fn course() -> Sandbox {
    let sandbox = Sandbox::new();
    let exercises = include_str!("../../docs/tasks.md")
        .split("```toml\n")
        .skip(1)
        .map(|block| block.split("```").next().unwrap());
    for (number, text) in (1..).zip(exercises) {
        sandbox.write(&format!("exercises/q{number}.toml"), text);
    }
    sandbox.write(
        "exercises/q15.toml",
        "alphabet = 'ab'\nanswer = 'dfa'\ntarget.set = 'w : w[-1] = a'",
    );
    sandbox
}

fn verdicts(results: &serde_json::Value) -> Vec<&str> {
    answers(results).map(|answer| answer["verdict"].as_str().unwrap()).collect()
}

#[test]
fn the_solutions_of_a_handout_are_right_in_each_markup_and_its_blank_template_is_missing() {
    let sandbox = course();
    sandbox.expect(0, "handout --out sheet --solutions --format md,tex,typ");
    for extension in ["md", "tex", "typ"] {
        sandbox.write(
            &format!("solved/{extension}/answers.{extension}"),
            sandbox.read(&format!("sheet/solutions.{extension}")),
        );
        sandbox.write(
            &format!("blank/{extension}/answers.{extension}"),
            sandbox.read(&format!("sheet/answers.{extension}")),
        );
    }
    let mut expected = ["correct"; 15];
    expected[13] = "missing";
    assert_eq!(verdicts(&sandbox.grade("--submissions solved")), expected.repeat(3));
    assert_eq!(verdicts(&sandbox.grade("--submissions blank")), ["missing"; 45]);
    assert!(
        sandbox.read("sheet/sheet.html").contains("Give the CYK table")
            && !sandbox.read("sheet/sheet.html").contains("E+T\n=&gt;")
    );
}

#[test]
fn a_sealed_course_grades_the_steps_and_withholds_what_can_be_guessed() {
    let sandbox = course();
    sandbox.expect(0, "handout --out sheet --solutions");
    sandbox.write("repository/answers.md", sandbox.read("sheet/solutions.md"));
    sandbox.expect(0, "seal --out sealed");
    assert!(
        !sandbox.read("sealed/exercises/q13.toml").contains("correct")
            && !sandbox.read("sealed/exercises/q2.toml").contains("a^n")
    );
    assert!(
        sandbox
            .expect(1, "check repository --course sealed")
            .contains("12 of 13 correct, 2 left to the teacher")
    );
    sandbox.write("repository/q14.pdf", b"%PDF-1.4\n\x00\x01");
    assert!(
        sandbox
            .expect(0, "check repository --course sealed")
            .contains("12 of 12 correct, 3 left to the teacher")
    );
    assert!(
        sandbox
            .expect(0, "check repository --course sealed --format junit")
            .contains(r#"failures="0""#)
    );
}

#[test]
fn a_run_is_held_against_the_students_own_machine() {
    let sandbox = course();
    sandbox.write("exercises/q16.toml", "task = { kind = 'run', word = 'ab', of = 'q15' }");
    let wrong = MACHINE.replace("q b -> p", "q b -> q");
    for (student, machine, run) in [
        ("a", MACHINE, "p -a-> q -b-> p"),
        ("b", &wrong, "p -a-> q -b-> q"),
        ("c", &wrong, "p -a-> q -b-> p"),
        ("d", "", "p -a-> q -b-> p"),
    ] {
        sandbox.write(
            &format!("submissions/{student}/sheet.md"),
            format!("## Problem 15\n{machine}\n\n## Problem 16\n{run}"),
        );
    }
    let results = sandbox.grade("");
    assert_eq!(
        verdicts(&results).into_iter().skip(15).step_by(16).collect::<Vec<_>>(),
        ["correct", "correct", "incorrect", "undecided"]
    );
}

#[test]
fn the_right_value_shows_only_at_the_level_fix() {
    let exercise = |level: &str| {
        format!(
            "points = 10\nfeedback.hints = '{level}'\ntask = {{ kind = 'run', word = 'abba' }}\ngiven.automaton = {MACHINE:?}"
        )
    };
    let hints = ["verdict", "location", "fix"]
        .map(|level| Sandbox::judge(&exercise(level), "p -a-> q\n-b-> q\n-b-> p -a-> q"));
    assert_eq!(
        hints
            .each_ref()
            .map(|result| (has_code(result, "wrong-step"), has_code(result, "right-step"))),
        [(false, false), (true, false), (true, true)]
    );
    assert_eq!((&hints[1]["hints"][0]["line"], &hints[1]["points"]), (&2.into(), &7.5.into()));
}

#[test]
fn a_task_without_a_right_answer_is_refused_with_the_cause() {
    for (task, rest, cause) in [
        (
            "kind = 'derivation', word = 'ba'",
            "given.grammar = 'S -> aSb | ε'",
            "does not derive `ba`",
        ),
        ("kind = 'cyk', word = 'ab'", "given.grammar = 'S -> aSb | ab'", "Chomsky normal form"),
        ("kind = 'pumping'", "target.set = 'w : even(|w|)'", "is regular"),
        ("kind = 'pumping', lemma = 'context-free'", "target.set = 'a^n b^n'", "is context-free"),
        ("kind = 'run', word = 'c'", "given.regex = 'a'", "not a word over the alphabet"),
        ("kind = 'run', word = 'a'", "given.regex = 'a'", "needs an automaton"),
        ("kind = 'run', word = 'a'", "", "add `[given]`"),
        ("kind = 'run', word = 'a', of = 'q9'", "", "`of` must name"),
        ("kind = 'words', members = 3", "target.regex = 'a|b'", "only 2 words"),
        ("kind = 'choice', correct = 'maybe'", "", "is not one of"),
        ("kind = 'essay'", "", "is not one of"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("exercises/q1.toml", format!("alphabet = 'ab'\ntask = {{ {task} }}\n{rest}"));
        assert!(sandbox.expect(2, "validate").contains(cause), "{task}");
    }
}

#[test]
fn a_manual_answer_is_open_until_an_override_and_missing_if_it_is_empty() {
    let sandbox = Sandbox::new();
    sandbox.write("exercises/q1.toml", "points = 5\ntask.kind = 'manual'");
    sandbox.write("submissions/a/q1.jpg", [&b"\xff\xd8\xff\xe0"[..], &vec![0; 3 << 20]].concat());
    sandbox.write("submissions/b/q1.txt", "\n");
    sandbox.write("submissions/c/q1.md", "By <script>induction</script>.");
    sandbox.write("overrides.csv", "student,exercise,points\nc,q1,4");
    let results = sandbox.grade("");
    assert_eq!(verdicts(&results), ["undecided", "missing", "undecided"]);
    assert_eq!(totals(&results), ["a: 0", "b: 0", "c: 4"]);
    assert!(sandbox.read("reports/students/c.html").contains("&lt;script&gt;induction"));
}
