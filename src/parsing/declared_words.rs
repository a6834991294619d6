//! The names that are in scope, for a lexer whose tokens depend on that. Letter case does not matter.

use rustc_hash::FxHashMap;

/// Each name has a `Meaning`, which the lexer chooses.
#[derive(Default)]
pub(crate) struct DeclaredWords<Meaning> {
    /// The meanings of each name, the innermost last.
    meanings: FxHashMap<String, Vec<Meaning>>,
    /// The names of each open scope but the outermost.
    scopes: Vec<Vec<String>>,
}

impl<Meaning: Copy> DeclaredWords<Meaning> {
    pub fn add(&mut self, name: &str, meaning: Meaning) {
        let name = name.to_lowercase();
        if let Some(scope) = self.scopes.last_mut() {
            scope.push(name.clone());
        }
        self.meanings.entry(name).or_default().push(meaning);
    }

    pub fn get(&self, name: &str) -> Option<Meaning> {
        self.meanings.get(&name.to_lowercase())?.last().copied()
    }

    pub fn open_scope(&mut self) {
        self.scopes.push(Vec::new());
    }

    /// The outermost scope is never closed.
    pub fn close_scope(&mut self) {
        for name in self.scopes.pop().unwrap_or_default() {
            self.meanings.entry(name).or_default().pop();
        }
    }

    pub fn is_nested(&self) -> bool {
        !self.scopes.is_empty()
    }
}
