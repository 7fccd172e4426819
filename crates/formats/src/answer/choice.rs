//! Chooses the answer among a section's candidates: by kind, place and marks, never by score.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::candidate::{Body, Candidate, Prominence};
use super::expressions;
use super::line::SectionLine;
use super::parsing::{ReadCandidate, parse};
use super::question::contents;
use super::rules::Rule;
use super::section::Section;
use super::statements::choices_in;
use crate::kind::Kind;
use crate::lexical::signs::is_arrowhead;
use crate::notation::text::source::SourceLine;

/// More candidates than this are rivals without being read.
const MOST_CANDIDATES: usize = 60;

pub enum Selection<'a> {
    /// The winner, and the others that it was preferred to.
    One(Box<ReadCandidate<'a>>, Vec<ReadCandidate<'a>>),
    /// No candidate is left. These lines are copied from the exercise.
    Nothing(Vec<usize>),
    Rivals(Vec<&'a Candidate>),
}

/// Whether a kind is asked for, or at least written like one that is.
pub fn is_related(kind: Kind, asked: &[Kind]) -> bool {
    let family = |kind: Kind| match () {
        () if matches!(kind, Kind::Dfa | Kind::Nfa) => Kind::Gnfa,
        () if kind.is_grammar() => Kind::Grammar,
        () => kind,
    };
    asked.is_empty() || asked.iter().any(|&asked| family(asked) == family(kind))
}

/// Keeps what `is_wanted` passes, unless that is nothing.
fn prefer<T>(all: &mut Vec<T>, is_wanted: impl Fn(&T) -> bool) {
    if all.iter().any(&is_wanted) {
        all.retain(is_wanted);
    }
}

