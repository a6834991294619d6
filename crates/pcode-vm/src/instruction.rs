//! The instruction table. A new instruction is a row here and an arm in `interpreter.rs`.

use std::fmt;

macro_rules! instruction_table {
    ($($name:ident = $mnemonic:literal $($number:literal)?, $meaning:literal;)*) => {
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
                match self { $(Op::$name => None$(.or(Some($number)))?,)* }
            }

            /// The effect in a few words. L and A are the fields, and y is the top of the stack, above x.
            pub fn meaning(self) -> &'static str {
                match self { $(Op::$name => $meaning,)* }
            }
        }
    };
}

instruction_table! {
    // The textbook's instructions.
    Literal       = "LIT",    "push A";
    Load          = "LOD",    "push cell A of the frame L links out";
    Store         = "STO",    "pop into cell A of the frame L links out";
    Call          = "CAL",    "call A, with the frame L links out as its static link";
    Reserve       = "INT",    "raise T by A, clearing the new variables";
    Jump          = "JMP",    "jump to A";
    JumpIfZero    = "JPC",    "pop, and jump to A if it was 0";
    Return        = "OPR" 0,  "return from a procedure";
    Negate        = "OPR" 1,  "replace y with -y";
    Add           = "OPR" 2,  "replace x and y with x + y";
    Subtract      = "OPR" 3,  "replace x and y with x - y";
    Multiply      = "OPR" 4,  "replace x and y with x * y";
    Divide        = "OPR" 5,  "replace x and y with x / y";
    Odd           = "OPR" 6,  "replace y with 1 if it is odd, else 0";
    Nothing       = "OPR" 7,  "do nothing";
    Equal         = "OPR" 8,  "replace x and y with x = y";
    NotEqual      = "OPR" 9,  "replace x and y with x # y";
    Less          = "OPR" 10, "replace x and y with x < y";
    GreaterEqual  = "OPR" 11, "replace x and y with x >= y";
    Greater       = "OPR" 12, "replace x and y with x > y";
    LessEqual     = "OPR" 13, "replace x and y with x <= y";
    Write         = "OPR" 14, "pop and print";
    WriteLine     = "OPR" 15, "print a line end";
    Read          = "OPR" 16, "read and push";

    // For C's operators and built-in functions.
    Remainder     = "OPR" 17, "replace x and y with x % y";
    BitAnd        = "OPR" 18, "replace x and y with their bitwise and";
    BitOr         = "OPR" 19, "replace x and y with their bitwise or";
    BitXor        = "OPR" 20, "replace x and y with their bitwise exclusive or";
    ShiftLeft     = "OPR" 21, "replace x and y with x << y";
    ShiftRight    = "OPR" 22, "replace x and y with x >> y";
    Duplicate     = "OPR" 23, "push y again";
    Random        = "OPR" 24, "replace y with a random number below it, or any if y is 0";
    CallStack     = "OPR" 25, "print a line for each frame";
    Halt          = "OPR" 26, "end the program";
    Put           = "PUT",    "as STO, for a store that the source does not show";

    // For arrays and reference parameters.
    LoadAddress   = "LDA",    "push the address of cell A of the frame L links out";
    Index         = "IDX",    "replace address, length and subscript with an element's address; elements have A cells";
    Clear         = "CLR",    "pop an address, and clear A cells from it";
    LoadIndirect  = "OPR" 27, "replace the address y with the cell's value";
    StoreIndirect = "OPR" 28, "store y at the address x, and leave y";

    // For functions.
    ReturnValue   = "RET",    "return y from a function, dropping A cells of arguments";
    LoadFunction  = "LDF",    "push the frame L links out, then A: a function as an argument";
    CallIndirect  = "CAI",    "pop what LDF pushed and call it; it takes A cells of arguments";

    Gap           = "---",    "an address that a listing left out";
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
