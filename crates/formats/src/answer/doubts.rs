//! Why the chosen candidate may not be what its author meant as the answer, or not all of it.

use super::candidate::{Body, Candidate, Prominence, doubt};
use super::choice::is_related;
use super::line::{LineKind, SectionLine};
use super::parsing::ReadCandidate;
use super::rules::Rule;
use super::section::Section;
use super::statements::{choices, choices_in, is_statement};
use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::kind::Kind;
use crate::lexical::scan::has_second_arrow;
use crate::lexical::tokens::{Phrase, names_in};
use crate::lexical::vocabulary::Term;
use crate::notation::text::source::SourceLine;
use crate::wording::{code, shortened};
use theory::context_free::grammar::Item;
use theory::context_free::pda::Acceptance;
use theory::machine::Model;
use theory::turing::machine::TuringAcceptance;

/// So many lines of prose are looked through, for so many of the states.
const MOST_LINES: usize = 200;
const MOST_STATES: usize = 100;
/// A longer sentence with "blank" in it is about what the machine does.
const LONGEST_DEFINITION: usize = 80;

/// A candidate as a message names it.
pub fn name_of(candidate: &Candidate, section: &Section) -> String {
    let what = match &candidate.body {
        _ if candidate.is_table => "the table".to_owned(),
        Body::Expression(text) => code(&shortened(text, 40)),
        Body::Statements(lines) if !lines.is_empty() => code(&shortened(&lines[0].text, 40)),
        Body::Tool(tool, _) => format!("the {} text", tool.name),
        _ => "the machine".to_owned(),
    };
    format!("{what} on line {}", section.lines[candidate.first()].block.place.line)
}

/// The chosen candidate in its section.
pub struct Chosen<'a> {
    pub section: &'a Section<'a>,
    pub read: &'a ReadCandidate<'a>,
}

impl<'a> Chosen<'a> {
    /// The lines that are no part of the answer, each with its index.
    pub fn skipped(&self) -> impl Iterator<Item = (usize, &'a SectionLine<'a>)> {
        self.section
            .lines
            .iter()
            .enumerate()
            .filter(|(index, _)| self.read.lines.binary_search(index).is_err())
    }

    /// Whether a line stands directly above or below a line of the answer.
    fn touches(&self, index: usize) -> bool {
        let is_read = |index: usize| self.read.candidate.lines.binary_search(&index).is_ok();
        let has_gap_before = |index: usize| self.section.lines[index].block.follows_gap;
        index > 0 && is_read(index - 1) && !has_gap_before(index)
            || is_read(index + 1) && !has_gap_before(index + 1)
    }

    /// An error for a line among the rules that starts as a rule does, and goes on in words.
    pub fn rule_with_words(&self) -> Option<Diagnostic> {
        let rules = self.read.candidate.statements()?;
        let known = std::cell::LazyCell::new(|| choices_in(rules));
        let is_new_rule = |(left, right): (Phrase, Phrase)| {
            let start = right.replace(' ', "");
            !left.contains(' ')
                && !known
                    .iter()
                    .any(|(known, choice)| **known == *left && start.starts_with(choice))
        };
        let could_be_rule = |(index, line): &(usize, &SectionLine)| {
            let is_close_prose = matches!(line.kind, LineKind::Prose) && self.touches(*index);
            is_close_prose
                && !line.text.has_only_double_arrows()
                && line.text.sides().is_some_and(is_new_rule)
        };
        let (_, line) = Rule::RuleWithWords.finds(self.skipped().find(could_be_rule))?;
        let message = format!(
            "{} could be a rule, but has words in it. Start a remark with `//`.",
            code(&line.text)
        );
        Some(Diagnostic::error(Code::NotUnderstood, line.number(), message))
    }

    /// The first doubt. `document` is what the candidate was read as, and `losers` are the other candidates.
    pub fn doubt(&self, document: &Document, losers: &[ReadCandidate]) -> Option<Diagnostic> {
        let lines = self.skipped().filter(|(index, _)| *index >= self.section.answer_start);
        let in_line = |(index, line): (usize, &SectionLine)| {
            Some(doubt(line.number(), self.cause_in(index, document)?))
        };
        unused_start(document)
            .or_else(|| {
                Some(self.about(
                    self.read.candidate,
                    "was taken as the answer, but it",
                    self.guess(document)?,
                ))
            })
            .or_else(|| {
                Some(self.about(
                    self.left_out(losers)?,
                    "was left out, and",
                    "may belong to the answer",
                ))
            })
            .or_else(|| self.unfound_acceptance(document))
            .or_else(|| self.convention_in_words(&document.machine.model))
            .or_else(|| lines.take(MOST_LINES).find_map(in_line))
    }

    fn about(&self, candidate: &Candidate, what_was_done: &str, cause: &str) -> Diagnostic {
        let name = name_of(candidate, self.section);
        let name = name.strip_prefix("the ").map_or(name.clone(), |rest| format!("The {rest}"));
        doubt(
            self.section.lines[candidate.first()].number(),
            format!("{name} {what_was_done} {cause}"),
        )
    }

