//! Every tree of `&&`, `||` and `!` with up to four operands, for every way that the operands can come out.

mod common;

#[derive(Clone)]
enum Tree {
    Operand(u32),
    Not(Box<Tree>),
    And(Box<Tree>, Box<Tree>),
    Or(Box<Tree>, Box<Tree>),
}

/// The trees over the operands `first..end`, with and without a `!` at each node.
fn trees(first: u32, end: u32) -> Vec<Tree> {
    let mut plain = if end == first + 1 { vec![Tree::Operand(first)] } else { Vec::new() };
    for middle in first + 1..end {
        for left in trees(first, middle).into_iter().map(Box::new) {
            for right in trees(middle, end).into_iter().map(Box::new) {
                plain.extend([Tree::And(left.clone(), right.clone()), Tree::Or(left.clone(), right)]);
            }
        }
    }
    plain.iter().map(|tree| Tree::Not(Box::new(tree.clone()))).chain(plain.clone()).collect()
}

impl Tree {
    fn text(&self) -> String {
        match self {
            Tree::Operand(number) => format!("t({number})"),
            Tree::Not(inner) => format!("!{}", inner.text()),
            Tree::And(left, right) => format!("({} && {})", left.text(), right.text()),
            Tree::Or(left, right) => format!("({} || {})", left.text(), right.text()),
        }
    }

    /// Rust's own operators are the reference. `ran` gets a digit for each operand that is evaluated.
    fn evaluate(&self, bits: u32, ran: &mut u32) -> bool {
        match self {
            Tree::Operand(number) => {
                *ran = *ran * 10 + number + 1;
                bits >> number & 1 == 1
            }
            Tree::Not(inner) => !inner.evaluate(bits, ran),
            Tree::And(left, right) => left.evaluate(bits, ran) && right.evaluate(bits, ran),
            Tree::Or(left, right) => left.evaluate(bits, ran) || right.evaluate(bits, ran),
        }
    }
}

#[test]
fn each_tree_gives_the_right_result_and_runs_the_right_operands() {
    let all: Vec<Tree> = (1..=4).flat_map(|operands| trees(0, operands)).collect();
    assert_eq!(all.len(), 2 + 16 + 256 + 5120);
    for (number, batch) in all.chunks(16).enumerate() {
        let (mut uses, mut expected) = (String::new(), String::new());
        for text in batch.iter().map(Tree::text) {
            uses += &format!("show({text}); if ({text}) show(1); else show(0); {text}; show(0);\n");
        }
        for (bits, tree) in (0..16).flat_map(|bits| batch.iter().map(move |tree| (bits, tree))) {
            let mut ran = 0;
            let result = u32::from(tree.evaluate(bits, &mut ran));
            // A lone operand is not a condition, so it keeps its own value.
            let value = if let Tree::Operand(_) = tree { result * 7 } else { result };
            expected += &format!("{}\n{}\n{}\n", ran * 10 + value, ran * 10 + result, ran * 10);
        }
        let source = format!(
            "var bits, ran;
            function t(n) {{ ran := ran * 10 + n + 1; return (bits >> n & 1) * 7; }}
            procedure show(result) {{ print(ran * 10 + result); ran := 0; }}
            for (; bits < 16; bits++) {{ {uses} }}."
        );
        let compilation = common::compile("trees.pl0x", &source);
        // The chains are the compiler's work, so the native engine, which is slow to start in a test, gets a sample.
        for engine in &common::ENGINES[..if number % 100 == 0 { 2 } else { 1 }] {
            assert_eq!(common::output(&compilation, *engine, b""), expected, "{source}");
        }
    }
}
