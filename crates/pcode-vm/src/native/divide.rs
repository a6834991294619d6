//! Division without the processor's slow 64-bit divide. Operands are 32-bit values in 64-bit registers.

use pl0_jit::codegen::ir::condcodes::IntCC;
use pl0_jit::codegen::ir::types::{I32, I64};
use pl0_jit::codegen::ir::{BlockArg, InstBuilder, Value};
use pl0_jit::frontend::FunctionBuilder;

#[derive(Clone, Copy)]
pub(super) struct Division {
    pub wants_remainder: bool,
    /// Neither operand is negative.
    pub natural: bool,
}

impl Division {
    pub fn by_constant(self, builder: &mut FunctionBuilder<'_>, dividend: Value, divisor: i64) -> Value {
        // The code has stopped before a division by 0, so any divisor will do in its place.
        let size = divisor.unsigned_abs().max(1);
        if self.wants_remainder && self.natural && size.is_power_of_two() {
            return builder.ins().band_imm_s(dividend, size as i64 - 1);
        }
        let quotient = self.quotient(builder, dividend, size);
        if self.wants_remainder {
            let multiple = builder.ins().imul_imm_s(quotient, size as i64);
            builder.ins().isub(dividend, multiple)
        } else if divisor < 0 {
            builder.ins().ineg(quotient)
        } else {
            quotient
        }
    }

    /// Shifts round down, so a negative dividend needs a correction to round toward zero.
    fn quotient(self, builder: &mut FunctionBuilder<'_>, dividend: Value, divisor: u64) -> Value {
        let bits = i64::from(divisor.next_power_of_two().trailing_zeros());
        if divisor.is_power_of_two() {
            // -9 / 8 is (-9 + 7) >> 3. The upper half of the register is all copies of the sign, so its top three bits
            // are 7 for a negative dividend and 0 for any other.
            let bias = if self.natural || bits == 0 {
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
            if self.natural { builder.ins().iconst(I64, 0) } else { builder.ins().sshr_imm_s(dividend, 63) };
        builder.ins().isub(rounded_down, minus_one_if_negative)
    }

    /// Operands are seldom negative, and then an unsigned 32-bit divide serves.
    pub fn by_variable(self, builder: &mut FunctionBuilder<'_>, dividend: Value, divisor: Value) -> Value {
        if self.natural {
            return self.unsigned(builder, dividend, divisor);
        }
        let quick = builder.create_block();
        let general = builder.create_block();
        let done = builder.create_block();
        let result = builder.append_block_param(done, I64);
        let signs = builder.ins().bor(dividend, divisor);
        let is_natural = builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, signs, 0);
        builder.ins().brif(is_natural, quick, &[], general, &[]);
        builder.set_cold_block(general);

        builder.switch_to_block(quick);
        builder.seal_block(quick);
        let value = self.unsigned(builder, dividend, divisor);
        builder.ins().jump(done, &[BlockArg::Value(value)]);

        builder.switch_to_block(general);
        builder.seal_block(general);
        let value = self.signed(builder, dividend, divisor);
        builder.ins().jump(done, &[BlockArg::Value(value)]);

        builder.switch_to_block(done);
        builder.seal_block(done);
        result
    }

    fn signed(self, builder: &mut FunctionBuilder<'_>, dividend: Value, divisor: Value) -> Value {
        if self.wants_remainder { builder.ins().srem(dividend, divisor) } else { builder.ins().sdiv(dividend, divisor) }
    }

    fn unsigned(self, builder: &mut FunctionBuilder<'_>, dividend: Value, divisor: Value) -> Value {
        let [x, y] = [dividend, divisor].map(|wide| builder.ins().ireduce(I32, wide));
        let narrow = if self.wants_remainder { builder.ins().urem(x, y) } else { builder.ins().udiv(x, y) };
        builder.ins().uextend(I64, narrow)
    }
}
