//! Typst's markup and maths.

use super::walk::{TypstWalk, is_value, name, string};
use crate::lexical::latex::symbols;
use crate::markup::numbering::{samples, styled};
use crate::markup::page::Role;
use crate::markup::typesetter::Typesetter;
use typst_syntax::{SyntaxKind as Syntax, SyntaxNode};

/// Nodes, definitions and included files nest this deep at most.
const DEEPEST: usize = 150;
/// Each byte of source allows this many steps.
const STEPS_A_BYTE: usize = 8;

impl TypstWalk<'_> {
    pub fn file(&mut self, index: usize) {
        let text = &self.files[index].text;
        self.steps_left += STEPS_A_BYTE * text.len();
        let root = typst_syntax::parse(text);
        let outer = (self.out.file, self.out.number);
        (self.out.file, self.out.number) = (index, 1);
        self.node(&root);
        self.out.end_paragraph();
        if index > 0 {
            (self.out.file, self.out.number) = outer;
        }
    }

    /// Goes past a node without setting it.
    pub fn skip(&mut self, node: &SyntaxNode) {
        if self.expansions == 0 {
            self.out.number += node.full_text().matches('\n').count() as u32;
        }
    }

    pub fn children(&mut self, node: &SyntaxNode) {
        node.children().for_each(|child| self.node(child));
    }

    pub fn node(&mut self, node: &SyntaxNode) {
        let cost = 1 + node.leaf_text().len();
        self.steps_left =
            if self.depth < DEEPEST { self.steps_left.saturating_sub(cost) } else { 0 };
        if self.steps_left == 0 {
            return;
        }
        self.depth += 1;
        match node.kind() {
            Syntax::Heading => self.heading(node),
            Syntax::EnumItem | Syntax::ListItem => self.item(node),
            Syntax::Equation => self.equation(node),
            Syntax::MathAttach => self.attachment(node),
            Syntax::FuncCall | Syntax::MathCall => self.call(node),
            Syntax::Raw => self.raw(node),
            Syntax::Strong => {
                self.out.bold += 1;
                self.children(node);
                self.out.bold -= 1;
            }
            Syntax::Ident | Syntax::MathIdent | Syntax::MathFieldAccess | Syntax::FieldAccess => {
                self.identifier(&name(node));
            }
            Syntax::LetBinding | Syntax::SetRule | Syntax::ModuleInclude => {
                self.statement(node);
                self.skip(node);
            }
            Syntax::ShowRule | Syntax::ModuleImport | Syntax::Ref | Syntax::Closure => {
                self.skip(node)
            }
            _ if node.children().len() > 0 => self.children(node),
            _ => self.leaf(node),
        }
        self.depth -= 1;
    }

    fn leaf(&mut self, node: &SyntaxNode) {
        let text = node.leaf_text().as_str();
        match node.kind() {
            Syntax::Space if text.contains('\n') && self.is_in_maths => self.out.wide_space(),
            Syntax::Space if text.contains('\n') && !self.is_in_cell => self.out.end_line(),
            Syntax::Linebreak if !self.is_in_cell => self.out.end_line(),
            Syntax::Parbreak if !self.is_in_cell => self.out.end_paragraph(),
            Syntax::Space | Syntax::Linebreak | Syntax::Parbreak => self.out.space(),
            Syntax::MathAlignPoint => self.out.wide_space(),
            Syntax::Escape => self.out.push(&text[1..]),
            Syntax::Str => self.out.push(string(node)),
            Syntax::MathShorthand | Syntax::Shorthand => {
                self.out.push(symbols::of_typst(text).unwrap_or(text));
            }
            Syntax::Text | Syntax::MathText | Syntax::SmartQuote | Syntax::Int | Syntax::Error => {
                self.out.push(&text.replace('\n', " "));
            }
            Syntax::Comma
            | Syntax::LeftParen
            | Syntax::RightParen
            | Syntax::Semicolon
            | Syntax::Slash
            | Syntax::MathPrimes
                if self.is_in_maths =>
            {
                self.out.push(text)
            }
            _ => {}
        }
        if self.is_in_maths && !node.kind().is_trivia() {
            self.out.mark_maths();
        }
        self.skip(node);
    }

    fn heading(&mut self, node: &SyntaxNode) {
        let level = node.children().next().map_or(1, SyntaxNode::len).clamp(1, 7);
        self.headings[level] += 1;
        self.headings[level + 1..].fill(0);
        self.items = vec![0];
        self.out.end_paragraph();
        let printed = self.numbers_headings.then_some(self.headings[level]);
        self.out.set_role(Role::Heading { level: level as u8, printed });
        self.children(node);
        self.out.end_paragraph();
    }

    fn item(&mut self, node: &SyntaxNode) {
        let marker = node.children().next().map_or("", |marker| marker.leaf_text());
        let label = match self.items.last_mut().filter(|_| node.kind() == Syntax::EnumItem) {
            Some(count) => {
                *count = marker.trim_end_matches('.').parse::<u16>().map_or(*count + 1, u32::from);
                let count = *count;
                self.label(count)
            }
            None => "•".to_owned(),
        };
        self.out.end_line();
        self.out.depth = self.out.depth.saturating_add(1);
        self.out.set_role(Role::Item);
        self.out.push(&format!("{label} "));
        self.items.push(0);
        self.children(node);
        self.items.pop();
        self.out.end_line();
        self.out.depth -= 1;
    }

    /// A pattern such as `1.a)` has a sample for each depth, and its last serves the deeper ones.
    fn label(&self, count: u32) -> String {
        let pattern = &self.item_pattern;
        let all: Vec<(usize, char)> = samples(pattern).collect();
        let (Some(first), Some(last)) = (all.first(), all.last()) else {
            return format!("{count}.");
        };
        let (_, sample) = all.get(self.items.len().saturating_sub(1)).unwrap_or(last);
        format!("{}{}{}", &pattern[..first.0], styled(count, *sample), &pattern[last.0 + 1..])
    }

    fn equation(&mut self, node: &SyntaxNode) {
        let is_padded = node.children().nth(1).is_some_and(|second| second.kind() == Syntax::Space);
        let stands_apart = is_padded && !self.is_in_cell && !self.is_in_maths;
        let outer = std::mem::replace(&mut self.is_in_maths, true);
        if stands_apart {
            self.out.end_paragraph();
        }
        self.out.open_span();
        self.children(node);
        self.out.close_span();
        if stands_apart {
            self.out.end_paragraph();
        }
        self.is_in_maths = outer;
    }

    fn attachment(&mut self, node: &SyntaxNode) {
        let mut script: Option<fn(&mut Typesetter, usize)> = None;
        for child in node.children() {
            match child.kind() {
                Syntax::Hat => script = Some(Typesetter::raise),
                Syntax::Underscore => script = Some(Typesetter::lower),
                _ if script.is_some() && is_value(&child) => {
                    let start = self.out.text().len();
                    // The brackets around a script only say where it ends.
                    let is_bracket = |part: &&SyntaxNode| part.kind().is_grouping();
                    match child.kind() {
                        Syntax::Math => child
                            .children()
                            .filter(|part| !is_bracket(part))
                            .for_each(|part| self.node(part)),
                        _ => self.node(child),
                    }
                    script.take().into_iter().for_each(|finish| finish(&mut self.out, start));
                }
                _ => self.node(child),
            }
        }
    }

    fn raw(&mut self, node: &SyntaxNode) {
        let text = node.full_text();
        let (number, inside) = (self.out.number, text.trim_matches('`'));
        if let Some(start) = inside.find('\n') {
            self.out.code(&inside[start..]);
        } else {
            self.out.push_span(inside);
        }
        self.out.number = number;
        self.skip(node);
    }
}
