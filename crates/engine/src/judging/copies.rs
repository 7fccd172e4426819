//! Answers that only hand back the question.

use crate::course::points::Points;
use crate::course::reference::Reference;
use crate::exercise::answer::Answer;
use crate::outcome::judgement::Score;
use theory::isomorphism::MachineStructure;
use theory::machine::{Machine, Model};
use theory::regular::automaton::Label;
use theory::usage::Usage;

/// Whether the answer is this machine up to names and order, or has this regex on an edge. Unused
/// parts may be added, but removing them is work.
fn is_copy(answer: &Machine, original: &Machine) -> bool {
    let wanted = MachineStructure::of(original);
    if let (Model::Automaton(automaton), Model::Regex(_)) = (&answer.model, &original.model) {
        let is_pasted = |index: usize| match &automaton.transitions[index].label {
            Label::Regex(regex) => {
                MachineStructure::of_regex(regex, &answer.alphabet).is_same_as(&wanted)
            }
            _ => false,
        };
        return automaton.expressions().any(is_pasted);
    }
    let unused = |machine| Usage::of(machine).unused();
    MachineStructure::of(answer).is_same_as(&wanted) && unused(answer) >= unused(original)
}

/// No points, if the answer is the exercise's given.
pub fn of_given(answer: Answer) -> Option<Score> {
    let given = answer.exercise.given.as_ref()?;
    let reason = "This is what the question gives, up to names and order, which earns no points.";
    is_copy(answer.machine, &given.machine).then(|| Score::new(Points::ZERO, reason.to_owned()))
}

/// An exercise without a given may well have its target in the prompt, so in the wrong form the
/// target earns no points either.
pub fn of_question(answer: Answer, target: Option<&Reference>) -> Option<Score> {
    if answer.exercise.given.is_some() {
        return of_given(answer);
    }
    let reason = "This is the exercise's own target, up to names and order. \
        In the wrong form, that earns no points.";
    is_copy(answer.machine, &target?.machine).then(|| Score::new(Points::ZERO, reason.to_owned()))
}
