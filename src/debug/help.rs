//! The list of commands.

use super::Session;
use crate::message;

impl Session<'_> {
    pub(super) fn help(&self) -> String {
        let commands = [
            ("break LINE|PROCEDURE", message!("stop there (b); alone, list the breakpoints")),
            ("break ... if CONDITION", message!("stop there only when the condition holds")),
            ("watch NAME", message!("stop when it changes (w)")),
            ("delete [LINE|NAME]", message!("remove one breakpoint or watch, or all of them (d)")),
            ("continue", message!("run to a breakpoint, a watch or the end (c); Ctrl-C stops it sooner")),
            ("step", message!("run to the next line, into calls (s)")),
            ("next", message!("run to the next line, over calls (n)")),
            ("finish", message!("run until this procedure returns")),
            ("stepi", message!("run one instruction, and explain the next (si)")),
            ("set NAME = EXPRESSION", message!("change a variable or an element")),
            ("back", message!("undo the last of the six commands above")),
            ("restart", message!("go back to the start, and keep the breakpoints")),
            ("run", message!("restart, and then continue")),
            ("print EXPRESSION", message!("show an array, or a value such as a[i] + 1 (p)")),
            ("locals", message!("show the variables of this procedure")),
            ("backtrace", message!("show the calls under way, innermost first (bt)")),
            ("stack", message!("show the cells of the stack")),
            ("registers", message!("show the registers, and explain the next instruction (r)")),
            ("list", message!("show the source round this line (l)")),
            (
                "disassemble [LINE|NAME]",
                message!("show the code round this place, or of a line or a procedure (disas)"),
            ),
            ("help", message!("show this list (h)")),
            ("quit", message!("leave (q)")),
        ];
        commands.map(|(usage, effect)| format!("{usage:<25}{}", self.say(effect))).join("\n")
    }
}
