//! A machine that a student handed in, compiled for judging.

use super::Exercise;
use crate::course::settings::Hints;
use formats::conventions::Plus;
use theory::language::Language;
use theory::machine::Machine;

/// A compiled answer to an exercise.
#[derive(Clone, Copy)]
pub struct Answer<'a> {
    /// All exercises of the course, this one among them.
    pub course: &'a [Exercise],
    pub exercise: &'a Exercise,
    pub machine: &'a Machine,
    pub language: &'a Language,
    /// The meaning of `+` that the course chose, and the machine under the other.
    pub other_plus: Option<(Plus, &'a Machine)>,
}

impl Answer<'_> {
    pub fn shows(self, level: Hints) -> bool {
        self.exercise.settings.hints >= level
    }
}
