//! Which section of a document answers which exercise. It goes by numbers and titles alone, never
//! by what a section holds.

pub mod names;
mod opening;
mod outline;
#[cfg(test)]
mod tests;

use self::names::{Address, SectionNames, address_in, title_key};
use self::opening::{Opening, Weight};
use self::outline::outline;
use super::markup::page::{Block, Content, Page, Role, Text};
use super::wording::shortened;
use crate::lexical::numeral::Numeral;
use crate::lexical::vocabulary::Term;

/// How a section was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It is what a problem says before its parts, among which the exercise's is not.
    Introduction,
    /// It is the problem that the exercise is a part of, and has no parts.
    Problem,
    /// Its number is the exercise's only under another way of counting.
    Guessed,
    /// By a plain number, such as a list's.
    Listed,
    /// By a heading, a bold number or a word such as "Problem".
    Announced,
}

pub struct Section {
    /// Its blocks without the numbers that open it.
    pub blocks: Vec<Block>,
    /// Its first block as the page has it.
    pub opening: Block,
    pub fit: Fit,
}

impl Section {
    /// Its opening, short enough for a message.
    pub fn name(&self) -> String {
        shortened(self.opening.as_str().trim(), 40)
    }
}

/// A way to read the numbers on a page.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Counting {
    AsShown,
    /// The outermost headings only divide the sheet, as "Part A" or a printed "1" does.
    WithoutDivisions,
    /// The sheet's own number comes first.
    WithSheet,
    /// The file's name gives the problem, and its sections are the parts.
    WithFile,
    /// The first numeral is the sheet's.
    WithoutFirst,
}

struct OutlinedPage<'a> {
    page: &'a Page,
    openings: Vec<Opening>,
}

/// For each opening, the exercise whose section it opens, and how well it fits.
type Owners = Vec<Option<(usize, Fit)>>;

/// Each exercise's section, if the page has one.
pub fn sections(page: &Page, exercises: &[&SectionNames]) -> Vec<Option<Section>> {
    let sheet = OutlinedPage { page, openings: outline(&page.blocks) };
    let countings = [
        Counting::WithoutFirst,
        Counting::WithFile,
        Counting::WithSheet,
        Counting::WithoutDivisions,
        Counting::AsShown,
    ];
    let readings = countings.map(|counting| {
        let addresses = sheet.addresses(counting);
        (sheet.by_number(&addresses, counting, exercises), addresses)
    });
    // Of those that find as many exercises, the last is taken.
    let best = readings.into_iter().max_by_key(|(owners, _)| found(owners, exercises.len()));
    let (mut owners, addresses) = best.unwrap_or_default();
    sheet.by_title(&mut owners, exercises);
    sheet.by_position(&mut owners, &addresses, exercises);
    let mut sections = sheet.cut(&owners, exercises.len());
    for (section, names) in
        sections.iter_mut().zip(exercises).filter(|(section, _)| section.is_none())
    {
        *section = sheet.problem_of(names, &addresses, &owners);
    }
    sections
}

/// How many exercises have a section.
fn found(owners: &Owners, count: usize) -> usize {
    let mut has_one = vec![false; count];
    owners.iter().flatten().for_each(|&(exercise, _)| has_one[exercise] = true);
    has_one.into_iter().filter(|&has| has).count()
}

fn is_same(own: &[Numeral], other: &[Numeral]) -> bool {
    let is_equal = |(own, other): (&Numeral, &Numeral)| {
        own == other || own.as_roman() == Some(*other) || other.as_roman() == Some(*own)
    };
    own.len() == other.len() && own.iter().zip(other).all(is_equal)
}

