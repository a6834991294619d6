//! The explanations of p-code.

use pcode_vm::{Instruction, Op};

use super::{cell_phrase, formula};
use crate::compile::Compilation;
use crate::diagnostics::quoted;
use crate::inspect::Snapshot;
use crate::translate::MAIN;
use crate::{Message, message};

/// `None` if the machine is at no instruction.
pub(super) fn explain(snapshot: Snapshot<'_>) -> Option<Message> {
    let instruction = *snapshot.compilation.pcode()?.code.get(snapshot.address).filter(|found| found.op != Op::Gap)?;
    let stack = snapshot.cells();
    let Some(first_operand) = stack.len().checked_sub(instruction.op.pops()) else {
        return Some(message!("the stack has too few values for this instruction"));
    };
    let operands = &stack[first_operand..];
    let explanation = control(snapshot, instruction, operands)
        .or_else(|| access(snapshot, instruction, operands))
        .or_else(|| operation(instruction, operands));
    // An instruction that has just been added to the machine has only its row of the table.
    Some(explanation.unwrap_or_else(|| Message::verbatim(instruction.op.meaning())))
}

fn control(snapshot: Snapshot<'_>, Instruction { op, operand, .. }: Instruction, operands: &[i32]) -> Option<Message> {
    let procedure = |address: i32| match procedure_name(snapshot.compilation, address as usize) {
        Some(name) => Message::verbatim(quoted(name)),
        None => message!("the procedure at {address}", address),
    };
    let return_address = snapshot.cell(snapshot.base() + 2);
    Some(match (op, operands) {
        (Op::Jump, _) => message!("jump to {address}", address = operand),
        (Op::JumpIfZero, [0]) => message!("jump to {address}, since the condition is 0", address = operand),
        (Op::JumpIfZero, &[value]) => message!("go on, since the condition is {value} and not 0", value),
        (Op::Call, _) => message!("call {procedure}", procedure = procedure(operand)),
        (Op::CallIndirect, &[_, entry]) => message!("call {procedure}", procedure = procedure(entry)),
        (Op::LoadFunction, _) => {
            message!("push the static link and the entry of {procedure}", procedure = procedure(operand))
        }
        (Op::Halt, _) => message!("end the program"),
        (Op::Return | Op::ReturnValue, _) if snapshot.base() == 0 => message!("end the program"),
        (Op::Return, _) => message!("return to {address}", address = return_address),
        (Op::ReturnValue, &[value]) => {
            message!("return to {address} with the result {value}", address = return_address, value)
        }
        (Op::Reserve, _) if operand < 0 => message!("lower T by {count}", count = operand.unsigned_abs()),
        (Op::Reserve, _) => message!("raise T by {count}, for the links and the variables", count = operand),
        _ => return None,
    })
}

fn access(snapshot: Snapshot<'_>, instruction: Instruction, operands: &[i32]) -> Option<Message> {
    let Instruction { op, level, operand } = instruction;
    let own_cell = snapshot.base_at(level.into()) as i64 + i64::from(operand);
    let place = |cell: i64| cell_phrase(snapshot, cell);
    let load =
        |cell: i64| message!("push {value} from {place}", value = snapshot.cell(cell as usize), place = place(cell));
    let store = |value: i32, cell: i64| message!("store {value} in {place}", value, place = place(cell));
    Some(match (op, operands) {
        (Op::Load, _) => load(own_cell),
        (Op::LoadIndirect, &[cell]) => load(cell.into()),
        (Op::Store | Op::Put, &[value]) => store(value, own_cell),
        (Op::StoreIndirect, &[cell, value]) => store(value, cell.into()),
        (Op::LoadAddress, _) => message!("push the address of {place}", place = place(own_cell)),
        (Op::Index, &[_, length, index]) if !(0..length).contains(&index) => {
            message!("fail, since a row of length {length} has no position {index}", length, index)
        }
        (Op::Index, &[array, _, index]) => {
            let element = i64::from(array) + i64::from(index) * i64::from(operand);
            message!("check the subscript, and push the address of {place}", place = place(element))
        }
        (Op::Clear, &[cell]) => {
            message!("clear the cells from {place} on, {count} in all", place = place(cell.into()), count = operand)
        }
        _ => return None,
    })
}

