//! The form in which code is optimised: blocks of statements on any number of registers.
//!
//! Registers have 64 bits, so arithmetic on 32-bit values is exact, and an overflow check is a separate statement
//! that an optimisation can remove. A failed check ends the run, so no state needs to be kept for it.
//!
//! This is `while i < 10 do i := i + 1` as `print` shows it, before any check is removed:
//!
//! ```text
//! b1:
//!     if r1 < 10 goto b2 else b3
//! b2:
//!     r2 = r1 + 1
//!     check r2 fits, else Overflow at 8
//!     r1 = r2
//!     goto b1
//! ```

mod print;

use super::proof::ProcedureId;
use super::site::SiteId;

pub(super) type Register = usize;
pub(super) type BlockId = usize;

pub(super) const ENTRY: BlockId = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Constant(i64),
    Register(Register),
}

/// A cell of the machine's stack.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub base: Value,
    pub offset: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide(Operands),
    Remainder(Operands),
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

/// What is known of the two sides of a division, which may allow quicker code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Operands {
    /// Neither is negative.
    pub natural: bool,
    /// The quotient has nearly always been 0 or 1, as in `(i + 1) % n`. This is only a hint.
    pub near: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Relation {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Test(pub Value, pub Relation, pub Value);

#[derive(Clone, Copy, Debug)]
pub(super) enum Expression {
    Value(Value),
    Binary(Value, Binary, Value),
    /// 1 if the test holds, else 0.
    Compare(Test),
    /// The first value if the test holds, else the second.
    Select(Test, Value, Value),
    /// The low 32 bits, as a signed number.
    Wrap(Value),
    Load(Cell),
    /// 1 if the processor's own stack is nearly full, else 0.
    StackIsLow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Check {
    /// The value fits in 32 bits.
    Fits(Value),
    InBounds {
        index: Value,
        length: Value,
    },
    Holds(Test),
}

/// A variable of the program that is kept in a register, and its home on the stack.
#[derive(Clone, Copy, Debug)]
pub(super) struct Variable {
    pub register: Register,
    pub home: Cell,
}

#[derive(Clone, Debug)]
pub(super) enum Statement {
    Set(Register, Expression),
    Store(Cell, Value),
    /// Copies a variable to its home.
    Save(Variable),
    /// Copies a variable from its home.
    Restore(Variable),
    /// Stops at `site` if the check fails while every test in `only_if` holds.
    Guard {
        check: Check,
        site: SiteId,
        only_if: Vec<Test>,
    },
    /// Notes that the run of steps at `site` has been taken, if every test in `only_if` holds. The pass `count`
    /// replaces all these by a few charges.
    Count {
        site: SiteId,
        only_if: Vec<Test>,
    },
    /// Adds to the count of steps, and stops at the site with this number if that passes the limit.
    Charge {
        steps: Value,
        site: Value,
    },
    /// Stops at the site if the run has been interrupted. Every loop and procedure of such a run has one.
    Poll(SiteId),
    /// Asks Rust to do what `site` says.
    Host {
        result: Register,
        site: SiteId,
        arguments: [Value; 2],
    },
    Call(Box<Call>),
}

#[derive(Clone, Debug)]
pub(super) struct Call {
    pub result: Register,
    pub callee: ProcedureId,
    pub arguments: Vec<Value>,
    pub site: SiteId,
    pub touches: Vec<Touch>,
}

/// A variable that a callee may use.
#[derive(Clone, Copy, Debug)]
pub(super) struct Touch {
    pub variable: Variable,
    /// Whether it may also write it.
    pub writes: bool,
}

/// How well the processor will guess a branch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Odds {
    Unknown,
    Erratic,
    Predictable,
    NearlyCertain,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Exit {
    Jump(BlockId),
    /// The first block, for when the test holds, is the likelier.
    Branch(Test, BlockId, BlockId, Odds),
    Return(Value),
    /// Returns the result of a call that the interpreter has made in this unit's stead. Unlike `Return` it saves no
    /// variable, since the interpreter has left the newest values in their homes.
    Forward(Value),
    Stop(SiteId),
    /// The block is still being built.
    Unfinished,
}

#[derive(Clone, Debug)]
pub(super) struct Block {
    pub statements: Vec<Statement>,
    pub exit: Exit,
    /// Whether it is in a loop that runs only when a quicker copy may not, and so is not worth improving.
    pub is_spare: bool,
}

/// One piece of machine code: a procedure, or a region of one that the interpreter enters.
#[derive(Clone, Debug, Default)]
pub(super) struct Unit {
    pub procedure: ProcedureId,
    pub blocks: Vec<Block>,
    pub registers: usize,
    /// How many of the registers stand for variables.
    pub variables: usize,
    /// The registers that hold the arguments on entry. The first is the frame's base.
    pub parameters: Vec<Register>,
    /// How many statements at the start of the entry block find the outer frames.
    pub preamble: usize,
    /// The variables that exist before the unit starts and after it returns.
    pub outer_variables: Vec<Variable>,
    /// How far above the base the interpreter could raise T in this code.
    pub max_depth: i32,
    /// The size of the machine's stack.
    pub stack_cells: i64,
    pub counts_steps: bool,
}

impl Value {
    pub fn register(self) -> Option<Register> {
        match self {
            Value::Register(register) => Some(register),
            Value::Constant(_) => None,
        }
    }
}

impl Cell {
    pub fn plus(self, offset: i32) -> Cell {
        Cell { offset: self.offset + offset, ..self }
    }
}

impl Test {
    pub fn negated(self) -> Test {
        use Relation::*;
        let Test(left, relation, right) = self;
        let opposite = match relation {
            Equal => NotEqual,
            NotEqual => Equal,
            Less => GreaterEqual,
            LessEqual => Greater,
            Greater => LessEqual,
            GreaterEqual => Less,
        };
        Test(left, opposite, right)
    }

    /// The same test with its sides exchanged: `x < y` gives `y > x`.
    pub fn mirrored(self) -> Test {
        use Relation::*;
        let Test(left, relation, right) = self;
        let mirrored = match relation {
            Equal | NotEqual => relation,
            Less => Greater,
            LessEqual => GreaterEqual,
            Greater => Less,
            GreaterEqual => LessEqual,
        };
        Test(right, mirrored, left)
    }

    pub fn visit(&mut self, visit: &mut impl FnMut(&mut Value)) {
        visit(&mut self.0);
        visit(&mut self.2);
    }
}

impl Expression {
    /// x and the constant, if this adds a constant to x: `j - 1` gives j and -1.
    pub fn as_offset(self) -> Option<(Value, i64)> {
        match self {
            Expression::Binary(from, Binary::Add, Value::Constant(step)) => Some((from, step)),
            Expression::Binary(from, Binary::Subtract, Value::Constant(step)) => Some((from, -step)),
            _ => None,
        }
    }

    pub fn visit(&mut self, visit: &mut impl FnMut(&mut Value)) {
        match self {
            Expression::Value(value) | Expression::Wrap(value) => visit(value),
            Expression::Binary(left, _, right) => {
                visit(left);
                visit(right);
            }
            Expression::Compare(test) => test.visit(visit),
            Expression::Select(test, yes, no) => {
                test.visit(visit);
                visit(yes);
                visit(no);
            }
            Expression::Load(cell) => visit(&mut cell.base),
            Expression::StackIsLow => {}
        }
    }
}

impl Check {
    pub fn visit(&mut self, visit: &mut impl FnMut(&mut Value)) {
        match self {
            Check::Fits(value) => visit(value),
            Check::InBounds { index, length } => {
                visit(index);
                visit(length);
            }
            Check::Holds(test) => test.visit(visit),
        }
    }
}

impl Statement {
    /// Visits each value that the statement reads, but for the register that a `Save` reads.
    pub fn visit(&mut self, visit: &mut impl FnMut(&mut Value)) {
        match self {
            Statement::Set(_, expression) => expression.visit(visit),
            Statement::Store(cell, value) => {
                visit(&mut cell.base);
                visit(value);
            }
            Statement::Save(variable) | Statement::Restore(variable) => visit(&mut variable.home.base),
            Statement::Guard { check, only_if, .. } => {
                check.visit(visit);
                for test in only_if {
                    test.visit(visit);
                }
            }
            Statement::Count { only_if, .. } => only_if.iter_mut().for_each(|test| test.visit(visit)),
            Statement::Charge { steps, site } => {
                visit(steps);
                visit(site);
            }
            Statement::Poll(_) => {}
            Statement::Host { arguments, .. } => arguments.iter_mut().for_each(visit),
            Statement::Call(call) => call.arguments.iter_mut().for_each(visit),
        }
    }

    /// The site at which the statement may stop the machine, if that is always the same.
    pub fn site(&self) -> Option<SiteId> {
        match self {
            Statement::Guard { site, .. } | Statement::Count { site, .. } | Statement::Host { site, .. } => Some(*site),
            Statement::Poll(site) => Some(*site),
            Statement::Call(call) => Some(call.site),
            Statement::Set(..) | Statement::Store(..) | Statement::Save(_) | Statement::Restore(_) => None,
            Statement::Charge { .. } => None,
        }
    }

    /// The register that the statement writes.
    pub fn result(&self) -> Option<Register> {
        match self {
            Statement::Set(result, _) | Statement::Host { result, .. } => Some(*result),
            Statement::Restore(variable) => Some(variable.register),
            Statement::Call(call) => Some(call.result),
            _ => None,
        }
    }
}

impl Exit {
    pub fn visit(&mut self, visit: &mut impl FnMut(&mut Value)) {
        match self {
            Exit::Branch(test, ..) => test.visit(visit),
            Exit::Return(value) | Exit::Forward(value) => visit(value),
            Exit::Jump(_) | Exit::Stop(_) | Exit::Unfinished => {}
        }
    }

    pub fn successors(self) -> impl DoubleEndedIterator<Item = BlockId> {
        let targets = match self {
            Exit::Jump(target) => [Some(target), None],
            Exit::Branch(_, yes, no, _) => [Some(yes), Some(no)],
            _ => [None, None],
        };
        targets.into_iter().flatten()
    }

    pub fn redirect(&mut self, mut new_target: impl FnMut(BlockId) -> BlockId) {
        match self {
            Exit::Jump(target) => *target = new_target(*target),
            Exit::Branch(_, yes, no, _) => {
                *yes = new_target(*yes);
                *no = new_target(*no);
            }
            _ => {}
        }
    }
}

impl Block {
    pub const EMPTY: Block = Block { statements: Vec::new(), exit: Exit::Unfinished, is_spare: false };

    /// What a value at the end of the block is a copy of, unless the block computes it.
    pub fn origin(&self, mut value: Value) -> Option<Value> {
        for statement in self.statements.iter().rev() {
            if statement.result().map(Value::Register) == Some(value) {
                let Statement::Set(_, Expression::Value(copied)) = *statement else { return None };
                value = copied;
            }
        }
        Some(value)
    }
}

impl Unit {
    pub fn new_register(&mut self) -> Register {
        self.registers += 1;
        self.registers - 1
    }

    pub fn new_block(&mut self) -> BlockId {
        self.blocks.push(Block::EMPTY);
        self.blocks.len() - 1
    }

    /// For each block, those that lead to it.
    pub fn predecessors(&self) -> Vec<Vec<BlockId>> {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for (id, block) in self.blocks.iter().enumerate() {
            for next in block.exit.successors() {
                predecessors[next].push(id);
            }
        }
        predecessors
    }

    pub fn predecessor_counts(&self) -> Vec<usize> {
        self.predecessors().iter().map(Vec::len).collect()
    }

    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.blocks.iter().flat_map(|block| &block.statements)
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.statements().filter_map(|statement| match statement {
            Statement::Call(call) => Some(&**call),
            _ => None,
        })
    }
}
