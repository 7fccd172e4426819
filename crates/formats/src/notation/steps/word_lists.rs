//! Words, and what is said of each: `in: ab, aabb`, `ba ∉ L`, `ab: yes`, or a table.

use super::grid::{StepTable, grids};
use super::line::{Fixed, StepLine, doubt, fixed};
use crate::context::Context;
use crate::diagnostic::Diagnostic;
use crate::lexical::empty_word::is_any_spelling;
use crate::lexical::keywords::is_among;
use crate::lexical::prose::is_word;
use crate::lexical::vocabulary::Term;
use crate::notation::set_builder::{SetContext, read_family};
use crate::wording::code;
use theory::alphabet::{Alphabet, Word};
use theory::budget::Effort;
use theory::sets::solve::instance;

pub const LONGEST_WORD: usize = 200;

const YES: &str = "in yes y true member members valid generated belongs belong matches match positive ja oui sí si sim да ∈ ✓ ✔ ✅ √";
const NO: &str =
    "out no n false invalid outside negative nonmember nonmembers nein non нет ∉ ✗ ✘ ❌ ×";
const NEGATIONS: &str = "not non isn't doesn't don't cannot aren't nicht kein keine ¬";
const REASONS: &str = "because since as weil da porque car";

static ASIDE: Fixed = Fixed::new(|| fixed(r"\([^()]*=[^()]*\)"));
/// The space in `a^2 b^2` ends an exponent, and no word.
static SPACED_POWERS: Fixed = Fixed::new(|| fixed(r"\^\{?(\d+)\}? (\w+\^)"));
static EXCEPTION: Fixed =
    Fixed::new(|| fixed(r"(?i)\b(?:except|all but|apart from|other than|außer|sauf|excepto)\b"));

/// An error for a list that names the words that it does not mean.
pub fn exception(lines: &[StepLine]) -> Option<Diagnostic> {
    let opens_with_one = |line: &&StepLine| {
        EXCEPTION
            .find(line.unlisted())
            .is_some_and(|found| line.unlisted()[..found.start()].split_whitespace().count() < 7)
    };
    let line = lines.iter().find(opens_with_one)?;
    Some(
        line.error(
            "A list of exceptions is not read. Say of each word whether it is in the language.",
        ),
    )
}

#[derive(Clone, Debug)]
pub struct ListedWord {
    pub word: Word,
    /// Whether it is said to be a member.
    pub claim: Option<bool>,
    pub line: u32,
}

#[derive(Default)]
pub struct ListedWords {
    pub words: Vec<ListedWord>,
    /// A yes or a no that stands by itself, with its line.
    pub bare_claims: Vec<(bool, u32)>,
    /// Some word has its own yes or no after it.
    pub has_own_claims: bool,
    pub doubt: Option<Diagnostic>,
}

enum Mention {
    Word(Word),
    Claim(bool),
    Prose,
    /// It looks like a word, with symbols that the alphabet lacks.
    Foreign(String),
}

fn word(token: &str, context: &Context) -> Option<Word> {
    let alphabet = &context.alphabet;
    let bare = token.trim_matches(|c| "\"'.*_()[]".contains(c) && !alphabet.declares_char(c));
    let raised = || {
        let (pattern, _) =
            read_family(token, SetContext { context, effort: &Effort::default(), languages: &[] })
                .filter(|(_, names)| names.is_empty())?;
        instance(&pattern, &[])
    };
    match bare {
        "" => token.starts_with(['"', '\'']).then(Word::new),
        _ if is_any_spelling(bare, alphabet) => Some(Word::new()),
        _ => alphabet.split(bare).or_else(|| {
            token.contains(|c: char| c == '^' || c.is_numeric() && !c.is_ascii()).then(raised)?
        }),
    }
}

