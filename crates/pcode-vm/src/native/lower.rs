//! Translates the IR into Cranelift's, statement by statement.

use pl0_jit::codegen::ir::condcodes::IntCC;
use pl0_jit::codegen::ir::types::{I32, I64};
use pl0_jit::codegen::ir::{self as clif, BlockArg, InstBuilder, MemFlagsData};
use pl0_jit::frontend::{FunctionBuilder, Variable};
use pl0_jit::{Comparison, branch, signature};
use rustc_hash::FxHashMap;

use super::address;
use super::divide::Division;
use super::ir::{Binary, BlockId, Call, Cell, Check, ENTRY, Exit, Expression, Odds, Register, Relation};
use super::ir::{Statement, Test, Unit, Value};
use super::proof::ProcedureId;
use super::site::{STOPPED, SiteId};

/// The addresses and limits of one run, which are built into its code.
#[derive(Clone, Copy)]
pub(super) struct Environment {
    /// Cell 0 of the machine's stack.
    pub cells: i64,
    /// A word that holds `cells`.
    pub cells_holder: i64,
    /// A word that holds the number of steps left, whenever control passes between units or to the host.
    pub steps_left: i64,
    /// The byte that an interrupt sets, if the run has one.
    pub interrupt: i64,
    /// The function that serves the sites, and its first argument.
    pub host: i64,
    pub host_state: i64,
    /// A procedure that finds the processor's stack pointer below this leaves its work to the interpreter.
    pub stack_floor: i64,
}

pub(super) fn lower(
    unit: &Unit,
    builder: &mut FunctionBuilder<'_>,
    environment: Environment,
    callees: &FxHashMap<ProcedureId, clif::FuncRef>,
) {
    let blocks: Vec<clif::Block> = unit.blocks.iter().map(|_| builder.create_block()).collect();
    let variables = (0..unit.registers).map(|_| builder.declare_var(I64)).collect();
    let host_signature = builder.import_signature(signature(4, builder.func.signature.call_conv));
    let steps_left = unit.counts_steps.then(|| builder.declare_var(I64));
    let mut lowering = Lowering {
        builder,
        environment,
        callees,
        blocks,
        variables,
        steps_left,
        host_signature,
        shared_exits: FxHashMap::default(),
    };
    lowering.unit(unit);
}

fn site_value(site: SiteId) -> Value {
    Value::Constant(site as i64)
}

/// Whether a block belongs to one branch alone, and can be moved out of the way of the usual path.
fn is_side_road(unit: &Unit, block: BlockId, predecessors: usize) -> bool {
    match unit.blocks[block].exit {
        Exit::Forward(_) => true,
        Exit::Branch(..) => false,
        _ => predecessors == 1,
    }
}

struct Lowering<'a, 'f> {
    builder: &'a mut FunctionBuilder<'f>,
    environment: Environment,
    callees: &'a FxHashMap<ProcedureId, clif::FuncRef>,
    blocks: Vec<clif::Block>,
    variables: Vec<Variable>,
    /// If steps are counted.
    steps_left: Option<Variable>,
    host_signature: clif::SigRef,
    /// The blocks that stop the machine, by the length of the report that they pass to the host.
    shared_exits: FxHashMap<usize, clif::Block>,
}

impl Lowering<'_, '_> {
    fn unit(&mut self, unit: &Unit) {
        let predecessors = unit.predecessor_counts();
        // Cranelift wants a block "sealed" as soon as every edge into it has been made.
        let mut unseen_predecessors = predecessors.clone();
        self.builder.append_block_params_for_function_params(self.blocks[ENTRY]);
        self.builder.switch_to_block(self.blocks[ENTRY]);
        self.builder.seal_block(self.blocks[ENTRY]);
        for (index, &register) in unit.parameters.iter().enumerate() {
            self.builder.def_var(self.variables[register], self.builder.block_params(self.blocks[ENTRY])[index]);
        }
        self.load_steps();
        for (id, block) in unit.blocks.iter().enumerate() {
            if id != ENTRY {
                self.builder.switch_to_block(self.blocks[id]);
            }
            if let Exit::Branch(_, _, rare, Odds::NearlyCertain) = block.exit
                && is_side_road(unit, rare, predecessors[rare])
            {
                self.builder.set_cold_block(self.blocks[rare]);
            }
            for statement in &block.statements {
                self.statement(statement);
            }
            self.exit(id, block.exit);
            for next in block.exit.successors() {
                unseen_predecessors[next] -= 1;
                if unseen_predecessors[next] == 0 {
                    self.builder.seal_block(self.blocks[next]);
                }
            }
        }
        self.fill_shared_exits();
    }

