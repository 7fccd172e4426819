//! What every markup is read into: the lines that a reader of the rendered page sees.

/// What a line is on the page.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Text,
    /// `printed` is the number that the renderer puts before it.
    Heading { level: u8, printed: Option<u32> },
    /// What follows the number in a section's heading.
    Title,
    /// The first line of a list's item. Its text starts with the item's label.
    Item,
    /// A line of the code block with this number.
    Code(u32),
    /// A table's row, with tabs between its cells.
    Row,
    /// The start of what the markup itself calls a solution.
    Solution,
    /// The text is a picture's source, whose first line is this one.
    Drawing,
    /// The text is the path of a file that is linked to.
    Link,
    /// The text is the path of a picture, a Markdown label for one in brackets, or empty.
    Image,
    /// The text says why something here could not be read.
    Broken,
}

#[derive(Clone, Debug, Default)]
pub struct PageLine {
    /// Its index in [`Page::files`].
    pub file: usize,
    /// The first and last line of the source that it comes from.
    pub number: u32,
    pub last: u32,
    /// Plain Unicode. A subscript is `_1`, and an exponent `^{2}`.
    pub text: String,
    /// The pieces of the text that are set as maths or as code.
    pub spans: Vec<String>,
    pub role: Role,
    /// How many lists it is inside.
    pub depth: u8,
    pub starts_bold: bool,
    /// It has typeset maths or a subscript.
    pub has_maths: bool,
    pub is_boxed: bool,
    /// It starts a paragraph or another block.
    pub follows_gap: bool,
}

impl PageLine {
    /// Whether the text is words on the page, and not a path, a source or a message.
    pub fn is_written(&self) -> bool {
        !matches!(self.role, Role::Drawing | Role::Link | Role::Image | Role::Broken)
    }
}

#[derive(Clone, Debug, Default)]
pub struct PageFile {
    /// Its path among the student's files.
    pub name: String,
    /// The lines that a report shows, which [`PageLine::number`] counts.
    pub text: String,
}

#[derive(Clone, Debug, Default)]
pub struct Page {
    pub lines: Vec<PageLine>,
    /// The document, and then the files that it includes.
    pub files: Vec<PageFile>,
}

/// The contents of one of the student's files, by its path; or why there are none.
pub type Opener<'a> = &'a dyn Fn(&str) -> Result<Vec<u8>, String>;

/// What a markup's reader is told about a document.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    /// Its path among the student's files; empty if it has none.
    pub name: &'a str,
    /// Whether a character is an input symbol, and so no markup.
    pub is_symbol: &'a dyn Fn(char) -> bool,
    pub open: Opener<'a>,
    /// The most bytes of text in a document, with all that it includes.
    pub largest: usize,
}

/// The path that `target` means in the file `from`. `None` if it leaves the student's files.
pub fn path_beside(from: &str, target: &str) -> Option<String> {
    if target.starts_with(['/', '~', '\\']) || target.contains(':') {
        return None;
    }
    let mut parts: Vec<&str> = from.split('/').collect();
    parts.pop();
    for part in target.split('/') {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            name => parts.push(name),
        }
    }
    Some(parts.join("/"))
}
