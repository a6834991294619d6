//! What the translation leaves out. Each case has a twin in which that must stay. A `|` parts two instructions.

use pl0_jit::codegen::ir::condcodes::IntCC;
use pl0_jit::codegen::ir::{Function, InstructionData, Opcode, UserFuncName};
use pl0_jit::codegen::isa::CallConv;
use pl0_jit::frontend::{FunctionBuilder, FunctionBuilderContext};

use super::{Job, Plan, Profile, translate};
use crate::Instruction;

/// The code, all of it taken to be hot.
fn profiled(text: &str) -> (Vec<Instruction>, Profile) {
    let numbered: Vec<String> = text.split('|').zip(0..).map(|(line, at)| format!("{at}: {line}")).collect();
    let code = crate::load(&numbered.join("\n")).unwrap().program.instructions().to_vec();
    let mut profile = Profile::new(&code, 1).unwrap();
    profile.assume_hot(&code, numbered.len());
    (code, profile)
}

fn translated(text: &str, fixed: [Option<i32>; 7]) -> Vec<InstructionData> {
    let (code, profile) = profiled(text);
    let job = Job { code: &code, data_words: 100, profile: &profile, plan: &Plan::new(&code, &profile), fixed };
    let mut function = Function::with_name_signature(UserFuncName::default(), pl0_jit::signature(1, CallConv::SystemV));
    translate(&job, &mut FunctionBuilder::new(&mut function, &mut FunctionBuilderContext::new()));
    let instructions = function.layout.blocks().flat_map(|block| function.layout.block_insts(block));
    instructions.map(|instruction| function.dfg.insts[instruction]).collect()
}

/// How many instructions of a kind the code adds to those that any function has.
fn count(text: &str, fixed: [Option<i32>; 7], is_wanted: impl Fn(&InstructionData) -> bool) -> usize {
    let count_in = |text| translated(text, fixed).iter().filter(|instruction| is_wanted(instruction)).count();
    count_in(text) - count_in("HALT 0,0,0")
}

const NONE_FIXED: [Option<i32>; 7] = [None; 7];

fn occurrences(opcode: Opcode, text: &str) -> usize {
    count(text, NONE_FIXED, |instruction| instruction.opcode() == opcode)
}

fn checks(text: &str, fixed: [Option<i32>; 7]) -> usize {
    count(text, fixed, |instruction| instruction.cond_code() == Some(IntCC::UnsignedLessThan))
}

#[test]
fn a_word_that_has_just_been_stored_is_not_loaded() {
    assert_eq!(occurrences(Opcode::Load, "ST 0,-4(5) | ST 1,-5(5) | LD 1,-4(5)"), 0);
    assert_eq!(occurrences(Opcode::Load, "ST 0,-4(5) | ST 1,-5(3) | LD 1,-4(5)"), 1);
}

#[test]
fn a_word_is_not_given_the_value_that_it_has() {
    assert_eq!(occurrences(Opcode::Store, "LD 0,-4(5) | ST 0,-4(5)"), 0);
    assert_eq!(occurrences(Opcode::Store, "LD 0,-4(5) | ST 0,-5(5)"), 1);
}

#[test]
fn one_check_does_for_all_the_addresses_from_a_base() {
    assert_eq!(checks("LD 0,-2(5) | LD 1,-7(5) | ST 0,0(5)", NONE_FIXED), 1);
    assert_eq!(checks("LD 0,-2(5) | LD 1,-7(4) | ST 0,0(3)", NONE_FIXED), 3);
}

#[test]
fn an_address_from_a_constant_is_not_checked() {
    let mut fixed = NONE_FIXED;
    fixed[6] = Some(99);
    assert_eq!(checks("LD 0,-2(6)", fixed), 0);
    assert_eq!(checks("LDC 6,99(0) | LD 0,-2(6)", NONE_FIXED), 0);
    assert_eq!(checks("LD 0,-2(6)", NONE_FIXED), 1);
}

#[test]
fn a_stretch_starts_where_two_ways_join_and_an_entry_where_a_loop_does() {
    let (code, profile) = profiled("LD 0,0(5) | JEQ 0,1(7) | LDA 1,1(1) | SUB 0,0,1 | JGT 0,-4(7) | HALT 0,0,0");
    let plan = Plan::new(&code, &profile);
    assert_eq!(Vec::from_iter(plan.heads), [0, 1, 3]);
    assert_eq!(Vec::from_iter(plan.entries), [0, 1]);
    assert_eq!(plan.is_set, [true, true, false, false, false, false, false]);
}
