//! The text that retyping starts from.

use super::state::Focus;
use crate::class::hand_in::contents;
use crate::submissions::Upload;
use engine::{Exercise, JudgedAnswer};
use formats::answer::question;
use formats::code::Code;
use formats::context::Context;
use formats::decode::decode;
use formats::document::{Document, Notation};
use formats::file;
use formats::write::text;

/// The file that was graded or refused.
fn upload<'f>(focus: &'f Focus) -> Option<&'f Upload> {
    let path = focus.graded.result.answers[focus.exercise].file()?;
    focus.graded.uploads.iter().find(|upload| upload.file.path == path)
}

/// A drawing that lacks only its start state, read as if its first state were that.
pub fn without_start(focus: &Focus, exercise: &Exercise) -> Option<Document> {
    let answer = &focus.graded.result.answers[focus.exercise];
    answer.grade.notes.iter().find(|note| note.code == Code::NoStartState)?;
    let context = Context { assumes_start: true, ..exercise.context.clone() };
    let document = file::read(&contents(upload(focus)?, &context.sizes), &context).ok()?;
    (document.notation == Notation::Saved).then_some(document)
}

/// The student's own text, unless it says something else once it stands alone, as a table's rows may.
fn of_judged(judged: &JudgedAnswer) -> String {
    let (whole, is_excerpt) = judged.response.text();
    let lines = whole.lines().filter(|line| !is_excerpt || !line.is_empty());
    let typed = lines.collect::<Vec<_>>().join("\n");
    let reads_as = |document: &Document| {
        let again = file::read(typed.as_bytes(), judged.context);
        judged.is_typed()
            && again.is_ok_and(|again| {
                question::contents(&again.machine) == question::contents(&document.machine)
            })
    };
    match judged.machine().zip(judged.response.document()) {
        Some((machine, document)) if !reads_as(document) => text::machine(machine),
        _ => typed,
    }
}

pub fn draft(focus: &Focus, exercise: &Exercise) -> String {
    if let Some(judged) = &focus.graded.judged[focus.exercise] {
        return of_judged(judged);
    }
    if let Some(document) = without_start(focus, exercise) {
        let written = text::machine(&document.machine);
        let lines =
            written.lines().map(|line| if line.starts_with("start:") { "start: " } else { line });
        return lines.collect::<Vec<_>>().join("\n");
    }
    let hand_in = focus.graded.hand_ins[focus.exercise].as_ref();
    match hand_in
        .filter(|_| focus.correction.is_none())
        .and_then(|hand_in| Some((hand_in.section.as_ref()?, hand_in)))
    {
        Some((section, hand_in)) if hand_in.files.is_empty() => section.clone(),
        Some(_) => String::new(),
        None => {
            let sizes = &exercise.context.sizes;
            let bytes = upload(focus).and_then(|upload| upload.file.read(sizes.file_size).ok());
            bytes.and_then(|bytes| decode(&bytes).ok()).map(|(text, _)| text).unwrap_or_default()
        }
    }
}
