//! DOT's syntax: a graph as nodes and edges, with default attributes applied.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::code::Code;
use crate::reading::reader::Reader;
use crate::tools::picture::Lines;
use crate::tools::source::replaced;
use crate::wording::{code, joined};
use theory::place::Line;

/// Only these are kept, so copying the defaults to each node and edge stays cheap.
const MEANINGFUL: [&str; 8] =
    ["label", "xlabel", "taillabel", "headlabel", "shape", "style", "peripheries", "dir"];
const LONGEST_VALUE: usize = 2000;

/// What a backslash means in a quoted name.
const ESCAPES: [(&str, &str); 5] =
    [("\\\"", "\""), ("\\\n", ""), ("\\n", "\n"), ("\\lambda", "λ"), ("\\l", "\n")];

pub type Attributes = BTreeMap<&'static str, Rc<str>>;

pub struct DotNode {
    pub name: String,
    pub attributes: Attributes,
    pub line: Line,
}

pub struct DotEdge {
    pub from: usize,
    pub to: usize,
    pub attributes: Attributes,
    pub line: Line,
}

/// The offset of the `{` that opens the graph, if a line starts one.
pub fn start(text: &str) -> Option<usize> {
    let mut offset = 0;
    text.split_inclusive('\n').take(200).find_map(|line| {
        offset += line.len();
        let lower = line.trim_start().chars().take(20).collect::<String>().to_lowercase();
        let rest = lower.trim_start_matches("strict").trim_start();
        let brace = text[offset - line.len()..].find('{').map(|at| offset - line.len() + at);
        brace.filter(|_| rest.starts_with("digraph") || rest.starts_with("graph {"))
    })
}

/// The text that an HTML label shows, with a line for each row of a table.
fn shown_text(html: &str) -> String {
    let mut text = String::new();
    for (index, piece) in html.split(['<', '>']).enumerate() {
        let tag = piece.to_lowercase();
        text.push_str(if index % 2 == 0 {
            piece
        } else if tag.starts_with("br") || tag == "/tr" {
            "\n"
        } else {
            ""
        });
    }
    text
}

fn without_entities(text: String) -> String {
    let known = [
        ("&epsilon;", "ε"),
        ("&#949;", "ε"),
        ("&#x3b5;", "ε"),
        ("&lambda;", "λ"),
        ("&#955;", "λ"),
        ("&Sigma;", "Σ"),
        ("&empty;", "∅"),
        ("&rarr;", "→"),
        ("&nbsp;", " "),
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&amp;", "&"),
    ];
    if text.contains('&') { replaced(&text, &known) } else { text }
}

struct DotParser<'a, 'r> {
    text: &'a str,
    rest: &'a str,
    lines: Lines,
    reader: &'a mut Reader<'r>,
    nodes: Vec<DotNode>,
    edges: Vec<DotEdge>,
    by_name: FxHashMap<String, usize>,
}

pub fn parse(text: &str, reader: &mut Reader) -> Option<(Vec<DotNode>, Vec<DotEdge>)> {
    let (nodes, edges, by_name) = Default::default();
    let mut parser = DotParser {
        text,
        rest: &text[start(text)? + 1..],
        lines: Lines::of(text),
        reader,
        nodes,
        edges,
        by_name,
    };
    parser.block(Default::default(), 0)?;
    parser.skip();
    if !parser.rest.trim_start_matches(';').trim().is_empty() {
        let message = "Only the first graph was read; what follows it was ignored.";
        parser.reader.warn(Code::NotUnderstood, parser.line(), message);
    }
    Some((parser.nodes, parser.edges))
}

impl DotParser<'_, '_> {
    fn line(&self) -> Line {
        self.lines.at(self.text.len() - self.rest.len())
    }

    /// Skips spaces and comments.
    fn skip(&mut self) {
        loop {
            self.rest = self.rest.trim_start();
            let end = if self.rest.starts_with("/*") {
                "*/"
            } else if self.rest.starts_with("//") || self.rest.starts_with('#') {
                "\n"
            } else {
                return;
            };
            self.rest = self.rest.split_once(end).map_or("", |(_, after)| after);
        }
    }

