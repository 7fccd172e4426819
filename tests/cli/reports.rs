//! The folder of reports, overrides and regrades.

use insta_cmd::assert_cmd_snapshot;

use crate::sandbox::*;

#[test]
fn the_reports_are_the_same_bytes_with_any_number_of_jobs() {
    let sandbox = Sandbox::example();
    sandbox.expect(0, "grade --jobs 1 --out one");
    sandbox.expect(0, "grade --jobs 2 --out two");
    let reports = files(&sandbox.path("one"));
    assert!(reports.len() == 18 && reports == files(&sandbox.path("two")));
    insta::assert_snapshot!("grades", sandbox.read("one/grades.csv"));
    insta::assert_snapshot!("markdown", sandbox.read("one/students/example-cleo.md"));
}

#[test]
fn a_rerun_removes_its_own_stale_reports_and_nothing_else() {
    let sandbox = Sandbox::small();
    for name in [
        "submissions/ada/q1.txt",
        "submissions/ben/q1.txt",
        "reports/students/mine.html",
        "reports/grades.csv",
    ] {
        sandbox.write(name, RIGHT);
    }
    sandbox.grade("");
    std::fs::remove_dir_all(sandbox.path("submissions/ben")).unwrap();
    sandbox.grade("--format md,json");
    let names: Vec<String> =
        files(&sandbox.path("reports")).into_iter().map(|(name, _)| name).collect();
    assert_eq!(
        names,
        [
            ".nerode-files",
            "grades.csv.1.bak",
            "results.json",
            "students/ada.md",
            "students/mine.html"
        ]
    );
}

#[test]
fn a_failed_write_leaves_the_earlier_reports_whole() {
    let sandbox = Sandbox::small();
    sandbox.write("submissions/ada/q1.txt", RIGHT);
    sandbox.grade("--format json");
    sandbox.write("reports/index.html/in-the-way", "");
    sandbox.write("submissions/ada/q1.txt", WRONG);
    let before = files(&sandbox.path("reports"));
    assert!(sandbox.expect(2, "grade").contains("index.html"));
    assert!(before == files(&sandbox.path("reports")));
}

#[test]
fn overrides_survive_a_regrade_which_says_what_changed() {
    let sandbox = Sandbox::small();
    sandbox.write("submissions/ada/q1.txt", WRONG);
    sandbox.write("submissions/ben/q1.txt", WRONG);
    sandbox.grade("");
    sandbox.write(
        "overrides.csv",
        "student;exercise;points;comment\nada;q1;7,5;Right on paper.\ncy;q1;1;\n",
    );
    sandbox.write("submissions/ben/q1.txt", RIGHT);
    assert_cmd_snapshot!("regrade", sandbox.command("grade"));
    assert_eq!(totals(&sandbox.grade("")), ["ada: 7.5", "ben: 10"]);
    assert!(["html", "md"].iter().all(|kind| {
        sandbox.read(&format!("reports/students/ada.{kind}")).contains("Right on paper.")
    }));
}

#[test]
fn students_text_stays_text() {
    let sandbox = Sandbox::small();
    sandbox.write(
        "submissions/=1+1/q1.txt",
        "start: \"<script>\"\naccept: \"<script>\"\n\"<script>\" a -> \"```<b>\"",
    );
    sandbox.grade("");
    let svg = sandbox.expect(0, "convert submissions/=1+1/q1.txt --to svg");
    for page in [sandbox.read("reports/students/_1_1.html"), svg] {
        assert!(page.contains("&lt;script&gt;") && !page.contains("<script>"));
    }
    assert!(sandbox.read("reports/grades.csv").contains("\n'=1+1,"));
    let markdown = sandbox.read("reports/students/_1_1.md");
    let mut fence: Option<&str> = None;
    for line in markdown.lines() {
        match fence {
            Some(open) => fence = fence.filter(|_| line != open),
            None if line.starts_with("```") => {
                fence = Some(line.trim_end_matches(char::is_alphabetic))
            }
            None => assert!(line.split('`').step_by(2).all(|prose| !prose.contains('<')), "{line}"),
        }
    }
    assert!(fence.is_none() && markdown.contains("<script>"));
}

#[test]
fn a_students_page_has_no_other_student_and_no_model_solution() {
    let sandbox = Sandbox::example();
    sandbox.grade("");
    let page = sandbox.read("reports/students/example-eve.html");
    assert!(
        page.contains("example-eve")
            && !page.contains("example-ada")
            && !page.contains("(a|b)*bab(a|b)*")
    );
}

#[test]
fn the_teacher_sees_wrong_languages_in_groups_with_an_entry_that_works() {
    let sandbox = Sandbox::small();
    sandbox.write("submissions/ada/q1.txt", "(a|b)*b");
    sandbox.write("submissions/ben/q1.txt", "S -> aS | bS | b");
    assert!(sandbox.expect(0, "grade").contains("2 students agree on one wrong language"));
    let index = sandbox.read("reports/index.html");
    let entry = index
        .split("<pre>")
        .nth(1)
        .unwrap()
        .split("</pre>")
        .next()
        .unwrap()
        .replace("&quot;", "\"");
    sandbox.write(
        "exercises/q1.toml",
        format!("{}\n{entry}\npoints = 3", sandbox.read("exercises/q1.toml")),
    );
    assert_eq!(totals(&sandbox.grade("")), ["ada: 3", "ben: 3"]);
}

#[test]
fn the_teacher_sees_equal_drawings_and_passing_answers_that_disagree() {
    let sandbox = Sandbox::new();
    sandbox.write("exercises/q1.toml", "[examples]\naccept = ['bab']\nreject = ['a']");
    sandbox.copy("submissions/example-ada/q1.jff", "submissions/ada/q1.jff");
    sandbox.copy("submissions/example-ada/q1.jff", "submissions/ben/q1.jff");
    sandbox.write("submissions/cy/q1.txt", "bab");
    assert!(answers(&sandbox.grade("")).all(|answer| answer["evidence"] == "examples"));
    let index = sandbox.read("reports/index.html");
    assert!(
        index.contains("identical coordinates")
            && index.contains("rejects <code>abab</code>, unlike the first group")
    );
}

#[test]
fn a_run_that_finds_nobody_keeps_the_last_reports() {
    let sandbox = Sandbox::small();
    sandbox.write("download/ada/q1.txt", RIGHT);
    std::fs::create_dir(sandbox.path("submissions")).unwrap();
    sandbox.grade("--submissions download");
    assert!(sandbox.expect(0, "grade").contains("reports were kept"));
    assert!(sandbox.read("reports/students/ada.md").contains("10 of 10"));
}

#[test]
fn a_prompts_latex_is_shown_as_plain_maths() {
    let sandbox = Sandbox::small();
    let prompt = r"prompt = 'Take $\{w \in \Sigma^* \mid |w| \geq 2\}$.'";
    sandbox.write("exercises/q2.toml", prompt.to_owned() + "\ntask.kind = 'manual'");
    sandbox.write(
        "exercises/q3.toml",
        "prompt = 'Push $ first, and pop $ last.'\ntask.kind = 'manual'",
    );
    sandbox.expect(0, "handout --out handout");
    let sheet = sandbox.read("handout/sheet.html");
    assert!(
        sheet.contains("w ∈ Σ")
            && sheet.contains("≥ 2}")
            && sheet.contains("Push $ first, and pop $ last."),
        "{sheet}"
    );
}