fn claim(token: &str) -> Option<bool> {
    let lower = token.trim_matches(|c: char| c.is_ascii_punctuation()).to_lowercase();
    let is_long = lower.len() > 4;
    match () {
        () if is_among(NO, &lower)
            || is_long && Term::Reject.has(&lower)
            || lower.starts_with("non-") =>
        {
            Some(false)
        }
        () => (is_among(YES, &lower)
            || is_long
                && Term::Accept.has(&lower)
                && !lower.starts_with("end")
                && !lower.starts_with("final"))
        .then_some(true),
    }
}

/// The text without its asides, and with a line break for each sign that parts two words.
fn cell_a_line(text: &str, alphabet: &Alphabet) -> String {
    let text = if alphabet.declares("(") { text.into() } else { ASIDE.replace_all(text, " ") };
    let text = SPACED_POWERS.replace_all(&text, "^{$1}$2");
    let text = SPACED_POWERS.replace_all(&text, "^{$1}$2");
    let spaced =
        ["∈", "∉"].iter().fold(text.replace("\" \"", "\"\"").replace("...", " "), |text, sign| {
            text.replace(sign, &format!(" {sign} "))
        });
    let is_wall = |c: char| ",;:|\t={}→".contains(c) && !alphabet.declares_char(c);
    let is_exponent = |at: usize| {
        spaced[..at].rsplit([' ', ',']).next().is_some_and(|token| {
            token.matches("^{").count() > token.matches('}').count() || token.ends_with('^')
        })
    };
    spaced
        .char_indices()
        .map(|(at, c)| if is_wall(c) && !is_exponent(at) { '\n' } else { c })
        .collect()
}

/// What a line names, up to where it starts to give a reason.
fn mentions(text: &str, context: &Context) -> Vec<Mention> {
    let alphabet = &context.alphabet;
    let walled = cell_a_line(text, alphabet);
    let mut tokens: Vec<&str> = Vec::new();
    for cell in walled.lines().map(str::trim) {
        let is_one =
            alphabet.has_long_symbols() && !cell.is_empty() && alphabet.split(cell).is_some();
        if is_one { tokens.push(cell) } else { tokens.extend(cell.split_whitespace()) }
    }
    let is_prose =
        |token: &str| is_word(token.trim_matches(|c: char| !c.is_alphabetic()), alphabet);
    let (mut mentions, mut is_negated) = (Vec::new(), false);
    for (at, &token) in tokens
        .iter()
        .enumerate()
        .take_while(|(_, token)| !is_among(REASONS, token) && !token.starts_with("//"))
    {
        let is_article = token.eq_ignore_ascii_case("a")
            && tokens.get(at + 1).is_some_and(|next| {
                is_prose(next)
                    && (at > 0
                        && is_prose(tokens[at - 1])
                        && !is_among("and or", tokens[at - 1])
                        && !is_among("and or is are", next))
            });
        mentions.push(match (word(token, context).filter(|_| !is_article), claim(token)) {
            (Some(word), _) => Mention::Word(word),
            _ if is_among(NEGATIONS, token.to_lowercase().trim_end_matches('.')) => {
                is_negated = true;
                continue;
            }
            (None, Some(claim)) => Mention::Claim(claim != std::mem::take(&mut is_negated)),
            _ if !is_prose(token)
                && token.len() > 1
                && token.chars().all(char::is_alphanumeric)
                && token.contains(|c| alphabet.declares_char(c))
                && !token.starts_with('L') =>
            {
                Mention::Foreign(token.to_owned())
            }
            _ => Mention::Prose,
        });
    }
    // `ab is not.`
    mentions.extend(is_negated.then_some(Mention::Claim(false)));
    mentions
}

pub fn read(lines: &[StepLine], context: &Context) -> ListedWords {
    let mut list = ListedWords::default();
    if grids(lines).iter().any(|grid| list.add_columns(grid, context)) {
        return list;
    }
    let mut heading = None;
    // A derivation that shows why is no list.
    for line in lines.iter().filter(|line| {
        !line.is_drawing && line.text.matches("=>").count() + line.text.matches('⇒').count() < 2
    }) {
        list.add_line(mentions(line.unlisted(), context), line, &mut heading);
    }
    list
}

