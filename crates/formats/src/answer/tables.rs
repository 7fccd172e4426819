//! Where a transition table starts and ends among a section's lines.

use super::candidate::{Body, Candidate};
use super::line::{LineKind, Mark, SectionLine};
use super::remarks::split_remark;
use super::rules::Rule;
use super::section::Section;
use crate::lexical::prose::is_small_word;
use crate::lexical::table::{SEPARATORS, is_only_lines};
use crate::notation::text::layouts::{self, Rewritten};
use crate::notation::text::source::SourceLine;
use crate::notation::text::table;

/// The row of symbols is looked for among this many lines at the top of a block.
const MOST_TITLES: usize = 10;

fn is_row(line: &SectionLine) -> bool {
    let has_cells = line.block.is_row() || line.whole.contains(['|', '\t']);
    let is_sentence = || {
        line.is_prose()
            && (line.text.words().any(is_small_word) || line.whole.trim_end().ends_with(['.', ':']))
    };
    !matches!(line.kind, LineKind::Attachment | LineKind::Headers(_))
        && table::is_row(&line.whole)
        && (has_cells || line.mark == Mark::None && !is_sentence())
}

/// The indices of the rows from `start` on. Rows that are alike go on after an empty line.
pub fn rows_from(start: usize, lines: &[SectionLine]) -> Vec<usize> {
    let width = |line: &SectionLine| {
        line.whole.split([' ', '\t', '|', ';']).filter(|cell| !is_only_lines(cell)).count()
    };
    let (mut rows, mut has_gap) = (Vec::<usize>::new(), false);
    for (index, line) in lines.iter().enumerate().skip(start) {
        has_gap |= line.block.follows_gap;
        let is_between_rows = matches!(line.kind, LineKind::Headers(_))
            || is_only_lines(&line.whole) && line.block.is_written();
        if is_between_rows && !rows.is_empty() {
            continue;
        }
        let is_like = |above: &SectionLine| {
            // The row of symbols may lack its corner.
            let widths = width(above).max(2)..=width(above) + usize::from(rows.len() == 1);
            line.block.role().is_some()
                && line.block.role() == above.block.role()
                && widths.contains(&width(line))
        };
        let goes_on = !has_gap || rows.last().is_none_or(|&above| is_like(&lines[above]));
        if is_between_rows || !goes_on || !is_row(line) {
            break;
        }
        rows.push(index);
        has_gap = false;
    }
    rows
}

/// The table that the rows end in. `has_start` says that the start state is named elsewhere.
pub fn among(rows: &[usize], section: &Section, has_start: bool) -> Option<Candidate> {
    let alphabet = section.alphabet();
    let without_remark = |line: &SectionLine| {
        let text = if line.block.is_row() {
            line.whole.clone()
        } else {
            split_remark(&line.whole, alphabet).0
        };
        line.as_source(text.trim_end())
    };
    let all: Vec<SourceLine> =
        rows.iter().map(|&index| without_remark(&section.lines[index])).collect();
    let is_table = |lines: &[SourceLine]| table::find(lines, has_start, alphabet).is_some();
    let body = |lines: &[SourceLine]| {
        let usual = || is_table(lines).then(|| Body::Table(lines.to_vec()));
        let rewritten = || match layouts::rewritten(lines, alphabet)? {
            Rewritten::Transitions(lines) => Some(Body::Statements(lines)),
            Rewritten::Table(lines) => is_table(&lines).then_some(Body::Table(lines)),
        };
        // A row of states that are named by one letter would also pass for a row of foreign symbols.
        let mut headings = lines[0].text.split(|c| c == '"' || SEPARATORS.contains(&c));
        let has_symbols = alphabet.declared() == 0 || headings.any(|cell| alphabet.declares(cell));
        if has_symbols { usual().or_else(rewritten) } else { rewritten().or_else(usual) }
    };
    let mut heads = (0..all.len().saturating_sub(1)).take(MOST_TITLES);
    heads.find_map(|head| Some(Candidate::table(body(&all[head..])?, &rows[head..])))
}

/// Rows of which one has the arrow of a start state, for the notation to say what is wrong.
pub fn broken(rows: &[usize], section: &Section) -> Option<Candidate> {
    let lines = || rows.iter().map(|&row| &section.lines[row]);
    let has_start = lines().filter(|line| line.whole.arrows() > 0).count() == 1;
    let is_wanted = section.context.kinds.iter().all(|kind| kind.has_states());
    let body = || Body::Statements(lines().map(|line| line.as_source(&line.whole)).collect());
    Rule::BrokenTable
        .when(is_wanted && rows.len() > 2 && has_start)
        .then(|| Candidate::table(body(), rows))
}
