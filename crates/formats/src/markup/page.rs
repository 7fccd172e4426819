//! What every markup is read into: the blocks that a reader of the rendered page sees.

#[derive(Clone, Debug, Default)]
pub struct Page {
    pub blocks: Vec<Block>,
    /// The document, and then the files that it includes.
    pub files: Vec<PageFile>,
}

/// A line of text, a table's row, or something that is not text, such as a picture.
#[derive(Clone, Debug)]
pub struct Block {
    pub place: Place,
    pub content: Content,
    /// How many lists it is inside.
    pub depth: u8,
    /// An empty line, or the end of a paragraph, comes before it.
    pub follows_gap: bool,
}

/// Where a block comes from.
#[derive(Clone, Debug, Default)]
pub struct Place {
    /// The file's index in [`Page::files`].
    pub file: usize,
    /// The first and the last line of that file's text, counted from 1.
    pub line: u32,
    pub last_line: u32,
    /// Only in a format that has fixed pages.
    pub printed: Option<Box<PrintedArea>>,
}

/// A box on a printed page. Its corners are `[x, y]`, in points from the page's top left corner.
#[derive(Clone, Debug)]
pub struct PrintedArea {
    /// Counted from 1.
    pub page: u32,
    pub top_left: [f32; 2],
    pub bottom_right: [f32; 2],
}

#[derive(Clone, Debug)]
pub enum Content {
    Text(Text),
    /// With tabs between its cells. Each row is a block, as a section may end inside a table.
    TableRow(Text),
    /// The source of a picture, such as TikZ's.
    Drawing(String),
    /// The path of a picture, a Markdown label for one in brackets, or nothing if it is embedded.
    Picture(String),
    /// The path of a file that is linked to.
    Link(String),
    /// Why something here could not be read.
    Unreadable(String),
    /// The start of what the markup itself calls a solution, which may be on a line with a box.
    SolutionMark {
        is_boxed: bool,
    },
}

/// One line of words and signs.
#[derive(Clone, Debug, Default)]
pub struct Text {
    /// Plain Unicode. A subscript is `_1`, and an exponent `^{2}`.
    pub plain: String,
    pub role: Role,
    /// The pieces that are set as maths or as code.
    pub spans: Vec<String>,
    pub starts_bold: bool,
    /// It has typeset maths or a subscript.
    pub has_maths: bool,
    pub is_boxed: bool,
}

/// What a line of text is on the page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Body,
    /// `printed` is the number that the renderer puts before it.
    Heading { level: u8, printed: Option<u32> },
    /// What follows the number in a section's heading.
    Title,
    /// The first line of a list's item. Its text starts with the item's label.
    Item,
    /// A line of the code block with this number.
    Code(u32),
}

impl Block {
    /// The text of a line or a row; for any other block its source, its path or its message.
    pub fn as_str(&self) -> &str {
        match &self.content {
            Content::Text(text) | Content::TableRow(text) => &text.plain,
            Content::Drawing(string)
            | Content::Picture(string)
            | Content::Link(string)
            | Content::Unreadable(string) => string,
            Content::SolutionMark { .. } => "",
        }
    }

    /// The text of a line or a row.
    pub fn text(&self) -> Option<&Text> {
        match &self.content {
            Content::Text(text) | Content::TableRow(text) => Some(text),
            _ => None,
        }
    }

    /// The role of a line of text. A row has none.
    pub fn role(&self) -> Option<Role> {
        if let Content::Text(text) = &self.content { Some(text.role) } else { None }
    }

    /// The number of the code block that it is a line of.
    pub fn code_block(&self) -> Option<u32> {
        if let Some(Role::Code(number)) = self.role() { Some(number) } else { None }
    }

    /// The path in a picture or a link.
    pub fn target(&self) -> Option<&str> {
        match &self.content {
            Content::Picture(path) | Content::Link(path) => Some(path),
            _ => None,
        }
    }

    /// Whether it is words on the page, and not a path, a source or a message.
    pub fn is_written(&self) -> bool {
        matches!(
            self.content,
            Content::Text(_) | Content::TableRow(_) | Content::SolutionMark { .. }
        )
    }

    pub fn is_row(&self) -> bool {
        matches!(self.content, Content::TableRow(_))
    }

    pub fn is_drawing(&self) -> bool {
        matches!(self.content, Content::Drawing(_))
    }

    pub fn is_picture(&self) -> bool {
        matches!(self.content, Content::Picture(_))
    }

    pub fn is_unreadable(&self) -> bool {
        matches!(self.content, Content::Unreadable(_))
    }

    pub fn is_boxed(&self) -> bool {
        matches!(self.content, Content::SolutionMark { is_boxed: true })
            || self.text().is_some_and(|text| text.is_boxed)
    }

    pub fn starts_bold(&self) -> bool {
        self.text().is_some_and(|text| text.starts_bold)
    }

    pub fn has_maths(&self) -> bool {
        self.text().is_some_and(|text| text.has_maths)
    }

    pub fn spans(&self) -> &[String] {
        self.text().map_or(&[], |text| &text.spans)
    }
}

#[derive(Clone, Debug, Default)]
pub struct PageFile {
    /// Its path among the student's files.
    pub name: String,
    /// The lines that a report shows, which [`Place::line`] counts.
    pub text: String,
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
