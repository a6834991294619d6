//! `repeat`, and Pascal's `for` with or without a `step`.

use pcode_vm::Op;

use super::Translator;
use crate::diagnostics::Code;
use crate::message;
use crate::source::Span;
use crate::translate::{Chain, Check, ForLoop, Form, Kept, Kind, Loop, Operand, Variable};

/// A `for` whose body is being translated.
pub(crate) struct Counting {
    steps: Steps,
    jumps: Loop,
}

enum Steps {
    /// PL/0's own loop.
    ByOne(ForLoop),
    ByAny(Stride, Chain),
}

#[derive(Clone, Copy)]
struct Stride {
    counter: Variable,
    limit: Kept,
    step: Kept,
    /// `None` if the sign of the step is known only when the program runs.
    direction: Option<Direction>,
}

/// How to tell that the counter has not passed the limit, and the integer that it must not pass either.
#[derive(Clone, Copy)]
struct Direction {
    within: Op,
    edge: i32,
}

const UP: Direction = Direction { within: Op::LessEqual, edge: i32::MAX };
const DOWN: Direction = Direction { within: Op::GreaterEqual, edge: i32::MIN };

impl Translator<'_> {
    pub fn end_repeat(&mut self, jumps: Loop, again: Chain) {
        self.patch_to(again, jumps.start);
        self.close_loop(jumps, Chain::EMPTY);
    }

    pub fn counter(&mut self, name: Span) -> Variable {
        match self.look_up(name) {
            (symbol, Kind::Reference { .. } | Kind::Array { .. }) => {
                self.misuse(Code::NotAssignable, name, symbol, |name, kind| {
                    message!("{name} is {kind}, and a `for` counts only with a plain variable", name, kind)
                });
                Variable::default()
            }
            _ => self.variable(name),
        }
    }

    /// Both bounds are on the stack.
    pub fn count(&mut self, counter: Variable, step: Op) -> Counting {
        Counting { steps: Steps::ByOne(self.begin_for(counter, step)), jumps: self.open_loop() }
    }

    pub fn count_by(&mut self, counter: Variable, step: Operand) -> Counting {
        let known = match step.form {
            Form::Constant(value) => Some(value),
            Form::Literal => self.context.text(step.span).parse().ok(),
            _ => None,
        };
        let direction = known.filter(|&value| value != 0).map(|value| if value > 0 { UP } else { DOWN });
        self.push(step);
        // The step is on top of the limit.
        let step = self.keep();
        let limit = self.keep();
        let stride = Stride { counter, step, limit, direction };
        self.store(counter);
        if direction.is_none() {
            self.refuse_zero(stride.step);
        }
        let exit = self.by_direction(stride, |t, direction| t.compare_counter(counter, direction.within, stride.limit));
        Counting { steps: Steps::ByAny(stride, exit), jumps: self.open_loop() }
    }

    pub fn end_counting(&mut self, Counting { steps, jumps }: Counting) {
        let jumps = self.continue_here(jumps);
        match steps {
            Steps::ByOne(head) => {
                self.end_for(head);
                self.close_loop(jumps, Chain::EMPTY);
            }
            Steps::ByAny(stride, exit) => {
                let last_turn = self.by_direction(stride, |t, direction| t.test_next_value(stride, direction));
                self.push_next_value(stride);
                self.store(stride.counter);
                let exits = self.join(exit, last_turn);
                self.end_loop(jumps, exits);
            }
        }
    }

    /// The machine has no instruction that just faults, so this divides by the step.
    fn refuse_zero(&mut self, step: Kept) {
        self.emit_number(1);
        self.push_kept(step);
        self.next_checks(Check::Step);
        self.emit(Op::Divide);
        self.emit_pop();
    }

    /// Emits a test for the loop's direction, or one for each. Gives the jumps taken if it fails.
    fn by_direction(&mut self, stride: Stride, test: impl Fn(&mut Self, Direction) -> Chain) -> Chain {
        if let Some(direction) = stride.direction {
            return test(self, direction);
        }
        self.push_kept(stride.step);
        self.emit_number(0);
        self.emit(Op::Greater);
        let is_down = self.jump_if_false();
        let fails_up = test(self, UP);
        let done = self.jump();
        self.patch(is_down);
        let fails_down = test(self, DOWN);
        self.patch(done);
        self.join(fails_up, fails_down)
    }

    /// Going up, this is `counter <= MAX - step and counter + step <= limit`, of which no part can overflow.
    fn test_next_value(&mut self, stride: Stride, Direction { within, edge }: Direction) -> Chain {
        self.fetch(stride.counter);
        self.emit_number(edge);
        self.push_kept(stride.step);
        self.emit(Op::Subtract);
        self.emit(within);
        let would_overflow = self.jump_if_false();
        self.push_next_value(stride);
        self.push_kept(stride.limit);
        self.emit(within);
        let would_pass = self.jump_if_false();
        self.join(would_overflow, would_pass)
    }

    fn push_next_value(&mut self, stride: Stride) {
        self.fetch(stride.counter);
        self.push_kept(stride.step);
        self.emit(Op::Add);
    }
}
