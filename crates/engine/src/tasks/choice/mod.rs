//! `choice`: one option, all or nothing.

pub mod reading;

use toml::de::DeValue;

use crate::course::sealed::{SealedEntry, some};
use crate::exercise::step_task::{Material, Needs, StepTask, Steps};
use crate::outcome::assessment::{Assessed, Assessment, Slip, Unassessed};
use crate::tasks::common::keys::TaskTable;
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::notation::steps::line::nothing_like;
use formats::wording::{code, listed};
use theory::machine::Model;

#[derive(Debug)]
struct Choice {
    options: Vec<String>,
    /// A sealed course does not say which it is.
    correct: Option<usize>,
}

pub fn read(table: &mut TaskTable) -> Option<Box<dyn StepTask>> {
    let listed =
        table.keys.texts("options").map(|all| all.into_iter().map(|option| option.value).collect());
    let options: Vec<String> =
        listed.unwrap_or_else(|| vec!["true".to_owned(), "false".to_owned()]);
    let as_text = |value: &DeValue| {
        value.as_str().map(str::to_owned).or(value.as_bool().map(|flag| flag.to_string()))
    };
    let correct = table.keys.value("correct", "one of the options", as_text);
    let is_repeated =
        |at: usize| options[..at].iter().any(|other| other.eq_ignore_ascii_case(&options[at]));
    if options.len() < 2
        || (0..options.len()).any(is_repeated)
        || options.iter().any(|option| option.trim().is_empty())
    {
        return table.lacking("`options` must list two or more different ones");
    }
    let correct = match correct {
        None if table.is_sealed => None,
        None => return table.lacking("this task needs `correct`: the option that is right"),
        Some(text) => {
            let numbered: Vec<(&str, usize)> =
                options.iter().map(String::as_str).zip(0..).collect();
            let exact = options.iter().position(|option| *option == text.value);
            Some(exact.or_else(|| table.keys.chosen(&text, &numbered))?)
        }
    };
    Some(Box::new(Choice { options, correct }))
}

impl StepTask for Choice {
    fn needs(&self) -> Option<Needs> {
        None
    }

    fn sealed(&self) -> Vec<SealedEntry> {
        vec![("options", some(self.options.clone()))]
    }

    fn is_guessable(&self) -> bool {
        true
    }

    fn instruction(&self, _: Option<&Model>) -> String {
        format!("Answer {}.", listed(self.options.iter().map(|option| code(option)), "or"))
    }

    fn example(&self, _: Option<&Model>) -> &'static str {
        "your choice first, and then any reason"
    }

    fn assess(&self, Steps { lines, .. }: Steps, _: Option<Material>) -> Assessed {
        let (options, correct) = (&self.options, self.correct.ok_or(Unassessed::ForTheTeacher)?);
        if lines.is_empty() {
            return Err(nothing_like(lines, "a choice").into());
        }
        let chosen = reading::option(lines, options)?;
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

    fn solution(&self, _: Option<Material>) -> Option<String> {
        Some(self.options[self.correct?].clone())
    }
}
