//! `classes`: the equivalent states of a DFA, or one word of each Myhill–Nerode class of a language.

pub mod reading;

use crate::exercise::step_task::{Material, Needs, Obstacle, StepTask, Steps, needed};
use crate::outcome::assessment::{Assessed, Assessment, Slip, Unassessed};
use crate::tasks::common::keys::TaskTable;
use crate::tasks::common::state_sets::MOST_ROWS;
use crate::tasks::common::word_lists;
use crate::tasks::common::writing::state_set;
use formats::kind::Kind;
use formats::notation::steps::lexicon::Lexicon;
use formats::notation::steps::line::{StepLine, doubt, nothing_like};
use formats::wording::code;
use theory::alphabet::{Word, shortlex};
use theory::machine::Model;
use theory::regular::automaton::Automaton;
use theory::regular::dfa::Dfa;
use theory::regular::difference::first_differences;
use theory::state::StateId;
use theory::stepwise::subsets::StateSet;

#[derive(Debug)]
struct Classes {
    /// A `[target]` makes the task about words, even if it is a DFA.
    has_target: bool,
}

pub fn read(table: &mut TaskTable) -> Option<Box<dyn StepTask>> {
    Some(Box::new(Classes { has_target: table.has_target }))
}

impl StepTask for Classes {
    fn needs(&self) -> Option<Needs> {
        Some(Needs::Language("a DFA or a regular language"))
    }

    fn obstacle(&self, on: Material) -> Option<Obstacle> {
        let Some(dfa) = on.language.dfa() else { return Some(Obstacle::WrongKind) };
        let rows = on.machine.model.graph().map_or(0, |graph| graph.states.len()).max(dfa.len());
        (rows > MOST_ROWS).then(|| {
            Obstacle::Because(format!("there are more than {MOST_ROWS} states or classes"))
        })
    }

    fn instruction(&self, model: Option<&Model>) -> String {
        match self.is_about_states(model) {
            true => "Give the classes of equivalent states, or the marking table.",
            false => "Give one word of each Myhill–Nerode class.",
        }
        .to_owned()
    }

    fn example(&self, model: Option<&Model>) -> &'static str {
        match self.is_about_states(model) {
            true => "the classes like {p, q} {r}",
            false => "the words, with commas between them",
        }
    }

    fn assess(&self, Steps { lines, .. }: Steps, on: Option<Material>) -> Assessed {
        let on = needed(on)?;
        match self.is_about_states(Some(&on.machine.model)) {
            true => assess_states(lines, on),
            false => assess_words(lines, on),
        }
    }

    fn solution(&self, on: Option<Material>) -> Option<String> {
        let on = on?;
        match self.is_about_states(Some(&on.machine.model)) {
            true => partition(on),
            false => representatives(on),
        }
    }
}

impl Classes {
    /// Whether the classes are those of a DFA's states, and not of a language's words.
    fn is_about_states(&self, model: Option<&Model>) -> bool {
        !self.has_target && model.is_none_or(|model| Kind::of(model) == Kind::Dfa)
    }
}

fn table<'a>(on: Material<'a>) -> Result<(&'a Automaton, Dfa), Unassessed> {
    let automaton = on.automaton()?.automaton;
    Ok((
        automaton,
        automaton
            .as_dfa(on.language.symbols)
            .ok_or(Unassessed::Open("The automaton is no DFA.".to_owned()))?,
    ))
}

/// The classes of some states, in the order of their first members.
fn classes_of(dfa: &Dfa, states: &StateSet) -> Vec<StateSet> {
    let numbers = dfa.classes();
    let class = |state: &StateId| {
        states
            .iter()
            .copied()
            .filter(|other| numbers[other.index()] == numbers[state.index()])
            .collect::<StateSet>()
    };
    states
        .iter()
        .map(|state| (state, class(state)))
        .filter(|(state, class)| class.first() == Some(state))
        .map(|(_, class)| class)
        .collect()
}

fn assess_states(lines: &[StepLine], on: Material) -> Assessed {
    let (automaton, dfa) = table(on)?;
    let reachable: StateSet = StateId::all(dfa.len())
        .zip(dfa.access_words())
        .filter_map(|(state, word)| word.map(|_| state))
        .collect();
    let claimed = reading::read(lines, &Lexicon::of_states(&automaton.states), &reachable)
        .ok_or_else(|| nothing_like(lines, "classes such as `{p, q} {r}`, or a marking table"))?;
    let numbers = dfa.classes();
    let mut wrong: Vec<_> = claimed
        .pairs
        .iter()
        .filter(|((a, b), (are_alike, _))| *are_alike != (numbers[a.index()] == numbers[b.index()]))
        .collect();
    wrong.sort_by_key(|(_, (_, line))| *line);
    let slip = |(&pair, &(_, line)): (&(StateId, StateId), &(bool, u32))| {
        Slip::new(line, truth_about(pair, automaton, &dfa, on))
    };
    let named: StateSet =
        claimed.pairs.keys().flat_map(|&(a, b)| [a, b]).chain(reachable).collect();
    let classes = classes_of(&dfa, &named);
    let right = classes
        .iter()
        .filter(|class| wrong.iter().all(|((a, b), _)| !class.contains(a) && !class.contains(b)))
        .count();
    let mut slips: Vec<Slip> = wrong.into_iter().map(slip).collect();
    slips.iter_mut().take(1).for_each(|first| {
        first.remedy = partition(on).map(|all| format!("The classes are {}.", code(&all)))
    });
    let has_single_classes = claimed.classes.iter().any(|(class, _)| class.len() == 1);
    let unnamed = doubt(
        claimed.last_line,
        "Each state that is not named was taken to be in a class of its own.",
    )
    .filter(|_| claimed.is_partial && (has_single_classes || lines.len() > 1));
    let goes_on = !claimed.classes.is_empty()
        && lines.iter().filter(|line| line.number > claimed.last_line).count() > 2;
    let not_last = doubt(
        claimed.last_line,
        "These are the last classes that are written out, but the answer goes on.",
    )
    .filter(|_| goes_on);
    Ok(Assessment {
        checked: "These are exactly the equivalent states.".to_owned(),
        tally: Some((right, classes.len(), "group")),
        slips,
        doubt: unnamed.or(not_last),
        ..Assessment::default()
    })
}

