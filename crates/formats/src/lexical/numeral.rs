//! The number of a problem or a part, as it opens a line: `Problem 3:`, `(b)`, `Q7.c`, `B7.3`.

use crate::lexical::scan::split_run;
use crate::lexical::vocabulary::{Term, first_word};

const ROMAN: [&str; 10] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"];
const SPELLED: [&str; 10] =
    ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
const CHINESE: &str = "一二三四五六七八九十";
/// The letters that number parts in Russian.
const CYRILLIC: &str = "абвгдежз";
const MOST_NUMERALS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Numeral {
    Number(u32),
    /// Counted from 1. `i`, `v` and `x` alone are letters, unless their neighbours say otherwise.
    Letter(u32),
    Roman(u32),
}

impl Numeral {
    /// A run of digits, one letter, or a Roman number.
    pub fn of(text: &str) -> Option<Self> {
        let place =
            |signs: &str, c: char| signs.chars().position(|sign| sign == c).map(|at| at as u32 + 1);
        let lower = text.to_lowercase();
        let mut chars = lower.chars();
        match (chars.next()?, chars.next()) {
            ('0'..='9', _) => lower.parse().ok().filter(|&number| number < 1000).map(Self::Number),
            (c @ 'a'..='z', None) => Some(Self::Letter(c as u32 - 'a' as u32 + 1)),
            (c, None) => {
                place(CYRILLIC, c).map(Self::Letter).or(place(CHINESE, c).map(Self::Number))
            }
            _ if let Some(at) = SPELLED.iter().position(|word| *word == lower) => {
                Some(Self::Number(at as u32 + 1))
            }
            _ => {
                ROMAN.iter().position(|roman| *roman == lower).map(|at| Self::Roman(at as u32 + 1))
            }
        }
    }

    pub fn value(self) -> u32 {
        let (Self::Number(value) | Self::Letter(value) | Self::Roman(value)) = self;
        value
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Number(_))
    }

    pub fn is_like(self, other: Self) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }

    /// The Roman number that a letter may also be.
    pub fn as_roman(self) -> Option<Self> {
        let is_it = |&&(letter, _): &&(u32, u32)| self == Self::Letter(letter);
        [(9, 1), (22, 5), (24, 10)].iter().find(is_it).map(|&(_, value)| Self::Roman(value))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Numbered<'a> {
    /// The word before the number: a sheet's, a problem's, a part's or an answer's.
    pub word: Option<Term>,
    /// The letter that is stuck to the front, as in `B7.3`.
    pub series: Option<Numeral>,
    pub numerals: Vec<Numeral>,
    /// The bracket, full stop or colon that closes it.
    pub closer: Option<char>,
    pub rest: &'a str,
}

/// The word that announces a number, and what follows it.
fn announcement(text: &str) -> Option<(Term, &str)> {
    let (word, rest) = text.split_at(first_word(text));
    let term = [Term::Problem, Term::Part, Term::Answer, Term::Sheet]
        .into_iter()
        .find(|term| term.has(word))?;
    // A letter announces only a number, and `p1` is more likely a state.
    let is_stuck = rest.starts_with(|c: char| c.is_ascii_digit());
    let is_near = rest.trim_start_matches([' ', '.']).starts_with(|c: char| c.is_ascii_digit());
    if word.len() == 1
        && !(is_stuck && (word == "q" || word.starts_with(char::is_uppercase))
            || is_near && word == "Q")
    {
        return None;
    }
    let rest = rest.trim_start_matches([' ', '.', '#', '№', '-']);
    match rest.get(..4).map(str::to_lowercase).as_deref() {
        Some("set " | "shee") => {
            Some((Term::Sheet, rest[first_word(rest)..].trim_start_matches([' ', '#'])))
        }
        // "Answer to question 3", "Lösung zu Aufgabe 3"
        _ if term == Term::Answer => {
            let named = ["to ", "for ", "zu ", ""].iter().find_map(|link| rest.strip_prefix(link));
            let inner = named.filter(|named| Term::Problem.has(&named[..first_word(named)]));
            Some((term, inner.and_then(announcement).map_or(rest, |(_, rest)| rest)))
        }
        _ => Some((term, rest)),
    }
}

