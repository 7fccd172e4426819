//! The lines that may open a section: headings, bold numbers and the labels of lists.

use crate::lexical::numeral::{Numbered, Numeral, without_bullet};
use crate::lexical::signs::{Sign, is_arrowhead};
use crate::lexical::vocabulary::{self, Term};
use crate::markup::page::{Block, Role};

/// How much an opening stands out, from most to least.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    Heading(u8),
    /// It is bold, or has a word such as "Problem".
    Announced,
    #[default]
    Plain,
}

/// A line that opens a section, which lasts until the next such line.
#[derive(Debug, Default)]
pub struct Opening {
    /// Its index among the page's blocks, and how much of that block's text is its number.
    pub line: usize,
    pub label_length: usize,
    pub parent: Option<usize>,
    /// Empty for a heading without a number.
    pub numerals: Vec<Numeral>,
    pub series: Option<Numeral>,
    pub word: Option<Term>,
    pub weight: Weight,
    /// The renderer printed the heading's number, and the author did not type it.
    pub is_printed: bool,
    /// The number of the sheet that it is on, where a title gives one.
    pub sheet: Option<Numeral>,
    pub depth: u8,
    /// The bracket, full stop or colon after its number; `|` for the end of a table's cell.
    pub closer: Option<char>,
}

impl Opening {
    pub fn first(&self) -> Option<Numeral> {
        self.numerals.first().copied()
    }

    pub fn last(&self) -> Option<Numeral> {
        self.numerals.last().copied()
    }

    pub fn is_numbered(&self) -> bool {
        !self.numerals.is_empty()
    }

    /// Whether its first numeral is a number, and not a letter or a Roman one.
    pub fn starts_with_number(&self) -> bool {
        self.first().is_some_and(Numeral::is_number)
    }

    pub fn is_heading(&self) -> bool {
        matches!(self.weight, Weight::Heading(_))
    }

    pub fn is_plain(&self) -> bool {
        self.weight == Weight::Plain
    }

    /// Whether its numerals name it without those of the sections around it.
    pub fn is_absolute(&self) -> bool {
        self.starts_with_number()
            && (self.numerals.len() > 1
                || self.series.is_some()
                || matches!(self.word, Some(Term::Problem | Term::Answer)))
    }

    pub fn is_followed_by(&self, next: &Self) -> bool {
        self.last()
            .zip(next.first())
            .is_some_and(|(last, next)| last.is_like(next) && last.value() + 1 == next.value())
    }

    fn at(line: usize, block: &Block, weight: Weight) -> Self {
        Self { line, weight, depth: block.depth, ..Self::default() }
    }

    /// The opening that a line is, if it looks like one by itself.
    fn of(index: usize, line: &Block) -> Option<Self> {
        let text = without_bullet(line.as_str().trim_start_matches([';', '/', '%', '#', '=', ' ']));
        let numbered = Numbered::at_start(text).filter(|_| line.is_written());
        let weight = numbered.as_ref().and_then(|numbered| weight_of(numbered, line));
        let Some((weight, numbered)) = weight.zip(numbered) else {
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
        let is_comment = level == 1 && index > 0 && !line.follows_gap;
        if leads_on || is_comment {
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
    let starts_rule = Sign::Arrow.starts(rest);
    let is_alone =
        rest.is_empty() || rest.starts_with(['(', '[', '-', '–', '—', ':']) && !starts_rule;
    let (text, is_bold) = (line.as_str().trim_start(), line.starts_bold());
    let is_capital = without_bullet(line.as_str())
        .trim_start_matches('(')
        .starts_with(|c: char| c.is_ascii_uppercase());
    let is_closed = closer.is_some_and(|c| c != ':');
    let is_set_off = closer.is_some() || is_alone;
    let (has_parts, has_arrow) = (numerals.len() > 1, rest.contains(is_arrowhead));
    match line.role() {
        // In "A grammar for it", the first word is no number.
        Some(Role::Heading { level, .. }) => {
            (is_number || is_set_off || word.is_some()).then_some(Weight::Heading(level))
        }
        // It is the left side of a rule or an equation, or the start of a regex.
        _ if starts_rule || rest.starts_with(['|', '=', '∪']) => None,
        // `Q1` and `q1` are states, too.
        _ if word.is_some() && text.chars().nth(1).is_some_and(|c| c.is_ascii_digit()) => {
            let may_be_move = line.code_block().is_some() || line.is_row() || has_arrow;
            let looks_like_title = is_capital && (is_set_off || is_bold);
            (is_closed || looks_like_title && !may_be_move).then_some(Weight::Announced)
        }
        _ if word.is_some() => (is_set_off || is_bold).then_some(Weight::Announced),
        _ if series.is_some() => (is_bold && has_parts || is_closed).then_some(Weight::Announced),
        Some(Role::Code(_)) if is_number => None,
        // A row's first cell may be a state. It is a label if it is `1.` or `1a`, or has one answer beside it.
        _ if line.is_row() => {
            let is_answer = !rest.contains('\t') && rest.contains(['→', '*', '|']);
            let has_letter = has_parts && !numerals[1].is_number();
            (is_closed || is_number && (is_answer || has_letter)).then_some(Weight::Plain)
        }
        role if is_bold && (is_number || is_closed) && role != Some(Role::Item) => {
            Some(Weight::Announced)
        }
        Some(Role::Item) if is_number && !text.starts_with(['-', '*', '•']) => {
            Some(Weight::Plain)
        }
        Some(Role::Item) if rest.is_empty() => Some(Weight::Plain),
        // A capital after `H`, such as `S`, is more likely a variable than a part.
        _ if is_capital && numerals[0].value() > 8 => None,
        _ if is_closed || closer.is_some() && line.as_str().starts_with('#') => Some(Weight::Plain),
        _ if is_number && has_parts => (closer.is_some() || !has_arrow).then_some(Weight::Plain),
        _ => (is_number && rest.is_empty() && line.follows_gap).then_some(Weight::Plain),
    }
}

/// The lines that look like openings, each taken by itself.
pub fn openings(lines: &[Block]) -> Vec<Opening> {
    let mut all: Vec<Opening> =
        lines.iter().enumerate().filter_map(|(index, line)| Opening::of(index, line)).collect();
    // Where there is a `Q0`, `Q1` is a state too.
    let is_q = |opening: &Opening| {
        opening.weight == Weight::Announced
            && opening.label_length < 8
            && without_bullet(lines[opening.line].as_str()).starts_with(['Q', 'q'])
    };
    if all.iter().any(|opening| is_q(opening) && opening.numerals == [Numeral::Number(0)]) {
        all.retain(|opening| !is_q(opening));
    }
    all
}
