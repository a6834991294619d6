//! The inputs on which two programs are compared.

use std::collections::BTreeSet;
use std::io::Read;

use pcode_vm::{Fault, Op};

use crate::compile::MachineCode;
use crate::run::Numbers;

const SEEDED_INPUTS: usize = 24;
const NUMBERS_IN_EACH: usize = 500;
const MAX_EDGE_INPUTS: usize = 60;

/// The numbers for a run to read.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub numbers: Vec<i32>,
    /// What happens if it reads one more.
    pub end: Fault,
}

impl Input {
    pub fn new(numbers: Vec<i32>) -> Input {
        Input { numbers, end: Fault::InputExhausted }
    }

    pub fn parse(mut text: &[u8]) -> Input {
        let (mut reader, mut input) = (Numbers::default(), Input::new(Vec::new()));
        loop {
            match reader.next(|buffer| text.read(buffer)) {
                Ok(Ok(number)) => input.numbers.push(number),
                Ok(Err(end)) => return Input { end, ..input },
                Err(_) => return input,
            }
        }
    }
}

/// Inputs for a program that we know nothing about but its code. The smallest come first, to be the ones shown.
pub(super) fn seeded(code: &MachineCode, seed: u64) -> Vec<Input> {
    let instructions = match code {
        MachineCode::Pcode(program) if !program.code.iter().any(|instruction| instruction.op == Op::Read) => {
            return vec![Input::new(Vec::new())];
        }
        MachineCode::Pcode(program) => program.code.as_slice(),
        MachineCode::Tm { .. } => &[],
    };
    // A program's own numbers are where its conditions change, and what ends its lists.
    let mut edges = vec![0, 1];
    for literal in instructions.iter().filter(|instruction| instruction.op == Op::Literal) {
        edges.extend([-1, 0, 0, 1].map(|step| literal.operand.saturating_add(step)));
    }
    let mut random = fastrand::Rng::with_seed(seed);
    let mut number = |input: usize, position: usize| match input % 6 {
        // Many programs read until they meet 0 or a negative number.
        _ if position >= 3 && random.u32(0..8) == 0 => random.i32(-1..=0),
        0 => random.i32(1..=9),
        1 => random.i32(0..=3),
        2 => random.i32(-9..=9),
        3 => random.i32(1..=100),
        _ => edges[random.u32(0..edges.len() as u32) as usize],
    };
    (0..SEEDED_INPUTS).map(|input| Input::new((0..NUMBERS_IN_EACH).map(|at| number(input, at)).collect())).collect()
}

/// An input for each of the program's own numbers and its neighbours. Only 100 tells `x <= 100` from `x < 100`, and
/// chance may never pick it.
pub(super) fn at_edges(code: &MachineCode) -> Vec<Input> {
    let MachineCode::Pcode(program) = code else { return Vec::new() };
    if !program.code.iter().any(|instruction| instruction.op == Op::Read) {
        return Vec::new();
    }
    let literals = program.code.iter().filter(|instruction| instruction.op == Op::Literal);
    let numbers: BTreeSet<i32> = literals.map(|literal| literal.operand).collect();
    let mut inputs = Vec::new();
    let mut tried = BTreeSet::new();
    for step in [0, 1, -1] {
        for edge in numbers.iter().map(|number| number.saturating_add(step)) {
            if inputs.len() < MAX_EDGE_INPUTS && tried.insert(edge) {
                // The 0 and the -1 end a list that is being read.
                let round = [edge, edge, edge, edge, 0, -1];
                inputs.push(Input::new(round.into_iter().cycle().take(NUMBERS_IN_EACH).collect()));
            }
        }
    }
    inputs
}
