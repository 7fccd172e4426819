//! A page as a tree of sections, by the numbering that its reader sees.

use std::cmp::Ordering;

use super::opening::{Opening, Weight, openings};
use crate::lexical::numeral::Numeral;
use crate::lexical::vocabulary::Term;
use crate::markup::page::Block;

/// Sections nest this deep at most.
const DEEPEST: usize = 12;
/// So many openings are looked at to tell what a number goes on from.
const LOOK_AHEAD: usize = 50;

/// What the numbers after an opening say about it.
#[derive(Clone, Copy)]
struct NumbersAhead {
    /// The next number is the same.
    comes_again: bool,
    /// How many numbers count up from it, itself included.
    run: u32,
}

impl NumbersAhead {
    fn of(openings: &[Opening]) -> Self {
        let is_peer =
            |next: &&Opening| next.starts_with_number() && next.depth <= openings[0].depth;
        let numbers: Vec<&Opening> = openings.iter().take(LOOK_AHEAD).filter(is_peer).collect();
        let counts_on = |pair: &&[&Opening]| {
            pair[0].is_followed_by(pair[1]) && pair[0].weight == pair[1].weight
        };
        Self {
            comes_again: numbers.get(1).is_some_and(|next| next.numerals == openings[0].numerals),
            run: 1 + numbers.windows(2).take_while(counts_on).count() as u32,
        }
    }
}

/// The sections that are open while a page is read, from the outermost in.
#[derive(Default)]
struct Outliner {
    placed: Vec<Opening>,
    open: Vec<usize>,
    sheet: Option<Numeral>,
    /// What was open when a heading without a number closed it.
    interrupted: Vec<usize>,
}

pub fn outline(lines: &[Block]) -> Vec<Opening> {
    let found = openings(lines);
    let aheads: Vec<_> = (0..found.len()).map(|index| NumbersAhead::of(&found[index..])).collect();
    let mut outliner = Outliner::default();
    for (opening, ahead) in found.into_iter().zip(aheads) {
        outliner.place(opening, ahead);
    }
    outliner.placed
}

/// Each method `around_…` gives how many of the open sections stay open around a new one.
impl Outliner {
    /// The open sections, each with its depth.
    fn opened(&self) -> impl DoubleEndedIterator<Item = (usize, &Opening)> + Clone {
        self.open.iter().map(|&index| &self.placed[index]).enumerate()
    }

    /// The depth of the outermost open section that passes the test.
    fn outermost(&self, test: impl Fn(&Opening) -> bool) -> Option<usize> {
        self.outermost_from(0, test)
    }

    fn outermost_from(&self, depth: usize, test: impl Fn(&Opening) -> bool) -> Option<usize> {
        self.opened().skip(depth).find(|(_, open)| test(open)).map(|(depth, _)| depth)
    }

    fn place(&mut self, mut new: Opening, ahead: NumbersAhead) {
        if new.word == Some(Term::Sheet) {
            if new.is_heading() || self.open.is_empty() {
                self.sheet = new.first();
                self.open.clear();
                self.placed.push(Opening { numerals: Vec::new(), ..new });
            }
            return;
        }
        let kept = match new.first() {
            None => Some(self.around_title(&new)),
            Some(_) if new.word == Some(Term::Problem) => Some(self.around_problem(&new)),
            Some(Numeral::Number(_)) if new.is_plain() => self.around_item(&new, ahead),
            Some(Numeral::Number(_)) => Some(self.around_problem(&new)),
            Some(_) => Some(self.around_part(&mut new)),
        };
        let Some(kept) = kept.filter(|&kept| kept < DEEPEST) else { return };
        if !new.is_numbered() && self.outermost_from(kept, Opening::is_numbered).is_some() {
            self.interrupted = self.open.clone();
        }
        self.open.truncate(kept);
        (new.parent, new.sheet) = (self.open.last().copied(), self.sheet);
        self.open.push(self.placed.len());
        self.placed.push(new);
    }

    /// The outermost open heading that is at the level of a new heading, or under it.
    fn closed_by_level(&self, new: &Opening) -> Option<usize> {
        self.outermost(|open| open.is_heading() && open.weight >= new.weight)
    }

    fn around_title(&self, new: &Opening) -> usize {
        let Some((depth, last)) = self.opened().next_back() else { return 0 };
        // A title right under a number belongs to that number.
        if last.is_numbered() && last.line + 1 == new.line {
            return depth + 1;
        }
        let is_bold_title = !last.is_numbered() && last.is_plain();
        self.closed_by_level(new).unwrap_or(depth + usize::from(!is_bold_title))
    }

