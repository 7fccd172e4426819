//! One transition line, in any of its spellings, and the states that such lines name.

use rustc_hash::FxHashSet;

use super::header::Key;
use super::source::{Source, SourceLine};
use crate::code::Code;
use crate::lexical::scan::{enclosed, fields, split, split_at_arrow, unquoted};
use crate::lexical::signs::{Sign, after_arrow};
use crate::lexical::vocabulary::{Term, says_nothing};
use crate::reading::builder::States;
use crate::reading::reader::Reader;
use crate::wording::code;
use theory::place::Line;
use theory::state::StateId;

pub const HOW_TO_START: &str = "Add a line such as `start: q0`.";

/// `state arguments -> value`, or `δ(state, arguments) = value`.
pub struct Entry<'a> {
    pub state: &'a str,
    pub arguments: &'a str,
    pub value: &'a str,
    /// A comma follows the state, so commas separate the arguments.
    pub is_tuple: bool,
    pub line: Line,
}

/// The two sides of `δ(…) = …`; the δ may be left out.
pub fn split_application(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.split_once('(')?;
    // The function may be `δ'` or `δ_1`.
    let name = name.strip_prefix('δ').filter(|mark| mark.len() < 4).map_or(name, |_| "δ");
    let mut known = ["", "d"].iter().chain(Sign::Delta.spellings());
    if !known.any(|known| known.eq_ignore_ascii_case(name.trim())) {
        return None;
    }
    rest.match_indices(')').take(20).find_map(|(at, _)| {
        let after = rest[at + 1..].trim_start();
        let after_equals = || [":=", "=", "∋"].iter().find_map(|sign| after.strip_prefix(sign));
        let value = after_arrow(after).or_else(after_equals)?;
        Some((rest[..at].trim(), value.trim())).filter(|(inside, _)| {
            !name.is_empty()
                || enclosed(&text[..at + 2], '(', ')').is_some() && inside.contains(',')
        })
    })
}

/// What stands before and after the arrow, or inside and after `δ(…) =`.
pub fn sides(text: &str) -> Option<(&str, &str)> {
    split_application(text).or_else(|| split_at_arrow(text))
}

impl<'a> Entry<'a> {
    pub fn parse(line: &'a SourceLine) -> Option<Self> {
        let text = line.text.trim();
        let (left, value) = sides(text)?;
        let state = match left.find('>').filter(|_| left.starts_with('<')) {
            Some(end) => &left[..=end],
            None => split(
                left,
                |c| c == ',' || c.is_whitespace(),
                |_| left.starts_with(['(', '[', '{']),
            )[0],
        };
        let rest = &left[state.len()..];
        let arguments = rest.strip_prefix(',').unwrap_or(rest).trim();
        Some(Self { state, arguments, value, is_tuple: rest.starts_with(','), line: line.number })
    }

    /// Every line of the source as a transition, with an error for each that is none.
    pub fn all(source: &'a Source, example: &str, reader: &mut Reader) -> Vec<Self> {
        let entry = |line: &'a SourceLine| {
            Self::parse(line).filter(|entry| !entry.state.is_empty()).or_else(|| {
                reader.syntax(
                    line.number,
                    format!(
                        "{} is not a transition. Write it like `{example}`.",
                        code(line.text.trim())
                    ),
                )
            })
        };
        source.lines.iter().filter_map(entry).collect()
    }

    pub fn fields(&self) -> Vec<&'a str> {
        fields(self.arguments, false)
    }

    /// The value as tuples: `p AZ`, `(p, AZ)` or `{(p, AZ), (q, ε)}`.
    pub fn tuples(&self) -> Vec<Vec<&'a str>> {
        let value = self.value.trim_end_matches(';');
        let value =
            value.strip_suffix('.').filter(|rest| rest.ends_with([')', '}'])).unwrap_or(value);
        let value =
            value.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(value).trim();
        let Some(mut rest) = value.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) else {
            return if value.is_empty() || Sign::EmptySet.is(value) {
                Vec::new()
            } else {
                value.split(" | ").map(|tuple| fields(tuple, false)).collect()
            };
        };
        let mut tuples = Vec::new();
        loop {
            let next = rest.match_indices(')').find_map(|(at, _)| {
                Some((
                    at,
                    rest[at + 1..]
                        .trim_start()
                        .strip_prefix([',', '|'])?
                        .trim_start()
                        .strip_prefix('(')?,
                ))
            });
            tuples.push(fields(&rest[..next.map_or(rest.len(), |(at, _)| at)], false));
            match next {
                Some((_, after)) => rest = after,
                None => return tuples,
            }
        }
    }

    pub fn has_pda_shape(&self) -> bool {
        let is_spaced = !self.value.contains(',') && !self.value.starts_with(['{', '[']);
        self.fields().len() >= 2
            && self.tuples().first().is_some_and(|tuple| tuple.len() >= 2)
            && (self.is_tuple
                || is_spaced
                || !self.arguments.contains(',') && self.value.starts_with(['(', '{']))
    }
}

