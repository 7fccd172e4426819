//! What is saved, and what later runs make of it.

use serde_json::{Value, json};

use super::client::*;
use super::*;

fn answer(results: &Value, student: usize, exercise: usize) -> &Value {
    &results["students"][student]["answers"][exercise]
}

#[test]
fn the_queue_goes_by_exercise_and_grade_points_to_it() {
    let sandbox = class();
    assert!(sandbox.expect(0, "grade").ends_with("To settle 5 answers, run: nerode review\n"));
    let review = Review::start(&sandbox);
    assert_eq!((&review.view(0)["items"], &review.view(0)["left"]), (&json!(6), &json!(5)));
    for (item, shown) in [
        (PHOTOGRAPHED, "<img src=\"file/3/0\""),
        (NO_START, "The machine as it was drawn."),
        (MISNAMED, "mine.txt"),
        (GROUP, "<b>3 students</b> have the same language"),
        (PROOF, "By induction on the length."),
    ] {
        assert!(review.html(item).contains(shown), "{}", review.html(item));
    }
    let hidden = review.post("view", json!({ "place": { "item": MISNAMED }, "hides_names": true }));
    assert!(["fay", "dee", "mine.txt"].iter().all(|name| !hidden.text().contains(name)));
}

#[test]
fn the_teachers_own_rows_and_columns_stay_and_undo_restores_them() {
    let sandbox = class();
    let by_hand =
        "Week 1\r\nStudent;Who;Exercise;Points\r\n\"fay\";TA 1;Q2;1,5\r\n\r\nADA;\"x;y\";q2;2\r\n";
    sandbox.write("overrides.csv", by_hand);
    let review = Review::start(&sandbox);
    let first = review.settle(PROOF, decision("4.5", "-0.5; no \"base\" case", false));
    let second = review.settle(GROUP, decision("1", "", true));
    let widened = by_hand.replace("Points", "Points;comment;answer_hash");
    let saved = sandbox.read("overrides.csv");
    assert!(
        saved.starts_with(&widened.replace("2\r\n", "4,5;\"'-0.5; no \"\"base\"\" case\";v1-")),
        "{saved}"
    );
    assert!(saved.contains("\r\nben;;q1;1;;v1-"));
    assert_eq!(answer(&sandbox.grade(""), 0, 1)["override"]["comment"], "-0.5; no \"base\" case");
    for number in [second, first] {
        review.post("undo", number).json();
    }
    assert_eq!(sandbox.read("overrides.csv"), widened.replace("q2;2\r", "q2;2;\"\";\r"));
}

#[test]
fn a_file_in_a_code_page_becomes_utf8_when_a_comment_needs_it() {
    let sandbox = class();
    sandbox.write("overrides.csv", b"student,exercise,points,comment\nfay,q2,1,Tr\xe8s bien\n");
    Review::start(&sandbox).settle(PROOF, decision("4", "What of ε?", false));
    let saved = sandbox.read("overrides.csv");
    assert!(saved.contains("fay,q2,1,Très bien\nada,q2,4,What of ε?,v1-"), "{saved}");
}

#[test]
fn two_tabs_two_servers_and_an_editor_lose_nothing() {
    let sandbox = class();
    let (review, other) = (Review::start(&sandbox), Review::start(&sandbox));
    let (proof, group) = (review.view(PROOF), review.view(GROUP));
    let undo = review.settle(PROOF, decision("3", "", false));
    assert_eq!(review.save(&proof, decision("1", "", false)).status, 409);
    other.settle(PROOF, decision("4", "", false));
    assert_eq!(review.post("undo", undo).status, 409);

    let edited = sandbox.read("overrides.csv") + "fay,q2,2,by hand";
    sandbox.write("overrides.csv", edited.clone() + "\neve,q9,1");
    assert!(review.save(&group, decision("1", "", true)).text().contains("no exercise `q9`"));
    sandbox.write("overrides.csv", edited);
    review.save(&group, decision("1", "", true)).json();
    assert_eq!(
        totals(&sandbox.grade("")),
        ["ada: 5", "ben: 1", "cy: 1", "dee: 0", "eve: 0", "fay: 2"]
    );
}

