//! From each LMS's download to its filled gradebook. In an export here, `@10@` marks a cell that
//! starts empty and must end as 10.

use crate::sandbox::*;

fn before_and_after(marked: &str) -> [String; 2] {
    [marked.split('@').step_by(2).collect(), marked.replace('@', "")]
}

fn graded(layout: &str, download: &[(&str, impl AsRef<[u8]>)]) -> Sandbox {
    let sandbox = Sandbox::small();
    sandbox.write("download.zip", zip(download));
    assert_eq!(sandbox.grade("--submissions download.zip")["layout"], layout);
    sandbox
}

fn fill(sandbox: &Sandbox, marked: &str, options: &str) -> String {
    let [before, after] = before_and_after(marked);
    sandbox.write("export.csv", before);
    let output = sandbox.expect(0, format!("gradebook export.csv {options}").trim());
    assert_eq!(sandbox.read("export-filled.csv"), after, "{output}");
    output
}

#[test]
fn canvas() {
    let sandbox = graded(
        "canvas",
        &[
            ("exampleada_101_11_q1.txt", WRONG.into()),
            ("exampleada_101_12_q1-1.txt", RIGHT.into()),
            ("exampleada_LATE_102_13_work.zip", zip(&[("work/q1.txt", WRONG)])),
            ("exampleben_103_14_q1.txt", RIGHT.into()),
            ("examplecy_104_15_q1.txt", RIGHT.into()),
        ],
    );
    assert!(sandbox.read("reports/students/exampleada_102.md").contains("late"));
    let export = "\u{feff}Student,ID,SIS User ID,Section,Quiz (1),Homework (2)\r
    Points Possible,,,,5,20.00\r
\"Example, Ada\",101,102,A,3,@10@\r
\"Example, Ada\",102,0007,A,4,@0@\r
\"Example, Ben\",103,,A,5,EX\r
\"Absent, Dev\",105,104,A,,7\r\n";
    insta::assert_snapshot!(fill(&sandbox, export, ""));
    assert!(sandbox.expect(2, "gradebook export.csv --column ID").contains("holds no grades"));
}

#[test]
fn moodle() {
    let sandbox = graded(
        "moodle",
        &[
            ("Zoë Example_11_assignsubmission_file/q1.txt", RIGHT),
            ("Ben Example_12_assignsubmission_file_/q1.txt", WRONG),
            ("Heron_13_assignsubmission_file_q1.txt", RIGHT),
        ],
    );
    let export = "ID;Vollständiger Name;Bewertung;Bestwertung
Teilnehmer/in11;Zoë Example;@12,5@;12,50
Teilnehmer/in12;Ben Example;@0@;12,50
Teilnehmer/in13;Cy Example;;12,50\n";
    assert!(fill(&sandbox, export, "--column Bewertung --scale").contains("Heron_13"));
    let mut feedback = zip::ZipArchive::new(
        std::fs::File::open(sandbox.path("reports/moodle-feedback.zip")).unwrap(),
    )
    .unwrap();
    let page = feedback.by_name("Zoë Example_11_assignsubmission_file/feedback.html").unwrap();
    assert_eq!(
        std::io::read_to_string(page).unwrap(),
        sandbox.read("reports/students/Zoë Example_11.html")
    );
}

