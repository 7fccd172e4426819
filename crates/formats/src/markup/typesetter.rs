//! Builds a page's lines from the pieces of text that a markup's reader finds.

use super::page::{Page, PageFile, PageLine, Role};

/// Stands between things that were set far apart, such as two rules in one row.
pub const WIDE_SPACE: &str = "  ";

#[derive(Default)]
pub struct Typesetter {
    lines: Vec<PageLine>,
    line: PageLine,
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
    pub fn push(&mut self, text: &str) {
        if !text.trim_matches(' ').is_empty() {
            if self.line.number == 0 {
                (self.line.file, self.line.number) = (self.file, self.number);
                self.line.starts_bold = self.bold > 0;
                self.line.depth = self.depth;
            }
            if self.file == self.line.file {
                self.line.last = self.number.max(self.line.last);
            }
        }
        self.line.text.push_str(text);
    }

    pub fn push_char(&mut self, c: char) {
        self.push(c.encode_utf8(&mut [0; 4]));
    }

    /// A space, unless the line is empty or ends in one.
    pub fn space(&mut self) {
        if !self.line.text.is_empty() && !self.line.text.ends_with([' ', '\t']) {
            self.line.text.push(' ');
        }
    }

    pub fn wide_space(&mut self) {
        self.space();
        if !self.line.text.ends_with(WIDE_SPACE) && self.line.text.ends_with(' ') {
            self.line.text.push(' ');
        }
    }

    /// Ends a table's cell.
    pub fn next_cell(&mut self) {
        self.line.text.truncate(self.line.text.trim_end_matches(' ').len());
        self.line.role = Role::Row;
        self.push("\t");
    }

    pub fn text(&self) -> &str {
        &self.line.text
    }

    pub fn set_role(&mut self, role: Role) {
        self.line.role = role;
    }

    pub fn mark_maths(&mut self) {
        self.line.has_maths = true;
    }

    pub fn mark_boxed(&mut self) {
        self.line.is_boxed = true;
    }

    pub fn open_span(&mut self) {
        if self.spans == 0 {
            self.span_start = self.line.text.len();
        }
        self.spans += 1;
    }

    pub fn close_span(&mut self) {
        if self.spans == 1 {
            self.keep_span();
        }
        self.spans = self.spans.saturating_sub(1);
    }

    fn keep_span(&mut self) {
        let span = self.line.text.get(self.span_start..).unwrap_or("").trim();
        if !span.is_empty() {
            self.line.spans.push(span.to_owned());
        }
    }

    /// Takes back the text from `start` on, if it is as short as a script is.
    fn take_script(&mut self, start: usize) -> Option<String> {
        let script = self.line.text.get(start..).filter(|script| script.len() < 100)?;
        let script = script.trim().to_owned();
        self.line.text.truncate(start);
        self.line.text.truncate(self.line.text.trim_end_matches(' ').len());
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
        let mut line = std::mem::take(&mut self.line);
        let is_heading = matches!(line.role, Role::Heading { .. });
        if line.text.trim().is_empty() && !is_heading {
            self.line.follows_gap = line.follows_gap;
            return;
        }
        if line.number == 0 {
            (line.file, line.number, line.last) = (self.file, self.number, self.number);
        }
        line.text.truncate(line.text.trim_end().len());
        self.lines.push(line);
    }

    pub fn end_paragraph(&mut self) {
        self.end_line();
        self.line.follows_gap = true;
    }

    /// A line that is not text: a picture, a link or a mark. It does not end the line around it.
    pub fn insert(&mut self, role: Role, text: &str) {
        let (file, number, depth) = (self.file, self.number, self.depth);
        let last =
            number + if role == Role::Drawing { text.matches('\n').count() as u32 } else { 0 };
        let text = text.to_owned();
        let line = PageLine { file, number, last, text, role, depth, ..PageLine::default() };
        // The label of an item or a heading comes before what stands in it.
        if self.spans == 0 && self.line.role != Role::Row {
            self.end_line();
        }
        self.lines.push(line);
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
            self.set_role(role.clone());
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
        Page { lines: self.lines, files }
    }

    /// For a format whose source nobody reads: the page's own lines are counted and shown.
    pub fn finish_as_shown(self, name: &str) -> Page {
        let mut page = self.finish(Vec::new());
        let mut text = String::new();
        for (line, number) in page.lines.iter_mut().zip(1..) {
            (line.number, line.last) = (number, number);
            text.extend([if line.is_written() { &line.text[..] } else { "" }, "\n"]);
        }
        page.files.push(PageFile { name: name.to_owned(), text });
        page
    }
}
