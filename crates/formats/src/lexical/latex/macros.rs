//! The macros and environments that an author defines.

use rustc_hash::FxHashMap;

use super::stream::Stream;
use super::symbols;
use super::tokens::{self, TexToken, TokenKind};

/// Macros may use each other this deep.
const MOST_GENERATIONS: u8 = 40;

#[derive(Default)]
struct Macro {
    arguments: usize,
    /// The first argument is optional, and this stands for it.
    default: Option<Vec<TexToken>>,
    body: Vec<TexToken>,
}

/// What became of a command.
pub enum MacroUse {
    /// What it stands for comes next in the stream.
    Done,
    /// It is a macro that uses itself.
    Endless,
    /// It is none of the author's.
    Other,
}

#[derive(Default)]
pub struct Macros {
    /// An environment is the two macros `begin name` and `end name`.
    by_name: FxHashMap<String, Macro>,
}

fn name_in(stream: &mut Stream) -> String {
    stream.argument_text().trim_start_matches('\\').to_owned()
}

impl Macros {
    /// Those that a source defines anywhere. Of two with one name, the later counts.
    pub fn defined_in(source: &str) -> Self {
        let (mut macros, mut stream) = (Self::default(), Stream::new());
        stream.open(source, 0, 1);
        while let Some(kind) = stream.next() {
            if let TokenKind::Command(name) = kind {
                macros.read_definition(&name, &mut stream);
            }
        }
        macros
    }

    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    pub fn define(&mut self, name: &str, source: &str) {
        let body = tokens::scan(source, 0, 0);
        self.by_name.insert(name.to_owned(), Macro { body, ..Macro::default() });
    }

    /// Expands the command that was just read, if it is a macro.
    pub fn expand(&self, name: &str, stream: &mut Stream) -> MacroUse {
        match self.by_name.get(name) {
            None => MacroUse::Other,
            Some(_) if stream.place.generation > MOST_GENERATIONS => MacroUse::Endless,
            Some(known) => {
                known.expand(stream);
                MacroUse::Done
            }
        }
    }

    /// Reads what follows the command that was just read, if that is one that defines.
    pub fn read_definition(&mut self, command: &str, stream: &mut Stream) -> bool {
        let (name, meaning) = match command {
            "newcommand"
            | "renewcommand"
            | "providecommand"
            | "DeclareMathOperator"
            | "DeclareRobustCommand" => {
                stream.take("*");
                (name_in(stream), Macro::read(stream))
            }
            "newenvironment" | "renewenvironment" => {
                let (name, opening) = (name_in(stream), Macro::read(stream));
                let closing = Macro { body: stream.argument(), ..Macro::default() };
                self.by_name.insert(format!("end {name}"), closing);
                (format!("begin {name}"), opening)
            }
            "def" | "gdef" | "edef" => {
                let name = name_in(stream);
                let arguments = stream.take_while(|_| true).matches('#').count().min(9);
                (name, Macro { arguments, default: None, body: stream.argument() })
            }
            "let" => {
                let name = name_in(stream);
                stream.take_while(|c| matches!(c, '=' | ' '));
                let body = stream.argument();
                // `\let\old\epsilon`, before `\epsilon` is given a new meaning by way of `\old`.
                let is_saved = name.contains(tokens::source(&body).trim_start_matches('\\'));
                if is_saved || symbols::of_latex(&name).is_some() {
                    return true;
                }
                (name, Macro { body, ..Macro::default() })
            }
            _ => return false,
        };
        // An author's layout for these changes nothing that is read.
        if !["section", "subsection", "item", "maketitle", "begin", "end"].contains(&&name[..]) {
            self.by_name.insert(name, meaning);
        }
        true
    }
}

impl Macro {
    /// What follows the name in `\newcommand`.
    fn read(stream: &mut Stream) -> Self {
        stream.skip_spaces();
        let arguments = stream.option_text().and_then(|count| count.parse().ok()).unwrap_or(0);
        let default = stream.option();
        Self { arguments: usize::min(arguments, 9), default, body: stream.argument() }
    }

    fn expand(&self, stream: &mut Stream) {
        let remade = |tokens: &[TexToken], stream: &Stream| -> Vec<TexToken> {
            tokens.iter().map(|token| stream.made(token.kind.clone())).collect()
        };
        let mut arguments = Vec::new();
        if let Some(default) = &self.default {
            arguments.push(stream.option().unwrap_or_else(|| remade(default, stream)));
        }
        while arguments.len() < self.arguments {
            arguments.push(stream.argument());
        }
        // From the end, so that each piece is counted against the stream's steps as it is made.
        let mut rest = &self.body[..];
        while let Some((last, before)) = rest.split_last().filter(|_| !stream.is_exhausted()) {
            let digit = if let TokenKind::Char(c) = last.kind { c.to_digit(10) } else { None };
            let argument = digit
                .filter(|_| before.last().is_some_and(|token| token.kind == TokenKind::Char('#')))
                .and_then(|digit| arguments.get((digit as usize).checked_sub(1)?));
            let kind = if last.kind == TokenKind::Newline {
                TokenKind::Char(' ')
            } else {
                last.kind.clone()
            };
            stream.put_back(argument.map_or_else(|| vec![stream.made(kind)], Vec::clone));
            rest = &before[..before.len() - usize::from(argument.is_some())];
        }
    }
}