impl ListedWords {
    /// A table with a column for the members and one for the others.
    fn add_columns(&mut self, grid: &StepTable, context: &Context) -> bool {
        let said = |cell: &String| {
            mentions(cell, context)
                .iter()
                .find_map(|own| if let Mention::Claim(claim) = own { Some(*claim) } else { None })
        };
        let claims: Vec<Option<bool>> = grid[0].cells.iter().map(said).collect();
        let is_no_heading = |cell: &String| {
            word(cell, context).is_some() || cell.ends_with(':') || cell.eq_ignore_ascii_case("not")
        };
        if grid.len() < 2
            || !claims.contains(&Some(true))
            || !claims.contains(&Some(false))
            || claims.len() > 3
            || grid[0].cells.iter().any(is_no_heading)
        {
            return false;
        }
        for (row, (column, &claim)) in grid[1..]
            .iter()
            .flat_map(|row| claims.iter().enumerate().map(move |column| (row, column)))
            .filter(|(_, column)| column.1.is_some())
        {
            let words = mentions(row.cell(column), context)
                .into_iter()
                .filter_map(|own| if let Mention::Word(word) = own { Some(word) } else { None });
            self.words.extend(words.map(|word| ListedWord { word, claim, line: row.line }));
        }
        !self.words.is_empty()
    }

    /// A claim is about the words before it, or, if the line starts with one, about those after it.
    fn add_line(&mut self, mentions: Vec<Mention>, line: &StepLine, heading: &mut Option<bool>) {
        let first_word = mentions.iter().position(|own| matches!(own, Mention::Word(_)));
        let claims_before: Vec<bool> = mentions[..first_word.unwrap_or(mentions.len())]
            .iter()
            .filter_map(|own| if let Mention::Claim(claim) = own { Some(*claim) } else { None })
            .collect();
        // A word by itself, as a heading has it, gets the yes or no that the next line starts with.
        let is_alone = |last: &ListedWord| {
            last.claim.is_none()
                && self.words.iter().filter(|own| own.line == last.line).count() == 1
        };
        if let (Some(&Mention::Claim(claim)), true) =
            (mentions.first(), self.words.last().is_some_and(is_alone) && !line.text.contains(':'))
        {
            self.has_own_claims = true;
            self.words.iter_mut().rev().take(1).for_each(|last| last.claim = Some(claim));
            return;
        }
        let is_about_earlier =
            claims_before.is_empty() && mentions.iter().any(|own| matches!(own, Mention::Claim(_)));
        let prose = mentions.iter().filter(|own| matches!(own, Mention::Prose)).count();
        if first_word.is_none() && prose <= 1 && !line.text.trim_end().ends_with(':') {
            self.bare_claims.extend(claims_before.iter().map(|&claim| (claim, line.number)));
        }
        if first_word.is_some()
            && (claims_before.contains(&true) && claims_before.contains(&false) || prose > 8)
        {
            self.doubt = doubt(line.number, "The words were picked out of a sentence.");
        }
        let mut waiting = Vec::new();
        for mention in mentions {
            match mention {
                Mention::Word(word) if is_about_earlier => waiting.push(word),
                Mention::Word(word) => {
                    self.words.push(ListedWord { word, claim: *heading, line: line.number })
                }
                Mention::Claim(claim) if is_about_earlier => {
                    self.has_own_claims = true;
                    self.words.extend(waiting.drain(..).map(|word| ListedWord {
                        word,
                        claim: Some(claim),
                        line: line.number,
                    }));
                }
                Mention::Claim(claim) => *heading = Some(claim),
                Mention::Foreign(token) => {
                    self.doubt = doubt(
                        line.number,
                        format!(
                            "{} is not a word over the alphabet, and was skipped.",
                            code(&token)
                        ),
                    )
                }
                Mention::Prose => {}
            }
        }
    }
}
