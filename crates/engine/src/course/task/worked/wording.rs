//! What a handout says of each kind of task: what to hand in, and how to type it.

use super::job::Job;
use formats::wording::{code, counted, listed};
use theory::stepwise::forms::DerivationOrder;
use theory::stepwise::pumping::Lemma;

fn shown(word: &str) -> String {
    code(if word.is_empty() { "ε" } else { word })
}

impl Job {
    /// `of_states` says that the classes are those of a DFA's states, and not of a language's words.
    pub(super) fn instruction(&self, of_states: bool) -> String {
        match self {
            Self::Words { members, non_members } => {
                let asked = [(members, "in the language"), (non_members, "outside the language")];
                let asked = asked
                    .into_iter()
                    .filter(|(count, _)| **count > 0)
                    .map(|(count, place)| format!("{} {place}", counted(*count, "word")));
                format!("Give {}.", listed(asked, "and"))
            }
            Self::Membership { words } => {
                let words: Vec<String> = words.iter().map(|word| shown(word)).collect();
                format!("Say of each word whether it is in the language: {}.", words.join(", "))
            }
            Self::Run { word } => {
                format!("Give a run on {}, with every configuration.", shown(word))
            }
            Self::Derivation { word, order, skips } => {
                let order = match order {
                    DerivationOrder::Any => "",
                    DerivationOrder::Leftmost => "leftmost ",
                    DerivationOrder::Rightmost => "rightmost ",
                };
                let pace = if *skips { "" } else { " with one rule in each step" };
                format!("Give a {order}derivation of {}{pace}, or its parse tree.", shown(word))
            }
            Self::Ambiguity => "Give two derivations or parse trees of one word, \
                which differ as trees."
                .to_owned(),
            Self::Cyk { word } => format!("Give the CYK table for {}.", shown(word)),
            Self::Closures => "Give the ε-closure of each state.".to_owned(),
            Self::Subsets => "Give the DFA of the subset construction, with its states \
                named by their subsets."
                .to_owned(),
            Self::Classes if of_states => {
                "Give the classes of equivalent states, or the marking table.".to_owned()
            }
            Self::Classes => "Give one word of each Myhill–Nerode class.".to_owned(),
            Self::Pumping { lemma } => format!(
                "Use the pumping lemma for {} languages. Name your word and your exponent.",
                if *lemma == Lemma::Regular { "regular" } else { "context-free" }
            ),
            Self::FoolingSet => "Give an infinite fooling set, and a suffix that \
                separates its i-th word from its j-th for i < j."
                .to_owned(),
            Self::Correspondence { tiles } => {
                let tile = |(number, [top, bottom]): (usize, &[String; 2])| {
                    format!("{number} is {} over {}", shown(top), shown(bottom))
                };
                let tiles = (1..).zip(tiles).map(tile).collect::<Vec<_>>().join("; ");
                format!(
                    "Give the numbers of a row of tiles whose top and bottom match. Tile {tiles}."
                )
            }
            Self::Choice { options, .. } => {
                format!("Answer {}.", listed(options.iter().map(|option| code(option)), "or"))
            }
            Self::Manual => "A person reads this answer. A PDF or a photo will do too.".to_owned(),
        }
    }

    /// How an answer is typed. It has placeholders, so that it is no one's solution.
    pub(super) fn example(&self, of_states: bool) -> &'static str {
        match self {
            Self::Words { .. } => "in: word, word and on the next line out: word, word",
            Self::Membership { .. } => "a line for each word, like word: yes",
            Self::Run { .. } => {
                "p -a-> q, or (state, input, stack) |- (...), or a tape with the state inside"
            }
            Self::Derivation { .. } => "S => ... => ..., or a tree like [S x [T y]]",
            Self::Ambiguity => "two lines like S => ... => ...",
            Self::Cyk { .. } => {
                "a row for each length, from 1, with cells like {X,Y} and - for none"
            }
            Self::Closures => "lines like E(p) = {p, q}",
            Self::Subsets => "the symbols, then a row for each subset; mark rows with -> and *",
            Self::Classes if of_states => "the classes like {p, q} {r}",
            Self::Classes => "the words, with commas between them",
            Self::Pumping { .. } => "w = ... with exponents like ^p, and on the next line i = ...",
            Self::FoolingSet => "F = { ... } with exponents like ^n, and on the next line z = ...",
            Self::Correspondence { .. } => "the numbers, with commas between them",
            Self::Choice { .. } => "your choice first, and then any reason",
            Self::Manual => "your answer here, or hand in a file for it",
        }
    }
}
