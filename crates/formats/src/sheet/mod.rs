//! Which section of a document answers which exercise. It goes by numbers and titles alone, never
//! by what a section holds.

pub mod names;
mod opening;
mod outline;
#[cfg(test)]
mod tests;

use self::names::{Address, SectionNames, address_in, title_key};
use self::opening::Opening;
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
    let best = readings.into_iter().max_by_key(|(owners, _)| count_found(owners, exercises.len()));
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
fn count_found(owners: &Owners, count: usize) -> usize {
    have_sections(owners, count).into_iter().filter(|&has_one| has_one).count()
}

/// For each of so many exercises, whether it has a section.
fn have_sections(owners: &Owners, count: usize) -> Vec<bool> {
    let mut has_one = vec![false; count];
    owners.iter().flatten().for_each(|&(exercise, _)| has_one[exercise] = true);
    has_one
}

/// The letter `i` is also the Roman one.
fn is_same(left: &[Numeral], right: &[Numeral]) -> bool {
    let is_equal = |(a, b): (&Numeral, &Numeral)| {
        a == b || a.as_roman() == Some(*b) || b.as_roman() == Some(*a)
    };
    left.len() == right.len() && left.iter().zip(right).all(is_equal)
}

impl OutlinedPage<'_> {
    /// An opening's index, and then those of the sections around it.
    fn outwards(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |&inner| self.openings[inner].parent)
    }

    /// Whether the section right around it, if any, has no number.
    fn is_outermost(&self, opening: &Opening) -> bool {
        opening.parent.is_none_or(|parent| !self.openings[parent].is_numbered())
    }

    /// The numerals that a file's name or its folder's gives.
    fn file_address(&self) -> Option<Address> {
        let path = &self.page.files.first()?.name;
        let stem = path.rsplit_once('.').map_or(&path[..], |(stem, _)| stem);
        stem.rsplit('/').take(2).filter_map(address_in).find(|address| address[0].is_number())
    }

    /// Each opening's address. `None` where it has no number, or this counting gives it none.
    fn addresses(&self, counting: Counting) -> Vec<Option<Address>> {
        let first_problem = self.openings.iter().position(|opening| {
            let is_typed_number = opening.starts_with_number() && !opening.is_printed;
            let is_announced = !opening.is_plain() && opening.word != Some(Term::Answer);
            is_typed_number && is_announced && self.is_outermost(opening)
        });
        let file = self.file_address();
        let mut whole: Vec<Option<Address>> = Vec::new();
        for (index, opening) in self.openings.iter().enumerate() {
            let outermost = match counting {
                Counting::WithSheet => opening.sheet.map(|sheet| vec![sheet]),
                Counting::WithFile => file.clone(),
                _ => Some(Address::new()),
            };
            let outer = opening.parent.map_or(outermost, |parent| whole[parent].clone());
            let is_division = opening.is_printed
                || opening.word == Some(Term::Part)
                || opening.is_numbered() && !opening.starts_with_number();
            let is_ignored =
                counting == Counting::WithoutDivisions && is_division && !opening.is_plain();
            // A list of instructions may stand above the first problem.
            let is_instruction =
                opening.is_plain() && opening.is_numbered() && Some(index) < first_problem;
            whole.push(outer.and_then(|outer| match outer[..] {
                [] if is_instruction => None,
                [] if is_ignored => Some(outer),
                _ => Some(joined(outer, opening)),
            }));
        }
        let skipped = usize::from(counting == Counting::WithoutFirst);
        let counted = |(address, opening): (Option<Address>, &Opening)| {
            Some(address.filter(|_| opening.is_numbered())?.get(skipped..)?.to_vec())
        };
        whole.into_iter().zip(&self.openings).map(counted).collect()
    }

    fn by_number(
        &self,
        addresses: &[Option<Address>],
        counting: Counting,
        exercises: &[&SectionNames],
    ) -> Owners {
        let exercise_at = |address: &Address| {
            let is_there = |known: &Address| is_same(known, address);
            exercises.iter().position(|names| names.addresses.iter().any(is_there))
        };
        // The first numeral can be the sheet's only if all the outermost sections share it.
        let outermost = self.openings.iter().filter(|opening| self.is_outermost(opening));
        let mut firsts: Vec<Numeral> = outermost.filter_map(Opening::first).collect();
        firsts.dedup();
        if counting == Counting::WithoutFirst && firsts.len() != 1 {
            return vec![None; addresses.len()];
        }
        let owner = |(index, address): (usize, &Option<Address>)| {
            let mut around = self.outwards(index).map(|outer| &self.openings[outer]);
            let fit = match counting {
                Counting::WithoutFirst => Fit::Guessed,
                _ if around.any(|outer| outer.is_numbered() && !outer.is_plain()) => Fit::Announced,
                _ => Fit::Listed,
            };
            Some((exercise_at(address.as_ref()?)?, fit))
        };
        let mut owners: Owners = addresses.iter().enumerate().map(owner).collect();
        // "Problem 3" is that problem wherever it stands, unless another section has its address.
        let is_found = have_sections(&owners, exercises.len());
        for (index, owner) in owners.iter_mut().enumerate().filter(|(_, owner)| owner.is_none()) {
            let exercise = self.absolute_addresses(index).iter().find_map(exercise_at);
            let exercise = exercise.filter(|&exercise| !is_found[exercise]);
            *owner = exercise.map(|exercise| (exercise, Fit::Announced));
        }
        owners
    }

    /// An opening's address from the nearest absolute number on, with and without its series.
    fn absolute_addresses(&self, index: usize) -> Vec<Address> {
        let mut address = Address::new();
        for outer in self.outwards(index).map(|outer| &self.openings[outer]) {
            address.splice(0..0, outer.numerals.iter().copied());
            if outer.is_absolute() && self.openings[index].is_numbered() {
                let in_series = outer.series.map(|series| [&[series], &address[..]].concat());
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
            self.outwards(index).skip(1).for_each(|outer| holds_section[outer] = true);
        }
        for (index, opening) in self.openings.iter().enumerate() {
            let text = self.page.blocks[opening.line].as_str();
            let keys = [text.get(opening.label_length..).unwrap_or(""), text]
                .map(|title| if title.len() < 500 { title_key(title) } else { String::new() });
            let mut titled = (0..exercises.len()).filter(|&exercise| {
                exercises[exercise].titles.iter().any(|title| keys.contains(title))
            });
            let is_free = !holds_section[index]
                && self.outwards(index).skip(1).all(|outer| by_number[outer].is_none());
            let by_title = titled.next().filter(|_| is_free && titled.next().is_none());
            let is_from_handout = |names: &&SectionNames| {
                let is_telling =
                    || names.addresses.is_empty() || keys[1].contains(char::is_alphabetic);
                opening.is_heading() && names.heading == keys[1] && is_telling()
            };
            let exercise = exercises.iter().position(is_from_handout).or(by_title);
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
        let is_alike = |a: &Address, b: &Address| {
            a.len() > 1
                && a.first() == b.first()
                && a.iter().map(position).eq(b.iter().map(position))
        };
        // A problem's parts are taken by position only if none of them was found otherwise.
        let taken = addresses.iter().zip(&*owners).filter(|(_, owner)| owner.is_some());
        let problems: Vec<_> =
            taken.filter_map(|(address, _)| Some(address.as_ref()?.first())).collect();
        let is_found = have_sections(owners, exercises.len());
        let is_open = |&exercise: &usize| {
            let mut known = exercises[exercise].addresses.iter();
            !is_found[exercise] && known.all(|known| !problems.contains(&known.first()))
        };
        let open: Vec<usize> = (0..exercises.len()).filter(is_open).collect();
        for (owner, address) in owners.iter_mut().zip(addresses) {
            let (None, Some(address)) = (&owner, address) else { continue };
            let fits = |&&exercise: &&usize| {
                exercises[exercise].addresses.iter().any(|known| is_alike(known, address))
            };
            *owner = open.iter().find(fits).map(|&exercise| (exercise, Fit::Guessed));
        }
    }

    /// The blocks from an opening to the next. Its number is dropped if it names the exercise,
    /// and stays if it may be part of an answer.
    fn blocks_of(&self, index: usize, names_exercise: bool) -> impl Iterator<Item = Block> {
        let opening = &self.openings[index];
        let end = self.openings.get(index + 1).map_or(self.page.blocks.len(), |next| next.line);
        let mut first = self.page.blocks[opening.line].clone();
        if names_exercise {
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

    /// An exercise's section includes the sections inside it, unless they answer another exercise.
    fn cut(&self, owners: &Owners, count: usize) -> Vec<Option<Section>> {
        let mut sections: Vec<Option<Section>> = (0..count).map(|_| None).collect();
        for (index, opening) in self.openings.iter().enumerate() {
            let Some((exercise, fit)) = self.outwards(index).find_map(|outer| owners[outer]) else {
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
            .position(|address| address.as_ref().is_some_and(|found| is_same(found, outer)))?;
        let has_no_number = |&next: &usize| {
            !self.openings[next].is_numbered() && self.outwards(next).any(|outer| outer == index)
        };
        let inside = (index + 1..self.openings.len()).take_while(has_no_number);
        let blocks = self
            .blocks_of(index, true)
            .chain(inside.flat_map(|next| self.blocks_of(next, false)))
            .collect();
        let opening = self.page.blocks[self.openings[index].line].clone();
        let is_part = |address: &Address| {
            address.get(outer.len()).is_some_and(|next| next.is_like(*part))
                && is_same(&address[..outer.len()], outer)
        };
        let fit =
            if addresses.iter().flatten().any(is_part) { Fit::Introduction } else { Fit::Problem };
        owners[index].is_none().then_some(Section { blocks, opening, fit })
    }
}

/// An opening's numerals after those around it, which it may repeat, as `7c` does under `7`.
fn joined(mut outer: Address, opening: &Opening) -> Address {
    let inner = &opening.numerals;
    let may_repeat = inner.len() > 1 || matches!(opening.word, Some(Term::Answer | Term::Problem));
    let repeated = (1..=inner.len().min(outer.len()))
        .rev()
        .find(|&count| may_repeat && outer.ends_with(&inner[..count]));
    outer.extend(&inner[repeated.unwrap_or(0)..]);
    outer
}

/// An opening's line with spaces for its number. What is left of a heading is its title.
fn without_label(mut content: Content, opening: &Opening) -> Content {
    if let Content::Text(text) | Content::TableRow(text) = &mut content {
        text.plain.replace_range(..opening.label_length, &" ".repeat(opening.label_length.min(8)));
        if matches!(text.role, Role::Heading { .. }) || !opening.is_numbered() {
            return Content::Text(Text { role: Role::Title, ..std::mem::take(text) });
        }
    }
    content
}