    fn statement(&mut self, statement: &Statement) {
        match *statement {
            Statement::Set(register, expression) => self.set(register, expression),
            Statement::Restore(variable) => self.set(variable.register, Expression::Load(variable.home)),
            Statement::Store(cell, value) => self.store(cell, value),
            Statement::Save(variable) => self.store(variable.home, Value::Register(variable.register)),
            Statement::Guard { check, site, ref only_if } => self.guard(check, site, only_if),
            Statement::Count { .. } => unreachable!("the pass `count` has replaced these"),
            Statement::Charge { steps, site } => self.charge(steps, site),
            Statement::Poll(site) => self.poll(site),
            Statement::Host { result, site, arguments } => {
                let site = self.constant(site as i64);
                let [a, b] = arguments.map(|argument| self.value(argument));
                let value = self.call_host(site, a, b);
                self.load_steps();
                // If the host has stopped the machine, it needs no telling.
                self.accept_result(result, value, &[]);
            }
            Statement::Call(ref call) => self.call(call),
        }
    }

    fn exit(&mut self, id: BlockId, exit: Exit) {
        match exit {
            Exit::Jump(next) => {
                self.builder.ins().jump(self.blocks[next], &[]);
            }
            Exit::Branch(test, yes, no, odds) => {
                let holds = self.test(test);
                // Any moves that the less likely edge needs go in a block of its own, out of the way of the other.
                let edge = self.builder.create_block();
                branch(self.builder, holds, self.blocks[yes], edge);
                self.builder.seal_block(edge);
                self.builder.switch_to_block(edge);
                // The way out of a loop is taken once for many turns, but it is not a rare path.
                let closes_loop = yes <= id;
                if odds == Odds::NearlyCertain && !closes_loop {
                    self.builder.set_cold_block(edge);
                }
                self.builder.ins().jump(self.blocks[no], &[]);
            }
            Exit::Return(value) | Exit::Forward(value) => {
                let value = self.value(value);
                self.store_steps();
                self.builder.ins().return_(&[value]);
            }
            Exit::Stop(site) => self.stop(&[site_value(site)]),
            Exit::Unfinished => unreachable!("every block has been given an exit"),
        }
    }

    fn constant(&mut self, constant: i64) -> clif::Value {
        self.builder.ins().iconst(I64, constant)
    }

    fn value(&mut self, value: Value) -> clif::Value {
        match value {
            Value::Constant(constant) => self.constant(constant),
            Value::Register(register) => self.builder.use_var(self.variables[register]),
        }
    }

    fn set(&mut self, register: Register, expression: Expression) {
        let value = match expression {
            Expression::Value(value) => self.value(value),
            Expression::Binary(left, operation, right) => self.binary(left, operation, right),
            Expression::Compare(test) => {
                let holds = self.test(test).compute(self.builder);
                self.builder.ins().uextend(I64, holds)
            }
            Expression::Select(test, yes, no) => {
                let (holds, yes, no) = (self.test(test).compute(self.builder), self.value(yes), self.value(no));
                self.builder.ins().select(holds, yes, no)
            }
            Expression::Wrap(value) => {
                let wide = self.value(value);
                self.wrap(wide)
            }
            Expression::Load(cell) => {
                let (pointer, displacement) = self.pointer(cell);
                self.builder.ins().sload32(MemFlagsData::trusted(), pointer, displacement)
            }
            Expression::StackIsLow => {
                let pointer = self.builder.ins().get_stack_pointer(I64);
                let is_low =
                    self.builder.ins().icmp_imm_s(IntCC::UnsignedLessThan, pointer, self.environment.stack_floor);
                self.builder.ins().uextend(I64, is_low)
            }
        };
        self.builder.def_var(self.variables[register], value);
    }

