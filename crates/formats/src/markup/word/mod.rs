//! A Word document: its paragraphs with their automatic numbers, its tables and its equations.

mod numbering;
mod package;

use roxmltree::{Document, Node};

use self::numbering::Numbering;
use self::package::{Package, attribute, child, children, setting};
use super::page::{Content, Page, Role, Surroundings};
use super::typesetter::Typesetter;
use crate::code::Code;
use crate::diagnostic::Diagnostic;

/// Elements nest this deep at most.
const DEEPEST: usize = 100;

/// Whether the bytes are a zip with a Word document's parts.
pub fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") && bytes.windows(13).any(|name| name == b"word/document")
}

pub fn read(bytes: &[u8], around: Surroundings) -> Result<Page, Diagnostic> {
    let broken = |cause: &str| {
        let message = format!(
            "The Word document cannot be read: {cause}. Open it in Word, and save it again as `.docx`."
        );
        Diagnostic::error(Code::BrokenDocument, None, message)
    };
    let package = Package::open(bytes, around.largest).map_err(broken)?;
    let document = Document::parse(&package.document).map_err(|_| broken("its XML is broken"))?;
    let numbering = Numbering::of(&package.numbering, &package.styles);
    let mut walk = WordWalk { out: Typesetter::default(), numbering, is_in_row: false };
    walk.out.number = 1;
    walk.children(document.root_element(), 0).ok_or_else(|| broken("it is nested too deep"))?;
    Ok(walk.out.finish_as_shown(around.name))
}

struct WordWalk {
    out: Typesetter,
    numbering: Numbering,
    is_in_row: bool,
}

/// Whether a setting such as bold is there and not switched off.
fn is_on(settings: Node, name: &str) -> bool {
    child(settings, name).is_some() && !matches!(setting(settings, name), Some("0" | "false"))
}

/// Each method gives `None` past the limit on nesting.
impl WordWalk {
    fn children(&mut self, node: Node, depth: usize) -> Option<()> {
        (depth < DEEPEST).then_some(())?;
        node.children().try_for_each(|child| self.element(child, depth + 1))
    }

    fn element(&mut self, node: Node, depth: usize) -> Option<()> {
        match node.tag_name().name() {
            "p" => self.paragraph(node, depth)?,
            "r" => self.run(node, depth)?,
            "t" => {
                // In an array of equations, `&` only aligns.
                let aligns =
                    node.ancestors().take(6).any(|outer| outer.tag_name().name() == "eqArr");
                self.out.push(
                    &node.text().unwrap_or("").replace(|c| c == '\n' || c == '&' && aligns, " "),
                );
            }
            "tab" => self.out.push(if self.is_in_row { " " } else { "\t" }),
            "br" | "cr" => self.end(Typesetter::end_line),
            "noBreakHyphen" => self.out.push("-"),
            "sym" => {
                let number =
                    attribute(node, "char").and_then(|digits| u32::from_str_radix(digits, 16).ok());
                self.out.push_char(number.and_then(char::from_u32).unwrap_or('\u{fffd}'));
            }
            "tbl" => {
                self.end(Typesetter::end_paragraph);
                self.children(node, depth)?;
                self.end(Typesetter::end_paragraph);
            }
            "tr" => self.row(node, depth)?,
            "drawing" | "pict" | "object" => self.out.insert(Content::Picture(String::new())),
            // Settings, and text that was deleted or is there twice.
            "del" | "moveFrom" | "Fallback" => {}
            name if name.ends_with("Pr") => {}
            _ => self.equation(node, depth)?,
        }
        Some(())
    }

    fn end(&mut self, end: fn(&mut Typesetter)) {
        if self.is_in_row { self.out.space() } else { end(&mut self.out) }
    }

    fn paragraph(&mut self, node: Node, depth: usize) -> Option<()> {
        let placement = self.numbering.placement(node);
        if let Some((id, level)) = &placement.list
            && let Some(label) = self.numbering.next_label(id, *level)
        {
            self.out.depth = *level as u8 + 1;
            if !label.is_empty() {
                self.out.set_role(Role::Item);
                self.out.push(&format!("{label} "));
            }
        }
        if let Some(level) = placement.heading {
            self.out.depth = 0;
            self.out.set_role(Role::Heading { level, printed: None });
        }
        self.children(node, depth)?;
        // People end each line with Enter, so only an empty paragraph is a gap.
        let is_empty = self.out.text().trim().is_empty();
        self.end(if is_empty { Typesetter::end_paragraph } else { Typesetter::end_line });
        Some(())
    }

    fn run(&mut self, node: Node, depth: usize) -> Option<()> {
        let Some(settings) = child(node, "rPr") else { return self.children(node, depth) };
        if ["strike", "dstrike", "vanish"].iter().any(|name| is_on(settings, name)) {
            return Some(());
        }
        let (start, bold) = (self.out.text().len(), u32::from(is_on(settings, "b")));
        self.out.bold += bold;
        self.children(node, depth)?;
        self.out.bold -= bold;
        match setting(settings, "vertAlign") {
            Some("superscript") => self.out.raise(start),
            Some("subscript") => self.out.lower(start),
            _ => {}
        }
        Some(())
    }

    fn row(&mut self, node: Node, depth: usize) -> Option<()> {
        let cells: Vec<Node> = children(node, "tc").collect();
        // A table of one column is a box around paragraphs.
        let outer = self.is_in_row;
        self.is_in_row |= cells.len() > 1;
        for (index, &cell) in cells.iter().enumerate() {
            if index > 0 {
                self.out.next_cell();
            }
            self.children(cell, depth)?;
        }
        self.is_in_row = outer;
        self.end(Typesetter::end_line);
        Some(())
    }

    /// The elements of an equation. Any other element stands for what is in it.
    fn equation(&mut self, node: Node, depth: usize) -> Option<()> {
        let start = self.out.text().len();
        let name = node.tag_name().name();
        let parent = node.parent_element().map_or("", |parent| parent.tag_name().name());
        match name {
            "d" => return self.brackets(node, depth),
            "oMath" => self.out.open_span(),
            _ => {}
        }
        self.children(node, depth)?;
        match (name, parent) {
            ("oMath", _) => self.out.close_span(),
            ("sup", _) => self.out.raise(start),
            ("sub", _) => self.out.lower(start),
            ("num", _) => self.out.push("/"),
            ("e", "mr") => self.out.wide_space(),
            _ => {}
        }
        if matches!((name, parent), ("e", "eqArr") | ("mr", _) | ("oMath", "oMathPara")) {
            self.end(Typesetter::end_line);
        }
        Some(())
    }

    fn brackets(&mut self, node: Node, depth: usize) -> Option<()> {
        let sign = |name: &str, usual| {
            child(node, "dPr").and_then(|settings| setting(settings, name)).unwrap_or(usual)
        };
        self.out.push(sign("begChr", "("));
        for (index, part) in children(node, "e").enumerate() {
            self.out.push(if index > 0 { sign("sepChr", "|") } else { "" });
            self.children(part, depth)?;
        }
        self.out.push(sign("endChr", ")"));
        Some(())
    }
}
