//! `check`, in each of its formats.

use insta_cmd::assert_cmd_snapshot;

use crate::sandbox::*;

#[test]
fn every_format() {
    let sandbox = Sandbox::example();
    for format in ["text", "json", "github", "junit", "gradescope", "prairielearn"] {
        let mut command = sandbox.command(&format!(
            "check submissions/example-dev/homework --exercise q1,q2,q4 --format {format}"
        ));
        assert_cmd_snapshot!(format, command.env("GITHUB_STEP_SUMMARY", "summary.md"));
    }
    insta::assert_snapshot!("job_summary", sandbox.read("summary.md"));
}

#[test]
fn the_status_follows_the_options() {
    let sandbox = Sandbox::small();
    sandbox.write("exercises/q2.toml", "points = 10\n[target]\nregex = 'a'");
    sandbox.write("ada/q1.txt", RIGHT);
    for (status, options) in [
        (1, "--format text"),
        (0, "--allow-missing"),
        (0, "--exercise q1"),
        (0, "--pass-mark 50"),
        (1, "--pass-mark 51"),
        (2, "--exercise q3"),
    ] {
        sandbox.expect(status, &format!("check ada {options}"));
    }
}

#[test]
fn it_gives_the_results_that_grade_gives() {
    let sandbox = Sandbox::example();
    let outcome = |answer: &serde_json::Value| {
        ["verdict", "points", "wrongly_accepted", "wrongly_rejected"]
            .map(|field| answer[field].clone())
    };
    for student in list(&sandbox.grade("")["students"]) {
        let status = i32::from(student["points"] != student["max_points"]);
        let output = sandbox.expect(
            status,
            &format!("check submissions/{} --format json", student["id"].as_str().unwrap()),
        );
        assert!(
            answers(&serde_json::from_str(&output).unwrap()).map(outcome).eq(list(
                &student["answers"]
            )
            .iter()
            .map(outcome))
        );
    }
}

#[test]
fn colours_can_be_forced_and_switched_off() {
    let sandbox = Sandbox::small();
    assert!(expect(1, sandbox.command("check").env("CLICOLOR_FORCE", "1")).contains('\u{1b}'));
    assert!(
        !expect(1, sandbox.command("check").env("CLICOLOR_FORCE", "1").env("NO_COLOR", "1"))
            .contains('\u{1b}')
    );
}

#[test]
fn a_students_text_is_never_a_workflow_command() {
    let sandbox = Sandbox::small();
    sandbox.write(
        "q1.txt",
        "start: p\naccept: p\np a -> p\n::notice::hello %0A::warning::again\n##[error]hello",
    );
    let log = expect(1, sandbox.command("check").env("GITHUB_ACTIONS", "true"));
    let commands: Vec<&str> =
        log.lines().filter(|line| line.trim_start().starts_with("::")).collect();
    let [stop, resume, annotation] = commands[..] else { panic!("{log}") };
    assert_eq!(format!("::{}::", stop.strip_prefix("::stop-commands::").unwrap()), resume);
    assert!(annotation.starts_with("::error file=q1.txt,line=4,") && annotation.contains("%250A"));
    assert!(!log.contains("##["));
}

#[test]
#[ignore = "needs Python with junitparser"]
fn a_junit_parser_reads_the_report() {
    let sandbox = Sandbox::small();
    sandbox.write("exercises/q2.toml", "[target]\nregex = 'a'");
    sandbox.write("exercises/q3.toml", "[target]\nregex = 'a'");
    sandbox.write("q1.txt", RIGHT);
    sandbox.write("q2.txt", "start: \"<&]]>\u{1}\"\naccept: \"<&]]>\u{1}\"");
    sandbox.expect(1, "check --allow-missing --format junit --out junit.xml");
    let script = "from junitparser import JUnitXml
for suite in JUnitXml.fromfile('junit.xml'):
    for case in suite:
        print(case.name, *[(type(r).__name__, '<&]]>' in (r.text or '')) for r in case.result])";
    assert_eq!(
        expect(0, sandbox.program("python3").args(["-c", script])),
        "q1\nq2 ('Failure', True)\nq3 ('Skipped', False)\n"
    );
}

#[test]
fn exit_zero_hides_a_wrong_answer_but_not_a_broken_course() {
    let sandbox = Sandbox::small();
    sandbox.write("work/q1.txt", "(a|b)*b");
    sandbox.expect(1, "check work --format prairielearn --out plain.json");
    sandbox.expect(0, "check work --format prairielearn --exit-zero --out results.json");
    assert_eq!(sandbox.read("results.json"), sandbox.read("plain.json"));
    sandbox.write("exercises/q1.toml", "points = 'ten'");
    sandbox.expect(2, "check work --exit-zero");
}