    fn binary(&mut self, left: Value, operation: Binary, right: Value) -> clif::Value {
        let (x, y) = (self.value(left), self.value(right));
        match operation {
            Binary::Add => self.builder.ins().iadd(x, y),
            Binary::Subtract => self.builder.ins().isub(x, y),
            Binary::Multiply => match (left, right) {
                (Value::Constant(factor @ (3 | 5 | 9)), _) => self.shift_and_add(y, factor),
                (_, Value::Constant(factor @ (3 | 5 | 9))) => self.shift_and_add(x, factor),
                _ => self.builder.ins().imul(x, y),
            },
            Binary::And => self.builder.ins().band(x, y),
            Binary::Or => self.builder.ins().bor(x, y),
            Binary::Xor => self.builder.ins().bxor(x, y),
            Binary::ShiftLeft => self.builder.ins().ishl(x, y),
            Binary::ShiftRight => self.builder.ins().sshr(x, y),
            Binary::Divide(operands) | Binary::Remainder(operands) => {
                let constant = if let Value::Constant(divisor) = right { Some(divisor) } else { None };
                let wants_remainder = matches!(operation, Binary::Remainder(_));
                Division { dividend: x, divisor: y, constant, wants_remainder, operands }.emit(self.builder)
            }
        }
    }

    /// `x * 5` as `x + (x << 2)`: one instruction, with a third of a multiplication's delay.
    fn shift_and_add(&mut self, value: clif::Value, factor: i64) -> clif::Value {
        let shifted = self.builder.ins().ishl_imm_s(value, i64::from(factor.ilog2()));
        self.builder.ins().iadd(value, shifted)
    }

    fn wrap(&mut self, wide: clif::Value) -> clif::Value {
        let narrow = self.builder.ins().ireduce(I32, wide);
        self.builder.ins().sextend(I64, narrow)
    }

    fn test(&mut self, Test(left, relation, right): Test) -> Comparison {
        let condition = match relation {
            Relation::Equal => IntCC::Equal,
            Relation::NotEqual => IntCC::NotEqual,
            Relation::Less => IntCC::SignedLessThan,
            Relation::LessEqual => IntCC::SignedLessThanOrEqual,
            Relation::Greater => IntCC::SignedGreaterThan,
            Relation::GreaterEqual => IntCC::SignedGreaterThanOrEqual,
        };
        let (x, y) = (self.value(left), self.value(right));
        Comparison(condition, x, y)
    }

    fn store(&mut self, cell: Cell, value: Value) {
        let (pointer, displacement) = self.pointer(cell);
        if let Value::Constant(constant) = value {
            let narrow = self.builder.ins().iconst(I32, i64::from(constant as u32));
            self.builder.ins().store(MemFlagsData::trusted(), narrow, pointer, displacement);
        } else {
            let wide = self.value(value);
            self.builder.ins().istore32(MemFlagsData::trusted(), wide, pointer, displacement);
        }
    }

    fn pointer(&mut self, cell: Cell) -> (clif::Value, i32) {
        let base = self.value(cell.base);
        address::pointer(self.builder, self.environment, base, cell.offset)
    }

    fn guard(&mut self, check: Check, site: SiteId, only_if: &[Test]) {
        let mut report = vec![site_value(site)];
        let passes = match check {
            Check::Holds(test) => self.test(test),
            Check::Fits(value) => {
                // The cast does nothing but keep Cranelift from computing the value a second time in 32 bits.
                let exact = self.value(value);
                let opaque = self.builder.ins().bitcast(I64, MemFlagsData::new(), exact);
                let wrapped = self.wrap(opaque);
                Comparison(IntCC::Equal, exact, wrapped)
            }
            Check::InBounds { index, length } => {
                report.extend([index, length]);
                // Taken as unsigned, a negative index is far too large, so one comparison does for both ends.
                let (index, length) = (self.value(index), self.value(length));
                Comparison(IntCC::UnsignedLessThan, index, length)
            }
        };
        self.stop_unless(passes, only_if, &report);
    }

    fn charge(&mut self, steps: Value, site: Value) {
        let steps_left = self.steps_left.expect("only a unit that counts has charges");
        let (before, steps) = (self.builder.use_var(steps_left), self.value(steps));
        let after = self.builder.ins().isub(before, steps);
        self.builder.def_var(steps_left, after);
        let is_allowed = Comparison::with(self.builder, IntCC::SignedGreaterThanOrEqual, after, 0);
        self.stop_unless(is_allowed, &[], &[site]);
    }

