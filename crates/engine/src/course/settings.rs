//! The tables that `grader.toml` sets for the course and that an exercise may set again.

use std::ops::RangeInclusive;

use super::fields::Fields;
use super::points::Points;
use formats::context::Sizes;
use formats::conventions::Conventions;
use theory::budget::Effort;

/// How much a student's report gives away.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hints {
    Verdict,
    Examples,
    #[default]
    Location,
    Fix,
}

pub const HINTS: &[(&str, Hints)] = &[
    ("verdict", Hints::Verdict),
    ("examples", Hints::Examples),
    ("location", Hints::Location),
    ("fix", Hints::Fix),
];

#[derive(Clone, Debug)]
pub struct Scoring {
    pub partial_credit: bool,
    /// The largest share that an incorrect answer can earn.
    pub cap: f64,
    /// Partial credit is rounded down to a multiple of this.
    pub step: Points,
    /// The share for the right language in the wrong form.
    pub wrong_form: f64,
}

impl Default for Scoring {
    fn default() -> Self {
        Self { partial_credit: true, cap: 0.8, step: Points::new(0.1), wrong_form: 0.5 }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub conventions: Conventions,
    pub scoring: Scoring,
    pub hints: Hints,
    pub sizes: Sizes,
    pub effort: Effort,
}

pub(crate) enum Limit<'a> {
    Count(&'a mut usize),
    Steps(&'a mut u64),
}

impl Limit<'_> {
    pub fn get(&self) -> u64 {
        match self {
            Self::Count(count) => **count as u64,
            Self::Steps(steps) => **steps,
        }
    }
}

fn set<T>(place: &mut T, value: Option<T>) {
    if let Some(value) = value {
        *place = value;
    }
}

impl Settings {
    /// These settings, changed by the tables of a file.
    pub(crate) fn with(mut self, file: &mut Fields) -> Self {
        file.table("conventions", |table| {
            for key in Conventions::keys() {
                let as_text = |value: &toml::de::DeValue| {
                    value
                        .as_str()
                        .map(str::to_owned)
                        .or(value.as_bool().map(|flag| flag.to_string()))
                };
                if let Some(text) = table.value(key, "text in quotes", as_text)
                    && let Err(message) = self.conventions.set(key, &text.value)
                {
                    table.file.error(text.span, message);
                }
            }
        });
        file.table("scoring", |table| {
            let scoring = &mut self.scoring;
            set(&mut scoring.partial_credit, table.flag("partial_credit").map(|flag| flag.value));
            set(&mut scoring.cap, table.number("cap", 0.0..=1.0).map(|cap| cap.value));
            set(
                &mut scoring.step,
                table.number("step", 0.01..=1000.0).map(|step| Points::new(step.value)),
            );
            set(
                &mut scoring.wrong_form,
                table.number("wrong_form", 0.0..=1.0).map(|share| share.value),
            );
        });
        file.table("feedback", |table| {
            set(&mut self.hints, table.choice("hints", HINTS).map(|hints| hints.value))
        });
        file.table("limits", |table| self.read_limits(table));
        self
    }

    /// Each key of `[limits]` that always has a value, with its place and its range.
    pub(crate) fn limits(&mut self) -> Vec<(&'static str, Limit<'_>, RangeInclusive<u64>)> {
        let (sizes, effort) = (&mut self.sizes, &mut self.effort);
        let counts = [
            ("file_size", &mut sizes.file_size, 1..=1 << 30),
            ("states", &mut sizes.states, 1..=1_000_000),
            ("rules", &mut sizes.rules, 1..=10_000_000),
            ("nesting", &mut sizes.nesting, 1..=200),
            ("repetition", &mut sizes.repetition, 1..=1_000_000),
            ("zip_size", &mut sizes.zip_size, 1..=1 << 31),
            ("zip_entries", &mut sizes.zip_entries, 1..=1_000_000),
            ("zip_depth", &mut sizes.zip_depth, 0..=20),
            ("max_length", &mut effort.max_length, 0..=Effort::LONGEST as u64),
            ("samples", &mut effort.samples, 0..=100_000),
        ];
        let budgets = [
            ("automaton_steps", &mut effort.automaton_steps),
            ("slice_steps", &mut effort.slice_steps),
            ("proof_steps", &mut effort.proof_steps),
            ("test_words", &mut effort.test_words),
            ("machine_steps", &mut effort.machine_steps),
        ];
        let counts =
            counts.into_iter().map(|(key, place, range)| (key, Limit::Count(place), range));
        counts
            .chain(budgets.map(|(key, place)| (key, Limit::Steps(place), 0..=10_000_000_000)))
            .collect()
    }

    fn read_limits(&mut self, table: &mut Fields) {
        for (key, limit, range) in self.limits() {
            match (limit, table.count(key, range)) {
                (Limit::Count(place), Some(count)) => *place = count.value as usize,
                (Limit::Steps(place), Some(count)) => *place = count.value,
                (_, None) => {}
            }
        }
        let effort = &mut self.effort;
        if let Some(least) = table.count("min_length", 0..=Effort::LONGEST as u64) {
            effort.min_length = Some(least.value as usize);
            if least.value as usize > effort.max_length {
                table.file.error(
                    least.span,
                    format!("`min_length` is above `max_length`, which is {}", effort.max_length),
                );
            }
        }
    }
}
