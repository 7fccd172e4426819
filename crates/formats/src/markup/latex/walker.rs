//! The state of a walk through LaTeX: what is open, and what is to be done when it closes.

use super::commands::TexLayout;
use super::definitions::Definitions;
use super::lists::NumberedList;
use crate::lexical::latex::commands::{Meaning, meaning};
use crate::lexical::latex::stream::Stream;
use crate::lexical::latex::tokens::{TexToken, TokenKind};
use crate::markup::page::{Content, PageFile, Surroundings};
use crate::markup::typesetter::Typesetter;

/// A group, by what its end does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TexGroup {
    Plain,
    Bold,
    Span,
    Maths,
    /// With the place in the line where the script starts.
    Raised(usize),
    Lowered(usize),
    Heading,
    Label,
    Arrow,
}

pub struct Environment {
    pub name: String,
    pub layout: TexLayout,
    pub list: Option<NumberedList>,
}

pub struct LatexWalk<'a> {
    pub stream: Stream,
    pub out: &'a mut Typesetter,
    pub definitions: &'a mut Definitions,
    pub around: Surroundings<'a>,
    pub files: Vec<PageFile>,
    pub groups: Vec<TexGroup>,
    pub environments: Vec<Environment>,
    /// How many delimiters, groups and environments of maths are open.
    pub maths: u32,
    /// Maths that `$` or `$$` opened is open.
    pub has_dollar: bool,
    /// How many headings and labels are open, in which the line does not end.
    pub titles: u32,
    pub is_in_preamble: bool,
    /// The styles that the document has defined for its pictures, on one line.
    pub styles: String,
}

impl<'a> LatexWalk<'a> {
    pub fn new(
        out: &'a mut Typesetter,
        definitions: &'a mut Definitions,
        around: Surroundings<'a>,
    ) -> Self {
        Self {
            stream: Stream::new(),
            out,
            definitions,
            around,
            files: Vec::new(),
            groups: Vec::new(),
            environments: Vec::new(),
            maths: 0,
            has_dollar: false,
            titles: 0,
            is_in_preamble: false,
            styles: String::new(),
        }
    }

    /// Whether the innermost environment is a table.
    pub fn is_in_table(&self) -> bool {
        self.environments.last().is_some_and(|open| open.layout == TexLayout::Table)
    }

    pub fn open_maths(&mut self) {
        self.maths += 1;
        self.out.open_span();
    }

    pub fn close_maths(&mut self) {
        if self.maths > 0 {
            self.maths -= 1;
            self.out.close_span();
        }
    }

    /// Makes the next argument a group of this kind.
    pub fn open_argument(&mut self, group: TexGroup) {
        if self.stream.peek() == Some(&TokenKind::Open) {
            self.stream.skip_spaces();
            self.stream.next();
        } else {
            let mut argument = self.stream.argument();
            // In `q_\text{end}` the command takes its own argument along.
            let is_wrapper = |token: &TexToken| {
                let TokenKind::Command(name) = &token.kind else { return false };
                matches!(
                    meaning(name),
                    Some(Meaning::Font(0) | Meaning::Bold | Meaning::Typewriter)
                )
            };
            if argument.first().is_some_and(is_wrapper) {
                argument = self.stream.argument();
            }
            argument.push(self.stream.made(TokenKind::Close));
            self.stream.put_back(argument);
        }
        self.open_group(group);
    }

    pub fn open_group(&mut self, group: TexGroup) {
        match group {
            TexGroup::Bold => self.out.bold += 1,
            TexGroup::Span => self.out.open_span(),
            TexGroup::Maths => self.open_maths(),
            TexGroup::Heading | TexGroup::Label => self.titles += 1,
            _ => {}
        }
        self.groups.push(group);
    }

    pub fn close_group(&mut self) {
        match self.groups.pop().unwrap_or(TexGroup::Plain) {
            TexGroup::Plain => {}
            TexGroup::Bold => self.out.bold -= 1,
            TexGroup::Span => self.out.close_span(),
            TexGroup::Maths => self.close_maths(),
            TexGroup::Raised(start) => self.out.raise(start),
            TexGroup::Lowered(start) => self.out.lower(start),
            TexGroup::Heading => {
                self.titles -= 1;
                self.out.end_paragraph();
            }
            TexGroup::Label => {
                self.titles -= 1;
                self.out.space();
            }
            TexGroup::Arrow => self.out.push(" → "),
        }
    }

    /// Ends the line or the paragraph, unless that would tear a title or a table's row apart.
    pub fn break_at(&mut self, end: fn(&mut Typesetter)) {
        let is_in_row =
            self.environments.iter().rev().take(3).any(|open| open.layout == TexLayout::Table);
        if self.titles > 0 || is_in_row { self.out.space() } else { end(self.out) }
    }

    pub fn report(&mut self, message: &str) {
        self.out.insert(Content::Unreadable(message.to_owned()));
    }
}
