//! Work on all the cores, in a sandbox that may allow no threads.

use std::panic::{self, AssertUnwindSafe};

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

/// The result for each item, in order. If threads cannot be started, this one does it all.
pub(super) fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    match ThreadPoolBuilder::new().build() {
        // Items are handed out one by one, so that a slow one holds up no others.
        Ok(pool) => pool.install(|| items.par_iter().with_max_len(1).map(&work).collect()),
        Err(_) => items.iter().map(work).collect(),
    }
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
