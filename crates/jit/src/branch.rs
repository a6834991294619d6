//! Branches, written the way round that Cranelift makes good code of.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use cranelift_frontend::FunctionBuilder;

/// A relation, and its left and right sides.
#[derive(Clone, Copy)]
pub struct Comparison(pub IntCC, pub Value, pub Value);

impl Comparison {
    /// With a number on the right.
    pub fn with(builder: &mut FunctionBuilder<'_>, relation: IntCC, left: Value, number: i64) -> Comparison {
        let width = builder.func.dfg.value_type(left);
        Comparison(relation, left, builder.ins().iconst(width, number))
    }

    /// The comparison that holds when this one does not.
    pub fn negated(self) -> Comparison {
        Comparison(self.0.complement(), self.1, self.2)
    }

    /// 1 if it holds, else 0.
    pub fn compute(self, builder: &mut FunctionBuilder<'_>) -> Value {
        builder.ins().icmp(self.0, self.1, self.2)
    }
}

/// Goes to `first` if the comparison holds, and else to `second`. The first is laid out straight after the branch.
pub fn branch(builder: &mut FunctionBuilder<'_>, comparison: Comparison, first: Block, second: Block) {
    // Cranelift starts with the block that is named last.
    let fails = comparison.negated().compute(builder);
    builder.ins().brif(fails, second, &[], first, &[]);
}
