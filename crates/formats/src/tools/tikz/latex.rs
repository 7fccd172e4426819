//! The LaTeX around a picture: comments, groups, and the author's own styles and macros.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::code::Code;
use crate::lexical::latex::plain_latex;
use crate::lexical::scan::split;
use crate::reading::reader::Reader;
use crate::tools::picture::Lines;

/// Styles and macros may use each other this deep, and a label may grow to this length.
const DEEPEST: usize = 8;
const LONGEST: usize = 2000;
const MOST_DEFINITIONS: usize = 200;

pub fn without_comments(text: &str) -> String {
    let code = |line: &str| {
        let comment = line.match_indices('%').find(|&(at, _)| !line[..at].ends_with('\\'));
        line[..comment.map_or(line.len(), |(at, _)| at)].to_owned()
    };
    text.lines().map(code).collect::<Vec<_>>().join("\n")
}

/// What is inside the last picture that has `sign`. Without a picture, all from the first node on.
pub fn last_picture(text: &str, sign: &str, lines: &Lines, reader: &mut Reader) -> Range<usize> {
    let body = |start: usize| {
        start..text[start..].find("\\end{tikzpicture}").map_or(text.len(), |length| start + length)
    };
    let starts = text.match_indices("\\begin{tikzpicture}").map(|(at, begin)| at + begin.len());
    let mut pictures: Vec<Range<usize>> =
        starts.take(100).map(body).filter(|own| text[own.clone()].contains(sign)).collect();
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
        let (inside, mut depth, mut escaped) = (&self.rest()[1..], 0, false);
        let length = inside.find(|c: char| {
            let is_plain = !std::mem::replace(&mut escaped, false);
            escaped = is_plain && c == '\\';
            depth += i32::from(is_plain && (c == open || c == '{'))
                - i32::from(is_plain && (c == close || c == '}'));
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

    fn command(&mut self) -> Option<&'a str> {
        let name = self
            .take("\\")
            .then(|| self.rest().split(|c: char| !c.is_ascii_alphabetic()).next())??;
        self.at += name.len();
        Some(name)
    }

    /// Skips a command that draws nothing, with its arguments.
    pub fn skip_definition(&mut self) -> bool {
        let start = self.at;
        let harmless = "tikzstyle tikzset newcommand renewcommand def small footnotesize scriptsize tiny large centering";
        let is_scope = ["\\begin{scope}", "\\end{scope}"].iter().any(|scope| self.take(scope));
        if !is_scope
            && self
                .command()
                .filter(|name| harmless.split(' ').any(|known| known == *name))
                .map(|name| name == "def" && self.command().is_some())
                .is_none()
        {
            self.at = start;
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
    /// Macros without arguments.
    macros: FxHashMap<String, String>,
}

impl Preamble {
    pub fn of(text: &str) -> Self {
        let mut preamble = Self::default();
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
                let own = preamble.styles.entry(name.trim().to_owned()).or_default();
                own.truncate(if appends { own.len() } else { 0 });
                own.extend([",", style]);
            }
        }
        for (_, mut cursor) in after("newcommand").chain(after("\\def")) {
            let name = cursor
                .group('{', '}')
                .map(|name| name.trim().trim_start_matches('\\'))
                .or_else(|| cursor.command());
            preamble.macros.extend(
                name.zip(cursor.group('{', '}'))
                    .filter(|(name, body)| !name.is_empty() && body.len() < LONGEST)
                    .map(|(name, body)| (name.to_owned(), body.to_owned())),
            );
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
        let mut label = label
            .split("\\\\")
            .map(with_escaped_dollars)
            .collect::<Vec<_>>()
            .join("\\\\")
            .replace('\n', " ");
        for _ in 0..DEEPEST {
            let mut pieces = label.split('\\');
            let first = pieces.next().unwrap_or("").to_owned();
            let expand = |piece: &str| {
                let name = piece.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or("");
                self.macros.get(name).map_or_else(
                    || format!("\\{piece}"),
                    |body| format!("{body} {}", &piece[name.len()..]),
                )
            };
            if label.len() < LONGEST && !self.macros.is_empty() {
                label = first + &pieces.map(expand).collect::<String>();
            }
        }
        let label = [
            "\\begin{tabular}{c}",
            "\\begin{array}{c}",
            "\\begin{array}{l}",
            "\\end{tabular}",
            "\\end{array}",
            "\\shortstack",
            "\\substack",
        ]
        .iter()
        .fold(label, |label, frame| label.replace(frame, ""));
        // Bare braces only group; the escaped ones are symbols.
        let row = |row: &str| {
            plain_latex(&format!("${}", row.replace("\\{", "\u{1}").replace("\\}", "\u{2}")))
                .replace(['{', '}'], "")
                .replace('\u{1}', "{")
                .replace('\u{2}', "}")
                .trim()
                .to_owned()
        };
        label.split("\\\\").map(row).collect::<Vec<_>>().join("\n")
    }
}
