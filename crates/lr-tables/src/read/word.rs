//! Rules as they were written, before it is known what each word names.

use std::ops::Range;

use crate::limits::{MAX_PRODUCTIONS, TooLarge};
use crate::precedence::Associativity;
use crate::remark::Remark;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    /// `expr` or `+`.
    Bare,
    /// `'+'`, which is always a terminal.
    Quoted,
    /// `<expr>`.
    Angled,
    /// The `|` between alternatives.
    Bar,
    /// `%prec`.
    Prec,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Word {
    /// Without quotes or angle brackets.
    pub text: String,
    pub form: Form,
    pub span: Range<usize>,
}

impl Word {
    pub fn new(text: impl Into<String>, form: Form, span: Range<usize>) -> Word {
        Word { text: text.into(), form, span }
    }

    pub fn is_bare(&self, text: &str) -> bool {
        self.form == Form::Bare && self.text == text
    }

    pub fn is_one_of(&self, texts: &[&str]) -> bool {
        self.form == Form::Bare && texts.contains(&self.text.as_str())
    }

    /// Whether `next` follows with no space between.
    pub fn touches(&self, next: &Word) -> bool {
        self.span.end == next.span.start
    }
}

/// One alternative.
#[derive(Clone, Debug)]
pub(super) struct WrittenRule {
    pub left: Word,
    pub right: Vec<Word>,
    pub precedence_of: Option<Word>,
}

#[derive(Debug, Default)]
pub(super) struct Written {
    pub rules: Vec<WrittenRule>,
    pub start: Option<Word>,
    pub levels: Vec<(Associativity, Vec<Word>)>,
    /// The terminals that are declared.
    pub tokens: Vec<Word>,
    /// From `%token PLUS "+"`: the alias, and then the name.
    pub aliases: Vec<(Word, Word)>,
    /// In yacc every bare terminal has to be declared, and `'a'` is not the token `a`.
    pub is_yacc: bool,
}

impl Written {
    pub fn add(&mut self, rule: WrittenRule) -> Result<(), Remark> {
        if self.rules.len() == MAX_PRODUCTIONS {
            return Err(Remark::too_large(&rule.left.span, TooLarge::Productions));
        }
        self.rules.push(rule);
        Ok(())
    }
}
