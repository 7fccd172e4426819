//! Markdown, and plain text, which is read alike. The parser says what each line is, and the text
//! comes from the source, so that plain text keeps its stars and its columns.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::html;
use super::inline::Inline;
use super::latex::{self, Definitions};
use super::page::{Page, PageFile, Role, Surroundings};
use super::typesetter::Typesetter;
use crate::lexical::keywords::is_among;
use crate::lexical::signs::{Sign, is_arrowhead};

/// What starts a block of HTML, and what ends it.
const HTML_BLOCKS: [(&str, &str); 11] = [
    ("<!--", "-->"),
    ("<table", "</table>"),
    ("<pre>", "</pre>"),
    ("<pre ", "</pre>"),
    ("<style", "</style>"),
    ("<script", "</script>"),
    ("<ol", "</ol>"),
    ("<h1", "</h1>"),
    ("<h2", "</h2>"),
    ("<h3", "</h3>"),
    ("<h4", "</h4>"),
];

/// The end of a block is looked for this many lines on, and in vain this many times.
const LONGEST_BLOCK: usize = 1000;
const MOST_UNCLOSED: usize = 20;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum LineForm {
    #[default]
    Text,
    Heading(u8),
    /// With the number that it gets where its list has one number all the way down.
    Item(Option<u32>),
    Row,
    /// What the page does not show, such as the line under a heading.
    Hidden,
}

#[derive(Clone, Copy, Default)]
struct LineShape {
    form: LineForm,
    depth: u8,
}

/// The last item of an open list: its number as typed, and as shown.
type LastItem = Option<(u32, u32)>;

/// Whether a line may be a title, and is no part of an answer.
fn is_worded(line: &str, around: Surroundings) -> bool {
    let is_letter = |c: char| c.is_alphabetic() && !(around.is_symbol)(c);
    let is_notation = |c: char| is_arrowhead(c) || "|*\t:=".contains(c);
    line.matches(is_letter).count() > 2
        && !line.contains(is_notation)
        && !line.trim().contains("  ")
}

fn shapes(text: &str, lines: &[&str], around: Surroundings) -> Vec<LineShape> {
    let ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let line_at = |offset: usize| ends.partition_point(|&end| end < offset);
    let mut shapes = vec![LineShape::default(); lines.len()];
    let mut lists: Vec<LastItem> = Vec::new();
    for (event, range) in Parser::new_ext(text, Options::ENABLE_TABLES).into_offset_iter() {
        let (first, last) = (line_at(range.start), line_at(range.end.saturating_sub(1)));
        match event {
            Event::Start(Tag::List(_)) => lists.push(None),
            Event::End(TagEnd::List(_)) => _ = lists.pop(),
            Event::Start(Tag::Item) => {
                let first = line_at(range.end - text[range.clone()].trim_start().len()).min(last);
                let renumbered = lists.last_mut().and_then(|list| renumber(lines[first], list));
                shapes[first] = LineShape {
                    form: LineForm::Item(renumbered),
                    depth: lists.len().min(99) as u8,
                };
            }
            Event::Start(Tag::Heading { level, .. }) if last <= first + 1 => {
                // A line of dashes is also drawn under the first row of a table, and between answers.
                let is_title = first == last || is_worded(lines[first], around);
                if is_title {
                    shapes[last].form = LineForm::Hidden;
                    shapes[first].form = LineForm::Heading(level as u8);
                }
            }
            Event::Start(Tag::Table(_)) => {
                shapes[first..=last].iter_mut().for_each(|shape| shape.form = LineForm::Row);
                shapes[last.min(first + 1)].form = LineForm::Hidden;
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Indented))
            | Event::Text(_)
            | Event::Code(_) => {
                shapes[first].depth = shapes[first].depth.max(lists.len().min(99) as u8);
            }
            _ => {}
        }
    }
    shapes
}

/// The number that an item is shown with, if that is not the one that was typed.
fn renumber(line: &str, last: &mut LastItem) -> Option<u32> {
    let typed: u32 = line.trim_start().split(['.', ')']).next()?.parse().ok()?;
    let shown = last.filter(|&(before, _)| before == typed).map_or(typed, |(_, shown)| shown + 1);
    *last = Some((typed, shown));
    (shown != typed).then_some(shown)
}

/// The line without the marks of a block quote. A table's `>p` keeps its mark.
fn unquoted(mut line: &str) -> &str {
    while let Some(rest) = line.trim_start().strip_prefix('>')
        && (rest.is_empty() || rest.starts_with([' ', '>']))
    {
        line = rest.strip_prefix(' ').unwrap_or(rest);
    }
    line
}

