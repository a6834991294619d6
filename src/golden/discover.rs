//! Finds the golden tests under some paths.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::Test;
use super::folder::{Folder, is_companion, likely_sources};
use crate::options::Language;

/// Which sources a search takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sources {
    /// Those that have a `.out` or a `.err` file.
    WithExpectedFiles,
    /// Also those that have none yet, for [`Test::bless`] to make tests of.
    AlsoNew,
}

/// What a search has found, in the order of the names.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Found {
    /// A test for each case of each source.
    pub tests: Vec<Test>,
    /// The `.out` and `.err` files that no test uses. Their source has probably been lost or misnamed.
    pub strays: Vec<PathBuf>,
}

/// The tests under each path, which is a folder or one source file, in the order of their names.
pub fn find(paths: &[PathBuf]) -> io::Result<Vec<Test>> {
    Ok(search(paths, Sources::WithExpectedFiles)?.tests)
}

/// As [`find`], and also gives the expected files that have no source.
pub fn search(paths: &[PathBuf], sources: Sources) -> io::Result<Found> {
    let mut search = Search { sources, tests: BTreeSet::new(), strays: BTreeSet::new() };
    // A wildcard can name thousands of files in one folder, which is then listed only once.
    let mut named_files: BTreeMap<&Path, Vec<&Path>> = BTreeMap::new();
    for path in paths {
        if fs::metadata(path).map_err(|error| about(path, &error))?.is_dir() {
            search.add_folder(path)?;
        } else {
            named_files.entry(path.parent().unwrap_or(path)).or_default().push(path);
        }
    }
    for (folder, files) in named_files {
        search.add_files(folder, &files)?;
    }
    Ok(Found { tests: search.tests.into_iter().collect(), strays: search.strays.into_iter().collect() })
}

struct Search {
    sources: Sources,
    tests: BTreeSet<Test>,
    strays: BTreeSet<PathBuf>,
}

impl Search {
    fn add_folder(&mut self, path: &Path) -> io::Result<()> {
        let is_shown = |path: &PathBuf| !path.file_name().unwrap_or_default().as_encoded_bytes().starts_with(b".");
        let Listing { files, folders } = list(path).map_err(|error| about(path, &error))?;
        let folder = Folder::new(files.into_iter().filter(is_shown).collect(), &[]);
        for source in folder.sources() {
            self.tests.extend(folder.tests_of(source, self.sources));
        }
        self.strays.extend(folder.strays());
        for inner in folders.into_iter().filter(is_shown) {
            self.add_folder(&inner)?;
        }
        Ok(())
    }

    fn add_files(&mut self, path: &Path, named: &[&Path]) -> io::Result<()> {
        let mut sources: Vec<PathBuf> = named.iter().filter(|file| !is_companion(file)).map(PathBuf::from).collect();
        // A wildcard names `a.md` and `a.pl0~` along with `a.pl0`.
        if sources.iter().any(|source| Language::of_extension(source).is_some()) {
            sources = likely_sources(sources);
        }
        let folder = Folder::new(list(path).map_err(|error| about(path, &error))?.files, &sources);
        for source in &sources {
            self.tests.extend(folder.tests_of(source, self.sources));
        }
        self.strays.extend(folder.strays().filter(|stray| named.contains(&stray.as_path())));
        Ok(())
    }
}

#[derive(Default)]
struct Listing {
    files: Vec<PathBuf>,
    folders: Vec<PathBuf>,
}

fn list(folder: &Path) -> io::Result<Listing> {
    let mut listing = Listing::default();
    for entry in fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder })? {
        let entry = entry?;
        // A link to a folder does not count as one, since it may lead round in a circle.
        if entry.file_type()?.is_dir() {
            listing.folders.push(folder.join(entry.file_name()));
        } else {
            listing.files.push(folder.join(entry.file_name()));
        }
    }
    Ok(listing)
}

fn about(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}
