//! How a run on one word ends, for a machine of any kind.

/// What a machine does with a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Accepts,
    Rejects,
    /// It is proved never to halt.
    Loops,
    /// The budget ran out, but the machine is proved never to accept.
    Hopeless,
    /// The budget ran out.
    Unknown,
}

impl Outcome {
    pub fn of(accepts: bool) -> Self {
        if accepts { Self::Accepts } else { Self::Rejects }
    }

    pub fn accepted(self) -> Option<bool> {
        (self != Self::Unknown).then_some(self == Self::Accepts)
    }

    pub fn is_unfinished(self) -> bool {
        matches!(self, Self::Hopeless | Self::Unknown)
    }
}
