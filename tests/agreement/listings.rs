//! Code that no compiler wrote: damaged programs, and instructions at random.

use fastrand::Rng;
use pcode_vm::{Instruction, Op, Program};

fn operand(random: &mut Rng, op: Op, length: usize) -> i32 {
    match random.u32(0..20) {
        0 => random.choice([i32::MIN, i32::MAX, -1, 1 << 28, -999]).unwrap(),
        _ if op.has_target() => random.usize(0..length) as i32,
        _ => random.i32(-3..9),
    }
}

fn instruction(random: &mut Rng, length: usize) -> Instruction {
    let op = *random.choice(if random.clone().bool() { &Op::ALL[..3] } else { Op::ALL }).unwrap();
    Instruction::new(op, random.choice([0, 0, 0, 0, 1, 2]).unwrap(), operand(random, op, length))
}

/// Most changes are small, so that the result has a fair chance of getting past the native engine's proof.
pub fn mutate(program: &mut Program, random: &mut Rng) {
    let length = program.code.len();
    for _ in 0..random.choice([1, 1, 2, 4]).unwrap() {
        let (address, other) = (random.usize(0..length), random.usize(0..length));
        let changed = &mut program.code[address];
        match random.u32(0..8) {
            0 => *changed = instruction(random, length),
            1 => changed.op = instruction(random, length).op,
            2 => changed.level = random.u8(0..3),
            3 => program.code.swap(address, other),
            4 => changed.operand = operand(random, changed.op, length),
            _ => changed.operand = changed.operand.wrapping_add(random.i32(-2..3)),
        }
    }
}

pub fn random_program(random: &mut Rng) -> Program {
    let length = random.usize(3..16);
    let body = (2..length).map(|_| instruction(random, length));
    Program::new(
        [Instruction::new(Op::Reserve, 0, 9)]
            .into_iter()
            .chain(body)
            .chain([Instruction::new(Op::Return, 0, 0)])
            .collect(),
    )
}
