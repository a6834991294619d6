//! Takes regions through every stage, keeps their machine code, and enters it.

use std::collections::BTreeSet;
use std::panic;

use pl0_jit::{FuncId, Jit, Stack};
use rustc_hash::FxHashMap;

use super::Refusal;
use super::host::Host;
use super::ir::Unit;
use super::lift::Lifter;
use super::lower::{self, Environment};
use super::optimize::optimize;
use super::profile::Profile;
use super::proof::{ProcedureId, Structure};
use super::region::Region;
use super::room::{self, Room};
use super::site::STOPPED;

#[derive(Clone, Copy)]
struct CompiledRegion {
    code: FuncId,
    /// How far above B it needs the stack to reach.
    max_depth: usize,
}

/// The compiled code of one run.
pub(super) struct Runtime<'h, 'a> {
    /// Borrowed for good, because the code holds its address.
    pub host: &'h mut Host<'a>,
    pub profile: Profile,
    pub room: Room,
    structure: &'h Structure<'a>,
    jit: Jit,
    /// The processor's stack while native code runs.
    stack: Stack,
    /// The address of the machine's cell 0, in a place that does not move.
    cells_holder: Box<i64>,
    procedures: FxHashMap<ProcedureId, FuncId>,
    /// Procedures that compiled code calls, and that have yet to be compiled themselves.
    undefined: Vec<ProcedureId>,
    /// By first address.
    regions: FxHashMap<usize, CompiledRegion>,
}

impl<'h, 'a> Runtime<'h, 'a> {
    pub fn new(host: &'h mut Host<'a>, structure: &'h Structure<'a>) -> Result<Self, Refusal> {
        let room = Room::to_run(host.machine.stack.len())?;
        let jit = Jit::new(room.code_bytes)?;
        let stack = Stack::new(room.stack_bytes)?;
        Ok(Runtime {
            host,
            profile: Profile::default(),
            room,
            structure,
            jit,
            stack,
            cells_holder: Box::new(0),
            procedures: FxHashMap::default(),
            undefined: Vec::new(),
            regions: FxHashMap::default(),
        })
    }

    pub fn has_compiled(&self, procedure: ProcedureId) -> bool {
        self.procedures.contains_key(&procedure)
    }

    pub fn has_region_at(&self, address: usize) -> bool {
        self.regions.contains_key(&address)
    }

    /// Compiles a region and everything that it can call. After an error, nothing more may be compiled.
    pub fn compile(&mut self, region: Region) -> Result<(), Refusal> {
        let start = region.start(self.structure);
        room::to_lift(region.size(self.structure))?;
        let unit = self.lifter().lift_region(region);
        let code = self.jit.declare(unit.parameters.len())?;
        let max_depth = unit.max_depth as usize;
        self.define(code, unit)?;
        while let Some(procedure) = self.undefined.pop() {
            room::to_lift(self.structure.procedures[procedure].size)?;
            let unit = self.lifter().lift_procedure(procedure);
            self.define(self.procedures[&procedure], unit)?;
        }
        self.jit.link()?;
        self.regions.insert(start, CompiledRegion { code, max_depth });
        Ok(())
    }

    /// Runs the region that starts at P, if there is one and the stack has room for all that it may push.
    pub fn enter(&mut self) {
        let registers = self.host.machine.registers;
        let Some(&CompiledRegion { code, max_depth }) = self.regions.get(&registers.next) else { return };
        if registers.base + max_depth > self.host.machine.stack.len() {
            return;
        }
        self.host.lend_steps();
        self.expose_addresses();
        // This is safe because the machine has run proven code from its start, so its frames are as the proof says. By
        // that proof every access lies in a live frame, and each unit checks that its frames fit in the stack.
        let next = self.stack.run(|| self.jit.call(code, registers.base as i64));
        if let Some(payload) = self.host.panic.take() {
            panic::resume_unwind(payload);
        }
        if next != STOPPED {
            self.host.take_back_steps();
            let point = self.structure.point(next as usize);
            let frame_cells = self.structure.procedures[point.procedure as usize].frame_cells as usize;
            self.host.machine.registers.next = next as usize;
            self.host.machine.registers.top = registers.base + frame_cells + usize::from(point.operands);
        }
    }

    fn lifter(&mut self) -> Lifter<'_> {
        Lifter::new(self.structure, &self.host.machine.config, &self.profile, &mut self.host.sites)
    }

    /// Gives the addresses that are built into the code, and tells the Rust compiler that the code may use them.
    /// They never change, but the telling must be repeated before each entry: see `Jit::call`.
    fn expose_addresses(&mut self) -> Environment {
        *self.cells_holder = self.host.machine.stack.as_mut_ptr().expose_provenance() as i64;
        let interrupt = self.host.machine.config.interrupt.as_ref();
        Environment {
            interrupt: interrupt.map_or(0, |flag| flag.as_ptr().expose_provenance() as i64),
            cells: *self.cells_holder,
            cells_holder: (&raw const *self.cells_holder).expose_provenance() as i64,
            steps_left: (&raw mut self.host.steps_left).expose_provenance() as i64,
            host: pl0_jit::address_of_serve::<Host<'a>>(),
            host_state: (&raw mut *self.host).expose_provenance() as i64,
            stack_floor: (self.stack.limit() + self.room.stack_margin) as i64,
        }
    }

    fn define(&mut self, id: FuncId, mut unit: Unit) -> Result<(), Refusal> {
        room::to_optimize(&unit)?;
        optimize(&mut unit, &mut self.host.sites, |_, _, _| {});
        room::to_lower(&unit)?;
        for call in unit.calls() {
            if !self.has_compiled(call.callee) {
                self.procedures.insert(call.callee, self.jit.declare(call.arguments.len())?);
                self.undefined.push(call.callee);
            }
        }
        let callees: BTreeSet<ProcedureId> = unit.calls().map(|call| call.callee).collect();
        let functions: Vec<FuncId> = callees.iter().map(|callee| self.procedures[callee]).collect();
        let environment = self.expose_addresses();
        self.jit.define(id, &functions, |builder, references| {
            let callees = callees.into_iter().zip(references.iter().copied()).collect();
            lower::lower(&unit, builder, environment, &callees);
        })?;
        Ok(())
    }
}
