//! Random expressions. C leaves the order of operands open, so each twin fixes it with temporaries.

use pl0::Language::{Cminus, Pl0, Pl0x};

use crate::generator::{Generator, Kind, LENGTH, Text, fill, joined, same};

/// C-Minus has the first four, and PL/0 the first five.
const OPERATORS: [(&str, &str); 10] = [
    ("+", "ADD"),
    ("-", "SUB"),
    ("*", "MUL"),
    ("/", "DIV"),
    ("%", "REM"),
    ("<<", "SHL"),
    (">>", "SHR"),
    ("&", "AND"),
    ("|", "OR"),
    ("^", "XOR"),
];

const EDGES: [i32; 8] = [i32::MAX, i32::MAX - 1, 1 << 30, 65536, 46341, 1000003, 32, 31];

impl Generator {
    /// Fills the templates, in whose twin `$0` and `$1` are evaluated in order, into `#L` and `#R`.
    fn ordered(&mut self, own: &str, c: &str, left: &Text, right: &Text) -> Text {
        let (l, r) = (self.fresh_name().c, self.fresh_name().c);
        fill(
            own,
            &format!("({{ int {l} = $0; int {r} = $1; {}; }})", c.replace("#L", &l).replace("#R", &r)),
            &[left, right],
        )
    }

    fn number(&mut self) -> Text {
        same(if self.one_in(25) { self.pick(&EDGES) } else { self.random.i32(0..12) })
    }

    /// A number or a variable.
    pub fn simple_expression(&mut self) -> Text {
        let variable = self.find(|kind| matches!(kind, Kind::Variable | Kind::Counter)).filter(|_| !self.one_in(3));
        variable.map_or_else(|| self.number(), |(name, _)| name)
    }

    pub fn expression(&mut self, depth: usize) -> Text {
        let inner = depth.saturating_sub(1);
        match self.random.u32(0..if self.language == Pl0 { 11 } else { 18 }) {
            _ if depth == 0 => self.simple_expression(),
            0 | 1 => self.simple_expression(),
            2 => fill("(-$0)", "SUB(0, $0)", &[&self.factor(inner)]),
            3 => {
                let (value, divisor) = (self.simple_expression(), self.divisor(0));
                fill("($0 - $0 / $1 * $1)", "SUB($0, MUL(DIV($0, $1), $1))", &[&value, &divisor])
            }
            4..11 => {
                let (spelling, name) = self.operator();
                let left = self.expression(inner);
                let right = if matches!(spelling, "/" | "%") { self.divisor(inner) } else { self.expression(inner) };
                self.ordered(&format!("($0 {spelling} $1)"), &format!("{name}(#L, #R)"), &left, &right)
            }
            11..14 => self.place(inner),
            14 => self.call().unwrap_or_else(|| self.number()),
            15 => fill("($0)", "($0)", &[&self.assignment(inner)]),
            16 if self.language == Pl0x => fill(
                "($0 ? $1 : ~$2)",
                "($0 ? $1 : ~$2)",
                &[&self.condition(inner), &self.expression(inner), &self.factor(inner)],
            ),
            _ => fill("($0)", "($0)", &[&self.condition(inner)]),
        }
    }

    fn factor(&mut self, depth: usize) -> Text {
        fill("($0)", "($0)", &[&self.expression(depth)])
    }

    fn operator(&mut self) -> (&'static str, &'static str) {
        let count = match self.language {
            Cminus => 4,
            Pl0 => 5,
            _ => 10,
        };
        let count = self.pick(&[2, count]);
        self.pick(&OPERATORS[..count])
    }

    /// Seldom 0, so that most programs get a long way.
    fn divisor(&mut self, depth: usize) -> Text {
        match self.random.u32(0..40) {
            0 => self.expression(depth),
            1..10 => fill("($0 * 2 + 1)", "ADD(MUL($0, 2), 1)", &[&self.simple_expression()]),
            10..15 => same(format!("(-{})", self.pick(&[1, 2, 3, 8, 10]))),
            _ => same(self.pick(&[1, 2, 2, 3, 4, 7, 10, 16, 641, 1000, 1 << 30, i32::MAX])),
        }
    }

