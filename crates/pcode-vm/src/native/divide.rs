//! Division without the processor's slow 64-bit divide. Operands are 32-bit values in 64-bit registers.

use pl0_jit::codegen::ir::condcodes::IntCC;
use pl0_jit::codegen::ir::types::{I32, I64};
use pl0_jit::codegen::ir::{InstBuilder, Value};
use pl0_jit::frontend::FunctionBuilder;
use pl0_jit::{Comparison, branch};

use super::ir::Operands;

#[derive(Clone, Copy)]
pub(super) struct Division {
    pub dividend: Value,
    pub divisor: Value,
    /// The divisor, if it is known.
    pub constant: Option<i64>,
    pub wants_remainder: bool,
    pub operands: Operands,
}

impl Division {
    pub fn emit(self, builder: &mut FunctionBuilder<'_>) -> Value {
        match self.constant {
            Some(divisor) => self.by_constant(builder, divisor),
            None if self.wants_remainder && self.operands.near => self.by_subtraction(builder),
            None => self.by_variable(builder),
        }
    }

    /// `x % y` is x or `x - y`, if x is from 0 to `2 * y - 1`.
    fn by_subtraction(self, builder: &mut FunctionBuilder<'_>) -> Value {
        let difference = builder.ins().isub(self.dividend, self.divisor);
        // Taken as unsigned, a negative number is larger than any other.
        let guess = builder.ins().umin(self.dividend, difference);
        let zero = builder.ins().iconst(I64, 0);
        let bound = if self.operands.natural { self.divisor } else { builder.ins().smax(self.divisor, zero) };
        let is_right = Comparison(IntCC::UnsignedLessThan, guess, bound);
        usually(builder, is_right, |_| guess, |builder| self.by_variable(builder))
    }

    fn by_constant(self, builder: &mut FunctionBuilder<'_>, divisor: i64) -> Value {
        // The code has stopped before a division by 0, so any divisor will do in its place.
        let size = divisor.unsigned_abs().max(1);
        if self.wants_remainder && self.operands.natural && size.is_power_of_two() {
            return builder.ins().band_imm_s(self.dividend, size as i64 - 1);
        }
        let quotient = self.quotient(builder, size);
        if self.wants_remainder {
            let multiple = builder.ins().imul_imm_s(quotient, size as i64);
            builder.ins().isub(self.dividend, multiple)
        } else if divisor < 0 {
            builder.ins().ineg(quotient)
        } else {
            quotient
        }
    }

    /// Shifts round down, so a negative dividend needs a correction to round toward zero.
    fn quotient(self, builder: &mut FunctionBuilder<'_>, divisor: u64) -> Value {
        let (dividend, natural) = (self.dividend, self.operands.natural);
        let bits = i64::from(divisor.next_power_of_two().trailing_zeros());
        if divisor.is_power_of_two() {
            // -9 / 8 is (-9 + 7) >> 3. The upper half of the register is all copies of the sign, so its top three bits
            // are 7 for a negative dividend and 0 for any other.
            let bias = if natural || bits == 0 {
                builder.ins().iconst(I64, 0)
            } else {
                builder.ins().ushr_imm_s(dividend, 64 - bits)
            };
            let biased = builder.ins().iadd(dividend, bias);
            return builder.ins().sshr_imm_s(biased, bits);
        }
        // Granlund and Montgomery's method: multiply by a reciprocal with 32 significant bits. So x / 7 is
        // x * (2^34 / 7 + 1) >> 34, plus 1 if x is negative.
        let shift = 31 + bits;
        let product = builder.ins().imul_imm_s(dividend, ((1_u64 << shift) / divisor + 1) as i64);
        let rounded_down = builder.ins().sshr_imm_s(product, shift);
        let minus_one_if_negative =
            if natural { builder.ins().iconst(I64, 0) } else { builder.ins().sshr_imm_s(dividend, 63) };
        builder.ins().isub(rounded_down, minus_one_if_negative)
    }

    /// Operands are seldom negative, and then an unsigned 32-bit divide serves.
    fn by_variable(self, builder: &mut FunctionBuilder<'_>) -> Value {
        if self.operands.natural {
            return self.unsigned(builder);
        }
        let signs = builder.ins().bor(self.dividend, self.divisor);
        let is_natural = Comparison::with(builder, IntCC::SignedGreaterThanOrEqual, signs, 0);
        usually(builder, is_natural, |builder| self.unsigned(builder), |builder| self.signed(builder))
    }

    fn signed(self, builder: &mut FunctionBuilder<'_>) -> Value {
        let (x, y) = (self.dividend, self.divisor);
        if self.wants_remainder { builder.ins().srem(x, y) } else { builder.ins().sdiv(x, y) }
    }

    fn unsigned(self, builder: &mut FunctionBuilder<'_>) -> Value {
        let [x, y] = [self.dividend, self.divisor].map(|wide| builder.ins().ireduce(I32, wide));
        let narrow = if self.wants_remainder { builder.ins().urem(x, y) } else { builder.ins().udiv(x, y) };
        builder.ins().uextend(I64, narrow)
    }
}

/// What `quick` computes if the condition holds, and else what `general` does, whose code is put out of the way.
fn usually(
    builder: &mut FunctionBuilder<'_>,
    condition: Comparison,
    quick: impl FnOnce(&mut FunctionBuilder<'_>) -> Value,
    general: impl FnOnce(&mut FunctionBuilder<'_>) -> Value,
) -> Value {
    let is_cold = builder.current_block().is_some_and(|block| builder.func.layout.is_cold(block));
    let [usual, rare, done] = [(); 3].map(|()| builder.create_block());
    let result = builder.append_block_param(done, I64);
    branch(builder, condition, usual, rare);
    builder.set_cold_block(rare);
    if is_cold {
        builder.set_cold_block(usual);
        builder.set_cold_block(done);
    }

    builder.switch_to_block(usual);
    builder.seal_block(usual);
    let value = quick(builder);
    builder.ins().jump(done, &[value.into()]);

    builder.switch_to_block(rare);
    builder.seal_block(rare);
    let value = general(builder);
    builder.ins().jump(done, &[value.into()]);

    builder.switch_to_block(done);
    builder.seal_block(done);
    result
}
