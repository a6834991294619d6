//! What the machines' loaders find wrong with a listing, as diagnostics.

use std::ops::Range;

use pcode_vm::listing::{Doubt, LoadError, Misfit, Problem};

use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;
use crate::{Message, message};

pub(super) fn pcode_error(LoadError { span, problem }: &LoadError) -> Diagnostic {
    let message = match problem {
        Problem::Malformed => message!("expected an instruction with two numbers, such as `LOD 0 3`"),
        Problem::Unknown(word) => unknown(word),
        Problem::Level => message!("the level must be from 0 to 255"),
        Problem::AddressTooLarge => message!("an address must be below 16,777,216"),
        Problem::Repeated(address) => message!("address {address} already has an instruction", address),
        Problem::NoTarget(address) => message!("there is no instruction at address {address}", address),
        Problem::NoStart => message!("the listing has nowhere to start: it needs an address 0, or an `INT`"),
        other => Message::verbatim(other),
    };
    let is_about_address = !matches!(problem, Problem::Malformed | Problem::Unknown(_) | Problem::Level);
    error(is_about_address, span, message)
}

pub(super) fn tm_error(tiny_machine::LoadError { span, problem }: &tiny_machine::LoadError) -> Diagnostic {
    use tiny_machine::Problem;
    let message = match problem {
        Problem::Location => {
            message!("expected a location from 0 to 16,777,215 and a `:`, or a `*` to start a comment")
        }
        Problem::Unknown(word) => unknown(word),
        Problem::Operands(form) => {
            message!("expected the operands in the form `{form}`, with numbers that fit in 32 bits", form)
        }
        Problem::Register(number) => message!("there is no register {number}: they run from 0 to 7", number),
        other => Message::verbatim(other),
    };
    error(*problem == Problem::Location, span, message)
}

fn unknown(word: &str) -> Message {
    message!("unknown instruction `{word}`", word = word.replace(char::is_control, " "))
}

fn error(is_about_address: bool, span: &Range<u32>, message: Message) -> Diagnostic {
    let code = if is_about_address { Code::BadAddress } else { Code::BadInstruction };
    Diagnostic::error(code, span_of(span.clone()), message)
}

pub(super) fn advice(Doubt { span, misfit, .. }: &Doubt) -> Diagnostic {
    let advice = |code| Diagnostic::warning(code, span_of(span.clone()), misfit_message(misfit));
    match misfit {
        Misfit::Restarts | Misfit::Halts => advice(Code::JumpToZero).note(message!(
            "it was probably never patched; if it is meant, give --machine a TOML file with `jump_to_zero_halts = true`"
        )),
        Misfit::IntoGap => {
            advice(Code::WrongMachine).note(message!("a line may have been lost, or be in a form that was skipped"))
        }
        _ => advice(Code::WrongMachine).note(other_machine()),
    }
}

fn misfit_message(misfit: &Misfit) -> Message {
    match misfit {
        Misfit::Opr7 => message!("`OPR 0 7` does nothing on this machine, but it compares or divides on others"),
        Misfit::Underflow => message!("this instruction takes more values from the stack than the code has put there"),
        Misfit::UnevenJoin => {
            message!("the stack does not balance: it has different heights on the paths that meet here")
        }
        Misfit::UnevenReturn => message!("the stack does not balance: values are left on it at this return"),
        Misfit::OnLinks => {
            message!("this store overwrites a link of the frame: on this machine, variables start at cell 3")
        }
        Misfit::IntoGap => message!("the code goes on from here to an address that the listing leaves out"),
        Misfit::Restarts => message!(
            "this jump to address 0 starts the program again, though the book's interpreter takes it for a halt"
        ),
        Misfit::Halts => message!("this jump to address 0 is taken for a halt, as in the book's interpreter"),
        other => Message::verbatim(other),
    }
}

pub(super) fn other_machine() -> Message {
    message!(
        "if the listing is for another machine, choose it with --machine: textbook, wirth, ustc, pm0, or a TOML file"
    )
}

pub(super) fn span_of(bytes: Range<u32>) -> Span {
    Span::new(bytes.start, bytes.end)
}
