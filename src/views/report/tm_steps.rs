//! The work of the Tiny Machine's back end, as steps like those of the p-code back end.

use rustc_hash::{FxHashMap, FxHashSet};
use tiny_machine::{Instruction, Opcode, PC};

use super::MAX_STEPS;
use super::translation::Move;
use crate::compile::Compilation;
use crate::inspect::is_function_entry;
use crate::views::parse::{Action, Effect, Purpose};
use crate::views::{Location, code};

/// A step for each instruction, with the patches that were made before the next. There are none for p-code.
pub(super) fn steps(compilation: &Compilation) -> Vec<Move<'static>> {
    let Some(generated) = compilation.generated_tm() else { return Vec::new() };
    let open: FxHashSet<usize> = generated.backpatches.iter().map(|patch| patch.jump).collect();
    let mut patched_after: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    for patch in &generated.backpatches {
        patched_after.entry(patch.last_emitted).or_default().push(patch.jump);
    }

    let step = |(address, instruction): (usize, &Instruction)| {
        let mut effects = if open.contains(&address) {
            open_jump(compilation, address, instruction)
        } else {
            let text = code::text_at(compilation, address).unwrap_or_default();
            vec![Effect::Emit { address, instruction: text, open: false, target: target(address, instruction) }]
        };
        for &jump in patched_after.get(&address).into_iter().flatten() {
            let operand = target(jump, &generated.instructions[jump]).unwrap_or_default();
            effects.push(Effect::Patch { addresses: vec![jump], operand, is_address: true });
        }
        let location = Location::new(compilation.source(), compilation.span_at(address));
        Move { action: Action::Generate, symbol: None, state: 0, depth: 0, location, effects }
    };
    generated.instructions.iter().enumerate().take(MAX_STEPS).map(step).collect()
}

fn open_jump(compilation: &Compilation, address: usize, jump: &Instruction) -> Vec<Effect<'static>> {
    let purpose = match jump.opcode {
        Opcode::Jeq => Purpose::False,
        Opcode::Jne => Purpose::True,
        _ if target(address, jump).is_some_and(|entry| is_function_entry(compilation, entry as usize)) => Purpose::Call,
        _ => Purpose::Next,
    };
    let instruction = format!("{} {},?({})", jump.opcode.name(), jump.r, jump.s);
    vec![
        Effect::Emit { address, instruction, open: true, target: None },
        Effect::Purpose { addresses: vec![address], purpose },
    ]
}

/// The back end's jumps are relative to the pc. `LDA ac,1(pc)` only finds a return address.
fn target(address: usize, &Instruction { opcode, r, s, d, .. }: &Instruction) -> Option<i32> {
    if s == PC && (r == PC || opcode != Opcode::Lda) { Some(address as i32 + 1 + d) } else { None }
}
