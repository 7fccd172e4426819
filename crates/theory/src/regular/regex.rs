//! Regular expressions. Readers bound their depth, so recursion over them is safe.

use crate::alphabet::Symbol;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Regex {
    /// ∅
    Nothing,
    /// ε
    Empty,
    Symbol(Symbol),
    /// Σ
    Any,
    Concat(Vec<Regex>),
    Union(Vec<Regex>),
    Repeat {
        inner: Box<Regex>,
        min: u32,
        max: Option<u32>,
    },
    Intersection(Vec<Regex>),
    Complement(Box<Regex>),
}

impl Regex {
    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        Self::Repeat { inner: Box::new(self), min, max }
    }

    /// `combine(parts)`, or the part itself when there is only one, or ε when there is none.
    pub fn group(mut parts: Vec<Regex>, combine: fn(Vec<Regex>) -> Regex) -> Self {
        if parts.len() > 1 { combine(parts) } else { parts.pop().unwrap_or(Self::Empty) }
    }

    pub fn children(&self) -> &[Regex] {
        match self {
            Self::Concat(parts) | Self::Union(parts) | Self::Intersection(parts) => parts,
            Self::Repeat { inner, .. } | Self::Complement(inner) => std::slice::from_ref(inner),
            Self::Nothing | Self::Empty | Self::Symbol(_) | Self::Any => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Regex] {
        match self {
            Self::Concat(parts) | Self::Union(parts) | Self::Intersection(parts) => parts,
            Self::Repeat { inner, .. } | Self::Complement(inner) => std::slice::from_mut(inner),
            Self::Nothing | Self::Empty | Self::Symbol(_) | Self::Any => &mut [],
        }
    }

    pub fn is_nullable(&self) -> bool {
        match self {
            Self::Nothing | Self::Symbol(_) | Self::Any => false,
            Self::Empty | Self::Concat(_) | Self::Intersection(_) => {
                self.children().iter().all(Self::is_nullable)
            }
            Self::Union(parts) => parts.iter().any(Self::is_nullable),
            Self::Repeat { inner, min, .. } => *min == 0 || inner.is_nullable(),
            Self::Complement(inner) => !inner.is_nullable(),
        }
    }

    pub fn is_word(&self) -> bool {
        match self {
            Self::Empty | Self::Symbol(_) => true,
            Self::Concat(parts) => parts.iter().all(Self::is_word),
            Self::Repeat { inner, min, max } => *max == Some(*min) && inner.is_word(),
            _ => false,
        }
    }

    /// Whether it only lists symbols, and perhaps ε.
    pub fn is_choice(&self) -> bool {
        match self {
            Self::Nothing | Self::Empty | Self::Symbol(_) | Self::Any => true,
            Self::Union(parts) => parts.iter().all(Self::is_choice),
            _ => false,
        }
    }

    /// How many symbols and constants are written.
    pub fn leaves(&self) -> usize {
        self.children().iter().map(Self::leaves).sum::<usize>().max(1)
    }

    pub fn for_each_symbol(&mut self, visit: &mut impl FnMut(&mut Symbol)) {
        match self {
            Self::Symbol(symbol) => visit(symbol),
            _ => self.children_mut().iter_mut().for_each(|child| child.for_each_symbol(visit)),
        }
    }
}
