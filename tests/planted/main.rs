//! `pl0 grade` and `pl0 compare` against two compilers that share no code with ours, with one fault planted at a time.
//!
//! This program is also those compilers: `planted compile SOURCE` prints a listing, with the fault that the file
//! `fault` names. To try every fault takes some 15,000 processes, so those two tests run only with `--ignored`.

mod cminus_compiler;
#[path = "../common/mod.rs"]
mod common;
mod pl0_compiler;
mod reader;

use std::collections::BTreeSet;
use std::process::ExitCode;
use std::{env, fs};

use libtest_mimic::{Arguments, Trial};
use pl0::compare::{self, Settings, Verdict};
use pl0::{Language, Options, generate};

use self::pl0_compiler::Instruction;

const SOUND: &str = "sound";

fn main() -> ExitCode {
    if let [_, command, path] = env::args().collect::<Vec<String>>().as_slice()
        && command == "compile"
    {
        return compile(path);
    }
    let test = |name: &str, check: fn()| {
        Trial::test(name, move || {
            check();
            Ok(())
        })
    };
    let tests = vec![
        test("grade_catches_a_fault_in_pl0", || check_grades("pl0", &["call-level-at-most-1"])),
        test("grade_catches_a_fault_in_cminus", || check_grades("cminus", &["arguments-in-reverse"])),
        test("compare_names_the_line_at_fault", compare_names_the_line_at_fault),
        test("grade_catches_every_fault_in_pl0", || {
            check_grades("pl0", &[pl0_compiler::FAULTS_IN_CODE, pl0_compiler::OTHER_FAULTS].concat());
        })
        .with_ignored_flag(true),
        test("grade_catches_every_fault_in_cminus", || check_grades("cminus", cminus_compiler::FAULTS))
            .with_ignored_flag(true),
    ];
    libtest_mimic::run(&Arguments::from_args(), tests).exit_code()
}

fn compile(path: &str) -> ExitCode {
    let (source, fault) = (fs::read_to_string(path).unwrap(), fs::read_to_string("fault").unwrap());
    let listing = if path.ends_with(".cm") {
        cminus_compiler::compile(&source, &fault)
    } else {
        pl0_compiler::compile(&source, &fault).map(|code| pl0_compiler::listing(&code))
    };
    match &listing {
        Ok(listing) => print!("{listing}"),
        Err(line) => eprintln!("error on line {line}"),
    }
    ExitCode::from(u8::from(listing.is_err()))
}

/// Grades the sound compiler and each faulty one as a class, with no tests given.
fn check_grades(language: &str, faults: &[&str]) {
    let command = format!("\"{}\" compile {{source}}", env::current_exe().unwrap().display());
    let setup = format!("language = '{language}'\n[compiler]\ncommand = '{command}'\nlisting = '-'\n");
    let names = [&[SOUND], faults].concat();
    let paths: Vec<String> = names.iter().map(|name| format!("{name}/fault")).collect();
    let mut files: Vec<(&str, &str)> = paths.iter().map(String::as_str).zip(names.iter().copied()).collect();
    files.push(("setup.toml", &setup));
    let folder = common::folder_with(&files);
    let done =
        common::pl0(folder.path(), &format!("grade setup.toml {} --csv marks.csv --keep kept", names.join(" ")), "");
    assert_eq!(done.status, 1, "{}", done.stderr);

    let (mut caught_at_random, mut longest) = (0, 0);
    let table = fs::read_to_string(folder.path().join("marks.csv")).unwrap();
    assert_eq!(table.lines().count(), 1 + names.len());
    for row in table.lines().skip(1) {
        let [name, score, max_score, _builtin, random] = row.split(',').collect::<Vec<&str>>()[..] else {
            panic!("{row}")
        };
        assert_eq!(score == max_score, name == SOUND, "{row}");
        if random != "50" {
            let kept = fs::read_dir(folder.path().join("kept").join(name)).unwrap().map(|entry| entry.unwrap().path());
            let mut sources = kept.filter(|path| Language::of_extension(path).is_some());
            let shrunk =
                fs::read_to_string(sources.find(|path| path.to_string_lossy().contains("-shrunk")).unwrap()).unwrap();
            assert!(shrunk.lines().count() <= 10, "{name}:\n{shrunk}");
            caught_at_random += 1;
            longest = longest.max(shrunk.lines().count());
        }
    }
    println!(
        "{table}{caught_at_random} of {} faults show in random programs, shrunk to {longest} lines at most",
        faults.len()
    );
    assert!(caught_at_random * 2 > faults.len());
}

/// The lines whose code a fault has changed. If it has added or dropped code, only the first can be told.
fn lines_at_fault(sound: &[Instruction], faulty: &[Instruction]) -> BTreeSet<usize> {
    let pairs = sound.iter().zip(faulty);
    if sound.len() == faulty.len() {
        return pairs.filter(|(right, wrong)| right != wrong).map(|(right, _)| right.line).collect();
    }
    let is_same = |right: &Instruction, wrong: &Instruction| {
        right.mnemonic == wrong.mnemonic && (right.mnemonic != "opr" || right.operand == wrong.operand)
    };
    pairs.filter(|(right, wrong)| !is_same(right, wrong)).take(1).map(|(right, _)| right.line).collect()
}

/// This takes whole random programs, with a line for each statement. In a shrunk one it would be hard to miss.
fn compare_names_the_line_at_fault() {
    let programs: Vec<String> =
        (0..150).map(|seed| generate::course_program(Language::Pl0, seed, true).text()).collect();
    let comparison = |text: &str, code: &[Instruction]| {
        let listing = compare::load("listing", pl0_compiler::listing(code).as_bytes(), &Options::default());
        compare::compare(&common::compile("test.pl0", text), &listing, &Settings::default())
    };
    for text in &programs {
        let sound = comparison(text, &pl0_compiler::compile(text, SOUND).unwrap());
        assert!(sound.verdict == Verdict::Same && sound.is_same_code, "{text}{sound}");
    }

    let mut named = 0;
    for fault in pl0_compiler::FAULTS_IN_CODE {
        let mut hits = Vec::new();
        for text in &programs {
            let [sound, faulty] = [SOUND, fault].map(|fault| pl0_compiler::compile(text, fault).unwrap());
            let found = (sound != faulty && hits.len() < 5).then(|| comparison(text, &faulty));
            if let Some(found) = found.filter(|found| found.verdict != Verdict::Same) {
                let line = found.difference.and_then(|difference| difference.source).map(|source| source.line);
                hits.push(line.is_some_and(|line| lines_at_fault(&sound, &faulty).contains(&line)));
            }
        }
        if !hits.is_empty() && !hits.contains(&false) {
            named += 1;
        } else {
            println!("{fault}: {hits:?}");
        }
    }
    let total = pl0_compiler::FAULTS_IN_CODE.len();
    println!("the line was named in each failing program, of up to five, for {named} of {total} faults");
    assert!(named * 5 >= total * 4);
}
