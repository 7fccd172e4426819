//! Reads a whole file as the answer to one exercise.

use super::response::{Reading, Refusal, Response};
use super::worked::steps_in_file;
use crate::exercise::Exercise;
use crate::exercise::task::Task;
use crate::files::Files;
use formats::decode::decode;
use formats::file::{self, Whereabouts};

/// `name` is the file's, and `others` has the files that it may include.
pub fn read_answer(exercise: &Exercise, name: &str, bytes: &[u8], others: &dyn Files) -> Reading {
    let at = Whereabouts { name, open: &|name| others.read(name.as_ref()) };
    let response = match exercise.task {
        Task::Steps(_) => steps_in_file(exercise, bytes, at).map(Box::new).map(Response::Steps),
        Task::Machine(_) => file::read_answer(bytes, at, &exercise.context, &exercise.question)
            .map(Box::new)
            .map(Response::Machine),
    };
    response.map_err(|errors| {
        let text = decode(bytes).map(|(text, _)| text).unwrap_or_default();
        // A student never sees the XML that JFLAP saves, so its lines would tell them nothing.
        Refusal::new(errors, if text.contains("<structure") { "" } else { &text })
    })
}
