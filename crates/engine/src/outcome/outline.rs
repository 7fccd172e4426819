//! A task as `nerode validate` shows it.

use theory::alphabet::Word;

pub struct Outline {
    /// What answers are held against.
    pub target: String,
    /// What a `correct` will be worth, such as `exact` or `bounded`.
    pub verdicts: &'static str,
    /// Some words of its language, or the words that it is about.
    pub words: Vec<Word>,
}
