//! Reads `[task]`, and settles what the task is done on.

use std::ops::Range;

use crate::course::alphabet;
use crate::course::fields::{Fields, Located, Presence};
use crate::course::given::Given;
use crate::course::stated::{NamedLanguages, Stated};
use crate::exercise::step_exercise::{Basis, StepExercise};
use crate::exercise::step_task::{Needs, StepTask};
use crate::tasks::KINDS;
use crate::tasks::common::keys::TaskTable;
use formats::context::Context;
use formats::wording::listed;

/// The keys of `[task]`.
pub struct TaskKeys {
    kind: &'static str,
    task: Box<dyn StepTask>,
    span: Range<usize>,
    word_spans: Vec<Range<usize>>,
    of: Option<Located<String>>,
    is_sealed: bool,
}

impl TaskKeys {
    pub fn read(keys: &mut Fields, has_target: bool) -> Option<Self> {
        let of = keys.text("of");
        let is_sealed = keys.flag("sealed").is_some_and(|flag| flag.value);
        let mut table = TaskTable { keys, word_spans: Vec::new(), is_sealed, has_target };
        let Some(written) = table.keys.text("kind") else {
            let kinds = listed(KINDS.iter().map(|(name, _)| (*name).to_owned()), "or");
            return table.lacking(&format!("a task needs a `kind`, such as {kinds}"));
        };
        let by_name: Vec<_> = KINDS.iter().map(|entry| (entry.0, entry)).collect();
        let &(kind, read) = table.keys.chosen(&written, &by_name)?;
        let task = read(&mut table)?;
        let (span, word_spans) = (table.keys.span.clone(), table.word_spans);
        Some(Self { kind, task, span, word_spans, of, is_sealed })
    }

    pub fn is_on_a_grammar(&self) -> bool {
        matches!(self.task.needs(), Some(Needs::Grammar))
    }
}

/// The task is done on the `[given]` or on the `[target]`, which may settle the alphabet of `context`.
pub fn read(
    keys: TaskKeys,
    top: &mut Fields,
    given: &Presence<Stated>,
    context: &mut Context,
    names: &NamedLanguages,
) -> Option<StepExercise> {
    let TaskKeys { kind, task, span, word_spans, of, is_sealed } = keys;
    let (file, needs) = (top.file, task.needs());
    let target = top.optional_table("target", |table| Stated::read(table, context, names));
    if !context.kinds.is_empty() {
        return file.fail(
            span,
            "`answer` is for exercises that ask for a machine; one with a `[task]` has none",
        );
    }
    let prefers_target = matches!(needs, Some(Needs::Language(_))) || given.is_absent();
    let stated = if prefers_target && !target.is_absent() { &target } else { given };
    if context.alphabet.declared() == 0 && matches!(stated, Presence::Fine(_)) {
        context.alphabet = alphabet::inferred(stated, &[], file);
    }

    let is_withheld = is_sealed && task.is_guessable();
    let mut worked = StepExercise { kind, task, basis: Basis::Nothing, is_withheld, target: None };
    worked.basis = match (needs, of, stated) {
        (_, _, Presence::Broken) => return None,
        (None, Some(of), _) => {
            return file.fail(of.span, format!("the task `{kind}` is not done on a machine"));
        }
        (_, Some(of), _) => Basis::StudentsAnswer(of.value),
        (None, ..) => Basis::Nothing,
        (_, _, Presence::Fine(stated)) => {
            let reference =
                stated.clone().compile(file, &context.alphabet, &names.effort, |_| true)?;
            match worked.words_over(&reference.machine) {
                Ok(words) => Basis::Stated(Box::new(reference), words),
                Err((index, cause)) => return file.fail(word_spans[index].clone(), cause),
            }
        }
        _ if is_withheld => Basis::Nothing,
        (Some(needs), ..) => {
            let needed = needs.phrase();
            return file.fail(
                span,
                format!("this task needs {needed}: add `[given]`, or `of` for the student's own"),
            );
        }
    };

    let material = worked.material(context);
    if let Some(cause) = material.and_then(|on| worked.obstacle(on)) {
        return file.fail(span, cause);
    }
    if let Some(warning) = worked.task.warning(material) {
        file.report(file.problem(span, warning).into_warning());
    }
    let reference =
        if let Basis::Stated(reference, _) = &worked.basis { Some(&**reference) } else { None };
    let target =
        target.fine().and_then(|target| Given::of(target, reference, context, names, file));
    Some(StepExercise { target, ..worked })
}
