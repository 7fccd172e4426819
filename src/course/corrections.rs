//! Answers that the teacher retyped or picked, as `corrections/<student>/<exercise>.txt`.

use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::answer_hash::AnswerHash;
use formats::decode::decode;

/// What the last line starts with. It is last so that the answer's lines keep their numbers.
const TRAILER: &str = "// nerode review: ";

/// Most file systems allow 255 bytes.
const LONGEST_NAME: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Correction {
    /// The answer as the teacher typed it. If it is empty, `file` is the answer.
    pub text: String,
    /// The name of one of the student's files: the answer, or what it was retyped from.
    pub file: Option<String>,
    /// Without it, the correction holds whatever the student hands in.
    pub about: Option<AnswerHash>,
}

#[derive(Serialize, Deserialize)]
struct Trailer {
    answer_hash: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
}

impl Correction {
    /// On failure, the cause.
    fn parse(whole: &str) -> Result<Self, String> {
        let (trailers, lines): (Vec<&str>, Vec<&str>) =
            whole.lines().partition(|line| line.starts_with(TRAILER));
        let text = lines.join("\n").trim_end().to_owned();
        let Some(line) = trailers.last() else { return Ok(Self { text, ..Self::default() }) };
        let Trailer { answer_hash, file } = serde_json::from_str(&line[TRAILER.len()..])
            .map_err(|_| format!("its line `{}` is damaged", TRAILER.trim_end()))?;
        Ok(Self { text, file, about: answer_hash.as_deref().map(AnswerHash::parse).transpose()? })
    }

    /// The file's text.
    pub fn written(&self) -> String {
        let trailer = Trailer {
            answer_hash: self.about.map(|hash| hash.to_string()),
            file: self.file.clone(),
        };
        let trailer = serde_json::to_string(&trailer).unwrap_or_default();
        let gap = if self.text.is_empty() { "" } else { "\n" };
        format!("{}{gap}{TRAILER}{trailer}\n", self.text)
    }
}

/// A student's id as a folder's name on any system. Two ids never get the same name.
fn folder_name(id: &str) -> String {
    let stem = id.split('.').next().unwrap_or(id).trim_end_matches(|c: char| c.is_ascii_digit());
    let is_device = ["con", "prn", "aux", "nul", "com", "lpt"].contains(&&stem.to_lowercase()[..]);
    let mut name = String::new();
    for (at, c) in id.char_indices() {
        let is_outermost = at == 0 || at + c.len_utf8() == id.len();
        let is_unsafe = c.is_ascii_control()
            || "/\\:*?\"<>|%".contains(c)
            || is_outermost && ". ".contains(c)
            || is_device && at == 0;
        if is_unsafe { name += &format!("%{:02X}", c as u32) } else { name.push(c) }
    }
    if name.is_empty() || name.len() > LONGEST_NAME {
        let start: String = name.chars().take(40).collect();
        return format!("{start}%{}", AnswerHash::of([id.into()]));
    }
    name
}

/// A course's folder of corrections, which need not exist.
#[derive(Debug)]
pub struct Corrections(pub(super) PathBuf);

impl Corrections {
    pub fn path(&self, student: &str, exercise: &str) -> PathBuf {
        self.0.join(folder_name(student)).join(format!("{exercise}.txt"))
    }

    pub fn exist_for(&self, student: &str) -> bool {
        self.0.join(folder_name(student)).is_dir()
    }

    /// On failure, the cause.
    pub fn read(&self, student: &str, exercise: &str) -> Result<Option<Correction>, String> {
        let bytes = match std::fs::read(self.path(student, exercise)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            other => other.map_err(|error| error.to_string())?,
        };
        let (text, _) = decode(&bytes).map_err(|_| "it is not text")?;
        Correction::parse(&text).map(Some)
    }

    /// Every file in the folder, in order, whether or not it is anyone's.
    pub fn files(&self) -> Vec<PathBuf> {
        let is_hidden = |path: &Path| {
            path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'))
        };
        let entries = walkdir::WalkDir::new(&self.0).min_depth(1).sort_by_file_name();
        let paths = entries.into_iter().flatten().map(walkdir::DirEntry::into_path);
        paths.filter(|path| path.is_file() && !is_hidden(path)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_becomes_one_safe_name() {
        for (id, name) in [
            ("Zoë Example_12", "Zoë Example_12"),
            ("../up", "%2E.%2Fup"),
            ("a:b 100%", "a%3Ab 100%25"),
            ("CON", "%43ON"),
            ("jr.", "jr%2E"),
        ] {
            assert_eq!(folder_name(id), name);
        }
        let [first, second] = ["1", "2"].map(|end| folder_name(&("x".repeat(300) + end)));
        assert!(first != second && first.len() < LONGEST_NAME);
    }

    #[test]
    fn a_correction_is_read_back_as_it_was_written() {
        for (text, file) in [("start: p\n\np a -> q", None), ("", Some("my \"scan\"\n.jff"))] {
            let (text, file) = (text.to_owned(), file.map(str::to_owned));
            let correction = Correction { text, file, about: Some(AnswerHash::of([])) };
            assert_eq!(Correction::parse(&correction.written()), Ok(correction));
        }
    }
}
