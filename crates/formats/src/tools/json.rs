//! What the readers of JSON files share.

use rustc_hash::FxHashMap;

use super::value::Value;
use crate::reading::builder::{Ends, States};
use crate::reading::reader::Reader;
use theory::place::Point;
use theory::state::StateId;

/// Whether the text starts as a JSON object does.
pub fn is_object(text: &str) -> bool {
    let start = text.trim_start().strip_prefix('{').map(str::trim_start);
    start.is_some_and(|rest| rest.starts_with(['"', '“', '\''])) && text.contains(':')
}

/// Whether the text is a JSON object that has all these keys somewhere.
pub fn has_keys(text: &str, keys: &[&str]) -> bool {
    is_object(text) && keys.iter().all(|key| text.contains(&format!("\"{key}\"")))
}

pub fn parse(text: &str, reader: &mut Reader) -> Option<Value> {
    serde_json::from_str(text).map_or_else(
        |error| {
            let message =
                format!("The file's JSON is broken: {}.", error.to_string().replace('`', "'"));
            reader.syntax(Some(error.line() as u32), message)
        },
        Some,
    )
}

/// Where the states were drawn, if each has its `x` and `y`.
pub fn positions(states: &[Value]) -> Vec<Point> {
    let place = |state: &Value| {
        let [x, y] = ["x", "y"]
            .map(|key| state.field(key).parse().ok().filter(|value: &f64| value.abs() < 1e6));
        Some(Point { x: x?, y: y? })
    };
    states.iter().map(place).collect::<Option<_>>().unwrap_or_default()
}

/// The states of a saved diagram, which its transitions refer to by their ids.
pub struct SavedStates<'a> {
    pub states: States,
    id_key: &'static str,
    by_id: FxHashMap<&'a str, StateId>,
}

impl<'a> SavedStates<'a> {
    /// `describe` gives a state's name, and whether it is a start state and an accepting one.
    pub fn read(
        listed: &'a [Value],
        id_key: &'static str,
        describe: impl Fn(&Value) -> (String, [bool; 2]),
        reader: &mut Reader,
    ) -> Option<Self> {
        reader.room_for_states(listed.len())?;
        reader.positions = positions(listed);
        let (mut states, mut by_id) = (States::default(), FxHashMap::default());
        for saved in listed {
            let (name, marks) = describe(saved);
            by_id.insert(saved.field(id_key), states.add_marked(&name, marks));
        }
        Some(Self { states, id_key, by_id })
    }

    /// The states whose ids a transition has under these keys.
    pub fn ends(&self, transition: &Value, keys: [&str; 2], reader: &mut Reader) -> Option<Ends> {
        let [from, to] = keys.map(|key| self.by_id.get(transition.field(key)).copied());
        from.zip(to).or_else(|| {
            let ([from, to], id) = (keys, self.id_key);
            let message = format!("A transition's `{from}` or `{to}` is the `{id}` of no state.");
            reader.syntax(None, message)
        })
    }
}
