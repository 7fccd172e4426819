//! The markup within a line of Markdown or plain text. It is taken from the source, because
//! `a*b*` is far more often a regex than emphasis.

use super::html;
use super::latex::{self, Definitions};
use super::page::{Content, Surroundings};
use super::typesetter::Typesetter;
use crate::lexical::keywords::is_among;
use crate::lexical::signs::Sign;

/// The end of a span is looked for this far, which keeps a line of openers linear.
const LONGEST_SPAN: usize = 2000;
const LONGEST_TAG: usize = 300;
/// After this many openers without a partner, the rest of a line is plain text.
const MOST_FAILURES: usize = 200;

/// Tags that change only how the text looks. Those of one letter may also be a grammar's variables.
const TAGS: &str = "b i u p a em strong code tt span font div center ins mark small big kbd var \
    blockquote details summary sup sub br img";

pub struct Inline<'a> {
    pub around: Surroundings<'a>,
    pub definitions: Definitions,
}

/// What is open in a line.
#[derive(Default)]
struct OpenMarks {
    /// Where each closing mark of emphasis is, counted from the line's end, and its length.
    emphasis: Vec<(usize, usize)>,
    scripts: Vec<usize>,
    links: Vec<Content>,
}

/// The start of a text, as far as an end is looked for.
fn within(text: &str, most: usize) -> &str {
    &text[..text.floor_char_boundary(most)]
}

/// Whether the text is a path or an address, and not the group in a regex such as `[ab](a|b)`.
fn is_target(text: &str) -> bool {
    let ending = text.rsplit_once('.').map_or("", |(_, ending)| ending);
    let is_ending = (2..=5).contains(&ending.len())
        && ending.chars().all(char::is_alphanumeric)
        && ending.starts_with(char::is_alphabetic);
    text.contains("://")
        || text.starts_with(['#']) && text.len() > 3
        || is_ending && !text.contains(['|', '*'])
}

impl Inline<'_> {
    pub fn set(&mut self, line: &str, out: &mut Typesetter) {
        let (mut rest, mut open, mut failures) = (line, OpenMarks::default(), 0);
        let bold = out.bold;
        while let Some(at) = rest.find(['`', '$', '\\', '*', '_', '<', '&', '[', '!', '~'])
            && failures < MOST_FAILURES
        {
            out.push(&rest[..at]);
            rest = &rest[at..];
            let before = line[..line.len() - rest.len()].chars().next_back();
            let taken = self.mark(rest, before, &mut open, out).unwrap_or_else(|| {
                // A star or a subscript inside a word is refused without a search.
                failures += usize::from(!rest.starts_with(['*', '_']) || before == Some(' '));
                out.push(&rest[..1]);
                1
            });
            rest = &rest[taken..];
        }
        out.push(rest);
        out.bold = bold;
        open.links.into_iter().for_each(|link| out.insert(link));
    }

    /// Sets the markup that `text` starts with, and gives its length. `None` if it is plain text.
    fn mark(
        &mut self,
        text: &str,
        before: Option<char>,
        open: &mut OpenMarks,
        out: &mut Typesetter,
    ) -> Option<usize> {
        if let Some((_, length)) = open.emphasis.pop_if(|(left, _)| *left == text.len()) {
            out.bold = out.bold.saturating_sub(u32::from(length > 1));
            return Some(length);
        }
        let first = text.chars().next()?;
        match first {
            '`' if !(self.around.is_symbol)('`') => self.code(text, out),
            '$' => self.maths(self.dollars(text, before)?, out),
            '\\' => self.backslash(text, out),
            '*' | '_' => emphasis(text, before, open, out),
            '<' => tag(text, open, out),
            '&' => reference(text, out),
            '[' | '!' => link(text, open, out),
            '~' => Some(within(text.strip_prefix("~~")?, LONGEST_SPAN).find("~~")? + 4),
            _ => None,
        }
    }

    fn code(&mut self, text: &str, out: &mut Typesetter) -> Option<usize> {
        let ticks = &text[..text.len() - text.trim_start_matches('`').len()];
        let length = within(&text[ticks.len()..], LONGEST_SPAN).find(ticks)?;
        out.push_span(&text[ticks.len()..ticks.len() + length]);
        Some(length + 2 * ticks.len())
    }

    /// The maths that a `$` opens, and the length of its delimiter. A PDA's `$` opens none.
    fn dollars<'t>(&self, text: &'t str, before: Option<char>) -> Option<(&'t str, usize)> {
        let fence = ["$$", "$`", "$"].into_iter().find(|fence| text.starts_with(fence))?;
        let closing = if fence == "$`" { "`$" } else { fence };
        let rest = within(&text[fence.len()..], LONGEST_SPAN);
        let (length, _) = rest
            .match_indices(closing)
            .find(|&(at, _)| !rest[..at].ends_with('\\') || rest[..at].ends_with("\\\\"))?;
        let inside = &rest[..length];
        let has_command = inside.contains(['\\', '^']);
        let is_tight = !inside.starts_with(' ') && !inside.ends_with(' ');
        let is_padded = inside.starts_with(' ') && inside.ends_with(' ');
        let is_alone = before.is_none() && text[2 * fence.len() + length..].trim().is_empty();
        // In a PDA's move, a separator or an arrow follows the `$`.
        let start = inside.trim_start();
        let is_in_move = start.starts_with([')', ',', ';', '/']) || Sign::Arrow.starts(start);
        let may_be_symbol = (self.around.is_symbol)('$') || is_in_move;
        let is_set_as_maths =
            is_tight || is_alone || fence == "$$" || is_padded && inside.contains('_');
        let is_maths =
            has_command && !inside.starts_with([')', ',']) || is_set_as_maths && !may_be_symbol;
        (is_maths && !inside.is_empty()).then_some((inside, fence.len()))
    }

    fn maths(&mut self, (inside, fence): (&str, usize), out: &mut Typesetter) -> Option<usize> {
        latex::embed(&format!("\\({inside}\\)"), out, &mut self.definitions, self.around);
        Some(inside.len() + 2 * fence)
    }

    /// LaTeX's other delimiters, and the escapes of signs that have a meaning here.
    fn backslash(&mut self, text: &str, out: &mut Typesetter) -> Option<usize> {
        let next = text[1..].chars().next();
        let closing = match next {
            Some('(') if !(self.around.is_symbol)('(') => "\\)",
            Some('[') if !(self.around.is_symbol)('[') => "\\]",
            Some(sign @ ('$' | '`' | '<' | '>' | '#' | '_')) => {
                out.push_char(sign);
                return Some(2);
            }
            // The pair stays, so that its second half opens nothing.
            Some('*' | '\\') => {
                out.push(&text[..2]);
                return Some(2);
            }
            // A line break.
            None => return Some(1),
            _ => return None,
        };
        let length = within(&text[2..], LONGEST_SPAN).find(closing)?;
        self.maths((&text[2..2 + length], 2), out)
    }
}

