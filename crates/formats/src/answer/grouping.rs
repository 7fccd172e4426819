//! Groups the neighbouring lines that belong together into candidates.

use super::candidate::{Body, Candidate, Prominence};
use super::line::{LineKind, Mark, SectionLine};
use super::quoting::{announced, quoted_in};
use super::rejoining::rejoined;
use super::rules::Rule;
use super::section::Section;
use super::statements::sides_without_arrow;
use super::{expressions, tables, tool_texts};
use crate::kind::Kind;
use crate::lexical::scan::has_second_arrow;
use crate::lexical::signs::{Sign, is_arrowhead};
use crate::lexical::tokens::names_in;
use crate::markup::page::Content;
use crate::notation::text::header::Key;

/// A mark may stand this many lines above its answer, with headers and definitions between them.
const REACH_OF_A_MARK: usize = 12;
/// The rules that a derivation uses are looked for among this many candidates above it.
const REACH_OF_A_DERIVATION: usize = 20;

struct Grouper<'a> {
    section: &'a Section<'a>,
    lines: &'a [SectionLine<'a>],
    candidates: Vec<Candidate>,
    /// The last candidate may still take lines.
    is_open: bool,
    /// The line above is a derivation, which the next may go on with.
    is_deriving: bool,
    /// A start state was named since the last candidate began, or just before.
    has_start_header: bool,
    /// No table starts before this line.
    rows_end: usize,
    /// These two hold for the whole section.
    speaks_of_start: bool,
    has_single_arrows: bool,
}

pub fn candidates(section: &Section) -> Vec<Candidate> {
    let lines = &section.lines[..];
    let mut grouper = Grouper {
        section,
        lines,
        candidates: Vec::new(),
        is_open: false,
        is_deriving: false,
        has_start_header: false,
        rows_end: 0,
        speaks_of_start: lines.iter().any(SectionLine::speaks_of_start),
        has_single_arrows: lines
            .iter()
            .any(|line| line.has_statements() && !line.text.has_only_double_arrows()),
    };
    let mut next = 0;
    while next < lines.len() {
        match tool_texts::at(next, lines).or_else(|| grouper.table_at(next)) {
            Some(candidate) => {
                next = candidate.last();
                grouper.push(candidate);
            }
            None => grouper.take_line(next),
        }
        next += 1;
    }
    let mut candidates = rejoined(grouper.candidates, lines);
    expressions::fill_in_names(&mut candidates, section.alphabet());
    candidates
}

