//! LaTeX: a whole document, or the maths inside another markup. Nothing here recurses, and every
//! token that is read or made counts against one budget.

mod blocks;
mod commands;
mod definitions;
mod lists;
mod text;
mod walker;

use self::walker::LatexWalk;
use super::page::{Page, PageFile, Surroundings};
use super::typesetter::Typesetter;

pub use self::definitions::Definitions;

/// Whether the text has what only a LaTeX document or a piece of one has.
pub fn recognises(text: &str) -> bool {
    let signs = ["\\documentclass", "\\begin{", "\\section", "\\subsection", "\\item", "\\input{"];
    text.contains('\\') && signs.iter().any(|sign| text.contains(sign))
}

pub fn read(text: &str, around: Surroundings) -> Page {
    let (mut out, mut definitions) = (Typesetter::default(), Definitions::default());
    let mut walker = LatexWalk::new(&mut out, &mut definitions, around);
    walker.files.push(PageFile { name: around.name.to_owned(), text: text.to_owned() });
    walker.is_in_preamble = text.contains("\\begin{document}");
    walker.stream.open(text, 0, 1);
    walker.run();
    let files = walker.files;
    out.finish(files)
}

/// Sets a piece of LaTeX that stands in another markup, from the typesetter's current line on.
pub fn embed(
    text: &str,
    out: &mut Typesetter,
    definitions: &mut Definitions,
    around: Surroundings,
) {
    let line = out.number;
    let mut walker = LatexWalk::new(out, definitions, around);
    walker.stream.open(text, 0, line);
    walker.run();
}
