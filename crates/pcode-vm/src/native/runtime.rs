//! Turns units into executable memory and jumps into it. All the `unsafe` code in the project is here.
#![expect(unsafe_code, reason = "running generated code cannot be checked by the compiler")]

use std::mem::ManuallyDrop;

use corosensei::stack::{DefaultStack, Stack};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{FuncId, Module};
use rustc_hash::FxHashMap;

use super::Refusal;
use super::host::Host;
use super::ir::Unit;
use super::lift::{Lifter, Region};
use super::lower::{self, Environment};
use super::optimize::optimize;
use super::profile::Profile;
use super::proof::{ProcedureId, Structure};
use super::site::STOPPED;

/// Address space for machine code. All of it must be within reach of a short call on every processor.
const CODE_BYTES: usize = 120 << 20;

/// The processor's stack has this many bytes for each cell of the machine's, so that the machine's overflows first.
const STACK_BYTES_PER_CELL: usize = 32;
const MAX_STACK_BYTES: usize = 1 << 30;

/// Room below `stack_floor` for the largest unit's frame, and for the Rust code that it calls.
const STACK_MARGIN: usize = 8 << 20;

type RegionCode = unsafe extern "C" fn(base: i64) -> i64;

/// The compiled code of one run.
pub(super) struct Runtime<'h, 'a> {
    /// Borrowed for good, because the code holds its address.
    pub host: &'h mut Host<'a>,
    pub profile: Profile,
    structure: &'h Structure<'a>,
    module: ManuallyDrop<JITModule>,
    stack: DefaultStack,
    /// The address of the machine's cell 0, in a place that does not move.
    cells: Box<i64>,
    procedures: FxHashMap<ProcedureId, FuncId>,
    /// Procedures that compiled code calls, and that have yet to be compiled themselves.
    undefined: Vec<ProcedureId>,
    /// By first address: the code of a region, and how far above B it needs the stack to reach.
    regions: FxHashMap<usize, (RegionCode, usize)>,
}

impl<'h, 'a> Runtime<'h, 'a> {
    pub fn new(host: &'h mut Host<'a>, structure: &'h Structure<'a>) -> Result<Self, Refusal> {
        let stack_bytes = host.machine.stack.len().saturating_mul(STACK_BYTES_PER_CELL).min(MAX_STACK_BYTES);
        let stack = DefaultStack::new(stack_bytes + 2 * STACK_MARGIN).map_err(Refusal::system)?;
        let module = ManuallyDrop::new(new_module()?);
        let (profile, cells, procedures, regions) = Default::default();
        Ok(Runtime { host, profile, structure, module, stack, cells, procedures, undefined: Vec::new(), regions })
    }

    pub fn has_compiled(&self, procedure: ProcedureId) -> bool {
        self.procedures.contains_key(&procedure)
    }

    pub fn has_region_at(&self, address: usize) -> bool {
        self.regions.contains_key(&address)
    }

    /// Compiles a region and everything that it can call. After an error, nothing more may be compiled.
    pub fn compile(&mut self, region: Region) -> Result<(), Refusal> {
        let start = *region.start();
        let unit = self.lifter().region(region);
        let (id, max_depth) = (self.declare(unit.parameters.len())?, unit.max_depth as usize);
        self.define(id, unit)?;
        while let Some(procedure) = self.undefined.pop() {
            let unit = self.lifter().function(procedure);
            self.define(self.procedures[&procedure], unit)?;
        }
        self.module.finalize_definitions().map_err(Refusal::system)?;
        // SAFETY: a region has one parameter, and was declared with the platform's calling convention.
        let code = unsafe { std::mem::transmute::<*const u8, RegionCode>(self.module.get_finalized_function(id)) };
        self.regions.insert(start, (code, max_depth));
        Ok(())
    }

