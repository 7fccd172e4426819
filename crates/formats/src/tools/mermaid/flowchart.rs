//! Flowcharts, in which a circle is a state and a double circle an accepting one.

use rustc_hash::FxHashMap;

use super::source::{is_decoration, keyword, lines, plain, says};
use crate::code::Code;
use crate::lexical::scan::split_run;
use crate::lexical::signs::{Sign, is_arrowhead};
use crate::lexical::vocabulary::Term;
use crate::reading::reader::Reader;
use crate::tools::picture::Picture;
use crate::wording::code;
use theory::place::Line;

/// The brackets of each shape, the longer first.
const SHAPES: [(&str, &str); 10] = [
    ("(((", ")))"),
    ("((", "))"),
    ("([", "])"),
    ("[(", ")]"),
    ("[[", "]]"),
    ("{{", "}}"),
    ("(", ")"),
    ("[", "]"),
    ("{", "}"),
    (">", "]"),
];

#[derive(Default)]
struct FlowNode {
    id: String,
    text: Option<String>,
    /// How many circles it is drawn with.
    rings: usize,
    /// The names of its classes, and its own style.
    looks: String,
    line: Line,
}

struct FlowLink {
    from: usize,
    to: usize,
    label: Option<String>,
    line: Line,
}

#[derive(Default)]
struct Flowchart {
    nodes: Vec<FlowNode>,
    by_id: FxHashMap<String, usize>,
    links: Vec<FlowLink>,
}

/// An arrow's label, whether it points forwards and backwards, and the text after it.
type FlowArrow<'a> = (Option<&'a str>, [bool; 2], &'a str);

/// The text up to `close`, and what follows that. Quotes protect what is inside them.
fn until<'a>(text: &'a str, close: &str) -> Option<(&'a str, &'a str)> {
    let quoted = text
        .trim_start()
        .strip_prefix('"')
        .and_then(|rest| Some(text.len() - rest.len() + rest.find('"')? + 1));
    let end = quoted.unwrap_or(0) + text[quoted.unwrap_or(0)..].find(close)?;
    Some((&text[..end], &text[end + close.len()..]))
}

/// `-->`, `==>`, `-.->` or `~~~`, with a label as in `-- a -->` or `-->|a|`.
fn arrow(text: &str) -> Option<FlowArrow<'_>> {
    let shaft = text.strip_prefix('<').unwrap_or(text);
    let rest = shaft.trim_start_matches(['-', '=', '.', '~']);
    let (label, rest) = match (&shaft[..shaft.len() - rest.len()], rest.strip_prefix('>')) {
        (drawn, _) if drawn.starts_with("~~~") => return Some((None, [false; 2], rest)),
        (drawn, Some(rest)) if drawn.len() > 1 => (None, rest),
        (drawn @ ("--" | "==" | "-."), None) => {
            let close = if drawn == "-." { ".->".to_owned() } else { format!("{drawn}>") };
            let (label, rest) = until(rest, &close)?;
            let shorter = label.strip_suffix('-').filter(|inner| !inner.trim().is_empty());
            (Some(shorter.unwrap_or(label)), rest)
        }
        _ => return None,
    };
    let barred = rest.trim_start().strip_prefix('|').and_then(|rest| until(rest, "|"));
    let (label, rest) = barred.map_or((label, rest), |(label, rest)| (Some(label), rest));
    Some((label, [true, shaft.len() < text.len()], rest))
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Picture> {
    let mut chart = Flowchart::default();
    for (index, (text, line)) in lines(text).enumerate() {
        let mut rest =
            if index == 0 { text.split_once(';').map_or("", |(_, rest)| rest) } else { text };
        while !rest.trim().is_empty() && !rest.trim().starts_with("%%") {
            let message = || {
                format!(
                    "{} is not understood. Draw states as `p((p))` and transitions as `p -->|a| q`.",
                    code(rest.trim())
                )
            };
            let most = reader.context.sizes.rules;
            rest = chart
                .statement(rest.trim(), line, most)
                .or_else(|| reader.fail(Code::NotUnderstood, line, message()))?;
            reader.room_for_states(chart.nodes.len() / 2)?;
            reader.room_for_rules(chart.links.len())?;
        }
    }
    chart.into_picture(reader)
}

/// Each method that reads gives the text after what it read.
impl Flowchart {
    fn named(&mut self, id: &str, line: Line) -> usize {
        *self.by_id.entry(id.to_owned()).or_insert_with(|| {
            self.nodes.push(FlowNode { id: id.to_owned(), line, ..FlowNode::default() });
            self.nodes.len() - 1
        })
    }