/// Opens bold or italics. A regex cannot start with a star, so one after a space is no operator.
fn emphasis(
    text: &str,
    before: Option<char>,
    open: &mut OpenMarks,
    out: &mut Typesetter,
) -> Option<usize> {
    let sign = text.chars().next()?;
    let length = text.chars().take(3).take_while(|&c| c == sign).count();
    let (mark, rest) = text.split_at(length);
    let is_boundary =
        |c: char| c.is_whitespace() || "(|:>{".contains(c) || !c.is_ascii() && length > 1;
    if !before.is_none_or(is_boundary) || rest.starts_with([' ', sign]) {
        return None;
    }
    let near = within(rest, if length > 1 { LONGEST_SPAN } else { LONGEST_TAG });
    let closes = |&at: &usize| {
        let after = rest.get(at + length..).unwrap_or("");
        near[at..].starts_with(mark)
            && !near[..at].ends_with([' ', '\\'])
            && !after.starts_with(sign)
            && (length > 1 || !after.starts_with(char::is_alphanumeric))
    };
    let end = near.match_indices(sign).map(|(at, _)| at).find(closes)?;
    let is_words = near[..end].chars().all(|c| c.is_alphanumeric() || " .,:;'’()-".contains(c));
    (end > 0 && (length > 1 || is_words)).then_some(())?;
    out.bold += u32::from(length > 1);
    open.emphasis.push((rest.len() - end, length));
    Some(length)
}

fn tag(text: &str, open: &mut OpenMarks, out: &mut Typesetter) -> Option<usize> {
    if text.starts_with("<!--") {
        return Some(within(text, LONGEST_SPAN).find("-->")? + 3);
    }
    let inside = &text[1..within(text, LONGEST_TAG).find('>')?];
    let (closes, named) = (inside.starts_with('/'), inside.trim_start_matches('/'));
    let name = named.split([' ', '/']).next()?;
    let is_paired = || closes || within(text, LONGEST_SPAN).contains(&format!("</{name}>"));
    if !is_among(TAGS, name) || name.len() == 1 && !is_paired() {
        return None;
    }
    match (name, closes) {
        ("br", _) if out.text().contains('\t') => out.space(),
        ("br", _) => out.end_line(),
        ("b" | "strong", false) => out.bold += 1,
        ("b" | "strong", true) => out.bold = out.bold.saturating_sub(1),
        ("sup" | "sub", false) => open.scripts.push(out.text().len()),
        ("sup", true) => out.raise(open.scripts.pop()?),
        ("sub", true) => out.lower(open.scripts.pop()?),
        ("img", _) => {
            let source =
                inside.split_once("src=").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
            open.links.push(Content::Picture(source.unwrap_or("").to_owned()));
        }
        _ => {}
    }
    Some(inside.len() + 2)
}

/// `&nbsp;` and its like.
fn reference(text: &str, out: &mut Typesetter) -> Option<usize> {
    let written = &text[..=within(text, 12).find(';')?];
    let meant = html::unescaped(written);
    (meant.chars().count() == 1).then_some(())?;
    out.push(if meant.trim().is_empty() { " " } else { &meant });
    Some(written.len())
}

/// `[text](target)`, `![text](target)`, `![text][label]` or `![[target]]`.
fn link(text: &str, open: &mut OpenMarks, out: &mut Typesetter) -> Option<usize> {
    let is_image = text.starts_with('!');
    let rest = within(text[usize::from(is_image)..].strip_prefix('[')?, LONGEST_SPAN);
    if is_image
        && let Some((target, _)) = rest.strip_prefix('[').and_then(|inner| inner.split_once("]]"))
    {
        open.links.push(Content::Picture(target.to_owned()));
        return Some(target.len() + 5);
    }
    let (shown, after) = rest.split_once(']')?;
    if is_image
        && let Some((label, _)) = after.strip_prefix('[').and_then(|inner| inner.split_once(']'))
    {
        open.links
            .push(Content::Picture(format!("[{}]", if label.is_empty() { shown } else { label })));
        return Some(shown.len() + label.len() + 5);
    }
    let (inside, _) = after.strip_prefix('(')?.split_once(')')?;
    let target = inside.split(" \"").next()?.trim_matches(['<', '>', ' ']).replace("%20", " ");
    if is_image {
        open.links.push(Content::Picture(target));
    } else {
        is_target(&target).then_some(())?;
        out.push(shown);
        open.links.push(Content::Link(target));
    }
    Some(usize::from(is_image) + shown.len() + inside.len() + 4)
}
