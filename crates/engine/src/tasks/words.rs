//! `words`: some different words in a language, and some outside it.

use super::common::keys::{MOST_WORDS, TaskTable};
use crate::course::sealed::{SealedEntry, some};
use crate::exercise::step_exercise::LONGEST_WORD;
use crate::exercise::step_task::{Material, Needs, Obstacle, StepTask, Steps, needed};
use crate::outcome::assessment::{Assessed, Assessment, Slip, Unassessed};
use crate::tasks::common::word_lists::{self, ListedWord};
use formats::notation::steps::line::{doubt, nothing_like};
use formats::wording::{counted, listed};
use theory::alphabet::{Word, words_of_length};
use theory::language::Language;
use theory::machine::Model;
use theory::random::Random;

const PLACES: [&str; 2] = ["in the language", "outside the language"];

#[derive(Debug)]
struct Words {
    /// How many words are wanted in each of the `PLACES`.
    asked: [usize; 2],
}

pub fn read(table: &mut TaskTable) -> Option<Box<dyn StepTask>> {
    let asked = ["members", "non_members"]
        .map(|key| table.keys.count(key, 0..=MOST_WORDS).map_or(0, |count| count.value as usize));
    if asked == [0, 0] {
        return table.lacking("this task needs `members` or `non_members`: how many words to give");
    }
    Some(Box::new(Words { asked }))
}

impl StepTask for Words {
    fn needs(&self) -> Option<Needs> {
        Some(Needs::Language("a language"))
    }

    fn sealed(&self) -> Vec<SealedEntry> {
        vec![("members", some(self.asked[0] as i64)), ("non_members", some(self.asked[1] as i64))]
    }

    fn obstacle(&self, on: Material) -> Option<Obstacle> {
        too_few_words(on.language, self.asked).map(Obstacle::Because)
    }

    fn instruction(&self, _: Option<&Model>) -> String {
        let places = self.asked.into_iter().zip(PLACES).filter(|&(count, _)| count > 0);
        let asked = places.map(|(count, place)| format!("{} {place}", counted(count, "word")));
        format!("Give {}.", listed(asked, "and"))
    }

    fn example(&self, _: Option<&Model>) -> &'static str {
        "in: word, word and on the next line out: word, word"
    }

    fn assess(&self, Steps { lines, .. }: Steps, on: Option<Material>) -> Assessed {
        let on = needed(on)?;
        let asked = self.asked;
        let list = word_lists::read(lines, on.context);
        let only_side = (asked.contains(&0)).then_some(asked[0] > 0);
        let last_line = list
            .words
            .last()
            .ok_or_else(|| nothing_like(lines, "a list of words over the alphabet"))?
            .line;
        if list.words.iter().all(|listed| listed.claim.or(only_side).is_none()) {
            let advice = "Say which words are in the language and which are not, \
            as in `in: ab, aabb` and `out: ba`.";
            return Err(lines[0].error(advice).into());
        }
        if list.words.iter().any(|listed| listed.word.len() > LONGEST_WORD) {
            return Err(Unassessed::Open(format!("A word has more than {LONGEST_WORD} symbols.")));
        }
        let (mut slips, mut right) = (Vec::new(), 0);
        for (side, is_member) in [true, false].into_iter().enumerate() {
            let on_this_side = list
                .words
                .iter()
                .filter(|on_this_side| on_this_side.claim.or(only_side) == Some(is_member));
            let (count, side_slips) = assess_side(on_this_side, on, side, asked[side], last_line)?;
            right += count;
            slips.extend(side_slips);
        }
        slips.sort_by_key(|slip| slip.line);
        let unplaced = list.words.iter().find(|listed| listed.claim.or(only_side).is_none());
        Ok(Assessment {
            checked: "Each word is where it is said to be.".to_owned(),
            slips,
            tally: Some((right, asked[0] + asked[1], "word")),
            doubt: list.doubt.or(unplaced.and_then(|listed| {
                doubt(
                    listed.line,
                    format!(
                        "Nothing says whether {} is meant to be in the language.",
                        on.shown(&listed.word)
                    ),
                )
            })),
            ..Assessment::default()
        })
    }

    fn solution(&self, on: Option<Material>) -> Option<String> {
        let on = on?;
        let asked = self.asked;
        let (slices, random) = (on.language.deep(), &mut Random::new(1));
        let short = (0..)
            .flat_map(|length| words_of_length(on.language.sigma.max(1), length))
            .take(2000)
            .take_while(|word| word.len() <= LONGEST_WORD);
        let drawn = slices
            .roots
            .iter()
            .flat_map(|&root| [root; 20])
            .filter_map(|root| slices.store.walk(root, |options| random.below(options.len())));
        let mut found: [Vec<String>; 2] = Default::default();
        for word in short.chain(drawn) {
            let (side, shown) =
                (usize::from(!on.language.contains(&word)?), on.machine.alphabet.show(&word));
            if found[side].len() < asked[side] && !found[side].contains(&shown) {
                found[side].push(shown);
            }
            if found.each_ref().map(Vec::len) == asked {
                let lines = ["in", "out"].iter().zip(&found).filter(|(_, words)| !words.is_empty());
                return Some(
                    lines
                        .map(|(label, words)| format!("{label}: {}", words.join(", ")))
                        .collect::<Vec<_>>()
                        .join("\n"),
                );
            }
        }
        None
    }
}

fn too_few_words(language: &Language, [members, non_members]: [usize; 2]) -> Option<String> {
    let dfa = language.dfa()?;
    let sides = [
        (dfa.clone(), members, "in"),
        (dfa.complement(language.sigma).minimized(), non_members, "outside"),
    ];
    sides.into_iter().find_map(|(side, asked, place)| {
        let all = side.few_words(asked).filter(|all| all.len() < asked)?;
        Some(format!("there are only {} {place} the language", counted(all.len(), "word")))
    })
}

/// How many of the `asked` words of one of the `PLACES` count, and what is wrong there.
fn assess_side<'a>(
    words: impl Iterator<Item = &'a ListedWord>,
    on: Material,
    side: usize,
    asked: usize,
    last_line: u32,
) -> Result<(usize, Vec<Slip>), Unassessed> {
    let (place, other_place) = (PLACES[side], PLACES[1 - side]);
    let (mut good, mut slips): (Vec<&Word>, Vec<Slip>) = Default::default();
    for ListedWord { word, line, .. } in words {
        if on.has(word)? != (side == 0) {
            let reason =
                format!("{} is given as {place}, but it is {other_place}.", on.shown(word));
            slips.push(Slip::new(*line, reason));
        } else if !good.contains(&word) {
            good.push(word);
        }
    }
    let (counting, bad) = (good.len().min(asked), slips.len());
    let given = good.len() + bad;
    if given < asked {
        let (wanted, are) = (counted(asked, "word"), if given == 1 { "is" } else { "are" });
        let reason =
            format!("The exercise asks for {wanted} {place}, and there {are} {given} different.");
        slips.push(Slip::new(last_line, reason));
    }
    // Listing more words than are asked for must not pay.
    Ok((counting * asked / (counting + bad).max(asked).max(1), slips))
}
