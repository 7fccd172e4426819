//! Markdown, LaTeX, Typst, Jupyter, Word, HTML and plain text, each into one [`Page`]. All that
//! knows about backticks, `\item` or `<br>` lives here, and nothing here knows about automata.

pub(crate) mod html;
mod includes;
mod inline;
mod latex;
mod markdown;
mod notebook;
mod numbering;
pub mod page;
mod typesetter;
mod typst;
pub(crate) mod word;

use self::inline::Inline;
use self::page::{Block, Page, Surroundings};
use self::typesetter::Typesetter;
use super::diagnostic::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    /// Plain text too.
    Markdown,
    Latex,
    Typst,
    Notebook,
    Html,
    Word,
}

const EXTENSIONS: &[(&str, Markup)] = &[
    ("md markdown rmd qmd txt text", Markup::Markdown),
    ("tex latex ltx", Markup::Latex),
    ("typ", Markup::Typst),
    ("ipynb", Markup::Notebook),
    ("html htm", Markup::Html),
    ("docx", Markup::Word),
];

impl Markup {
    /// The markup that a file's name promises.
    pub fn by_name(name: &str) -> Option<Self> {
        let extension = name.rsplit_once('.')?.1.to_lowercase();
        let has_it =
            |(names, _): &&(&str, Self)| crate::lexical::keywords::is_among(names, &extension);
        EXTENSIONS.iter().find(has_it).map(|&(_, markup)| markup)
    }

    /// The content decides. The name only settles what a text with few signs of markup is.
    pub fn of(text: &str, name: &str) -> Self {
        let promised = Self::by_name(name);
        let is_markdown = || {
            text.contains("```")
                || promised == Some(Self::Markdown) && !text.contains("\\begin{document}")
        };
        match promised {
            _ if notebook::recognises(text) => Self::Notebook,
            Some(Self::Notebook) if text.trim_start().starts_with('{') => Self::Notebook,
            Some(Self::Typst) if text.contains(['$', '#', '=']) => Self::Typst,
            Some(Self::Html) if text.contains("</") || text.contains("<br") => Self::Html,
            Some(Self::Latex) if latex::recognises(text) || text.contains('$') => Self::Latex,
            _ if is_markdown() => Self::Markdown,
            _ if html::recognises(text) => Self::Html,
            _ if typst::recognises(text) => Self::Typst,
            _ if latex::recognises(text) => Self::Latex,
            _ => Self::Markdown,
        }
    }
}

/// Reads a document that is text, as all are but Word's.
pub fn read(text: &str, around: Surroundings) -> Result<Page, Diagnostic> {
    Ok(match Markup::of(text, around.name) {
        Markup::Markdown | Markup::Word => markdown::read(text, around),
        Markup::Latex => latex::read(text, around),
        Markup::Typst => typst::read(text, around),
        Markup::Notebook => markdown::read(&notebook::as_markdown(text)?, around),
        Markup::Html => {
            let mut out = Typesetter::default();
            let mut inline = Inline { around, definitions: Default::default() };
            out.number = 1;
            html::set(text, &mut out, &mut |text, out| inline.set(text, out));
            out.finish_as_shown(around.name)
        }
    })
}

/// A sentence with its LaTeX maths as plain text. A `$` may be a symbol, so maths must have a command in it.
pub fn with_plain_maths(text: &str) -> String {
    let open = &|_: &str| Err(String::new());
    let around = Surroundings { name: "", is_symbol: &|_| false, open, largest: 100 * text.len() };
    let pieces: Vec<&str> = text.split('$').collect();
    let maths = || pieces.iter().skip(1).step_by(2);
    if pieces.len().is_multiple_of(2) || !maths().any(|piece| piece.contains('\\')) {
        return text.to_owned();
    }
    let plain = |(index, piece): (usize, &&str)| match index % 2 {
        0 => (*piece).to_owned(),
        _ => {
            let blocks = latex::read(&format!("${piece}$"), around).blocks;
            blocks.iter().map(Block::as_str).collect::<Vec<_>>().join(" ")
        }
    };
    pieces.iter().enumerate().map(plain).collect()
}
