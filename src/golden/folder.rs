//! Which files of one folder belong together.
//!
//! A file's stem is its path without the extension. `sum.in` and `sum.out` have the stem of `sum.pl0`, and are its
//! plain case. No source has the stem of `sum.big.out`, so that is the case `big` of the next shorter stem, `sum`.
//! But a case has its own input or flags. With neither, it is what a lost `sum.big.pl0` has left behind.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::{Sources, Test, read_text};
use crate::options::Language;

/// Files with these extensions are not taken for sources, whatever stands beside them.
const NOT_SOURCES: [&str; 10] = ["bak", "csv", "doc", "docx", "html", "json", "log", "md", "pdf", "xml"];

/// The files that go with a test, and so are never its source.
const COMPANIONS: [&str; 4] = ["in", "out", "err", "args"];

/// The companions that have one stem.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Case {
    pub stem: PathBuf,
    /// By their extensions in lower case.
    files: BTreeMap<&'static str, PathBuf>,
}

impl Case {
    fn new(stem: PathBuf) -> Case {
        Case { stem, files: BTreeMap::new() }
    }

    /// The case that a companion belongs to, when there is no source to gather its files.
    pub fn around(companion: &Path) -> Case {
        let mut case = Case::new(stem_of(companion));
        for extension in COMPANIONS {
            let spellings =
                [extension.to_owned(), extension.to_ascii_uppercase()].map(|it| companion.with_extension(it));
            case.files.extend(spellings.into_iter().find(|path| path.is_file()).map(|path| (extension, path)));
        }
        case
    }

    /// The file with an extension: as it is spelt if it exists, and else as it would be written.
    pub fn path(&self, extension: &str) -> PathBuf {
        self.files.get(extension).cloned().unwrap_or_else(|| self.stem.with_added_extension(extension))
    }

    pub fn paths(&self) -> [PathBuf; 4] {
        COMPANIONS.map(|extension| self.path(extension))
    }

    pub fn has(&self, extension: &str) -> bool {
        self.files.contains_key(extension)
    }

    fn expected_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.values().filter(|path| is_expected_file(path))
    }

    fn is_test(&self) -> bool {
        self.has("out") || self.has("err")
    }
}

/// The cases of the sources that have one stem.
struct Family {
    plain: Case,
    further: Vec<Case>,
}

pub(super) struct Folder {
    /// The files that may be sources.
    candidates: Vec<PathBuf>,
    /// By the stem of their sources.
    families: BTreeMap<PathBuf, Family>,
    /// The companions that no source has.
    unused: Vec<PathBuf>,
}

impl Folder {
    /// `named` are sources whatever their extensions, because the user has said so.
    pub fn new(files: Vec<PathBuf>, named: &[PathBuf]) -> Folder {
        let (companions, others): (Vec<PathBuf>, Vec<PathBuf>) = files.into_iter().partition(|path| is_companion(path));
        let mut folder = Folder { candidates: likely_sources(others), families: BTreeMap::new(), unused: Vec::new() };
        let mut stems = Stems::default();
        for source in named.iter().chain(&folder.candidates) {
            let stem = stem_of(source);
            stems.add(&stem);
            folder.families.insert(stem.clone(), Family { plain: Case::new(stem), further: Vec::new() });
        }
        for case in folder.group_by_stem(companions) {
            folder.adopt(case, &stems);
        }
        folder
    }

    fn group_by_stem(&mut self, mut companions: Vec<PathBuf>) -> Vec<Case> {
        // Of `a.OUT` and `a.out`, the one in lower case comes last, and so counts.
        companions.sort();
        let mut cases: BTreeMap<PathBuf, Case> = BTreeMap::new();
        for path in companions {
            let Some(extension) = extension_among(&path, &COMPANIONS) else { continue };
            let case = cases.entry(stem_of(&path)).or_insert_with_key(|stem| Case::new(stem.clone()));
            self.unused.extend(case.files.insert(extension, path));
        }
        cases.into_values().collect()
    }

