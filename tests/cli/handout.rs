//! The sheet of questions, and the templates for the answers.

use crate::sandbox::{Sandbox, answers, list};

const FORMATS: [&str; 3] = ["md", "tex", "typ"];

fn handed_out() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy("exercises", "exercises");
    // Its id has no number, and its prompt has all that a markup could mistake.
    let prompt = r"Answer this: 2. a_b % $x$ #1 {ε} <b> \item ~ `b*a` @c // (a|b)*";
    let exercise = format!(
        "title = 'Odd & $'\nprompt = '{prompt}'\nalphabet = 'ab'\nanswer = 'regex'\n[given]\nregex = 'ab|ab'\n[target]\nregex = 'bbab*'"
    );
    sandbox.write("exercises/with-signs.toml", exercise);
    sandbox.expect(0, "handout --out out --format md,tex,typ");
    sandbox
}

#[test]
fn an_untouched_template_is_all_missing() {
    let sandbox = handed_out();
    for format in FORMATS {
        sandbox.write(
            &format!("submissions/{format}/answers.{format}"),
            sandbox.read(&format!("out/answers.{format}")),
        );
    }
    let results = sandbox.grade("");
    assert_eq!(
        answers(&results).map(|answer| &answer["verdict"]).collect::<Vec<_>>(),
        ["missing"; 33]
    );
}

#[test]
fn a_filled_template_is_graded_without_doubt() {
    let sandbox = handed_out();
    let files = ["q1.jff", "q2.txt", "q3.re", "q4.cfg", "q5.cfg", "q6.jff", "q7.tm"];
    sandbox.copy("submissions/example-ada", "ada");
    let mut typed =
        files.map(|name| sandbox.expect(0, &format!("convert ada/{name} --to text"))).to_vec();
    typed.extend(["q8.txt", "q9.txt", "q10.txt"].map(|name| sandbox.read(&format!("ada/{name}"))));
    typed.push("bbab*".to_owned());
    for format in FORMATS {
        let mut typed = typed.iter();
        let fill = |line: &str| match line.starts_with("// Write ") {
            true => format!("{line}\n{}\n", typed.next().unwrap()),
            false => format!("{line}\n"),
        };
        let filled: String =
            sandbox.read(&format!("out/answers.{format}")).lines().map(fill).collect();
        sandbox.write(&format!("submissions/{format}/answers.{format}"), filled);
    }
    for answer in answers(&sandbox.grade("")) {
        assert_eq!(answer["verdict"], "correct", "{answer}");
        assert!(
            list(&answer["diagnostics"]).iter().all(|found| found["code"] != "doubtful-reading")
        );
    }
}

#[test]
fn the_handout_has_the_givens_and_no_solution() {
    let sandbox = handed_out();
    assert!(sandbox.read("out/sheet.html").contains("ab|ab"));
    for name in ["sheet.html", "answers.md", "answers.tex", "answers.typ"] {
        let text = sandbox.read(&format!("out/{name}"));
        assert!(text.contains("Contains bab") && !text.contains("bbab*") && !text.contains("aSbS"));
    }
}

#[test]
fn a_template_is_written_again_unless_it_has_an_answer() {
    let sandbox = handed_out();
    sandbox.expect(0, "handout --out out --format md,tex,typ");
    let filled = sandbox.read("out/answers.md").replacen("\n\n```\n", "\na*\n```\n", 1);
    sandbox.write("out/answers.md", &filled);
    assert!(sandbox.expect(2, "handout --out out").contains("may have answers in it"));
    assert_eq!(sandbox.read("out/answers.md"), filled);
}
