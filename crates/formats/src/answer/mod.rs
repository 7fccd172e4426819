//! The one answer among the lines of a section, or of a file that is one section.
//!
//! `clause` says what each line is, `grouping` makes candidates of them, `parsing` reads each
//! strictly, and `choice` takes one. `account` says what was assumed, and `doubts` what may be amiss.

mod account;
mod candidate;
mod cast;
mod choice;
mod clause;
mod doubts;
mod expressions;
pub mod found;
mod frame;
mod grouping;
mod parsing;
pub mod question;
mod quoting;
mod rejoining;
mod remarks;
mod sentences;
mod sets;
mod statements;
pub mod steps;
mod tables;

use self::candidate::{Candidate, Contents, Standing};
use self::choice::{Chooser, Selection};
use self::clause::{Clause, Gist};
use self::found::Found;
use self::question::Question;
use self::remarks::Mark;
use self::steps::StepText;
use super::context::Context;
use super::diagnostic::Diagnostic;
use super::kind::Kind;
use super::markup::page::{Block, Role};
use super::notation::text::header::Key;
use super::notation::text::source::SourceLine;
use super::reading::reader::past_limit;
use super::tools;
use super::wording::{code, listed};
use crate::code::Code;
use crate::lexical::vocabulary::{self, Term};

/// Whether a file is line after line of notation that is no regex, or none that was asked for.
fn are_of_another_tool(candidates: &[Candidate], context: &Context) -> bool {
    let is_foreign = |own: &Candidate| {
        let is_unasked = !context.kinds.is_empty() || own.standing == Standing::Stray;
        is_unasked
            && !own.has_shape_of(&context.kinds)
            && matches!(own.body, Contents::Expression(_))
    };
    candidates.len() > 2 && candidates.iter().all(is_foreign)
}

/// Beside each rule that the limits allow, there is room for a line of prose.
fn too_large(lines: &[Block], context: &Context) -> Option<Diagnostic> {
    let most = context.sizes.rules.saturating_mul(2).max(MOST_LINES);
    let bytes: usize =
        lines.iter().filter(|line| line.is_written()).map(|line| line.as_str().len()).sum();
    let sizes =
        [(lines.len(), most, "lines"), (bytes, most.saturating_mul(BYTES_A_LINE), "bytes of text")];
    let (_, limit, unit) = sizes.into_iter().find(|(size, limit, _)| size > limit)?;
    Some(past_limit("The answer has", limit, unit, "rules"))
}

/// However few rules a course allows, an answer may stand among this many lines.
const MOST_LINES: usize = 2000;
const BYTES_A_LINE: usize = 30;
const LONGEST_STEP_LINE: usize = 5000;

/// `is_section` says that the lines are cut from a sheet, and not a file for this one exercise.
pub fn find(lines: &[Block], context: &Context, question: &Question, is_section: bool) -> Found {
    if let Some(error) = too_large(lines, context) {
        return Found::Refused(vec![error]);
    }
    let (mut clauses, names) = clause::clauses(lines, context);
    let is_restated: Vec<bool> =
        clauses.iter().map(|clause| question.is_restated_by(clause)).collect();
    for (clause, _) in clauses.iter_mut().zip(&is_restated).filter(|(_, is_restated)| **is_restated)
    {
        (clause.gist, clause.mark) = (Gist::Aside, Mark::None);
    }
    if context.kinds.contains(&Kind::Set) {
        return set_or_other(
            sets::find(&clauses, context, question),
            lines,
            context,
            question,
            is_section,
        );
    }
    let mut candidates = grouping::candidates(&clauses, &names, context);
    if !is_section && candidates.iter().all(|own| matches!(own.body, Contents::Expression(_))) {
        candidates.extend(without_transitions(&clauses));
    }
    if !is_section && are_of_another_tool(&candidates, context) {
        let what =
            "This is not written as a machine or a grammar is, and may be another tool's file.";
        let line = clauses[candidates[0].first()].number();
        return Found::Refused(vec![tools::unknown_format(what, line)]);
    }
    let answer_start = clauses.iter().position(|clause| clause.mark == Mark::Answer).unwrap_or(0);
    let chooser = Chooser { clauses: &clauses, context, question, is_section, answer_start };
    let copied = match chooser.choose(&candidates) {
        Selection::Rivals(error) => return Found::Refused(vec![error]),
        Selection::Nothing(copied) => copied,
        Selection::One(parsed) => match &parsed.result {
            Ok(document) if is_section && !chooser.is_related(&document.machine.model) => {
                Vec::new()
            }
            Err(_)
                if parsed.candidate.standing <= Standing::Quoted && clauses.len() > 1
                    || parsed.candidate.standing == Standing::Quoted =>
            {
                Vec::new()
            }
            _ => return account::of(*parsed, &chooser),
        },
    };
    let says_something = |&index: &usize| {
        let clause = &clauses[index];
        !is_restated[index]
            && !copied.contains(&index)
            && !is_blank(clause)
            && !question.has_notation(&clause.text)
    };
    match (answer_start..clauses.len()).find(says_something) {
        Some(index) => Found::NoAnswer(index, no_answer(&clauses[index..], context, is_section)),
        None => Found::Empty,
    }
}

