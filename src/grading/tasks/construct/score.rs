//! The points of an incorrect answer: by its repair, or by its overlap with the target.

use std::cell::LazyCell;

use super::diagnosis::Nearest;
use super::trivial::Trivial;
use super::{lists, size, verdict};
use crate::course::task::construction::{Construction, Target};
use crate::formats::wording::counted;
use crate::grading::outcome::judgement::Score;
use crate::grading::steps::answer::Answer;
use crate::grading::steps::credit::{Credit, LIST_SHARE, percent};
use crate::grading::steps::shape;
use crate::theory::language::{Engine, Language};
use crate::theory::slices::contrast::{Tally, overlap, tallies};

/// The overlap looks further if fewer of the short lengths than this have a word of the language.
const FEWEST_LENGTHS: usize = 3;

/// The words on which the overlap is measured, and what to call them.
fn tallied(answer: Answer, task: &Construction) -> (Vec<Tally>, String) {
    let on_list = |words, name: &str| {
        (vec![verdict::against_words(words, answer.language).1], name.to_owned())
    };
    match &task.target {
        Target::Language(target) => by_length(answer.language, &target.language),
        Target::Sealed(seal) => on_list(&seal.words, "the sealed course's sample of words"),
        Target::Examples => on_list(&task.examples, "the examples"),
    }
}

/// The short words; and longer ones, where the language has hardly any short ones to get right.
fn by_length(answer: &Language, target: &Language) -> (Vec<Tally>, String) {
    let populated = |tallies: &[Tally]| {
        tallies.iter().filter(|tally| tally.both + tally.only_target > 0.0).count()
    };
    let up_to = |lengths: usize| format!("the words up to length {}", lengths.saturating_sub(1));
    let mut all = tallies(&answer.estimate(), target.shallow(), target.sigma);
    let is_sparse = |all: &[Tally]| populated(all) < FEWEST_LENGTHS;
    if is_sparse(&all) && !matches!(answer.engine, Engine::Turing(_)) {
        let mut deep = tallies(answer.deep(), target.deep(), target.sigma);
        let enough = populated(&deep).min(2 * FEWEST_LENGTHS);
        deep.truncate(
            (0..deep.len())
                .find(|&count| populated(&deep[..count]) == enough)
                .unwrap_or(deep.len()),
        );
        if populated(&deep) > populated(&all) {
            all = deep;
        }
    }
    let lengths = all.len();
    if is_sparse(&all) {
        let longer = target.probes().chunk_by(|a, b| a.0.len() == b.0.len());
        for words in longer.filter(|words| words[0].0.len() >= lengths) {
            if populated(&all) < 2 * FEWEST_LENGTHS {
                all.push(verdict::against_words(words, answer).1);
            }
        }
    }
    let more = if all.len() > lengths { " and some longer ones" } else { "" };
    (all, up_to(lengths) + more)
}

fn by_overlap(tallies: &[Tally], scope: &str) -> Credit {
    let share = overlap(tallies);
    Credit {
        share,
        reason: format!("On {scope}, the overlap with the right language is {}", percent(share)),
    }
}

fn by_repair(task: &Construction, repair: &Nearest, trivial: Option<Trivial>) -> Option<Credit> {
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

pub fn incorrect(answer: Answer, task: &Construction, repair: Option<Nearest>) -> Score {
    let (exercise, scoring) = (answer.exercise, &answer.exercise.settings.scoring);
    let is_in_form =
        |machine| shape::violations(machine, &task.requirements, &exercise.context).is_empty();
    let (tallies, scope) = tallied(answer, task);
    let trivial = Trivial::of(answer.language, &tallies);
    let list = LazyCell::new(|| lists::evidence(answer, task));
    let may_be_list = |credit: &Credit| credit.share > LIST_SHARE && trivial.is_none();
    let limited = |credit: Credit| list.map_or(credit, Credit::for_list);

    let mut credits = Vec::new();
    if trivial.is_none() {
        let mut credit = by_overlap(&tallies, &scope);
        if may_be_list(&credit) {
            credit = limited(credit);
        }
        credits.push(credit.weighed(scoring, is_in_form(answer.machine)));
    }
    if let Some(repair) = repair
        && let Some(mut credit) = by_repair(task, &repair, trivial)
    {
        if may_be_list(&credit) && lists::lacks_own_loop(answer.language, &repair) {
            credit = limited(credit);
        }
        credits.push(credit.weighed(scoring, is_in_form(repair.machine)));
    }
    match credits.into_iter().max_by(|a, b| a.share.total_cmp(&b.share)) {
        Some(best) => best.score(exercise),
        None => trivial.map_or(Score::NOTHING, |trivial| trivial.score(answer.language, &scope)),
    }
}
