//! Comparisons of numbers as automata, over any encoding that has automata for linear forms.
//!
//! A number is split into cases, in each of which it is a linear form of what the encoding measures. A
//! remainder or a quotient by m has a case for each residue, so the cost is the product of the moduli.

use std::cmp::Ordering;

use super::{Number, Operator};
use crate::budget::{Budget, Exhausted};
use crate::regular::dfa::Dfa;

/// Coefficients stay below this, so that an automaton's sums cannot overflow.
const GREATEST: i64 = 1 << 40;

/// Why there is no automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompileFailure {
    /// It is not of a form that the method knows.
    OutOfReach,
    TooLarge,
}

impl From<Exhausted> for CompileFailure {
    fn from(_: Exhausted) -> Self {
        Self::TooLarge
    }
}

pub type Compiled<T = Dfa> = Result<T, CompileFailure>;

/// `(constant + Σ coefficient · measure) / denominator`, which is a whole number wherever it is used.
#[derive(Clone, Debug)]
pub struct Linear<M> {
    pub terms: Vec<(M, i64)>,
    pub constant: i64,
    pub denominator: i64,
}

fn product(a: i64, b: i64) -> Compiled<i64> {
    a.checked_mul(b)
        .filter(|product| product.unsigned_abs() < GREATEST as u64)
        .ok_or(CompileFailure::OutOfReach)
}

impl<M: Clone + PartialEq> Linear<M> {
    pub fn constant(constant: i64) -> Self {
        Self { terms: Vec::new(), constant, denominator: 1 }
    }

    pub fn of(measure: M) -> Self {
        Self { terms: vec![(measure, 1)], constant: 0, denominator: 1 }
    }

    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then(|| self.constant.div_euclid(self.denominator))
    }

    /// `self + times · other`
    pub fn plus(&self, times: i64, other: &Self) -> Compiled<Self> {
        let (ours, theirs) = (other.denominator, product(times, self.denominator)?);
        let mut terms: Vec<(M, i64)> = Vec::new();
        for (factor, part) in [(ours, self), (theirs, other)] {
            for (measure, coefficient) in &part.terms {
                let gain = product(factor, *coefficient)?;
                match terms.iter_mut().find(|(known, _)| known == measure) {
                    Some((_, sum)) => *sum += gain,
                    None => terms.push((measure.clone(), gain)),
                }
            }
        }
        terms.retain(|&(_, coefficient)| coefficient != 0);
        let constant = product(ours, self.constant)? + product(theirs, other.constant)?;
        Ok(Self { terms, constant, denominator: product(self.denominator, other.denominator)? })
    }

    pub fn times(&self, factor: i64) -> Compiled<Self> {
        Self::constant(0).plus(factor, self)
    }

    /// A number that is linear as it stands, given the forms of its variables and lengths.
    pub fn plainly(number: &Number, leaf: &impl Fn(&Number) -> Compiled<Self>) -> Compiled<Self> {
        match number {
            Number::Constant(value) => Ok(Self::constant(*value)),
            Number::Apply(operator, a, b) => {
                Self::plainly(a, leaf)?.applied(*operator, &Self::plainly(b, leaf)?)
            }
            _ => leaf(number),
        }
    }

    fn applied(&self, operator: Operator, other: &Self) -> Compiled<Self> {
        match (operator, self.as_constant(), other.as_constant()) {
            (Operator::Add, ..) => self.plus(1, other),
            (Operator::Subtract, ..) => self.plus(-1, other),
            (Operator::Multiply, Some(factor), _) => other.times(factor),
            (Operator::Multiply, _, Some(factor)) => self.times(factor),
            (Operator::Power, Some(base), Some(exponent @ 0..64)) => {
                (0..exponent).try_fold(1, |power, _| product(power, base)).map(Self::constant)
            }
            _ => Err(CompileFailure::OutOfReach),
        }
    }
}

