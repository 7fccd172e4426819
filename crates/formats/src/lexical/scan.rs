//! Finding arrows, comments and separators in a line, outside quotes and brackets.

use super::signs::Sign;
use theory::alphabet::Alphabet;

const ARROWS: [Sign; 2] = [Sign::Arrow, Sign::DoubleArrow];

/// The length of the quotation that `text` starts with, quotes included.
pub fn quotation(text: &str) -> Option<usize> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    // Symbols are short, and looking further would be quadratic in a line full of quotes.
    text.char_indices().skip(1).take(60).find(|&(_, c)| c == quote).map(|(at, _)| at + 1)
}

/// What is between the quotes, if all of `text` is one quotation.
pub fn unquoted(text: &str) -> Option<&str> {
    (quotation(text)? == text.len()).then(|| &text[1..text.len() - 1])
}

/// The length of the quotation that starts at an offset. After a name, `'` is a prime.
pub fn quotation_at(text: &str, at: usize) -> Option<usize> {
    let (before, rest) = text.split_at(at);
    let is_prime =
        rest.starts_with('\'') && before.ends_with(|c: char| c.is_alphanumeric() || c == '\'');
    if is_prime { None } else { quotation(rest) }
}

/// The characters outside quotations, with their offsets.
pub fn outside_quotes(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut resume = 0;
    text.char_indices().filter(move |&(at, c)| {
        if matches!(c, '"' | '\'') && at >= resume {
            resume = at + quotation_at(text, at).unwrap_or(0);
        }
        at >= resume
    })
}

fn find(text: &str, needle: &str) -> Option<usize> {
    text.contains(needle).then(|| {
        outside_quotes(text).map(|(at, _)| at).find(|&at| text[at..].starts_with(needle))
    })?
}

pub fn without_comment(line: &str) -> &str {
    &line[..find(line, "//").unwrap_or(line.len())]
}

/// For each byte, whether an arrow starts with it. Most start none, and this is the readers' innermost loop.
const STARTS_ARROW: [bool; 256] = {
    let (mut starts, mut sign) = ([false; 256], 0);
    while sign < ARROWS.len() {
        let mut spellings = ARROWS[sign].spellings();
        while let [spelling, rest @ ..] = spellings {
            (starts[spelling.as_bytes()[0] as usize], spellings) = (true, rest);
        }
        sign += 1;
    }
    starts
};

/// The arrow that starts at an offset, and its length.
#[inline(always)]
pub fn arrow_at(text: &str, at: usize) -> Option<(Sign, usize)> {
    let rest = STARTS_ARROW[usize::from(text.as_bytes()[at])].then(|| &text[at..])?;
    ARROWS.into_iter().find_map(|sign| Some((sign, rest.len() - sign.after(rest)?.len())))
}

/// The two sides of the first arrow. `=>` may be a symbol, so the other arrows go before it.
pub fn split_at_arrow(line: &str) -> Option<(&str, &str)> {
    let sides = |(at, length): (usize, usize)| (line[..at].trim(), line[at + length..].trim());
    let (mut double, mut at) = (None, 0);
    while let Some(&byte) = line.as_bytes().get(at) {
        match arrow_at(line, at) {
            Some((Sign::Arrow, length)) => return Some(sides((at, length))),
            Some((_, length)) => double = double.or(Some((at, length))),
            None if matches!(byte, b'"' | b'\'') => {
                at += quotation_at(line, at).map_or(0, |length| length - 1)
            }
            None => {}
        }
        at += 1;
    }
    double.map(sides)
}

/// Whether a second arrow, with something after it, follows the first.
pub fn has_second_arrow(text: &str) -> bool {
    let second = split_at_arrow(text).and_then(|(_, right)| split_at_arrow(right));
    second.is_some_and(|(_, after)| {
        after.starts_with(|c: char| !",)}|;".contains(c)) && after != "→" && after != "←"
    })
}

/// Trimmed pieces between the characters that `separates` passes, outside quotes and outside
/// the brackets that `nests` passes.
pub fn split(
    text: &str,
    separates: impl Fn(char) -> bool,
    nests: impl Fn(char) -> bool,
) -> Vec<&str> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0usize);
    for (at, c) in outside_quotes(text) {
        match c {
            '(' | '[' | '{' if nests(c) => depth += 1,
            ')' | ']' | '}' if nests(c) => depth = depth.saturating_sub(1),
            _ if depth == 0 && separates(c) => {
                pieces.push(text[start..at].trim());
                start = at + c.len_utf8();
            }
            _ => {}
        }
    }
    pieces.push(text[start..].trim());
    pieces
}

/// A bracket that the alphabet has, or that has no partner, is a symbol and does not nest.
pub fn split_outside_brackets<'a>(
    text: &'a str,
    separator: char,
    alphabet: &Alphabet,
) -> Vec<&'a str> {
    let balanced = text.matches(['(', '[', '{']).count() == text.matches([')', ']', '}']).count();
    let spaced = split(text, |c| c == separator, |_| false);
    if !balanced || spaced.iter().all(|piece| piece.chars().count() == 1) {
        return spaced;
    }
    split(text, |c| c == separator, |c| !alphabet.declares_char(c))
}

/// The non-empty pieces between commas and spaces.
pub fn fields(text: &str, nests: bool) -> Vec<&str> {
    let mut pieces = split(text, |c| c == ',' || c.is_whitespace(), |_| nests);
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

/// What is inside, if one pair of these brackets encloses all of `text`.
pub fn enclosed(text: &str, open: char, close: char) -> Option<&str> {
    let inside = text.strip_prefix(open)?.strip_suffix(close)?;
    let depth = |depth: usize, (_, c): (usize, char)| {
        (depth + usize::from(c == open)).checked_sub(usize::from(c == close))
    };
    outside_quotes(inside).try_fold(0, depth).map(|_| inside)
}

/// The characters at the start of `text` that `belongs` passes, and the rest.
pub fn split_run(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
}
