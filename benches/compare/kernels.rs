//! Small hot programs, against their twins in C and Lua. Each reads its size, so no compiler can work it out ahead.

use std::fs;
use std::path::{Path, PathBuf};

use crate::timing::{command, geometric_mean, output, side_by_side};
use crate::{PL0, Result};

/// Each kernel with its input for compiled code, and for interpreters if it has a twin in Lua.
const KERNELS: [(&str, &str, Option<&str>); 16] = [
    ("loops.pl0", "200000", Some("15000")),
    ("digits.pl0", "20000000", Some("1500000")),
    ("primes.pl0", "2000000", Some("500000")),
    ("collatz.pl0", "10", Some("1")),
    ("gcd.pl0", "2000", Some("700")),
    ("recursion.pl0", "39", Some("32")),
    ("calls.pl0", "20000000", Some("2500000")),
    ("nesting.pl0", "25000", Some("1500")),
    ("sieve.pl0x", "400", None),
    ("matrix.pl0x", "60", None),
    ("queens.pl0x", "12", None),
    ("automaton.pl0x", "30000000", None),
    ("fibonacci.cm", "40", None),
    ("quicksort.cm", "30", None),
    ("insertion.cm", "40000", None),
    ("subsequence.cm", "12000", None),
];

const ROUNDS: usize = 5;

fn path_of(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/kernels").join(name)
}

pub fn native(folder: &Path, is_wanted: &dyn Fn(&str) -> bool) -> Result<()> {
    let (mut over_gcc, mut over_luajit) = (Vec::new(), Vec::new());
    for (name, input, lua_input) in KERNELS.into_iter().filter(|(name, ..)| is_wanted(&format!("native {name}"))) {
        let (source, lua) = (path_of(name), path_of(name).with_extension("lua"));
        let mut commands = vec![command(PL0, &[&"run", &source]), command(compile_twin(&source, folder)?, &[])];
        commands.extend(lua_input.map(|_| command("luajit", &[&lua])));
        let times = side_by_side(&mut commands, input, ROUNDS)?;
        over_gcc.push(times[0] / times[1]);
        over_luajit.extend(times.get(2).map(|luajit| times[0] / luajit));
        let luajit =
            times.get(2).map(|time| format!("   LuaJIT {time:6.0} ms {:5.2}", times[0] / time)).unwrap_or_default();
        println!(
            "{name:<16} run {:5.0} ms   gcc -O2 {:5.0} ms {:5.2}{luajit}",
            times[0],
            times[1],
            times[0] / times[1]
        );
    }
    summarise("run over gcc -O2", &over_gcc);
    summarise("run over LuaJIT", &over_luajit);
    Ok(())
}

pub fn interpreted(folder: &Path, is_wanted: &dyn Fn(&str) -> bool) -> Result<()> {
    let mut ratios = Vec::new();
    for (name, _, input) in KERNELS.into_iter().filter(|(name, ..)| is_wanted(&format!("interp {name}"))) {
        let Some(input) = input else { continue };
        // The twins are written for LuaJIT. Lua 5.4 has integer division, which is quicker for it.
        let (twin, lua) = (fs::read_to_string(path_of(name).with_extension("lua"))?, folder.join("twin.lua"));
        fs::write(&lua, twin.replace("floor(", "(").replace(" / ", " // "))?;
        let mut commands = [command(PL0, &[&"run", &path_of(name), &"--engine=interp"]), command("lua5.4", &[&lua])];
        let times = side_by_side(&mut commands, input, ROUNDS)?;
        ratios.push(times[0] / times[1]);
        println!("{name:<16} interp {:5.0} ms   Lua 5.4 {:5.0} ms {:5.2}", times[0], times[1], times[0] / times[1]);
    }
    summarise("run --engine interp over Lua 5.4", &ratios);
    Ok(())
}

fn compile_twin(source: &Path, folder: &Path) -> Result<PathBuf> {
    let (twin, program) = (folder.join("twin.c"), folder.join("twin"));
    let text = fs::read_to_string(source.with_extension("c")).or_else(|_| fs::read_to_string(source))?;
    fs::write(&twin, text.replace("void main", "int main"))?;
    output(&mut command("gcc", &[&"-O2", &"-include", &path_of("prelude.h"), &twin, &"-o", &program]), "")?;
    Ok(program)
}

fn summarise(title: &str, ratios: &[f64]) {
    if let Some(worst) = ratios.iter().copied().reduce(f64::max) {
        println!("== {title}: geometric mean {:.2}, worst {worst:.2}", geometric_mean(ratios));
    }
}
