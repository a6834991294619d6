//! The instruction table. A new instruction is a row here and an arm in `interpreter.rs`.

use std::fmt;

macro_rules! instruction_table {
    ($($name:ident = $mnemonic:literal $($number:literal)?, $pops:literal -> $pushes:literal, $meaning:literal;)*) => {
        /// What an instruction does. Each numbered `OPR` is an operation of its own.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Op {
            $(#[doc = $meaning] $name,)*
        }

        impl Op {
            /// Every operation, in the order of the table.
            pub const ALL: &[Op] = &[$(Op::$name),*];

            /// The three letters that a listing shows.
            pub fn mnemonic(self) -> &'static str {
                match self { $(Op::$name => $mnemonic,)* }
            }

            /// The A field, if this is one of the `OPR` operations.
            pub fn number(self) -> Option<i32> {
                match self {
                    $($(Op::$name => Some($number),)?)*
                    _ => None,
                }
            }

            /// How many operands it takes off the stack. Frames, a call's arguments and the cells of an `INT` are not
            /// counted, because their number depends on more than the operation.
            pub fn pops(self) -> usize {
                match self { $(Op::$name => $pops,)* }
            }

            /// How many operands it puts on the stack. The result of a `CAL` is not counted: not every callee has one.
            pub fn pushes(self) -> usize {
                match self { $(Op::$name => $pushes,)* }
            }

            /// The effect in a few words. L and A are the fields, and y is the top of the stack, above x.
            pub fn meaning(self) -> &'static str {
                match self { $(Op::$name => $meaning,)* }
            }
        }
    };
}

// The columns: the name in Rust, the name in a listing, operands popped -> operands pushed, and the meaning.
instruction_table! {
    // The textbook's instructions.
    Literal       = "LIT",    0 -> 1, "push A";
    Load          = "LOD",    0 -> 1, "push cell A of the frame L links out";
    Store         = "STO",    1 -> 0, "pop into cell A of the frame L links out";
    Call          = "CAL",    0 -> 0, "call A, with the frame L links out as its static link";
    Reserve       = "INT",    0 -> 0, "raise T by A, clearing the new variables";
    Jump          = "JMP",    0 -> 0, "jump to A";
    JumpIfZero    = "JPC",    1 -> 0, "pop, and jump to A if it was 0";
    Return        = "OPR" 0,  0 -> 0, "return from a procedure";
    Negate        = "OPR" 1,  1 -> 1, "replace y with -y";
    Add           = "OPR" 2,  2 -> 1, "replace x and y with x + y";
    Subtract      = "OPR" 3,  2 -> 1, "replace x and y with x - y";
    Multiply      = "OPR" 4,  2 -> 1, "replace x and y with x * y";
    Divide        = "OPR" 5,  2 -> 1, "replace x and y with x / y";
    Odd           = "OPR" 6,  1 -> 1, "replace y with 1 if it is odd, else 0";
    Nothing       = "OPR" 7,  0 -> 0, "do nothing";
    Equal         = "OPR" 8,  2 -> 1, "replace x and y with x = y";
    NotEqual      = "OPR" 9,  2 -> 1, "replace x and y with x # y";
    Less          = "OPR" 10, 2 -> 1, "replace x and y with x < y";
    GreaterEqual  = "OPR" 11, 2 -> 1, "replace x and y with x >= y";
    Greater       = "OPR" 12, 2 -> 1, "replace x and y with x > y";
    LessEqual     = "OPR" 13, 2 -> 1, "replace x and y with x <= y";
    Write         = "OPR" 14, 1 -> 0, "pop and print";
    WriteLine     = "OPR" 15, 0 -> 0, "print a line end";
    Read          = "OPR" 16, 0 -> 1, "read and push";

    // For C's operators and built-in functions.
    Remainder     = "OPR" 17, 2 -> 1, "replace x and y with x % y";
    BitAnd        = "OPR" 18, 2 -> 1, "replace x and y with their bitwise and";
    BitOr         = "OPR" 19, 2 -> 1, "replace x and y with their bitwise or";
    BitXor        = "OPR" 20, 2 -> 1, "replace x and y with their bitwise exclusive or";
    ShiftLeft     = "OPR" 21, 2 -> 1, "replace x and y with x << y";
    ShiftRight    = "OPR" 22, 2 -> 1, "replace x and y with x >> y";
    Duplicate     = "OPR" 23, 1 -> 2, "push y again";
    Random        = "OPR" 24, 1 -> 1, "replace y with a random number below it, or any if y is 0";
    CallStack     = "OPR" 25, 0 -> 0, "print a line for each frame";
    Halt          = "OPR" 26, 0 -> 0, "end the program";
    Put           = "PUT",    1 -> 0, "as STO, for a store that the source does not show";

    // For arrays and reference parameters.
    LoadAddress   = "LDA",    0 -> 1, "push the address of cell A of the frame L links out";
    Index         = "IDX",    3 -> 1, "replace address, length and subscript with the address of an A-cell element";
    Clear         = "CLR",    1 -> 0, "pop an address, and clear A cells from it";
    LoadIndirect  = "OPR" 27, 1 -> 1, "replace the address y with the cell's value";
    StoreIndirect = "OPR" 28, 2 -> 1, "store y at the address x, and leave y";

    // For functions.
    ReturnValue   = "RET",    1 -> 0, "return y from a function, dropping A cells of arguments";
    LoadFunction  = "LDF",    0 -> 2, "push the frame L links out, then A: a function as an argument";
    CallIndirect  = "CAI",    2 -> 1, "pop what LDF pushed and call it; it takes A cells of arguments";

    Gap           = "---",    0 -> 0, "an address that a listing left out";

    // For text. 29 is left free for the instruction that docs/extending.md adds.
    WriteChar     = "OPR" 30, 1 -> 0, "pop, and print the character with that code";
}

impl Op {
    /// Whether the A field is the address of an instruction.
    pub fn has_target(self) -> bool {
        matches!(self, Op::Jump | Op::JumpIfZero | Op::Call | Op::LoadFunction)
    }
}

/// One instruction, which a listing shows as `MNEMONIC L A`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// The operation.
    pub op: Op,
    /// L: how many static links to follow.
    pub level: u8,
    /// A: a number, a cell or an address. The `OPR` operations ignore it.
    pub operand: i32,
}

impl Instruction {
    /// An instruction with all three fields.
    pub const fn new(op: Op, level: u8, operand: i32) -> Self {
        Instruction { op, level, operand }
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.op.mnemonic(), self.level, self.op.number().unwrap_or(self.operand))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Config, Machine, Program, Recorder};

    #[test]
    fn the_table_gives_the_stack_effects_that_the_interpreter_has() {
        use Op::*;
        let moves_frames_or_stops = [Reserve, Return, ReturnValue, CallIndirect, Halt, Gap];
        for &op in Op::ALL.iter().filter(|op| !moves_frames_or_stops.contains(op)) {
            // These operands suit every operation: 2 is a divisor, a length and an address, and 1 is a subscript.
            let set_up = [(Reserve, 4), (Literal, 2), (Literal, 2), (Literal, 1)];
            let mut code = set_up.map(|(op, operand)| Instruction::new(op, 0, operand)).to_vec();
            code.push(Instruction::new(op, 0, 3));
            let program = Program::new(code);
            let mut machine = Machine::new(&program, &Config::default());
            let mut console = Recorder { input: [5].into(), ..Recorder::default() };
            for _ in &program.code {
                machine.step(&mut console).unwrap();
            }
            assert_eq!(machine.registers().top, 7 - op.pops() + op.pushes(), "{op:?}");
        }
    }
}
