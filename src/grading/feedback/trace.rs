//! One word, run on a machine and told in that machine's own names.

use super::figure::{Branch, Figure, Table, abridged};
use super::{matches, tapes};
use crate::formats::wording::{code, listed, shortened};
use crate::formats::write::text;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::context_free::cyk::Chart;
use crate::theory::context_free::grammar::{Grammar, Item};
use crate::theory::context_free::pda::Pda;
use crate::theory::context_free::triples::Origin;
use crate::theory::language::{Engine, Language};
use crate::theory::machine::{Machine, Model};
use crate::theory::outcome::Outcome;
use crate::theory::regular::automaton::Automaton;
use crate::theory::regular::path::{Path, best_path};
use crate::theory::state::StateId;

const MOST_STEPS: usize = 30;
const LARGEST_TREE: usize = 120;

#[derive(Debug)]
pub struct Trace {
    pub outcome: Outcome,
    /// What happens, in a sentence.
    pub caption: String,
    pub figures: Vec<Figure>,
    /// The transitions, moves or rules that the run uses.
    pub parts: Vec<usize>,
    pub last_state: Option<StateId>,
}

pub fn of(machine: &Machine, language: &Language, word: &[Symbol]) -> Trace {
    let (outcome, alphabet) = (language.run(word), &machine.alphabet);
    let shown = code(&alphabet.show(word));
    let caption = match outcome {
        Outcome::Accepts => format!("{shown} is accepted."),
        Outcome::Rejects | Outcome::Loops => format!("{shown} is rejected."),
        Outcome::Unknown => format!("The steps ran out on {shown}."),
    };
    let mut trace =
        Trace { outcome, caption, figures: Vec::new(), parts: Vec::new(), last_state: None };
    let derivation = || Chart::parse(&language.context_free()?.binary, word).ok()?.derivation();
    match (&machine.model, &language.engine, outcome) {
        (_, Engine::Turing(subject), _) => tapes::follow(&mut trace, machine, subject, word),
        (_, _, Outcome::Unknown) => {}
        (Model::Unrestricted(grammar), Engine::Rewriting(search), Outcome::Accepts) => {
            let steps = search.derivation(word);
            let forms = steps.iter().map(|(form, _)| {
                format!("⇒ {}", shortened(&text::items(&grammar.names, form, alphabet), 80))
            });
            let all =
                [grammar.names[grammar.start.index()].clone()].into_iter().chain(forms).collect();
            trace.caption = format!("The grammar derives {shown}.");
            trace.figures.push(Figure::Steps(abridged(all, MOST_STEPS, |_| "⇒ …".to_owned())));
            trace.parts = steps.into_iter().map(|(_, rule)| rule).collect();
        }
        (Model::Automaton(automaton), Engine::Regular(nfa), _) => {
            if let Some(path) = best_path(nfa, automaton.states.len(), word) {
                trace.follow_path(automaton, &path, word, alphabet);
            }
        }
        (Model::Regex(regex), _, Outcome::Accepts) => {
            trace.caption = format!("The expression matches {shown}.");
            trace
                .figures
                .extend(matches::table(regex, word, machine, &language.effort).map(Figure::Table));
        }
        (Model::Grammar(grammar), _, Outcome::Accepts) => {
            trace.caption = format!("The grammar derives {shown}.");
            trace.parts = derivation().unwrap_or_default();
            trace.figures.extend(forms(grammar, &trace.parts, alphabet).map(Figure::Steps));
            trace.figures.extend(tree(grammar, &trace.parts, alphabet).map(Figure::Tree));
        }
        (Model::Pda(pda), Engine::ContextFree(own), Outcome::Accepts) => {
            let origins: Vec<Origin> =
                derivation().unwrap_or_default().iter().map(|&rule| own.origins[rule]).collect();
            if let Some(&Origin::Start(start)) = origins.first() {
                let moves = origins.iter().filter_map(|origin| {
                    if let Origin::Move(index) = origin { Some(*index) } else { None }
                });
                trace.follow_moves(pda, (start, moves.collect()), word, machine);
            }
        }
        (Model::Pda(pda), ..) => {
            if let Some(run) = pda.furthest_run(word) {
                trace.caption = format!(
                    "No run accepts {shown}. This is the one that gets furthest, of those that were tried."
                );
                trace.follow_moves(pda, run, word, machine);
            }
        }
        (model, ..) => {
            let verb = if matches!(model, Model::Regex(_)) {
                "expression does not match"
            } else {
                "grammar does not derive"
            };
            trace.caption = format!("The {verb} {shown}.");
        }
    }
    trace
}

