//! What the first word of a command line means, if it is no command.

use std::ffi::OsString;
use std::path::Path;

use pl0::{Language, Message, message};

/// What other tools call our commands.
const SYNONYMS: [(&str, &str); 12] = [
    ("compile", "build"),
    ("make", "build"),
    ("emit", "build"),
    ("exec", "run"),
    ("execute", "run"),
    ("interpret", "run"),
    ("lint", "check"),
    ("lex", "show tokens"),
    ("tokens", "show tokens"),
    ("symbols", "show symbols"),
    ("parse", "show parse"),
    ("tree", "show tree"),
];

fn is_command(parser: &clap::Command, word: &OsString) -> bool {
    word == "help" || parser.find_subcommand(word).is_some()
}

/// `pl0 FILE` means `pl0 run FILE`.
pub(super) fn with_default_command(parser: &clap::Command, mut words: Vec<OsString>) -> Vec<OsString> {
    let lacks_command = match words.get(1) {
        None => false,
        Some(first) if first.to_string_lossy().starts_with("--") => {
            !words.iter().any(|word| is_command(parser, word)) && words[1..].iter().any(is_like_file)
        }
        Some(first) => !is_command(parser, first) && is_like_file(first),
    };
    if lacks_command {
        words.insert(1, "run".into());
    }
    words
}

fn is_like_file(word: &OsString) -> bool {
    let text = word.to_string_lossy();
    if text.starts_with('-') {
        return text == "-";
    }
    text.contains('.') || text.contains(std::path::is_separator) || Path::new(word).is_file()
}

/// A correction that clap could not make from the spelling alone. Windows hides extensions, so people leave them out.
pub(super) fn correction(parser: &clap::Command, first: &OsString) -> Option<Message> {
    if is_command(parser, first) {
        return None;
    }
    let word = first.to_string_lossy();
    let in_folder = std::fs::read_dir(".").into_iter().flatten().flatten().map(|entry| entry.file_name());
    let is_its_source = |name: &OsString| {
        Path::new(name).file_stem() == Some(first) && Language::of_extension(Path::new(name)).is_some()
    };
    // A source is likelier than the listing that was built from it.
    let is_listing = |name: &OsString| Language::of_extension(Path::new(name)).is_some_and(Language::is_listing);
    if let Some(file) = in_folder.filter(is_its_source).min_by_key(|name| (is_listing(name), name.clone())) {
        return Some(message!(
            "there is no command or file `{word}`; did you mean `{file}`?",
            word,
            file = file.display()
        ));
    }
    let (_, command) = SYNONYMS.into_iter().find(|(synonym, _)| *synonym == word)?;
    Some(message!("there is no command `{word}`; did you mean `pl0 {command}`?", word, command))
}
