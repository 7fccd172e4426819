//! Finding each student's answers in folders and zips.

use serde_json::json;

use crate::sandbox::*;

fn grade(entries: &[(&str, &str)]) -> serde_json::Value {
    let (zipped, unpacked) = (Sandbox::small(), Sandbox::small());
    zipped.write("submissions", zip(entries));
    entries
        .iter()
        .for_each(|(name, contents)| unpacked.write(&format!("submissions/{name}"), contents));
    let results = zipped.grade("");
    assert_eq!(results, unpacked.grade(""), "a zip and its folder differ");
    results
}

#[test]
fn wrappers_and_litter_are_not_students() {
    let results = grade(&[
        ("class/ada/q1.txt", RIGHT),
        ("class/ben/work/Q01.TXT", WRONG),
        ("__MACOSX/class/ada/._q1.txt", ""),
        ("notes.txt", ""),
    ]);
    assert_eq!(totals(&results), ["ada: 10", "ben: 0"]);
    assert_eq!(results["unmatched_files"], json!(["notes.txt"]));
    assert_eq!(totals(&grade(&[("ada/work/q1.txt", RIGHT)])), ["ada: 10"]);
}

#[test]
fn a_download_may_be_left_zipped_in_the_folder() {
    let sandbox = Sandbox::small();
    sandbox.write(
        "submissions/download.zip",
        zip(&[("exampleada_1_7_q1.txt", RIGHT), ("exampleben_2_8_q1.txt", WRONG)]),
    );
    assert_eq!(totals(&sandbox.grade("")), ["exampleada_1: 10", "exampleben_2: 0"]);
}

#[test]
fn clones_and_loose_files_are_named_by_their_authors() {
    let clones = grade(&[
        ("hw1-ada/.git/HEAD", ""),
        ("hw1-ada/q1.txt", RIGHT),
        ("hw1-ben-b/.git/HEAD", ""),
        ("hw1-ben-b/q1.txt", WRONG),
    ]);
    assert_eq!(totals(&clones), ["ada: 10", "ben-b: 0"]);
    assert_eq!(
        totals(&grade(&[("Ada_q1.txt", RIGHT), ("Ben_Q01.txt", WRONG)])),
        ["Ada: 10", "Ben: 0"]
    );
}

#[test]
fn the_teacher_can_name_the_layout() {
    let sandbox = Sandbox::small();
    sandbox.write("submissions/hw1-ada/q1.txt", RIGHT);
    sandbox.write("submissions/hw1-ben/q1.txt", WRONG);
    assert_eq!(totals(&sandbox.grade("")), ["hw1-ada: 10", "hw1-ben: 0"]);
    assert_eq!(totals(&sandbox.grade("--layout repositories")), ["ada: 10", "ben: 0"]);
}

#[test]
fn of_several_files_the_documented_one_is_graded_and_the_report_says_so() {
    for (winner, loser, text) in [
        ("q1 (2).txt", "q1.txt", WRONG),
        ("q1.txt", "first/q1 (2).txt", WRONG),
        ("q1_final.txt", "q1_old.txt", WRONG),
        ("q1_answer.re", "q1.md", "Give an expression for these words"),
    ] {
        let results = grade(&[(&format!("ada/{winner}"), RIGHT), (&format!("ada/{loser}"), text)]);
        assert!(
            answers(&results)
                .all(|answer| answer["verdict"] == "correct" && has_code(answer, "several-files")),
            "{winner}"
        );
    }
}

#[test]
fn gradescope_grades_each_member_of_a_team() {
    let listing = "submission_1:\n  :submitters:\n  - :name: Ada Example\n    :sid: '007'\n  - :name: Ben Example\n    :email: ben@example.edu\n...\nsubmission_2:\n  :submitters:\n  - :name: Cy Example\n    :sid: 9\n";
    let results = grade(&[
        ("export/submission_metadata.yml", listing),
        ("export/submission_1/q1.txt", RIGHT),
        ("export/submission_2/q1.txt", WRONG),
    ]);
    assert_eq!(results["layout"], "gradescope");
    assert_eq!(totals(&results), ["007: 10", "9: 0", "ben@example.edu: 10"]);
}

