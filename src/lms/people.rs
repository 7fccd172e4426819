//! Who a student is, and matching people across a download, a roster and a gradebook.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use formats::lexical::keywords::keyword;

/// What is known of a student besides their id.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Person {
    pub name: Option<String>,
    /// Ids, user names and addresses, from the download and the roster.
    pub keys: Vec<String>,
    /// The LMS's own number for them. In any other list the same number may be someone else.
    pub lms_id: Option<String>,
}

/// Lower case, without accents. The marks of other scripts tell names apart, and stay.
pub fn folded(text: &str) -> String {
    let is_accent = |c: &char| ('\u{300}'..='\u{36f}').contains(c);
    text.nfkd().filter(|c| !is_accent(c)).nfc().flat_map(char::to_lowercase).collect()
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

/// Whether a word of one name is part of the other, or either has no letters to go by.
pub fn could_be_one_name(a: &str, b: &str) -> bool {
    let (a, b) = (folded(a), folded(b));
    let within = |name: &str, other: &str| {
        name.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 1 && other.contains(word))
    };
    within(&a, &b)
        || within(&b, &a)
        || [a, b].iter().any(|name| !name.contains(char::is_alphabetic))
}

/// Whether two names are equal, or all of one's several words are in the other, which may run them together.
pub fn is_same_name(a: &str, b: &str) -> bool {
    let (a, b) = (folded(a), folded(b));
    let within = |name: &str, other: &str| {
        let words: Vec<&str> =
            name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let letters = keyword(other);
        words.len() > 1 && words.iter().all(|word| letters.contains(word))
    };
    keyword(&a) == keyword(&b) || within(&a, &b) || within(&b, &a)
}

type Handles = fn(&Person) -> Vec<String>;
type HitTest = fn(&str, &Person, &Person) -> bool;

/// The ways to match, surest first: what is looked up for each side, and whether a hit counts.
const WAYS: [(Handles, Handles, HitTest); 4] = [
    (lms_id, lms_id, |_, _, _| true),
    // Two lists can number different people alike.
    (keys, keys, |key, a, b| {
        key.parse::<u64>().is_err()
            || a.name.as_ref().zip(b.name.as_ref()).is_none_or(|(a, b)| could_be_one_name(a, b))
    }),
    (lms_id, keys, |_, a, b| {
        b.lms_id.is_none() && names(a).iter().any(|name| names(b).contains(name))
    }),
    (names, names, |_, a, b| a.lms_id.is_none() || b.lms_id.is_none()),
];

fn lms_id(person: &Person) -> Vec<String> {
    person.lms_id.iter().cloned().collect()
}

/// For each of `ours`, who they are among `theirs`. A pair must be the only possibility for both.
pub fn pair(ours: &[Person], theirs: &[Person]) -> Vec<Pairing> {
    let mut pairings = vec![Pairing::Nobody; ours.len()];
    for (our_handles, their_handles, counts) in WAYS {
        let taken: rustc_hash::FxHashSet<usize> = pairings
            .iter()
            .filter_map(
                |pairing| if let Pairing::With(other) = pairing { Some(*other) } else { None },
            )
            .collect();
        let mut index: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (other, person) in theirs.iter().enumerate().filter(|(other, _)| !taken.contains(other))
        {
            their_handles(person)
                .into_iter()
                .for_each(|handle| index.entry(handle).or_default().push(other));
        }
        let candidates = |our_index: usize| {
            let mut found: Vec<usize> = Vec::new();
            for handle in our_handles(&ours[our_index]) {
                found.extend(
                    index
                        .get(&handle)
                        .into_iter()
                        .flatten()
                        .filter(|&&other| counts(&handle, &ours[our_index], &theirs[other])),
                );
            }
            found.sort_unstable();
            found.dedup();
            (our_index, found)
        };
        let open: Vec<_> = (0..ours.len())
            .filter(|&our_index| pairings[our_index] == Pairing::Nobody)
            .map(candidates)
            .collect();
        let mut suitors = vec![0; theirs.len()];
        open.iter().flat_map(|(_, found)| found).for_each(|&other| suitors[other] += 1);
        for (our_index, found) in open {
            pairings[our_index] = match found[..] {
                [] => Pairing::Nobody,
                [other] if suitors[other] == 1 => Pairing::With(other),
                _ => Pairing::Ambiguous,
            };
        }
    }
    pairings
}

impl Person {
    /// As a file's name gives them. Either part may be empty.
    pub(super) fn numbered(name: &str, lms_id: &str) -> Self {
        let filled = |text: &str| (!text.is_empty()).then(|| text.to_owned());
        Self { name: filled(name), keys: Vec::new(), lms_id: filled(lms_id) }
    }

    /// Takes the name from a list that knows them better, and adds its keys.
    pub fn add(&mut self, listed: &Self) {
        self.name = listed.name.clone().or(self.name.take());
        for key in &listed.keys {
            if !self.keys.contains(key) {
                self.keys.push(key.clone());
            }
        }
    }

    /// This person as others may know them: the id is a key too, unless an LMS made it up, and a
    /// name if there is no other.
    pub fn known_as(&self, id: &str) -> Self {
        let keys =
            self.keys.iter().cloned().chain(self.lms_id.is_none().then(|| id.to_owned())).collect();
        Self {
            name: self.name.clone().or_else(|| Some(id.to_owned())),
            keys,
            lms_id: self.lms_id.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn person(name: &str, key: &str) -> Person {
        Person { name: Some(name.into()), keys: vec![key.into()], lms_id: None }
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
            person("Other, Renamed", "#007"),
            person("Other", "7"),
        ];
        use Pairing::*;
        assert_eq!(pair(&ours, &theirs), [With(0), Ambiguous, Ambiguous, With(2), Nobody]);
    }

    #[test]
    fn a_number_alone_never_matches_someone_with_another_name() {
        let numbered = |name, id: &str| Person { lms_id: Some(id.into()), ..person(name, "") };
        let ours =
            [numbered("Cy Example", "1"), numbered("Sam Twin", "3"), person("Bo Other", "2")];
        let theirs = [
            person("Ada First", "1"),
            person("Sam Twin", "2"),
            person("Sam Twin", "3"),
            person("Cy Example", "4"),
        ];
        assert_eq!(pair(&ours, &theirs), [Pairing::With(3), Pairing::With(2), Pairing::Nobody]);
    }
}
