//! A state diagram without its geometry, with a run or a repair marked.

use formats::wording::shortened;
use formats::write::{drawn, text};
use theory::machine::{Machine, Model};
use theory::place::Point;
use theory::state::StateId;

/// A state diagram, without its geometry.
pub struct Sketch {
    pub nodes: Vec<SketchNode>,
    pub edges: Vec<SketchEdge>,
    /// Where the author put the nodes; empty if unknown.
    pub positions: Vec<Point>,
}

pub struct SketchNode {
    pub name: String,
    pub is_start: bool,
    pub accepts: bool,
    pub is_marked: bool,
    /// The distance from the start.
    pub depth: Option<usize>,
}

/// All transitions from one state to another.
pub struct SketchEdge {
    pub from: usize,
    pub to: usize,
    /// The lines of the label.
    pub labels: Vec<String>,
    pub is_marked: bool,
}

impl Sketch {
    /// `None` for a model that has no states.
    pub fn of(
        machine: &Machine,
        positions: &[Point],
        marked_parts: &[usize],
        marked_states: &[StateId],
    ) -> Option<Self> {
        let label = |index: usize| shortened(&text::arrow_label(machine, index), 40);
        let mut sketch = Self::labelled(machine, positions, marked_parts, label)?;
        for (node, id) in sketch.nodes.iter_mut().zip((0..).map(StateId)) {
            (node.name, node.is_marked) = (shortened(&node.name, 24), marked_states.contains(&id));
        }
        Some(sketch)
    }

    /// A sketch in which nothing is cut short, so that it can be read back.
    pub fn in_full(machine: &Machine, positions: &[Point]) -> Option<Self> {
        Self::labelled(machine, positions, &[], |index| drawn::label(machine, index))
    }

    fn labelled(
        machine: &Machine,
        positions: &[Point],
        marked_parts: &[usize],
        label: impl Fn(usize) -> String,
    ) -> Option<Self> {
        let graph = machine.model.graph()?;
        let node = |(id, depth): (StateId, Option<usize>)| SketchNode {
            name: graph.states[id.index()].name.clone(),
            is_start: graph.starts.contains(&id),
            accepts: graph.states[id.index()].accepting,
            is_marked: false,
            depth,
        };
        let mut edges: Vec<SketchEdge> = Vec::with_capacity(graph.arrows.len());
        let mut places = rustc_hash::FxHashMap::default();
        for (index, &(from, to, _)) in graph.arrows.iter().enumerate() {
            let place = *places.entry((from, to)).or_insert_with(|| {
                edges.push(SketchEdge {
                    from: from.index(),
                    to: to.index(),
                    labels: Vec::new(),
                    is_marked: false,
                });
                edges.len() - 1
            });
            edges[place].labels.push(label(index));
            edges[place].is_marked |= marked_parts.contains(&index);
        }
        if matches!(machine.model, Model::Automaton(_)) {
            for edge in edges.iter_mut().filter(|edge| edge.labels.len() > 1) {
                edge.labels.sort();
                edge.labels = edge.labels.chunks(6).map(|line| line.join(", ")).collect();
            }
        }
        let positions =
            if positions.len() == graph.states.len() { positions.to_vec() } else { Vec::new() };
        Some(Self {
            nodes: StateId::all(graph.states.len()).zip(graph.depths()).map(node).collect(),
            edges,
            positions,
        })
    }
}
