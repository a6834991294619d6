//! Calls of the built-in functions. Any other call is left to `crate::translate`.

use pcode_vm::Op;

use super::Translator;
use crate::diagnostics::{Code, quoted};
use crate::message;
use crate::translate::{Builtin, Call, Form, Kind, Operand};

pub(super) const BUILTINS: [(&str, Builtin); 7] = [
    ("print", Builtin::Print),
    ("write", Builtin::Print),
    ("printf", Builtin::PrintFormatted),
    ("read", Builtin::Read),
    ("random", Builtin::Random),
    ("callstack", Builtin::CallStack),
    ("exit", Builtin::Exit),
];

impl Translator<'_> {
    pub(super) fn builtin_of(&self, call: &Call) -> Option<Builtin> {
        match self.table.symbols[call.symbol].kind {
            Kind::Builtin(builtin) => Some(builtin),
            _ => None,
        }
    }

    pub fn argument(&mut self, mut call: Call, argument: Operand) -> Call {
        match self.builtin_of(&call) {
            None => return self.pass_argument(call, argument),
            Some(Builtin::Read) => self.read_into(argument),
            Some(Builtin::Print) => {
                self.push(argument);
                self.write();
            }
            Some(_) => self.push(argument),
        }
        call.arguments += 1;
        call
    }

    pub fn call(&mut self, call: Call) -> Operand {
        let Some(builtin) = self.builtin_of(&call) else { return self.end_call(call) };
        let Call { name, symbol, arguments, .. } = call;
        match builtin {
            Builtin::Print if arguments == 0 => self.emit(Op::WriteLine),
            Builtin::Read if arguments == 0 => {
                let name = quoted(self.context.text(name));
                self.error(Code::ArgumentCount, message!("{name} needs a variable", name));
            }
            Builtin::Print | Builtin::Read => {}
            Builtin::PrintFormatted => {
                self.error(Code::ArgumentKind, message!("`printf` needs text in double quotes as its first argument"));
            }
            Builtin::Random => {
                if arguments == 0 {
                    self.emit_number(0);
                } else {
                    self.check_argument_count(name, symbol, 1, arguments);
                }
                self.emit(Op::Random);
                return self.operand(Form::Value);
            }
            Builtin::CallStack | Builtin::Exit => {
                self.check_argument_count(name, symbol, 0, arguments);
                self.emit(if builtin == Builtin::Exit { Op::Halt } else { Op::CallStack });
            }
        }
        self.operand(Form::Void)
    }
}
