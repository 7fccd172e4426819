//! A page as a tree of sections, by the numbering that its reader sees.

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
struct Ahead {
    /// The next number is the same.
    comes_again: bool,
    /// How many numbers count up from it, itself included.
    run: u32,
}

impl Ahead {
    fn of(openings: &[Opening]) -> Self {
        let is_peer = |own: &&Opening| {
            own.first().is_some_and(Numeral::is_number) && own.depth <= openings[0].depth
        };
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
    let aheads: Vec<Ahead> = (0..found.len()).map(|index| Ahead::of(&found[index..])).collect();
    let mut outliner = Outliner::default();
    for (opening, ahead) in found.into_iter().zip(aheads) {
        outliner.place(opening, ahead);
    }
    outliner.placed
}

/// Each method that places an opening gives how many of the open sections stay open around it.
impl Outliner {
    fn opened(&self) -> impl DoubleEndedIterator<Item = (usize, &Opening)> + Clone {
        self.open.iter().map(|&index| &self.placed[index]).enumerate()
    }

    fn place(&mut self, mut new: Opening, ahead: Ahead) {
        let kept = match new.first() {
            _ if new.word == Some(Term::Sheet) => {
                if new.weight < Weight::Announced || self.open.is_empty() {
                    self.sheet = new.first();
                    self.open.clear();
                    self.placed.push(Opening { numerals: Vec::new(), ..new });
                }
                return;
            }
            None => self.around_title(&new),
            Some(_) if new.word == Some(Term::Problem) => Some(self.around_problem(&new)),
            Some(Numeral::Number(_)) if new.weight < Weight::Plain => {
                Some(self.around_problem(&new))
            }
            Some(Numeral::Number(_)) => self.around_item(&new, ahead),
            Some(_) => Some(self.around_part(&mut new)),
        };
        let Some(kept) = kept.filter(|&kept| kept < DEEPEST) else { return };
        if new.numerals.is_empty()
            && self.opened().skip(kept).any(|(_, own)| !own.numerals.is_empty())
        {
            self.interrupted = self.open.clone();
        }
        self.open.truncate(kept);
        (new.parent, new.sheet) = (self.open.last().copied(), self.sheet);
        self.open.push(self.placed.len());
        self.placed.push(new);
    }

    /// The outermost open heading that is at the level of a new heading, or under it.
    fn closed_by_level(&self, new: &Opening) -> Option<usize> {
        let is_closed =
            |own: &Opening| matches!(own.weight, Weight::Heading(_)) && own.weight >= new.weight;
        self.opened().find(|(_, own)| is_closed(own)).map(|(at, _)| at)
    }

    fn around_title(&self, new: &Opening) -> Option<usize> {
        let (top, last) = match self.opened().next_back() {
            Some(innermost) => innermost,
            None => return Some(0),
        };
        if !last.numerals.is_empty() && last.line + 1 == new.line {
            return Some(top + 1);
        }
        let is_bold_title = last.numerals.is_empty() && last.weight == Weight::Plain;
        Some(self.closed_by_level(new).unwrap_or(top + usize::from(!is_bold_title)))
    }

    /// A number that is a heading, is bold or is announced by a word.
    fn around_problem(&self, new: &Opening) -> usize {
        let is_alike = |own: &Opening| {
            let may_close = new.weight < Weight::Announced
                || own.weight >= Weight::Announced
                || own.is_followed_by(new);
            let is_same_word =
                own.word == new.word && own.word.is_some_and(|word| word != Term::Answer);
            own.numerals.len() == new.numerals.len() && may_close && is_same_word
        };
        let is_part = matches!(new.word, Some(Term::Part | Term::Answer));
        let is_peer = |own: &Opening| {
            let is_heading = matches!(own.weight, Weight::Heading(_));
            let outranks =
                own.word == Some(Term::Problem) && new.word != own.word && !own.is_followed_by(new);
            match own.weight.cmp(&new.weight) {
                _ if is_part && !is_heading => own.word == new.word,
                std::cmp::Ordering::Less => false,
                std::cmp::Ordering::Equal => !outranks || is_heading && new.numerals.len() > 1,
                std::cmp::Ordering::Greater => !outranks || is_heading,
            }
        };
        // The level of the headings may change from one problem to the next.
        let goes_on = |at: usize, own: &Opening| {
            let has_numbered_part = self
                .opened()
                .skip(at + 1)
                .any(|(_, part)| part.first().is_some_and(Numeral::is_number));
            own.weight < Weight::Plain
                && !own.is_printed
                && own.word == new.word
                && own.is_followed_by(new)
                && !has_numbered_part
                && !new.is_printed
        };
        let closed =
            self.opened().find(|&(at, own)| is_alike(own) || is_peer(own) || goes_on(at, own));
        closed.map_or(self.open.len(), |(at, _)| at)
    }

