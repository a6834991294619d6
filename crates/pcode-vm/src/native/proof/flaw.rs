//! The reasons for which the proof fails. `tests.rs` has listings for each.

/// Code with a flaw may still run well on the interpreter, which checks every access as it happens.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(in crate::native) enum Flaw {
    #[error("a procedure does not start with an INT that makes room for its links")]
    NoFrame,
    #[error("an INT enlarges a frame after its procedure has started")]
    GrowingFrame,
    #[error("a procedure is called as if it were declared in two different places")]
    TwoParents,
    #[error("two procedures share an instruction")]
    SharedCode,
    #[error("a RET is in the main block, or drops an impossible number of arguments")]
    ImpossibleReturn,
    #[error("two returns of one procedure leave different stacks")]
    ReturnsDisagree,
    #[error("control can leave the code")]
    OutsideCode,
    #[error("two paths meet with different numbers of operands")]
    Unbalanced,
    #[error("an instruction lacks an operand")]
    MissingOperand,
    #[error("too many operands are on the stack")]
    TooManyOperands,
    #[error("a level leads out of the main block")]
    LevelTooHigh,
    #[error("a cell is neither a variable nor an argument")]
    NotAVariable,
    #[error("a computed address may lie outside its variable")]
    DoubtfulAddress,
    #[error("a CAI may be given something other than a function that suits it")]
    DoubtfulFunction,
    #[error("an argument that holds an address, a length or a function may be overwritten")]
    ChangedArgument,
    #[error("the proof would take too long")]
    TooMuchWork,
}
