//! The lines that may open a section: headings, bold numbers and the labels of lists.

use crate::lexical::numeral::{Numbered, Numeral, without_bullet};
use crate::lexical::vocabulary::{self, Term};
use crate::markup::page::{Block, Role};

/// How much an opening stands out, from most to least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    Heading(u8),
    /// It is bold, or has a word such as "Problem".
    Announced,
    Plain,
}

/// A line that opens a section, which lasts until the next such line.
#[derive(Debug)]
pub struct Opening {
    /// Its index among the page's lines, and how much of that line is its number.
    pub line: usize,
    pub label_length: usize,
    pub parent: Option<usize>,
    /// Empty for a heading without a number.
    pub numerals: Vec<Numeral>,
    pub series: Option<Numeral>,
    pub word: Option<Term>,
    pub weight: Weight,
    /// Nobody typed the heading's number.
    pub is_printed: bool,
    /// The number of the sheet that it is on, where a title gives one.
    pub sheet: Option<Numeral>,
    pub depth: u8,
    pub closer: Option<char>,
}

impl Opening {
    pub fn first(&self) -> Option<Numeral> {
        self.numerals.first().copied()
    }

    pub fn last(&self) -> Option<Numeral> {
        self.numerals.last().copied()
    }

    /// Whether its numerals name it without those of the sections around it.
    pub fn is_absolute(&self) -> bool {
        self.first().is_some_and(Numeral::is_number)
            && (self.numerals.len() > 1
                || self.series.is_some()
                || matches!(self.word, Some(Term::Problem | Term::Answer)))
    }

    pub fn is_followed_by(&self, next: &Self) -> bool {
        self.last()
            .zip(next.first())
            .is_some_and(|(own, next)| own.is_like(next) && own.value() + 1 == next.value())
    }

    fn at(line: usize, page_line: &Block, weight: Weight) -> Self {
        Self {
            line,
            label_length: 0,
            parent: None,
            numerals: Vec::new(),
            series: None,
            word: None,
            weight,
            is_printed: false,
            sheet: None,
            depth: page_line.depth,
            closer: None,
        }
    }

    /// The opening that a line is, if it looks like one by itself.
    fn of(index: usize, line: &Block) -> Option<Self> {
        let text = without_bullet(line.as_str().trim_start_matches([';', '/', '%', '#', '=', ' ']));
        let numbered = Numbered::at_start(text).filter(|_| line.is_written());
        let Some((weight, numbered)) = numbered.and_then(|own| Some((weight_of(&own, line)?, own)))
        else {
            return Self::of_heading(index, line);
        };
        Some(Self {
            label_length: line.as_str().len() - numbered.rest.len(),
            numerals: numbered.numerals,
            series: numbered.series,
            word: numbered.word,
            closer: numbered.closer.or((line.is_row()).then_some('|')),
            ..Self::at(index, line, weight)
        })
    }

    /// A heading in which no number is typed. One that only leads to an answer opens nothing.
    fn of_heading(index: usize, line: &Block) -> Option<Self> {
        let words = vocabulary::words(line.as_str());
        let is_only = |terms: &[Term]| words.iter().all(|word| Term::any_has(terms, word));
        let (level, printed) = match line.role()? {
            Role::Heading { level, printed } => (level, printed),
            // A bold line can only be found by its title.
            Role::Body if line.starts_bold() && line.follows_gap && words.len() < 12 => {
                (u8::MAX, None)
            }
            _ => return None,
        };
        let leads_on = !is_only(&[Term::Filler])
            && is_only(&[Term::Answer, Term::Last, Term::Filler, Term::Placeholder, Term::Remark]);
        // In plain text, `# base case` among the rules is a comment.
        if leads_on || index > 0 && !line.follows_gap && level == 1 {
            return None;
        }
        let weight = if level == u8::MAX { Weight::Plain } else { Weight::Heading(level) };
        let is_problem =
            words.len() == 1 && Term::Problem.has(words[0]) && !words[0].ends_with('s');
        Some(Self {
            numerals: printed.map(Numeral::Number).into_iter().collect(),
            is_printed: printed.is_some() && !is_problem,
            word: is_problem.then_some(Term::Problem).filter(|_| printed.is_some()),
            ..Self::at(index, line, weight)
        })
    }
}

