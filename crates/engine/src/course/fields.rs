//! Reads a TOML file key by key, collecting every problem instead of stopping at the first.

use std::cell::RefCell;
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::problem::Problem;
use crate::files::Files;
use formats::decode::decode;
use formats::diagnostic::Severity;
use formats::lexical::keywords::{choose, keyword};
use formats::lexical::signs::ordinary;
use formats::wording::code;

/// Other words that teachers use for a key.
const SYNONYMS: &[(&str, &str)] = &[
    ("points", "marks score"),
    ("accept", "accepts accepted"),
    ("reject", "rejects rejected"),
    ("require", "requires requirements"),
    ("regex", "regexp"),
    ("alphabet", "sigma"),
    ("answer", "type kind"),
];

pub struct TomlFile<'f> {
    /// Where the files that it names come from.
    pub files: &'f dyn Files,
    pub path: PathBuf,
    pub text: String,
    /// The other files that it names, as it spells them.
    pub included: RefCell<Vec<PathBuf>>,
    problems: RefCell<Vec<Problem>>,
}

/// A value, and where it stands in its file.
#[derive(Clone)]
pub struct Located<T> {
    pub value: T,
    pub span: Range<usize>,
}

/// A part of a file that may be left out.
#[derive(Clone)]
pub enum Presence<T> {
    Absent,
    /// It is there, and what is wrong with it has been reported.
    Broken,
    Fine(T),
}

impl<T> Presence<T> {
    /// For a part that is there, and was read or failed to be.
    pub fn of(read: Option<T>) -> Self {
        read.map_or(Self::Broken, Self::Fine)
    }

    pub fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }

    pub fn fine(self) -> Option<T> {
        match self {
            Self::Fine(value) => Some(value),
            Self::Absent | Self::Broken => None,
        }
    }
}

impl<'f> TomlFile<'f> {
    pub fn read(path: &Path, files: &'f dyn Files) -> Self {
        let mut file = Self {
            files,
            path: path.to_owned(),
            text: String::new(),
            included: RefCell::default(),
            problems: RefCell::default(),
        };
        let bytes = files.read(path).map_err(|cause| format!("cannot read the file: {cause}"));
        match bytes.and_then(|bytes| decode(&bytes).map_err(|_| "the file is not text".to_owned()))
        {
            Ok((text, warning)) => {
                file.text = text;
                warning.into_iter().for_each(|warning| {
                    file.report(Problem::about(path, warning.message).into_warning())
                });
            }
            Err(message) => file.report(Problem::about(path, message)),
        }
        // A word processor's quotes and spaces are not TOML, but can only mean the plain ones.
        if !file.text.is_ascii() && DeTable::parse(&file.text).is_err() {
            let plain =
                |c: char| ordinary(c).filter(|plain| ["\"", "'", " ", ""].contains(&&**plain));
            let text: String = file
                .text
                .chars()
                .map(|c| plain(c).unwrap_or_else(|| c.to_string().into()))
                .collect();
            if DeTable::parse(&text).is_ok() {
                file.text = text;
                file.report(
                    Problem::about(path, "curly quotes and unusual spaces were read as plain ones")
                        .into_warning(),
                );
            }
        }
        file
    }

    pub fn parse(&self) -> Fields<'_> {
        let (table, errors) = DeTable::parse_recoverable(&self.text);
        let mut lines = Vec::new();
        for error in errors {
            let span = error.span().unwrap_or(0..0);
            let line = self.line_at(span.start);
            if !lines.contains(&line) {
                lines.push(line);
                let problem =
                    self.problem(span, format!("this is not valid TOML: {}", error.message()));
                let is_escape = error.message().contains("escape");
                self.report(if is_escape {
                    problem.help("text with a backslash goes in single quotes: 'a\\*'")
                } else {
                    problem
                });
            }
        }
        let table = if lines.is_empty() { table.into_inner() } else { DeTable::new() };
        Fields { file: self, table, span: 0..0, asked: Vec::new() }
    }

    pub fn line_at(&self, offset: usize) -> usize {
        self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
    }

    pub fn problem(&self, span: Range<usize>, message: impl Into<String>) -> Problem {
        Problem::about(&self.path, message).at(&self.text, span)
    }

    /// Where some characters of a text stand in the file; where the whole text does, if that is unclear.
    pub fn span_within(&self, text: &Located<String>, part: Range<usize>) -> Range<usize> {
        let written = &self.text[text.span.clone()];
        let spellings = [
            |text: &str| text.to_owned(),
            |text: &str| text.replace('\\', "\\\\").replace('"', "\\\""),
        ];
        let narrow = |spell: &fn(&str) -> String| {
            let start = text.span.start + 1 + written.get(1..)?.find(&spell(&text.value))?;
            Some(
                start + spell(&text.value[..part.start]).len()
                    ..start + spell(&text.value[..part.end]).len(),
            )
        };
        spellings.iter().find_map(narrow).unwrap_or(text.span.clone())
    }

    pub fn report(&self, problem: Problem) {
        self.problems.borrow_mut().push(problem);
    }

    pub fn error(&self, span: Range<usize>, message: impl Into<String>) {
        self.report(self.problem(span, message));
    }

    /// Reports an error, for a caller that gives up.
    pub fn fail<T>(&self, span: Range<usize>, message: impl Into<String>) -> Option<T> {
        self.error(span, message);
        None
    }

    pub fn has_failed(&self) -> bool {
        self.problems.borrow().iter().any(|problem| problem.severity == Severity::Error)
    }

    pub fn into_problems(self) -> Vec<Problem> {
        let mut problems = self.problems.into_inner();
        problems.sort_by_key(Problem::offset);
        problems
    }
}

