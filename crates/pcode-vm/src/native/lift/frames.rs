//! The frames that a unit can see, and the registers that stand for their variables.

use std::collections::BTreeMap;

use super::{Lifter, ZERO};
use crate::LINK_CELLS;
use crate::native::ir::{Binary, Cell, Expression, Statement, Value, Variable};
use crate::native::proof::{MAIN, ProcedureId};
use crate::native::site::Event;

/// Up to this many cells are cleared one by one, without a call.
const MAX_UNROLLED_CLEAR: i32 = 16;

/// The time to compile grows with variables times blocks. Any more than this in one unit stay in memory.
const MAX_VARIABLES: usize = 160;

pub(super) type FrameId = usize;

pub(super) struct Frame {
    pub procedure: ProcedureId,
    pub base: Cell,
    /// The frame that its static link leads to.
    pub parent: Option<FrameId>,
    /// Whether it is there before the unit starts.
    is_outer: bool,
    /// By offset, the scalars that the unit has used so far.
    variables: BTreeMap<i32, Variable>,
}

impl Cell {
    pub(super) fn address(self) -> Expression {
        Expression::Binary(self.base, Binary::Add, Value::Constant(self.offset.into()))
    }
}

impl Lifter<'_> {
    pub(super) fn new_frame(&mut self, procedure: ProcedureId, base: Cell, parent: Option<FrameId>) -> FrameId {
        self.frames.push(Frame { procedure, base, parent, is_outer: false, variables: BTreeMap::new() });
        self.frames.len() - 1
    }

    /// Finds an existing frame and all those on its static chain.
    pub(super) fn outer_frames(&mut self, mut procedure: ProcedureId, mut base: Value) -> FrameId {
        let innermost = self.frames.len();
        loop {
            let cell = Cell { base, offset: 0 };
            let frame = self.new_frame(procedure, cell, None);
            self.frames[frame].is_outer = true;
            let Some(parent) = self.structure.procedures[procedure].parent else { break };
            // The next turn makes the parent's frame. A static link is the first cell of its frame.
            self.frames[frame].parent = Some(frame + 1);
            base = if parent == MAIN { ZERO } else { self.evaluate(Expression::Load(cell)) };
            procedure = parent;
        }
        self.unit.preamble = self.unit.blocks[self.block].statements.len();
        innermost
    }

    pub(super) fn static_chain(&self, frame: FrameId) -> impl Iterator<Item = FrameId> {
        std::iter::successors(Some(frame), |&frame| self.frames[frame].parent)
    }

    pub(super) fn ancestor(&self, level: u8) -> FrameId {
        self.static_chain(self.activation.frame).nth(level.into()).expect("the proof has checked the level")
    }

    /// The register for a cell of a frame, unless the cell has to stay in memory.
    pub(super) fn variable(&mut self, frame: FrameId, offset: i32) -> Option<Variable> {
        let frame = &mut self.frames[frame];
        let is_scalar = self.structure.procedures[frame.procedure].scalars.contains(&offset);
        if is_scalar && self.unit.variables < MAX_VARIABLES && !frame.variables.contains_key(&offset) {
            let variable = Variable { register: self.unit.new_register(), home: frame.base.plus(offset) };
            if frame.is_outer {
                self.unit.outer_variables.push(variable);
            }
            frame.variables.insert(offset, variable);
            self.unit.variables += 1;
        }
        frame.variables.get(&offset).copied()
    }

    pub(super) fn load(&mut self, level: u8, offset: i32) {
        let frame = self.ancestor(level);
        let owner = &self.structure.procedures[self.frames[frame].procedure];
        if let Some(&constant) = owner.constant_arguments.get(&offset) {
            self.push(Value::Constant(constant.into()));
        } else if let Some(variable) = self.variable(frame, offset) {
            self.push(Value::Register(variable.register));
        } else {
            self.push_computed(Expression::Load(self.frames[frame].base.plus(offset)));
        }
    }

    pub(super) fn store(&mut self, level: u8, offset: i32) {
        let value = self.pop();
        self.assign(self.ancestor(level), offset, value);
    }

    fn assign(&mut self, frame: FrameId, offset: i32, value: Value) {
        match self.variable(frame, offset) {
            Some(Variable { register, .. }) => {
                // In `x + (x := 1)` the first operand must keep the old value.
                self.settle(|operand| operand == Value::Register(register));
                self.emit(Statement::Set(register, Expression::Value(value)));
            }
            None => self.emit(Statement::Store(self.frames[frame].base.plus(offset), value)),
        }
    }

    /// Translates the current activation from its `INT` on.
    pub(super) fn enter_procedure(&mut self, arguments: &[Value]) {
        let (procedure, frame) = (self.procedure(), self.activation.frame);
        let Frame { base, parent, .. } = self.frames[frame];
        self.unit.max_depth = self.unit.max_depth.max(base.offset + procedure.max_depth);
        self.activation.address = procedure.entry;
        self.note_step();
        // Of the three links, only the static one is ever read, and only by way of a nested procedure.
        if procedure.has_children
            && let Some(parent) = parent
        {
            let link = self.evaluate(self.frames[parent].base.address());
            self.emit(Statement::Store(base, link));
        }
        for (offset, &argument) in (-procedure.arguments..0).zip(arguments) {
            self.assign(frame, offset, argument);
        }
        for &offset in procedure.scalars.range(0..) {
            self.assign(frame, offset, ZERO);
        }
        for cells in procedure.addressable.iter().filter(|cells| cells.start >= LINK_CELLS as i32) {
            self.clear(base.plus(cells.start), cells.end - cells.start);
        }
        self.translate_from(procedure.entry + 1);
    }

    pub(super) fn clear(&mut self, first: Cell, cells: i32) {
        if cells <= MAX_UNROLLED_CLEAR {
            for offset in 0..cells {
                self.emit(Statement::Store(first.plus(offset), ZERO));
            }
        } else {
            let address = self.evaluate(first.address());
            self.host(Event::Clear, [address, Value::Constant(cells.into())]);
        }
    }
}
