//! A typed file as tidy lines without comments, and its `key: value` headers.

use super::header::{Header, Key};
use super::prose::{has_words, statements, without_remarks};
use crate::formats::notation::scan::{split_at_arrow, without_comment};
use crate::formats::notation::tidy::Tidier;
use crate::formats::reading::reader::Reader;
use crate::formats::wording::code;
use crate::theory::alphabet::Alphabet;
use crate::theory::place::Line;

#[derive(Clone, Debug)]
pub struct SourceLine {
    pub number: Line,
    /// Tidied, with its indentation.
    pub text: String,
}

pub struct Source {
    pub headers: Vec<Header>,
    pub lines: Vec<SourceLine>,
}

/// A `#` starts a comment unless the line makes sense with `#` as a symbol.
fn is_hash_comment(line: &str, alphabet: &Alphabet, used_elsewhere: bool) -> bool {
    if !line.starts_with('#') {
        return false;
    }

    match split_at_arrow(line) {
        Some((left, _)) => {
            !(alphabet.declares("#") || used_elsewhere)
                || left.contains(' ')
                || has_words(left, alphabet)
        }
        None => {
            let known = |c: char| {
                !c.is_alphanumeric()
                    || "ελΣ".contains(c)
                    || alphabet.names().iter().any(|name| name.contains(c))
            };
            !alphabet.declares("#")
                || line.starts_with("##") && line.contains(' ')
                || !line.chars().all(known)
        }
    }
}

/// The line without a list's bullet or number, and without Markdown's backticks.
fn without_markup<'a>(line: &'a str, alphabet: &Alphabet) -> std::borrow::Cow<'a, str> {
    let text = line.trim_start();
    let digits = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let numbered = (digits.len() < text.len())
        .then(|| digits.strip_prefix(". ").or(digits.strip_prefix(") ")))
        .flatten();
    let item = numbered
        .or_else(|| ["- ", "• ", "* ", "> "].iter().find_map(|bullet| text.strip_prefix(bullet)));
    let is_whole = |item: &&str| {
        item.contains([':', '=']) || split_at_arrow(item).is_some_and(|(left, _)| !left.is_empty())
    };
    let line = item.filter(is_whole).unwrap_or(line);
    if line.matches('`').count() >= 2 && !alphabet.declares("`") {
        line.replace('`', "").into()
    } else {
        line.into()
    }
}

impl Source {
    pub fn new(text: &str, reader: &mut Reader) -> Option<Self> {
        let mut source = Self { headers: Vec::new(), lines: Vec::new() };
        let (mut tidier, is_tabular) =
            (Tidier::of(text, &reader.alphabet), text.contains("\\begin{tabular}"));
        let uses_hash = text
            .lines()
            .any(|line| !line.trim_start().starts_with('#') && without_comment(line).contains('#'));
        for (raw, number) in text.split('\n').zip((1..).map(Some)) {
            let row = is_tabular.then(|| {
                raw.replace("\\hline", "").replace("\\\\", "").replace('$', "").replace('&', "|")
            });
            let raw = without_comment(row.as_deref().unwrap_or(raw));
            let is_frame = ["\\begin{", "\\end{"].iter().any(|mark| raw.trim().starts_with(mark))
                || ["\\[", "\\]", "$$", "---"].contains(&raw.trim());
            if is_frame || is_hash_comment(raw.trim(), &reader.alphabet, uses_hash) {
                continue;
            }
            let tidy =
                tidier.tidy(&without_markup(raw, &reader.alphabet), number, &reader.alphabet);
            let text = without_remarks(&tidy, number, reader).trim_end();
            let headers = Header::all_in(text.trim(), number);
            if headers.is_empty() && !text.is_empty() {
                let line = |text: &str| SourceLine { number, text: text.to_owned() };
                source.lines.extend(statements(text, &reader.alphabet).into_iter().map(line));
            }
            source.headers.extend(headers.into_iter().filter(|header| header.key != Key::Heading));
            reader.room_for_rules((source.lines.len() + source.headers.len()) / 2)?;
        }
        tidier.report(reader);
        if source.header(Key::Start).is_none() {
            let in_tuples =
                source.headers.iter_mut().filter(|header| header.key == Key::StartInTuple);
            in_tuples.for_each(|header| header.key = Key::Start);
        }
        if source.lines.is_empty() && source.headers.is_empty() {
            let what = if text.trim().is_empty() {
                "is empty"
            } else {
                "holds only comments and headings"
            };
            return reader.fail(
                "empty-file",
                Some(1),
                format!("The file {what}. Write your answer in it, and save it."),
            );
        }
        if let Some(header) =
            source.header(Key::Alphabet).filter(|_| reader.alphabet.declared() == 0)
        {
            reader.alphabet = Alphabet::new(header.symbols());
        }
        Some(source)
    }

    pub fn header(&self, key: Key) -> Option<&Header> {
        self.all(key).next()
    }

    pub fn all(&self, key: Key) -> impl Iterator<Item = &Header> {
        self.headers.iter().filter(move |header| header.key == key)
    }

    /// Removes what is a title among the first `count` lines. A line that starts with a name
    /// of the answer itself is a broken rule, and stays to be reported.
    pub fn drop_title(&mut self, count: usize, reader: &mut Reader) {
        let body = self.lines[count..]
            .iter()
            .map(|line| &line.text)
            .chain(self.headers.iter().map(|header| &header.value));
        let names: rustc_hash::FxHashSet<&str> =
            body.flat_map(|text| text.split([' ', ',', '\t', '(', ')', '{', '}'])).collect();
        let first_header = self.headers.first().map_or(Some(u32::MAX), |header| header.line);
        let is_title = |line: &&SourceLine| {
            let words: Vec<&str> = line.text.split_whitespace().collect();
            let is_sentence = words
                .iter()
                .skip(1)
                .filter(|word| word.len() > 3 && !names.contains(*word))
                .count()
                > 1;
            line.number < first_header
                && (is_sentence
                    || !words
                        .first()
                        .is_some_and(|first| names.contains(first.trim_end_matches(':'))))
        };
        let titles = self.lines[..count].iter().take_while(is_title).count();
        skip_title(&self.lines[..titles], reader);
        self.lines.drain(..titles);
    }
}

pub fn skip_title(lines: &[SourceLine], reader: &mut Reader) {
    for line in lines {
        reader.assume(
            "skipped-title",
            line.number,
            format!("The line {} was taken as a title, and skipped.", code(line.text.trim())),
        );
    }
}
