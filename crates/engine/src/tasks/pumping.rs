//! `pumping`: the word and the exponent of a proof by a pumping lemma. Nerode plays the opponent for a few
//! constants, which proves nothing for the others.

use super::common::families::is_right;
use super::common::keys::TaskTable;
use crate::course::sealed::{SealedEntry, some};
use crate::exercise::step_task::{Checking, Material, Needs, Obstacle, StepTask, Steps, needed};
use crate::outcome::assessment::{Assessed, Assessment, Slip, Unassessed};
use crate::tasks::common::written_families::{self, Family};
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::lexical::keywords::name_of;
use formats::lexical::prose::has_words;
use formats::notation::steps::line::{doubt, nothing_like};
use formats::wording::{code, listed};
use theory::alphabet::Word;
use theory::machine::Model;
use theory::sets::solve::instance;
use theory::stepwise::pumping::{self, Cuts, Lemma};

const LONGEST_WORD: usize = 300;
const EXPONENTS: [&str; 7] = ["^p", "", "^(p+1)", "^(2p)", "^(p+2)", "^(p^2)", "^(2^p)"];
const LEMMAS: &[(&str, Lemma)] =
    &[("regular", Lemma::Regular), ("context-free", Lemma::ContextFree)];

#[derive(Debug)]
struct Pumping {
    lemma: Lemma,
}

pub fn read(table: &mut TaskTable) -> Option<Box<dyn StepTask>> {
    let lemma = table.keys.choice("lemma", LEMMAS).map_or(Lemma::Regular, |lemma| lemma.value);
    Some(Box::new(Pumping { lemma }))
}

impl StepTask for Pumping {
    fn needs(&self) -> Option<Needs> {
        Some(Needs::Language("a language"))
    }

    fn sealed(&self) -> Vec<SealedEntry> {
        vec![("lemma", some(name_of(LEMMAS, self.lemma)))]
    }

    fn checking(&self) -> Checking {
        Checking::Bounded
    }

    fn obstacle(&self, on: Material) -> Option<Obstacle> {
        let class = match self.lemma {
            _ if on.language.dfa().is_some() => "regular",
            Lemma::ContextFree if on.language.context_free().is_some() => "context-free",
            Lemma::Regular | Lemma::ContextFree => return None,
        };
        Some(Obstacle::Because(format!("the language is {class}, so no answer could be right")))
    }

    fn instruction(&self, _: Option<&Model>) -> String {
        let class = name_of(LEMMAS, self.lemma);
        format!("Use the pumping lemma for {class} languages. Name your word and your exponent.")
    }

    fn example(&self, _: Option<&Model>) -> &'static str {
        "w = ... with exponents like ^p, and on the next line i = ..."
    }

    fn assess(&self, Steps { lines, .. }: Steps, on: Option<Material>) -> Assessed {
        let on = needed(on)?;
        let lemma = self.lemma;
        let family = written_families::pumped_word(lines, on.for_sets())
            .ok_or_else(|| nothing_like(lines, "the word that is pumped, such as `w = a^p b^p`"))?;
        let chosen = written_families::exponents(lines);
        let constant_name = family.names.first().map_or("p", String::as_str);
        let mut rounds: Vec<(usize, Word)> = lemma
            .constants()
            .filter_map(|constant| Some((constant, instance(&family.pattern, &[constant])?)))
            .collect();
        rounds.retain(|(_, word)| word.len() <= LONGEST_WORD);
        if let (true, Some((constant, word))) = (family.names.is_empty(), rounds.first_mut()) {
            *constant = word.len() + 1;
        }
        let (Some(first), Some(last)) = (rounds.first(), rounds.last()) else {
            return Err(Unassessed::Open(
                "The word is too long to try, even for small constants.".to_owned(),
            ));
        };
        let members =
            rounds.iter().filter(|(_, word)| on.has(word).is_ok_and(|is_member| is_member)).count();
        let has_prose = lines.iter().any(|line| has_words(&line.text, &on.machine.alphabet));
        let may_be_restricted = has_prose && (1..rounds.len()).contains(&members);
        let restricted = doubt(
            family.line,
            format!(
                "The word is in the language only for some {}, and the proof may say which.",
                code(constant_name)
            ),
        )
        .filter(|_| may_be_restricted);
        let loss = rounds
            .iter()
            .find_map(|(constant, word)| {
                play(on, lemma, &family, (*constant, word), chosen.as_ref()).transpose()
            })
            .transpose()?;
        let exponent = chosen.as_ref().map_or("some exponent".to_owned(), |(all, _)| {
            format!("i = {}", listed(all.iter().map(usize::to_string), "or"))
        });
        Ok(Assessment {
            checked: format!(
                "For {constant_name} from {} to {}, every split of {} leaves the language with {exponent}. This is not a proof for every {constant_name}.",
                first.0,
                last.0,
                code(&family.text)
            ),
            bound: Some(last.0),
            tally: loss.as_ref().map(|loss| (usize::from(loss.is_word_right), 2, "choice")),
            slips: loss.into_iter().map(|loss| loss.slip).collect(),
            notes: vec![Diagnostic::note(
                Code::ProseNotRead,
                None,
                "Only the choice of the word and the exponent was checked. The prose of a proof was not read.",
            )],
            doubt: family.doubt.or(restricted),
            ..Assessment::default()
        })
    }

    /// The first word of a few blocks that wins.
    fn solution(&self, on: Option<Material>) -> Option<String> {
        let on = on?;
        let wins = |answer: &String| is_right(self, answer, on);
        let outlines = on.outlines();
        let words = outlines.iter().flat_map(|outline| {
            on.powers(outline, &EXPONENTS[..if outline.len() > 3 { 3 } else { EXPONENTS.len() }])
        });
        let answer = words.map(|word| format!("w = {word}")).find(wins)?;
        Some(
            [2, 0]
                .map(|times| format!("{answer}\ni = {times}"))
                .into_iter()
                .find(wins)
                .unwrap_or(answer),
        )
    }
}

