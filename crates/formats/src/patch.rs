//! A repaired machine as a change to its author's own text.

use super::context::Context;
use super::document::{Document, Notation};
use super::lexical::signs::Sign;
use super::write::regex::Printer;
use super::write::text as write;
use theory::machine::{Machine, Model};
use theory::place::Line;

/// Each transition, move or rule as text, with its source line.
pub fn parts(machine: &Machine) -> Vec<(String, Line)> {
    let lines = machine.model.part_lines().into_iter().enumerate();
    lines.map(|(index, line)| (write::part(machine, index), line)).collect()
}

/// The text before and after. It is the author's own where it can be edited line by line and
/// the result reads back as the repaired machine; otherwise it is the machine in our notation.
pub fn before_and_after(
    document: &Document,
    repaired: &Machine,
    context: &Context,
) -> (String, String) {
    let contents =
        |machine: &Machine| {
            let mut lines: Vec<String> = parts(machine).into_iter().map(|(text, _)| text).collect();
            if let Model::Grammar(grammar) = &machine.model {
                lines.push(grammar.name(grammar.start).to_owned());
            }
            let headers = machine.model.graph().map(|graph| write::state_headers(&graph));
            lines.extend(headers.iter().flatten().flat_map(|line| {
                line.split([' ', ',']).map(|name| format!("{}{name}", &line[..1]))
            }));
            lines.sort();
            lines
        };
    let reads_back = |text: &String| {
        // A section's text is empty down to where the section starts.
        super::file::read(text.trim_start_matches('\n').as_bytes(), context).is_ok_and(|read| {
            let mut readings =
                read.other_reading.iter().map(|(_, other)| other).chain([&read.machine]);
            readings.any(|reading| contents(reading) == contents(repaired))
        })
    };
    if let Some(after) = edited(document, repaired).filter(reads_back) {
        return (document.text.trim_end().to_owned() + "\n", after);
    }
    if let (Model::Regex(old), Model::Regex(new)) = (&document.machine.model, &repaired.model)
        && document.notation == Notation::Saved
    {
        let printer = Printer { alphabet: &repaired.alphabet, union: "+" };
        return (printer.print(old) + "\n", printer.print(new) + "\n");
    }
    (write::machine(&document.machine), write::machine(repaired))
}

fn edited(document: &Document, repaired: &Machine) -> Option<String> {
    let marks = (document.notation == Notation::Lines).then_some(document.landmarks)?;
    let mut lines: Vec<String> =
        document.text.trim_end().lines().map(|line| format!("{line}\n")).collect();
    let at = |line: Line| Some(line? as usize - 1);
    let mut other_arrows = Sign::Arrow.spellings().iter().filter(|arrow| !arrow.ends_with("->"));
    let arrow = other_arrows.find(|&arrow| document.text.contains(arrow)).unwrap_or(&"->");
    let styled = |text: String| text.replacen(" -> ", &format!(" {arrow} "), 1) + "\n";
    let last = at(marks.last)?;
    if let Model::Regex(regex) = &repaired.model {
        let line = lines.get_mut(last)?;
        let printer = Printer { alphabet: &repaired.alphabet, union: union_sign(line, document) };
        *line = printer.print(regex) + "\n";
        return Some(lines.concat());
    }
    let (old, new) = (parts(&document.machine), placed_parts(repaired));
    let written = |line: Line| -> String {
        let indices = (0..new.len()).filter(|&index| new[index].1 == line);
        match &repaired.model {
            Model::Grammar(grammar) => {
                let rules: Vec<_> = indices.map(|index| &grammar.rules[index]).collect();
                if rules.is_empty() {
                    String::new()
                } else {
                    styled(write::rules(grammar, &rules, &repaired.alphabet))
                }
            }
            Model::Automaton(_)
            | Model::Regex(_)
            | Model::Pda(_)
            | Model::Turing(_)
            | Model::Unrestricted(_)
            | Model::Set(_) => indices.map(|index| styled(new[index].0.clone())).collect(),
        }
    };
    let changed = old
        .iter()
        .filter(|part| !new.contains(part))
        .chain(new.iter().filter(|part| part.1.is_some() && !old.contains(part)));
    for (_, line) in changed {
        *lines.get_mut(at(*line)?)? = written(*line);
    }
    lines.get_mut(last)?.push_str(&written(None));
    if let Some((before, after)) = document.machine.model.graph().zip(repaired.model.graph()) {
        let headers = write::state_headers(&before).into_iter().zip(write::state_headers(&after));
        for (line, (_, header)) in
            [marks.start, marks.accept].into_iter().zip(headers).filter(|(_, (a, b))| a != b)
        {
            *lines.get_mut(at(line)?)? = header + "\n";
        }
    }
    Some(lines.concat())
}

/// The sign for union that the author's line has.
fn union_sign(line: &str, document: &Document) -> &'static str {
    let plus_matters =
        document.other_reading.as_ref().is_some_and(|(_, other)| other != &document.machine);
    let uses_plus = plus_matters && !line.contains('|');
    let mut signs = [" ∪ ", "∪", " | ", "|", " + ", "+"].into_iter();
    signs.find(|sign| line.contains(sign) && (uses_plus || !sign.contains('+'))).unwrap_or("|")
}

/// Like [`parts`], but a grammar's new rule joins the last line of its variable.
fn placed_parts(repaired: &Machine) -> Vec<(String, Line)> {
    let mut parts = parts(repaired);
    if let Model::Grammar(grammar) = &repaired.model {
        for (rule, (_, line)) in
            grammar.rules.iter().zip(&mut parts).filter(|(rule, _)| rule.line.is_none())
        {
            let siblings = grammar.rules.iter().filter(|other| other.left == rule.left);
            *line = siblings.filter_map(|other| other.line).max();
        }
    }
    parts
}