    /// A number that is a heading, is bold or is announced by a word.
    fn around_problem(&self, new: &Opening) -> usize {
        let is_alike = |open: &Opening| {
            let may_close = new.is_heading() || !open.is_heading() || open.is_followed_by(new);
            let is_same_word =
                open.word == new.word && !matches!(new.word, None | Some(Term::Answer));
            open.numerals.len() == new.numerals.len() && may_close && is_same_word
        };
        let is_part = matches!(new.word, Some(Term::Part | Term::Answer));
        let is_peer = |open: &Opening| {
            let outranks = open.word == Some(Term::Problem)
                && new.word != open.word
                && !open.is_followed_by(new);
            match open.weight.cmp(&new.weight) {
                _ if is_part && !open.is_heading() => open.word == new.word,
                Ordering::Less => false,
                Ordering::Equal => !outranks || open.is_heading() && new.numerals.len() > 1,
                Ordering::Greater => !outranks || open.is_heading(),
            }
        };
        // The level of the headings may change from one problem to the next.
        let goes_on = |depth: usize, open: &Opening| {
            let are_typed = !open.is_printed && !new.is_printed;
            let is_next = open.word == new.word && open.is_followed_by(new);
            let numbered_part = self.outermost_from(depth + 1, Opening::starts_with_number);
            !open.is_plain() && are_typed && is_next && numbered_part.is_none()
        };
        let closed = self
            .opened()
            .find(|&(depth, open)| is_alike(open) || is_peer(open) || goes_on(depth, open));
        closed.map_or(self.open.len(), |(depth, _)| depth)
    }

    /// A plain number, which may go on an open list or start one inside an answer. `None` if it is
    /// only a number in the text.
    fn around_item(&self, new: &Opening, ahead: NumbersAhead) -> Option<usize> {
        let is_item = |open: &Opening| open.is_plain() && open.starts_with_number();
        if new.numerals.len() > 1 {
            let is_parent = |open: &Opening| {
                open.numerals.len() < new.numerals.len() && new.numerals.starts_with(&open.numerals)
            };
            let closed = self.outermost(|open| is_item(open) && !is_parent(open));
            return Some(closed.unwrap_or(self.open.len()));
        }
        let (number, number_of) =
            (new.numerals[0].value(), |open: &Opening| open.numerals[0].value());
        let is_as_deep =
            |open: &Opening| open.depth == new.depth || open.depth == 0 || new.depth == 0;
        let items = || self.opened().filter(|(_, open)| is_item(open) && is_as_deep(open));
        let precedes = |open: &Opening| open.is_followed_by(new) || number_of(open) + 1 == number;
        let previous: Vec<_> = items().filter(|(_, open)| precedes(open)).collect();
        // If it could go on two lists, its closer decides, and then whether the number comes again.
        match previous[..] {
            [(depth, outer), .., (_, inner)]
                if inner.closer != new.closer
                    || outer.closer == new.closer && !ahead.comes_again =>
            {
                return Some(depth);
            }
            [.., (depth, _)] => return Some(depth),
            [] => {}
        }
        let is_bare = new.closer.is_none() && new.depth == 0;
        let is_first_of_page = number == 1 && self.outermost(Opening::is_numbered).is_none();
        if is_bare && !is_first_of_page {
            return None;
        }
        let last_item = |test: &dyn Fn(u32) -> bool| {
            items().rfind(|(_, open)| test(number_of(open))).map(|(depth, _)| depth)
        };
        let skipped_from = last_item(&|last| last < number);
        // A problem that is announced may be followed by one that is not.
        let announced = self.outermost(|open| {
            open.weight == Weight::Announced && open.word.is_none() && open.is_followed_by(new)
        });
        // The answers may repeat the numbers of a list of questions.
        let repeated = last_item(&|last| number == 1 && ahead.run > 1 && last == ahead.run);
        let deeper = self.outermost(|open| open.is_plain() && open.depth > new.depth);
        Some(skipped_from.or(announced).or(repeated).or(deeper).unwrap_or(self.open.len()))
    }

    /// A letter or a Roman number.
    fn around_part(&mut self, new: &mut Opening) -> usize {
        // `i` is a letter only after `h`.
        if let Some(roman) = new.numerals[0].as_roman()
            && self.outermost(|open| open.is_followed_by(new)).is_none()
        {
            new.numerals[0] = roman;
        }
        let goes_on = self.interrupted.iter().any(|&index| self.placed[index].is_followed_by(new));
        if goes_on && self.outermost(Opening::is_numbered).is_none() {
            self.open = std::mem::take(&mut self.interrupted);
        }
        let numeral = new.numerals[0];
        let is_sibling = |open: &Opening| {
            // A lesser `a)` under the heading "Part A" starts a list inside that part.
            let is_division =
                open.is_heading() && open.numerals.len() == 1 && open.parent.is_none();
            let is_nested = is_division && numeral.value() == 1 && new.weight > open.weight;
            open.last().is_some_and(|last| last.is_like(numeral)) && !is_nested
        };
        if let Some((depth, sibling)) = self.opened().rfind(|(_, open)| is_sibling(open)) {
            // After `3a`, a bare `b)` is `3b`.
            new.numerals.splice(0..0, sibling.numerals[..sibling.numerals.len() - 1].to_vec());
            return depth;
        }
        let problem = self.outermost(|open| open.is_numbered() && !open.is_printed);
        // A list of steps, or a title inside the problem, has ended.
        let has_ended = |open: &Opening| {
            let is_deeper_item = open.is_plain() && open.depth > new.depth;
            open.weight > new.weight || is_deeper_item && open.numerals[..] != [Numeral::Number(1)]
        };
        let closed = match problem {
            Some(depth) => self.outermost_from(depth + 1, has_ended),
            None => self.closed_by_level(new).filter(|_| new.word == Some(Term::Part)),
        };
        closed.unwrap_or(self.open.len())
    }
}
