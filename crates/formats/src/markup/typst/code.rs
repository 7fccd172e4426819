//! The little of Typst's code that is followed: definitions, settings, calls and tables.

use super::walk::{Binding, TypstWalk, is_value, name, named, string};
use crate::lexical::keywords::is_among;
use crate::lexical::latex::symbols;
use crate::lexical::vocabulary::Term;
use crate::markup::includes;
use crate::markup::page::Content;
use crate::markup::typesetter::Typesetter;
use typst_syntax::{SyntaxKind as Syntax, SyntaxNode};

/// Functions of maths that only change how their argument looks.
const STYLES: &str =
    "bold italic upright mono sans serif cal bb text lr mid op underline display inline";
/// Functions that draw, and that show nothing at all.
const DRAWINGS: &str = "image automaton diagram canvas raw-render render";
const UNSEEN: &str = "footnote cite ref label outline bibliography strike hide counter line";

impl TypstWalk<'_> {
    pub fn identifier(&mut self, name: &str) {
        match self.bindings.get(name).cloned() {
            Some(binding) => self.expand(&binding.value),
            None => {
                let name = name.strip_prefix("sym.").unwrap_or(name);
                // A sign that is not known stays as a command, for the notation to complain about.
                self.out.push(&symbols::of_typst(name).map_or(format!("\\{name} "), str::to_owned));
            }
        }
    }

    fn expand(&mut self, value: &SyntaxNode) {
        self.expansions += 1;
        self.node(value);
        self.expansions -= 1;
    }

    pub fn statement(&mut self, node: &SyntaxNode) {
        let parts: Vec<&SyntaxNode> = node.children().filter(is_value).collect();
        match (node.kind(), &parts[..]) {
            (Syntax::LetBinding, [name, value])
                if !value
                    .full_text()
                    .split(['.', '$', ' '])
                    .any(|word| word == name.leaf_text()) =>
            {
                let binding = Binding { parameters: Vec::new(), value: (*value).clone() };
                self.bindings.insert(name.leaf_text().to_string(), binding);
            }
            (Syntax::LetBinding, [closure]) => self.define_function(closure),
            (Syntax::SetRule, [target, arguments, ..]) => {
                let pattern = named(arguments, "numbering").map(string);
                match (target.leaf_text().as_str(), pattern) {
                    ("enum", Some(pattern)) if pattern.len() < 40 => {
                        self.item_pattern = pattern.to_owned()
                    }
                    ("heading", Some(pattern)) => self.numbers_headings = pattern != "none",
                    _ => {}
                }
            }
            (Syntax::ModuleInclude, [path]) => {
                let from = self.files[self.out.file].name.clone();
                match includes::open(
                    &[string(path).to_owned()],
                    &from,
                    &mut self.files,
                    self.around,
                ) {
                    Ok(index) => self.file(index),
                    Err(cause) => self
                        .out
                        .insert(Content::Unreadable(includes::refusal(string(path), &cause))),
                }
            }
            _ => {}
        }
    }

    /// A function is followed only if its body is maths, since other bodies need Typst itself.
    fn define_function(&mut self, closure: &SyntaxNode) {
        let parts: Vec<&SyntaxNode> = closure.children().filter(is_value).collect();
        if let [name, parameters, body] = parts[..]
            && body.kind() == Syntax::Equation
        {
            let names = parameters
                .children()
                .filter(is_value)
                .map(|parameter| parameter.leaf_text().to_string());
            let binding = Binding { parameters: names.take(9).collect(), value: body.clone() };
            self.bindings.insert(name.leaf_text().to_string(), binding);
        }
    }

    pub fn call(&mut self, node: &SyntaxNode) {
        let (Some(callee), Some(arguments)) = (node.children().next(), node.children().last())
        else {
            return;
        };
        let whole = name(callee);
        let function = whole.rsplit('.').next().unwrap_or("");
        let binding =
            self.bindings.get(function).filter(|bound| !bound.parameters.is_empty()).cloned();
        match function {
            _ if let Some(binding) = binding => self.apply(&binding, arguments),
            "table" | "grid" | "tablex" => return self.table(arguments),
            "cases" => return self.each_argument(arguments, Typesetter::end_line),
            "h" => self.out.wide_space(),
            "v" | "pagebreak" | "parbreak" => self.out.end_paragraph(),
            "linebreak" => self.out.end_line(),
            _ if is_among(UNSEEN, function) => {}
            _ if is_among(DRAWINGS, function) => {
                let path = arguments.children().find(is_value).map_or("", string);
                self.out.insert(Content::Picture(path.to_owned()));
            }
            _ if node.kind() == Syntax::MathCall && !is_among(STYLES, function) => {
                return self.children(node);
            }
            _ => {
                self.opening_by_name(function);
                return self.each_argument(arguments, |_| {});
            }
        }
        self.skip(node);
    }

    /// What a template's function means, going by its name.
    fn opening_by_name(&mut self, function: &str) {
        if Term::Answer.has(function) {
            self.out.mark_solution();
        } else if Term::Problem.has(function) {
            self.headings[0] += 1;
            self.items = vec![0];
            self.out.end_paragraph();
            self.out.push(&format!("Problem {}.", self.headings[0]));
            self.out.end_paragraph();
        }
    }

    fn apply(&mut self, function: &Binding, arguments: &SyntaxNode) {
        let mut shadowed = Vec::new();
        for (name, value) in function.parameters.iter().zip(arguments.children().filter(is_value)) {
            let binding = Binding { parameters: Vec::new(), value: value.clone() };
            shadowed.push((name, self.bindings.insert(name.clone(), binding)));
        }
        self.expand(&function.value);
        for (name, outer) in shadowed {
            self.bindings.remove(name);
            self.bindings.extend(outer.map(|outer| (name.clone(), outer)));
        }
    }

    /// Sets the arguments that are content, and calls `after` when each ends.
    fn each_argument(&mut self, arguments: &SyntaxNode, after: fn(&mut Typesetter)) {
        for argument in arguments.children() {
            let is_setting =
                matches!(argument.kind(), Syntax::Ident | Syntax::Binary | Syntax::Dict)
                    && !self.bindings.contains_key(argument.leaf_text().as_str());
            if is_value(&argument) && !is_setting {
                self.node(argument);
                after(&mut self.out);
            } else {
                self.skip(argument);
            }
        }
    }

    fn table(&mut self, arguments: &SyntaxNode) {
        let columns = named(arguments, "columns").map_or(1, |columns| {
            columns
                .leaf_text()
                .parse()
                .unwrap_or_else(|_| columns.children().filter(is_value).count())
        });
        self.out.end_paragraph();
        let outer = std::mem::replace(&mut self.is_in_cell, true);
        self.cells(arguments, columns.max(1), &mut 0);
        self.is_in_cell = outer;
        self.out.end_paragraph();
    }

    fn cells(&mut self, arguments: &SyntaxNode, columns: usize, count: &mut usize) {
        for argument in arguments.children() {
            let callee = argument.children().next().filter(|_| argument.kind() == Syntax::FuncCall);
            let function = callee.map(name).unwrap_or_default();
            if let Some(inner) =
                argument.children().last().filter(|_| function.ends_with(".header"))
            {
                self.cells(inner, columns, count);
            } else if is_value(&argument) && !function.ends_with("line") {
                self.node(argument);
                *count += 1;
                if count.is_multiple_of(columns) {
                    self.out.end_line()
                } else {
                    self.out.next_cell()
                }
            } else {
                self.skip(argument);
            }
        }
    }
}
