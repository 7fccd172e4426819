//! Points, and the sentence that explains them. `docs/scoring.md` has the formula.

use super::judge::Answer;
use super::{computation, requirements, verdict};
use crate::course::exercise::{Exercise, Mistake};
use crate::course::points::Points;
use crate::course::settings::Scoring;
use crate::course::target::Target;
use crate::formats::wording::counted;
use crate::theory::machine::{Machine, Model};
use crate::theory::regular::dfa::Dfa;
use crate::theory::slices::contrast::{Tally, overlap, tallies};

/// A repair is measured against at least this many parts, if the answer has them, so that one
/// slip in a machine of five states keeps most of the marks even where the target is smaller.
const FAIR_SIZE: usize = 5;

#[derive(Debug)]
pub struct Score {
    /// `None` while a person has to decide.
    pub points: Option<Points>,
    pub reason: Option<String>,
}

impl Score {
    pub const OPEN: Self = Self { points: None, reason: None };
    pub const NOTHING: Self = Self { points: Some(Points::ZERO), reason: None };

    fn new(points: Points, reason: String) -> Self {
        Self { points: Some(points), reason: Some(reason) }
    }
}

/// The right answer that is nearest to a wrong one. Following another convention is one edit.
pub struct Nearest<'a> {
    pub machine: &'a Machine,
    pub edits: usize,
}

/// Rounded down, so that nothing short of the whole reads as 100%.
fn percent(share: f64) -> String {
    format!("{}%", (share * 100.0 + 1e-9).floor())
}

pub fn full(exercise: &Exercise) -> Score {
    Score { points: Some(exercise.points), reason: None }
}

pub fn wrong_form(exercise: &Exercise) -> Score {
    let scoring = &exercise.settings.scoring;
    if !scoring.partial_credit {
        return Score::NOTHING;
    }
    let reason = format!(
        "The right language in the wrong form earns {} of the points.",
        percent(scoring.wrong_form)
    );
    Score::new(exercise.points.part(scoring.wrong_form, scoring.step), reason)
}

/// A model's size, and the name of what is counted.
fn size(model: &Model) -> (usize, &'static str) {
    match model {
        Model::Automaton(automaton) => (automaton.states.len(), "state"),
        Model::Regex(regex) => (regex.leaves(), "symbol"),
        Model::Grammar(grammar) => (grammar.rules.len(), "rule"),
        Model::Unrestricted(grammar) => (grammar.rules.len(), "rule"),
        Model::Pda(_) | Model::Turing(_) => (model.part_lines().len(), "move"),
        Model::Set(_) => (FAIR_SIZE, "part"),
    }
}

/// The size that edits are measured against: the repaired answer's, but not far above the target's.
fn yardstick(answer: Answer, repair: &Nearest) -> (usize, &'static str) {
    let (own, unit) = size(&repair.machine.model);
    let of_target = answer.exercise.target.reference().map_or(own, |target| {
        let (stated, same_unit) = size(&target.machine.model);
        let states = target
            .language
            .dfa()
            .filter(|_| unit == "state")
            .map(|dfa| dfa.completed(dfa.symbols).len());
        states.unwrap_or(if same_unit == unit { stated } else { 2 * stated })
    });
    (own.min(of_target.max(FAIR_SIZE)), unit)
}

fn tallied(answer: Answer) -> (Vec<Tally>, String) {
    match &answer.exercise.target {
        Target::Language(target) => {
            let tallies = tallies(
                &answer.language.estimate(),
                target.language.shallow(),
                target.language.sigma,
            );
            let scope = format!("the words up to length {}", tallies.len().saturating_sub(1));
            (tallies, scope)
        }
        Target::Sealed(seal) => (
            vec![verdict::against_words(&seal.words, answer.language).1],
            "the sealed course's sample of words".to_owned(),
        ),
        _ => (
            vec![verdict::against_words(&answer.exercise.examples, answer.language).1],
            "the examples".to_owned(),
        ),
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

/// A share and its reason, after the cap and after the share for a wrong form.
fn weighed(scoring: &Scoring, (share, reason): (f64, String), is_in_form: bool) -> (f64, String) {
    let capped = if share > scoring.cap {
        format!(", capped at {}", percent(scoring.cap))
    } else {
        String::new()
    };
    let form = if is_in_form {
        String::new()
    } else {
        format!(", and {} of that for the wrong form", percent(scoring.wrong_form))
    };
    (
        share.min(scoring.cap) * if is_in_form { 1.0 } else { scoring.wrong_form },
        format!("{reason}{capped}{form}."),
    )
}

pub fn incorrect(
    answer: Answer,
    mistake: Option<&Mistake>,
    repair: Option<Nearest>,
    is_in_form: bool,
) -> Score {
    let (exercise, scoring) = (answer.exercise, &answer.exercise.settings.scoring);
    if let Some(points) = mistake.and_then(|mistake| mistake.points) {
        return Score::new(
            points,
            "The course sets these points for this particular mistake.".to_owned(),
        );
    }
    if !scoring.partial_credit {
        return Score::NOTHING;
    }
    if let Target::Function(function) = &exercise.target {
        let share = if repair.is_some() {
            1.0
        } else {
            computation::compare(exercise, function, answer.language).1
        };
        let reason = if repair.is_some() {
            "It would be right under another convention".to_owned()
        } else {
            format!("The output is right on {} of the inputs that were tried", percent(share))
        };
        let (share, reason) = weighed(scoring, (share, reason), is_in_form);
        return Score::new(exercise.points.part(share, scoring.step), reason);
    }
    let (tallies, scope) = tallied(answer);
    let is_trivial = is_trivial(answer, &tallies);
    let by_overlap = (!is_trivial).then(|| {
        let share = overlap(&tallies);
        weighed(
            scoring,
            (
                share,
                format!("On {scope}, the overlap with the right language is {}", percent(share)),
            ),
            is_in_form,
        )
    });
    let by_repair = repair.and_then(|repair| {
        let (size, unit) = yardstick(answer, &repair);
        let is_real_attempt = repair.edits == 1 && size >= if unit == "state" { 2 } else { 4 };
        let share = (1.0 - repair.edits as f64 / size.max(1) as f64).max(0.0);
        let reason = format!(
            "{} would make it right; against a size of {}, that leaves {}",
            counted(repair.edits, "edit"),
            counted(size, unit),
            percent(share)
        );
        (!is_trivial || is_real_attempt).then(|| {
            weighed(
                scoring,
                (share, reason),
                requirements::of_shape(exercise, repair.machine).is_empty(),
            )
        })
    });
    match by_overlap.into_iter().chain(by_repair).max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((share, reason)) => Score::new(exercise.points.part(share, scoring.step), reason),
        None => Score::new(
            Points::ZERO,
            "An answer that accepts everything or nothing earns no points.".to_owned(),
        ),
    }
}
