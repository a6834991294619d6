//! The manual's examples must do what it says.

mod common;

use std::fs;

use common::{folder_with, pl0, project};
use pl0::Code;

/// The label and the text of each fenced block.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect()
}

/// Writes out `«text × n»` and `␀`.
fn expand(example: &str) -> String {
    let mut pieces = example.trim_end().split('«');
    let first = pieces.next().unwrap().replace('␀', "\0");
    pieces.fold(first, |text, piece| {
        let (repeated, rest) = piece.split_once('»').unwrap();
        let (unit, count) = repeated.rsplit_once(" × ").unwrap();
        text + &unit.repeat(count.parse().unwrap()) + rest
    })
}

#[test]
fn each_code_has_a_faulty_and_a_mended_example() {
    let page = fs::read_to_string(project().join("docs/errors.md")).unwrap();
    let sections: Vec<&str> = page.split("\n## ").skip(1).collect();
    assert_eq!(sections.len(), Code::ALL.len());
    for (code, section) in Code::ALL.iter().zip(sections) {
        assert!(pl0(project(), &format!("explain {code}"), "").stdout.starts_with(section.lines().next().unwrap()));
        let flags = section.split_once("Faulty, with `").map_or("", |(_, rest)| rest.split('`').next().unwrap());
        let codes_of = |(extension, example): (&str, &str)| -> Vec<String> {
            let folder = folder_with(&[(&format!("example.{extension}"), &expand(example))]);
            let command = match (extension, code) {
                ("bnf" | "csv", _) => "grammar",
                (_, Code::NeverUsed | Code::Unreachable) => "check",
                _ => "run",
            };
            let arguments = format!("{command} {flags} example.{extension} --message-format json");
            let stderr = pl0(folder.path(), &arguments, "1").stderr;
            let objects = stderr.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
            objects.filter_map(|object| object["code"].as_str().map(str::to_owned)).collect()
        };
        let found: Vec<Vec<String>> = blocks(section).into_iter().map(codes_of).collect();
        assert_eq!(found, [vec![code.to_string()], vec![]], "{code}");
    }
}

/// In a `console` block, a line `$ pl0 ...` is followed by what it prints, and `...` stands for any lines.
#[test]
fn the_commands_print_what_is_shown() {
    let scratch = tempfile::tempdir().unwrap();
    fs::create_dir(scratch.path().join("examples")).unwrap();
    for entry in fs::read_dir(project().join("examples")).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), scratch.path().join("examples").join(entry.file_name())).unwrap();
    }
    let pages = fs::read_dir(project().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    let readmes = ["README.md", "README.zh.md"].map(|name| project().join(name));
    for path in pages.filter(|path| path.extension().is_some_and(|it| it == "md")).chain(readmes) {
        let page = fs::read_to_string(&path).unwrap();
        let transcripts = blocks(&page).into_iter().filter(|(label, _)| *label == "console");
        for exchange in transcripts.flat_map(|(_, text)| text[2..].split("\n$ ")) {
            let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let (feeder, arguments) =
                command.split_once("pl0 ").or_else(|| command.split_once("cargo run -- ")).unwrap();
            let input = shlex::split(feeder).unwrap().get(1).map_or(String::new(), |text| text.replace("\\n", "\n"));
            let done = pl0(scratch.path(), arguments, &input);
            let printed = done.stdout + &done.stderr;
            assert!(matches(shown.trim_end(), printed.trim_end()), "{}: {command}\n{printed}", path.display());
            commands += 1;
        }
    }
    assert!(commands > 10);
}

fn matches(shown: &str, printed: &str) -> bool {
    let Some((start, rest)) = shown.split_once("...\n").or(shown.strip_suffix("...").map(|start| (start, ""))) else {
        return shown == printed;
    };
    printed
        .strip_prefix(start)
        .is_some_and(|tail| rest.is_empty() || tail.char_indices().any(|(at, _)| matches(rest, &tail[at..])))
}

/// The patches themselves are built and tested by `.ci/extensions`.
#[test]
fn the_tutorial_quotes_its_patches() {
    let read = |name: &str| fs::read_to_string(project().join("docs").join(name)).unwrap();
    let (page, patches) =
        (read("extending.md"), ["loop", "case", "power"].map(|name| read(&format!("extensions/{name}.patch"))));
    let quoted: Vec<&str> =
        blocks(&page).into_iter().filter(|(label, _)| *label == "diff").flat_map(|(_, text)| text.lines()).collect();
    assert!(quoted.len() > 30);
    for line in quoted.into_iter().filter(|line| line.starts_with('+')) {
        assert!(patches.iter().any(|patch| patch.lines().any(|known| known == line)), "{line}");
    }
    assert!(patches[0].lines().filter(|line| line.starts_with('+') && !line.starts_with("+++")).count() <= 20);
    assert!(!patches[2].contains("src/native"));
}
