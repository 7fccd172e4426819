//! `cyk`: the table for one word. A cell is charged only if it does not follow from the student's own
//! shorter cells either.

pub mod reading;

use std::collections::BTreeSet;

use self::reading::WrittenCyk;
use crate::course::sealed::{SealedEntry, some};
use crate::exercise::step_task::{Material, Needs, Obstacle, StepTask, Steps, needed};
use crate::outcome::assessment::{Assessed, Assessment, Slip};
use crate::outcome::figure::{Figure, Table, marked, shown_word};
use crate::tasks::common::keys::TaskTable;
use crate::tasks::common::writing;
use formats::wording::code;
use formats::write::text;
use theory::alphabet::Symbol;
use theory::context_free::forms::{Form, offending_rules};
use theory::context_free::grammar::{Grammar, Item, Variable};
use theory::machine::{Machine, Model};
use theory::stepwise::table::{self, CykSpan, CykTable};

/// After more slips than this, only true cells earn, or every variable in every cell would pay.
const MOST_CARRIED: usize = 2;
const LONGEST_CYK_WORD: usize = 20;

#[derive(Debug)]
struct Cyk {
    word: String,
}

pub fn read(table: &mut TaskTable) -> Option<Box<dyn StepTask>> {
    Some(Box::new(Cyk { word: table.word()? }))
}

impl StepTask for Cyk {
    fn needs(&self) -> Option<Needs> {
        Some(Needs::Grammar)
    }

    fn sealed(&self) -> Vec<SealedEntry> {
        vec![("word", some(self.word.clone()))]
    }

    fn words(&self) -> &[String] {
        std::slice::from_ref(&self.word)
    }

    fn obstacle(&self, on: Material) -> Option<Obstacle> {
        let Model::Grammar(grammar) = &on.machine.model else { return Some(Obstacle::WrongKind) };
        outside_chomsky_form(on.machine, grammar)
            .or_else(|| unfit_for_a_table(grammar, &on.words[0]))
            .map(Obstacle::Because)
    }

    fn instruction(&self, _: Option<&Model>) -> String {
        format!("Give the CYK table for {}.", shown_word(&self.word))
    }

    fn example(&self, _: Option<&Model>) -> &'static str {
        "a row for each length, from 1, with cells like {X,Y} and - for none"
    }

    fn assess(&self, Steps { lines, .. }: Steps, on: Option<Material>) -> Assessed {
        let on = needed(on)?;
        let (grammar, word) = (on.grammar()?, &on.words[0]);
        let (claimed, truth) = (reading::read(lines, grammar, word)?, table::filled(grammar, word));
        let (mut slips, mut wrong, mut right, mut carried) = (Vec::new(), Vec::new(), 0, 0);
        for (&cell, entries) in &claimed.cells {
            let follows = *entries == table::entries(grammar, word, &claimed.cells, cell);
            if *entries != truth[&cell] && !follows {
                slips.push(slip(on, grammar, &claimed, &truth, cell));
                wrong.push(cell);
            }
            // Empty cells and those of single letters take no work, so they earn nothing by themselves.
            if cell.length > 1 && !entries.is_empty() && wrong.last() != Some(&cell) {
                right += 1;
                carried += usize::from(*entries != truth[&cell]);
            }
        }
        right += usize::from(wrong.iter().all(|cell| cell.length > 1));
        let unearned = if wrong.len() > MOST_CARRIED { carried } else { 0 };
        Ok(Assessment {
            checked: "Every cell is right.".to_owned(),
            tally: Some((right - unearned, right + wrong.len(), "filled cell")),
            figure: Some(figure(&claimed, grammar, &wrong)),
            slips,
            doubt: claimed.doubt,
            ..Assessment::default()
        })
    }

    fn solution(&self, on: Option<Material>) -> Option<String> {
        let on = on?;
        let (grammar, word) = (on.grammar().ok()?, &on.words[0]);
        let mut rows = vec![Vec::new(); word.len() + 1];
        rows[0] = word.iter().map(|&symbol| on.machine.alphabet.name(symbol).to_owned()).collect();
        table::filled(grammar, word)
            .iter()
            .for_each(|(cell, entries)| rows[cell.length].push(written(entries, grammar)));
        Some(writing::aligned(&rows))
    }
}

