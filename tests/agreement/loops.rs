//! Programs like the kernels of the benchmark: loops that count through arrays, with small helpers and functions as
//! parameters. Their subscripts are often just inside the bounds, and now and then just outside.

use fastrand::Rng;
use pcode_vm::{Config, Engine, Fault, HAS_NATIVE_ENGINE, Outcome, Program, Stage, Stop, native_stages};
use pl0::Language;

use super::{Case, assert_engines_agree, fires, pcode, random_patience, run, seeds};

/// `nest` is given a function of an outer call of itself, whose frame is not the one that the engine guesses.
const DECLARATIONS: &str = "
var a[24], b[40], m[8][9], i, j, k, n, w, step, sum;
function larger(x, y) { if (x > y) return x; return y; }
function sign(x) { if (x < 0) x := -1; elif (x > 0) x := 1; return x; }
function small(x) { if (x < 0) return 0; if (x > 5) return 0; return x != w; }
function twice(x) return x + x;
function tally(x) { sum += 1; return x - 1; }
function apply(f(x), x) return f(x);
function fib(x) { if (x < 2) return x; return fib(x - 1) + fib(x - 2); }
function nest(depth, f(x))
var turn, own;
  function inner(x) { own += x; return own + depth; }
{
  for (turn := 0; turn <= depth; turn++) sum := (sum * 3 + f(turn)) % 1009;
  return depth > 0 ? nest(depth - 1, inner) + own : 0;
}
";

/// Its subscript is checked only in a turn that seldom comes.
const OUTSIDE_THE_STACK: &str = "if (i > n + 99) a[(n - 12) * 100000 + 50000] += 1;";

struct Writer<'r>(&'r mut Rng);

