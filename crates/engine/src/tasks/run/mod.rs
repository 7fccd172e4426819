//! `run`: a machine's configurations on one word.

mod checker;
pub mod reading;

use self::checker::RunChecker;
use self::reading::{RunReader, WrittenConfiguration};
use crate::course::sealed::{SealedEntry, some};
use crate::exercise::step_task::{Material, Needs, Obstacle, StepTask, Steps, needed};
use crate::outcome::assessment::{self, Assessed, Unassessed};
use crate::outcome::figure::shown_word;
use crate::tasks::common::keys::TaskTable;
use crate::tasks::common::writing;
use formats::notation::steps::chain::Chain;
use formats::notation::steps::line::nothing_like;
use theory::machine::Model;
use theory::outcome::Outcome;
use theory::stepwise::runs::{MOST_STEPS, Stepper};

const MOST_RUNS: usize = 20;

#[derive(Debug)]
struct Run {
    word: String,
}

pub fn read(table: &mut TaskTable) -> Option<Box<dyn StepTask>> {
    Some(Box::new(Run { word: table.word()? }))
}

impl StepTask for Run {
    fn needs(&self) -> Option<Needs> {
        Some(Needs::Machine("an automaton, a PDA or a Turing machine with one tape"))
    }

    fn sealed(&self) -> Vec<SealedEntry> {
        vec![("word", some(self.word.clone()))]
    }

    fn words(&self) -> &[String] {
        std::slice::from_ref(&self.word)
    }

    fn obstacle(&self, on: Material) -> Option<Obstacle> {
        let Some(stepper) = Stepper::of(on.machine) else { return Some(Obstacle::WrongKind) };
        let word = &on.words[0];
        if stepper.model(word, on.language.run(word) == Outcome::Accepts).is_some() {
            return None;
        }
        let shown = on.shown(word);
        Some(Obstacle::Because(format!(
            "no run on {shown} was found that ends within {MOST_STEPS} steps"
        )))
    }

    fn instruction(&self, _: Option<&Model>) -> String {
        format!("Give a run on {}, with every configuration.", shown_word(&self.word))
    }

    fn example(&self, _: Option<&Model>) -> &'static str {
        "p -a-> q, or (state, input, stack) |- (...), or a tape with the state inside"
    }

    fn assess(&self, Steps { lines, .. }: Steps, on: Option<Material>) -> Assessed {
        let on = needed(on)?;
        let unfit =
            || Unassessed::Open("The machine has no runs that can be written out.".to_owned());
        let (stepper, graph) =
            Stepper::of(on.machine).zip(on.machine.model.graph()).ok_or_else(unfit)?;
        let (reader, is_member) = (
            RunReader::new(&stepper, graph.states, &on.machine.alphabet, on.words[0].len()),
            on.has(&on.words[0])?,
        );
        let on_sets = on.automaton().ok().map(Stepper::Sets);
        let attempt = |run: &Chain<WrittenConfiguration>| {
            let stepper = on_sets
                .as_ref()
                .filter(|_| run.links.iter().any(|link| link.value.is_set))
                .unwrap_or(&stepper);
            (
                run.links.len(),
                RunChecker { on, stepper, states: graph.states, is_member }.check(run, &reader),
            )
        };
        let attempts = reader.runs(lines).iter().take(MOST_RUNS).map(attempt).collect();
        assessment::best(attempts).unwrap_or_else(|| {
            Err(nothing_like(
            lines,
            "a run of this machine, such as `p -a-> q`, `(p, ab, Z) ⊢ (q, b, AZ)` or `q0ab ⊢ Xq1b`",
        )
        .into())
        })
    }

    fn solution(&self, on: Option<Material>) -> Option<String> {
        let on = on?;
        let (stepper, graph) = Stepper::of(on.machine).zip(on.machine.model.graph())?;
        let run = stepper.model(&on.words[0], on.has(&on.words[0]).ok()?)?;
        Some(
            run.iter()
                .map(|at| writing::configuration(at, &stepper, graph.states, &on.machine.alphabet))
                .collect::<Vec<_>>()
                .join("\n⊢ "),
        )
    }
}
