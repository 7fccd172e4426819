//! Names that people spell in many ways, and tables of options under such names.

use rustc_hash::FxHashMap;

use crate::wording::code;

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

/// Whether a name is in a list with spaces between its entries.
pub fn is_among(names: &str, name: &str) -> bool {
    names.as_bytes().split(|&byte| byte == b' ').any(|known| known == name.as_bytes())
}

/// A table with such lists of names, by each name. The first row that has a name wins.
pub fn indexed<T: Copy>(table: &[(&'static str, T)]) -> FxHashMap<&'static str, T> {
    let rows = table.iter().rev();
    rows.flat_map(|&(names, value)| names.split(' ').map(move |name| (name, value))).collect()
}
