//! Small hot programs, against their twins in C and Lua. Each reads its size, so no compiler can work it out ahead.

use std::fs;
use std::path::{Path, PathBuf};

use crate::timing::{Trial, command, compare_trials, geometric_mean, output, side_by_side};
use crate::{PL0, Result};

/// A program, with its input for compiled code.
type Kernel = (&'static str, &'static str);

/// Programs on single variables, and the first few on arrays.
const BASIC: &[Kernel] = &[
    ("loops.pl0", "200000"),
    ("digits.pl0", "20000000"),
    ("primes.pl0", "2000000"),
    ("collatz.pl0", "10"),
    ("gcd.pl0", "2000"),
    ("recursion.pl0", "39"),
    ("calls.pl0", "20000000"),
    ("nesting.pl0", "25000"),
    ("sieve.pl0x", "400"),
    ("matrix.pl0x", "60"),
    ("queens.pl0x", "12"),
    ("automaton.pl0x", "30000000"),
    ("fibonacci.cm", "40"),
    ("quicksort.cm", "30"),
    ("insertion.cm", "40000"),
    ("subsequence.cm", "12000"),
];

/// Tables, remainders, backtracking, and functions as parameters. The engines were tuned on these.
const TUNED: &[Kernel] = &[
    ("integrate.pl0x", "60000"),
    ("knapsack.cm", "30000"),
    ("distance.cm", "10000"),
    ("life.pl0x", "4000"),
    ("floyd.pl0x", "200 30"),
    ("knight.cm", "5 4"),
    ("warp.cm", "9000"),
    ("heat.pl0x", "100 2000"),
    ("powers.pl0", "4501"),
];

/// More of the same kinds. Do not tune on these: they show what the engines do for a program that they have not met.
const HELD_OUT: &[Kernel] = &[
    ("heapsort.pl0x", "1200"),
    ("coins.pl0x", "20000 1000"),
    ("chain.pl0x", "200 120"),
    ("ring.cm", "1000 25000"),
    ("colouring.cm", "21"),
    ("totients.cm", "250"),
];

const GROUPS: [(&str, &[Kernel]); 3] = [("basic", BASIC), ("tuned", TUNED), ("held-out", HELD_OUT)];

/// The kernels that have a twin in Lua, with their input for interpreters.
const IN_LUA: &[Kernel] = &[
    ("loops.pl0", "15000"),
    ("digits.pl0", "1500000"),
    ("primes.pl0", "500000"),
    ("collatz.pl0", "1"),
    ("gcd.pl0", "700"),
    ("recursion.pl0", "32"),
    ("calls.pl0", "2500000"),
    ("nesting.pl0", "1500"),
];

const ROUNDS: usize = 5;
const TM_ROUNDS: usize = 3;

/// More steps than any kernel takes.
const STEP_LIMIT: &str = "--max-steps=1000000000000";

fn path_of(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/kernels").join(name)
}

/// The group, the name and the input of each kernel that is wanted for a part of the benchmark.
fn chosen(part: &str, is_wanted: &dyn Fn(&str) -> bool) -> Vec<(&'static str, &'static str, &'static str)> {
    let all =
        GROUPS.iter().flat_map(|&(group, kernels)| kernels.iter().map(move |&(name, input)| (group, name, input)));
    all.filter(|(group, name, _)| is_wanted(&format!("{part} {group} {name}"))).collect()
}

pub fn native(folder: &Path, is_wanted: &dyn Fn(&str) -> bool) -> Result<()> {
    let (mut over_gcc, mut counted, mut over_luajit) = (Ratios::default(), Ratios::default(), Ratios::default());
    for (group, name, input) in chosen("native", is_wanted) {
        let source = path_of(name);
        let mut commands = vec![
            command(PL0, &[&"run", &source]),
            command(compile_twin(&source, folder)?, &[]),
            command(PL0, &[&"run", &source, &STEP_LIMIT]),
        ];
        if IN_LUA.iter().any(|&(other, _)| other == name) {
            commands.push(command("luajit", &[&source.with_extension("lua")]));
        }
        let times = side_by_side(&mut commands, input, ROUNDS)?;
        print!("{name:<16} run {:5.0} ms", times[0]);
        print!("   gcc -O2 {:5.0} ms {:5.2}", times[1], over_gcc.add(group, times[0] / times[1]));
        print!("   counted {:5.0} ms {:5.2}", times[2], counted.add(group, times[2] / times[0]));
        if let Some(luajit) = times.get(3) {
            print!("   LuaJIT {luajit:5.0} ms {:5.2}", over_luajit.add(group, times[0] / luajit));
        }
        println!();
    }
    over_gcc.summarise("run over gcc -O2");
    counted.summarise("run --max-steps over run");
    over_luajit.summarise("run over LuaJIT");
    Ok(())
}

