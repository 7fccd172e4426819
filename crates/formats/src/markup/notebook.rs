//! A Jupyter notebook, as the Markdown of its text cells. Each line keeps its number in the file.

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::code::Code;
use crate::diagnostic::Diagnostic;

#[derive(Deserialize)]
struct Notebook<'a> {
    #[serde(borrow)]
    cells: Vec<NotebookCell<'a>>,
}

#[derive(Deserialize)]
struct NotebookCell<'a> {
    cell_type: String,
    /// One string, or a string for each line.
    #[serde(borrow)]
    source: &'a RawValue,
}

pub fn recognises(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains("\"cell_type\"")
}

/// Markdown that grows line by line beside the notebook's own text.
struct Transcript<'a> {
    notebook: &'a str,
    /// How far the notebook's lines are counted, and how many end before that place.
    counted: usize,
    ends: usize,
    lines: Vec<String>,
}

impl Transcript<'_> {
    /// Adds text on the line where `value` stands, or on the next free one.
    fn add(&mut self, text: &str, value: &RawValue) {
        let offset = value.get().as_ptr().addr() - self.notebook.as_ptr().addr();
        self.ends += self.notebook.get(self.counted..offset).unwrap_or("").matches('\n').count();
        self.counted = offset.max(self.counted);
        self.lines.resize(self.lines.len().max(self.ends), String::new());
        self.lines.extend(text.strip_suffix('\n').unwrap_or(text).split('\n').map(str::to_owned));
    }

    fn add_cell(&mut self, cell: &NotebookCell) {
        let pieces = serde_json::from_str(cell.source.get()).unwrap_or_else(|_| vec![cell.source]);
        let text =
            |piece: &RawValue| serde_json::from_str::<String>(piece.get()).unwrap_or_default();
        if cell.cell_type == "code" {
            // Code is not run, but a section that has some is not empty.
            if pieces.iter().any(|piece| !text(piece).trim().is_empty()) {
                self.add("(a cell of program code)", cell.source);
            }
        } else {
            let fence = (cell.cell_type == "raw").then_some("```");
            fence.into_iter().for_each(|fence| self.add(fence, cell.source));
            pieces.iter().for_each(|piece| self.add(&text(piece), piece));
            self.lines.extend(fence.map(str::to_owned));
        }
        self.lines.push(String::new());
    }
}

pub fn as_markdown(text: &str) -> Result<String, Diagnostic> {
    let notebook: Notebook = serde_json::from_str(text).map_err(|error| {
        let message = "The notebook is damaged: it is not the JSON that Jupyter saves. Open it in Jupyter, and save it again.";
        Diagnostic::error(Code::BrokenDocument, Some(error.line() as u32), message)
    })?;
    let mut transcript = Transcript { notebook: text, counted: 0, ends: 0, lines: Vec::new() };
    notebook.cells.iter().for_each(|cell| transcript.add_cell(cell));
    Ok(transcript.lines.join("\n"))
}
