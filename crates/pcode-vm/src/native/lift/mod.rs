//! Translates proven p-code into the IR, by running it on a stack of symbolic values.
//!
//! This file builds units and follows control flow. `operations` does the other instructions, `calls` the calls, and
//! `frames` finds variables.
//!
//! For `x := x + 1`, with `x` in r1:
//!
//! ```text
//! p-code     stack afterwards    statements
//! LOD 0 3    [r1]
//! LIT 0 1    [r1, 1]
//! OPR 0 2    [r2]                r2 = r1 + 1; check r2 fits
//! STO 0 3    []                  r1 = r2
//! ```

mod calls;
mod frames;
mod operations;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::frames::{Frame, FrameId};
use super::ir::{
    BlockId, Cell, Check, ENTRY, Exit, Expression, Odds, Register, Relation, Statement, Test, Unit, Value,
};
use super::profile::{Habit, Profile};
use super::proof::{MAIN, Procedure, ProcedureId, Structure};
use super::region::Region;
use super::site::{Event, Site, SiteId};
use crate::{Config, Op};

const ZERO: Value = Value::Constant(0);

pub(super) struct Lifter<'a> {
    structure: &'a Structure<'a>,
    config: &'a Config,
    profile: &'a Profile,
    sites: &'a mut Vec<Site>,
    unit: Unit,
    frames: Vec<Frame>,
    /// The code being translated.
    activation: Activation,
    /// The activations that wait for an inlined call to return, outermost first.
    callers: Vec<Activation>,
    /// How many instructions have been inlined.
    growth: usize,
    /// The block that statements go into.
    block: BlockId,
    /// How many instructions up to the current one are not yet in the count of steps.
    uncounted: i32,
}

/// One copy of a procedure's code.
#[derive(Default)]
struct Activation {
    frame: FrameId,
    ending: Ending,
    /// Whether the code is likely to run many times even outside its own loops.
    repeats: bool,
    /// The addresses of the inlined calls that it is inside, innermost first.
    calls: Rc<[usize]>,
    address: usize,
    /// The operands. A variable's register stands here as it is until the variable may change.
    stack: Vec<Value>,
    /// A register for each depth of the stack. Between blocks, every operand is in its own.
    temporaries: Vec<Register>,
    /// The block for each label that has been met.
    blocks: FxHashMap<usize, BlockId>,
    /// The labels whose blocks are still empty.
    untranslated: Vec<usize>,
}

/// What becomes of a return.
#[derive(Clone, Default)]
enum Ending {
    /// The unit returns to the native code that called it.
    #[default]
    Procedure,
    /// The unit hands back to the interpreter, which does the return.
    Region(Region),
    /// The copy sets `result`, and its caller goes on at `next`.
    Inlined { result: Register, next: BlockId },
}

impl<'a> Lifter<'a> {
    pub fn new(
        structure: &'a Structure<'a>,
        config: &'a Config,
        profile: &'a Profile,
        sites: &'a mut Vec<Site>,
    ) -> Self {
        let stack_cells = config.stack_cells.min(Config::MAX_STACK_CELLS) as i64;
        let mut unit = Unit { stack_cells, counts_steps: config.counts_steps(), ..Unit::default() };
        let block = unit.new_block();
        Lifter {
            structure,
            config,
            profile,
            sites,
            unit,
            frames: Vec::new(),
            activation: Activation::default(),
            callers: Vec::new(),
            growth: 0,
            block,
            uncounted: 0,
        }
    }

    /// A unit that takes the frame's base, and returns the address at which the interpreter goes on.
    pub fn lift_region(mut self, region: Region) -> Unit {
        let start = region.start(self.structure);
        let id = region.procedure(self.structure);
        self.unit.procedure = id;
        let parameter = self.parameter();
        let base = if id == MAIN { ZERO } else { parameter };
        let frame = self.outer_frames(id, base);
        self.unit.max_depth = self.structure.procedures[id].max_depth;
        self.activation = Activation { frame, ending: Ending::Region(region), ..Activation::default() };
        self.translate_from(start);
        self.unit
    }

