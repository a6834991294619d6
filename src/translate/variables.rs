//! Plain variables, which need no `Operand`.

use pcode_vm::Op;

use super::{Kind, Translation};
use crate::options::Layout;
use crate::source::Span;

/// A variable, as the two fields of a `LOD` or a `STO`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Variable {
    level: u8,
    offset: i32,
}

impl Translation<'_> {
    pub fn declare_variable(&mut self, name: Span) {
        let offset = self.allocate(1, name);
        self.declare(name, Kind::Variable { offset });
    }

    /// The compact layout numbers the `count` variables of a list from last to first.
    pub fn number_variables(&mut self, count: usize) {
        if self.context.pass.layout == Layout::Compact {
            let first = self.procedure().frame_cells - count as i32;
            for (symbol, offset) in self.table.symbols.iter_mut().rev().take(count).zip(first..) {
                if let Kind::Variable { .. } = symbol.kind {
                    symbol.kind = Kind::Variable { offset };
                }
            }
        }
    }

    /// The variable that is to be given a value. After an error the code is never run, so any will do.
    #[inline]
    pub fn variable(&mut self, name: Span) -> Variable {
        match self.look_up(name) {
            (symbol, &Kind::Variable { offset }) => {
                self.note_assigned(symbol);
                Variable { level: self.distance(symbol), offset }
            }
            (symbol, _) => {
                self.report_not_assignable(name, symbol);
                Variable::default()
            }
        }
    }

    /// Pops the top of the stack into a variable.
    #[inline]
    pub fn store(&mut self, Variable { level, offset }: Variable) {
        self.emit_with(Op::Store, level, offset);
    }

    pub fn fetch(&mut self, Variable { level, offset }: Variable) {
        self.emit_with(Op::Load, level, offset);
    }
}
