//! Makes up a program's blocks, and keeps track of the names in them.
//!
//! Every program ends. A loop has a counter that nothing else assigns, and recursion uses up a supply of fuel.

use std::ops::RangeInclusive;

use super::tree::Expression::Number;
use super::tree::{Block, Expression, Function, Passing, Program, Statement};
use crate::options::Language::{self, Cminus, Pl0, Pl0Plus, Pl0x};

const FUEL: &str = "fuel";

/// How much of the language a program may use.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    Whole,
    /// What students' compilers take.
    Course,
}

#[derive(Clone, PartialEq)]
pub(super) enum Kind {
    Constant,
    Variable,
    /// It may be read but not assigned. In a course's program, it is always a valid subscript.
    Counter,
    /// All rows have the same length, so that any array can be passed to any parameter of its rank.
    Array {
        rank: usize,
    },
    /// A pure function has no effect but its result, so the order of calls in an expression cannot matter.
    Function {
        parameters: Vec<Kind>,
        is_pure: bool,
    },
    /// Only for a parameter. Inside the function it is a variable.
    Reference,
}

/// The function, or the main block, whose statements are being made.
#[derive(Default)]
pub(super) struct Frame {
    pub level: u32,
    /// The names in `visible` from here on are its own.
    pub first_own: usize,
    pub is_pure: bool,
    pub gives_value: bool,
    /// How many loops enclose this point.
    pub loops: usize,
    /// The most that ever did, and so how many counters it needs.
    pub counters: usize,
}

pub(super) const COUNTERS: [&str; 3] = ["i", "j", "k"];

pub(super) struct Builder {
    random: fastrand::Rng,
    pub language: Language,
    pub extent: Extent,
    pub reads: bool,
    /// The names in scope, innermost last.
    pub visible: Vec<(String, Kind)>,
    pub frame: Frame,
    /// The functions whose bodies enclose this point.
    pub unfinished: Vec<String>,
    /// How many functions and labels have been named.
    named: usize,
    uses_fuel: bool,
}

impl Builder {
    pub fn new(language: Language, extent: Extent, reads: bool, seed: u64) -> Builder {
        Builder {
            random: fastrand::Rng::with_seed(seed),
            language: if language.is_listing() { Pl0 } else { language },
            extent,
            reads,
            visible: Vec::new(),
            frame: Frame::default(),
            unfinished: Vec::new(),
            named: 0,
            uses_fuel: false,
        }
    }

    pub fn program(mut self) -> Program {
        let mut main = self.body();
        if self.uses_fuel {
            let supply = if self.is_course() { 2 } else { 60 };
            main.variables.push((FUEL.to_owned(), Vec::new()));
            main.statements.insert(0, Statement::assign(Expression::name(FUEL), Number(supply)));
        }
        let input = match self.extent {
            Extent::Course => (0..20).map(|_| self.between(1..=30) as i32).collect(),
            Extent::Whole => [3, -7, 0, 100, 12, -1, 5, i32::MIN, 9, 2].repeat(20),
        };
        Program { language: self.language, main, input }
    }

    // Chance. It is all drawn as `u32`, so that a seed gives the same program on every platform.

    pub fn between(&mut self, range: RangeInclusive<u32>) -> u32 {
        self.random.u32(range)
    }

