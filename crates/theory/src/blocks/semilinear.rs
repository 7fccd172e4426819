//! Semilinear sets: finite unions of a base plus any multiples of some periods.
//!
//! They are closed under union, sum and star, each of which can multiply their size. So a linear set is
//! dropped when another holds it, and two are joined when they are the halves of one.

use super::digits::{self, MOST_TRACKS};
use super::shape::Exponents;
use crate::budget::{Budget, Exhausted};
use crate::regular::dfa::Dfa;
use crate::regular::operations::BuiltDfa;

/// Above this, sums could overflow.
const GREATEST: i64 = 1 << 40;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LinearSet {
    pub base: Exponents,
    pub periods: Vec<Exponents>,
}

/// `a + times · b`
pub fn plus(a: &Exponents, times: i64, b: &Exponents) -> Exponents {
    std::array::from_fn(|at| a[at] + times * b[at])
}

/// Whether a vector is a sum of multiples of the periods, none of which is zero.
pub fn spans(
    periods: &[Exponents],
    vector: &Exponents,
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    budget.spend(1 + periods.len())?;
    let is_out_of_reach = |at: usize| {
        vector[at] < 0 || vector[at] > 0 && periods.iter().all(|period| period[at] == 0)
    };
    if (0..vector.len()).any(is_out_of_reach) {
        return Ok(false);
    }
    let Some((last, others)) = periods.split_last() else { return Ok(true) };
    let most =
        vector.iter().zip(last).filter_map(|(exponent, step)| exponent.checked_div(*step)).min();
    for times in (0..=most.unwrap_or(0)).rev() {
        if spans(others, &plus(vector, -times, last), budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn spans_all<'a>(
    periods: &[Exponents],
    vectors: impl IntoIterator<Item = &'a Exponents>,
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    for vector in vectors {
        if !spans(periods, vector, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

impl LinearSet {
    /// Periods that the others make are left out.
    fn new(
        base: Exponents,
        mut candidates: Vec<Exponents>,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        candidates.sort_by_key(|period| (period.iter().sum::<i64>(), *period));
        let mut periods = Vec::new();
        for period in candidates {
            if !spans(&periods, &period, budget)? {
                periods.push(period);
            }
        }
        let is_small =
            base.iter().all(|&exponent| exponent < GREATEST) && periods.len() <= 4 * MOST_TRACKS;
        is_small.then_some(Self { base, periods }).ok_or(Exhausted)
    }

    /// A test that is sound but not complete.
    fn holds(&self, other: &Self, budget: &mut Budget) -> Result<bool, Exhausted> {
        spans_all(
            &self.periods,
            [&plus(&other.base, -1, &self.base)].into_iter().chain(&other.periods),
            budget,
        )
    }

    /// The one set whose members are those of `self`, which lack some period, and of `with`, which have it.
    fn joined(&self, with: &Self, budget: &mut Budget) -> Result<Option<Self>, Exhausted> {
        let step = plus(&with.base, -1, &self.base);
        let are_halves = with.periods.contains(&step)
            && spans_all(
                &self.periods,
                with.periods.iter().filter(|&period| *period != step),
                budget,
            )?
            && spans_all(&with.periods, &self.periods, budget)?;
        Ok(are_halves.then(|| Self { base: self.base, periods: with.periods.clone() }))
    }

    pub fn digits(&self, size: usize, budget: &mut Budget) -> BuiltDfa {
        if self.periods.len() > MOST_TRACKS {
            return Err(Exhausted);
        }
        digits::image(
            &Dfa::everything(1 << self.periods.len()),
            self.base,
            &self.periods,
            size,
            budget,
        )
    }
}

/// The default is the empty set.
#[derive(Clone, Debug, Default)]
pub struct Semilinear(Vec<LinearSet>);

impl Semilinear {
    pub fn point(base: Exponents) -> Self {
        Self(vec![LinearSet { base, periods: Vec::new() }])
    }

    /// Returns false if the set plainly had all of it.
    fn insert(&mut self, mut new: LinearSet, budget: &mut Budget) -> Result<bool, Exhausted> {
        for known in &self.0 {
            if known.holds(&new, budget)? {
                return Ok(false);
            }
        }
        let mut at = 0;
        while let Some(known) = self.0.get(at) {
            if new.holds(known, budget)? {
                self.0.remove(at);
            } else if let Some(whole) = known.joined(&new, budget)?.or(new.joined(known, budget)?) {
                self.0.remove(at);
                (new, at) = (whole, 0);
            } else {
                at += 1;
            }
        }
        self.0.push(new);
        Ok(true)
    }

    /// The union. Returns false if the set plainly had all of it.
    pub fn absorb(&mut self, other: Self, budget: &mut Budget) -> Result<bool, Exhausted> {
        other
            .0
            .into_iter()
            .try_fold(false, |has_grown, new| Ok(self.insert(new, budget)? || has_grown))
    }

    pub fn sum(&self, other: &Self, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut sum = Self::default();
        for a in &self.0 {
            for b in &other.0 {
                budget.spend(16)?;
                let periods = [&a.periods[..], &b.periods].concat();
                sum.insert(LinearSet::new(plus(&a.base, 1, &b.base), periods, budget)?, budget)?;
            }
        }
        Ok(sum)
    }

    /// All sums of any number of members.
    pub fn star(&self, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut star = Self::point(Exponents::default());
        for LinearSet { base, periods } in &self.0 {
            let mut repeated = Self::point(Exponents::default());
            repeated.insert(
                LinearSet::new(*base, [&periods[..], &[*base]].concat(), budget)?,
                budget,
            )?;
            star = star.sum(&repeated, budget)?;
        }
        Ok(star)
    }

    pub fn digits(&self, size: usize, budget: &mut Budget) -> BuiltDfa {
        self.0.iter().try_fold(Dfa::nothing(1 << size), |union, linear| {
            union.or(&linear.digits(size, budget)?, budget)
        })
    }
}
