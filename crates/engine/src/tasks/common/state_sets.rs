//! For the tasks about sets of states: which automata will do, and why a set is wrong.

use crate::exercise::step_task::{Material, Obstacle};
use formats::wording::code;
use formats::write::text;
use theory::alphabet::Symbol;
use theory::machine::Model;
use theory::stepwise::subsets::{StateSet, WordTransitions};

/// An answer has at most this many states, subsets or classes.
pub const MOST_ROWS: usize = 64;

pub const ONE_SYMBOL_AT_A_TIME: &str =
    "a finite automaton whose transitions read at most one symbol";

/// Why no table can be asked for on this automaton, if so. `fits` may refuse one whose states alone
/// are few enough.
pub fn obstacle_to_a_table(
    on: Material,
    fits: impl FnOnce(&WordTransitions) -> bool,
) -> Option<Obstacle> {
    let Model::Automaton(automaton) = &on.machine.model else { return Some(Obstacle::WrongKind) };
    if automaton.expressions().next().is_some() {
        return Some(Obstacle::WrongKind);
    }
    let hops = WordTransitions::of(automaton, on.language.sigma);
    if hops.all.iter().any(|hop| hop.word.len() > 1) {
        return Some(Obstacle::WrongKind);
    }
    let is_small = automaton.states.len() <= MOST_ROWS && fits(&hops);
    (!is_small)
        .then(|| Obstacle::Because(format!("the answer would have more than {MOST_ROWS} rows")))
}

/// The end of a sentence about `claimed`, which should be all that `symbol` (if any) and empty moves reach
/// from `from`, and is not.
pub fn fault(
    on: Material,
    hops: &WordTransitions,
    from: &StateSet,
    symbol: Option<Symbol>,
    claimed: &StateSet,
) -> String {
    let name = |state| code(hops.automaton.name(state));
    let wanted =
        symbol.map_or_else(|| hops.closure(from.clone()), |symbol| hops.next(from, symbol));
    if let Some(&state) = from.difference(claimed).next().filter(|_| symbol.is_none()) {
        return format!("lacks {} itself", name(state));
    }
    let (read, reached): (Vec<Symbol>, StateSet) =
        (symbol.into_iter().collect(), claimed.intersection(&wanted).copied().collect());
    let lacking = hops
        .leaving(from, &read)
        .chain(hops.leaving(&reached, &[]))
        .find(|hop| !claimed.contains(&hop.to));
    match (lacking, claimed.difference(&wanted).next()) {
        (Some(hop), _) => {
            format!("lacks {}, by {}", name(hop.to), code(&text::part(on.machine, hop.part)))
        }
        (_, state) => {
            let way = symbol.map_or("empty moves alone do".to_owned(), |symbol| {
                format!("reading {} does", on.shown(&[symbol]))
            });
            format!(
                "has {}, but {way} not lead there",
                state.map_or(String::new(), |&state| name(state))
            )
        }
    }
}
