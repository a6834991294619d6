//! Taking the data memory from a system that may refuse it, as a grader's sandbox does.

/// Rust aborts the process when an ordinary allocation fails, so this much is left for those that come later.
const SPARE_BYTES: usize = 1 << 19;

/// A memory this small is no greater a risk than any other allocation.
const SMALL_WORDS: usize = 1 << 12;

/// Whether the system would give this much more memory now. None of it is touched, so asking is cheap.
pub(crate) fn has_room(bytes: usize) -> bool {
    // `black_box` keeps the compiler from dropping an allocation that is never used.
    std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok()
}

/// The wanted number of words, or fewer if the system cannot spare them, all 0.
pub(crate) fn zeroed_words(wanted: usize) -> Vec<i32> {
    let mut words = wanted;
    while words > SMALL_WORDS {
        if let Ok(memory) = bytemuck::try_zeroed_vec(words)
            && has_room(SPARE_BYTES)
        {
            return memory;
        }
        words /= 2;
    }
    vec![0; words]
}