pub fn tiny_machine(folder: &Path, is_wanted: &dyn Fn(&str) -> bool) -> Result<()> {
    let (mut over_gcc, mut over_run) = (Ratios::default(), Ratios::default());
    for (group, name, input) in chosen("tm", is_wanted).into_iter().filter(|(_, name, _)| name.ends_with(".cm")) {
        let source = path_of(name);
        let typed = format!("g\n{}\nq\n", input.replace(' ', "\n"));
        let mut run = command(PL0, &[&"run", &source, &"--target=tm"]);
        let mut twin = command(compile_twin(&source, folder)?, &[]);
        let mut dialogue = command(PL0, &[&"tm", &source, &"--memory=1048576"]);
        let mut trials = [
            Trial::plain(&mut run, input),
            Trial::plain(&mut twin, input),
            Trial { command: &mut dialogue, input: &typed, answer: printed_by_out },
        ];
        let times = compare_trials(&mut trials, TM_ROUNDS)?;
        print!("{name:<16} TM {:5.0} ms", times[0]);
        print!("   gcc -O2 {:5.0} ms {:5.2}", times[1], over_gcc.add(group, times[0] / times[1]));
        println!("   g {:5.0} ms {:5.2}", times[2], over_run.add(group, times[2] / times[0]));
    }
    over_gcc.summarise("run --target tm over gcc -O2");
    over_run.summarise("g in pl0 tm over run --target tm");
    Ok(())
}

/// The numbers that a program has printed in the TM's dialogue, each on a line.
fn printed_by_out(dialogue: &str) -> String {
    let numbers = dialogue.lines().filter_map(|line| line.split_once("OUT instruction prints: "));
    numbers.map(|(_, number)| format!("{number}\n")).collect()
}

pub fn interpreted(folder: &Path, is_wanted: &dyn Fn(&str) -> bool) -> Result<()> {
    let mut ratios = Ratios::default();
    for &(name, input) in IN_LUA.iter().filter(|(name, _)| is_wanted(&format!("interp basic {name}"))) {
        // The twins are written for LuaJIT. Lua 5.4 has integer division, which is quicker for it.
        let (twin, lua) = (fs::read_to_string(path_of(name).with_extension("lua"))?, folder.join("twin.lua"));
        fs::write(&lua, twin.replace("floor(", "(").replace(" / ", " // "))?;
        let mut commands = [command(PL0, &[&"run", &path_of(name), &"--engine=interp"]), command("lua5.4", &[&lua])];
        let times = side_by_side(&mut commands, input, ROUNDS)?;
        let ratio = ratios.add("basic", times[0] / times[1]);
        println!("{name:<16} interp {:5.0} ms   Lua 5.4 {:5.0} ms {ratio:5.2}", times[0], times[1]);
    }
    ratios.summarise("run --engine interp over Lua 5.4");
    Ok(())
}

fn compile_twin(source: &Path, folder: &Path) -> Result<PathBuf> {
    let (twin, program) = (folder.join("twin.c"), folder.join("twin"));
    let text = fs::read_to_string(source.with_extension("c")).or_else(|_| fs::read_to_string(source))?;
    fs::write(&twin, text.replace("void main", "int main"))?;
    output(&mut command("gcc", &[&"-O2", &"-include", &path_of("prelude.h"), &twin, &"-o", &program]), "")?;
    Ok(program)
}

/// The ratios of one measure, each with its kernel's group.
#[derive(Default)]
struct Ratios(Vec<(&'static str, f64)>);

impl Ratios {
    fn add(&mut self, group: &'static str, ratio: f64) -> f64 {
        self.0.push((group, ratio));
        ratio
    }

    /// Prints a line for all the kernels, and one for each group that has only some of them.
    fn summarise(&self, title: &str) {
        let all: Vec<f64> = self.0.iter().map(|&(_, ratio)| ratio).collect();
        print_summary(&format!("== {title}"), &all);
        for (group, _) in GROUPS {
            let some: Vec<f64> = self.0.iter().filter(|&&(of, _)| of == group).map(|&(_, ratio)| ratio).collect();
            if some.len() < all.len() {
                print_summary(&format!("   {group}"), &some);
            }
        }
    }
}

fn print_summary(title: &str, ratios: &[f64]) {
    if let Some(worst) = ratios.iter().copied().reduce(f64::max) {
        println!("{title}: geometric mean of {} {:.2}, worst {worst:.2}", ratios.len(), geometric_mean(ratios));
    }
}