fn operation(Instruction { op, operand, .. }: Instruction, operands: &[i32]) -> Option<Message> {
    Some(match (op, operands) {
        (Op::Literal, _) => message!("push {value}", value = operand),
        (Op::Duplicate, &[value]) => message!("push {value} again", value),
        (Op::Negate, &[value]) => message!("compute {formula}", formula = format!("-({value})")),
        (Op::Odd, &[value]) => message!("test whether {value} is odd", value),
        (Op::Write, &[value]) => message!("print {value}", value),
        (Op::WriteChar, &[code]) => match char::from_u32(code as u32) {
            Some(character) => message!("print {value}", value = format!("{character:?}")),
            None => message!("print the character with the code {code}", code),
        },
        (Op::WriteLine, _) => message!("print a line end"),
        (Op::Read, _) => message!("read a number, and push it"),
        (Op::Random, [0]) => message!("push a random number"),
        (Op::Random, &[bound]) => message!("push a random number below {bound}", bound),
        (Op::CallStack, _) => message!("print a line for each frame"),
        (Op::Nothing, _) => message!("do nothing"),
        (_, &[x, y]) => match relation(op) {
            Some(relation) => message!("test whether {formula}", formula = formula(x, relation, y)),
            None => message!("compute {formula}", formula = formula(x, operator(op)?, y)),
        },
        _ => return None,
    })
}

fn relation(op: Op) -> Option<&'static str> {
    Some(match op {
        Op::Equal => "=",
        Op::NotEqual => "<>",
        Op::Less => "<",
        Op::LessEqual => "<=",
        Op::Greater => ">",
        Op::GreaterEqual => ">=",
        _ => return None,
    })
}

fn operator(op: Op) -> Option<&'static str> {
    Some(match op {
        Op::Add => "+",
        Op::Subtract => "-",
        Op::Multiply => "*",
        Op::Divide => "/",
        Op::Remainder => "%",
        Op::BitAnd => "&",
        Op::BitOr => "|",
        Op::BitXor => "^",
        Op::ShiftLeft => "<<",
        Op::ShiftRight => ">>",
        _ => return None,
    })
}

pub(super) fn operand_name(compilation: &Compilation, address: usize, instruction: Instruction) -> Option<&str> {
    let table = &compilation.table;
    match instruction.op {
        Op::Call | Op::LoadFunction => procedure_name(compilation, instruction.operand as usize),
        Op::Load | Op::Store | Op::Put | Op::LoadAddress => {
            let mut owner = compilation.procedure_at(address);
            for _ in 0..instruction.level {
                owner = table.procedures.get(owner)?.parent?;
            }
            let mut symbols = compilation.symbols_at(owner, address).into_iter().map(|id| &table.symbols[id]);
            let holds_operand = |(first, cells): (i32, i32)| (first..first + cells).contains(&instruction.operand);
            let variable = symbols.find(|symbol| symbol.kind.cells().is_some_and(holds_operand))?;
            Some(compilation.source().slice(variable.name))
        }
        _ => None,
    }
}

/// The procedure that a call of `target` enters. A call that comes early goes by way of the block's leading `JMP`.
fn procedure_name(compilation: &Compilation, target: usize) -> Option<&str> {
    let first = compilation.pcode()?.code.get(target)?;
    let entry = if first.op == Op::Jump { first.operand as usize } else { target };
    let procedure = Some(compilation.procedure_at(entry)).filter(|&procedure| procedure != MAIN)?;
    Some(compilation.table.procedure_name(procedure, compilation.source()))
}
