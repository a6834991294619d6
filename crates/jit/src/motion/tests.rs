use cranelift_codegen::Context;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Function, InstBuilder, Opcode, UserFuncName, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};

use super::move_out_of_loops;
use crate::{Jit, signature};

const BEFORE_LOOP: u32 = 0;
const HEAD: u32 = 1;
const BODY: u32 = 3;

/// The operands that a piece of work can use. Only `i` changes in the loop.
#[derive(Clone, Copy)]
struct Operands {
    x: Value,
    y: Value,
    i: Value,
}

/// ```text
/// block0(x, y):  i = x
/// block1:        if i & y is 0, go to block2
/// block3:        i = i ^ work(x, y, i), and go to block1
/// block2:        return i
/// ```
fn loop_of(work: impl Fn(&mut FunctionBuilder<'_>, Operands) -> Value) -> Function {
    let mut function = Function::with_name_signature(UserFuncName::default(), signature(2, CallConv::SystemV));
    let mut scratch = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut function, &mut scratch);
    let [start, head, exit, body] = [(); 4].map(|()| builder.create_block());
    builder.append_block_params_for_function_params(start);
    let (x, y) = (builder.block_params(start)[0], builder.block_params(start)[1]);
    let i = builder.append_block_param(head, I64);

    builder.switch_to_block(start);
    builder.ins().jump(head, &[x.into()]);
    builder.switch_to_block(head);
    let goes_on = builder.ins().band(i, y);
    builder.ins().brif(goes_on, body, &[], exit, &[]);
    builder.switch_to_block(exit);
    builder.ins().return_(&[i]);
    builder.switch_to_block(body);
    let result = work(&mut builder, Operands { x, y, i });
    let next = builder.ins().bxor(i, result);
    builder.ins().jump(head, &[next.into()]);
    function
}

/// The number of the block of each instruction with this opcode.
fn places(function: &Function, opcode: Opcode) -> Vec<u32> {
    let instructions = function.layout.blocks().flat_map(|block| function.layout.block_insts(block));
    let wanted = instructions.filter(|&instruction| function.dfg.insts[instruction].opcode() == opcode);
    wanted.map(|instruction| function.layout.inst_block(instruction).unwrap().as_u32()).collect()
}

fn before_and_after(mut function: Function, opcode: Opcode) -> [Vec<u32>; 2] {
    let before = places(&function, opcode);
    move_out_of_loops(&mut function);
    [before, places(&function, opcode)]
}

#[test]
fn work_that_does_not_change_leaves_the_loop() {
    let function = loop_of(|builder, Operands { x, y, .. }| builder.ins().imul(x, y));
    assert_eq!(before_and_after(function, Opcode::Imul), [[BODY], [BEFORE_LOOP]]);
}

#[test]
fn work_that_has_been_done_is_not_repeated() {
    let function = loop_of(|builder, Operands { i, y, .. }| builder.ins().band(i, y));
    assert_eq!(before_and_after(function, Opcode::Band), [vec![HEAD, BODY], vec![HEAD]]);
}

#[test]
fn work_stays_if_it_changes_may_trap_or_is_rare() {
    let changes = loop_of(|builder, Operands { i, y, .. }| builder.ins().imul(i, y));
    assert_eq!(before_and_after(changes, Opcode::Imul), [[BODY], [BODY]]);

    let may_trap = loop_of(|builder, Operands { x, y, .. }| builder.ins().sdiv(x, y));
    assert_eq!(before_and_after(may_trap, Opcode::Sdiv), [[BODY], [BODY]]);

    let is_rare = loop_of(|builder, Operands { x, y, .. }| {
        builder.set_cold_block(builder.current_block().unwrap());
        builder.ins().imul(x, y)
    });
    assert_eq!(before_and_after(is_rare, Opcode::Imul), [[BODY], [BODY]]);
}

#[test]
fn every_function_goes_through_the_pass() {
    let mut context = Context::for_function(loop_of(|builder, Operands { x, y, .. }| builder.ins().imul(x, y)));
    Jit::new(1 << 16).unwrap().optimize(&mut context).unwrap();
    assert_eq!(places(&context.func, Opcode::Imul), [BEFORE_LOOP]);
}
