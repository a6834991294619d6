//! The ways in which a run ends.

/// Why the machine stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The main frame returned, or the program halted.
    Finished,
    /// An instruction could not be carried out.
    Fault(Fault),
    /// The machine has run as many instructions as it was allowed.
    StepLimit,
    /// The console will take no more output.
    OutputLimit,
    /// The console could not read or write.
    ConsoleFailed,
    /// The flag in [`Config::interrupt`](crate::Config::interrupt) was set.
    Interrupted,
}

/// A run-time error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each message describes its variant")]
pub enum Fault {
    #[error("division by zero")]
    DivisionByZero,
    #[error("overflow: the result does not fit in 32 bits")]
    Overflow,
    #[error("stack overflow")]
    StackOverflow,
    #[error("subscript {index} is out of range for an array of length {length}")]
    Subscript { index: i32, length: i32 },
    #[error("the program reads a number, but its input has run out")]
    InputExhausted,
    #[error("the input `{0}` is not a 32-bit integer")]
    InputInvalid(String),
    #[error("random({0}) needs a bound that is not negative")]
    RandomBound(i32),
    #[error("access outside the stack")]
    OutsideStack,
    #[error("the next address is outside the code")]
    OutsideCode,
    #[error("the stack has outgrown the memory that the system allows")]
    OutOfMemory,
    #[error("no character has the code {0}")]
    NotACharacter(i32),
}

/// The result of part of an instruction. The box keeps it to one word, which the interpreter's speed depends on.
pub(crate) type Step<T = ()> = Result<T, Box<Stop>>;

#[cold]
pub(crate) fn fault(fault: Fault) -> Box<Stop> {
    Box::new(Stop::Fault(fault))
}
