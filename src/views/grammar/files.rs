//! Grammars and tables from their files' bytes, decoded as sources are.

use std::path::Path;

use lr_tables::by_hand;
use lr_tables::parse::{self, Token};
use lr_tables::rewrite::RewriteError;
use lr_tables::{Grammar, ReadOptions, Remark, RemarkKind, Table, TooLarge};

use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::options::{Encoding, Language};
use crate::source::{self, MAX_SOURCE_BYTES, Source, Span};
use crate::{Message, message};

/// A grammar that has one of these has been decoded rightly.
const TELLING_CHARACTERS: [char; 4] = ['ε', '→', '空', 'λ'];

/// A file that has been read.
#[derive(Debug)]
#[non_exhaustive]
pub struct File<T> {
    /// The decoded text, which the diagnostics refer to.
    pub source: Source,
    /// What it holds, unless there is an error.
    pub content: Option<T>,
    /// The error, or the warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// What was assumed, where the text could be read in two ways. Each names its line.
    pub notes: Vec<Message>,
}

/// An error that is about a whole grammar.
pub trait Refusal {
    /// The error, placed at the start of the grammar's file.
    fn diagnostic(&self) -> Diagnostic;
}

impl Refusal for TooLarge {
    fn diagnostic(&self) -> Diagnostic {
        Diagnostic::error(Code::GrammarTooLarge, Span::at(0), self.message())
    }
}

impl Refusal for RewriteError {
    fn diagnostic(&self) -> Diagnostic {
        let code = if *self == RewriteError::TooLarge { Code::GrammarTooLarge } else { Code::NotAGrammar };
        Diagnostic::error(code, Span::at(0), self.message())
    }
}

impl<T> File<T> {
    /// Something that came from no file, with a name for messages about it.
    pub fn built_in(name: &str, content: T) -> File<T> {
        let source = Source::new(name, String::new());
        File { source, content: Some(content), diagnostics: Vec::new(), notes: Vec::new() }
    }

    fn refused(name: &str, code: Code, message: Message) -> File<T> {
        let diagnostics = vec![Diagnostic::error(code, Span::at(0), message)];
        File { source: Source::new(name, String::new()), content: None, diagnostics, notes: Vec::new() }
    }

    /// `malformed` is the code of an error in the text.
    fn new(source: Source, outcome: Result<(T, Vec<Remark>), Remark>, malformed: Code) -> File<T> {
        let (content, remarks) = match outcome {
            Ok((content, remarks)) => (Some(content), remarks),
            Err(error) => (None, vec![error]),
        };
        let mut file = File { source, content, diagnostics: Vec::new(), notes: Vec::new() };
        for Remark { kind, span, message, .. } in remarks {
            let span = Span::of(span);
            match kind {
                RemarkKind::Note => file.note(span, message),
                RemarkKind::Doubt => file.diagnostics.push(Diagnostic::warning(Code::DoubtfulGrammar, span, message)),
                RemarkKind::NameWithoutRule => file.diagnostics.push(Diagnostic::warning(Code::NoRule, span, message)),
                RemarkKind::TooLarge => file.diagnostics.push(Diagnostic::error(Code::GrammarTooLarge, span, message)),
                _ => file.diagnostics.push(Diagnostic::error(malformed, span, message)),
            }
        }
        file
    }

    fn note(&mut self, span: Span, message: Message) {
        self.notes.push(message!(
            "{file}:{line}: {remark}",
            remark = message,
            file = self.source.name(),
            line = self.source.line_of(span)
        ));
    }
}

/// Reads BNF, EBNF or a yacc file. `name` is for messages, and its extension may say that the file is for yacc.
pub fn read_grammar(name: &str, bytes: &[u8], options: &ReadOptions, encoding: Option<Encoding>) -> File<Grammar> {
    if bytes.len() > lr_tables::MAX_BYTES {
        return File::refused(name, Code::GrammarTooLarge, TooLarge::Bytes.message());
    }
    let mut options = options.clone();
    let extension = Path::new(name).extension().unwrap_or_default();
    options.yacc |= ["y", "yy", "ypp", "yacc"].iter().any(|known| extension.eq_ignore_ascii_case(known));

    let mut file = best_reading(name, bytes, encoding, |source| {
        let outcome = lr_tables::read(source.text(), &options).map(|reading| (reading.grammar, reading.remarks));
        File::new(source, outcome, Code::NotAGrammar)
    });
    if let (Some(error), Some(language)) = (file.diagnostics.first_mut(), Language::of_extension(Path::new(name)))
        && error.is_error()
    {
        error.add_note(message!("the file's name says that it is {language}; --parse-file takes a program", language));
    }
    if let Some(&span) = file.source.look_alikes().iter().take(1000).find(|&&span| !is_in_comment(&file.source, span)) {
        let (written, read) = (quoted(file.source.as_written(span)), quoted(file.source.slice(span)));
        file.note(span, message!("{written} is read as {read}, and so are other look-alikes of ASCII", written, read));
    }
    file
}

fn is_in_comment(source: &Source, span: Span) -> bool {
    source.line(source.line_of(span))[..source.range_in_line(span).start].contains("//")
}

/// Reads a table for a grammar from CSV.
pub fn read_table(grammar: &Grammar, name: &str, bytes: &[u8], encoding: Option<Encoding>) -> File<Table> {
    if bytes.len() > MAX_SOURCE_BYTES {
        return File::refused(
            name,
            Code::SourceTooLarge,
            message!("the table's file is larger than the limit of 64 MiB"),
        );
    }
    let read = |source: Source| {
        let outcome = by_hand::read_table(grammar, source.text()).map(|table| (table, Vec::new()));
        File::new(source, outcome, Code::NotATable)
    };
    let file = best_reading(name, bytes, encoding, read);
    if file.content.is_some() || encoding.is_some() {
        return file;
    }
    // A heading or two in GBK can happen to be valid UTF-8.
    let as_gbk = best_reading(name, bytes, Some(Encoding(encoding_rs::GB18030)), read);
    if as_gbk.content.is_some() { as_gbk } else { file }
}

/// A grammar has so little beyond ASCII that the guess at its encoding is often wrong, and a wrong one may read without
/// an error: GBK's `ε` is a fine terminal in Latin-1.
fn best_reading<T>(name: &str, bytes: &[u8], encoding: Option<Encoding>, read: impl Fn(Source) -> File<T>) -> File<T> {
    let merit = |file: &File<T>| (file.source.text().contains(TELLING_CHARACTERS), file.content.is_some());
    let mut best: Option<File<T>> = None;
    for file in source::readings(name, bytes.into(), encoding.map(|encoding| encoding.0)).map(read) {
        if best.as_ref().is_none_or(|best| merit(&file) > merit(best)) {
            best = Some(file);
        }
    }
    best.unwrap_or_else(|| {
        File::refused(name, Code::NotText, message!("this is a binary file, not the text of a grammar or a table"))
    })
}

/// Cuts a typed sentence into terminals. Look-alikes of ASCII are read as they are in a grammar.
pub fn read_sentence(grammar: &Grammar, sentence: &str) -> Vec<Token> {
    parse::tokens(grammar, Source::new("", sentence.to_owned()).text())
}
