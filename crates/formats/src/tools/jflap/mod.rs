//! JFLAP files, versions 4 to 8.
//!
//! A file is read as JFLAP reads it, except that JFLAP's bugs are not copied, and that text which
//! JFLAP takes literally but the alphabet lacks is graded as it was meant, with a note.

mod diagram;
mod grammar;
mod machines;
mod turing;
mod xml;

use self::xml::{CompactXml, Element, Xml};
use crate::code::Code;
use crate::notation::regex;
use crate::reading::reader::{Dialect, Reader};
use crate::wording::code;
use theory::machine::Model;

/// A BNF grammar starts with `<` too, so look for more than that.
pub fn recognises(text: &str) -> bool {
    let start = text.trim_start();
    ["<?xml", "<!", "<structure", "<html", "<svg"].iter().any(|mark| start.starts_with(mark))
        || (start.starts_with('<') && text.contains("</type>"))
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    let compact = CompactXml::of(text);
    let xml = Xml::parse(&compact, reader)?;
    let root = xml.root();
    let mut machines = root.children("automaton");
    if let (Some(_), Some(second)) = (machines.next(), machines.next()) {
        let message = "The file has more than one `<automaton>`, and JFLAP would show only one. Hand in one machine in each file.";
        return reader.fail(Code::SeveralAnswers, second.line(), message);
    }
    let (kind, body) = match root.child("type") {
        Some(kind) => (kind.text().trim(), root),
        None => version_8_body(root, reader)?,
    };
    match kind {
        "fa" | "fsa" => machines::automaton(body, reader),
        "pda" => machines::pda(body, reader),
        "grammar" => grammar::read(body, reader),
        "turing" | "turingbb" | "block_tm" => turing::read(root, body, reader),
        "re" | "regex" => expression(body, reader),
        other => {
            let what = match other {
                "lsystem" => "an L-system".to_owned(),
                "mealy" | "mealy_machine" => "a Mealy machine".to_owned(),
                "moore" | "moore_machine" => "a Moore machine".to_owned(),
                _ if other.ends_with("pumping lemma") => "a pumping-lemma game".to_owned(),
                _ => format!("a structure of type {}", code(other)),
            };
            let line = root.child("type").unwrap_or(body).line();
            reader.fail(Code::UnsupportedType, line, format!("This JFLAP file holds {what}, which cannot be graded. Hand in the kind of answer that the exercise asks for."))
        }
    }
}

/// Version 8 wraps a machine in structures for the editor and the layout.
fn version_8_body<'a>(root: Element<'a>, reader: &mut Reader) -> Option<(&'a str, Element<'a>)> {
    let is_wrapper = |element: &Element| {
        element
            .attribute("type")
            .is_some_and(|kind| kind == "editor_panel" || kind.ends_with("_graph"))
    };
    let body = std::iter::successors(Some(root), |wrapper| wrapper.child("structure"))
        .find(|element| !is_wrapper(element));
    body.and_then(|body| Some((body.attribute("type")?, body))).or_else(|| {
        let message = format!(
            "This file is XML, but not JFLAP's: its {} element names no type of machine.",
            code(root.name())
        );
        reader.fail(Code::UnsupportedType, root.line(), message)
    })
}

fn expression(body: Element, reader: &mut Reader) -> Option<Model> {
    let field = body.child("expression").or_else(|| body.part("exp")?.child("exp"));
    match field.filter(|field| !field.text().trim().is_empty()) {
        Some(field) => {
            regex::read(field.text(), Dialect::Jflap, field.line(), reader).map(Model::Regex)
        }
        None => reader.fail(
            Code::EmptyFile,
            body.line(),
            "The file's regular expression is empty. For the empty word, write `!`.",
        ),
    }
}
