//! The label of a finite automaton's transition: a symbol, a word, a list, a range, all symbols but
//! some, or a regex.
//!
//! Whatever the alphabet spells is taken literally. Only other text gets a meaning of its own.

use super::{regex, spelling};
use crate::code::Code;
use crate::lexical::empty_word::is_empty_word_sign;
use crate::lexical::scan::{enclosed, fields, split_outside_brackets, unquoted};
use crate::lexical::signs::Sign;
use crate::reading::builder::AutomatonBuilder;
use crate::reading::reader::{Dialect, Reader, refuse_unknown};
use crate::wording::{code, listed};
use crate::write::text;
use theory::alphabet::{Alphabet, Symbol, Word};
use theory::place::Line;
use theory::regular::automaton::{Label, Transition};
use theory::regular::regex::Regex;
use theory::state::StateId;

/// Calls `found` for each alternative that the label stands for.
fn read(
    text: &str,
    dialect: Dialect,
    line: Line,
    reader: &mut Reader,
    found: &mut dyn FnMut(Label),
) {
    if let Some(symbol) =
        reader.alphabet.find(text).filter(|s| s.index() < reader.alphabet.declared())
    {
        return found(Label::Symbol(symbol));
    }
    if dialect == Dialect::Jflap && text.contains('[') && !reader.alphabet.declares("[") {
        return jflap_range(text, line, reader, found);
    }
    if let Some(excluded) = excluded(text.trim(), &reader.alphabet) {
        let others =
            Symbol::all(reader.alphabet.declared()).filter(|symbol| !excluded.contains(symbol));
        let labels: Vec<Label> = others.map(Label::Symbol).collect();
        if dialect == Dialect::Jflap {
            note_jflap_reading(text, &labels, line, reader);
        }
        return labels.into_iter().for_each(found);
    }
    let is_list = text.trim() != ","
        && (!reader.alphabet.declares(",") || (dialect == Dialect::Text && text.contains(", ")));
    let mut pieces = if is_list {
        split_outside_brackets(text, ',', &reader.alphabet)
    } else {
        vec![text.trim()]
    };
    let separator = [';', '/'].into_iter().find(|&c| {
        text.contains(c)
            && !reader.alphabet.declares_char(c)
            && text.split(c).all(|piece| reader.alphabet.declares(piece.trim()))
    });
    if let Some(separator) = separator {
        pieces = text.split(separator).map(str::trim).collect();
    }
    if pieces.iter().any(|piece| !piece.is_empty()) {
        pieces.retain(|piece| !piece.is_empty());
    }
    let mut labels = Vec::new();
    pieces.iter().for_each(|piece| alternatives(piece, dialect, line, reader, &mut labels));
    if dialect == Dialect::Jflap {
        note_jflap_reading(text, &labels, line, reader);
    }
    labels.into_iter().for_each(found);
}

/// The symbols that `!b` or `Σ ∖ {a, b}` leaves out.
fn excluded(text: &str, alphabet: &Alphabet) -> Option<Word> {
    let is_free = |sign: char| !alphabet.declares_char(sign);
    let difference = || text.strip_prefix('Σ')?.trim_start().strip_prefix(['∖', '\\', '-', '/']);
    let rest = text.strip_prefix(|c| "!¬".contains(c) && is_free(c)).or_else(difference)?.trim();
    let listed = enclosed(rest, '{', '}').or_else(|| enclosed(rest, '(', ')'));
    let names = listed.map_or(vec![rest], |inside| fields(inside, false));
    names.into_iter().map(|name| alphabet.find(name).filter(|_| alphabet.declares(name))).collect()
}

fn alternatives(
    text: &str,
    dialect: Dialect,
    line: Line,
    reader: &mut Reader,
    labels: &mut Vec<Label>,
) {
    let chars: Vec<char> = text.chars().take(5).collect();
    let is_operator = |c: char| "*∗+|∪()[]{}?^".contains(c) && !reader.alphabet.declares_char(c);
    let declares = |c: &char| reader.alphabet.declares_char(*c);
    let is_spaced = dialect == Dialect::Text
        && text.contains(' ')
        && reader.alphabet.declared() > 0
        && !reader.alphabet.has_long_symbols();
    if let Some(word) = reader.alphabet.split(text) {
        if is_spaced && word.len() > 1 {
            let message = format!(
                "The label {} was read as one word. For a choice, put commas between the symbols.",
                code(text)
            );
            reader.warn(Code::AssumedSpelling, line, message);
        }
        return labels.push(Label::of_word(word));
    }
    match &chars[..] {
        _ if Sign::EmptySet.is(text) => {}
        ['Σ'] => labels.push(Label::Regex(Regex::Any)),
        [low, '-', high] | [low, '.', '.', high]
            if declares(low) && declares(high) && low < high =>
        {
            labels.extend(reader.range(*low, *high).into_iter().map(Label::Symbol));
        }
        _ if dialect == Dialect::Text
            && let Some(inside) = unquoted(text) =>
        {
            labels.push(Label::of_word(reader.quoted(inside)));
        }
        [_, _, ..] if text.chars().any(is_operator) => {
            labels.extend(regex::read(text, dialect, line, reader).map(Label::Regex));
        }
        _ if is_spaced
            && !text.split(' ').all(|piece| spelling::word(piece, &reader.alphabet).is_some()) =>
        {
            let message = format!(
                "The label {} is not a symbol, a word or a list with commas. Write one transition a line, like `q0 a -> q1`.",
                code(text)
            );
            reader.syntax::<()>(line, message);
        }
        _ if dialect == Dialect::Text => {
            labels.push(Label::of_word(typed_word(text, line, reader)))
        }
        _ => labels.push(Label::of_word(reader.word(text))),
    }
    list_single_symbols(labels, reader.alphabet.declared());
}

