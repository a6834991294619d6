//! Turns functions into executable memory and jumps into it. All the `unsafe` code in the project is here.
#![expect(unsafe_code, reason = "running generated code cannot be checked by the compiler")]

use std::mem::ManuallyDrop;

use corosensei::stack::{DefaultStack, Stack as _};
use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, FuncRef, Signature};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{ArenaMemoryProvider, BranchProtection, JITBuilder, JITModule};
use cranelift_jit::{JITMemoryKind, JITMemoryProvider, SystemMemoryProvider};
use cranelift_module::{FuncId, Module};

use crate::{Refusal, motion};

/// Every function takes 64-bit arguments and gives a 64-bit result.
pub fn signature(parameters: usize, call_conv: CallConv) -> Signature {
    let word = AbiParam::new(I64);
    Signature { params: vec![word; parameters], returns: vec![word], call_conv }
}

/// Functions of machine code, which may call each other. Dropping it frees them.
pub struct Jit {
    /// It compiles with the optimiser off, so that `motion` can come between the two.
    module: ManuallyDrop<JITModule>,
    optimizer: OwnedTargetIsa,
}

impl Jit {
    /// Reserves address space for this much code.
    pub fn new(code_bytes: usize) -> Result<Jit, Refusal> {
        require_executable_memory()?;
        let mut builder = JITBuilder::with_isa(this_processor("none")?, cranelift_module::default_libcall_names());
        let arena = ArenaMemoryProvider::new_with_size(code_bytes).map_err(|_| Refusal::Memory)?;
        builder.memory_provider(Box::new(arena));
        Ok(Jit { module: ManuallyDrop::new(JITModule::new(builder)), optimizer: this_processor("speed")? })
    }

    /// Names a function, so that others can call it before it is defined.
    pub fn declare(&mut self, parameters: usize) -> Result<FuncId, Refusal> {
        let signature = signature(parameters, self.module.isa().default_call_conv());
        self.module.declare_anonymous_function(&signature).map_err(Refusal::cranelift)
    }

    /// Compiles what `build` writes. That is given a reference to each of `callees`, in the same order.
    pub fn define(
        &mut self,
        function: FuncId,
        callees: &[FuncId],
        build: impl FnOnce(&mut FunctionBuilder<'_>, &[FuncRef]),
    ) -> Result<(), Refusal> {
        let mut context = self.module.make_context();
        context.func.signature = self.signature_of(function).clone();
        let callees: Vec<FuncRef> =
            callees.iter().map(|&callee| self.module.declare_func_in_func(callee, &mut context.func)).collect();
        let mut scratch = FunctionBuilderContext::new();
        let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
        build(&mut builder, &callees);
        builder.finalize(self.module.target_config());
        self.optimize(&mut context)?;
        self.module.define_function(function, &mut context).map_err(Refusal::cranelift)
    }

    pub(crate) fn optimize(&self, context: &mut Context) -> Result<(), Refusal> {
        context.optimize(&*self.optimizer, &mut ControlPlane::default()).map_err(Refusal::cranelift)?;
        motion::move_out_of_loops(&mut context.func);
        Ok(())
    }

    /// Makes the functions that have been defined ready to run. All that they call must have been defined too.
    pub fn link(&mut self) -> Result<(), Refusal> {
        self.module.finalize_definitions().map_err(Refusal::cranelift)
    }

    /// Runs a function of one parameter that has been linked.
    ///
    /// The code may use any address that has been *exposed* to it, and the exposing must be repeated before each call:
    ///
    /// ```text
    /// let address = (&raw mut steps).expose_provenance();   // native code may now write to `steps`
    /// interpret(&mut steps);                                // `&mut` means "only me", which ends that right
    /// jit.call(function, 0);                                // so Rust may assume that this leaves `steps` alone
    /// ```
    pub fn call(&self, function: FuncId, argument: i64) -> i64 {
        type Code = unsafe extern "C" fn(i64) -> i64;
        assert_eq!(self.signature_of(function).params.len(), 1);
        // SAFETY: the function has one parameter, and was declared with the platform's calling convention.
        let code = unsafe { std::mem::transmute::<*const u8, Code>(self.module.get_finalized_function(function)) };
        // SAFETY: the engine that wrote the code answers for what it does.
        unsafe { code(argument) }
    }

    fn signature_of(&self, function: FuncId) -> &Signature {
        &self.module.declarations().get_function_decl(function).signature
    }
}

impl Drop for Jit {
    fn drop(&mut self) {
        // SAFETY: code runs only during `call`, which borrows `self`, and no pointer to it is given out.
        unsafe { ManuallyDrop::take(&mut self.module).free_memory() };
    }
}

fn this_processor(opt_level: &str) -> Result<OwnedTargetIsa, Refusal> {
    let verify = if cfg!(debug_assertions) && opt_level == "none" { "true" } else { "false" };
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", opt_level),
        ("enable_verifier", verify),
        ("unwind_info", "false"),
        ("log2_min_function_alignment", "6"),
        // Some systems grow a stack only page by page.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
    ] {
        flags.set(name, value).map_err(Refusal::cranelift)?;
    }
    let target = cranelift_native::builder().map_err(Refusal::cranelift)?;
    target.finish(settings::Flags::new(flags)).map_err(Refusal::cranelift)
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

/// A stack for the processor. A thread's own is too small for a deep recursion.
pub struct Stack(DefaultStack);

impl Stack {
    /// Reserves address space. Only the pages that come to be used take memory.
    pub fn new(bytes: usize) -> Result<Stack, Refusal> {
        DefaultStack::new(bytes).map(Stack).map_err(|_| Refusal::Memory)
    }

    /// The address that it grows down to.
    pub fn limit(&self) -> usize {
        self.0.limit().get()
    }

    /// Does some work on this stack.
    pub fn run<T>(&mut self, work: impl FnOnce() -> T) -> T {
        corosensei::on_stack(&mut self.0, work)
    }
}

/// The Rust code that native code calls back.
pub trait Host {
    /// This must not panic, since a panic cannot unwind through native code.
    fn serve(&mut self, request: i64, a: i64, b: i64) -> i64;
}

/// The address of a function that takes the address of an `H`, and then the three arguments of its [`Host::serve`].
pub fn address_of_serve<H: Host>() -> i64 {
    (serve::<H> as *const ()).expose_provenance() as i64
}

/// # Safety
/// `host` must have been exposed for the `Jit::call` that is under way, and nothing else may be using it.
unsafe extern "C" fn serve<H: Host>(host: *mut H, request: i64, a: i64, b: i64) -> i64 {
    // SAFETY: as above.
    unsafe { &mut *host }.serve(request, a, b)
}
