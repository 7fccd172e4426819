//! Does the costly part of a judgement once for all answers that are the same up to names and order.
//!
//! That part is always done on the canonical form, never on the first student's machine, so it can hold
//! nobody's names and does not depend on who came first.

use std::sync::Arc;

use crate::exercise::answer::Answer;
use crate::studies::Studies;
use theory::canonical::Canonical;
use theory::fingerprint;
use theory::language::Language;
use theory::machine::Machine;

/// Facts about an answer, in which any machine is an edit of its canonical form.
pub struct Studied<'a, T> {
    pub facts: Arc<T>,
    canonical: Option<Canonical<'a>>,
}

impl<T> Studied<'_, T> {
    /// A machine from the facts, in the student's own names.
    pub fn restore(&self, edited: &Machine) -> Machine {
        self.canonical
            .as_ref()
            .map_or_else(|| edited.clone(), |canonical| canonical.restore(edited))
    }
}

/// `study` must not start parallel work.
pub fn study<'a, T: Send + Sync + 'static>(
    studies: &Studies,
    answer: Answer<'a>,
    study: impl Fn(Answer) -> T,
) -> Studied<'a, T> {
    let shared = |canonical: Canonical<'a>| {
        let machine = &canonical.machine;
        let facts = studies.once(fingerprint::of_value(machine), || {
            let language = &Language::of(machine, &answer.language.effort).ok()?;
            Some(study(Answer { machine, language, ..answer }))
        })?;
        Some(Studied { facts, canonical: Some(canonical) })
    };
    let canonical = Canonical::of(answer.machine).filter(|_| answer.other_plus.is_none());
    canonical
        .and_then(shared)
        .unwrap_or_else(|| Studied { facts: Arc::new(study(answer)), canonical: None })
}
