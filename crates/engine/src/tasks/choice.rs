//! `choice`: one option, all or nothing.

use crate::judging::assessment::{Assessed, Assessment, Slip};
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::notation::steps::choice;
use formats::notation::steps::line::{StepLine, nothing_like};
use formats::wording::code;

pub fn assess(lines: &[StepLine], options: &[String], correct: usize) -> Assessed {
    if lines.is_empty() {
        return Err(nothing_like(lines, "a choice").into());
    }
    let chosen = choice::option(lines, options)?;
    let slip = Slip::new(
        chosen.line,
        format!("{} is not the right choice.", code(&options[chosen.option])),
    )
    .mended(format!("It is {}.", code(&options[correct])));
    let note = Diagnostic::note(
        Code::ProseNotRead,
        Some(chosen.line),
        "Only the choice was graded. The reason is kept for a person.",
    );
    Ok(Assessment {
        checked: "This is the right choice.".to_owned(),
        slips: (chosen.option != correct).then_some(slip).into_iter().collect(),
        notes: chosen.has_reason.then_some(note).into_iter().collect(),
        doubt: chosen.doubt,
        ..Assessment::default()
    })
}
