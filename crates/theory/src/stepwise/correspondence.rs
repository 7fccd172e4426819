//! Post's correspondence problem. It is undecidable, so the search for a match is breadth-first over
//! what one side is ahead by, and gives up after a fixed number of those.

use rustc_hash::FxHashSet;

const MOST_SEARCHED: usize = 100_000;
pub const MOST_TILES: usize = 200;

/// A tile's top and bottom.
pub type Tile = [String; 2];

/// What each side has beyond the other, after one more tile. `None` if they disagree.
pub fn overhang([top, bottom]: &Tile, tile: &Tile) -> Option<Tile> {
    let (top, bottom) = (top.clone() + &tile[0], bottom.clone() + &tile[1]);
    let shared = top.len().min(bottom.len());
    (top.as_bytes()[..shared] == bottom.as_bytes()[..shared])
        .then(|| [top[shared..].to_owned(), bottom[shared..].to_owned()])
}

/// The indices of the tiles of a shortest match, if one is found.
pub fn shortest_match(tiles: &[Tile]) -> Option<Vec<usize>> {
    let (mut seen, mut open) =
        (FxHashSet::default(), std::collections::VecDeque::from([(Tile::default(), Vec::new())]));
    while let Some((ahead, laid)) =
        open.pop_front().filter(|(_, laid)| seen.len() < MOST_SEARCHED && laid.len() < MOST_TILES)
    {
        for (index, next) in tiles
            .iter()
            .enumerate()
            .filter_map(|(index, tile)| Some((index, overhang(&ahead, tile)?)))
        {
            let laid = [&laid[..], &[index]].concat();
            if next == Tile::default() {
                return Some(laid);
            }
            if seen.insert(next.clone()) {
                open.push_back((next, laid));
            }
        }
    }
    None
}
