//! Superscripts, subscripts and LaTeX in their plain spelling, and the way back to the text as written.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use crate::lexical::latex::plain_latex;

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿⁱʲᵏˡᵐᵖᵠʳˢᵗ⁺⁻ᴿ";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉ₐ";

/// The commands that a set needs beyond those of machines and grammars.
const COMMANDS: &[(&str, &str)] = &[
    ("ge geq geqslant", "≥"),
    ("le leq leqslant", "≤"),
    ("ne neq", "≠"),
    ("lt", "<"),
    ("gt", ">"),
    ("in", "∈"),
    ("notin", "∉"),
    ("forall", "∀"),
    ("exists", "∃"),
    ("equiv", "≡"),
    ("bmod mod", " mod "),
    ("land wedge", "∧"),
    ("lor vee", "∨"),
    ("neg lnot", "¬"),
    ("implies Rightarrow", "⇒"),
    ("iff Leftrightarrow", "⇔"),
    ("lvert rvert vert", "|"),
    ("colon", ":"),
    ("ell", "l"),
    ("mathcal mathrm mathsf mathbb", "\\text"),
    ("setminus", "∖"),
    ("times", "*"),
    ("left right big Big bigl bigr quad qquad", ""),
];
const SIGNS: [(&str, &str); 8] = [
    ("−", "-"),
    ("∗", "*"),
    ("×", "*"),
    ("∣", "|"),
    ("⩾", "≥"),
    ("⩽", "≤"),
    ("\\mathbb N", "ℕ"),
    ("\\not\\equiv", "≢"),
];

/// Stands in for `_`, which the LaTeX of machines drops from names.
const UNDERSCORE: &str = "\u{e000}";

fn without_latex(text: &str) -> String {
    let mut pieces = text.split('\\');
    let mut known = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, rest) =
            piece.split_at(piece.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(piece.len()));
        let sign = COMMANDS.iter().find(|(names, _)| names.split(' ').any(|own| own == name));
        known += &match (sign, rest.strip_prefix('{').and_then(|rest| rest.split_once('}'))) {
            (Some((_, sign)), _) => format!("{sign}{rest}"),
            (None, Some((modulus, rest))) if name == "pmod" => format!("(mod {modulus}){rest}"),
            (None, None) if name == "pmod" => format!(" mod {rest}"),
            _ => format!("\\{piece}"),
        };
    }
    plain_latex(&known.replace("\\_", "_").replace('_', UNDERSCORE)).replace(UNDERSCORE, "_")
}

pub fn plain(text: &str) -> String {
    let text = SIGNS.iter().fold(text.to_owned(), |text, (sign, plain)| text.replace(sign, plain));
    let chars: Vec<char> =
        if text.contains('\\') { without_latex(&text) } else { text }.chars().collect();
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