/// A last label that is a choice among single symbols becomes a list, which leaves a DFA deterministic.
fn list_single_symbols(labels: &mut Vec<Label>, declared: usize) {
    if let Some(Label::Regex(regex)) = labels.last()
        && let Some(symbols) = single_symbols(regex, declared)
    {
        labels.pop();
        labels.extend(symbols.into_iter().map(Label::Symbol));
    }
}

/// What a typed move reads. Words and punctuation that the alphabet lacks are errors.
pub fn typed_word(text: &str, line: Line, reader: &mut Reader) -> Word {
    if reader.is_empty_word(text.trim()) || reader.takes_as_empty(text.trim(), line) {
        return Word::new();
    }
    let is_foreign = |c: char| {
        !c.is_whitespace()
            && !is_empty_word_sign(c)
            && !reader.alphabet.declared_names().iter().any(|name| name.contains(c))
    };
    let punctuation = text.find(|c: char| is_foreign(c) && !c.is_alphanumeric());
    if text.contains(is_foreign) {
        refuse_unknown(&text[punctuation.unwrap_or(0)..], line, reader);
    }
    reader.word(text)
}

fn single_symbols(regex: &Regex, declared: usize) -> Option<Vec<Symbol>> {
    match regex {
        Regex::Symbol(symbol) => Some(vec![*symbol]),
        Regex::Any if declared > 0 => Some(Symbol::all(declared).collect()),
        Regex::Union(parts) => Some(
            parts.iter().map(|p| single_symbols(p, declared)).collect::<Option<Vec<_>>>()?.concat(),
        ),
        _ => None,
    }
}

/// JFLAP reads the first and third character after `[` as a range, and ignores the rest.
fn jflap_range(text: &str, line: Line, reader: &mut Reader, found: &mut dyn FnMut(Label)) {
    let after: Vec<char> = text.chars().skip_while(|&c| c != '[').skip(1).take(3).collect();
    let [low, _, high] = after[..] else {
        reader.syntax::<()>(
            line,
            format!("The label {} is too short to be a range such as `[0-9]`.", code(text)),
        );
        return;
    };
    if text != format!("[{low}-{high}]") {
        let range = code(&format!("[{low}-{high}]"));
        reader.warn(
            Code::JflapRange,
            line,
            format!("JFLAP reads the label {} as {range}, and so it was graded.", code(text)),
        );
    }
    reader.range(low, high).into_iter().map(Label::Symbol).for_each(found);
}

fn note_jflap_reading(text: &str, labels: &[Label], line: Line, reader: &mut Reader) {
    let shown = labels.iter().map(|label| code(&text::label(label, &reader.alphabet)));
    let (meant, advice) = match labels {
        [Label::Empty] if text.is_empty() => return,
        [Label::Symbol(symbol)] if reader.alphabet.name(*symbol) == text => return,
        [Label::Word(word)]
            if word.iter().map(|&s| reader.alphabet.name(s)).collect::<String>() == text =>
        {
            return;
        }
        [] => ("no transition".to_owned(), ""),
        [Label::Empty] => {
            ("an empty move".to_owned(), " In JFLAP, leave the label blank for an empty move.")
        }
        [Label::Regex(_)] => ("a regular expression".to_owned(), ""),
        [_] => (shown.collect(), ""),
        _ => (listed(shown, "or"), " In JFLAP, draw one transition for each symbol."),
    };
    let message = format!(
        "The label {} was graded as {meant}; JFLAP would read each of its characters literally.{advice}",
        code(text)
    );
    reader.assume(Code::JflapLiteral, line, message);
}

impl AutomatonBuilder {
    /// Adds a transition for each thing that `label` lists. Fails only past the size limit.
    pub fn connect(
        &mut self,
        (from, to): (StateId, StateId),
        label: &str,
        dialect: Dialect,
        line: Line,
        reader: &mut Reader,
    ) -> Option<()> {
        read(label, dialect, line, reader, &mut |label| {
            self.transitions.push(Transition { from, label, to, line })
        });
        reader.room_for_rules(self.transitions.len())
    }
}
