//! The choices inside a proof: a word with the constant in its exponents, the exponent that it is pumped
//! with, and a fooling set with its suffix. The prose around them is not read.

use formats::diagnostic::Diagnostic;
use formats::lexical::prose::is_prose;
use formats::lexical::vocabulary::Term;
use formats::notation::set_builder::{self, SetContext, read_family};
use formats::notation::steps::line::{Fixed, StepLine, doubt, fixed};
use formats::wording::code;
use theory::sets::{Pattern, SetBuilder};

/// A word is looked for among this many pieces between spaces.
const MOST_PIECES: usize = 12;
const GREATEST_EXPONENT: usize = 100;

static ASSIGNMENT: Fixed =
    Fixed::new(|| fixed(r"(?:^|[^\w^])([swzωxuα])(?:_\w)?\s*(?::?=|\sbe\s|\sas\s|:)"));
static EXPONENT: Fixed =
    Fixed::new(|| fixed(r"(?:^|[^\w^])([ikt])\s*:?=\s*([^\s,.;:)]+)(\s*[-+*/!])?"));
static PUMPED: Fixed =
    Fixed::new(|| fixed(r"\b[xu] ?\(?[yv]\)?(?:\^\{([^}]*)\}|\^\(([^)]*)\)|\^(\w)|([⁰²³]))"));
static SPELLED: Fixed =
    Fixed::new(|| fixed(r"\b(?:(xz|uwy|uxz|uw)|(xyyz|uvvw|uvvwxxy|uvvxyyz))\b"));
static DOUBLED: Fixed = Fixed::new(|| fixed(r"=\s*(?:ww|xx|uu|w ?[#c] ?w|w\^)"));
static UPPER_BOUND: Fixed =
    Fixed::new(|| fixed(r"(?:<=?|≤)\s*\d|\d\s*(?:>=?|≥)\s*[a-z]|\.\.[.,\s]*\d"));
static SET_NAME: Fixed = Fixed::new(|| fixed(r"(?:^|\W)[FSX]\s*(?::?=|\sbe\s(?:the \w+\s)?)\s*"));

/// A word with numbers in its exponents.
pub struct Family {
    pub pattern: Pattern,
    pub names: Vec<String>,
    pub text: String,
    pub line: u32,
    pub doubt: Option<Diagnostic>,
}

/// The longest word that a text starts with.
fn leading(text: &str, line: &StepLine, around: SetContext) -> Option<Family> {
    let alphabet = &around.context.alphabet;
    let text = text.trim_start();
    let text = &text
        [..text.find(|c| "=∈∉,;".contains(c) && !alphabet.declares_char(c)).unwrap_or(text.len())];
    let ends: Vec<usize> =
        text.match_indices(' ').map(|(at, _)| at).chain([text.len()]).take(MOST_PIECES).collect();
    ends.into_iter().rev().find_map(|end| {
        let (written, next) = (
            text[..end].trim_end_matches(['.', ':', ' ']),
            text[end..].split_whitespace().next().unwrap_or(""),
        );
        if written.ends_with(" a") && is_prose(next, alphabet) || written.contains(". ") {
            return None;
        }
        let (pattern, names) = read_family(
            &written
                .replace(")*(", ")(")
                .replace(|c| "·$".contains(c) && !alphabet.declares_char(c), " "),
            around,
        )?;
        let goes_on = !next.is_empty()
            && !text[..end].ends_with(['.', ':'])
            && (next.contains('^') || next.starts_with(['+', '-', '*', '!']));
        let doubt = doubt(
            line.number,
            format!("The word was read as {}, without what follows it.", code(written)),
        )
        .filter(|_| goes_on);
        Some(Family { pattern, names, text: written.to_owned(), line: line.number, doubt })
    })
}

/// The line with spaces for its sets, which state a language and choose nothing.
fn outside_sets(text: &str) -> String {
    let (mut plain, mut braces) = (String::new(), Vec::new());
    for c in text.chars() {
        braces.extend((c == '{').then(|| !plain.ends_with(['^', '_'])));
        plain.push(if braces.contains(&true) { ' ' } else { c });
        braces.truncate(braces.len().saturating_sub(usize::from(c == '}')));
    }
    plain
}

/// The words that are given one of these names, in order; `s = xyz = a^p b^p` gives its last side too.
fn assigned(lines: &[StepLine], names: &str, around: SetContext) -> Vec<Family> {
    let mut found = Vec::new();
    for line in lines.iter().filter(|line| !line.is_drawing) {
        let text = outside_sets(&line.text);
        for assignment in ASSIGNMENT
            .captures_iter(&text)
            .filter(|assignment| names.contains(&assignment[1]))
            .take(8)
        {
            let rest = &text[assignment.get(0).map_or(0, |whole| whole.end())..];
            let further = rest
                .split_once('=')
                .filter(|(side, _)| side.trim().len() <= 9)
                .map(|(_, further)| further);
            found.extend(
                [Some(rest), further]
                    .into_iter()
                    .flatten()
                    .find_map(|side| leading(side, line, around)),
            );
        }
    }
    found
}

/// Whether one name is given to two words, or a word is built from a named one, as in `s = ww`.
fn has_second_choice(lines: &[StepLine], around: SetContext) -> bool {
    let is_given_twice = |name: &str| {
        let mut words = assigned(lines, name, around)
            .into_iter()
            .filter(|family| family.names.len() == 1)
            .map(|family| family.text.replace([' ', '{', '}'], ""));
        words.next().is_some_and(|first| words.any(|other| other != first))
    };
    is_given_twice("s")
        || is_given_twice("w")
        || lines.iter().any(|line| DOUBLED.is_match(&outside_sets(&line.text)))
}

