//! The UC Davis simulator's machines, in set notation and in YAML, and its grammars in YAML. Its
//! regular expressions and other grammars are ordinary typed text.

mod machine;
mod sets;
mod yaml;

use crate::reading::reader::Reader;
use theory::machine::Model;

pub fn recognises(text: &str) -> bool {
    sets::recognises(text) || yaml::is_machine(text) || yaml::is_grammar(text)
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    if yaml::is_grammar(text) {
        return yaml::grammar(text, reader);
    }
    let read = if sets::recognises(text) { sets::read } else { yaml::machine };
    read(text, reader)?.into_model(reader)
}