#[test]
fn a_decision_for_a_group_passes_over_an_exception() {
    let sandbox = class();
    let review = Review::start(&sandbox);
    let decide = |member: usize, points, for_group| {
        let shown = review.post("view", json!({ "place": { "item": GROUP, "member": member } }));
        review.save(&shown.json(), decision(points, "", for_group)).json();
    };
    decide(0, "7", false);
    decide(1, "7", false);
    decide(2, "1", true);
    decide(0, "6", true);
    assert_eq!(totals(&sandbox.grade(""))[..3], ["ada: 6", "ben: 6", "cy: 1"]);
    assert!(review.save(&review.view(GROUP), decision("11", "", true)).text().contains("0 to 10"));
}

#[test]
fn a_correction_is_graded_and_shown_to_the_student() {
    let sandbox = class();
    let review = Review::start(&sandbox);
    let draft = review.html(NO_START);
    assert!(draft.contains("start: \n") && draft.contains("q b -&gt; r"), "{draft}");
    assert_eq!(review.save(&review.view(PHOTOGRAPHED), correction("(a", None)).status, 409);
    review.settle(PHOTOGRAPHED, correction(RIGHT, None));
    review.settle(MISNAMED, correction("", Some(0)));
    assert!(review.post("reports", json!(null)).text().contains("index.html"));
    assert!(sandbox.read("corrections/dee/q1.txt").starts_with(RIGHT));
    for report in
        ["dee.html", "dee.md"].map(|name| sandbox.read(&format!("reports/students/{name}")))
    {
        assert!(report.contains("As the teacher retyped it") && report.contains(RIGHT));
    }
    let results = sandbox.grade("");
    let (retyped, assigned) = (answer(&results, 3, 0), answer(&results, 5, 0));
    assert_eq!(retyped["correction"], json!({ "text": RIGHT, "original_verdict": "unreadable" }));
    assert_eq!((&retyped["points"], &retyped["file"]), (&json!(10), &json!("dee/q1.jpg")));
    assert_eq!((&assigned["points"], &assigned["file"]), (&json!(10), &json!("fay/mine.txt")));
    assert_eq!(results["students"][5]["unmatched_files"], json!([]));
}

#[test]
fn another_answer_asks_for_a_person_again_and_another_section_does_not() {
    let sandbox = class();
    let review = Review::start(&sandbox);
    review.settle(PROOF, decision("4", "Good.", false));
    review.settle(PHOTOGRAPHED, correction(RIGHT, None));
    let moved = "My sheet\n\n".to_owned() + &sheet(RIGHT, "By induction on the length.");
    sandbox.write("submissions/ada/answers.md", moved.replace('\n', "\r\n"));
    assert_eq!(totals(&sandbox.grade(""))[0], "ada: 14");

    sandbox.write("submissions/ada/answers.md", sheet(RIGHT, "By magic."));
    sandbox.write("submissions/dee/q1.jpg", [PHOTO, b"again"].concat());
    let output = sandbox.expect(0, "grade");
    assert!(output.contains("The answer of `ada` to `q2` has changed"), "{output}");
    let results = sandbox.grade("");
    for lapsed in [answer(&results, 0, 1), answer(&results, 3, 0)] {
        assert!(lapsed["points"].is_null() && has_code(lapsed, "answer-changed"));
    }
    assert!(!sandbox.read("reports/students/ada.md").contains("Good."));
    let again = Review::start(&sandbox);
    assert!(again.html(PROOF).contains("For the earlier answer you gave"));
    again.settle(PROOF, decision("0", "", false));
    again.settle(PHOTOGRAPHED, decision("0", "", false));
    let results = sandbox.grade("");
    for settled in [answer(&results, 0, 1), answer(&results, 3, 0)] {
        assert!(settled["points"] == 0 && !has_code(settled, "answer-changed"));
    }
}

