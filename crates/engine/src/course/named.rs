//! `[languages]`: languages with names, for a `language` or a `set` to build on.

use std::sync::Arc;

use super::fields::Fields;
use super::stated::{NamedLanguages, Stated};
use formats::context::Context;
use formats::wording::code;
use theory::budget::Effort;

/// `None` if one is broken, since whatever uses it would be reported too.
pub fn read(top: &mut Fields, context: &Context, effort: &Effort) -> Option<NamedLanguages> {
    let (mut names, mut is_whole) =
        (NamedLanguages { effort: effort.clone(), ..NamedLanguages::default() }, true);
    top.table("languages", |table| {
        table.each_table(|name, entry| {
            let is_name = name.value.starts_with(char::is_alphabetic)
                && name.value.chars().all(|c| c.is_alphanumeric() || c == '_');
            if !is_name || context.alphabet.split(&name.value).is_some() {
                let rule = "a name starts with a letter, has only letters and digits, \
                    and is no word over the alphabet";
                entry.file.error(name.span, rule);
            }
            is_whole &= add(&mut names, name.value, entry, context).is_some();
        });
    });
    is_whole.then_some(names)
}

fn add(
    names: &mut NamedLanguages,
    name: String,
    entry: &mut Fields,
    context: &Context,
) -> Option<()> {
    let (file, stated) = (entry.file, Stated::read(entry, context, names)?);
    if context.alphabet.declared() == 0 {
        return file.fail(stated.span, "`[languages]` needs the exercise's `alphabet`");
    }
    let reference = stated.clone().compile(file, &context.alphabet, &names.effort, |_| true)?;
    if let Some(foreign) = reference.machine.alphabet.names().get(context.alphabet.len()) {
        return file.fail(
            stated.span,
            format!("this uses {}, which is not in the alphabet", code(foreign)),
        );
    }
    names.stated.push(Stated { readings: vec![reference.machine], ..stated });
    names.languages.push((name, Arc::new(reference.language)));
    Some(())
}
