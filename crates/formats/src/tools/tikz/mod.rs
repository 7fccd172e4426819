//! Pictures for TikZ's `automata` library.

pub mod syntax;

use rustc_hash::FxHashMap;

use self::syntax::{Cursor, Preamble};
use super::picture::{Lines, Picture};
use crate::code::Code;
use crate::lexical::latex::tokens::without_comments;
use crate::reading::reader::Reader;
use crate::wording::code;
use theory::machine::Model;
use theory::place::Line;
use theory::state::StateId;

pub fn recognises(text: &str) -> bool {
    text.contains("\\begin{tikzpicture}") || text.contains("\\node") && text.contains("state")
}

struct TikzNode {
    id: String,
    label: String,
    options: Vec<String>,
    line: Line,
}

/// Ends are what stood in parentheses: a node, perhaps with an anchor, or a coordinate.
struct Arrow {
    from: String,
    to: String,
    label: Option<String>,
    options: Vec<String>,
    line: Line,
}

impl Arrow {
    fn leaving(from: &str, options: &[String], line: Line) -> Self {
        Self {
            from: from.to_owned(),
            to: String::new(),
            label: None,
            options: options.to_vec(),
            line,
        }
    }

    fn add_label(&mut self, row: &str) {
        self.label = Some(format!("{}\n{row}", self.label.take().unwrap_or_default()));
    }

    /// `->`, `<-` or `<->`; the last one given counts.
    fn tips(&self) -> &str {
        self.options
            .iter()
            .rfind(|option| ["->", "<-", "<->"].contains(&&option[..]))
            .map_or("->", |tips| tips)
    }
}

/// Each node's state, or `None` for a node that is not one.
type StatesByName<'a> = FxHashMap<&'a str, Option<StateId>>;

struct Drawing<'a> {
    preamble: &'a Preamble,
    lines: &'a Lines,
    nodes: Vec<TikzNode>,
    arrows: Vec<Arrow>,
}

fn has(options: &[String], names: &[&str]) -> bool {
    options.iter().any(|option| {
        names.iter().any(|name| {
            option == name
                || option
                    .strip_prefix(name)
                    .is_some_and(|rest| rest.starts_with(' ') && !rest.contains('='))
        })
    })
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    let text = &without_comments(text);
    let (preamble, lines) = (Preamble::of(text), Lines::of(text));
    let body = syntax::last_picture(text, "node", &lines, reader);
    let mut cursor = Cursor { text: &text[..body.end], at: body.start };
    let mut drawing =
        Drawing { preamble: &preamble, lines: &lines, nodes: Vec::new(), arrows: Vec::new() };
    let shared = preamble.options(cursor.group('[', ']').unwrap_or(""));
    while !cursor.is_done() {
        drawing.statement(&mut cursor, &shared, reader)?;
        reader.room_for_states(drawing.nodes.len())?;
        reader.room_for_rules(drawing.arrows.len())?;
    }
    drawing.into_picture(reader)?.finish("Give its node the option `initial`.", reader)
}

