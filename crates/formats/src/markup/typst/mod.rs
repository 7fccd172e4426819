//! Typst. Its markup and maths are read, and of its code the tables, figures and plain `let`s.

mod code;
mod text;
mod walk;

use self::walk::TypstWalk;
use rustc_hash::FxHashMap;

use crate::markup::page::{Content, Page, PageFile, Surroundings};
use crate::markup::typesetter::Typesetter;

/// The steps that any document may take, beside those that its length allows.
const ALLOWANCE: usize = 100_000;

pub fn recognises(text: &str) -> bool {
    let starts = ["#set ", "#let ", "#import ", "#show", "#table(", "#figure("];
    let is_typst = |line: &str| starts.iter().any(|start| line.starts_with(start));
    text.contains('#') && text.lines().any(is_typst)
        || text.contains('$')
            && text.lines().any(|line| line.starts_with('&') && line.ends_with(" \\"))
}

pub fn read(text: &str, around: Surroundings) -> Page {
    let mut walk = TypstWalk {
        out: Typesetter::default(),
        around,
        files: vec![PageFile { name: around.name.to_owned(), text: text.to_owned() }],
        bindings: FxHashMap::default(),
        item_pattern: "1.".to_owned(),
        numbers_headings: false,
        items: vec![0],
        headings: [0; 8],
        expansions: 0,
        is_in_cell: false,
        is_in_maths: false,
        depth: 0,
        steps_left: ALLOWANCE,
    };
    walk.file(0);
    if walk.steps_left == 0 {
        let message = "The document's definitions expand without end, or nest too deep, so it was read only up to here.";
        walk.out.insert(Content::Unreadable(message.to_owned()));
    }
    walk.out.finish(walk.files)
}