impl Writer<'_> {
    fn pick(&mut self, choices: &[&str]) -> String {
        self.0.choice(choices).unwrap().to_string()
    }

    fn subscript(&mut self) -> String {
        let usual = ["i", "i", "i", "i + 1", "i + w", "n - i", "j", "i + j", "2 * i", "i * w + j", "(i + w) % 7"];
        let risky = ["i - 1", "i - w", "n - 1 - i", "i * i", "k", "w * 3", "j * n + i", "i * k", "23 - i * step"];
        if self.0.u32(0..6) == 0 { self.pick(&risky) } else { self.pick(&usual) }
    }

    fn element(&mut self) -> String {
        match self.0.u32(0..8) {
            0 => format!("m[{}][{}]", self.pick(&["j", "w", "i"]), self.pick(&["i", "j", "i + 1"])),
            1..4 => format!("a[{}]", self.subscript()),
            _ => format!("b[{}]", self.subscript()),
        }
    }

    fn value(&mut self, depth: u32) -> String {
        match self.0.u32(0..if depth == 0 { 6 } else { 14 }) {
            0..4 => self.element(),
            4 => self.pick(&["i", "j", "w", "3", "sum % 5"]),
            5 => self.pick(&["i", "n", "i + k", "i * 300000000", "60 / (n + 1 - i)", "60 / step", "k - i"]),
            6..9 => format!("({} {} {})", self.value(depth - 1), self.pick(&["+", "-", "^"]), self.value(depth - 1)),
            9..11 => format!("larger({}, {})", self.value(depth - 1), self.value(depth - 1)),
            11 => format!("sign({})", self.value(depth - 1)),
            12 => format!("apply({}, {})", self.pick(&["twice", "tally", "sign"]), self.value(depth - 1)),
            _ => format!("({} < {} ? w : i + 1)", self.value(0), self.value(0)),
        }
    }

    fn statement(&mut self) -> String {
        match self.0.u32(0..24) {
            0..9 => format!("{} := {};", self.element(), self.value(2)),
            9..13 => format!("sum += {};", self.value(1)),
            13 => format!("if (small({})) {}", self.value(0), self.statement()),
            14..16 => format!("if ({} < {}) {}", self.value(0), self.value(0), self.statement()),
            16 => format!("if (i > {}) {}", self.pick(&["0", "w"]), self.statement()),
            17..20 => format!("if ({} & 1) sum += {}; else sum -= i;", self.element(), self.pick(&["w", "k", "1"])),
            20 => format!("if ({} > 9) {};", self.element(), self.pick(&["break", "continue"])),
            21 => self.pick(&["w := (w + 1) % 3;", "if (sum & 1) i := i + 0 * w;", "if (n > 4) n--;"]),
            22 => self.pick(&["sum += fib(i);", "sum += nest(2, twice);"]),
            _ => self.pick(&["print(sum);", "sum += fib(4);"]),
        }
    }

    /// A statement that reads what it has stored in the turn before, or in one near that.
    fn recurrence(&mut self) -> String {
        let rising = ("b[i + 2]", "b[i + 1]");
        let others = [("b[i + 2]", "b[i + 3]"), ("b[i + 2]", "b[i]"), ("b[2 * i + 2]", "b[2 * i]"), ("b[i]", "b[i]")];
        let usual = [rising, rising, ("b[w]", "b[w]"), self.0.choice(others).unwrap()];
        let ((cell, earlier), other) = (self.0.choice(usual).unwrap(), self.value(1));
        match self.0.u32(0..8) {
            0..3 => format!("{cell} := larger({earlier}, {other}) + i;"),
            3 => format!("{cell} := {other}; sum += {earlier} ^ {cell};"),
            4 => format!("if ({earlier} < {other}) {cell} := {earlier} + 1; else {cell} := i - {earlier};"),
            5 => format!("if ({earlier} < {other}) {cell} := {earlier} + 3;"),
            6 => format!("{cell} := {earlier} + 1; {} := i;", self.element()),
            _ => OUTSIDE_THE_STACK.to_owned(),
        }
    }

    fn counting_loop(&mut self) -> String {
        let body: Vec<String> = match self.0.u32(0..3) {
            0 => vec![self.recurrence()],
            _ => (0..self.0.u32(1..4)).map(|_| self.statement()).collect(),
        };
        let heading = self.pick(&[
            "i := 0; i < n; i++",
            "i := w; i <= n; i++",
            "i := j; n - 1 > i; i += 2",
            "i := 1; i < 8; i += step",
            "i := 3; i >= 1; i--",
            "i := n; i >= w; i--",
            "i := n - 1; 0 < i; i -= step",
        ]);
        let (body, start) = (body.join(" "), self.pick(&["0", "1", "w", "n"]));
        let inner = match self.0.u32(0..10) {
            0 => format!("i := {start}; do {{ {body} i += {}; }} while (i < n);", self.pick(&["1", "1", "2", "step"])),
            1 => format!("i := n; do {{ i--; {body} }} while (i >= {start});"),
            // This is how Pascal's `for` is compiled.
            2 => format!("for (i := {start}; ; i++) {{ {body} if (i >= n) break; }}"),
            _ => format!("for ({heading}) {{ {body} }}"),
        };
        format!("{} {{ {inner} }}", self.pick(&["", "for (j := 0; j < 3; j++)"]))
    }

    /// Adding an element that is 0 hides a number from the engine, as reading it would.
    fn program(&mut self) -> String {
        let (n, w) = (self.0.i32(0..26), self.0.i32(0..3));
        let k = self.pick(&["1", "2", "-1", "2147483640", "-2147483640", "70000"]);
        let step = self.pick(&["1", "1", "1", "2", "3", "0", "-1"]);
        let set_up = format!("n := a[0] + {n}; w := a[0] + {w}; k := a[0] + {k}; step := a[0] + {step};");
        let fill = "for (i := 0; i < 24; i++) a[i] := b[i] := i * 7 % 11 - 3;";
        let loops: Vec<String> = (0..self.0.u32(1..3)).map(|_| self.counting_loop()).collect();
        let show = "for (i := 0; i < 24; i++) sum ^= a[i] ^ b[i] << 1 ^ m[i / 3][i % 9];";
        format!("{DECLARATIONS}{{\n{set_up}\n{fill}\n{}\nprint(i);\n{show}\nprint(sum);\n}}.\n", loops.join("\n"))
    }
}

/// In how many programs each thing has happened.
#[derive(Debug, Default)]
struct Tally {
    /// `thread` has copied a test.
    threaded: usize,
    /// `flatten` has written out the turns of a loop.
    flattened: usize,
    /// `carry` has kept a stored value for the next turn.
    carried: usize,
    /// In such a program, the first value would have come from outside the stack.
    carried_from_outside: usize,
    /// `precheck` has moved a check out of a loop.
    prechecked: usize,
    /// The run has ended at a check that is made only in a spare loop.
    stopped_in_spare: usize,
    /// `count` has merged the charges of the two arms of a branch.
    merged_arms: usize,
    /// The run has met its limit on steps in such a program.
    stopped_by_limit: usize,
    /// A function that was a parameter has been inlined.
    inlined_parameter: usize,
}

