//! Judges what one of their statements computes, and names the cause if that is not what ours does.

use pcode_vm::{Config, Engine, Instruction, LINK_CELLS, Op, Program, Recorder, Stop};

use super::cells::access;
use super::outline::Statement;
use super::pairing::BodyPair;
use super::{Cause, Finding, LineUp};
use crate::compare::text::meaning_of;
use crate::{Message, message};

/// Stands for the cell of a variable that has none of its own in their frame.
const NO_CELL: i32 = i32::MIN;

const TRIALS: usize = 60;

/// An instruction with only the fields that matter to what it computes.
fn essence(Instruction { op, level, operand }: Instruction) -> Instruction {
    match op {
        Op::Load | Op::Store => Instruction::new(op, level, operand),
        Op::Put => Instruction::new(Op::Store, level, operand),
        Op::Literal => Instruction::new(op, 0, operand),
        Op::Call => Instruction::new(op, level, 0),
        _ => Instruction::new(op, 0, 0),
    }
}

impl LineUp<'_> {
    pub(super) fn wrong_computation(
        &self,
        body: &BodyPair<'_>,
        ours: &Statement,
        theirs: &Statement,
    ) -> Option<Finding> {
        let is_main = body.ours.entry == self.ours.destination(self.ours.program.start);
        let with_their_cell = |instruction: Instruction| match access(instruction) {
            Some(_) => Instruction { operand: self.cells.of(body, instruction).unwrap_or(NO_CELL), ..instruction },
            None => instruction,
        };
        let as_return = |instruction: Instruction| match instruction.op {
            Op::Halt if is_main => Instruction::new(Op::Return, 0, 0),
            _ => instruction,
        };
        let wanted: Vec<Instruction> = ours.0.iter().map(|&at| essence(with_their_cell(self.ours.at(at)))).collect();
        let found: Vec<Instruction> = theirs.0.iter().map(|&at| essence(as_return(self.theirs.at(at)))).collect();

        let is_on_link = |it: Instruction| access(it).is_some() && it.operand < LINK_CELLS as i32;
        let first = wanted.iter().zip(&found).position(|(&wanted, &found)| wanted != found || is_on_link(found))?;
        // No rewriting changes just one instruction. Trials could easily miss that `<` has become `<=`.
        let is_rewritten = wanted[first] != found[first] && wanted[first + 1..] != found[first + 1..];
        let is_same_value = is_rewritten && give_the_same_value(&wanted, &found);
        if is_same_value && wanted.last() == found.last() {
            let explanation = message!("These instructions are not the same as ours, but they give the same value.");
            return Some(Finding::new((ours.0[first], theirs.0[first]), Cause::Equivalent, explanation));
        }

        // If the value is right, what is wrong is the instruction that uses it.
        let (our_index, their_index) = if is_same_value { (wanted.len() - 1, found.len() - 1) } else { (first, first) };
        let name = || self.cells.name(body, self.ours.at(ours.0[our_index]));
        let (cause, explanation) = rearrangement(&wanted, &found, our_index)
            .unwrap_or_else(|| mismatch(wanted[our_index], found[their_index], wanted.len() == found.len(), &name));
        Some(Finding::new((ours.0[our_index], theirs.0[their_index]), cause, explanation))
    }
}

/// The cause, if they have the right instructions in the wrong order, or one operation too few or too many.
fn rearrangement(wanted: &[Instruction], found: &[Instruction], index: usize) -> Option<(Cause, Message)> {
    let sorted = |code: &[Instruction]| {
        let mut keys: Vec<(u8, u8, i32)> = code.iter().map(|it| (it.op as u8, it.level, it.operand)).collect();
        keys.sort_unstable();
        keys
    };
    let operands = |code: &[Instruction]| code.iter().copied().filter(|it| it.op.pops() == 0).collect::<Vec<_>>();
    let (cause, explanation) = if wanted != found && sorted(wanted) == sorted(found) {
        if operands(wanted) == operands(found) {
            (
                Cause::WrongGrouping,
                message!("The operations are done in the wrong order: check precedence and grouping."),
            )
        } else {
            (Cause::OperandsSwapped, message!("The operands are swapped: the left one must be pushed first."))
        }
    } else if wanted.get(index + 1..) == found.get(index..) {
        (Cause::Missing, message!("An instruction is missing before this one."))
    } else if wanted.get(index..) == found.get(index + 1..) {
        (Cause::Extra, message!("The source has nothing that this instruction stands for."))
    } else {
        return None;
    };
    Some((cause, explanation))
}

