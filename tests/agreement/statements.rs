//! Random statements. A PL/0 statement has no `;` of its own, and those of the other languages do.

use pl0::Language::{Cminus, Pl0, Pl0x};

use crate::generator::{Generator, Kind, Text, fill, joined, same};

impl Generator {
    pub fn sequence(&self, statements: &[Text]) -> Text {
        joined(statements, if self.language == Pl0 { ";\n" } else { "\n" })
    }

    /// The first template is for PL/0, and the second for the two languages that look like C, and for C itself.
    fn form(&self, pl0: &str, like_c: &str, parts: &[&Text]) -> Text {
        fill(if self.language == Pl0 { pl0 } else { like_c }, like_c, parts)
    }

    pub fn statement(&mut self, depth: usize) -> Text {
        match self.random.u32(if depth == 0 { 0..9 } else { 0..20 }) {
            0 | 1 => self.print(2),
            2 | 3 => match self.call() {
                Some(call) => self.form("$0", "$0;", &[&call]),
                None => self.print(1),
            },
            4 if self.language != Pl0 && self.one_in(2) => self.jump(),
            4..9 => {
                let assignment = self.assignment(3);
                self.form("$0", "$0;", &[&assignment])
            }
            9..11 => self.choice(depth, "if $0 then $1", "if ($0) $1"),
            11..14 => self.choice(depth, "if $0 then $1 else $2", "if ($0) $1 else $2"),
            14 if self.language == Pl0x => self.switch(depth),
            15 if self.language == Pl0x => {
                let (label, test, skipped) = (self.fresh_name(), self.condition(2), self.compound(depth));
                self.form("", "{ if ($1) goto $0; $2 $0: ; }", &[&label, &test, &skipped])
            }
            _ if self.loops < self.counters.len() => self.counted_loop(depth),
            _ => self.compound(depth),
        }
    }

    pub fn print(&mut self, depth: usize) -> Text {
        let value = self.expression(depth);
        fill(
            if self.language == Pl0 {
                "write($0)"
            } else if self.language == Pl0x {
                "print($0);"
            } else {
                "output($0);"
            },
            "output($0);",
            &[&value],
        )
    }

    fn choice(&mut self, depth: usize, pl0: &str, like_c: &str) -> Text {
        // Short arms are the ones that become selects.
        let depth = if self.one_in(2) { 1 } else { depth };
        let (test, then, otherwise) = (self.condition(2), self.compound(depth), self.compound(depth));
        self.form(pl0, like_c, &[&test, &then, &otherwise])
    }

    fn compound(&mut self, depth: usize) -> Text {
        let (outer, mut statements) = (self.visible.len(), Vec::new());
        if self.language != Pl0 && self.one_in(4) {
            let kind = self.pick(&[Kind::Variable, Kind::Array { rank: 1 }]);
            statements.extend(<[Text; 2]>::from(self.variable(kind)));
        }
        statements.extend((0..self.pick(&[1, 1, 2, 3])).map(|_| self.statement(depth - 1)));
        self.visible.truncate(outer);
        self.form("begin $0 end", "{ $0 }", &[&self.sequence(&statements)])
    }

    fn jump(&mut self) -> Text {
        let test = self.condition(1);
        let jump = if self.language == Pl0x && self.loops > 0 {
            same(self.pick(&["break", "continue"]))
        } else if self.is_in_function {
            fill("return $0", "return $0", &[&self.expression(1)])
        } else {
            same("")
        };
        self.form("", "if ($0) $1;", &[&test, &jump])
    }

    fn switch(&mut self, depth: usize) -> Text {
        let mut labels = ["case -1:", "case 0:", "case 1:", "case 2:", "default:"];
        self.random.shuffle(&mut labels);
        let value = self.expression(2);
        let arms: Vec<Text> = (labels[..4].iter())
            .map(|label| {
                joined(&[same(label), self.statement(depth - 1), same(self.pick(&["break;", "break;", ""]))], " ")
            })
            .collect();
        self.form("", "switch (($0) % 4) { $1 }", &[&value, &joined(&arms, "\n")])
    }

    fn counted_loop(&mut self, depth: usize) -> Text {
        let (counter, turns) = (self.counters[self.loops].clone(), same(self.pick(&[1, 2, 3, 3, 4, 4, 7, 25])));
        self.loops += 1;
        let body = self.compound(depth);
        self.loops -= 1;
        let up = "for ($0 = 0; $0 < $1; $0++) $2";
        let (own, c) = match (self.language, self.random.u32(0..4)) {
            (Pl0, 0) => ("for $0 := 1 to $1 do $2", "for ($0 = 1; ; $0++) { $2 if ($0 == $1) break; }"),
            (Pl0, 1) => ("for $0 := $1 downto -1 do $2", "for ($0 = $1; ; $0--) { $2 if ($0 == -1) break; }"),
            (Pl0, 2) => ("begin $0 := 0; repeat $2; $0 := $0 + 1 until $0 >= $1 end", up),
            (Pl0, _) => ("begin $0 := 0; while $0 < $1 do begin $2; $0 := $0 + 1 end end", up),
            (Cminus, _) => ("{ $0 = 0; while ($0 < $1) { $2 $0 = $0 + 1; } }", up),
            (_, 0) => ("{ $0 := 0; do $2 while (++$0 < $1); }", up),
            (_, 1) => ("{ $0 := $1; while ($0-- > 0) $2 }", "{ $0 = $1; while ($0-- > 0) $2 }"),
            _ => ("for ($0 := 0; $0 < $1; $0++) $2", up),
        };
        fill(own, c, &[&counter, &turns, &body])
    }
}
