//! Seeded random programs that always end, each with a twin in GNU C.
//!
//! Loops have counters that nothing else assigns, and each call uses up some of a global supply of fuel.

use pl0::Language::{self, Cminus, Pl0, Pl0x};

/// A piece of a program, and the same piece of its twin.
#[derive(Clone, Default)]
pub struct Text {
    pub own: String,
    pub c: String,
}

/// Fills `$0`, `$1` and so on in two templates.
pub fn fill(own: &str, c: &str, parts: &[&Text]) -> Text {
    let expand = |template: &str, side: fn(&Text) -> &str| {
        let mut pieces = template.split('$');
        let first = pieces.next().unwrap().to_owned();
        pieces.fold(first, |text, piece| text + side(parts[piece[..1].parse::<usize>().unwrap()]) + &piece[1..])
    };
    Text { own: expand(own, |text| &text.own), c: expand(c, |text| &text.c) }
}

pub fn same(text: impl ToString) -> Text {
    Text { own: text.to_string(), c: text.to_string() }
}

pub fn joined(parts: &[Text], separator: &str) -> Text {
    let join = |side: fn(&Text) -> &str| parts.iter().map(side).collect::<Vec<_>>().join(separator);
    Text { own: join(|text| &text.own), c: join(|text| &text.c) }
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    Variable,
    /// It may be read but not assigned.
    Counter,
    /// Every array has rows of `LENGTH`, so that any can be passed to any parameter of its rank.
    Array {
        rank: usize,
    },
    Function(Vec<Kind>),
    Reference,
}

pub const LENGTH: usize = 4;

pub struct Generator {
    pub random: fastrand::Rng,
    pub language: Language,
    /// The names in scope, each with how its twin is written.
    pub visible: Vec<(Text, Kind)>,
    pub names: usize,
    /// How many loops enclose this point, and so which counter the next one takes.
    pub loops: usize,
    pub counters: Vec<Text>,
    pub is_in_function: bool,
}

pub fn program(language: Language, seed: u64) -> Text {
    let (random, visible, counters) = (fastrand::Rng::with_seed(seed), Vec::new(), Vec::new());
    let mut generator = Generator { random, language, visible, names: 0, loops: 0, counters, is_in_function: false };
    let (declarations, body) = generator.block(0);
    let own = match language {
        Pl0 => "var fuel;\n$0begin fuel := 60;\n$1\nend.\n",
        Pl0x => "var fuel := 60;\n$0{\n$1\n}.\n",
        _ => "int fuel;\n$0void main(void) { fuel = 60;\n$1\n}\n",
    };
    fill(own, "int main(void) { int fuel = 60;\n$0\n$1\nreturn 0; }\n", &[&declarations, &body])
}

