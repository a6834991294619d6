//! Follows every path through every procedure, tracking what is on the stack.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::references::{CallSite, Need, Origin, Uses};
use super::{MAIN, Point, Procedure, ProcedureId, Structure, path_to_entry};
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

fn labels(program: &Program) -> Vec<bool> {
    let mut labels = vec![false; program.code.len()];
    for (address, at) in program.code.iter().enumerate() {
        let successors = match at.op {
            Op::Jump => [Some(at.operand as usize), None],
            Op::JumpIfZero => [Some(at.operand as usize), Some(address + 1)],
            Op::Reserve if at.operand > 0 => [Some(address + 1), None],
            _ => continue,
        };
        for successor in successors.into_iter().flatten().filter(|&successor| successor < program.code.len()) {
            labels[successor] = true;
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
    fn require(&self, condition: bool) -> Result<(), Refusal> {
        if condition { Ok(()) } else { Err(Refusal::Unproven(self.address)) }
    }

    fn spend(&mut self, visits: usize) -> Result<(), Refusal> {
        self.visits_left = self.visits_left.saturating_sub(visits);
        self.require(self.visits_left > 0)
    }

    fn procedure(&mut self) -> &mut Procedure {
        &mut self.structure.procedures[self.current]
    }

    /// The procedure that a call of `target` enters, which is recorded if this is the first such call.
    fn discover(&mut self, target: usize, parent: Option<ProcedureId>) -> Result<ProcedureId, Refusal> {
        let program = self.structure.program;
        let entry = path_to_entry(program, target).last().unwrap_or(target);
        let frame_sizes = LINK_CELLS as i32..=Config::MAX_STACK_CELLS as i32;
        let reserve = program.code.get(entry).filter(|at| at.op == Op::Reserve && frame_sizes.contains(&at.operand));
        let frame_cells = reserve.ok_or(Refusal::Unproven(self.address))?.operand;
        if let Some(known) = self.structure.owner(entry) {
            self.require(self.structure.procedures[known].parent == parent)?;
            return Ok(known);
        }
        // Callers need to know what a procedure does to their stack. Its first return says, and the rest must agree.
        let mut path_length = 0;
        let exit = program.forward_path(entry).inspect(|_| path_length += 1).find(Instruction::is_return);
        self.spend(path_length)?;
        let arguments = exit.map_or(0, |exit| exit.dropped_arguments());
        let gives_value = exit.is_some_and(|exit| exit.op == Op::ReturnValue);
        self.require((0..=MAX_OPERANDS as i32).contains(&arguments) && (parent.is_some() || !gives_value))?;

        let id = self.structure.procedures.len();
        self.structure.points[entry] = Some(Point { procedure: id as u32, operands: 0, is_label: false });
        if let Some(parent) = parent {
            self.structure.procedures[parent].has_children = true;
        }
        let blank = Procedure { max_depth: frame_cells, size: 1, ..Procedure::default() };
        self.structure.procedures.push(Procedure { entry, parent, arguments, gives_value, frame_cells, ..blank });
        Ok(id)
    }

    fn walk_procedure(&mut self) -> Result<(), Refusal> {
        self.stack.clear();
        self.stack_at_label = FxHashMap::default();
        let body = self.procedure().entry + 1;
        self.flow_to(body)?;
        while let Some((label, stack)) = self.waiting.pop_first() {
            (self.address, self.stack) = (label, stack);
            while self.visit()? {
                self.address += 1;
                if self.labels.get(self.address).is_none_or(|&is_label| is_label) {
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
        self.require(label < self.labels.len())?;
        let mut merged = self.stack.clone();
        if let Some(known) = self.stack_at_label.get(&label) {
            self.require(known.len() == merged.len())?;
            for (cell, _) in merged.iter_mut().zip(known).filter(|(new, old)| **new != **old) {
                *cell = Origin::Computed;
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
        match instruction.op {
            Op::Jump | Op::JumpIfZero => {
                self.pop_many(usize::from(instruction.op == Op::JumpIfZero))?;
                let (target, address) = (instruction.operand as usize, self.address);
                if target <= address {
                    self.procedure().loops.push(target..=address);
                }
                self.flow_to(target)?;
                Ok(instruction.op == Op::JumpIfZero)
            }
            Op::Return | Op::ReturnValue => {
                let gives_value = instruction.op == Op::ReturnValue;
                self.pop_many(usize::from(gives_value))?;
                let expected = (self.procedure().gives_value, self.procedure().arguments);
                self.require(expected == (gives_value, instruction.dropped_arguments()))?;
                Ok(false)
            }
            Op::Halt => Ok(false),
            _ => self.apply(instruction).map(|()| true),
        }
    }

    fn claim_address(&mut self) -> Result<(), Refusal> {
        self.require(self.stack.len() <= MAX_OPERANDS)?;
        let (procedure, operands) = (self.current as u32, self.stack.len() as u16);
        let point = Point { procedure, operands, is_label: self.labels[self.address] };
        match self.structure.points[self.address].replace(point) {
            Some(earlier) => self.require(earlier.procedure == procedure)?,
            None => self.procedure().size += 1,
        }
        // No instruction raises the stack by more than a call's links do.
        let procedure = self.procedure();
        procedure.max_depth = procedure.max_depth.max(procedure.frame_cells + i32::from(operands) + LINK_CELLS as i32);
        Ok(())
    }

    /// Applies an instruction that goes on to the next one.
    fn apply(&mut self, Instruction { op, level, operand }: Instruction) -> Result<(), Refusal> {
        use Op::*;
        match op {
            Literal => self.stack.push(Origin::Constant(operand)),
            Load => {
                let owner = self.use_variable(level, operand, false)?;
                self.stack.push(if operand < 0 { Origin::Argument(owner, operand) } else { Origin::Computed });
            }
            Store | Put => {
                self.pop()?;
                self.use_variable(level, operand, true)?;
            }
            Reserve => {
                self.require(operand <= 0)?;
                self.pop_many(operand.unsigned_abs() as usize)?;
            }
            Duplicate => {
                let top = self.pop()?;
                self.stack.extend([top, top]);
            }
            Nothing | WriteLine => {}
            Write => drop(self.pop()?),
            Read => self.compute(0)?,
            Negate | Odd | Random => self.compute(1)?,
            Add | Subtract | Multiply | Divide | Remainder | BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight => {
                self.compute(2)?;
            }
            Equal | NotEqual | Less | GreaterEqual | Greater | LessEqual => self.compute(2)?,
            LoadAddress => {
                // Even an address that is only used as a number must be real, or it might not fit in 32 bits.
                let owner = self.ancestor(level)?;
                self.require(self.structure.procedures[owner].holds(operand, 1))?;
                self.stack.push(Origin::Address(owner, operand));
            }
            Index => {
                let (_subscript, length, array) = (self.pop()?, self.pop()?, self.pop()?);
                self.uses.needs.push((self.address, Need::Array { array, length, element_cells: operand }));
                self.stack.push(Origin::Element(operand));
            }
            Clear => self.pop_address(operand)?,
            LoadIndirect | StoreIndirect => {
                self.pop_many(usize::from(op == StoreIndirect))?;
                self.pop_address(1)?;
                self.stack.push(Origin::Computed);
            }
            LoadFunction => {
                self.discover(operand as usize, Some(self.ancestor(level)?))?;
                self.stack.extend([Origin::Link(self.address), Origin::Entry(self.address)]);
            }
            Call => self.call(level, operand as usize)?,
            CallIndirect => self.call_indirect(operand)?,
            _ => return Err(Refusal::UnknownOperation(self.address)),
        }
        Ok(())
    }

    fn call(&mut self, level: u8, target: usize) -> Result<(), Refusal> {
        let callee = self.discover(target, Some(self.ancestor(level)?))?;
        let Procedure { arguments, gives_value, .. } = self.structure.procedures[callee];
        let arguments = self.pop_many(arguments as usize)?;
        if !arguments.is_empty() {
            self.uses.arguments.entry(callee).or_default().push(arguments);
        }
        self.procedure().callees.insert(callee);
        self.stack.extend(gives_value.then_some(Origin::Computed));
        Ok(())
    }

    fn call_indirect(&mut self, arguments: i32) -> Result<(), Refusal> {
        let (entry, link) = (self.pop()?, self.pop()?);
        let arguments = self.pop_many(arguments as usize)?;
        self.uses.indirect_calls.push(CallSite { address: self.address, link, entry, arguments });
        // The static link could be any live frame, not just one that this procedure can see.
        self.procedure().effects.anything = true;
        self.stack.push(Origin::Computed);
        Ok(())
    }

    fn ancestor(&self, level: u8) -> Result<ProcedureId, Refusal> {
        let ancestor = (0..level).try_fold(self.current, |id, _| self.structure.procedures[id].parent);
        ancestor.ok_or(Refusal::Unproven(self.address))
    }

    /// Records a `LOD` or `STO`, and gives the procedure that owns the variable.
    fn use_variable(&mut self, level: u8, offset: i32, writes: bool) -> Result<ProcedureId, Refusal> {
        let owner = self.ancestor(level)?;
        self.require(self.structure.procedures[owner].holds(offset, 1))?;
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

    fn pop(&mut self) -> Result<Origin, Refusal> {
        self.stack.pop().ok_or(Refusal::Unproven(self.address))
    }

    fn pop_many(&mut self, count: usize) -> Result<Vec<Origin>, Refusal> {
        self.require(count <= self.stack.len())?;
        Ok(self.stack.split_off(self.stack.len() - count))
    }

    fn pop_address(&mut self, cells: i32) -> Result<(), Refusal> {
        let address = self.pop()?;
        self.uses.needs.push((self.address, Need::Cells { address, cells }));
        Ok(())
    }

    fn compute(&mut self, operands: usize) -> Result<(), Refusal> {
        for _ in 0..operands {
            self.pop()?;
        }
        self.stack.push(Origin::Computed);
        Ok(())
    }
}

/// Turns backward jumps into loops that nest. A `for` has two jumps that overlap, and they make one loop.
fn merge_loops(loops: &mut Vec<RangeInclusive<usize>>) {
    loops.sort_by_key(|range| (*range.start(), *range.end()));
    let mut merged: Vec<RangeInclusive<usize>> = Vec::new();
    let mut enclosing: Vec<usize> = Vec::new();
    for (start, end) in loops.drain(..).map(RangeInclusive::into_inner) {
        while enclosing.pop_if(|outer| *merged[*outer].end() < start).is_some() {}
        match enclosing.last().map(|&outer| &mut merged[outer]) {
            Some(outer) if *outer.end() <= end => *outer = *outer.start()..=end,
            _ => {
                enclosing.push(merged.len());
                merged.push(start..=end);
            }
        }
    }
    *loops = merged;
}
