//! Reads one candidate, strictly: all of it or none.

use std::ops::Range;

use super::candidate::{Candidate, Contents, doubt};
use super::cast::Cast;
use super::clause::Clause;
use super::expressions;
use super::frame::{self, MachineFrame};
use crate::code::Code;
use crate::context::Context;
use crate::diagnostic::Diagnostic;
use crate::document::{Document, Landmarks, Notation};
use crate::lexical::scan;
use crate::notation::regex;
use crate::notation::text::header::Key;
use crate::notation::text::source::{Source, SourceLine};
use crate::notation::text::{self, table};
use crate::reading::reader::Reader;
use crate::reading::twice;
use crate::wording::code;
use theory::alphabet::Alphabet;
use theory::context_free::grammar::{Item, Rule};
use theory::machine::Model;

/// A candidate, and what reading it gave.
pub struct ReadCandidate<'a> {
    pub candidate: &'a Candidate,
    /// Its clauses and those of its frame, in order.
    pub clauses: Vec<usize>,
    pub result: Result<Document, Vec<Diagnostic>>,
}

fn frame_of(
    body: &Contents,
    scope: Range<usize>,
    clauses: &[Clause],
    alphabet: &Alphabet,
) -> MachineFrame {
    let table;
    let cast = match body {
        Contents::Lines(lines) => Cast::of_lines(lines),
        Contents::Table(lines) => {
            table = table::find(lines, true, alphabet);
            let cells = table.iter().flat_map(table::TransitionTable::cells);
            let is_marked = |&key: &Key| table.as_ref().is_some_and(|table| table.marks(key));
            let states =
                cells.flat_map(|cell| scan::fields(cell.trim_matches(['{', '}']), false)).collect();
            Cast {
                states,
                marked: [Key::Start, Key::Accept].into_iter().filter(is_marked).collect(),
                ..Cast::default()
            }
        }
        Contents::Expression(_) => Cast { is_grammar: true, ..Cast::default() },
        Contents::Tool(..) => return MachineFrame::default(),
    };
    frame::frame(scope, clauses, &cast, alphabet)
}

/// `scope` is the clauses that may speak of this candidate and of no other.
pub fn parse<'a>(
    candidate: &'a Candidate,
    scope: Range<usize>,
    clauses: &[Clause],
    context: &Context,
) -> ReadCandidate<'a> {
    let reordered;
    let body = match &candidate.body {
        Contents::Lines(lines) => {
            reordered = Contents::Lines(text::in_usual_order(lines, context));
            &reordered
        }
        other => other,
    };
    let frame = frame_of(body, scope, clauses, &context.alphabet);
    let first = clauses[candidate.first()].number();
    let source =
        |lines: &[SourceLine]| Source { headers: frame.headers.clone(), lines: lines.to_vec() };
    let result = twice::read(context, |reader| {
        let stated = frame.headers.iter().find(|header| header.key == Key::Alphabet);
        if let Some(header) = stated.filter(|_| reader.alphabet.declared() == 0) {
            reader.alphabet = Alphabet::new(header.symbols());
        }
        match body {
            Contents::Lines(lines) => {
                reader.room_for_rules(lines.len() / 2)?;
                let notation = if candidate.is_table { Notation::Table } else { Notation::Lines };
                Some((text::read(source(lines), reader)?, notation))
            }
            Contents::Table(lines) => {
                let table = table::find(lines, true, &context.alphabet)?;
                Some((table::read(table, &source(&[]), reader)?, Notation::Table))
            }
            Contents::Expression(text) => Some((expression(text, first, reader)?, Notation::Lines)),
            Contents::Tool(tool, text) => {
                let above = "\n".repeat(first.map_or(0, |number| number as usize - 1));
                tool.read(&(above + text), reader)
            }
        }
    });
    let mut all = [&candidate.clauses[..], &frame.clauses].concat();
    all.sort_unstable();
    all.dedup();
    let line_of = |key: Key| frame.headers.iter().find(|header| header.key == key)?.line;
    let landmarks = Landmarks {
        start: line_of(Key::Start),
        accept: line_of(Key::Accept),
        last: clauses[candidate.last()].number(),
    };
    let finished = |mut document: Document| {
        document.notes.extend(frame.notes.iter().cloned());
        let known = document.doubt.take().or(frame.doubt.clone());
        document.doubt = known.or_else(|| unused_start(&document, landmarks.start.is_some()));
        Document { landmarks, ..document }
    };
    ReadCandidate { candidate, clauses: all, result: result.map(finished) }
}

fn expression(text: &str, line: Option<u32>, reader: &mut Reader) -> Option<Model> {
    let (name, expression) = expressions::sides(text, &reader.context.alphabet);
    if !name.is_empty() {
        reader.assume(
            Code::SkippedTitle,
            line,
            format!("{} was taken as a label, and skipped.", code(name)),
        );
    }
    let bracketed = expression.strip_prefix('(').and_then(|rest| rest.split_once(") "));
    if let Some((symbol, _)) = bracketed.filter(|(symbol, rest)| {
        reader.alphabet.declares(symbol)
            && !rest.trim_start().starts_with(['|', '∪', '+', '*', '^', '?'])
    }) {
        let message = format!(
            "{} was read as part of the expression. If it is the question's number, remove it.",
            code(&format!("({symbol})"))
        );
        reader.warn(Code::AssumedSpelling, line, message);
    }
    regex::read_typed(expression, line, reader).map(Model::Regex)
}

/// A grammar starts with its first variable, but its author may have meant an `S` further down.
fn unused_start(document: &Document, is_named: bool) -> Option<Diagnostic> {
    let Model::Grammar(grammar) = &document.machine.model else { return None };
    let first = grammar.name(grammar.start);
    let rule = grammar
        .rules
        .iter()
        .find(|rule| grammar.name(rule.left) == "S" && !is_named && !first.starts_with('S'))?;
    let uses_s = |own: &&Rule| own.right.contains(&Item::Variable(rule.left));
    let cause = format!(
        "{} was taken as the start variable because its rule is the first, but `S` may be meant",
        code(first)
    );
    grammar
        .rules
        .iter()
        .filter(uses_s)
        .all(|own| own.left == rule.left)
        .then(|| doubt(rule.line, cause))
}
