//! What an exercise asks a student to do: to give a machine, or to work something out in steps.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use super::answer::Answer;
use super::step_exercise::StepExercise;
use crate::course::reference::Reference;
use crate::course::sealed::SealedEntry;
use crate::outcome::judgement::Judgement;
use crate::outcome::outline::Outline;
use crate::studies::Studies;
use formats::kind::Kind;
use theory::alphabet::Alphabet;

#[derive(Debug)]
pub enum Task {
    /// Give a machine, a regex or a grammar.
    Machine(Box<dyn MachineTask>),
    /// Work something out by hand: a run, a derivation, a table, a proof.
    Steps(Box<StepExercise>),
}

/// A task whose answer is a machine, a regex or a grammar.
pub trait MachineTask: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Its tables in a sealed course.
    fn sealed(&self, alphabet: &Alphabet, salt: String) -> Vec<SealedEntry>;

    /// `kinds` are those that the exercise allows.
    fn outline(&self, kinds: &[Kind]) -> Outline;

    /// The language that an answer must have, if that is known whole.
    fn language(&self) -> Option<&Reference>;

    /// The teacher's machine, from which a model answer can be written.
    fn reference(&self) -> Option<&Reference>;

    fn judge(&self, answer: Answer, studies: &Studies) -> Judgement;
}

impl Task {
    pub fn machine(&self) -> Option<&dyn MachineTask> {
        if let Self::Machine(task) = self { Some(&**task) } else { None }
    }

    pub fn steps(&self) -> Option<&StepExercise> {
        if let Self::Steps(task) = self { Some(task) } else { None }
    }

    /// The language that an answer must have, if it is a machine and that is known whole.
    pub fn language(&self) -> Option<&Reference> {
        self.machine()?.language()
    }

    /// `kinds` are those that the exercise allows.
    pub fn outline(&self, kinds: &[Kind]) -> Outline {
        match self {
            Self::Machine(task) => task.outline(kinds),
            Self::Steps(task) => task.outline(),
        }
    }

    pub(super) fn sealed(&self, alphabet: &Alphabet, salt: String) -> Vec<SealedEntry> {
        match self {
            Self::Machine(task) => task.sealed(alphabet, salt),
            Self::Steps(task) => task.sealed(),
        }
    }
}
