//! The feedback that gives the solution away: a verified repair, and the wrong words as a regex.

use super::Hint;
use crate::formats::patch::parts;
use crate::formats::wording::{code, counted};
use crate::formats::write::regex::regex;
use crate::grading::judge::Answer;
use crate::grading::verdict::caveat;
use crate::theory::budget::Budget;
use crate::theory::machine::{Machine, Model};
use crate::theory::regular::dfa::Dfa;
use crate::theory::regular::eliminate::short_regex;
use crate::theory::repair::Repair;
use crate::theory::state::StateId;

/// A longer regex explains less than the counterexamples do.
const SHORT_REGEX: usize = 16;

#[derive(Debug)]
pub struct Fix {
    pub summary: String,
    /// One sentence for each edit.
    pub steps: Vec<String>,
    pub machine: Machine,
    pub new_parts: Vec<usize>,
    pub changed_states: Vec<StateId>,
}

impl Fix {
    pub fn new(original: &Machine, repair: Repair) -> Self {
        let Repair { machine, edits, comparison } = repair;
        let (mut steps, mut changed_states) = (Vec::new(), Vec::new());
        if let Some((before, after)) = original.model.graph().zip(machine.model.graph()) {
            for (id, state) in StateId::all(after.states.len()).zip(after.states) {
                let (name, count) = (code(&state.name), steps.len());
                let marking = if state.accepting { "accepting" } else { "non-accepting" };
                match before.states.get(id.index()) {
                    None => steps.push(format!("Add a new, {marking} state {name}.")),
                    Some(old) if old.accepting != state.accepting => {
                        steps.push(format!("Make {name} {marking}."))
                    }
                    Some(_) => {}
                }
                if before.starts != after.starts && after.starts.contains(&id) {
                    steps.push(format!("Make {name} the only start state."));
                }
                changed_states.extend((steps.len() > count).then_some(id));
            }
        }
        if let (Model::Grammar(before), Model::Grammar(after)) = (&original.model, &machine.model)
            && before.start != after.start
        {
            steps.push(format!("Make {} the start variable.", code(after.name(after.start))));
        }
        let (old, new) = (parts(original), parts(&machine));
        let mut removed: Vec<_> = old.iter().filter(|part| !new.contains(part)).collect();
        let new_parts: Vec<usize> =
            (0..new.len()).filter(|&index| !old.contains(&new[index])).collect();
        for (text, line) in new_parts.iter().map(|&index| &new[index]) {
            let beginning = |text: &str| text.split(" -> ").next().map(str::to_owned);
            let same_line = || (0..removed.len()).filter(|&index| removed[index].1 == *line);
            steps.push(
                match same_line()
                    .find(|&index| beginning(&removed[index].0) == beginning(text))
                    .or(same_line().next())
                {
                    Some(index) => {
                        format!("Change {} to {}.", code(&removed.remove(index).0), code(text))
                    }
                    None => format!("Add {}.", code(text)),
                },
            );
        }
        steps.extend(removed.iter().map(|(text, _)| format!("Remove {}.", code(text))));
        let summary = format!(
            "{} {} the answer right{}.",
            counted(edits, "edit"),
            if edits == 1 { "makes" } else { "make" },
            caveat(&comparison)
        );
        Self { summary, steps, machine, new_parts, changed_states }
    }
}

/// All the wrongly accepted words and all the wrongly rejected ones, where a regex for them is short.
pub fn wrong_words(answer: Answer) -> Vec<Hint> {
    let Some((own, target)) = answer
        .exercise
        .target
        .reference()
        .and_then(|target| answer.language.dfa().zip(target.language.dfa()))
    else {
        return Vec::new();
    };
    let describe = |(name, first, second, outcome)| {
        let budget = &mut Budget::new(20_000);
        let words = Dfa::product(first, second, |a, b| a && !b, budget).ok()?.minimized();
        let short = short_regex(&words, SHORT_REGEX).filter(|_| words.accepting.contains(&true))?;
        Some(Hint::new(
            name,
            None,
            format!(
                "The wrongly {outcome} words are exactly {}.",
                code(&regex(&short, &answer.machine.alphabet))
            ),
        ))
    };
    [("accepted-words", own, target, "accepted"), ("rejected-words", target, own, "rejected")]
        .into_iter()
        .filter_map(describe)
        .collect()
}
