//! From a file's bytes to code: choose a reading and a language, and run that front end.

mod clues;
mod detect;
mod front_end;
mod layout;
mod listing_problems;
mod listing_signs;
mod listings;
mod memory;
mod repairs;
mod tokens;

use std::borrow::Cow;
use std::sync::OnceLock;

pub(crate) use detect::language_of_extension;
pub(crate) use front_end::{parses, tables_of};
#[cfg(not(target_family = "wasm"))]
pub(crate) use memory::has_room_for_any_source;
pub(crate) use memory::with_deep_stack;
pub use tokens::TokenKind;
pub(crate) use tokens::{lexer_changes, tokens};

use self::front_end::Attempt;
use self::listings::ListingFacts;
use crate::cminus::TmCode;
use crate::diagnostics::{Code, Diagnostic, MAX_ERRORS, quoted};
use crate::machines::Machine;
use crate::options::{Language, Options, Target};
use crate::parsing::Journal;
use crate::source::{self, MAX_SOURCE_BYTES, Source, Span};
use crate::translate::SymbolTable;
use crate::{Message, message};

/// A larger file was made by a program. It is not worth extra passes to second-guess its encoding or its brackets.
const MAX_HANDWRITTEN_BYTES: usize = 1 << 20;

/// A compiled file: its code if it has no errors, and its diagnostics.
#[derive(Debug)]
pub struct Compilation {
    source: Source,
    language: Language,
    pub(crate) options: Options,
    diagnostics: Vec<Diagnostic>,
    pub(crate) code: Option<MachineCode>,
    pub(crate) table: SymbolTable,
    facts: ListingFacts,
    spans: OnceLock<Vec<Span>>,
}

#[derive(Debug)]
pub(crate) enum MachineCode {
    Pcode(pcode_vm::Program),
    Tm { program: tiny_machine::Program, generated: Option<TmCode> },
}

/// Compiles a source or loads a listing. `name` is for messages, and its extension helps to tell the language.
pub fn compile(name: &str, bytes: &[u8], options: &Options) -> Compilation {
    compile_bytes(name, bytes.into(), options)
}

/// As [`compile`], for a caller that can give up the bytes, which saves a copy of them.
pub fn compile_owned(name: &str, bytes: Vec<u8>, options: &Options) -> Compilation {
    compile_bytes(name, bytes.into(), options)
}

/// Loads a file as a listing, even if it also holds a valid source.
pub(crate) fn compile_listing(name: &str, bytes: &[u8], options: &Options) -> Compilation {
    let by_content = || {
        let source = source::readings(name, bytes.into(), None).next()?;
        Some(listing_signs::likelier_kind(source.text()))
    };
    let by_name = language_of_extension(name.as_ref()).filter(|language| language.is_listing());
    let language = options.language.or(by_name).or_else(by_content).unwrap_or(Language::Pcode);
    compile(name, bytes, &Options { language: Some(language), ..*options })
}

fn compile_bytes(name: &str, bytes: Cow<'_, [u8]>, options: &Options) -> Compilation {
    let size = bytes.len();
    if size > MAX_SOURCE_BYTES {
        let message = message!("the file is larger than the limit of 64 MiB");
        return Compilation::refused(name, options, Code::SourceTooLarge, message);
    }
    if !memory::suffices(size, memory::TO_DECODE) {
        return Compilation::refused(name, options, Code::SourceTooLarge, memory::shortage());
    }
    let mut best: Option<Compilation> = None;
    for source in source::readings(name, bytes, options.encoding.map(|encoding| encoding.0)) {
        let compilation = Compilation::new(source, options);
        if compilation.code.is_some() || size > MAX_HANDWRITTEN_BYTES {
            return compilation;
        }
        if best.as_ref().is_none_or(|best| compilation.errors().count() < best.errors().count()) {
            best = Some(compilation);
        }
    }
    best.unwrap_or_else(|| {
        Compilation::refused(name, options, Code::NotText, message!("this is a binary file, not the text of a program"))
    })
}

