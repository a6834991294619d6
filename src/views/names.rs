//! Where each name is declared, used and in scope: what an editor needs to go to one, rename it or complete it.
//!
//! ```
//! let compilation = pl0::compile("a.pl0", b"var n;\r\nn := N + 1.", &pl0::Options::default());
//! let n = &pl0::views::names::view(&compilation)[0];
//! let uses: Vec<_> = n.uses.iter().map(|&span| compilation.source().saved_range(span)).collect();
//! assert_eq!(uses, [8..9, 13..14]);
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::symbols::SymbolKind;
use crate::compile::{Compilation, TokenKind, tokens};
use crate::options::Language;
use crate::source::Span;
use crate::translate::{GotoLabel, Kind, SymbolTable};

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
    /// The same, but for a procedure that is declared forward, the name above its body. That is also among the uses.
    pub definition: Option<Span>,
    /// In the order of the text, without the declaration.
    pub uses: Vec<Span>,
    /// Where it can be used. Where two scopes of one name overlap, the one that starts later hides the other.
    pub scope: Span,
}

impl Name<'_> {
    /// The declaration, and then the uses.
    pub fn mentions(&self) -> impl Iterator<Item = Span> {
        self.declaration.into_iter().chain(self.uses.iter().copied())
    }
}

/// The predeclared names that are used, and then the declared ones in order. The file may have errors.
///
/// An ordinary compilation records none of this, so the source is translated again.
pub fn view(compilation: &Compilation) -> Vec<Name<'_>> {
    let mut names = of_table(compilation, &compilation.table_with_uses());
    if compilation.has_errors() {
        add_skipped_uses(compilation, &mut names);
    }
    for name in &mut names {
        // An action may look at a name twice.
        name.uses.sort_by_key(|span| span.start());
        name.uses.dedup();
    }
    names
}

pub(super) fn of_table<'a>(compilation: &'a Compilation, table: &SymbolTable) -> Vec<Name<'a>> {
    let source = compilation.source();
    let mut uses_of = vec![Vec::new(); table.symbols.len()];
    for &(symbol, span) in table.uses.iter().filter(|(_, span)| !span.is_empty()) {
        uses_of[symbol].push(span);
    }
    let mut names = Vec::new();
    for (symbol, uses) in table.symbols.iter().zip(uses_of) {
        let (declaration, spelling) = match uses.first() {
            _ if !symbol.name.is_empty() => (Some(symbol.name), symbol.name),
            Some(&first_use) if matches!(symbol.kind, Kind::Builtin(_) | Kind::Constant(_)) => (None, first_use),
            // It only stands in for a name that is undeclared or was lost.
            _ => continue,
        };
        let definition = match symbol.kind {
            Kind::Procedure(id) => table.procedures[id].later_name.or(declaration),
            _ => declaration,
        };
        let scope = symbol.name.to(Span::at(symbol.scope_end.min(source.text().len() as u32)));
        let (text, kind) = (source.slice(spelling), table.kind_of(symbol));
        names.push(Name { text, kind, declaration, definition, uses, scope });
    }
    for GotoLabel { name, uses, scope, .. } in table.labels.iter().filter(|label| !label.name.is_empty()) {
        let (text, declaration) = (source.slice(*name), Some(*name));
        let kind = SymbolKind::Label;
        names.push(Name { text, kind, declaration, definition: declaration, uses: uses.clone(), scope: *scope });
    }
    names.sort_by_key(|name| name.declaration.map(Span::start));
    names
}

/// No action sees the text that recovery skips, but a rename must not miss a name in it. Such a name is taken to mean
/// the nearest declaration whose scope it is in.
fn add_skipped_uses(compilation: &Compilation, names: &mut [Name<'_>]) {
    let known: FxHashSet<u32> = names.iter().flat_map(Name::mentions).map(Span::start).collect();
    let mut by_lower_case: FxHashMap<String, Vec<usize>> = FxHashMap::default();
    for (index, name) in names.iter().enumerate() {
        by_lower_case.entry(name.text.to_lowercase()).or_default().push(index);
    }
    let forgives_case = compilation.language() != Language::Cminus;
    for (kind, span) in tokens(compilation.source(), compilation.language()) {
        if kind != TokenKind::Identifier || known.contains(&span.start()) {
            continue;
        }
        let text = compilation.source().slice(span);
        let Some(alike) = by_lower_case.get(&text.to_lowercase()) else { continue };
        let mut nearest_first = alike.iter().rev().copied().filter(|&index| names[index].scope.overlaps(span));
        let exact = nearest_first.clone().find(|&index| names[index].text == text);
        let meant = if forgives_case { exact.or_else(|| nearest_first.next()) } else { exact };
        if let Some(index) = meant {
            names[index].uses.push(span);
        }
    }
}
