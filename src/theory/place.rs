//! Where its author put something: a line of a file, or a point of a drawing.

/// A line of the source file, counted from 1, where there is one.
pub type Line = Option<u32>;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}
