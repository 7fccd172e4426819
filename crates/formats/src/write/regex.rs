//! A regular expression as text, with no more parentheses than it needs.

use crate::wording::joined;
use theory::alphabet::Alphabet;
use theory::regular::regex::Regex;

/// How tightly an expression binds.
fn precedence(regex: &Regex) -> u8 {
    match regex {
        Regex::Union(_) => 0,
        Regex::Intersection(_) => 1,
        Regex::Concat(_) => 2,
        Regex::Complement(_) => 3,
        _ => 4,
    }
}

pub struct Printer<'a> {
    pub alphabet: &'a Alphabet,
    /// The sign for union.
    pub union: &'a str,
}

impl Printer<'_> {
    pub fn print(&self, regex: &Regex) -> String {
        let gap = if self.alphabet.has_long_symbols() { " " } else { "" };
        let parts = |separator: &str, least: u8| {
            joined(regex.children().iter().map(|part| self.nested(part, least)), separator)
        };
        match regex {
            Regex::Nothing => "∅".to_owned(),
            Regex::Empty => "ε".to_owned(),
            Regex::Any => "Σ".to_owned(),
            Regex::Symbol(symbol) => match self.alphabet.name(*symbol) {
                name if name.chars().nth(1).is_some() => format!("\"{name}\""),
                name if name.chars().all(|c| c.is_ascii_alphanumeric()) => name.to_owned(),
                name => format!("\\{name}"),
            },
            Regex::Union(_) => parts(self.union, 0),
            Regex::Intersection(_) => parts("&", 1),
            Regex::Concat(_) => parts(gap, 2),
            Regex::Complement(inner) => format!("~{}", self.nested(inner, 3)),
            Regex::Repeat { inner, min, max } => {
                let suffix = match (min, max) {
                    (0, None) => "*".to_owned(),
                    (1, None) => "^+".to_owned(),
                    (0, Some(1)) => "?".to_owned(),
                    (_, None) => format!("^{{{min},}}"),
                    (_, Some(max)) if max == min => format!("^{{{min}}}"),
                    (_, Some(max)) => format!("^{{{min},{max}}}"),
                };
                self.nested(inner, 4) + &suffix
            }
        }
    }

    fn nested(&self, regex: &Regex, least: u8) -> String {
        if precedence(regex) < least {
            format!("({})", self.print(regex))
        } else {
            self.print(regex)
        }
    }
}

pub fn regex(regex: &Regex, alphabet: &Alphabet) -> String {
    Printer { alphabet, union: "|" }.print(regex)
}
