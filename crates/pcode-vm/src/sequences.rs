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
//         interpreter.execute(Op::Literal, code[P].level, code[P].operand)?;
//         interpreter.execute(Op::Add, code[P + 1].level, code[P + 1].operand)?;
//     }
macro_rules! sequences {
    ($($number:literal: $($op:ident)+;)*) => {
        const SEQUENCES: &[(Plan, &[Op])] = &[$(($number, &[$(Op::$op),+])),*];

        /// Runs the sequence at P, or says that `plan` is not the number of one.
        #[inline(always)]
        fn run_sequence(plan: Plan, interpreter: &mut Interpreter<'_>, code: &[Instruction]) -> Step<bool> {
            match plan {
                $($number => {
                    let length = [$(Op::$op),+].len();
                    let mut instructions = code[interpreter.registers.next..][..length].iter();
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
    0: Load; 1: Literal; 2: Store; 3: Jump; 4: JumpIfZero; 5: Call; 6: Reserve; 7: Return; 8: ReturnValue;
    9: Duplicate; 10: Index; 11: LoadIndirect; 12: StoreIndirect; 13: Add; 14: Subtract; 15: Multiply; 16: Divide;
    17: Remainder;

    // An operator with its right operand, and with both.
    18: Load Add; 19: Literal Add; 20: Load Subtract; 21: Literal Subtract; 22: Load Multiply; 23: Literal Multiply;
    24: Load Divide; 25: Literal Divide; 26: Load Remainder; 27: Literal Remainder; 28: Load Load Add;
    29: Load Literal Add; 30: Load Load Subtract; 31: Load Literal Subtract; 32: Load Load Multiply;
    33: Load Literal Multiply; 34: Load Load Divide; 35: Load Literal Divide; 36: Load Load Remainder;
    37: Load Literal Remainder;

    // Assignments.
    38: Load Store; 39: Literal Store; 40: Store Jump; 41: Add Store; 42: Subtract Store; 43: Literal Add Store;
    44: Literal Subtract Store; 45: Literal Multiply Store; 46: Literal Divide Store; 47: Literal Remainder Store;
    48: Load Load Add Store; 49: Load Literal Add Store; 50: Load Load Subtract Store;
    51: Load Literal Subtract Store; 52: Load Load Multiply Store; 53: Load Literal Multiply Store;
    54: Load Load Divide Store; 55: Load Literal Divide Store; 56: Load Literal Add Store Jump;
    57: Load Literal Subtract Store Jump;

    // Conditions.
    58: Load Odd JumpIfZero; 59: Equal JumpIfZero; 60: Load Equal JumpIfZero; 61: Literal Equal JumpIfZero;
    62: Load Load Equal JumpIfZero; 63: Load Literal Equal JumpIfZero; 64: NotEqual JumpIfZero;
    65: Load NotEqual JumpIfZero; 66: Literal NotEqual JumpIfZero; 67: Load Load NotEqual JumpIfZero;
    68: Load Literal NotEqual JumpIfZero; 69: Less JumpIfZero; 70: Load Less JumpIfZero; 71: Literal Less JumpIfZero;
    72: Load Load Less JumpIfZero; 73: Load Literal Less JumpIfZero; 74: LessEqual JumpIfZero;
    75: Load LessEqual JumpIfZero; 76: Literal LessEqual JumpIfZero; 77: Load Load LessEqual JumpIfZero;
    78: Load Literal LessEqual JumpIfZero; 79: Greater JumpIfZero; 80: Load Greater JumpIfZero;
    81: Literal Greater JumpIfZero; 82: Load Load Greater JumpIfZero; 83: Load Literal Greater JumpIfZero;
    84: GreaterEqual JumpIfZero; 85: Load GreaterEqual JumpIfZero; 86: Literal GreaterEqual JumpIfZero;
    87: Load Load GreaterEqual JumpIfZero; 88: Load Literal GreaterEqual JumpIfZero;

    // Elements.
    89: LoadAddress Literal; 90: Load Load; 91: Load Index; 92: Load Index LoadIndirect; 93: Index LoadIndirect;
    94: StoreIndirect Reserve; 95: LoadAddress Literal Load; 96: LoadAddress Literal Load Index;
    97: LoadAddress Literal Load Index LoadIndirect; 98: Load Load Load; 99: Load Load Load Index;
    100: Load Load Load Index LoadIndirect; 101: Literal Load Index; 102: Literal Load Index LoadIndirect;
    103: Literal Add Index LoadIndirect; 104: Literal Subtract Index LoadIndirect; 105: Load Add Index LoadIndirect;
    106: Load Subtract Index LoadIndirect; 107: Literal Subtract Index; 108: Literal StoreIndirect Reserve;
    109: Load StoreIndirect Reserve; 110: StoreIndirect Reserve Jump;

    // Functions, and the ends of loops.
    111: Load ReturnValue; 112: Literal ReturnValue; 113: Add ReturnValue; 114: Load Call; 115: Load Store Call;
    116: Store Return; 117: Add Store Jump; 118: Literal Remainder Store Jump;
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
        let (code, plans) = (interpreter.program.code.as_slice(), self.plans.as_mut_slice());
        while interpreter.steps < until {
            let Some(plan) = plans.get_mut(interpreter.registers.next) else { break };
            if run_sequence(*plan, interpreter, code)? {
                continue;
            }
            match *plan {
                PAUSE => break,
                UNDECIDED => *plan = longest_sequence(&code[interpreter.registers.next..]),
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
