//! Turns units into executable memory and jumps into it. All the `unsafe` code in the project is here.
#![expect(unsafe_code, reason = "running generated code cannot be checked by the compiler")]

use std::mem::ManuallyDrop;
use std::panic::{self, AssertUnwindSafe};

use corosensei::stack::{DefaultStack, Stack};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{ArenaMemoryProvider, BranchProtection, JITBuilder, JITModule};
use cranelift_jit::{JITMemoryKind, JITMemoryProvider, SystemMemoryProvider};
use cranelift_module::{FuncId, Module};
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

type RegionCode = unsafe extern "C" fn(base: i64) -> i64;

#[derive(Clone, Copy)]
struct CompiledRegion {
    code: RegionCode,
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
    module: ManuallyDrop<JITModule>,
    /// The processor's stack while native code runs. A thread's own is too small for a deep recursion.
    stack: DefaultStack,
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
        require_executable_memory()?;
        let stack = DefaultStack::new(room.stack_bytes).map_err(|_| Refusal::Memory)?;
        let module = ManuallyDrop::new(new_module(room.code_bytes)?);
        Ok(Runtime {
            host,
            profile: Profile::default(),
            room,
            structure,
            module,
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
        let id = self.declare(unit.parameters.len())?;
        let max_depth = unit.max_depth as usize;
        self.define(id, unit)?;
        while let Some(procedure) = self.undefined.pop() {
            room::to_lift(self.structure.procedures[procedure].size)?;
            let unit = self.lifter().lift_procedure(procedure);
            self.define(self.procedures[&procedure], unit)?;
        }
        self.module.finalize_definitions().map_err(Refusal::system)?;
        // SAFETY: a region has one parameter, and was declared with the platform's calling convention.
        let code = unsafe { std::mem::transmute::<*const u8, RegionCode>(self.module.get_finalized_function(id)) };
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
        self.expose_addresses();
        // SAFETY: the machine has run proven code from its start, so its frames are as the proof says. By that proof
        // every access lies in a live frame, and each unit checks that its frames fit in the stack.
        let next = corosensei::on_stack(&mut self.stack, || unsafe { code(registers.base as i64) });
        if let Some(payload) = self.host.panic.take() {
            panic::resume_unwind(payload);
        }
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

    /// Gives the addresses that are built into the code, and tells the Rust compiler that the code may use them.
    ///
    /// They never change, but the telling must be repeated before each entry. Consider:
    ///
    /// ```text
    /// let address = (&raw mut steps).expose_provenance();   // native code may now write to `steps`
    /// interpret(&mut steps);                                // `&mut` means "only me", which ends that right
    /// code();                                               // so Rust may assume that this leaves `steps` alone
    /// ```
    ///
    /// Exposing the address again, just before `code()`, gives the right back.
    fn expose_addresses(&mut self) -> Environment {
        *self.cells_holder = self.host.machine.stack.as_mut_ptr().expose_provenance() as i64;
        let interrupt = self.host.machine.config.interrupt.as_ref();
        Environment {
            interrupt: interrupt.map_or(0, |flag| flag.as_ptr().expose_provenance() as i64),
            cells: *self.cells_holder,
            cells_holder: (&raw const *self.cells_holder).expose_provenance() as i64,
            steps: (&raw mut self.host.machine.steps).expose_provenance() as i64,
            max_steps: self.host.machine.config.max_steps.unwrap_or(u64::MAX),
            host: (serve as *const ()).expose_provenance() as i64,
            host_state: (&raw mut *self.host).expose_provenance() as i64,
            stack_floor: (self.stack.limit().get() + self.room.stack_margin) as i64,
        }
    }

    fn declare(&mut self, parameters: usize) -> Result<FuncId, Refusal> {
        let signature = lower::signature(parameters, self.module.isa().default_call_conv());
        self.module.declare_anonymous_function(&signature).map_err(Refusal::system)
    }

    fn define(&mut self, id: FuncId, mut unit: Unit) -> Result<(), Refusal> {
        room::to_optimize(&unit)?;
        optimize(&mut unit, &self.host.sites, |_, _| {});
        room::to_lower(&unit)?;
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
        lower::lower(&unit, &mut builder, self.expose_addresses(), &callees);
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

/// SELinux and `prctl(PR_SET_MDWE)` can forbid making memory executable. Cranelift's arena would panic on meeting
/// that, but its other provider of memory returns an error, so one page is tried with that one first.
fn require_executable_memory() -> Result<(), Refusal> {
    let mut trial = SystemMemoryProvider::new();
    trial.allocate(1, 1, JITMemoryKind::Executable).map_err(|_| Refusal::Memory)?;
    let made_executable = trial.finalize(BranchProtection::None);
    // SAFETY: nothing points into the page.
    unsafe { trial.free_memory() };
    made_executable.map_err(|_| Refusal::NotExecutable)
}

fn new_module(code_bytes: usize) -> Result<JITModule, Refusal> {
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
    let arena = ArenaMemoryProvider::new_with_size(code_bytes).map_err(|_| Refusal::Memory)?;
    builder.memory_provider(Box::new(arena));
    Ok(JITModule::new(builder))
}

/// What native code calls at a site.
///
/// The caller's console may panic, and a panic cannot unwind through native code. So it is caught here, the code
/// returns as it does after a fault, and `enter` lets the panic go on.
///
/// # Safety
/// `host` must be the host of the runtime that is in `enter`, where nothing else is using it.
unsafe extern "C" fn serve(host: *mut Host<'_>, site: i64, a: i64, b: i64) -> i64 {
    // SAFETY: as above.
    let host = unsafe { &mut *host };
    match panic::catch_unwind(AssertUnwindSafe(|| host.serve(site as usize, a, b))) {
        Ok(result) => result,
        Err(payload) => {
            host.panic = Some(payload);
            STOPPED
        }
    }
}
