//! The explanations of TM code.

use tiny_machine::{Instruction, Machine, Opcode, PC, Register};

use super::{cell_phrase, formula};
use crate::cminus::tm::{FP, GP};
use crate::compile::Compilation;
use crate::diagnostics::quoted;
use crate::inspect::{Snapshot, is_function_entry};
use crate::translate::MAIN;
use crate::{Message, message};

/// `None` if the machine is at no instruction.
pub(super) fn explain(snapshot: Snapshot<'_>, machine: &Machine<'_>) -> Option<Message> {
    let Snapshot { compilation, address: location, .. } = snapshot;
    let &Instruction { opcode, r, s, t, d } = compilation.tm_code()?.instructions().get(location)?;
    // By the time an instruction reads the pc, that has moved on.
    let read = |register: Register| {
        if register == PC { location as i32 + 1 } else { machine.registers[usize::from(register)] }
    };
    let (value, address, register) = (read(r), d.wrapping_add(read(s)), format!("r{r}"));
    let put = |value: String| message!("put {value} in {register}", value, register = &register);
    let compute = |operator| put(formula(read(s), operator, read(t)));
    let jump = |address: i32| message!("jump to {address}", address);
    let jump_if = |relation| message!("jump to {address} if {formula}", address, formula = formula(value, relation, 0));
    let (place, loaded) = (cell_phrase(snapshot, address.into()), snapshot.cell(address as usize));
    Some(match opcode {
        Opcode::Halt => message!("end the program"),
        Opcode::In => message!("read a number into {register}", register),
        Opcode::Out => message!("print {value}", value),
        Opcode::Add => compute("+"),
        Opcode::Sub => compute("-"),
        Opcode::Mul => compute("*"),
        Opcode::Div => compute("/"),
        Opcode::Ld if address as usize >= snapshot.cells().len() => {
            message!("fail, since there is no cell {address}", address)
        }
        Opcode::Ld if r == PC => jump(loaded),
        Opcode::Ld => message!("load {value} from {place} into {register}", value = loaded, place, register),
        Opcode::St => message!("store {value} in {place}", value, place),
        Opcode::Lda if r == PC => match operand_name(compilation, location) {
            Some(name) => message!("call {procedure}", procedure = quoted(name)),
            None => jump(address),
        },
        Opcode::Lda => put(address.to_string()),
        Opcode::Ldc if r == PC => jump(d),
        Opcode::Ldc => put(d.to_string()),
        Opcode::Jlt => jump_if("<"),
        Opcode::Jle => jump_if("<="),
        Opcode::Jgt => jump_if(">"),
        Opcode::Jge => jump_if(">="),
        Opcode::Jeq => jump_if("="),
        Opcode::Jne => jump_if("<>"),
    })
}

pub(super) fn operand_name(compilation: &Compilation, location: usize) -> Option<&str> {
    let &Instruction { opcode, r, s, d, .. } = compilation.generated_tm()?.instructions.get(location)?;
    let (table, source) = (&compilation.table, compilation.source());
    let owner = match (r, s) {
        (PC, PC) => {
            let target = Some((location + 1).wrapping_add_signed(d as isize));
            let entry = target.filter(|&target| is_function_entry(compilation, target))?;
            return Some(table.procedure_name(compilation.procedure_at(entry), source));
        }
        // What is done to fp itself belongs to a call.
        _ if r == FP || opcode.takes_registers() => return None,
        (_, GP) => MAIN,
        (_, FP) => compilation.procedure_at(location),
        _ => return None,
    };
    let variable =
        compilation.symbols_at(owner, location).into_iter().find(|&id| compilation.offset_of(id) == Some(d))?;
    Some(source.slice(table.symbols[variable].name))
}
