//! Parsers that try every entry of a conflict at once. Each says where it can be when it has read `input`, and has made
//! any moves that `next` calls for.

use std::collections::BTreeSet;

use lr_tables::{Action, Grammar, LlTable, LrTable, Symbol};

/// A state, and how many terminals had been read when it was pushed.
type Node = (usize, usize);

/// The states that can be on top of an LR parser's stack. All its stacks are kept as one graph, as in GLR.
pub fn lr_states(grammar: &Grammar, table: &LrTable, input: &[Symbol], next: Symbol) -> BTreeSet<usize> {
    let mut lies_on: BTreeSet<(Node, Node)> = BTreeSet::new();
    let (mut tops, mut shifted) = (BTreeSet::new(), BTreeSet::from([0]));
    for (position, &terminal) in input.iter().chain([&next]).enumerate() {
        tops = std::mem::take(&mut shifted);
        let mut edges_before = None;
        while edges_before.replace(lies_on.len()) != Some(lies_on.len()) {
            for top in tops.clone() {
                for &action in table.cell(top, terminal) {
                    if let Action::Shift(state) = action {
                        shifted.insert(state);
                        lies_on.insert(((state, position + 1), (top, position)));
                    } else if let Action::Reduce(number) = action {
                        let production = &grammar.productions()[number];
                        for uncovered in below(&lies_on, (top, position), production.right.len()) {
                            let state = table.target(uncovered.0, production.left).unwrap();
                            tops.insert(state);
                            lies_on.insert(((state, position), uncovered));
                        }
                    }
                }
            }
        }
    }
    tops
}

fn below(lies_on: &BTreeSet<(Node, Node)>, top: Node, depth: usize) -> BTreeSet<Node> {
    let mut nodes = BTreeSet::from([top]);
    for _ in 0..depth {
        nodes = lies_on.iter().filter(|(upper, _)| nodes.contains(upper)).map(|&(_, lower)| lower).collect();
    }
    nodes
}

/// The symbols that can be on top of an LL parser's stack. This is Earley's algorithm, but it predicts only what the
/// table has. An item is a production, a dot, and the position at which the production began.
pub fn ll_symbols(grammar: &Grammar, table: &LlTable, input: &[Symbol], next: Symbol) -> BTreeSet<Symbol> {
    let wanted = |number: usize, dot: usize| grammar.productions()[number].right.get(dot).copied();
    let mut chart = vec![BTreeSet::new(); input.len() + 2];
    chart[0].insert((0, 0, 0));
    for (position, &terminal) in input.iter().chain([&next]).enumerate() {
        let mut size_before = None;
        while size_before.replace(chart[position].len()) != Some(chart[position].len()) {
            for (number, dot, origin) in chart[position].clone() {
                match wanted(number, dot) {
                    Some(symbol) if symbol == terminal => _ = chart[position + 1].insert((number, dot + 1, origin)),
                    Some(symbol) => {
                        chart[position].extend(table.cell(symbol, terminal).iter().map(|&it| (it, 0, position)))
                    }
                    None => {
                        let left = grammar.productions()[number].left;
                        let callers = chart[origin].clone().into_iter().filter(|it| wanted(it.0, it.1) == Some(left));
                        chart[position].extend(callers.map(|(number, dot, origin)| (number, dot + 1, origin)));
                    }
                }
            }
        }
    }
    let on_top =
        |&(number, dot, _): &(usize, usize, usize)| wanted(number, dot).or((number == 0).then(|| grammar.end()));
    chart[input.len()].iter().filter_map(on_top).collect()
}
