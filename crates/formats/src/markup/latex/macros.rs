//! What an author defines: macros, environments and counters.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::stream::Stream;
use super::tokens::{self, TexToken, Unit};
use crate::markup::numbering::styled;

/// Macros may use each other this deep.
const MOST_GENERATIONS: u8 = 40;
/// So many counters at most start again when another is stepped.
const MOST_DEPENDENTS: usize = 16;

#[derive(Default)]
struct Macro {
    arguments: usize,
    /// The first argument is optional, and this stands for it.
    default: Option<Vec<TexToken>>,
    body: Vec<TexToken>,
}

/// What became of a command.
pub enum MacroUse {
    /// It was a definition, a counter, a condition or a macro, and has been dealt with.
    Done,
    /// It is a macro that uses itself, and from now on stands for nothing.
    Endless,
    /// It is none of the author's.
    Other,
}

#[derive(Default)]
pub struct Definitions {
    macros: FxHashMap<String, Rc<Macro>>,
    counters: FxHashMap<String, i64>,
    dependents: FxHashMap<String, Vec<String>>,
}

fn name_in(stream: &mut Stream) -> String {
    stream.argument_text().trim_start_matches('\\').to_owned()
}

impl Definitions {
    pub fn has(&self, name: &str) -> bool {
        self.macros.contains_key(name)
    }

    pub fn define(&mut self, name: &str, source: &str) {
        let body = tokens::scan(source, 0, 0);
        self.macros.insert(name.to_owned(), Rc::new(Macro { body, ..Macro::default() }));
    }

    pub fn count(&self, counter: &str) -> u32 {
        self.counters.get(counter).map_or(0, |&count| count.clamp(0, 100_000) as u32)
    }

    pub fn set(&mut self, counter: &str, count: i64) {
        self.counters.insert(counter.to_owned(), count);
    }

    pub fn step(&mut self, counter: &str) -> u32 {
        self.set(counter, i64::from(self.count(counter)) + 1);
        for dependent in self.dependents.get(counter).into_iter().flatten() {
            self.counters.insert(dependent.clone(), 0);
        }
        self.count(counter)
    }

    /// Deals with the command that was just read, if it is the author's or one that defines.
    pub fn expand(&mut self, name: &str, stream: &mut Stream) -> MacroUse {
        if let Some(known) = self.macros.get(name).cloned() {
            if stream.place.generation > MOST_GENERATIONS {
                self.define(name, "");
                return MacroUse::Endless;
            }
            known.expand(stream);
            return MacroUse::Done;
        }
        let is_known = self.definition(name, stream)
            || self.counter(name, stream)
            || self.condition(name, stream);
        if is_known { MacroUse::Done } else { MacroUse::Other }
    }

    fn definition(&mut self, command: &str, stream: &mut Stream) -> bool {
        let (name, meaning) = match command {
            "newcommand"
            | "renewcommand"
            | "providecommand"
            | "DeclareMathOperator"
            | "DeclareRobustCommand" => {
                stream.take('*');
                (name_in(stream), Macro::read(stream))
            }
            "newenvironment" | "renewenvironment" => {
                let (name, opening) = (name_in(stream), Macro::read(stream));
                let closing = Macro { body: stream.argument(), ..Macro::default() };
                self.macros.insert(format!("end {name}"), Rc::new(closing));
                (format!("begin {name}"), opening)
            }
            "def" | "gdef" | "edef" => {
                let name = name_in(stream);
                let arguments = stream.take_while(|_| true).matches('#').count().min(9);
                (name, Macro { arguments, default: None, body: stream.argument() })
            }
            "let" => {
                let name = name_in(stream);
                stream.take_while(|c| matches!(c, '=' | ' '));
                let body = stream.argument();
                // `\let\old\epsilon`, before `\epsilon` is given a new meaning by way of `\old`.
                let is_saved = name.contains(tokens::source(&body).trim_start_matches('\\'));
                if is_saved || crate::lexical::latex::symbols::of_latex(&name).is_some() {
                    return true;
                }
                (name, Macro { body, ..Macro::default() })
            }
            _ => return false,
        };
        // An author's own layout for these changes nothing that is read.
        if !["section", "subsection", "item", "maketitle", "begin", "end"].contains(&&name[..]) {
            self.macros.insert(name, Rc::new(meaning));
        }
        true
    }

