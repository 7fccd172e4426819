//! Conditions on words as DFAs: the decision procedure for logic on words (Büchi, Elgot, Trakhtenbrot).
//!
//! The values of the variables are marks on the word's symbols. An atom is a small DFA over marked
//! words, the connectives are products, and a quantifier drops its marks and determinises, which can
//! cost an exponential each time.
//!
//! What is not regular is approximated. A hopeful pass takes it as true and a wary one as false, and a
//! negation swaps the two. The set lies between the two results, so where they agree it is known.

mod atoms;
mod counters;
mod letters;
pub mod logic;
pub mod scope;
mod shapes;
