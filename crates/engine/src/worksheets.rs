//! Reads an answer that is worked out by hand. It is judged as it is read, since only its task can tell
//! whether the lines are an answer at all.

use std::sync::Arc;

use crate::exercise::Exercise;
use crate::exercise::step_exercise::{Basis, StepExercise};
use crate::judging::worked::judge_steps;
use crate::outcome::response::{Response, Worksheet};
use formats::answer;
use formats::answer::found::Found;
use formats::code::Code;
use formats::context::Context;
use formats::diagnostic::Diagnostic;
use formats::file::{self, Whereabouts};
use formats::markup::page::Block;

fn judged(mut sheet: Worksheet, exercise: &Exercise) -> Response {
    let task = exercise.task.steps().filter(|task| !matches!(task.basis, Basis::StudentsAnswer(_)));
    sheet.judgement = task.map(|task| Arc::new(judge_steps(exercise, task, &sheet, None)));
    Response::Steps(Box::new(sheet))
}

/// A file for a person, which is not text or is too large to show.
pub fn unread(exercise: &Exercise) -> Response {
    judged(Worksheet::default(), exercise)
}

/// The subset construction gives an automaton, which may be drawn with any tool.
fn for_drawings(exercise: &Exercise, task: &StepExercise) -> Option<Context> {
    Some(Context { kinds: vec![task.task.drawn_as()?], ..exercise.context.clone() })
}

/// `Ok(None)` if the lines hold nothing. The answer has no text yet.
pub fn in_section(
    lines: &[Block],
    exercise: &Exercise,
    task: &StepExercise,
) -> Result<Option<Response>, Diagnostic> {
    let drawn = for_drawings(exercise, task).and_then(|context| {
        match answer::find(lines, &context, &exercise.question, true) {
            Found::Answer { document, .. } => Some(document.machine),
            _ => None,
        }
    });
    let steps = answer::find_steps(lines, &exercise.context, &exercise.question)?;
    Ok(steps.map(|steps| judged(Worksheet { steps, drawn, ..Worksheet::default() }, exercise)))
}

pub fn in_file(
    bytes: &[u8],
    at: Whereabouts,
    exercise: &Exercise,
    task: &StepExercise,
) -> Result<Response, Vec<Diagnostic>> {
    let Exercise { context, question, .. } = exercise;
    let read = file::page(bytes, at, &|c| context.alphabet.declares_char(c), &context.sizes);
    let found = read.and_then(|(page, note)| {
        Ok((answer::find_steps(&page.blocks, context, question)?, page, note))
    });
    let (steps, mut page, note) = match found {
        Err(_) if task.is_for_a_person() => return Ok(unread(exercise)),
        other => other.map_err(|error| vec![error])?,
    };
    let drawn = for_drawings(exercise, task)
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
    Ok(judged(
        Worksheet { steps, drawn, text, notes: note.into_iter().collect(), ..Worksheet::default() },
        exercise,
    ))
}
