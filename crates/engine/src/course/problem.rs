//! What is wrong with a course, each with an excerpt of its source.

use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use formats::decode::decode;
use formats::diagnostic::{Diagnostic, Severity};
use formats::wording::ShownPath;

#[derive(Clone, Debug)]
pub struct Problem {
    pub severity: Severity,
    path: String,
    message: String,
    /// The file's text, and the part of it that is meant.
    excerpt: Option<(String, Range<usize>)>,
    help: Option<String>,
}

impl Problem {
    pub fn about(path: &Path, message: impl Into<String>) -> Self {
        let path = path.shown();
        Self { severity: Severity::Error, path, message: message.into(), excerpt: None, help: None }
    }

    /// What a reader noticed in a file, with the line that it means.
    pub fn in_file(path: &Path, bytes: &[u8], note: &Diagnostic) -> Self {
        let problem = Self { severity: note.severity, ..Self::about(path, &note.message) };
        match (note.line, decode(bytes)) {
            (Some(line), Ok((text, _))) => problem.at_line(&text, line as usize),
            _ => problem,
        }
    }

    pub fn at(self, text: &str, span: Range<usize>) -> Self {
        Self {
            excerpt: text
                .get(span.clone())
                .filter(|_| !text.is_empty())
                .map(|_| (text.to_owned(), span)),
            ..self
        }
    }

    /// Marks a whole line, counted from 1.
    pub fn at_line(self, text: &str, line: usize) -> Self {
        let start: usize =
            text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
        self.at(text, start..start + text[start..].lines().next().map_or(0, str::len))
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn into_warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }

    pub fn offset(&self) -> usize {
        self.excerpt.as_ref().map_or(0, |(_, span)| span.start)
    }

    pub fn render(&self, renderer: &Renderer) -> String {
        let level = if self.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let group = Group::with_title(level.primary_title(&self.message));
        let group = match &self.excerpt {
            Some((text, span)) => group.element(
                Snippet::source(text)
                    .path(&self.path)
                    .annotation(AnnotationKind::Primary.span(span.clone())),
            ),
            None => group.element(Origin::path(&self.path)),
        };
        renderer.render(&[group.elements(self.help.iter().map(|help| Level::HELP.message(help)))])
    }
}