    pub fn one_in(&mut self, chances: u32) -> bool {
        self.between(1..=chances) == 1
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.between(0..=choices.len() as u32 - 1) as usize].clone()
    }

    fn insert_anywhere(&mut self, statements: &mut Vec<Statement>, statement: Statement) {
        statements.insert(self.between(0..=statements.len() as u32) as usize, statement);
    }

    // Names

    pub fn is_course(&self) -> bool {
        self.extent == Extent::Course
    }

    /// The length of every dimension.
    pub fn length(&self) -> u32 {
        if self.is_course() { 3 } else { 4 }
    }

    /// Any name that suits, among those from `first` on that no inner one hides.
    pub fn find_from(&mut self, first: usize, suits: impl Fn(&Kind) -> bool) -> Option<(String, Kind)> {
        let mut candidates = Vec::new();
        for (index, (name, kind)) in self.visible.iter().enumerate().skip(first) {
            if suits(kind) && !self.visible[index + 1..].iter().any(|(inner, _)| inner == name) {
                candidates.push((name.clone(), kind.clone()));
            }
        }
        (!candidates.is_empty()).then(|| self.pick(&candidates))
    }

    pub fn find(&mut self, suits: impl Fn(&Kind) -> bool) -> Option<(String, Kind)> {
        self.find_from(0, suits)
    }

    /// A name for a function or a label. C-Minus allows only letters.
    pub fn unique_name(&mut self) -> String {
        self.named += 1;
        nth_name("pqrf", self.named - 1)
    }

    /// Declares a name in the scope that starts at `scope`. Now and then it hides an outer variable.
    fn declare(&mut self, kind: Kind, scope: usize) -> String {
        let is_among = |names: &[(String, Kind)], name: &String| names.iter().any(|(taken, _)| taken == name);
        let name = match self.find(|kind| *kind == Kind::Variable) {
            Some((outer, _)) if !is_among(&self.visible[scope..], &outer) && self.one_in(3) => outer,
            _ => {
                let mut names = (0..).map(|number| nth_name("abcdeghmnstuvwxyz", number));
                names.find(|name| !is_among(&self.visible, name)).unwrap_or_default()
            }
        };
        self.visible.push((name.clone(), kind));
        name
    }

    /// Adds a variable or an array to a block, with the statements that give it its first values.
    pub fn add_variable(&mut self, block: &mut Block, kind: Kind, scope: usize) {
        let rank = if let Kind::Array { rank } = kind { rank } else { 0 };
        let name = self.declare(kind, scope);
        block.variables.push((name.clone(), vec![self.length(); rank]));
        // Otherwise it starts at 0, which is worth testing too.
        if self.is_course() || self.language == Cminus {
            for cell in self.cells(&name, rank) {
                let is_read = self.reads && self.frame.level == 0 && self.one_in(5);
                let value = Number(self.between(1..=40) as i32);
                block.statements.push(if is_read { Statement::Read(cell) } else { Statement::assign(cell, value) });
            }
        }
    }

    /// A plain variable, or the elements of an array of rank 1.
    fn cells(&self, name: &str, rank: usize) -> Vec<Expression> {
        let element = |index| Expression::element(Expression::name(name), Number(index as i32));
        match rank {
            0 => vec![Expression::name(name)],
            1 => (0..self.length()).map(element).collect(),
            _ => Vec::new(),
        }
    }

    /// Prints a block's variables at its end, where anything that was stored in the wrong place will show.
    pub fn show_variables(&self, block: &mut Block) {
        if !self.frame.is_pure {
            for (name, dimensions) in &block.variables {
                block.statements.extend(self.cells(name, dimensions.len()).into_iter().map(Statement::Print));
            }
        }
    }

    // Blocks

    /// The declarations and statements of the current frame.
    fn body(&mut self) -> Block {
        let mut block = Block::default();
        self.add_data(&mut block);
        let level = self.frame.level;
        let functions = match (self.extent, self.language) {
            (_, Cminus) if level > 0 => 0,
            (Extent::Whole, _) => self.between(0..=3 - level),
            (Extent::Course, _) if level == 0 => self.between(1..=2),
            (Extent::Course, _) => u32::from(level < 3 && !self.one_in(3)),
        };
        let mut callees = Vec::new();
        for _ in 0..functions {
            block.functions.push(self.function());
            callees.extend(self.visible.last().cloned());
        }

        // Small bodies get inlined, and large ones do not.
        let (count, depth) = match (self.extent, level) {
            (Extent::Whole, 0) => (6, 3),
            (Extent::Whole, _) => self.pick(&[(1, 0), (2, 1), (4, 2)]),
            (Extent::Course, 0) => self.pick(&[(1, 3), (2, 2), (3, 1)]),
            (Extent::Course, _) => self.pick(&[(1, 1), (1, 2), (2, 0), (2, 1)]),
        };
        let mut statements: Vec<Statement> = (0..count).map(|_| self.statement(depth)).collect();
        for callee in callees {
            let call = self.call_statement(callee);
            self.insert_anywhere(&mut statements, call);
        }
        if let Some(recursion) = self.recursion() {
            self.insert_anywhere(&mut statements, recursion);
        }
        block.statements.extend(Statement::flattened(statements));
        if self.is_course() || level == 0 {
            self.show_variables(&mut block);
        }
        block.variables.extend(COUNTERS[..self.frame.counters].iter().map(|&name| (name.to_owned(), Vec::new())));
        block
    }

    fn add_data(&mut self, block: &mut Block) {
        let (scope, level) = (self.frame.first_own, self.frame.level);
        if matches!(self.language, Pl0 | Pl0Plus) && self.one_in(3) {
            let name = self.declare(Kind::Constant, scope);
            block.constants.push((name, self.between(1..=60) as i32));
        }
        let variables = match (self.extent, self.language, level) {
            (Extent::Whole, ..) => self.between(1..=3),
            (Extent::Course, Pl0, 0) => self.between(2..=3),
            (Extent::Course, ..) => self.between(1..=2),
        };
        for _ in 0..variables {
            self.add_variable(block, Kind::Variable, scope);
        }
        let ranks = match (self.extent, self.language) {
            (_, Pl0) => 0,
            (Extent::Whole, Pl0x | Pl0Plus) => 2,
            _ => 1,
        };
        for rank in 1..=ranks {
            let chances = match (self.extent, level) {
                (Extent::Whole, 0) => 1,
                (Extent::Whole, _) | (Extent::Course, 0) => 2,
                (Extent::Course, _) => 6,
            };
            if self.one_in(chances) {
                self.add_variable(block, Kind::Array { rank }, scope);
            }
        }
    }

    /// Makes a function, and leaves its name as the last that is visible.
    fn function(&mut self) -> Function {
        let name = self.unique_name();
        let kinds = self.parameter_kinds();
        let is_pure = self.is_course() && self.language != Pl0 && (self.frame.is_pure || self.one_in(2));
        let gives_value = match self.language {
            Pl0 => false,
            Cminus => is_pure || !self.is_course(),
            _ => true,
        };
        let entry = (name.clone(), Kind::Function { parameters: kinds.clone(), is_pure });
        self.visible.push(entry);
        let (level, first_own) = (self.frame.level + 1, self.visible.len());
        let own_frame = Frame { level, first_own, is_pure, gives_value, ..Frame::default() };
        let outer_frame = std::mem::replace(&mut self.frame, own_frame);
        self.unfinished.push(name.clone());

        let parameters = kinds.into_iter().map(|kind| self.parameter(kind)).collect();
        let element = self
            .find_from(first_own, |kind| *kind == Kind::Array { rank: 1 })
            .map(|(array, _)| Expression::element(Expression::Name(array), Number(self.between(0..=2) as i32)));
        let mut body = self.body();
        let mut result = self.expression(usize::from(self.is_course()));
        // An array parameter that is never used could be passed wrongly and not show it.
        match element {
            Some(element) if is_pure => result = Expression::binary(result, "+", element),
            Some(element) => body.statements.push(Statement::Print(element)),
            None => {}
        }
        if gives_value {
            body.statements.push(Statement::Return(Some(result)));
        }
        if !self.is_course() {
            self.charge_each_call(&mut body);
        }

        self.unfinished.pop();
        self.visible.truncate(first_own);
        self.frame = outer_frame;
        Function { name, parameters, gives_value, body }
    }

    fn parameter_kinds(&mut self) -> Vec<Kind> {
        if self.language == Pl0 {
            return Vec::new();
        }
        let mut choices = vec![Kind::Variable, Kind::Variable];
        if self.language == Pl0Plus {
            choices.push(Kind::Reference);
        } else {
            // A parameter may be only what some caller has to give.
            for rank in 1..=2 {
                choices.extend(self.find(|kind| *kind == Kind::Array { rank }).map(|(_, kind)| kind));
            }
        }
        if self.language == Pl0x && !self.is_course() {
            choices.extend([Kind::Reference, Kind::Function { parameters: vec![Kind::Variable], is_pure: false }]);
        }
        let mut kinds: Vec<Kind> = (0..self.pick(&[0, 1, 1, 2, 2, 3])).map(|_| self.pick(&choices)).collect();
        if self.is_course() && !kinds.is_empty() && self.one_in(3) {
            // The function will call itself, with this parameter counting down.
            kinds[0] = Kind::Counter;
        }
        kinds
    }

    fn parameter(&mut self, kind: Kind) -> (String, Passing) {
        let passing = match kind {
            Kind::Array { rank } => Passing::Array(vec![self.length(); rank - 1]),
            Kind::Reference => Passing::Reference,
            Kind::Function { .. } => Passing::Function,
            _ => Passing::Value,
        };
        (self.declare(if kind == Kind::Reference { Kind::Variable } else { kind }, self.frame.first_own), passing)
    }

    // Recursion

    /// Makes a function do nothing once the fuel has run out, so that it may be called from anywhere.
    fn charge_each_call(&mut self, body: &mut Block) {
        let (has_fuel, spend) = self.fuel();
        body.statements.insert(0, spend);
        body.statements = vec![Statement::when(has_fuel, Statement::sequence(std::mem::take(&mut body.statements)))];
        if self.frame.gives_value {
            body.statements.push(Statement::Return(Some(Number(1))));
        }
    }

    /// The test that fuel is left, and the statement that spends some.
    fn fuel(&mut self) -> (Expression, Statement) {
        self.uses_fuel = true;
        let fuel = || Expression::name(FUEL);
        let spend = Statement::assign(fuel(), Expression::binary(fuel(), "-", Number(1)));
        (Expression::binary(fuel(), ">", Number(0)), spend)
    }

    /// A course's program has no room to charge each call, so only this statement calls an unfinished function.
    fn recursion(&mut self) -> Option<Statement> {
        if !self.is_course() || self.frame.level == 0 {
            return None;
        }
        if self.language == Pl0 {
            let callee = self.pick(&self.unfinished.clone());
            return self.one_in(3).then(|| {
                let (has_fuel, spend) = self.fuel();
                let call = Statement::Evaluate(Expression::Call(callee, Vec::new()));
                Statement::when(has_fuel, Statement::sequence(vec![spend, call]))
            });
        }
        let (depth, Kind::Counter) = self.visible.get(self.frame.first_own)?.clone() else { return None };
        let mut call = self.call(self.visible[self.frame.first_own - 1].clone())?;
        *call.operands()[0] = Expression::binary(Expression::name(&depth), "-", Number(1));
        Some(Statement::when(Expression::binary(Expression::name(&depth), ">", Number(0)), self.use_of(call)))
    }
}

/// The letters one by one, and then names such as `axb` and `axbc`, none of which is a keyword.
fn nth_name(letters: &str, number: usize) -> String {
    if let Some(letter) = letters.get(number..=number) {
        return letter.to_owned();
    }
    let in_letters = |digit: u8| char::from(digit - b'0' + b'a');
    format!("{}x{}", &letters[..1], (number - letters.len()).to_string().bytes().map(in_letters).collect::<String>())
}
