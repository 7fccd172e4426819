//! The walk through LaTeX's tokens: characters, maths, and commands within a line.

use super::commands::{self, DocumentCommand};
use super::walker::{LatexWalk, TexGroup};
use crate::lexical::latex::commands::{Meaning, meaning};
use crate::lexical::latex::macros::MacroUse;
use crate::lexical::latex::tokens::{self, TokenKind};
use crate::markup::typesetter::Typesetter;
use crate::wording::code;

impl LatexWalk<'_> {
    pub fn run(&mut self) {
        while let Some(kind) = self.stream.next() {
            (self.out.file, self.out.number) =
                (self.stream.place.file.into(), self.stream.place.line);
            match kind {
                TokenKind::Command(name) => self.command(&name),
                _ if self.is_in_preamble => {}
                TokenKind::Char(c) => self.character(c),
                TokenKind::Open => self.open_group(TexGroup::Plain),
                TokenKind::Close => self.close_group(),
                TokenKind::Newline if self.maths > 0 => self.out.wide_space(),
                TokenKind::Newline => self.break_at(Typesetter::end_line),
                TokenKind::Paragraph => self.paragraph(),
                TokenKind::Code(text) => self.out.push_span(&text),
                TokenKind::CodeBlock(text) => self.out.code(&text),
            }
        }
        while !self.groups.is_empty() {
            self.close_group();
        }
        (0..self.maths).for_each(|_| self.close_maths());
        if self.stream.is_exhausted() {
            self.report("The document's macros expand to far more text than it has, so it was read only up to here.");
        }
    }

    fn paragraph(&mut self) {
        // A `$` that was never closed does not swallow the rest of the document.
        if self.environments.is_empty() && std::mem::take(&mut self.has_dollar) {
            self.close_maths();
        }
        self.break_at(Typesetter::end_paragraph);
    }

    fn character(&mut self, c: char) {
        let here = self.out.text().len();
        match c {
            ' ' | '~' => self.out.space(),
            '$' => self.dollar(),
            '&' if self.is_in_table() => self.out.next_cell(),
            '&' => self.out.wide_space(),
            '^' if self.maths > 0 => self.open_argument(TexGroup::Raised(here)),
            '_' if self.maths > 0 => self.open_argument(TexGroup::Lowered(here)),
            _ => self.sign(c.encode_utf8(&mut [0; 4])),
        }
    }

    fn sign(&mut self, text: &str) {
        self.out.push(text);
        if self.maths > 0 {
            self.out.mark_maths();
        }
    }

    fn dollar(&mut self) {
        let is_display = !self.has_dollar && self.stream.take("$");
        if is_display {
            self.display(true);
            let mut body = self.stream.until(|token| token.kind == TokenKind::Char('$'));
            self.stream.take("$");
            body.push(self.stream.made(TokenKind::Command("]".into())));
            return self.stream.put_back(body);
        }
        self.has_dollar = !self.has_dollar;
        if self.has_dollar { self.open_maths() } else { self.close_maths() }
    }

    /// Opens or closes maths that stands on lines of its own.
    pub fn display(&mut self, opens: bool) {
        if !opens {
            self.close_maths();
        }
        if self.maths == 0 {
            self.break_at(Typesetter::end_paragraph);
        }
        if opens {
            self.open_maths();
        }
    }

    /// Deals with a macro, a definition, a counter or a condition. Says whether the command was one.
    pub fn expands(&mut self, name: &str) -> bool {
        match self.definitions.macros.expand(name, &mut self.stream) {
            MacroUse::Other => return self.definitions.apply(name, &mut self.stream),
            MacroUse::Done => {}
            MacroUse::Endless => {
                self.definitions.macros.define(name, "");
                let command = code(&format!("\\{name}"));
                self.report(&format!("The macro {command} expands without end."));
            }
        }
        true
    }

    fn command(&mut self, name: &str) {
        if self.expands(name) || self.structure(name) || self.is_in_preamble {
            return;
        }
        match name {
            "(" => self.open_maths(),
            ")" => self.close_maths(),
            "[" | "]" => self.display(name == "["),
            // In a typed line these are escapes, and not LaTeX's.
            "|" | "*" => self.sign(name),
            ">" => self.out.space(),
            _ if let Some(meaning) = meaning(name) => self.apply(meaning, name),
            _ => match commands::BY_NAME.get(name) {
                Some(&DocumentCommand::Hidden(arguments)) => self.stream.skip_settings(arguments),
                Some(DocumentCommand::Paragraph) => self.break_at(Typesetter::end_paragraph),
                Some(&DocumentCommand::Heading(level)) => self.heading(name, level),
                None => self.unknown(name),
            },
        }
    }

    fn apply(&mut self, meaning: Meaning, name: &str) {
        let here = self.out.text().len();
        match meaning {
            Meaning::Sign(sign) => self.sign(sign),
            Meaning::Font(settings) | Meaning::Switch(settings) => {
                self.stream.skip_settings(settings)
            }
            Meaning::Delimiter => _ = self.stream.take("."),
            Meaning::Space => self.out.space(),
            Meaning::WideSpace => self.out.wide_space(),
            Meaning::Skip => {
                self.stream.skip_arguments(1);
                self.out.wide_space();
            }
            Meaning::Bold => self.open_argument(TexGroup::Bold),
            Meaning::BoldFromHere => {
                if self.groups.pop_if(|group| *group == TexGroup::Plain).is_some() {
                    self.open_group(TexGroup::Bold);
                }
            }
            Meaning::Typewriter => self.open_argument(TexGroup::Span),
            Meaning::Maths => self.open_argument(TexGroup::Maths),
            Meaning::Boxed => self.out.mark_boxed(),
            Meaning::Raised => self.open_argument(TexGroup::Raised(here)),
            Meaning::Lowered => self.open_argument(TexGroup::Lowered(here)),
            Meaning::LabelledArrow => {
                self.out.space();
                self.open_argument(TexGroup::Arrow);
            }
            Meaning::LineBreak => self.line_break(),
            Meaning::Modulo | Meaning::ModuloInBrackets => {
                self.out.space();
                self.sign("mod ");
            }
            // Only the reader of worked steps may drop these.
            Meaning::DerivationArrow | Meaning::Decoration => self.unknown(name),
        }
    }

    fn line_break(&mut self) {
        self.stream.take("*");
        if let Some(option) = self.stream.option()
            && !tokens::source(&option).contains(|c: char| c.is_ascii_digit())
        {
            // It was no length, but the start of the next row.
            self.stream.put_source("]");
            self.stream.put_back(option);
            self.stream.put_source("[");
        }
        if self.titles > 0 { self.out.space() } else { self.out.end_line() }
    }

    /// Within a line it may be part of an answer, so it stays for the notation to complain about.
    fn unknown(&mut self, name: &str) {
        if self.maths > 0 || !self.out.text().trim().is_empty() {
            self.sign(&format!("\\{name} "));
        } else {
            self.opening_by_name(name, None);
        }
    }
}
