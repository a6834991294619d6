//! What `pl0 grade` adds to the time that the submissions' own commands take.

use std::fs;
use std::path::Path;
use std::time::Instant;

use pl0::{Language, generate};
use rayon::prelude::*;

use crate::timing::{command, output};
use crate::{PL0, Result};

const SUBMISSIONS: usize = 60;
const TESTS: u64 = 50;
const ROUNDS: usize = 5;

pub fn measure(folder: &Path) -> Result<()> {
    // Each submission is a script round our own compiler. A slower compiler would flatter the ratio.
    let setup = folder.join("setup.toml");
    let compiler = "[compiler]\ncommand = 'sh compile.sh {source}'\nlisting = '-'";
    fs::write(&setup, format!("language = 'pl0'\n{compiler}\n[[group]]\nrandom = {TESTS}\n"))?;
    let submissions: Vec<_> = (0..SUBMISSIONS).map(|number| folder.join(format!("student{number}"))).collect();
    for submission in &submissions {
        fs::create_dir(submission)?;
        fs::write(submission.join("compile.sh"), format!("exec '{PL0}' build --strict \"$1\"\n"))?;
    }
    // These are the programs that the group will have.
    for seed in 1..=TESTS {
        fs::write(folder.join(format!("{seed}.pl0")), generate::course_program(Language::Pl0, seed, true).text())?;
    }

    let run_alone = |submission: &Path| {
        (1..=TESTS).all(|seed| {
            let mut shell = command("/bin/sh", &[&"-c", &format!("sh compile.sh ../{seed}.pl0")]);
            shell.current_dir(submission).output().is_ok_and(|done| done.status.success())
        })
    };
    let (mut alone, mut graded) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        let start = Instant::now();
        if !submissions.par_iter().all(|submission| run_alone(submission)) {
            return Err("a submission's command has failed".into());
        }
        alone.push(start.elapsed().as_secs_f64());
        let start = Instant::now();
        // This fails unless all have full marks.
        output(command(PL0, &[&"grade", &setup]).args(&submissions), "")?;
        graded.push(start.elapsed().as_secs_f64());
    }
    let [alone, graded] = [alone, graded].map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2]
    });
    println!("\ngrade: {SUBMISSIONS} submissions of {TESTS} tests on {} cores", rayon::current_num_threads());
    println!("commands alone {alone:.2} s, pl0 grade {graded:.2} s, ratio {:.2}", graded / alone);
    Ok(())
}
