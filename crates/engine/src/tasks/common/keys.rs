//! What a task reads its keys with.

use std::ops::Range;

use crate::course::fields::{Fields, Located};
use crate::course::mistake::{self, Mistake};
use crate::course::points::Points;
use crate::course::reference::Reference;
use crate::course::requirements::Requirements;
use crate::course::settings::Settings;
use crate::course::stated::NamedLanguages;
use formats::context::Context;

/// The most words that a task lists, or asks for.
pub const MOST_WORDS: u64 = 50;

/// The `[task]` table of an exercise.
pub struct TaskTable<'t, 'a> {
    pub keys: &'t mut Fields<'a>,
    /// Where each of the task's words stands, for an error about it.
    pub word_spans: Vec<Range<usize>>,
    /// The table says `sealed = true`, so it may lack what gives the answer away.
    pub is_sealed: bool,
    /// The exercise has a `[target]`.
    pub has_target: bool,
}

impl TaskTable<'_, '_> {
    /// Reports that a key is missing, unless it is there and has been reported as wrong.
    pub fn lacking<T>(&self, message: &str) -> Option<T> {
        let file = self.keys.file;
        if file.has_failed() { None } else { file.fail(self.keys.span.clone(), message) }
    }

    /// The key `word`, which must be there.
    pub fn word(&mut self) -> Option<String> {
        let Located { value, span } =
            self.keys.text("word").or_else(|| self.lacking("this task needs a `word`"))?;
        self.word_spans.push(span);
        Some(value)
    }
}

/// What the rest of an exercise's file tells a task that asks for a machine.
#[derive(Clone, Copy)]
pub struct CommonKeys<'a> {
    pub context: &'a Context,
    pub settings: &'a Settings,
    pub names: &'a NamedLanguages,
    pub points: Points,
}

impl CommonKeys<'_> {
    pub fn requirements(self, top: &mut Fields, target: Option<&Reference>) -> Requirements {
        let dfa = target.and_then(|target| target.language.dfa());
        top.table("require", |table| Requirements::read(table, &self.context.kinds, dfa))
            .unwrap_or_default()
    }

    pub fn mistakes(self, top: &mut Fields, target: Option<&Reference>) -> Vec<Mistake> {
        top.tables("mistakes", |table| {
            mistake::read(table, self.points, target, self.context, self.names)
        })
    }
}
