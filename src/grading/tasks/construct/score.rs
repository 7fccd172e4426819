//! The points of an incorrect answer: by its repair, or by its overlap with the target.

use super::diagnosis::Nearest;
use super::{size, verdict};
use crate::course::points::Points;
use crate::course::task::construction::{Construction, Target};
use crate::formats::wording::counted;
use crate::grading::outcome::judgement::Score;
use crate::grading::steps::answer::Answer;
use crate::grading::steps::credit::{Credit, percent};
use crate::grading::steps::shape;
use crate::theory::regular::dfa::Dfa;
use crate::theory::slices::contrast::{Tally, overlap, tallies};

/// The words on which the overlap is measured, and what to call them.
fn tallied(answer: Answer, task: &Construction) -> (Vec<Tally>, String) {
    let on_list = |words, name: &str| {
        (vec![verdict::against_words(words, answer.language).1], name.to_owned())
    };
    match &task.target {
        Target::Language(target) => {
            let tallies = tallies(
                &answer.language.estimate(),
                target.language.shallow(),
                target.language.sigma,
            );
            let scope = format!("the words up to length {}", tallies.len().saturating_sub(1));
            (tallies, scope)
        }
        Target::Sealed(seal) => on_list(&seal.words, "the sealed course's sample of words"),
        Target::Examples => on_list(&task.examples, "the examples"),
    }
}

/// Whether the answer accepts every word or none.
fn is_trivial(answer: Answer, tallies: &[Tally]) -> bool {
    match answer.language.dfa() {
        Some(dfa) => {
            let native = dfa.completed(answer.language.sigma).minimized();
            !native.accepting.contains(&true) || native == Dfa::everything(native.symbols)
        }
        None => {
            tallies.iter().all(|t| t.both + t.only_answer == 0.0)
                || tallies.iter().all(|t| t.neither + t.only_target == 0.0)
        }
    }
}

fn by_overlap(tallies: &[Tally], scope: &str) -> Credit {
    let share = overlap(tallies);
    Credit {
        share,
        reason: format!("On {scope}, the overlap with the right language is {}", percent(share)),
    }
}

/// A trivial language earns this only as a real attempt with one slip.
fn by_repair(task: &Construction, repair: &Nearest, is_trivial: bool) -> Option<Credit> {
    let (size, unit) = size::yardstick(task, repair.from, repair.machine);
    let is_real_attempt = repair.edits == 1 && size >= if unit == "state" { 2 } else { 4 };
    let share = (1.0 - repair.edits as f64 / size.max(1) as f64).max(0.0);
    let (edits, size) = (counted(repair.edits, "edit"), counted(size, unit));
    let reason = format!(
        "{edits} would make it right; against a size of {size}, that leaves {}",
        percent(share)
    );
    (!is_trivial || is_real_attempt).then_some(Credit { share, reason })
}

pub fn incorrect(answer: Answer, task: &Construction, repair: Option<Nearest>) -> Score {
    let (exercise, scoring) = (answer.exercise, &answer.exercise.settings.scoring);
    let is_in_form =
        |machine| shape::violations(machine, &task.requirements, &exercise.context).is_empty();
    let (tallies, scope) = tallied(answer, task);
    let is_trivial = is_trivial(answer, &tallies);
    let mut credits = Vec::new();
    if !is_trivial {
        credits.push(by_overlap(&tallies, &scope).weighed(scoring, is_in_form(answer.machine)));
    }
    if let Some(repair) = repair
        && let Some(credit) = by_repair(task, &repair, is_trivial)
    {
        credits.push(credit.weighed(scoring, is_in_form(repair.machine)));
    }
    match credits.into_iter().max_by(|a, b| a.share.total_cmp(&b.share)) {
        Some(best) => best.score(exercise),
        None => {
            let reason = "An answer that accepts everything or nothing earns no points.";
            Score::new(Points::ZERO, reason.to_owned())
        }
    }
}
