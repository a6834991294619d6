//! From the number of a cell to a pointer to it.
//!
//! The number is taken apart into a sum, and each term is scaled by itself. Then the array's part can leave a loop,
//! the subscript's part and the constants fit the processor's addressing modes, and `a[i]` and `a[i + 1]` share a
//! pointer. For an array that starts at cell 4:
//!
//! ```text
//! cell 4 + (i + 1) * 1   =   cell 5 + i   =   pointer `cells + (i << 2)`, displacement 20
//! ```

use pl0_jit::codegen::ir::types::I64;
use pl0_jit::codegen::ir::{DataFlowGraph, InstBuilder, InstructionData, MemFlagsData, Opcode, Value};
use pl0_jit::frontend::FunctionBuilder;

use super::lower::Environment;

const CELL_BYTES: i64 = size_of::<i32>() as i64;

/// Deep enough for a row of a matrix in the fourth turn of an unrolled loop.
const MAX_DEPTH: u32 = 8;

/// The sums down to this depth are those of a frame's base, an array's offset and a subscript. A deeper sum of two
/// variables is inside a subscript, and has been computed for its check already.
const MAX_DEPTH_OF_PARTS: u32 = 1;

/// `constant`, plus each value times its factor.
#[derive(Default)]
struct Sum {
    constant: i64,
    terms: Vec<(Value, i64)>,
}

/// Gives a pointer and a displacement from it.
pub(super) fn pointer(
    builder: &mut FunctionBuilder<'_>,
    environment: Environment,
    base: Value,
    offset: i32,
) -> (Value, i32) {
    let mut sum = Sum { constant: offset.into(), ..Sum::default() };
    sum.add(&builder.func.dfg, base, 1, 0);
    let mut pointer = if sum.terms.is_empty() {
        builder.ins().iconst(I64, environment.cells)
    } else {
        // Cranelift makes a constant again at each use, but what it has to load it keeps in a register.
        let holder = builder.ins().iconst(I64, environment.cells_holder);
        builder.ins().load(I64, MemFlagsData::trusted().with_readonly().with_can_move(), holder, 0)
    };
    for (term, factor) in sum.terms {
        let cells = builder.ins().imul_imm_s(term, factor);
        let bytes = builder.ins().ishl_imm_s(cells, i64::from(CELL_BYTES.ilog2()));
        pointer = builder.ins().iadd(pointer, bytes);
    }
    let bytes = sum.constant.wrapping_mul(CELL_BYTES);
    match i32::try_from(bytes) {
        Ok(displacement) => (pointer, displacement),
        Err(_) => (builder.ins().iadd_imm_s(pointer, bytes), 0),
    }
}

impl Sum {
    /// Adds `value * factor`, taken apart as far as is useful. `depth` counts the operations that `value` is inside.
    fn add(&mut self, graph: &DataFlowGraph, value: Value, factor: i64, depth: u32) {
        if let Some(number) = as_constant(graph, value) {
            self.constant = self.constant.wrapping_add(number.wrapping_mul(factor));
            return;
        }
        let (opcode, [left, right]) = match definition(graph, value) {
            Some(InstructionData::Binary { opcode, args }) if depth < MAX_DEPTH => (opcode, args),
            _ => {
                self.terms.push((value, factor));
                return;
            }
        };
        match (opcode, as_constant(graph, right)) {
            (Opcode::Iadd, constant) if constant.is_some() || depth <= MAX_DEPTH_OF_PARTS => {
                self.add(graph, left, factor, depth + 1);
                self.add(graph, right, factor, depth + 1);
            }
            (Opcode::Isub, Some(_)) => {
                self.add(graph, left, factor, depth + 1);
                self.add(graph, right, factor.wrapping_neg(), depth + 1);
            }
            (Opcode::Imul, Some(number)) => self.add(graph, left, factor.wrapping_mul(number), depth + 1),
            _ => self.terms.push((value, factor)),
        }
    }
}

/// The instruction that computes a value, unless the value is a block's parameter.
fn definition(graph: &DataFlowGraph, value: Value) -> Option<InstructionData> {
    graph.value_def(value).inst().map(|instruction| graph.insts[instruction])
}

fn as_constant(graph: &DataFlowGraph, value: Value) -> Option<i64> {
    match definition(graph, value)? {
        InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } => Some(imm.bits()),
        _ => None,
    }
}
