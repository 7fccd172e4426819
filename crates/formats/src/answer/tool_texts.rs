//! A picture's source or another tool's text among the lines of a section.

use super::candidate::{Body, Candidate, Prominence};
use super::line::SectionLine;
use crate::markup::page::Role;
use crate::tools;

/// Outside a code block, a tool's text is looked for in this many lines.
const MOST_LINES: usize = 2000;

/// How many lines the text has that starts at `first`, if one may start there.
fn length_at(first: usize, lines: &[SectionLine]) -> Option<usize> {
    let block = lines[first].block;
    let is_same_block = |line: &&SectionLine| {
        line.block.is_written() && line.block.code_block() == block.code_block()
    };
    let opens = |line: &SectionLine| tools::is_opened_by(line.block.as_str());
    let opens_code =
        || lines[..first].last().is_none_or(|above| above.block.role() != block.role());
    match block.role() {
        _ if block.is_drawing() => Some(1),
        Some(Role::Code(_)) if opens_code() => {
            Some(lines[first..].iter().take_while(is_same_block).count())
        }
        Some(Role::Body | Role::Item) if opens(&lines[first]) => {
            let below = lines[first + 1..].iter().take(MOST_LINES);
            let below: Vec<_> =
                below.take_while(|line| is_same_block(line) && !opens(line)).collect();
            // It ends with the paragraph of its last arrow or brace.
            let last = below.iter().rposition(|line| line.block.as_str().contains(['>', '}']));
            let end = last.map_or(0, |at| at + 1);
            Some(1 + end + below[end..].iter().take_while(|line| !line.block.follows_gap).count())
        }
        _ => None,
    }
}

pub fn at(first: usize, lines: &[SectionLine]) -> Option<Candidate> {
    let range = first..first + length_at(first, lines)?;
    let (mut text, mut number) = (String::new(), lines[first].block.place.line);
    for block in lines[range.clone()].iter().map(|line| line.block) {
        text.push_str(&"\n".repeat(block.place.line.saturating_sub(number) as usize));
        // Only a `<br>` puts two lines of the page on one of the source.
        if block.place.line == number && !text.is_empty() {
            text.push_str("<br>");
        }
        text.push_str(block.as_str());
        number = block.place.line;
    }
    let tool =
        tools::of(&text).filter(|_| !lines[first].block.is_drawing() || text.contains("node"))?;
    Some(Candidate {
        lines: range.collect(),
        ..Candidate::new(Body::Tool(tool, text), first, Prominence::Plain)
    })
}
