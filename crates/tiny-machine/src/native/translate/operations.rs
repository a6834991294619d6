//! What the instructions compute.

use pl0_jit::codegen::ir::condcodes::IntCC;
use pl0_jit::codegen::ir::{InstBuilder, Value};

use super::Translator;
use crate::native::known::{Known, Sum};
use crate::{Instruction, Opcode};

impl Translator<'_, '_> {
    /// Translates an instruction that sets a register or a word.
    pub(super) fn operate(&mut self, known: &mut Known, location: usize, instruction: Instruction) {
        let Instruction { opcode, r, s, t, d } = instruction;
        let [value, x, y] = [r, s, t].map(|register| known.registers[usize::from(register)]);
        known.registers[usize::from(r)] = match opcode {
            Opcode::St => return self.store(known, location, x.plus(d), value),
            Opcode::Ld => self.load(known, location, x.plus(d)),
            Opcode::Lda => x.plus(d),
            Opcode::Ldc => Sum::constant(d),
            Opcode::Add if y.base.is_none() => x.plus(y.offset),
            Opcode::Add if x.base.is_none() => y.plus(x.offset),
            Opcode::Sub if y.base.is_none() => x.plus(y.offset.wrapping_neg()),
            _ => {
                let (x, y) = (x.compute(self.builder), y.compute(self.builder));
                Sum::of(match opcode {
                    Opcode::Add => self.builder.ins().iadd(x, y),
                    Opcode::Sub => self.builder.ins().isub(x, y),
                    Opcode::Mul => self.builder.ins().imul(x, y),
                    Opcode::Div => self.divide(known, location, x, y),
                    _ => unreachable!("`flow` has set {opcode:?} apart"),
                })
            }
        };
    }

    /// The real processor traps on a divisor of 0, and may on -1. Adding 1 makes those the two lowest unsigned numbers.
    fn divide(&mut self, known: &Known, location: usize, dividend: Value, divisor: Value) -> Value {
        let raised = Sum::of(divisor).plus(1).compute(self.builder);
        let is_safe = self.builder.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, raised, 1);
        self.hand_back_unless(is_safe, known, location);
        self.builder.ins().sdiv(dividend, divisor)
    }

    /// Whether a conditional jump is taken.
    pub(super) fn condition(&mut self, known: &Known, Instruction { opcode, r, .. }: Instruction) -> Value {
        let relation = match opcode {
            Opcode::Jlt => IntCC::SignedLessThan,
            Opcode::Jle => IntCC::SignedLessThanOrEqual,
            Opcode::Jgt => IntCC::SignedGreaterThan,
            Opcode::Jge => IntCC::SignedGreaterThanOrEqual,
            Opcode::Jeq => IntCC::Equal,
            _ => IntCC::NotEqual,
        };
        let value = known.registers[usize::from(r)].compute(self.builder);
        self.builder.ins().icmp_imm_s(relation, value, 0)
    }
}
