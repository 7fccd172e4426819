//! The YAML notation. Each scalar is asked for as text, or `01` would come as the number 1.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::machine::{DavisMachine, DavisRule};
use crate::code::Code;
use crate::lexical::signs::is_arrowhead;
use crate::reading::builder::GrammarBuilder;
use crate::reading::reader::Reader;
use crate::tools::value::{self, Value};
use theory::context_free::grammar::Item;
use theory::machine::Model;
use theory::place::Line;
use theory::turing::rewriting::Production;

#[derive(Deserialize)]
struct MachineFile<Results> {
    states: Option<Vec<String>>,
    input_alphabet: Option<Vec<String>>,
    tape_alphabet_extra: Option<Vec<String>>,
    start_state: Option<String>,
    accept_states: Option<Vec<String>>,
    accept_state: Option<String>,
    reject_state: Option<String>,
    delta: BTreeMap<String, Option<BTreeMap<String, Results>>>,
}

/// The lines that are neither empty nor comments.
fn code_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .map(|line| line.split(" #").next().unwrap_or("").trim())
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
}

pub fn is_machine(text: &str) -> bool {
    let has = |key: &str| text.contains(key) && code_lines(text).any(|line| line.starts_with(key));
    let is_of_a_rule = |c: char| is_arrowhead(c) || "=|".contains(c);
    has("start_state:")
        && has("delta:")
        && code_lines(text).all(|line| line.contains(':') || !line.contains(is_of_a_rule))
        && code_lines(text).skip_while(|line| !line.starts_with("delta:")).take(2).any(|line| {
            line.len() > 6 && line.contains('{')
                || !line.starts_with("delta:") && line.contains(':')
        })
}

/// Each line is a variable of one letter with its list, or an entry of such a list.
pub fn is_grammar(text: &str) -> bool {
    let is_variable = |line: &str| {
        line.split_once(':').is_some_and(|(name, list)| {
            name.len() == 1
                && name != "-"
                && (list.is_empty() || list.trim().starts_with('[') && list.ends_with(']'))
        })
    };
    code_lines(text).next().is_some_and(is_variable)
        && code_lines(text)
            .all(|line| is_variable(line) || line.starts_with("- ") && !line.contains(is_arrowhead))
}

/// The first line that each key starts, among those that are indented least under their section.
fn key_lines(text: &str) -> FxHashMap<&str, Line> {
    let mut lines: FxHashMap<&str, (usize, u32)> = FxHashMap::default();
    for (line, number) in text.lines().zip(1..) {
        if let Some((key, _)) = line.split_once(':') {
            let place = (key.len() - key.trim_start().len(), number);
            lines
                .entry(key.trim().trim_matches(['"', '\'']))
                .and_modify(|known| *known = place.min(*known))
                .or_insert(place);
        }
    }
    lines.into_iter().map(|(key, (_, number))| (key, Some(number))).collect()
}

impl<Results> MachineFile<Results> {
    fn into_machine(self, text: &str, names: impl Fn(Results) -> Vec<String>) -> DavisMachine {
        let lines = key_lines(text);
        let line_of = |key: &str| lines.get(key).copied().flatten();
        let one = |name: Option<String>| name.map(|name| vec![name]);
        let fields = [
            ("states", self.states),
            ("input_alphabet", self.input_alphabet),
            ("tape_alphabet_extra", self.tape_alphabet_extra),
            ("start_state", one(self.start_state)),
            ("accept_states", self.accept_states),
            ("accept_state", one(self.accept_state)),
            ("reject_state", one(self.reject_state)),
        ];
        let mut rules = Vec::new();
        for (from, row) in self.delta {
            let rule = |(reads, result)| DavisRule {
                from: from.clone(),
                reads,
                result: names(result),
                line: line_of(&from),
            };
            rules.extend(row.into_iter().flatten().map(rule));
        }
        rules.sort_by_key(|rule| rule.line);
        let fields =
            fields.into_iter().filter_map(|(key, names)| Some((key, names?, line_of(key))));
        DavisMachine { fields: fields.collect(), rules }
    }
}

/// The results may be all names, all lists, or both. Only in the last case must their types be guessed.
pub fn machine(text: &str, reader: &mut Reader) -> Option<DavisMachine> {
    if let Ok(file) = serde_saphyr::from_str::<MachineFile<String>>(text) {
        return Some(file.into_machine(text, |name| vec![name]));
    }
    if let Ok(file) = serde_saphyr::from_str::<MachineFile<Vec<String>>>(text) {
        return Some(file.into_machine(text, |names| names));
    }
    let file: MachineFile<Value> = value::from_yaml(text, 0, reader)?;
    // A name such as `01` has come as a number, and is found again among the states.
    let states = file.states.clone().unwrap_or_default();
    let restored = |value: &Value| {
        let name = value.text()?;
        let mut alike = states
            .iter()
            .filter(|state| state.parse::<u64>().is_ok_and(|number| number.to_string() == name));
        Some(alike.next().filter(|_| alike.next().is_none()).map_or(name, |state| state).to_owned())
    };
    reader.room_for_states(states.len())?;
    let is_number = |name: &&String| name.starts_with('0') && name.len() > 1;
    if states.iter().any(|name| is_number(&name)) {
        let message =
            "Names with leading zeros are only sure where every result is a list, or none is.";
        reader.warn(Code::DoubtfulReading, None, message);
    }
    Some(file.into_machine(text, |result| {
        restored(&result).into_iter().chain(result.items().iter().filter_map(restored)).collect()
    }))
}

pub fn grammar(text: &str, reader: &mut Reader) -> Option<Model> {
    let lists: BTreeMap<String, Vec<String>> = value::from_yaml(text, 0, reader)?;
    let (lines, mut builder) = (key_lines(text), GrammarBuilder::default());
    let mut lists: Vec<(Line, &String, &Vec<String>)> = lists
        .iter()
        .map(|(name, list)| (lines.get(&name[..]).copied().flatten(), name, list))
        .collect();
    lists.sort_unstable();
    lists.iter().for_each(|(_, name, _)| _ = builder.variable(name));
    for (line, name, list) in lists {
        for right in list {
            let mut items = Vec::new();
            for symbol in right.chars().map(String::from) {
                match builder.find(&symbol) {
                    Some(variable) => items.push(Item::Variable(variable)),
                    None => items.extend(reader.word(&symbol).into_iter().map(Item::Terminal)),
                }
            }
            let left = vec![Item::Variable(builder.variable(name))];
            builder.rules.push(Production { left, right: items, line });
        }
    }
    builder.finish(None, reader)
}
