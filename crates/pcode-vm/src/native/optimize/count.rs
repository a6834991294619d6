//! Charges for steps as late and as seldom as it can.
//!
//! `lift` notes each straight run of instructions with a `Count`. Nothing outside can tell that the limit has been
//! passed until there is a call or some output, so a run may stay *unpaid* for as long as the way that led here is
//! known: that is, until two ways join. Four turns of an unrolled loop then cost one subtraction and one test.
//!
//! The unpaid runs are a chain of sites, through `Site::earlier`. A check on the way is given a site at the end of that
//! chain, from which the host works out whether the limit came first, and where.

use super::flow;
use crate::native::ir::{BlockId, Exit, Expression, Register, Statement, Test, Unit, Value};
use crate::native::site::{Event, Site, SiteId};

#[derive(Clone)]
enum Unpaid {
    Chain(Chain),
    /// `select` has merged two arms, and the first is for when the test holds.
    Either(Test, Box<[Unpaid; 2]>),
}

#[derive(Clone, Copy, Default)]
struct Chain {
    last: Option<SiteId>,
    steps: i64,
}

impl Default for Unpaid {
    fn default() -> Self {
        Unpaid::Chain(Chain::default())
    }
}

pub(super) fn charge_late(unit: &mut Unit, sites: &mut Vec<Site>) {
    // Then a block's only predecessor comes before it.
    debug_assert!(flow::is_sorted(unit));
    if !unit.statements().any(|statement| matches!(statement, Statement::Count { .. })) {
        return;
    }
    let predecessors = unit.predecessor_counts();
    let mut arriving = vec![Unpaid::default(); unit.blocks.len()];
    for id in 0..unit.blocks.len() {
        let statements = std::mem::take(&mut unit.blocks[id].statements);
        let mut till = Till { unit, sites, block: id, unpaid: std::mem::take(&mut arriving[id]) };
        for statement in statements {
            till.statement(statement);
        }
        till.exit(&predecessors, &mut arriving);
    }
    flow::simplify(unit);
}

/// Writes one block anew.
struct Till<'a> {
    unit: &'a mut Unit,
    sites: &'a mut Vec<Site>,
    block: BlockId,
    unpaid: Unpaid,
}

impl Till<'_> {
    fn statement(&mut self, mut statement: Statement) {
        match &mut statement {
            Statement::Count { site, only_if, .. } => {
                if !only_if.is_empty() && self.unpaid.chain_under(only_if).is_none() {
                    self.pay();
                }
                return self.unpaid.add(*site, only_if, self.sites);
            }
            Statement::Guard { site, only_if, .. } => *site = self.site_after_unpaid(*site, only_if),
            Statement::Poll(site) => *site = self.site_after_unpaid(*site, &[]),
            Statement::Host { .. } | Statement::Call(_) => self.pay(),
            other if other.result().is_some_and(|register| self.unpaid.depends_on(register)) => self.pay(),
            _ => {}
        }
        self.emit(statement);
    }

    fn exit(&mut self, predecessors: &[usize], arriving: &mut [Unpaid]) {
        let mut exit = self.unit.blocks[self.block].exit;
        match &mut exit {
            Exit::Stop(site) => *site = self.site_after_unpaid(*site, &[]),
            Exit::Jump(next) | Exit::Branch(_, next, ..) if predecessors[*next] == 1 => {
                arriving[*next] = self.unpaid.clone();
            }
            _ => self.pay(),
        }
        let block = self.block;
        if let Exit::Branch(_, _, less_likely, _) = &mut exit {
            if predecessors[*less_likely] == 1 {
                arriving[*less_likely] = self.unpaid.clone();
            } else {
                // It pays on its own way, which `simplify` removes if there was nothing to pay.
                self.block = self.unit.new_block();
                self.pay();
                self.unit.blocks[self.block].exit = Exit::Jump(*less_likely);
                *less_likely = self.block;
            }
        }
        self.unit.blocks[block].exit = exit;
    }

    fn site_after_unpaid(&mut self, site: SiteId, only_if: &[Test]) -> SiteId {
        match self.unpaid.chain_under(only_if) {
            Some(chain) => chain.followed_by(site, self.sites),
            None => {
                self.pay();
                site
            }
        }
    }

    fn pay(&mut self) {
        let unpaid = std::mem::take(&mut self.unpaid);
        if !matches!(unpaid, Unpaid::Chain(Chain { last: None, .. })) {
            let steps = self.choose(&unpaid, &|chain| chain.steps);
            // An empty chain costs nothing, so it cannot be what passes the limit, and any site will do.
            let site = self.choose(&unpaid, &|chain| chain.last.unwrap_or_default() as i64);
            self.emit(Statement::Charge { steps, site });
        }
    }

    /// A number of whichever chain has been run.
    fn choose(&mut self, unpaid: &Unpaid, number: &impl Fn(Chain) -> i64) -> Value {
        let (test, [yes, no]) = match unpaid {
            Unpaid::Chain(chain) => return Value::Constant(number(*chain)),
            Unpaid::Either(test, arms) => (*test, arms.each_ref().map(|arm| self.choose(arm, number))),
        };
        if yes == no {
            return yes;
        }
        let chosen = self.unit.new_register();
        self.emit(Statement::Set(chosen, Expression::Select(test, yes, no)));
        Value::Register(chosen)
    }

    fn emit(&mut self, statement: Statement) {
        self.unit.blocks[self.block].statements.push(statement);
    }
}

