//! Says why a set of states is not the one that was wanted, without naming that one.

use crate::judging::assessment::Material;
use formats::wording::code;
use formats::write::text;
use theory::alphabet::Symbol;
use theory::stepwise::subsets::{StateSet, WordTransitions};

/// The end of a sentence about `own`, which should be all that `symbol` (if any) and empty moves reach
/// from `from`, and is not.
pub fn fault(
    on: Material,
    hops: &WordTransitions,
    from: &StateSet,
    symbol: Option<Symbol>,
    own: &StateSet,
) -> String {
    let name = |state| code(hops.automaton.name(state));
    let wanted =
        symbol.map_or_else(|| hops.closure(from.clone()), |symbol| hops.next(from, symbol));
    if let Some(&state) = from.difference(own).next().filter(|_| symbol.is_none()) {
        return format!("lacks {} itself", name(state));
    }
    let (read, reached): (Vec<Symbol>, StateSet) =
        (symbol.into_iter().collect(), own.intersection(&wanted).copied().collect());
    let lacking = hops
        .leaving(from, &read)
        .chain(hops.leaving(&reached, &[]))
        .find(|hop| !own.contains(&hop.to));
    match (lacking, own.difference(&wanted).next()) {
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
