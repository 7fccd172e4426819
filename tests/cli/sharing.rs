//! Answers that are the same up to names and order share their study, and nothing else.

use crate::sandbox::*;

/// For each kind, the headers and the lines of an answer for aⁿbⁿ, and a line to put in place of one.
/// `P`, `Q`, `T` and `Z` are renamed.
const ANSWERS: [(&str, &str, &str, &str); 3] = [
    ("cfg", "P -> Q", "Q -> a T; Q -> eps; T -> Q b", "T -> Q b b"),
    (
        "pda",
        "start: P\naccept: T\nstack: Z",
        "P a eps -> P x; P eps eps -> Q eps; Q b x -> Q eps; Q eps Z -> T Z",
        "Q a x -> Q eps",
    ),
    (
        "tm",
        "start: P\naccept: yes",
        "P a -> Q _ R; P _ -> yes _ R; Q a -> Q a R; Q b -> Q b R; Q _ -> T _ L; T b -> Z _ L; \
         Z a -> Z a L; Z b -> Z b L; Z _ -> P _ R",
        "T a -> Z _ L",
    ),
];

const STUDENTS: usize = 16;

fn names(student: usize) -> [String; 4] {
    ["P", "Q", "T", "Z"].map(|letter| format!("{letter}_{}", 700 + student))
}

/// The student's number seeds the order, the lines, and whether a line has a slip.
fn answer(kind: usize, student: usize) -> String {
    let (_, headers, lines, slip) = ANSWERS[kind];
    let mut lines: Vec<&str> = lines.split("; ").collect();
    if !student.is_multiple_of(4) {
        let place = lines.len() - student % 4;
        lines[place] = slip;
    }
    lines.sort_by_key(|line| {
        line.bytes().fold(student, |hash, byte| (hash * 31 + usize::from(byte)) % 1009)
    });
    let mut text = "\n".repeat(student) + headers + "\n" + &lines.join("\n");
    for name in names(student) {
        text = text.replace(&name[..1], &name);
    }
    text
}

fn graded(students: std::ops::Range<usize>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "grader.toml",
        "feedback.hints = 'fix'\nlimits = { max_length = 14, test_words = 600 }",
    );
    for (kind, (id, ..)) in ANSWERS.iter().enumerate() {
        let exercise = format!("alphabet = 'ab'\nanswer = '{id}'\ntarget.set = 'a^n b^n'");
        sandbox.write(&format!("exercises/{id}.toml"), exercise);
        for student in students.clone() {
            sandbox.write(&format!("submissions/s{student}/{id}.txt"), answer(kind, student));
        }
    }
    sandbox.expect(0, "grade");
    sandbox
}

#[test]
fn a_report_is_what_it_would_be_in_a_class_of_one() {
    let class = graded(0..STUDENTS);
    let mut fixes = 0;
    for student in 0..STUDENTS {
        let alone = graded(student..student + 1);
        for name in ["md", "html"].map(|kind| format!("reports/students/s{student}.{kind}")) {
            let report = class.read(&name);
            assert_eq!(report, alone.read(&name));
            assert!(
                !report.contains("unreadable**")
                    && !report.contains("<0>")
                    && !report.contains("&lt;0")
            );
            let others = (0..STUDENTS).filter(|&other| other != student).flat_map(names);
            others.for_each(|other| assert!(!report.contains(&other), "{report}"));
            fixes += report.matches("**Fix.**").count();
        }
    }
    assert!(fixes >= STUDENTS / 2, "{fixes}");
}

#[test]
fn a_shared_repair_changes_the_students_own_line() {
    let class = graded(0..STUDENTS);
    for student in (1..STUDENTS).step_by(4) {
        let [_, q, t, _] = names(student);
        let report = class.read(&format!("reports/students/s{student}.md"));
        assert!(report.contains(&format!("\n- {t} -> {q} b b\n")), "{report}");
    }
}
