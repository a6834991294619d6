//! The IR as text. `r1` is a register, `b1` a block, `p1` a procedure and `[r1 + 3]` a cell of the stack. A site is
//! shown as its event and its p-code address.

use std::fmt::{self, Display, Formatter};

use super::{
    Binary, Call, Cell, Check, Exit, Expression, Odds, Operands, Relation, Statement, Test, Touch, Unit, Value,
};
use crate::native::site::{Site, SiteId};

impl Unit {
    pub fn text(&self, sites: &[Site]) -> String {
        let parameters = self.parameters.iter().map(|&register| Value::Register(register));
        let mut text = format!("p{}({})\n", self.procedure, list(parameters));
        for (id, block) in self.blocks.iter().enumerate() {
            text += &format!("b{id}:{}\n", if block.is_spare { " (spare)" } else { "" });
            for statement in &block.statements {
                text += &format!("    {}\n", statement_text(statement, sites));
            }
            text += &format!("    {}\n", exit_text(block.exit, sites));
        }
        text
    }
}

fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<String>>().join(", ")
}

fn site_text(id: SiteId, sites: &[Site]) -> String {
    match sites.get(id) {
        Some(site) => format!("{:?} at {}", site.event, site.address),
        // The verifier prints broken units too.
        None => format!("missing site {id}"),
    }
}

fn run_text(id: SiteId, sites: &[Site]) -> String {
    sites
        .get(id)
        .map_or_else(|| site_text(id, sites), |site| format!("{} steps up to {}", site.uncounted, site.address))
}

fn conditions_text(only_if: &[Test]) -> String {
    if only_if.is_empty() { String::new() } else { format!("when {}: ", list(only_if)) }
}

fn statement_text(statement: &Statement, sites: &[Site]) -> String {
    match statement {
        Statement::Set(register, expression) => format!("r{register} = {expression}"),
        Statement::Store(cell, value) => format!("{cell} = {value}"),
        Statement::Save(variable) => format!("save r{} to {}", variable.register, variable.home),
        Statement::Restore(variable) => format!("restore r{} from {}", variable.register, variable.home),
        Statement::Guard { check, site, only_if } => {
            format!("{}check {check}, else {}", conditions_text(only_if), site_text(*site, sites))
        }
        Statement::Poll(site) => format!("poll, else {}", site_text(*site, sites)),
        Statement::Count { site, only_if } => format!("{}count {}", conditions_text(only_if), run_text(*site, sites)),
        Statement::Charge { steps, site } => match *site {
            Value::Constant(site) => format!("charge {steps} steps, else {}", site_text(site as SiteId, sites)),
            Value::Register(_) => format!("charge {steps} steps, else site {site}"),
        },
        Statement::Host { result, site, arguments } => {
            format!("r{result} = host({}) for {}", list(arguments), site_text(*site, sites))
        }
        Statement::Call(call) => call.to_string(),
    }
}

fn exit_text(exit: Exit, sites: &[Site]) -> String {
    match exit {
        Exit::Jump(next) => format!("goto b{next}"),
        Exit::Branch(test, yes, no, odds) => {
            let remark = match odds {
                Odds::Unknown => "",
                Odds::Erratic => " (erratic)",
                Odds::Predictable => " (predictable)",
                Odds::NearlyCertain => " (nearly certain)",
            };
            format!("if {test} goto b{yes} else b{no}{remark}")
        }
        Exit::Return(value) => format!("return {value}"),
        Exit::Forward(value) => format!("forward {value}"),
        Exit::Stop(site) => format!("stop for {}", site_text(site, sites)),
        Exit::Unfinished => "unfinished".to_owned(),
    }
}

impl Display for Call {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "r{} = call p{}({})", self.result, self.callee, list(&self.arguments))?;
        for Touch { variable, writes } in &self.touches {
            write!(f, ", {} {}", if *writes { "writes" } else { "reads" }, variable.home)?;
        }
        Ok(())
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Value::Constant(constant) => write!(f, "{constant}"),
            Value::Register(register) => write!(f, "r{register}"),
        }
    }
}

impl Display for Cell {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (self.base, self.offset) {
            (Value::Constant(base), offset) => write!(f, "[{}]", base + i64::from(offset)),
            (base, 0) => write!(f, "[{base}]"),
            (base, offset @ 1..) => write!(f, "[{base} + {offset}]"),
            (base, offset) => write!(f, "[{base} - {}]", offset.unsigned_abs()),
        }
    }
}

impl Display for Test {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Test(left, relation, right) = self;
        let sign = match relation {
            Relation::Equal => "==",
            Relation::NotEqual => "!=",
            Relation::Less => "<",
            Relation::LessEqual => "<=",
            Relation::Greater => ">",
            Relation::GreaterEqual => ">=",
        };
        write!(f, "{left} {sign} {right}")
    }
}

impl Display for Binary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Binary::Add => "+",
            Binary::Subtract => "-",
            Binary::Multiply => "*",
            Binary::Divide(operands) => return write!(f, "/{operands}"),
            Binary::Remainder(operands) => return write!(f, "%{operands}"),
            Binary::And => "&",
            Binary::Or => "|",
            Binary::Xor => "^",
            Binary::ShiftLeft => "<<",
            Binary::ShiftRight => ">>",
        })
    }
}

impl Display for Operands {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match (self.natural, self.near) {
            (false, false) => "",
            (true, false) => "natural",
            (false, true) => "near",
            (true, true) => "natural,near",
        })
    }
}

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Expression::Value(value) => write!(f, "{value}"),
            Expression::Binary(left, operation, right) => write!(f, "{left} {operation} {right}"),
            Expression::Compare(test) => write!(f, "{test}"),
            Expression::Select(test, yes, no) => write!(f, "{test} ? {yes} : {no}"),
            Expression::Wrap(value) => write!(f, "wrap {value}"),
            Expression::Load(cell) => write!(f, "{cell}"),
            Expression::StackIsLow => write!(f, "stack is low"),
        }
    }
}

impl Display for Check {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Check::Fits(value) => write!(f, "{value} fits"),
            Check::InBounds { index, length } => write!(f, "0 <= {index} < {length}"),
            Check::Holds(test) => write!(f, "{test}"),
        }
    }
}
