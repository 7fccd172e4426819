//! Graphviz DOT. It has no notion of automata, so this follows what people usually draw.

mod syntax;

use self::syntax::{Attributes, DotEdge, DotNode};
use super::picture::Picture;
use crate::code::Code;
use crate::reading::reader::Reader;
use crate::wording::code;
use theory::machine::Model;

pub fn recognises(text: &str) -> bool {
    syntax::start(text).is_some()
}

fn has(attributes: &Attributes, key: &str, values: &[&str]) -> bool {
    attributes
        .get(key)
        .is_some_and(|value| values.iter().any(|wanted| value.to_lowercase().contains(wanted)))
}

fn label(attributes: &Attributes) -> Option<&str> {
    ["label", "xlabel", "taillabel", "headlabel"]
        .iter()
        .find_map(|key| attributes.get(key))
        .map(|label| &**label)
}

fn sounds_like_start(name: &str) -> bool {
    ["start", "init", "entry", "begin"].iter().any(|word| name.to_lowercase().contains(word))
}

/// Whether a node is only the tail of the start arrow, or invisible padding.
fn is_marker(node: &DotNode, is_entered: bool, leaving: &[&DotEdge]) -> bool {
    let is_faint = has(&node.attributes, "shape", &["point", "none", "plain"])
        || has(&node.attributes, "style", &["invis"]);
    let is_nameless = node.name.trim().is_empty()
        || label(&node.attributes).is_some_and(|label| label.trim().is_empty());
    let is_bare = |edge: &&DotEdge| {
        label(&edge.attributes)
            .is_none_or(|label| label.trim().is_empty() || sounds_like_start(label))
    };
    !is_entered
        && leaving.iter().all(is_bare)
        && (is_faint || !leaving.is_empty() && (is_nameless || sounds_like_start(&node.name)))
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    let (nodes, mut edges) = syntax::parse(text, reader)?;
    edges.retain(|edge| !has(&edge.attributes, "style", &["invis"]));
    for edge in edges.iter_mut().filter(|edge| has(&edge.attributes, "dir", &["back"])) {
        std::mem::swap(&mut edge.from, &mut edge.to);
    }
    let (mut picture, mut labels) = (Picture::default(), Vec::new());
    let mut state_of = |(index, node): (usize, &DotNode)| {
        let leaving: Vec<&DotEdge> = edges.iter().filter(|edge| edge.from == index).collect();
        (!is_marker(node, edges.iter().any(|edge| edge.to == index), &leaving)).then(|| {
            let state = picture.states.add(&node.name, node.line);
            if has(&node.attributes, "shape", &["double"])
                || node
                    .attributes
                    .get("peripheries")
                    .is_some_and(|count| count.parse::<u32>().is_ok_and(|count| count > 1))
            {
                picture.states.accept(state);
            }
            labels.push(
                node.attributes
                    .get("label")
                    .filter(|label| &***label != "\\N")
                    .map_or(node.name.clone(), |label| label.replace('\n', " ").trim().to_owned()),
            );
            state
        })
    };
    let states: Vec<_> = nodes.iter().enumerate().map(&mut state_of).collect();
    picture.rename(labels);
    for edge in &edges {
        match (states[edge.from], states[edge.to]) {
            (Some(from), Some(to)) => {
                picture.connect((from, to), label(&edge.attributes), edge.line, reader)?;
                if has(&edge.attributes, "dir", &["both"]) {
                    picture.connect((to, from), label(&edge.attributes), edge.line, reader)?;
                }
            }
            (_, to) => to.into_iter().for_each(|start| picture.states.start(start)),
        }
    }
    let named = nodes.iter().zip(&states).find(|(node, _)| sounds_like_start(&node.name));
    if let Some((node, &Some(state))) = named.filter(|_| picture.states.starts.is_empty()) {
        let message = format!(
            "No arrow marks the start, so {} was taken for it by its name.",
            code(&node.name)
        );
        reader.assume(Code::AssumedStart, node.line, message);
        picture.states.start(state);
    }
    picture.finish("Draw an arrow to it from a point: `start [shape=point]; start -> q0;`.", reader)
}
