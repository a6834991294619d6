//! Runs one language's front end over a source.

use std::cell::RefCell;

use pcode_vm::{Op, Program, Signature};

use super::listings::{ListingFacts, Loaded};
use super::tokens::has_surplus_closer;
use super::{MAX_HANDWRITTEN_BYTES, MachineCode, listings, memory, with_deep_stack};
use crate::diagnostics::{Code, Diagnostic};
use crate::options::{Language, Options, Target};
use crate::parsing::{Alternative, Context, Detail, Journal, Pass, Tables};
use crate::source::{Source, Span};
use crate::translate::{Parameter, Passing, Procedure, SymbolTable, Translated};
use crate::{advice, cminus, message, pl0, pl0plus, pl0x};

/// What came of taking a source to be in some language.
pub(super) struct Attempt {
    pub language: Language,
    pub diagnostics: Vec<Diagnostic>,
    /// What the actions have noticed. It is shown only if the source is valid.
    pub advice: Vec<Diagnostic>,
    pub first_syntax_error: Option<Code>,
    unreported_repairs: usize,
    /// The language was found by content, and the choice was close or against the file's extension.
    pub is_in_doubt: bool,
    /// Meaningless unless `is_valid`.
    pub code: Option<MachineCode>,
    pub table: SymbolTable,
    pub facts: ListingFacts,
    /// The pass stopped at a syntax error, and has not said what it is.
    needs_recovery: bool,
    spans: Vec<Span>,
}

impl Attempt {
    /// Finds out whether the source is valid, as fast as possible.
    pub fn quick(source: &Source, language: Language, options: &Options) -> Attempt {
        let attempt = pass(source, language, options, false, Detail::Nothing);
        if attempt.needs_recovery && needs_second_reading(source, language) {
            attempt.explained(source, options)
        } else {
            attempt
        }
    }

    /// The same attempt, with every error reported.
    pub fn explained(self, source: &Source, options: &Options) -> Attempt {
        let language = self.language;
        if !self.needs_recovery {
            return self;
        }
        drop(self);
        pass(source, language, options, true, Detail::Nothing)
    }

    /// Adds the advice that needs the whole of a valid source.
    pub fn add_advice(&mut self, source: &Source, options: &Options) {
        self.advice.extend(advice::statements_in_comments(source, self.language));
        self.advice.extend(advice::never_assigned(source, self.language, &self.table));
        if options.all_advice {
            self.advice.extend(advice::never_used(source, self.language, &self.table));
            self.advice.extend(self.unreachable_code(source, options));
        }
    }

    fn unreachable_code(&self, source: &Source, options: &Options) -> Vec<Diagnostic> {
        let may_have_some = match (self.language, &self.code) {
            // PL/0 has no statement that jumps away.
            (Language::Pl0 | Language::Pcode | Language::Tm, _) => false,
            (_, Some(MachineCode::Pcode(program))) => advice::has_unreachable_code(&program.code, &self.table),
            _ => true,
        };
        if !may_have_some {
            return Vec::new();
        }
        let Attempt { code, spans, table, .. } =
            again(source, self.language, &Options { target: Target::Pcode, ..*options }, Detail::Spans);
        match code {
            Some(MachineCode::Pcode(program)) => advice::unreachable_code(source, &program.code, &spans, &table),
            _ => Vec::new(),
        }
    }

    pub fn note_choice(&mut self) {
        let errors = self.diagnostics.iter_mut().filter(|diagnostic| self.is_in_doubt && diagnostic.is_error());
        if let Some(first) = errors.min_by_key(|error| error.span.start()) {
            let language = self.language;
            first.add_note(message!("the file was taken to be {language}; --lang chooses another language", language));
        }
    }

    pub fn without_code(self) -> Attempt {
        Attempt { code: None, ..self }
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error())
    }

    pub fn repairs_needed(&self) -> usize {
        self.errors().count() + self.unreported_repairs
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| !diagnostic.is_error())
    }

    pub fn is_valid(&self) -> bool {
        !self.needs_recovery && self.errors().next().is_none()
    }
}

/// The tables of a language's parser. A listing has none.
pub(crate) fn tables_of(language: Language) -> Option<&'static Tables> {
    match language {
        Language::Pl0 => Some(&pl0::grammar::TABLES),
        Language::Pl0Plus => Some(&pl0plus::grammar::TABLES),
        Language::Pl0x => Some(&pl0x::grammar::TABLES),
        Language::Cminus => Some(&cminus::grammar::TABLES),
        Language::Pcode | Language::Tm => None,
    }
}

/// A pass over a source that has been compiled already.
fn again(source: &Source, language: Language, options: &Options, detail: Detail<'_>) -> Attempt {
    pass(source, language, options, needs_second_reading(source, language), detail)
}

/// A program that declares added keywords is read only by the pass that recovers.
fn needs_second_reading(source: &Source, language: Language) -> bool {
    language == Language::Pl0 && !pl0::keywords_declared_as_names(source.text()).is_empty()
}

/// Whether a text fits a language's grammar, whatever its names mean.
pub(crate) fn parses(text: String, language: Language) -> bool {
    !pass(&Source::new("", text), language, &Options::default(), false, Detail::Nothing).needs_recovery
}