#[test]
fn what_was_typed_into_a_text_box_is_graded() {
    let page = "<!DOCTYPE html><html><body><p>Answer: (a|b)<sup>*</sup>ab</p></body></html>";
    let receipt = format!(
        "Name: Ada Example (ada)\n\nSubmission Field:\n{RIGHT}\n\nComments:\nnone\n\nFiles:\nnone\n"
    );
    for (name, text) in [
        ("exampleada_1_text.html", page),
        ("Ada Example_1_assignsubmission_onlinetext/onlinetext.html", page),
        ("HW_ada_attempt_2026-10-05-21-14-09.txt", &receipt),
    ] {
        assert_eq!(grade(&[(name, text)])["students"][0]["points"], 10, "{name}");
    }
    let link = "exampleada_1_link.html";
    assert_eq!(grade(&[(link, page)])["students"][0]["unmatched_files"], json!([link]));
}

#[test]
fn a_roster_adds_names_and_absentees_and_its_numbers_are_not_the_lmss() {
    let sandbox = Sandbox::small();
    sandbox.write("grader.toml", "roster = 'roster.csv'");
    sandbox
        .write("roster.csv", b"Theory, autumn\r\nID;Name\r\n1;Ada First\r\n2;Zo\xeb Example\r\n");
    sandbox.write("submissions/Zoe\u{308} Example_1_assignsubmission_file/q1.txt", RIGHT);
    sandbox.grade("");
    assert_eq!(
        sandbox.read("reports/grades.csv"),
        "\u{feff}student,name,q1,total,max_points,late\n1,Ada First,0,0,10,no\nZoë Example_1,Zoë Example,10,10,10,no\n"
    );
}

#[test]
fn gradescope_tells_students_apart_whatever_else_its_listing_holds() {
    let entry = |number, sid, more| {
        format!(
            "submission_{number}:\n  :submitters:\n  - :name: Example {number}\n    :sid: {sid}\n    :email: e{number}@example.edu\n{more}"
        )
    };
    let odd = "  :results:\n    score: .nan\n    output: \"\\e[0m\"\n    broken: [\n";
    let listing =
        [entry(1, "N/A", odd), entry(2, "55", ""), entry(3, "55", ""), entry(4, "0891", "")]
            .concat();
    let results = grade(&[
        ("submission_metadata.yml", &listing),
        ("submission_1/q1.txt", RIGHT),
        ("submission_2/q1.txt", WRONG),
        ("submission_3/q1.txt", RIGHT),
        ("submission_4/q1.txt", RIGHT),
    ]);
    assert_eq!(
        totals(&results),
        ["0891: 10", "e1@example.edu: 10", "e2@example.edu: 0", "e3@example.edu: 10"]
    );
    assert_eq!(results["notes"], json!([]));
}

#[test]
fn canvas_names_with_more_numbers_go_to_the_right_student() {
    for (names, id) in [
        (&["team_7_101_9001_q1.txt"][..], "101"),
        (&["team_2026_101_9001_q1.txt", "team_2026_101_9002_notes.md"], "101"),
        (&["team_1_2_LATE_101_9001_q1.txt"], "101"),
        (&["exampleada_101_9001_2_q1.txt"], "101"),
        (&["exampleada_101_9001_20261005_q1.txt", "exampleben_102_9002_q1.txt"], "101"),
        (&["exampleada_101_9001_20261005_q1.txt"], ""),
    ] {
        let results = grade(&names.iter().map(|&name| (name, RIGHT)).collect::<Vec<_>>());
        let student = &results["students"][0];
        assert_eq!(
            (student["lms_id"].as_str().unwrap_or(""), &student["points"]),
            (id, &json!(10)),
            "{names:?}"
        );
    }
}

#[test]
fn what_canvas_adds_to_a_resubmitted_name_is_no_exercise() {
    let uuid = "1a-77c2b9d0-5555-4555-8555-555555555555";
    for (ids, names) in [
        (&["1", "2", "3"][..], &["1-1", "2-1", "3-2"][..]),
        (&["1", "2", "3"], &["hw1-1", "hw1-2-1", "hw1-3"]),
        (&["1", "2", "3"], &["1-1", "1-2", "1-3"]),
        (&["1.1", "1.2", "2.1"], &["1.1-1", "1.2-1", "2.1-1"]),
        (&["q2", "q2-2"], &["q2-2", "q2-2-1"]),
        (&["1a", "2b"], &[uuid, "2b"]),
    ] {
        let sandbox = Sandbox::new();
        for (number, (id, name)) in (1..).zip(ids.iter().zip(names)) {
            let word = "a".repeat(number);
            sandbox.write(&format!("exercises/{id}.toml"), format!("target.regex = '{word}'"));
            sandbox.write(&format!("submissions/exampleada_101_900{number}_{name}.txt"), word);
        }
        assert_eq!(sandbox.grade("")["students"][0]["points"], ids.len(), "{names:?}");
    }
}