/// The word that a pumping proof chooses: the first with one number in it, or else a fixed one.
pub fn pumped_word(lines: &[StepLine], around: SetContext) -> Option<Family> {
    let introduced = || {
        lines.iter().flat_map(|line| {
            let text = outside_sets(line.unlisted());
            let introductions = Term::Word.places_in(&text).chain(Term::Choose.places_in(&text));
            let after = |end: usize| end + usize::from(text[end..].starts_with(':'));
            let mut starts: Vec<usize> = introductions.map(|place| after(place.end)).collect();
            starts.sort_unstable();
            let starts = [0].into_iter().chain(starts).take(8);
            starts.filter_map(|at| leading(&text[at..], line, around)).collect::<Vec<_>>()
        })
    };
    let anywhere = || {
        lines.iter().flat_map(|line| {
            let text = outside_sets(line.unlisted());
            let starts = text.match_indices(' ').map(|(at, _)| at).filter(|&at| {
                text[at..].split_whitespace().next().is_some_and(|piece| piece.contains('^'))
            });
            starts.take(8).filter_map(|at| leading(&text[at..], line, around)).collect::<Vec<_>>()
        })
    };
    let has_constant = |family: &Family| family.names.len() == 1;
    let mut named = assigned(lines, "swωzα", around);
    let by_name = named.iter().position(has_constant).map(|at| named.remove(at)).map(|family| {
        let cause = format!(
            "{} was taken as the chosen word, but another may be meant.",
            code(&family.text)
        );
        let rival = doubt(family.line, cause).filter(|_| has_second_choice(lines, around));
        Family { doubt: family.doubt.or(rival), ..family }
    });
    let unnamed = || {
        assigned(lines, "xu", around)
            .into_iter()
            .chain(introduced())
            .chain(anywhere())
            .find(has_constant)
            .map(|family| {
                let cause = format!(
                    "{} was taken as the chosen word. To be sure, write `w = …`.",
                    code(&family.text)
                );
                Family { doubt: doubt(family.line, cause), ..family }
            })
    };
    by_name.or_else(unnamed).or_else(|| {
        named.into_iter().find(|family| family.names.is_empty() && !family.pattern.is_empty())
    })
}

/// The exponents that a proof pumps with, and the line of the first. `None` if it names none, or if one
/// depends on the split.
pub fn exponents(lines: &[StepLine]) -> Option<(Vec<usize>, u32)> {
    let is_used = |name: &str| {
        name == "i"
            || lines.iter().any(|line| {
                PUMPED
                    .captures_iter(&line.text)
                    .any(|found| found.iter().skip(1).flatten().any(|group| group.as_str() == name))
            })
    };
    let mut found: Vec<(Option<usize>, u32)> = Vec::new();
    for line in lines {
        let stated = EXPONENT
            .captures_iter(&line.text)
            .filter(|captures| is_used(&captures[1]))
            .map(|captures| captures[2].parse().ok().filter(|_| captures.get(3).is_none()));
        let raised = PUMPED.captures_iter(&line.text).filter_map(|captures| {
            Some(
                captures
                    .iter()
                    .skip(1)
                    .flatten()
                    .next()?
                    .as_str()
                    .replace('²', "2")
                    .replace('³', "3")
                    .replace('⁰', "0"),
            )
        });
        let raised = raised
            .filter(|text| text.len() > 1 || text.starts_with(|c: char| c.is_ascii_digit()))
            .map(|text| text.parse().ok());
        let spelled = SPELLED
            .captures_iter(&line.text)
            .map(|captures| Some(if captures.get(1).is_some() { 0 } else { 2 }));
        found.extend(stated.chain(raised).chain(spelled).map(|times| (times, line.number)));
    }
    let mut all: Vec<usize> = found
        .iter()
        .map(|exponent| exponent.0.filter(|&times| times <= GREATEST_EXPONENT))
        .collect::<Option<_>>()?;
    all.sort_unstable();
    all.dedup();
    Some((all, found.first()?.1))
}

/// `F = { a^n : n > 0 }`: the first set with that name and with one number in its pattern, and its line.
/// A set that bounds its number from above is finite, and so is none.
pub fn fooling_set(lines: &[StepLine], around: SetContext) -> Option<(SetBuilder, u32)> {
    let read = |text: &str| {
        let set = set_builder::read(text.trim_end_matches(['.', ',']), around)
            .ok()?
            .value
            .single_set()?;
        (set.split.names.len() == 1 && set.ranges[0].is_none() && !UPPER_BOUND.is_match(text))
            .then_some(set)
    };
    lines.iter().find_map(|line| {
        let rest = &line.text[SET_NAME.find(&line.text)?.end()..];
        let ends = rest
            .char_indices()
            .filter(|&(_, c)| "} ".contains(c))
            .map(|(at, c)| at + usize::from(c == '}'))
            .chain([rest.len()]);
        let ends: Vec<usize> = ends.take(4 * MOST_PIECES).collect();
        Some((ends.into_iter().rev().find_map(|end| read(&rest[..end]))?, line.number))
    })
}

/// `z = b^i`
pub fn suffix(lines: &[StepLine], around: SetContext) -> Option<Family> {
    assigned(lines, "z", around)
        .into_iter()
        .chain(assigned(lines, "ws", around))
        .find(|family| family.names.len() <= 2)
}
