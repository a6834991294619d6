//! Reads and checks the set-up file.

use std::ops::RangeInclusive;
use std::path::{Component, Path, PathBuf};
use std::time::Duration;

use clap::ValueEnum;
use regex_lite::Regex;
use serde::Deserialize;
use toml::Spanned;

use super::spelling::{Form, Spelling};
use crate::diagnostics::quoted;
use crate::machines::Machine;
use crate::options::Language;
use crate::settings::{self, SettingsError, SettingsFile};
use pcode_vm::Op;

const DEFAULT_SECONDS: f64 = 10.0;
const DEFAULT_RANDOM_PROGRAMS: usize = 50;

/// What is to be graded, and how. It has been checked, but its tests have not been looked for.
#[derive(Debug)]
pub struct Setup {
    pub(super) language: Language,
    pub(super) subject: Subject,
    pub(super) spelling: Spelling,
    pub(super) groups: Vec<Group>,
    /// The files that it was read from.
    pub(super) files: Vec<PathBuf>,
}

#[derive(Debug)]
pub(super) enum Subject {
    Compiler(Box<Compiler>),
    /// The name of the program's file.
    Program(PathBuf),
}

#[derive(Debug)]
pub(super) struct Compiler {
    pub build: Option<String>,
    pub command: String,
    pub stdin: String,
    pub listing: Option<ListingPlace>,
    /// `None` leaves both of these to be told from each listing.
    pub listing_language: Option<Language>,
    pub machine: Option<Machine>,
    /// Present if the command's own run is judged.
    pub output_after: Option<Regex>,
    pub rejects: Option<Regex>,
    pub time: Duration,
    pub build_time: Duration,
}

#[derive(Debug)]
pub(super) enum ListingPlace {
    StandardOutput,
    File(String),
}

#[derive(Debug)]
pub(super) struct Group {
    pub name: String,
    pub tests: Tests,
    pub points: Option<f64>,
    pub is_hidden: bool,
}

#[derive(Debug)]
pub(super) enum Tests {
    Golden(PathBuf),
    Builtin,
    Random(usize),
}

// The file as it is written.

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenSetup {
    language: Spanned<String>,
    program: Option<Spanned<String>>,
    compiler: Option<Spanned<WrittenCompiler>>,
    #[serde(default)]
    spelling: WrittenSpelling,
    #[serde(default)]
    group: Vec<Spanned<WrittenGroup>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenCompiler {
    build: Option<String>,
    command: Spanned<String>,
    stdin: Option<String>,
    listing: Option<Spanned<String>>,
    machine: Option<Spanned<String>>,
    output_after: Option<Spanned<String>>,
    rejects: Option<Spanned<String>>,
    seconds: Option<Spanned<f64>>,
    build_seconds: Option<Spanned<f64>>,
}

#[derive(Deserialize, Default)]
#[serde(deny_unknown_fields)]
struct WrittenSpelling {
    not_equal: Option<String>,
    write: Option<Spanned<String>>,
    read: Option<Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenGroup {
    name: Option<String>,
    tests: Option<String>,
    #[serde(default)]
    builtin: bool,
    random: Option<Spanned<i64>>,
    points: Option<Spanned<f64>>,
    #[serde(default)]
    hidden: bool,
}

impl Setup {
    /// A set-up to start from, with a comment on every key.
    pub const TEMPLATE: &str = include_str!("template.toml");

    /// Reads a set-up file.
    pub fn read(path: &Path) -> Result<Setup, SettingsError> {
        let folder = path.parent().unwrap_or(path);
        let mut setup = Setup::from_toml(&path.to_string_lossy(), &settings::read_file(path)?, folder)?;
        setup.files.push(path.to_owned());
        Ok(setup)
    }

    /// Reads the text of a set-up, whose paths start from `folder`. `name` is for messages.
    pub fn from_toml(name: &str, bytes: &[u8], folder: &Path) -> Result<Setup, SettingsError> {
        let file = SettingsFile::new(name, bytes)?;
        let written: WrittenSetup = file.parse()?;
        let reader = Reader { language: language(&file, &written.language)?, file, folder };
        let subject = match (&written.compiler, &written.program) {
            (Some(compiler), None) => Subject::Compiler(Box::new(reader.compiler(compiler.get_ref())?)),
            (None, Some(program)) => Subject::Program(reader.path_inside(program)?.into()),
            (Some(_), Some(program)) => {
                return Err(reader.file.error(program, "give `program` or `[compiler]`, not both"));
            }
            (None, None) => {
                return Err(reader.file.error_at(0..0, "the set-up needs a `[compiler]` table, or a `program`"));
            }
        };
        let machine_name = written.compiler.as_ref().and_then(|compiler| compiler.get_ref().machine.as_ref());
        Ok(Setup {
            language: reader.language,
            spelling: reader.spelling(&written.spelling, &subject)?,
            groups: reader.groups(&written.group, &subject)?,
            subject,
            files: Vec::from_iter(machine_name.map(|name| folder.join(name.get_ref()))),
        })
    }

    pub(super) fn compiler(&self) -> Option<&Compiler> {
        match &self.subject {
            Subject::Compiler(compiler) => Some(compiler),
            Subject::Program(_) => None,
        }
    }

    /// Whether the machine prints each value that it stores.
    pub(super) fn stores_print(&self) -> bool {
        self.compiler().and_then(|compiler| compiler.machine).is_some_and(|it| it.instructions().stores_print)
    }

    /// The name under which a compiler gets each test. The textbook's compiler has room for nine letters.
    pub(super) fn source_name(&self) -> &'static str {
        match self.language {
            Language::Cminus => "test.cm",
            Language::Pl0x => "test.pl0x",
            _ => "test.pl0",
        }
    }
}

fn language(file: &SettingsFile, name: &Spanned<String>) -> Result<Language, SettingsError> {
    let mut names = Vec::new();
    for language in Language::value_variants().iter().filter(|language| !language.is_listing()) {
        let Some(value) = language.to_possible_value() else { continue };
        if value.matches(name.get_ref(), true) {
            return Ok(*language);
        }
        names.push(value.get_name().to_owned());
    }
    Err(file
        .error(name, format!("there is no language {}; choose one of {}", quoted(name.get_ref()), names.join(", "))))
}

struct Reader<'a> {
    file: SettingsFile,
    folder: &'a Path,
    language: Language,
}

