//! One document for the whole sheet, alone and beside other files.

use serde_json::{Value, json};

use crate::sandbox::{RIGHT, Sandbox, WRONG, has_code, list, totals, zip};

const GRAMMAR: &str = "S -> aSb | ε";

/// A course with a regex for `q1`, and for `q2` a grammar to be made from a given one.
fn course() -> Sandbox {
    let sandbox = Sandbox::new();
    let first =
        "prompt = 'Give a regex for the words that end in ab.'\nalphabet = 'ab'\nanswer = 'regex'";
    sandbox.write("exercises/q1.toml", format!("{first}\n[target]\nregex = '{RIGHT}'"));
    let second = "alphabet = 'ab'\nanswer = 'cfg'\nsections = ['Aufgabe 3.1']\n[given]\ngrammar = 'S -> aSb | ab'";
    sandbox.write("exercises/q2.toml", format!("{second}\n[target]\ngrammar = '{GRAMMAR}'"));
    sandbox
}

fn student(files: &[(&str, impl AsRef<[u8]>)]) -> Value {
    let sandbox = course();
    files.iter().for_each(|(name, text)| sandbox.write(&format!("submissions/ada/{name}"), text));
    sandbox.grade("")["students"][0].take()
}

fn verdicts(student: &Value) -> Vec<&str> {
    list(&student["answers"]).iter().map(|answer| answer["verdict"].as_str().unwrap()).collect()
}

fn sheet(first: &str, second: &str) -> String {
    format!("# Sheet 4\n\n## Problem 1\n\n{first}\n\n## Problem 2\n\n{second}\n")
}

#[test]
fn a_section_is_missing_if_it_is_empty_and_unreadable_if_it_has_no_one_answer() {
    let prompt = "Give a regex for the words that end in ab.";
    for (first, second, expected) in [
        (RIGHT, GRAMMAR, ["correct", "correct"]),
        (WRONG, "S -> aSb | b", ["incorrect", "incorrect"]),
        (prompt, "S -> aSb | ab", ["missing", "missing"]),
        ("TODO", "Take any grammar.\n\n**Answer:**", ["missing", "missing"]),
        ("Anything, and then ab.", "![](grammar.png)", ["unreadable", "unreadable"]),
        (
            "(a|b)*ab\n\nor\n\na*ab",
            "S -> aSb | ab\n\nbecomes\n\nS -> aSb | ε",
            ["unreadable", "correct"],
        ),
        ("(a|b)*ab\n\nAnswer: a*ab", "a*b*", ["incorrect", "unreadable"]),
    ] {
        assert_eq!(verdicts(&student(&[("hw.md", sheet(first, second))])), expected, "{first}");
    }
}

#[test]
fn a_doubtful_reading_costs_no_points_without_a_person() {
    for (expression, verdict) in [(RIGHT, "correct"), (WRONG, "unreadable")] {
        let text = format!("I noticed that `{expression}` has its uses.");
        let answer = student(&[("hw.md", sheet(&text, ""))])["answers"][0].take();
        assert_eq!(answer["verdict"], verdict);
        assert!(has_code(&answer, "doubtful-reading"));
    }
}

#[test]
fn what_may_have_been_misread_goes_to_a_person() {
    for (kind, answer) in [
        ("regex", "a*\n\nThat lacks the end, so we take a*b+ instead."),
        ("dfa", "start: p\nGoal states: q\np a -> p\np b -> q"),
        ("dfa", "     a  b\n->p  p  q\n (q)  -  -"),
        ("dfa", "start: p\naccept: q\np a -> p\n\nAll other moves lead to q."),
        ("cfg", "T -> aT | ε\nS -> Tb"),
        ("cfg", "S -> aS\n\nTo finish, it has the rule S -> b too."),
    ] {
        let exercise = format!("alphabet = 'ab'\nanswer = '{kind}'\n[target]\nregex = 'a*b'");
        let result = Sandbox::judge(&exercise, answer);
        assert!(
            result["verdict"] == "unreadable" && has_code(&result, "doubtful-reading"),
            "{result}"
        );
    }
}