/// The cause, as far as it shows in the first two instructions that differ.
fn mismatch(
    wanted: Instruction,
    found: Instruction,
    is_same_length: bool,
    name: &dyn Fn() -> Message,
) -> (Cause, Message) {
    let is_operator = |instruction: Instruction| instruction.op.number().is_some() && instruction.op.pops() > 0;
    let (level, cell) = (wanted.level, wanted.operand);
    if wanted.op != found.op {
        return if is_operator(wanted) && is_operator(found) && is_same_length {
            (
                Cause::WrongOperator,
                message!("This is the wrong operator: it will {meaning}.", meaning = meaning_of(found.op)),
            )
        } else {
            (Cause::Other, message!("This is the first instruction that differs."))
        };
    }
    if wanted.op == Op::Literal {
        (Cause::WrongNumber, message!("This is the wrong number: it should be {number}.", number = wanted.operand))
    } else if wanted.level != found.level {
        let (name, found) = (name(), found.level);
        (
            Cause::WrongLevel,
            message!(
                "This has the wrong level: to reach {name} from here takes {level}, not {found}.",
                name,
                level,
                found
            ),
        )
    } else if found.operand < LINK_CELLS as i32 {
        (
            Cause::WrongVariable,
            message!("This is the wrong cell for {name}: variables come after the links, from cell 3.", name = name()),
        )
    } else if cell == NO_CELL {
        (
            Cause::WrongVariable,
            message!("This is the wrong cell for {name}: it belongs to another variable.", name = name()),
        )
    } else {
        (
            Cause::WrongVariable,
            message!("This is the wrong cell: {name} should be in cell {cell}.", name = name(), cell),
        )
    }
}

/// Whether two statements hand the same value to their last instruction, as `-x` and `0 - x` do. It is found by
/// trying values for the variables: small ones, and those next to the statement's own numbers.
fn give_the_same_value(first: &[Instruction], second: &[Instruction]) -> bool {
    let mut samples: Vec<i32> = vec![-7, -3, -2, -1, 0, 1, 2, 3, 5, 12];
    for literal in first.iter().chain(second).filter(|instruction| instruction.op == Op::Literal) {
        samples.extend([-1, 0, 1].map(|step| literal.operand.wrapping_add(step)));
    }
    (0..TRIALS).all(|trial| {
        let sample = |variable: u64| {
            // In some trials all the variables are equal, which is where `<` and `<=` part.
            let seed = if trial % 4 == 0 { 0 } else { variable };
            let mut random = fastrand::Rng::with_seed(seed.wrapping_mul(TRIALS as u64).wrapping_add(trial as u64));
            samples[random.u32(0..samples.len() as u32) as usize]
        };
        value_of(first, &sample) == value_of(second, &sample)
    })
}

/// Runs all but the last instruction of a statement, with a sample in place of each variable.
fn value_of(statement: &[Instruction], sample: &dyn Fn(u64) -> i32) -> (Stop, String) {
    let Some((effect, computation)) = statement.split_last() else { return (Stop::Finished, String::new()) };
    let plain = |op| Instruction::new(op, 0, 0);
    let with_sample = |instruction: &Instruction| match instruction.op {
        Op::Load => {
            Instruction::new(Op::Literal, 0, sample((instruction.operand as u64) << 8 | u64::from(instruction.level)))
        }
        Op::Read => Instruction::new(Op::Literal, 0, sample(1)),
        _ => *instruction,
    };
    let mut code: Vec<Instruction> = computation.iter().map(with_sample).collect();
    if effect.op == Op::JumpIfZero {
        code.extend([Op::Literal, Op::Equal].map(plain));
    }
    code.extend([Op::Write, Op::Halt].map(plain));
    let (mut config, mut console) = (Config::default(), Recorder::default());
    config.engine = Engine::Interpreter;
    config.wrap = true;
    config.stack_cells = 2 * code.len();
    (pcode_vm::run(&Program::new(code), &config, &mut console).stop, console.output)
}
