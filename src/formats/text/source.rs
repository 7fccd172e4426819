//! A typed file as tidy lines without comments, and its `key: value` headers.

use super::scan::{enclosed, fields, split_at_arrow, unquoted, without_comment};
use crate::formats::diagnostic::code;
use crate::formats::reader::Reader;
use crate::formats::tidy::Tidier;
use crate::theory::alphabet::Alphabet;
use crate::theory::machine::Line;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Start,
    Accept,
    States,
    Alphabet,
    Stack,
    StackAlphabet,
    Blank,
    Reject,
    /// A heading, or a part of the formal definition that the rules already show.
    Heading,
}

/// Spellings in lower case, without spaces and without a last "state(s)" or "symbol(s)".
const KEYS: &[(&str, Key)] = &[
    ("start starts starting initial initials init begin startvariable", Key::Start),
    ("accept accepts accepting accepted acceptance final finals end halt halting", Key::Accept),
    ("alphabet sigma input inputalphabet terminals terminal σ", Key::Alphabet),
    ("stackstart startstack initialstack stackbottom bottom stackinit", Key::Stack),
    ("stackalphabet gamma γ", Key::StackAlphabet),
    ("blank", Key::Blank),
    ("reject rejects rejecting", Key::Reject),
    (
        "transitions transition transitionfunction transitiontable table delta δ rules productions variables nonterminals grammar dfa nfa pda cfg tm tapes tapealphabet",
        Key::Heading,
    ),
];

fn key_of(written: &str, separator: char) -> Option<Key> {
    let name: String =
        written.chars().filter(|c| !" _-*()".contains(*c)).flat_map(char::to_lowercase).collect();
    match (written, &name[..]) {
        ("F", _) => return Some(Key::Accept),
        ("Q", _) | (_, "states") => return Some(Key::States),
        ("q0" | "s", _) if separator == '=' => return Some(Key::Start),
        (_, "stack" | "stacksymbol") => return Some(Key::Stack),
        (_, "stacksymbols") => return Some(Key::StackAlphabet),
        _ => {}
    }
    let stem = ["states", "state", "symbols", "symbol"]
        .iter()
        .find_map(|ending| name.strip_suffix(ending));
    KEYS.iter()
        .find(|(names, _)| names.split(' ').any(|known| known == stem.unwrap_or(&name)))
        .map(|&(_, key)| key)
}

#[derive(Clone, Debug)]
pub struct SourceLine {
    pub number: Line,
    /// Tidied, with its indentation.
    pub text: String,
}

pub struct Header {
    pub key: Key,
    pub value: String,
    pub line: Line,
}

impl Header {
    fn parse(text: &str, line: Line) -> Option<Self> {
        let at = text.find([':', '='])?;
        let (written, rest) = text.split_at(at);
        if rest.starts_with("::=")
            || rest.starts_with("=>")
            || rest.starts_with("==>")
            || written.len() > 30
        {
            return None;
        }
        let key = key_of(written.trim(), rest.chars().next()?)?;
        let value = rest[1..].trim_start_matches("**").trim().trim_end_matches(';');
        (key != Key::Heading || split_at_arrow(value).is_none()).then(|| Self {
            key,
            value: value.to_owned(),
            line,
        })
    }

    /// The value as a list of symbols, in braces or not.
    pub fn symbols(&self) -> Vec<&str> {
        let list = fields(enclosed(&self.value, '{', '}').unwrap_or(&self.value), false);
        list.into_iter().map(|name| unquoted(name).unwrap_or(name)).collect()
    }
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
    let is_prose = |text: &str| {
        text.split(|c: char| !c.is_alphabetic()).any(|run| {
            run.chars().filter(|c| c.is_lowercase()).count() > 2 && alphabet.split(run).is_none()
        })
    };
    match split_at_arrow(line) {
        Some((left, _)) => {
            !(alphabet.declares("#") || used_elsewhere) || left.contains(' ') || is_prose(left)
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
        let mut tidier = Tidier::default();
        let uses_hash = text
            .lines()
            .any(|line| !line.trim_start().starts_with('#') && without_comment(line).contains('#'));
        for (raw, number) in text.split('\n').zip((1..).map(Some)) {
            let raw = without_comment(raw);
            let is_frame = ["\\begin{", "\\end{"].iter().any(|mark| raw.trim().starts_with(mark))
                || ["\\[", "\\]", "$$", "---"].contains(&raw.trim());
            if is_frame || is_hash_comment(raw.trim(), &reader.alphabet, uses_hash) {
                continue;
            }
            let tidy =
                tidier.tidy(&without_markup(raw, &reader.alphabet), number, &reader.alphabet);
            match Header::parse(tidy.trim(), number) {
                Some(header) if header.key != Key::Heading => source.headers.push(header),
                Some(_) => {}
                None if tidy.trim().is_empty() => {}
                None => source.lines.push(SourceLine { number, text: tidy.trim_end().to_owned() }),
            }
            reader.room_for_rules((source.lines.len() + source.headers.len()) / 2)?;
        }
        tidier.report(reader);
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
                && (is_sentence || !words.first().is_some_and(|first| names.contains(first)))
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
