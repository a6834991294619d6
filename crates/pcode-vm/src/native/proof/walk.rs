//! Follows every path through every procedure, tracking what is on the stack.
//!
//! The walk runs the code on the origins of values instead of the values. After `LDA 0 5; LIT 0 10; LOD 0 3` the stack
//! is `[Address(5), Constant(10), Computed]`, so an `IDX 0 1` there needs cells 5 to 14 to be variables.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::references::{IndirectCall, Need, Origin, Uses};
use super::{Flaw, MAIN, Point, Procedure, ProcedureId, Structure, path_to_entry};
use crate::native::Refusal;
use crate::{Config, Instruction, LINK_CELLS, Op, Program};

/// Operands are copied at each jump, so very deep expressions would take quadratic time.
const MAX_OPERANDS: usize = 1024;

/// Compiled code needs about two visits to each instruction. Only contrived code comes near this.
const MAX_VISITS_PER_INSTRUCTION: usize = 16;

pub(super) fn walk(program: &Program) -> Result<(Structure<'_>, Uses), Refusal> {
    let points = vec![None; program.code.len()];
    let mut walker = Walker {
        structure: Structure { program, procedures: Vec::new(), points, indirect_targets: FxHashMap::default() },
        uses: Uses::default(),
        visits_left: (program.code.len() + 64) * MAX_VISITS_PER_INSTRUCTION,
        current: MAIN,
        address: program.start,
        stack: Vec::new(),
        stack_at_label: FxHashMap::default(),
        waiting: BTreeMap::new(),
        labels: labels(program),
    };
    walker.discover(program.start, None)?;
    while walker.current < walker.structure.procedures.len() {
        walker.walk_procedure()?;
        walker.current += 1;
    }
    Ok((walker.structure, walker.uses))
}

/// For each address, whether a block starts there.
fn labels(program: &Program) -> Vec<bool> {
    let mut labels = vec![false; program.code.len()];
    let mut mark = |address: usize| {
        if let Some(is_label) = labels.get_mut(address) {
            *is_label = true;
        }
    };
    for (address, instruction) in program.code.iter().enumerate() {
        match instruction.op {
            Op::Jump => mark(instruction.operand as usize),
            Op::JumpIfZero => {
                mark(instruction.operand as usize);
                mark(address + 1);
            }
            Op::Reserve if instruction.operand > 0 => mark(address + 1),
            _ => {}
        }
    }
    labels
}

struct Walker<'a> {
    structure: Structure<'a>,
    uses: Uses,
    labels: Vec<bool>,
    visits_left: usize,
    current: ProcedureId,
    address: usize,
    /// The operands above the current frame's variables.
    stack: Vec<Origin>,
    stack_at_label: FxHashMap<usize, Vec<Origin>>,
    /// Labels to walk from. Lowest first, so that paths have usually met before the walk goes on.
    waiting: BTreeMap<usize, Vec<Origin>>,
}

