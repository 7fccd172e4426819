//! The whole way from a course's text to a page of feedback, with no file on a disk.

use std::path::Path;

use crate::{
    CourseConfig, Exercise, FeedbackView, Graded, Grader, Verdict, feedback_html, link_to_basis,
    read_answer,
};

const COURSE: [(&str, &str); 4] = [
    ("grader.toml", "[feedback]\nhints = 'fix'"),
    ("exercises/q1.toml", "alphabet = 'ab'\nanswer = 'dfa'\npoints = 10\ntarget.file = 'q1.txt'"),
    ("exercises/q1.txt", "(a|b)*a"),
    ("exercises/q2.toml", "task = { kind = 'run', word = 'ab', of = 'q1' }"),
];

/// It should go back to `p` on `b`.
const WRONG_DFA: &str = "start: p\naccept: q\np a -> q\np b -> p\nq a -> q\nq b -> q";

fn exercises() -> [Exercise; 2] {
    let (config, problems) = CourseConfig::load(Path::new("grader.toml"), &COURSE);
    assert!(problems.is_empty(), "{problems:?}");
    let mut exercises = ["exercises/q1.toml", "exercises/q2.toml"].map(|path| {
        let (exercise, problems) = Exercise::load(Path::new(path), &config.settings, &COURSE);
        exercise.unwrap_or_else(|| panic!("{problems:?}"))
    });
    link_to_basis(1, &mut exercises).unwrap();
    exercises
}

fn verdict(graded: &Graded) -> Verdict {
    graded.grade.judgement.comparison.verdict
}

fn html(exercise: &Exercise, graded: &Graded) -> String {
    feedback_html(&FeedbackView::new(exercise, &graded.grade, graded.judged.as_ref())).into_string()
}

#[test]
fn a_wrong_machine_is_shown_with_a_counterexample_its_diagram_and_a_repair() {
    let exercises = exercises();
    let reading = read_answer(&exercises[0], "q1.txt", WRONG_DFA.as_bytes(), &[]);
    let graded = Grader::new(&exercises).grade(0, reading, None);
    assert_eq!(verdict(&graded), Verdict::Incorrect);
    let html = html(&exercises[0], &graded);
    for part in ["should be rejected: <code>ab</code>", "<svg", "1 edit makes the answer right"] {
        assert!(html.contains(part), "{part}\n{html}");
    }
}

#[test]
fn an_answer_may_include_another_of_the_students_files() {
    let exercises = exercises();
    let document = r"\documentclass{article}\begin{document}\input{part}\end{document}";
    let part = format!("\\begin{{verbatim}}\n{WRONG_DFA}\n\\end{{verbatim}}");
    let reading =
        read_answer(&exercises[0], "q1.tex", document.as_bytes(), &[("part.tex", &part[..])]);
    assert_eq!(verdict(&Grader::new(&exercises).grade(0, reading, None)), Verdict::Incorrect);
}

#[test]
fn an_unreadable_answer_is_shown_with_the_line_of_its_error() {
    let exercises = exercises();
    let reading = read_answer(&exercises[0], "q1.txt", b"start: p\np a -> q\nq b ->", &[]);
    let graded = Grader::new(&exercises).grade(0, reading, None);
    assert_eq!(verdict(&graded), Verdict::Unreadable);
    let html = html(&exercises[0], &graded);
    assert!(html.contains("<pre>q b -&gt;</pre>"), "{html}");
}

#[test]
fn steps_are_judged_on_the_students_machine_and_wait_for_a_person_without_it() {
    let exercises = exercises();
    let grader = Grader::new(&exercises);
    let first =
        grader.grade(0, read_answer(&exercises[0], "q1.txt", WRONG_DFA.as_bytes(), &[]), None);
    let run = || read_answer(&exercises[1], "q2.txt", b"p -a-> q -b-> q", &[]);
    assert_eq!(verdict(&grader.grade(1, run(), first.judged.unwrap().machine())), Verdict::Correct);
    assert_eq!(verdict(&grader.grade(1, run(), None)), Verdict::Undecided);
}