/// Where a set may be the answer, `set` is what was found of one. A regex is a set's notation too.
fn set_or_other(
    set: Option<Found>,
    lines: &[Block],
    context: &Context,
    question: &Question,
    is_section: bool,
) -> Found {
    let or_regex = |&kind: &Kind| if kind == Kind::Set { Kind::Regex } else { kind };
    let others = Context { kinds: context.kinds.iter().map(or_regex).collect(), ..context.clone() };
    match (set, find(lines, &others, question, is_section)) {
        (Some(Found::Refused(_)), other @ Found::Answer { .. }) if context.kinds.len() > 1 => other,
        (set, other) => set.unwrap_or(other),
    }
}

/// What a section has for an exercise that is worked out by hand. `Ok(None)` if it has nothing.
pub fn find_steps(
    lines: &[Block],
    context: &Context,
    question: &Question,
) -> Result<Option<StepText>, Diagnostic> {
    if lines.len() > MOST_LINES
        || lines.iter().any(|line| line.is_written() && line.as_str().len() > LONGEST_STEP_LINE)
    {
        let message = format!(
            "Worked steps may have {MOST_LINES} lines, each of {LONGEST_STEP_LINE} bytes, and this has more."
        );
        return Err(Diagnostic::error(
            Code::TooLarge,
            lines.first().map(|line| line.place.line),
            message,
        ));
    }
    Ok(steps::among(&clause::clauses(lines, context).0, context, question, is_blank))
}

/// A machine that has headers and no transitions, with the lines that may have been meant as some.
fn without_transitions(clauses: &[Clause]) -> Option<Candidate> {
    let is_of_machine = |clause: &Clause| {
        [Key::Start, Key::Accept, Key::Stack, Key::Blank].iter().any(|&key| clause.has_header(key))
    };
    let first = clauses.iter().position(is_of_machine)?;
    let others =
        clauses[first..].iter().filter(|clause| matches!(clause.gist, Gist::Formula | Gist::Prose));
    let lines =
        others.map(|clause| SourceLine { number: clause.number(), text: clause.text.clone() });
    Some(Candidate::new(Contents::Lines(lines.collect()), first, Standing::Plain))
}

/// Whether a line only keeps the place for an answer.
fn is_blank(clause: &Clause) -> bool {
    let words = vocabulary::words(&clause.text);
    let is_slot = words.len() <= 6
        && words.iter().any(|word| word.eq_ignore_ascii_case("here"))
        && words.iter().any(|word| word.eq_ignore_ascii_case("your"));
    let is_deferred = words.first().is_some_and(|first| Term::Placeholder.has(first));
    match &clause.gist {
        Gist::Layout => {
            !matches!(clause.mark, Mark::Named)
                || clause.line.role() == Some(Role::Title)
                || clause.whole.len() < 30
        }
        Gist::Headers(headers) => headers.iter().all(|header| header.value.is_empty()),
        Gist::Attachment => false,
        _ => {
            is_slot
                || is_deferred
                || clause.line.role() == Some(Role::Title)
                || clause.text.chars().all(|c| ".…?_ ".contains(c))
        }
    }
}

/// Says what stands where an answer was looked for. The first clause is not blank.
fn no_answer(clauses: &[Clause], context: &Context, is_section: bool) -> Diagnostic {
    let first = &clauses[0];
    let first_that =
        |test: fn(&Block) -> bool| clauses.iter().map(|clause| clause.line).find(|line| test(line));
    if let Some(line) = first_that(Block::is_unreadable) {
        return Diagnostic::error(Code::BrokenDocument, Some(line.place.line), line.as_str());
    }
    if let Some(line) = first_that(Block::is_picture).or(first_that(Block::is_drawing)) {
        let message = "The answer seems to be a picture, which only a person can read. To have it graded, type it as well.";
        return Diagnostic::error(Code::NotText, Some(line.place.line), message);
    }
    let shown = code(if first.text.is_empty() { first.line.as_str().trim() } else { &first.text });
    let message = if is_section && !context.kinds.is_empty() {
        let asked = listed(context.kinds.iter().map(|kind| kind.phrase().to_owned()), "or");
        format!(
            "The section has text, such as {shown}, but nothing in it reads as {asked}. Put the answer on lines of its own."
        )
    } else {
        format!(
            "{shown} is not an automaton, a regular expression or a grammar. Hand in the answer itself, not a description."
        )
    };
    Diagnostic::error(Code::NotAnAnswer, first.number(), message)
}