    fn load_steps(&mut self) {
        if let Some(steps_left) = self.steps_left {
            let address = self.constant(self.environment.steps_left);
            let steps = self.builder.ins().load(I64, MemFlagsData::trusted(), address, 0);
            self.builder.def_var(steps_left, steps);
        }
    }

    fn store_steps(&mut self) {
        if let Some(steps_left) = self.steps_left {
            let (address, steps) = (self.constant(self.environment.steps_left), self.builder.use_var(steps_left));
            self.builder.ins().store(MemFlagsData::trusted(), steps, address, 0);
        }
    }

    fn poll(&mut self, site: SiteId) {
        let address = self.constant(self.environment.interrupt);
        // Cranelift would take a plain load to give what the one before it gave.
        let flag = self.builder.ins().atomic_load(clif::types::I8, MemFlagsData::trusted(), address);
        let is_clear = Comparison::with(self.builder, IntCC::Equal, flag, 0);
        self.stop_unless(is_clear, &[], &[site_value(site)]);
    }

    fn call(&mut self, call: &Call) {
        let arguments: Vec<clif::Value> = call.arguments.iter().map(|&argument| self.value(argument)).collect();
        self.store_steps();
        let instruction = self.builder.ins().call(self.callees[&call.callee], &arguments);
        self.load_steps();
        self.accept_result(call.result, self.builder.inst_results(instruction)[0], &[site_value(call.site)]);
    }

    /// Puts the result of a call in its register, unless it is `STOPPED`.
    fn accept_result(&mut self, register: Register, value: clif::Value, report: &[Value]) {
        let is_running = Comparison::with(self.builder, IntCC::SignedLessThanOrEqual, value, i64::from(i32::MAX));
        self.stop_unless(is_running, &[], report);
        self.builder.def_var(self.variables[register], value);
    }

    fn call_host(&mut self, site: clif::Value, a: clif::Value, b: clif::Value) -> clif::Value {
        self.store_steps();
        let (host, state) = (self.constant(self.environment.host), self.constant(self.environment.host_state));
        let instruction = self.builder.ins().call_indirect(self.host_signature, host, &[state, site, a, b]);
        self.builder.inst_results(instruction)[0]
    }

    /// Goes on if `passes`, or if one of `only_if` does not hold. Everything else is out of the way in cold blocks.
    fn stop_unless(&mut self, passes: Comparison, only_if: &[Test], report: &[Value]) {
        let is_cold = self.builder.current_block().is_some_and(|block| self.builder.func.layout.is_cold(block));
        let next = self.builder.create_block();
        self.leave_if(passes, next);
        for condition in only_if {
            let does_not_apply = self.test(condition.negated());
            self.leave_if(does_not_apply, next);
        }
        self.stop(report);
        if is_cold {
            self.builder.set_cold_block(next);
        }
        self.builder.seal_block(next);
        self.builder.switch_to_block(next);
    }

    /// Goes to `next` if `condition` holds. What is emitted afterwards is for the rare case that it does not.
    fn leave_if(&mut self, condition: Comparison, next: clif::Block) {
        let otherwise = self.builder.create_block();
        branch(self.builder, condition, next, otherwise);
        self.builder.set_cold_block(otherwise);
        self.builder.seal_block(otherwise);
        self.builder.switch_to_block(otherwise);
    }

    /// Passes `report` to the host, and returns `STOPPED`. A report is a site, a site and two numbers, or empty.
    fn stop(&mut self, report: &[Value]) {
        let arguments: Vec<BlockArg> = report.iter().map(|&value| self.value(value).into()).collect();
        let exit = *self.shared_exits.entry(report.len()).or_insert_with(|| {
            let exit = self.builder.create_block();
            for _ in report {
                self.builder.append_block_param(exit, I64);
            }
            exit
        });
        self.builder.ins().jump(exit, &arguments);
    }

    fn fill_shared_exits(&mut self) {
        for exit in std::mem::take(&mut self.shared_exits).into_values() {
            self.builder.set_cold_block(exit);
            self.builder.seal_block(exit);
            self.builder.switch_to_block(exit);
            match *self.builder.block_params(exit) {
                // Such a site ignores the two numbers, so any value will do for them.
                [site] => {
                    self.call_host(site, site, site);
                }
                [site, a, b] => {
                    self.call_host(site, a, b);
                }
                _ => {}
            }
            let stopped = self.constant(STOPPED);
            self.builder.ins().return_(&[stopped]);
        }
    }
}
