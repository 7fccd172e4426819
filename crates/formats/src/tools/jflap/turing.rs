//! JFLAP's Turing machines. Building blocks and variables are expanded into plain states.

use rustc_hash::FxHashMap;

use super::diagram::{Diagram, HOW_TO_START};
use super::xml::Element;
use crate::code::Code;
use crate::lexical::empty_word::is_empty_word_sign;
use crate::lexical::signs::shift;
use crate::reading::reader::Reader;
use crate::reading::turing::TuringBuilder;
use crate::wording::code;
use theory::alphabet::Symbol;
use theory::machine::Model;
use theory::place::Line;
use theory::state::{State, StateId};
use theory::turing::machine::{Action, Instruction, Read, Shift, TuringAcceptance};

/// Each use of a block is a copy of it, so a machine of blocks may pass the limits this many times.
const HEADROOM: usize = 25;

/// A transition, before variables have values.
#[derive(Clone)]
struct BlockStep {
    /// A node of [`BlockExpansion::nodes`].
    to: usize,
    actions: Vec<Action>,
    /// The variable that takes the symbol read, as in `a,b}w`.
    remembers: Option<Symbol>,
    line: Line,
}

/// A state or a block, at some depth of blocks.
struct BlockNode {
    state: State,
    parent: Option<usize>,
    /// For a block with a body, the node that it starts in.
    entry: Option<usize>,
    steps: Vec<BlockStep>,
}

/// Variables with their values, in order.
type Bindings = Vec<(Symbol, Symbol)>;

struct BlockExpansion<'a> {
    /// The first element of each name, which is how JFLAP finds a block's body.
    bodies: FxHashMap<&'a str, Element<'a>>,
    tapes: usize,
    nodes: Vec<BlockNode>,
    /// How many transitions the nodes have together.
    steps: usize,
    builder: TuringBuilder,
}

pub fn read<'a>(root: Element<'a>, body: Element<'a>, reader: &mut Reader) -> Option<Model> {
    let tapes = body.child("tapes").map_or(Some(1), |tapes| {
        tapes.text().trim().parse().ok().filter(|count| (1..=5).contains(count))
    });
    let tapes =
        tapes.or_else(|| reader.syntax(body.line(), "The number of tapes must be from 1 to 5."))?;
    let blank = reader.context.conventions.blank.clone().unwrap_or_else(|| "□".to_owned());
    let mut expansion = BlockExpansion {
        bodies: FxHashMap::default(),
        tapes,
        nodes: Vec::new(),
        steps: 0,
        builder: TuringBuilder::new(&blank, reader),
    };
    root.descendants()
        .for_each(|element| _ = expansion.bodies.entry(element.name()).or_insert(element));
    if root.child("type").is_none() {
        expansion.builder.customs.accepts = expansion.builder.customs.accepts.only_on_halting();
    }
    let start = expansion.expand(body, None, 0, reader)?;
    expansion.finish(start, reader)
}

/// A variable's value, or the symbol itself if it is none.
fn resolved(symbol: Symbol, values: &[(Symbol, Symbol)]) -> Symbol {
    values.iter().find(|&&(variable, _)| variable == symbol).map_or(symbol, |&(_, value)| value)
}