    fn take(&mut self, sign: &str) -> bool {
        self.skip();
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn unexpected<T>(&mut self, wanted: &str) -> Option<T> {
        let found = self.rest.lines().next().map_or_else(|| "the end of the file".to_owned(), code);
        self.reader
            .syntax(self.line(), format!("The DOT graph needs {wanted} here, but has {found}."))
    }

    fn name(&mut self) -> Option<String> {
        self.skip();
        let (mut depth, mut escaped) = (0, false);
        let length = match self.rest.chars().next() {
            Some('"') => self.rest[1..]
                .find(|c| {
                    !std::mem::replace(&mut escaped, false) && {
                        escaped = c == '\\';
                        c == '"'
                    }
                })
                .map(|at| at + 2),
            Some('<') => self
                .rest
                .find(|c| {
                    depth += i32::from(c == '<') - i32::from(c == '>');
                    depth == 0
                })
                .map(|at| at + 1),
            _ => {
                let sign = usize::from(
                    self.rest.starts_with('-')
                        && self.rest[1..].starts_with(|c: char| c.is_ascii_digit()),
                );
                let is_part = |c: char| c.is_alphanumeric() || "_.".contains(c) || !c.is_ascii();
                Some(self.rest.len() - self.rest[sign..].trim_start_matches(is_part).len())
            }
        };
        let Some((written, rest)) = length
            .filter(|length| (1..=LONGEST_VALUE).contains(length))
            .map(|length| self.rest.split_at(length))
        else {
            return self.unexpected("a name");
        };
        self.rest = rest;
        let inside = || &written[1..written.len() - 1];
        Some(without_entities(match written.chars().next() {
            Some('"') => {
                joined(inside().split("\\\\").map(|piece| replaced(piece, &ESCAPES)), "\\")
            }
            Some('<') => shown_text(inside()),
            _ => written.to_owned(),
        }))
    }

    fn attributes(&mut self, into: &mut Attributes) -> Option<()> {
        while self.take("[") {
            while !self.take("]") {
                let key = self.name()?;
                let value = if self.take("=") { self.name()? } else { "true".to_owned() };
                let known = MEANINGFUL.iter().find(|known| known.eq_ignore_ascii_case(&key));
                into.extend(known.map(|&key| (key, value.into())));
                let _ = self.take(",") || self.take(";");
            }
        }
        Some(())
    }

    /// Statements up to the closing brace. Returns the nodes that they mention.
    /// `defaults` are those for nodes and for edges.
    fn block(&mut self, mut defaults: [Attributes; 2], depth: usize) -> Option<Vec<usize>> {
        self.reader.room_for_nesting(depth)?;
        let mut mentioned = BTreeSet::new();
        while !self.take("}") {
            if self.take(";") || self.take(",") {
                continue;
            }
            let line = self.line();
            if !self.setting(&mut defaults)? {
                mentioned.extend(self.chain(&defaults, depth, line)?);
            }
        }
        Some(mentioned.into_iter().collect())
    }

    /// Reads `node [..]`, `edge [..]`, `graph [..]` or `key = value`, and says whether one was there.
    fn setting(&mut self, defaults: &mut [Attributes; 2]) -> Option<bool> {
        let statement = self.rest;
        if statement.starts_with('{') {
            return Some(false);
        }
        let keyword = self.name()?.to_lowercase();
        let subject = ["node", "edge", "graph"].iter().position(|known| *known == keyword);
        if let Some(index) = subject.filter(|_| !statement.starts_with('"')) {
            self.attributes(defaults.get_mut(index).unwrap_or(&mut Attributes::new()))?;
        } else if self.take("=") {
            self.name()?;
        } else {
            self.rest = statement;
            return Some(false);
        }
        Some(true)
    }

    /// Nodes, or a chain of edges, with their attributes. Returns the nodes that it mentions.
    fn chain(
        &mut self,
        defaults: &[Attributes; 2],
        depth: usize,
        line: Line,
    ) -> Option<Vec<usize>> {
        let mut ends = vec![self.endpoint(defaults, depth)?];
        while self.take("->") {
            ends.push(self.endpoint(defaults, depth)?);
            self.reader.room_for_rules(ends.len())?;
        }
        if self.take("--") {
            return self
                .reader
                .syntax(line, "An edge written `--` has no direction. Use `digraph` and `->`.");
        }
        let mut attributes = if ends.len() > 1 { defaults[1].clone() } else { Attributes::new() };
        self.attributes(&mut attributes)?;
        if let [nodes] = &ends[..] {
            nodes.iter().for_each(|&node| self.nodes[node].attributes.extend(attributes.clone()));
        }
        for pair in ends.windows(2) {
            self.reader.room_for_rules(self.edges.len() + pair[0].len() * pair[1].len())?;
            for &from in &pair[0] {
                let edge = |&to| DotEdge { from, to, attributes: attributes.clone(), line };
                self.edges.extend(pair[1].iter().map(edge));
            }
        }
        Some(ends.concat())
    }

    /// A subgraph, or nodes with commas between them.
    fn endpoint(&mut self, defaults: &[Attributes; 2], depth: usize) -> Option<Vec<usize>> {
        self.skip();
        if let Some(rest) =
            self.rest.strip_prefix("subgraph").filter(|rest| rest.starts_with([' ', '{']))
        {
            self.rest = rest;
            self.skip();
            if !self.rest.starts_with('{') {
                self.name()?;
            }
        }
        if self.take("{") {
            return self.block(defaults.clone(), depth + 1);
        }
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.take(",") {
            self.skip();
            let (line, name) = (self.line(), self.name()?);
            nodes.push(*self.by_name.entry(name).or_insert_with_key(|name| {
                self.nodes.push(DotNode {
                    name: name.clone(),
                    attributes: defaults[0].clone(),
                    line,
                });
                self.nodes.len() - 1
            }));
            self.reader.room_for_states(self.nodes.len().max(nodes.len()))?;
            // Ports only say where an arrow touches the node.
            while self.take(":") {
                self.name()?;
            }
        }
        Some(nodes)
    }
}
