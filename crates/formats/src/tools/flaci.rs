//! The JSON of FLACI.

use super::json::{self, SavedStates};
use super::value::Value;
use crate::code::Code;
use crate::reading::builder::{AutomatonBuilder, Ends, States};
use crate::reading::pda::PdaBuilder;
use crate::reading::reader::Reader;
use crate::reading::turing::{TuringBuilder, left_or_right};
use crate::wording::code;
use theory::context_free::pda::Acceptance;
use theory::machine::Model;
use theory::turing::machine::{LeftEnd, TuringAcceptance};

const HOW_TO_START: &str = "Mark one in FLACI, and export the automaton again.";

pub fn recognises(text: &str) -> bool {
    json::has_keys(text, &["automaton", "States"])
}

/// Each label, with the states that it joins.
type Labels<'a> = Vec<(Ends, &'a Value)>;

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    let root = json::parse(text, reader)?;
    let automaton = root.get("automaton").unwrap_or(&root);
    let (states, labels) = diagram(automaton.list("States"), reader)?;
    let first_symbol = automaton.list("StackAlphabet").first().and_then(Value::text);
    match root.field("type") {
        "DEA" | "NEA" => finite(states, labels, reader),
        "DKA" | "NKA" => pushdown(states, labels, first_symbol, reader),
        "TM" => turing(states, labels, first_symbol.unwrap_or("$"), reader),
        other => {
            let message = format!(
                "This FLACI file holds a machine of type {}, which cannot be graded. Hand in the kind of answer that the exercise asks for.",
                code(other)
            );
            reader.fail(Code::UnsupportedType, None, message)
        }
    }
}

fn diagram<'a>(listed: &'a [Value], reader: &mut Reader) -> Option<(States, Labels<'a>)> {
    let describe = |state: &Value| {
        (state.field("Name").to_owned(), [state.is_set("Start"), state.is_set("Final")])
    };
    let saved = SavedStates::read(listed, "ID", describe, reader)?;
    let mut labels = Labels::new();
    for transition in listed.iter().flat_map(|state| state.list("Transitions")) {
        let ends = saved.ends(transition, ["Source", "Target"], reader)?;
        labels.extend(transition.list("Labels").iter().map(|label| (ends, label)));
        reader.room_for_rules(labels.len())?;
    }
    Some((saved.states, labels))
}

fn malformed<T>(shape: &str, reader: &mut Reader) -> Option<T> {
    reader.syntax(None, format!("One of the `Labels` is not {shape}. Export the automaton again."))
}

fn finite(states: States, labels: Labels, reader: &mut Reader) -> Option<Model> {
    let mut builder = AutomatonBuilder::new(states);
    for (ends, label) in labels {
        let symbol = label.text().or_else(|| malformed("a symbol", reader))?;
        builder.add(ends, reader.word(symbol), None, reader)?;
    }
    builder.finish(HOW_TO_START, reader)
}

/// A label has what is popped before what is read.
fn pushdown(
    states: States,
    labels: Labels,
    bottom: Option<&str>,
    reader: &mut Reader,
) -> Option<Model> {
    let mut builder = PdaBuilder::new(states);
    builder.bottom = bottom.map(str::to_owned);
    for (ends, label) in labels {
        let [Value::Text(pop), Value::Text(read), Value::List(push)] = label.items() else {
            return malformed("what is popped, what is read and a list to push", reader);
        };
        let push: Vec<&str> = push.iter().filter_map(Value::text).collect();
        builder.add(ends, reader.word(read), [&[pop], &push], None, reader)?;
    }
    builder.finish(Acceptance::FinalState, HOW_TO_START, reader)
}

fn turing(states: States, labels: Labels, blank: &str, reader: &mut Reader) -> Option<Model> {
    let mut builder =
        TuringBuilder::of_tool(blank, TuringAcceptance::HaltedInFinal, LeftEnd::Open, reader);
    builder.states = states;
    for (ends, label) in labels {
        let [Value::Text(read), Value::Text(write), Value::Text(direction)] = label.items() else {
            return malformed("what is read, what is written and a move", reader);
        };
        builder.add_named(ends, &[(read, write, left_or_right(direction))], None, reader)?;
    }
    builder.finish(1, HOW_TO_START, reader)
}
