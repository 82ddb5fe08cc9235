//! The threads that reading and linting run on.

use std::num::NonZero;

use rayon::ThreadPoolBuilder;

use super::{Failure, Status};

/// Additional threads would cost more time to start than they save.
const MAX_THREADS: usize = 12;

/// Runs `job` on `RAYON_NUM_THREADS` threads or one for each core, and on this thread alone where
/// the system allows no more.
pub fn run(job: impl FnOnce() -> Result<Status, Failure> + Send) -> Result<Status, Failure> {
    let chosen = std::env::var("RAYON_NUM_THREADS").ok().and_then(|text| text.parse().ok());
    // Using this thread as a worker would save 1 ms on a single package. But real workspaces then
    // take 4% longer, because the scheduler often leaves another worker on the same core.
    let pool = ThreadPoolBuilder::new()
        .num_threads(chosen.unwrap_or_else(usable_cores))
        .build()
        .or_else(|_| ThreadPoolBuilder::new().num_threads(1).use_current_thread().build());
    pool?.install(job)
}

fn usable_cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get).min(MAX_THREADS)
}
