//! One mistake should give one error, near the mistake, and a repair that it suggests should mend the program.
//!
//! Each token of each example is deleted, doubled, and replaced by three others from the same file.
//! `cargo test --test recovery -- --nocapture` prints the figures.

mod common;

use pl0::{Compilation, Diagnostic, Language, Options};

fn compile(language: Language, source: &str) -> Compilation {
    let mut options = Options::default();
    options.language = Some(language);
    pl0::compile("mutant", source.as_bytes(), &options)
}

/// Each mutant of a source, with the line that was changed.
fn mutants(language: Language, source: &str, random: &mut fastrand::Rng) -> Vec<(String, usize)> {
    let original = compile(language, source);
    let tokens = pl0::views::tokens::view(&original).tokens;
    let mut mutants = Vec::new();
    for token in &tokens {
        let range = original.source().saved_range(token.span);
        let mut other = || random.choice(&tokens).unwrap().text.to_owned();
        for replacement in [String::new(), format!("{0} {0}", token.text), other(), other(), other()] {
            mutants.push((format!("{} {replacement} {}", &source[..range.start], &source[range.end..]), token.line));
        }
    }
    mutants
}

#[derive(Default)]
struct Score {
    faulty: usize,
    one_nearby_error: usize,
    with_repair: usize,
    repaired: usize,
}

fn score(language: Language, extension: &str) -> Score {
    let (mut score, mut random) = (Score::default(), fastrand::Rng::with_seed(1));
    for path in common::examples().iter().filter(|path| path.extension().unwrap() == extension) {
        for (mutant, line) in mutants(language, &std::fs::read_to_string(path).unwrap(), &mut random) {
            let compilation = compile(language, &mutant);
            let errors: Vec<&Diagnostic> = compilation.diagnostics().iter().filter(|found| found.is_error()).collect();
            let Some(first) = errors.first() else { continue };
            score.faulty += 1;
            if errors.len() == 1 && compilation.source().position(first.span).line.abs_diff(line) <= 1 {
                score.one_nearby_error += 1;
            }
            if let Some(error) = errors.iter().find(|error| !error.repair.is_empty()) {
                score.with_repair += 1;
                score.repaired += usize::from(!compile(language, &common::repaired(&compilation, error)).has_errors());
            }
        }
    }
    score
}

fn assert_recovers(language: Language, extension: &str) {
    let Score { faulty, one_nearby_error, with_repair, repaired } = score(language, extension);
    let percent = |part: usize, whole: usize| 100.0 * part as f64 / whole as f64;
    let (nearby, mended) = (percent(one_nearby_error, faulty), percent(repaired, with_repair));
    let offered = percent(with_repair, faulty);
    println!(
        "{language}: {faulty} faulty mutants, {nearby:.1}% nearby, {offered:.1}% with a repair, {mended:.1}% mended"
    );
    assert!(faulty > 500 && nearby >= 97.0 && offered >= 33.0 && mended >= 95.0);
}

#[test]
fn pl0_mutants() {
    assert_recovers(Language::Pl0, "pl0");
}

#[test]
fn pl0plus_mutants() {
    assert_recovers(Language::Pl0Plus, "pl0p");
}

#[test]
fn pl0x_mutants() {
    assert_recovers(Language::Pl0x, "pl0x");
}

#[test]
fn cminus_mutants() {
    assert_recovers(Language::Cminus, "cm");
}
