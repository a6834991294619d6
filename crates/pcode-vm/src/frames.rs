//! Reading the frames off the stack, for backtraces and `callstack()`.

use crate::{Console, Fault, Instruction, LINK_CELLS, Program, Registers, Stop};

/// The links of one live frame. The main frame has base 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    /// The frame's first cell.
    pub base: usize,
    /// SL: the base of the frame of the enclosing procedure.
    pub static_link: usize,
    /// DL: the base of the caller's frame.
    pub dynamic_link: usize,
    /// RA: the address after the call.
    pub return_address: usize,
}

impl Frame {
    /// The address of the call that made this frame, unless it is the main one.
    pub fn call_address(&self) -> Option<usize> {
        if self.base == 0 { None } else { Some(self.return_address.wrapping_sub(1)) }
    }
}

fn frame_at(stack: &[i32], base: usize) -> Option<Frame> {
    let links = stack.get(base..)?.first_chunk::<LINK_CELLS>()?;
    let [static_link, dynamic_link, return_address] = links.map(|link| link as usize);
    Some(Frame { base, static_link, dynamic_link, return_address })
}

/// Follows dynamic links for as long as they lead down the stack: hand-written code can overwrite them.
pub(crate) fn walk(stack: &[i32], base: usize) -> impl Iterator<Item = Frame> {
    std::iter::successors(frame_at(stack, base), |frame| {
        if frame.dynamic_link < frame.base { frame_at(stack, frame.dynamic_link) } else { None }
    })
}

/// Prints a line for each frame, oldest first.
pub(crate) fn print(
    program: &Program,
    stack: &[i32],
    registers: Registers,
    console: &mut dyn Console,
) -> Result<(), Stop> {
    // The links lead from the newest frame, so all must be found before any is printed. There may be millions.
    let mut frames: Vec<Frame> = Vec::new();
    if frames.try_reserve_exact(walk(stack, registers.base).count()).is_err() {
        return Err(Stop::Fault(Fault::OutOfMemory));
    }
    frames.extend(walk(stack, registers.base));
    frames.reverse();
    for (number, &Frame { base, static_link, dynamic_link, return_address }) in frames.iter().enumerate() {
        // Where this frame's code has got to.
        let address = match frames.get(number + 1) {
            Some(callee) => callee.return_address,
            None => registers.next,
        };
        let call = if base == 0 { "main".to_owned() } else { describe_call(program, &stack[..base], address) };
        console
            .print(&format!("#{number} {call} base={base} SL={static_link} DL={dynamic_link} RA={return_address}\n"))?;
    }
    Ok(())
}

/// `name(a=1, b=2)` for the function that `address` is in, or `?(1, 2)` if the names are not known.
fn describe_call(program: &Program, below_frame: &[i32], address: usize) -> String {
    // A listing has no record of a function's arguments but the count that its `RET` drops.
    let count = program.forward_path(address).find(Instruction::is_return).map_or(0, |exit| exit.dropped_arguments());
    let values = &below_frame[below_frame.len().saturating_sub(count.max(0) as usize)..];
    let enclosing = program.signatures.iter().filter(|function| (function.entry..=function.end).contains(&address));
    let innermost = enclosing.max_by_key(|function| function.entry);
    let mut arguments = Vec::new();
    for (index, value) in values.iter().enumerate() {
        arguments.push(match innermost.and_then(|function| function.arguments.get(index)) {
            Some(name) => format!("{name}={value}"),
            None => value.to_string(),
        });
    }
    format!("{}({})", innermost.map_or("?", |function| &function.name), arguments.join(", "))
}