/// One numeral with its brackets, the sign that closes it, and what follows.
fn numeral(text: &str) -> Option<(Numeral, Option<char>, &str)> {
    let inner = text.strip_prefix(['(', '[', '（']).unwrap_or(text);
    let digits = split_run(inner, |c| c.is_ascii_digit()).0.len();
    let (written, rest) = inner.split_at(if digits > 0 { digits } else { first_word(inner) });
    let is_closer = |c: char| ").]:、）．：题".contains(c);
    let signs = rest.chars().take(2).take_while(|&c| is_closer(c));
    let (closers, rest) = rest.split_at(signs.map(char::len_utf8).sum());
    // `1(01)` is a word over 0 and 1.
    if inner.len() < text.len() && written.starts_with('0') && written.len() > 1 {
        return None;
    }
    let is_closed = inner.len() == text.len() || closers.contains([')', ']', '）']);
    is_closed.then_some((Numeral::of(written)?, closers.chars().next(), rest))
}

impl<'a> Numbered<'a> {
    /// The longest numbering that the text starts with and that a space or the end follows.
    pub fn at_start(text: &'a str) -> Option<Self> {
        let (word, mut rest) =
            announcement(text).map_or((None, text), |(term, rest)| (Some(term), rest));
        let has_series = rest.starts_with(|c: char| c.is_ascii_uppercase())
            && rest[1..].starts_with(|c: char| c.is_ascii_digit());
        let series = has_series.then(|| Numeral::of(&rest[..1])).flatten();
        rest = &rest[usize::from(has_series)..];
        // A number in words needs a word before it, or "One way" would be one.
        if word.is_none()
            && SPELLED.iter().any(|number| number.eq_ignore_ascii_case(&rest[..first_word(rest)]))
        {
            return None;
        }
        let (mut numerals, mut longest) = (Vec::<Numeral>::new(), None);
        let mut is_apart = false;
        while let Some((next, closer, after)) =
            numeral(rest).filter(|_| numerals.len() < MOST_NUMERALS)
        {
            // In `1. a regex` and `1. (a) b*` only a closed numeral of a new kind goes on.
            let goes_on = closer.is_some_and(|c| c != ':')
                && numerals.iter().all(|earlier| !earlier.is_like(next));
            if is_apart && !goes_on
                || numerals.last().is_some_and(|last| !last.is_number() && next.is_like(*last))
            {
                break;
            }
            numerals.push(next);
            let is_wide = closer.is_some_and(|c| !c.is_ascii());
            if after.is_empty() || after.starts_with([' ', '\t', ',']) || is_wide {
                let rest = after.trim_start_matches([' ', '\t', ',']);
                longest = Some(Self { word, series, numerals: numerals.clone(), closer, rest });
            }
            is_apart = after.starts_with([' ', '\t', ',']);
            rest = after.trim_start_matches([' ', '\t', ',', '-']);
            if let Some((Term::Part, part)) = announcement(rest) {
                (rest, is_apart) = (part, false);
            }
        }
        longest
    }
}

/// The line without a list's bullet.
pub fn without_bullet(line: &str) -> &str {
    let text = line.trim_start();
    let bullets = ["- ", "• ", "* ", "> ", "◦ ", "▪ ", "– ", "•\t", "-\t"];
    bullets.iter().find_map(|bullet| text.strip_prefix(bullet)).unwrap_or(text).trim_start()
}

#[cfg(test)]
mod tests {
    use super::Numeral::{Letter, Number, Roman};
    use super::*;

    #[test]
    fn a_numbering_ends_where_the_text_begins() {
        for (text, numerals, rest) in [
            ("Problem 2", &[Number(2)][..], ""),
            ("Aufgabe 3.1: Wörter", &[Number(3), Number(1)], "Wörter"),
            ("Q7.c", &[Number(7), Letter(3)], ""),
            ("3(b) a*", &[Number(3), Letter(2)], "a*"),
            ("1. a) b*", &[Number(1), Letter(1)], "b*"),
            ("1. a regex", &[Number(1)], "a regex"),
            ("c.) x*", &[Letter(3)], "x*"),
            ("(iv) 0*", &[Roman(4)], "0*"),
            ("Question 2, part b", &[Number(2), Letter(2)], ""),
            ("Answer to question 4:", &[Number(4)], ""),
            ("第3题 文法", &[Number(3)], "文法"),
        ] {
            let found = Numbered::at_start(text).expect(text);
            assert_eq!((&found.numerals[..], found.rest), (numerals, rest), "{text}");
        }
        for text in ["(a|b)*", "(a)*b", "ab*", "a.b*", "Problems abound", "2024", "1(01)"] {
            assert_eq!(Numbered::at_start(text), None, "{text}");
        }
    }
}