    /// What makes the choice of this candidate a guess.
    fn guess(&self, document: &Document) -> Option<&'static str> {
        let (section, candidate, alphabet) =
            (self.section, self.read.candidate, &document.machine.alphabet);
        let kind = Kind::of(&document.machine.model);
        let has_company = self
            .skipped()
            .any(|(_, line)| !matches!(line.kind, LineKind::Layout | LineKind::Aside));
        let is_sample =
            candidate.prominence <= Prominence::Word && has_company && section.is_in_sheet;
        let is_step = |text: &str| text.starts_with('=') || text.matches('=').count() > 1;
        let is_worked_out = candidate.expression().is_some()
            && candidate
                .lines
                .iter()
                .any(|&index| section.lines[index].text.split(';').any(is_step));
        // A slip leaves a stray letter or two, and no capital.
        let foreign = &alphabet.names()[alphabet.declared()..];
        let are_names = foreign.len() > alphabet.declared()
            || foreign.iter().any(|name| name.contains(char::is_uppercase));
        let is_other_notation = !foreign.is_empty() && !is_related(kind, &section.context.kinds);
        let guesses = [
            (
                Rule::DoubtQuoted,
                candidate.prominence == Prominence::Quoted,
                "stands inside a sentence",
            ),
            (Rule::DoubtSample, is_sample, "may be only a sample"),
            (Rule::DoubtWorkedOut, is_worked_out, "is the end of a chain of equations"),
            (
                Rule::DoubtForeignNames,
                section.is_in_sheet && kind == Kind::Regex && are_names,
                "has letters that are no symbols, and may be names",
            ),
            (
                Rule::DoubtOtherNotation,
                is_other_notation,
                "is neither of the kind nor over the alphabet that is asked for, and may be in an unknown format",
            ),
            (
                Rule::DoubtAboveAnswer,
                candidate.last() < section.answer_start,
                "stands above the place for the answer",
            ),
        ];
        guesses.into_iter().find(|&(rule, holds, _)| rule.when(holds)).map(|(.., cause)| cause)
    }

    /// A loser that may correct the winner, or add to it.
    fn left_out<'c>(&self, losers: &[ReadCandidate<'c>]) -> Option<&'c Candidate> {
        let winner = self.read.candidate;
        let length = |candidate: &Candidate| candidate.expression().map_or(0, str::len);
        let could_count = |loser: &&ReadCandidate| {
            let is_later = loser.candidate.first() > winner.first();
            let follows_mark = loser.candidate.last() >= self.section.answer_start;
            let is_rule = follows_mark && loser.candidate.statements().is_some();
            match loser.candidate.prominence {
                Prominence::Stray | Prominence::Word => false,
                Prominence::Quoted => {
                    is_rule || is_later && length(loser.candidate) >= length(winner)
                }
                Prominence::Introduced => is_rule || is_later,
                _ => is_later || follows_mark && loser.result.is_err(),
            }
        };
        let loser =
            losers.iter().find(could_count).filter(|_| winner.prominence != Prominence::Final);
        Rule::DoubtLeftOut.finds(loser).map(|loser| loser.candidate)
    }

    /// What a skipped line may add to the answer.
    fn cause_in(&self, index: usize, document: &Document) -> Option<&'a str> {
        let (section, candidate, model) =
            (self.section, self.read.candidate, &document.machine.model);
        let (line, kind, rules) = (&section.lines[index], Kind::of(model), candidate.statements());
        let (text, is_later, is_close) =
            (&line.text, index > candidate.last(), self.touches(index));
        let names_state = || {
            let states = model.graph().map_or(&[][..], |graph| graph.states);
            states
                .iter()
                .take(MOST_STATES)
                .any(|state| names_in(text).any(|name| name == state.name))
        };
        let is_other_kind = !section.context.kinds.iter().any(|&asked| kind.counts_as(asked));
        let may_be_step = !candidate.is_marked() && (is_other_kind || section.question.has_given());
        Some(match line.kind {
            LineKind::Attachment if line.block.is_unreadable() => {
                line.block.as_str().trim_end_matches('.')
            }
            LineKind::Attachment if Rule::DoubtPicture.when(is_later && may_be_step) => {
                "The picture or file here was not read, and may be the answer"
            }
            LineKind::Prose
                if Rule::DoubtMoveInSentence
                    .when(rules.is_some_and(|rules| has_new_move(text, rules))) =>
            {
                "This line has a move, and words that were not understood"
            }
            LineKind::Prose
                if Rule::DoubtUnlistedMoves.when(text.says(Term::Otherwise) && names_state()) =>
            {
                "This line may speak of moves that are not listed"
            }
            LineKind::Prose
                if Rule::DoubtMoveInWords.when(is_close && rules.is_some() && names_state()) =>
            {
                "This line was skipped, and may be a move in words"
            }
            LineKind::Formula
                if Rule::DoubtRestOfExpression
                    .when(is_close && is_later && kind == Kind::Regex) =>
            {
                "This line was skipped, and may be a part of the expression"
            }
            LineKind::Statements(_)
                if Rule::DoubtDerivationOrRules
                    .when(rules.is_some_and(|rules| could_be_rules(text, rules))) =>
            {
                "This line was taken as a derivation, and may be rules"
            }
            _ => return None,
        })
    }

    /// A machine that accepts nothing has more likely a mark that we do not know, if there is anything
    /// beside its moves.
    fn unfound_acceptance(&self, document: &Document) -> Option<Diagnostic> {
        let (section, candidate, model) =
            (self.section, self.read.candidate, &document.machine.model);
        let states = model.graph()?.states;
        let has_none =
            states.iter().all(|state| !state.accepting) && document.landmarks.accept.is_none();
        let is_plain = |line: &SectionLine| {
            matches!(line.kind, LineKind::Statements(_) | LineKind::Headers(_))
                || line.whole.trim().is_empty()
        };
        let is_told_by_name =
            section.is_in_sheet && states.iter().any(|state| state.name.contains("acc"));
        let has_more = candidate.is_table || is_told_by_name || !section.lines.iter().all(is_plain);
        let is_typed = !matches!(candidate.body, Body::Tool(..));
        let cause = "No accepting state was found. Mark one with `*` in a table, or name it in a line such as `accept: q1`";
        Rule::DoubtNoAcceptingState
            .when(has_none && has_more && is_typed && needs_accepting_state(model))
            .then(|| doubt(section.lines[candidate.first()].number(), cause))
    }

    /// A sentence that may say how the stack starts, or what the blank is.
    fn convention_in_words(&self, model: &Model) -> Option<Diagnostic> {
        let lacks_bottom = matches!(model, Model::Pda(pda) if pda.initial_stack.is_empty());
        let names_one = |text: &Phrase| {
            let is_blank = matches!(model, Model::Turing(_))
                && text.contains("blank")
                && text.len() < LONGEST_DEFINITION;
            let is_bottom = lacks_bottom && text.contains("bottom");
            (is_blank || is_bottom) && text.says(Term::Is) || is_blank && text.contains("denot")
        };
        let prose = self.section.lines.iter().filter(|line| matches!(line.kind, LineKind::Prose));
        let line = Rule::DoubtConventionInWords
            .finds(prose.take(MOST_LINES).find(|line| names_one(&line.text)))?;
        Some(doubt(line.number(), "This line may name the bottom of the stack, or the blank"))
    }
}

