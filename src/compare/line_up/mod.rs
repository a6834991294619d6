//! Lines up two translations of one PL/0 program, and finds where they differ.
//!
//! Addresses are of no use for this, since two right translations need not share any. So `outline` cuts each code
//! into bodies and statements, `pairing` says which of theirs stands for which of ours, and `cells` works out where
//! their frames keep each variable. What is left to differ is what a statement computes, which `statements` judges,
//! and where it leads, which `jumps` does.

mod cells;
mod jumps;
mod outline;
mod pairing;
mod statements;

use pcode_vm::{LINK_CELLS, Op, Program};

use self::cells::Cells;
use self::outline::Outline;
use self::pairing::{BodyPair, Pairing};
use super::Cause;
use crate::compile::Compilation;
use crate::source::Span;
use crate::{Message, message};

/// One difference, at an address in each code.
pub(super) struct Finding {
    pub ours: usize,
    pub theirs: usize,
    pub cause: Cause,
    pub explanation: Message,
    /// A name in the source that has to do with it.
    pub declaration: Option<Span>,
}

impl Finding {
    fn new((ours, theirs): (usize, usize), cause: Cause, explanation: Message) -> Finding {
        Finding { ours, theirs, cause, explanation, declaration: None }
    }
}

struct LineUp<'a> {
    ours: &'a Outline<'a>,
    theirs: &'a Outline<'a>,
    pairing: &'a Pairing<'a>,
    cells: &'a Cells<'a>,
}

/// Every difference, in the order of their listing. `source` is the compilation that gave `ours`.
pub(super) fn findings(ours: &Program, theirs: &Program, source: &Compilation) -> Vec<Finding> {
    let (ours, theirs) = (&Outline::new(ours), &Outline::new(theirs));
    let pairing = &Pairing::new(ours, theirs);
    let line_up = LineUp { ours, theirs, pairing, cells: &Cells::new(ours, theirs, pairing, source) };

    let mut findings = Vec::from_iter(line_up.wrong_start());
    for body in &pairing.bodies {
        findings.extend(line_up.wrong_frame(body));
        let after_frames = (ours.after_frame(body.ours), theirs.after_frame(body.theirs));
        findings.extend(line_up.wrong_way_on((body.ours.entry, body.theirs.entry), after_frames));
        findings.extend(line_up.unpaired_statements(body));
        for &(our_statement, their_statement) in &body.statements {
            findings.extend(line_up.wrong_computation(body, our_statement, their_statement));
            findings.extend(line_up.wrong_exits(our_statement, their_statement));
        }
    }
    for body in ours.bodies.iter().filter(|body| pairing.partner(body.entry).is_none()) {
        let place = (body.entry, theirs.program.code.len());
        findings.push(Finding::new(place, Cause::Missing, message!("The listing has no code for this block.")));
    }
    findings.sort_by_key(|finding| (finding.theirs, finding.ours));
    findings
}

impl LineUp<'_> {
    fn wrong_frame(&self, body: &BodyPair<'_>) -> Option<Finding> {
        let place = (body.ours.entry, body.theirs.entry);
        let (has, usual) = (body.theirs.frame_cells, body.ours.frame_cells);
        let highest = self.cells.highest(body);
        let needs = highest.map_or(0, |(cell, _)| cell.saturating_add(1)).max(LINK_CELLS as i32);
        let cells = |count: i32| if count == 1 { message!("1 cell") } else { message!("{count} cells", count) };
        let (has_cells, needed_cells) = (cells(has), cells(needs));
        if has < needs {
            let explanation = message!(
                "The frame is too small: it has {has_cells}, and its links and variables need {needed_cells}.",
                has_cells,
                needed_cells
            );
            let declaration = highest.and_then(|(_, name)| name);
            return Some(Finding { declaration, ..Finding::new(place, Cause::FrameTooSmall, explanation) });
        }
        // Some machines have a fourth link.
        let is_usual = has == usual || has - 1 == usual;
        (!is_usual).then(|| {
            Finding::new(place, Cause::Equivalent, message!("The frame has {has_cells}, which is enough.", has_cells))
        })
    }

    /// Each is placed, in the code that lacks it, where it would have stood.
    fn unpaired_statements(&self, body: &BodyPair<'_>) -> Vec<Finding> {
        let mut findings = Vec::new();
        let mut place = body.theirs.entry;
        for statement in &body.ours.statements {
            match self.pairing.partner(statement.start()) {
                Some(partner) => place = self.theirs.statement_at(partner).map_or(partner, |theirs| theirs.end()),
                None => {
                    let explanation = match self.ours.op(statement.end()) {
                        Op::Return => message!("The return is missing after this instruction."),
                        Op::JumpIfZero => message!("The test of a condition is missing after this instruction."),
                        _ => message!("The code of a statement is missing after this instruction."),
                    };
                    findings.push(Finding::new((statement.end(), place), Cause::Missing, explanation));
                }
            }
        }
        let mut pairs = body.statements.iter().peekable();
        for statement in &body.theirs.statements {
            if pairs.next_if(|(_, theirs)| theirs.start() == statement.start()).is_none() {
                let next_of_ours = pairs.peek().map_or(body.ours.end(), |(ours, _)| ours.start());
                let explanation = message!("The source has nothing that this instruction stands for.");
                findings.push(Finding::new((next_of_ours, statement.end()), Cause::Extra, explanation));
            }
        }
        findings
    }
}
