//! Finds the lines of an answer that is worked out by hand. Their notation is left to the task.

use super::response::WrittenSteps;
use crate::exercise::Exercise;
use formats::answer;
use formats::answer::found::Found;
use formats::code::Code;
use formats::context::Context;
use formats::diagnostic::Diagnostic;
use formats::file::{self, Whereabouts};
use formats::markup::page::Block;

/// How to read a machine that is handed in instead of steps, if the task allows one.
fn for_drawings(exercise: &Exercise) -> Option<Context> {
    let kind = exercise.task.steps()?.task.drawn_as()?;
    Some(Context { kinds: vec![kind], ..exercise.context.clone() })
}

/// The steps in a section of a sheet; `Ok(None)` if it holds nothing. They have no text yet.
pub fn steps_in_section(
    exercise: &Exercise,
    lines: &[Block],
) -> Result<Option<WrittenSteps>, Diagnostic> {
    let drawn = for_drawings(exercise).and_then(|context| {
        match answer::find(lines, &context, &exercise.question, true) {
            Found::Answer { document, .. } => Some(document.machine),
            _ => None,
        }
    });
    let steps = answer::find_steps(lines, &exercise.context, &exercise.question)?;
    Ok(steps.map(|steps| WrittenSteps { steps, drawn, ..WrittenSteps::default() }))
}

pub fn steps_in_file(
    exercise: &Exercise,
    bytes: &[u8],
    at: Whereabouts,
) -> Result<WrittenSteps, Vec<Diagnostic>> {
    let Exercise { context, question, .. } = exercise;
    let read = file::page(bytes, at, &|c| context.alphabet.declares_char(c), &context.sizes);
    let found = read.and_then(|(page, note)| {
        Ok((answer::find_steps(&page.blocks, context, question)?, page, note))
    });
    let (steps, mut page, note) = match found {
        Err(_) if exercise.is_for_a_person() => return Ok(WrittenSteps::default()),
        other => other.map_err(|error| vec![error])?,
    };
    let drawn = for_drawings(exercise)
        .and_then(|context| file::read_answer(bytes, at, &context, question).ok());
    let Some(steps) = steps.or(drawn.as_ref().map(|_| Default::default())) else {
        return Err(vec![Diagnostic::error(
            Code::EmptyFile,
            Some(1),
            "The file holds no answer. Write your answer in it, and save it.",
        )]);
    };
    let file = steps.sources.first().map_or(0, |&first| page.blocks[first].place.file);
    let (text, drawn) = (page.files.swap_remove(file).text, drawn.map(|document| document.machine));
    Ok(WrittenSteps {
        steps,
        drawn,
        text,
        notes: note.into_iter().collect(),
        ..WrittenSteps::default()
    })
}
