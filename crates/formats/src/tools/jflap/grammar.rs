//! JFLAP's grammars: one character a symbol, and capitals for variables, unless version 8
//! declares its own.

use super::machines::note_ignored;
use super::xml::Element;
use crate::code::Code;
use crate::lexical::empty_word::is_empty_word_sign;
use crate::reading::builder::GrammarBuilder;
use crate::reading::reader::{Reader, spells_nothing};
use crate::wording::code;
use theory::alphabet::Alphabet;
use theory::context_free::grammar::Item;
use theory::machine::Model;
use theory::place::Line;
use theory::turing::rewriting::Production;

struct RowReader {
    builder: GrammarBuilder,
    /// What a version 8 file declares.
    variables: Alphabet,
    terminals: Alphabet,
    /// Capitals that have rules are variables, even if the exercise's alphabet has them.
    left_sides: String,
}

impl RowReader {
    fn items(&mut self, mut text: &str, reader: &mut Reader) -> Vec<Item> {
        let mut items = Vec::new();
        while let Some(c) = text.chars().next() {
            let length_in = |names: &Alphabet| {
                names.longest_prefix(text).map_or(0, |symbol| names.name(symbol).len())
            };
            let (variable, in_file) = (length_in(&self.variables), length_in(&self.terminals));
            let terminal = in_file.max(length_in(&reader.alphabet));
            let is_capital = c.is_uppercase() && !is_empty_word_sign(c) && in_file == 0;
            let is_variable = variable > in_file
                || is_capital && (terminal == 0 || terminal == 1 && self.left_sides.contains(c));
            let length = if is_variable { variable } else { terminal }.max(c.len_utf8());
            let name = &text[..length];
            if is_variable {
                items.push(Item::Variable(self.builder.variable(name)));
            } else if reader.alphabet.declares(name) || !spells_nothing(c) {
                items.extend(reader.quoted(name).into_iter().map(Item::Terminal));
            }
            text = &text[length..];
        }
        items
    }

    /// Adds the rule of one row, or one for each alternative that it lists.
    fn add_row(&mut self, left: &str, right: &str, line: Line, reader: &mut Reader) {
        let left = self.items(left, reader);
        let has_bars = right.contains('|') && !reader.alphabet.declares("|");
        if has_bars {
            let message = format!(
                "The `|` in {} was graded as a choice; JFLAP would read it as a terminal. Give each alternative its own row.",
                code(right)
            );
            reader.assume(Code::JflapLiteral, line, message);
        }
        for alternative in right.split(|c| has_bars && c == '|') {
            let alternative = if has_bars { alternative.trim() } else { alternative };
            if self.variables.len() == 0 {
                note_ignored(alternative, line, reader);
            }
            let is_empty = means_empty_word(alternative, line, reader);
            let right = if is_empty { Vec::new() } else { self.items(alternative, reader) };
            self.builder.rules.push(Production { left: left.clone(), right, line });
        }
    }
}

pub fn read<'a>(body: Element<'a>, reader: &mut Reader) -> Option<Model> {
    let row = |production: Element<'a>| {
        let left = production.either_field(["left", "lhs"]).trim();
        (left, production.either_field(["right", "rhs"]), production.line())
    };
    let productions = body.children("production").chain(body.members("production_set"));
    let rows: Vec<_> = productions.map(row).filter(|(left, ..)| !left.is_empty()).collect();
    reader.room_for_rules(rows.len())?;
    let mut left_sides: Vec<char> = rows.iter().flat_map(|(left, ..)| left.chars()).collect();
    left_sides.sort_unstable();
    left_sides.dedup();
    let mut row_reader = RowReader {
        builder: GrammarBuilder::default(),
        variables: body.alphabet("variable_alph"),
        terminals: body.alphabet("terminal_alph"),
        left_sides: left_sides.into_iter().collect(),
    };
    for (left, right, line) in rows {
        row_reader.add_row(left, right, line, reader);
    }
    let named = body
        .part("start_var")
        .map(|start| start.field("value").trim())
        .filter(|name| !name.is_empty());
    let start = named.map(|name| row_reader.builder.variable(name));
    row_reader.builder.finish(start, reader)
}

/// Whether a right side is the empty word. A spelling that JFLAP does not know gets a note.
fn means_empty_word(text: &str, line: Line, reader: &mut Reader) -> bool {
    let is_free_bang =
        text == "!" && reader.alphabet.declared() > 0 && !reader.alphabet.declares("!");
    let is_empty = reader.is_empty_word(text.trim()) || is_free_bang;
    if is_empty && text.is_ascii() && !text.trim().is_empty() {
        let message =
            format!("{} was graded as the empty word; JFLAP would read it literally.", code(text));
        reader.assume(Code::JflapLiteral, line, message);
    }
    is_empty
}
