//! Chooses the answer among a section's candidates: by kind, place and marks, never by score.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::candidate::{Candidate, Contents, Standing, doubt};
use super::clause::{Clause, Gist};
use super::expressions;
use super::parsing::{ReadCandidate, parse};
use super::question::{Question, contents};
use super::statements::choices_in;
use crate::code::Code;
use crate::context::Context;
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::kind::Kind;
use crate::wording::{code, listed, shortened};
use theory::machine::Model;

/// More candidates than this are rivals without being read.
const MOST_CANDIDATES: usize = 60;

pub struct Chooser<'a> {
    pub clauses: &'a [Clause<'a>],
    pub context: &'a Context,
    pub question: &'a Question,
    /// The lines are a section of a sheet, and not a whole file that was handed in as this answer.
    pub is_section: bool,
    /// The first clause that says that the answer comes; 0 if none does.
    pub answer_start: usize,
}

pub enum Selection<'a> {
    One(Box<ReadCandidate<'a>>),
    /// No candidate is left. These clauses are copied from the exercise.
    Nothing(Vec<usize>),
    Rivals(Diagnostic),
}

/// Kinds that are written alike.
fn family(kind: Kind) -> Kind {
    match kind {
        Kind::Dfa | Kind::Nfa => Kind::Gnfa,
        _ if kind.is_grammar() => Kind::Grammar,
        other => other,
    }
}

/// Keeps what `is_wanted` passes, unless that is nothing.
fn prefer<T>(all: &mut Vec<T>, is_wanted: impl Fn(&T) -> bool) {
    if all.iter().any(&is_wanted) {
        all.retain(is_wanted);
    }
}