    /// Runs the region that starts at P, if there is one and the stack has room for all that it may push.
    pub fn enter(&mut self) {
        let registers = self.host.machine.registers;
        let Some(&(code, max_depth)) = self.regions.get(&registers.next) else { return };
        if registers.base + max_depth > self.host.machine.stack.len() {
            return;
        }
        // Rust has used the host since the code last ran, so the code's right to do so must be renewed.
        self.environment();
        // SAFETY: the machine has run proven code from its start, so its frames are as the proof says. By that proof
        // every access lies in a live frame, and each unit checks that its frames fit in the stack.
        let next = corosensei::on_stack(&mut self.stack, || unsafe { code(registers.base as i64) });
        if next != STOPPED {
            let point = self.structure.point(next as usize);
            let frame_cells = self.structure.procedures[point.procedure as usize].frame_cells as usize;
            self.host.machine.registers.next = next as usize;
            self.host.machine.registers.top = registers.base + frame_cells + usize::from(point.operands);
        }
    }

    fn lifter(&mut self) -> Lifter<'_> {
        Lifter::new(self.structure, &self.host.machine.config, &self.profile, &mut self.host.sites)
    }

    fn environment(&mut self) -> Environment {
        *self.cells = self.host.machine.stack.as_mut_ptr().expose_provenance() as i64;
        Environment {
            cells: *self.cells,
            cells_holder: (&raw const *self.cells).expose_provenance() as i64,
            steps: (&raw mut self.host.machine.steps).expose_provenance() as i64,
            max_steps: self.host.machine.config.max_steps.unwrap_or(u64::MAX),
            host: (serve as *const ()).expose_provenance() as i64,
            host_state: (&raw mut *self.host).expose_provenance() as i64,
            stack_floor: (self.stack.limit().get() + STACK_MARGIN) as i64,
        }
    }

    fn declare(&mut self, parameters: usize) -> Result<FuncId, Refusal> {
        let signature = lower::signature(parameters, self.module.isa().default_call_conv());
        self.module.declare_anonymous_function(&signature).map_err(Refusal::system)
    }

    fn define(&mut self, id: FuncId, mut unit: Unit) -> Result<(), Refusal> {
        optimize(&mut unit);
        let mut context = self.module.make_context();
        context.func.signature = lower::signature(unit.parameters.len(), self.module.isa().default_call_conv());
        let mut callees = FxHashMap::default();
        for call in unit.calls() {
            if !self.has_compiled(call.callee) {
                let callee = self.declare(call.arguments.len())?;
                self.procedures.insert(call.callee, callee);
                self.undefined.push(call.callee);
            }
            let callee = self.procedures[&call.callee];
            callees.entry(call.callee).or_insert_with(|| self.module.declare_func_in_func(callee, &mut context.func));
        }
        let mut scratch = FunctionBuilderContext::new();
        let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
        lower::lower(&unit, &mut builder, self.environment(), &callees);
        builder.finalize(self.module.target_config());
        self.module.define_function(id, &mut context).map_err(Refusal::system)
    }
}

impl Drop for Runtime<'_, '_> {
    fn drop(&mut self) {
        // SAFETY: no compiled code is running, and the only pointers to it are dropped with the rest of `self`.
        unsafe { ManuallyDrop::take(&mut self.module).free_memory() };
    }
}

fn new_module() -> Result<JITModule, Refusal> {
    let verify = if cfg!(debug_assertions) { "true" } else { "false" };
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", "speed"),
        ("enable_verifier", verify),
        ("unwind_info", "false"),
        ("log2_min_function_alignment", "6"),
        // Some systems grow a stack only page by page.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
    ] {
        flags.set(name, value).map_err(Refusal::system)?;
    }
    let target = cranelift_native::builder().map_err(Refusal::system)?;
    let target = target.finish(settings::Flags::new(flags)).map_err(Refusal::system)?;
    let mut builder = JITBuilder::with_isa(target, cranelift_module::default_libcall_names());
    builder.memory_provider(Box::new(ArenaMemoryProvider::new_with_size(CODE_BYTES).map_err(Refusal::system)?));
    Ok(JITModule::new(builder))
}

/// # Safety
/// `host` must be the host of the runtime that is in `enter`, where nothing else is using it.
unsafe extern "C" fn serve(host: *mut Host<'_>, site: i64, a: i64, b: i64) -> i64 {
    // SAFETY: as above.
    unsafe { &mut *host }.serve(site as usize, a, b)
}
