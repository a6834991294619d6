//! Moves work out of loops, after Cranelift's own optimiser has run.
//!
//! That optimiser puts each computation just before its first use, even if the use is in a loop and the source had the
//! computation outside. It means to move such work out again, but stops trying once it has passed a way out of the
//! loop, and every check that can fail is one. It also computes `i + 1` anew in each block, which keeps the old `i`
//! alive. This pass undoes both.

#[cfg(test)]
mod tests;

use cranelift_codegen::dominator_tree::DominatorTree;
use cranelift_codegen::flowgraph::ControlFlowGraph;
use cranelift_codegen::ir::{Block, Function, Inst, InstructionData, Opcode, Type, Value};
use cranelift_codegen::loop_analysis::LoopAnalysis;
use rustc_hash::FxHashMap;

/// An instruction and the type of its result. Two that are alike give the same value.
type Computation = (InstructionData, Type);

pub(crate) fn move_out_of_loops(function: &mut Function) {
    let graph = ControlFlowGraph::with_function(function);
    let dominators = DominatorTree::with_function(function, &graph);
    let mut loops = LoopAnalysis::new();
    loops.compute(function, &graph, &dominators);
    let mut mover = Mover { function, dominators: &dominators, loops, latest: FxHashMap::default() };
    for &block in dominators.cfg_rpo() {
        for instruction in mover.function.layout.block_insts(block).collect::<Vec<Inst>>() {
            if only_computes(mover.function.dfg.insts[instruction].opcode())
                || is_constant_load(mover.function, instruction)
            {
                mover.place(instruction, block);
            }
        }
    }
    function.dfg.resolve_all_aliases();
}

/// Whether an instruction is harmless to run where it is not needed. A division is not, and nor are most loads.
fn only_computes(opcode: Opcode) -> bool {
    use Opcode::*;
    let is_arithmetic = matches!(opcode, Iadd | Isub | Ineg | Imul | Smulhi | Umulhi | Iabs | Smin | Smax);
    let is_on_bits = matches!(opcode, Band | Bor | Bxor | Bnot | Ishl | Sshr | Ushr);
    is_arithmetic || is_on_bits || matches!(opcode, Sextend | Uextend | Ireduce | Bitcast | Icmp | Select)
}

fn is_constant_load(function: &Function, instruction: Inst) -> bool {
    let data = function.dfg.insts[instruction];
    data.opcode() == Opcode::Load
        && data.memflags_data(&function.dfg).is_some_and(|flags| flags.readonly() && flags.can_move())
}

struct Mover<'a> {
    function: &'a mut Function,
    dominators: &'a DominatorTree,
    loops: LoopAnalysis,
    /// The latest instruction of each kind. For a constant it is the first, which stands for all its copies.
    latest: FxHashMap<Computation, Inst>,
}

impl Mover<'_> {
    fn place(&mut self, instruction: Inst, block: Block) {
        let computation = self.computation(instruction);
        if let Some(&earlier) = self.latest.get(&computation)
            && self.dominators.block_dominates(self.block_of(earlier), block)
        {
            self.function.dfg.replace_with_aliases(instruction, earlier);
            self.function.layout.remove_inst(instruction);
            return;
        }
        self.latest.insert(computation, instruction);
        let home = self.best_home(instruction, block);
        if home != block {
            self.move_to_end(instruction, home);
        }
    }

    fn computation(&mut self, instruction: Inst) -> Computation {
        let mut data = self.function.dfg.insts[instruction];
        for (index, operand) in self.operands(instruction).into_iter().enumerate() {
            let same = match self.as_constant(operand) {
                Some(constant) => {
                    let kind = (self.function.dfg.insts[constant], self.function.dfg.value_type(operand));
                    self.function.dfg.first_result(*self.latest.entry(kind).or_insert(constant))
                }
                None => operand,
            };
            data.arguments_mut(&mut self.function.dfg.value_lists)[index] = same;
        }
        (data, self.function.dfg.value_type(self.function.dfg.first_result(instruction)))
    }

    /// The block just before the outermost loop that changes none of the operands. Rare work stays where it is.
    fn best_home(&self, instruction: Inst, mut block: Block) -> Block {
        let operands = self.operands(instruction);
        while !self.function.layout.is_cold(block)
            && let Some(around) = self.loops.innermost_loop(block)
            && let Some(before) = self.dominators.idom(self.loops.loop_header(around))
            && operands.iter().all(|&operand| self.is_ready(operand, before))
        {
            block = before;
        }
        block
    }

    /// Whether a value can be used at the end of a block.
    fn is_ready(&self, value: Value, block: Block) -> bool {
        let definition = self.function.dfg.value_def(value);
        let source = definition.inst().map_or_else(|| definition.unwrap_block(), |source| self.block_of(source));
        self.as_constant(value).is_some() || self.dominators.block_dominates(source, block)
    }

    /// The instruction takes copies of its constants with it.
    fn move_to_end(&mut self, instruction: Inst, block: Block) {
        let exit = self.function.layout.last_inst(block).expect("every block ends with a jump");
        for (index, operand) in self.operands(instruction).into_iter().enumerate() {
            if let Some(constant) = self.as_constant(operand) {
                let copy = self.function.dfg.clone_inst(constant);
                self.function.layout.insert_inst(copy, exit);
                self.function.dfg.inst_args_mut(instruction)[index] = self.function.dfg.first_result(copy);
            }
        }
        self.function.layout.remove_inst(instruction);
        self.function.layout.insert_inst(instruction, exit);
    }

    fn operands(&self, instruction: Inst) -> Vec<Value> {
        let graph = &self.function.dfg;
        graph.inst_args(instruction).iter().map(|&operand| graph.resolve_aliases(operand)).collect()
    }

    fn as_constant(&self, value: Value) -> Option<Inst> {
        let graph = &self.function.dfg;
        graph.value_def(value).inst().filter(|&source| graph.insts[source].opcode() == Opcode::Iconst)
    }

    fn block_of(&self, instruction: Inst) -> Block {
        self.function.layout.inst_block(instruction).expect("only instructions that are in use are looked up")
    }
}
