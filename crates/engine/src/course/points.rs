//! Points, in whole hundredths so that sums are exact.

use std::fmt;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Points(i64);

impl Points {
    pub const ZERO: Self = Self(0);

    /// To the nearest hundredth.
    pub fn new(points: f64) -> Self {
        Self((points * 100.0).round() as i64)
    }

    pub fn value(self) -> f64 {
        self.0 as f64 / 100.0
    }

    /// A share of these points, rounded down to a multiple of `step`, and always less than all.
    pub fn part(self, share: f64, step: Self) -> Self {
        let step = step.0.max(1);
        let steps = (self.0 as f64 * share / step as f64 + 1e-9) as i64;
        Self(steps.min((self.0 - 1) / step).max(0) * step)
    }
}

impl std::iter::Sum for Points {
    fn sum<I: Iterator<Item = Self>>(points: I) -> Self {
        Self(points.map(|points| points.0).sum())
    }
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.0 % 100 == 0 { (self.0 / 100).fmt(f) } else { self.value().fmt(f) }
    }
}

impl serde::Serialize for Points {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0 % 100 == 0 {
            serializer.serialize_i64(self.0 / 100)
        } else {
            serializer.serialize_f64(self.value())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Points;

    #[test]
    fn a_part_is_rounded_down_and_never_the_whole() {
        for (whole, share, step, part) in [
            (10.0, 0.79, 0.5, 7.5),
            (10.0, 1.0, 1.0, 9.0),
            (1.0, 0.999, 0.01, 0.99),
            (0.5, 0.9, 1.0, 0.0),
            (10.0, 0.7, 0.1, 7.0),
        ] {
            assert_eq!(Points::new(whole).part(share, Points::new(step)), Points::new(part));
        }
    }
}
