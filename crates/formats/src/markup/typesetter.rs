//! Builds a page's blocks from the pieces of text that a markup's reader finds.

use std::mem::take;

use super::page::{Block, Content, Page, PageFile, Place, Role, Text};

/// Stands between things that were set far apart, such as two rules in one row.
pub const WIDE_SPACE: &str = "  ";

#[derive(Default)]
pub struct Typesetter {
    blocks: Vec<Block>,
    /// The line that is being set.
    text: Text,
    is_row: bool,
    follows_gap: bool,
    /// Its place and its depth in lists, once it has more than spaces.
    start: Option<(Place, u8)>,
    /// Where the text that comes next stands in the source.
    pub file: usize,
    pub number: u32,
    /// How many lists, and how many bold groups, are open.
    pub depth: u8,
    pub bold: u32,
    /// How many spans are open, and where in the line the outermost starts.
    spans: u32,
    span_start: usize,
    code_blocks: u32,
}

impl Typesetter {
    fn here(&self) -> Place {
        Place { file: self.file, line: self.number, last_line: self.number, printed: None }
    }

    pub fn push(&mut self, text: &str) {
        if !text.trim_matches(' ').is_empty() {
            if self.start.is_none() {
                self.start = Some((self.here(), self.depth));
                self.text.starts_bold = self.bold > 0;
            }
            if let Some((place, _)) = &mut self.start
                && place.file == self.file
            {
                place.last_line = self.number.max(place.last_line);
            }
        }
        self.text.plain.push_str(text);
    }

    pub fn push_char(&mut self, c: char) {
        self.push(c.encode_utf8(&mut [0; 4]));
    }

    /// A space, unless the line is empty or ends in one.
    pub fn space(&mut self) {
        if !self.text.plain.is_empty() && !self.text.plain.ends_with([' ', '\t']) {
            self.text.plain.push(' ');
        }
    }

    pub fn wide_space(&mut self) {
        self.space();
        if !self.text.plain.ends_with(WIDE_SPACE) && self.text.plain.ends_with(' ') {
            self.text.plain.push(' ');
        }
    }

    /// Ends a table's cell.
    pub fn next_cell(&mut self) {
        self.text.plain.truncate(self.text.plain.trim_end_matches(' ').len());
        (self.text.role, self.is_row) = (Role::Body, true);
        self.push("\t");
    }

    pub fn text(&self) -> &str {
        &self.text.plain
    }

    pub fn set_role(&mut self, role: Role) {
        (self.text.role, self.is_row) = (role, false);
    }

    pub fn mark_maths(&mut self) {
        self.text.has_maths = true;
    }

    pub fn mark_boxed(&mut self) {
        self.text.is_boxed = true;
    }

    pub fn open_span(&mut self) {
        if self.spans == 0 {
            self.span_start = self.text.plain.len();
        }
        self.spans += 1;
    }

    pub fn close_span(&mut self) {
        if self.spans == 1 {
            self.keep_span();
        }
        self.spans = self.spans.saturating_sub(1);
    }

    pub fn push_span(&mut self, text: &str) {
        self.open_span();
        self.push(text);
        self.close_span();
    }

    fn keep_span(&mut self) {
        let span = self.text.plain.get(self.span_start..).unwrap_or("").trim();
        if !span.is_empty() {
            self.text.spans.push(span.to_owned());
        }
    }

    /// Takes back the text from `start` on, if it is as short as a script is.
    fn take_script(&mut self, start: usize) -> Option<String> {
        let script = self.text.plain.get(start..).filter(|script| script.len() < 100)?;
        let script = script.trim().to_owned();
        self.text.plain.truncate(start);
        self.text.plain.truncate(self.text.plain.trim_end_matches(' ').len());
        Some(script)
    }

    /// Makes the text from `start` on an exponent.
    pub fn raise(&mut self, start: usize) {
        match self.take_script(start).as_deref() {
            None | Some("") => {}
            Some(star @ ("*" | "∗" | "⋆")) => self.push(star),
            Some("\\*") => self.push("*"),
            Some("+") => self.push("^+"),
            Some(primes) if primes.chars().all(|c| c == '\'') => self.push(primes),
            Some(exponent) => self.push(&format!("^{{{exponent}}}")),
        }
    }

    /// Makes the text from `start` on a subscript.
    pub fn lower(&mut self, start: usize) {
        if let Some(script) = self.take_script(start).filter(|script| !script.is_empty()) {
            self.mark_maths();
            self.push(&format!("_{}", script.replace([' ', ',', '{', '}'], "")));
        }
    }

    pub fn end_line(&mut self) {
        if self.spans > 0 {
            self.keep_span();
        }
        self.span_start = 0;
        let (mut text, is_row) = (take(&mut self.text), take(&mut self.is_row));
        let start = self.start.take();
        if text.plain.trim().is_empty() && !matches!(text.role, Role::Heading { .. }) {
            return;
        }
        text.plain.truncate(text.plain.trim_end().len());
        let (place, depth) = start.unwrap_or_else(|| (self.here(), 0));
        let content = if is_row { Content::TableRow(text) } else { Content::Text(text) };
        self.blocks.push(Block { place, content, depth, follows_gap: take(&mut self.follows_gap) });
    }

    pub fn end_paragraph(&mut self) {
        self.end_line();
        self.follows_gap = true;
    }

    /// Adds a block that is not text. Inside maths, code or a row, it does not end the line.
    pub fn insert(&mut self, content: Content) {
        let mut place = self.here();
        if let Content::Drawing(source) = &content {
            place.last_line += source.matches('\n').count() as u32;
        }
        // The label of an item or a heading comes before what stands in it.
        if self.spans == 0 && !self.is_row {
            self.end_line();
        }
        self.blocks.push(Block { place, content, depth: self.depth, follows_gap: false });
    }

    pub fn mark_solution(&mut self) {
        self.insert(Content::SolutionMark { is_boxed: false });
    }

    /// The role of the lines of a new code block.
    pub fn new_code_block(&mut self) -> Role {
        self.end_paragraph();
        self.code_blocks += 1;
        Role::Code(self.code_blocks)
    }

    /// A code block whose first line is the current one.
    pub fn code(&mut self, text: &str) {
        let role = self.new_code_block();
        for line in text.split('\n') {
            self.set_role(role);
            self.push(line);
            if line.trim().is_empty() {
                self.end_paragraph()
            } else {
                self.end_line()
            }
            self.number += 1;
        }
        self.number -= 1;
        self.end_paragraph();
    }

    pub fn finish(mut self, files: Vec<PageFile>) -> Page {
        self.end_line();
        Page { blocks: self.blocks, files }
    }

    /// For a format whose source nobody reads: the page's own lines are counted and shown.
    pub fn finish_as_shown(self, name: &str) -> Page {
        let mut page = self.finish(Vec::new());
        let mut text = String::new();
        for (block, number) in page.blocks.iter_mut().zip(1..) {
            (block.place.line, block.place.last_line) = (number, number);
            text.extend([if block.is_written() { block.as_str() } else { "" }, "\n"]);
        }
        page.files.push(PageFile { name: name.to_owned(), text });
        page
    }
}
