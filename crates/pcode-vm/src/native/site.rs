//! The places where native code calls back into Rust. The code passes only a site's number.

use std::rc::Rc;

/// An index into the run's list of sites.
pub(super) type SiteId = usize;

#[derive(Clone)]
pub(super) struct Site {
    pub event: Event,
    /// The p-code instruction that is running.
    pub address: usize,
    /// How many instructions in a row, up to and including that one, are not yet in the count of steps. A negative
    /// number takes back steps that will be counted again.
    pub uncounted: i32,
    /// The run of instructions before those, if that is not in the count either.
    pub earlier: Option<SiteId>,
    /// The inlined calls that are under way, innermost first.
    pub calls: Rc<[usize]>,
}

/// What Rust is asked to do. The comments name the two numbers that come with the request.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Event {
    StepLimit,
    Interrupt,
    Halt,
    Overflow,
    DivisionByZero,
    /// The subscript and the length. A subscript that does not fit in 32 bits is an overflow at the site before.
    Subscript,
    /// The call at this site has stopped the machine, and belongs in the backtrace.
    Unwind,
    /// The value.
    Write,
    WriteLine,
    /// The character's code.
    WriteChar,
    /// The value.
    TraceStore,
    Read,
    /// The bound.
    Random,
    /// The first cell, and how many.
    Clear,
    /// The base and the static link of a call that might overflow the stack. The interpreter finds out where.
    Interpret,
}

/// What native code and Rust return to each other once the machine has stopped. No 32-bit value is this large.
pub(super) const STOPPED: i64 = 1 << 32;
