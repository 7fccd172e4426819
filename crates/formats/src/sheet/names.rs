//! The names by which an exercise is found in a sheet.

use crate::lexical::keywords::keyword;
use crate::lexical::numeral::{Numbered, Numeral};
use crate::lexical::vocabulary::{Term, first_word};

/// A section's numerals with those of the sections around it.
pub type Address = Vec<Numeral>;

#[derive(Clone, Debug, Default)]
pub struct SectionNames {
    /// Those that the exercise's `sections` give, and then that of its id.
    pub addresses: Vec<Address>,
    /// As keywords.
    pub titles: Vec<String>,
    /// The exercise's heading in a template, as a keyword.
    pub heading: String,
}

/// The numerals in a name such as `q2b`, `hw3-p1` or `b7.3`, if it has nothing else but words
/// that announce them.
pub fn address_in(name: &str) -> Option<Address> {
    let mut address = Address::new();
    // `qG` and `qb.2` have a letter for a number.
    let lettered = name.strip_prefix(['q', 'Q']).filter(|rest| first_word(rest) == 1);
    let name = lettered.unwrap_or(name);
    let mut rest = name.trim_start_matches(|c: char| !c.is_alphanumeric());
    while !rest.is_empty() {
        let digits = rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len());
        let (piece, after) = rest.split_at(if digits > 0 {
            digits
        } else {
            first_word(rest).max(rest.ceil_char_boundary(1))
        });
        rest = after.trim_start_matches(|c: char| !c.is_alphanumeric());
        let is_word = Term::any_has(&[Term::Problem, Term::Sheet, Term::Part], piece);
        let precedes_number = rest.starts_with(|c: char| c.is_ascii_digit());
        if !is_word || piece.len() == 1 && (!precedes_number || lettered.is_some()) {
            let numeral = Numeral::of(piece)?;
            let follows_letter = matches!(address.last(), Some(Numeral::Letter(_)));
            address.push(numeral.as_roman().filter(|_| follows_letter).unwrap_or(numeral));
        }
    }
    (!address.is_empty()).then_some(address)
}

/// A title as it is compared: without its points in brackets, its letter case and its signs.
pub fn title_key(title: &str) -> String {
    let title = title.trim();
    let has_points = |(_, inside): &(&str, &str)| Term::Points.is_in(inside);
    keyword(title.rsplit_once(['(', '[']).filter(has_points).map_or(title, |(before, _)| before))
}

/// How a handout heads an exercise.
pub fn heading(id: &str, title: Option<&str>) -> String {
    title.map_or(id.to_owned(), |title| format!("{id}: {title}"))
}

impl SectionNames {
    pub fn new(id: &str, title: Option<&str>, sections: &[String]) -> Self {
        let mut names = Self { heading: title_key(&heading(id, title)), ..Self::default() };
        for name in sections.iter().map(String::as_str).chain([id]) {
            let typed = || {
                Numbered::at_start(name)
                    .filter(|numbered| numbered.rest.is_empty())
                    .map(|numbered| numbered.numerals)
            };
            names.addresses.extend(address_in(name).or_else(typed));
            names.titles.push(title_key(name));
        }
        names.titles.extend(title.map(title_key));
        names.titles.retain(|title| title.chars().any(char::is_alphabetic));
        names
    }
}

#[cfg(test)]
mod tests {
    use super::Numeral::{Letter, Number, Roman};
    use super::*;

    #[test]
    fn an_id_gives_its_numerals() {
        for (id, address) in [
            ("q2b", &[Number(2), Letter(2)][..]),
            ("q01e", &[Number(1), Letter(5)]),
            ("problem-6.41", &[Number(6), Number(41)]),
            ("hw3_p1", &[Number(3), Number(1)]),
            ("b7-3", &[Letter(2), Number(7), Number(3)]),
            ("2ai", &[]),
            ("2a-i", &[Number(2), Letter(1), Roman(1)]),
            ("contains-aa", &[]),
        ] {
            assert_eq!(address_in(id).unwrap_or_default(), address, "{id}");
        }
    }
}
