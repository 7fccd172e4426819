//! What the lines around a machine or grammar say about its start, its accepting states and its
//! stack: as headers, in a tuple, or in a sentence.

use std::ops::Range;

use super::candidate::doubt;
use super::line::{LineKind, SectionLine};
use super::machine_names::MachineNames;
use super::rules::Rule;
use super::section::Section;
use super::sentences::claims;
use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::lexical::prose::has_words;
use crate::lexical::scan::{enclosed, fields, split};
use crate::lexical::signs::Sign;
use crate::lexical::tokens::{Phrase, names_in};
use crate::lexical::vocabulary::Term;
use crate::notation::text::header::{Header, Key};
use crate::wording::code;
use theory::alphabet::Alphabet;

/// A definition's value is no longer than this, and a line has no more definitions.
const LONGEST_VALUE: usize = 2000;
const MOST_DEFINITIONS: usize = 20;
/// A line of rules has a definition too only if it has this many other bytes.
const SHORTEST_DEFINITION: usize = 7;
/// So many paragraphs are read, each of so many lines.
const MOST_PARAGRAPHS: usize = 200;
const LONGEST_PARAGRAPH: usize = 12;
/// A grammar is a tuple of four parts, and a Turing machine one of up to eight.
const TUPLE_SIZES: Range<usize> = 4..9;

/// The headers of a machine, the lines that they come from, and what is doubtful about them.
#[derive(Default)]
pub struct Declarations {
    pub headers: Vec<Header>,
    pub lines: Vec<usize>,
    pub notes: Vec<Diagnostic>,
    pub doubt: Option<Diagnostic>,
}

/// A name with `=` after it, its value, and its line.
struct Definition<'a> {
    name: &'a str,
    value: &'a str,
    line: usize,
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

fn definitions_in(text: &str, line: usize) -> impl Iterator<Item = Definition<'_>> {
    text.match_indices('=').take(MOST_DEFINITIONS).filter_map(move |(at, _)| {
        let before = text[..at].trim_end_matches([' ', ':']);
        let name = names_in(before).last().filter(|name| before.ends_with(name))?;
        Some(Definition { name, value: value_at(text[at + 1..].trim_start())?, line })
    })
}

struct DeclarationReader<'a> {
    lines: &'a [SectionLine<'a>],
    names: &'a MachineNames<'a>,
    definitions: Vec<Definition<'a>>,
    declared: Declarations,
}

/// What the lines in `scope` declare. Headers win over a tuple, and both over sentences.
pub fn read(scope: Range<usize>, section: &Section, names: &MachineNames) -> Declarations {
    let (lines, alphabet) = (&section.lines[..], section.alphabet());
    let mut reader = DeclarationReader {
        lines,
        names,
        definitions: Vec::new(),
        declared: Declarations::default(),
    };
    let mut paragraphs: Vec<Range<usize>> = Vec::new();
    let is_running = |line: &SectionLine| matches!(line.kind, LineKind::Prose | LineKind::Formula);
    for (index, line) in scope.clone().zip(&lines[scope]) {
        let is_sentence = |header: &Header| {
            Rule::HeaderIsSentence.when(goes_on_in_words(header, names, alphabet))
        };
        let continues = |paragraph: &&mut Range<usize>| {
            !line.block.follows_gap
                && index - paragraph.start < LONGEST_PARAGRAPH
                && lines[paragraph.start..index].iter().all(is_running)
        };
        match &line.kind {
            LineKind::Headers(headers) if !headers.iter().any(is_sentence) => {
                reader
                    .declared
                    .headers
                    .extend(headers.iter().filter(|header| header.key != Key::Heading).cloned());
                reader.declared.lines.push(index);
            }
            LineKind::Headers(_) | LineKind::Prose | LineKind::Formula => {
                match paragraphs.last_mut().filter(continues) {
                    Some(paragraph) => paragraph.end = index + 1,
                    None => paragraphs.push(index..index + 1),
                }
            }
            LineKind::Aside | LineKind::Attachment => continue,
            _ => {}
        }
        if !line.has_statements()
            || line.whole.trim().len() >= line.text.len() + SHORTEST_DEFINITION
        {
            reader.definitions.extend(definitions_in(&line.whole, index));
        }
    }
    reader.check_headers();
    reader.tuple();
    reader.usual_names();
    reader.sentences(&paragraphs, alphabet);
    reader.declared
}

