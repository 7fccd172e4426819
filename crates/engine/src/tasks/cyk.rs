//! `cyk`: the table for one word. A cell is charged only if it does not follow from the student's own
//! shorter cells either.

use std::collections::BTreeSet;

use crate::judging::assessment::{Assessed, Assessment, Material, Slip};
use crate::outcome::figure::{Figure, Table, marked};
use formats::notation::steps::cyk::{self, WrittenCyk};
use formats::notation::steps::line::StepLine;
use formats::wording::code;
use formats::write::{steps, text};
use theory::context_free::grammar::{Grammar, Variable};
use theory::stepwise::table::{self, CykSpan, CykTable};

/// After more slips than this, only true cells earn, or every variable in every cell would pay.
const MOST_CARRIED: usize = 2;

fn written(cell: &BTreeSet<Variable>, grammar: &Grammar) -> String {
    let names: Vec<&str> = cell.iter().map(|&variable| grammar.name(variable)).collect();
    if names.is_empty() { "∅".to_owned() } else { format!("{{{}}}", names.join(",")) }
}

pub fn assess(lines: &[StepLine], on: Material) -> Assessed {
    let (grammar, word) = (on.grammar()?, &on.words[0]);
    let (own, truth) = (cyk::read(lines, grammar, word)?, table::filled(grammar, word));
    let (mut slips, mut wrong, mut right, mut carried) = (Vec::new(), Vec::new(), 0, 0);
    for (&cell, entries) in &own.cells {
        let follows = *entries == table::entries(grammar, word, &own.cells, cell);
        if *entries != truth[&cell] && !follows {
            slips.push(slip(on, grammar, &own, &truth, cell));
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
        figure: Some(figure(&own, grammar, &wrong)),
        slips,
        doubt: own.doubt,
        ..Assessment::default()
    })
}

fn slip(
    on: Material,
    grammar: &Grammar,
    own: &WrittenCyk,
    truth: &CykTable,
    cell: CykSpan,
) -> Slip {
    let (word, entries) = (&on.words[0], &own.cells[&cell]);
    let piece = |part: CykSpan| on.shown(part.of(word));
    let place = if cell.length == 1 {
        format!("symbol {}", cell.start + 1)
    } else {
        format!("symbols {} to {}", cell.start + 1, cell.start + cell.length)
    };
    let reasons = table::reasons(grammar, word, &own.cells, cell);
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
            let name = variable.map_or(String::new(), |&own| code(grammar.name(own)));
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
    Slip::new(own.places[&cell].2, format!("The cell for {} ({place}) {fault}.", piece(cell)))
        .mended(format!("That cell is {}.", code(&written(&truth[&cell], grammar))))
}

/// The table the way round that the student has it.
fn figure(own: &WrittenCyk, grammar: &Grammar, wrong: &[CykSpan]) -> Figure {
    let size = own.places.values().map(|place| place.0 + 1).max().unwrap_or(0);
    let mut rows = vec![vec![String::new(); size]; size];
    for (cell, &(row, column, _)) in &own.places {
        rows[row][column] = marked(&written(&own.cells[cell], grammar), wrong.contains(cell));
    }
    Figure::Table(Table::new((1..=size).map(|column| column.to_string()).collect(), rows))
}

pub fn solution(on: Material) -> Option<String> {
    let (grammar, word) = (on.grammar().ok()?, &on.words[0]);
    let mut rows = vec![Vec::new(); word.len() + 1];
    rows[0] = word.iter().map(|&symbol| on.machine.alphabet.name(symbol).to_owned()).collect();
    table::filled(grammar, word)
        .iter()
        .for_each(|(cell, entries)| rows[cell.length].push(written(entries, grammar)));
    Some(steps::aligned(&rows))
}
