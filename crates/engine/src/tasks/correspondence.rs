//! `correspondence`: a row of tiles whose top and bottom spell the same word.

use crate::judging::assessment::{Assessed, Assessment, Slip};
use formats::notation::steps::choice::tile_numbers;
use formats::notation::steps::line::{StepLine, nothing_like};
use formats::wording::code;
use theory::stepwise::correspondence::{Tile, overhang, shortest_match};

pub fn assess(lines: &[StepLine], tiles: &[Tile]) -> Assessed {
    let (numbers, line, doubt) = tile_numbers(lines, tiles.len())
        .ok_or_else(|| nothing_like(lines, "the numbers of some tiles, such as `1, 3, 2`"))?;
    let Some(reason) = mismatch(&numbers, tiles) else {
        let checked = format!("The top and the bottom both spell {}.", spelled(&numbers, tiles)[0]);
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

pub fn solution(tiles: &[Tile]) -> Option<String> {
    shortest_match(tiles).map(|indices| written(&indices))
}