    pub fn condition(&mut self, depth: usize) -> Text {
        let inner = depth.saturating_sub(1);
        match self.random.u32(0..8) {
            0 if self.language == Pl0 => fill("odd $0", "$0 & 1", &[&self.expression(depth)]),
            0 => self.expression(inner),
            1..4 if self.language == Pl0x && depth > 0 => {
                let template = self.pick(&["($0 && $1)", "($0 || $1)", "!($0 && $1)", "(!($0) || $1)"]);
                fill(template, template, &[&self.condition(inner), &self.condition(inner)])
            }
            _ => {
                let relation = self.pick(&["==", "!=", "<", "<=", ">", ">="]);
                let own = if self.language == Pl0 && relation == "==" { "=" } else { relation };
                let (left, right) = (self.expression(depth), self.expression(inner));
                self.ordered(&format!("$0 {own} $1"), &format!("#L {relation} #R"), &left, &right)
            }
        }
    }

    /// Seldom out of range.
    fn subscript(&mut self, depth: usize) -> Text {
        let index = match self.random.u32(0..40) {
            0 => self.simple_expression(),
            1..20 if self.language == Pl0x => fill("$0 & 3", "$0 & 3", &[&self.factor(depth)]),
            1..20 if self.loops > 0 => fill("$0 - $0 / 4 * 4", "$0 % 4", &[&self.counters[self.loops - 1]]),
            _ => same(self.random.usize(0..LENGTH)),
        };
        fill("[$0]", "within($0, $1)", &[&index, &same(LENGTH)])
    }

    /// A variable or an element. Its twin is an lvalue.
    fn place(&mut self, depth: usize) -> Text {
        let (mut place, kind) = self.find(|kind| matches!(kind, Kind::Variable | Kind::Array { .. })).unwrap();
        for _ in 0..if let Kind::Array { rank } = kind { rank } else { 0 } {
            let parts = [&place, &self.subscript(depth), &self.fresh_name()];
            place = fill("$0$1", "(*({ __auto_type $2 = $0; &$2[$1]; }))", &parts);
        }
        place
    }

    pub fn assignment(&mut self, depth: usize) -> Text {
        let (place, pointer, old) = (self.place(depth.min(1)), self.fresh_name(), self.fresh_name());
        let becomes = if self.language == Cminus { "=" } else { ":=" };
        let (own, c) = match self.random.u32(0..12) {
            0 if self.language == Pl0 => ("read($0)".to_owned(), "*$2 = input()".to_owned()),
            0 if self.language == Pl0x => ("read($0)".to_owned(), "*$2 = input(); 0".to_owned()),
            0 => ("$0 = input()".to_owned(), "*$2 = input()".to_owned()),
            1 if self.language == Pl0x => ("$0++".to_owned(), "*$2 = ADD($3, 1); $3".to_owned()),
            2 if self.language == Pl0x => ("--$0".to_owned(), "*$2 = SUB($3, 1)".to_owned()),
            3..6 if self.language == Pl0x => {
                let (spelling, name) = self.pick(&[OPERATORS[0], OPERATORS[1], OPERATORS[6], OPERATORS[9]]);
                (format!("$0 {spelling}= $1"), format!("*$2 = {name}($3, $1)"))
            }
            _ => (format!("$0 {becomes} $1"), "*$2 = $1".to_owned()),
        };
        let value = self.expression(depth);
        fill(&own, &format!("({{ int *$2 = &$0; int $3 = *$2; {c}; }})"), &[&place, &value, &pointer, &old])
    }

    pub fn call(&mut self) -> Option<Text> {
        let (name, Kind::Function(parameters)) = self.find(|kind| matches!(kind, Kind::Function(_)))? else {
            return None;
        };
        let (mut arguments, mut set_up, mut temporaries) = (Vec::new(), Vec::new(), Vec::new());
        for kind in parameters {
            let argument = match kind {
                Kind::Variable => self.pick_argument(),
                Kind::Reference => fill("$0", "&$0", &[&self.place(0)]),
                Kind::Array { rank: 1 } if self.language == Pl0x && self.one_in(3) => fill(
                    "$0$1",
                    "$0[$1]",
                    &[&self.find(|kind| *kind == Kind::Array { rank: 2 })?.0, &self.subscript(0)],
                ),
                _ => self.find(|other| *other == kind)?.0,
            };
            temporaries.push(self.fresh_name());
            set_up.push(fill("", "__auto_type $0 = $1;", &[&temporaries[arguments.len()], &argument]));
            arguments.push(argument);
        }
        let own = if self.language == Pl0 { "call $0" } else { "$0($1)" };
        Some(fill(
            own,
            "({ $2 $0($3); })",
            &[&name, &joined(&arguments, ", "), &joined(&set_up, " "), &joined(&temporaries, ", ")],
        ))
    }

    fn pick_argument(&mut self) -> Text {
        let depth = self.pick(&[0, 0, 1, 2]);
        self.expression(depth)
    }
}
