//! Takes a program through every stage but Cranelift's own, and keeps the text of the code after each.

use pl0_jit::codegen::ir::{ExtFuncData, ExternalName, Function};
use pl0_jit::codegen::isa::CallConv;
use pl0_jit::frontend::{FunctionBuilder, FunctionBuilderContext};
use pl0_jit::signature;
use rustc_hash::FxHashMap;

use super::ir::Unit;
use super::lift::Lifter;
use super::lower::{self, Environment};
use super::optimize::optimize;
use super::profile::Profile;
use super::proof::{self, MAIN};
use super::region::Region;
use super::tiers::SLICE;
use crate::{Config, Engine, Machine, Program, Recorder, Stage};

/// Made-up addresses that are easy to tell apart, so that the text is the same in every run and on every system.
const ENVIRONMENT: Environment = Environment {
    cells: 0x1000_0000,
    cells_holder: 0x2000_0000,
    steps_left: 0x3000_0000,
    interrupt: 0x7000_0000,
    host: 0x4000_0000,
    host_state: 0x5000_0000,
    stack_floor: 0x6000_0000,
};
const CALL_CONV: CallConv = CallConv::SystemV;

pub(crate) fn stages(program: &Program, config: &Config) -> Result<Vec<Stage>, String> {
    let structure = proof::prove(program).map_err(|refusal| refusal.to_string())?;
    let profile = profile_of_start(program, config);
    let mut sites = Vec::new();
    let mut stages = Vec::new();
    let mut wanted = vec![MAIN];
    let mut done = 0;
    while let Some(&id) = wanted.get(done) {
        let procedure = structure.procedures[id].entry;
        let lifter = Lifter::new(&structure, config, &profile, &mut sites);
        let mut unit = if id == MAIN { lifter.lift_region(Region::Body(MAIN)) } else { lifter.lift_procedure(id) };
        optimize(&mut unit, &mut sites, |name, unit, sites| {
            stages.push(Stage { procedure, name, code: unit.text(sites) })
        });
        stages.push(Stage { procedure, name: "lower", code: cranelift_text(&unit) });
        for call in unit.calls() {
            if !wanted.contains(&call.callee) {
                wanted.push(call.callee);
            }
        }
        done += 1;
    }
    Ok(stages)
}

/// Only `Engine::Auto` has a profile. It would watch a hot loop, but the start of the run has to do here.
fn profile_of_start(program: &Program, config: &Config) -> Profile {
    let mut profile = Profile::default();
    if config.engine == Engine::Auto {
        let steps = SLICE.saturating_mul(config.patience);
        // However the run stops, what has been seen until then still holds.
        let _ = profile.watch(&mut Machine::new(program, config), &mut Recorder::default(), steps);
    }
    profile
}

fn cranelift_text(unit: &Unit) -> String {
    let mut function = Function::new();
    function.signature = signature(unit.parameters.len(), CALL_CONV);
    let mut callees = FxHashMap::default();
    for call in unit.calls() {
        callees.entry(call.callee).or_insert_with(|| {
            let name = ExternalName::testcase(format!("p{}", call.callee));
            let signature = function.import_signature(signature(call.arguments.len(), CALL_CONV));
            function.import_function(ExtFuncData { name, signature, colocated: true, patchable: false })
        });
    }
    let mut scratch = FunctionBuilderContext::new();
    lower::lower(unit, &mut FunctionBuilder::new(&mut function, &mut scratch), ENVIRONMENT, &callees);
    function.to_string()
}
