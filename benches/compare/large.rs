//! The cost of compiling and starting: very large programs, a very small one, and many tests.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use crate::timing::{command, side_by_side};
use crate::{PL0, Result};

const LINES: usize = 100_000;
const LINES_PER_PROCEDURE: usize = 10;
const HOT_TURNS: usize = 200_000_000;

pub fn measure(folder: &Path) -> Result<()> {
    let (large, large_c) = write_pair(folder, "large", LINES, 0)?;
    let object = folder.join("large.o");
    compare(
        "check of 100,000 lines over tcc -c",
        [command(PL0, &[&"check", &large]), command("tcc", &[&"-c", &large_c, &"-o", &object])],
        31,
    )?;
    compare(
        "run of 100,000 lines over tcc -run",
        [command(PL0, &[&"run", &large]), command("tcc", &[&"-run", &large_c])],
        31,
    )?;

    let (line, line_c) = (folder.join("line.pl0"), folder.join("line.c"));
    fs::write(&line, "write(42).\n")?;
    fs::write(&line_c, "int printf(const char *, ...); int main(void) { printf(\"%d\\n\", 42); return 0; }\n")?;
    // Like tcc, this is timed as an installed file. The one that the linker has just written is slower to map.
    let installed = folder.join("pl0");
    fs::copy(PL0, &installed)?;
    compare(
        "run of one line over tcc -run",
        [command(&installed, &[&"run", &line]), command("tcc", &[&"-run", &line_c])],
        501,
    )?;

    let (hot, hot_c) = write_pair(folder, "hot", LINES, HOT_TURNS)?;
    compare(
        "a hot loop after 100,000 cold lines, over tcc -run",
        [command(PL0, &[&"run", &hot]), command("tcc", &[&"-run", &hot_c])],
        5,
    )?;

    let (huge, _) = write_pair(folder, "huge", 10 * LINES, 0)?;
    let [small_time, huge_time] =
        [&large, &huge].map(|path| side_by_side(&mut [command(PL0, &[&"run", path])], "", 15));
    let (small_memory, huge_memory) = (peak_megabytes("run", &large, folder)?, peak_megabytes("run", &huge, folder)?);
    println!(
        "== ten times the source: {:.1} times the time, {:.1} times the memory",
        huge_time?[0] / small_time?[0],
        huge_memory / small_memory
    );
    println!("== peak memory for 100,000 lines: {small_memory:.1} MB");
    println!("== the same for show parse: {:.1} MB", peak_megabytes("show parse", &large, folder)?);
    many_tests(folder)
}

fn compare(title: &str, mut commands: [std::process::Command; 2], rounds: usize) -> Result<()> {
    let times = side_by_side(&mut commands, "", rounds)?;
    println!("== {title}: {:.2} ({:.2} ms and {:.2} ms)", times[0] / times[1], times[0], times[1]);
    Ok(())
}

fn peak_megabytes(words: &str, source: &Path, folder: &Path) -> Result<f64> {
    let report = folder.join("memory");
    let mut timed = command("time", &[&"-f%M", &"-o", &report, &PL0]);
    if !timed.args(words.split(' ')).arg(source).stdout(Stdio::null()).status()?.success() {
        return Err(format!("pl0 {words} failed").into());
    }
    Ok(fs::read_to_string(report)?.trim().parse::<f64>()? * 1024.0 / 1e6)
}

fn many_tests(folder: &Path) -> Result<()> {
    let tests = folder.join("tests");
    fs::create_dir(&tests)?;
    for number in 0..1000 {
        fs::write(tests.join(format!("{number}.pl0")), format!("var n; begin n := {number}; write(n * n) end.\n"))?;
        fs::write(tests.join(format!("{number}.out")), format!("{}\n", number * number))?;
    }
    println!("== 1,000 small golden tests: {:.0} ms", side_by_side(&mut [command(PL0, &[&"test", &tests])], "", 5)?[0]);
    Ok(())
}

/// The same program in PL/0 and in C: small procedures that each run once, and then a loop.
pub fn write_pair(folder: &Path, name: &str, lines: usize, turns: usize) -> Result<(PathBuf, PathBuf)> {
    let (mut pl0, mut c) = ("var total, i;\n".to_owned(), "int printf(const char *, ...); int total, i;\n".to_owned());
    let (mut pl0_main, mut c_main) = (String::new(), String::new());
    for n in 0..lines / LINES_PER_PROCEDURE {
        let (k, m) = (n % 97 + 1, n % 13 + 2);
        pl0 += &format!(
            "procedure p{n};\nvar a, b;\nbegin\n  a := total + {k};\n  b := a * {m} - (a / 3);\n  \
             if b > 1000 then b := b / {m};\n  \
             while a > 500 do a := a - 400;\n  total := (a + b) / 4\nend;\n"
        );
        c += &format!(
            "void p{n}(void)\n{{\n  int a, b;\n  a = total + {k};\n  b = a * {m} - (a / 3);\n  \
             if (b > 1000) b = b / {m};\n  \
             while (a > 500) a = a - 400;\n  total = (a + b) / 4;\n}}\n"
        );
        pl0_main += &format!("  call p{n};\n");
        c_main += &format!("  p{n}();\n");
    }
    pl0 += &format!(
        "begin\n{pl0_main}  while i < {turns} do begin total := total / 2 + i; i := i + 1 end;\n  write(total)\nend.\n"
    );
    c += &format!(
        "int main(void) {{\n{c_main}  while (i < {turns}) {{ total = total / 2 + i; i = i + 1; }}\n  \
         printf(\"%d\\n\", total);\n  return 0;\n}}\n"
    );
    let paths = (folder.join(format!("{name}.pl0")), folder.join(format!("{name}.c")));
    fs::write(&paths.0, pl0)?;
    fs::write(&paths.1, c)?;
    Ok(paths)
}