impl Section<'_> {
    pub fn choose<'c>(&self, candidates: &'c [Candidate]) -> Selection<'c> {
        let shaped = self.of_a_fitting_shape(candidates);
        let mut scoped: Vec<_> = shaped.iter().copied().zip(self.scopes(&shaped)).collect();
        if scoped.len() > MOST_CANDIDATES {
            let best = shaped.iter().map(|candidate| self.rank(candidate)).max();
            scoped.retain(|(candidate, _)| Some(self.rank(candidate)) == best);
        }
        if scoped.len() > MOST_CANDIDATES {
            return Selection::Rivals(scoped.into_iter().map(|(candidate, _)| candidate).collect());
        }
        let parsed = scoped.into_iter().map(|(candidate, scope)| parse(candidate, scope, self));
        let (copies, mut left): (Vec<ReadCandidate>, Vec<ReadCandidate>) =
            parsed.partition(|read| Rule::CopiedFromQuestion.when(self.is_copied(read)));
        // A file that has only the copy was handed in as the answer all the same.
        let has_only_copies = !copies.is_empty()
            && left.iter().all(|read| read.candidate.prominence < Prominence::Quoted);
        if has_only_copies && !self.is_in_sheet {
            left = copies;
        } else if left.is_empty() {
            return Selection::Nothing(copies.into_iter().flat_map(|read| read.lines).collect());
        }
        self.keep_the_kind_asked_for(&mut left);
        self.drop_repeated_pieces(&mut left);
        self.decide(left)
    }

    /// A file of its own keeps what has the wrong shape too, so that its author is told what it is.
    fn of_a_fitting_shape<'c>(&self, candidates: &'c [Candidate]) -> Vec<&'c Candidate> {
        let kinds = &self.context.kinds;
        let mut shaped: Vec<&Candidate> = candidates.iter().collect();
        prefer(&mut shaped, |candidate| {
            candidate.has_shape_of(kinds)
                && (candidate.prominence > Prominence::Quoted || !kinds.is_empty())
        });
        shaped.retain(|candidate| {
            // Where any kind will do, an expression counts only if no machine or grammar is there.
            let will_do =
                kinds.is_empty() && candidate.expression().is_some() && candidate.stands_alone();
            let is_in_sentence =
                matches!(candidate.prominence, Prominence::Quoted | Prominence::Introduced);
            candidate.has_shape_of(kinds) || will_do || !self.is_in_sheet && !is_in_sentence
        });
        shaped
    }

    /// For each candidate, the lines that may name its start and accepting states.
    fn scopes(&self, candidates: &[&Candidate]) -> Vec<Range<usize>> {
        let is_machine =
            |candidate: &&Candidate| candidate.stands_alone() && candidate.expression().is_none();
        let machines: Vec<&Candidate> = candidates.iter().copied().filter(is_machine).collect();
        let headers_come_first = machines.first().is_some_and(|first| {
            self.lines[..=first.first()].iter().any(SectionLine::speaks_of_start)
        });
        // Where one machine's lines end and the next one's begin.
        let border = |pair: &[&Candidate]| {
            let begins = |&index: &usize| {
                self.lines[index].block.follows_gap || self.lines[index].speaks_of_start()
            };
            let first_header = (pair[0].last() + 1..pair[1].first()).find(begins);
            first_header.filter(|_| headers_come_first).unwrap_or(pair[1].first())
        };
        let borders: Vec<usize> = machines.windows(2).map(border).collect();
        let scope = |candidate: &&Candidate| {
            let (before, after) =
                borders.split_at(borders.partition_point(|&border| border <= candidate.first()));
            before.last().copied().unwrap_or(0)..after.first().copied().unwrap_or(self.lines.len())
        };
        candidates.iter().map(scope).collect()
    }

    fn is_copied(&self, read: &ReadCandidate) -> bool {
        let candidate = read.candidate;
        let is_given =
            read.document().is_some_and(|document| self.question.gives(&document.machine));
        let is_claimed =
            candidate.is_marked() && self.is_in_sheet && candidate.last() + 1 == self.lines.len();
        !is_claimed && (is_given || self.question.quotes(candidate, self.alphabet()))
    }

    fn rank(&self, candidate: &Candidate) -> (bool, Prominence) {
        let follows_mark =
            candidate.last() >= self.answer_start && candidate.prominence >= Prominence::Quoted;
        (Rule::AfterAnswerMark.when(follows_mark), candidate.prominence)
    }

    fn keep_the_kind_asked_for(&self, all: &mut Vec<ReadCandidate>) {
        let asked = &self.context.kinds;
        let counts = |read: &ReadCandidate| {
            read.kind().is_some_and(|kind| asked.iter().any(|&asked| kind.counts_as(asked)))
        };
        prefer(all, |read| read.kind().is_none_or(|kind| is_related(kind, asked)));
        if Rule::KindAskedFor
            .when(all.iter().any(|read| counts(read) && read.candidate.stands_alone()))
        {
            all.retain(|read| counts(read) || read.result.is_err() || read.candidate.is_marked());
        }
    }

    fn drop_repeated_pieces(&self, all: &mut Vec<ReadCandidate>) {
        for index in (0..all.len()).rev() {
            let piece = &all[index];
            let has_piece = |(other, whole): (usize, &ReadCandidate)| {
                other != index
                    && self.rank(whole.candidate) >= self.rank(piece.candidate)
                    && self.repeats(piece, whole)
            };
            if Rule::RepeatedPiece.when(all.iter().enumerate().any(has_piece)) {
                all.remove(index);
            }
        }
    }

    /// Whether a candidate says nothing that `whole` does not.
    fn repeats(&self, piece: &ReadCandidate, whole: &ReadCandidate) -> bool {
        match (&piece.candidate.body, &whole.candidate.body) {
            (Body::Expression(part), Body::Expression(all)) => {
                let [part, all] = [part, all]
                    .map(|text| expressions::sides(text, self.alphabet()).1.replace(' ', ""));
                part == all || self.is_part_of_prose(piece.candidate) && all.contains(&part)
            }
            (Body::Statements(part), Body::Statements(all)) => {
                let is_later = piece.candidate.first() > whole.candidate.first()
                    && !piece.candidate.is_marked();
                let (choices, known) = (choices_in(part), FxHashSet::from_iter(choices_in(all)));
                // A later grammar with fewer rules may be a correction.
                let is_only_shown = !piece.candidate.stands_alone()
                    || part.len() == 1
                    || choices.len() == known.len();
                let is_known = choices.iter().all(|choice| known.contains(choice));
                is_later && is_derivation(part) || is_known && (is_only_shown || !is_later)
            }
            _ => piece
                .document()
                .zip(whole.document())
                .is_some_and(|(a, b)| contents(&a.machine) == contents(&b.machine)),
        }
    }

    /// Whether a candidate is inside a sentence, or directly below one.
    fn is_part_of_prose(&self, candidate: &Candidate) -> bool {
        let (line, above) =
            (&self.lines[candidate.first()], self.lines[..candidate.first()].last());
        !candidate.stands_alone()
            || !line.block.follows_gap && line.is_bare() && above.is_some_and(SectionLine::is_prose)
    }

    fn decide<'c>(&self, mut all: Vec<ReadCandidate<'c>>) -> Selection<'c> {
        let best = all.iter().map(|read| self.rank(read.candidate)).max();
        let mut winners: Vec<usize> =
            (0..all.len()).filter(|&index| Some(self.rank(all[index].candidate)) == best).collect();
        if Rule::ReadableFirst
            .when(best.is_some_and(|(_, prominence)| prominence < Prominence::Marked))
        {
            prefer(&mut winners, |&index| all[index].result.is_ok());
        }
        if winners.len() > 1 && winners.iter().any(|&index| all[index].result.is_ok()) {
            return Selection::Rivals(winners.iter().map(|&index| all[index].candidate).collect());
        }
        // Of several that cannot be read, the errors of the largest help most.
        match winners.into_iter().rev().max_by_key(|&index| all[index].candidate.lines.len()) {
            Some(index) => Selection::One(Box::new(all.remove(index)), all),
            None => Selection::Nothing(Vec::new()),
        }
    }
}

/// Whether each line after the first is one more step, with its arrow at the start.
fn is_derivation(lines: &[SourceLine]) -> bool {
    let is_step = |line: &SourceLine| {
        line.text.starts_with(|c| is_arrowhead(c) || "-=".contains(c)) && !line.text.contains('|')
    };
    lines.len() > 2 && lines[1..].iter().all(is_step)
}
