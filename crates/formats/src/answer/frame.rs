//! What the lines around a machine or grammar say about its start, its accepting states and its
//! stack: as headers, in a tuple, or in a sentence.

use super::candidate::doubt;
use super::cast::Cast;
use super::clause::{Clause, Gist, names_in};
use super::sentences::claims;
use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::lexical::prose;
use crate::lexical::scan::{enclosed, fields, split};
use crate::notation::text::header::{Header, Key};
use crate::wording::code;
use theory::alphabet::Alphabet;

/// A definition's value is no longer than this, and a line has no more definitions.
const LONGEST_VALUE: usize = 2000;
const MOST_DEFINITIONS: usize = 20;

/// The headers of a machine, the clauses that they come from, and what is doubtful about them.
#[derive(Default)]
pub struct MachineFrame {
    pub headers: Vec<Header>,
    pub clauses: Vec<usize>,
    pub notes: Vec<Diagnostic>,
    pub doubt: Option<Diagnostic>,
}

/// A name with `=` after it, its value, and its clause.
struct Definition<'a> {
    name: &'a str,
    value: &'a str,
    clause: usize,
}

/// The bracket or the name that a text starts with.
fn value_at(text: &str) -> Option<&str> {
    let text = &text[..text.floor_char_boundary(LONGEST_VALUE)];
    let close = match text.chars().next()? {
        '(' => ')',
        '{' => '}',
        '<' => '>',
        '⟨' => '⟩',
        _ => return text.split([' ', ',', ';', '.']).next(),
    };
    let mut depth = 0;
    let end = text.char_indices().find(|&(at, c)| {
        depth += i32::from(text.starts_with(c))
            - i32::from(c == close && !text[..at].ends_with(['-', '=']));
        depth == 0
    });
    end.map(|(at, c)| &text[..at + c.len_utf8()])
}

fn definitions_in(text: &str, clause: usize) -> impl Iterator<Item = Definition<'_>> {
    text.match_indices('=').take(MOST_DEFINITIONS).filter_map(move |(at, _)| {
        let before = text[..at].trim_end_matches([' ', ':']);
        let name = names_in(before).last().filter(|name| before.ends_with(name))?;
        Some(Definition { name, value: value_at(text[at + 1..].trim_start())?, clause })
    })
}

struct Framer<'a> {
    clauses: &'a [Clause<'a>],
    cast: &'a Cast<'a>,
    definitions: Vec<Definition<'a>>,
    frame: MachineFrame,
}

/// The frame that the clauses with these indices give. Headers win over a tuple, and both over
/// sentences.
pub fn frame(
    scope: std::ops::Range<usize>,
    clauses: &[Clause],
    cast: &Cast,
    alphabet: &Alphabet,
) -> MachineFrame {
    let mut framer =
        Framer { clauses, cast, definitions: Vec::new(), frame: MachineFrame::default() };
    let mut sentences: Vec<(usize, String)> = Vec::new();
    let is_running = |clause: &Clause| matches!(clause.gist, Gist::Prose | Gist::Formula);
    for index in scope {
        let clause = &clauses[index];
        let is_sentence = |header: &Header| {
            if header.key == Key::StackAlphabet {
                return header.value.starts_with('{')
                    && prose::has_words(header.value.rsplit('}').next().unwrap_or(""), alphabet);
            }
            if header.key == Key::States {
                return header.value.contains(" (") && !header.value.starts_with(['(', '{'])
                    || header.value.contains("state");
            }
            let is_unknown = |word: &str| !cast.states.contains(word) && word != "and";
            matches!(header.key, Key::Start | Key::Accept)
                && header.value.contains(' ')
                && prose::words(&header.value, alphabet).any(is_unknown)
                && names_in(&header.value).any(|name| cast.states.contains(name))
                && !is_list(&header.value)
        };
        match &clause.gist {
            Gist::Headers(headers) if !headers.iter().any(is_sentence) => {
                framer
                    .frame
                    .headers
                    .extend(headers.iter().filter(|header| header.key != Key::Heading).cloned());
                framer.frame.clauses.push(index);
            }
            Gist::Headers(_) | Gist::Prose | Gist::Formula => match sentences.last_mut() {
                // A sentence may go on in the next line.
                Some((first, text))
                    if !clause.line.follows_gap
                        && index - *first < 12
                        && clauses[*first..index].iter().all(is_running) =>
                {
                    text.extend([" ", &clause.whole])
                }
                _ => sentences.push((index, clause.whole.clone())),
            },
            Gist::Aside | Gist::Attachment => continue,
            _ => {}
        }
        if !matches!(clause.gist, Gist::Statements(_))
            || clause.whole.trim().len() > clause.text.len() + 6
        {
            framer.definitions.extend(definitions_in(&clause.whole, index));
        }
    }
    framer.check_headers();
    framer.tuple();
    framer.usual_names();
    framer.sentences(&sentences);
    framer.frame
}

/// Whether each piece between commas is one name.
fn is_list(value: &str) -> bool {
    value.split(',').all(|piece| !piece.trim().contains(' '))
}

impl<'a> Framer<'a> {
    fn lacks(&self, key: Key) -> bool {
        !self.cast.marked.contains(&key)
            && self.frame.headers.iter().all(|header| header.key != key)
    }

    fn add(&mut self, key: Key, value: &str, clause: usize) {
        self.frame.headers.push(Header {
            key,
            value: value.to_owned(),
            line: self.clauses[clause].number(),
        });
        self.frame.clauses.push(clause);
    }