/// The fence that a line opens, what stands before it, and the language that it names.
fn fence(line: &str) -> Option<(&str, &'static str, &str)> {
    let (at, mark) = ["```", "~~~"].into_iter().find_map(|mark| Some((line.find(mark)?, mark)))?;
    let language = line[at..].trim_start_matches(['`', '~']).trim();
    let is_label = line[..at].trim().len() <= 12;
    (is_label && !language.contains('`')).then_some((&line[..at], mark, language))
}

struct MarkdownWalk<'a> {
    lines: Vec<&'a str>,
    shapes: Vec<LineShape>,
    out: Typesetter,
    inline: Inline<'a>,
    unclosed: usize,
}

pub fn read(text: &str, around: Surroundings) -> Page {
    let lines: Vec<&str> = text.split('\n').collect();
    let mut walk = MarkdownWalk {
        shapes: shapes(text, &lines, around),
        lines,
        out: Typesetter::default(),
        inline: Inline { around, definitions: Definitions::default() },
        unclosed: 0,
    };
    let mut next = walk.front_matter();
    while next < walk.lines.len() {
        (walk.out.number, walk.out.depth) = (next as u32 + 1, walk.shapes[next].depth);
        let block = walk.fenced(next).or_else(|| walk.html(next)).or_else(|| walk.maths(next));
        next = block.unwrap_or_else(|| walk.line(next)) + 1;
    }
    walk.out.finish(vec![PageFile { name: around.name.to_owned(), text: text.to_owned() }])
}

