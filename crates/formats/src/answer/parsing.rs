//! Reads one candidate, strictly: all of it or none.

use std::ops::Range;

use super::candidate::{Body, Candidate};
use super::declarations::{self, Declarations};
use super::expressions;
use super::machine_names::MachineNames;
use super::section::Section;
use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::document::{Document, Landmarks, Notation};
use crate::kind::Kind;
use crate::notation::regex;
use crate::notation::text::header::Key;
use crate::notation::text::source::{Source, SourceLine};
use crate::notation::text::{self, table};
use crate::reading::reader::Reader;
use crate::reading::twice;
use crate::wording::code;
use theory::alphabet::Alphabet;
use theory::machine::Model;

/// A candidate, and what reading it gave.
pub struct ReadCandidate<'a> {
    pub candidate: &'a Candidate,
    /// Its lines and those that declare its states, in order.
    pub lines: Vec<usize>,
    pub result: Result<Document, Vec<Diagnostic>>,
}

impl ReadCandidate<'_> {
    pub fn document(&self) -> Option<&Document> {
        self.result.as_ref().ok()
    }

    pub fn kind(&self) -> Option<Kind> {
        self.document().map(|document| Kind::of(&document.machine.model))
    }
}

fn declarations_for(body: &Body, scope: Range<usize>, section: &Section) -> Declarations {
    let table;
    let names = match body {
        Body::Statements(lines) => MachineNames::of_statements(lines),
        Body::Table(lines) => {
            table = table::find(lines, true, section.alphabet());
            table.as_ref().map(MachineNames::of_table).unwrap_or_default()
        }
        Body::Expression(_) => MachineNames { is_grammar: true, ..MachineNames::default() },
        Body::Tool(..) => return Declarations::default(),
    };
    declarations::read(scope, section, &names)
}

/// `scope` is the lines that may speak of this candidate and of no other.
pub fn parse<'a>(
    candidate: &'a Candidate,
    scope: Range<usize>,
    section: &Section,
) -> ReadCandidate<'a> {
    let Section { lines, context, .. } = section;
    let reordered =
        candidate.statements().map(|lines| Body::Statements(text::in_usual_order(lines, context)));
    let body = reordered.as_ref().unwrap_or(&candidate.body);
    let declared = declarations_for(body, scope, section);
    let first = lines[candidate.first()].number();
    let source =
        |lines: &[SourceLine]| Source { headers: declared.headers.clone(), lines: lines.to_vec() };
    let result = twice::read(context, |reader| {
        let stated = declared.headers.iter().find(|header| header.key == Key::Alphabet);
        if let Some(header) = stated.filter(|_| reader.alphabet.declared() == 0) {
            reader.alphabet = Alphabet::new(header.symbols());
        }
        match body {
            Body::Statements(lines) => {
                reader.room_for_rules(lines.len() / 2)?;
                let notation = if candidate.is_table { Notation::Table } else { Notation::Lines };
                Some((text::read(source(lines), reader)?, notation))
            }
            Body::Table(lines) => {
                let table = table::find(lines, true, &context.alphabet)?;
                Some((table::read(table, &source(&[]), reader)?, Notation::Table))
            }
            Body::Expression(text) => Some((expression(text, first, reader)?, Notation::Lines)),
            Body::Tool(tool, text) => {
                let above = "\n".repeat(first.map_or(0, |number| number as usize - 1));
                tool.read(&(above + text), reader)
            }
        }
    });
    let mut all = [&candidate.lines[..], &declared.lines].concat();
    all.sort_unstable();
    all.dedup();
    let line_of = |key: Key| declared.headers.iter().find(|header| header.key == key)?.line;
    let landmarks = Landmarks {
        start: line_of(Key::Start),
        accept: line_of(Key::Accept),
        last: lines[candidate.last()].number(),
    };
    let finished = |mut document: Document| {
        document.notes.extend(declared.notes.iter().cloned());
        document.doubt = document.doubt.or(declared.doubt.clone());
        Document { landmarks, ..document }
    };
    ReadCandidate { candidate, lines: all, result: result.map(finished) }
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
