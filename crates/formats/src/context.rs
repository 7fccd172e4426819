//! What a reader is told before it starts: the alphabet, the conventions and the size limits.

use super::conventions::Conventions;
use super::kind::Kind;
use theory::alphabet::Alphabet;

/// Bounds on what is read at all. They are far above what homework needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sizes {
    pub file_size: usize,
    pub states: usize,
    /// Rules of a grammar, or transitions of a machine.
    pub rules: usize,
    pub nesting: usize,
    pub repetition: usize,
    /// These three bound the zips that one student hands in, taken together.
    pub zip_size: usize,
    pub zip_entries: usize,
    pub zip_depth: usize,
}

impl Default for Sizes {
    fn default() -> Self {
        Self {
            file_size: 2 << 20,
            states: 2000,
            rules: 10_000,
            nesting: 100,
            repetition: 1000,
            zip_size: 50 << 20,
            zip_entries: 5000,
            zip_depth: 3,
        }
    }
}

/// What the exercise tells a reader. The default is no exercise at all.
#[derive(Clone, Debug, Default)]
pub struct Context {
    pub alphabet: Alphabet,
    pub conventions: Conventions,
    pub sizes: Sizes,
    /// The kinds that are asked for; empty when any will do.
    pub kinds: Vec<Kind>,
    /// A student's regex may not use intersection or complement.
    pub is_answer: bool,
    /// A machine with no start state is given its first state as one, so that it can still be drawn.
    pub assumes_start: bool,
}
