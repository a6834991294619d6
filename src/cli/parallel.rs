//! Work on all the cores, in a sandbox that may allow few threads and little memory.

use std::panic::{self, AssertUnwindSafe};

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

/// The address space that a run on the native engine reserves, of which it touches little.
const BYTES_PER_RUN: usize = 800 << 20;

/// The result for each item, in order. If threads cannot be started, this one does it all.
pub(super) fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let threads = affordable_threads();
    if threads > 1
        && let Ok(pool) = ThreadPoolBuilder::new().num_threads(threads).build()
    {
        // Items are shared out singly, so that a slow one does not hold up those next to it.
        return pool.install(|| items.par_iter().with_max_len(1).map(&work).collect());
    }
    items.iter().map(work).collect()
}

/// Runs that competed for too little memory would pass or fail by the luck of their timing.
fn affordable_threads() -> usize {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let wanted = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    let mut reserved = Vec::new();
    for _ in 0..wanted.filter(|&count| count > 0).unwrap_or(cores) {
        let mut room: Vec<u8> = Vec::new();
        if room.try_reserve_exact(BYTES_PER_RUN).is_err() {
            break;
        }
        // An allocation that is never used would be optimised away, and so always succeed.
        reserved.push(std::hint::black_box(room));
    }
    reserved.len()
}

/// Turns a panic into a failure of that one piece of work, so that the others are still done and reported.
pub(super) fn contained<R>(work: impl FnOnce() -> Result<R, String>) -> Result<R, String> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err("pl0 itself has failed on this; standard error says how\n".to_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_costs_only_its_own_result() {
        let results = map(&[4, 0, 2], |divisor| contained(|| Ok(8 / divisor)));
        assert_eq!(results.into_iter().map(Result::ok).collect::<Vec<_>>(), [Some(2), None, Some(4)]);
    }
}