    fn add_if_lacking(&mut self, key: Key, found: Option<(&str, usize)>) {
        if let Some((value, clause)) = found.filter(|_| self.lacks(key)) {
            self.add(key, value, clause);
        }
    }

    fn defined(&self, name: &str) -> Option<(&'a str, usize)> {
        self.definitions.iter().rfind(|own| own.name == name).map(|own| (own.value, own.clause))
    }

    fn is_set_of_states(&self, value: &str) -> bool {
        let members = enclosed(value, '{', '}').map(|inside| fields(inside, true));
        value == "∅"
            || members
                .is_some_and(|members| members.iter().all(|name| self.cast.states.contains(name)))
    }

    /// A header that lists names which are no states may have words in it.
    fn check_headers(&mut self) {
        let is_odd = |header: &&Header| {
            let strangers = names_in(&header.value)
                .filter(|name| !self.cast.states.contains(name) && *name != "and")
                .count();
            matches!(header.key, Key::Start | Key::Accept)
                && !is_list(&header.value)
                && strangers > 0
                && !header.value.contains('"')
        };
        let cause = |header: &Header| {
            doubt(
                header.line,
                format!("Not all of {} names states of the machine", code(&header.value)),
            )
        };
        self.frame.doubt = self.frame.headers.iter().find(is_odd).map(cause);
    }

    /// The parts of `M = (Q, Σ, δ, q0, F)` are told by what they are, since books differ in their order.
    fn tuple(&mut self) {
        let parts_of = |definition: &Definition<'a>| {
            let inside =
                definition.value.strip_prefix(['(', '<', '⟨'])?.strip_suffix([')', '>', '⟩'])?;
            Some((split(inside, |c| c == ',' || c == ';', |_| true), definition.clause))
                .filter(|(parts, _)| (4..=8).contains(&parts.len()))
        };
        let Some((parts, clause)) = self.definitions.iter().rev().find_map(parts_of) else {
            return;
        };
        self.frame.clauses.push(clause);
        let resolved = |name: &&'a str| self.defined(name).unwrap_or((name, clause));
        let parts: Vec<(&str, usize)> = parts.iter().map(resolved).collect();
        let states: Vec<(&str, usize)> = parts
            .iter()
            .skip(1)
            .copied()
            .filter(|(name, _)| self.cast.states.contains(name))
            .collect();
        if self.cast.is_grammar {
            let named_s = parts
                .iter()
                .copied()
                .find(|&(name, _)| name == "S" && self.cast.states.contains(name));
            return self.add_if_lacking(Key::Start, named_s.or(states.last().copied()));
        }
        let accepting =
            parts.iter().skip(2).copied().rfind(|(value, _)| self.is_set_of_states(value));
        let symbol =
            parts.iter().skip(3).copied().find(|(name, _)| {
                self.cast.symbols.contains(name) && !self.cast.states.contains(name)
            });
        let halts = accepting.is_none() && parts.len() == 7 && states.len() > 1 && symbol.is_none();
        self.add_if_lacking(Key::Start, states.first().copied());
        self.add_if_lacking(Key::Accept, accepting.or(states.get(1).copied().filter(|_| halts)));
        self.add_if_lacking(Key::Reject, states.get(2).copied().filter(|_| halts));
        self.add_if_lacking(
            if self.cast.has_stack { Key::Stack } else { Key::Blank },
            symbol.filter(|_| parts.len() > 5),
        );
    }

    /// `F = {q2}` and its like, inside a sentence.
    fn usual_names(&mut self) {
        let state =
            |name: &str| self.defined(name).filter(|(value, _)| self.cast.states.contains(value));
        let start = if self.cast.is_grammar { state("S") } else { state("q0").or(state("s")) };
        let accepting = self
            .defined("F")
            .filter(|(value, _)| !self.cast.is_grammar && self.is_set_of_states(value));
        self.add_if_lacking(Key::Start, start);
        self.add_if_lacking(Key::Accept, accepting);
    }

    fn sentences(&mut self, paragraphs: &[(usize, String)]) {
        let keys = if self.cast.is_grammar {
            &[Key::Start][..]
        } else {
            &[Key::Start, Key::Accept, Key::Stack]
        };
        let lacking: Vec<Key> = keys
            .iter()
            .copied()
            .filter(|&key| self.lacks(key) && (key != Key::Stack || self.cast.has_stack))
            .collect();
        for (index, text) in paragraphs.iter().take(200).filter(|_| !lacking.is_empty()) {
            for sentence in text.split(['.', ';', '。']) {
                let (said, is_clear) = claims(sentence, self.cast);
                for (key, value) in said.into_iter().filter(|(key, _)| lacking.contains(key)) {
                    self.believe(key, &value, *index, is_clear);
                }
            }
        }
    }

    fn believe(&mut self, key: Key, value: &str, index: usize, is_clear: bool) {
        let line = self.clauses[index].number();
        let earlier = self
            .frame
            .headers
            .iter()
            .find(|header| header.key == key)
            .map(|header| header.value == value);
        let what = match key {
            Key::Start => "the start",
            Key::Accept => "accepting",
            _ => "the stack at the start",
        };
        if !is_clear || earlier == Some(false) {
            let cause =
                format!("It is not sure that this sentence names {} as {what}", code(value));
            self.frame.doubt.get_or_insert(doubt(line, cause));
        }
        if earlier.is_none() || earlier == Some(false) && key == Key::Accept {
            let message = format!("{} was taken as {what}, from this sentence.", code(value));
            self.frame.notes.push(Diagnostic::note(Code::AssumedSpelling, line, message));
            self.add(key, value, index);
        }
    }
}
