//! The Tiny Machine's engines must agree after every run: on the event or the fault, and on all of the machine's state.

use fastrand::Rng;
use pl0::{Language, Target, generate};
use tiny_machine::Opcode::{self, *};
use tiny_machine::{Engine, Event, Instruction, Machine, PC, Program, Runner};

use super::{Case, compile, input, seeds};

const JUMPS: [Opcode; 6] = [Jlt, Jle, Jgt, Jge, Jeq, Jne];

/// Of some runs, how many used native code, and how many of those ended in each way that makes it hand back.
#[derive(Debug, Default)]
struct Tally {
    native: usize,
    faults: usize,
    limits: usize,
}

fn text(code: &[Instruction]) -> String {
    let line = |(location, it): (usize, &Instruction)| format!("{location}: {} {}\n", it.opcode.name(), it.operands());
    code.iter().enumerate().map(line).collect()
}

fn assert_engines_agree(code: Vec<Instruction>, words: usize, random: &mut Rng, tally: &mut Tally) {
    let program = Program::new(code);
    let mut machine = Machine::new(&program, words);
    // So little patience makes `Auto` compile again and again in a short run.
    let mut runners = [Engine::Auto, Engine::Native]
        .map(|engine| Runner::with_patience(Machine::new(&program, words), engine, random.u64(1..20)));
    let (mut input, limit) = (input().into_iter().cycle(), random.u64(1..40_000));
    let longest_run = random.choice([500, u64::MAX]).unwrap();
    let ending = loop {
        let steps = random.u64(1..=longest_run).min(limit - machine.steps());
        let (expected, number) = (machine.run(steps), input.next().unwrap());
        for runner in &mut runners {
            assert_eq!(runner.run(steps), expected);
            let state = |machine: &Machine<'_>| (machine.registers, machine.steps(), machine.location());
            assert_eq!(state(runner.machine()), state(&machine));
            assert!(runner.machine().data() == machine.data(), "the data differ after {} steps", machine.steps());
            if let Ok(Some(Event::Input(register))) = expected {
                runner.registers_mut()[usize::from(register)] = number;
            }
        }
        match expected {
            Err(_) | Ok(Some(Event::Halt)) => break expected,
            _ if machine.steps() == limit => break Ok(None),
            Ok(Some(Event::Input(register))) => machine.registers[usize::from(register)] = number,
            _ => {}
        }
    };
    if runners.iter().any(|runner| runner.native_steps() > 0) {
        tally.native += 1;
        tally.faults += usize::from(ending.is_err());
        tally.limits += usize::from(ending == Ok(None));
    }
}

fn engines_agree_on(name: &str, cases: u64, make: impl Fn(&mut Rng) -> (Vec<Instruction>, usize)) {
    let mut tally = Tally::default();
    for seed in seeds(cases) {
        let mut random = Rng::with_seed(seed);
        let (code, words) = make(&mut random);
        let _case = Case::new(format!("{name}-{seed}.tm"), &format!("* --memory {words}\n{}", text(&code)));
        assert_engines_agree(code, words, &mut random, &mut tally);
    }
    println!("of {} {name} TM listings: {tally:?}", seeds(cases).count());
    assert_eq!(tally.faults + tally.limits > 0, pcode_vm::HAS_NATIVE_ENGINE, "{tally:?}");
}

fn random_instruction(random: &mut Rng) -> Instruction {
    let mut register = || if random.u32(0..25) == 0 { PC } else { random.u8(0..5) };
    let (r, s, t) = (register(), register(), register());
    let d = match random.u32(0..30) {
        0 => random.choice([i32::MIN, i32::MAX, 1 << 30, -999, 1023]).unwrap(),
        _ => random.i32(-2..9),
    };
    let (opcode, r, s, d) = match random.u32(0..30) {
        0..4 => (random.choice(JUMPS).unwrap(), r, PC, random.i32(-3..5)),
        4 => (random.choice(JUMPS).unwrap(), r, s, d),
        5 => (Lda, PC, PC, random.i32(-1..4)),
        6 => (random.choice([In, Out, Div]).unwrap(), r, s, d),
        _ => (random.choice([Ld, Ld, St, St, St, Lda, Ldc, Ldc, Add, Sub, Mul]).unwrap(), r, s, d),
    };
    if opcode.takes_registers() { Instruction { opcode, r, s, t, d: 0 } } else { Instruction { opcode, r, s, t: 0, d } }
}

/// The last instruction jumps back to the first, so that the code has a chance to turn hot.
#[test]
fn tm_engines_agree_on_random_listings() {
    engines_agree_on("random", 100, |random| {
        let mut code: Vec<Instruction> = (0..random.usize(2..20)).map(|_| random_instruction(random)).collect();
        code.push(Instruction { opcode: Ldc, r: PC, ..Instruction::default() });
        (code, random.choice([1, 10, 30, 1024]).unwrap())
    });
}

/// Half of them are left as the compiler wrote them.
#[test]
fn tm_engines_agree_on_mutated_programs() {
    engines_agree_on("mutated", 8, |random| {
        let source = generate::program(Language::Cminus, random.u64(..)).text();
        let mut code = compile(Language::Cminus, Target::Tm, &source).tm_code().unwrap().instructions().to_vec();
        code.truncate(code.iter().rposition(|instruction| instruction.opcode != Halt).unwrap() + 1);
        for _ in 0..random.choice([0, 0, 1, 3]).unwrap() {
            let location = random.usize(0..code.len());
            match random.bool() {
                true => code[location] = random_instruction(random),
                false => code[location].d = code[location].d.wrapping_add(random.i32(-2..3)),
            }
        }
        (code, random.choice([60, 1024, 1024]).unwrap())
    });
}