impl Compilation {
    fn new(source: Source, options: &Options) -> Compilation {
        let mut attempt = detect::compile(&source, options);
        if attempt.is_valid() {
            attempt.add_advice(&source, options);
        }
        repairs::try_out(&mut attempt, &source, options);
        attempt.note_choice();
        let Attempt { language, mut diagnostics, advice, mut code, table, facts, .. } = attempt;
        if let Some(mut warning) = first_look_alike(&source, language, options) {
            warning.apply_strictness(options.strict);
            diagnostics.push(warning);
        }
        if diagnostics.iter().any(Diagnostic::is_error) {
            code = None;
        } else {
            diagnostics.extend(advice);
        }
        diagnostics.retain(|diagnostic| !options.allowed.contains(diagnostic.code));
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start());
        let last_shown = diagnostics.iter().enumerate().filter(|(_, found)| found.is_error()).nth(MAX_ERRORS - 1);
        if let Some((last, _)) = last_shown {
            diagnostics.truncate(last + 1);
            diagnostics[last].add_note(message!("stopped after {count} errors", count = MAX_ERRORS));
        }
        Compilation { source, language, options: *options, diagnostics, code, table, facts, spans: OnceLock::new() }
    }

    fn refused(name: &str, options: &Options, code: Code, message: Message) -> Compilation {
        Compilation {
            source: Source::new(name, String::new()),
            language: options.language.unwrap_or(Language::Pl0),
            options: *options,
            diagnostics: vec![Diagnostic::error(code, Span::at(0), message)],
            code: None,
            table: SymbolTable::default(),
            facts: ListingFacts::default(),
            spans: OnceLock::new(),
        }
    }

    /// The decoded file, which the diagnostics refer to.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The language that the file was taken to be in.
    pub fn language(&self) -> Language {
        self.language
    }

    /// The errors, warnings and advice, in the order of the source.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Remarks that are about no one place, such as that text around a listing was skipped.
    pub fn notes(&self) -> &[crate::Message] {
        &self.facts.notes
    }

    /// For a p-code listing, the machine that it was taken to be for.
    pub(crate) fn machine(&self) -> Option<Machine> {
        self.facts.machine
    }

    /// Whether there is an error, and so no code.
    pub fn has_errors(&self) -> bool {
        self.code.is_none()
    }

    /// The code as a file that runs by itself, unless there are errors.
    pub fn listing(&self) -> Option<String> {
        Some(match self.code.as_ref()? {
            MachineCode::Pcode(program) => pcode_vm::listing::write(program),
            MachineCode::Tm { generated: Some(code), .. } => code.listing(&self.source, self.spans()),
            MachineCode::Tm { generated: None, .. } => self.source.text().to_owned(),
        })
    }

    /// The code, if there are no errors and it is for the p-code machine.
    pub fn pcode(&self) -> Option<&pcode_vm::Program> {
        match &self.code {
            Some(MachineCode::Pcode(program)) => Some(program),
            _ => None,
        }
    }

    /// The code, if there are no errors and it is for the Tiny Machine.
    pub fn tm_code(&self) -> Option<&tiny_machine::Program> {
        match &self.code {
            Some(MachineCode::Tm { program, .. }) => Some(program),
            _ => None,
        }
    }

    /// Whether the file is binary or too large, so that there is nothing to show of it but that error.
    pub fn is_refused(&self) -> bool {
        self.errors().any(|error| matches!(error.code, Code::NotText | Code::SourceTooLarge))
    }

    fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error())
    }

    /// The text that each instruction came from. Few runs ask, so it is found by translating the source again.
    pub(crate) fn spans(&self) -> &[Span] {
        self.spans.get_or_init(|| front_end::spans(&self.source, self.language, &self.options))
    }

    /// Translates the source again up to its first syntax error, and tells `journal` of each step.
    pub(crate) fn replay(&self, journal: Journal<'_>) {
        front_end::replay(&self.source, self.language, &self.options, journal);
    }

    /// The symbols that `replay` speaks of, if they are not those of `table`, which went on past a syntax error.
    pub(crate) fn table_of_replay(&self) -> Option<SymbolTable> {
        if self.has_errors() {
            Some(front_end::table_of_replay(&self.source, self.language, &self.options))
        } else {
            None
        }
    }

    /// The p-code that a faulty source gives in spite of its errors. It is for looking at, and must never be run.
    pub(crate) fn draft(&self) -> Compilation {
        let source = Source::new(self.source.name(), self.source.saved_text().to_owned());
        let options = Options { target: Target::Pcode, ..self.options };
        let (code, spans, table) = front_end::draft(&source, self.language, &options);
        let (language, diagnostics, facts) = (self.language, Vec::new(), ListingFacts::default());
        Compilation { source, language, options, diagnostics, code, table, facts, spans: spans.into() }
    }

    /// Translates the source again, past any errors, to find where each name is used.
    pub(crate) fn table_with_uses(&self) -> SymbolTable {
        front_end::table_with_uses(&self.source, self.language, &self.options)
    }
}

/// The one warning for a file with full-width punctuation or the like. In comments and in quotes those are just text.
fn first_look_alike(source: &Source, language: Language, options: &Options) -> Option<Diagnostic> {
    let look_alikes = source.look_alikes();
    if look_alikes.is_empty() {
        return None;
    }
    let first_in = |span: Span| {
        let first_after = look_alikes.partition_point(|look_alike| look_alike.end() <= span.start());
        look_alikes.get(first_after).copied().filter(|look_alike| look_alike.overlaps(span))
    };
    let span = match language {
        Language::Pcode | Language::Tm => {
            front_end::spans(source, language, options).into_iter().filter_map(first_in).min_by_key(|span| span.start())
        }
        _ => tokens(source, language).find_map(|(kind, span)| match kind {
            TokenKind::Comment | TokenKind::Text => first_in(Span::new(span.start(), span.start() + 1)),
            _ => first_in(span),
        }),
    }?;
    let (typed, meant) = (source.as_written(span), source.slice(span));
    let message =
        message!("{typed} is not ASCII, and stands for {meant}", typed = quoted(typed), meant = quoted(meant));
    let warning = Diagnostic::warning(Code::LookAlike, span, message).replace(span, meant);
    Some(warning.note(message!("switch the input method to English; only the first is reported")))
}
