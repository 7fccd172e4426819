//! What the readers of JSON files share.

use super::value::Value;
use crate::reading::reader::Reader;
use theory::place::Point;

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