/// Where the automaton accepts, the number is the form. Where none does, it is undefined.
pub type Cases<M> = Vec<(Dfa, Linear<M>)>;

/// A way to write the values of variables as words.
pub trait Coding {
    type Measured: Clone + PartialEq;

    fn symbols(&self) -> usize;
    fn budget(&mut self) -> &mut Budget;
    /// The cases of a variable, a length, a count or a value.
    fn measure(&mut self, number: &Number) -> Compiled<Cases<Self::Measured>>;
    /// Where the form's numerator compares to 0 in one of these ways.
    fn signed(&mut self, form: &Linear<Self::Measured>, orders: &[Ordering]) -> Compiled;
    /// Where the modulus divides the form's numerator.
    fn divisible(&mut self, form: &Linear<Self::Measured>, modulus: i64) -> Compiled;

    fn always(&self, form: Linear<Self::Measured>) -> Cases<Self::Measured> {
        vec![(Dfa::everything(self.symbols()), form)]
    }

    fn cases(&mut self, number: &Number) -> Compiled<Cases<Self::Measured>> {
        let (operator, left, right) = match number {
            Number::Constant(value) => return Ok(self.always(Linear::constant(*value))),
            Number::Apply(operator, left, right) => {
                (*operator, self.cases(left)?, self.cases(right)?)
            }
            _ => return self.measure(number),
        };
        let mut cases = Vec::new();
        for ((first, a), (second, b)) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b)))
        {
            let both = first.and(second, self.budget())?;
            match (operator, b.as_constant()) {
                _ if both.is_empty() => {}
                (Operator::Divide | Operator::Remainder, Some(modulus @ 0..)) => {
                    for residue in 0..modulus {
                        let (guard, mut quotient) = self.with_residue(a, residue, modulus)?;
                        quotient.denominator = product(quotient.denominator, modulus)?;
                        let form = if operator == Operator::Divide {
                            quotient
                        } else {
                            Linear::constant(residue)
                        };
                        cases.push((guard.and(&both, self.budget())?, form));
                    }
                }
                _ => cases.push((both, a.applied(operator, b)?)),
            }
        }
        cases.retain(|(guard, _)| !guard.is_empty());
        Ok(cases)
    }

    /// Where the form leaves this residue, and the form less the residue.
    fn with_residue(
        &mut self,
        form: &Linear<Self::Measured>,
        residue: i64,
        modulus: i64,
    ) -> Compiled<(Dfa, Linear<Self::Measured>)> {
        let rest = form.plus(-1, &Linear::constant(residue))?;
        Ok((self.divisible(&rest, product(modulus, rest.denominator)?)?, rest))
    }

    /// Where `test` accepts for the case that the number is in.
    fn in_any_case(
        &mut self,
        number: &Number,
        test: impl Fn(&mut Self, &Linear<Self::Measured>) -> Compiled,
    ) -> Compiled {
        let mut union = Dfa::nothing(self.symbols());
        for (guard, form) in self.cases(number)? {
            let in_case = test(self, &form)?.and(&guard, self.budget())?;
            union = union.or(&in_case, self.budget())?;
        }
        Ok(union)
    }

    fn comparison(&mut self, left: &Number, orders: &[Ordering], right: &Number) -> Compiled {
        // The commonest test needs one residue only, however large the modulus is.
        if let (
            Number::Apply(Operator::Remainder, inner, modulus),
            [Ordering::Equal],
            &Number::Constant(residue),
        ) = (left, orders, right)
            && let Number::Constant(modulus) = **modulus
            && (0..modulus).contains(&residue)
        {
            return self.in_any_case(inner, |coding, form| {
                Ok(coding.with_residue(form, residue, modulus)?.0)
            });
        }
        self.in_any_case(&difference(left, right), |coding, form| coding.signed(form, orders))
    }
}

pub fn difference(left: &Number, right: &Number) -> Number {
    Number::Apply(Operator::Subtract, Box::new(left.clone()), Box::new(right.clone()))
}
