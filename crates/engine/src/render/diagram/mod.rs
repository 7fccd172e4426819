//! State diagrams and parse trees as SVG, and state diagrams as DOT and Mermaid.

mod geometry;
mod layered;
mod routing;
pub mod svg;
#[cfg(test)]
mod tests;
mod tikz;
pub mod tree;

use super::sketch::Sketch;
use theory::place::Point;

impl Sketch {
    /// Past about 15 states a table reads better, unless the author arranged them.
    pub fn is_legible(&self) -> bool {
        let most = if self.positions.is_empty() { 15 } else { 40 };
        self.nodes.len() <= most
            && self.edges.len() <= 8 * most
            && self.edges.iter().all(|edge| edge.labels.len() <= 24)
    }

    /// A position for each state: its author's, or else ours.
    pub fn placed(&self) -> Vec<Point> {
        if !self.positions.is_empty() {
            return self.positions.clone();
        }
        layered::arrange(self)
            .centres
            .iter()
            .map(|centre| Point { x: 1.3 * centre.x + 60.0, y: 1.3 * centre.y + 60.0 })
            .collect()
    }

    pub fn dot(&self) -> String {
        let quoted = |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"");
        let mut lines = vec!["digraph {".to_owned(), "  rankdir=LR;".to_owned()];
        for (index, node) in self.nodes.iter().enumerate() {
            let shape = if node.accepts { "doublecircle" } else { "circle" };
            lines.push(format!("  s{index} [label=\"{}\", shape={shape}];", quoted(&node.name)));
            lines.extend(
                node.is_start
                    .then(|| format!("  start{index} [shape=point]; start{index} -> s{index};")),
            );
        }
        for edge in &self.edges {
            let labels: Vec<String> = edge.labels.iter().map(|label| quoted(label)).collect();
            lines.push(format!(
                "  s{} -> s{} [label=\"{}\"];",
                edge.from,
                edge.to,
                labels.join("\\n")
            ));
        }
        lines.join("\n") + "\n}\n"
    }

    /// Node ids are generated, and every sign in a label is an entity, so no text can be syntax.
    pub fn mermaid(&self) -> Vec<String> {
        let entity = |c: char| {
            if c.is_alphanumeric() || " ,".contains(c) {
                c.to_string()
            } else {
                format!("#{};", u32::from(c))
            }
        };
        let quoted = |text: &str| text.chars().map(entity).collect::<String>();
        let mut lines = vec!["flowchart LR".to_owned()];
        for (index, node) in self.nodes.iter().enumerate() {
            let (open, close) = if node.accepts { ("(((", ")))") } else { ("((", "))") };
            lines.push(format!("  s{index}{open}\"{}\"{close}", quoted(&node.name)));
            lines.extend(node.is_start.then(|| format!("  start{index}[start] --> s{index}")));
        }
        for edge in &self.edges {
            let labels: Vec<String> = edge.labels.iter().map(|label| quoted(label)).collect();
            lines.push(format!(
                "  s{} {}|\"{}\"| s{}",
                edge.from,
                if edge.is_marked { "==>" } else { "-->" },
                labels.join("<br>"),
                edge.to
            ));
        }
        lines
    }
}