impl Generator {
    pub fn one_in(&mut self, chances: u32) -> bool {
        self.random.u32(0..chances) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(0..choices.len())].clone()
    }

    pub fn fresh_name(&mut self) -> Text {
        self.names += 1;
        same(format!("v{}", self.names))
    }

    pub fn find(&mut self, suits: impl Fn(&Kind) -> bool) -> Option<(Text, Kind)> {
        let candidates: Vec<_> = self.visible.iter().filter(|(_, kind)| suits(kind)).cloned().collect();
        (!candidates.is_empty()).then(|| self.pick(&candidates))
    }

    /// Gives the declaration, and for C-Minus the statements that do what the TM does not: clear the variable.
    pub fn variable(&mut self, kind: Kind) -> (Text, Text) {
        let name = self.fresh_name();
        let rank = if let Kind::Array { rank } = kind { rank } else { 0 };
        let dimensions = same(format!("[{LENGTH}]").repeat(rank));
        let own = if self.language == Cminus { "int $0$1;\n" } else { "var $0$1;\n" };
        let cells: Vec<String> =
            if rank == 0 { vec![String::new()] } else { (0..LENGTH).map(|index| format!("[{index}]")).collect() };
        let clearing: String =
            cells.iter().filter(|_| self.language == Cminus).map(|cell| format!("$0{cell} = 0; ")).collect();
        self.visible.push((name.clone(), kind));
        (fill(own, "int $0$1 = {0};\n", &[&name, &dimensions]), fill(&clearing, "", &[&name]))
    }

    /// The declarations and the statements of a block.
    fn block(&mut self, level: usize) -> (Text, Text) {
        let mut kinds = vec![Kind::Variable; self.random.usize(1..4)];
        let ranks = match self.language {
            Pl0 => 0,
            Pl0x => 2,
            _ => 1,
        };
        kinds.extend((1..=ranks).filter(|_| level == 0 || self.random.bool()).map(|rank| Kind::Array { rank }));
        kinds.extend([Kind::Counter, Kind::Counter, Kind::Counter]);
        let (mut declarations, mut statements): (Vec<Text>, Vec<Text>) =
            kinds.into_iter().map(|kind| self.variable(kind)).unzip();
        let counters = self.visible.iter().rev().take(3).map(|(name, _)| name.clone()).collect();
        let deepest = if self.language == Cminus { 1 } else { 3 };
        for _ in 0..if level < deepest { self.random.usize(0..4 - level) } else { 0 } {
            declarations.push(self.function(level + 1));
        }
        (self.counters, self.is_in_function) = (counters, level > 0);
        statements.retain(|clearing| !clearing.own.is_empty());
        // Small bodies get inlined, and large ones do not.
        let (count, depth) = if level == 0 { (6, 3) } else { self.pick(&[(1, 0), (2, 1), (4, 2)]) };
        statements.extend((0..count).map(|_| self.statement(depth)));
        statements.extend((0..if level == 0 { 4 } else { 0 }).map(|_| self.print(0)));
        (joined(&declarations, ""), self.sequence(&statements))
    }

    fn function(&mut self, level: usize) -> Text {
        let choices = [
            Kind::Variable,
            Kind::Array { rank: 1 },
            Kind::Variable,
            Kind::Reference,
            Kind::Array { rank: 2 },
            Kind::Function(vec![Kind::Variable]),
        ];
        let choices = &choices[..if self.language == Cminus { 3 } else { 6 }];
        let kinds: Vec<Kind> = (0..if self.language == Pl0 { 0 } else { self.pick(&[0, 1, 1, 2, 3]) })
            .map(|_| self.pick(choices))
            .collect();
        let name = self.fresh_name();
        self.visible.push((name.clone(), Kind::Function(kinds.clone())));
        let outer = self.visible.len();
        let parameters: Vec<Text> = kinds.into_iter().map(|kind| self.parameter(kind)).collect();
        let (declarations, body) = self.block(level);
        let result = if self.language == Pl0 { same(0) } else { self.simple_expression() };
        self.visible.truncate(outer);
        let own = match self.language {
            Pl0 => "procedure $0;\n$2if fuel > 0 then begin fuel := fuel - 1;\n$3\nend;\n",
            Pl0x => "function $0($1)\n$2{ if (fuel <= 0) return 1; fuel--;\n$3\nreturn $4; }\n",
            _ => "int $0($1) {\n$2if (fuel <= 0) return 1; fuel = fuel - 1;\n$3\nreturn $4; }\n",
        };
        let c = "int $0($1) {\n$2if (fuel <= 0) return 1; fuel--;\n$3\nreturn $4; }\n";
        fill(own, c, &[&name, &joined(&parameters, ", "), &declarations, &body, &result])
    }

    fn parameter(&mut self, kind: Kind) -> Text {
        let name = self.fresh_name();
        let (own, c) = match kind {
            Kind::Array { rank: 1 } => ("$0[]", "int $0[]"),
            Kind::Array { .. } => ("$0[][$1]", "int $0[][$1]"),
            Kind::Reference => ("&$0", "int *$0"),
            Kind::Function(_) => ("$0(x)", "int $0(int)"),
            _ => ("$0", "int $0"),
        };
        let is_reference = kind == Kind::Reference;
        self.visible.push(if is_reference {
            (fill("$0", "(*$0)", &[&name]), Kind::Variable)
        } else {
            (name.clone(), kind)
        });
        fill(&format!("{}{own}", if self.language == Cminus { "int " } else { "" }), c, &[&name, &same(LENGTH)])
    }
}