#[test]
fn a_decision_holds_when_another_of_the_same_files_comes_to_be_preferred() {
    let sandbox = class();
    let review = Review::start(&sandbox);
    review.settle(PHOTOGRAPHED, decision("7", "", false));
    // For the hashes, this is the same as a sheet that an earlier release could not read.
    sandbox.write("submissions/dee/answers.md", sheet(RIGHT, "By induction."));
    let results = sandbox.grade("");
    let decided = answer(&results, 3, 0);
    assert!(decided["points"] == 7 && has_code(decided, "several-files"), "{decided}");

    sandbox.write("submissions/dee/q1.jpg", [PHOTO, b"again"].concat());
    assert!(has_code(answer(&sandbox.grade(""), 3, 0), "answer-changed"));
}

#[test]
fn each_picture_that_belongs_to_an_answer_is_shown_and_remembered() {
    let by_label = sheet(WRONG, "![][f]") + "\n[f]: scan.jpg";
    for (name, text, picture) in [
        ("answers.md", &sheet(WRONG, "![proof](scan.jpg)")[..], "scan.jpg"),
        ("answers.md", &by_label, "scan.jpg"),
        ("q2.md", "![proof](scan.jpg)", "scan.jpg"),
        ("q2.txt", "See my drawing.", "q2.jpg"),
    ] {
        let sandbox = class();
        sandbox.write(&format!("submissions/ada/{name}"), text);
        sandbox.write(&format!("submissions/ada/{picture}"), PHOTO);
        let review = Review::start(&sandbox);
        assert!(review.html(PROOF).contains("<img src=\"file/0/"), "{text}");
        review.settle(PROOF, decision("4", "", false));
        sandbox.write(&format!("submissions/ada/{picture}"), [PHOTO, b"again"].concat());
        assert!(has_code(answer(&sandbox.grade(""), 0, 1), "answer-changed"), "{text}");
    }
}

#[test]
fn points_lapse_with_the_correction_or_the_answer_that_they_rest_on() {
    let sandbox = class();
    sandbox.write("exercises/q3.toml", "task = { kind = 'run', of = 'q1', word = 'ab' }");
    sandbox.write("submissions/dee/q3.txt", "p -a-> q -b-> r");
    let review = Review::start(&sandbox);
    review.settle(PHOTOGRAPHED, decision("0", "", false));
    review.settle(PROOF + 2, decision("0", "", false));
    review.settle(PHOTOGRAPHED, correction(RIGHT, None));
    review.settle(MISNAMED, correction("", Some(0)));
    review.settle(MISNAMED, decision("9", "", false));
    sandbox.write("submissions/fay/other.txt", "unrelated");
    let results = sandbox.grade("");
    assert!(
        [0, 2].iter().all(|&exercise| has_code(answer(&results, 3, exercise), "answer-changed"))
    );
    assert_eq!(answer(&results, 5, 0)["points"], 9);
    sandbox.write("submissions/fay/mine.txt", WRONG);
    assert!(answer(&sandbox.grade(""), 5, 0)["points"].is_null());
}

#[test]
fn a_correction_written_by_hand_holds_and_a_misplaced_one_is_named() {
    let sandbox = class();
    sandbox.write("corrections/ben/q1.txt", RIGHT);
    sandbox.write("corrections/nobody/q1.txt", RIGHT);
    assert!(sandbox.expect(0, "grade").contains("`corrections/nobody/q1.txt` was not applied"));
    assert_eq!(totals(&sandbox.grade(""))[1], "ben: 10");
}

#[test]
fn a_scan_that_answers_one_exercise_is_still_offered_for_the_other() {
    let sandbox = class();
    sandbox.write("submissions/gus/scan.jpg", PHOTO);
    let review = Review::start(&sandbox);
    let last = review.view(0)["items"].as_u64().unwrap() as usize - 1;
    review.settle(last, correction("", Some(0)));
    let results = sandbox.grade("");
    assert_eq!(answer(&results, 6, 1)["file"], "gus/scan.jpg");
    assert_eq!(results["students"][6]["unmatched_files"], json!(["gus/scan.jpg"]));
}
