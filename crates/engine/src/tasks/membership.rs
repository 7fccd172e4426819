//! `membership`: for each of some words, whether it is in a language. A wrong answer cancels a right one.

use super::common::keys::{MOST_WORDS, TaskTable};
use crate::course::sealed::{SealedEntry, some};
use crate::exercise::step_task::{Material, Needs, Obstacle, StepTask, Steps, needed};
use crate::outcome::assessment::{Assessed, Assessment, Slip};
use crate::outcome::figure::shown_word;
use crate::tasks::common::word_lists;
use formats::lexical::signs::Sign;
use formats::lexical::vocabulary::Term;
use formats::notation::steps::line::{StepLine, doubt, nothing_like};
use theory::machine::Model;

#[derive(Debug)]
struct Membership {
    words: Vec<String>,
}

pub fn read(table: &mut TaskTable) -> Option<Box<dyn StepTask>> {
    let listed =
        table.keys.texts("words").filter(|words| (1..=MOST_WORDS as usize).contains(&words.len()));
    let listed = listed.or_else(|| {
        table.lacking(&format!("this task needs `words`: a list of 1 to {MOST_WORDS}"))
    })?;
    table.word_spans.extend(listed.iter().map(|word| word.span.clone()));
    Some(Box::new(Membership { words: listed.into_iter().map(|word| word.value).collect() }))
}

impl StepTask for Membership {
    fn needs(&self) -> Option<Needs> {
        Some(Needs::Language("a language"))
    }

    fn sealed(&self) -> Vec<SealedEntry> {
        vec![("words", some(self.words.clone()))]
    }

    fn words(&self) -> &[String] {
        &self.words
    }

    fn is_guessable(&self) -> bool {
        true
    }

    fn obstacle(&self, on: Material) -> Option<Obstacle> {
        let repeated = (1..on.words.len()).find(|&at| on.words[..at].contains(&on.words[at]))?;
        Some(Obstacle::Because(format!("{} is listed twice", on.shown(&on.words[repeated]))))
    }

    fn instruction(&self, _: Option<&Model>) -> String {
        let words: Vec<String> = self.words.iter().map(|word| shown_word(word)).collect();
        format!("Say of each word whether it is in the language: {}.", words.join(", "))
    }

    fn example(&self, _: Option<&Model>) -> &'static str {
        "a line for each word, like word: yes"
    }

    fn assess(&self, Steps { lines, .. }: Steps, on: Option<Material>) -> Assessed {
        let on = needed(on)?;
        word_lists::exception(lines).map_or(Ok(()), Err)?;
        let mut list = word_lists::read(&with_bits_spelled(lines, on.words.len()), on.context);
        let stray =
            list.words.iter().find(|listed| !on.words.contains(&listed.word)).and_then(|listed| {
                doubt(
                    listed.line,
                    format!("{} is not one of the exercise's words.", on.shown(&listed.word)),
                )
            });
        list.words.retain(|listed| on.words.contains(&listed.word));
        let is_in_order = list.bare_claims.len() == on.words.len()
            && !list.has_own_claims
            && list.words.iter().all(|listed| listed.claim.is_none());
        let first = lines.first().map_or("", StepLine::unlisted).to_lowercase();
        let reply = first.trim_end_matches('.');
        let says_none = lines.len() == 1
            && (Term::None.has(reply) || Sign::EmptySet.is(reply) || reply == "{}");
        if list.words.is_empty() && !is_in_order && !says_none {
            return Err(nothing_like(lines, "an answer for each word, such as `ab: yes`").into());
        }
        // A list of the members alone says that the others are none.
        let is_one_sentence = lines.len() == 1 && !first.contains(':');
        let lists_members = (!list.has_own_claims || is_one_sentence)
            && list.words.iter().all(|listed| listed.claim != Some(false));
        let (mut slips, mut balance, last_line) =
            (Vec::new(), 0isize, lines[lines.len() - 1].number);
        for (index, word) in on.words.iter().enumerate() {
            let named = || list.words.iter().filter(|listed| listed.word == *word);
            let mut claims: Vec<(bool, u32)> = named()
                .filter_map(|listed| {
                    Some((listed.claim.or(lists_members.then_some(true))?, listed.line))
                })
                .collect();
            match () {
                () if is_in_order => claims = vec![list.bare_claims[index]],
                () if lists_members && claims.is_empty() => claims.push((false, last_line)),
                () => {}
            }
            let is_member = on.has(word)?;
            match claims.iter().find(|claim| claim.0 != is_member) {
                Some(&(_, line)) => {
                    balance -= 1;
                    let not = if is_member { "" } else { "not " };
                    slips.push(Slip::new(
                        line,
                        format!("{} is {not}in the language.", on.shown(word)),
                    ));
                }
                None if claims.is_empty() => slips
                    .push(Slip::new(last_line, format!("Nothing is said of {}.", on.shown(word)))),
                None => balance += 1,
            }
        }
        slips.sort_by_key(|slip| slip.line);
        let tally = Some((balance.max(0) as usize, on.words.len(), "answer"));
        Ok(Assessment {
            checked: "Each word is answered rightly.".to_owned(),
            slips,
            tally,
            doubt: list.doubt.or(stray),
            ..Assessment::default()
        })
    }

    fn solution(&self, on: Option<Material>) -> Option<String> {
        let on = on?;
        let line = |word| {
            Some(format!(
                "{}: {}",
                on.machine.alphabet.show(word),
                if on.has(word).ok()? { "yes" } else { "no" }
            ))
        };
        Some(on.words.iter().map(|word| line(word)).collect::<Option<Vec<_>>>()?.join("\n"))
    }
}

/// Where each of the words has a line that ends in `1` or `0`, those are yes and no.
fn with_bits_spelled(lines: &[StepLine], words: usize) -> Vec<StepLine> {
    let spelled = |line: &StepLine| {
        let (word, bit) = line.text.trim_end().rsplit_once([':', '\t', '='])?;
        let said = ["no", "yes"][["0", "1"].iter().position(|digit| *digit == bit.trim())?];
        Some(StepLine { text: format!("{word}: {said}"), ..line.clone() })
    };
    let rows: Vec<StepLine> = lines.iter().filter_map(spelled).collect();
    if words > 2 && rows.len() == words { rows } else { lines.to_vec() }
}
