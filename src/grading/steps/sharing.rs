//! Does the costly part of a judgement once for all answers that are the same up to names and order.
//!
//! That part is always done on the canonical form, never on the first student's machine, so it can hold
//! nobody's names and does not depend on who came first.

use std::cell::Cell;
use std::sync::{Arc, Mutex, PoisonError, TryLockError};

use rustc_hash::FxHashMap;

use super::answer::Answer;
use theory::canonical::Canonical;
use theory::fingerprint::{self, Fingerprint};
use theory::language::Language;
use theory::machine::Machine;

/// A thread that would wait grades other students meanwhile, but only so many deep.
const MOST_DETOURS: usize = 16;

thread_local! {
    static DETOURS: Cell<usize> = const { Cell::new(0) };
}

/// Locked while its value is being worked out.
type Slot<T> = Mutex<Option<Arc<T>>>;

/// What has been found about one exercise's answers.
pub struct Shared<T>(Mutex<FxHashMap<Fingerprint, Arc<Slot<T>>>>);

impl<T> Default for Shared<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

/// Facts about an answer, in which any machine is an edit of its canonical form.
pub struct Studied<'a, T> {
    pub facts: Arc<T>,
    canonical: Option<Canonical<'a>>,
}

impl<T> Studied<'_, T> {
    /// A machine from the facts, in the student's own names.
    pub fn restore(&self, edited: &Machine) -> Machine {
        self.canonical.as_ref().map_or_else(|| edited.clone(), |own| own.restore(edited))
    }
}

impl<T> Shared<T> {
    /// `study` must not start parallel work.
    pub fn study<'a>(&self, answer: Answer<'a>, study: impl Fn(Answer) -> T) -> Studied<'a, T> {
        let shared = |canonical: Canonical<'a>| {
            let machine = &canonical.machine;
            let facts = self.once(fingerprint::of_value(machine), || {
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

    fn once(&self, key: Fingerprint, work: impl FnOnce() -> Option<T>) -> Option<Arc<T>> {
        let slot =
            self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_default().clone();
        let mut value = loop {
            match slot.try_lock() {
                Ok(value) => break value,
                Err(TryLockError::WouldBlock) if take_a_detour() => {}
                Err(TryLockError::Poisoned(poisoned)) => break poisoned.into_inner(),
                Err(TryLockError::WouldBlock) => {
                    break slot.lock().unwrap_or_else(PoisonError::into_inner);
                }
            }
        };
        if value.is_none() {
            *value = work().map(Arc::new);
        }
        value.clone()
    }
}

/// Runs other work of the pool, if there is any. The thread holds no slot now, so it cannot block itself.
fn take_a_detour() -> bool {
    let depth = DETOURS.get();
    DETOURS.set(depth + 1);
    let has_worked = depth < MOST_DETOURS && rayon::yield_now() == Some(rayon::Yield::Executed);
    DETOURS.set(depth);
    has_worked
}