#[test]
fn the_only_file_for_the_only_exercise_may_have_any_extension() {
    assert_eq!(
        totals(&grade(&[("ada/answer.regexp", RIGHT), ("ben/README.md", RIGHT)])),
        ["ada: 10", "ben: 0"]
    );
}

/// A zip whose names are these bytes, with no word on their code page.
fn zip_with_names(names: &[&[u8]]) -> Vec<u8> {
    let stand_ins: Vec<String> = (b'J'..)
        .zip(names)
        .map(|(letter, name)| char::from(letter).to_string().repeat(name.len()))
        .collect();
    let mut bytes = zip(&stand_ins.iter().map(|name| (&name[..], RIGHT)).collect::<Vec<_>>());
    for (stand_in, name) in stand_ins.iter().zip(names) {
        while let Some(at) =
            bytes.windows(name.len()).position(|window| window == stand_in.as_bytes())
        {
            bytes[at..at + name.len()].copy_from_slice(name);
        }
    }
    bytes
}

#[test]
fn names_in_a_zip_are_read_in_the_code_page_that_fits() {
    for (name, roster, expected) in [
        (&b"S\x9bren Eksempel/q1.txt"[..], "", "Søren Eksempel"),
        (b"\x9dukasz Przyk\x88ad/q1.txt", "s1,Łukasz Przykład", "Łukasz Przykład"),
        (b"\x88\xa2\xa0\xad \x8f\xe0\xa8\xac\xa5\xe0\xae\xa2/q1.txt", "", "Иван Примеров"),
        (b"ada/q1_\x91J\x88\xda\x95\\.txt", "", "ada"),
        (b"ada/q1\x95\\.txt", "", "ada"),
    ] {
        let sandbox = Sandbox::small();
        sandbox.write("grader.toml", "roster = 'roster.csv'");
        sandbox.write("roster.csv", format!("id,name\n{roster}"));
        sandbox.write("submissions", zip_with_names(&[name]));
        assert_eq!(totals(&sandbox.grade("")), [format!("{expected}: 10")]);
    }
}

fn tar_gz(name: &str, contents: &[u8]) -> Vec<u8> {
    let mut builder =
        tar::Builder::new(flate2::write::GzEncoder::new(Vec::new(), Default::default()));
    let mut header = tar::Header::new_gnu();
    header.set_size(contents.len() as u64);
    builder.append_data(&mut header, name, contents).unwrap();
    builder.into_inner().unwrap().finish().unwrap()
}

#[test]
fn other_archives_are_graded_or_get_advice() {
    // The method stands in the local header and in the directory. A short Deflate stream is Deflate64 too.
    let with_method = |method: u8| {
        let mut bytes = zip(&[("q1.txt", RIGHT)]);
        let directory = bytes.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
        (bytes[8], bytes[directory + 10]) = (method, method);
        bytes
    };
    let sandbox = Sandbox::small();
    sandbox.write("grader.toml", "limits.zip_size = 100000");
    sandbox.write("submissions/ada.tar.gz", tar_gz("work/q1.txt", RIGHT.as_bytes()));
    sandbox.write("submissions/ben.zip", with_method(9));
    sandbox.write("submissions/cy.zip", with_method(14));
    sandbox.write("submissions/di.7z", b"7z\xbc\xaf\x27\x1c");
    sandbox.write("submissions/eve/work.tgz", tar_gz("q1.txt", &[b'a'; 200_000]));
    assert_eq!(totals(&sandbox.grade("")), ["ada: 10", "ben: 10", "cy: 0", "di: 0", "eve: 0"]);
    for (student, advice) in
        [("cy", "LZMA; hand in"), ("di", "7-Zip; hand in"), ("eve", "zip_size")]
    {
        assert!(
            sandbox.read(&format!("reports/students/{student}.md")).contains(advice),
            "{student}"
        );
    }
}
