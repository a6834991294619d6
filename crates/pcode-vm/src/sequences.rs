//! The interpreter's main loop.
//!
//! Most of an interpreter's time goes into choosing what to do next. So this loop chooses once for a whole
//! sequence of instructions, such as the four of `i := i + 1`. Each instruction of the sequence is still carried
//! out by `Interpreter::execute`, but the Rust compiler knows which, and merges them. No behaviour is defined here.

use crate::interpreter::Interpreter;
use crate::stop::Step;
use crate::{Console, Instruction, Machine, Op, Program, Stop};

/// What to do on reaching an address: run the sequence with this number, or one of the four things below.
type Plan = u8;

/// Nothing has run here yet. Code that runs only once is not worth a search of the table.
const UNVISITED: Plan = 255;
/// The instruction has run once. The next visit searches the table.
const UNDECIDED: Plan = 254;
/// No sequence starts here.
const ONE_INSTRUCTION: Plan = 253;
/// Hand control back to the caller.
const PAUSE: Plan = 252;

// The row `19: Literal Add;` becomes, in effect, this arm of `run_sequence`:
//
//     19 => {
//         interpreter.execute(Op::Literal, code[0].level, code[0].operand)?;
//         interpreter.execute(Op::Add, code[1].level, code[1].operand)?;
//     }
macro_rules! sequences {
    ($($number:literal: $($op:ident)+;)*) => {
        const SEQUENCES: &[(Plan, &[Op])] = &[$(($number, &[$(Op::$op),+])),*];

        /// Runs the sequence at P, where `code` starts, or says that `plan` is not the number of one.
        #[inline(always)]
        fn run_sequence(plan: Plan, interpreter: &mut Interpreter<'_>, code: &[Instruction]) -> Step<bool> {
            match plan {
                $($number => {
                    let length = [$(Op::$op),+].len();
                    let mut instructions = code[..length].iter();
                    $(if let Some(&instruction) = instructions.next() {
                        interpreter.execute(Op::$op, instruction.level, instruction.operand)?;
                    })+
                })*
                _ => return Ok(false),
            }
            Ok(true)
        }
    };
}

sequences! {
    // Single instructions, which saves a second choice in `execute`.
    0: Load; 1: Literal; 2: Store; 3: Jump; 4: JumpIfZero; 5: Call; 6: Reserve; 7: Return; 8: ReturnValue; 9: Duplicate;
    10: Index; 11: LoadIndirect; 12: StoreIndirect; 13: Add; 14: Subtract; 15: Multiply; 16: Divide; 17: Remainder;
    18: BitAnd; 19: BitXor;

    // An operator with its right operand, and with both.
    20: Load Add; 21: Literal Add; 22: Load Subtract; 23: Literal Subtract; 24: Load Multiply; 25: Literal Multiply;
    26: Load Divide; 27: Literal Divide; 28: Load Remainder; 29: Literal Remainder; 30: Load Load Add;
    31: Load Literal Add; 32: Load Load Subtract; 33: Load Literal Subtract; 34: Load Load Multiply;
    35: Load Literal Multiply; 36: Load Load Divide; 37: Load Literal Divide; 38: Load Load Remainder;
    39: Load Literal Remainder; 40: Literal Load Multiply; 41: Literal BitAnd; 42: Load Literal BitAnd;
    43: Literal ShiftLeft; 44: Literal ShiftRight;

    // A remainder as `x - x / y * y`, and a test for a multiple.
    45: Load Load Literal Divide Literal Multiply Subtract; 46: Load Load Load Divide Load Multiply Subtract;
    47: Load Literal Divide Literal Multiply; 48: Load Load Divide Load Multiply;

    // Assignments.
    49: Load Store; 50: Literal Store; 51: Store Jump; 52: Add Store; 53: Subtract Store; 54: Literal Add Store;
    55: Literal Subtract Store; 56: Literal Multiply Store; 57: Literal Divide Store; 58: Literal Remainder Store;
    59: Load Load Add Store; 60: Load Literal Add Store; 61: Load Load Subtract Store; 62: Load Literal Subtract Store;
    63: Load Load Multiply Store; 64: Load Literal Multiply Store; 65: Load Load Divide Store;
    66: Load Literal Divide Store; 67: Load Literal Add Store Jump; 68: Load Literal Subtract Store Jump;
    69: Load Add Store; 70: Load Subtract Store; 71: Load Load Add Store Jump; 72: Load Load Subtract Store Jump;
    73: Load Literal Divide Store Jump;

    // Conditions.
    74: Load Odd JumpIfZero; 75: Equal JumpIfZero; 76: Load Equal JumpIfZero; 77: Literal Equal JumpIfZero;
    78: Load Load Equal JumpIfZero; 79: Load Literal Equal JumpIfZero; 80: NotEqual JumpIfZero;
    81: Load NotEqual JumpIfZero; 82: Literal NotEqual JumpIfZero; 83: Load Load NotEqual JumpIfZero;
    84: Load Literal NotEqual JumpIfZero; 85: Less JumpIfZero; 86: Load Less JumpIfZero; 87: Literal Less JumpIfZero;
    88: Load Load Less JumpIfZero; 89: Load Literal Less JumpIfZero; 90: LessEqual JumpIfZero;
    91: Load LessEqual JumpIfZero; 92: Literal LessEqual JumpIfZero; 93: Load Load LessEqual JumpIfZero;
    94: Load Literal LessEqual JumpIfZero; 95: Greater JumpIfZero; 96: Load Greater JumpIfZero;
    97: Literal Greater JumpIfZero; 98: Load Load Greater JumpIfZero; 99: Load Literal Greater JumpIfZero;
    100: GreaterEqual JumpIfZero; 101: Load GreaterEqual JumpIfZero; 102: Literal GreaterEqual JumpIfZero;
    103: Load Load GreaterEqual JumpIfZero; 104: Load Literal GreaterEqual JumpIfZero;

    // Elements.
    105: LoadAddress Literal; 106: Load Load; 107: Load Index; 108: Load Index LoadIndirect; 109: Index LoadIndirect;
    110: StoreIndirect Reserve; 111: LoadAddress Literal Load; 112: LoadAddress Literal Load Index;
    113: LoadAddress Literal Load Index LoadIndirect; 114: Load Load Load; 115: Load Load Load Index;
    116: Load Load Load Index LoadIndirect; 117: Literal Load Index; 118: Literal Load Index LoadIndirect;
    119: Literal Add Index LoadIndirect; 120: Literal Subtract Index LoadIndirect; 121: Load Add Index LoadIndirect;
    122: Load Subtract Index LoadIndirect; 123: Literal Subtract Index; 124: Literal StoreIndirect Reserve;
    125: Load StoreIndirect Reserve; 126: StoreIndirect Reserve Jump; 127: Literal Add Index; 128: Load Add Index;
    129: Add StoreIndirect Reserve; 130: LoadAddress Literal Load Literal Subtract Index;
    131: LoadAddress Literal Load Literal Subtract Index LoadIndirect;
    132: LoadAddress Literal Load Literal Add Index LoadIndirect;

    // Functions, and the ends of loops.
    133: Load ReturnValue; 134: Literal ReturnValue; 135: Add ReturnValue; 136: Load Call; 137: Load Store Call;
    138: Store Return; 139: Add Store Jump; 140: Literal Remainder Store Jump; 141: Load Literal Subtract Call;
}

