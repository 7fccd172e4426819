//! What the readers of drawings share: states and labelled arrows, and the machine that they make.

use crate::code::Code;
use crate::kind::Kind;
use crate::lexical::scan::{enclosed, fields, split, split_at_arrow};
use crate::lexical::tidy::Tidier;
use crate::notation::text;
use crate::notation::text::header::{Header, Key};
use crate::notation::text::source::{Source, SourceLine};
use crate::reading::builder::{AutomatonBuilder, Ends, States};
use crate::reading::reader::{Dialect, Reader};
use crate::wording::{code, joined};
use crate::write::names::state;
use theory::machine::Model;
use theory::place::Line;
use theory::state::StateId;

/// States and labelled arrows, before it is known which kind of machine they make.
#[derive(Default)]
pub struct Picture {
    pub states: States,
    arrows: Vec<(StateId, StateId, String, Line)>,
}

/// `a, X → Y`, `a, X / Y` or `a → b, R` as its two sides.
fn sides<'a>(label: &'a str, reader: &Reader) -> Option<(&'a str, &'a str)> {
    let is_regex = |c: char| c == '|' && !reader.expects(Kind::Tm);
    let separator = ['/', ';', '|'].into_iter().find(|&c| {
        label.contains(c)
            && label.contains(',')
            && !reader.alphabet.declares_char(c)
            && !is_regex(c)
    });
    // In `a, X, Y` the kind of machine that is asked for tells which comma stands for the arrow.
    let by_commas = || match (label.split(',').count(), &reader.context.kinds[..]) {
        (3, [Kind::Pda]) => label.rsplit_once(','),
        (3, [Kind::Tm]) => label.split_once(','),
        _ => None,
    };
    split_at_arrow(label)
        .or_else(|| label.split_once(separator?))
        .or_else(by_commas)
        .filter(|(left, right)| !left.trim().ends_with(',') && !right.trim().is_empty())
}

/// The moves in one row of a label, which `;` or `|` may stand between.
fn moves(row: &str) -> Vec<&str> {
    let is_move = |piece: &&str| {
        split_at_arrow(piece).is_some() || piece.contains('/') && piece.contains(',')
    };
    let pieces = split(row, |c| c == ';' || c == '|', |_| false);
    if pieces.len() > 1 && pieces.iter().all(is_move) { pieces } else { vec![row] }
}

impl Picture {
    /// Adds an arrow for each line of a label. Fails only past the size limit.
    pub fn connect(
        &mut self,
        ends: Ends,
        label: Option<&str>,
        line: Line,
        reader: &mut Reader,
    ) -> Option<()> {
        if label.is_none() {
            let [from, to] = [ends.0, ends.1].map(|id| code(&self.states.list[id.index()].name));
            let message = format!(
                "The arrow from {from} to {to} has no label, and was graded as an empty move."
            );
            reader.warn(Code::UnlabelledArrow, line, message);
        }
        let written = label.unwrap_or("").lines().map(str::trim).filter(|row| !row.is_empty());
        let rows: Vec<&str> = written.flat_map(moves).collect();
        for row in if rows.is_empty() { vec![""] } else { rows } {
            self.arrows.push((ends.0, ends.1, row.to_owned(), line));
        }
        reader.room_for_rules(self.arrows.len())
    }

    /// Gives states their labels as names, where those tell them apart.
    pub fn rename(&mut self, labels: Vec<String>) {
        let distinct: rustc_hash::FxHashSet<&String> =
            labels.iter().filter(|label| !label.is_empty()).collect();
        if distinct.len() == self.states.list.len() {
            self.states.list.iter_mut().zip(labels).for_each(|(state, label)| state.name = label);
        }
    }

    pub fn finish(mut self, how_to_start: &str, reader: &mut Reader) -> Option<Model> {
        let mut tidier = Tidier::default();
        for (_, _, label, line) in &mut self.arrows {
            *label = tidier.tidy(label, *line, &reader.alphabet);
        }
        tidier.note().into_iter().for_each(|note| reader.remark(note));
        if self.arrows.iter().any(|(_, _, label, _)| sides(label, reader).is_some()) {
            let source = self.into_source(how_to_start, reader)?;
            return text::machine(&source, reader);
        }
        let mut builder = AutomatonBuilder::new(self.states);
        for (from, to, label, line) in self.arrows {
            builder.connect((from, to), &label, Dialect::Text, line, reader)?;
        }
        builder.finish(how_to_start, reader)
    }

    /// A PDA or a Turing machine, as the lines that one would type for it.
    fn into_source(self, how_to_start: &str, reader: &mut Reader) -> Option<Source> {
        let (states, starts) = self.states.finish(how_to_start, reader)?;
        let header = |key, ids: Vec<StateId>| Header {
            key,
            value: joined(ids.iter().map(|&id| state(&states, id)), ", "),
            line: None,
        };
        let all = || StateId::all(states.len());
        let headers = vec![
            header(Key::Start, starts),
            header(Key::States, all().collect()),
            header(Key::Accept, all().filter(|id| states[id.index()].accepting).collect()),
        ];
        let pops =
            |(left, right): (&str, &str)| fields(left, false).len() == 2 && !right.contains(',');
        let has_stack =
            self.arrows.iter().any(|(_, _, label, _)| sides(label, reader).is_some_and(pops));
        let mut lines = Vec::new();
        for (from, to, label, number) in &self.arrows {
            // On a PDA's arrow, what is read may stand alone.
            let is_input = reader.is_empty_word(label) || reader.alphabet.declares(label);
            let alone = (has_stack && is_input)
                .then(|| format!("{} ε", if label.is_empty() { "ε" } else { label }));
            let Some((left, right)) =
                sides(label, reader).or(alone.as_deref().map(|left| (left, "ε")))
            else {
                let message = format!(
                    "The label {} has no arrow, unlike the others. Write it like `a, X → Y`.",
                    code(label)
                );
                reader.syntax::<()>(*number, message);
                continue;
            };
            let [from, to] = [from, to].map(|&id| state(&states, id));
            let bare = |field: &str| enclosed(field, '(', ')').unwrap_or(field).to_owned();
            let right = joined(fields(right, false).into_iter().map(bare), " ");
            let text = format!("{from} {} -> {to} {right}", fields(left, false).join(" "));
            lines.push(SourceLine { number: *number, text });
        }
        Some(Source { headers, lines })
    }
}

/// Finds the line of an offset.
pub struct Lines(Vec<usize>);

impl Lines {
    pub fn of(text: &str) -> Self {
        Self(text.match_indices('\n').map(|(at, _)| at).collect())
    }

    pub fn at(&self, offset: usize) -> Line {
        Some(self.0.partition_point(|&end| end < offset) as u32 + 1)
    }
}