fn goes_on_in_words(
    Header { key, value, .. }: &Header,
    names: &MachineNames,
    alphabet: &Alphabet,
) -> bool {
    let is_stray = |word: &str| !names.states.contains(word) && !Term::And.has(word);
    match key {
        Key::StackAlphabet => {
            value.starts_with('{') && has_words(value.rsplit('}').next().unwrap_or(""), alphabet)
        }
        Key::States => {
            value.contains(" (") && !value.starts_with(['(', '{']) || value.contains("state")
        }
        Key::Start | Key::Accept => {
            let names_state = names_in(value).any(|name| names.states.contains(name));
            !is_list(value) && names_state && Phrase::new(value, alphabet).words().any(is_stray)
        }
        _ => false,
    }
}

/// Whether each piece between commas is one name.
fn is_list(value: &str) -> bool {
    value.split(',').all(|piece| !piece.trim().contains(' '))
}

impl<'a> DeclarationReader<'a> {
    fn lacks(&self, key: Key) -> bool {
        !self.names.marked.contains(&key)
            && self.declared.headers.iter().all(|header| header.key != key)
    }

    fn add(&mut self, key: Key, value: &str, line: usize) {
        self.declared.headers.push(Header {
            key,
            value: value.to_owned(),
            line: self.lines[line].number(),
        });
        self.declared.lines.push(line);
    }

    fn add_if_lacking(&mut self, key: Key, found: Option<(&str, usize)>) {
        if let Some((value, line)) = found.filter(|_| self.lacks(key)) {
            self.add(key, value, line);
        }
    }

    fn defined(&self, name: &str) -> Option<(&'a str, usize)> {
        self.definitions
            .iter()
            .rfind(|known| known.name == name)
            .map(|known| (known.value, known.line))
    }

    fn is_set_of_states(&self, value: &str) -> bool {
        let members = enclosed(value, '{', '}').map(|inside| fields(inside, true));
        Sign::EmptySet.is(value)
            || members
                .is_some_and(|members| members.iter().all(|name| self.names.states.contains(name)))
    }

    /// A header that lists names which are no states may have words in it.
    fn check_headers(&mut self) {
        let is_stray = |name: &str| !self.names.states.contains(name) && !Term::And.has(name);
        let is_odd = |Header { key, value, .. }: &&Header| {
            let lists_states = matches!(key, Key::Start | Key::Accept) && !value.contains('"');
            Rule::DoubtWordsInHeader
                .when(lists_states && !is_list(value) && names_in(value).any(is_stray))
        };
        let cause = |header: &Header| {
            doubt(
                header.line,
                format!("Not all of {} names states of the machine", code(&header.value)),
            )
        };
        self.declared.doubt = self.declared.headers.iter().find(is_odd).map(cause);
    }

