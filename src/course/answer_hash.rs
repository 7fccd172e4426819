//! The hash that tells whether an answer is still the one that the teacher decided about.
//!
//! Overrides and corrections store it, so its definition must never change. `docs/review.md` has it.

use std::fmt;

use sha2::{Digest, Sha256};

/// The version of the definition. It also keeps a spreadsheet from taking the digits for a number.
const PREFIX: &str = "v1-";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AnswerHash(u64);

impl AnswerHash {
    /// Of some files or passages, in any order. Carriage returns do not count, since git and
    /// editors add and drop them.
    pub fn of(pieces: impl IntoIterator<Item = Vec<u8>>) -> Self {
        let digest = |mut piece: Vec<u8>| {
            piece.retain(|&byte| byte != b'\r');
            <[u8; 32]>::from(Sha256::digest(piece))
        };
        let mut digests: Vec<[u8; 32]> = pieces.into_iter().map(digest).collect();
        digests.sort_unstable();
        let whole = Sha256::digest(digests.concat());
        Self(u64::from_be_bytes(std::array::from_fn(|index| whole[index])))
    }

    /// On failure, the cause.
    pub fn parse(text: &str) -> Result<Self, String> {
        let digits = text.strip_prefix(PREFIX).filter(|digits| digits.len() == 16);
        let value = digits.and_then(|digits| u64::from_str_radix(digits, 16).ok());
        value.map(Self).ok_or_else(|| {
            "`answer_hash` is not as `nerode review` wrote it; remove it, and the decision holds for any answer".to_owned()
        })
    }
}

impl fmt::Display for AnswerHash {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{PREFIX}{:016x}", self.0)
    }
}

/// As a piece of another hash.
impl From<AnswerHash> for Vec<u8> {
    fn from(hash: AnswerHash) -> Self {
        hash.to_string().into_bytes()
    }
}
