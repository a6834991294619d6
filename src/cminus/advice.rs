//! Advice on a checked tree, found by one walk over each function in the order of its text.

use rustc_hash::FxHashSet;

use super::tree::{Block, Declaration, Expression, Form, Name, Operator, Statement};
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::source::Span;
use crate::translate::{Kind, MAIN, SymbolId, Translation};
use crate::{advice, message};

pub(super) fn advise(program: &[Declaration], t: &Translation<'_>) {
    let mut walk = Walk { t, settled: FxHashSet::default(), doubtful: Vec::new(), loops: 0, may_be_later_turn: false };
    for declaration in program {
        if let Declaration::Function(function) = declaration {
            walk.block(&function.body);
        }
    }
}

struct Walk<'a, 's> {
    t: &'a Translation<'s>,
    /// The locals that the text so far has assigned, or that have had their advice.
    settled: FxHashSet<SymbolId>,
    /// Reads that an earlier turn of a loop may yet turn out to provide for, as of `last` here:
    /// `while (...) { if (i > 0) output(last); last = i; }`
    doubtful: Vec<(SymbolId, Span)>,
    loops: usize,
    /// This point is in a loop, and the loop's first turn may not get here.
    may_be_later_turn: bool,
}

impl Walk<'_, '_> {
    fn block(&mut self, block: &Block) {
        for statement in &block.statements {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Empty | Statement::Return(_, None) => {}
            Statement::Expression(expression) => {
                self.advise_if_no_effect(expression);
                self.expression(expression);
            }
            Statement::Block(block) => self.block(block),
            Statement::If(test, then, otherwise) => {
                self.condition(test);
                self.perhaps(|walk| walk.statement(then));
                if let Some(otherwise) = otherwise {
                    self.perhaps(|walk| walk.statement(otherwise));
                }
            }
            Statement::While(test, body) => self.while_loop(test, body),
            Statement::Return(_, Some(result)) => self.expression(result),
        }
    }

    fn while_loop(&mut self, test: &Expression, body: &Statement) {
        self.perhaps(|walk| {
            walk.loops += 1;
            walk.condition(test);
            walk.statement(body);
            walk.loops -= 1;
        });
        if self.loops == 0 {
            for (symbol, span) in std::mem::take(&mut self.doubtful) {
                self.advise_if_unassigned(symbol, span);
            }
        }
    }

    /// Walks a part that does not always run.
    fn perhaps(&mut self, part: impl FnOnce(&mut Self)) {
        let outside = self.may_be_later_turn;
        self.may_be_later_turn = self.loops > 0;
        part(self);
        self.may_be_later_turn = outside;
    }

    /// A second pair of parentheses shows that an assignment is meant.
    fn condition(&mut self, test: &Expression) {
        if let Form::Assignment(_, value) = &test.form
            && self.is_constant(value)
        {
            advice::assignment_as_condition(self.t.context, test.span, "=");
        }
        self.expression(test);
    }

    fn is_constant(&self, expression: &Expression) -> bool {
        match &expression.form {
            Form::Number(_) => true,
            Form::Negation(operand) => self.is_constant(operand),
            Form::Variable(name) => matches!(self.t.table.symbols[name.symbol.get()].kind, Kind::Constant(_)),
            _ => false,
        }
    }

    fn advise_if_no_effect(&self, expression: &Expression) {
        let advice = || advice::no_effect(self.t.context, expression.span);
        match &expression.without_parentheses().form {
            Form::Call(..) | Form::Assignment(..) | Form::Logic(..) => {}
            Form::Operations(left, rest) if rest[0].0 == Operator::Equal => {
                let gap = left.span.after().to(Span::at(rest[0].1.span.start()));
                self.t.context.advise(advice().note(message!("to assign, write `=`")).replace(gap, " = "));
            }
            _ => self.t.context.advise(advice()),
        }
    }

    fn expression(&mut self, expression: &Expression) {
        match &expression.form {
            Form::Number(_) | Form::TooLarge => {}
            Form::Variable(name) => self.read(name),
            Form::Assignment(place, value) => self.assignment(place, value),
            Form::Call(_, arguments) => {
                for argument in arguments {
                    self.expression(argument);
                }
            }
            Form::Operations(first, rest) => {
                self.expression(first);
                for (_, operand) in rest {
                    self.expression(operand);
                }
            }
            Form::Logic(_, conditions) => {
                self.expression(&conditions[0]);
                for later in &conditions[1..] {
                    self.perhaps(|walk| walk.expression(later));
                }
            }
            Form::Element(_, inner) | Form::Negation(inner) | Form::Not(inner) | Form::Parentheses(inner) => {
                self.expression(inner);
            }
        }
    }

    fn assignment(&mut self, place: &Expression, value: &Expression) {
        let Form::Variable(name) = &place.form else {
            self.expression(place);
            return self.expression(value);
        };
        let (symbol, earlier) = (name.symbol.get(), self.doubtful.len());
        self.expression(value);
        // `count = count + 1` does not give `count` its first value.
        if !self.doubtful[earlier..].iter().any(|&(read, _)| read == symbol) {
            self.settled.insert(symbol);
        }
    }

    fn read(&mut self, name: &Name) {
        let symbol = name.symbol.get();
        let declared = &self.t.table.symbols[symbol];
        let is_local = declared.owner != MAIN && matches!(declared.kind, Kind::Variable { offset: 0.. });
        if !is_local || self.settled.contains(&symbol) {
            return;
        }
        if self.may_be_later_turn {
            self.doubtful.push((symbol, name.span));
        } else {
            self.advise_if_unassigned(symbol, name.span);
        }
    }

    fn advise_if_unassigned(&mut self, symbol: SymbolId, read: Span) {
        if self.settled.insert(symbol) {
            let message =
                message!("{name} is read before it is given a value", name = quoted(self.t.context.text(read)));
            let advice = Diagnostic::warning(Code::ReadBeforeAssignment, read, message);
            self.t
                .context
                .advise(advice.note(message!("it is 0 on p-code, but anything on the Tiny Machine and in C")));
        }
    }
}
