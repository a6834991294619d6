//! The parse as text and as JSON, written a step at a time.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::ops::ControlFlow;

use super::{Effect, Parse, Step};
use crate::views::View;
use crate::views::table::Columns;

impl View for Parse<'_> {
    /// The source is translated twice: once to measure the columns, and once to fill them.
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let heading = ["STEP", "AT", "ACTION", "STACK"].map(String::from);
        let mut columns = Columns::default();
        columns.measure(&heading);
        self.each_step(|number, step| {
            // Nothing follows the stack, so its width does not matter.
            columns.measure(&step.row(number, String::new()));
            for row in step.effect_rows() {
                columns.measure(&row);
            }
            Ok(())
        })?;
        columns.write(&heading, out)?;
        self.each_step(|number, step| {
            columns.write(&step.row(number, step.stack_text()), out)?;
            step.effect_rows().try_for_each(|row| columns.write(&row, out))
        })
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "[")?;
        self.each_step(|number, step| {
            if number > 1 {
                write!(out, ",")?;
            }
            out.write_all(&serde_json::to_vec(step)?)
        })?;
        writeln!(out, "]")
    }
}

impl Parse<'_> {
    /// Numbers the steps from 1, and stops at the first that cannot be written.
    fn each_step(&self, mut write: impl FnMut(usize, &Step<'_>) -> io::Result<()>) -> io::Result<()> {
        let mut number = 0;
        let flow = self.visit(|step| {
            number += 1;
            match write(number, &step) {
                Ok(()) => ControlFlow::Continue(()),
                Err(error) => ControlFlow::Break(error),
            }
        });
        flow.break_value().map_or(Ok(()), Err)
    }
}

impl Step<'_> {
    fn row(&self, number: usize, stack: String) -> [String; 4] {
        let place = format!("{}:{}", self.location.line, self.location.column);
        [number.to_string(), place, format!("{:<6} {}", self.action, self.detail), stack]
    }

    /// As textbooks write it: `0 Header 1 Entry 2`, where each symbol is followed by its state.
    fn stack_text(&self) -> String {
        let mut text = String::from(if self.depth > self.symbols.len() { "..." } else { "0" });
        for (symbol, state) in self.symbols.iter().zip(&self.states) {
            let _ = write!(text, " {symbol} {state}");
        }
        text
    }

    fn effect_rows(&self) -> impl Iterator<Item = [String; 3]> {
        self.effects.iter().filter_map(Effect::text).map(|text| [String::new(), String::new(), format!("  {text}")])
    }
}

impl Effect<'_> {
    fn text(&self) -> Option<String> {
        Some(match self {
            Effect::Emit { address, instruction, .. } => format!("emit {address}: {instruction}"),
            Effect::Chain { from, to } => format!("chain {from} -> {to}"),
            Effect::Patch { addresses, operand, is_address } => {
                let addresses: Vec<String> = addresses.iter().map(usize::to_string).collect();
                let noun = if *is_address { "address" } else { "size" };
                format!("patch {} with {noun} {operand}", addresses.join(", "))
            }
            Effect::Declare { symbol, .. } => format!("declare {} {}", symbol.kind, symbol.name),
            Effect::Purpose { .. } | Effect::Forget { .. } => return None,
        })
    }
}
