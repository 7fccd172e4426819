//! Inclusions between the parts of two grammars, and CYK on strings of parts with them as rules.

use crate::budget::{Budget, Exhausted};

/// A letter or a variable.
pub type Part = usize;
/// A set of parts.
pub type Parts = u128;

/// Pieces of up to four parts have a key of their own in 32 bits.
pub const LONGEST_CASE: usize = 5;

/// How many pieces, and how many joins, are remembered.
const PLACES: usize = 1 << 12;
const JOINS: usize = 1 << 11;

/// Calls `visit` with each member. The halves are walked apart, since machines count bits in 64s.
#[inline(always)]
fn for_each(set: Parts, mut visit: impl FnMut(Part)) {
    for (mut half, base) in [(set as u64, 0), ((set >> 64) as u64, 64)] {
        while half != 0 {
            visit(base + half.trailing_zeros() as Part);
            half &= half - 1;
        }
    }
}

/// Inclusions: `single[Y]` holds each X with `Y ⊆ X`, and `pair[Y][Z]` each X with `YZ ⊆ X`.
#[derive(Clone, PartialEq)]
pub struct Claims {
    pub single: Vec<Parts>,
    pub pair: Vec<Vec<Parts>>,
}

impl Claims {
    pub fn widen(&self, set: Parts) -> Parts {
        let mut all = set;
        for_each(set, |part| all |= self.single[part]);
        all
    }

    /// The parts that hold a word of all of `left` followed by a word of all of `right`.
    #[inline(always)]
    fn join(&self, left: Parts, right: Parts) -> Parts {
        let mut all = 0;
        if right != 0 {
            for_each(left, |y| {
                let row = &self.pair[y][..];
                for_each(right, |z| all |= row[z]);
            });
        }
        all
    }

    /// The parts that hold all of a word.
    pub fn parse(&self, word: &[Part], budget: &mut Budget) -> Result<Parts, Exhausted> {
        let n = word.len();
        budget.spend(n * n)?;
        // table[(length - 1) * n + start]
        let mut table: Vec<Parts> = vec![0; n * n];
        for length in 1..=n {
            for start in 0..=n - length {
                let mut holders = if length == 1 { 1 << word[start] } else { 0 };
                for first in 1..length {
                    let left = table[(first - 1) * n + start];
                    let right = table[(length - first - 1) * n + start + first];
                    budget.spend(cost_of_join(left.count_ones(), right.count_ones()) as usize)?;
                    holders |= self.join(left, right);
                }
                table[(length - 1) * n + start] = self.widen(holders);
            }
        }
        Ok(if n == 0 { 0 } else { table[(n - 1) * n] })
    }
}

fn cost_of_join(left: u32, right: u32) -> u32 {
    1 + left * right / 4
}

/// A string of up to [`LONGEST_CASE`] parts: a 1, and then seven bits for each.
#[derive(Clone, Copy)]
pub struct Case {
    bits: u64,
    pub len: usize,
}

impl Case {
    pub fn of(parts: &[Part]) -> Self {
        Self { bits: parts.iter().fold(1, |bits, &part| bits << 7 | part as u64), len: parts.len() }
    }

    pub fn part(self, place: usize) -> Part {
        self.before(place + 1).bits as Part & 127
    }

    fn before(self, cut: usize) -> Self {
        Self { bits: self.bits >> (7 * (self.len - cut)), len: cut }
    }

    fn after(self, cut: usize) -> Self {
        let mark = 1 << (7 * (self.len - cut));
        Self { bits: self.bits & (mark - 1) | mark, len: self.len - cut }
    }

    fn then(self, rest: Self) -> Self {
        Self { bits: ((self.bits - 1) << (7 * rest.len)) + rest.bits, len: self.len + rest.len }
    }

    /// With other parts in the place of one.
    pub fn replacing(self, place: usize, parts: &[Part]) -> Self {
        self.before(place).then(Self::of(parts)).then(self.after(place + 1))
    }
}

/// A parsed string of parts.
#[derive(Clone, Copy, Default)]
struct Piece {
    holders: Parts,
    count: u16,
    /// A hash of the holders.
    tag: u16,
    /// What parsing it afresh costs. It is charged each time, so that memory changes no result.
    steps: u32,
    key: u32,
    era: u32,
}

/// What two sets of parts gave when they were joined. Far more strings than sets are met.
#[derive(Clone, Copy, Default)]
struct CachedJoin {
    sides: [Parts; 2],
    holders: Parts,
    is_inner: bool,
    era: u32,
}

/// Parses the cases of a proof. They share most of their pieces, so the latest ones are remembered.
pub struct CaseParser {
    pieces: Box<[Piece]>,
    joins: Box<[CachedJoin]>,
    era: u32,
}