/// The states of a typed machine. A name may be a set, as in the subset construction.
pub struct Names {
    pub states: States,
    /// The names that have transitions.
    sources: FxHashSet<String>,
}

/// `{q1, q0}` and `{q0,q1}` are one name.
fn normal(name: &str) -> String {
    if let Some(inside) = unquoted(name) {
        return inside.to_owned();
    }
    match enclosed(name, '{', '}') {
        Some(inside) => {
            let mut members = fields(inside, true);
            members.sort_unstable();
            if members.is_empty() { "∅".to_owned() } else { format!("{{{}}}", members.join(",")) }
        }
        None => name.split_whitespace().collect(),
    }
}

impl Names {
    pub fn new<'a>(sources: impl Iterator<Item = &'a str>) -> Self {
        Self { states: States::default(), sources: sources.map(normal).collect() }
    }

    pub fn one(&mut self, name: &str, line: Line) -> StateId {
        self.states.named(&normal(name), line)
    }

    /// The state on the left of a transition. A word processor capitalises the start of a line,
    /// so `Q0` is `q0` if the file has no `Q0` anywhere else.
    pub fn source(
        &mut self,
        name: &str,
        line: Line,
        elsewhere: &FxHashSet<&str>,
        reader: &mut Reader,
    ) -> StateId {
        let lower = name.to_lowercase();
        if lower == name || elsewhere.contains(name) || !elsewhere.contains(&lower[..]) {
            return self.one(name, line);
        }
        reader.assume(
            Code::AssumedSpelling,
            line,
            format!("The state {} was read as {}.", code(name), code(&lower)),
        );
        self.one(&lower, line)
    }

    /// A list or set of states; or the one state that has this set as its name.
    pub fn list(&mut self, text: &str, line: Line, reader: &mut Reader) -> Vec<StateId> {
        let text = text.trim().trim_end_matches(';');
        // The full stop of a sentence.
        let text = text
            .strip_suffix('.')
            .filter(|rest| !rest.is_empty() && !self.sources.contains(text))
            .unwrap_or(text);
        let whole = normal(text);
        let names_are_sets = || self.sources.iter().any(|name| name.starts_with('{'));
        let is_flat_set = enclosed(text, '{', '}')
            .is_some_and(|inside| !inside.contains('{') && !inside.trim().is_empty());
        if self.sources.contains(&whole) || (is_flat_set && names_are_sets()) {
            return vec![self.states.named(&whole, line)];
        }
        if says_nothing(&whole) && unquoted(text).is_none() {
            return Vec::new();
        }
        let mut names = fields(enclosed(text, '{', '}').unwrap_or(text), true);
        names.retain(|&name| {
            let joins = name == "|" || Term::And.has(name) && text.contains(&format!(" {name} "));
            !joins || self.sources.contains(name)
        });
        if reader.room_for_states(names.len()).is_none() {
            return Vec::new();
        }
        names.into_iter().map(|name| self.one(name, line)).collect()
    }

    /// Applies the `start:`, `states:` and `accept:` lines.
    pub fn apply_headers(&mut self, source: &Source, reader: &mut Reader) {
        for key in [Key::Start, Key::States, Key::Accept] {
            for header in source.all(key) {
                if key == Key::Accept && matches!(&header.value[..], "∅" | "{}") {
                    continue;
                }
                for state in self.list(&header.value, header.line, reader) {
                    match key {
                        Key::Start => self.states.start(state),
                        Key::Accept => self.states.accept(state),
                        _ => {}
                    }
                }
            }
        }
    }
}

/// Every name that is written anywhere but at the start of a transition.
pub fn mentioned<'a>(source: &'a Source, entries: &[Entry<'a>]) -> FxHashSet<&'a str> {
    let values = source
        .headers
        .iter()
        .map(|header| &header.value[..])
        .chain(entries.iter().map(|entry| entry.value));
    values.flat_map(|value| value.split([' ', '\t', ',', '(', ')', '{', '}'])).collect()
}
