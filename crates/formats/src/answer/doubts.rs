//! What the lines that were skipped may add to an answer.

use super::candidate::{Contents, Standing, doubt};
use super::choice::Chooser;
use super::clause::{Clause, Gist, names_in};
use super::parsing::ReadCandidate;
use super::statements::choices_in;
use super::statements::{choices, has_double_arrow, is_statement};
use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::kind::Kind;
use crate::lexical::scan::{has_second_arrow, split_at_arrow};
use crate::lexical::vocabulary::Term;
use crate::wording::code;
use theory::context_free::pda::Acceptance;
use theory::machine::Model;
use theory::turing::machine::TuringAcceptance;

/// So many lines of prose are looked through.
const MOST_LINES: usize = 200;

/// The clauses that are no part of the answer, each with its index.
pub fn skipped<'a>(
    parsed: &'a ReadCandidate,
    clauses: &'a [Clause<'a>],
) -> impl Iterator<Item = (usize, &'a Clause<'a>)> {
    clauses.iter().enumerate().filter(|(index, _)| parsed.clauses.binary_search(index).is_err())
}

/// Whether a clause stands directly above or below a line of the answer.
fn touches(index: usize, parsed: &ReadCandidate, clauses: &[Clause]) -> bool {
    let is_own = |index: usize| parsed.candidate.clauses.binary_search(&index).is_ok();
    index > 0 && is_own(index - 1) && !clauses[index].line.follows_gap
        || is_own(index + 1) && !clauses[index + 1].line.follows_gap
}

/// A line among the rules that starts as a rule does, and goes on in words.
pub fn skipped_rule(parsed: &ReadCandidate, chooser: &Chooser) -> Option<Diagnostic> {
    let Contents::Lines(lines) = &parsed.candidate.body else { return None };
    let known = std::cell::LazyCell::new(|| choices_in(lines));
    let could_be_rule = |(index, clause): &(usize, &Clause)| {
        let Some((left, right)) =
            split_at_arrow(&clause.text).filter(|_| matches!(clause.gist, Gist::Prose))
        else {
            return false;
        };
        let (own, start) = (left.replace(' ', ""), right.replace(' ', ""));
        let is_known =
            || known.iter().any(|(left, right)| *left == own && start.starts_with(right));
        touches(*index, parsed, chooser.clauses)
            && !left.contains(' ')
            && !has_double_arrow(&clause.text)
            && !is_known()
    };
    let (_, clause) = skipped(parsed, chooser.clauses).find(could_be_rule)?;
    let message = format!(
        "{} could be a rule, but has words in it. Start a remark with `//`.",
        code(&clause.text)
    );
    Some(Diagnostic::error(Code::NotUnderstood, clause.number(), message))
}

/// What the skipped lines may add to the answer.
pub fn doubt_in_prose(
    parsed: &ReadCandidate,
    document: &Document,
    chooser: &Chooser,
) -> Option<Diagnostic> {
    let states = document.machine.model.graph().map_or(&[][..], |graph| graph.states);
    let names_state = |text: &str| {
        states.iter().take(100).any(|state| names_in(text).any(|name| name == state.name))
    };
    let kind = Kind::of(&document.machine.model);
    let is_other_kind = !chooser.context.kinds.iter().any(|&asked| kind.counts_as(asked));
    let may_be_step = parsed.candidate.standing < Standing::Marked
        && (is_other_kind || chooser.question.has_given());
    let cause = |(index, clause): (usize, &Clause)| {
        let (text, is_later) = (&clause.text[..], index > parsed.candidate.last());
        let is_close = touches(index, parsed, chooser.clauses);
        let is_among_lines = is_close && matches!(parsed.candidate.body, Contents::Lines(_));
        let cause = match clause.gist {
            Gist::Attachment if clause.line.is_unreadable() => {
                clause.line.as_str().trim_end_matches('.')
            }
            Gist::Attachment if is_later && may_be_step => {
                "The picture or file here was not read, and may be the answer"
            }
            Gist::Prose if is_new_move(text, parsed) => {
                "This line has a move, and words that were not understood"
            }
            Gist::Prose if Term::Otherwise.is_in(text) && names_state(text) => {
                "This line may speak of moves that are not listed"
            }
            Gist::Prose if is_among_lines && names_state(text) => {
                "This line was skipped, and may be a move in words"
            }
            Gist::Formula if is_close && is_later && kind == Kind::Regex => {
                "This line was skipped, and may be a part of the expression"
            }
            Gist::Statements(_) if kind != Kind::Regex && could_be_rules(text, parsed) => {
                "This line was taken as a derivation, and may be rules"
            }
            _ => return None,
        };
        Some(doubt(clause.number(), cause))
    };
    let lines =
        skipped(parsed, chooser.clauses).filter(|(index, _)| *index >= chooser.answer_start);
    unfound_acceptance(parsed, document, chooser)
        .or_else(|| unread_convention(&document.machine.model, chooser.clauses))
        .or_else(|| lines.take(MOST_LINES).find_map(cause))
}

