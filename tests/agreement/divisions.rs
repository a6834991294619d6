//! Loops whose divisions are tame for as long as the engine watches them, and then are given awkward operands.

use fastrand::Rng;
use pcode_vm::{Config, Fault, HAS_NATIVE_ENGINE, Stop, native_stages};
use pl0::Language;

use super::{Case, assert_engines_agree, fires, pcode, seeds};

/// With this much, `Auto` watches some 30 turns.
const PATIENCE: u64 = 400;
/// `Auto` takes thousands of turns to decide on compiling. With too few, the interpreter would get the awkward ones.
const TAME_TURNS: usize = 20_000;
const AWKWARD_TURNS: usize = 12;

/// In how many programs each thing has happened.
#[derive(Debug, Default)]
struct Tally {
    /// A remainder has been compiled to a subtraction, with the division kept for the awkward turns.
    subtracted: usize,
    /// `quotient` has moved a check to the operands.
    checked_operands: usize,
    /// The run has ended with an overflow in such a program.
    overflowed: usize,
}

fn awkward(random: &mut Rng, near: i32) -> String {
    let number = match random.u32(0..8) {
        0 => i32::MIN,
        1 => random.choice([-1, -1, -1, 0, 1, i32::MAX]).unwrap(),
        2 => random.i32(..),
        _ => near.wrapping_mul(random.i32(-2..4)).wrapping_add(random.i32(-1..2)),
    };
    // The smallest integer cannot be written as a number.
    if number == i32::MIN { "-2147483647 - 1".to_owned() } else { number.to_string() }
}

fn program(random: &mut Rng) -> String {
    let divisor = random.choice([1, 2, 7, 8, 100, 1_000_003, i32::MAX]).unwrap();
    let y = random.choice(["y".to_owned(), "y".to_owned(), "ys[k]".to_owned(), divisor.to_string()]).unwrap();
    let x = random.choice(["x", "x", "xs[k]", "(x & 65535)"]).unwrap();
    let result = match random.u32(0..5) {
        0 | 1 => format!("{x} % {y}"),
        2 => format!("{x} - {x} / {y} * {y}"),
        3 => format!("{x} - {y} * ({x} / {y})"),
        _ => format!("({x} - {x} / {y} * {y}) ^ {x} / {y}"),
    };
    let mut set_up = format!("xs[0] := {}; ys[0] := {divisor};\n", random.i32(0..divisor.saturating_mul(2)));
    for turn in 1..=AWKWARD_TURNS {
        let pair = match random.u32(0..40) {
            0 => ["-2147483647 - 1".to_owned(), "-1".to_owned()],
            1..20 => [awkward(random, divisor), divisor.to_string()],
            _ => [awkward(random, divisor), format!("({}) | 1", awkward(random, divisor))],
        };
        set_up += &format!("xs[{turn}] := {}; ys[{turn}] := {};\n", pair[0], pair[1]);
    }
    // The tables are filled after the first tame turns, which are all that `native_stages` watches.
    let (first_pair, other_pairs) = set_up.split_once('\n').unwrap();
    format!(
        "var xs[20], ys[20], x, y, i, k, result;
        procedure fill() {{ {other_pairs} }}
        {{
          {first_pair}
          for (i := 0; k < {AWKWARD_TURNS}; i++) {{
            if (i >= {TAME_TURNS}) {{ print(result); fill(); k++; }}
            x := xs[k]; y := ys[k];
            result := {result};
          }}
        }}."
    )
}

#[test]
fn engines_agree_on_divisions() {
    let mut tally = Tally::default();
    for seed in seeds(12) {
        let mut random = Rng::with_seed(seed);
        let source = program(&mut random);
        let _case = Case::new(format!("divisions-{seed}.pl0x"), &source);
        let (program, mut config) = (pcode(Language::Pl0x, &source), Config::default());
        (config.wrap, config.count_steps) = (random.u32(0..4) == 0, random.bool());
        (config.stack_cells, config.patience) = (1024, PATIENCE);
        let (stop, _) = assert_engines_agree(&program, &config);
        let stages = native_stages(&program, &config).unwrap_or_default();
        let subtracts = stages.iter().any(|stage| stage.name == "lower" && stage.code.contains("umin"));
        tally.subtracted += usize::from(subtracts);
        let checks_operands = fires(&stages, "quotient");
        tally.checked_operands += usize::from(checks_operands);
        tally.overflowed += usize::from(checks_operands && stop == Stop::Fault(Fault::Overflow));
    }
    println!("of {} programs of divisions: {tally:?}", seeds(12).count());
    let counts = [tally.subtracted, tally.checked_operands, tally.overflowed];
    assert!(!counts.contains(&0) || !HAS_NATIVE_ENGINE, "{tally:?}");
}
