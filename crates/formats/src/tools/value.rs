//! Any YAML or JSON value, with scalars as text. Keys may be lists and may repeat, so a map is a
//! list of pairs.

use std::fmt;

use serde::de::{Deserialize, DeserializeOwned, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::reading::reader::Reader;
use crate::wording::shortened;

#[derive(Default)]
pub enum Value {
    #[default]
    Nothing,
    Text(String),
    List(Vec<Value>),
    Map(Vec<(Value, Value)>),
}

struct ValueVisitor;

macro_rules! as_text {
    ($($method:ident: $kind:ty),*) => {
        $(fn $method<E>(self, value: $kind) -> Result<Value, E> { Ok(Value::Text(value.to_string())) })*
    };
}

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("any value")
    }

    as_text!(visit_str: &str, visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64);

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Nothing)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Nothing)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Value::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut pairs: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| pairs.next_entry().transpose())
            .collect::<Result<_, _>>()
            .map(Value::Map)
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ValueVisitor)
    }
}

impl Value {
    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn pairs(&self) -> &[(Value, Value)] {
        if let Self::Map(pairs) = self { pairs } else { &[] }
    }

    pub fn items(&self) -> &[Value] {
        if let Self::List(items) = self { items } else { &[] }
    }

    /// The list under a key; empty if there is none.
    pub fn list(&self, key: &str) -> &[Value] {
        self.get(key).map_or(&[], Self::items)
    }

    /// The text under a key; empty if there is none.
    pub fn field(&self, key: &str) -> &str {
        self.get(key).and_then(Self::text).unwrap_or("")
    }

    pub fn is_set(&self, key: &str) -> bool {
        self.field(key) == "true"
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        self.pairs().iter().find(|(name, _)| name.text() == Some(key)).map(|(_, value)| value)
    }
}

/// `first_line` is how many lines of the file stand above the text.
pub fn from_yaml<T: DeserializeOwned>(
    text: &str,
    first_line: u32,
    reader: &mut Reader,
) -> Option<T> {
    let options = serde_saphyr::options! { strict_booleans: true };
    let error = match serde_saphyr::from_str_with_options(text, options) {
        Ok(value) => return Some(value),
        Err(error) => error,
    };
    let message = error.without_snippet().to_string();
    let cause = shortened(message.lines().next().unwrap_or(""), 120).replace('`', "'");
    let line = error.location().map(|place| first_line + place.line() as u32);
    reader.syntax(line, format!("The file's YAML is broken: {cause}."))
}