impl CaseParser {
    pub fn new() -> Self {
        Self {
            pieces: vec![Piece::default(); PLACES].into(),
            joins: vec![CachedJoin::default(); JOINS].into(),
            era: 1,
        }
    }

    /// To be called whenever the claims change.
    pub fn forget(&mut self) {
        self.era += 1;
    }

    /// The parts that hold all of a case. Proper pieces are parsed with `inner`, and the whole with
    /// `outer`, except at the cuts that `is_smaller` passes.
    pub fn parse(
        &mut self,
        case: Case,
        [inner, outer]: [&Claims; 2],
        is_smaller: impl Fn(usize) -> bool,
        budget: &mut Budget,
    ) -> Result<Parts, Exhausted> {
        let (holders, steps) = self.joined(case, [inner, outer], is_smaller);
        budget.spend(case.len * case.len + steps as usize)?;
        Ok(outer.widen(holders))
    }

    /// What holds a string by some cut, and the steps of that with all its proper pieces.
    #[inline]
    fn joined(
        &mut self,
        form: Case,
        [inner, outer]: [&Claims; 2],
        is_inner: impl Fn(usize) -> bool,
    ) -> (Parts, u32) {
        let last = form.len - 1;
        let (mut holders, mut steps) = (if last == 0 { 1 << form.part(0) } else { 0 }, 0);
        for cut in 1..=last {
            let (left, right) =
                (self.piece(form.before(cut), inner), self.piece(form.after(cut), inner));
            if left.count > 0 && right.count > 0 {
                holders |= self.join(
                    &left,
                    &right,
                    if is_inner(cut) { inner } else { outer },
                    is_inner(cut),
                );
            }
            steps += cost_of_join(left.count.into(), right.count.into());
            steps += u32::from(cut == last) * left.steps + u32::from(cut == 1) * right.steps;
        }
        // The longest beginning and the longest end both count the middle.
        let twice = if last > 2 { self.piece(form.before(last).after(1), inner).steps } else { 0 };
        (holders, steps - twice)
    }

    #[inline(always)]
    fn join(&mut self, left: &Piece, right: &Piece, claims: &Claims, is_inner: bool) -> Parts {
        let place = usize::from(left.tag ^ right.tag.rotate_left(5) ^ u16::from(is_inner)) % JOINS;
        let (known, sides) = (&mut self.joins[place], [left.holders, right.holders]);
        if (known.era, known.is_inner) != (self.era, is_inner) || known.sides != sides {
            let holders = claims.join(left.holders, right.holders);
            *known = CachedJoin { sides, holders, is_inner, era: self.era };
        }
        known.holders
    }

    #[inline(always)]
    fn piece(&mut self, form: Case, claims: &Claims) -> Piece {
        let key = form.bits as u32;
        let place = (key.wrapping_mul(0x9e37_79b9) >> (32 - PLACES.ilog2())) as usize;
        let known = self.pieces[place];
        if (known.key, known.era) == (key, self.era) {
            return known;
        }
        self.pieces[place] = self.fresh_piece(form, key, claims);
        self.pieces[place]
    }

    #[inline(never)]
    fn fresh_piece(&mut self, form: Case, key: u32, claims: &Claims) -> Piece {
        let (holders, steps) = self.joined(form, [claims; 2], |_| true);
        let holders = claims.widen(holders);
        let tag = ((holders as u64 ^ (holders >> 61) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
            >> 48) as u16;
        Piece { holders, count: holders.count_ones() as u16, tag, steps, key, era: self.era }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn remembered_pieces_give_what_plain_cyk_does_at_the_same_cost() {
        let (random, mut parser, mut held) = (&mut Random::new(1), CaseParser::new(), 0);
        let parts = [0, 1, 2, 63, 64, 127];
        for _ in 0..30 {
            let mut claims = Claims { single: vec![0; 128], pair: vec![vec![0; 128]; 128] };
            for _ in 0..16 {
                let [x, y, z] = [0; 3].map(|_| parts[random.below(6)]);
                *if random.below(8) == 0 {
                    &mut claims.single[y]
                } else {
                    &mut claims.pair[y][z]
                } |= 1 << x;
            }
            parser.forget();
            for _ in 0..200 {
                let case: Vec<Part> =
                    (0..=random.below(LONGEST_CASE)).map(|_| parts[random.below(6)]).collect();
                let [mut ours, mut plain] = [0; 2].map(|_| Budget::new(10_000));
                let holders = parser.parse(Case::of(&case), [&claims; 2], |_| false, &mut ours);
                assert_eq!((holders, ours.left()), (claims.parse(&case, &mut plain), plain.left()));
                held += usize::from(case.len() > 2 && holders != Ok(0));
            }
        }
        assert!(held > 200, "{held}");
    }
}