impl<'a> Chooser<'a> {
    pub fn choose(&self, candidates: &'a [Candidate]) -> Selection<'a> {
        let kinds = &self.context.kinds;
        let mut shaped: Vec<&Candidate> = candidates.iter().collect();
        prefer(&mut shaped, |own| {
            own.has_shape_of(kinds) && (own.standing > Standing::Quoted || !kinds.is_empty())
        });
        shaped.retain(|own| {
            // Where any kind will do, an expression counts only if no machine or grammar is there.
            let stands_alone =
                matches!(own.body, Contents::Expression(_)) && own.standing >= Standing::Plain;
            own.has_shape_of(kinds)
                || kinds.is_empty() && stands_alone
                || !self.is_section
                    && !matches!(own.standing, Standing::Quoted | Standing::Introduced)
        });
        let scopes = self.scopes(&shaped);
        let mut pairs: Vec<(&Candidate, Range<usize>)> = shaped.into_iter().zip(scopes).collect();
        if pairs.len() > MOST_CANDIDATES {
            let best = pairs.iter().map(|(own, _)| self.rank(own)).max();
            pairs.retain(|(own, _)| Some(self.rank(own)) == best);
        }
        if pairs.len() > MOST_CANDIDATES {
            return Selection::Rivals(self.rivals(pairs.iter().map(|(own, _)| *own)));
        }
        let parsed =
            pairs.into_iter().map(|(own, scope)| parse(own, scope, self.clauses, self.context));
        let (copies, mut left): (Vec<ReadCandidate>, Vec<ReadCandidate>) =
            parsed.partition(|own| self.is_copied(own));
        if left.iter().all(|own| own.candidate.standing < Standing::Quoted)
            && !self.is_section
            && !copies.is_empty()
        {
            left = copies;
        } else if left.is_empty() {
            return Selection::Nothing(copies.into_iter().flat_map(|own| own.clauses).collect());
        }
        self.narrow(&mut left);
        self.decide(left)
    }

    /// For each candidate, the clauses that may name its start and accepting states.
    fn scopes(&self, candidates: &[&Candidate]) -> Vec<Range<usize>> {
        let stands = |own: &&&Candidate| {
            own.standing >= Standing::Plain && !matches!(own.body, Contents::Expression(_))
        };
        let machines: Vec<&&Candidate> = candidates.iter().filter(stands).collect();
        let come_first = machines.first().is_some_and(|first| {
            self.clauses[..=first.first()].iter().any(Clause::speaks_of_start)
        });
        // Where one machine's lines end and the next one's begin.
        let border = |pair: &[&&Candidate]| {
            let between = pair[0].last() + 1..pair[1].first();
            let trails = |&index: &usize| {
                !self.clauses[index].line.follows_gap && !self.clauses[index].speaks_of_start()
            };
            if come_first {
                between.clone().find(|index| !trails(index)).unwrap_or(between.end)
            } else {
                between.end
            }
        };
        let borders: Vec<usize> = machines.windows(2).map(border).collect();
        let scope = |own: &&Candidate| {
            let after = borders.partition_point(|&border| border <= own.first());
            after.checked_sub(1).map_or(0, |before| borders[before])
                ..borders.get(after).copied().unwrap_or(self.clauses.len())
        };
        candidates.iter().map(scope).collect()
    }

    fn is_copied(&self, own: &ReadCandidate) -> bool {
        let is_given =
            own.result.as_ref().is_ok_and(|document| self.question.gives(&document.machine));
        let is_claimed = own.candidate.standing >= Standing::Marked
            && self.is_section
            && own.candidate.last() + 1 == self.clauses.len();
        !is_claimed && (is_given || self.question.quotes(own.candidate, &self.context.alphabet))
    }

    /// What stands after the word "answer" goes before what stands above it.
    fn rank(&self, own: &Candidate) -> (bool, Standing) {
        (own.last() >= self.answer_start && own.standing >= Standing::Quoted, own.standing)
    }

    /// Drops the candidates of another kind, and those that only repeat a piece of another.
    fn narrow(&self, all: &mut Vec<ReadCandidate>) {
        let kinds = &self.context.kinds;
        let kind = |own: &ReadCandidate| {
            own.result.as_ref().ok().map(|document| Kind::of(&document.machine.model))
        };
        let is_related = |own: &ReadCandidate| {
            kind(own).is_none_or(|kind| {
                kinds.is_empty() || kinds.iter().any(|&asked| family(asked) == family(kind))
            })
        };
        let counts = |own: &ReadCandidate| {
            kind(own).is_some_and(|kind| kinds.iter().any(|&asked| kind.counts_as(asked)))
        };
        prefer(all, is_related);
        if all.iter().any(|own| counts(own) && own.candidate.standing >= Standing::Plain) {
            all.retain(|own| {
                counts(own) || own.result.is_err() || own.candidate.standing >= Standing::Marked
            });
        }
        let mut index = all.len();
        while index > 0 {
            index -= 1;
            let repeats = |(other, whole): (usize, &ReadCandidate)| {
                other != index
                    && self.rank(whole.candidate) >= self.rank(all[index].candidate)
                    && self.repeats(&all[index], whole)
            };
            if all.iter().enumerate().any(repeats) {
                all.remove(index);
            }
        }
    }

    /// Whether a candidate says nothing that `whole` does not.
    fn repeats(&self, piece: &ReadCandidate, whole: &ReadCandidate) -> bool {
        let squeezed =
            |text: &str| expressions::sides(text, &self.context.alphabet).1.replace(' ', "");
        let is_shown = |own: &Candidate| {
            own.standing < Standing::Plain
                || !self.clauses[own.first()].line.follows_gap
                    && self.clauses[own.first()].skipped.is_empty()
                    && own.first() > 0
                    && self.clauses[own.first() - 1].is_prose()
        };
        match (&piece.candidate.body, &whole.candidate.body) {
            (Contents::Expression(own), Contents::Expression(other)) => {
                squeezed(own) == squeezed(other)
                    || is_shown(piece.candidate) && squeezed(other).contains(&squeezed(own))
            }
            (Contents::Lines(own), Contents::Lines(other)) => {
                let known: FxHashSet<(String, String)> = choices_in(other).into_iter().collect();
                let is_chain = own.len() > 2
                    && own[1..].iter().all(|line| {
                        line.text.starts_with(['→', '-', '=']) && !line.text.contains('|')
                    });
                let is_later = piece.candidate.first() > whole.candidate.first()
                    && piece.candidate.standing < Standing::Marked;
                let all_known = choices_in(own).iter().all(|choice| known.contains(choice));
                is_later && is_chain
                    || all_known
                        && (piece.candidate.standing < Standing::Plain
                            || own.len() == 1
                            || choices_in(own).len() == known.len()
                            || !is_later)
            }
            _ => piece
                .result
                .as_ref()
                .ok()
                .zip(whole.result.as_ref().ok())
                .is_some_and(|(own, other)| contents(&own.machine) == contents(&other.machine)),
        }
    }

    fn decide(&self, mut all: Vec<ReadCandidate<'a>>) -> Selection<'a> {
        let best = all.iter().map(|own| self.rank(own.candidate)).max();
        let mut winners: Vec<usize> =
            (0..all.len()).filter(|&index| Some(self.rank(all[index].candidate)) == best).collect();
        if best.is_some_and(|(_, standing)| standing < Standing::Marked) {
            prefer(&mut winners, |&index| all[index].result.is_ok());
        }
        let is_broken = winners.iter().all(|&index| all[index].result.is_err());
        if winners.len() > 1 && !is_broken {
            return Selection::Rivals(
                self.rivals(winners.iter().map(|&index| all[index].candidate)),
            );
        }
        let largest = winners.iter().rev().max_by_key(|&&index| all[index].candidate.clauses.len());
        let Some(&index) = largest else { return Selection::Nothing(Vec::new()) };
        let mut winner = all.remove(index);
        let doubt = self.doubt_about(&winner, &all);
        if let Ok(document) = &mut winner.result {
            document.doubt = document.doubt.take().or(doubt);
        }
        Selection::One(Box::new(winner))
    }

    fn line(&self, own: &Candidate) -> Option<u32> {
        self.clauses[own.first()].number()
    }

    /// A candidate as a message names it.
    fn name(&self, own: &Candidate) -> String {
        let what = match &own.body {
            _ if own.is_table => "the table".to_owned(),
            Contents::Expression(text) => code(&shortened(text, 40)),
            Contents::Lines(lines) if !lines.is_empty() => code(&shortened(&lines[0].text, 40)),
            Contents::Tool(tool, _) => format!("the {} text", tool.name),
            _ => "the machine".to_owned(),
        };
        format!("{what} on line {}", self.line(own).unwrap_or(1))
    }

    fn rivals<'c>(&self, all: impl Iterator<Item = &'c Candidate> + Clone) -> Diagnostic {
        let message = format!(
            "There is more than one answer here: {}. Keep one, or write `Final answer:` before the one that counts.",
            listed(all.clone().map(|own| self.name(own)), "and")
        );
        Diagnostic::error(
            Code::SeveralAnswers,
            all.take(2).last().and_then(|own| self.line(own)),
            message,
        )
    }

    /// Whether an expression is the end of a chain of equations.
    fn is_worked_out(&self, own: &Candidate) -> bool {
        let is_step = |text: &str| text.starts_with('=') || text.matches('=').count() > 1;
        matches!(own.body, Contents::Expression(_))
            && own.clauses.iter().any(|&index| self.clauses[index].text.split(';').any(is_step))
    }

    fn is_alien(&self, document: &Document) -> bool {
        let (alphabet, model) = (&document.machine.alphabet, &document.machine.model);
        !self.is_related(model) && alphabet.len() > alphabet.declared()
    }

    /// Why the winner may not be what its author meant as the answer, or not all of it.
    fn doubt_about(&self, winner: &ReadCandidate, losers: &[ReadCandidate]) -> Option<Diagnostic> {
        let own = winner.candidate;
        let has_company = self.clauses.iter().enumerate().any(|(index, clause)| {
            !matches!(clause.gist, Gist::Layout | Gist::Aside) && !winner.clauses.contains(&index)
        });
        let guess = match own.standing {
            Standing::Quoted => Some("stands inside a sentence"),
            Standing::Stray | Standing::Word if has_company && self.is_section => {
                Some("may be only a sample")
            }
            _ if self.is_worked_out(own) => Some("is the end of a chain of equations"),
            _ if self.is_section && winner.result.as_ref().is_ok_and(has_foreign_names) => {
                Some("has letters that are no symbols, and may be names")
            }
            _ if winner.result.as_ref().is_ok_and(|document| self.is_alien(document)) => Some(
                "is neither of the kind nor over the alphabet that is asked for, and may be in an unknown format",
            ),
            _ if own.last() < self.answer_start => Some("stands above the place for the answer"),
            _ => None,
        };
        if let Some(guess) = guess {
            return Some(doubt(
                self.line(own),
                format!("{} was taken as the answer, but it {guess}", capitalised(self.name(own))),
            ));
        }
        let length = |own: &Candidate| {
            if let Contents::Expression(text) = &own.body { text.len() } else { 0 }
        };
        let could_count = |other: &&ReadCandidate| {
            let is_later = other.candidate.first() > own.first();
            let is_rule = matches!(other.candidate.body, Contents::Lines(_))
                && other.candidate.last() >= self.answer_start;
            match other.candidate.standing {
                _ if own.standing == Standing::Final => false,
                Standing::Stray | Standing::Word => false,
                Standing::Quoted => is_rule || is_later && length(other.candidate) >= length(own),
                Standing::Introduced => is_rule || is_later,
                _ => {
                    is_later || other.result.is_err() && other.candidate.last() >= self.answer_start
                }
            }
        };
        let other = losers.iter().find(could_count)?.candidate;
        Some(doubt(
            self.line(other),
            format!("{} was left out, and may belong to the answer", capitalised(self.name(other))),
        ))
    }

    /// Whether the answer is of a kind that is asked for, or at least written like one.
    pub fn is_related(&self, model: &Model) -> bool {
        let kinds = &self.context.kinds;
        kinds.is_empty() || kinds.iter().any(|&asked| family(asked) == family(Kind::of(model)))
    }
}

/// Whether an expression has a capital that is no symbol, or more stray letters than a slip leaves.
fn has_foreign_names(document: &Document) -> bool {
    let alphabet = &document.machine.alphabet;
    let foreign = &alphabet.names()[alphabet.declared()..];
    let has_capital = foreign.iter().any(|name| name.contains(char::is_uppercase));
    matches!(document.machine.model, Model::Regex(_))
        && (has_capital || foreign.len() > alphabet.declared())
}

fn capitalised(text: String) -> String {
    text.strip_prefix("the ").map_or_else(|| text.clone(), |rest| format!("The {rest}"))
}