    fn counter(&mut self, command: &str, stream: &mut Stream) -> bool {
        let sample = match command {
            "arabic" | "value" => '1',
            "alph" => 'a',
            "Alph" => 'A',
            "roman" => 'i',
            "Roman" => 'I',
            _ => return self.change_of_counter(command, stream),
        };
        let count = self.count(&stream.argument_text());
        stream.put_source(&styled(count, sample));
        true
    }

    fn change_of_counter(&mut self, command: &str, stream: &mut Stream) -> bool {
        match command {
            "newcounter" => {
                let name = stream.argument_text();
                self.define(&format!("the{name}"), &format!("\\arabic{{{name}}}"));
                let dependents = self.dependents.entry(stream.option_text().unwrap_or_default());
                let dependents = dependents.or_default();
                dependents.extend((dependents.len() < MOST_DEPENDENTS).then_some(name));
            }
            "stepcounter" | "refstepcounter" => _ = self.step(&stream.argument_text()),
            "setcounter" | "addtocounter" => {
                let (name, amount) = (stream.argument_text(), stream.argument_text());
                let base = if command == "setcounter" { 0 } else { self.count(&name) };
                if let Some(amount) = self.number(&amount) {
                    self.set(&name, i64::from(base) + i64::from(amount));
                }
            }
            _ => return false,
        }
        true
    }

    /// A number, or `\value{counter}`.
    fn number(&self, text: &str) -> Option<i32> {
        let counter = text.strip_prefix("\\value{").and_then(|rest| rest.strip_suffix('}'));
        counter.map(|counter| self.count(counter) as i32).or_else(|| text.trim().parse().ok())
    }

    /// Of TeX's conditions, those on plain numbers are decided, and others count as true.
    fn condition(&mut self, command: &str, stream: &mut Stream) -> bool {
        let holds = match command {
            "iffalse" | "else" => false,
            "ifnum" => {
                let test = stream.take_while(|c| c.is_ascii_digit() || "-<=> ".contains(c));
                compares(&test).unwrap_or(true)
            }
            "fi" | "iftrue" => true,
            _ => return false,
        };
        if !holds {
            stream.until(|token| token.is_command("fi") || token.is_command("else"));
        }
        true
    }
}

/// The truth of `1 > 0`.
fn compares(test: &str) -> Option<bool> {
    let at = test.find(['<', '=', '>'])?;
    let [left, right] = [&test[..at], &test[at + 1..]].map(|side| side.trim().parse::<i64>().ok());
    let order = left?.cmp(&right?);
    Some(match &test[at..=at] {
        "<" => order.is_lt(),
        ">" => order.is_gt(),
        _ => order.is_eq(),
    })
}

impl Macro {
    /// What follows the name in `\newcommand`.
    fn read(stream: &mut Stream) -> Self {
        stream.skip_spaces();
        let arguments = stream.option_text().and_then(|count| count.parse().ok()).unwrap_or(0);
        let default = stream.option();
        Self { arguments: usize::min(arguments, 9), default, body: stream.argument() }
    }

    fn expand(&self, stream: &mut Stream) {
        let remade = |tokens: &[TexToken], stream: &Stream| -> Vec<TexToken> {
            tokens.iter().map(|token| stream.made(token.unit.clone())).collect()
        };
        let mut arguments = Vec::new();
        if let Some(default) = &self.default {
            arguments.push(stream.option().unwrap_or_else(|| remade(default, stream)));
        }
        while arguments.len() < self.arguments {
            arguments.push(stream.argument());
        }
        // From the end, so that each piece is counted against the stream's steps as it is made.
        let mut rest = &self.body[..];
        while let Some((last, before)) = rest.split_last().filter(|_| !stream.is_exhausted()) {
            let digit = if let Unit::Char(c) = last.unit { c.to_digit(10) } else { None };
            let argument = digit
                .filter(|_| before.last().is_some_and(|token| token.unit == Unit::Char('#')))
                .and_then(|digit| arguments.get((digit as usize).checked_sub(1)?));
            let unit = if last.unit == Unit::Newline { Unit::Char(' ') } else { last.unit.clone() };
            stream.put_back(argument.map_or_else(|| vec![stream.made(unit)], Vec::clone));
            rest = &before[..before.len() - usize::from(argument.is_some())];
        }
    }
}