impl<'a> BlockExpansion<'a> {
    /// Adds a machine's nodes and those of its blocks. Returns its initial node, if it has one.
    fn expand(
        &mut self,
        body: Element<'a>,
        parent: Option<usize>,
        depth: usize,
        reader: &mut Reader,
    ) -> Option<Option<usize>> {
        reader.within(depth, reader.context.sizes.nesting, "levels of blocks", "nesting")?;
        let Diagram { states, nodes, positions, arrows } = Diagram::read(body, reader)?;
        let base = self.nodes.len();
        reader.room_for_states(base + nodes.len())?;
        for mut state in states.list {
            // Inside a block, final states mean nothing.
            if let Some(parent) = parent {
                (state.name, state.accepting) =
                    (format!("{}/{}", self.nodes[parent].state.name, state.name), false);
            }
            self.nodes.push(BlockNode { state, parent, entry: None, steps: Vec::new() });
        }
        self.steps += arrows.len();
        for (from, to, arrow) in arrows {
            let step = self.step(arrow, base + to.index(), reader);
            self.nodes[base + from.index()].steps.extend(step);
        }
        reader.room_for_rules(self.steps)?;
        for (index, element) in (base..).zip(nodes) {
            let nested = || element.descendants().find(|inner| inner.is_version_8_machine());
            let inner = self.bodies.get(element.field("tag")).copied().or_else(nested);
            let inner = inner.filter(|inner| inner.elements().next().is_some());
            let ends_at_once = self.nodes[index].state.accepting
                && self.builder.customs.accepts == TuringAcceptance::ByEntering;
            if let Some(inner) = inner.filter(|_| !ends_at_once) {
                reader.headroom = HEADROOM;
                let entry = self.expand(inner, Some(index), depth + 1, reader)?;
                let name = code(&self.nodes[index].state.name);
                self.nodes[index].entry = Some(entry.or_else(|| {
                    let message = format!("The block {name} has no start state. {HOW_TO_START}");
                    reader.fail(Code::NoStartState, inner.line(), message)
                })?);
            }
        }
        if parent.is_none() {
            reader.positions = positions;
        }
        Some(states.starts.first().map(|start| base + start.index()))
    }

    fn symbol(&mut self, text: &str, line: Line, reader: &mut Reader) -> Symbol {
        let is_typed_blank =
            text == " " || text.chars().all(is_empty_word_sign) && !text.is_empty();
        if is_typed_blank && !reader.alphabet.declares(text) {
            reader.assume(Code::JflapLiteral, line, format!("{} was graded as the blank; JFLAP would read it as a symbol. Leave the field empty for a blank.", code(text)));
            return TuringBuilder::BLANK;
        }
        self.builder.symbol(if text.trim().is_empty() { text } else { text.trim() }, reader)
    }

    fn step(&mut self, arrow: Element, to: usize, reader: &mut Reader) -> Option<BlockStep> {
        let mut step = BlockStep { to, actions: Vec::new(), remembers: None, line: arrow.line() };
        let line = step.line;
        for tape in 0..self.tapes {
            let field = |name: &str| {
                let numbered = arrow.children(name).rfind(|field| {
                    field.attribute("tape").map_or(Some(1), |tape| tape.parse().ok())
                        == Some(tape + 1)
                });
                numbered.or_else(|| arrow.child(&format!("{name}{tape}"))).map(Element::text)
            };
            let is_special = |sign: char| self.tapes == 1 && !reader.alphabet.declares_char(sign);
            let (mut read, negates, remembers) =
                (field("read").unwrap_or(""), is_special('!'), is_special('}'));
            if let Some((list, variable)) =
                read.split_once('}').filter(|(list, _)| remembers && !list.is_empty())
            {
                (read, step.remembers) = (list, Some(self.symbol(variable, line, reader)));
            }
            let negated = read.strip_prefix('!').filter(|_| negates);
            let list = negated.unwrap_or(read);
            let names: Vec<&str> =
                if list == "," { vec![list] } else { list.split(',').take(300).collect() };
            if names.len() > 1 && step.remembers.is_none() {
                reader.assume(Code::JflapLiteral, line, format!("All of the list {} was used; JFLAP 7 would not read it so. Draw one transition for each symbol.", code(read)));
            }
            let symbols = names
                .into_iter()
                .filter(|_| list != "~")
                .map(|name| self.symbol(name, line, reader))
                .collect();
            let read = if negated.is_some() != (list == "~") {
                Read::NoneOf(symbols)
            } else {
                Read::OneOf(symbols)
            };
            let only_reads = arrow.attribute("block") == Some("true");
            let write = field("write").unwrap_or("");
            let write = (write != "~" && !only_reads).then(|| self.symbol(write, line, reader));
            let shift = if only_reads {
                Some(Shift::Stay)
            } else {
                shift(field("move").unwrap_or("R").trim())
            };
            let shift = shift
                .or_else(|| reader.syntax(line, "This transition's move is not L, R or S."))?;
            step.actions.push(Action { read, write, shift });
        }
        Some(step)
    }

    fn leaf(&self, node: usize) -> usize {
        std::iter::successors(Some(node), |&node| self.nodes[node].entry).last().unwrap_or(node)
    }