impl Chain {
    /// A copy of a site that comes after this chain.
    fn followed_by(self, site: SiteId, sites: &mut Vec<Site>) -> SiteId {
        if self.last.is_none() {
            return site;
        }
        // A subscript's check may stand in for that of the overflow at the site before, so the two stay together.
        let first = if sites[site].event == Event::Subscript { site.saturating_sub(1) } else { site };
        for original in first..=site {
            sites.push(Site { earlier: self.last, ..sites[original].clone() });
        }
        sites.len() - 1
    }
}

/// In `only_if`, the test of the outermost branch is the last.
impl Unpaid {
    /// The chain that has been run if the tests hold, when they are enough to tell.
    fn chain_under(&self, only_if: &[Test]) -> Option<Chain> {
        match (self, only_if) {
            (Unpaid::Chain(chain), _) => Some(*chain),
            (Unpaid::Either(test, arms), [inner @ .., outer]) if outer == test => arms[0].chain_under(inner),
            (Unpaid::Either(test, arms), [inner @ .., outer]) if *outer == test.negated() => arms[1].chain_under(inner),
            _ => None,
        }
    }

    /// Adds the run at a site. Either there are no tests, or they lead to one chain.
    fn add(&mut self, site: SiteId, only_if: &[Test], sites: &mut Vec<Site>) {
        match (&mut *self, only_if) {
            (Unpaid::Chain(chain), []) => {
                let steps = chain.steps + i64::from(sites[site].uncounted);
                *chain = Chain { last: Some(chain.followed_by(site, sites)), steps };
            }
            (Unpaid::Chain(_), [.., outer]) => {
                *self = Unpaid::Either(*outer, Box::new([self.clone(), self.clone()]));
                self.add(site, only_if, sites);
            }
            (Unpaid::Either(_, arms), []) => arms.iter_mut().for_each(|arm| arm.add(site, &[], sites)),
            (Unpaid::Either(test, arms), [inner @ .., outer]) => {
                arms[usize::from(outer != test)].add(site, inner, sites)
            }
        }
    }

    fn depends_on(&self, register: Register) -> bool {
        let Unpaid::Either(Test(left, _, right), arms) = self else { return false };
        [left, right].contains(&&Value::Register(register)) || arms.iter().any(|arm| arm.depends_on(register))
    }
}
