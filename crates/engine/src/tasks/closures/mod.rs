//! `closures`: each state's ε-closure.

pub mod reading;

use crate::exercise::step_task::{Material, Needs, Obstacle, StepTask, Steps, needed};
use crate::outcome::assessment::{Assessed, Assessment, Slip};
use crate::tasks::common::keys::TaskTable;
use crate::tasks::common::state_sets::{ONE_SYMBOL_AT_A_TIME, fault, obstacle_to_a_table};
use crate::tasks::common::writing::state_set;
use formats::notation::steps::lexicon::Lexicon;
use formats::notation::steps::line::{doubt, nothing_like};
use formats::wording::code;
use theory::machine::Model;
use theory::state::StateId;
use theory::stepwise::subsets::StateSet;

#[derive(Debug)]
struct Closures;

pub fn read(_: &mut TaskTable) -> Option<Box<dyn StepTask>> {
    Some(Box::new(Closures))
}

impl StepTask for Closures {
    fn needs(&self) -> Option<Needs> {
        Some(Needs::Machine(ONE_SYMBOL_AT_A_TIME))
    }

    fn obstacle(&self, on: Material) -> Option<Obstacle> {
        obstacle_to_a_table(on, |_| true)
    }

    fn instruction(&self, _: Option<&Model>) -> String {
        "Give the ε-closure of each state.".to_owned()
    }

    fn example(&self, _: Option<&Model>) -> &'static str {
        "lines like E(p) = {p, q}"
    }

    fn assess(&self, Steps { lines, .. }: Steps, on: Option<Material>) -> Assessed {
        let on = needed(on)?;
        let hops = on.automaton()?;
        let states = &hops.automaton.states;
        let claims = reading::read(&reading::with_unions_made(lines)?, &Lexicon::of_states(states));
        let last_line = claims
            .last()
            .ok_or_else(|| nothing_like(lines, "a closure such as `E(p) = {p, q}`"))?
            .2;
        let closure = |state: StateId| hops.closure([state].into());
        let written = |state: StateId| {
            claims
                .iter()
                .find(|claim| claim.0 == state)
                .map_or_else(|| closure(state), |claim| claim.1.clone())
        };
        let mut slips = Vec::new();
        for (state, claimed, line) in &claims {
            let (alone, truth): (StateSet, _) = ([*state].into(), closure(*state));
            // A slip in the closure of a state further on is charged there, unless that one leads back here.
            let further = hops.leaving(&alone, &[]).map(|hop| {
                if closure(hop.to).contains(state) { closure(hop.to) } else { written(hop.to) }
            });
            let follows = *claimed == further.flatten().chain([*state]).collect();
            if *claimed != truth && !follows {
                let reason = format!(
                    "The closure of {} {}.",
                    code(hops.automaton.name(*state)),
                    fault(on, &hops, &alone, None, claimed)
                );
                slips.push(
                    Slip::new(*line, reason)
                        .mended(format!("It is {}.", code(&state_set(&truth, states)))),
                );
            }
        }
        let missing =
            StateId::all(states.len()).filter(|&state| claims.iter().all(|claim| claim.0 != state));
        slips.extend(missing.map(|state| {
            Slip::new(
                last_line,
                format!("The closure of {} is missing.", code(hops.automaton.name(state))),
            )
        }));
        let may_be_unread = claims.len() < states.len() && lines.len() > claims.len();
        Ok(Assessment {
            checked: "Every closure is right.".to_owned(),
            tally: Some((states.len() - slips.len(), states.len(), "closure")),
            slips,
            doubt: doubt(last_line, "Some states have no closure that could be read.")
                .filter(|_| may_be_unread),
            ..Assessment::default()
        })
    }

    fn solution(&self, on: Option<Material>) -> Option<String> {
        let on = on?;
        let hops = on.automaton().ok()?;
        let states = &hops.automaton.states;
        let line = |state: StateId| {
            format!(
                "E({}) = {}",
                hops.automaton.name(state),
                state_set(&hops.closure([state].into()), states)
            )
        };
        Some(StateId::all(states.len()).map(line).collect::<Vec<_>>().join("\n"))
    }
}
