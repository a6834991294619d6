//! Turns the lines of code into a program for our machine.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::line::{Fields, Line};
use super::{Action, Doubt, InstructionSet, Listing, LoadError, MAX_ADDRESS, Meaning, Misfit, Problem, Reading};
use crate::{Instruction, Op, Program};

/// Loading stops after this many errors.
const MAX_ERRORS: usize = 100;

const GAP: Instruction = Instruction::new(Op::Gap, 0, 0);

/// The target of a jump that leads to no instruction.
const NOWHERE: i32 = -1;

/// Until the last step, the code has the listing's own addresses.
struct Linker<'a> {
    set: &'a InstructionSet,
    code: Vec<Instruction>,
    spans: Vec<Range<u32>>,
    /// The instructions that take several of ours, by address.
    expansions: BTreeMap<usize, Action>,
    errors: Vec<LoadError>,
    doubts: Vec<Doubt>,
}

pub(super) fn link(lines: &[Line<'_>], set: &InstructionSet) -> Reading {
    let mut linker = Linker {
        set,
        code: Vec::with_capacity(lines.len()),
        spans: Vec::with_capacity(lines.len()),
        expansions: BTreeMap::new(),
        errors: Vec::new(),
        doubts: Vec::new(),
    };
    linker.place_all(lines);
    let mut start = 0;
    if linker.errors.len() < MAX_ERRORS {
        linker.aim_jumps();
        match start_of(&linker.code) {
            Some(address) => start = address,
            None if linker.errors.is_empty() => linker.errors.push(LoadError { span: 0..0, problem: Problem::NoStart }),
            None => {}
        }
    }
    linker.errors.sort_by_key(|error| error.span.start);
    let Linker { code, spans, expansions, errors, doubts, .. } = linker;
    let listing = Listing { program: Program { start, ..Program::new(code) }, spans };
    let listing = if expansions.is_empty() { listing } else { expanded(&listing, &expansions) };
    Reading { listing, errors, doubts, ..Reading::default() }
}

impl Linker<'_> {
    fn scale(&self) -> usize {
        usize::from(self.set.jump_scale.max(1))
    }

    fn place_all(&mut self, lines: &[Line<'_>]) {
        // Where targets count words, some compilers number their lines by words too: 0, 3, 6.
        let counts_words = lines.iter().all(|line| line.address.is_some_and(|address| address % self.scale() == 0));
        let unit = if counts_words { self.scale() } else { 1 };
        let mut next_address = 0;
        for line in lines {
            let address = line.address.map_or(next_address, |address| address / unit);
            if address < MAX_ADDRESS {
                next_address = address + 1;
            }
            if let Err(problem) = self.place(line, address) {
                self.errors.push(LoadError { span: line.span.clone(), problem });
                if self.errors.len() == MAX_ERRORS {
                    return;
                }
            }
        }
    }

    fn place(&mut self, line: &Line<'_>, address: usize) -> Result<(), Problem> {
        if address >= MAX_ADDRESS || line.address >= Some(MAX_ADDRESS) {
            return Err(Problem::AddressTooLarge);
        }
        if address >= self.code.len() {
            self.code.resize(address + 1, GAP);
            self.spans.resize(address + 1, 0..0);
        }
        if self.code[address].op != Op::Gap {
            return Err(Problem::Repeated(address));
        }
        // A faulty line still takes its address, so that jumps to it cause no second error.
        self.spans[address] = line.span.clone();
        let (action, instruction) = decode(line, self.set)?;
        self.code[address] = instruction;
        if action.len() > 1 {
            self.expansions.insert(address, action);
        }
        if instruction.op == Op::Nothing && matches!(line.fields, Fields::Two(_, 7)) {
            self.doubt(address, Misfit::Opr7);
        }
        Ok(())
    }

    /// One doubt of each kind is enough.
    fn doubt(&mut self, address: usize, misfit: Misfit) {
        if !self.doubts.iter().any(|doubt| doubt.misfit == misfit) {
            self.doubts.push(Doubt { span: self.spans[address].clone(), misfit });
        }
    }

    fn is_listed(&self, address: usize) -> bool {
        self.spans.get(address).is_some_and(|span| !span.is_empty())
    }

    /// Gives each jump and call the address of an instruction.
    fn aim_jumps(&mut self) {
        let bodies = bodies_of_missing_jumps(&self.code);
        let mut halt = None;
        for address in 0..self.code.len() {
            let Instruction { op, operand, .. } = self.code[address];
            if !op.has_target() {
                continue;
            }
            let mut target = usize::try_from(operand).ok().filter(|target| target % self.scale() == 0);
            target = target.map(|target| target / self.scale());
            if op == Op::Call {
                target = target.map(|target| bodies.get(&target).copied().unwrap_or(target));
            } else if target == Some(0) && op != Op::LoadFunction {
                if !self.set.jump_to_zero_halts {
                    self.doubt(address, if self.is_listed(0) { Misfit::Restarts } else { Misfit::Halts });
                }
                if self.set.jump_to_zero_halts || !self.is_listed(0) {
                    target = Some(*halt.get_or_insert_with(|| self.append_halt(address)));
                }
            }
            let target = target.filter(|&target| self.is_listed(target));
            self.code[address].operand = target.map_or(NOWHERE, |target| target as i32);
            if target.is_none() && self.errors.len() < MAX_ERRORS {
                self.errors.push(LoadError { span: self.spans[address].clone(), problem: Problem::NoTarget(operand) });
            }
        }
    }

    /// Gives the address of a new instruction that ends the run. A gap keeps the code from running into it.
    fn append_halt(&mut self, jump: usize) -> usize {
        self.code.extend([GAP, Instruction::new(Op::Halt, 0, 0)]);
        self.spans.extend([0..0, self.spans[jump].clone()]);
        self.code.len() - 1
    }
}

fn decode(line: &Line<'_>, set: &InstructionSet) -> Result<(Action, Instruction), Problem> {
    if line.word.is_empty() {
        return Err(Problem::Malformed);
    }
    let word = || line.word.chars().take(20).collect::<String>();
    let meaning = set.meaning(line.word).ok_or_else(|| Problem::Unknown(word()))?;
    let (level, operand) = match (line.fields, meaning) {
        (Fields::Two(level, operand), _) => (level, operand),
        (Fields::Absent, Meaning::Action(action)) if !action.takes_fields() => (0, 0),
        _ => return Err(Problem::Malformed),
    };
    let unknown = || Problem::Unknown(format!("{} {level} {operand}", word().to_uppercase()));
    let action = set.action(meaning, operand).ok_or_else(unknown)?;
    let level = u8::try_from(level).map_err(|_| Problem::Level)?;
    Ok((action, Instruction::new(action.op, level, if action.takes_fields() { operand } else { 0 })))
}

/// Whether a block's body starts here: an `INT` that the code before it does not run into.
fn starts_body(code: &[Instruction], address: usize) -> bool {
    let ends_path = |before: &Instruction| matches!(before.op, Op::Gap | Op::Return | Op::ReturnValue | Op::Jump);
    let Instruction { op, operand, .. } = code[address];
    op == Op::Reserve && operand > 0 && code[..address].last().is_none_or(ends_path)
}

/// Where each `JMP` that a listing leaves out would have led.
///
/// The textbook's compiler lists only the bodies of blocks, and a call of an enclosing procedure is aimed at that
/// procedure's `JMP`. Blocks nest like brackets: a missing address opens one, and a body closes the innermost.
///
/// ```text
/// 0 missing      main (
/// 1 missing        p (
/// 2 missing          q (
/// 3 INT ...          ) q     so `CAL 2 1` here means the INT at 6
/// 6 INT ...        ) p
/// ```
fn bodies_of_missing_jumps(code: &[Instruction]) -> BTreeMap<usize, usize> {
    let mut bodies = BTreeMap::new();
    let mut open = Vec::new();
    for address in 0..code.len() {
        if code[address].op == Op::Gap {
            open.push(address as u32);
        } else if starts_body(code, address)
            && let Some(jump) = open.pop()
        {
            bodies.insert(jump as usize, address);
        }
    }
    bodies
}

/// Address 0 if there is one. Otherwise the main block is the last one that nothing calls.
fn start_of(code: &[Instruction]) -> Option<usize> {
    if code.first()?.op != Op::Gap {
        return Some(0);
    }
    let called: BTreeSet<usize> = code.iter().filter(|at| at.op == Op::Call).map(|at| at.operand as usize).collect();
    let main = (0..code.len()).rfind(|address| starts_body(code, *address) && !called.contains(address));
    main.or_else(|| code.iter().rposition(|at| at.op == Op::Reserve))
}

/// Writes out the instructions that take several of ours, and moves the targets to match.
fn expanded(original: &Listing, expansions: &BTreeMap<usize, Action>) -> Listing {
    let mut listing = Listing::default();
    let mut new_addresses = Vec::with_capacity(original.spans.len());
    let code = &mut listing.program.code;
    for (address, &instruction) in original.program.code.iter().enumerate() {
        new_addresses.push(code.len());
        let action = expansions.get(&address).copied().unwrap_or(Action::of(instruction.op));
        code.extend(action.before);
        code.push(instruction);
        code.extend(action.after);
        listing.spans.resize(code.len(), original.spans[address].clone());
    }
    for jump in code.iter_mut().filter(|instruction| instruction.op.has_target()) {
        jump.operand = new_addresses.get(jump.operand as usize).map_or(NOWHERE, |&address| address as i32);
    }
    listing.program.start = new_addresses[original.program.start];
    listing
}
