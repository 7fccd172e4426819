//! `correspondence`: a row of tiles whose top and bottom spell the same word.

use toml::de::DeValue;

use super::common::keys::TaskTable;
use crate::course::sealed::{SealedEntry, some};
use crate::exercise::step_task::{Material, Needs, StepTask, Steps};
use crate::outcome::assessment::{Assessed, Assessment, Slip};
use crate::outcome::figure::shown_word;
use formats::diagnostic::Diagnostic;
use formats::lexical::signs::with_arrows;
use formats::notation::steps::line::{Fixed, StepLine, doubt, nothing_like};
use formats::wording::code;
use theory::machine::Model;
use theory::stepwise::correspondence::{Tile, overhang, shortest_match};

const MOST_KINDS_OF_TILES: usize = 30;

#[derive(Debug)]
struct Correspondence {
    tiles: Vec<Tile>,
}

pub fn read(table: &mut TaskTable) -> Option<Box<dyn StepTask>> {
    let tile = |pair: &toml::Spanned<DeValue>| {
        let [top, bottom] = &pair.get_ref().as_array()?[..] else { return None };
        let side = |side: &toml::Spanned<DeValue>| {
            Some(side.get_ref().as_str()?.replace(['ε', 'λ'], "")).filter(|side| side.len() <= 100)
        };
        Some([side(top)?, side(bottom)?])
    };
    let expected = format!(
        r#"a list of 1 to {MOST_KINDS_OF_TILES} pairs of short words, such as [["ab", "a"], ["b", "bb"]]"#
    );
    let read = |value: &DeValue| {
        value
            .as_array()?
            .iter()
            .map(tile)
            .collect::<Option<Vec<_>>>()
            .filter(|all| (1..=MOST_KINDS_OF_TILES).contains(&all.len()))
    };
    let tiles = table
        .keys
        .value("tiles", &expected, read)
        .or_else(|| table.lacking("this task needs `tiles`"))?;
    Some(Box::new(Correspondence { tiles: tiles.value }))
}

impl StepTask for Correspondence {
    fn needs(&self) -> Option<Needs> {
        None
    }

    fn sealed(&self) -> Vec<SealedEntry> {
        vec![("tiles", some(self.tiles.iter().map(|tile| tile.to_vec()).collect::<Vec<_>>()))]
    }

    fn warning(&self, _: Option<Material>) -> Option<String> {
        let warning = "no match was found for these tiles, so there may be no right answer";
        shortest_match(&self.tiles).is_none().then(|| warning.to_owned())
    }

    fn instruction(&self, _: Option<&Model>) -> String {
        let tile = |(number, [top, bottom]): (usize, &Tile)| {
            format!("{number} is {} over {}", shown_word(top), shown_word(bottom))
        };
        let tiles = (1..).zip(&self.tiles).map(tile).collect::<Vec<_>>().join("; ");
        format!("Give the numbers of a row of tiles whose top and bottom match. Tile {tiles}.")
    }

    fn example(&self, _: Option<&Model>) -> &'static str {
        "the numbers, with commas between them"
    }

    fn assess(&self, Steps { lines, .. }: Steps, _: Option<Material>) -> Assessed {
        let tiles = &self.tiles;
        let (numbers, line, doubt) = tile_numbers(lines, tiles.len())
            .ok_or_else(|| nothing_like(lines, "the numbers of some tiles, such as `1, 3, 2`"))?;
        let Some(reason) = mismatch(&numbers, tiles) else {
            let checked =
                format!("The top and the bottom both spell {}.", spelled(&numbers, tiles)[0]);
            return Ok(Assessment { checked, doubt, ..Assessment::default() });
        };
        let model = shortest_match(tiles);
        let remedy = model.as_ref().map(|model| format!("One match is {}.", code(&written(model))));
        // Tiles can fit for ever without leading to a match, so only those on the way to the shortest count.
        let tally = model.map(|model| {
            let on_the_way =
                model.iter().zip(&numbers).take_while(|(index, number)| *index + 1 == **number);
            (on_the_way.count(), model.len().max(numbers.len()), "tile")
        });
        Ok(Assessment {
            slips: vec![Slip { remedy, ..Slip::new(line, reason) }],
            tally,
            doubt,
            ..Assessment::default()
        })
    }

    fn solution(&self, _: Option<Material>) -> Option<String> {
        shortest_match(&self.tiles).map(|indices| written(&indices))
    }
}

/// Why a row is no match, told at the first tile that does not fit.
fn mismatch(numbers: &[usize], tiles: &[Tile]) -> Option<String> {
    let mut ahead = Tile::default();
    for (place, &number) in (1..).zip(numbers) {
        let Some(tile) = number.checked_sub(1).and_then(|index| tiles.get(index)) else {
            return Some(format!(
                "There is no tile {number}: they are numbered from 1 to {}.",
                tiles.len()
            ));
        };
        let Some(next) = overhang(&ahead, tile) else {
            let [top, bottom] = spelled(&numbers[..place], tiles);
            return Some(format!(
                "With tile {number} in place {place}, the top is {top} and the bottom {bottom}, \
                 and they can no longer match."
            ));
        };
        ahead = next;
    }
    let [top, bottom] = spelled(numbers, tiles);
    (ahead != Tile::default())
        .then(|| format!("The row ends with {top} on top and {bottom} below."))
}

/// The top and the bottom of a row.
fn spelled(numbers: &[usize], tiles: &[Tile]) -> [String; 2] {
    [0, 1].map(|side| {
        code(&numbers.iter().map(|number| &tiles[number - 1][side][..]).collect::<String>())
    })
}

fn written(indices: &[usize]) -> String {
    indices.iter().map(|index| (index + 1).to_string()).collect::<Vec<_>>().join(", ")
}

static NUMBERS: Fixed = Fixed::new(|| with_arrows(r"\d+(?:(?:\s*(?:,|;|→|-|\.)\s*|\s+)\d+)*"));

/// The longest row of numbers with signs between them, and its line. Where no tile's number has two
/// digits, they may be joined.
fn tile_numbers(lines: &[StepLine], tiles: usize) -> Option<(Vec<usize>, u32, Option<Diagnostic>)> {
    let mut rows: Vec<(Vec<usize>, bool, u32)> = Vec::new();
    for line in lines {
        for found in NUMBERS.find_iter(line.unlisted()) {
            let pieces = found
                .as_str()
                .split(|c: char| !c.is_ascii_digit())
                .filter(|piece| !piece.is_empty());
            let digits = found.as_str().chars().filter_map(|c| Some(c.to_digit(10)? as usize));
            rows.push((
                if tiles < 10 {
                    digits.collect()
                } else {
                    pieces.map(|piece| piece.parse().unwrap_or(0)).collect()
                },
                found.as_str().contains(|c: char| !c.is_ascii_digit()),
                line.number,
            ));
        }
    }
    let is_only = rows.len() == 1;
    let (numbers, _, line) = rows.into_iter().rev().max_by_key(|(numbers, is_parted, _)| {
        (numbers.iter().all(|number| (1..=tiles).contains(number)), *is_parted, numbers.len())
    })?;
    Some((
        numbers,
        line,
        doubt(line, "Of several rows of numbers, the longest was taken as the tiles.")
            .filter(|_| !is_only),
    ))
}
