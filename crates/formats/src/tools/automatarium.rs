//! The JSON of Automatarium, where what a transition reads is a set of characters.

use super::json::{self, SavedStates};
use super::value::Value;
use crate::code::Code;
use crate::reading::builder::{AutomatonBuilder, Ends, States};
use crate::reading::pda::PdaBuilder;
use crate::reading::reader::Reader;
use crate::reading::turing::{TuringBuilder, left_or_right};
use crate::wording::code;
use theory::alphabet::Word;
use theory::context_free::pda::Acceptance;
use theory::machine::Model;
use theory::turing::machine::{Action, Instruction, LeftEnd, Read, TuringAcceptance};

const HOW_TO_START: &str = "Mark one as initial in Automatarium, and export the project again.";

/// The order in which a range such as `[a-f]` runs.
const RANGES: &str = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

pub fn recognises(text: &str) -> bool {
    json::has_keys(text, &["initialState", "states", "transitions"])
        && (json::has_keys(text, &["projectType"]) || json::has_keys(text, &["config", "type"]))
}

/// Each transition, with the states that it joins.
type Transitions<'a> = Vec<(Ends, &'a Value)>;

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    let root = json::parse(text, reader)?;
    let (states, transitions) = diagram(&root, reader)?;
    let kind = root.get("projectType").or_else(|| root.get("config")?.get("type"));
    match kind.and_then(Value::text).unwrap_or("") {
        "FSA" => finite(states, transitions, reader),
        "PDA" => pushdown(states, transitions, reader),
        "TM" => turing(states, transitions, reader),
        other => {
            let message = format!(
                "This Automatarium project is of type {}, which cannot be graded.",
                code(other)
            );
            reader.fail(Code::UnsupportedType, None, message)
        }
    }
}

fn diagram<'a>(root: &'a Value, reader: &mut Reader) -> Option<(States, Transitions<'a>)> {
    let start = root.get("initialState").and_then(Value::text);
    let describe = |state: &Value| {
        let (id, name) = (state.field("id"), state.field("name"));
        let name = if name.is_empty() { format!("q{id}") } else { name.to_owned() };
        (name, [start == Some(id), state.is_set("isFinal")])
    };
    let saved = SavedStates::read(root.list("states"), "id", describe, reader)?;
    let transitions = root.list("transitions");
    reader.room_for_rules(transitions.len())?;
    let joined = |transition| Some((saved.ends(transition, ["from", "to"], reader)?, transition));
    let transitions = transitions.iter().map(joined).collect::<Option<_>>()?;
    Some((saved.states, transitions))
}

/// The characters that a `read` lists, and whether it means all others.
fn characters(read: &str) -> (Vec<String>, bool) {
    let excluded = read.strip_prefix('!').filter(|rest| !rest.is_empty());
    let joined = excluded.and_then(|rest| rest.strip_prefix('(')?.strip_suffix(')'));
    let is_listed = |c: &char| !c.is_whitespace() && (*c != '&' || joined.is_none());
    let written: Vec<char> =
        joined.or(excluded).unwrap_or(read).chars().filter(is_listed).take(1000).collect();
    let (mut listed, mut rest) = (Vec::new(), &written[..]);
    while let Some((first, after)) = rest.split_first() {
        let range = match rest {
            ['[', low, '-', high, ']', ..] => RANGES
                .find(*low)
                .zip(RANGES.find(*high))
                .and_then(|(low, high)| RANGES.get(low..=high)),
            _ => None,
        };
        listed.extend(range.map_or(vec![*first], |range| range.chars().collect()));
        rest = if range.is_some() { &rest[5..] } else { after };
    }
    (listed.iter().map(char::to_string).collect(), excluded.is_some())
}

/// Each word that a transition may read: single symbols, or the empty word.
fn words(transition: &Value, reader: &mut Reader) -> Vec<Word> {
    let (mut names, is_negated) = characters(transition.field("read"));
    if is_negated {
        let others = reader.alphabet.declared_names().iter().filter(|name| !names.contains(name));
        names = others.cloned().collect();
        if reader.alphabet.declared() == 0 {
            let message = "A label with `!` needs an alphabet to tell the other symbols.";
            reader.syntax::<()>(None, message);
        }
    } else if names.is_empty() {
        return vec![Word::new()];
    }
    names.iter().map(|name| reader.word(name)).collect()
}

fn finite(states: States, transitions: Transitions, reader: &mut Reader) -> Option<Model> {
    let mut builder = AutomatonBuilder::new(states);
    for (ends, transition) in transitions {
        for word in words(transition, reader) {
            builder.add(ends, word, None, reader)?;
        }
    }
    builder.finish(HOW_TO_START, reader)
}

fn pushdown(states: States, transitions: Transitions, reader: &mut Reader) -> Option<Model> {
    let mut builder = PdaBuilder::new(states);
    for (ends, transition) in transitions {
        let [pop, push] = ["pop", "push"].map(|key| transition.field(key));
        if push.chars().nth(1).is_some() {
            let message =
                format!("Automatarium pushes {} as one symbol, and so it was graded.", code(push));
            reader.warn(Code::DoubtfulReading, None, message);
        }
        for word in words(transition, reader) {
            builder.add(ends, word, [&[pop], &[push]], None, reader)?;
        }
    }
    builder.finish(Acceptance::Both, HOW_TO_START, reader)
}

fn turing(states: States, transitions: Transitions, reader: &mut Reader) -> Option<Model> {
    let mut builder =
        TuringBuilder::of_tool("□", TuringAcceptance::ByEntering, LeftEnd::Open, reader);
    builder.states = states;
    for ((from, to), transition) in transitions {
        let (names, is_negated) = characters(transition.field("read"));
        let mut symbols: Vec<_> = names.iter().map(|name| builder.symbol(name, reader)).collect();
        symbols.extend(names.is_empty().then_some(TuringBuilder::BLANK));
        let action = Action {
            read: if is_negated { Read::NoneOf(symbols) } else { Read::OneOf(symbols) },
            write: Some(builder.symbol(transition.field("write"), reader)),
            shift: left_or_right(transition.field("direction")),
        };
        builder.add(Instruction { from, to, actions: vec![action], line: None }, reader)?;
    }
    builder.finish(1, HOW_TO_START, reader)
}
