//! The states and arrows that all of JFLAP's machines share, in both schemas.

use rustc_hash::FxHashMap;

use super::xml::Element;
use crate::code::Code;
use crate::reading::builder::States;
use crate::reading::reader::Reader;
use crate::wording::code;
use theory::place::Point;
use theory::state::StateId;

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

fn id_of(node: Element) -> i64 {
    id(node.attribute("id").unwrap_or_else(|| node.field("id")))
}

type StatesById = FxHashMap<i64, StateId>;

impl<'a> Diagram<'a> {
    pub fn read(body: Element<'a>, reader: &mut Reader) -> Option<Self> {
        let (nodes, arrows) = nodes_and_arrows(body);
        reader.room_for_states(nodes.len())?;
        reader.room_for_rules(arrows.len())?;
        let (mut states, by_id) = states_of(&nodes, reader);
        tell_apart(&mut states, nodes.iter().map(|&node| id_of(node)), reader);
        apply_marks(body, &nodes, &by_id, &mut states, reader);
        let arrows =
            arrows.into_iter().filter_map(|arrow| with_ends(arrow, &by_id, reader)).collect();
        let positions = positions(body, &nodes).unwrap_or_default();
        Some(Self { states, nodes, positions, arrows })
    }
}

fn nodes_and_arrows(body: Element) -> (Vec<Element>, Vec<Element>) {
    if body.is_version_8_machine() {
        let nodes = body.members("state_set").chain(body.members("block_set"));
        return (nodes.collect(), body.members("transition_set").collect());
    }
    let container = body.child("automaton").unwrap_or(body);
    let nodes = container.children("block").chain(container.children("state"));
    (nodes.collect(), container.children("transition").collect())
}

fn states_of(nodes: &[Element], reader: &mut Reader) -> (States, StatesById) {
    let (mut states, mut by_id) = (States::default(), StatesById::default());
    by_id.reserve(nodes.len());
    for &node in nodes {
        let id = id_of(node);
        let name = node.child("name").map(Element::text).or(node.attribute("name"));
        let state = match name.filter(|name| !name.trim().is_empty()) {
            Some(name) => states.add(name, node.line()),
            None => states.add(&format!("q{id}"), node.line()),
        };
        if by_id.insert(id, state).is_some() {
            let message =
                format!("Two states have the id {id}, so JFLAP cannot open this file either.");
            reader.syntax::<()>(node.line(), message);
        }
    }
    (states, by_id)
}

/// Marks the accepting states and the start, whether the states say so or lists beside them.
fn apply_marks(
    body: Element,
    nodes: &[Element],
    by_id: &StatesById,
    states: &mut States,
    reader: &mut Reader,
) {
    let marked = |mark: &str, part: &str| -> Vec<i64> {
        let inline = nodes.iter().copied().filter(|node| node.child(mark).is_some());
        let listed = body.members(part).filter(|member| member.child("id").is_some());
        inline.map(id_of).chain(listed.map(id_of)).collect()
    };
    for &state in marked("final", "final_states").iter().filter_map(|id| by_id.get(id)) {
        states.accept(state);
    }
    let initials = marked("initial", "start_state");
    let Some(&start) = initials.iter().max().and_then(|id| by_id.get(id)) else { return };
    states.start(start);
    if initials.len() > 1 {
        let state = &states.list[start.index()];
        let message = format!(
            "Several states are marked initial. JFLAP starts in {} alone, and so it was graded.",
            code(&state.name)
        );
        reader.warn(Code::SeveralStarts, state.line, message);
    }
}

fn with_ends<'a>(
    arrow: Element<'a>,
    by_id: &StatesById,
    reader: &mut Reader,
) -> Option<(StateId, StateId, Element<'a>)> {
    let end = |name| {
        let end = arrow.child(name)?;
        by_id.get(&id(end.child("id").unwrap_or(end).text()))
    };
    let (Some(&from), Some(&to)) = (end("from"), end("to")) else {
        let message = "This transition joins a state that the file does not have, so JFLAP cannot open it either.";
        return reader.syntax(arrow.line(), message);
    };
    Some((from, to, arrow))
}

/// Version 8 keeps the positions beside the machine. `None` unless every state has one.
fn positions(body: Element, nodes: &[Element]) -> Option<Vec<Point>> {
    let layout = body.parent().and_then(|graph| graph.child("state_point_map"));
    let entries = layout.into_iter().flat_map(Element::elements);
    let placed: FxHashMap<i64, Point> = entries
        .filter_map(|entry| Some((id(entry.field("state")), point(entry.child("point")?)?)))
        .collect();
    nodes.iter().map(|&node| point(node).or_else(|| placed.get(&id_of(node)).copied())).collect()
}

/// JFLAP lets names repeat. Feedback must not, so later ones get their id.
fn tell_apart(states: &mut States, ids: impl Iterator<Item = i64>, reader: &mut Reader) {
    for (index, id) in ids.enumerate() {
        let (earlier, rest) = states.list.split_at_mut(index);
        let state = &mut rest[0];
        if earlier.iter().any(|other| other.name == state.name) {
            let name = format!("{}#{id}", state.name);
            let message = format!(
                "Two states are called {}. This report calls the second {}.",
                code(&state.name),
                code(&name)
            );
            reader.assume(Code::RepeatedName, state.line, message);
            state.name = name;
        }
    }
}
