//! An instruction in the program's own names and values: "store 5 in `x`".
//!
//! ```
//! use pcode_vm::{Config, Machine, Recorder};
//! use pl0::views::explanation;
//!
//! let compilation = pl0::compile("a.pl0", b"var x; x := 5.", &pl0::Options::default());
//! let mut machine = Machine::new(compilation.pcode().unwrap(), &Config::default());
//! for _ in ["JMP", "INT", "LIT"] {
//!     machine.step(&mut Recorder::default()).unwrap();
//! }
//! assert_eq!(explanation::of_pcode(&compilation, &machine).english(), "store 5 in `x`");
//! assert_eq!(explanation::operand_name(&compilation, machine.registers().next), Some("x"));
//! ```

mod pcode;
mod tm;

use crate::compile::Compilation;
use crate::diagnostics::quoted;
use crate::inspect::{Machine, Snapshot};
use crate::{Message, message};

/// What a p-code machine that is running this compilation will do next.
pub fn of_pcode(compilation: &Compilation, machine: &pcode_vm::Machine<'_>) -> Message {
    of_snapshot(Snapshot { compilation, machine: Machine::Pcode(machine), address: machine.registers().next })
}

/// What a Tiny Machine that is running this compilation will do next.
pub fn of_tm(compilation: &Compilation, machine: &tiny_machine::Machine<'_>) -> Message {
    let address = machine.registers[usize::from(tiny_machine::PC)] as usize;
    of_snapshot(Snapshot { compilation, machine: Machine::Tm(machine), address })
}

pub(crate) fn of_snapshot(snapshot: Snapshot<'_>) -> Message {
    let explanation = match snapshot.machine {
        Machine::Pcode(_) => pcode::explain(snapshot),
        Machine::Tm(machine) => tm::explain(snapshot, machine),
    };
    explanation.unwrap_or_else(|| message!("outside the code"))
}

/// The variable or the procedure that the instruction at an address names. That needs no running machine.
pub fn operand_name(compilation: &Compilation, address: usize) -> Option<&str> {
    match compilation.pcode() {
        Some(program) => pcode::operand_name(compilation, address, *program.code.get(address)?),
        None => tm::operand_name(compilation, address),
    }
}

/// A cell's name in quotes, or else its address.
fn cell_phrase(snapshot: Snapshot<'_>, cell: i64) -> Message {
    match usize::try_from(cell).ok().and_then(|cell| snapshot.name_of_cell(cell)) {
        Some(name) => name.with_part(&quoted(&name.text)),
        None => message!("cell {cell}", cell),
    }
}

/// `12 / 0`, or `1 - (-2)`.
fn formula(x: i32, operator: &str, y: i32) -> String {
    if y < 0 { format!("{x} {operator} ({y})") } else { format!("{x} {operator} {y}") }
}