impl Reader<'_> {
    fn compiler(&self, written: &WrittenCompiler) -> Result<Compiler, SettingsError> {
        if written.command.get_ref().trim().is_empty() {
            return Err(self.file.error(&written.command, "the command is empty"));
        }
        let listing = match &written.listing {
            None => None,
            Some(dash) if dash.get_ref() == "-" => Some(ListingPlace::StandardOutput),
            Some(name) => Some(ListingPlace::File(self.path_inside(name)?)),
        };
        let (listing_language, machine) = match &written.machine {
            None => (None, None),
            Some(name) if name.get_ref().eq_ignore_ascii_case("tm") => (Some(Language::Tm), None),
            Some(name) => {
                let machine = Machine::find(name.get_ref(), self.folder);
                (Some(Language::Pcode), Some(machine.map_err(|error| self.file.error(name, error.to_string()))?))
            }
        };
        let mut output_after = self.pattern(written.output_after.as_ref())?;
        if listing.is_none() && output_after.is_none() {
            output_after = Regex::new("").ok();
        }
        let rejects = self.pattern(written.rejects.as_ref())?;
        if let (Some(pattern), Some(written)) = (&rejects, &written.rejects)
            && pattern.is_match("")
        {
            return Err(self
                .file
                .error(written, "this pattern matches anything, so every program would count as refused"));
        }
        let seconds = self.number(written.seconds.as_ref(), 0.001..=86_400.0)?.unwrap_or(DEFAULT_SECONDS);
        let build_seconds = self.number(written.build_seconds.as_ref(), 0.001..=86_400.0)?.unwrap_or(10.0 * seconds);
        Ok(Compiler {
            build: written.build.clone(),
            command: written.command.get_ref().clone(),
            stdin: written.stdin.clone().unwrap_or_else(|| "{input}".to_owned()),
            listing,
            listing_language,
            machine,
            output_after,
            rejects,
            time: Duration::from_secs_f64(seconds),
            build_time: Duration::from_secs_f64(build_seconds),
        })
    }

    /// `^` and `$` match at each line, as in `grep`.
    fn pattern(&self, written: Option<&Spanned<String>>) -> Result<Option<Regex>, SettingsError> {
        let Some(written) = written else { return Ok(None) };
        let built = regex_lite::RegexBuilder::new(written.get_ref()).multi_line(true).build();
        built.map(Some).map_err(|error| self.file.error(written, format!("this is not a regular expression: {error}")))
    }

    fn number(&self, written: Option<&Spanned<f64>>, range: RangeInclusive<f64>) -> Result<Option<f64>, SettingsError> {
        match written {
            Some(number) if !range.contains(number.get_ref()) => {
                Err(self.file.error(number, format!("this number must be from {} to {}", range.start(), range.end())))
            }
            _ => Ok(written.map(|number| *number.get_ref())),
        }
    }

    fn path_inside(&self, written: &Spanned<String>) -> Result<String, SettingsError> {
        let path = Path::new(written.get_ref());
        if path.file_name().is_none()
            || !path.components().all(|it| matches!(it, Component::Normal(_) | Component::CurDir))
        {
            return Err(self.file.error(written, "this must name a file inside the submission's folder"));
        }
        Ok(written.get_ref().clone())
    }

    fn spelling(&self, written: &WrittenSpelling, subject: &Subject) -> Result<Spelling, SettingsError> {
        let machine = if let Subject::Compiler(compiler) = subject { compiler.machine } else { None };
        let form = |written: &Option<Spanned<String>>, op: Op| match written {
            // A compiler for a machine that cannot write has no `write`.
            None if machine.is_some_and(|machine| !machine.instructions().can(op)) => Ok(Form::Absent),
            None => Ok(Form::Usual),
            Some(none) if none.get_ref() == "none" => Ok(Form::Absent),
            Some(template) if template.get_ref().contains('\n') => {
                Err(self.file.error(template, "this must be one line"))
            }
            // C-Minus's `input()` has nothing to put in a hole.
            Some(template)
                if template.get_ref().contains("{}") || op == Op::Read && self.language == Language::Cminus =>
            {
                Ok(Form::Template(template.get_ref().clone()))
            }
            Some(other) => Err(self.file.error(other, "this must be `none`, or have `{}` in it, as `print({})` has")),
        };
        let (write, read) = (form(&written.write, Op::Write)?, form(&written.read, Op::Read)?);
        if let (Some(none), Form::Absent, Language::Cminus) = (&written.write, &write, self.language) {
            return Err(self.file.error(none, "C-Minus cannot be tested without its `output`"));
        }
        Ok(Spelling { language: self.language, not_equal: written.not_equal.clone(), write, read })
    }

    fn groups(&self, written: &[Spanned<WrittenGroup>], subject: &Subject) -> Result<Vec<Group>, SettingsError> {
        let is_compiler = matches!(subject, Subject::Compiler(_));
        let has_suite = self.language != Language::Pl0x;
        if written.is_empty() && is_compiler {
            let group = |name: &str, tests| Group { name: name.to_owned(), tests, points: None, is_hidden: false };
            let builtin = has_suite.then(|| group("builtin", Tests::Builtin));
            return Ok(builtin.into_iter().chain([group("random", Tests::Random(DEFAULT_RANDOM_PROGRAMS))]).collect());
        }
        if written.is_empty() {
            return Err(self.file.error_at(0..0, "a `program` needs a `[[group]]` with `tests`"));
        }
        let mut groups: Vec<Group> = Vec::new();
        for table in written {
            let group = self.group(table)?;
            let problem = match group.tests {
                _ if groups.iter().any(|other| other.name == group.name) => "another group has the same name",
                Tests::Builtin | Tests::Random(_) if !is_compiler => {
                    "built-in and random tests are only for a compiler"
                }
                Tests::Builtin if !has_suite => "there is no built-in suite for PL/0x; try `random = 50`",
                _ => {
                    groups.push(group);
                    continue;
                }
            };
            return Err(self.file.error(table, problem));
        }
        Ok(groups)
    }

    fn group(&self, table: &Spanned<WrittenGroup>) -> Result<Group, SettingsError> {
        let written = table.get_ref();
        let (tests, usual_name) = match (&written.tests, written.builtin, &written.random) {
            (Some(path), false, None) => (Tests::Golden(self.folder.join(path)), path.as_str()),
            (None, true, None) => (Tests::Builtin, "builtin"),
            (None, false, Some(count)) => match *count.get_ref() {
                count @ 1..=10_000 => (Tests::Random(count as usize), "random"),
                _ => return Err(self.file.error(count, "this number must be from 1 to 10000")),
            },
            _ => {
                return Err(self.file.error(table, "a group needs just one of `tests`, `builtin = true` and `random`"));
            }
        };
        Ok(Group {
            name: written.name.clone().unwrap_or_else(|| usual_name.to_owned()),
            tests,
            points: self.number(written.points.as_ref(), 0.0..=1_000_000.0)?,
            is_hidden: written.hidden,
        })
    }
}
