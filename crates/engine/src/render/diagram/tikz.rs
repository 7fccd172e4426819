//! A state diagram for TikZ's `automata` library.

use crate::render::sketch::{Sketch, SketchEdge};
use formats::lexical::latex::symbols;
use theory::place::Point;

/// Pixels of our own layout to a centimetre.
const PIXELS: f64 = 55.0;

/// Text as LaTeX's maths, in which every character stands for itself.
fn maths(text: &str) -> String {
    let piece = |c: char| match c {
        '{' | '}' | '$' | '%' | '#' | '&' | '_' => format!("\\{c}"),
        ' ' => "\\ ".to_owned(),
        '"' => "\\texttt{\"}".to_owned(),
        '\\' => "\\mbox{\\textbackslash}".to_owned(),
        _ => symbols::latex_name(c).map_or(c.to_string(), |name| format!("{{\\{name}}}")),
    };
    text.chars().map(piece).collect()
}

/// `q12` with its digits as a subscript, and a word in italics.
fn name(text: &str) -> String {
    let (letters, digits) =
        text.split_at(text.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    match letters.chars().count() {
        1 if !digits.is_empty() && letters.starts_with(char::is_alphabetic) => {
            format!("{}_{{{digits}}}", maths(letters))
        }
        0 | 1 => maths(text),
        _ => format!("\\mathit{{{}}}", maths(text)),
    }
}

impl Sketch {
    pub fn tikz(&self) -> String {
        let mut lines = vec![
            "% Needs \\usepackage{amssymb,tikz} and \\usetikzlibrary{automata}.".to_owned(),
            "\\begin{tikzpicture}[->, >=stealth, auto, align=center, initial text=]".to_owned(),
        ];
        let places = self.placed();
        for (index, (node, place)) in self.nodes.iter().zip(&places).enumerate() {
            let marks = [(node.is_start, ", initial"), (node.accepts, ", accepting")];
            let marks: String =
                marks.iter().filter(|(has, _)| *has).map(|(_, mark)| *mark).collect();
            let (x, y) = (place.x / PIXELS, -place.y / PIXELS);
            lines.push(format!(
                "  \\node[state{marks}] (s{index}) at ({x:.1}, {y:.1}) {{${}$}};",
                name(&node.name)
            ));
        }
        let ends: rustc_hash::FxHashSet<(usize, usize)> =
            self.edges.iter().map(|edge| (edge.from, edge.to)).collect();
        for SketchEdge { from, to, labels, .. } in &self.edges {
            let (start, end) = (places[*from], places[*to]);
            // A straight arrow would hide the one that comes back, or run through a state.
            let is_crossed = |(index, place): (usize, &Point)| {
                let detour =
                    (*place - start).length() + (end - *place).length() - (end - start).length();
                index != *from && index != *to && detour < 12.0
            };
            let shape = match () {
                () if from == to => "[loop above]",
                () if ends.contains(&(*to, *from)) || places.iter().enumerate().any(is_crossed) => {
                    "[bend left]"
                }
                () => "",
            };
            let rows: Vec<String> =
                labels.iter().map(|label| format!("${}$", maths(label))).collect();
            lines.push(format!(
                "  \\path (s{from}) edge{shape} node {{{}}} (s{to});",
                rows.join(" \\\\ ")
            ));
        }
        lines.join("\n") + "\n\\end{tikzpicture}\n"
    }
}
