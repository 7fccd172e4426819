//! What a document defines: its macros, and the counters and conditions that go with them.

use rustc_hash::FxHashMap;

use crate::lexical::latex::macros::Macros;
use crate::lexical::latex::stream::Stream;
use crate::markup::numbering::styled;

/// So many counters at most start again when another is stepped.
const MOST_DEPENDENTS: usize = 16;

#[derive(Default)]
pub struct Definitions {
    pub macros: Macros,
    counters: FxHashMap<String, i64>,
    dependents: FxHashMap<String, Vec<String>>,
}

impl Definitions {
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

    /// Deals with the command that was just read, if it is a definition, a counter or a condition.
    pub fn apply(&mut self, name: &str, stream: &mut Stream) -> bool {
        self.macros.read_definition(name, stream)
            || self.counter(name, stream)
            || self.condition(name, stream)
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
                self.macros.define(&format!("the{name}"), &format!("\\arabic{{{name}}}"));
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
