//! The states and arrows that all of JFLAP's machines share, in both schemas.

use rustc_hash::FxHashMap;

use super::xml::Element;
use crate::formats::reading::builder::States;
use crate::formats::reading::reader::Reader;
use crate::formats::wording::code;
use crate::theory::place::Point;
use crate::theory::state::StateId;

pub const HOW_TO_START: &str = "In JFLAP, right-click a state and choose Initial.";

pub struct Diagram<'a> {
    pub states: States,
    /// The element of each state.
    pub nodes: Vec<Element<'a>>,
    /// Empty unless every state has a position.
    pub positions: Vec<Point>,
    pub arrows: Vec<(StateId, StateId, Element<'a>)>,
}

/// JFLAP reads an id that is not a number as -1.
fn id(text: &str) -> i64 {
    text.trim().parse().unwrap_or(-1)
}

fn point(element: Element) -> Option<Point> {
    let coordinate =
        |name| element.field(name).trim().parse().ok().filter(|value: &f64| value.abs() < 1e6);
    Some(Point { x: coordinate("x")?, y: coordinate("y")? })
}

impl<'a> Diagram<'a> {
    pub fn read(body: Element<'a>, reader: &mut Reader) -> Option<Self> {
        let is_version_8 = body.part("state_set").or(body.part("block_set")).is_some();
        let container = body.child("automaton").unwrap_or(body);
        let (nodes, arrows): (Vec<Element>, Vec<Element>) = if is_version_8 {
            (
                body.members("state_set").chain(body.members("block_set")).collect(),
                body.members("transition_set").collect(),
            )
        } else {
            (
                container.children("block").chain(container.children("state")).collect(),
                container.children("transition").collect(),
            )
        };
        reader.room_for_states(nodes.len())?;
        reader.room_for_rules(arrows.len())?;
        let id_of = |node: Element| id(node.attribute("id").unwrap_or_else(|| node.field("id")));
        let (mut states, mut by_id) = (States::default(), FxHashMap::default());
        by_id.reserve(nodes.len());
        for &node in &nodes {
            let own = node
                .child("name")
                .map(Element::text)
                .or(node.attribute("name"))
                .filter(|name| !name.trim().is_empty());
            let state = match own {
                Some(name) => states.add(name, node.line()),
                None => states.add(&format!("q{}", id_of(node)), node.line()),
            };
            if by_id.insert(id_of(node), state).is_some() {
                reader.syntax::<()>(
                    node.line(),
                    format!(
                        "Two states have the id {}, so JFLAP cannot open this file either.",
                        id_of(node)
                    ),
                );
            }
        }
        tell_apart(&mut states, nodes.iter().map(|&node| id_of(node)), reader);
        let marked = |mark: &str, part: &str| -> Vec<i64> {
            let inline = nodes.iter().copied().filter(|node| node.child(mark).is_some());
            inline
                .chain(body.members(part).filter(|member| member.child("id").is_some()))
                .map(id_of)
                .collect()
        };
        marked("final", "final_states")
            .iter()
            .filter_map(|id| by_id.get(id))
            .for_each(|&state| states.accept(state));
        let initials = marked("initial", "start_state");
        if let Some(&start) = initials.iter().max().and_then(|id| by_id.get(id)) {
            states.start(start);
            if initials.len() > 1 {
                let state = &states.list[start.index()];
                reader.warn("several-starts", state.line, format!("Several states are marked initial. JFLAP starts in {} alone, and so it was graded.", code(&state.name)));
            }
        }
        let mut connect = |arrow: Element<'a>| {
            let end = |name| {
                arrow
                    .child(name)
                    .and_then(|end| by_id.get(&id(end.child("id").unwrap_or(end).text())))
            };
            match (end("from"), end("to")) {
                (Some(&from), Some(&to)) => Some((from, to, arrow)),
                _ => reader.syntax(arrow.line(), "This transition joins a state that the file does not have, so JFLAP cannot open it either."),
            }
        };
        let arrows = arrows.into_iter().filter_map(&mut connect).collect();
        let layout = body
            .parent()
            .and_then(|graph| graph.child("state_point_map"))
            .into_iter()
            .flat_map(Element::elements);
        let placed: FxHashMap<i64, Point> = layout
            .filter_map(|entry| Some((id(entry.field("state")), point(entry.child("point")?)?)))
            .collect();
        let position = |&node: &Element| point(node).or_else(|| placed.get(&id_of(node)).copied());
        let positions = nodes.iter().map(position).collect::<Option<_>>().unwrap_or_default();
        Some(Self { states, nodes, positions, arrows })
    }
}

/// JFLAP lets names repeat. Feedback must not, so later ones get their id.
fn tell_apart(states: &mut States, ids: impl Iterator<Item = i64>, reader: &mut Reader) {
    for (index, id) in ids.enumerate() {
        let (earlier, rest) = states.list.split_at_mut(index);
        let state = &mut rest[0];
        if earlier.iter().any(|other| other.name == state.name) {
            let name = format!("{}#{id}", state.name);
            reader.assume(
                "repeated-name",
                state.line,
                format!(
                    "Two states are called {}. This report calls the second {}.",
                    code(&state.name),
                    code(&name)
                ),
            );
            state.name = name;
        }
    }
}
