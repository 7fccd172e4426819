//! The state of a walk through Typst's syntax, and what it asks of a node.

use crate::markup::page::{PageFile, Surroundings};
use crate::markup::typesetter::Typesetter;
use rustc_hash::FxHashMap;
use typst_syntax::{SyntaxKind as Syntax, SyntaxNode};

/// What a `let` names: a value, or a function's body and parameters.
#[derive(Clone)]
pub struct Binding {
    pub parameters: Vec<String>,
    pub value: SyntaxNode,
}

pub struct TypstWalk<'a> {
    pub out: Typesetter,
    pub around: Surroundings<'a>,
    pub files: Vec<PageFile>,
    pub bindings: FxHashMap<String, Binding>,
    /// The patterns for the labels of items and of headings.
    pub item_pattern: String,
    pub numbers_headings: bool,
    /// The count of each open list, and of each level of heading.
    pub items: Vec<u32>,
    pub headings: [u32; 8],
    /// How many definitions are being set, whose text stands elsewhere in the source.
    pub expansions: usize,
    pub is_in_cell: bool,
    pub is_in_maths: bool,
    pub depth: usize,
    pub steps_left: usize,
}

pub fn is_value(node: &&SyntaxNode) -> bool {
    let kind = node.kind();
    let signs = [Syntax::Comma, Syntax::Colon, Syntax::Eq, Syntax::Named, Syntax::Hash];
    !(kind.is_trivia() || kind.is_grouping() || kind.is_keyword() || signs.contains(&kind))
}

/// The value of the argument with this name.
pub fn named<'n>(arguments: &'n SyntaxNode, name: &str) -> Option<&'n SyntaxNode> {
    let is_it = |node: &&SyntaxNode| {
        node.kind() == Syntax::Named
            && node.children().next().is_some_and(|key| key.leaf_text() == name)
    };
    arguments.children().find(is_it)?.children().last()
}

pub fn string(node: &SyntaxNode) -> &str {
    node.leaf_text().trim_matches('"')
}

/// Its text, if that is as short as a name is.
pub fn name(node: &SyntaxNode) -> String {
    if node.len() < 60 { node.full_text().to_string() } else { String::new() }
}