#[test]
fn a_file_wins_over_a_section_unless_it_is_a_picture() {
    let text = sheet(RIGHT, GRAMMAR);
    let files: [(&str, &[u8]); 3] =
        [("hw.md", text.as_bytes()), ("q1.txt", WRONG.as_bytes()), ("q2.png", b"\x89PNG")];
    assert_eq!(verdicts(&student(&files)), ["incorrect", "correct"]);
}

#[test]
fn a_readme_that_answers_nothing_changes_nothing() {
    let readme = sheet("Use `a*` and the like, and save it as q1.txt.", "Save this one too.");
    let student = student(&[("README.md", readme)]);
    assert_eq!(verdicts(&student), ["missing", "missing"]);
    assert_eq!(student["unmatched_files"], json!(["ada/README.md"]));
}

#[test]
fn a_sheet_that_is_named_like_one_exercise_is_still_a_sheet() {
    assert_eq!(verdicts(&student(&[("exercise2.md", sheet(RIGHT, GRAMMAR))])), ["correct"; 2]);
}

#[test]
fn one_exercise_of_a_sheet_can_be_checked() {
    let sandbox = course();
    sandbox.write("exercises/q3.toml", "alphabet = 'ab'\nanswer = 'regex'\n[target]\nregex = 'b*'");
    sandbox.write("list.md", format!("1. {RIGHT}\n2. {GRAMMAR}\n3. a*"));
    sandbox.expect(0, "check list.md --exercise q1");
    assert!(sandbox.expect(1, "check list.md --exercise q3").contains("incorrect"));
}

#[test]
fn a_section_may_point_to_a_file_and_have_another_name() {
    let main = "\\begin{document}\\section*{Problem 1}\\input{parts/first}\n\\section*{Aufgabe 3.1}\\verbatiminput{rules.txt}\\end{document}";
    let student = student(&[
        ("main.tex", main),
        ("parts/first.tex", "\n$(a+b)^*ab$"),
        ("rules.txt", GRAMMAR),
    ]);
    assert_eq!(verdicts(&student), ["correct"; 2]);
    assert_eq!(student["answers"][0]["file"], "ada/parts/first.tex");
    assert!(list(&student["answers"][0]["diagnostics"]).iter().any(|found| found["line"] == 2));
    assert_eq!(student["unmatched_files"], json!([]));
}

#[test]
fn of_two_sheets_side_by_side_a_wrong_one_is_not_believed() {
    let files = [("a.md", sheet(WRONG, GRAMMAR)), ("b.md", sheet("a*", GRAMMAR))];
    assert_eq!(verdicts(&student(&files)), ["unreadable", "correct"]);
}

#[test]
fn loose_sheets_are_a_class() {
    let sandbox = course();
    sandbox.write("submissions/ada.md", sheet(RIGHT, GRAMMAR));
    sandbox.write("submissions/ben.txt", sheet(RIGHT, ""));
    assert_eq!(totals(&sandbox.grade("")), ["ada: 2", "ben: 1"]);
}

fn word(body: &str) -> Vec<u8> {
    let part =
        |root: &str, body: &str| format!("<w:{root} xmlns:w='w' xmlns:m='m'>{body}</w:{root}>");
    let level = "<w:lvl w:ilvl='0'><w:numFmt w:val='decimal'/><w:lvlText w:val='%1.'/></w:lvl>";
    let lists = format!(
        "<w:abstractNum w:abstractNumId='0'>{level}</w:abstractNum><w:num w:numId='1'><w:abstractNumId w:val='0'/></w:num>"
    );
    zip(&[
        ("word/document.xml", part("document", body)),
        ("word/numbering.xml", part("numbering", &lists)),
    ])
}

#[test]
fn word_numbers_its_paragraphs_and_has_equations_and_tables() {
    let item = "<w:p><w:pPr><w:numPr><w:numId w:val='1'/></w:numPr></w:pPr>";
    let run = |text: &str| format!("<w:r><w:t>{text}</w:t></w:r>");
    let star = format!(
        "<m:sSup><m:e><m:d><m:e>{}</m:e></m:d></m:e><m:sup>{}</m:sup></m:sSup>",
        run("a∪b"),
        run("*")
    );
    let cells: String =
        ["S", "→", "aSb | ε"].map(|cell| format!("<w:tc><w:p>{}</w:p></w:tc>", run(cell))).concat();
    let body = format!(
        "{item}<m:oMath>{star}{}</m:oMath><w:del>{}</w:del></w:p>{item}</w:p><w:tbl><w:tr>{cells}</w:tr></w:tbl>",
        run("ab"),
        run("b")
    );
    assert_eq!(verdicts(&student(&[("hw.docx", word(&body))])), ["correct"; 2]);
}