/// Each method that sets a block starts at the line `first`, and gives the block's last line.
impl MarkdownWalk<'_> {
    /// The first line after the block of metadata, if there is one.
    fn front_matter(&self) -> usize {
        let is_field = |key: &str| self.lines.get(1).is_some_and(|line| line.starts_with(key));
        let has_one =
            self.lines[0] == "---" && ["title", "author", "date", "tags"].into_iter().any(is_field);
        let end = self.lines.iter().skip(1).position(|line| *line == "---").filter(|_| has_one);
        end.map_or(0, |end| end + 2)
    }

    /// The first line from `from` on that has `closing`.
    fn end_of_block(&mut self, from: usize, closing: &str) -> Option<usize> {
        let near = self.lines.iter().skip(from).take(LONGEST_BLOCK);
        let found = near
            .take_while(|_| self.unclosed < MOST_UNCLOSED)
            .position(|line| line.contains(closing));
        self.unclosed += usize::from(found.is_none());
        found.map(|offset| from + offset)
    }

    /// The lines as one text, without the marks of a quote that the line `first` is in.
    fn joined(&self, first: usize, range: std::ops::Range<usize>) -> String {
        let is_quoted = unquoted(self.lines[first]) != self.lines[first];
        let lines =
            self.lines[range].iter().map(|line| if is_quoted { unquoted(line) } else { line });
        lines.collect::<Vec<_>>().join("\n")
    }

    fn fenced(&mut self, first: usize) -> Option<usize> {
        let (label, mark, language) = fence(unquoted(self.lines[first]))?;
        let closes = |line: &&str| line.trim_end().ends_with(mark);
        let length = self.lines[first + 1..].iter().position(closes);
        let last = length.map_or(self.lines.len() - 1, |length| first + 1 + length);
        let body = self.joined(first, first + 1..last + 1);
        let body = body.trim_end().trim_end_matches(['`', '~']);
        self.text(first, label);
        self.out.number += 1;
        match language.trim_matches(['{', '=', '}']) {
            "math" => self.latex(&format!("\\[{body}\\]")),
            name if is_among("latex tex tikz", name) && body.contains(['\\', '$']) => {
                self.latex(body);
            }
            "" if body.contains("\\begin{") && !body.contains("tikz") => self.latex(body),
            _ => self.out.code(body),
        }
        Some(last)
    }

    fn latex(&mut self, source: &str) {
        self.out.end_paragraph();
        latex::embed(source, &mut self.out, &mut self.inline.definitions, self.inline.around);
        self.out.end_paragraph();
    }

    fn html(&mut self, first: usize) -> Option<usize> {
        let line = self.lines[first].trim_start();
        let (_, closing) = HTML_BLOCKS.iter().find(|(opening, _)| line.starts_with(opening))?;
        let last = self.end_of_block(first, closing)?;
        let source = self.joined(first, first..last + 1);
        html::set(&source, &mut self.out, &mut |text, out| self.inline.set(text, out));
        Some(last)
    }

    /// Maths or a LaTeX environment that goes on past its first line.
    fn maths(&mut self, first: usize) -> Option<usize> {
        let line = unquoted(self.lines[first]);
        let (start, closing) = opening_of_maths(line)?;
        let is_closed = closing.starts_with("\\end") && line[start..].contains(&closing);
        let last = if is_closed { first } else { self.end_of_block(first + 1, &closing)? };
        let source = self.joined(first, first..last + 1);
        let source = &source[start..];
        let end = source.rfind(&closing)? + closing.len();
        self.text(first, &line[..start]);
        self.latex(&source[..end]);
        self.inline.set(&source[end..], &mut self.out);
        self.out.end_line();
        Some(last)
    }

    fn line(&mut self, first: usize) -> usize {
        let line = self.lines[first];
        // In a table of states, `> p` marks the start. It stands alone, right under another row.
        let is_quoted =
            |index: usize| self.lines.get(index).is_some_and(|line| unquoted(line) != *line);
        let is_under_row =
            first > 0 && !self.lines[first - 1].trim().is_empty() && !is_quoted(first - 1);
        let is_row = is_under_row && !is_quoted(first + 1);
        let text = if is_row { line } else { unquoted(line) };
        if text.trim().is_empty() {
            self.out.end_paragraph()
        } else {
            self.text(first, text)
        }
        first
    }

    fn text(&mut self, index: usize, text: &str) {
        match self.shapes[index].form {
            LineForm::Hidden => {}
            LineForm::Text => self.inline.set(text, &mut self.out),
            LineForm::Heading(_) if self.is_formal(text) => self.inline.set(text, &mut self.out),
            LineForm::Heading(level) => {
                self.out.set_role(Role::Heading { level, printed: None });
                let title = text.split_once("# ").map_or(text, |(_, title)| title);
                self.inline.set(title.trim_matches([' ', '#']), &mut self.out);
            }
            LineForm::Item(renumbered) => {
                self.out.set_role(Role::Item);
                let after_number =
                    text.trim_start().trim_start_matches(|c: char| c.is_ascii_digit());
                self.out.push(&renumbered.map(|number| number.to_string()).unwrap_or_default());
                self.inline
                    .set(if renumbered.is_some() { after_number } else { text }, &mut self.out);
            }
            LineForm::Row => self.row(text),
        }
        self.out.end_line();
    }

    /// Whether a line that starts with `# ` may be an answer's, with `#` as a symbol.
    fn is_formal(&self, line: &str) -> bool {
        let is_symbol = self.inline.around.is_symbol;
        let is_sign = |c: char| !c.is_alphanumeric() || Sign::EmptyWord.is_char(c) || c == 'Σ';
        line.trim_start().strip_prefix("# ").is_some_and(|rest| {
            let is_word = is_symbol('#') && rest.chars().all(|c| is_sign(c) || is_symbol(c));
            is_word || Sign::Arrow.starts(rest) || Sign::Dash.starts(rest)
        })
    }

    fn row(&mut self, text: &str) {
        let text = text.trim();
        let inner = text.strip_prefix('|').unwrap_or(text).replace("\\|", "\u{1}");
        for (index, cell) in inner.strip_suffix('|').unwrap_or(&inner).split('|').enumerate() {
            if index > 0 {
                self.out.next_cell();
            }
            self.inline.set(&cell.trim_matches(' ').replace('\u{1}', "|"), &mut self.out);
        }
    }
}

/// Where a line opens maths or an environment, and what closes it.
fn opening_of_maths(line: &str) -> Option<(usize, String)> {
    if !line.contains(['$', '\\']) || line.contains('`') {
        return None;
    }
    let dollars = line.replace("\\$", "").matches('$').count();
    if line.matches("$$").count() % 2 == 1 {
        return Some((line.rfind("$$")?, "$$".to_owned()));
    }
    let has_command = line
        .rsplit('$')
        .next()
        .is_some_and(|rest| rest.contains('\\') && !rest.starts_with([')', ',', '}']));
    if dollars == 1 && (has_command && !line.contains("\\$") || line.trim() == "$") {
        return Some((line.find('$')?, "$".to_owned()));
    }
    if line.trim_start().starts_with("\\[") && !line.contains("\\]") {
        return Some((line.find("\\[")?, "\\]".to_owned()));
    }
    let start = line.find("\\begin{").filter(|&start| !line[..start].contains(['$', '[', '(']))?;
    let (name, _) = line[start + 7..].split_once('}')?;
    Some((start, format!("\\end{{{name}}}")))
}