    /// It stops adding links once there are more than `most`.
    fn statement<'a>(&mut self, text: &'a str, line: Line, most: usize) -> Option<&'a str> {
        let (first, after) = text.split_once(';').unwrap_or((text, ""));
        let (word, rest) = keyword(first);
        if word == "style" || word == "class" {
            let (ids, looks) =
                if word == "style" { rest.split_once(' ') } else { rest.rsplit_once(' ') }?;
            for id in ids.split(',') {
                let node = self.named(id.trim(), line);
                self.nodes[node].looks.extend([" ", &looks[..looks.floor_char_boundary(200)]]);
            }
        }
        if is_decoration(&word) || ["style", "class", "subgraph", "end"].contains(&&word[..]) {
            return Some(after);
        }
        let (mut sources, mut rest) = self.group(text, line)?;
        while !rest.is_empty() && !rest.starts_with([';', '%']) {
            let (label, [forwards, backwards], after) = arrow(rest)?;
            let (targets, after) = self.group(after.trim_start(), line)?;
            let pairs = sources.iter().flat_map(|&from| targets.iter().map(move |&to| (from, to)));
            let ways = pairs
                .flat_map(|(from, to)| {
                    [forwards.then_some((from, to)), backwards.then_some((to, from))]
                })
                .take(2 * most + 2);
            let label = label.map(plain).filter(|label| !label.trim().is_empty());
            let room = (most + 1).saturating_sub(self.links.len());
            let link = |(from, to)| FlowLink { from, to, label: label.clone(), line };
            self.links.extend(ways.flatten().take(room).map(link));
            (sources, rest) = (targets, after);
        }
        Some(rest.trim_start_matches(';')).filter(|rest| rest.len() < text.len())
    }

    /// Nodes with `&` between them.
    fn group<'a>(&mut self, mut text: &'a str, line: Line) -> Option<(Vec<usize>, &'a str)> {
        let mut nodes = Vec::new();
        loop {
            let (node, rest) = self.node(text, line)?;
            nodes.push(node);
            match rest.trim_start().strip_prefix('&').filter(|_| nodes.len() < 50) {
                Some(more) => text = more.trim_start(),
                None => return Some((nodes, rest.trim_start())),
            }
        }
    }

    fn node<'a>(&mut self, text: &'a str, line: Line) -> Option<(usize, &'a str)> {
        let name = |text: &'a str| split_run(text, |c| c.is_alphanumeric() || "_,'*∅".contains(c));
        let (id, mut rest) = Some(name(text)).filter(|(id, _)| !id.is_empty())?;
        let index = self.named(id, line);
        let node = &mut self.nodes[index];
        if let Some(inside) = rest.strip_prefix("@{") {
            let (fields, after) = until(inside, "}")?;
            node.rings = usize::from(fields.contains("circ"))
                + usize::from(["dbl-", "double-"].iter().any(|word| fields.contains(word)));
            let is_dot = ["sm-circ", "small-circle", "f-circ", "start", "junction"]
                .iter()
                .any(|word| fields.contains(word));
            node.text = fields.split('"').nth(1).map(plain).or(is_dot.then(String::new));
            rest = after;
        } else if let Some((open, close)) =
            SHAPES.iter().find(|(open, _)| rest.trim_start_matches(' ').starts_with(open))
        {
            let (text, after) = until(&rest.trim_start()[open.len()..], close)?;
            (node.text, node.rings, rest) =
                (Some(plain(text)), open.matches('(').count().saturating_sub(1), after);
        }
        if let Some((class, after)) = rest.strip_prefix(":::").map(name) {
            node.looks.extend([" ", class]);
            rest = after;
        }
        Some((index, rest))
    }

    /// For each node, whether it is only there for the arrow to the start state to come from.
    fn helpers(&self) -> Vec<bool> {
        let has_circles = self.nodes.iter().any(|node| node.rings > 0);
        let is_unseen = |node: &FlowNode| {
            let text = node.text.as_deref().unwrap_or(&node.id).trim();
            let is_hidden = ["hid", "invis", "none", "transparent", "opacity"]
                .iter()
                .any(|word| node.looks.contains(word));
            !text.contains(char::is_alphanumeric) && !Sign::EmptySet.is(text)
                || is_hidden
                || Term::Start.is_in(text)
                || has_circles && node.rings == 0
        };
        let mut helpers: Vec<bool> = self.nodes.iter().map(is_unseen).collect();
        for link in &self.links {
            helpers[link.to] = false;
            helpers[link.from] &= link.label.as_ref().is_none_or(|label| Term::Start.is_in(label));
        }
        helpers
    }

    fn into_picture(self, reader: &mut Reader) -> Option<Picture> {
        let (mut picture, helpers) = (Picture::default(), self.helpers());
        let has_helper = self.links.iter().any(|link| helpers[link.from]);
        let (mut states, mut names) = (Vec::new(), Vec::new());
        for (node, &is_helper) in self.nodes.iter().zip(&helpers) {
            let text = node.text.as_deref().unwrap_or(&node.id).replace('\n', " ");
            let is_called = |term: Term| {
                says(&text, term) || !node.looks.contains(':') && says(&node.looks, term)
            };
            let marks = [
                !has_helper && (is_called(Term::Start) || text.starts_with(is_arrowhead)),
                node.rings > 1
                    || is_called(Term::Accept) && self.nodes.iter().all(|other| other.rings < 2),
            ];
            let state = (!is_helper).then(|| picture.states.add(&node.id, node.line));
            state.into_iter().for_each(|state| picture.states.mark(state, marks));
            names.extend(state.map(|_| text));
            states.push(state);
        }
        picture.rename(names);
        for FlowLink { from, to, label, line } in self.links {
            match (states[from], states[to]?) {
                (Some(from), to) => picture.connect((from, to), label.as_deref(), line, reader)?,
                (None, start) => picture.states.start(start),
            }
        }
        Some(picture)
    }
}
