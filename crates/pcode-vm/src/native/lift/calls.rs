//! Calls: direct, inlined, and through a function argument.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::frames::FrameId;
use super::{Activation, Ending, Lifter};
use crate::native::inline::{self, Circumstances};
use crate::native::ir::{
    BlockId, Call, Cell, Exit, Expression, Odds, Register, Relation, Statement, Test, Value, Variable,
};
use crate::native::proof::{MAIN, ProcedureId, path_to_entry};
use crate::native::site::Event;

impl Lifter<'_> {
    pub(super) fn call(&mut self, level: u8, target: usize) {
        let callee = self.structure.callee(target);
        let procedure = &self.structure.procedures[callee];
        let (base, arguments) = self.pop_arguments(procedure.arguments as usize);
        let (parent, result) = (self.ancestor(level), self.unit.new_register());
        self.count_leading_jumps(target);
        let circumstances = self.circumstances(callee);
        // Making the early test twice would count its steps twice.
        let may_split = circumstances.recursion > 0 && !self.config.counts_steps();
        let work = inline::after_early_return(&self.structure.program.code, procedure).filter(|_| may_split);
        if inline::is_worthwhile(procedure, &circumstances) {
            let frame = self.new_frame(callee, base, Some(parent));
            self.block = self.inline(frame, &arguments, result, None);
        } else if let Some(work) = work {
            let (frame, real_call) = (self.new_frame(callee, base, Some(parent)), self.unit.new_block());
            let next = self.inline(frame, &arguments, result, Some((work, real_call)));
            self.block = real_call;
            self.call_directly(callee, base, parent, &arguments, result);
            self.end_block(Exit::Jump(next));
            self.block = next;
        } else {
            self.call_directly(callee, base, parent, &arguments, result);
        }
        if procedure.gives_value {
            self.push_computed(Expression::Value(Value::Register(result)));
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
        for &target in &self.structure.indirect_targets[&self.activation.address] {
            let (chosen, other) = (self.unit.new_block(), self.unit.new_block());
            self.end_block(Exit::Branch(
                Test(entry, Relation::Equal, Value::Constant(target as i64)),
                chosen,
                other,
                Odds::Unknown,
            ));
            self.block = chosen;
            self.count_leading_jumps(target);
            let callee = self.structure.callee(target);
            let (arguments, touches) = (self.call_arguments(callee, base, link, &arguments), self.captured_variables());
            self.emit_call(result, callee, arguments, touches);
            self.end_block(Exit::Jump(done));
            self.block = other;
        }
        let impossible = self.site(Event::Halt);
        self.end_block(Exit::Stop(impossible));
        self.block = done;
        self.push_computed(Expression::Value(Value::Register(result)));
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

    fn call_arguments(&mut self, callee: ProcedureId, base: Cell, link: Value, arguments: &[Value]) -> Vec<Value> {
        let link = (self.structure.procedures[callee].parent != Some(MAIN)).then_some(link);
        [self.evaluate(base.address())].into_iter().chain(link).chain(arguments.iter().copied()).collect()
    }

    fn emit_call(
        &mut self,
        result: Register,
        callee: ProcedureId,
        arguments: Vec<Value>,
        touches: Vec<(Variable, bool)>,
    ) {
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
        jumps.pop();
        let outside = (self.activation.address, self.activation.calls.clone());
        self.activation.calls = self.calls_inside();
        for jump in jumps {
            self.activation.address = jump;
            self.note_step();
            self.count_steps();
        }
        (self.activation.address, self.activation.calls) = outside;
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

    /// Gives the block that the copy returns to. A `detour` is an address, and a block to use for the code there.
    fn inline(
        &mut self,
        frame: FrameId,
        arguments: &[Value],
        result: Register,
        detour: Option<(usize, BlockId)>,
    ) -> BlockId {
        let next = self.unit.new_block();
        let (ending, calls) = (Ending::Inlined { result, next }, self.calls_inside());
        let blocks = detour.into_iter().collect();
        let callee = Activation { frame, ending, repeats: true, calls, blocks, ..Activation::default() };
        self.callers.push(std::mem::replace(&mut self.activation, callee));
        self.growth += if detour.is_some() { 0 } else { self.procedure().size };
        self.enter_procedure(arguments);
        self.activation = self.callers.pop().expect("it was pushed above");
        next
    }

    /// The variables that a call of `callee` touches, when its static link is `parent`.
    fn touched(&mut self, callee: ProcedureId, parent: FrameId) -> Vec<(Variable, bool)> {
        let mut touches = Vec::new();
        for (&(owner, offset), &writes) in &self.structure.procedures[callee].effects.variables {
            let frame = self.static_chain(parent).find(|&frame| self.frames[frame].procedure == owner);
            touches.extend(frame.and_then(|frame| self.variable(frame, offset)).map(|variable| (variable, writes)));
        }
        touches
    }

    /// Every variable of a live frame that some other procedure could reach.
    fn captured_variables(&mut self) -> Vec<(Variable, bool)> {
        let live: BTreeSet<FrameId> = self.activations().flat_map(|outer| self.static_chain(outer.frame)).collect();
        let mut touches = Vec::new();
        for frame in live {
            for &offset in &self.structure.procedures[self.frames[frame].procedure].captured {
                touches.extend(self.variable(frame, offset).map(|variable| (variable, true)));
            }
        }
        touches
    }
}
