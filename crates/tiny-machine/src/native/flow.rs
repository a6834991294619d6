//! Where control goes after an instruction. The TM has no jump that is always taken, no call and no return: each is
//! an ordinary instruction that sets the pc.

use crate::machine::REGISTER_MASK;
use crate::{Instruction, Opcode, PC};

/// The most steps that one `Flow::To` stands for.
pub(super) const MAX_STEPS: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Flow {
    /// Always to `next`, which takes this many steps.
    To { next: usize, steps: u64 },
    /// To this location or to the next one.
    Branch(usize),
    /// To a location that is worked out in the run, or if the instruction is a conditional jump, to the next one.
    Computed,
    /// Only the interpreter runs the instruction.
    Interpreted,
}

impl Flow {
    /// The locations that are known to come next. Each is in the code.
    pub fn successors(self, location: usize) -> Vec<usize> {
        match self {
            Flow::To { next, .. } => vec![next],
            Flow::Branch(target) => vec![target, location + 1],
            Flow::Computed | Flow::Interpreted => Vec::new(),
        }
    }
}

/// An instruction with its registers as the interpreter reads them.
pub(super) fn fetch(code: &[Instruction], location: usize) -> Instruction {
    let Instruction { opcode, r, s, t, d } = code[location];
    Instruction { opcode, r: r & REGISTER_MASK, s: s & REGISTER_MASK, t: t & REGISTER_MASK, d }
}

pub(super) fn is_conditional(opcode: Opcode) -> bool {
    opcode >= Opcode::Jlt
}

/// The flow of one instruction, except that an `LDC` takes with it the jumps that its constant decides.
///
/// Compilers turn a comparison into 0 or 1, and then test that. Here location 0 leads to 9 in three steps, and 2 leads
/// to 4 in two, so the test at 3 is never made:
///
/// ```text
/// 0: LDC 0,0(0)     false
/// 1: LDA 7,1(7)
/// 2: LDC 0,1(0)     true
/// 3: JEQ 0,5(7)
/// ```
pub(super) fn flow(code: &[Instruction], location: usize) -> Flow {
    let constant = fetch(code, location);
    let mut flow = single_flow(code, location);
    if constant.opcode != Opcode::Ldc || constant.r == PC {
        return flow;
    }
    while let Flow::To { next: at, steps: steps @ ..MAX_STEPS } = flow {
        let Instruction { opcode, r, .. } = fetch(code, at);
        let next = match single_flow(code, at) {
            Flow::To { next, .. } if r == PC && opcode != Opcode::St => next,
            Flow::Branch(target) if r == constant.r && jumps(opcode, constant.d) => target,
            Flow::Branch(_) if r == constant.r => at + 1,
            _ => break,
        };
        flow = Flow::To { next, steps: steps + 1 };
    }
    flow
}

pub(super) fn single_flow(code: &[Instruction], location: usize) -> Flow {
    let Instruction { opcode, r, s, d, .. } = fetch(code, location);
    let next = location + 1;
    let relative = d.wrapping_add(next as i32) as usize;
    let flow = match opcode {
        Opcode::Halt | Opcode::In | Opcode::Out => Flow::Interpreted,
        _ if is_conditional(opcode) && s == PC => Flow::Branch(relative),
        _ if is_conditional(opcode) => Flow::Computed,
        _ if r != PC || opcode == Opcode::St => Flow::To { next, steps: 1 },
        Opcode::Lda if s == PC => Flow::To { next: relative, steps: 1 },
        Opcode::Ldc => Flow::To { next: d as usize, steps: 1 },
        _ => Flow::Computed,
    };
    // A fault for leaving the code names the instruction that ran last, which only the interpreter keeps track of.
    match flow {
        _ if next == code.len() => Flow::Interpreted,
        Flow::To { next: target, .. } | Flow::Branch(target) if target >= code.len() => Flow::Interpreted,
        _ => flow,
    }
}

fn jumps(opcode: Opcode, value: i32) -> bool {
    match opcode {
        Opcode::Jlt => value < 0,
        Opcode::Jle => value <= 0,
        Opcode::Jgt => value > 0,
        Opcode::Jge => value >= 0,
        Opcode::Jeq => value == 0,
        _ => value != 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn flows(text: &str) -> Vec<Flow> {
        let loaded = crate::load(&text.replace('|', "\n")).unwrap();
        (0..loaded.spans.len()).map(|location| flow(loaded.program.instructions(), location)).collect()
    }

    #[test]
    fn a_constant_decides_the_test_of_it() {
        let to = |next, steps| Flow::To { next, steps };
        let truth = flows("0: LDC 0,0(0) | 1: LDA 7,1(7) | 2: LDC 0,1(0) | 3: JEQ 0,5(7)");
        assert_eq!(truth, [to(9, 3), to(3, 1), to(4, 2), Flow::Branch(9)]);
        assert_eq!(flows("0: LDC 1,0(0) | 1: JEQ 0,5(7)")[0], to(1, 1));
        assert_eq!(flows("0: LDC 0,0(0) | 1: LDA 7,-1(7)")[0], to(1, MAX_STEPS));
    }

    #[test]
    fn a_jump_is_computed_unless_it_is_from_the_pc_or_to_a_constant() {
        let jumps = flows("0: LD 7,-1(5) | 1: JEQ 0,5(1) | 2: ADD 7,7,0 | 3: LDC 7,8(0) | 4: LDC 7,-1(0)");
        let computed = Flow::Computed;
        assert_eq!(jumps, [computed, computed, computed, Flow::To { next: 8, steps: 1 }, Flow::Interpreted]);
    }
}
