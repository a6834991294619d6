//! One mistake should give one error, near the mistake.
//!
//! Each token of each example is deleted, doubled, and replaced by three others from the same file.
//! `cargo test --test recovery -- --nocapture` prints the figures.

mod common;

use pl0::{Language, Options};

/// The byte range and the line of each token.
fn tokens(path: &std::path::Path, source: &str) -> Vec<(std::ops::Range<usize>, usize)> {
    let shown =
        common::pl0(path.parent().unwrap(), &format!("show tokens --json {}", path.file_name().unwrap().display()), "");
    let line_starts: Vec<usize> = [0].into_iter().chain(source.match_indices('\n').map(|(at, _)| at + 1)).collect();
    let place = |token: &serde_json::Value| {
        let [line, column] = ["line", "column"].map(|field| token[field].as_u64().unwrap() as usize);
        let start = line_starts[line - 1] + column - 1;
        (start..start + token["text"].as_str().unwrap().len(), line)
    };
    serde_json::from_str::<Vec<serde_json::Value>>(&shown.stdout).unwrap().iter().map(place).collect()
}

/// How many mutants of a language's examples have errors, and how many of those get just one, within a line.
fn score(language: Language, extension: &str) -> (usize, usize) {
    let (mut random, mut options) = (fastrand::Rng::with_seed(1), Options::default());
    options.language = Some(language);
    let (mut faulty, mut good) = (0, 0);
    for path in common::examples().iter().filter(|path| path.extension().unwrap() == extension) {
        let source = std::fs::read_to_string(path).unwrap();
        let tokens = tokens(path, &source);
        for (range, line) in &tokens {
            let mut other = || source[random.choice(&tokens).unwrap().0.clone()].to_owned();
            for replacement in [String::new(), format!("{0} {0}", &source[range.clone()]), other(), other(), other()] {
                let mutant = format!("{} {replacement} {}", &source[..range.start], &source[range.end..]);
                let compilation = pl0::compile("mutant", mutant.as_bytes(), &options);
                let errors: Vec<_> = compilation.diagnostics().iter().filter(|found| found.is_error()).collect();
                let is_good =
                    errors.len() == 1 && compilation.source().position(errors[0].span).line.abs_diff(*line) <= 1;
                faulty += usize::from(!errors.is_empty());
                good += usize::from(is_good);
            }
        }
    }
    (faulty, good)
}

fn assert_nine_in_ten(language: Language, extension: &str) {
    let (faulty, good) = score(language, extension);
    println!("{language}: {good} of {faulty} faulty mutants, {:.1}%", 100.0 * good as f64 / faulty as f64);
    assert!(faulty > 500 && good * 10 >= faulty * 9);
}

#[test]
fn pl0_mutants() {
    assert_nine_in_ten(Language::Pl0, "pl0");
}

#[test]
fn pl0plus_mutants() {
    assert_nine_in_ten(Language::Pl0Plus, "pl0p");
}

#[test]
fn pl0x_mutants() {
    assert_nine_in_ten(Language::Pl0x, "pl0x");
}

#[test]
fn cminus_mutants() {
    assert_nine_in_ten(Language::Cminus, "cm");
}
