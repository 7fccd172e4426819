//! The parts of a Word file, which is a zip of XML.

use std::io::{Cursor, Read};

use roxmltree::Node;
use zip::ZipArchive;

/// Word's XML is this many times as long as the text in it, and more only in a bomb.
const XML_A_BYTE: usize = 8;

pub struct Package {
    pub document: String,
    pub numbering: String,
    pub styles: String,
}

impl Package {
    /// On failure, the cause.
    pub fn open(bytes: &[u8], largest: usize) -> Result<Self, &'static str> {
        let mut archive =
            ZipArchive::new(Cursor::new(bytes)).map_err(|_| "it is damaged or was cut off")?;
        let limit = largest.saturating_mul(XML_A_BYTE);
        let mut part = |name: &str| {
            let mut text = String::new();
            let entry = archive.by_name(name).map_err(|_| "it has no text that can be unpacked")?;
            entry
                .take(limit as u64 + 1)
                .read_to_string(&mut text)
                .map_err(|_| "its text is damaged")?;
            let too_large = "its text is past the limit (`file_size` under `[limits]`)";
            if text.len() > limit { Err(too_large) } else { Ok(text) }
        };
        Ok(Self {
            document: part("word/document.xml")?,
            numbering: part("word/numbering.xml").unwrap_or_default(),
            styles: part("word/styles.xml").unwrap_or_default(),
        })
    }
}

pub fn child<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    children(node, name).next()
}

pub fn children<'a, 'i>(node: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| child.tag_name().name() == name)
}

/// An attribute, in whatever namespace.
pub fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|found| found.name() == name).map(|found| found.value())
}

/// The `val` of the child with this name.
pub fn setting<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    attribute(child(node, name)?, "val")
}
