//! The feedback that gives the solution away: a verified repair, and the wrong words as a regex.

use crate::exercise::answer::Answer;
use crate::outcome::comparison::caveat;
use crate::outcome::feedback::{Fix, Hint};
use formats::patch::parts;
use formats::wording::{code, counted};
use formats::write::regex::regex;
use theory::budget::Budget;
use theory::language::Language;
use theory::machine::{Machine, Model};
use theory::place::Line;
use theory::regular::dfa::Dfa;
use theory::regular::eliminate::short_regex;
use theory::repair::Repair;
use theory::state::StateId;

/// A longer regex explains less than the counterexamples do.
const SHORT_REGEX: usize = 16;

/// `machine` is the repaired one, in the student's own names.
pub fn described(original: &Machine, machine: Machine, repair: &Repair) -> Fix {
    let &Repair { edits, ref comparison, .. } = repair;
    let (changed_states, mut steps): (Vec<StateId>, Vec<String>) =
        state_changes(&original.model, &machine.model).into_iter().unzip();
    if let (Model::Grammar(before), Model::Grammar(after)) = (&original.model, &machine.model)
        && before.start != after.start
    {
        steps.push(format!("Make {} the start variable.", code(after.name(after.start))));
    }
    let (old, new) = (parts(original), parts(&machine));
    let new_parts: Vec<usize> =
        (0..new.len()).filter(|&index| !old.contains(&new[index])).collect();
    let removed = old.iter().filter(|part| !new.contains(part)).collect();
    steps.extend(part_changes(removed, new_parts.iter().map(|&index| &new[index])));
    let verb = if edits == 1 { "makes" } else { "make" };
    let summary =
        format!("{} {verb} the answer right{}.", counted(edits, "edit"), caveat(comparison));
    Fix { summary, steps, machine, new_parts, changed_states }
}

fn state_changes(before: &Model, after: &Model) -> Vec<(StateId, String)> {
    let Some((before, after)) = before.graph().zip(after.graph()) else { return Vec::new() };
    let mut changes = Vec::new();
    for (id, state) in StateId::all(after.states.len()).zip(after.states) {
        let name = code(&state.name);
        let marking = if state.accepting { "accepting" } else { "non-accepting" };
        match before.states.get(id.index()) {
            None => changes.push((id, format!("Add a new, {marking} state {name}."))),
            Some(old) if old.accepting != state.accepting => {
                changes.push((id, format!("Make {name} {marking}.")))
            }
            Some(_) => {}
        }
        if before.starts != after.starts && after.starts.contains(&id) {
            changes.push((id, format!("Make {name} the only start state.")));
        }
    }
    changes
}

/// A part that is added on the line of one that is removed is a change of it.
fn part_changes<'a>(
    mut removed: Vec<&(String, Line)>,
    added: impl Iterator<Item = &'a (String, Line)>,
) -> Vec<String> {
    let beginning = |text: &str| text.split(" -> ").next().map(str::to_owned);
    let mut steps = Vec::new();
    for (text, line) in added {
        let same_line = || (0..removed.len()).filter(|&index| removed[index].1 == *line);
        let same_beginning =
            same_line().find(|&index| beginning(&removed[index].0) == beginning(text));
        steps.push(match same_beginning.or(same_line().next()) {
            Some(index) => format!("Change {} to {}.", code(&removed.remove(index).0), code(text)),
            None => format!("Add {}.", code(text)),
        });
    }
    steps.extend(removed.iter().map(|(text, _)| format!("Remove {}.", code(text))));
    steps
}

/// All the wrongly accepted words and all the wrongly rejected ones, where a regex for them is short.
pub fn wrong_words(answer: Answer, target: &Language) -> Vec<Hint> {
    let Some((dfa, target)) = answer.language.dfa().zip(target.dfa()) else {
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
    [("accepted-words", dfa, target, "accepted"), ("rejected-words", target, dfa, "rejected")]
        .into_iter()
        .filter_map(describe)
        .collect()
}
