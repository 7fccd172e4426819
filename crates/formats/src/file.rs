//! A file that holds one answer, and a file as a page.

use super::answer;
use super::answer::found::Found;
use super::answer::question::Question;
use super::context::{Context, Sizes};
use super::decode::decode;
use super::diagnostic::Diagnostic;
use super::document::Document;
use super::markup::page::{Block, Opener, Page, Surroundings};
use super::markup::{self, Markup, word};
use super::reading::reader::past_limit;
use super::reading::twice;
use super::tools::{self, Tool};
use crate::code::Code;

/// Where a file is among a student's files.
#[derive(Clone, Copy)]
pub struct Whereabouts<'a> {
    pub name: &'a str,
    pub open: Opener<'a>,
}

/// The most bytes that are read of a file with this name. A Word file may be mostly pictures.
pub fn size_limit(name: &str, sizes: &Sizes) -> usize {
    if Markup::by_name(name) == Some(Markup::Word) {
        sizes.zip_size.max(sizes.file_size)
    } else {
        sizes.file_size
    }
}

/// A file's text; or for a Word file, which has none, its page.
enum FileContent {
    Text(String, Option<Diagnostic>),
    Word(Page),
}

fn open(bytes: &[u8], around: Surroundings, sizes: &Sizes) -> Result<FileContent, Diagnostic> {
    let limit = size_limit(around.name, sizes);
    let is_named_word = Markup::by_name(around.name) == Some(Markup::Word);
    if bytes.len() > limit {
        let key = if limit > sizes.file_size { "zip_size" } else { "file_size" };
        return Err(past_limit("The file has", limit, "bytes", key));
    }
    if word::recognises(bytes)
        || is_named_word && (bytes.starts_with(b"PK") || bytes.len() > sizes.file_size)
    {
        return word::read(bytes, around).map(FileContent::Word);
    }
    decode(bytes).map(|(text, note)| FileContent::Text(text, note))
}

/// A document as a page, with a remark on its encoding.
pub fn page(
    bytes: &[u8],
    at: Whereabouts,
    is_symbol: &dyn Fn(char) -> bool,
    sizes: &Sizes,
) -> Result<(Page, Option<Diagnostic>), Diagnostic> {
    let around = Surroundings { name: at.name, is_symbol, open: at.open, largest: sizes.file_size };
    match open(bytes, around, sizes)? {
        FileContent::Word(page) => Ok((page, None)),
        FileContent::Text(text, note) => Ok((markup::read(&text, around)?, note)),
    }
}

/// A file that stands alone. On failure, everything that was noticed, with at least one error.
pub fn read(bytes: &[u8], context: &Context) -> Result<Document, Vec<Diagnostic>> {
    let at = Whereabouts { name: "", open: &|_| Err("only this one file is read".to_owned()) };
    read_answer(bytes, at, context, &Question::default())
}

/// A file that a student handed in for one exercise.
pub fn read_answer(
    bytes: &[u8],
    at: Whereabouts,
    context: &Context,
    question: &Question,
) -> Result<Document, Vec<Diagnostic>> {
    let is_symbol = |c: char| context.alphabet.declares_char(c);
    let around = Surroundings {
        name: at.name,
        is_symbol: &is_symbol,
        open: at.open,
        largest: context.sizes.file_size,
    };
    let (result, note) = match open(bytes, around, &context.sizes).map_err(|error| vec![error])? {
        FileContent::Word(page) => (on_page(page, context, question), None),
        FileContent::Text(text, note) => (in_text(text, around, context, question), note),
    };
    match result {
        Ok(mut document) => {
            document.notes.splice(0..0, note);
            Ok(document)
        }
        Err(errors) => Err(errors.into_iter().chain(note).collect()),
    }
}

fn in_text(
    text: String,
    around: Surroundings,
    context: &Context,
    question: &Question,
) -> Result<Document, Vec<Diagnostic>> {
    if let Some(tool) = tool_of(&text, around.name, context) {
        return match twice::read(context, |reader| tool.read(&text, reader)) {
            Ok(document) => Ok(Document { text, ..document }),
            Err(mut errors) => {
                if tool.name == "JFLAP" && !text.contains("structure") {
                    errors.push(tools::unknown_format("It may be another tool's file.", None));
                }
                Err(errors)
            }
        };
    }
    if tools::is_data(&text) && Markup::of(&text, around.name) != Markup::Notebook {
        return Err(vec![tools::unknown_format(
            "This is JSON from a tool that is not known.",
            None,
        )]);
    }
    if is_python(&text) {
        let message =
            "This is a Python program, which is not run. Hand in the automaton as JSON or as text.";
        return Err(vec![Diagnostic::error(Code::NotAnAnswer, None, message)]);
    }
    on_page(markup::read(&text, around).map_err(|error| vec![error])?, context, question)
}

/// The tool that a whole file is for, unless the file is a document that only has its text inside.
fn tool_of(text: &str, name: &str, context: &Context) -> Option<&'static Tool> {
    let markup = || Markup::of(text, name);
    let tool = tools::of(text)?;
    if tool.is_saved() {
        let is_typed = text.starts_with("<!--") && !text.contains("<structure")
            || Markup::by_name(name) == Some(Markup::Html) && markup() == Markup::Html;
        return (!is_typed || tool.name != "JFLAP")
            .then_some(tool)
            .filter(|_| !text.contains("\"cell_type\""));
    }
    let asks_for_text =
        !context.kinds.is_empty() && context.kinds.iter().all(|kind| !kind.has_states());
    let is_fenced = text.contains("```") || text.contains("~~~");
    let is_document = || {
        markup() == Markup::Notebook
            || asks_for_text && text.contains("\\begin{document}") && !text.contains("state")
    };
    (!is_fenced && !is_document()).then_some(tool)
}

fn is_python(text: &str) -> bool {
    text.contains("input_symbols")
        && ["DFA(", "NFA(", "PDA(", "TM("].iter().any(|call| text.contains(call))
}

fn on_page(
    mut page: Page,
    context: &Context,
    question: &Question,
) -> Result<Document, Vec<Diagnostic>> {
    match answer::find(&page.blocks, context, question, false) {
        Found::Answer { document, lines } => {
            let file = lines.first().map_or(0, |&first| page.blocks[first].place.file);
            Ok(Document { text: page.files.swap_remove(file).text, ..*document })
        }
        Found::Refused(errors) => Err(errors),
        Found::NoAnswer(_, error) => Err(vec![error]),
        Found::Empty => {
            let what = if page.files[0].text.trim().is_empty() {
                "is empty"
            } else {
                "holds only comments and headings"
            };
            let message = format!("The file {what}. Write your answer in it, and save it.");
            Err(vec![Diagnostic::error(Code::EmptyFile, Some(1), message)])
        }
    }
}

/// A file's text with all lines empty but those that the page's lines come from.
pub fn excerpt<'a>(text: &str, lines: impl Iterator<Item = &'a Block>) -> String {
    let mut ranges: Vec<(u32, u32)> =
        lines.map(|line| (line.place.line, line.place.last_line)).collect();
    ranges.sort_unstable_by(|a, b| b.cmp(a));
    let mut kept = String::new();
    for (line, number) in text.split('\n').zip(1..) {
        while ranges.pop_if(|(_, last)| *last < number).is_some() {}
        let Some(&(first, _)) = ranges.last() else { break };
        kept.extend([if first <= number { line } else { "" }, "\n"]);
    }
    kept
}
