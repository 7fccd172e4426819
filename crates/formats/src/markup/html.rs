//! HTML, as an LMS's text box saves it and as it stands in Markdown.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::numbering::styled;
use super::page::{Content, Role};
use super::typesetter::Typesetter;
use crate::lexical::keywords::is_among;

const BLOCKS: &str = "p div blockquote center hr table details summary section body";
const UNSEEN: &str = "head script style title del s strike";

/// Whether the text starts as a page or a fragment of one does.
pub fn recognises(text: &str) -> bool {
    let start: String = text.trim_start().chars().take(15).flat_map(char::to_lowercase).collect();
    ["<!doctype html", "<html", "<p>", "<p ", "<div"].iter().any(|mark| start.starts_with(mark))
}

/// The text that a character reference such as `&rarr;` stands for.
pub fn unescaped(reference: &str) -> String {
    let text = |token| if let Token::String(text) = token { Some(string(&text)) } else { None };
    Tokenizer::new(reference).flatten().filter_map(text).collect()
}

fn string(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn attribute(tag: &StartTag<usize>, name: &str) -> Option<String> {
    tag.attributes.get(name.as_bytes()).map(|value| string(value))
}

/// An open list: how it writes one, and its count so far. A list of bullets has no sample.
struct OpenList {
    sample: Option<char>,
    count: u32,
}

/// Sets a line's worth of text, which may have maths in it.
pub type TextSetter<'a> = &'a mut dyn FnMut(&str, &mut Typesetter);

#[derive(Default)]
struct HtmlWalk {
    lists: Vec<OpenList>,
    /// Where each open `sup` or `sub` starts in the line.
    scripts: Vec<usize>,
    /// How many cells the open row has had; `None` outside a row.
    cells: Option<usize>,
    /// The role of the lines of the open `pre`.
    code: Option<Role>,
    /// The element whose content is not shown.
    unseen: Option<String>,
    /// The line holds an item's label and nothing else yet.
    has_only_label: bool,
}

/// Sets HTML from the typesetter's current line on.
pub fn set(html: &str, out: &mut Typesetter, set_text: TextSetter) {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    emitter.naively_switch_states(true);
    let (mut walk, mut counted) = (HtmlWalk::default(), 0);
    let (depth, bold) = (out.depth, out.bold);
    for token in Tokenizer::new_with_emitter(html, emitter).flatten() {
        match token {
            Token::EndTag(tag) if walk.unseen.is_some() => {
                walk.unseen.take_if(|name| *name == string(&tag.name));
            }
            _ if walk.unseen.is_some() => {}
            Token::StartTag(tag) => walk.open(&tag, out),
            Token::EndTag(tag) => walk.close(&string(&tag.name), out),
            Token::String(text) => {
                let start = text.span.start.max(counted);
                let skipped = html.as_bytes().get(counted..start).unwrap_or(&[]);
                let number =
                    out.number + skipped.iter().filter(|&&byte| byte == b'\n').count() as u32;
                (counted, out.number) = (start, number);
                walk.text(&string(&text), out, set_text);
                out.number = number;
            }
            _ => {}
        }
    }
    out.end_paragraph();
    (out.depth, out.bold) = (depth, bold);
}

impl HtmlWalk {
    fn text(&mut self, text: &str, out: &mut Typesetter, set_text: TextSetter) {
        self.has_only_label &= text.trim().is_empty();
        for (index, line) in text.split('\n').enumerate() {
            out.number += u32::from(index > 0);
            if let Some(role) = self.code {
                if index > 0 {
                    out.end_line();
                }
                out.set_role(role);
                out.push(line);
                continue;
            }
            if index > 0 || line.starts_with([' ', '\t']) {
                out.space();
            }
            set_text(line.trim_start_matches([' ', '\t']), out);
        }
    }

    fn end_block(&self, out: &mut Typesetter) {
        if self.cells.is_some() || self.has_only_label { out.space() } else { out.end_paragraph() }
    }

    fn open(&mut self, tag: &StartTag<usize>, out: &mut Typesetter) {
        let name = string(&tag.name);
        match &name[..] {
            "br" if self.cells.is_some() => out.space(),
            "br" => out.end_line(),
            "b" | "strong" => out.bold += 1,
            "code" | "tt" => out.open_span(),
            "sup" | "sub" => self.scripts.push(out.text().len()),
            "pre" => self.code = Some(out.new_code_block()),
            "ol" | "ul" => self.open_list(tag, out),
            "li" => self.item(out),
            "tr" => {
                out.end_line();
                self.cells = Some(0);
            }
            "td" | "th" => {
                if self.cells.is_some_and(|cells| cells > 0) {
                    out.next_cell();
                }
                self.cells = self.cells.map(|cells| cells + 1);
            }
            "img" => out.insert(Content::Picture(attribute(tag, "src").unwrap_or_default())),
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => {
                out.end_paragraph();
                out.set_role(Role::Heading { level: tag.name[1] - b'0', printed: None });
            }
            _ if is_among(UNSEEN, &name) => self.unseen = Some(name),
            _ if is_among(BLOCKS, &name) => self.end_block(out),
            _ => {}
        }
    }

    fn open_list(&mut self, tag: &StartTag<usize>, out: &mut Typesetter) {
        let style = attribute(tag, "style").unwrap_or_default();
        let by_style = [("alpha", 'a'), ("latin", 'a'), ("roman", 'i')]
            .into_iter()
            .find_map(|(word, sample)| style.contains(word).then_some(sample));
        let sample = attribute(tag, "type").and_then(|kind| kind.chars().next()).or(by_style);
        let first = attribute(tag, "start").and_then(|start| start.parse::<u16>().ok());
        self.lists.push(OpenList {
            sample: (*tag.name == b"ol").then(|| sample.unwrap_or('1')),
            count: first.map_or(0, |first| first.saturating_sub(1).into()),
        });
        out.end_paragraph();
        out.depth = out.depth.saturating_add(1);
    }

    fn item(&mut self, out: &mut Typesetter) {
        out.end_line();
        out.set_role(Role::Item);
        match self.lists.last_mut() {
            Some(OpenList { sample: Some(sample), count }) => {
                *count += 1;
                out.push(&format!("{}. ", styled(*count, *sample)));
            }
            _ => out.push("• "),
        }
        self.has_only_label = true;
    }

    fn close(&mut self, name: &str, out: &mut Typesetter) {
        match name {
            "b" | "strong" => out.bold = out.bold.saturating_sub(1),
            "code" | "tt" => out.close_span(),
            "sup" => self.scripts.pop().into_iter().for_each(|start| out.raise(start)),
            "sub" => self.scripts.pop().into_iter().for_each(|start| out.lower(start)),
            "tr" => {
                self.cells = None;
                out.end_line();
            }
            "ol" | "ul" if self.lists.pop().is_some() => {
                out.end_paragraph();
                out.depth = out.depth.saturating_sub(1);
            }
            "pre" | "table" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => {
                (self.code, self.cells) = (None, None);
                out.end_paragraph();
            }
            _ if is_among(BLOCKS, name) => self.end_block(out),
            _ => {}
        }
    }
}