#[test]
fn blackboard() {
    let receipt = "Name: Ada Example (a_example)\nAssignment: HW_1\n\nFiles:\n\tOriginal filename: q1.txt\n\tFilename: HW_1_a_example_attempt_2026-10-06-08-00-00_mangled.txt\n";
    let sandbox = graded(
        "blackboard",
        &[
            ("HW_1_a_example_attempt_2026-10-05-21-14-09_q1.txt", WRONG),
            ("HW_1_a_example_attempt_2026-10-06-08-00-00.txt", receipt),
            ("HW_1_a_example_attempt_2026-10-06-08-00-00_mangled.txt", RIGHT),
            ("HW_1_b_example_attempt_2026-10-05-21-14-09_q1.txt", WRONG),
        ],
    );
    let export = "\u{feff}\"Username\"\t\"HW_1 [Total Pts: 10 Score] |731\"\r\n\"a_example\"\t\"@10@\"\r\n\"b_example\"\t\"@0@\"\r\n";
    let [before, after] = before_and_after(export)
        .map(|text| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    sandbox.write("export.xls", before);
    sandbox.expect(0, "gradebook export.xls");
    assert_eq!(std::fs::read(sandbox.path("export-filled.xls")).unwrap(), after);
}

#[test]
fn brightspace() {
    let sandbox = graded(
        "brightspace",
        &[
            ("index.html", ""),
            ("71-5 - Ada Example - Oct 5, 2026 1005 AM/q1.txt", WRONG),
            ("71-5 - Ada Example - Oct 5, 2026 914 PM/q1.txt", RIGHT),
            ("72-5 - Sam Twin - Oct 5, 2026 914 PM - q1.txt", RIGHT),
        ],
    );
    let export = "OrgDefinedId,Last Name,First Name,Homework Points Grade <Numeric MaxPoints:10>,End-of-Line Indicator
#001,Example,Ada,@10@,#
#71,Other,Zed,,#
#003,Twin,Sam,,#
#004,Twin,Sam,,#\n";
    assert!(fill(&sandbox, export, "").contains("enter them by hand:\n  72 (Sam Twin)"));
}

#[test]
fn moodle_fills_a_groups_grade_into_its_members_rows() {
    let sandbox = graded(
        "moodle",
        &[
            ("Team Red_12_assignsubmission_file/q1.txt", RIGHT),
            ("Team Blue_13_assignsubmission_file/q1.txt", WRONG),
        ],
    );
    for title in ["Group", "Gruppe"] {
        let export = format!(
            "Identifier,Full name,{title},Grade,Maximum Grade
Participant 11,Ada Example,Team Red,@10@,10
Participant 12,Ben Example,Team Blue,@0@,10
Participant 13,Cy Example,Team_Green,,10
Participant 14,Di Example,Team Red,@10@,10\n"
        );
        assert!(fill(&sandbox, &export, "").contains("Do not upload the zip"));
    }
    let without_groups =
        "Identifier,Full name,Grade\nParticipant 12,Fred Example,\nParticipant 13,Blue Example,\n";
    assert!(fill(&sandbox, without_groups, "").contains("not in the gradebook"));
}

#[test]
fn a_column_of_user_names_does_not_make_a_worksheet_blackboards() {
    let sandbox = graded(
        "moodle",
        &[
            ("Sam Twin_1_assignsubmission_file/q1.txt", RIGHT),
            ("Sam Twin_2_assignsubmission_file/q1.txt", WRONG),
        ],
    );
    let export = "Identifier,Full name,Username,Grade\nParticipant 2,Sam Twin,u1,@0@\nParticipant 1,Sam Twin,u2,@10@\n";
    assert!(fill(&sandbox, export, "").starts_with("Moodle"));
}

#[test]
fn brightspace_may_put_user_names_before_names() {
    let sandbox = graded(
        "brightspace",
        &[
            ("71-5 - stwin Sam Twin - Oct 5, 2026 914 PM/q1.txt", RIGHT),
            ("72-5 - stwin2 Sam Twin - Oct 5, 2026 914 PM/q1.txt", WRONG),
        ],
    );
    fill(
        &sandbox,
        "Username,Last Name,First Name,HW Points Grade,End-of-Line Indicator\n#stwin2,Twin,Sam,@0@,#\n#stwin,Twin,Sam,@10@,#\n",
        "",
    );
}

#[test]
fn a_zero_for_nothing_is_listed_and_is_withheld_where_an_upload_may_be_theirs() {
    for (upload, zero, heading) in [
        ("exampleada_101_11_q1.txt", "@0@", "Given 0 for handing in nothing:"),
        ("teamred_101_11_q1.txt", "", "may be theirs:"),
        ("exampleadaben_101_11_q1.txt", "", "may be theirs:"),
    ] {
        let export = format!(
            "Student,ID,Section,Homework (2)\n\"Example, Ada\",101,A,@10@\n\"Example, Ben\",102,A,{zero}\n"
        );
        let sandbox = Sandbox::small();
        sandbox.write("grader.toml", "roster = 'export.csv'");
        sandbox.write("export.csv", &before_and_after(&export)[0]);
        sandbox.write(&format!("submissions/{upload}"), RIGHT);
        assert_eq!(list(&sandbox.grade("")["notes"]).len(), usize::from(zero.is_empty()));
        assert!(fill(&sandbox, &export, "").contains(&format!("{heading}\n  102 (Example, Ben)")));
    }
}

#[test]
fn decimals_are_written_as_the_export_has_them() {
    let sandbox = graded("folders", &[("ada/q1.txt", RIGHT), ("ben/q1.txt", RIGHT)]);
    sandbox.write("overrides.csv", "student,exercise,points\nada,q1,7.5\n");
    sandbox.grade("--submissions download.zip");
    for export in [
        "Username\tHW |1\tQuiz |2\nada\t@7,5@\t3,50000\n",
        "Username\tHW |1\tVersion\nada\t@7,5@\t1.2\ncy\t4,25\t1.3\n",
        "Username\tHW [Total Pts: 10,00 Score] |1\tNote\nada\t@7,5@\t\n",
        "Username;HW |1\nada;@7,5@\n",
        "Username;HW |1;Quiz |2\nada;@7.5@;3.5\n",
        "Username,HW |1\nada,@7.5@\n",
    ] {
        fill(&sandbox, export, "--column HW");
    }
}

#[test]
fn what_only_looks_like_a_match_is_not_filled() {
    let attempt = |head: &str| format!("HW_{head}_attempt_2026-10-05-21-14-09_q1.txt");
    for (layout, names, export) in [
        (
            "blackboard",
            vec![attempt("Group_1"), attempt("Group_2")],
            "Username,Student ID,HW |1\nada,1,\nben,2,\n",
        ),
        ("blackboard", vec![attempt("ada_lee")], "Username,HW |1\nada_lee,\nlee,\n"),
        (
            "blackboard",
            vec![attempt("s_10101"), attempt("s_10102")],
            "Username,HW |1\ns_10101,@10@\ns_10102,@10@\n",
        ),
        (
            "brightspace",
            vec!["71-5 - stwin1 Sam Twin - Oct 5, 2026 914 PM/q1.txt".to_owned()],
            "Username,Last Name,First Name,HW Points Grade,End-of-Line Indicator\n#stwin2,Twin,Sam,,#\n",
        ),
        ("folders", vec!["かとう/q1.txt".to_owned()], "Username,Name,HW |1\nu1,がとう,\n"),
    ] {
        let files: Vec<(&str, &str)> = names.iter().map(|name| (&name[..], RIGHT)).collect();
        fill(&graded(layout, &files), export, "");
    }
}

#[test]
fn members_of_a_group_on_the_roster_get_its_grade_and_no_zero() {
    let export = "Identifier,Full name,Group,Grade\nParticipant 12,Ada Example,Team Red,@10@\nParticipant 13,Ben Example,Team Blue,@0@\n";
    let sandbox = Sandbox::small();
    sandbox.write("grader.toml", "roster = 'roster.csv'");
    sandbox.write("roster.csv", "name\nAda Example\nBen Example");
    sandbox.write("submissions/Team Red_13_assignsubmission_file/q1.txt", RIGHT);
    sandbox.grade("");
    let output = fill(&sandbox, export, "");
    assert!(
        output.contains("nothing:\n  Ben Example\n") && !output.contains("not in the gradebook"),
        "{output}"
    );
}
