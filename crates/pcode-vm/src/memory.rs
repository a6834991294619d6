//! Taking memory from a system that may refuse it, as a grader's sandbox does.
//!
//! Rust aborts the process when an ordinary allocation fails. So the large blocks are asked for in a way that can
//! fail, and each leaves room for the small allocations that follow it.

/// A block leaves as much memory free as it takes, up to this much.
const MAX_SPARE_BYTES: usize = 16 << 20;

/// A block this small is no greater a risk than any other allocation.
const SMALL_BYTES: usize = 16 << 10;

/// Whether the system would give this much more memory now. None of it is touched, so asking is cheap.
pub(crate) fn has_room(bytes: usize) -> bool {
    let mut block = Vec::<u8>::new();
    let is_given = block.try_reserve_exact(bytes).is_ok();
    // The compiler may otherwise drop an allocation that is never used, and take it to have succeeded.
    std::hint::black_box(&block);
    is_given
}

/// How many of the wanted bytes can be spared. With 100 MB free, a wish for 64 MB is granted; with 50 MB free it is cut
/// to a little under 34, and with 10 MB to a little under 5.
pub(crate) fn available(wanted_bytes: usize) -> usize {
    let mut bytes = wanted_bytes;
    while bytes > SMALL_BYTES && !has_room(bytes + bytes.min(MAX_SPARE_BYTES)) {
        bytes -= bytes / 16;
    }
    bytes
}

/// The wanted number of cells, or as many as can be spared, all 0.
///
/// The system hands over zeroed memory page by page, so a large stack costs only what is used.
pub(crate) fn zeroed_cells(wanted: usize) -> Vec<i32> {
    let mut cells = available(wanted * size_of::<i32>()) / size_of::<i32>();
    loop {
        match bytemuck::try_zeroed_vec(cells) {
            Ok(stack) => return stack,
            // Another thread has taken the memory meanwhile.
            Err(()) => cells /= 2,
        }
    }
}
