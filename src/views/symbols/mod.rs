//! The symbol table: `pl0 show symbols`.

mod rows;
mod types;

use std::io::{self, Write};

use serde::Serialize;

pub(super) use self::rows::Rows;
use super::table::{cell, write_aligned};
use super::{View, write_json};
use crate::compile::Compilation;
use crate::source::Span;
pub use crate::translate::SymbolKind;
use crate::{Message, message};

/// A row of the table.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Symbol<'a> {
    /// As it was declared.
    pub name: &'a str,
    /// What it stands for.
    pub kind: SymbolKind,
    /// The value of a constant.
    pub value: Option<i32>,
    /// How many procedures enclose the declaration.
    pub level: u32,
    /// A variable's offset in its frame, or the place in the code of a procedure or a label.
    pub address: Option<i32>,
    /// The cells of an array, or of a procedure's frame.
    pub size: Option<i32>,
    /// The procedure that declares it: `main` for the main block, and `global` outside C-Minus's functions.
    pub scope: &'a str,
    /// The line of the declaration.
    pub line: usize,
    /// The column of the declaration.
    pub column: usize,
    /// The scope in full, such as `main.outer.inner`, or `sort.block2` for the second inner block that declares a name.
    pub path: String,
    /// As C would write it, with no spaces: `int`, `int[2][3]`, `int[1..9]`, `int&` or `void(int,int[])`.
    #[serde(rename = "type")]
    pub type_name: Option<String>,
    /// The length of each dimension of an array. A parameter's first may be left out.
    pub dimensions: Vec<Option<i32>>,
    /// The lowest subscript of each dimension.
    pub lower_bounds: Vec<i32>,
    /// The name in the declaration.
    #[serde(skip)]
    pub span: Span,
    /// The same, but for a procedure from the name above its body to the end of that.
    #[serde(skip)]
    pub extent: Span,
}

/// Every declared name but the labels, in order. A file with errors has no code, so no address in the code is given.
pub fn view(compilation: &Compilation) -> Vec<Symbol<'_>> {
    // The pass that finds uses keeps more of a file that breaks off.
    let fuller_table = if compilation.has_errors() { Some(compilation.table_with_uses()) } else { None };
    Rows::new(compilation, fuller_table.as_ref().unwrap_or(&compilation.table)).symbols()
}

/// The same with the labels. An ordinary compilation does not record those, so the source is translated again.
pub fn with_labels(compilation: &Compilation) -> Vec<Symbol<'_>> {
    let table = compilation.table_with_uses();
    let rows = Rows::new(compilation, &table);
    let mut symbols = rows.symbols();
    symbols.extend(table.labels.iter().filter(|label| !label.name.is_empty()).map(|label| rows.label(label)));
    symbols.sort_by_key(|symbol| symbol.span.start());
    symbols
}

impl SymbolKind {
    /// The word for it, which can be translated.
    pub fn word(self) -> Message {
        match self {
            SymbolKind::Constant => message!("constant"),
            SymbolKind::Variable => message!("variable"),
            SymbolKind::Parameter => message!("parameter"),
            SymbolKind::Reference => message!("reference"),
            SymbolKind::Array => message!("array"),
            SymbolKind::Procedure => message!("procedure"),
            SymbolKind::Function => message!("function"),
            SymbolKind::Label => message!("label"),
        }
    }
}

const HEADINGS: [&str; 6] = ["NAME", "KIND", "VALUE", "LEVEL", "ADDRESS", "SIZE"];
const LONG_HEADINGS: [&str; 4] = ["SCOPE", "TYPE", "DIMENSIONS", "LINE"];

impl Symbol<'_> {
    fn row(&self) -> Vec<String> {
        let Symbol { name, kind, value, level, address, size, .. } = *self;
        vec![name.to_owned(), kind.to_string(), cell(value), level.to_string(), cell(address), cell(size)]
    }

    fn long_row(&self) -> Vec<String> {
        let length = |length: &Option<i32>| length.map_or("?".to_owned(), |length| length.to_string());
        let lengths: Vec<String> = self.dimensions.iter().map(length).collect();
        let dimensions = if lengths.is_empty() { None } else { Some(lengths.join("x")) };
        let mut row = self.row();
        row.extend([self.path.clone(), cell(self.type_name.as_ref()), cell(dimensions), self.line.to_string()]);
        row
    }
}

impl View for Vec<Symbol<'_>> {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let heading = HEADINGS.map(String::from).to_vec();
        write_aligned(out, [heading].into_iter().chain(self.iter().map(Symbol::row)))
    }

    fn write_long_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let heading: Vec<String> = HEADINGS.into_iter().chain(LONG_HEADINGS).map(String::from).collect();
        write_aligned(out, [heading].into_iter().chain(self.iter().map(Symbol::long_row)))
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write_json(self, out)
    }
}
