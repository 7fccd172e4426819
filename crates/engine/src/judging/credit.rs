//! Points from a share of the work, with the sentence that explains them. `docs/scoring.md` has the
//! formula.

use super::copies;
use crate::course::mistake::Mistake;
use crate::course::reference::Reference;
use crate::course::settings::Scoring;
use crate::exercise::Exercise;
use crate::exercise::answer::Answer;
use crate::outcome::judgement::Score;

/// The most that an answer earns which only lists some short cases.
pub const LIST_SHARE: f64 = 0.2;

/// Rounded down, so that nothing short of the whole reads as 100%.
pub fn percent(share: f64) -> String {
    format!("{}%", (share * 100.0 + 1e-9).floor())
}

pub fn full(exercise: &Exercise) -> Score {
    Score { points: Some(exercise.points), reason: None }
}

pub fn wrong_form(answer: Answer, target: Option<&Reference>) -> Score {
    let exercise = answer.exercise;
    let scoring = &exercise.settings.scoring;
    if !scoring.partial_credit {
        return Score::NOTHING;
    }
    if let Some(score) = copies::of_question(answer, target) {
        return score;
    }
    let reason = format!(
        "The right language in the wrong form earns {} of the points.",
        percent(scoring.wrong_form)
    );
    Score::new(exercise.points.part(scoring.wrong_form, scoring.step), reason)
}

/// The score of an incorrect answer, where the course leaves nothing to measure.
pub fn preset(answer: Answer, mistake: Option<&Mistake>) -> Option<Score> {
    match mistake.and_then(|mistake| mistake.points) {
        Some(points) => {
            let reason = "The course sets these points for this particular mistake.";
            Some(Score::new(points, reason.to_owned()))
        }
        None if answer.exercise.settings.scoring.partial_credit => copies::of_given(answer),
        None => Some(Score::NOTHING),
    }
}

/// A share of the points, and why. The reason has no full stop yet.
pub struct Credit {
    pub share: f64,
    pub reason: String,
}

impl Credit {
    /// `finding` says what shows that the answer is only a list.
    pub fn for_list(finding: &str) -> Self {
        Self {
            share: LIST_SHARE,
            reason: format!("{finding}, which earns at most {}", percent(LIST_SHARE)),
        }
    }

    /// After the cap, and after the share for a wrong form.
    pub fn weighed(self, scoring: &Scoring, is_in_form: bool) -> Self {
        let Self { mut share, mut reason } = self;
        if share > scoring.cap {
            share = scoring.cap;
            reason += &format!(", capped at {}", percent(scoring.cap));
        }
        if !is_in_form {
            share *= scoring.wrong_form;
            reason += &format!(", and {} of that for the wrong form", percent(scoring.wrong_form));
        }
        Self { share, reason }
    }

    pub fn score(self, exercise: &Exercise) -> Score {
        Score::new(
            exercise.points.part(self.share, exercise.settings.scoring.step),
            self.reason + ".",
        )
    }
}
