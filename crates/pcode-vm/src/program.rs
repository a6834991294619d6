//! What the machine runs.

use crate::{Instruction, Op};

/// P-code, and the names that `callstack()` prints.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Program {
    /// The instructions, indexed by address.
    pub code: Vec<Instruction>,
    /// Where the run starts: 0, unless a listing left that address out.
    pub start: usize,
    /// Names for the functions. A listing has none.
    pub signatures: Vec<Signature>,
}

/// The names of a function and of its arguments.
#[derive(Clone, Debug)]
pub struct Signature {
    /// The address of the `RET` that closes the function's body. Its other returns have lower addresses.
    pub end: usize,
    /// The address of the function's first instruction.
    pub entry: usize,
    /// The function's name.
    pub name: String,
    /// A name for each cell of arguments.
    pub arguments: Vec<String>,
}

impl Program {
    /// A program that starts at address 0.
    pub fn new(code: Vec<Instruction>) -> Self {
        Program { code, ..Program::default() }
    }

    /// The instructions from `address` on, taking forward jumps and no others. Compiled code jumps over nested
    /// procedures, so the first return on this path belongs to the procedure that `address` is in:
    ///
    /// ```text
    /// 0: JMP 0 3    the path from 0 is 0, 3, 4,
    /// 1: INT 0 3
    /// 2: OPR 0 0    so it misses this return of an inner procedure
    /// 3: INT 0 3
    /// 4: OPR 0 0
    /// ```
    pub(crate) fn forward_path(&self, mut address: usize) -> impl Iterator<Item = Instruction> {
        std::iter::from_fn(move || {
            let instruction = *self.code.get(address)?;
            address += 1;
            if instruction.op == Op::Jump {
                address = address.max(instruction.operand as usize);
            }
            Some(instruction)
        })
    }
}

impl Instruction {
    pub(crate) fn is_return(&self) -> bool {
        matches!(self.op, Op::Return | Op::ReturnValue)
    }

    /// How many cells of arguments a return drops.
    pub(crate) fn dropped_arguments(&self) -> i32 {
        if self.op == Op::ReturnValue { self.operand } else { 0 }
    }
}