/// How much a number at the start of a line stands out; `None` if it is part of the text.
fn weight_of(numbered: &Numbered, line: &Block) -> Option<Weight> {
    let Numbered { word, series, numerals, closer, rest } = numbered;
    let is_number = numerals[0].is_number();
    let is_alone = rest.is_empty()
        || rest.starts_with(['(', '[', '-', '–', '—', ':']) && !rest.starts_with("->");
    let is_capital = without_bullet(line.as_str())
        .trim_start_matches('(')
        .starts_with(|c: char| c.is_ascii_uppercase());
    let is_closed = closer.is_some_and(|c| c != ':');
    let is_set_off = closer.is_some() || is_alone;
    match line.role() {
        // In "A grammar for it", the first word is no number.
        Some(Role::Heading { level, .. }) => {
            (is_number || is_set_off || word.is_some()).then_some(Weight::Heading(level))
        }
        _ if rest.starts_with(['→', '|', '=', '∪'])
            || rest.starts_with("->")
            || rest.starts_with("::=") =>
        {
            None
        }
        // `Q1` and `q1` are states, too.
        _ if word.is_some()
            && line.as_str().trim_start().chars().nth(1).is_some_and(|c| c.is_ascii_digit()) =>
        {
            let is_plain =
                line.code_block().is_none() && !line.is_row() && !rest.contains(['→', '>']);
            (is_plain && (is_capital && (is_set_off || line.starts_bold())) || is_closed)
                .then_some(Weight::Announced)
        }
        _ if word.is_some() => (is_set_off || line.starts_bold()).then_some(Weight::Announced),
        _ if series.is_some() => {
            (line.starts_bold() && numerals.len() > 1 || is_closed).then_some(Weight::Announced)
        }
        Some(Role::Code(_)) if is_number => None,
        _ if line.is_row()
            && is_number
            && !rest.contains('\t')
            && rest.contains(['→', '*', '|']) =>
        {
            Some(Weight::Plain)
        }
        _ if line.is_row() => (is_closed
            || is_number && numerals.len() > 1 && !numerals[1].is_number())
        .then_some(Weight::Plain),
        _ if line.starts_bold() && (is_number || is_closed) && line.role() != Some(Role::Item) => {
            Some(Weight::Announced)
        }
        Some(Role::Item)
            if is_number && !line.as_str().trim_start().starts_with(['-', '*', '•']) =>
        {
            Some(Weight::Plain)
        }
        Some(Role::Item) if rest.is_empty() => Some(Weight::Plain),
        _ if is_capital && numerals[0].value() > 8 => None,
        _ if is_closed || closer.is_some() && line.as_str().starts_with('#') => Some(Weight::Plain),
        _ if is_number && numerals.len() > 1 => {
            (closer.is_some() || !rest.contains(['→', '>'])).then_some(Weight::Plain)
        }
        _ => (is_number && rest.is_empty() && line.follows_gap).then_some(Weight::Plain),
    }
}

/// The lines that look like openings, each taken by itself.
pub fn openings(lines: &[Block]) -> Vec<Opening> {
    let mut all: Vec<Opening> =
        lines.iter().enumerate().filter_map(|(index, line)| Opening::of(index, line)).collect();
    // Where there is a `Q0`, `Q1` is a state too.
    let is_q = |own: &Opening| {
        own.weight == Weight::Announced
            && own.label_length < 8
            && without_bullet(lines[own.line].as_str()).starts_with(['Q', 'q'])
    };
    if all.iter().any(|own| is_q(own) && own.numerals == [Numeral::Number(0)]) {
        all.retain(|own| !is_q(own));
    }
    all
}