impl OutlinedPage<'_> {
    fn ancestors(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.openings[index].parent, |&own| self.openings[own].parent)
    }

    /// The numerals that a file's name or its folder's gives.
    fn file_address(&self) -> Option<Address> {
        let path = &self.page.files.first()?.name;
        let stem = path.rsplit_once('.').map_or(&path[..], |(stem, _)| stem);
        stem.rsplit('/').take(2).filter_map(address_in).find(|own| own[0].is_number())
    }

    /// Each opening's address. `None` where it has no number, or this counting gives it none.
    fn addresses(&self, counting: Counting) -> Vec<Option<Address>> {
        let is_problem = |own: &Opening| {
            own.weight < Weight::Plain
                && own.numerals.first().is_some_and(|first| first.is_number())
                && !own.is_printed
        };
        let first_problem = self.openings.iter().position(|own| {
            is_problem(own)
                && own.word != Some(Term::Answer)
                && own.parent.is_none_or(|parent| self.openings[parent].numerals.is_empty())
        });
        let file = self.file_address();
        let mut whole: Vec<Option<Address>> = Vec::new();
        for (index, opening) in self.openings.iter().enumerate() {
            let outermost = match counting {
                Counting::WithSheet => opening.sheet.map(|sheet| vec![sheet]),
                Counting::WithFile => file.clone(),
                _ => Some(Address::new()),
            };
            let mut address = opening.parent.map_or(outermost, |parent| whole[parent].clone());
            let is_outermost = address.as_ref().is_some_and(Vec::is_empty);
            let divides = opening.is_printed
                || opening.word == Some(Term::Part)
                || opening.numerals.first().is_some_and(|first| !first.is_number());
            // A list of instructions may stand above the first problem.
            if is_outermost
                && opening.weight == Weight::Plain
                && !opening.numerals.is_empty()
                && Some(index) < first_problem
            {
                address = None;
            } else if !(counting == Counting::WithoutDivisions
                && is_outermost
                && divides
                && opening.weight < Weight::Plain)
            {
                address = address.map(|outer| joined(outer, opening));
            }
            whole.push(address);
        }
        let skipped = usize::from(counting == Counting::WithoutFirst);
        let own = |(address, opening): (Option<Address>, &Opening)| {
            Some(address.filter(|_| !opening.numerals.is_empty())?.get(skipped..)?.to_vec())
        };
        whole.into_iter().zip(&self.openings).map(own).collect()
    }

    fn by_number(
        &self,
        addresses: &[Option<Address>],
        counting: Counting,
        exercises: &[&SectionNames],
    ) -> Owners {
        let named = |address: &[Numeral]| {
            exercises
                .iter()
                .position(|names| names.addresses.iter().any(|own| is_same(own, address)))
        };
        let firsts = || {
            self.openings.iter().filter(|own| {
                own.parent.is_none_or(|parent| self.openings[parent].numerals.is_empty())
            })
        };
        let mut distinct: Vec<Numeral> =
            firsts().filter_map(|own| own.numerals.first().copied()).collect();
        distinct.dedup();
        if counting == Counting::WithoutFirst && distinct.len() != 1 {
            return vec![None; addresses.len()];
        }
        let owner = |(index, address): (usize, &Option<Address>)| {
            let is_announced = self.ancestors(index).chain([index]).any(|own| {
                self.openings[own].weight < Weight::Plain && !self.openings[own].numerals.is_empty()
            });
            let fit = match counting {
                Counting::WithoutFirst => Fit::Guessed,
                _ if is_announced => Fit::Announced,
                _ => Fit::Listed,
            };
            Some((named(address.as_ref()?)?, fit))
        };
        let mut owners: Owners = addresses.iter().enumerate().map(owner).collect();
        // "Problem 3" is that problem wherever it stands, unless another section has its address.
        let mut is_found = vec![false; exercises.len()];
        owners.iter().flatten().for_each(|&(exercise, _)| is_found[exercise] = true);
        for (index, owner) in owners.iter_mut().enumerate().filter(|(_, owner)| owner.is_none()) {
            let exercise = self.own_addresses(index).iter().find_map(|address| named(address));
            *owner = exercise
                .filter(|&exercise| !is_found[exercise])
                .map(|exercise| (exercise, Fit::Announced));
        }
        owners
    }

    /// An opening's address from the nearest absolute number on, with and without its series.
    fn own_addresses(&self, index: usize) -> Vec<Address> {
        let mut address = Address::new();
        for own in [index].into_iter().chain(self.ancestors(index)).map(|own| &self.openings[own]) {
            address.splice(0..0, own.numerals.iter().copied());
            if own.is_absolute() && !self.openings[index].numerals.is_empty() {
                let in_series = own.series.map(|series| [&[series], &address[..]].concat());
                return [address].into_iter().chain(in_series).collect();
            }
        }
        Vec::new()
    }

    /// A title wins over a number, unless it stands in or around another numbered section. A
    /// handout's heading wins anywhere.
    fn by_title(&self, owners: &mut Owners, exercises: &[&SectionNames]) {
        let by_number = owners.clone();
        let mut holds_section = vec![false; owners.len()];
        for index in (0..owners.len()).filter(|&index| by_number[index].is_some()) {
            self.ancestors(index).for_each(|outer| holds_section[outer] = true);
        }
        for (index, opening) in self.openings.iter().enumerate() {
            let text = self.page.blocks[opening.line].as_str();
            let keys = [text.get(opening.label_length..).unwrap_or(""), text]
                .map(|title| if title.len() < 500 { title_key(title) } else { String::new() });
            let mut titled = (0..exercises.len())
                .filter(|&own| exercises[own].titles.iter().any(|title| keys.contains(title)));
            let is_free = !holds_section[index]
                && self.ancestors(index).all(|outer| by_number[outer].is_none());
            let by_title = titled.next().filter(|_| is_free && titled.next().is_none());
            let is_heading = matches!(opening.weight, Weight::Heading(_));
            let is_own = |names: &&SectionNames| {
                is_heading
                    && names.heading == keys[1]
                    && (names.addresses.is_empty() || keys[1].contains(char::is_alphabetic))
            };
            let exercise = exercises.iter().position(is_own).or(by_title);
            owners[index] = exercise.map(|exercise| (exercise, Fit::Announced)).or(owners[index]);
        }
    }

    /// Where the parts are numbers and the exercises have letters, or the other way round.
    fn by_position(
        &self,
        owners: &mut Owners,
        addresses: &[Option<Address>],
        exercises: &[&SectionNames],
    ) {
        let position = |numeral: &Numeral| numeral.as_roman().unwrap_or(*numeral).value();
        let is_alike = |own: &Address, other: &Address| {
            own.len() > 1
                && own.first() == other.first()
                && own.iter().map(position).eq(other.iter().map(position))
        };
        let taken: Vec<&Address> = addresses
            .iter()
            .zip(&*owners)
            .filter_map(|(address, owner)| owner.and(address.as_ref()))
            .collect();
        let is_open = |names: &SectionNames| {
            names.addresses.iter().all(|own| taken.iter().all(|other| other.first() != own.first()))
        };
        let mut open: Vec<usize> =
            (0..exercises.len()).filter(|&exercise| is_open(exercises[exercise])).collect();
        open.retain(|exercise| owners.iter().flatten().all(|(owner, _)| owner != exercise));
        for (owner, address) in
            owners.iter_mut().zip(addresses).filter(|(owner, _)| owner.is_none())
        {
            let fits = |&&exercise: &&usize| {
                exercises[exercise]
                    .addresses
                    .iter()
                    .any(|own| address.as_ref().is_some_and(|other| is_alike(own, other)))
            };
            *owner = open.iter().find(fits).map(|&exercise| (exercise, Fit::Guessed));
        }
    }

    /// The blocks from an opening to the next. `is_own` says that its number is no part of an answer.
    fn blocks_of(&self, index: usize, is_own: bool) -> impl Iterator<Item = Block> {
        let opening = &self.openings[index];
        let end = self.openings.get(index + 1).map_or(self.page.blocks.len(), |next| next.line);
        let mut first = self.page.blocks[opening.line].clone();
        if is_own {
            first.follows_gap = true;
            first.content = without_label(first.content, opening);
        }
        let mark = (opening.word == Some(Term::Answer)).then(|| Block {
            content: Content::SolutionMark { is_boxed: first.is_boxed() },
            place: first.place.clone(),
            ..first
        });
        mark.into_iter()
            .chain([first])
            .chain(self.page.blocks[opening.line + 1..end].iter().cloned())
    }

    /// A section has the sections inside it that answer no other exercise.
    fn cut(&self, owners: &Owners, count: usize) -> Vec<Option<Section>> {
        let mut sections: Vec<Option<Section>> = (0..count).map(|_| None).collect();
        for (index, opening) in self.openings.iter().enumerate() {
            let Some((exercise, fit)) =
                [index].into_iter().chain(self.ancestors(index)).find_map(|own| owners[own])
            else {
                continue;
            };
            let section = sections[exercise].get_or_insert_with(|| Section {
                blocks: Vec::new(),
                opening: self.page.blocks[opening.line].clone(),
                fit,
            });
            section.blocks.extend(self.blocks_of(index, owners[index].is_some()));
        }
        sections
    }

    /// What the problem says before its parts, for an exercise that is a part which it lacks.
    fn problem_of(
        &self,
        names: &SectionNames,
        addresses: &[Option<Address>],
        owners: &Owners,
    ) -> Option<Section> {
        let (part, outer) =
            names.addresses.first()?.split_last().filter(|(_, outer)| !outer.is_empty())?;
        let index = addresses
            .iter()
            .position(|address| address.as_ref().is_some_and(|own| is_same(own, outer)))?;
        let has_no_number = |&next: &usize| {
            self.openings[next].numerals.is_empty() && self.ancestors(next).any(|own| own == index)
        };
        let inside = (index + 1..self.openings.len()).take_while(has_no_number);
        let blocks = self
            .blocks_of(index, true)
            .chain(inside.flat_map(|next| self.blocks_of(next, false)))
            .collect();
        let opening = self.page.blocks[self.openings[index].line].clone();
        let is_part = |own: &Address| {
            own.len() > outer.len()
                && is_same(&own[..outer.len()], outer)
                && own[outer.len()].is_like(*part)
        };
        let fit =
            if addresses.iter().flatten().any(is_part) { Fit::Introduction } else { Fit::Problem };
        owners[index].is_none().then_some(Section { blocks, opening, fit })
    }
}

/// An opening's numerals after those around it, which it may repeat, as `7c` does under `7`.
fn joined(mut outer: Address, opening: &Opening) -> Address {
    let own = &opening.numerals;
    let may_repeat =
        own.len() > 1 || opening.word == Some(Term::Answer) || opening.word == Some(Term::Problem);
    let repeated = (1..=own.len().min(outer.len()))
        .rev()
        .find(|&count| may_repeat && outer.ends_with(&own[..count]));
    outer.extend(&own[repeated.unwrap_or(0)..]);
    outer
}

/// An opening's line with spaces for its number. What is left of a heading is its title.
fn without_label(mut content: Content, opening: &Opening) -> Content {
    if let Content::Text(text) | Content::TableRow(text) = &mut content {
        text.plain.replace_range(..opening.label_length, &" ".repeat(opening.label_length.min(8)));
        if matches!(text.role, Role::Heading { .. }) || opening.numerals.is_empty() {
            return Content::Text(Text { role: Role::Title, ..std::mem::take(text) });
        }
    }
    content
}
