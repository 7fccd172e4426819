//! A temporary folder to run the binary in.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const NERODE: &str = env!("CARGO_BIN_EXE_nerode");
pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// Right and wrong answers to the exercise of [`Sandbox::small`], which earn 10 and 0 points.
pub const RIGHT: &str = "(a|b)*ab";
pub const WRONG: &str = "(a|b)*";

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A course with one exercise, `q1`, and no submissions.
    pub fn small() -> Self {
        let sandbox = Self::new();
        sandbox.write(
            "exercises/q1.toml",
            format!("alphabet = 'ab'\npoints = 10\n[target]\nregex = '{RIGHT}'"),
        );
        sandbox
    }

    /// A copy of the example course.
    pub fn example() -> Self {
        let sandbox = Self::new();
        ["grader.toml", "exercises", "submissions"]
            .iter()
            .for_each(|name| sandbox.copy(name, name));
        sandbox
    }

    /// Copies a file or folder of the project.
    pub fn copy(&self, from: &str, to: &str) {
        for (name, contents) in files(&Path::new(PROJECT).join(from)) {
            self.write(format!("{to}/{name}").trim_end_matches('/'), contents);
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).expect(name)
    }

    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        for variable in
            ["GITHUB_ACTIONS", "GITHUB_STEP_SUMMARY", "CLICOLOR_FORCE", "NO_COLOR", "COLUMNS"]
        {
            command.env_remove(variable);
        }
        command
    }

    /// Nerode, with arguments that have spaces between them.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(NERODE);
        command.args(arguments.split(' '));
        command
    }

    /// What Nerode prints, once it has ended with this status.
    pub fn expect(&self, status: i32, arguments: &str) -> String {
        expect(status, &mut self.command(arguments))
    }

    /// Runs `grade` with more arguments, and reads `results.json`.
    pub fn grade(&self, arguments: &str) -> Value {
        self.expect(0, format!("grade {arguments}").trim());
        serde_json::from_str(&self.read("reports/results.json")).unwrap()
    }

    /// The result for one answer to one exercise.
    pub fn judge(exercise: &str, answer: impl AsRef<[u8]>) -> Value {
        let sandbox = Self::new();
        sandbox.write("exercises/q1.toml", exercise);
        sandbox.write("submissions/ada/q1.txt", answer);
        sandbox.grade("")["students"][0]["answers"][0].take()
    }

    /// The same, once the exercise is sealed.
    pub fn judge_sealed(exercise: &str, answer: impl AsRef<[u8]>) -> Value {
        let sandbox = Self::new();
        sandbox.write("exercises/q1.toml", exercise);
        sandbox.expect(0, "seal --out sealed");
        Self::judge(&sandbox.read("sealed/exercises/q1.toml"), answer)
    }
}

/// Standard output and then standard error.
pub fn expect(status: i32, command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(status), "{command:?}\n{text}");
    text
}

/// Every file below a path, in order, with its contents.
pub fn files(root: &Path) -> Vec<(String, Vec<u8>)> {
    let entries = walkdir::WalkDir::new(root).sort_by_file_name().into_iter().map(Result::unwrap);
    let named = |path: &Path| path.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/");
    entries
        .filter(|entry| entry.file_type().is_file())
        .map(|entry| (named(entry.path()), std::fs::read(entry.path()).unwrap()))
        .collect()
}

pub fn zip(entries: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in entries {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(contents.as_ref()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// Each student as `id: points`.
pub fn totals(results: &Value) -> Vec<String> {
    let total =
        |student: &Value| format!("{}: {}", student["id"].as_str().unwrap(), student["points"]);
    list(&results["students"]).iter().map(total).collect()
}

pub fn answers(results: &Value) -> impl Iterator<Item = &Value> {
    list(&results["students"]).iter().flat_map(|student| list(&student["answers"]))
}

/// Whether an answer has a diagnostic or a hint with this code.
pub fn has_code(answer: &Value, code: &str) -> bool {
    list(&answer["diagnostics"])
        .iter()
        .chain(list(&answer["hints"]))
        .any(|remark| remark["code"] == code)
}
