//! Makes sure of the memory that a pass needs. A grader's sandbox may allow little, and running out would abort.

use crate::parsing::{Context, MAX_HEIGHT};
use crate::{Message, message};

/// The most call stack that any pass takes for each symbol that was on the parser's stack.
const BYTES_PER_SYMBOL: usize = if cfg!(debug_assertions) { 4096 } else { 1024 };

/// And what it takes besides.
const SPARE_BYTES: usize = 256 * BYTES_PER_SYMBOL;

/// About how many bytes are needed for each byte of an ordinary source.
pub(super) const TO_DECODE: usize = 2;
pub(super) const TO_TRANSLATE: usize = 12;
pub(super) const TO_BUILD_TREE: usize = 56;

pub(super) fn shortage() -> Message {
    message!("the file is too large for the memory that the compiler may use")
}

/// Whether there is `factor` times as much memory to be had as a source's size.
pub(super) fn suffices(source_bytes: usize, factor: usize) -> bool {
    const SURELY_SMALL: usize = 64 << 10;
    source_bytes <= SURELY_SMALL || is_available(source_bytes.saturating_mul(factor))
}

/// As `suffices`, but for the densest source that there can be, such as C-Minus's `a<a;a<a;` for the Tiny Machine.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn has_room_for_any_source(source_bytes: usize) -> bool {
    const DENSEST: usize = 400;
    // Under a limit above this, only a source of many megabytes could run out, and `suffices` sees to most of those.
    const PLENTY: usize = 1 << 30;
    is_available(source_bytes.saturating_mul(DENSEST).min(PLENTY))
}

/// Whether this much more memory could be had just now. None of it is touched, so asking costs little.
fn is_available(bytes: usize) -> bool {
    // Once glibc has been given back a block of under 32 MiB, it keeps later ones of that size in its heap, where they
    // waste memory as they grow. So a larger block is asked for first.
    const LARGE: usize = 33 << 20;
    is_granted(bytes.max(LARGE)) || is_granted(bytes)
}

fn is_granted(bytes: usize) -> bool {
    let mut trial: Vec<u8> = Vec::new();
    let is_granted = trial.try_reserve_exact(bytes).is_ok();
    // An allocation that is never used would be optimised away, and so always succeed.
    std::hint::black_box(&trial);
    is_granted
}

/// Runs `work`, which parses a source and then recurses as deep as it is nested.
///
/// A source cannot be nested deeper than it is long, nor deeper than the parser allows, so `work` gets a call stack
/// for that much. If there is no memory for one, the parser is held to what fits on the present stack.
pub(crate) fn with_deep_stack<T>(context: &Context<'_>, work: impl FnOnce() -> T) -> T {
    let wanted = context.source.text().len().min(MAX_HEIGHT) * BYTES_PER_SYMBOL + SPARE_BYTES;
    let remaining = remaining_stack();
    if remaining >= wanted {
        return work();
    }
    // As much again is to be left for everything else.
    #[cfg(not(target_family = "wasm"))]
    if is_available(2 * wanted) {
        return stacker::grow(wanted, work);
    }
    // `SPARE_BYTES` is generous. A very small stack still lends a quarter of itself, so that a plain program compiles.
    let usable = remaining.saturating_sub(SPARE_BYTES).max(remaining / 4);
    context.max_height.set(usable / BYTES_PER_SYMBOL);
    work()
}

fn remaining_stack() -> usize {
    #[cfg(not(target_family = "wasm"))]
    if let Some(bytes) = stacker::remaining_stack() {
        return bytes;
    }
    // Three quarters of what WebAssembly and Windows start with.
    768 << 10
}
