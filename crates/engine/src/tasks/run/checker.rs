//! Checks one written run, step by step.
//!
//! A step is right if it follows from the configuration before it as that was written, or as it should
//! have been. So one slip is charged once, whether the student carries it on or not.

use super::reading::{RunReader, WrittenConfiguration};
use crate::exercise::step_task::Material;
use crate::outcome::assessment::{Assessed, Assessment, Slip, Unassessed};
use crate::outcome::figure::{Figure, marked};
use crate::tasks::common::writing;
use formats::notation::steps::chain::{Chain, ChainLink};
use formats::wording::{code, counted, listed};
use formats::write::text;
use theory::alphabet::Word;
use theory::state::State;
use theory::stepwise::runs::{MOST_STEPS, RunConfiguration, Stepper};

pub struct RunChecker<'a> {
    pub on: Material<'a>,
    pub stepper: &'a Stepper<'a>,
    pub states: &'a [State],
    pub is_member: bool,
}

/// A configuration as it was written, and the word that the arrow before it says that it reads.
struct RunStep<'a> {
    link: &'a ChainLink<WrittenConfiguration>,
    read: Option<Word>,
    has_input: bool,
    text: &'a str,
}

impl RunChecker<'_> {
    fn shown(&self, at: &RunConfiguration) -> String {
        code(&writing::configuration(at, self.stepper, self.states, &self.on.machine.alphabet))
    }

    /// In `p a → q b → r`, the symbol after a state belongs to the arrow, and is not the unread input.
    fn entries<'r>(
        &self,
        run: &'r Chain<WrittenConfiguration>,
        reader: &RunReader,
    ) -> Vec<RunStep<'r>> {
        let is_finite = matches!(self.stepper, Stepper::Path(_) | Stepper::Sets(_));
        let (last, before) = (&run.links[run.links.len() - 1], &run.links[..run.links.len() - 1]);
        let are_labels = is_finite
            && !last.value.has_input
            && before
                .iter()
                .all(|link| link.value.readings[0].rest.len() <= 1 && !link.text.contains(','));
        let entry = |(index, link): (usize, &'r ChainLink<WrittenConfiguration>)| {
            let before = index
                .checked_sub(1)
                .map(|before| &run.links[before].value)
                .filter(|before| are_labels && before.has_input);
            let read = link
                .label
                .as_ref()
                .and_then(|label| reader.word(label))
                .or(before.map(|before| before.readings[0].rest.clone()));
            RunStep {
                link,
                read: read.filter(|_| is_finite || !link.value.has_input),
                has_input: link.value.has_input && !are_labels,
                text: link
                    .text
                    .rsplit_once(' ')
                    .filter(|_| link.value.has_input && are_labels)
                    .map_or(&link.text[..], |(state, _)| state.trim_end()),
            }
        };
        run.links.iter().enumerate().map(entry).collect()
    }

    fn fits(
        &self,
        entry: &RunStep,
        from: Option<&RunConfiguration>,
        to: &RunConfiguration,
    ) -> bool {
        let reads_right = from
            .zip(entry.read.as_ref())
            .is_none_or(|(from, read)| from.rest == [&read[..], &to.rest].concat());
        reads_right
            && entry.link.value.readings.iter().any(|written| {
                if entry.has_input {
                    self.stepper.same(written, to)
                } else {
                    written.states == to.states && written.stack == to.stack
                }
            })
    }

    /// The configurations that an entry may be, one step after one of these.
    fn following(&self, from: &[RunConfiguration], entry: &RunStep) -> Vec<RunConfiguration> {
        let mut next: Vec<RunConfiguration> = Vec::new();
        for at in from {
            let mut all: Vec<RunConfiguration> =
                self.stepper.successors(at).into_iter().map(|(_, to)| to).collect();
            // On sets, the empty moves may be shown as a step of their own.
            if let Stepper::Sets(hops) = self.stepper {
                let closed =
                    RunConfiguration { states: hops.closure(at.states.clone()), ..at.clone() };
                all.extend((closed != *at || entry.read == Some(Word::new())).then_some(closed));
            }
            all.retain(|to| self.fits(entry, Some(at), to) && !next.contains(to));
            next.extend(all);
        }
        next
    }

    /// A wrong entry, taken at its word. One that leaves the input out has read the next symbol.
    fn as_written(&self, entry: &RunStep, before: &RunConfiguration) -> RunConfiguration {
        let written = entry.link.value.readings[0].clone();
        let read = entry.read.as_ref().map_or(1, Vec::len).min(before.rest.len());
        if entry.has_input {
            written
        } else {
            RunConfiguration { rest: before.rest[read..].to_vec(), ..written }
        }
    }

    /// A set that is not closed yet, where the next step says that it closes it.
    fn before_closing(
        &self,
        from: &[RunConfiguration],
        entry: &RunStep,
        next: Option<&RunStep>,
    ) -> Option<RunConfiguration> {
        let (Stepper::Sets(hops), Some(next)) = (self.stepper, next) else { return None };
        let open = RunConfiguration {
            states: hops.moved(&from[0].states, *from[0].rest.first()?),
            rest: from[0].rest[1..].to_vec(),
            ..RunConfiguration::default()
        };
        (next.read == Some(Word::new()) && self.fits(entry, Some(&from[0]), &open)).then_some(open)
    }

    /// Where the run is after its first entry, and the slip if that is no start. The start may be left out.
    fn begin(
        &self,
        first: &RunStep,
        next: Option<&RunStep>,
    ) -> (Vec<RunConfiguration>, Option<Slip>) {
        let starts = self.stepper.starts(&self.on.words[0]);
        let mut fitting: Vec<RunConfiguration> =
            starts.iter().filter(|start| self.fits(first, None, start)).cloned().collect();
        if let Stepper::Sets(hops) = self.stepper {
            let open = RunConfiguration {
                states: hops.automaton.starts.iter().copied().collect(),
                ..starts[0].clone()
            };
            let is_closed_next = next.is_some_and(|next| next.read == Some(Word::new()));
            fitting.extend((is_closed_next && self.fits(first, None, &open)).then_some(open));
        }
        if fitting.is_empty() && first.has_input {
            fitting = self.following(&starts, first);
        }
        if !fitting.is_empty() {
            return (fitting, None);
        }
        let reason = format!(
            "A run on {} does not start with {}.",
            self.on.shown(&self.on.words[0]),
            code(first.text)
        );
        let written = RunConfiguration {
            rest: if first.has_input { &first.link.value.readings[0] } else { &starts[0] }
                .rest
                .clone(),
            ..first.link.value.readings[0].clone()
        };
        (
            [vec![written], starts.clone()].concat(),
            Some(
                Slip::new(first.link.line, reason)
                    .mended(format!("It starts with {}.", self.shown(&starts[0]))),
            ),
        )
    }

    pub fn check(&self, run: &Chain<WrittenConfiguration>, reader: &RunReader) -> Assessed {
        if let Some(error) = &run.error {
            return Err(error.clone().into());
        }
        if run.links.len() > 2 * MOST_STEPS {
            return Err(Unassessed::Open(format!(
                "The run has more than {} steps.",
                2 * MOST_STEPS
            )));
        }
        let entries = self.entries(run, reader);
        let (mut current, first) = self.begin(&entries[0], entries.get(1));
        let mut figure = vec![marked(entries[0].text, first.is_some())];
        let (mut slips, mut right): (Vec<Slip>, usize) = (first.into_iter().collect(), 0);
        for (index, entry) in entries.iter().enumerate().skip(1) {
            let mut next = self.following(&current, entry);
            next.extend(self.before_closing(&current, entry, entries.get(index + 1)));
            let arrow = entry.read.as_ref().map_or("⊢".to_owned(), |read| {
                format!("─{}→", self.on.machine.alphabet.show(read))
            });
            figure.push(marked(&format!("{arrow} {}", entry.text), next.is_empty()));
            if next.is_empty() {
                slips.push(self.slip(&current[0], entry, &entries[index - 1]));
                next.push(self.as_written(entry, &current[0]));
                next.extend(
                    self.stepper
                        .successors(&current[0])
                        .into_iter()
                        .map(|(_, to)| to)
                        .chain([current[0].clone()]),
                );
            } else {
                right += 1;
            }
            current = next;
        }
        let (ending, missing) =
            self.ending(&current, !slips.is_empty(), entries[entries.len() - 1].link).unzip();
        let longest = self
            .stepper
            .model(&self.on.words[0], self.is_member)
            .map_or(right, |model| right.min(model.len() - 1));
        let tally = Some((longest, longest + slips.len() + missing.unwrap_or(0), "step"));
        slips.extend(ending);
        let checked = format!(
            "Each step is one of the machine's, and the run {}.",
            if self.is_member { "accepts" } else { "cannot go on to accept" }
        );
        Ok(Assessment {
            checked,
            slips,
            tally,
            figure: Some(Figure::Steps(figure)),
            doubt: run.doubt.clone(),
            ..Assessment::default()
        })
    }

    /// What is wrong with stopping here, and how many steps are missing.
    fn ending(
        &self,
        current: &[RunConfiguration],
        has_slipped: bool,
        last: &ChainLink<WrittenConfiguration>,
    ) -> Option<(Slip, usize)> {
        let must_accept = self.is_member && !has_slipped;
        let is_end = |at: &RunConfiguration| {
            self.stepper.accepts(at) || !must_accept && self.stepper.is_over(at)
        };
        let (word, shown) = (self.on.shown(&self.on.words[0]), code(&last.text));
        match self.stepper.search(current.to_vec(), is_end).as_deref() {
            Some([_]) => None,
            Some(rest) => Some((
                Slip::new(
                    last.line,
                    format!("The run stops at {shown}, but the machine is not done with {word}."),
                )
                .mended(format!("It goes on to {}.", self.shown(&rest[1]))),
                rest.len() - 1,
            )),
            None if has_slipped => None,
            None => Some((
                Slip::new(
                    last.line,
                    format!(
                        "The machine accepts {word}, but this run cannot: it ends at {shown}. An earlier step has another choice."
                    ),
                ),
                self.on.words[0].len().max(1),
            )),
        }
    }

    fn slip(&self, from: &RunConfiguration, entry: &RunStep, before: &RunStep) -> Slip {
        let (options, to) = (self.stepper.successors(from), self.as_written(entry, from));
        let (source, target) = (code(before.text), code(entry.text));
        let nearest =
            options.iter().min_by_key(|(_, successor)| self.differences(successor, &to).len());
        let skipped = self
            .stepper
            .search(vec![from.clone()], |at| entry.has_input && self.stepper.same(at, &to));
        let reason = match (nearest, &entry.read, skipped.map(|run| run.len() - 1)) {
            (_, Some(read), _) if !from.rest.starts_with(read) => format!(
                "After {source}, the input that is left is {}, so {} cannot be read next.",
                self.on.shown(&from.rest),
                self.on.shown(read)
            ),
            (.., Some(0)) => format!("{target} only repeats the configuration before it."),
            (.., Some(steps)) => format!(
                "{target} is {} after {source}. Show each configuration.",
                counted(steps, "step")
            ),
            (None, ..) => format!("The machine has no move from {source}, so the run ends there."),
            (Some((None, _)), ..) => format!(
                "From {source}, the next symbol and the empty moves after it do not lead to exactly {target}."
            ),
            (Some(_), ..) if !entry.has_input => format!(
                "No transition takes {source} to {target} on {}.",
                self.on
                    .shown(entry.read.as_deref().unwrap_or(&from.rest[..from.rest.len().min(1)]))
            ),
            (Some((Some(part), successor)), ..) => format!(
                "No move takes {source} to {target}. {} applies, but gives another {}.",
                code(&text::part(self.on.machine, *part)),
                listed(self.differences(successor, &to).into_iter().map(str::to_owned), "and")
            ),
        };
        Slip {
            remedy: nearest.map(|(_, successor)| {
                format!("The next configuration can be {}.", self.shown(successor))
            }),
            ..Slip::new(entry.link.line, reason)
        }
    }

    fn differences(&self, a: &RunConfiguration, b: &RunConfiguration) -> Vec<&'static str> {
        let is_same_apart_from_state = self.stepper.same(
            &RunConfiguration { states: b.states.clone(), stack: b.stack.clone(), ..a.clone() },
            b,
        );
        let rest = if matches!(self.stepper, Stepper::Turing(_)) {
            "tape or head position"
        } else {
            "rest of the input"
        };
        [
            (a.states != b.states, "state"),
            (!is_same_apart_from_state, rest),
            (a.stack != b.stack, "stack"),
        ]
        .into_iter()
        .filter_map(|(differs, name)| differs.then_some(name))
        .collect()
    }
}
