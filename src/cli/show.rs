//! `pl0 show`: chooses a view, and the form to write it in.

use std::io;

use pl0::views::{self, View};
use pl0::{Compilation, message};

use super::arguments::{Show, ViewFormat, ViewName};
use super::commands::status_of;
use super::terminal::{self, compile_file, print};
use super::{Failure, Outcome};

pub(super) fn show(show: &Show) -> Outcome {
    let Show { view, source, .. } = show;
    if show.format() == ViewFormat::Dot && *view != ViewName::Tree {
        return Err(Failure::Usage(message!("only the view `tree` can be written for Graphviz")));
    }
    let compilation = compile_file(&source.file, &source.compile.options())?;
    let mut diagnostics = compilation.diagnostics().to_vec();
    match view {
        _ if compilation.is_refused() => {}
        ViewName::Code if compilation.has_errors() => {}
        ViewName::Code => show.write(&views::code::view(&compilation))?,
        _ if compilation.language().is_listing() => {
            return Err(Failure::Usage(message!("a listing has only the view `code`")));
        }
        ViewName::Tokens => {
            let tokens = views::tokens::view(&compilation);
            show.write(&tokens)?;
            // The file need not parse.
            diagnostics = tokens.errors;
        }
        ViewName::Symbols if show.long => show.write(&views::symbols::with_labels(&compilation))?,
        ViewName::Symbols => show.write(&views::symbols::view(&compilation))?,
        ViewName::Parse => show.write(&views::parse::view(&compilation))?,
        ViewName::Tree => show.write_tree(&compilation)?,
    }
    terminal::notes_on(source.messages, &compilation);
    terminal::report(source.messages, compilation.source(), &diagnostics);
    Ok(status_of(&diagnostics))
}

impl Show {
    fn format(&self) -> ViewFormat {
        match (self.json, self.dot) {
            (true, _) => ViewFormat::Json,
            (_, true) => ViewFormat::Dot,
            _ => self.format,
        }
    }

    fn write(&self, view: &dyn View) -> io::Result<()> {
        print(|out| match self.format() {
            ViewFormat::Json => view.write_json(out),
            _ if self.long => view.write_long_text(out),
            _ => view.write_text(out),
        })
    }

    fn write_tree(&self, compilation: &Compilation) -> io::Result<()> {
        match views::tree::view(compilation).or_else(|| views::parse_tree::view(compilation)) {
            Some(tree) if self.format() == ViewFormat::Dot => print(|out| tree.write_dot(out)),
            Some(tree) => self.write(&tree),
            None => Ok(()),
        }
    }
}
