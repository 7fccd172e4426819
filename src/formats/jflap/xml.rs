//! The little that the JFLAP readers need of XML: elements with their text and their lines.

use crate::formats::diagnostic::shortened;
use crate::formats::reader::Reader;
use crate::theory::machine::Line;

pub struct Xml<'a> {
    document: roxmltree::Document<'a>,
    /// The offset at which each line starts, counting blank lines before the document.
    line_starts: Vec<usize>,
}

impl<'a> Xml<'a> {
    pub fn parse(text: &'a str, reader: &mut Reader) -> Option<Self> {
        let trimmed = text.trim_start();
        let skipped = text[..text.len() - trimmed.len()].matches('\n').count();
        let mut line_starts = Vec::with_capacity(text.len() / 16 + skipped + 1);
        line_starts.resize(skipped + 1, 0);
        line_starts.extend(
            trimmed.bytes().enumerate().filter(|&(_, byte)| byte == b'\n').map(|(at, _)| at + 1),
        );
        let error = match roxmltree::Document::parse(trimmed) {
            Ok(document) => return Some(Self { document, line_starts }),
            Err(error) => error,
        };
        use roxmltree::Error::{DtdDetected, UnclosedRootNode, UnexpectedEndOfStream};
        let is_page = trimmed.get(..200).unwrap_or(trimmed).to_lowercase().contains("html");
        let (line, cause) = match error {
            _ if is_page => return reader.fail("not-an-answer", Some(1), "This file is a web page. Hand in the JFLAP file itself."),
            DtdDetected => (1, "it declares a DTD or entities, which JFLAP never writes and which are not expanded".to_owned()),
            UnclosedRootNode | UnexpectedEndOfStream => (text.lines().count(), "it ends too early, so it was probably cut off".to_owned()),
            _ => (error.pos().row as usize + skipped, shortened(&error.to_string(), 120).replace('`', "'")),
        };
        reader.fail(
            "broken-xml",
            Some(line as u32),
            format!("The file's XML is broken: {cause}. Save it again from JFLAP."),
        )
    }

    pub fn root(&self) -> Element<'_> {
        Element { node: self.document.root_element(), line_starts: &self.line_starts }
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

    /// Version 8: the nested `<structure>` of this type.
    pub fn part(self, kind: &str) -> Option<Self> {
        self.children("structure").find(|child| child.attribute("type") == Some(kind))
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