    /// A plain number, which may go on an open list or start one inside an answer.
    fn around_item(&self, new: &Opening, ahead: Ahead) -> Option<usize> {
        let is_list = |own: &Opening| {
            own.weight == Weight::Plain && own.first().is_some_and(Numeral::is_number)
        };
        let lists = self.opened().filter(|(_, own)| is_list(own));
        if new.numerals.len() > 1 {
            let is_parent = |own: &Opening| {
                own.numerals.len() < new.numerals.len() && new.numerals.starts_with(&own.numerals)
            };
            return Some(
                lists
                    .clone()
                    .find(|(_, own)| !is_parent(own))
                    .map_or(self.open.len(), |(at, _)| at),
            );
        }
        let reachable =
            lists.filter(|(_, own)| own.depth == new.depth || own.depth == 0 || new.depth == 0);
        let before: Vec<_> = reachable
            .clone()
            .filter(|(_, own)| {
                own.is_followed_by(new)
                    || own.first().is_some_and(|first| first.value() + 1 == new.numerals[0].value())
            })
            .collect();
        let best = match &before[..] {
            [outer, .., inner]
                if inner.1.closer != new.closer
                    || outer.1.closer == new.closer && !ahead.comes_again =>
            {
                Some(outer)
            }
            all => all.last(),
        };
        let value = new.numerals[0].value();
        let is_bare = new.closer.is_none() && new.depth == 0;
        if let Some(&(at, _)) = best {
            return Some(at);
        }
        if is_bare && !(value == 1 && self.opened().all(|(_, own)| own.numerals.is_empty())) {
            return None;
        }
        let skipped_from = reachable.clone().rfind(|(_, own)| own.numerals[0].value() < value);
        // A problem that is announced may be followed by one that is not.
        let announced = self.opened().find(|(_, own)| {
            own.weight == Weight::Announced && own.word.is_none() && own.is_followed_by(new)
        });
        let closed =
            self.opened().find(|(_, own)| own.weight == Weight::Plain && own.depth > new.depth);
        // The answers may repeat the numbers of a list of questions.
        let repeated = reachable
            .clone()
            .rfind(|(_, own)| value == 1 && ahead.run > 1 && own.numerals[0].value() == ahead.run);
        Some(
            skipped_from
                .or(announced)
                .or(repeated)
                .or(closed)
                .map_or(self.open.len(), |(at, _)| at),
        )
    }

    /// A letter or a Roman number.
    fn around_part(&mut self, new: &mut Opening) -> usize {
        if let Some(roman) = new.numerals[0].as_roman()
            && !self.opened().any(|(_, own)| own.is_followed_by(new))
        {
            new.numerals[0] = roman;
        }
        let goes_on = self.interrupted.iter().any(|&index| self.placed[index].is_followed_by(new));
        if goes_on && self.opened().all(|(_, own)| own.numerals.is_empty()) {
            self.open = std::mem::take(&mut self.interrupted);
        }
        let kind = new.numerals[0];
        let is_sibling = |own: &Opening| {
            let is_nested = kind.value() == 1
                && own.weight < Weight::Announced
                && new.weight > own.weight
                && own.numerals.len() == 1
                && own.parent.is_none();
            own.last().is_some_and(|last| last.is_like(kind)) && !is_nested
        };
        if let Some((at, own)) = self.opened().rfind(|(_, own)| is_sibling(own)) {
            // After `3a`, a bare `b)` is `3b`.
            let shared = own.numerals[..own.numerals.len() - 1].to_vec();
            new.numerals.splice(0..0, shared);
            return at;
        }
        // A list of steps, or a title inside the problem, has ended.
        let problem = self
            .opened()
            .find(|(_, own)| !own.numerals.is_empty() && !own.is_printed)
            .map_or(self.open.len(), |(at, _)| at);
        let has_ended = |own: &Opening| {
            own.weight > new.weight
                || own.weight == Weight::Plain
                    && own.depth > new.depth
                    && own.numerals[..] != [Numeral::Number(1)]
        };
        let ended = self.opened().skip(problem + 1).find(|(_, own)| has_ended(own));
        let is_root_peer = self.opened().all(|(_, own)| own.numerals.is_empty() || own.is_printed);
        let by_level =
            self.closed_by_level(new).filter(|_| is_root_peer && new.word == Some(Term::Part));
        ended.map(|(at, _)| at).or(by_level).unwrap_or(self.open.len())
    }
}
