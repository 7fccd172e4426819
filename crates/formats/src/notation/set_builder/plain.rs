//! Superscripts, subscripts and LaTeX in their plain spelling, and the way back to the text as written.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use crate::lexical::latex::line::{self as latex, LineKind};

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿⁱʲᵏˡᵐᵖᵠʳˢᵗ⁺⁻ᴿ";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉ₐ";

/// Signs that a set reads as others. LaTeX has no command for `≢`, and strikes `≡` through.
const SIGNS: [(&str, &str); 7] =
    [("−", "-"), ("∗", "*"), ("×", "*"), ("∣", "|"), ("⩾", "≥"), ("⩽", "≤"), ("\\not≡", "≢")];

pub fn plain(text: &str) -> String {
    let text =
        if text.contains('\\') { latex::plain(text, LineKind::Set) } else { text.to_owned() };
    let text = SIGNS.iter().fold(text, |text, (sign, plain)| text.replace(sign, plain));
    let chars: Vec<char> = text.chars().collect();
    let height = |c: &char| (RAISED.contains(*c), LOWERED.contains(*c));
    let run = |run: &[char]| {
        let level = || run.iter().copied().nfkc().collect::<String>().replace('−', "-");
        match height(&run[0]) {
            _ if run == ['ᴿ'] => "^R".to_owned(),
            (true, _) => format!("^({})", level()),
            (_, true) => format!("_{}", level()),
            _ => run.iter().collect(),
        }
    };
    chars.chunk_by(|a, b| height(a) == height(b)).map(run).collect()
}

/// The characters of `text` that became this part of its plain spelling.
pub fn as_written(text: &str, span: Range<usize>) -> Range<usize> {
    let whole = plain(text);
    let bounds = text.char_indices().map(|(at, _)| at).chain([text.len()]);
    // The places where the text can be cut without changing what comes before, and where they end up.
    let cuts: Vec<(usize, usize)> = bounds
        .filter_map(|at| {
            Some(plain(&text[..at]))
                .filter(|start| whole.starts_with(start))
                .map(|start| (at, start.len()))
        })
        .collect();
    let start = cuts.iter().rfind(|cut| cut.1 <= span.start).map_or(0, |cut| cut.0);
    let end =
        cuts.iter().find(|cut| cut.0 >= start && cut.1 >= span.end).map_or(text.len(), |cut| cut.0);
    start..end
}
