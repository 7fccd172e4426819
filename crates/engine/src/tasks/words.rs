//! `words`: some different words in a language, and some outside it.

use crate::judging::assessment::{Assessed, Assessment, Material, Slip, Unassessed};
use formats::notation::steps::line::{StepLine, doubt, nothing_like};
use formats::notation::steps::word_lists::{self, LONGEST_WORD, ListedWord};
use formats::wording::counted;
use theory::alphabet::{Word, words_of_length};
use theory::random::Random;

const PLACES: [&str; 2] = ["in the language", "outside the language"];

/// `asked` is how many members are wanted, and how many others.
pub fn assess(lines: &[StepLine], on: Material, asked: [usize; 2]) -> Assessed {
    let list = word_lists::read(lines, &on.exercise.context);
    let only_side = (asked.contains(&0)).then_some(asked[0] > 0);
    let last_line = list
        .words
        .last()
        .ok_or_else(|| nothing_like(lines, "a list of words over the alphabet"))?
        .line;
    if list.words.iter().all(|own| own.claim.or(only_side).is_none()) {
        let advice = "Say which words are in the language and which are not, \
            as in `in: ab, aabb` and `out: ba`.";
        return Err(lines[0].error(advice).into());
    }
    if list.words.iter().any(|own| own.word.len() > LONGEST_WORD) {
        return Err(Unassessed::Open(format!("A word has more than {LONGEST_WORD} symbols.")));
    }
    let (mut slips, mut right) = (Vec::new(), 0);
    for (side, is_member) in [true, false].into_iter().enumerate() {
        let own = list.words.iter().filter(|own| own.claim.or(only_side) == Some(is_member));
        let (count, own_slips) = assess_side(own, on, side, asked[side], last_line)?;
        right += count;
        slips.extend(own_slips);
    }
    slips.sort_by_key(|slip| slip.line);
    let unplaced = list.words.iter().find(|own| own.claim.or(only_side).is_none());
    Ok(Assessment {
        checked: "Each word is where it is said to be.".to_owned(),
        slips,
        tally: Some((right, asked[0] + asked[1], "word")),
        doubt: list.doubt.or(unplaced.and_then(|own| {
            doubt(
                own.line,
                format!(
                    "Nothing says whether {} is meant to be in the language.",
                    on.shown(&own.word)
                ),
            )
        })),
        ..Assessment::default()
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

pub fn solution(on: Material, asked: [usize; 2]) -> Option<String> {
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
