//! Groups the neighbouring lines that belong together into candidates.

use rustc_hash::FxHashSet;

use super::candidate::{Candidate, Contents, Standing};
use super::clause::{Clause, Gist, names_in};
use super::quoting::{announced, quoted_in};
use super::rejoining::rejoined;
use super::remarks::Mark;
use super::statements::{has_double_arrow, sides_without_arrow};
use super::{expressions, tables};
use crate::context::Context;
use crate::kind::Kind;
use crate::lexical::scan::{has_second_arrow, split_at_arrow};
use crate::markup::page::{Content, Role};
use crate::notation::text::header::Key;
use crate::notation::text::source::SourceLine;
use crate::tools;
use theory::alphabet::Alphabet;

struct Grouper<'a> {
    clauses: &'a [Clause<'a>],
    names: &'a FxHashSet<String>,
    context: &'a Context,
    alphabet: &'a Alphabet,
    candidates: Vec<Candidate>,
    /// The last candidate may still take lines.
    is_open: bool,
    /// The line above is a derivation, which the next may go on with.
    is_deriving: bool,
    /// A start state was named since the last candidate began, or just before.
    has_start_header: bool,
    /// No table starts before this clause.
    rows_end: usize,
    /// What holds for the whole section.
    speaks_of_start: bool,
    has_single_arrows: bool,
}

pub fn candidates(
    clauses: &[Clause],
    names: &FxHashSet<String>,
    context: &Context,
) -> Vec<Candidate> {
    let mut grouper = Grouper {
        clauses,
        names,
        context,
        alphabet: &context.alphabet,
        candidates: Vec::new(),
        is_open: false,
        is_deriving: false,
        has_start_header: false,
        rows_end: 0,
        speaks_of_start: clauses.iter().any(Clause::speaks_of_start),
        has_single_arrows: clauses
            .iter()
            .any(|own| matches!(own.gist, Gist::Statements(_)) && !has_double_arrow(&own.text)),
    };
    let mut next = 0;
    while next < clauses.len() {
        next = grouper.block(next).unwrap_or_else(|| grouper.line(next)) + 1;
    }
    let mut candidates = rejoined(grouper.candidates, clauses);
    expressions::fill_in_names(&mut candidates, &context.alphabet);
    candidates
}

