//! Instructions and programs.

/// The number of a register, from 0 to 7.
pub type Register = u8;

/// The program counter.
pub const PC: Register = 7;

macro_rules! opcodes {
    ($($name:ident = $text:literal, $meaning:literal;)*) => {
        /// What an instruction does. Below, `a` is `d + reg[s]`.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Opcode {
            #[default]
            $(#[doc = $meaning] $name,)*
        }

        impl Opcode {
            pub(crate) const ALL: &[Opcode] = &[$(Opcode::$name),*];

            /// The name in a file.
            pub fn name(self) -> &'static str {
                match self { $(Opcode::$name => $text,)* }
            }
        }
    };
}

opcodes! {
    Halt = "HALT", "Stop.";
    In   = "IN",   "Read into `reg[r]`.";
    Out  = "OUT",  "Print `reg[r]`.";
    Add  = "ADD",  "`reg[r] = reg[s] + reg[t]`";
    Sub  = "SUB",  "`reg[r] = reg[s] - reg[t]`";
    Mul  = "MUL",  "`reg[r] = reg[s] * reg[t]`";
    Div  = "DIV",  "`reg[r] = reg[s] / reg[t]`";
    Ld   = "LD",   "`reg[r] = data[a]`";
    St   = "ST",   "`data[a] = reg[r]`";
    Lda  = "LDA",  "`reg[r] = a`";
    Ldc  = "LDC",  "`reg[r] = d`";
    Jlt  = "JLT",  "Jump to `a` if `reg[r] < 0`.";
    Jle  = "JLE",  "Jump to `a` if `reg[r] <= 0`.";
    Jgt  = "JGT",  "Jump to `a` if `reg[r] > 0`.";
    Jge  = "JGE",  "Jump to `a` if `reg[r] >= 0`.";
    Jeq  = "JEQ",  "Jump to `a` if `reg[r] == 0`.";
    Jne  = "JNE",  "Jump to `a` if `reg[r] != 0`.";
}

impl Opcode {
    /// Whether the operands are `r,s,t` and not `r,d(s)`.
    pub fn takes_registers(self) -> bool {
        use Opcode::*;
        matches!(self, Halt | In | Out | Add | Sub | Mul | Div)
    }
}

/// One instruction. The default is `HALT 0,0,0`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Instruction {
    /// The operation.
    pub opcode: Opcode,
    /// The register that is set, stored or tested.
    pub r: Register,
    /// The first source, or the register that `d` is added to.
    pub s: Register,
    /// The second source.
    pub t: Register,
    /// The displacement.
    pub d: i32,
}

impl Instruction {
    /// The operands as a file has them.
    pub fn operands(&self) -> String {
        let Instruction { opcode, r, s, t, d } = self;
        if opcode.takes_registers() { format!("{r},{s},{t}") } else { format!("{r},{d}({s})") }
    }
}

/// The instruction memory.
#[derive(Clone, Debug, Default)]
pub struct Program {
    instructions: Vec<Instruction>,
}

impl Program {
    /// The book's instruction memory has this many locations, and ours never has fewer.
    const MIN_LOCATIONS: usize = 1024;

    /// A memory with these instructions from location 0, and `HALT` after them.
    pub fn new(mut instructions: Vec<Instruction>) -> Program {
        let halt = Instruction::default();
        if instructions.len() <= Program::MIN_LOCATIONS {
            instructions.resize(Program::MIN_LOCATIONS, halt);
        } else {
            // `push` alone would double a full vector.
            instructions.reserve_exact(1);
            instructions.push(halt);
        }
        Program { instructions }
    }

    /// What each location holds.
    pub fn instructions(&self) -> &[Instruction] {
        &self.instructions
    }
}
