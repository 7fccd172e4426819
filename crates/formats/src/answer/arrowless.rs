//! Grammars that have `=` or `:` for their arrows, such as `S = aSb | ε`.

use rustc_hash::FxHashSet;

use super::line::{LineKind, Mark, SectionLine};
use super::remarks::{after_number, split_remark, without_punctuation};
use super::rules::Rule;
use super::statements::sides_without_arrow;
use crate::lexical::tokens::{Phrase, names_in};
use theory::alphabet::Alphabet;

/// The two sides that a line would have as a rule.
fn sides_of(line: &SectionLine, alphabet: &Alphabet) -> Option<(Phrase, Phrase)> {
    let text = if line.mark >= Mark::Answer {
        line.text.clone()
    } else {
        after_number(&line.whole, alphabet).0
    };
    let (text, _) = split_remark(&text, alphabet);
    let (left, right) =
        sides_without_arrow(&without_punctuation(&text.part(text.trim()), alphabet))?;
    let is_header = matches!(line.kind, LineKind::Headers(_)) && left.len() > 1;
    (!is_header && line.mark != Mark::Remark).then_some((left, right))
}

/// Makes rules of such lines, in a section that has no arrows.
pub fn give_arrows(lines: &mut [SectionLine], alphabet: &Alphabet) {
    let mut sides: Vec<Option<(Phrase, Phrase)>> =
        lines.iter().map(|line| sides_of(line, alphabet)).collect();
    for index in 1..lines.len() {
        let (above, text) = (&*lines[index - 1].text, &*lines[index].text);
        if Rule::VariableAboveColon.when(text.starts_with(": "))
            && let Some(joined) =
                sides_without_arrow(&Phrase::new(format!("{above} {text}"), alphabet))
        {
            (sides[index], lines[index - 1].kind) = (Some(joined), LineKind::Layout);
        }
    }
    let defined: FxHashSet<&str> = sides.iter().flatten().map(|(left, _)| &**left).collect();
    let used: FxHashSet<&str> =
        sides.iter().flatten().flat_map(|(_, right)| names_in(right)).collect();
    let is_rule = |(left, right): &&(Phrase, Phrase)| {
        let is_capital = left.starts_with(|c: char| c.is_ascii_uppercase())
            && !left.contains(char::is_lowercase);
        let is_variable = is_capital
            || left.starts_with('<')
            || used.contains(&**left)
            || names_in(right).any(|name| defined.contains(name));
        is_variable && (right.contains('\'') || right.words().all(|word| defined.contains(word)))
    };
    // `L = ab` alone may as well state a word.
    let is_surely_a_rule = |(left, right): &(Phrase, Phrase)| {
        right.contains(char::is_uppercase) || right.contains(['|', '\'']) || used.contains(&**left)
    };
    if !Rule::RuleWithoutArrow.when(sides.iter().flatten().filter(is_rule).any(is_surely_a_rule)) {
        return;
    }
    for (line, sides) in lines.iter_mut().zip(&sides) {
        if line.text.starts_with('|') {
            line.kind = LineKind::Continuation;
        }
        if let Some((left, right)) = sides.as_ref().filter(is_rule) {
            let rule = format!("{} -> {}", &**left, &**right);
            (line.text, line.kind) =
                (Phrase::new(&rule, alphabet), LineKind::Statements(vec![rule]));
            (line.lacks_arrow, line.labels) = (true, Vec::new());
            line.mark = if line.mark == Mark::Named { Mark::None } else { line.mark };
        }
    }
}
