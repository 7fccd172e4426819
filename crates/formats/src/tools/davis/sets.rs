//! The set notation, in which line breaks mean nothing; and a variant with colons and a rule a line.

use super::machine::{DavisMachine, DavisRule};
use crate::reading::reader::Reader;
use crate::tools::picture::Lines;
use crate::tools::source::before_comment;
use crate::wording::code;

const KEYS: [&str; 10] = [
    "states",
    "input_alphabet",
    "tape_alphabet_extra",
    "tape_alphabet",
    "start_state",
    "accept_states",
    "accept_state",
    "reject_state",
    "num_tapes",
    "delta",
];

fn without_comments(text: &str) -> String {
    text.lines().flat_map(|line| [before_comment(line), "\n"]).collect()
}

/// Each key, with where it starts and where its value does, in their order.
fn keys(text: &str) -> Vec<(usize, usize, &'static str)> {
    let place = |(at, key): (usize, &'static str)| {
        let value = text[at + key.len()..].trim_start().strip_prefix(['=', ':'])?;
        let is_word = !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_');
        is_word.then_some((at, text.len() - value.len(), key))
    };
    let mut keys: Vec<_> = KEYS
        .into_iter()
        .flat_map(|key| text.match_indices(key).take(100).map(move |(at, _)| (at, key)))
        .filter_map(place)
        .collect();
    keys.sort_unstable();
    keys
}

/// A state, what it reads, and what follows the arrow.
fn parts(rule: &str) -> Option<(&str, &str, &str)> {
    let (from, rest) = rule.split_once(',')?;
    let (reads, result) = rest.split_once(" ->").or_else(|| rest.split_once("->"))?;
    let is_plain = |text: &str| !text.trim().contains([' ', '\n']);
    (is_plain(from) && is_plain(reads) && (!reads.contains(',') || reads.trim() == ","))
        .then(|| (from.trim(), reads.trim(), result.trim()))
}

/// Our notation may have the same keys, so most rules must also look like the simulator's.
pub fn recognises(text: &str) -> bool {
    if !text.contains("start_state") {
        return false;
    }
    let text = without_comments(text);
    let rules = keys(&text)
        .into_iter()
        .find(|&(.., key)| key == "delta")
        .map_or("", |(_, start, _)| &text[start..]);
    let (fitting, all) = rules
        .split([';', '\n'])
        .filter(|rule| rule.contains("->"))
        .fold((0, 0), |(fitting, all), rule| {
            (fitting + usize::from(parts(rule).is_some()), all + 1)
        });
    2 * fitting > all && !rules.contains(['→', 'δ'])
}

fn names(list: &str) -> Vec<String> {
    let list = list.trim().trim_end_matches(';');
    let inside = list
        .strip_prefix(['{', '['])
        .and_then(|rest| rest.strip_suffix(['}', ']']))
        .unwrap_or(list);
    inside.split(',').map(str::trim).filter(|name| !name.is_empty()).map(str::to_owned).collect()
}

pub fn read(text: &str, reader: &mut Reader) -> Option<DavisMachine> {
    let text = &without_comments(text);
    let (keys, lines, mut machine) = (keys(text), Lines::of(text), DavisMachine::default());
    for (index, &(at, start, key)) in keys.iter().enumerate() {
        let value = &text[start..keys.get(index + 1).map_or(text.len(), |next| next.0).max(start)];
        if key != "delta" {
            let names = names(value);
            if let Some(name) = names.iter().find(|name| name.contains(char::is_whitespace)) {
                let message = format!(
                    "{} in `{key}` is not one name. Put commas between the names.",
                    code(name)
                );
                return reader.syntax(lines.at(at), message);
            }
            machine.fields.push((key, names, lines.at(at)));
            continue;
        }
        let has_semicolons = 2 * value.matches(';').count() > value.matches("->").count();
        let mut offset = start;
        for rule in value.split(|c| c == ';' || c == '\n' && !has_semicolons) {
            let line = lines.at(offset + rule.len() - rule.trim_start().len());
            offset += rule.len() + 1;
            match parts(rule).map(|(from, reads, result)| (from, reads, names(result))) {
                Some((from, reads, result))
                    if result.iter().all(|name| !name.contains(char::is_whitespace)) =>
                {
                    machine.rules.push(DavisRule {
                        from: from.to_owned(),
                        reads: reads.to_owned(),
                        result,
                        line,
                    });
                }
                _ if rule.trim().is_empty() => {}
                _ => {
                    let message =
                        format!("{} is not a rule. Write it like `p,a -> q;`.", code(rule.trim()));
                    _ = reader.syntax::<()>(line, message)
                }
            }
        }
    }
    Some(machine)
}
