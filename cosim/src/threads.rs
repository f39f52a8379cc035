//! Work on threads that end with their caller.

use std::panic::resume_unwind;
use std::thread::{self, ScopedJoinHandle};

/// Waits for a thread's result. Its panic becomes the caller's.
pub(crate) fn join<T>(thread: ScopedJoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|panic| resume_unwind(panic))
}

/// Does each job on a thread of its own, and gives the results in order.
pub fn all_at_once<T: Send>(jobs: impl Iterator<Item: FnOnce() -> T + Send>) -> Vec<T> {
    thread::scope(|scope| {
        let threads: Vec<_> = jobs.map(|job| scope.spawn(job)).collect();
        threads.into_iter().map(join).collect()
    })
}
