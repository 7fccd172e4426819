//! The examples in the README and under `docs/`.

use std::path::Path;

use crate::sandbox::*;
use formats::code::Code;

fn pages() -> Vec<(String, String)> {
    let docs = files(&Path::new(PROJECT).join("docs"))
        .into_iter()
        .filter(|(name, _)| name.ends_with(".md"));
    let readme = ("README.md".to_owned(), include_str!("../../README.md").to_owned());
    docs.map(|(name, bytes)| (format!("docs/{name}"), String::from_utf8(bytes).unwrap()))
        .chain([readme])
        .collect()
}

/// Each fenced block whose label starts so, with the rest of that label.
fn blocks(language: &str) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for (_, page) in pages() {
        let fenced = page
            .split("```")
            .skip(1)
            .step_by(2)
            .filter_map(|block| block.strip_prefix(language)?.split_once('\n'));
        found.extend(fenced.map(|(label, text)| (label.trim().to_owned(), text.to_owned())));
    }
    assert!(!found.is_empty());
    found
}

#[test]
fn each_toml_example_is_a_valid_file_under_the_name_in_its_first_line() {
    for (_, text) in blocks("toml") {
        let sandbox = Sandbox::small();
        sandbox.write(text.lines().next().unwrap().strip_prefix("# ").unwrap(), &text);
        assert!(!sandbox.expect(0, "validate").contains("warning"), "{text}");
    }
}

#[test]
fn each_answer_example_is_a_clean_answer_of_the_kind_in_its_label() {
    for (kind, text) in blocks("text") {
        let alphabet = if text.contains("Expr") { "a+()" } else { "abc" };
        let result = Sandbox::judge(
            &format!(
                "alphabet = '{alphabet}'\nanswer = '{kind}'\nlimits.max_length = 6\n[target]\nfile = '../submissions/ada/q1.txt'"
            ),
            &text,
        );
        assert!(
            result["verdict"] == "correct"
                && result["kind"] == kind
                && list(&result["diagnostics"]).is_empty(),
            "{text}{result}"
        );
    }
}

#[test]
fn each_worked_example_answers_the_exercise_in_its_label() {
    let exercises = blocks("toml");
    for (id, answer) in blocks("answer") {
        let (_, exercise) = exercises
            .iter()
            .find(|(_, text)| text.starts_with(&format!("# exercises/{id}.toml")))
            .expect(&id);
        let expected = if exercise.contains("manual") { "undecided" } else { "correct" };
        assert_eq!(Sandbox::judge(exercise, &answer)["verdict"], expected, "{answer}");
    }
}

#[test]
fn each_csv_example_takes_effect_in_the_example_course() {
    for (_, text) in blocks("csv") {
        let sandbox = Sandbox::example();
        let (key, effect) = if text.starts_with("student") {
            ("overrides", "Come and see me")
        } else {
            ("roster", "Gus Example")
        };
        sandbox.write("grader.toml", format!("{key} = 'example.csv'"));
        sandbox.write("example.csv", text);
        assert!(sandbox.grade("--format json").to_string().contains(effect));
    }
}

#[test]
fn the_readme_shows_the_real_output() {
    let output = Sandbox::example().expect(0, "grade");
    assert_eq!(blocks("console")[0].1, format!("$ cargo run -- grade\n{output}"));
}

#[test]
fn each_link_leads_to_a_file_and_a_heading() {
    for (name, page) in pages() {
        for link in page.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let page_path = Path::new(PROJECT).join(&name);
            let target = std::fs::read(if file.is_empty() {
                page_path
            } else {
                page_path.with_file_name(file)
            })
            .expect(link);
            let is_heading = |line: &str| {
                line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-") == anchor
            };
            assert!(
                anchor.is_empty() || String::from_utf8_lossy(&target).lines().any(is_heading),
                "{name}: {link}"
            );
        }
    }
}

#[test]
fn the_page_of_diagnostics_lists_each_code_once_and_no_other() {
    let (_, tables) = include_str!("../../docs/diagnostics.md").split_once("\n## ").unwrap();
    let mut listed: Vec<&str> = tables
        .lines()
        .filter_map(|row| Some(row.strip_prefix("| `")?.split_once('`')?.0))
        .collect();
    let mut codes: Vec<&str> = Code::ALL.iter().map(|code| code.name()).collect();
    listed.sort_unstable();
    codes.sort_unstable();
    assert_eq!(listed, codes);
}