#[test]
fn a_document_that_cannot_be_read_says_why() {
    let latex = |preamble: &str, body: &str| {
        format!("{preamble}\\begin{{document}}\\section*{{Problem 1}}{body}\\end{{document}}")
            .into_bytes()
    };
    let doubling: String = ('a'..='y')
        .zip('b'..)
        .map(|(name, next)| format!("\\def\\{name}{{\\{next}\\{next}\\{next}}}"))
        .collect();
    for (name, bytes, cause) in [
        ("hw.docx", word("<w:p/>")[..60].to_vec(), "damaged or was cut off"),
        ("hw.docx", word("<w:p>"), "its XML is broken"),
        ("hw.docx", word(&("<w:p>".repeat(500) + &"</w:p>".repeat(500))), "nested too deep"),
        ("hw.ipynb", b"{\"cells\": [".to_vec(), "notebook is damaged"),
        ("hw.tex", latex("", "\\input{hw}"), "may include each other"),
        ("hw.tex", latex("", "\\input{../../exercises/q1.toml}"), "outside what was handed in"),
        ("hw.tex", latex("\\def\\x{\\x\\x}", "\\x"), "`\\x` expands without end"),
        ("hw.tex", latex(&format!("{doubling}\\def\\z{{}}"), "\\a"), "far more text"),
        ("hw.typ", b"#let go(x) = $go(x)$\n= Problem 1\n#go(1)".to_vec(), "expand without end"),
        ("hw.md", sheet(RIGHT, &"word ".repeat(500_000)).into_bytes(), "`file_size`"),
    ] {
        let answer = student(&[(name, bytes)])["answers"][0].take();
        assert_eq!(answer["verdict"], "unreadable", "{cause}");
        assert!(answer["diagnostics"][0]["message"].as_str().unwrap().contains(cause), "{answer}");
    }
}

#[test]
fn reports_and_annotations_have_the_graded_lines_and_their_numbers() {
    let sandbox = course();
    sandbox.write(
        "submissions/ada/hw.md",
        sheet("A private thought.\n\n(a|b)*a", "S -> aSb | <script>"),
    );
    sandbox.grade("");
    let report = sandbox.read("reports/students/ada.html");
    assert!(report.contains("<span data-line=\"7\">(a|b)*a</span>"));
    assert!(!report.contains("private") && !report.contains("<script>"));
    let log = sandbox.expect(1, "check submissions/ada --format github");
    assert!(log.contains("file=submissions/ada/hw.md,line=7"), "{log}");
}

#[test]
fn other_names_for_the_symbols_count_as_one_edit() {
    let exercise = "alphabet = '01'\npoints = 10\n[target]\ngrammar = 'S -> 0S1 | 1S | ε'";
    let renamed = Sandbox::judge(exercise, "S -> bSa | aS | ε");
    assert!(
        renamed["hints"][0]["message"].as_str().unwrap().contains("`1` for `a` and `0` for `b`")
    );
    assert!(renamed["points"].as_f64().unwrap() > 5.0);
    assert!(!has_code(&Sandbox::judge(exercise, "S -> bSa | ε"), "renamed-symbols"));
}

#[test]
fn a_section_is_graded_where_any_kind_of_answer_will_do() {
    let sandbox = Sandbox::small();
    let automaton = "start: p\naccept: r\np a,b -> p\np a -> q\nq b -> r";
    for (student, answer) in [("ada", RIGHT), ("ben", "S -> aS | bS | ab"), ("cy", automaton)] {
        let sheet = format!("# q1\n\nThese end in `ab`.\n\n{answer}\n\n# q2\n\nNo idea.");
        sandbox.write(&format!("submissions/{student}/answers.md"), sheet);
    }
    assert_eq!(totals(&sandbox.grade("")), ["ada: 10", "ben: 10", "cy: 10"]);
}