    /// The parts of `M = (Q, Σ, δ, q0, F)` are told by what they are, since books differ in their order.
    fn tuple(&mut self) {
        let parts_of = |definition: &Definition<'a>| {
            let inside =
                definition.value.strip_prefix(['(', '<', '⟨'])?.strip_suffix([')', '>', '⟩'])?;
            Some((split(inside, |c| c == ',' || c == ';', |_| true), definition.line))
                .filter(|(parts, _)| TUPLE_SIZES.contains(&parts.len()))
        };
        let Some((parts, line)) =
            Rule::Tuple.finds(self.definitions.iter().rev().find_map(parts_of))
        else {
            return;
        };
        self.declared.lines.push(line);
        let resolved = |name: &&'a str| self.defined(name).unwrap_or((name, line));
        let parts: Vec<(&str, usize)> = parts.iter().map(resolved).collect();
        let states: Vec<(&str, usize)> = parts
            .iter()
            .skip(1)
            .copied()
            .filter(|(name, _)| self.names.states.contains(name))
            .collect();
        if self.names.is_grammar {
            let named_s = parts
                .iter()
                .copied()
                .find(|&(name, _)| name == "S" && self.names.states.contains(name));
            return self.add_if_lacking(Key::Start, named_s.or(states.last().copied()));
        }
        let accepting =
            parts.iter().skip(2).copied().rfind(|(value, _)| self.is_set_of_states(value));
        let symbol = parts.iter().skip(3).copied().find(|(name, _)| {
            self.names.symbols.contains(name) && !self.names.states.contains(name)
        });
        // In Sipser's seven parts, an accepting and a rejecting state follow the start.
        let halts = accepting.is_none() && parts.len() == 7 && states.len() > 1 && symbol.is_none();
        self.add_if_lacking(Key::Start, states.first().copied());
        self.add_if_lacking(Key::Accept, accepting.or(states.get(1).copied().filter(|_| halts)));
        self.add_if_lacking(Key::Reject, states.get(2).copied().filter(|_| halts));
        self.add_if_lacking(
            if self.names.has_stack { Key::Stack } else { Key::Blank },
            symbol.filter(|_| parts.len() > 5),
        );
    }

    /// `F = {q2}` and its like, inside a sentence.
    fn usual_names(&mut self) {
        let state =
            |name: &str| self.defined(name).filter(|(value, _)| self.names.states.contains(value));
        let start = if self.names.is_grammar { state("S") } else { state("q0").or(state("s")) };
        let accepting = self
            .defined("F")
            .filter(|(value, _)| !self.names.is_grammar && self.is_set_of_states(value));
        self.add_if_lacking(Key::Start, Rule::UsualNames.finds(start));
        self.add_if_lacking(Key::Accept, Rule::UsualNames.finds(accepting));
    }

    fn sentences(&mut self, paragraphs: &[Range<usize>], alphabet: &Alphabet) {
        let keys = [
            (Key::Start, true),
            (Key::Accept, !self.names.is_grammar),
            (Key::Stack, self.names.has_stack && !self.names.is_grammar),
        ];
        let lacking: Vec<Key> = keys
            .into_iter()
            .filter(|&(key, is_needed)| is_needed && self.lacks(key))
            .map(|(key, _)| key)
            .collect();
        let is_needed = Rule::DeclaredInWords.when(!lacking.is_empty());
        for paragraph in paragraphs.iter().take(MOST_PARAGRAPHS).filter(|_| is_needed) {
            // A sentence may go on in the next line.
            let text = match &self.lines[paragraph.clone()] {
                [only] => only.whole.clone(),
                several => Phrase::new(
                    several.iter().map(|line| &*line.whole).collect::<Vec<_>>().join(" "),
                    alphabet,
                ),
            };
            for sentence in text.split(['.', ';', '。']) {
                let (said, is_clear) = claims(&text.part(sentence), self.names);
                for (key, value) in said.into_iter().filter(|(key, _)| lacking.contains(key)) {
                    self.believe(key, &value, paragraph.start, is_clear);
                }
            }
        }
    }

    fn believe(&mut self, key: Key, value: &str, index: usize, is_clear: bool) {
        let line = self.lines[index].number();
        let earlier = self
            .declared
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
            self.declared.doubt.get_or_insert(doubt(line, cause));
        }
        if earlier.is_none() || earlier == Some(false) && key == Key::Accept {
            let message = format!("{} was taken as {what}, from this sentence.", code(value));
            self.declared.notes.push(Diagnostic::note(Code::AssumedSpelling, line, message));
            self.add(key, value, index);
        }
    }
}