fn outside_chomsky_form(machine: &Machine, grammar: &Grammar) -> Option<String> {
    let is_empty_start = |rule: usize| {
        grammar.rules[rule].right.is_empty() && grammar.rules[rule].left == grammar.start
    };
    let rule =
        offending_rules(grammar, Form::Chomsky).into_iter().find(|&rule| !is_empty_start(rule))?;
    Some(format!(
        "CYK needs a grammar in Chomsky normal form, and {} is not",
        code(&text::part(machine, rule))
    ))
}

fn unfit_for_a_table(grammar: &Grammar, word: &[Symbol]) -> Option<String> {
    if !(1..=LONGEST_CYK_WORD).contains(&word.len()) {
        return Some(format!("a CYK table's word has 1 to {LONGEST_CYK_WORD} symbols"));
    }
    let has_no_rule = |&&symbol: &&Symbol| {
        grammar.rules.iter().all(|rule| rule.right != [Item::Terminal(symbol)])
    };
    let cause = "half of the word's symbols or more have no rule, \
        so the table would be too empty to read";
    (2 * word.iter().filter(has_no_rule).count() >= word.len()).then(|| cause.to_owned())
}

fn written(cell: &BTreeSet<Variable>, grammar: &Grammar) -> String {
    let names: Vec<&str> = cell.iter().map(|&variable| grammar.name(variable)).collect();
    if names.is_empty() { "∅".to_owned() } else { format!("{{{}}}", names.join(",")) }
}

fn slip(
    on: Material,
    grammar: &Grammar,
    claimed: &WrittenCyk,
    truth: &CykTable,
    cell: CykSpan,
) -> Slip {
    let (word, entries) = (&on.words[0], &claimed.cells[&cell]);
    let piece = |part: CykSpan| on.shown(part.of(word));
    let place = if cell.length == 1 {
        format!("symbol {}", cell.start + 1)
    } else {
        format!("symbols {} to {}", cell.start + 1, cell.start + cell.length)
    };
    let reasons = table::reasons(grammar, word, &claimed.cells, cell);
    let lacking = reasons.iter().find(|&&(rule, _)| !entries.contains(&grammar.rules[rule].left));
    let surplus = entries
        .iter()
        .find(|&&variable| reasons.iter().all(|&(rule, _)| grammar.rules[rule].left != variable));
    let fault = match (lacking, surplus) {
        (Some(&(rule, length)), _) => {
            let parts = if cell.length > 1 {
                format!(
                    " on the cells for {} and {}",
                    piece(cell.cut(length)[0]),
                    piece(cell.cut(length)[1])
                )
            } else {
                String::new()
            };
            format!(
                "lacks {}, by {}{parts}",
                code(grammar.name(grammar.rules[rule].left)),
                code(&text::part(on.machine, rule))
            )
        }
        (_, variable) => {
            let name = variable.map_or(String::new(), |&variable| code(grammar.name(variable)));
            format!(
                "has {name}, but no rule for {name} {}",
                if cell.length == 1 {
                    "gives that symbol"
                } else {
                    "joins the cells of two of its parts"
                }
            )
        }
    };
    Slip::new(claimed.places[&cell].2, format!("The cell for {} ({place}) {fault}.", piece(cell)))
        .mended(format!("That cell is {}.", code(&written(&truth[&cell], grammar))))
}

/// The table the way round that the student has it.
fn figure(claimed: &WrittenCyk, grammar: &Grammar, wrong: &[CykSpan]) -> Figure {
    let size = claimed.places.values().map(|place| place.0 + 1).max().unwrap_or(0);
    let mut rows = vec![vec![String::new(); size]; size];
    for (cell, &(row, column, _)) in &claimed.places {
        rows[row][column] = marked(&written(&claimed.cells[cell], grammar), wrong.contains(cell));
    }
    Figure::Table(Table::new((1..=size).map(|column| column.to_string()).collect(), rows))
}
