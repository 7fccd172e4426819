//! The files of other tools. Each has a file or a folder here, and a row in [`TOOLS`].
//! What a reader cannot understand is reported, never skipped.

mod automata_lib;
mod automatarium;
mod davis;
pub mod designer;
mod dot;
mod flaci;
mod fsm_simulator;
mod jflap;
mod json;
mod mermaid;
mod morphett;
mod picture;
mod source;
pub mod tikz;
mod tock;
mod turingmachine_io;
mod turingmachinesimulator;
mod value;

use std::borrow::Cow;

use super::diagnostic::Diagnostic;
use super::document::Notation;
use super::reading::reader::Reader;
use crate::code::Code;
use crate::lexical::signs::ordinary;
use theory::machine::Model;
use theory::place::Line;

pub struct Tool {
    /// As the manual calls it.
    pub name: &'static str,
    recognises: fn(&str) -> bool,
    read: fn(&str, &mut Reader) -> Option<Model>,
    author: Author,
}

/// Who writes a tool's files, which decides what is undone before one is read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Author {
    /// The tool itself. The text is taken as it is.
    Program,
    /// A person, who may have put it in a code fence.
    Person,
    /// A person, in a syntax with quotes that a word processor may also have curled.
    PersonWithQuotes,
}

const fn tool(
    name: &'static str,
    recognises: fn(&str) -> bool,
    read: fn(&str, &mut Reader) -> Option<Model>,
    author: Author,
) -> Tool {
    Tool { name, recognises, read, author }
}

/// The first that recognises a text reads it.
pub const TOOLS: &[Tool] = &[
    tool("FSM designer", designer::has_saved, designer::read, Author::Program),
    tool("FLACI", flaci::recognises, flaci::read, Author::Program),
    tool("Automatarium", automatarium::recognises, automatarium::read, Author::Program),
    tool("Mermaid", mermaid::recognises, mermaid::read, Author::PersonWithQuotes),
    tool("JFLAP", jflap::recognises, jflap::read, Author::Program),
    tool("turingmachine.io", turingmachine_io::recognises, turingmachine_io::read, Author::Person),
    tool(
        "turingmachinesimulator.com",
        turingmachinesimulator::recognises,
        turingmachinesimulator::read,
        Author::Person,
    ),
    tool("UC Davis", davis::recognises, davis::read, Author::Person),
    tool("FSM simulator", fsm_simulator::recognises, fsm_simulator::read, Author::Person),
    tool("tock", tock::recognises, tock::read, Author::Person),
    tool("Morphett", morphett::recognises, morphett::read, Author::Person),
    tool("FSM designer", designer::latex::recognises, designer::read, Author::Person),
    tool("TikZ", tikz::recognises, tikz::read, Author::PersonWithQuotes),
    tool("DOT", dot::recognises, dot::read, Author::PersonWithQuotes),
    tool("automata-lib", automata_lib::recognises, automata_lib::read, Author::PersonWithQuotes),
];

/// The tool that this text was saved by or typed for.
pub fn of(text: &str) -> Option<&'static Tool> {
    TOOLS.iter().find(|tool| (tool.recognises)(text))
}

/// Whether a line outside a code block starts the text for a tool.
pub fn is_opened_by(line: &str) -> bool {
    let starts = ["digraph", "#states", "states =", "states: ["];
    starts.iter().any(|start| line.trim_start().starts_with(start)) || mermaid::is_opened_by(line)
}

/// Whether a text that no tool recognises is data, which is never read as typed text.
pub fn is_data(text: &str) -> bool {
    let start = text.trim_start();
    json::is_object(start) || start.strip_prefix('[').is_some_and(json::is_object)
}

/// The error for a file in a format that is not known. `what` says what it looks like.
pub fn unknown_format(what: &str, line: Line) -> Diagnostic {
    let mut names: Vec<&str> = TOOLS.iter().map(|tool| tool.name).collect();
    names.sort_unstable_by_key(|name| name.to_lowercase());
    names.dedup();
    let last = names.pop().unwrap_or("");
    let message = format!(
        "{what} Nerode reads typed answers, and the formats of {} and {last}.",
        names.join(", ")
    );
    Diagnostic::error(Code::UnknownFormat, line, message)
}

impl Tool {
    pub fn is_saved(&self) -> bool {
        self.author == Author::Program
    }

    /// Whether its files hold only machines with states.
    pub fn draws(&self) -> bool {
        !["JFLAP", "UC Davis"].contains(&self.name)
    }

    pub fn read(&self, text: &str, reader: &mut Reader) -> Option<(Model, Notation)> {
        let (text, notation) = match self.author {
            Author::Program => (text.into(), Notation::Saved),
            Author::Person => (text.into(), Notation::Source),
            Author::PersonWithQuotes => (with_plain_quotes(text, reader), Notation::Source),
        };
        Some(((self.read)(&text, reader)?, notation))
    }
}

fn with_plain_quotes<'a>(text: &'a str, reader: &mut Reader) -> Cow<'a, str> {
    if !text.contains(['“', '”', '\u{a0}']) {
        return text.into();
    }
    let message = "Curly quotes and unusual spaces were read as plain ones.";
    reader.assume(Code::AssumedSpelling, None, message);
    let plain = |c: char| {
        ordinary(c)
            .filter(|plain| ["\"", " "].contains(&&**plain))
            .unwrap_or_else(|| c.to_string().into())
    };
    text.chars().map(plain).collect::<String>().into()
}
