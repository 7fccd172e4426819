//! `[[mistakes]]`: wrong languages that the teacher has foreseen.

use super::fields::Fields;
use super::points::Points;
use super::reference::Reference;
use super::stated::{NamedLanguages, Stated};
use formats::context::Context;
use theory::compare::agreement;

/// A wrong language that the teacher has foreseen.
#[derive(Debug)]
pub struct Mistake {
    pub reference: Reference,
    pub message: String,
    pub points: Option<Points>,
}

pub(crate) fn read(
    table: &mut Fields,
    most: Points,
    target: Option<&Reference>,
    context: &Context,
    names: &NamedLanguages,
) -> Option<Mistake> {
    let file = table.file;
    let stated = Stated::read(table, context, names);
    let message = table
        .text("message")
        .or_else(|| file.fail(table.span.clone(), "a mistake needs a `message` for the student"));
    let points = table.number("points", 0.0..=100_000.0).and_then(|points| {
        match Points::new(points.value) {
            fewer if fewer < most => Some(fewer),
            _ => file.fail(
                points.span,
                format!("a mistake must earn less than the exercise's {most} points"),
            ),
        }
    });
    let stated = stated?;
    let span = stated.span.clone();
    let reference = stated.compile(file, &context.alphabet, &names.effort, |_| true)?;
    if target.is_some_and(|target| agreement(&reference.language, &target.language).is_some()) {
        return file.fail(span, "this is the target's own language, so it is no mistake");
    }
    Some(Mistake { reference, message: message?.value, points })
}