/// How a choice loses, with the share of the two parts of the choice that still stands.
struct Loss {
    slip: Slip,
    is_word_right: bool,
}

/// One round against one constant. `Ok(None)` if the student wins it.
fn play(
    on: Material,
    lemma: Lemma,
    family: &Family,
    (constant, word): (usize, &Word),
    chosen: Option<&(Vec<usize>, u32)>,
) -> Result<Option<Loss>, Unassessed> {
    let name = family.names.first().map_or("p", String::as_str);
    let opening = format!("For {name} = {constant}, the word is {}", on.shown(word));
    let lost_by_the_word = |reason: &str| {
        Ok(Some(Loss {
            slip: Slip::new(family.line, format!("{opening}{reason}")),
            is_word_right: false,
        }))
    };
    if !on.has(word)? {
        return lost_by_the_word(", which is not in the language.");
    }
    if word.len() < constant {
        return lost_by_the_word(
            ", which is shorter than that. \
             The lemma speaks only of words that are at least as long as the constant.",
        );
    }
    let split = |exponents: &[usize]| {
        pumping::winning_split(on.language, lemma, word, constant, exponents).map_err(|_| {
            Unassessed::Open(format!("{opening}, and the steps ran out on its splits."))
        })
    };
    let mut against_chosen = None;
    if let Some((exponents, line)) = chosen {
        let Some(cuts) = split(exponents)? else { return Ok(None) };
        against_chosen = Some((cuts, exponents[0], *line));
    }
    let usual = pumping::usual_exponents(word);
    if let Some(cuts) = split(&usual)? {
        let (parts, most) = (shown(on, lemma, word, cuts), usual.len());
        return lost_by_the_word(&format!(
            ". The opponent splits it as {parts}, \
             and it stays in the language for every i up to {most}."
        ));
    }
    Ok(against_chosen.map(|(cuts, times, line)| {
        let parts = shown(on, lemma, word, cuts);
        let pumped = on.shown(&pumping::pumped(word, cuts, times));
        let reason = format!(
            "{opening}. The opponent splits it as {parts}, \
             and i = {times} gives {pumped}, which is still in the language."
        );
        Loss { slip: Slip::new(line, reason), is_word_right: true }
    }))
}

fn shown(on: Material, lemma: Lemma, word: &Word, [a, b, c, d]: Cuts) -> String {
    let parts: &[(&str, &[_])] = match lemma {
        Lemma::Regular => &[("x", &word[..a]), ("y", &word[a..b]), ("z", &word[d..])],
        Lemma::ContextFree => &[
            ("u", &word[..a]),
            ("v", &word[a..b]),
            ("x", &word[b..c]),
            ("y", &word[c..d]),
            ("z", &word[d..]),
        ],
    };
    parts
        .iter()
        .map(|(name, part)| format!("{name} = {}", on.shown(part)))
        .collect::<Vec<_>>()
        .join(", ")
}
