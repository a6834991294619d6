//! Chooses the one difference to show, and finds its lines.

use pcode_vm::{Machine, Op, Program};

use super::behaviour::{Recorder, config};
use super::line_up::{self, Finding};
use super::text::meaning_of;
use super::{Cause, Difference, Input, Limits, Line, Observed, Pair, observe};
use crate::compile::MachineCode;
use crate::options::Language;
use crate::run::Ending;
use crate::source::{Source, Span};
use crate::{Message, message};

/// Stepping is slow, and by now a run has been nearly everywhere that it will go.
const MAX_WATCHED_STEPS: u64 = 2_000_000;

impl Pair<'_> {
    /// Where the listing goes wrong in a run.
    pub(super) fn locate(
        &self,
        input: &Input,
        limits: Limits,
        expected: &Observed,
        actual: &Observed,
    ) -> Option<Difference> {
        // These limits stop each program as it is about to print the first value that differs.
        let ours = Limits { values: actual.common_values(expected), ..limits };
        let theirs = Limits { values: ours.values, ..limits.for_listing(expected.steps, 0) };
        self.fault_in_code(Some((input, theirs))).or_else(|| {
            let [ours, theirs] =
                [(&self.ours, ours), (&self.theirs, theirs)].map(|(code, limits)| observe(code, input, limits));
            Some(self.symptom(&ours, &theirs))
        })
    }

    /// The first difference that can do harm. One in code that the run never reached is not to blame for that run.
    pub(super) fn fault_in_code(&self, run: Option<(&Input, Limits)>) -> Option<Difference> {
        let (ours, theirs) = self.programs_to_line_up()?;
        let mut findings = line_up::findings(ours, theirs, self.source);
        findings.retain(|finding| finding.cause != Cause::Equivalent);
        let reached = run.map(|(input, limits)| addresses_reached(theirs, input, limits));
        let is_to_blame = |finding: &&Finding| match &reached {
            Some(reached) => reached.get(finding.theirs) != Some(&false),
            None => matches!(finding.cause, Cause::UnpatchedJump | Cause::WrongTarget),
        };
        Some(self.describe(findings.iter().find(is_to_blame).or(findings.first())?))
    }

    /// The first place where the listing is not our code, whether or not that matters.
    pub(super) fn first_difference(&self) -> Option<Difference> {
        if let Some((ours, theirs)) = self.programs_to_line_up() {
            return line_up::findings(ours, theirs, self.source).first().map(|finding| self.describe(finding));
        }
        let reference = self.ours_on_tm.as_ref().unwrap_or(self.source);
        let [ours, theirs] = [reference.code.as_ref()?, &self.theirs].map(instructions);
        let address = (0..ours.len().max(theirs.len())).find(|&address| ours.get(address) != theirs.get(address))?;
        Some(Difference {
            cause: Cause::Other,
            explanation: message!("This is the first instruction that is not the same as ours."),
            source: line_of(reference.source(), reference.span_at(address)),
            related: None,
            listing: self.their_line(address),
            ours: ours.get(address).map(|instruction| Message::verbatim(format!("{address}: {instruction}"))),
        })
    }

    /// Only PL/0 has one translation that everybody's compiler comes close to.
    fn programs_to_line_up(&self) -> Option<(&Program, &Program)> {
        match (self.source.pcode(), &self.theirs) {
            (Some(ours), MachineCode::Pcode(theirs)) if self.source.language() == Language::Pl0 => Some((ours, theirs)),
            _ => None,
        }
    }

    fn describe(&self, finding: &Finding) -> Difference {
        let line_at = |address| line_of(self.source.source(), self.source.span_at(address));
        let instruction = self.source.pcode().and_then(|program| program.code.get(finding.ours));
        let mut source = line_at(finding.ours);
        let mut related = finding.declaration.and_then(|span| line_of(self.source.source(), span));
        // The jump back stands at the end of its loop, but it is the head that says which loop that is.
        if let Some(jump) = instruction.filter(|it| it.op == Op::Jump && (it.operand as usize) < finding.ours) {
            related = std::mem::replace(&mut source, line_at(jump.operand as usize));
        }
        let address = finding.ours;
        let with_meaning = |instruction: &pcode_vm::Instruction| match instruction.op.number() {
            // Their machine may number its operations in another way.
            Some(_) => message!(
                "{address}: {instruction}  ({meaning})",
                meaning = meaning_of(instruction.op),
                address,
                instruction
            ),
            None => Message::verbatim(format!("{address}: {instruction}")),
        };
        Difference {
            cause: finding.cause,
            explanation: finding.explanation.clone(),
            related: related.filter(|related| Some(related) != source.as_ref()),
            source,
            listing: self.their_line(finding.theirs),
            ours: instruction.map(with_meaning),
        }
    }

    /// Where each program was when their outputs parted.
    fn symptom(&self, ours: &Observed, theirs: &Observed) -> Difference {
        let explanation = match (ours.ending, theirs.ending) {
            (Ending::Finished, Ending::Finished | Ending::Limit) => {
                message!("The source has ended, but the listing goes on here.")
            }
            (_, Ending::Fault) => message!("The listing faults here, before it has done what the source does."),
            (_, Ending::Finished) => message!("The listing ends here, but the source has more to print."),
            _ => message!("The first value that differs comes from here. Its cause may lie earlier."),
        };
        let source = line_of(self.source.source(), self.source.span_at(ours.address));
        Difference {
            cause: Cause::Symptom,
            explanation,
            source: source.filter(|_| ours.ending != Ending::Finished),
            related: None,
            listing: self.their_line(theirs.address),
            ours: None,
        }
    }

    pub(super) fn their_line(&self, address: usize) -> Option<Line> {
        line_of(self.listing.source(), self.their_spans.get(address).copied().filter(|span| !span.is_empty())?)
    }
}

fn line_of(source: &Source, span: Span) -> Option<Line> {
    let line = source.line_of(span);
    Some(Line { line, text: source.line(line).trim().to_owned() }).filter(|line| !line.text.is_empty())
}

/// The instructions as text, which is a form that both machines have.
fn instructions(code: &MachineCode) -> Vec<String> {
    match code {
        MachineCode::Pcode(program) => program.code.iter().map(ToString::to_string).collect(),
        MachineCode::Tm { program, .. } => {
            program.instructions().iter().map(|at| format!("{} {}", at.opcode.name(), at.operands())).collect()
        }
    }
}

fn addresses_reached(program: &Program, input: &Input, limits: Limits) -> Vec<bool> {
    let mut machine = Machine::new(program, &config(Limits { steps: limits.steps.min(MAX_WATCHED_STEPS), ..limits }));
    let mut console = Recorder::new(input, limits.values);
    // A gap stands for a jump that the listing leaves out, which counts as taken.
    let mut reached: Vec<bool> = program.code.iter().map(|instruction| instruction.op == Op::Gap).collect();
    loop {
        if let Some(next) = reached.get_mut(machine.registers().next) {
            *next = true;
        }
        if machine.step(&mut console).is_err() {
            return reached;
        }
    }
}