impl Drawing<'_> {
    fn refuse<T>(&self, cursor: &Cursor, reader: &mut Reader) -> Option<T> {
        let found = code(cursor.rest().lines().next().unwrap_or(""));
        let message = format!(
            "{found} is not understood. Draw states with `\\node[state] (q0) {{…}};` and transitions with `(q0) edge node {{a}} (q1)`."
        );
        reader.fail(Code::NotUnderstood, self.lines.at(cursor.at), message)
    }

    fn statement(
        &mut self,
        cursor: &mut Cursor,
        shared: &[String],
        reader: &mut Reader,
    ) -> Option<()> {
        if cursor.take(";") || cursor.skip_definition() {
            return Some(());
        }
        let starts_path = cursor.take("\\path")
            || cursor.take("\\draw")
            || ["\\node", "\\coordinate"].iter().any(|word| cursor.rest().starts_with(word))
                && cursor.take("\\");
        if starts_path {
            self.path(cursor, shared.to_vec(), reader)
        } else {
            self.refuse(cursor, reader)
        }
    }

    /// Everything up to the semicolon.
    fn path(
        &mut self,
        cursor: &mut Cursor,
        mut options: Vec<String>,
        reader: &mut Reader,
    ) -> Option<()> {
        let (first_arrow, mut current) = (self.arrows.len(), String::new());
        // The arrow that still needs its target, and whether the pen moves there.
        let mut pending: Option<(Arrow, bool)> = None;
        while !cursor.take(";") && !cursor.is_done() {
            let line = self.lines.at(cursor.at);
            let is_edge = cursor.take("edge");
            if is_edge
                || ["to", "--", "-|", "|-"].iter().any(|word| cursor.take(word))
                || cursor.skip_controls()
            {
                let arrow = Arrow::leaving(&current, &options, line);
                pending = Some((arrow, !is_edge));
            } else if let Some(written) = cursor.group('[', ']') {
                let list = pending.as_mut().map_or(&mut options, |(arrow, _)| &mut arrow.options);
                list.extend(self.preamble.options(written));
                list.truncate(200);
            } else if cursor.take("node") || cursor.take("coordinate") {
                let node = self.node(cursor, line);
                let arrow = pending
                    .as_mut()
                    .map(|(arrow, _)| arrow)
                    .or(self.arrows[first_arrow..].last_mut());
                if let Some(arrow) = arrow.filter(|_| !has(&node.options, &["state"])) {
                    arrow.add_label(&node.label);
                } else {
                    current.clone_from(&node.id);
                    self.nodes.push(node);
                }
            } else if let Some(place) = cursor.place() {
                let pen_moves = pending.as_ref().is_none_or(|&(_, pen_moves)| pen_moves);
                self.arrows.extend(
                    pending.take().map(|(arrow, _)| Arrow { to: place.to_owned(), ..arrow }),
                );
                if pen_moves {
                    place.clone_into(&mut current);
                }
            } else {
                return self.refuse(cursor, reader);
            }
            reader.room_for_rules(self.arrows.len())?;
        }
        match pending {
            Some((arrow, _)) => reader
                .syntax(arrow.line, format!("An edge from {} has no target.", code(&arrow.from))),
            None => Some(()),
        }
    }

    /// Options, name and position come in any order before the text.
    fn node(&self, cursor: &mut Cursor, line: Line) -> TikzNode {
        let mut node = TikzNode {
            id: String::new(),
            label: String::new(),
            options: self.preamble.options("every node"),
            line,
        };
        loop {
            if let Some(options) = cursor.group('[', ']') {
                node.options.extend(self.preamble.options(options));
                node.options.truncate(200);
            } else if cursor.take("at") {
                cursor.place();
            } else if let Some(id) = cursor.group('(', ')') {
                id.trim().clone_into(&mut node.id);
            } else {
                node.label = self.preamble.plain(cursor.group('{', '}').unwrap_or(""));
                return node;
            }
        }
    }

    fn into_picture(self, reader: &mut Reader) -> Option<Picture> {
        let (mut picture, mut labels, mut by_id) =
            (Picture::default(), Vec::new(), StatesByName::default());
        for node in &self.nodes {
            let is_state = has(&node.options, &["state", "circle", "accepting", "initial"])
                && !has(&node.options, &["draw=none"]);
            if !is_state {
                by_id.insert(&node.id, None);
                continue;
            }
            let state = picture
                .states
                .add(if node.id.is_empty() { &node.label } else { &node.id }, node.line);
            labels.push(node.label.replace('\n', " "));
            if has(&node.options, &["initial"]) {
                picture.states.start(state);
            }
            if has(&node.options, &["accepting", "double"]) {
                picture.states.accept(state);
            }
            by_id.insert(&node.id, Some(state));
        }
        picture.rename(labels);
        for arrow in &self.arrows {
            self.draw(arrow, &by_id, &mut picture, reader)?;
        }
        Some(picture)
    }

    /// Adds an arrow as a transition, or as the mark of the start. Fails only past the size limit.
    fn draw(
        &self,
        arrow: &Arrow,
        by_id: &StatesByName,
        picture: &mut Picture,
        reader: &mut Reader,
    ) -> Option<()> {
        let mut end =
            |place: &str| match by_id.get(place).or_else(|| by_id.get(place.rsplit_once('.')?.0)) {
                Some(&state) => Some(state),
                None if place.contains([',', ':', '$']) => Some(None),
                None => reader.syntax(
                    arrow.line,
                    format!("An edge uses {}, and no node has that name.", code(place)),
                ),
            };
        let target = if has(&arrow.options, &["loop"]) || arrow.to.is_empty() {
            &arrow.from
        } else {
            &arrow.to
        };
        let (Some(mut from), Some(mut to)) = (end(&arrow.from), end(target)) else {
            return Some(());
        };
        if arrow.tips() == "<-" {
            std::mem::swap(&mut from, &mut to);
        }
        let label = arrow.label.clone().or_else(|| self.quoted_label(arrow));
        let text = label.as_deref().unwrap_or("").trim();
        match (from, to) {
            (Some(from), Some(to)) => {
                if text.contains('\\') {
                    let message =
                        format!("The label {} has a command that is not known.", code(text));
                    reader.fail::<()>(Code::NotUnderstood, arrow.line, message);
                }
                picture.connect((from, to), label.as_deref(), arrow.line, reader)?;
                if arrow.tips() == "<->" {
                    picture.connect((to, from), label.as_deref(), arrow.line, reader)?;
                }
            }
            (None, Some(start)) if text.is_empty() || text.to_lowercase().contains("start") => {
                picture.states.start(start)
            }
            _ => {
                let message = "This line does not join two nodes with the option `state`.";
                reader.fail::<()>(Code::NotUnderstood, arrow.line, message);
            }
        }
        Some(())
    }

    /// A label in the syntax of the `quotes` library.
    fn quoted_label(&self, arrow: &Arrow) -> Option<String> {
        let quoted =
            arrow.options.iter().find_map(|option| option.strip_prefix('"')?.rsplit_once('"'));
        quoted.map(|(label, _)| self.preamble.plain(label))
    }
}