    /// A unit that takes what `Lifter::call_arguments` gives, and returns the procedure's result.
    pub fn lift_procedure(mut self, id: ProcedureId) -> Unit {
        let procedure = &self.structure.procedures[id];
        self.unit.procedure = id;
        let parent = procedure.parent.expect("the main block is never called");
        let base = Cell { base: self.parameter(), offset: 0 };
        let link = if parent == MAIN { ZERO } else { self.parameter() };
        let arguments: Vec<Value> = (0..procedure.arguments).map(|_| self.parameter()).collect();
        let parent = self.outer_frames(parent, link);
        let frame = self.new_frame(id, base, Some(parent));
        self.activation = Activation { frame, repeats: true, address: procedure.entry, ..Activation::default() };

        let (body, crowded) = (self.unit.new_block(), self.unit.new_block());
        // The body comes first, because the test at the entry needs to know how deep its inlined calls go.
        self.block = body;
        self.poll();
        self.enter_procedure(&arguments);
        self.activation.address = procedure.entry;
        self.block = ENTRY;
        self.branch_if_crowded(base.base, crowded, body);
        self.block = crowded;
        self.interpret_instead(base, link, &arguments);
        self.unit
    }

    /// One test at the entry stands for every push and `INT` in the unit, inlined calls included. A second looks at
    /// the processor's stack.
    fn branch_if_crowded(&mut self, base: Value, crowded: BlockId, body: BlockId) {
        let highest_base = self.unit.stack_cells - i64::from(self.unit.max_depth);
        let frames_fit = Test(base, Relation::LessEqual, Value::Constant(highest_base));
        let second_test = self.unit.new_block();
        self.end_block(Exit::Branch(frames_fit, second_test, crowded, Odds::NearlyCertain));
        self.block = second_test;
        let is_low = self.evaluate(Expression::StackIsLow);
        self.end_block(Exit::Branch(Test(is_low, Relation::Equal, ZERO), body, crowded, Odds::NearlyCertain));
    }

    fn interpret_instead(&mut self, base: Cell, link: Value, arguments: &[Value]) {
        let first_offset = -(arguments.len() as i32);
        for (offset, &argument) in (first_offset..0).zip(arguments) {
            self.emit(Statement::Store(base.plus(offset), argument));
        }
        let result = self.host(Event::Interpret, [base.base, link]);
        self.end_block(Exit::Forward(result));
    }

    fn parameter(&mut self) -> Value {
        let register = self.unit.new_register();
        self.unit.parameters.push(register);
        Value::Register(register)
    }

