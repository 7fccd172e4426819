//! The points on which textbooks disagree.

use super::diagnostic::code;
use crate::theory::context_free::pda::Acceptance;

/// What `+` between two operands means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Plus {
    #[default]
    Auto,
    Union,
    Repeat,
}

pub const PLUS: &[(&str, Plus)] =
    &[("auto", Plus::Auto), ("union", Plus::Union), ("repeat", Plus::Repeat)];

pub const PDA_ACCEPTANCE: &[(&str, Acceptance)] = &[
    ("final-state", Acceptance::FinalState),
    ("empty-stack", Acceptance::EmptyStack),
    ("both", Acceptance::Both),
    ("any", Acceptance::Any),
];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Conventions {
    pub plus: Plus,
    /// Unset, JFLAP files start with `Z` and others with an empty stack.
    pub stack_start: Option<String>,
    pub pda_acceptance: Acceptance,
}

impl Conventions {
    pub const KEYS: &[&str] = &["plus", "stack_start", "pda_acceptance"];

    /// Sets one convention by name. On failure, says what is allowed.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), String> {
        match key {
            "plus" => self.plus = choose(PLUS, value)?,
            "stack_start" => self.stack_start = Some(value.to_owned()),
            "pda_acceptance" => self.pda_acceptance = choose(PDA_ACCEPTANCE, value)?,
            _ => return choose(&Self::KEYS.iter().map(|&key| (key, ())).collect::<Vec<_>>(), key),
        }
        Ok(())
    }
}

/// A keyword without its letter case and its separators.
pub fn keyword(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The option with this name, however it is capitalised or hyphenated.
pub fn choose<T: Copy>(options: &[(&str, T)], value: &str) -> Result<T, String> {
    options
        .iter()
        .find(|(name, _)| keyword(name) == keyword(value))
        .map(|&(_, option)| option)
        .ok_or_else(|| {
            let names: Vec<String> = options.iter().map(|(name, _)| code(name)).collect();
            format!("{} is not one of {}", code(value), names.join(", "))
        })
}

pub fn name_of<T: PartialEq>(options: &[(&'static str, T)], wanted: T) -> &'static str {
    options.iter().find(|(_, option)| *option == wanted).map_or("", |(name, _)| name)
}
