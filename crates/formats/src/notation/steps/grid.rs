//! The tables among worked steps.

use super::line::StepLine;
use crate::lexical::table::{self, Table, TableLine};

pub fn grids(lines: &[StepLine]) -> Vec<Table> {
    table::tables(lines.iter().filter(|line| !line.is_drawing).map(|line| TableLine {
        number: line.number,
        text: &line.text,
        follows_gap: line.follows_gap,
    }))
}
