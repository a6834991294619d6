//! A source and a listing, made ready to run side by side.

use pcode_vm::listing::{self, Problem};
use pcode_vm::{Instruction, Op, Program};

use super::{Behaviour, DifferingRun, Input, Limits, Observed, observe};
use crate::compile::{Compilation, MachineCode, compile};
use crate::options::{Language, Options, Target};
use crate::run::Ending;
use crate::source::Span;
use crate::{Message, message};

pub(super) struct Pair<'a> {
    pub source: &'a Compilation,
    pub listing: &'a Compilation,
    pub ours: MachineCode,
    pub theirs: MachineCode,
    /// The text of each of their instructions.
    pub their_spans: Vec<Span>,
    /// The source compiled for the TM, if it is C-Minus and the listing is TM code.
    pub ours_on_tm: Option<Compilation>,
    pub watches_stores: bool,
}

/// A listing's code, with stores that do not print, so that a run can tell them from output.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn runnable(listing: &Compilation) -> Option<MachineCode> {
    let code = listing.code.as_ref()?;
    if stores_print(listing) { Some(read_again(listing)?.0) } else { Some(copy_of(code)) }
}

fn stores_print(listing: &Compilation) -> bool {
    listing.machine().is_some_and(|machine| machine.instructions().stores_print)
}

/// As `runnable`, with the text of each instruction. A listing whose only errors are missing targets has code too, to
/// be lined up though not to be run.
fn read_again(listing: &Compilation) -> Option<(MachineCode, Vec<Span>)> {
    let Some(machine) = listing.machine() else {
        return Some((copy_of(listing.code.as_ref()?), listing.spans().to_vec()));
    };
    let mut set = machine.instructions().clone();
    set.stores_print = false;
    let reading = listing::read(listing.source().text(), &set);
    if reading.errors.iter().any(|error| !matches!(error.problem, Problem::NoTarget(_))) {
        return None;
    }
    let spans = reading.listing.spans.iter().map(|bytes| Span::new(bytes.start, bytes.end)).collect();
    Some((MachineCode::Pcode(reading.listing.program), spans))
}

fn copy_of(code: &MachineCode) -> MachineCode {
    match code {
        MachineCode::Pcode(program) => MachineCode::Pcode(program.clone()),
        MachineCode::Tm { program, .. } => MachineCode::Tm { program: program.clone(), generated: None },
    }
}

fn writes(program: &Program) -> bool {
    program.code.iter().any(|instruction| matches!(instruction.op, Op::Write | Op::WriteChar))
}

impl<'a> Pair<'a> {
    /// `None` if either has no code.
    pub fn new(source: &'a Compilation, listing: &'a Compilation, wants_stores: bool) -> Option<Pair<'a>> {
        let mut ours = copy_of(source.code.as_ref()?);
        let (theirs, their_spans) = read_again(listing)?;
        let stores_print = stores_print(listing);
        let mut watches_stores = false;
        if let (MachineCode::Pcode(ours), MachineCode::Pcode(theirs)) = (&mut ours, &theirs) {
            watches_stores = wants_stores || stores_print || !writes(ours);
            // Such a machine may have no way to write, and then only the stores are compared.
            if stores_print && !writes(theirs) {
                for write in ours.code.iter_mut().filter(|instruction| instruction.op == Op::Write) {
                    *write = Instruction::new(Op::Reserve, 0, -1);
                }
            }
        }
        let ours_on_tm = (source.language() == Language::Cminus && listing.language() == Language::Tm).then(|| {
            let options = Options { language: Some(Language::Cminus), target: Target::Tm, ..Options::default() };
            compile(source.source().name(), source.source().original().as_bytes(), &options)
        });
        Some(Pair { source, listing, ours, theirs, their_spans, ours_on_tm, watches_stores })
    }

    /// What the source and the listing do with an input, or why the run does not count.
    pub(super) fn run_both(&self, input: &Input, limits: Limits) -> Result<(Observed, Observed), Message> {
        let expected = observe(&self.ours, input, limits);
        if let (Ending::Fault, Some(fault)) = (expected.ending, &expected.stopped_by) {
            let line = self.source.line_at(expected.address);
            return Err(message!("the source faults on line {line}: {fault}", fault = fault.clone(), line));
        }
        let mut their_limits = limits.for_listing(expected.steps, expected.values.len());
        if expected.ending == Ending::Limit {
            their_limits.steps = expected.steps.saturating_mul(if self.ours_on_tm.is_some() { 8 } else { 2 });
        }
        let actual = observe(&self.theirs, input, their_limits);
        if actual.agrees_with(&expected) {
            // Both may be endless. But if the listing has ended, there is no telling whether the source would have.
            let is_unknown = expected.ending == Ending::Limit && actual.ending == Ending::Finished;
            return if is_unknown { Err(too_long(&expected)) } else { Ok((expected, actual)) };
        }
        if expected.ending == Ending::Limit
            && actual.ending == Ending::Limit
            && expected.values.starts_with(&actual.values)
        {
            return Err(too_long(&expected));
        }
        // Variables start at 0 on p-code, and at anything on the TM.
        let our_tm_code = self.ours_on_tm.as_ref().and_then(|compilation| compilation.code.as_ref());
        if our_tm_code.is_some_and(|code| !observe(code, input, their_limits).agrees_with(&expected)) {
            return Err(message!("on the TM, the source's result depends on a variable that it has not assigned"));
        }
        Ok((expected, actual))
    }

    pub(super) fn differing_run(&self, input: &Input, expected: Observed, actual: Observed) -> DifferingRun {
        let behaviour = |observed: Observed, line: usize| Behaviour {
            values: observed.values,
            finished: observed.ending == Ending::Finished,
            stopped_on_line: observed.stopped_by.is_some().then_some(line),
            stopped_by: observed.stopped_by,
        };
        let our_line = self.source.line_at(expected.address);
        let their_line = self.their_line(actual.address).map_or(1, |line| line.line);
        DifferingRun {
            input: input.numbers[..expected.numbers_read.max(actual.numbers_read)].to_vec(),
            expected: behaviour(expected, our_line),
            actual: behaviour(actual, their_line),
        }
    }
}

fn too_long(expected: &Observed) -> Message {
    message!("the source has not ended after {steps} steps", steps = expected.steps)
}
