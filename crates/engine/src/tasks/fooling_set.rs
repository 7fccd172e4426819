//! `fooling-set`: infinitely many words, and a suffix that tells any two apart. The first few are tried.

use super::common::families::is_right;
use super::common::keys::TaskTable;
use crate::exercise::step_task::{Checking, Material, Needs, Obstacle, StepTask, Steps, needed};
use crate::outcome::assessment::{Assessed, Assessment, Slip, Unassessed};
use crate::tasks::common::written_families::{self, Family};
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::notation::steps::line::{StepLine, nothing_like};
use formats::wording::code;
use theory::alphabet::Word;
use theory::machine::Model;
use theory::sets::solve::instance;

/// So many words are tried, from among the values of the set's number below the other bound.
const TRIED: usize = 8;
const VALUES: usize = 60;
const LONGEST_WORD: usize = 600;

#[derive(Debug)]
struct FoolingSet;

pub fn read(_: &mut TaskTable) -> Option<Box<dyn StepTask>> {
    Some(Box::new(FoolingSet))
}

impl StepTask for FoolingSet {
    fn needs(&self) -> Option<Needs> {
        Some(Needs::Language("a language"))
    }

    fn checking(&self) -> Checking {
        Checking::Bounded
    }

    fn obstacle(&self, on: Material) -> Option<Obstacle> {
        let cause = "the language is regular, so no answer could be right";
        on.language.dfa().map(|_| Obstacle::Because(cause.to_owned()))
    }

    fn instruction(&self, _: Option<&Model>) -> String {
        "Give an infinite fooling set, and a suffix that separates its i-th word from its j-th for i < j.".to_owned()
    }

    fn example(&self, _: Option<&Model>) -> &'static str {
        "F = { ... } with exponents like ^n, and on the next line z = ..."
    }

    fn assess(&self, Steps { lines, .. }: Steps, on: Option<Material>) -> Assessed {
        let on = needed(on)?;
        let (set, line) = written_families::fooling_set(lines, on.for_sets())
            .ok_or_else(|| nothing_like(lines, "an infinite set such as `F = { a^n : n >= 0 }`"))?;
        let suffix = written_families::suffix(lines, on.for_sets())
            .ok_or_else(|| nothing_like(lines, "a suffix such as `z = b^i`"))?;
        let members: Vec<(usize, Word)> = (0..VALUES)
            .filter_map(|value| Some((value, set.member_for(value)?)))
            .take(TRIED)
            .take_while(|(_, word)| word.len() <= LONGEST_WORD)
            .collect();
        let slips = Vec::from_iter(first_pair_alike(
            on,
            &members,
            &suffix,
            &greater_names(lines, &suffix),
        )?);
        if members.len() < TRIED
            && set.member_for(VALUES - 1).is_none()
            && set.member_for(VALUES - 2).is_none()
            && slips.is_empty()
        {
            return Err(Unassessed::Open(format!(
                "The set in line {line} has only {} short words, and must be infinite.",
                members.len()
            )));
        }
        Ok(Assessment {
            checked: format!(
                "The suffix tells any two of the set's first {} words apart. This is not a proof for all of them.",
                members.len()
            ),
            bound: members.last().map(|member| member.0),
            slips,
            notes: vec![Diagnostic::note(
                Code::ProseNotRead,
                None,
                "Only the set and the suffix were checked. The prose of a proof was not read.",
            )],
            doubt: suffix.doubt,
            ..Assessment::default()
        })
    }

    /// The first run of a member grows, and the rest of it is the suffix.
    fn solution(&self, on: Option<Material>) -> Option<String> {
        let on = on?;
        let wins = |answer: &String| is_right(self, answer, on);
        on.outlines().iter().find_map(|outline| {
            (1..=outline.len().min(2)).find_map(|cut| {
                let before = on.machine.alphabet.spell(&outline[..cut - 1]);
                let set = format!(
                    "F = {{ {before}{}^n : n > 0 }}",
                    on.machine.alphabet.name(outline[cut - 1])
                );
                on.powers(&outline[cut..], &["^i", "", "^(2i)", "^j"])
                    .map(|suffix| format!("{set}\nz = {suffix}"))
                    .find(wins)
            })
        })
    }
}

/// For each of the suffix's numbers, whether it is that of the later word of a pair: `j`, or the later
/// letter, unless the proof says otherwise.
fn greater_names(lines: &[StepLine], suffix: &Family) -> Vec<bool> {
    let says = |order: &str| lines.iter().any(|line| line.text.replace(' ', "").contains(order));
    let is_turned = says("j<i") || says("i>j");
    let is_later = |name: &String| name == "j" || suffix.names.iter().any(|other| other < name);
    suffix.names.iter().map(|name| is_later(name) != is_turned).collect()
}

/// The first two members that the suffix does not tell apart.
fn first_pair_alike(
    on: Material,
    members: &[(usize, Word)],
    suffix: &Family,
    greater: &[bool],
) -> Result<Option<Slip>, Unassessed> {
    let pairs = members
        .iter()
        .enumerate()
        .flat_map(|(at, later)| members[..at].iter().map(move |earlier| (earlier, later)));
    for ((i, first), (j, second)) in pairs {
        let numbers: Vec<usize> =
            greater.iter().map(|&is_greater| if is_greater { *j } else { *i }).collect();
        let Some(ending) =
            instance(&suffix.pattern, &numbers).filter(|ending| ending.len() <= LONGEST_WORD)
        else {
            let text = code(&suffix.text);
            return Err(Unassessed::Open(format!(
                "The suffix {text} has no value for i = {i} and j = {j}."
            )));
        };
        let [a, b] = [first, second].map(|start| [&start[..], &ending].concat());
        let both = match (on.has(&a)?, on.has(&b)?) {
            (true, true) => format!("both {} and {} are", on.shown(&a), on.shown(&b)),
            (false, false) => format!("neither {} nor {} is", on.shown(&a), on.shown(&b)),
            _ => continue,
        };
        let [first, second, ending] = [first, second, &ending].map(|word| on.shown(word));
        let reason = format!(
            "For i = {i} and j = {j}, the words are {first} and {second}, and the suffix is \
             {ending}; but {both} in the language."
        );
        return Ok(Some(Slip::new(suffix.line, reason)));
    }
    Ok(None)
}
