//! The little that the JFLAP readers need of XML: elements with their text and their lines.

use crate::code::Code;
use crate::reading::reader::Reader;
use crate::wording::shortened;
use theory::alphabet::Alphabet;
use theory::place::Line;

/// A file without the line ends and indentation between its tags. In JFLAP's files those are more
/// than half of the nodes, and their `&#13;` makes each an allocation.
pub struct CompactXml<'a> {
    original: &'a str,
    text: String,
    /// The offset in `text` at which each of the file's lines starts.
    line_starts: Vec<usize>,
}

impl<'a> CompactXml<'a> {
    pub fn of(original: &'a str) -> Self {
        let mut text = String::with_capacity(original.len());
        let mut line_starts = Vec::with_capacity(original.len() / 16);
        for line in original.split('\n') {
            let line = line.strip_suffix("&#13;").unwrap_or(line);
            let trimmed = if text.is_empty() { line.trim_start() } else { line.trim_ascii_start() };
            let is_between_tags = text.is_empty()
                || text.ends_with('>') && (trimmed.is_empty() || trimmed.starts_with('<'));
            if !is_between_tags {
                text.push('\n');
            }
            line_starts.push(text.len());
            text.push_str(if is_between_tags { trimmed } else { line });
        }
        Self { original, text, line_starts }
    }
}

pub struct Xml<'a> {
    document: roxmltree::Document<'a>,
    line_starts: &'a [usize],
}

impl<'a> Xml<'a> {
    pub fn parse(compact: &'a CompactXml, reader: &mut Reader) -> Option<Self> {
        let error = match roxmltree::Document::parse(&compact.text) {
            Ok(document) => return Some(Self { document, line_starts: &compact.line_starts }),
            Err(error) => error,
        };
        // The message must name a place in the file as it is.
        let (text, trimmed) = (compact.original, compact.original.trim_start());
        let skipped = text[..text.len() - trimmed.len()].matches('\n').count();
        let error = roxmltree::Document::parse(trimmed).err().unwrap_or(error);
        use roxmltree::Error::{DtdDetected, UnclosedRootNode, UnexpectedEndOfStream};
        let is_page = trimmed.get(..200).unwrap_or(trimmed).to_lowercase().contains("html");
        let (line, cause) = match error {
            _ if is_page => return reader.fail(Code::NotAnAnswer, Some(1), "This file is a web page. Hand in the JFLAP file itself."),
            DtdDetected => (1, "it declares a DTD or entities, which JFLAP never writes and which are not expanded".to_owned()),
            UnclosedRootNode | UnexpectedEndOfStream => (text.lines().count(), "it ends too early, so it was probably cut off".to_owned()),
            _ => (error.pos().row as usize + skipped, shortened(&error.to_string(), 120).replace('`', "'")),
        };
        let message = format!("The file's XML is broken: {cause}. Save it again from JFLAP.");
        reader.fail(Code::BrokenXml, Some(line as u32), message)
    }

    pub fn root(&self) -> Element<'_> {
        Element { node: self.document.root_element(), line_starts: self.line_starts }
    }
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    node: roxmltree::Node<'a, 'a>,
    line_starts: &'a [usize],
}

impl<'a> Element<'a> {
    pub fn name(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub fn line(self) -> Line {
        Some(self.line_starts.partition_point(|&start| start <= self.node.range().start) as u32)
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.node.attribute(name)
    }

    /// The first text node, untrimmed.
    pub fn text(self) -> &'a str {
        self.node
            .children()
            .find(|child| child.is_text())
            .and_then(|child| child.text())
            .unwrap_or("")
    }

    pub fn elements(self) -> impl DoubleEndedIterator<Item = Element<'a>> {
        self.node.children().filter(|node| node.is_element()).map(move |node| Self { node, ..self })
    }

    pub fn children(self, name: &str) -> impl DoubleEndedIterator<Item = Element<'a>> {
        self.elements().filter(move |child| child.name() == name)
    }

    /// Of repeated fields the last counts.
    pub fn child(self, name: &str) -> Option<Self> {
        self.children(name).next_back()
    }

    /// A child's text; a missing child is empty.
    pub fn field(self, name: &str) -> &'a str {
        self.child(name).map_or("", Self::text)
    }

    /// The text of a field that versions 7 and 8 call by different names.
    pub fn either_field(self, names: [&str; 2]) -> &'a str {
        names.iter().find_map(|name| self.child(name)).map_or("", Self::text)
    }

    /// Version 8: the symbols that a nested structure lists.
    pub fn alphabet(self, kind: &str) -> Alphabet {
        Alphabet::new(self.members(kind).map(Self::text).filter(|name| !name.is_empty()))
    }

    /// Version 8: the nested `<structure>` of this type.
    pub fn part(self, kind: &str) -> Option<Self> {
        self.children("structure").find(|child| child.attribute("type") == Some(kind))
    }

    pub fn is_version_8_machine(self) -> bool {
        self.part("state_set").or(self.part("block_set")).is_some()
    }

    /// Version 8: the elements inside a nested structure.
    pub fn members(self, kind: &str) -> impl Iterator<Item = Element<'a>> + use<'a> {
        self.part(kind).into_iter().flat_map(Self::elements)
    }

    /// This element and all inside it, in the file's order.
    pub fn descendants(self) -> impl Iterator<Item = Element<'a>> {
        self.node
            .descendants()
            .filter(|node| node.is_element())
            .map(move |node| Self { node, ..self })
    }

    pub fn parent(self) -> Option<Self> {
        self.node.parent_element().map(|node| Self { node, ..self })
    }
}
