//! One machine or grammar that stands in several pieces.

use rustc_hash::FxHashSet;

use super::candidate::{Body, Candidate};
use super::line::SectionLine;
use super::rules::Rule;
use super::statements::choices_in;
use crate::lexical::tokens::names_in;
use crate::notation::text::header::Key;
use crate::notation::text::source::SourceLine;

/// Two pieces are compared by this many of their rules, and this many bytes of their text.
const MOST_RULES: usize = 20;
const MOST_BYTES: usize = 10_000;

/// What tells whether more rules belong to a candidate.
struct Piece {
    /// Its index among the candidates.
    index: usize,
    left_sides: FxHashSet<String>,
    text: String,
}

impl Piece {
    /// Whether the next piece has other left sides, and one of the two mentions the other.
    fn goes_on_in(&self, next: &Self, rules: &[SourceLine]) -> bool {
        let mut next_names = rules
            .iter()
            .take(MOST_RULES)
            .filter_map(|rule| names_in(&rule.text).find(|name| *name != "δ"));
        let start = &self.text[..self.text.floor_char_boundary(MOST_BYTES)];
        let are_linked = next_names.any(|name| start.contains(name))
            || self.left_sides.iter().take(MOST_RULES).any(|left| next.text.contains(left));
        self.left_sides.is_disjoint(&next.left_sides) && are_linked
    }
}

/// Joins what prose or a second code block cut in two: rules for other variables, or other moves.
pub fn rejoined(candidates: Vec<Candidate>, lines: &[SectionLine]) -> Vec<Candidate> {
    let starts_anew =
        |line: &SectionLine| line.has_header(Key::Start) || line.is_marked_as_answer();
    let (mut joined, mut last) = (Vec::<Candidate>::new(), None::<Piece>);
    for candidate in candidates {
        let Some(rules) = candidate.statements().filter(|_| candidate.stands_alone()) else {
            joined.push(candidate);
            continue;
        };
        let piece = Piece {
            index: joined.len(),
            left_sides: choices_in(rules).into_iter().map(|(left, _)| left).collect(),
            text: rules.iter().flat_map(|rule| [&rule.text, "\n"]).collect(),
        };
        if let Some(last) = &mut last
            && Rule::Rejoining.when(last.goes_on_in(&piece, rules))
            && !lines[joined[last.index].last() + 1..=candidate.first()].iter().any(starts_anew)
            && let Candidate { body: Body::Statements(known), lines, .. } = &mut joined[last.index]
        {
            known.extend_from_slice(rules);
            lines.extend(&candidate.lines);
            last.left_sides.extend(piece.left_sides);
            last.text.push_str(&piece.text);
        } else {
            last = Some(piece);
            joined.push(candidate);
        }
    }
    joined
}
