//! TikZ's syntax: pictures, the brackets in a path, and the author's styles.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::code::Code;
use crate::lexical::keywords::is_among;
use crate::lexical::latex::commands::{Meaning, meaning};
use crate::lexical::latex::line::{self as latex, LineKind};
use crate::lexical::latex::macros::Macros;
use crate::lexical::latex::tokens;
use crate::lexical::scan::split;
use crate::reading::reader::Reader;
use crate::tools::picture::Lines;

/// A style or an option may be this long, and each way to define a style be used this often.
const LONGEST: usize = 2000;
const MOST_DEFINITIONS: usize = 200;

/// What is inside the last picture that has `sign`. Without a picture, all from the first node on.
pub fn last_picture(text: &str, sign: &str, lines: &Lines, reader: &mut Reader) -> Range<usize> {
    let body = |start: usize| {
        start..text[start..].find("\\end{tikzpicture}").map_or(text.len(), |length| start + length)
    };
    let starts = text.match_indices("\\begin{tikzpicture}").map(|(at, begin)| at + begin.len());
    let mut pictures: Vec<Range<usize>> =
        starts.take(100).map(body).filter(|body| text[body.clone()].contains(sign)).collect();
    let count = pictures.len();
    let last = pictures.pop().unwrap_or_else(|| body(text.find("\\node").unwrap_or(0)));
    if count > 1 {
        let message = format!(
            "The file has {count} pictures, and the last was graded. Hand in one for each exercise."
        );
        reader.warn(Code::SeveralPictures, lines.at(last.start), message);
    }
    last
}

/// A label in which a `$` that cannot end its maths is escaped, as its author should have.
fn with_escaped_dollars(label: &str) -> String {
    let inside =
        label.trim().strip_prefix('$').and_then(|rest| rest.strip_suffix('$')).unwrap_or("");
    let bare = inside.replace("\\$", "");
    match bare.matches('$').count() % 2 == 1 || bare.ends_with('$') && !bare.starts_with('$') {
        true => inside.replace("\\$", "$").replace('$', "\\$"),
        false => label.to_owned(),
    }
}

pub struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn is_done(&mut self) -> bool {
        self.at = self.text.len() - self.rest().trim_start().len();
        self.rest().is_empty()
    }

    pub fn take(&mut self, word: &str) -> bool {
        let found = !self.is_done() && self.rest().starts_with(word);
        self.at += if found { word.len() } else { 0 };
        found
    }

    /// What stands between the next pair of brackets. Braces protect what is inside them.
    pub fn group(&mut self, open: char, close: char) -> Option<&'a str> {
        if self.is_done() || !self.rest().starts_with(open) {
            return None;
        }
        let (inside, mut depth) = (&self.rest()[1..], 0);
        let (length, _) = tokens::pieces(inside).find(|(_, piece)| {
            depth += i32::from(piece.starts_with([open, '{']));
            depth -= i32::from(piece.starts_with([close, '}']));
            depth < 0
        })?;
        self.at += length + 2;
        Some(&inside[..length])
    }

    /// A node's name or a coordinate, in parentheses.
    pub fn place(&mut self) -> Option<&'a str> {
        let _ = self.take("++") || self.take("+");
        self.group('(', ')').map(str::trim)
    }

    /// Skips `.. controls (a) and (b) ..`, which joins two places like `to`.
    pub fn skip_controls(&mut self) -> bool {
        let found = self.take("..");
        while found
            && !self.take("..")
            && (self.take("controls") || self.take("and") || self.place().is_some())
        {}
        found
    }

    /// Takes the next command, if `is_wanted` passes its name.
    fn take_command(&mut self, is_wanted: impl Fn(&str) -> bool) -> bool {
        let piece = tokens::first_piece(self.rest().trim_start());
        tokens::is_named(piece) && is_wanted(&piece[1..]) && self.take(piece)
    }

    /// Skips a command that draws nothing, with its arguments.
    pub fn skip_definition(&mut self) -> bool {
        if self.take_command(|name| meaning(name) == Some(Meaning::Switch(0))) {
            self.take("{}");
            return true;
        }
        if self.take_command(|name| is_among("def newcommand renewcommand", name)) {
            self.take_command(|_| true);
        } else if !(self.take_command(|name| is_among("tikzstyle tikzset", name))
            || self.take("\\begin{scope}")
            || self.take("\\end{scope}"))
        {
            return false;
        }
        while self.group('{', '}').or_else(|| self.group('[', ']')).is_some()
            || self.take("=")
            || self.take("+=")
        {}
        true
    }
}

#[derive(Default)]
pub struct Preamble {
    styles: FxHashMap<String, String>,
    macros: Macros,
}

impl Preamble {
    pub fn of(text: &str) -> Self {
        let mut preamble = Self { macros: Macros::defined_in(text), ..Self::default() };
        let after = |word: &'static str| {
            text.match_indices(word)
                .take(MOST_DEFINITIONS)
                .map(move |(at, _)| (at, Cursor { text, at: at + word.len() }))
        };
        for (at, mut cursor) in after("/.style").chain(after("/.append style")) {
            let name = text[..at].rsplit([',', '[', '{', '\n']).next().unwrap_or("").trim();
            let style = cursor
                .take("=")
                .then(|| {
                    cursor.group('{', '}').or_else(|| cursor.rest().split([',', ']', '}']).next())
                })
                .flatten();
            preamble
                .styles
                .entry(name.to_owned())
                .or_default()
                .extend([",", style.filter(|style| style.len() < LONGEST).unwrap_or("")]);
        }
        for (_, mut cursor) in after("\\tikzstyle") {
            let (name, appends) = (cursor.group('{', '}'), cursor.take("+"));
            cursor.take("=");
            if let Some((name, style)) =
                name.zip(cursor.group('[', ']').filter(|style| style.len() < LONGEST))
            {
                let options = preamble.styles.entry(name.trim().to_owned()).or_default();
                options.truncate(if appends { options.len() } else { 0 });
                options.extend([",", style]);
            }
        }
        preamble
    }

    /// A list of options, each followed by what it stands for if it is a style.
    pub fn options(&self, list: &str) -> Vec<String> {
        let (mut options, mut open) = (Vec::<String>::new(), vec![list]);
        while let Some(list) = open.pop() {
            for option in split(list, |c| c == ',', |c| matches!(c, '{' | '}')).into_iter().take(50)
            {
                if options.len() < 100
                    && option.len() < LONGEST
                    && !options.iter().any(|known| known == option)
                {
                    options.push(option.to_owned());
                    open.extend(self.styles.get(option).map(String::as_str));
                }
            }
        }
        options
    }

    /// A label as plain text, with a line for each of its rows.
    pub fn plain(&self, label: &str) -> String {
        let rows: Vec<String> = label.split("\\\\").map(with_escaped_dollars).collect();
        latex::expanded(&rows.join("\\\\"), LineKind::Label, &self.macros)
    }
}
