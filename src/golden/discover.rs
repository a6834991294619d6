//! Finds the golden tests under some paths.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::Test;
use crate::compile::language_of_extension;

/// The files that belong to a test, and so are never its source.
const COMPANIONS: [&str; 4] = ["in", "out", "err", "args"];

/// Files with these extensions are not taken for sources, whatever stands beside them.
const NOT_SOURCES: [&str; 10] = ["bak", "csv", "doc", "docx", "html", "json", "log", "md", "pdf", "xml"];

/// The tests under each path, which is a folder or one source file, in the order of their names.
pub fn find(paths: &[PathBuf]) -> io::Result<Vec<Test>> {
    search(paths, false)
}

/// Also the sources that have no expected file yet, for `--bless` to make tests of.
pub(crate) fn find_with_new_sources(paths: &[PathBuf]) -> io::Result<Vec<Test>> {
    search(paths, true)
}

fn search(paths: &[PathBuf], takes_new: bool) -> io::Result<Vec<Test>> {
    let mut sources = BTreeSet::new();
    for path in paths {
        if fs::metadata(path).map_err(|error| about(path, &error))?.is_dir() {
            search_folder(path, takes_new, &mut sources)?;
        } else if !has_extension(path, &COMPANIONS) && (takes_new || has_expectation(path)) {
            sources.insert(path.clone());
        }
    }
    Ok(sources.into_iter().map(|source| Test { source }).collect())
}

fn search_folder(folder: &Path, takes_new: bool, sources: &mut BTreeSet<PathBuf>) -> io::Result<()> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).map_err(|error| about(folder, &error))? {
        let entry = entry?;
        let path = entry.path();
        // A link to a folder is not followed, since it may lead round in a circle.
        match entry.file_type()?.is_dir() {
            _ if entry.file_name().as_encoded_bytes().starts_with(b".") => {}
            true => search_folder(&path, takes_new, sources)?,
            false => files.extend(Some(path).filter(|path| {
                path.is_file() && !has_extension(path, &COMPANIONS) && !has_extension(path, &NOT_SOURCES)
            })),
        }
    }
    // Any other extension may be a source too, but not that of `a.txt` or `a.pl0~` beside `a.pl0`.
    let (known, other): (Vec<PathBuf>, Vec<PathBuf>) =
        files.into_iter().partition(|path| language_of_extension(path).is_some());
    let stems: BTreeSet<PathBuf> = known.iter().map(|path| path.with_extension("")).collect();
    sources.extend(other.into_iter().filter(|path| !stems.contains(&path.with_extension("")) && has_expectation(path)));
    sources.extend(known.into_iter().filter(|path| takes_new || has_expectation(path)));
    Ok(())
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own == *extension))
}

fn has_expectation(source: &Path) -> bool {
    source.with_extension("out").exists() || source.with_extension("err").exists()
}

fn about(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}
