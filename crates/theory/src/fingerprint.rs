//! SHA-256 hashes that depend only on a language and on the order of its alphabet.
//!
//! Sealed courses store them, so their definitions must never change. `docs/sealing.md` has them.

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};

use super::alphabet::{Alphabet, Symbol};
use super::regular::dfa::{DEAD, Dfa};
use super::slices::Slices;
use super::slices::store::Slice;

pub type Fingerprint = [u8; 32];

fn number(hash: &mut Sha256, value: usize) {
    hash.update((value as u32).to_be_bytes());
}

fn text(hash: &mut Sha256, value: &str) {
    number(hash, value.len());
    hash.update(value);
}

fn salted(label: &str, salt: &str) -> Sha256 {
    let mut hash = Sha256::new();
    text(&mut hash, label);
    text(&mut hash, salt);
    hash
}

/// `dfa` must be canonical.
pub fn of_dfa(dfa: &Dfa, alphabet: &Alphabet, salt: &str) -> Fingerprint {
    let mut hash = salted("nerode-dfa-1", salt);
    for state in 0..dfa.len() as u32 {
        let symbols = Symbol::all(dfa.symbols).filter(|&symbol| dfa.next(state, symbol) != DEAD);
        number(&mut hash, usize::from(dfa.is_accepting(state)));
        number(&mut hash, symbols.clone().count());
        for symbol in symbols {
            text(&mut hash, alphabet.name(symbol));
            number(&mut hash, dfa.next(state, symbol) as usize);
        }
    }
    hash.finalize().into()
}

/// One fingerprint for each length.
pub fn of_slices(slices: &Slices, alphabet: &Alphabet, salt: &str) -> Vec<Fingerprint> {
    let mut known = FxHashMap::default();
    let fingerprint = |(length, &root): (usize, &Slice)| {
        let mut hash = salted("nerode-slice-1", salt);
        number(&mut hash, length);
        hash.update(of_set(slices, root, alphabet, &mut known));
        hash.finalize().into()
    };
    slices.roots.iter().enumerate().map(fingerprint).collect()
}

fn of_set(
    slices: &Slices,
    set: Slice,
    alphabet: &Alphabet,
    known: &mut FxHashMap<Slice, Fingerprint>,
) -> Fingerprint {
    if let Some(&fingerprint) = known.get(&set) {
        return fingerprint;
    }
    let mut hash = Sha256::new();
    number(&mut hash, usize::from(set == Slice::EPSILON));
    for symbol in Symbol::all(slices.store.symbols()) {
        let rest = slices.store.child(set, symbol);
        if rest != Slice::NONE {
            text(&mut hash, alphabet.name(symbol));
            hash.update(of_set(slices, rest, alphabet, known));
        }
    }
    *known.entry(set).or_insert(hash.finalize().into())
}

/// A key for any value, for use within one run only: it follows Rust's own `Hash`.
pub fn of_value(value: &impl std::hash::Hash) -> Fingerprint {
    struct Bytes(Vec<u8>);
    impl std::hash::Hasher for Bytes {
        fn write(&mut self, bytes: &[u8]) {
            self.0.extend_from_slice(bytes);
        }

        fn finish(&self) -> u64 {
            self.0.len() as u64
        }
    }
    let mut bytes = Bytes(Vec::with_capacity(1024));
    value.hash(&mut bytes);
    Sha256::digest(bytes.0).into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::Model;
    use crate::regular::regex::Regex;
    use crate::testing::language;

    /// The bytes are spelled out from the manual, for the language {b}.
    #[test]
    fn the_hashes_follow_their_published_definition() {
        let sha = |pieces: &[&[u8]]| Fingerprint::from(Sha256::digest(pieces.concat()));
        let (zero, one, b, salt) = (b"\0\0\0\0", b"\0\0\0\x01", b"\0\0\0\x01b", b"\0\0\0\x01s");
        let (only_b, alphabet) =
            (language(Model::Regex(Regex::Symbol(Symbol(1)))), Alphabet::new(["a", "b"]));
        assert_eq!(
            of_dfa(only_b.dfa().unwrap(), &alphabet, "s"),
            sha(&[b"\0\0\0\x0cnerode-dfa-1", salt, zero, one, b, one, one, zero])
        );
        let label = b"\0\0\0\x0enerode-slice-1";
        assert_eq!(
            of_slices(&only_b.slices(1), &alphabet, "s"),
            [
                sha(&[label, salt, zero, &sha(&[zero])]),
                sha(&[label, salt, one, &sha(&[zero, b, &sha(&[one])])])
            ]
        );
    }
}
