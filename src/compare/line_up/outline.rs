//! Cuts code into bodies and statements. It goes by the text, not by the jumps, which may be the very thing at fault.

use pcode_vm::{Instruction, Op, Program};
use rustc_hash::{FxHashMap, FxHashSet};

/// A longer chain of jumps is taken to be a circle.
pub(super) const MAX_CHAIN: usize = 300;

pub(super) struct Outline<'a> {
    pub program: &'a Program,
    /// In the order of their entries.
    pub bodies: Vec<Body>,
    /// For the address at which each statement starts, which body it is in and which statement of that body.
    starts: FxHashMap<usize, (usize, usize)>,
}

/// The code of a block, without that of its procedures.
pub(super) struct Body {
    /// The address of its `INT`.
    pub entry: usize,
    pub frame_cells: i32,
    /// `JMP`s are not among them.
    pub statements: Vec<Statement>,
}

/// The addresses of the instructions that compute a value, and last the one that uses it up: a store, a write or a
/// `JPC`. A call and a return are statements by themselves.
pub(super) struct Statement(pub Vec<usize>);

impl Statement {
    pub fn start(&self) -> usize {
        self.0[0]
    }

    pub fn end(&self) -> usize {
        self.0[self.0.len() - 1]
    }
}

impl Body {
    pub fn end(&self) -> usize {
        self.statements.last().map_or(self.entry, Statement::end)
    }
}

/// Compilers end lines at different times, and that changes no number.
fn is_filler(op: Op) -> bool {
    matches!(op, Op::WriteLine | Op::Nothing)
}

impl<'a> Outline<'a> {
    pub fn new(program: &'a Program) -> Outline<'a> {
        let mut outline = Outline { program, bodies: Vec::new(), starts: FxHashMap::default() };
        outline.bodies = outline.find_bodies();
        for (body_index, body) in outline.bodies.iter().enumerate() {
            let starts = body.statements.iter().enumerate().map(|(index, it)| (it.start(), (body_index, index)));
            outline.starts.extend(starts);
        }
        outline
    }

    /// An `INT` opens a body and a return closes it. They nest, in the layout that reserves a frame before it jumps
    /// over the procedures.
    fn find_bodies(&self) -> Vec<Body> {
        let code = &self.program.code;
        let calls = code.iter().filter(|instruction| instruction.op == Op::Call).map(|call| call.operand as usize);
        let entries: FxHashSet<usize> = calls.chain([self.program.start]).map(|at| self.destination(at)).collect();
        let (mut bodies, mut open, mut pending) = (Vec::<Body>::new(), Vec::new(), Vec::new());
        for (address, &Instruction { op, operand, .. }) in code.iter().enumerate() {
            let is_stray_end = open.is_empty() && matches!(op, Op::Return | Op::Halt) && !entries.contains(&address);
            if is_filler(op) || matches!(op, Op::Jump | Op::Gap) || is_stray_end {
                continue;
            }
            let reserves = op == Op::Reserve && operand >= 0;
            let follows_jump = address > 0 && matches!(code[address - 1].op, Op::Jump | Op::Gap);
            if open.is_empty() || reserves && (follows_jump || entries.contains(&address)) {
                open.push(bodies.len());
                bodies.push(Body { entry: address, frame_cells: 0, statements: Vec::new() });
                pending.clear();
            }
            let body = &mut bodies[open[open.len() - 1]];
            if reserves {
                body.frame_cells = body.frame_cells.saturating_add(operand);
                continue;
            }
            pending.push(address);
            if op.pushes() == 0 {
                body.statements.push(Statement(std::mem::take(&mut pending)));
            }
            if matches!(op, Op::Return | Op::ReturnValue | Op::Halt) {
                open.pop();
            }
        }
        bodies
    }

    /// The instruction at an address, or a gap if there is none.
    pub fn at(&self, address: usize) -> Instruction {
        self.program.code.get(address).copied().unwrap_or(Instruction::new(Op::Gap, 0, 0))
    }

    pub fn op(&self, address: usize) -> Op {
        self.at(address).op
    }

    pub fn target(&self, address: usize) -> usize {
        self.at(address).operand as usize
    }

    pub fn statement_at(&self, start: usize) -> Option<&Statement> {
        self.starts.get(&start).map(|&(body, index)| &self.bodies[body].statements[index])
    }

    /// The first instruction from `address` on that does anything.
    pub fn landing(&self, mut address: usize) -> usize {
        while is_filler(self.op(address)) {
            address += 1;
        }
        address
    }

    /// As `landing`, but through any jumps.
    pub fn destination(&self, address: usize) -> usize {
        let mut address = self.landing(address);
        for _ in 0..MAX_CHAIN {
            if self.op(address) != Op::Jump {
                break;
            }
            address = self.landing(self.target(address));
        }
        address
    }

    /// The first address after the `INT`s with which a body begins.
    pub fn after_frame(&self, body: &Body) -> usize {
        let mut address = body.entry;
        while self.op(address) == Op::Reserve && self.at(address).operand >= 0 {
            address += 1;
        }
        address
    }
}
