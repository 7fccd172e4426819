//! What all readers share: the growing alphabet, the remarks so far, and the size limits.

use crate::code::Code;
use crate::context::Context;
use crate::conventions::Plus;
use crate::diagnostic::{Diagnostic, Severity};
use crate::document::Notation;
use crate::kind::Kind;
use crate::lexical::empty_word::{is_empty_word, is_empty_word_sign, is_stand_in};
use crate::lexical::prose::is_word;
use crate::lexical::scan::split_run;
use crate::wording::code;
use theory::alphabet::{Alphabet, Word};
use theory::machine::{Machine, Model};
use theory::place::{Line, Point};

/// After this many remarks of one kind, more say nothing new.
const REMARKS_OF_A_KIND: usize = 8;

pub fn past_limit(subject: &str, limit: usize, unit: &str, key: &str) -> Diagnostic {
    let message = format!(
        "{subject} more than {limit} {unit}, which is the limit (`{key}` under `[limits]`)."
    );
    Diagnostic::error(Code::TooLarge, None, message)
}

/// Whether a character is left out of a word, unless the alphabet has it: a space, or an `ε`.
pub fn spells_nothing(c: char) -> bool {
    c.is_whitespace() || is_empty_word_sign(c)
}

pub struct Reader<'a> {
    pub context: &'a Context,
    pub alphabet: Alphabet,
    pub notes: Vec<Diagnostic>,
    pub positions: Vec<Point>,
    /// Whether to give each `+` between operands the meaning that it would not get otherwise.
    pub flips_plus: bool,
    /// The usual meaning of such a `+`, once one is met. `Auto` if nothing settles it.
    pub met_plus: Option<Plus>,
    /// How many times the limits on states and rules a machine may reach, once its blocks are flattened.
    pub headroom: usize,
}

impl<'a> Reader<'a> {
    pub fn new(context: &'a Context, flips_plus: bool) -> Self {
        let alphabet = context.alphabet.clone();
        Self {
            context,
            alphabet,
            notes: Vec::new(),
            positions: Vec::new(),
            flips_plus,
            met_plus: None,
            headroom: 1,
        }
    }

    pub fn expects(&self, kind: Kind) -> bool {
        self.context.kinds.contains(&kind)
    }

    pub fn expects_a_grammar(&self) -> bool {
        self.context.kinds.iter().any(|kind| kind.is_grammar())
    }

    pub fn remark(&mut self, remark: Diagnostic) {
        let mut alike = self
            .notes
            .iter()
            .filter(|known| known.code == remark.code && known.severity == remark.severity);
        if alike.clone().count() < REMARKS_OF_A_KIND
            && alike.all(|known| known.message != remark.message)
        {
            self.notes.push(remark);
        }
    }

    /// Records an error. Reading may go on, to collect the others.
    pub fn fail<T>(&mut self, code: Code, line: Line, message: impl Into<String>) -> Option<T> {
        self.remark(Diagnostic::error(code, line, message));
        None
    }

    pub fn syntax<T>(&mut self, line: Line, message: impl Into<String>) -> Option<T> {
        self.fail(Code::Syntax, line, message)
    }

    pub fn assume(&mut self, code: Code, line: Line, message: impl Into<String>) {
        self.remark(Diagnostic::note(code, line, message));
    }

    pub fn warn(&mut self, code: Code, line: Line, message: impl Into<String>) {
        self.remark(Diagnostic::warning(code, line, message));
    }

    pub fn has_failed(&self) -> bool {
        self.notes.iter().any(|note| note.severity == Severity::Error)
    }

    pub fn within(&mut self, count: usize, limit: usize, unit: &str, key: &str) -> Option<()> {
        if count > limit {
            self.remark(past_limit("The answer has", limit, unit, key));
        }
        (count <= limit).then_some(())
    }

    pub fn room_for_states(&mut self, count: usize) -> Option<()> {
        let limit = self.context.sizes.states.saturating_mul(self.headroom);
        self.within(count, limit, "states or variables", "states")
    }

    pub fn room_for_rules(&mut self, count: usize) -> Option<()> {
        let limit = self.context.sizes.rules.saturating_mul(self.headroom);
        self.within(count, limit, "rules or transitions", "rules")
    }

    /// A grammar or an expression may have ten symbols for each rule that the limit allows.
    pub fn room_for_symbols(&mut self, count: usize, unit: &str) -> Option<()> {
        self.within(count, self.context.sizes.rules.saturating_mul(10), unit, "rules")
    }

    pub fn room_for_nesting(&mut self, depth: usize) -> Option<()> {
        self.within(depth, self.context.sizes.nesting, "levels of nesting", "nesting")
    }

