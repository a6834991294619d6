//! Makes a failing program as small as it can be while it still fails.
//!
//! Each kind of edit is tried at each place in turn, and kept if the program is still fair and still fails. An edit
//! need not take care to be valid: `vet` throws out those that are not.

use std::collections::BTreeSet;

use super::tree::Expression::Number;
use super::tree::{Block, Expression, Program, Statement};
use super::vet;

/// The edits that save the most come first. Each makes a program simpler, so shrinking comes to an end.
const EDITS: [fn(&mut Block, &mut Turn); 9] = [
    remove_function,
    remove_statement,
    remove_variable,
    dissolve_procedure,
    unwrap_statement,
    remove_declaration,
    remove_parameter,
    print_instead_of_assigning,
    simplify_expression,
];

impl Program {
    /// The smallest program found for which `still_fails` holds, as it should for this one.
    ///
    /// Each program that `still_fails` is given keeps the promises of [`course_program`](super::course_program).
    pub fn shrunk(&self, mut still_fails: impl FnMut(&Program) -> bool) -> Program {
        let mut best = self.clone();
        let mut tried = BTreeSet::from([self.text()]);
        loop {
            let before = best.clone();
            for edit in EDITS {
                let mut place = 0;
                while let Some(mut smaller) = edited(&best, edit, place) {
                    let text = smaller.text();
                    if tried.insert(text.clone())
                        && let Some(trial) = vet::trial(smaller.language, &text, &smaller.input)
                    {
                        smaller.input.truncate(trial.numbers_read);
                        if still_fails(&smaller) {
                            best = smaller;
                            continue;
                        }
                    }
                    place += 1;
                }
            }
            if best == before {
                return best;
            }
        }
    }
}

/// The program with an edit made at its nth place, or `None` if it has fewer places for that edit.
fn edited(program: &Program, edit: fn(&mut Block, &mut Turn), place: usize) -> Option<Program> {
    let (mut program, mut turn) = (program.clone(), Turn { chosen: place, seen: 0 });
    edit(&mut program.main, &mut turn);
    (turn.seen > place).then_some(program)
}

/// Counts the places where an edit could be made, so that it is made at just one.
struct Turn {
    chosen: usize,
    seen: usize,
}

impl Turn {
    /// Offers `count` more places, and says which of them is the chosen one, if any is.
    fn among(&mut self, count: usize) -> Option<usize> {
        let index = self.chosen.checked_sub(self.seen).filter(|&index| index < count);
        self.seen += count;
        index
    }
}

// Edits

/// Removes a function and its calls.
fn remove_function(main: &mut Block, turn: &mut Turn) {
    each_scope(main, &mut |block| {
        if let Some(index) = turn.among(block.functions.len()) {
            let name = block.functions.remove(index).name;
            each_block(block, &mut |block| block.statements.retain(|statement| !is_call(statement, &name)));
            each_expression(block, &mut |expression| {
                if matches!(expression, Expression::Call(callee, _) if *callee == name) {
                    *expression = Number(1);
                }
            });
        }
    });
}

fn remove_statement(main: &mut Block, turn: &mut Turn) {
    each_block(main, &mut |block| {
        if let Some(index) = turn.among(block.statements.len()) {
            block.statements.remove(index);
        }
    });
}

/// Removes a variable, an array or a constant with the statements that set it, and puts a number in its place.
fn remove_variable(main: &mut Block, turn: &mut Turn) {
    each_block(main, &mut |block| {
        let (name, mut value) = if let Some(index) = turn.among(block.constants.len()) {
            let (name, value) = block.constants.remove(index);
            (name, Some(value))
        } else if let Some(index) = turn.among(block.variables.len()) {
            (block.variables.remove(index).0, None)
        } else {
            return;
        };
        each_block(block, &mut |block| {
            block.statements.retain(|statement| match statement {
                Statement::Evaluate(Expression::Assign(_, place, assigned)) if is_place_in(place, &name) => {
                    if let Number(number) = **assigned {
                        value.get_or_insert(number);
                    }
                    false
                }
                Statement::Read(place) => !is_place_in(place, &name),
                _ => true,
            });
        });
        each_expression(block, &mut |expression| {
            if is_place_in(expression, &name) {
                *expression = Number(value.unwrap_or(1));
            }
        });
    });
}

/// Puts a procedure's statements in place of its calls, and its declarations in the block around it.
fn dissolve_procedure(main: &mut Block, turn: &mut Turn) {
    each_scope(main, &mut |block| {
        let Some(index) = turn.among(block.functions.len()) else { return };
        let procedure = block.functions.remove(index);
        let Block { constants, variables, functions, statements } = procedure.body;
        // One call is enough, and a copy of the body at every call might make the program larger.
        let mut body = Some(Statement::sequence(statements));
        each_statement(block, &mut |statement| {
            if is_call(statement, &procedure.name)
                && let Some(body) = body.take()
            {
                *statement = body;
            }
        });
        block.constants.extend(constants);
        for variable in variables {
            if !block.variables.contains(&variable) {
                block.variables.push(variable);
            }
        }
        block.functions.splice(index..index, functions);
    });
}