    /// Gives a case to the sources that it belongs to.
    fn adopt(&mut self, case: Case, stems: &Stems) {
        let Some(family) = stems.owner_of(&case.stem).and_then(|owner| self.families.get_mut(owner)) else {
            return self.unused.extend(case.files.into_values());
        };
        if case.stem == family.plain.stem {
            // These take the place of any whose stem is in another letter case.
            for (extension, path) in case.files {
                self.unused.extend(family.plain.files.insert(extension, path));
            }
        } else if case.expected_files().any(|path| is_binary(path)) {
            // The `a.out` that a C compiler has left is nothing to do with `A.pl0`.
        } else if lower_case(&case.stem) == lower_case(&family.plain.stem) {
            for (extension, path) in case.files {
                match family.plain.files.entry(extension) {
                    Entry::Vacant(place) => {
                        place.insert(path);
                    }
                    Entry::Occupied(_) => self.unused.push(path),
                }
            }
        } else if case.has("in") || case.has("args") {
            family.further.push(case);
        } else {
            self.unused.extend(case.files.into_values());
        }
    }

    /// The files that look like sources. Where the extension does not show that, an expected file must.
    pub fn sources(&self) -> impl Iterator<Item = &Path> {
        let has_test = |source: &Path| {
            let Family { plain, further } = &self.families[&stem_of(source)];
            plain.is_test() || further.iter().any(Case::is_test)
        };
        let candidates = self.candidates.iter().map(PathBuf::as_path);
        candidates.filter(move |source| Language::of_extension(source).is_some() || has_test(source))
    }

    pub fn tests_of(&self, source: &Path, wanted: Sources) -> Vec<Test> {
        let Family { plain, further } = &self.families[&stem_of(source)];
        let is_wanted = |case: &Case| case.is_test() || wanted == Sources::AlsoNew && case.has("in");
        let test = |further: Option<&Case>| Test {
            source: source.to_owned(),
            plain: plain.clone(),
            further: further.cloned(),
        };
        let mut tests: Vec<Test> = further.iter().filter(|case| is_wanted(case)).map(|case| test(Some(case))).collect();
        // A program that has only further cases probably needs their input, and gets no plain one.
        if is_wanted(plain) || wanted == Sources::AlsoNew && tests.is_empty() {
            tests.push(test(None));
        }
        tests
    }

    /// The expected files that belong to no source.
    pub fn strays(&self) -> impl Iterator<Item = PathBuf> {
        self.unused.iter().filter(|path| is_expected_file(path) && path.is_file() && !is_binary(path)).cloned()
    }
}

/// The stems of a folder's sources.
#[derive(Default)]
struct Stems {
    exact: BTreeSet<PathBuf>,
    /// Windows does not tell `A.out` from `a.out`, and a folder of tests should mean the same everywhere.
    by_lower_case: BTreeMap<PathBuf, PathBuf>,
}

impl Stems {
    fn add(&mut self, stem: &Path) {
        self.exact.insert(stem.to_owned());
        self.by_lower_case.entry(lower_case(stem)).or_insert_with(|| stem.to_owned());
    }

    /// The longest of them that a companion's stem starts with: `a.b.c`, or else `a.b`, or else `a`.
    fn owner_of(&self, stem: &Path) -> Option<&PathBuf> {
        if let Some(owner) = self.exact.get(stem).or_else(|| self.by_lower_case.get(&lower_case(stem))) {
            return Some(owner);
        }
        stem.extension().and_then(|_| self.owner_of(&stem_of(stem)))
    }
}

/// Any extension may be that of a source, but not that of `a.txt` or `a.pl0~` beside `a.pl0`.
pub(super) fn likely_sources(mut files: Vec<PathBuf>) -> Vec<PathBuf> {
    files.retain(|path| path.is_file() && extension_among(path, &NOT_SOURCES).is_none());
    let is_known = |path: &PathBuf| Language::of_extension(path).is_some();
    let known_stems: BTreeSet<PathBuf> = files.iter().filter(|path| is_known(path)).map(|path| stem_of(path)).collect();
    files.retain(|path| is_known(path) || !known_stems.contains(&stem_of(path)));
    files.sort();
    files
}

pub(super) fn is_companion(path: &Path) -> bool {
    extension_among(path, &COMPANIONS).is_some()
}

fn is_expected_file(path: &Path) -> bool {
    extension_among(path, &["out", "err"]).is_some()
}

fn is_binary(path: &Path) -> bool {
    path.is_file() && matches!(read_text(path), Err(error) if error.kind() == std::io::ErrorKind::InvalidData)
}

fn extension_among(path: &Path, extensions: &[&'static str]) -> Option<&'static str> {
    let own = path.extension()?;
    extensions.iter().copied().find(|extension| own.eq_ignore_ascii_case(extension))
}

fn stem_of(path: &Path) -> PathBuf {
    path.with_extension("")
}

fn lower_case(path: &Path) -> PathBuf {
    path.to_str().map_or(path.to_owned(), |text| text.to_lowercase().into())
}
