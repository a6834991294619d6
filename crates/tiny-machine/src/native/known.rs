//! What the translation knows of the machine at one point of a stretch.
//!
//! Code for the TM keeps nearly everything in memory, even the left side of a sum. Remembering what was stored lets
//! most loads go. With fp in register 5:
//!
//! ```text
//! ST 0,-4(5)      the word at fp - 4 is now known to hold x
//! LDC 0,1(0)      register 0 is the constant 1, and no code is needed
//! LD 1,-4(5)      register 1 is x, and no code is needed
//! ADD 0,1,0       register 0 is x + 1, and still no code is needed
//! ```

use pl0_jit::codegen::ir::types::I32;
use pl0_jit::codegen::ir::{InstBuilder, Value};
use pl0_jit::frontend::FunctionBuilder;

/// Only the latest words are remembered, since each may take up a register of the real processor.
const MAX_WORDS: usize = 12;

/// `base + offset`, wrapping at 32 bits. With no base it is a constant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Sum {
    pub base: Option<Value>,
    pub offset: i32,
}

impl Sum {
    pub fn constant(offset: i32) -> Sum {
        Sum { base: None, offset }
    }

    pub fn of(value: Value) -> Sum {
        Sum { base: Some(value), offset: 0 }
    }

    pub fn plus(self, more: i32) -> Sum {
        Sum { offset: self.offset.wrapping_add(more), ..self }
    }

    pub fn compute(self, builder: &mut FunctionBuilder<'_>) -> Value {
        if let Sum { base: Some(base), offset: 0 } = self {
            return base;
        }
        let offset = builder.ins().iconst(I32, i64::from(self.offset as u32));
        self.base.map_or(offset, |base| builder.ins().iadd(base, offset))
    }
}

#[derive(Clone)]
pub(super) struct Known {
    /// The last is the pc, which is a constant.
    pub registers: [Sum; 8],
    /// The budget of steps at the head of the stretch.
    pub budget: Value,
    /// The steps taken since then.
    pub steps: u64,
    /// Addresses, each with what its word holds.
    words: Vec<(Sum, Sum)>,
    /// The bases that have been checked, each with the index of its check.
    pub checked: Vec<(Value, usize)>,
}

impl Known {
    pub fn new(registers: [Sum; 8], budget: Value) -> Known {
        Known { registers, budget, steps: 0, words: Vec::new(), checked: Vec::new() }
    }

    pub fn word(&self, address: Sum) -> Option<Sum> {
        self.words.iter().find(|(known, _)| *known == address).map(|&(_, value)| value)
    }

    pub fn note_load(&mut self, address: Sum, value: Sum) {
        if self.words.len() == MAX_WORDS {
            self.words.remove(0);
        }
        self.words.push((address, value));
    }

    /// `fp - 4` and `fp - 5` are different words, but an address from any other base might be either.
    pub fn note_store(&mut self, address: Sum, value: Sum) {
        self.words.retain(|(other, _)| other.base == address.base && other.offset != address.offset);
        self.note_load(address, value);
    }
}
