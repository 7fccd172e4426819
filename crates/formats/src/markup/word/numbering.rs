//! The labels that Word puts before paragraphs, and the styles that make headings.

use roxmltree::{Document, Node};
use rustc_hash::FxHashMap;

use super::package::{attribute, child, children, setting};
use crate::markup::numbering::styled;

const LEVELS: usize = 9;

#[derive(Clone, Default)]
struct Level {
    /// How it writes one; `None` for bullets.
    sample: Option<char>,
    /// Such as `%1.%2)`, where `%n` is the count of level n.
    pattern: String,
    start: u32,
}

#[derive(Clone, Default)]
struct WordList {
    levels: [Level; LEVELS],
    /// Lists with the same key count on together.
    key: String,
}

/// What a paragraph's own settings, or its style, say about its place.
#[derive(Clone, Default)]
pub struct ParagraphPlace {
    pub heading: Option<u8>,
    /// A list's id, and the level in it.
    pub list: Option<(String, usize)>,
}

#[derive(Default)]
pub struct Numbering {
    lists: FxHashMap<String, WordList>,
    styles: FxHashMap<String, ParagraphPlace>,
    counts: FxHashMap<String, [Option<u32>; LEVELS]>,
}

fn number(text: Option<&str>) -> Option<u16> {
    text?.parse().ok()
}

fn level_index(text: Option<&str>) -> usize {
    number(text).map_or(0, usize::from).min(LEVELS - 1)
}

impl Level {
    fn of(node: Node) -> Self {
        let sample = match setting(node, "numFmt") {
            Some("bullet" | "none") => None,
            Some("lowerLetter") => Some('a'),
            Some("upperLetter") => Some('A'),
            Some("lowerRoman") => Some('i'),
            Some("upperRoman") => Some('I'),
            _ => Some('1'),
        };
        let pattern = setting(node, "lvlText").unwrap_or("").chars().take(40).collect();
        Self { sample, pattern, start: number(setting(node, "start")).unwrap_or(1).into() }
    }
}

impl ParagraphPlace {
    fn of(settings: Node) -> Self {
        let outline = number(setting(settings, "outlineLvl")).filter(|&level| level < 9);
        let list = child(settings, "numPr").and_then(|list| {
            Some((setting(list, "numId")?.to_owned(), level_index(setting(list, "ilvl"))))
        });
        Self { heading: outline.map(|level| level as u8 + 1), list }
    }
}

impl Numbering {
    /// Parts that are broken or absent number nothing.
    pub fn of(numbering: &str, styles: &str) -> Self {
        let mut all = Self::default();
        if let Ok(numbering) = Document::parse(numbering) {
            all.read_lists(numbering.root_element());
        }
        for style in Document::parse(styles).iter().flat_map(|part| part.root_element().children())
        {
            let mut placement = child(style, "pPr").map(ParagraphPlace::of).unwrap_or_default();
            let name = setting(style, "name").unwrap_or("").to_lowercase();
            let by_name = name.strip_prefix("heading ").and_then(|level| level.parse().ok());
            placement.heading = placement.heading.or(by_name);
            all.styles.extend(attribute(style, "styleId").map(|id| (id.to_owned(), placement)));
        }
        all
    }

    fn read_lists(&mut self, root: Node) {
        let mut models: FxHashMap<&str, WordList> = FxHashMap::default();
        for model in children(root, "abstractNum") {
            let id = attribute(model, "abstractNumId").unwrap_or("");
            let mut list = WordList { key: format!("model {id}"), ..WordList::default() };
            for level in children(model, "lvl") {
                list.levels[level_index(attribute(level, "ilvl"))] = Level::of(level);
            }
            models.insert(id, list);
        }
        for instance in children(root, "num") {
            let id = attribute(instance, "numId").unwrap_or("").to_owned();
            let model = setting(instance, "abstractNumId").and_then(|model| models.get(model));
            let mut list = model.cloned().unwrap_or_default();
            for change in instance.children() {
                if let Some(start) = number(setting(change, "startOverride")) {
                    list.levels[level_index(attribute(change, "ilvl"))].start = start.into();
                    list.key.clone_from(&id);
                }
            }
            self.lists.insert(id, list);
        }
    }

    pub fn placement(&self, paragraph: Node) -> ParagraphPlace {
        let Some(settings) = child(paragraph, "pPr") else { return ParagraphPlace::default() };
        let style = setting(settings, "pStyle").and_then(|id| self.styles.get(id));
        let (direct, style) = (ParagraphPlace::of(settings), style.cloned().unwrap_or_default());
        ParagraphPlace {
            heading: direct.heading.or(style.heading),
            list: direct.list.or(style.list),
        }
    }

    /// Counts one more paragraph at this level of a list, and gives its label.
    pub fn next_label(&mut self, id: &str, index: usize) -> Option<String> {
        let list = self.lists.get(id)?;
        let level = &list.levels[index];
        if level.sample.is_none() {
            return Some(if level.pattern.trim().is_empty() { "" } else { "•" }.to_owned());
        }
        let counts = self.counts.entry(list.key.clone()).or_default();
        counts[index] = Some(counts[index].map_or(level.start, |count| count + 1));
        counts[index + 1..].fill(None);
        let mut label = level.pattern.clone();
        for (place, (level, count)) in (1..).zip(list.levels.iter().zip(*counts)) {
            let written = styled(count.unwrap_or(level.start), level.sample.unwrap_or('1'));
            label = label.replace(&format!("%{place}"), &written);
        }
        Some(label)
    }
}
