//! Cuts a section out of a sheet's source, with the files that belong to it.

use super::candidate::Passage;
use crate::submissions::Upload;
use formats::markup::page::{Block, Page, path_beside};
use formats::sheet::Section;

pub struct SheetSource<'a> {
    page: &'a Page,
    /// The lines of each of the page's files.
    lines: Vec<Vec<&'a str>>,
    sheet: &'a Upload,
    uploads: &'a [Upload],
}

impl<'a> SheetSource<'a> {
    pub fn of(page: &'a Page, sheet: &'a Upload, uploads: &'a [Upload]) -> Self {
        let lines = page.files.iter().map(|file| file.text.lines().collect()).collect();
        Self { page, lines, sheet, uploads }
    }

    pub fn passage(&self, section: &Section) -> Passage {
        let all: Vec<&Block> = [&section.opening].into_iter().chain(&section.blocks).collect();
        let runs = all.chunk_by(|a, b| a.place.file == b.place.file).map(|run| self.source_of(run));
        Passage {
            text: runs.collect::<Vec<_>>().join("\n"),
            sheet: self.sheet.file.path.clone(),
            files: self.files_shown(all.iter().copied()),
        }
    }

    /// The paths of the files that some lines show or point to.
    pub fn files_shown<'l>(&self, lines: impl Iterator<Item = &'l Block>) -> Vec<String> {
        let pointers = lines.filter(|line| line.target().is_some());
        // A picture that has no file of its own is inside the sheet.
        let file =
            |line: &Block| self.target(line.as_str()).or(line.is_picture().then_some(self.sheet));
        pointers.take(20).filter_map(file).map(|upload| upload.file.path.clone()).collect()
    }

    fn source_of(&self, run: &[&Block]) -> String {
        let lines = &self.lines[run[0].place.file];
        let first = run.iter().map(|line| line.place.line).min().unwrap_or(1).saturating_sub(1);
        let last =
            run.iter().map(|line| line.place.last_line.max(line.place.line)).max().unwrap_or(0);
        let in_run = lines.get(first as usize..lines.len().min(last as usize)).unwrap_or_default();
        in_run.join("\n")
    }

    /// LaTeX names a picture without its extension.
    fn target(&self, written: &str) -> Option<&'a Upload> {
        let definition = |line: &&'a str| {
            line.strip_prefix(written)?.strip_prefix(':')?.split_whitespace().next()
        };
        let defined =
            written.starts_with('[').then(|| self.lines[0].iter().find_map(definition)).flatten();
        let name = path_beside(
            &self.page.files[0].name,
            defined.unwrap_or(written).trim_matches(['<', '>']),
        )?;
        let together = || self.uploads.iter().filter(|upload| upload.attempt == self.sheet.attempt);
        let has_stem =
            |upload: &&Upload| upload.name.rsplit_once('.').is_some_and(|(stem, _)| stem == name);
        together().find(|upload| upload.name == name).or_else(|| together().find(has_stem))
    }
}