impl Tally {
    fn note(&mut self, source: &str, stages: &[Stage], outcome: &Outcome) {
        let last: String = stages.iter().filter(|it| it.name == "count").map(|it| it.code.as_str()).collect();
        let (spare, usual): (Vec<&str>, Vec<&str>) = last.split("\nb").partition(|block| block.contains("(spare)"));
        let check = format!("Subscript at {}\n", outcome.address);
        let has_check = |blocks: &[&str]| blocks.iter().any(|block| block.contains(&check));
        let is_subscript = matches!(outcome.stop, Stop::Fault(Fault::Subscript { .. }));
        self.threaded += usize::from(fires(stages, "thread"));
        self.flattened += usize::from(fires(stages, "flatten"));
        self.carried += usize::from(fires(stages, "carry"));
        self.carried_from_outside += usize::from(fires(stages, "carry") && source.contains(OUTSIDE_THE_STACK));
        self.prechecked += usize::from(!spare.is_empty());
        self.stopped_in_spare += usize::from(is_subscript && has_check(&spare) && !has_check(&usual));
        let merges_arms = last.contains("else site");
        self.merged_arms += usize::from(merges_arms);
        self.stopped_by_limit += usize::from(merges_arms && outcome.stop == Stop::StepLimit);
        self.inlined_parameter += usize::from(source[DECLARATIONS.len()..].contains("apply") && !last.contains("call"));
    }
}

/// A loop may never end, so a run goes without a limit only if it is known to.
fn random_config(program: &Program, random: &mut Rng) -> Config {
    let mut config = Config::default();
    (config.wrap, config.stack_cells, config.patience) = (random.u32(0..4) == 0, 4096, random_patience(random));
    config.max_steps = Some(20_000);
    let (outcome, _) = run(program, &config, Engine::Interpreter);
    let steps = outcome.steps.unwrap();
    match random.u32(0..4) {
        0 => config.max_steps = Some(random.u64(steps.min(700)..=steps)),
        1 => config.max_steps = Some(steps.saturating_sub(random.u64(0..40))),
        2 if outcome.stop != Stop::StepLimit => config.max_steps = None,
        _ => {}
    }
    config
}

#[test]
fn engines_agree_on_loops() {
    let mut tally = Tally::default();
    for seed in seeds(25) {
        let mut random = Rng::with_seed(seed);
        let source = Writer(&mut random).program();
        let _case = Case::new(format!("loops-{seed}.pl0x"), &source);
        let program = pcode(Language::Pl0x, &source);
        let config = random_config(&program, &mut random);
        assert_eq!(assert_engines_agree(&program, &config).1, HAS_NATIVE_ENGINE);
        let stages = native_stages(&program, &config).unwrap_or_default();
        tally.note(&source, &stages, &run(&program, &config, Engine::Interpreter).0);
    }
    println!("of {} programs of loops: {tally:?}", seeds(25).count());
    let Tally { threaded, flattened, carried, stopped_in_spare, stopped_by_limit, inlined_parameter, .. } = tally;
    let counts = [threaded, flattened, carried, stopped_in_spare, stopped_by_limit, inlined_parameter];
    assert!(!counts.contains(&0) || !HAS_NATIVE_ENGINE, "{tally:?}");
}

/// Each loop just fits its array when n is as given, and goes one too far when n is 1 more.
#[test]
fn engines_agree_at_the_ends_of_an_array() {
    for (fitting, statement) in [
        (10, "for (i := 0; i < n; i++) a[i] := 1;"),
        (8, "for (i := 0; i <= n; i++) a[i + 1] := 1;"),
        (0, "for (i := 9; i > -1; i--) a[i - n] := 1;"),
        (3, "for (i := n; i >= 0; i--) a[i * n] := 1;"),
        (10, "do { a[i] := 1; i++; } while (i < n);"),
        (9, "for (i := 0; ; i++) { a[i] := 1; if (i >= n) break; }"),
        (9, "{ i := n; do { a[i] := 1; i++; } while (i < 5); }"),
    ] {
        for n in [fitting, fitting + 1] {
            let program = pcode(Language::Pl0x, &format!("var a[10], i, n; {{ n := a[0] + {n}; {statement} }}."));
            let (stop, _) = assert_engines_agree(&program, &Config::default());
            assert_eq!(stop == Stop::Finished, n == fitting, "{statement}");
        }
    }
}

#[test]
fn engines_agree_when_a_static_link_is_not_the_one_guessed() {
    let program = pcode(Language::Pl0x, &format!("{DECLARATIONS}{{ print(nest(3, twice)); print(sum); }}."));
    assert_eq!(assert_engines_agree(&program, &Config::default()), (Stop::Finished, HAS_NATIVE_ENGINE));
}