impl Grouper<'_> {
    /// The last candidate, if it may still take lines.
    fn open(&mut self) -> Option<&mut Candidate> {
        self.candidates.last_mut().filter(|_| self.is_open)
    }

    fn is_among_rules(&mut self) -> bool {
        self.open().is_some_and(|candidate| candidate.statements().is_some())
    }

    /// What the marks on a line, and those just above it, make of a candidate that starts there.
    fn prominence_at(&self, first: usize) -> Prominence {
        let is_preamble = |line: &&SectionLine| {
            let is_definition = line.text.contains("= (") || line.text.contains("= {");
            is_definition || matches!(line.kind, LineKind::Layout | LineKind::Headers(_))
        };
        let by_mark = |line: &SectionLine| match (line.mark, &line.kind) {
            (Mark::Answer, _) => Some(Prominence::Marked),
            (Mark::FinalAnswer, _) => Some(Prominence::Final),
            (_, LineKind::Layout) => announced(&line.whole),
            _ => announced(&line.whole.part(&line.whole[..line.whole.find(&*line.text)?])),
        };
        let above = self.lines[..first].iter().rev().take(REACH_OF_A_MARK);
        let marks =
            above.clone().take_while(is_preamble).chain([&self.lines[first]]).filter_map(by_mark);
        let sentence = above.take(1).filter(|line| matches!(line.kind, LineKind::Prose));
        marks
            .chain(sentence.filter_map(|line| announced(&line.whole)))
            .fold(Prominence::Plain, Prominence::max)
    }

    fn push(&mut self, mut candidate: Candidate) {
        let marked = self.prominence_at(candidate.first());
        let takes_mark = candidate.stands_alone()
            || candidate.prominence == Prominence::Word
            || self.lines[candidate.first()].mark >= Mark::Answer;
        if marked > Prominence::Plain && takes_mark {
            candidate.prominence = marked;
        }
        self.is_open = !candidate.is_table && !matches!(candidate.body, Body::Tool(..));
        self.candidates.push(candidate);
    }

    fn table_at(&mut self, first: usize) -> Option<Candidate> {
        let line = &self.lines[first];
        let continues_rule = matches!(line.kind, LineKind::Continuation)
            && !line.block.follows_gap
            && self.is_among_rules();
        if first < self.rows_end || continues_rule {
            return None;
        }
        let rows = tables::rows_from(first, self.lines);
        self.rows_end = rows.last()? + 1;
        tables::among(&rows, self.section, self.speaks_of_start)
            .or_else(|| tables::broken(&rows, self.section))
    }

    fn take_line(&mut self, index: usize) {
        let line = &self.lines[index];
        let above = self.candidates.last().map(|candidate| self.lines[candidate.last()].block);
        let is_other_block =
            above.is_some_and(|above| above.code_block() != line.block.code_block());
        let has_content = !matches!(line.kind, LineKind::Layout | LineKind::Headers(_));
        self.is_open &= line.mark == Mark::None && !(is_other_block && has_content);
        let was_deriving = self.is_deriving;
        self.is_deriving &= !has_content;
        match &line.kind {
            LineKind::Layout => self.is_open &= !line.text.starts_with('}'),
            LineKind::Headers(_) if line.has_header(Key::Start) => {
                self.is_open &= !Rule::SecondStart.when(self.has_start_header);
                self.has_start_header = true;
            }
            LineKind::Headers(_) => {}
            LineKind::Statements(all) if Rule::Derivation.when(self.is_derivation(index, all)) => {
                (self.is_open, self.is_deriving) = (false, true)
            }
            LineKind::Statements(all) => {
                self.add_statements(index, all.iter().map(String::as_str));
                self.is_open = !line.closes_set;
            }
            LineKind::Continuation if was_deriving && !line.text.starts_with('|') => {
                self.is_deriving = true
            }
            LineKind::Continuation if self.extends_expression(index) => {}
            LineKind::Continuation => self.add_statements(index, [&*line.text]),
            LineKind::Formula if Rule::BrokenRule.when(self.could_be_rule(index)) => {
                self.add_statements(index, [&*line.text])
            }
            LineKind::Formula if self.extends_expression(index) => {}
            LineKind::Formula => self.add_expressions(index),
            LineKind::Prose => {
                self.candidates.extend(quoted_in(line, index, self.section.alphabet()));
                self.is_open = false;
            }
            LineKind::Aside | LineKind::Attachment => {
                self.is_open &= matches!(line.block.content, Content::Link(_))
            }
        }
    }

    /// Whether a line shows the steps of a derivation or a run.
    fn is_derivation(&self, index: usize, statements: &[String]) -> bool {
        let (line, alphabet) = (&self.lines[index], self.section.alphabet());
        let may_be_symbols = alphabet.declared() == 0
            || alphabet.names().iter().any(|name| name.contains(is_arrowhead));
        if may_be_symbols || line.text.contains('|') {
            return false;
        }
        let is_chain =
            matches!(statements, [only] if has_second_arrow(only)) && !line.text.contains(':');
        let is_long = line.text.matches(is_arrowhead).count() > 2;
        let stands_apart = line.block.follows_gap || !self.is_open || is_long;
        if line.text.has_only_double_arrows() {
            let goes_on =
                self.lines.get(index + 1).is_some_and(|next| Sign::DoubleArrow.starts(&next.text));
            return is_chain || self.has_single_arrows && (stands_apart || goes_on);
        }
        let mut above = self.candidates.iter().rev().take(REACH_OF_A_DERIVATION);
        is_chain && stands_apart && above.any(Candidate::stands_alone)
    }

    fn add_statements<'t>(&mut self, index: usize, texts: impl IntoIterator<Item = &'t str>) {
        let line = &self.lines[index];
        let added = texts.into_iter().map(|text| line.as_source(text));
        if let Some(Candidate { body: Body::Statements(known), lines, .. }) = self.open() {
            known.extend(added);
            return lines.push(index);
        }
        self.push(Candidate::new(Body::Statements(added.collect()), index, Prominence::Plain));
    }

    fn extends_expression(&mut self, index: usize) -> bool {
        let text = &*self.lines[index].text;
        if let Some(Candidate { body: Body::Expression(above), lines, prominence, .. }) =
            self.open()
            && Rule::ContinuedExpression.when(expressions::goes_on(above, text))
        {
            above.extend([" ", text]);
            lines.push(index);
            *prominence = Prominence::Plain.max(*prominence);
            return true;
        }
        false
    }

    /// Whether a line without an arrow, next to rules or moves, could be one of them.
    fn could_be_rule(&self, index: usize) -> bool {
        let (line, names, alphabet) =
            (&self.lines[index], &self.section.names, self.section.alphabet());
        let text = &line.text;
        let rule_above = self
            .candidates
            .last()
            .filter(|_| self.is_open)
            .and_then(|open| open.statements()?.last());
        if rule_above.is_some_and(|rule| rule.text.ends_with('|')) {
            return true;
        }
        let precedes_rules = self.lines.get(index + 1).is_some_and(|next| {
            next.has_statements() && next.mark == Mark::None && !next.block.follows_gap
        });
        let is_beside_rules =
            (rule_above.is_some() || precedes_rules) && self.section.context.kinds != [Kind::Regex];
        let is_definition = text.contains('=')
            && sides_without_arrow(text)
                .is_none_or(|(_, right)| right.contains(',') || names.contains(&*right));
        if !is_beside_rules
            || line.mark != Mark::None
            || is_definition
            || text.starts_with(['{', '}'])
        {
            return false;
        }
        let first_name = names_in(text).find(|name| *name != "δ");
        let starts_with_name =
            first_name.is_some_and(|name| names.contains(name) && alphabet.split(name).is_none());
        let has_variable = text.matches(char::is_uppercase).any(|capital| names.contains(capital));
        if rule_above.is_some() && !line.block.follows_gap {
            let is_jumble = names_in(text).count() > 1
                && expressions::prominence(text, alphabet) == Some(Prominence::Stray);
            return is_jumble || starts_with_name || has_variable;
        }
        starts_with_name && text.contains([' ', ':']) || has_variable && text.contains(['=', '|'])
    }

    fn add_expressions(&mut self, index: usize) {
        let (line, context) = (&self.lines[index], self.section.context);
        let has_cells = line.block.is_row() && line.text.contains('\t');
        if has_cells || self.is_among_rules() && !context.kinds.contains(&Kind::Regex) {
            return;
        }
        // Definitions may stand before an expression, as in `B = b*; aB`.
        let has_definitions = line.text.contains('=') && !context.alphabet.declares(";");
        for piece in line.text.split(|c| c == ';' && has_definitions).map(str::trim) {
            if let Some(prominence) =
                expressions::prominence(&line.text.part(piece), &context.alphabet)
            {
                self.push(Candidate::new(Body::Expression(piece.to_owned()), index, prominence));
            }
        }
        self.is_open &= !line.whole.trim_end().ends_with(';');
    }
}