/// A machine that accepts nothing has more likely a mark that we do not know, if there is anything
/// beside its moves.
fn unfound_acceptance(
    parsed: &ReadCandidate,
    document: &Document,
    chooser: &Chooser,
) -> Option<Diagnostic> {
    let (model, candidate) = (&document.machine.model, parsed.candidate);
    let has_none = model.graph()?.states.iter().all(|state| !state.accepting)
        && document.landmarks.accept.is_none();
    let is_bare = |clause: &Clause| {
        matches!(clause.gist, Gist::Statements(_) | Gist::Headers(_))
            || clause.whole.trim().is_empty()
    };
    let is_named = model.graph()?.states.iter().any(|state| state.name.contains("acc"));
    let has_more = candidate.is_table
        || !chooser.clauses.iter().all(is_bare)
        || chooser.is_section && is_named;
    let cause = "No accepting state was found. Mark one with `*` in a table, or name it in a line such as `accept: q1`";
    (has_none
        && has_more
        && needs_accepting_state(model)
        && !matches!(candidate.body, Contents::Tool(..)))
    .then(|| doubt(chooser.clauses[candidate.first()].number(), cause))
}

/// A sentence that may say how the stack starts, or what the blank is.
fn unread_convention(model: &Model, clauses: &[Clause]) -> Option<Diagnostic> {
    let is_about_one = |text: &str| match model {
        Model::Pda(pda) => {
            pda.initial_stack.is_empty() && text.contains("bottom") && Term::Is.is_in(text)
        }
        Model::Turing(_) => {
            text.contains("blank")
                && (Term::Is.is_in(text) || text.contains("denot"))
                && text.len() < 80
        }
        _ => false,
    };
    let mut prose =
        clauses.iter().filter(|clause| matches!(clause.gist, Gist::Prose)).take(MOST_LINES);
    let clause = prose.find(|clause| is_about_one(&clause.text))?;
    Some(doubt(clause.number(), "This line may name the bottom of the stack, or the blank"))
}

fn needs_accepting_state(model: &Model) -> bool {
    match model {
        Model::Pda(pda) => matches!(pda.acceptance, Acceptance::FinalState | Acceptance::Both),
        Model::Turing(own) => own.customs.accepts != TuringAcceptance::ByHalting,
        _ => true,
    }
}

/// Whether a sentence has a `δ(…) = …` for which the answer has none.
fn is_new_move(text: &str, parsed: &ReadCandidate) -> bool {
    let Contents::Lines(lines) = &parsed.candidate.body else { return false };
    let quoted = text.find("δ(").map(|at| &text[at..]).filter(|own| is_statement(own));
    let is_new =
        |(left, _): &(String, String)| choices_in(lines).iter().all(|(own, _)| own != left);
    quoted.is_some_and(|own| choices(own, "").iter().take(1).any(is_new))
}

/// Whether a skipped derivation has single arrows and spaces, or is one step that no rule takes.
fn could_be_rules(text: &str, parsed: &ReadCandidate) -> bool {
    let Contents::Lines(lines) = &parsed.candidate.body else { return false };
    match has_second_arrow(text) {
        true => {
            !has_double_arrow(text)
                && text.replace("->", "→").split('→').any(|form| form.trim().contains(' '))
        }
        false => {
            has_double_arrow(text)
                && is_statement(text)
                && !choices(text, "").iter().all(|choice| choices_in(lines).contains(choice))
        }
    }
}
