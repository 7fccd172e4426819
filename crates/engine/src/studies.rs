//! Keeps the costly facts about the answers to one exercise, so that each is worked out once.

use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError, TryLockError};

use rustc_hash::FxHashMap;

use theory::fingerprint::Fingerprint;

/// Called by a thread that needs facts which another thread is still working out. It may do some
/// other work, and says whether it did. If it did not, the thread waits.
pub type WhileWaiting = fn() -> bool;

/// Locked while its value is being worked out. The type of the value is the task's own.
type Slot = Mutex<Option<Arc<dyn Any + Send + Sync>>>;

pub struct Studies {
    slots: Mutex<FxHashMap<Fingerprint, Arc<Slot>>>,
    while_waiting: WhileWaiting,
}

impl Studies {
    pub fn new(while_waiting: WhileWaiting) -> Self {
        Self { slots: Mutex::default(), while_waiting }
    }

    /// The value for a key. `work` runs only if there is none yet.
    pub fn once<T: Any + Send + Sync>(
        &self,
        key: Fingerprint,
        work: impl FnOnce() -> Option<T>,
    ) -> Option<Arc<T>> {
        let slot = self
            .slots
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(key)
            .or_default()
            .clone();
        let mut value = loop {
            match slot.try_lock() {
                Ok(value) => break value,
                Err(TryLockError::WouldBlock) if (self.while_waiting)() => {}
                Err(TryLockError::Poisoned(poisoned)) => break poisoned.into_inner(),
                Err(TryLockError::WouldBlock) => {
                    break slot.lock().unwrap_or_else(PoisonError::into_inner);
                }
            }
        };
        if value.is_none() {
            *value = Some(Arc::new(work()?));
        }
        value.clone()?.downcast().ok()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering};

    use super::*;

    #[test]
    fn a_thread_that_would_wait_calls_the_hook_and_then_gets_the_others_value() {
        static WAS_CALLED: AtomicBool = AtomicBool::new(false);
        let studies = Studies::new(|| {
            WAS_CALLED.store(true, Ordering::SeqCst);
            false
        });
        let key = Fingerprint::default();
        std::thread::scope(|scope| {
            let mut second = None;
            studies.once(key, || {
                second = Some(scope.spawn(|| studies.once(key, || Some("second"))));
                while !WAS_CALLED.load(Ordering::SeqCst) {
                    std::thread::yield_now();
                }
                Some("first")
            });
            assert_eq!(second.unwrap().join().unwrap().as_deref(), Some(&"first"));
        });
    }
}
