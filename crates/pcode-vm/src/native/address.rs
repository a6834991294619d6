//! From the number of a cell to a pointer to it.
//!
//! The number is taken apart into a sum, and each term is scaled by itself. Then the array's part can leave a loop,
//! the subscript's part and the constants fit the processor's addressing modes, and `a[i]` and `a[i + 1]` share a
//! pointer.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{DataFlowGraph, InstBuilder, InstructionData, MemFlagsData, Opcode, Value};
use cranelift_frontend::FunctionBuilder;

use super::lower::Environment;

const CELL_BYTES: i64 = size_of::<i32>() as i64;

/// Deep enough for a row of a matrix in the fourth turn of an unrolled loop.
const MAX_DEPTH: u32 = 8;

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
    sum.add(&builder.func.dfg, base, 1, MAX_DEPTH);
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
    i32::try_from(bytes)
        .map_or_else(|_| (builder.ins().iadd_imm_s(pointer, bytes), 0), |displacement| (pointer, displacement))
}

impl Sum {
    fn add(&mut self, graph: &DataFlowGraph, value: Value, factor: i64, depth: u32) {
        let definition = |value: Value| graph.value_def(value).inst().map(|instruction| graph.insts[instruction]);
        let constant = |value: Value| match definition(value)? {
            InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } => Some(imm.bits()),
            _ => None,
        };
        if let Some(number) = constant(value) {
            self.constant = self.constant.wrapping_add(number.wrapping_mul(factor));
            return;
        }
        let Some(InstructionData::Binary { opcode, args: [left, right] }) = definition(value).filter(|_| depth > 0)
        else {
            return self.terms.push((value, factor));
        };
        match (opcode, constant(right)) {
            // Inside a subscript, a sum of two variables has been computed for its check already.
            (Opcode::Iadd, number) if number.is_some() || depth + 2 > MAX_DEPTH => {
                [left, right].into_iter().for_each(|term| self.add(graph, term, factor, depth - 1));
            }
            (Opcode::Isub, Some(_)) => {
                self.add(graph, left, factor, depth - 1);
                self.add(graph, right, factor.wrapping_neg(), depth - 1);
            }
            (Opcode::Imul, Some(number)) => self.add(graph, left, factor.wrapping_mul(number), depth - 1),
            _ => self.terms.push((value, factor)),
        }
    }
}