impl Walker<'_> {
    fn refusal(&self, flaw: Flaw) -> Refusal {
        Refusal::Unproven(self.address, flaw)
    }

    fn require(&self, condition: bool, otherwise: Flaw) -> Result<(), Refusal> {
        if condition { Ok(()) } else { Err(self.refusal(otherwise)) }
    }

    fn spend(&mut self, visits: usize) -> Result<(), Refusal> {
        self.visits_left = self.visits_left.saturating_sub(visits);
        self.require(self.visits_left > 0, Flaw::TooMuchWork)
    }

    fn procedure(&mut self) -> &mut Procedure {
        &mut self.structure.procedures[self.current]
    }

    /// The procedure that a call of `target` enters, which is recorded if this is the first such call.
    fn discover(&mut self, target: usize, parent: Option<ProcedureId>) -> Result<ProcedureId, Refusal> {
        let program = self.structure.program;
        let entry = path_to_entry(program, target).last().unwrap_or(target);
        let frame_sizes = LINK_CELLS as i32..=Config::MAX_STACK_CELLS as i32;
        let frame_cells = match program.code.get(entry) {
            Some(first) if first.op == Op::Reserve && frame_sizes.contains(&first.operand) => first.operand,
            _ => return Err(self.refusal(Flaw::NoFrame)),
        };
        if let Some(known) = self.structure.owner(entry) {
            self.require(self.structure.procedures[known].parent == parent, Flaw::TwoParents)?;
            return Ok(known);
        }
        // Callers need to know what a procedure does to their stack. Its first return says, and the rest must agree.
        let exit = self.first_return(entry)?;
        let arguments = exit.map_or(0, |exit| exit.dropped_arguments());
        let gives_value = exit.is_some_and(|exit| exit.op == Op::ReturnValue);
        self.require((0..=MAX_OPERANDS as i32).contains(&arguments), Flaw::ImpossibleReturn)?;
        self.require(parent.is_some() || !gives_value, Flaw::ImpossibleReturn)?;

        let id = self.structure.procedures.len();
        self.structure.points[entry] = Some(Point { procedure: id as u32, operands: 0, is_label: false });
        if let Some(parent) = parent {
            self.structure.procedures[parent].has_children = true;
        }
        let blank = Procedure { max_depth: frame_cells, size: 1, ..Procedure::default() };
        self.structure.procedures.push(Procedure { entry, parent, arguments, gives_value, frame_cells, ..blank });
        Ok(id)
    }

    fn first_return(&mut self, entry: usize) -> Result<Option<Instruction>, Refusal> {
        for instruction in self.structure.program.forward_path(entry) {
            self.spend(1)?;
            if instruction.is_return() {
                return Ok(Some(instruction));
            }
        }
        Ok(None)
    }

    fn walk_procedure(&mut self) -> Result<(), Refusal> {
        self.stack.clear();
        self.stack_at_label = FxHashMap::default();
        let body = self.procedure().entry + 1;
        self.flow_to(body)?;
        while let Some((label, stack)) = self.waiting.pop_first() {
            self.address = label;
            self.stack = stack;
            while self.visit()? {
                self.address += 1;
                if self.address == self.labels.len() || self.labels[self.address] {
                    self.flow_to(self.address)?;
                    break;
                }
            }
        }
        merge_loops(&mut self.procedure().loops);
        Ok(())
    }

    /// Merges the current stack into what is known at `label`, and walks from there again if that is news.
    fn flow_to(&mut self, label: usize) -> Result<(), Refusal> {
        self.require(label < self.labels.len(), Flaw::OutsideCode)?;
        let mut merged = self.stack.clone();
        if let Some(known) = self.stack_at_label.get(&label) {
            self.require(known.len() == merged.len(), Flaw::Unbalanced)?;
            for (new, old) in merged.iter_mut().zip(known) {
                if new != old {
                    *new = Origin::Computed;
                }
            }
            if merged == *known {
                return Ok(());
            }
        }
        self.stack_at_label.insert(label, merged.clone());
        self.waiting.insert(label, merged);
        Ok(())
    }

    /// Checks the instruction at `self.address`, and says whether control goes on to the next.
    fn visit(&mut self) -> Result<bool, Refusal> {
        self.spend(1)?;
        self.claim_address()?;
        let instruction = self.structure.program.code[self.address];
        let popped = self.pop_operands(instruction.op)?;
        match instruction.op {
            Op::Jump | Op::JumpIfZero => {
                let (target, address) = (instruction.operand as usize, self.address);
                if target <= address {
                    self.procedure().loops.push(target..=address);
                }
                self.flow_to(target)?;
                Ok(instruction.op == Op::JumpIfZero)
            }
            Op::Return | Op::ReturnValue => {
                let gives_value = instruction.op == Op::ReturnValue;
                let expected = (self.procedure().gives_value, self.procedure().arguments);
                self.require(expected == (gives_value, instruction.dropped_arguments()), Flaw::ReturnsDisagree)?;
                Ok(false)
            }
            Op::Halt => Ok(false),
            _ => {
                let pushed = self.apply(instruction, popped)?;
                self.stack.extend(&pushed[..instruction.op.pushes()]);
                Ok(true)
            }
        }
    }

    /// Records that the current address belongs to the current procedure.
    fn claim_address(&mut self) -> Result<(), Refusal> {
        self.require(self.stack.len() <= MAX_OPERANDS, Flaw::TooManyOperands)?;
        let (procedure, operands) = (self.current as u32, self.stack.len() as u16);
        let point = Point { procedure, operands, is_label: self.labels[self.address] };
        match self.structure.points[self.address].replace(point) {
            Some(earlier) => self.require(earlier.procedure == procedure, Flaw::SharedCode)?,
            None => self.procedure().size += 1,
        }
        // No instruction raises the stack by more than a call's links do.
        let procedure = self.procedure();
        procedure.max_depth = procedure.max_depth.max(procedure.frame_cells + i32::from(operands) + LINK_CELLS as i32);
        Ok(())
    }

    /// Checks an instruction that goes on to the next one, and gives the origins of what it pushes. The instruction
    /// table says how many of `popped` and of the result are in use.
    fn apply(&mut self, instruction: Instruction, popped: [Origin; 3]) -> Result<[Origin; 2], Refusal> {
        use Op::*;
        let Instruction { op, level, operand } = instruction;
        let mut pushed = [Origin::Computed; 2];
        match op {
            Literal => pushed[0] = Origin::Constant(operand),
            Load => {
                let owner = self.use_variable(level, operand, false)?;
                if operand < 0 {
                    pushed[0] = Origin::Argument(owner, operand);
                }
            }
            Store | Put => {
                self.use_variable(level, operand, true)?;
            }
            Reserve => {
                self.require(operand <= 0, Flaw::GrowingFrame)?;
                self.pop_many(operand.unsigned_abs() as usize)?;
            }
            Duplicate => pushed = [popped[0], popped[0]],
            LoadAddress => {
                // Even an address that is only used as a number must be real, or it might not fit in 32 bits.
                let owner = self.ancestor(level)?;
                self.require(self.structure.procedures[owner].holds(operand, 1), Flaw::NotAVariable)?;
                pushed[0] = Origin::Address(owner, operand);
            }
            Index => {
                let [array, length, _subscript] = popped;
                self.need(Need::Array { array, length, element_cells: operand });
                pushed[0] = Origin::Element(operand);
            }
            Clear => self.need(Need::Cells { address: popped[0], cells: operand }),
            LoadIndirect | StoreIndirect => self.need(Need::Cells { address: popped[0], cells: 1 }),
            LoadFunction => {
                self.discover(operand as usize, Some(self.ancestor(level)?))?;
                pushed = [Origin::Link(self.address), Origin::Entry(self.address)];
            }
            Call => self.call(level, operand as usize)?,
            CallIndirect => self.call_indirect(popped[0], popped[1], operand)?,
            // These touch no cell but their operands. They are named, because `lift` must know every one that passes.
            Nothing | Read | Write | WriteLine | WriteChar | Random | Negate | Odd | Add | Subtract | Multiply => {}
            Divide | Remainder | BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight => {}
            Equal | NotEqual | Less | GreaterEqual | Greater | LessEqual => {}
            _ => return Err(Refusal::UnknownOperation(self.address)),
        }
        Ok(pushed)
    }

    fn call(&mut self, level: u8, target: usize) -> Result<(), Refusal> {
        let callee = self.discover(target, Some(self.ancestor(level)?))?;
        let Procedure { arguments, gives_value, .. } = self.structure.procedures[callee];
        let arguments = self.pop_many(arguments as usize)?;
        if !arguments.is_empty() {
            self.uses.arguments.entry(callee).or_default().push(arguments);
        }
        self.procedure().callees.insert(callee);
        if gives_value {
            self.stack.push(Origin::Computed);
        }
        Ok(())
    }

    fn call_indirect(&mut self, link: Origin, entry: Origin, arguments: i32) -> Result<(), Refusal> {
        let arguments = self.pop_many(arguments as usize)?;
        self.uses.indirect_calls.push(IndirectCall { address: self.address, link, entry, arguments });
        Ok(())
    }

    fn ancestor(&self, level: u8) -> Result<ProcedureId, Refusal> {
        let mut id = self.current;
        for _ in 0..level {
            id = self.structure.procedures[id].parent.ok_or(self.refusal(Flaw::LevelTooHigh))?;
        }
        Ok(id)
    }

    /// Records a `LOD` or `STO`, and gives the procedure that owns the variable.
    fn use_variable(&mut self, level: u8, offset: i32, writes: bool) -> Result<ProcedureId, Refusal> {
        let owner = self.ancestor(level)?;
        self.require(self.structure.procedures[owner].holds(offset, 1), Flaw::NotAVariable)?;
        self.structure.procedures[owner].scalars.insert(offset);
        if level > 0 {
            self.structure.procedures[owner].captured.insert(offset);
            self.procedure().effects.add(owner, offset, writes);
        }
        if writes && offset < 0 {
            self.uses.assigned_arguments.insert((owner, offset));
        }
        Ok(owner)
    }

    /// Pops as many operands as the instruction table says, and gives them in the order that they were pushed.
    fn pop_operands(&mut self, op: Op) -> Result<[Origin; 3], Refusal> {
        self.require(op.pops() <= self.stack.len(), Flaw::MissingOperand)?;
        let first = self.stack.len() - op.pops();
        let mut popped = [Origin::Computed; 3];
        for (slot, &origin) in popped.iter_mut().zip(&self.stack[first..]) {
            *slot = origin;
        }
        self.stack.truncate(first);
        Ok(popped)
    }

    fn pop_many(&mut self, count: usize) -> Result<Vec<Origin>, Refusal> {
        self.require(count <= self.stack.len(), Flaw::MissingOperand)?;
        Ok(self.stack.split_off(self.stack.len() - count))
    }

    fn need(&mut self, need: Need) {
        self.uses.needs.push((self.address, need));
    }
}

/// Turns backward jumps into loops that nest. A `for` has two jumps that overlap, such as `10..=20` from its step to
/// its test and `15..=30` from its body to its step. They make the one loop `10..=30`.
fn merge_loops(loops: &mut Vec<RangeInclusive<usize>>) {
    loops.sort_by_key(|range| (*range.start(), *range.end()));
    let mut merged: Vec<RangeInclusive<usize>> = Vec::new();
    // The indexes in `merged` of the loops around the current one, outermost first.
    let mut enclosing: Vec<usize> = Vec::new();
    for (start, end) in loops.drain(..).map(RangeInclusive::into_inner) {
        while let Some(&outer) = enclosing.last()
            && *merged[outer].end() < start
        {
            enclosing.pop();
        }
        match enclosing.last() {
            Some(&outer) if *merged[outer].end() <= end => merged[outer] = *merged[outer].start()..=end,
            _ => {
                enclosing.push(merged.len());
                merged.push(start..=end);
            }
        }
    }
    *loops = merged;
}
