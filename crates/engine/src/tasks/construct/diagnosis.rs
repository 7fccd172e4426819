//! Why an answer is wrong: a foreseen mistake, another convention, or a few edits.

use super::keys::Construction;
use super::verdict;
use crate::course::mistake::Mistake;
use crate::course::settings::Hints;
use crate::exercise::answer::Answer;
use crate::judging::convention::{self, Convention};
use crate::judging::{credit, mistakes, renaming, shape};
use crate::outcome::judgement::Score;
use theory::finding::Difference;
use theory::machine::{Machine, Model};
use theory::repair::{self, Repair};
use theory::usage::Usage;

pub struct Diagnosis<'a> {
    pub mistake: Option<&'a Mistake>,
    /// The score, if the course leaves nothing to measure.
    pub preset: Option<Score>,
    pub repair: Option<Repair>,
    /// It would be right under another convention or with other symbols, which this names.
    pub convention: Option<Convention>,
    /// Where several edits are needed and some states are unreachable: the answer without them, and its
    /// repair. Spare states must not save the edits that adding them takes.
    trimmed: Option<(Machine, Option<Repair>)>,
}

/// The right answer that is nearest to a wrong one. Following another convention, or renaming
/// the symbols, is one edit.
pub struct NearestRightAnswer<'a> {
    /// The student's machine, as far as it counts.
    pub from: &'a Machine,
    pub machine: &'a Machine,
    pub edits: usize,
}

impl<'a> Diagnosis<'a> {
    pub fn of(answer: Answer, task: &'a Construction, difference: &Difference) -> Self {
        let mistake = mistakes::foreseen(answer, &task.mistakes);
        let preset = credit::preset(answer, mistake);
        let has_use = preset.is_none() || answer.shows(Hints::Fix);
        let repair = if has_use { smallest_repair(answer, task, difference) } else { None };
        let compare = |alphabet: &_, variant: &_| verdict::against_target(task, alphabet, variant);
        let convention = renaming::find(answer, compare)
            .map(Convention::Worded)
            .or_else(|| convention::find(answer, difference, compare));
        let takes_several = preset.is_none()
            && convention.is_none()
            && repair.as_ref().is_some_and(|repair| repair.edits > 1);
        let trimmed =
            takes_several.then(|| without_unreachable(answer, task, difference)).flatten();
        Self { mistake, preset, repair, convention, trimmed }
    }

    pub fn nearest(&'a self, answer: Answer<'a>) -> Option<NearestRightAnswer<'a>> {
        if self.convention.is_some() {
            return Some(NearestRightAnswer {
                from: answer.machine,
                machine: answer.machine,
                edits: 1,
            });
        }
        let (from, repair) = match &self.trimmed {
            Some((trimmed, repair)) => (trimmed, repair),
            None => (answer.machine, &self.repair),
        };
        repair.as_ref().map(|repair| NearestRightAnswer {
            from,
            machine: &repair.machine,
            edits: repair.edits,
        })
    }
}

/// An answer that is in the required form must stay so.
fn smallest_repair(answer: Answer, task: &Construction, difference: &Difference) -> Option<Repair> {
    let target = &task.target.reference()?.language;
    let is_in_form = |machine: &Machine| {
        shape::violations(machine, &task.requirements, &answer.exercise.context).is_empty()
    };
    let was_in_form = is_in_form(answer.machine);
    repair::find((answer.machine, answer.language), target, difference, |candidate| {
        !was_in_form || is_in_form(candidate)
    })
}

fn without_unreachable(
    answer: Answer,
    task: &Construction,
    difference: &Difference,
) -> Option<(Machine, Option<Repair>)> {
    let Model::Automaton(automaton) = &answer.machine.model else { return None };
    let is_reached = Usage::of(answer.machine).states;
    if !is_reached.contains(&false) {
        return None;
    }
    let machine = answer.machine.with_model(Model::Automaton(automaton.restricted(&is_reached)));
    let repair = smallest_repair(Answer { machine: &machine, ..answer }, task, difference);
    Some((machine, repair))
}
