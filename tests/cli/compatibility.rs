//! What users stored with earlier releases. The files in `tests/format-1` and `tests/release-0.2` must
//! never be edited.

use serde_json::Value;

use crate::sandbox::*;

const RELEASES: [&str; 2] = ["format-1", "release-0.2"];

fn frozen(release: &str) -> (Sandbox, Value) {
    let sandbox = Sandbox::new();
    sandbox.copy(&format!("tests/{release}"), ".");
    let results = serde_json::from_str(&sandbox.read("results.json")).unwrap();
    (sandbox, results)
}

/// Fields may be added, and sentences reworded.
fn assert_keeps(old: &Value, new: &Value, place: &str) {
    match old {
        Value::Object(fields) => fields
            .iter()
            .for_each(|(key, value)| assert_keeps(value, new.get(key).expect(key), key)),
        Value::Array(items) => {
            assert!(list(new).len() >= items.len(), "{place}");
            items.iter().zip(list(new)).for_each(|(old, new)| assert_keeps(old, new, place));
        }
        Value::String(_)
            if ["summary", "message", "points_reason", "fix", "notes"].contains(&place) =>
        {
            assert!(new.is_string())
        }
        // Feedback may come to point at a better line.
        _ if place == "line" => assert!(new.is_null() || new.is_u64()),
        _ => assert_eq!(old, new, "{place}"),
    }
}

#[test]
fn the_course_and_its_overrides_give_the_stored_results() {
    for (sandbox, stored) in RELEASES.map(frozen) {
        assert_keeps(&stored, &sandbox.grade("course --out reports"), "");
    }
}

#[test]
fn the_sealed_course_gives_the_stored_verdicts() {
    let (sandbox, stored) = frozen(RELEASES[0]);
    let sealed = sandbox.grade("sealed --submissions course/submissions --out reports");
    let verdicts = |results| answers(results).map(|answer| &answer["verdict"]).collect::<Vec<_>>();
    assert_eq!(verdicts(&sealed), verdicts(&stored));
    assert!(answers(&sealed).any(|answer| answer["method"] == "hash"));
}

#[test]
fn the_stored_results_fill_a_gradebook_and_are_the_base_of_a_regrade() {
    let (sandbox, _) = frozen(RELEASES[0]);
    sandbox.write("export.csv", "Username,Homework |1\nada,\n");
    sandbox.expect(0, "gradebook export.csv --results results.json");
    assert_eq!(sandbox.read("export-filled.csv"), "Username,Homework |1\nada,14\n");
    assert!(sandbox.expect(0, "grade course --out .").contains("No grade changed"));
}

#[test]
fn the_sealed_tasks_and_the_filled_templates_of_0_2_give_the_stored_results() {
    let (sandbox, _) = frozen(RELEASES[1]);
    let stored = serde_json::from_str(&sandbox.read("sealed-results.json")).unwrap();
    assert_keeps(
        &stored,
        &sandbox.grade("sealed --submissions course/submissions --out reports"),
        "",
    );
    let filled = sandbox.grade("course --submissions templates --out reports");
    assert_eq!(totals(&filled), ["md: 13", "tex: 13", "typ: 13"]);
}

#[test]
fn the_decisions_of_0_2_fill_a_gradebook_and_still_know_their_answers() {
    let (sandbox, _) = frozen(RELEASES[1]);
    sandbox.write("export.csv", "Username,Homework |1\nexample-ben,\n");
    sandbox.expect(0, "gradebook export.csv --results results.json");
    assert_eq!(sandbox.read("export-filled.csv"), "Username,Homework |1\nexample-ben,13.7\n");
    assert!(sandbox.expect(0, "grade course --out .").contains("No grade changed"));
    sandbox.write("course/submissions/example-ben/q6.txt", "Another proof.");
    assert!(sandbox.expect(0, "grade course --out .").contains("has changed since your decision"));
}

#[test]
fn the_library_grades_the_course_too() {
    let course = nerode::Course::load(format!("{PROJECT}/tests/format-1/course")).unwrap();
    let results = nerode::grade(&course).unwrap();
    let [ada, ben] = results.students() else { panic!() };
    assert_eq!((ada.id(), ada.points(), ada.is_open()), ("example-ada", 14.0, false));
    let first = &ben.answers()[0];
    assert_eq!(
        (first.exercise(), first.file(), first.verdict()),
        ("q1", Some("example-ben/q1.txt"), nerode::Verdict::Incorrect)
    );
    assert_eq!(
        (first.points(), first.max_points(), first.comparison().evidence),
        (Some(1.5), 4.0, Some(nerode::Evidence::Counterexample))
    );
}
