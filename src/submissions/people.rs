//! Who a student is, and matching people across a download, a roster and a gradebook.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

/// What is known of a student besides their id.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Person {
    pub name: Option<String>,
    /// Ids, user names and addresses, from the download and the roster.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub keys: Vec<String>,
}

/// Lower case, without accents.
pub fn folded(text: &str) -> String {
    text.nfkd()
        .filter(|&c| !unicode_normalization::char::is_combining_mark(c))
        .flat_map(char::to_lowercase)
        .collect()
}

/// The spellings under which a name is compared: its words in order of the alphabet, and run
/// together in each rotation, since Canvas writes "Quill, Ada" as `quillada`.
fn spellings(name: &str) -> Vec<String> {
    let folded = folded(name);
    let mut words: Vec<&str> = folded
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .take(8)
        .collect();
    let mut spellings = Vec::new();
    for _ in 0..words.len() {
        words.rotate_left(1);
        spellings.push(words.concat());
    }
    words.sort_unstable();
    spellings.extend((words.len() > 1).then(|| words.join(" ")));
    spellings
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairing {
    With(usize),
    /// It could be more than one person, and nothing is guessed.
    Ambiguous,
    Nobody,
}

fn keys(person: &Person) -> Vec<String> {
    person
        .keys
        .iter()
        .map(|key| key.trim().trim_start_matches('#').to_lowercase())
        .filter(|key| !key.is_empty())
        .collect()
}

fn names(person: &Person) -> Vec<String> {
    person.name.as_deref().map(spellings).unwrap_or_default()
}

/// For each of `ours`, who they are among `theirs`: by a shared key, and then, among those who
/// are left, by name. A pair must be the only possibility for both.
pub fn pair(ours: &[Person], theirs: &[Person]) -> Vec<Pairing> {
    let mut pairings = vec![Pairing::Nobody; ours.len()];
    for handles in [keys, names] {
        let taken: rustc_hash::FxHashSet<usize> = pairings
            .iter()
            .filter_map(
                |pairing| if let Pairing::With(other) = pairing { Some(*other) } else { None },
            )
            .collect();
        let mut index: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (other, person) in theirs.iter().enumerate().filter(|(other, _)| !taken.contains(other))
        {
            handles(person)
                .into_iter()
                .for_each(|handle| index.entry(handle).or_default().push(other));
        }
        let candidates = |own: usize| {
            let mut found: Vec<usize> = handles(&ours[own])
                .iter()
                .filter_map(|handle| index.get(handle))
                .flatten()
                .copied()
                .collect();
            found.sort_unstable();
            found.dedup();
            (own, found)
        };
        let open: Vec<_> = (0..ours.len())
            .filter(|&own| pairings[own] == Pairing::Nobody)
            .map(candidates)
            .collect();
        let mut suitors = vec![0; theirs.len()];
        open.iter().flat_map(|(_, found)| found).for_each(|&other| suitors[other] += 1);
        for (own, found) in open {
            pairings[own] = match found[..] {
                [] => Pairing::Nobody,
                [other] if suitors[other] == 1 => Pairing::With(other),
                _ => Pairing::Ambiguous,
            };
        }
    }
    pairings
}

impl Person {
    /// This person as others may know them: the id is a key too, and a name if there is no other.
    pub fn known_as(&self, id: &str) -> Self {
        let keys = self.keys.iter().cloned().chain([id.to_owned()]).collect();
        Self { name: self.name.clone().or_else(|| Some(id.to_owned())), keys }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn person(name: &str, key: &str) -> Person {
        Person { name: Some(name.into()), keys: vec![key.into()] }
    }

    #[test]
    fn keys_go_before_names_and_nothing_is_guessed() {
        let ours = [
            person("examplezoe", "1"),
            person("Sam Twin", "2"),
            person("Sam Twin", "3"),
            person("Other", "007"),
            person("Absent", "9"),
        ];
        let theirs = [
            person("Zoë Example", "a"),
            person("Twin, Sam", "b"),
            person("Renamed", "#007"),
            person("Other", "7"),
        ];
        use Pairing::*;
        assert_eq!(pair(&ours, &theirs), [With(0), Ambiguous, Ambiguous, With(2), Nobody]);
    }
}
