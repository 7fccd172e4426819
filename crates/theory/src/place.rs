//! Where its author put something: a line of a file, or a point of a drawing.

use std::ops::{Add, Mul, Sub};

/// A line of the source file, counted from 1, where there is one.
pub type Line = Option<u32>;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

impl Point {
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn unit(self) -> Self {
        if self.length() < 1e-6 { Self { x: 1.0, y: 0.0 } } else { self * (1.0 / self.length()) }
    }

    /// Turned a quarter to the left, as seen on the screen.
    pub fn left(self) -> Self {
        Self { x: self.y, y: -self.x }
    }
}
