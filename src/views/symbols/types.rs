//! Types, written in one way for every language.

use crate::options::Language;
use crate::translate::{Kind, Parameter, Passing, SymbolId, SymbolTable, bracketed};

/// A function parameter's own parameters may nest thousands deep. Below this depth they are `...`.
const SHOWN_DEPTH: usize = 4;

/// `None` if an error has left the type in doubt.
pub(super) fn of_symbol(id: SymbolId, table: &SymbolTable, language: Language) -> Option<String> {
    Some(match &table.symbols[id].kind {
        Kind::Constant(_) | Kind::Variable { .. } => "int".to_owned(),
        Kind::Reference { .. } => "int&".to_owned(),
        Kind::Array { dimensions, .. } => {
            let dimension = |rank: usize| match table.declared_bounds(id, rank) {
                Some(bounds) => format!("[{}..{}]", bounds.start(), bounds.end()),
                None => bracketed(&dimensions[rank..=rank]),
            };
            format!("int{}", (0..dimensions.len()).map(dimension).collect::<String>())
        }
        Kind::FunctionParameter { parameters, .. } => format!("int({})", list(parameters, 1)),
        &Kind::Procedure(id) => {
            let procedure = &table.procedures[id];
            let gives_value = if language == Language::Cminus { procedure.gives_value } else { procedure.is_function };
            let parameters = list(procedure.parameters.as_deref().unwrap_or_default(), 1);
            format!("{}({parameters})", if gives_value { "int" } else { "void" })
        }
        _ => return None,
    })
}

fn list(parameters: &[Parameter], depth: usize) -> String {
    if depth > SHOWN_DEPTH {
        return "...".to_owned();
    }
    let type_of = |parameter: &Parameter| match &parameter.passing {
        Passing::Value => "int".to_owned(),
        Passing::Reference => "int&".to_owned(),
        Passing::Array(dimensions) => format!("int{}", bracketed(dimensions)),
        Passing::Function(inner) => format!("int({})", list(inner, depth + 1)),
    };
    parameters.iter().map(type_of).collect::<Vec<String>>().join(",")
}
