//! Loads and stores, and the checks that keep them inside the data memory.
//!
//! One check does for all the addresses that a stretch makes from one base. For `fp - 2`, `fp - 7` and `fp`, it is
//! that the *window* from `fp - 7` to `fp` is in the memory. The check comes before the first of them, and is filled in
//! once the last is known. It may fail though no access would, but then the interpreter only takes over for a while.

use pl0_jit::codegen::ir::condcodes::IntCC;
use pl0_jit::codegen::ir::types::{I32, I64};
use pl0_jit::codegen::ir::{InstBuilder, InstructionData, MemFlagsData, Opcode, Value};

use super::Translator;
use crate::native::known::{Known, Sum};

const WORD_BYTES: i64 = size_of::<i32>() as i64;

/// The check `0 <= base + start < limit`.
pub(super) struct Window {
    lowest_offset: i32,
    highest_offset: i32,
    /// The two constants in the code.
    start: Value,
    limit: Value,
}

impl Translator<'_, '_> {
    pub(super) fn load(&mut self, known: &mut Known, location: usize, address: Sum) -> Sum {
        if let Some(value) = known.word(address) {
            return value;
        }
        let (pointer, displacement) = self.checked_pointer(known, location, address);
        let value = Sum::of(self.builder.ins().load(I32, MemFlagsData::trusted(), pointer, displacement));
        known.note_load(address, value);
        value
    }

    pub(super) fn store(&mut self, known: &mut Known, location: usize, address: Sum, value: Sum) {
        if known.word(address) != Some(value) {
            let (pointer, displacement) = self.checked_pointer(known, location, address);
            let computed = value.compute(self.builder);
            self.builder.ins().store(MemFlagsData::trusted(), computed, pointer, displacement);
            known.note_store(address, value);
        }
    }

    /// Gives a pointer and a displacement from it.
    fn checked_pointer(&mut self, known: &mut Known, location: usize, address: Sum) -> (Value, i32) {
        let pointer = match address.base {
            Some(base) => {
                let wide = self.builder.ins().sextend(I64, base);
                if let Some(&(_, index)) = known.checked.iter().find(|&&(checked, _)| checked == base) {
                    let window = &mut self.windows[index];
                    window.lowest_offset = window.lowest_offset.min(address.offset);
                    window.highest_offset = window.highest_offset.max(address.offset);
                } else {
                    known.checked.push((base, self.windows.len()));
                    self.check(known, location, wide, address.offset);
                }
                self.pointer_to_word(self.data, wide)
            }
            None => {
                if address.offset as usize >= self.job.data_words {
                    let never = self.builder.ins().iconst(I32, 0);
                    self.hand_back_unless(never, known, location);
                }
                self.data
            }
        };
        let bytes = i64::from(address.offset) * WORD_BYTES;
        match i32::try_from(bytes) {
            Ok(displacement) => (pointer, displacement),
            Err(_) => (self.builder.ins().iadd_imm_s(pointer, bytes), 0),
        }
    }

    pub(super) fn pointer_to_word(&mut self, first_word: Value, index: Value) -> Value {
        let bytes = self.builder.ins().ishl_imm_s(index, i64::from(WORD_BYTES.ilog2()));
        self.builder.ins().iadd(first_word, bytes)
    }

    fn check(&mut self, known: &Known, location: usize, base: Value, offset: i32) {
        let (start, limit) = (self.builder.ins().iconst(I64, 0), self.builder.ins().iconst(I64, 0));
        self.windows.push(Window { lowest_offset: offset, highest_offset: offset, start, limit });
        let first_address = self.builder.ins().iadd(base, start);
        // Taken as unsigned, a negative address is far too large, so one comparison does for both ends.
        let is_inside = self.builder.ins().icmp(IntCC::UnsignedLessThan, first_address, limit);
        self.hand_back_unless(is_inside, known, location);
    }

    pub(super) fn finish_checks(&mut self) {
        let graph = &mut self.builder.func.dfg;
        for window in &self.windows {
            let (lowest, highest) = (i64::from(window.lowest_offset), i64::from(window.highest_offset));
            let limit = (self.job.data_words as i64 - (highest - lowest)).max(0);
            for (constant, number) in [(window.start, lowest), (window.limit, limit)] {
                let instruction = graph.value_def(constant).unwrap_inst();
                graph.insts[instruction] = InstructionData::UnaryImm { opcode: Opcode::Iconst, imm: number.into() };
            }
        }
    }
}