pub(super) fn spans(source: &Source, language: Language, options: &Options) -> Vec<Span> {
    again(source, language, options, Detail::Spans).spans
}

pub(super) fn alternatives(source: &Source, language: Language, options: &Options) -> Vec<Alternative> {
    let found = RefCell::default();
    pass(source, language, options, true, Detail::Alternatives(&found));
    found.take()
}

pub(super) fn replay(source: &Source, language: Language, options: &Options, journal: Journal<'_>) {
    again(source, language, options, Detail::Journal(journal));
}

pub(super) fn table_of_replay(source: &Source, language: Language, options: &Options) -> SymbolTable {
    again(source, language, options, Detail::Nothing).table
}

pub(super) fn table_with_uses(source: &Source, language: Language, options: &Options) -> SymbolTable {
    past_errors(source, language, options, Detail::Uses).table
}

pub(super) fn draft(
    source: &Source,
    language: Language,
    options: &Options,
) -> (Option<MachineCode>, Vec<Span>, SymbolTable) {
    let Attempt { code, spans, table, .. } = past_errors(source, language, options, Detail::Spans);
    (code, spans, table)
}

fn past_errors(source: &Source, language: Language, options: &Options, detail: Detail<'_>) -> Attempt {
    let attempt = again(source, language, options, detail);
    if attempt.needs_recovery { pass(source, language, options, true, detail) } else { attempt }
}

fn pass(source: &Source, language: Language, options: &Options, recovers: bool, detail: Detail<'_>) -> Attempt {
    // This excuses some errors, so it must not be set for a second reading, which may meet no syntax error.
    let has_surplus_closer = recovers
        && source.text().len() <= MAX_HANDWRITTEN_BYTES
        && has_surplus_closer(source, language)
        && !needs_second_reading(source, language);
    let pass = Pass { strict: options.strict, layout: options.layout, recovers, has_surplus_closer, detail };
    let context = Context::new(source, pass);
    let Product { code, spans, table, facts } = translate(&context, language, options);
    Attempt {
        language,
        diagnostics: context.diagnostics.take(),
        advice: context.advice.take(),
        first_syntax_error: context.first_syntax_error.get(),
        unreported_repairs: context.unreported.get(),
        is_in_doubt: false,
        code,
        table,
        facts,
        needs_recovery: context.needs_recovery.get(),
        spans,
    }
}

/// What a front end makes.
#[derive(Default)]
struct Product {
    code: Option<MachineCode>,
    spans: Vec<Span>,
    table: SymbolTable,
    facts: ListingFacts,
}

fn translate<'s>(context: &'s Context<'s>, language: Language, options: &Options) -> Product {
    let source = context.source;
    let factor = if language == Language::Cminus { memory::TO_BUILD_TREE } else { memory::TO_TRANSLATE };
    if !memory::suffices(source.text().len(), factor) {
        context.halt(Diagnostic::error(Code::SourceTooLarge, Span::at(0), memory::shortage()));
        return Product::default();
    }
    match language {
        Language::Pl0 => pcode(source, pl0::translate(context)),
        Language::Pl0Plus => pcode(source, pl0plus::translate(context)),
        Language::Pl0x => pcode(source, with_deep_stack(context, || pl0x::translate(context))),
        Language::Cminus => match with_deep_stack(context, || cminus::translate(context, options.target)) {
            (translated, None) => pcode(source, translated),
            (translated, Some(mut generated)) => {
                let spans = std::mem::take(&mut generated.spans);
                let code = MachineCode::Tm { program: generated.program(), generated: Some(generated) };
                Product { code: Some(code), spans, table: translated.table, ..Product::default() }
            }
        },
        Language::Pcode | Language::Tm => {
            let Loaded { code, spans, facts } = listings::load(context, language, options);
            Product { code, spans, facts, ..Product::default() }
        }
    }
}

fn pcode(source: &Source, Translated { code, spans, table }: Translated) -> Product {
    let mut program = Program::new(code);
    let has_functions = table.procedures.iter().any(|procedure| procedure.parameters.is_some());
    if has_functions && program.code.iter().any(|instruction| instruction.op == Op::CallStack) {
        program.signatures = table.procedures.iter().filter_map(|procedure| signature(source, procedure)).collect();
    }
    Product { code: Some(MachineCode::Pcode(program)), spans, table, ..Product::default() }
}

/// The names that `callstack()` prints.
fn signature(source: &Source, procedure: &Procedure) -> Option<Signature> {
    let cell_names = |parameter: &Parameter| {
        let name = source.slice(parameter.name);
        match parameter.passing {
            Passing::Value => vec![name.to_owned()],
            Passing::Reference => vec![format!("&{name}")],
            Passing::Array(_) => vec![format!("&{name}"), format!("{name}.length")],
            Passing::Function(_) => vec![format!("{name}.link"), format!("{name}.entry")],
        }
    };
    Some(Signature {
        entry: procedure.entry?.address(),
        end: procedure.end.checked_sub(1)?,
        name: source.slice(procedure.name).to_owned(),
        arguments: procedure.parameters.as_ref()?.iter().flat_map(cell_names).collect(),
    })
}
