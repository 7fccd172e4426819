//! An exercise without a `[task]` asks for a machine. Its other tables say for what.

use crate::course::fields::{Fields, Presence};
use crate::course::points::Points;
use crate::course::problem::Problem;
use crate::course::settings::Settings;
use crate::course::stated::{NamedLanguages, Stated};
use crate::course::{alphabet, examples, sealed};
use crate::exercise::task::MachineTask;
use crate::tasks::common::keys::CommonKeys;
use crate::tasks::construct::keys::{Construction, Target, compile};
use crate::tasks::function::keys::{Function, read_outputs};
use formats::context::Context;

/// Where the tables state no language, that of the `given` is the target. The tables may settle
/// the alphabet and the kinds of `context`.
pub fn read(
    top: &mut Fields,
    given: &Presence<Stated>,
    context: &mut Context,
    settings: &Settings,
    names: &NamedLanguages,
    points: Points,
) -> Option<Box<dyn MachineTask>> {
    let file = top.file;
    let written = top.table("examples", examples::read).unwrap_or_default();
    let stated = top.optional_table("target", |table| Stated::read(table, context, names));
    let seal = top.optional_table("sealed", |table| sealed::read(table, &context.alphabet));
    let outputs = top.optional_table("function", |table| {
        if !stated.is_absent() {
            let message = "an exercise has a `[target]` or a `[function]`, not both";
            file.error(table.span.clone(), message);
        }
        read_outputs(table, context, settings, names)
    });
    let is_unstated = stated.is_absent() && seal.is_absent() && outputs.is_absent();
    let stated = if is_unstated { given.clone() } else { stated };
    if context.alphabet.declared() == 0 {
        context.alphabet = alphabet::inferred(&stated, &written, file);
    }
    let has_alphabet = context.alphabet.declared() > 0 || !matches!(stated, Presence::Broken);
    let examples = if has_alphabet {
        examples::spelled(&written, &context.alphabet, file)
    } else {
        Vec::new()
    };

    let common = CommonKeys { context, settings, names, points };
    let target = match (stated, seal) {
        (Presence::Fine(stated), _) => compile(stated, &examples, common, file),
        (Presence::Absent, Presence::Fine(seal)) => Some(Target::Sealed(seal)),
        (Presence::Broken, _) | (_, Presence::Broken) => None,
        _ if !outputs.is_absent() => {
            return Some(Box::new(Function::read(top, outputs.fine(), &examples, common)?));
        }
        _ if written.is_empty() => {
            let problem =
                Problem::about(&file.path, "the exercise does not say what the language is");
            file.report(
                problem.help("add a `[target]` table, or `[examples]` with `accept` and `reject`"),
            );
            None
        }
        _ => Some(Target::Examples),
    };
    Some(Box::new(Construction::read(top, target, &examples, common)?))
}
