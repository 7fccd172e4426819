//! Which exercise a file answers, by the parts of its name.

use std::cmp::Reverse;

use regex_lite::Regex;

use super::Upload;
use formats::lexical::keywords::is_among;

/// Extensions of files that hold answers. Others are chosen only if there is nothing better.
const ANSWER_EXTENSIONS: &str =
    "jff jflap dfa nfa re regex cfg pda tm txt md csv dot gv tex typ docx ipynb json yaml yml xml";

/// Words that only say "exercise", so that `problem1` can answer `q1`.
const GENERIC: &str = "q question p prob problem e ex exercise task";

/// A run of digits, or of letters of one script, in lower case and without leading zeros.
struct NamePart {
    text: String,
    is_number: bool,
    /// Nothing stands between it and the part before.
    is_joined: bool,
}

fn is_latin(c: char) -> bool {
    c < '\u{370}' || ('\u{1e00}'..='\u{1eff}').contains(&c)
}

fn parts(name: &str) -> Vec<NamePart> {
    let mut parts: Vec<NamePart> = Vec::new();
    let mut previous = ' ';
    for c in name.chars() {
        let is_number = c.is_ascii_digit();
        let is_joined = previous.is_alphanumeric();
        let continues = is_joined
            && previous.is_ascii_digit() == is_number
            && is_latin(previous) == is_latin(c)
            && !(previous.is_lowercase() && c.is_uppercase());
        previous = c;
        if !c.is_alphanumeric() {
            continue;
        }
        match parts.last_mut().filter(|_| continues) {
            Some(part) if part.text == "0" => part.text = c.to_string(),
            Some(part) => part.text.extend(c.to_lowercase()),
            None => parts.push(NamePart { text: c.to_lowercase().collect(), is_number, is_joined }),
        }
    }
    parts
}

/// Parts run together; a dot keeps two numbers apart.
fn append(key: &mut String, part: &NamePart) {
    if part.is_number && key.ends_with(|c: char| c.is_ascii_digit()) {
        key.push('.');
    }
    key.push_str(&part.text);
}

fn key(parts: &[NamePart]) -> String {
    let mut key = String::new();
    parts.iter().for_each(|part| append(&mut key, part));
    key
}

/// Whether what follows a number makes it a sub-question, as in `q1a`, `q1_b` or `q1ii`.
fn is_subquestion(after: &[NamePart]) -> bool {
    match after {
        // A letter with a number of its own, as in `q1_v2` or `q1_L01`, is something else.
        [letter, number, ..]
            if (letter.text == "v" || !letter.is_joined)
                && number.is_number
                && number.is_joined =>
        {
            false
        }
        // Words of a script without capitals, such as Chinese, are short, and number nothing.
        [next, ..] => {
            next.text.starts_with(char::is_lowercase)
                && (next.text.chars().count() <= 1 + usize::from(next.is_joined)
                    || is_among("ii iii iv vi", &next.text))
        }
        [] => false,
    }
}

/// A file's name without its extensions and without a copy's number, and that number.
fn stem(name: &str) -> (&str, u32) {
    let mut stem = name
        .rsplit_once('.')
        .filter(|(_, extension)| extension.starts_with(char::is_alphabetic) && extension.len() > 1)
        .map_or(name, |(stem, _)| stem);
    if let Some((shorter, _)) =
        stem.rsplit_once('.').filter(|(_, extension)| is_answer_extension(extension))
    {
        stem = shorter;
    }
    let bracketed = stem.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    bracketed.and_then(|(before, number)| Some((before, number.parse().ok()?))).unwrap_or((stem, 0))
}

fn is_answer_extension(extension: &str) -> bool {
    is_among(ANSWER_EXTENSIONS, &extension.to_lowercase())
}

fn has_answer_extension(name: &str) -> bool {
    name.rsplit_once('.')
        .is_none_or(|(_, extension)| is_answer_extension(extension) || extension.contains('/'))
}

pub fn is_draft(path: &str) -> bool {
    parts(path).iter().any(|part| is_among("old draft backup bak", &part.text))
}

/// Whether a file's name says that it holds a task's text or notes, and perhaps no answers.
pub fn is_instructions(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or(path);
    let words = "readme instructions license licence changelog contributing todo notes";
    parts(name).iter().any(|part| is_among(words, &part.text))
}

/// How a file was matched; the later ways are the surer ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum MatchedBy {
    OnlyFile,
    Number,
    Folder,
    Name,
    Pattern,
}

/// The files that answer one exercise, best first.
pub type Claims<'a> = Vec<(&'a Upload, MatchedBy)>;

pub struct Matcher {
    keys: Vec<String>,
    /// Each key without a leading generic word, where it has a number there.
    numbers: Vec<Option<String>>,
    patterns: Vec<(usize, Regex)>,
}

fn glob(pattern: &str) -> Option<Regex> {
    let piece = |c: char| match c {
        '*' => "[^/]*".to_owned(),
        '?' => "[^/]".to_owned(),
        _ => regex_lite::escape(&c.to_string()),
    };
    Regex::new(&format!(
        "(?i)(^|/){}$",
        pattern.replace("**/", "").chars().map(piece).collect::<String>()
    ))
    .ok()
}

