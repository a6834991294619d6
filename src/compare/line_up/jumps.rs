//! Judges where their code goes next. Only the destination matters, not how many jumps lead to it.

use pcode_vm::Op;

use super::outline::{MAX_CHAIN, Outline, Statement};
use super::{Cause, Finding, LineUp};
use crate::message;

impl LineUp<'_> {
    pub(super) fn wrong_start(&self) -> Option<Finding> {
        let starts = (self.ours.program.start, self.theirs.program.start);
        self.wrong_path(starts, starts)
    }

    /// Checks the way on to the next statement, and the target of a `JPC` or a call.
    pub(super) fn wrong_exits(&self, ours: &Statement, theirs: &Statement) -> Vec<Finding> {
        let from = (ours.end(), theirs.end());
        let (our_op, their_op) = (self.ours.op(from.0), self.theirs.op(from.1));
        let mut findings = Vec::new();
        if our_op.has_target() && our_op == their_op {
            findings.extend(self.wrong_path(from, (self.ours.target(from.0), self.theirs.target(from.1))));
        }
        if our_op != Op::Return {
            findings.extend(self.wrong_way_on(from, (from.0 + 1, from.1 + 1)));
        }
        findings
    }

    /// Checks the path from an instruction that simply goes on to the next.
    pub(super) fn wrong_way_on(&self, from: (usize, usize), next: (usize, usize)) -> Option<Finding> {
        if self.lead_alike(next) {
            return None;
        }
        let next = (self.ours.landing(next.0), self.theirs.landing(next.1));
        match (self.ours.op(next.0), self.theirs.op(next.1)) {
            (Op::Jump, Op::Jump) => self.wrong_path(next, (self.ours.target(next.0), self.theirs.target(next.1))),
            (Op::Jump, _) => Some(Finding::new(
                (next.0, from.1),
                Cause::Missing,
                message!("A jump is missing after this instruction."),
            )),
            (_, Op::Jump) => {
                Some(Finding::new((from.0, next.1), Cause::Extra, message!("This jump should not be here.")))
            }
            _ => Some(Finding::new(next, Cause::Other, message!("This is the first instruction that differs."))),
        }
    }

    /// Checks the path from a jump. Where that leads through more jumps, the first that is aimed wrongly is to blame.
    fn wrong_path(&self, mut jumps: (usize, usize), mut targets: (usize, usize)) -> Option<Finding> {
        if self.lead_alike(targets) {
            return None;
        }
        for _ in 0..MAX_CHAIN {
            let next = (self.ours.landing(targets.0), self.theirs.landing(targets.1));
            if !self.are_the_same_jump(next) {
                break;
            }
            jumps = next;
            targets = (self.ours.target(next.0), self.theirs.target(next.1));
        }
        Some(self.aimed_wrongly(jumps, targets))
    }

    fn lead_alike(&self, (ours, theirs): (usize, usize)) -> bool {
        let (ours, theirs) = (self.ours.destination(ours), self.theirs.destination(theirs));
        // A statement that is missing or extra has a finding of its own.
        let is_extra = self.theirs.statement_at(theirs).is_some() && !self.pairing.has_partner(theirs);
        self.pairing.partner(ours).is_none_or(|partner| partner == theirs) || is_extra
    }

    /// Whether both are `JMP`s, equally far before the same statement or body.
    fn are_the_same_jump(&self, (ours, theirs): (usize, usize)) -> bool {
        let jumps_from = |code: &Outline<'_>, start: usize| {
            (start..start.saturating_add(MAX_CHAIN)).take_while(|&address| code.op(address) == Op::Jump).count()
        };
        let count = jumps_from(self.ours, ours);
        count > 0
            && count == jumps_from(self.theirs, theirs)
            && self.pairing.partner(ours + count) == Some(theirs + count)
    }

    fn aimed_wrongly(&self, jumps: (usize, usize), (our_target, their_target): (usize, usize)) -> Finding {
        // The loader aims a jump to a missing address 0 at a halt of its own, and one to no address at -1.
        let is_loaders_halt =
            self.theirs.op(their_target) == Op::Halt && self.theirs.statement_at(their_target).is_none();
        let is_nowhere = self.theirs.op(their_target) == Op::Gap;
        let is_unpatched = their_target == 0 || their_target == jumps.1 || is_loaders_halt || is_nowhere;
        let (cause, explanation) = match self.theirs.op(jumps.1) {
            Op::Call if is_unpatched => {
                (Cause::UnpatchedJump, message!("This call was left unpatched: it leads to no procedure."))
            }
            Op::Call => (
                Cause::WrongTarget,
                message!("This call is aimed wrongly: it does not lead to the start of its procedure."),
            ),
            Op::Jump | Op::JumpIfZero if is_unpatched => {
                (Cause::UnpatchedJump, message!("This jump was left unpatched: it never got its target."))
            }
            _ if self.ours.op(self.ours.destination(our_target)) == Op::Reserve => {
                (Cause::WrongTarget, message!("This jump is aimed wrongly: it should lead to the `INT` of its block."))
            }
            _ if our_target <= jumps.0 => (
                Cause::WrongTarget,
                message!("This jump is aimed wrongly: it should lead back to the start of the loop."),
            ),
            _ => (
                Cause::WrongTarget,
                message!("This jump is aimed wrongly: it should lead just past the code that it skips."),
            ),
        };
        Finding::new(jumps, cause, explanation)
    }
}
