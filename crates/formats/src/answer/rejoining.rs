//! One machine or grammar that stands in several pieces.

use super::candidate::{Candidate, Contents, Standing};
use super::clause::{Clause, names_in};
use super::remarks::Mark;
use super::statements::choices_in;
use crate::notation::text::header::Key;
use crate::notation::text::source::SourceLine;
use rustc_hash::FxHashSet;

/// Joins what prose or a second code block cut in two: rules for other variables, or other moves.
pub fn rejoined(candidates: Vec<Candidate>, clauses: &[Clause]) -> Vec<Candidate> {
    let mut joined: Vec<Candidate> = Vec::new();
    // Of the last candidate that is lines: its index, its left sides, and all its text.
    let mut last: Option<(usize, FxHashSet<String>, String)> = None;
    for candidate in candidates {
        let (Contents::Lines(lines), true) =
            (&candidate.body, candidate.standing >= Standing::Plain)
        else {
            joined.push(candidate);
            continue;
        };
        let lefts: FxHashSet<String> =
            choices_in(lines).into_iter().map(|(left, _)| left).collect();
        let text: String = lines.iter().map(|line| format!("{}\n", line.text)).collect();
        if let Some((index, known, so_far)) = &mut last
            && known.is_disjoint(&lefts)
            && !starts_anew(&clauses[joined[*index].last() + 1..=candidate.first()])
            && (is_used(lines, so_far) || known.iter().take(20).any(|left| text.contains(left)))
            && let Candidate { body: Contents::Lines(own), clauses: indices, .. } =
                &mut joined[*index]
        {
            own.extend(lines.iter().cloned());
            indices.extend(&candidate.clauses);
            known.extend(lefts);
            so_far.push_str(
                &text[..text.floor_char_boundary(10_000usize.saturating_sub(so_far.len()))],
            );
            continue;
        }
        last = Some((joined.len(), lefts, text));
        joined.push(candidate);
    }
    joined
}

fn starts_anew(between: &[Clause]) -> bool {
    between.iter().any(|clause| {
        clause.has_header(Key::Start) || matches!(clause.mark, Mark::Answer | Mark::FinalAnswer)
    })
}

/// Whether a text has the variable or state that one of the first lines starts with.
fn is_used(lines: &[SourceLine], text: &str) -> bool {
    let firsts =
        lines.iter().take(20).filter_map(|line| names_in(&line.text).find(|name| *name != "δ"));
    firsts.into_iter().any(|name| text[..text.floor_char_boundary(10_000)].contains(name))
}