fn needs_accepting_state(model: &Model) -> bool {
    let by_stack = matches!(model, Model::Pda(pda) if !matches!(pda.acceptance, Acceptance::FinalState | Acceptance::Both));
    let by_halting = matches!(model, Model::Turing(machine) if machine.customs.accepts == TuringAcceptance::ByHalting);
    !by_stack && !by_halting
}

/// A grammar starts with its first variable, but its author may have meant an `S` further down.
fn unused_start(document: &Document) -> Option<Diagnostic> {
    let Model::Grammar(grammar) = &document.machine.model else { return None };
    let first = grammar.name(grammar.start);
    let is_assumed = document.landmarks.start.is_none() && !first.starts_with('S');
    let rule_of_s =
        grammar.rules.iter().find(|rule| is_assumed && grammar.name(rule.left) == "S")?;
    let mut users =
        grammar.rules.iter().filter(|rule| rule.right.contains(&Item::Variable(rule_of_s.left)));
    let cause = format!(
        "{} was taken as the start variable because its rule is the first, but `S` may be meant",
        code(first)
    );
    Rule::DoubtStartVariable
        .when(users.all(|rule| rule.left == rule_of_s.left))
        .then(|| doubt(rule_of_s.line, cause))
}

/// Whether a sentence has a `δ(…) = …` for which the answer has none.
fn has_new_move(text: &Phrase, moves: &[SourceLine]) -> bool {
    let quoted = text.find("δ(").map(|at| text.part(&text[at..])).filter(is_statement);
    let is_new =
        |(left, _): &(String, String)| choices_in(moves).iter().all(|(known, _)| known != left);
    quoted.is_some_and(|quoted| choices(&quoted, "").first().is_some_and(is_new))
}

/// Whether a skipped derivation has single arrows and spaces, or is one step that no rule takes.
fn could_be_rules(text: &Phrase, rules: &[SourceLine]) -> bool {
    if has_second_arrow(text) {
        let has_spaces = text.replace("->", "→").split('→').any(|form| form.trim().contains(' '));
        return !text.has_only_double_arrows() && has_spaces;
    }
    let is_known = || choices(text, "").iter().all(|choice| choices_in(rules).contains(choice));
    text.has_only_double_arrows() && is_statement(text) && !is_known()
}