    /// Fails if an alphabet has grown to more symbols than any may have.
    pub fn room_in_alphabet(&mut self, count: usize, subject: &str, unit: &str) -> Option<()> {
        if count <= Alphabet::MAX {
            return Some(());
        }
        let message =
            format!("{subject} has more than {} {unit}, which is the limit.", Alphabet::MAX);
        self.fail(Code::TooLarge, None, message)
    }

    pub fn is_empty_word(&self, text: &str) -> bool {
        is_empty_word(text, &self.alphabet)
    }

    /// Whether the text stands in for `ε`, as `e` or `null` may. If so, it leaves a note.
    pub fn takes_as_empty(&mut self, text: &str, line: Line) -> bool {
        let stands_in = is_stand_in(text, &self.alphabet) && self.context.is_answer;
        if stands_in {
            self.assume(Code::AssumedSpelling, line, format!("{} was read as `ε`.", code(text)));
        }
        stands_in
    }

    /// Text as a word. What the alphabet does not have becomes foreign symbols.
    pub fn word(&mut self, text: &str) -> Word {
        if let Some(word) = self.alphabet.split(text) {
            return word;
        }
        let mut word = Word::new();
        let mut rest = if self.is_empty_word(text.trim()) { "" } else { text };
        while let Some(c) = rest.chars().next() {
            let known = self.alphabet.longest_prefix(rest);
            let length =
                known.map_or_else(|| self.foreign_length(rest), |s| self.alphabet.name(s).len());
            if known.is_some() || !spells_nothing(c) {
                word.push(self.alphabet.intern(&rest[..length]));
            }
            rest = &rest[length..];
        }
        word
    }

    /// The length of the foreign symbol at the start of `text`: one character, or a whole
    /// name where the exercise's own symbols are names.
    pub fn foreign_length(&self, text: &str) -> usize {
        let first = text.chars().next().map_or(0, char::len_utf8);
        if self.alphabet.declared_names().iter().all(|name| name.chars().nth(1).is_none()) {
            return first;
        }
        split_run(text, |c| c.is_ascii_alphanumeric() || c == '_').0.len().max(first)
    }

    /// Quoted text: symbols of the alphabet if it spells any, and otherwise one symbol.
    pub fn quoted(&mut self, text: &str) -> Word {
        self.alphabet.split(text).unwrap_or_else(|| vec![self.alphabet.intern(text)])
    }

    /// The characters from `low` to `high`. A vast range stops where the alphabet overflows.
    pub fn range(&mut self, low: char, high: char) -> Word {
        let chars = (low..=high).take(Alphabet::MAX + 1);
        chars.map(|c| self.alphabet.intern(c.encode_utf8(&mut [0; 4]))).collect()
    }

    pub fn finish(
        mut self,
        parsed: Option<(Model, Notation)>,
    ) -> Result<(Machine, Notation, Vec<Diagnostic>), Vec<Diagnostic>> {
        self.room_in_alphabet(self.alphabet.len(), "The answer", "different symbols");
        match parsed.filter(|_| !self.has_failed()) {
            Some((model, notation)) => {
                let sorted = self.alphabet.sorted();
                Ok((Machine { alphabet: self.alphabet, model }.over(sorted), notation, self.notes))
            }
            None => {
                self.notes.sort_by_key(|note| (note.severity, note.line));
                Err(self.notes)
            }
        }
    }
}

/// Refuses the start of `text`, which the alphabet lacks, if it is a word or punctuation. A stray
/// letter or digit is a foreign symbol, but anything else may mean what we cannot know.
pub fn refuse_unknown(text: &str, line: Line, reader: &mut Reader) -> Option<()> {
    let first =
        text.chars().next().filter(|_| reader.alphabet.declared() > 0 && reader.context.is_answer);
    let Some(first) = first else { return Some(()) };
    let near = &text[..text.floor_char_boundary(60)];
    let (run, _) = split_run(near, char::is_alphabetic);
    // Capitals inside a run are variables, with symbols between them.
    let is_written = !run.chars().skip(1).any(char::is_uppercase);
    let unknown = match first.is_alphanumeric() {
        true if is_written && is_word(run, &reader.alphabet) => run,
        true => return Some(()),
        false if first == '\\' => &near[..1 + split_run(&near[1..], char::is_alphabetic).0.len()],
        false => &text[..first.len_utf8()],
    };
    let message = format!(
        "{} is neither in the exercise's alphabet nor part of the notation. Remove it, or start a remark with `//`.",
        code(unknown)
    );
    reader.fail(Code::NotUnderstood, line, message)
}

/// Whose rules a label or an expression is read by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Text,
    Jflap,
}