/// Each method that takes lines starts at the clause `first`, and gives the last that it took.
impl Grouper<'_> {
    /// The standing of what starts at a clause, by the marks on its line and just above it.
    fn standing_at(&self, first: usize) -> Standing {
        let says_nothing = |clause: &&Clause| {
            matches!(clause.gist, Gist::Layout | Gist::Headers(_))
                || clause.text.contains("= (")
                || clause.text.contains("= {")
        };
        let above = self.clauses[..first].iter().rev().take(12);
        let marks = above.clone().take_while(says_nothing).chain([&self.clauses[first]]);
        let by_mark = |clause: &Clause| match clause.mark {
            Mark::Answer => Standing::Marked,
            Mark::FinalAnswer => Standing::Final,
            _ if matches!(clause.gist, Gist::Layout) => {
                announced(&clause.whole).unwrap_or(Standing::Plain)
            }
            _ => announced(&clause.whole[..clause.whole.find(&clause.text).unwrap_or(0)])
                .unwrap_or(Standing::Plain),
        };
        let sentence = above
            .take(1)
            .filter(|clause| matches!(clause.gist, Gist::Prose))
            .filter_map(|clause| announced(&clause.whole));
        marks.map(by_mark).chain(sentence).fold(Standing::Plain, Standing::max)
    }

    fn push(&mut self, mut candidate: Candidate) -> usize {
        let marked = self.standing_at(candidate.first());
        let is_own_mark = self.clauses[candidate.first()].mark >= Mark::Answer;
        if marked > Standing::Plain
            && (candidate.standing >= Standing::Plain
                || is_own_mark
                || candidate.standing == Standing::Word)
        {
            candidate.standing = marked;
        }
        self.is_open = !candidate.is_table && !matches!(candidate.body, Contents::Tool(..));
        self.candidates.push(candidate);
        self.candidates[self.candidates.len() - 1].last()
    }

    /// Another tool's text, or a table.
    fn block(&mut self, first: usize) -> Option<usize> {
        if let Some(candidate) = self.tool(first) {
            return Some(self.push(candidate));
        }
        let is_in_rules = self.is_open
            && matches!(self.candidates.last()?.body, Contents::Lines(_))
            && !self.clauses[first].line.follows_gap;
        if first < self.rows_end
            || is_in_rules && matches!(self.clauses[first].gist, Gist::Continuation)
        {
            return None;
        }
        let rows = tables::rows_from(first, self.clauses, self.alphabet);
        self.rows_end = rows.last()? + 1;
        let table = tables::among(&rows, self.clauses, self.speaks_of_start, self.alphabet);
        let table = table.or_else(|| self.broken_table(&rows))?;
        Some(self.push(table))
    }

    /// Rows of which one has the arrow of a start state, for the notation to say what is wrong.
    fn broken_table(&self, rows: &[usize]) -> Option<Candidate> {
        let arrows =
            rows.iter().filter(|&&row| split_at_arrow(&self.clauses[row].whole).is_some()).count();
        let is_wanted = self.context.kinds.iter().all(|kind| kind.has_states());
        let line = |&row: &usize| SourceLine {
            number: self.clauses[row].number(),
            text: self.clauses[row].whole.clone(),
        };
        (is_wanted && rows.len() > 2 && arrows == 1).then(|| Candidate {
            body: Contents::Lines(rows.iter().map(line).collect()),
            clauses: rows.to_vec(),
            standing: Standing::Plain,
            is_table: true,
        })
    }

    /// A picture's source, or a block that starts here and that a tool recognises.
    fn tool(&self, first: usize) -> Option<Candidate> {
        let line = self.clauses[first].line;
        let above = first.checked_sub(1).map(|above| &self.clauses[above]);
        let is_same_block = |clause: &&Clause| {
            clause.line.is_written() && clause.line.code_block() == line.code_block()
        };
        let count = match line.role() {
            _ if line.is_drawing() => 1,
            Some(Role::Code(_)) if above.is_none_or(|above| above.line.role() != line.role()) => {
                self.clauses[first..].iter().take_while(is_same_block).count()
            }
            Some(Role::Body | Role::Item) if tools::is_opened_by(line.as_str()) => {
                let is_own = |clause: &&Clause| {
                    is_same_block(clause) && !tools::is_opened_by(clause.line.as_str())
                };
                let below: Vec<&Clause> =
                    self.clauses[first + 1..].iter().take(2000).take_while(is_own).collect();
                // It ends with the paragraph of its last arrow or brace.
                let last = below
                    .iter()
                    .rposition(|clause| clause.line.as_str().contains(['>', '}']))
                    .map_or(0, |at| at + 1);
                1 + last
                    + below[last..].iter().take_while(|clause| !clause.line.follows_gap).count()
            }
            _ => return None,
        };
        let (mut text, mut number) = (String::new(), line.place.line);
        for clause in &self.clauses[first..first + count] {
            text.push_str(&"\n".repeat(clause.line.place.line.saturating_sub(number) as usize));
            // Only a `<br>` puts two lines of the page on one of the source.
            text.push_str(if clause.line.place.line == number && !text.is_empty() {
                "<br>"
            } else {
                ""
            });
            text.push_str(clause.line.as_str());
            number = clause.line.place.line;
        }
        let tool = tools::of(&text).filter(|_| !line.is_drawing() || text.contains("node"))?;
        Some(Candidate {
            clauses: (first..first + count).collect(),
            ..Candidate::new(Contents::Tool(tool, text), first, Standing::Plain)
        })
    }

    fn line(&mut self, index: usize) -> usize {
        let clause = &self.clauses[index];
        let above = self.candidates.last().map(|candidate| self.clauses[candidate.last()].line);

        let is_other_block =
            above.is_some_and(|above| above.code_block() != clause.line.code_block());
        let has_content = !matches!(clause.gist, Gist::Layout | Gist::Headers(_));
        self.is_open &= clause.mark == Mark::None && !(is_other_block && has_content);
        let was_deriving = self.is_deriving;
        self.is_deriving &= !has_content;
        match &clause.gist {
            Gist::Layout => self.is_open &= !clause.text.starts_with('}'),
            Gist::Headers(_) => {
                let names_start = clause.has_header(Key::Start);
                self.is_open &= !(names_start && self.has_start_header);
                self.has_start_header |= names_start;
            }
            Gist::Statements(all) if self.is_derivation(index, all) => {
                (self.is_open, self.is_deriving) = (false, true)
            }
            Gist::Statements(all) => {
                self.add_lines(index, all);
                self.is_open = !clause.closes_set;
            }
            Gist::Continuation if was_deriving && !clause.text.starts_with('|') => {
                self.is_deriving = true
            }
            Gist::Continuation if self.extends_expression(index) => {}
            Gist::Continuation => self.add_lines(index, std::slice::from_ref(&clause.text)),
            Gist::Formula => self.formula(index),
            Gist::Prose => {
                self.candidates.extend(quoted_in(clause, index, self.alphabet));
                self.is_open = false;
            }
            Gist::Aside | Gist::Attachment => {
                self.is_open &= matches!(clause.line.content, Content::Link(_))
            }
        }
        index
    }

    /// Whether a line shows the steps of a derivation or a run.
    fn is_derivation(&self, index: usize, all: &[String]) -> bool {
        let clause = &self.clauses[index];
        let has_arrows = self.alphabet.declared() == 0
            || self.alphabet.names().iter().any(|name| name.contains(['>', '→']));
        let is_chain = all.len() == 1 && has_second_arrow(&all[0]) && !clause.text.contains(':');
        let is_long = clause.text.matches(['→', '>']).count() > 2;
        let stands_apart = clause.line.follows_gap || !self.is_open || is_long;
        let goes_on = self.clauses.get(index + 1).is_some_and(|next| next.text.starts_with("=>"));
        match has_double_arrow(&clause.text) {
            _ if clause.text.contains('|') || has_arrows => false,
            true => is_chain || self.has_single_arrows && (stands_apart || goes_on),
            false => {
                is_chain
                    && stands_apart
                    && self
                        .candidates
                        .iter()
                        .rev()
                        .take(20)
                        .any(|own| own.standing >= Standing::Plain)
            }
        }
    }

    fn add_lines(&mut self, index: usize, texts: &[String]) {
        let number = self.clauses[index].number();
        let lines = texts.iter().map(|text| SourceLine { number, text: text.clone() });
        match self.candidates.last_mut().filter(|_| self.is_open) {
            Some(Candidate { body: Contents::Lines(own), clauses, .. }) => {
                own.extend(lines);
                clauses.push(index);
            }
            _ => {
                _ = self.push(Candidate::new(
                    Contents::Lines(lines.collect()),
                    index,
                    Standing::Plain,
                ))
            }
        }
    }

    fn extends_expression(&mut self, index: usize) -> bool {
        let text = &self.clauses[index].text;
        if let Some(Candidate { body: Contents::Expression(above), clauses, standing, .. }) =
            self.candidates.last_mut().filter(|_| self.is_open)
            && expressions::goes_on(above, text)
        {
            above.extend([" ", text]);
            clauses.push(index);
            *standing = Standing::Plain.max(*standing);
            return true;
        }
        false
    }

    /// Whether a line without an arrow, next to rules or moves, could be one of them.
    fn could_be_rule(&self, index: usize) -> bool {
        let clause = &self.clauses[index];
        let text = &clause.text[..];
        let rules = self.candidates.last().filter(|_| self.is_open).and_then(|own| {
            if let Contents::Lines(lines) = &own.body { lines.last() } else { None }
        });
        let precedes_rules = self.clauses.get(index + 1).is_some_and(|next| {
            matches!(next.gist, Gist::Statements(_))
                && next.mark == Mark::None
                && !next.line.follows_gap
        });
        if rules.is_some_and(|above| above.text.ends_with('|')) {
            return true;
        }
        let defines = text.contains('=')
            && sides_without_arrow(text)
                .is_none_or(|(_, right)| right.contains(',') || self.names.contains(right));
        let starts_with_name = names_in(text)
            .find(|name| *name != "δ")
            .is_some_and(|name| self.names.contains(name) && self.alphabet.split(name).is_none());
        let is_close = rules.is_some() && !clause.line.follows_gap;
        let has_variable = text.contains(|c: char| {
            c.is_uppercase() && self.names.contains(c.encode_utf8(&mut [0; 4]) as &str)
        });
        let is_set = text.starts_with(['{', '}']);
        let is_jumble = names_in(text).count() > 1
            && expressions::standing(text, self.alphabet) == Some(Standing::Stray);
        (rules.is_some() || precedes_rules)
            && clause.mark == Mark::None
            && !defines
            && !is_set
            && self.context.kinds != [Kind::Regex]
            && (is_close && is_jumble
                || starts_with_name && (is_close || text.contains([' ', ':']))
                || has_variable && (is_close || text.contains(['=', '|'])))
    }

    fn formula(&mut self, index: usize) {
        let text = &self.clauses[index].text;
        if self.could_be_rule(index) {
            return self.add_lines(index, std::slice::from_ref(text));
        }
        if self.extends_expression(index) {
            return;
        }
        let is_in_rules = self.is_open
            && self.candidates.last().is_some_and(|own| matches!(own.body, Contents::Lines(_)));
        let has_cells = self.clauses[index].line.is_row() && text.contains('\t');
        if has_cells || is_in_rules && !self.context.kinds.contains(&Kind::Regex) {
            return;
        }
        // Definitions may stand before an expression, as in `B = b*; aB`.
        let has_definitions = text.contains('=') && !self.alphabet.declares(";");
        for piece in text.split(|c| c == ';' && has_definitions).map(str::trim) {
            if let Some(standing) = expressions::standing(piece, self.alphabet) {
                self.push(Candidate::new(Contents::Expression(piece.to_owned()), index, standing));
            }
        }
        self.is_open &= !self.clauses[index].whole.trim_end().ends_with(';');
    }
}
