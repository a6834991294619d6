//! Calls: direct, inlined, and through a function argument.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::frames::FrameId;
use super::{Activation, Ending, Lifter};
use crate::native::inline::{self, Circumstances, EarlyReturn};
use crate::native::ir::{
    BlockId, Call, Cell, Exit, Expression, Odds, Register, Relation, Statement, Test, Touch, Value,
};
use crate::native::proof::{MAIN, ProcedureId, path_to_entry};
use crate::native::site::Event;

/// Where a partial copy of a procedure ends: `block` takes the place of the code from `address` on.
struct Cut {
    address: usize,
    block: BlockId,
}

impl Lifter<'_> {
    pub(super) fn call(&mut self, level: u8, target: usize) {
        let callee = self.structure.callee(target);
        let procedure = &self.structure.procedures[callee];
        let (base, arguments) = self.pop_arguments(procedure.arguments as usize);
        let result = self.unit.new_register();
        self.count_leading_jumps(target);
        self.call_or_inline(callee, base, self.ancestor(level), &arguments, result);
        if procedure.gives_value {
            self.push_computed(Expression::Value(Value::Register(result)));
        }
    }

    fn call_or_inline(
        &mut self,
        callee: ProcedureId,
        base: Cell,
        parent: FrameId,
        arguments: &[Value],
        result: Register,
    ) {
        let procedure = &self.structure.procedures[callee];
        let circumstances = self.circumstances(callee);
        if inline::is_worthwhile(procedure, &circumstances) {
            let frame = self.new_frame(callee, base, Some(parent));
            self.block = self.inline(frame, arguments, result, None);
        } else if circumstances.recursion > 0
            && let Some(EarlyReturn { rest, steps }) = inline::early_return(&self.structure.program.code, procedure)
        {
            let frame = self.new_frame(callee, base, Some(parent));
            let real_call = self.unit.new_block();
            let next = self.inline(frame, arguments, result, Some(Cut { address: rest, block: real_call }));
            self.block = real_call;
            // The real call makes the test again, and will count it.
            if self.config.counts_steps() {
                self.uncounted = -steps;
                self.count_steps();
            }
            self.call_directly(callee, base, parent, arguments, result);
            self.continue_in(next);
        } else {
            self.call_directly(callee, base, parent, arguments, result);
        }
    }

    fn call_directly(
        &mut self,
        callee: ProcedureId,
        base: Cell,
        parent: FrameId,
        arguments: &[Value],
        result: Register,
    ) {
        let link = self.evaluate(self.frames[parent].base.address());
        let touches = if self.structure.procedures[callee].effects.anything {
            self.captured_variables()
        } else {
            self.touched(callee, parent)
        };
        let arguments = self.call_arguments(callee, base, link, arguments);
        self.emit_call(result, callee, arguments, touches);
    }

    /// The proof knows the few functions that can arrive here, so this is a choice among direct calls.
    pub(super) fn call_indirect(&mut self, arguments: usize) {
        let (link, entry) = self.pop_two();
        let (base, arguments) = self.pop_arguments(arguments);
        let (result, done) = (self.unit.new_register(), self.unit.new_block());
        let targets = &self.structure.indirect_targets[&self.activation.address];
        for &target in targets {
            let (chosen, other) = (self.unit.new_block(), self.unit.new_block());
            let is_target = Test(entry, Relation::Equal, Value::Constant(target as i64));
            let is_last = targets.last() == Some(&target);
            self.end_block(if is_last {
                Exit::Jump(chosen)
            } else {
                Exit::Branch(is_target, chosen, other, Odds::Predictable)
            });
            self.block = chosen;
            self.count_leading_jumps(target);
            self.call_through_link(self.structure.callee(target), base, link, &arguments, result);
            self.end_block(Exit::Jump(done));
            self.block = other;
        }
        let impossible = self.site(Event::Halt);
        self.end_block(Exit::Stop(impossible));
        self.block = done;
        self.push_computed(Expression::Value(Value::Register(result)));
    }

    /// Calls a function whose static link is a value. If that turns out to be a frame that this unit knows, as the main
    /// frame always is, then the call is like any other and can be inlined.
    fn call_through_link(
        &mut self,
        callee: ProcedureId,
        base: Cell,
        link: Value,
        arguments: &[Value],
        result: Register,
    ) {
        let owner = self.structure.procedures[callee].parent;
        let guess = self.live_frames().into_iter().rfind(|&frame| Some(self.frames[frame].procedure) == owner);
        let done = self.unit.new_block();
        if let Some(parent) = guess {
            if owner == Some(MAIN) {
                self.call_or_inline(callee, base, parent, arguments, result);
                return self.continue_in(done);
            }
            let (right, wrong) = (self.unit.new_block(), self.unit.new_block());
            let guessed_link = self.evaluate(self.frames[parent].base.address());
            self.end_block(Exit::Branch(Test(link, Relation::Equal, guessed_link), right, wrong, Odds::NearlyCertain));
            self.block = right;
            self.call_or_inline(callee, base, parent, arguments, result);
            self.end_block(Exit::Jump(done));
            self.block = wrong;
        }
        let arguments = self.call_arguments(callee, base, link, arguments);
        let touches = self.captured_variables();
        self.emit_call(result, callee, arguments, touches);
        self.continue_in(done);
    }

    fn continue_in(&mut self, block: BlockId) {
        self.end_block(Exit::Jump(block));
        self.block = block;
    }

    /// Gives the base of the callee's frame, and its arguments.
    fn pop_arguments(&mut self, count: usize) -> (Cell, Vec<Value>) {
        let operands = self.activation.stack.len();
        let base = self.frames[self.activation.frame].base.plus(self.procedure().frame_cells + operands as i32);
        let arguments = self.activation.stack.split_off(operands - count);
        // The callee may change the variables that the remaining operands were loaded from.
        self.settle(|operand| matches!(operand, Value::Register(_)));
        self.count_steps();
        (base, arguments)
    }

    /// The base, the static link unless it is the main frame's 0, and then the source's own arguments.
    fn call_arguments(&mut self, callee: ProcedureId, base: Cell, link: Value, arguments: &[Value]) -> Vec<Value> {
        let mut all = vec![self.evaluate(base.address())];
        if self.structure.procedures[callee].parent != Some(MAIN) {
            all.push(link);
        }
        all.extend(arguments);
        all
    }

    fn emit_call(&mut self, result: Register, callee: ProcedureId, arguments: Vec<Value>, touches: Vec<Touch>) {
        let site = self.site(Event::Unwind);
        self.emit(Statement::Call(Box::new(Call { result, callee, arguments, site, touches })));
    }

    /// The backtrace as it is inside the call at the current address.
    fn calls_inside(&self) -> Rc<[usize]> {
        [self.activation.address].iter().chain(self.activation.calls.iter()).copied().collect()
    }

    /// A call may go to a block's leading `JMP`. That is a step too, and is taken in the callee's frame.
    fn count_leading_jumps(&mut self, target: usize) {
        let mut jumps: Vec<usize> = path_to_entry(self.structure.program, target).collect();
        // The last address is the `INT`.
        jumps.pop();
        let call_address = self.activation.address;
        let calls_outside = self.activation.calls.clone();
        self.activation.calls = self.calls_inside();
        for jump in jumps {
            self.activation.address = jump;
            self.note_step();
            self.count_steps();
        }
        self.activation.address = call_address;
        self.activation.calls = calls_outside;
    }

    fn activations(&self) -> impl Iterator<Item = &Activation> {
        self.callers.iter().chain([&self.activation])
    }

    fn call_repeats(&self) -> bool {
        self.activation.repeats || self.procedure().loops.iter().any(|range| range.contains(&self.activation.address))
    }

    fn circumstances(&self, callee: ProcedureId) -> Circumstances {
        Circumstances {
            repeats: self.call_repeats(),
            nesting: self.callers.len(),
            recursion: self.activations().filter(|outer| self.frames[outer.frame].procedure == callee).count(),
            growth: self.growth,
        }
    }

    /// Copies a procedure, all of it or up to a cut. Gives the block that the copy returns to.
    fn inline(&mut self, frame: FrameId, arguments: &[Value], result: Register, cut: Option<Cut>) -> BlockId {
        let next = self.unit.new_block();
        let ending = Ending::Inlined { result, next };
        let callee = Activation { frame, ending, repeats: true, calls: self.calls_inside(), ..Activation::default() };
        self.callers.push(std::mem::replace(&mut self.activation, callee));
        if let Some(Cut { address, block }) = cut {
            // A label that has a block already is not translated.
            self.activation.blocks.insert(address, block);
        } else {
            self.growth += self.procedure().size;
        }
        self.enter_procedure(arguments);
        self.activation = self.callers.pop().expect("it was pushed above");
        next
    }

    /// The variables that a call of `callee` touches, when its static link is `parent`.
    fn touched(&mut self, callee: ProcedureId, parent: FrameId) -> Vec<Touch> {
        let mut touches = Vec::new();
        for (&(owner, offset), &writes) in &self.structure.procedures[callee].effects.variables {
            let frame = self.static_chain(parent).find(|&frame| self.frames[frame].procedure == owner);
            if let Some(frame) = frame
                && let Some(variable) = self.variable(frame, offset)
            {
                touches.push(Touch { variable, writes });
            }
        }
        touches
    }

    fn live_frames(&self) -> BTreeSet<FrameId> {
        self.activations().flat_map(|outer| self.static_chain(outer.frame)).collect()
    }

    /// Every variable of a live frame that some other procedure could reach.
    fn captured_variables(&mut self) -> Vec<Touch> {
        let mut touches = Vec::new();
        for frame in self.live_frames() {
            for &offset in &self.structure.procedures[self.frames[frame].procedure].captured {
                if let Some(variable) = self.variable(frame, offset) {
                    touches.push(Touch { variable, writes: true });
                }
            }
        }
        touches
    }
}
