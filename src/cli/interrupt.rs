//! Postpones Ctrl-C while files are being replaced, so that no temporary file is left behind and the
//! lockfile matches the manifests.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// Runs `write` to its end. If a signal arrived meanwhile, the process then ends as it would have.
pub fn postponed<T>(write: impl FnOnce() -> T) -> T {
    let is_done = Arc::new(AtomicBool::new(false));
    let received = Arc::new(AtomicUsize::new(0));
    for signal in [SIGINT, SIGTERM] {
        // Without a handler, each single file is still replaced atomically.
        flag::register_conditional_default(signal, Arc::clone(&is_done)).ok();
        flag::register_usize(signal, Arc::clone(&received), signal as usize).ok();
    }
    let result = write();
    is_done.store(true, Ordering::SeqCst);
    if let signal @ 1.. = received.load(Ordering::SeqCst) {
        low_level::emulate_default_handler(signal as i32).ok();
    }
    result
}
