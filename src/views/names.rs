//! Where each name is declared, used and in scope: what an editor needs to go to one, rename it or complete it.
//!
//! ```
//! let compilation = pl0::compile("a.pl0", b"var n;\r\nn := N + 1.", &pl0::Options::default());
//! let n = &pl0::views::names::view(&compilation)[0];
//! let uses: Vec<_> = n.uses.iter().map(|&span| compilation.source().saved_range(span)).collect();
//! assert_eq!(uses, [8..9, 13..14]);
//! ```

use super::symbols::SymbolKind;
use crate::compile::Compilation;
use crate::source::Span;
use crate::translate::Kind;

/// One declaration, and the uses that mean it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Name<'a> {
    /// As it was declared. A use may be in another letter case.
    pub text: &'a str,
    /// What it stands for.
    pub kind: SymbolKind,
    /// The name in its declaration, unless the language predeclares it.
    pub declaration: Option<Span>,
    /// In the order of the text, without the declaration.
    pub uses: Vec<Span>,
    /// Where it can be used. Where two scopes of one name overlap, the one that starts later hides the other.
    pub scope: Span,
}

/// The predeclared names that are used, and then the declared ones in order. The file may have errors.
///
/// An ordinary compilation records none of this, so the source is translated again.
pub fn view(compilation: &Compilation) -> Vec<Name<'_>> {
    let source = compilation.source();
    let table = compilation.table_with_uses();
    let mut uses_of = vec![Vec::new(); table.symbols.len()];
    for &(symbol, span) in &table.uses {
        uses_of[symbol].push(span);
    }
    let mut names = Vec::new();
    for (symbol, uses) in table.symbols.iter().zip(uses_of) {
        let (declaration, spelling) = match uses.first() {
            _ if !symbol.name.is_empty() => (Some(symbol.name), symbol.name),
            Some(&first_use) if matches!(symbol.kind, Kind::Builtin(_)) => (None, first_use),
            // It only stands in for a name that is undeclared or was lost.
            _ => continue,
        };
        let scope = symbol.name.to(Span::at(symbol.scope_end.min(source.text().len() as u32)));
        names.push(Name { text: source.slice(spelling), kind: table.kind_of(symbol), declaration, uses, scope });
    }
    for label in table.labels.into_iter().filter(|label| !label.name.is_empty()) {
        let text = source.slice(label.name);
        let declaration = Some(label.name);
        names.push(Name { text, kind: SymbolKind::Label, declaration, uses: label.uses, scope: label.scope });
    }
    for name in &mut names {
        // An action may look at a name twice.
        name.uses.sort_by_key(|span| span.start());
        name.uses.dedup();
    }
    names.sort_by_key(|name| name.declaration.map(Span::start));
    names
}