/// No sequence is longer than this.
const LONGEST: u64 = 8;

/// The most steps in one slice of a run. An interrupt is noticed only between slices.
const LONGEST_SLICE: u64 = 1 << 20;

/// Runs a machine quickly, remembering which sequence starts at each address.
pub(crate) struct Runner {
    plans: Vec<Plan>,
}

impl Runner {
    pub fn new(program: &Program) -> Self {
        Runner { plans: vec![UNVISITED; program.code.len()] }
    }

    /// Makes `run` return whenever a jump or a step brings it to `address`.
    #[allow(dead_code, reason = "only the native engine pauses, and a build may have none")]
    pub fn pause_at(&mut self, address: usize) {
        self.plans[address] = PAUSE;
    }

    pub fn run_to_end(&mut self, machine: &mut Machine<'_>, console: &mut dyn Console) -> Stop {
        loop {
            if let Err(stop) = self.run(machine, console, LONGEST_SLICE) {
                return stop;
            }
        }
    }

    /// Runs at least one instruction, and then on until a pause or for about `steps` in all.
    pub fn run(&mut self, machine: &mut Machine<'_>, console: &mut dyn Console, steps: u64) -> Result<(), Stop> {
        // Only single steps come near the step limit, so that it is met exactly.
        machine.step(console)?;
        let until = machine.steps + steps.min(machine.steps_left().saturating_sub(LONGEST));
        machine.interpret(
            console,
            // If this stays a call, the interpreter's registers live in memory, and it takes 70% longer.
            #[inline(always)]
            |interpreter| self.run_until(interpreter, until),
        )
    }

    #[inline(always)]
    fn run_until(&mut self, interpreter: &mut Interpreter<'_>, until: u64) -> Step {
        let code = interpreter.program.code.as_slice();
        // This shows the Rust compiler that the two are equally long, so that it checks P only once.
        let plans = &mut self.plans[..code.len()];
        while interpreter.steps < until {
            let Some(plan) = plans.get_mut(interpreter.registers.next) else { break };
            let ahead = &code[interpreter.registers.next..];
            if run_sequence(*plan, interpreter, ahead)? {
                continue;
            }
            match *plan {
                PAUSE => break,
                UNDECIDED => *plan = longest_sequence(ahead),
                _ => {
                    if *plan == UNVISITED {
                        *plan = UNDECIDED;
                    }
                    interpreter.step()?;
                }
            }
        }
        Ok(())
    }
}

#[cold]
fn longest_sequence(code: &[Instruction]) -> Plan {
    let starts_code = |ops: &[Op]| code.iter().map(|instruction| &instruction.op).take(ops.len()).eq(ops);
    let matches = SEQUENCES.iter().filter(|(_, ops)| starts_code(ops));
    matches.max_by_key(|(_, ops)| ops.len()).map_or(ONE_INSTRUCTION, |&(number, _)| number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sequences_are_short_and_change_p_only_at_their_end() {
        for (_, ops) in SEQUENCES {
            assert!(ops.len() as u64 <= LONGEST);
            let jumps = |op: &Op| op.has_target() || matches!(op, Op::Return | Op::ReturnValue | Op::CallIndirect);
            assert!(!ops[..ops.len() - 1].iter().any(jumps), "{ops:?}");
        }
    }
}