/// Says that two states are equivalent, or which word tells them apart.
fn truth_about(
    (a, b): (StateId, StateId),
    automaton: &Automaton,
    dfa: &Dfa,
    on: Material,
) -> String {
    let from = |state: StateId| Dfa { start: state.0, ..dfa.clone() };
    let found = first_differences(&from(a), &from(b), 1, &mut on.language.budget());
    let [a, b] = [a, b].map(|state| code(automaton.name(state)));
    let only_a = found.only_left.iter().map(|word| (word, &a, &b));
    let only_b = found.only_right.iter().map(|word| (word, &b, &a));
    match only_a.chain(only_b).min_by(|x, y| shortlex(x.0, y.0)) {
        Some((word, yes, no)) => format!(
            "{a} and {b} are not equivalent: {} is accepted from {yes}, and not from {no}.",
            on.shown(word)
        ),
        None => format!("No word tells {a} from {b}, so they are equivalent."),
    }
}

fn partition(on: Material) -> Option<String> {
    let (automaton, dfa) = table(on).ok()?;
    let classes = classes_of(&dfa, &StateId::all(dfa.len()).collect());
    Some(
        classes
            .iter()
            .map(|class| state_set(class, &automaton.states))
            .collect::<Vec<_>>()
            .join(" "),
    )
}

/// The words that no ending can save are a class too.
fn complete(on: Material) -> Option<Dfa> {
    let dfa = on.language.dfa()?;
    Some(if dfa.is_empty() {
        Dfa::everything(on.language.sigma)
    } else {
        dfa.completed(on.language.sigma)
    })
}

/// In `[a] = {a, ba, …}` the word in brackets stands for the class.
fn bracketed(line: &StepLine) -> String {
    let inside = line.text.split('[').skip(1).filter_map(|rest| Some(rest.split_once(']')?.0));
    inside.collect::<Vec<_>>().join(", ")
}

fn assess_words(lines: &[StepLine], on: Material) -> Assessed {
    let dfa = complete(on).ok_or(Unassessed::Open("The language has no DFA.".to_owned()))?;
    let has_brackets =
        !on.machine.alphabet.declares("[") && lines.iter().any(|line| !bracketed(line).is_empty());
    let lines: Vec<StepLine> = lines
        .iter()
        .map(|line| StepLine {
            text: if has_brackets { bracketed(line) } else { line.text.clone() },
            ..line.clone()
        })
        .collect();
    let list = word_lists::read(&lines, on.context);
    let last_line = list
        .words
        .last()
        .ok_or_else(|| nothing_like(&lines, "a list of words, one for each class"))?
        .line;
    let (mut chosen, mut slips): (Vec<Option<&Word>>, Vec<Slip>) =
        (vec![None; dfa.len()], Vec::new());
    for listed in &list.words {
        let Some(class) = chosen.get_mut(dfa.after(&listed.word) as usize) else { continue };
        let earlier = *class.get_or_insert(&listed.word);
        slips.extend((*earlier != listed.word).then(|| {
            Slip::new(
                listed.line,
                format!(
                    "{} and {} are in the same class: no ending tells them apart.",
                    on.shown(earlier),
                    on.shown(&listed.word)
                ),
            )
        }));
    }
    let (found, repeats) = (chosen.iter().flatten().count(), slips.len());
    if let Some((Some(word), _)) = dfa
        .access_words()
        .into_iter()
        .zip(&chosen)
        .find(|(_, representative)| representative.is_none())
    {
        let reason = format!("The words cover {found} of the classes, and there are more.");
        slips.push(
            Slip::new(last_line, reason).mended(format!("{} is in none of them.", on.shown(&word))),
        );
    }
    let in_prose = doubt(last_line, "The words were picked out of a description of the classes.")
        .filter(|_| !has_brackets && lines.len() > 1 && list.words.len() > dfa.len());
    Ok(Assessment {
        checked: "There is one word of each class.".to_owned(),
        tally: Some((found, dfa.len().max(found + repeats), "word")),
        slips,
        doubt: list.doubt.or(in_prose),
        ..Assessment::default()
    })
}

fn representatives(on: Material) -> Option<String> {
    let words = complete(on)?.access_words().into_iter().flatten();
    Some(words.map(|word| on.machine.alphabet.show(&word)).collect::<Vec<_>>().join(", "))
}
