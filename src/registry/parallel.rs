//! Runs work that mostly waits for the network, on more threads than there are cores.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

pub(super) const MAX_PARALLEL_REQUESTS: usize = 16;

/// Returns the results in the order of `items`. If no thread can be started, the calling thread
/// does all the work.
pub(super) fn map<'i, T: Sync, R: Send>(
    items: &'i [T],
    work: impl Fn(&'i T) -> R + Sync,
) -> Vec<R> {
    let queue = Queue { items, next: AtomicUsize::new(0), results: Mutex::default() };
    thread::scope(|scope| {
        for _ in 1..MAX_PARALLEL_REQUESTS.min(items.len()) {
            thread::Builder::new().spawn_scoped(scope, || queue.drain(&work)).ok();
        }
        queue.drain(&work);
    });
    let mut results = queue.results.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

struct Queue<'i, T, R> {
    items: &'i [T],
    next: AtomicUsize,
    results: Mutex<Vec<(usize, R)>>,
}

impl<'i, T, R> Queue<'i, T, R> {
    fn drain(&self, work: &impl Fn(&'i T) -> R) {
        loop {
            let index = self.next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = self.items.get(index) else {
                return;
            };
            let result = work(item);
            self.results.lock().unwrap_or_else(PoisonError::into_inner).push((index, result));
        }
    }
}
