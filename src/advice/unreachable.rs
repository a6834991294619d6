//! Statements that no path leads to. They are found in the p-code, so one search serves every language.

use std::cmp::Reverse;
use std::ops::Range;

use pcode_vm::{Instruction, Op};

use crate::diagnostics::{Code, Diagnostic, MAX_ERRORS};
use crate::message;
use crate::source::{Source, Span};
use crate::translate::SymbolTable;

/// Most programs have none, and then nobody needs to know where their instructions came from.
pub(crate) fn has_unreachable_code(code: &[Instruction], table: &SymbolTable) -> bool {
    !stretches(code, table).is_empty()
}

pub(crate) fn unreachable_code(
    source: &Source,
    code: &[Instruction],
    spans: &[Span],
    table: &SymbolTable,
) -> Vec<Diagnostic> {
    let advice_on = |stretch: Range<usize>| {
        // The step of a loop, or the end of a function, comes from text before the jump or from no text at all.
        let jump = spans[stretch.start - 1];
        let written = stretch.filter(|&address| !is_filler(code[address])).map(|address| spans[address]);
        let later: Vec<Span> = written.filter(|span| !span.is_empty() && span.start() > jump.start()).collect();
        let first = *later.iter().min_by_key(|span| (span.start(), Reverse(span.end())))?;
        let message = message!("this code can never run");
        let advice = Diagnostic::warning(Code::Unreachable, first, message);
        let is_apart = source.line_of(jump) != source.line_of(first);
        Some(if is_apart { advice.see(jump, message!("nothing gets past this")) } else { advice })
    };
    stretches(code, table).into_iter().filter_map(advice_on).take(MAX_ERRORS).collect()
}

/// What the compiler adds after a jump by itself, or a careful author does: `break` after `return`, or `return 0`.
fn is_filler(instruction: Instruction) -> bool {
    matches!(instruction, Instruction { op: Op::Literal, operand: 0, .. })
        || matches!(instruction.op, Op::Jump | Op::Return | Op::ReturnValue)
}

/// The stretches of addresses that are not reached, and have more than filler in them.
fn stretches(code: &[Instruction], table: &SymbolTable) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    let mut start = 0;
    for alike in reached(code, table).chunk_by(|first, second| first == second) {
        let stretch = start..start + alike.len();
        start = stretch.end;
        if !alike[0] && !code[stretch.clone()].iter().copied().all(is_filler) {
            found.push(stretch);
        }
    }
    found
}

/// Every procedure is taken to be called. One that is not gets other advice.
fn reached(code: &[Instruction], table: &SymbolTable) -> Vec<bool> {
    let mut is_reached = vec![false; code.len()];
    let entries = table.procedures.iter().filter_map(|procedure| procedure.entry);
    let mut starts: Vec<usize> = entries.map(|entry| entry.address()).chain([0]).collect();
    while let Some(mut address) = starts.pop() {
        while address < code.len() && !is_reached[address] {
            is_reached[address] = true;
            let Instruction { op, operand, .. } = code[address];
            match op {
                Op::Return | Op::ReturnValue | Op::Halt => break,
                Op::Jump => address = operand as usize,
                Op::JumpIfZero if !tests_endless_loop(code, address) => {
                    starts.push(operand as usize);
                    address += 1;
                }
                _ => address += 1,
            }
        }
    }
    is_reached
}

/// Whether a `JPC` is that of `while (1)`. An `if` on a constant is a switch that its author flips, and is left alone.
///
/// ```text
/// start:  LIT 0 1
///         JPC 0 exit
///         ...
///         JMP 0 start
/// exit:
/// ```
fn tests_endless_loop(code: &[Instruction], address: usize) -> bool {
    debug_assert!(address > 0 && code[address].operand > 0, "a frame is reserved before any test, and any target");
    let start = address - 1;
    let is_true = code[start].op == Op::Literal && code[start].operand != 0;
    let end_of_body = code[code[address].operand as usize - 1];
    is_true && end_of_body.op == Op::Jump && end_of_body.operand as usize == start
}
