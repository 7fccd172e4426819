//! A student's own work as a report shows it: a diagram, a listing, and the repair as a diff.

use similar::{ChangeTag, TextDiff};

use super::sketch::Sketch;
use crate::course::given::Given;
use crate::grade::JudgedAnswer;
use crate::outcome::figure::Table;
use formats::document::Notation;
use formats::patch;
use formats::wording::{printable, shortened};
use formats::write::regex::Printer;
use formats::write::text;
use theory::machine::{Machine, Model};
use theory::state::StateId;

/// Listings are cut after this many lines.
const LONGEST_LISTING: usize = 150;

impl JudgedAnswer<'_> {
    /// The machine, with the run on the first counterexample marked.
    pub fn sketch(&self) -> Option<Sketch> {
        let trace = self.judgement.feedback.trace.as_ref();
        let (parts, states) = trace
            .map_or((&[][..], &[][..]), |trace| (&trace.parts[..], trace.last_state.as_slice()));
        Sketch::of(self.machine()?, &self.response.document()?.positions, parts, states)
    }

    /// The repaired machine, with what changed marked.
    pub fn repaired_sketch(&self) -> Option<Sketch> {
        let fix = self.judgement.feedback.fix.as_ref()?;
        Sketch::of(
            &fix.machine,
            &self.response.document()?.positions,
            &fix.new_parts,
            &fix.changed_states,
        )
    }

    pub fn is_typed(&self) -> bool {
        self.response.document().is_none_or(|document| document.notation != Notation::Saved)
    }

    /// A line of the file, if it is one that a person typed.
    pub fn line(&self, number: u32) -> Option<String> {
        let line = self.response.text().0.lines().nth(number.checked_sub(1)? as usize)?;
        self.is_typed().then(|| shortened(line, 200))
    }

    /// The student's own lines; or, for a file that nobody typed, the machine in our notation.
    /// Each has its number.
    pub fn listing(&self) -> Vec<(usize, String)> {
        let (typed, is_excerpt) = self.response.text();
        let written = match self.machine().filter(|_| !self.is_typed()) {
            None => typed.to_owned(),
            Some(Machine { alphabet, model: Model::Regex(regex) }) => {
                Printer { alphabet, union: "+" }.print(regex)
            }
            Some(machine) => text::machine(machine),
        };
        let is_shown = |(_, line): &(usize, &str)| !is_excerpt || !line.is_empty();
        cut_short((1..).zip(written.trim_end().lines()).filter(is_shown))
    }

    /// A finite automaton's transition table, unless that would be too large to read.
    pub fn table(&self) -> Option<Table> {
        let Machine { alphabet, model: Model::Automaton(automaton) } = self.machine()? else {
            return None;
        };
        let labelled: Vec<String> = automaton
            .transitions
            .iter()
            .map(|transition| text::label(&transition.label, alphabet))
            .collect();
        let columns: std::collections::BTreeSet<&String> = labelled.iter().collect();
        if automaton.states.len() > LONGEST_LISTING || columns.len() > 12 {
            return None;
        }
        let row = |state: StateId| {
            let marks = [
                (automaton.starts.contains(&state), "→"),
                (automaton.states[state.index()].accepting, "*"),
            ];
            let name: String = marks
                .iter()
                .filter(|(has, _)| *has)
                .map(|(_, mark)| *mark)
                .chain([automaton.name(state)])
                .collect();
            let cell = |column: &&String| {
                let leaving = automaton
                    .transitions
                    .iter()
                    .zip(&labelled)
                    .filter(|(t, label)| t.from == state && label == column);
                leaving
                    .map(|(transition, _)| automaton.name(transition.to))
                    .collect::<Vec<_>>()
                    .join(", ")
            };
            [name].into_iter().chain(columns.iter().map(cell)).collect()
        };
        let head = ["State".to_owned()]
            .into_iter()
            .chain(columns.iter().map(|&column| column.clone()))
            .collect();
        Some(Table::new(head, StateId::all(automaton.states.len()).map(row).collect()))
    }

    /// The repair as lines that start with `-`, `+` or a space, where the answer is text.
    pub fn diff(&self) -> Option<Vec<String>> {
        let fix = self.judgement.feedback.fix.as_ref()?;
        let document = self.response.document()?;
        if document.notation != Notation::Lines && fix.machine.model.graph().is_some() {
            return None;
        }
        let (before, after) = patch::before_and_after(document, &fix.machine, self.context);
        let is_shown = |line: &&str| !document.is_excerpt || *line != "\n";
        let [before, after] = [before, after]
            .map(|text| text.split_inclusive('\n').filter(is_shown).collect::<String>());
        let diff = TextDiff::from_lines(&before, &after);
        let line = |change: similar::Change<&str>| {
            let sign = match change.tag() {
                ChangeTag::Delete => '-',
                ChangeTag::Insert => '+',
                ChangeTag::Equal => ' ',
            };
            format!("{sign} {}", printable(change.value().trim_end()))
        };
        Some(
            diff.grouped_ops(2)
                .iter()
                .flatten()
                .flat_map(|operation| diff.iter_changes(operation))
                .map(line)
                .collect(),
        )
    }
}

pub fn given_lines(given: &Given) -> Vec<String> {
    cut_short((1..).zip(given.text.trim_end().lines())).into_iter().map(|(_, line)| line).collect()
}

fn cut_short<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Vec<(usize, String)> {
    let shown = |(index, (number, line))| {
        (number, shortened(if index < LONGEST_LISTING { line } else { "…" }, 400))
    };
    lines.take(LONGEST_LISTING + 1).enumerate().map(shown).collect()
}