impl Matcher {
    /// Takes each exercise's id and its own file patterns.
    pub fn new<'a>(exercises: impl Iterator<Item = (&'a str, &'a [String])>) -> Self {
        let mut matcher = Self { keys: Vec::new(), numbers: Vec::new(), patterns: Vec::new() };
        for (index, (id, patterns)) in exercises.enumerate() {
            let parts = parts(id);
            let rest = &parts
                [usize::from(parts.first().is_some_and(|first| is_among(GENERIC, &first.text)))..];
            matcher.keys.push(key(&parts));
            matcher.numbers.push(rest.first().filter(|first| first.is_number).map(|_| key(rest)));
            matcher
                .patterns
                .extend(patterns.iter().filter_map(|pattern| Some((index, glob(pattern)?))));
        }
        matcher
    }

    /// Two exercises that no file name could tell apart.
    pub fn clash(&self) -> Option<(usize, usize)> {
        (0..self.keys.len()).find_map(|second| {
            Some((self.keys[..second].iter().position(|key| *key == self.keys[second])?, second))
        })
    }

    /// The exercise that the parts name, and where its name starts. The longest name wins; a
    /// name with two exercises in it, side by side, answers neither.
    fn find(
        &self,
        parts: &[NamePart],
        lookup: impl Fn(usize, &str) -> Option<usize>,
    ) -> Option<(usize, usize)> {
        let mut found: Vec<(usize, usize, usize)> = Vec::new();
        let mut joined = String::new();
        for start in 0..parts.len() {
            joined.clear();
            for end in start + 1..=parts.len().min(start + 12) {
                append(&mut joined, &parts[end - 1]);
                if let Some(exercise) = lookup(start, &joined)
                    .filter(|_| !(parts[end - 1].is_number && is_subquestion(&parts[end..])))
                {
                    found.push((exercise, start, end));
                }
            }
        }
        let &(exercise, start, end) = found.iter().max_by_key(|&&(exercise, start, end)| {
            (end - start, self.keys[exercise].len(), start)
        })?;
        let rivals = |&(other, from, to): &(usize, usize, usize)| {
            other != exercise
                && (to <= start || end <= from)
                && to - from == end - start
                && (!parts[from].is_number || from > 0 && is_among(GENERIC, &parts[from - 1].text))
        };
        (!found.iter().any(rivals)).then_some((exercise, start))
    }

    fn by_name(&self, parts: &[NamePart]) -> Option<(usize, usize)> {
        self.find(parts, |_, joined| self.keys.iter().position(|key| key == joined))
    }

    fn by_number(&self, parts: &[NamePart]) -> Option<usize> {
        let lookup = |start: usize, joined: &str| {
            let is_announced =
                start.checked_sub(1).is_none_or(|before| is_among(GENERIC, &parts[before].text));
            let mut alike = (0..self.numbers.len())
                .filter(|&index| is_announced && self.numbers[index].as_deref() == Some(joined));
            alike.next().filter(|_| alike.next().is_none())
        };
        self.find(parts, lookup).map(|(exercise, _)| exercise)
    }

    pub fn exercise_of(&self, path: &str) -> Option<(usize, MatchedBy)> {
        if let Some(&(exercise, _)) =
            self.patterns.iter().find(|(_, pattern)| pattern.is_match(path))
        {
            return Some((exercise, MatchedBy::Pattern));
        }
        let (folders, name) = path.rsplit_once('/').unwrap_or(("", path));
        let name_parts = parts(stem(name).0);
        let in_folder = || {
            let nearest = stem(folders.rsplit('/').next()?).0;
            let named = self.by_name(&parts(&format!("{nearest}/{}", stem(name).0)));
            named.or_else(|| {
                folders.rsplit('/').find_map(|folder| self.by_name(&parts(stem(folder).0)))
            })
        };
        (self.by_name(&name_parts).map(|(exercise, _)| (exercise, MatchedBy::Name)))
            .or_else(|| in_folder().map(|(exercise, _)| (exercise, MatchedBy::Folder)))
            .or_else(|| self.by_number(&name_parts).map(|exercise| (exercise, MatchedBy::Number)))
    }

    /// The exercises that a file may answer, the likelier first. The `-1` of `2-1` may be the LMS's,
    /// but not so easily that of `hw2-1`, or of `q2-1` where there is such an exercise.
    fn readings(&self, upload: &Upload) -> Vec<(usize, MatchedBy)> {
        let whole = self.exercise_of(&upload.name);
        let Some((shorter, plain)) =
            upload.unnumbered.as_ref().and_then(|name| Some((name, self.exercise_of(name)?)))
        else {
            return whole.into_iter().collect();
        };
        let Some(whole) = whole.filter(|whole| whole.0 != plain.0) else {
            return vec![whole.unwrap_or(plain)];
        };
        let shorter_parts = parts(stem(shorter).0);
        let numbers_the_sheet = matches!(&shorter_parts[..], [.., word, number] if number.is_number && number.is_joined && !is_among(GENERIC, &word.text))
            && self.keys[plain.0].parse::<u32>().is_ok();
        let is_longer_id = self.keys[whole.0].starts_with(&format!("{}.", self.keys[plain.0]));
        if numbers_the_sheet || is_longer_id { vec![whole, plain] } else { vec![plain, whole] }
    }

    /// What stands before the exercise's name in a file's name, such as `Ada` in `Ada_q1.jff`.
    pub fn author_in<'a>(&self, name: &'a str) -> Option<&'a str> {
        let stem = stem(name).0;
        let (_, start) = self.by_name(&parts(stem))?;
        let end =
            stem.char_indices().map(|(at, _)| at).rfind(|&at| parts(&stem[..at]).len() == start)?;
        Some(stem[..end].trim_matches(|c: char| !c.is_alphanumeric()))
            .filter(|author| !author.is_empty())
    }

    /// For each exercise its claims, and the files that answer nothing.
    ///
    /// Several files are ranked by: an answer's extension; the latest attempt; the surest match;
    /// not being called a draft; the fewest folders; the highest number of a copy; the shortest path.
    pub fn assign<'a>(&self, uploads: &'a [Upload]) -> (Vec<Claims<'a>>, Vec<&'a Upload>) {
        let mut candidates: Vec<Claims> = vec![Vec::new(); self.keys.len()];
        let mut unmatched = Vec::new();
        let mut doubtful = Vec::new();
        for upload in uploads {
            match self.readings(upload)[..] {
                [] => unmatched.push(upload),
                [(exercise, via)] => candidates[exercise].push((upload, via)),
                [likelier, other, ..] => doubtful.push((upload, likelier, other)),
            }
        }
        for (upload, likelier, other) in doubtful {
            let takes_other = !candidates[likelier.0].is_empty() && candidates[other.0].is_empty();
            let (exercise, via) = if takes_other { other } else { likelier };
            candidates[exercise].push((upload, via));
        }
        if let ([only], [upload]) = (&mut candidates[..], uploads)
            && only.is_empty()
            && upload.file.refusal().is_none()
            && !upload.name.to_lowercase().contains("readme")
        {
            only.extend(unmatched.drain(..).map(|upload| (upload, MatchedBy::OnlyFile)));
        }
        for (index, files) in candidates.iter_mut().enumerate() {
            files.sort_by_cached_key(|&(upload, via)| {
                let rank = (
                    has_answer_extension(&upload.name),
                    upload.attempt,
                    via,
                    !is_draft(&upload.name),
                    Reverse(upload.name.matches('/').count()),
                    self.version(index, &upload.name),
                );
                (Reverse(rank), upload.name.len(), &upload.file.path)
            });
        }
        (candidates, unmatched)
    }

    /// The 2 of `q1 (2)`, `q1-2` or `q1_v2`.
    fn version(&self, exercise: usize, path: &str) -> u32 {
        let (stem, copy) = stem(path.rsplit('/').next().unwrap_or(path));
        let parts = parts(stem);
        let last = parts.last().filter(|last| {
            last.is_number && last.text.len() < 3 && !key(&parts).ends_with(&self.keys[exercise])
        });
        last.and_then(|last| last.text.parse().ok()).unwrap_or(0).max(copy)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_match_by_their_parts() {
        let ids = ["q1", "q01a", "q2", "q2-2", "q3b", "contains-aa", "own"];
        let patterns = ["hw/*_x.jff".to_owned()];
        let matcher =
            Matcher::new(ids.iter().map(|&id| (id, if id == "own" { &patterns[..] } else { &[] })));
        for (name, expected) in [
            ("Name_L01_q01_a.jff", Some("q01a")),
            ("NameL01_q01a.jff", Some("q01a")),
            ("sub/Q01A (1).JFF", Some("q01a")),
            ("AdaQ1.jff", Some("q1")),
            ("q1_v2.dfa.txt", Some("q1")),
            ("q1-2.jff", Some("q1")),
            ("q2-2.jff", Some("q2-2")),
            ("q22.jff", None),
            ("q10.jff", None),
            ("q1b.jff", None),
            ("q2_c.jff", None),
            ("q1_q2.jff", None),
            ("faq1.txt", None),
            ("q3/b.jff", Some("q3b")),
            ("q2/answer.jff", Some("q2")),
            ("Problem 3b.jff", Some("q3b")),
            ("hw2.jff", None),
            ("作业q1.txt", Some("q1")),
            ("q1答案.txt", Some("q1")),
            ("заданиеq2.jff", Some("q2")),
            ("q2б.jff", None),
            ("ContainsAA.csv", Some("contains-aa")),
            ("contains-aab.csv", None),
            ("HW/ada_X.jff", Some("own")),
        ] {
            assert_eq!(matcher.exercise_of(name).map(|(index, _)| ids[index]), expected, "{name}");
        }
        assert_eq!(matcher.author_in("Ada Example_Q01A.jff"), Some("Ada Example"));
    }
}