/// Replaces a statement with one inside it, drops an `else`, or takes away needless brackets.
fn unwrap_statement(main: &mut Block, turn: &mut Turn) {
    each_statement(main, &mut |statement| {
        let mut inner = statement.inner();
        if let Some(index) = turn.among(inner.len()) {
            *statement = inner.swap_remove(index).clone();
        } else if let Statement::If(_, _, otherwise @ Some(_)) = statement
            && turn.among(1).is_some()
        {
            *otherwise = None;
        }
    });
    each_block(main, &mut |block| {
        if let Some(index) = turn.among(block.statements.len())
            && let Statement::Block(inner) = block.statements[index].clone()
        {
            block.variables.extend(inner.variables);
            block.statements.splice(index..=index, inner.statements);
        }
    });
}

/// Removes just a declaration. If the name is still used, an outer one may take over.
fn remove_declaration(main: &mut Block, turn: &mut Turn) {
    each_block(main, &mut |block| {
        if let Some(index) = turn.among(block.constants.len()) {
            block.constants.remove(index);
        } else if let Some(index) = turn.among(block.variables.len()) {
            block.variables.remove(index);
        }
    });
}

fn remove_parameter(main: &mut Block, turn: &mut Turn) {
    each_scope(main, &mut |block| {
        for position in 0..block.functions.len() {
            let function = &mut block.functions[position];
            let Some(index) = turn.among(function.parameters.len()) else { continue };
            function.parameters.remove(index);
            let name = function.name.clone();
            each_expression(block, &mut |expression| match expression {
                Expression::Call(callee, arguments) if *callee == name => drop(arguments.remove(index)),
                _ => {}
            });
        }
    });
}

/// Replaces an expression with one of its operands, or with a small number.
fn simplify_expression(main: &mut Block, turn: &mut Turn) {
    each_expression(main, &mut |expression| {
        let mut simpler: Vec<Expression> = expression.operands().into_iter().map(|operand| operand.clone()).collect();
        if !matches!(expression, Number(0..=3)) {
            simpler.extend([1, 2, 3, 0].map(Number));
        }
        if let Some(index) = turn.among(simpler.len()) {
            *expression = simpler.swap_remove(index);
        }
    });
}

/// Prints a value instead of assigning it, after which the variable may be of no more use.
fn print_instead_of_assigning(main: &mut Block, turn: &mut Turn) {
    each_statement(main, &mut |statement| {
        if let Statement::Evaluate(Expression::Assign(_, _, value)) = statement
            && turn.among(1).is_some()
        {
            *statement = Statement::Print(*value.clone());
        }
    });
}

fn is_call(statement: &Statement, name: &str) -> bool {
    matches!(statement, Statement::Evaluate(Expression::Call(callee, _)) if callee == name)
}

/// Whether an expression is this variable, or an element of this array.
fn is_place_in(expression: &Expression, name: &str) -> bool {
    match expression {
        Expression::Name(own) => own == name,
        Expression::Element(array, _) => is_place_in(array, name),
        _ => false,
    }
}

// Walks. Each visits the outer before the inner.

/// Visits a block, and the bodies of the functions in it.
fn each_scope(block: &mut Block, visit: &mut dyn FnMut(&mut Block)) {
    visit(block);
    for function in &mut block.functions {
        each_scope(&mut function.body, visit);
    }
}

/// As `each_scope`, and the compound statements too.
fn each_block(block: &mut Block, visit: &mut dyn FnMut(&mut Block)) {
    each_scope(block, visit);
    each_statement(block, &mut |statement| {
        if let Statement::Block(block) = statement {
            visit(block);
        }
    });
}

fn each_statement(block: &mut Block, visit: &mut dyn FnMut(&mut Statement)) {
    fn walk(statement: &mut Statement, visit: &mut dyn FnMut(&mut Statement)) {
        visit(statement);
        for inner in statement.inner() {
            walk(inner, visit);
        }
    }
    each_scope(block, &mut |block| {
        for statement in &mut block.statements {
            walk(statement, visit);
        }
    });
}

fn each_expression(block: &mut Block, visit: &mut dyn FnMut(&mut Expression)) {
    fn walk(expression: &mut Expression, visit: &mut dyn FnMut(&mut Expression)) {
        visit(expression);
        for operand in expression.operands() {
            walk(operand, visit);
        }
    }
    each_statement(block, &mut |statement| {
        for inner in statement.expressions() {
            walk(inner, visit);
        }
    });
}
