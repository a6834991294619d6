//! Looks for signs that a listing was meant for another machine.
//!
//! Compiled code leaves the stack as it found it after each statement. If `OPR 0 15` pops and prints on its own
//! machine and pops nothing on this one, a value is left over, and that shows where paths meet or at the return.

use std::ops::Range;

use super::Listing;
use crate::{Instruction, LINK_CELLS, Op};

/// A line that loads, but probably does not do what its compiler meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doubt {
    /// The bytes of the text in doubt.
    pub span: Range<u32>,
    /// Why.
    pub misfit: Misfit,
}

/// How a listing fails to fit its machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each message describes its variant")]
pub enum Misfit {
    #[error("`OPR 0 7` does nothing on this machine, but it compares or divides on others")]
    Opr7,
    #[error("this instruction takes more values from the stack than the code has put there")]
    Underflow,
    #[error("the stack does not balance: it has different heights on the paths that meet here")]
    UnevenJoin,
    #[error("the stack does not balance: values are left on it at this return")]
    UnevenReturn,
    #[error("this store overwrites a link of the frame: on this machine, variables start at cell 3")]
    OnLinks,
    #[error("the code goes on from here to an address that the listing leaves out")]
    IntoGap,
    #[error("this jump to address 0 starts the program again, though the book's interpreter takes it for a halt")]
    Restarts,
    #[error("this jump to address 0 is taken for a halt, as in the book's interpreter")]
    Halts,
}

/// Follows every path through the main block and through each procedure that is called.
pub(super) fn first_doubt(listing: &Listing) -> Option<Doubt> {
    let code = &listing.program.code;
    let has_functions = code.iter().any(|instruction| instruction.op == Op::ReturnValue);
    let has_calls = code.iter().any(|instruction| instruction.op == Op::Call);
    // For each address that has been reached, how many values then lie above the frame's variables.
    let mut heights: Vec<Option<u32>> = vec![None; code.len()];
    let mut waiting = vec![(listing.program.start, 0)];
    while let Some((address, height)) = waiting.pop() {
        let Some(&instruction) = code.get(address) else { continue };
        let doubt = |misfit| Some(Doubt { span: listing.spans[address].clone(), misfit });
        match heights[address].replace(height) {
            Some(known) if known != height && instruction.op != Op::Halt => return doubt(Misfit::UnevenJoin),
            Some(_) => continue,
            None => {}
        }
        let Some(height) = height_after(instruction, height) else { return doubt(Misfit::Underflow) };
        let (next, target) = (address + 1, instruction.operand as usize);
        let is_last_before_gap = code.get(next).is_some_and(|following| following.op == Op::Gap);
        match instruction.op {
            // With no calls, the links are never used.
            Op::Store | Op::Put if has_calls && (0..LINK_CELLS as i32).contains(&instruction.operand) => {
                return doubt(Misfit::OnLinks);
            }
            Op::Return | Op::ReturnValue if height > 0 => return doubt(Misfit::UnevenReturn),
            Op::Return | Op::ReturnValue | Op::Halt | Op::Gap => {}
            Op::Jump => waiting.push((target, height)),
            _ if is_last_before_gap => return doubt(Misfit::IntoGap),
            Op::JumpIfZero => waiting.extend([(target, height), (next, height)]),
            // What a function does to its caller's stack is not worked out. Code with functions is seldom another's.
            Op::Call if has_functions => waiting.push((target, 0)),
            Op::CallIndirect => {}
            Op::Call => waiting.extend([(next, height), (target, 0)]),
            _ => waiting.push((next, height)),
        }
    }
    None
}

/// `None` if there are too few values for the instruction.
fn height_after(instruction: Instruction, height: u32) -> Option<u32> {
    match instruction.op {
        // With no values above the frame, `INT` changes the size of the frame itself.
        Op::Reserve if height == 0 => Some(0),
        Op::Reserve => Some(height.saturating_add_signed(instruction.operand)),
        op => Some(height.checked_sub(op.pops() as u32)?.saturating_add(op.pushes() as u32)),
    }
}
