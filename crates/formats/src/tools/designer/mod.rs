//! Evan Wallace's FSM designer: its two exports, which are plain drawings, and its JSON.

pub mod latex;
pub mod shapes;
pub mod svg;

use self::shapes::{HOW_TO_START, plain};
use super::json;
use super::picture::Picture;
use crate::reading::reader::Reader;
use theory::machine::Model;
use theory::state::StateId;

/// Whether the text is the SVG or the JSON, which nobody types.
pub fn has_saved(text: &str) -> bool {
    svg::recognises(text) || json::has_keys(text, &["nodes", "links", "isAcceptState"])
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    if json::is_object(text) {
        return read_json(text, reader);
    }
    let marks = if svg::recognises(text) { svg::marks } else { latex::marks };
    shapes::machine(marks(text, reader)?, reader)
}

fn read_json(text: &str, reader: &mut Reader) -> Option<Model> {
    let root = json::parse(text, reader)?;
    let (nodes, mut picture) = (root.list("nodes"), Picture::default());
    reader.room_for_states(nodes.len())?;
    for (index, node) in nodes.iter().enumerate() {
        picture.states.add_marked(
            &format!("s{index}"),
            [node.is_set("isInitialState"), node.is_set("isAcceptState")],
        );
    }
    picture.rename(nodes.iter().map(|node| plain(node.field("text"))).collect());
    for link in root.list("links") {
        let state = |key: &str| {
            link.field(key)
                .parse()
                .ok()
                .filter(|&index| (index as usize) < nodes.len())
                .map(StateId)
        };
        let label = Some(plain(link.field("text"))).filter(|label| !label.is_empty());
        match (link.field("type"), state("node"), state("nodeA").zip(state("nodeB"))) {
            ("StartLink", Some(start), _) => picture.states.start(start),
            ("SelfLink", Some(state), _) => {
                picture.connect((state, state), label.as_deref(), None, reader)?
            }
            ("Link", _, Some(ends)) => picture.connect(ends, label.as_deref(), None, reader)?,
            _ => {
                return reader.syntax(
                    None,
                    "One of the `links` has an unknown `type`, or names a node that is not there.",
                );
            }
        }
    }
    reader.positions = json::positions(nodes);
    picture.finish(HOW_TO_START, reader)
}
