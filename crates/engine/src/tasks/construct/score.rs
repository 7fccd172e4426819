//! The points of an incorrect answer: by its repair, or by its overlap with the target.

use std::cell::LazyCell;

use super::diagnosis::NearestRightAnswer;
use super::keys::Construction;
use super::overlap::Overlap;
use super::trivial::Trivial;
use super::{lists, size};
use crate::exercise::answer::Answer;
use crate::judging::credit::{Credit, LIST_SHARE, percent};
use crate::judging::shape;
use crate::outcome::judgement::Score;
use formats::wording::counted;

fn by_repair(
    task: &Construction,
    repair: &NearestRightAnswer,
    trivial: Option<Trivial>,
) -> Option<Credit> {
    let (size, unit) = size::yardstick(task, repair.from, repair.machine);
    if trivial.is_some_and(|trivial| !trivial.shows_work(repair, size)) {
        return None;
    }
    let share = (1.0 - repair.edits as f64 / size.max(1) as f64).max(0.0);
    let (edits, size) = (counted(repair.edits, "edit"), counted(size, unit));
    Some(Credit {
        share,
        reason: format!(
            "{edits} would make it right; against a size of {size}, that leaves {}",
            percent(share)
        ),
    })
}

pub fn incorrect(answer: Answer, task: &Construction, repair: Option<NearestRightAnswer>) -> Score {
    let (exercise, scoring) = (answer.exercise, &answer.exercise.settings.scoring);
    let is_in_form =
        |machine| shape::violations(machine, &task.requirements, &exercise.context).is_empty();
    let overlap = Overlap::of(answer.language, task);
    let trivial = overlap.trivial(answer.language);
    let list = LazyCell::new(|| lists::evidence(answer, task));
    let may_be_list = |credit: &Credit| credit.share > LIST_SHARE && trivial.is_none();
    let limited = |credit: Credit| list.map_or(credit, Credit::for_list);

    let mut credits = Vec::new();
    if trivial.is_none() {
        let mut credit = overlap.credit();
        if may_be_list(&credit) {
            credit = limited(credit);
        }
        credits.push(credit.weighed(scoring, is_in_form(answer.machine)));
    }
    if let Some(repair) = repair
        && let Some(mut credit) = by_repair(task, &repair, trivial)
    {
        if may_be_list(&credit) && lists::is_repair_of_list(answer.language, task, &repair) {
            credit = limited(credit);
        }
        credits.push(credit.weighed(scoring, is_in_form(repair.machine)));
    }
    match credits.into_iter().max_by(|a, b| a.share.total_cmp(&b.share)) {
        Some(best) => best.score(exercise),
        None => {
            trivial.map_or(Score::NOTHING, |trivial| trivial.score(answer.language, &overlap.scope))
        }
    }
}