    /// A state's own steps; then, on what none of them reads, its block's; and so on outwards.
    fn steps_of(&self, leaf: usize, values: &[(Symbol, Symbol)]) -> Vec<BlockStep> {
        let mut steps: Vec<BlockStep> = Vec::new();
        for node in std::iter::successors(Some(leaf), |&node| self.nodes[node].parent) {
            let inner = steps.len();
            for mut step in self.nodes[node].steps.iter().cloned() {
                let (Read::OneOf(symbols) | Read::NoneOf(symbols)) = &mut step.actions[0].read;
                symbols.iter_mut().for_each(|symbol| *symbol = resolved(*symbol, values));
                step.actions[0].read =
                    steps[..inner].iter().fold(step.actions[0].read.clone(), |read, other| {
                        read.without(&other.actions[0].read)
                    });
                steps.push(step);
            }
        }
        steps
    }

    /// One state for each leaf and each assignment of the variables that a run can reach.
    fn finish(mut self, start: Option<usize>, reader: &mut Reader) -> Option<Model> {
        let has_variables =
            self.nodes.iter().flat_map(|node| &node.steps).any(|step| step.remembers.is_some());
        let start = start.map(|start| self.leaf(start));
        let seeds = (0..self.nodes.len()).filter(|&node| {
            self.nodes[node].entry.is_none() && (!has_variables || Some(node) == start)
        });
        let mut states: Vec<(usize, Bindings)> = seeds.map(|node| (node, Vec::new())).collect();
        let mut numbers: FxHashMap<_, _> =
            states.iter().cloned().zip(StateId::all(states.len())).collect();
        if has_variables {
            for name in reader.alphabet.names() {
                self.builder.tape_alphabet.intern(name);
            }
        }
        while let Some((leaf, values)) = states.get(self.builder.states.list.len()).cloned() {
            reader.room_for_states(states.len())?;
            let from = self.add_state(leaf, &values);
            if Some(leaf) == start && values.is_empty() {
                self.builder.states.start(from);
            }
            for step in self.steps_of(leaf, &values) {
                for (actions, values) in self.cases_of(&step, &values) {
                    let to =
                        *numbers.entry((self.leaf(step.to), values)).or_insert_with_key(|key| {
                            states.push(key.clone());
                            StateId(states.len() as u32 - 1)
                        });
                    self.builder.add(Instruction { from, to, actions, line: step.line }, reader)?;
                }
            }
        }
        if has_variables || self.nodes.len() != states.len() {
            reader.positions.clear();
        }
        self.builder.finish(self.tapes, HOW_TO_START, reader)
    }

    /// The state for a leaf under these values. It accepts if its outermost block does.
    fn add_state(&mut self, leaf: usize, values: &[(Symbol, Symbol)]) -> StateId {
        let (state, names) = (&self.nodes[leaf].state, &self.builder.tape_alphabet);
        let mut name = state.name.clone();
        for &(variable, value) in values {
            name += &format!(" {}={}", names.name(variable), names.name(value));
        }
        let id = self.builder.states.add(&name, state.line);
        let outwards = std::iter::successors(Some(leaf), |&node| self.nodes[node].parent);
        if self.nodes[outwards.last().unwrap_or(leaf)].state.accepting {
            self.builder.states.accept(id);
        }
        id
    }

    /// A step's actions, with the values after it: one case for each symbol that it can remember.
    fn cases_of(&self, step: &BlockStep, values: &Bindings) -> Vec<(Vec<Action>, Bindings)> {
        let written_with = |mut actions: Vec<Action>, values: Bindings| {
            actions[0].write = actions[0].write.map(|written| resolved(written, &values));
            (actions, values)
        };
        let Some(variable) = step.remembers else {
            return vec![written_with(step.actions.clone(), values.clone())];
        };
        let remembering = |symbol: Symbol| {
            let (mut actions, mut values) = (step.actions.clone(), values.clone());
            values.retain(|&(known, _)| known != variable);
            values.push((variable, symbol));
            values.sort_unstable();
            actions[0].read = Read::OneOf(vec![symbol]);
            written_with(actions, values)
        };
        let symbols = Symbol::all(self.builder.tape_alphabet.len());
        symbols
            .filter(|&s| s != variable && step.actions[0].read.matches(s))
            .map(remembering)
            .collect()
    }
}