impl Trace {
    fn follow_path(
        &mut self,
        automaton: &Automaton,
        path: &Path,
        word: &[Symbol],
        alphabet: &Alphabet,
    ) {
        let name = |state: StateId| shortened(automaton.name(state), 30);
        let (mut steps, mut at, mut read) = (vec![name(path.start)], path.start, 0);
        for &(index, after) in &path.steps {
            at = automaton.transitions[index].to;
            steps.push(format!(
                "─{}→ {}",
                shortened(&alphabet.show(&word[read..after]), 30),
                name(at)
            ));
            read = after;
        }
        let shown = code(&alphabet.show(word));
        let ends = listed(path.last_states.iter().map(|&state| code(automaton.name(state))), "or");
        self.caption = match word.get(path.furthest) {
            _ if path.accepted => {
                format!("{shown} ends in {}, which accepts.", code(automaton.name(at)))
            }
            None if path.last_states.len() == 1 => {
                format!("{shown} ends in {ends}, which does not accept.")
            }
            None => format!("{shown} can end in {ends}, and none of them accepts."),
            Some(&next) => format!(
                "{shown} gets stuck in {ends}, with {} to be read next.",
                code(alphabet.name(next))
            ),
        };
        self.figures.push(Figure::Steps(abridged(steps, MOST_STEPS, |_| "…".to_owned())));
        (self.parts, self.last_state) =
            (path.steps.iter().map(|&(index, _)| index).collect(), Some(at));
    }

    fn follow_moves(
        &mut self,
        pda: &Pda,
        (start, moves): (StateId, Vec<usize>),
        word: &[Symbol],
        machine: &Machine,
    ) {
        let mut at = pda.initial(start);
        let mut rows = Vec::new();
        for step in moves.iter().map(Some).chain([None]) {
            let next_move = step.map_or_else(String::new, |&index| text::part(machine, index));
            let state = pda.states[at.state.index()].name.clone();
            rows.push(vec![
                state,
                machine.alphabet.show(&word[at.read..]),
                pda.stack_alphabet.show(&at.stack[..at.stack.len().min(200)]),
                next_move,
            ]);
            at = step.and_then(|&index| pda.apply(&at, &pda.moves[index], word)).unwrap_or(at);
        }
        let head = ["State", "Unread", "Stack (top first)", "Next move"].map(String::from).into();
        self.figures.push(Figure::Table(Table::new(
            head,
            abridged(rows, MOST_STEPS, |count| vec![format!("… {count} more")]),
        )));
        (self.parts, self.last_state) = (moves, Some(at.state));
    }
}

/// The sentential forms of a leftmost derivation.
fn forms(grammar: &Grammar, rules: &[usize], alphabet: &Alphabet) -> Option<Vec<String>> {
    let mut form = vec![Item::Variable(grammar.start)];
    let mut steps = vec![text::items(&grammar.names, &form, alphabet)];
    for &rule in Some(rules).filter(|rules| (1..=2000).contains(&rules.len()))? {
        let at = form.iter().position(|item| item.variable().is_some())?;
        form.splice(at..=at, grammar.rules[rule].right.iter().copied());
        steps.push(format!("⇒ {}", shortened(&text::items(&grammar.names, &form, alphabet), 80)));
    }
    Some(abridged(steps, MOST_STEPS, |_| "⇒ …".to_owned()))
}

/// The parse tree of a leftmost derivation, unless it is too large to take in.
pub fn tree(grammar: &Grammar, rules: &[usize], alphabet: &Alphabet) -> Option<Vec<Branch>> {
    let (mut branches, mut rules) = (Vec::new(), rules.iter());
    let mut open = vec![(Some(Item::Variable(grammar.start)), 0)];
    while let Some((item, depth)) = open.pop() {
        let label = match item {
            None => "ε",
            Some(Item::Terminal(symbol)) => alphabet.name(symbol),
            Some(Item::Variable(variable)) => {
                let right = &grammar.rules[*rules.next()?].right;
                open.extend(
                    right
                        .iter()
                        .rev()
                        .map(|&item| Some(item))
                        .chain(right.is_empty().then_some(None))
                        .map(|child| (child, depth + 1)),
                );
                grammar.name(variable)
            }
        };
        branches.push(Branch { label: shortened(label, 24), depth });
        if branches.len() > LARGEST_TREE {
            return None;
        }
    }
    Some(branches)
}