/// One table. Asking for a key takes it out, and [`Fields::finish`] reports those that are left.
pub struct Fields<'a> {
    pub file: &'a TomlFile<'a>,
    table: DeTable<'a>,
    pub span: Range<usize>,
    asked: Vec<&'static str>,
}

impl<'a> Fields<'a> {
    /// Whether the table has a key. That does not count as asking for it.
    pub fn has(&self, key: &str) -> bool {
        self.table.keys().any(|written| keyword(written.get_ref()) == keyword(key))
    }

    pub fn take(&mut self, key: &'static str) -> Option<Spanned<DeValue<'a>>> {
        self.asked.push(key);
        let synonyms =
            SYNONYMS.iter().find(|(name, _)| *name == key).map_or("", |(_, synonyms)| synonyms);
        let means_key = |written: &str| {
            written == key
                || keyword(written) == keyword(key)
                || synonyms.split_whitespace().any(|other| other == keyword(written))
        };
        let written = self.table.keys().find(|written| means_key(written.get_ref()))?.clone();
        self.table.remove(&written)
    }

    /// The value of `key` as `convert` reads it; otherwise a problem that says what is `expected`.
    pub fn value<T>(
        &mut self,
        key: &'static str,
        expected: &str,
        convert: impl FnOnce(&DeValue<'a>) -> Option<T>,
    ) -> Option<Located<T>> {
        let found = self.take(key)?;
        let value = convert(found.get_ref())
            .or_else(|| self.file.fail(found.span(), format!("`{key}` must be {expected}")))?;
        Some(Located { value, span: found.span() })
    }

    pub fn text(&mut self, key: &'static str) -> Option<Located<String>> {
        self.value(key, "text in quotes", |value| value.as_str().map(str::to_owned))
    }

    pub fn flag(&mut self, key: &'static str) -> Option<Located<bool>> {
        self.value(key, "`true` or `false`, without quotes", DeValue::as_bool)
    }

    pub fn number(
        &mut self,
        key: &'static str,
        range: RangeInclusive<f64>,
    ) -> Option<Located<f64>> {
        let expected = format!("a number from {} to {}", range.start(), range.end());
        self.value(key, &expected, |value| as_number(value).filter(|number| range.contains(number)))
    }

    pub fn count(&mut self, key: &'static str, range: RangeInclusive<u64>) -> Option<Located<u64>> {
        let expected = format!("a whole number from {} to {}", range.start(), range.end());
        let whole = |number: &f64| {
            number.fract() == 0.0 && *number >= 0.0 && range.contains(&(*number as u64))
        };
        self.value(key, &expected, |value| {
            as_number(value).filter(whole).map(|number| number as u64)
        })
    }

    pub fn choice<T: Copy>(
        &mut self,
        key: &'static str,
        options: &[(&str, T)],
    ) -> Option<Located<T>> {
        let text = self.text(key)?;
        Some(Located { value: self.chosen(&text, options)?, span: text.span })
    }

    pub fn chosen<T: Copy>(&self, text: &Located<String>, options: &[(&str, T)]) -> Option<T> {
        choose(options, &text.value)
            .map_or_else(|message| self.file.fail(text.span.clone(), message), Some)
    }

    /// A list of texts; one text is a list of one.
    pub fn texts(&mut self, key: &'static str) -> Option<Vec<Located<String>>> {
        let found = self.take(key)?;
        let items = found.get_ref().as_array().map_or(std::slice::from_ref(&found), |array| array);
        let text = |item: &Spanned<DeValue>| match item.get_ref().as_str() {
            Some(text) => Some(Located { value: text.to_owned(), span: item.span() }),
            None => {
                self.file.fail(item.span(), format!("each entry of `{key}` must be text in quotes"))
            }
        };
        Some(items.iter().filter_map(text).collect())
    }

    fn nested(&self, key: &str, value: Spanned<DeValue<'a>>) -> Option<Self> {
        let span = value.span();
        match value.into_inner() {
            DeValue::Table(table) => Some(Self { file: self.file, table, span, asked: Vec::new() }),
            _ => self.file.fail(span, format!("`{key}` must be a table: write `[{key}]` on a line of its own, and its keys below")),
        }
    }

    /// Reads a table with `read`, and then reports its unknown keys.
    pub fn table<T>(&mut self, key: &'static str, read: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let value = self.take(key)?;
        let mut fields = self.nested(key, value)?;
        let result = read(&mut fields);
        fields.finish();
        Some(result)
    }

    /// Like [`Self::table`], where `read` can fail.
    pub fn optional_table<T>(
        &mut self,
        key: &'static str,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Presence<T> {
        self.table(key, read).map_or(Presence::Absent, Presence::of)
    }

    /// Takes out every key, and reads its value as a table. One whose text has another's name comes after it.
    pub fn each_table(&mut self, mut read: impl FnMut(Located<String>, &mut Self)) {
        let mut entries: Vec<_> = std::mem::take(&mut self.table).into_iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        let mentions = |value: &Spanned<DeValue>, name: &str| {
            let texts = ["language", "set"]
                .into_iter()
                .filter_map(|key| value.get_ref().get(key)?.get_ref().as_str());
            texts.into_iter().any(|text| text.contains(name))
        };
        while !entries.is_empty() {
            let waits = |&at: &usize| {
                (0..entries.len()).any(|other| {
                    other != at && mentions(&entries[at].1, entries[other].0.get_ref())
                })
            };
            let (key, value) =
                entries.remove((0..entries.len()).find(|at| !waits(at)).unwrap_or(0));
            let name = Located { value: key.get_ref().to_string(), span: key.span() };
            if !value.get_ref().is_table() {
                self.file.error(
                    value.span(),
                    format!("this must be a table, as in `{} = {{ regex = \"a*b\" }}`", name.value),
                );
            } else if let Some(mut fields) = self.nested(&name.value, value) {
                read(name, &mut fields);
                fields.finish();
            }
        }
    }

    /// Reads each table of a `[[list]]`.
    pub fn tables<T>(
        &mut self,
        key: &'static str,
        mut read: impl FnMut(&mut Self) -> Option<T>,
    ) -> Vec<T> {
        let Some(value) = self.take(key) else { return Vec::new() };
        let values =
            value.get_ref().as_array().map_or_else(|| vec![value.clone()], |array| array.to_vec());
        let one = |value| {
            let mut fields = self.nested(key, value)?;
            let result = read(&mut fields);
            fields.finish();
            result
        };
        values.into_iter().filter_map(one).collect()
    }

    pub fn finish(self) {
        for key in self.table.keys() {
            let written: &str = key.get_ref();
            let likeness = |known: &str| strsim::jaro_winkler(&keyword(known), &keyword(written));
            let nearest = self.asked.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
            let help = match nearest {
                Some(known) if likeness(known) == 1.0 => format!("`{known}` is given twice"),
                Some(known) if likeness(known) > 0.75 => format!("did you mean `{known}`?"),
                _ if self.span.is_empty() => format!(
                    "the keys and tables here are {}; a key of a table goes below its `[heading]`",
                    self.asked.join(", ")
                ),
                _ => format!(
                    "the keys of this table are {}; a key of the whole file goes above the first table",
                    self.asked.join(", ")
                ),
            };
            self.file.report(
                self.file.problem(key.span(), format!("unknown key {}", code(written))).help(help),
            );
        }
    }
}

fn as_number(value: &DeValue) -> Option<f64> {
    match value {
        DeValue::Integer(integer) => {
            i64::from_str_radix(integer.as_str(), integer.radix()).ok().map(|whole| whole as f64)
        }
        DeValue::Float(float) => float.as_str().parse().ok(),
        _ => None,
    }
}
