//! The labels that LaTeX gives the items of a list.

use crate::markup::numbering::samples;

/// The counter at each depth of `enumerate`, and its usual label.
const LEVELS: [(&str, &str); 4] =
    [("enumi", "1."), ("enumii", "(a)"), ("enumiii", "i."), ("enumiv", "A.")];

/// The same for the lists of the exam class.
const EXAM: [(&str, &str, &str); 3] = [
    ("questions", "question", "Question 1."),
    ("parts", "partno", "(a)"),
    ("subparts", "subpart", "i."),
];

pub struct NumberedList {
    pub counter: &'static str,
    /// The source of an item's label.
    pub label: String,
    /// Whether the list's own options chose the label.
    pub has_chosen_label: bool,
    /// The count before its first item; `None` to go on from the list before.
    pub start: Option<i64>,
}

/// A pattern such as `(a)` as source that prints the counter.
fn by_sample(pattern: &str, counter: &str) -> Option<String> {
    let (at, sample) = samples(pattern).last()?;
    let command = match sample {
        'a' => "alph",
        'A' => "Alph",
        'i' => "roman",
        'I' => "Roman",
        _ => "arabic",
    };
    Some(format!("{}\\{command}{{{counter}}}{}", &pattern[..at], &pattern[at + 1..]))
}

impl NumberedList {
    /// `depth` counts the numbered lists around it.
    pub fn new(environment: &str, depth: usize, options: &str) -> Self {
        let exam = EXAM.iter().find(|(name, ..)| *name == environment);
        let (counter, usual) =
            exam.map_or(LEVELS[depth.min(3)], |&(_, counter, label)| (counter, label));
        let value = |key: &str| {
            let pairs = options.split(',').filter_map(|option| option.split_once('='));
            pairs.filter(|(name, _)| name.trim() == key).map(|(_, value)| value.trim()).next()
        };
        let short = options.split(',').next().filter(|first| !first.contains('='));
        let chosen = value("label")
            .map(|label| label.replace('*', &format!("{{{counter}}}")))
            .or_else(|| by_sample(short?, counter));
        let first = value("start").and_then(|start| start.parse::<i32>().ok()).unwrap_or(1);
        Self {
            counter,
            has_chosen_label: chosen.is_some(),
            label: chosen.or_else(|| by_sample(usual, counter)).unwrap_or_default(),
            start: (!options.contains("resume")).then_some(i64::from(first) - 1),
        }
    }
}