    fn procedure(&self) -> &'a Procedure {
        &self.structure.procedures[self.frames[self.activation.frame].procedure]
    }

    /// Translates all of the current activation that can be reached from `start`.
    fn translate_from(&mut self, start: usize) {
        self.jump_to(start);
        while let Some(label) = self.activation.untranslated.pop() {
            self.block = self.activation.blocks[&label];
            self.activation.address = label;
            let operands = usize::from(self.structure.point(label).operands);
            self.activation.stack = (0..operands).map(|depth| Value::Register(self.temporary(depth))).collect();
            while self.translate_instruction() {
                let next = self.activation.address + 1;
                if self.structure.point(next).is_label {
                    self.jump_to(next);
                    break;
                }
                if self.leaves_region(next) {
                    self.count_steps();
                }
                self.activation.address = next;
            }
        }
    }

    /// Says whether control goes on to the next instruction in the same block.
    fn translate_instruction(&mut self) -> bool {
        let address = self.activation.address;
        if self.leaves_region(address) {
            self.hand_back(address);
            return false;
        }
        self.note_step();
        let instruction = self.structure.program.code[address];
        match instruction.op {
            Op::Jump => {
                self.poll_if_backward(instruction.operand as usize);
                self.jump_to(instruction.operand as usize);
            }
            Op::JumpIfZero => {
                let test = self.pop_condition();
                self.poll_if_backward(instruction.operand as usize);
                self.settle_operands();
                let (yes, no) = (self.block_at(address + 1), self.block_at(instruction.operand as usize));
                let Habit { usually_jumps, odds } = self.profile.habit(address);
                if usually_jumps {
                    self.end_block(Exit::Branch(test.negated(), no, yes, odds));
                } else {
                    self.end_block(Exit::Branch(test, yes, no, odds));
                }
            }
            Op::Return => self.return_with(ZERO),
            Op::ReturnValue => {
                let result = self.pop();
                self.return_with(result);
            }
            Op::Halt => {
                let site = self.site(Event::Halt);
                self.uncounted = 0;
                self.end_block(Exit::Stop(site));
            }
            _ => {
                self.operation(instruction);
                return true;
            }
        }
        false
    }

    fn leaves_region(&self, address: usize) -> bool {
        let Ending::Region(region) = &self.activation.ending else { return false };
        !region.contains(address) || self.structure.program.code[address].is_return()
    }

    /// Puts the operands where the interpreter expects them, and tells it to go on at `address`.
    fn hand_back(&mut self, address: usize) {
        let first_operand = self.frames[self.activation.frame].base.plus(self.procedure().frame_cells);
        for (depth, operand) in (0..).zip(std::mem::take(&mut self.activation.stack)) {
            self.emit(Statement::Store(first_operand.plus(depth), operand));
        }
        self.end_block(Exit::Return(Value::Constant(address as i64)));
    }

    fn return_with(&mut self, value: Value) {
        if let Ending::Inlined { result, next } = self.activation.ending {
            self.emit(Statement::Set(result, Expression::Value(value)));
            self.end_block(Exit::Jump(next));
        } else {
            self.end_block(Exit::Return(value));
        }
    }

    /// The test for "the top operand is not 0", which takes the place of a comparison that has just made it. So
    /// `r2 = r1 < 10; if r2 != 0` becomes `if r1 < 10`.
    fn pop_condition(&mut self) -> Test {
        let condition = self.pop();
        let own_register = self.temporary(self.activation.stack.len());
        let statements = &mut self.unit.blocks[self.block].statements;
        match statements.last() {
            Some(&Statement::Set(register, Expression::Compare(test)))
                if register == own_register && condition == Value::Register(register) =>
            {
                statements.pop();
                test
            }
            _ => Test(condition, Relation::NotEqual, ZERO),
        }
    }

    fn jump_to(&mut self, label: usize) {
        self.settle_operands();
        let target = self.block_at(label);
        self.end_block(Exit::Jump(target));
    }

    fn block_at(&mut self, label: usize) -> BlockId {
        *self.activation.blocks.entry(label).or_insert_with(|| {
            self.activation.untranslated.push(label);
            self.unit.new_block()
        })
    }

    fn end_block(&mut self, exit: Exit) {
        self.count_steps();
        self.unit.blocks[self.block].exit = exit;
    }

    fn emit(&mut self, statement: Statement) {
        self.unit.blocks[self.block].statements.push(statement);
    }

    fn evaluate(&mut self, expression: Expression) -> Value {
        let register = self.unit.new_register();
        self.emit(Statement::Set(register, expression));
        Value::Register(register)
    }

    fn site(&mut self, event: Event) -> SiteId {
        let Activation { address, calls, .. } = &self.activation;
        let uncounted = self.uncounted;
        self.sites.push(Site { event, address: *address, uncounted, earlier: None, calls: calls.clone() });
        self.sites.len() - 1
    }

    fn guard(&mut self, check: Check, event: Event) {
        let site = self.site(event);
        self.emit(Statement::Guard { check, site, only_if: Vec::new() });
    }

    fn host(&mut self, event: Event, arguments: [Value; 2]) -> Value {
        self.count_steps();
        let (result, site) = (self.unit.new_register(), self.site(event));
        self.emit(Statement::Host { result, site, arguments });
        Value::Register(result)
    }

    /// A run can go on for long only by jumping back or by calling, so it polls at those two.
    fn poll_if_backward(&mut self, target: usize) {
        if target <= self.activation.address {
            self.poll();
        }
    }

    fn poll(&mut self) {
        if self.config.interrupt.is_some() {
            let site = self.site(Event::Interrupt);
            self.emit(Statement::Poll(site));
        }
    }

    fn note_step(&mut self) {
        if self.config.counts_steps() {
            self.uncounted += 1;
        }
    }

    /// Ends a straight run of instructions. That is done before control moves or anything can be seen from outside.
    fn count_steps(&mut self) {
        if self.uncounted != 0 {
            let site = self.site(Event::StepLimit);
            self.emit(Statement::Count { site, only_if: Vec::new() });
            self.uncounted = 0;
        }
    }
}
