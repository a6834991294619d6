//! Cycles in a directed graph. Nodes are numbers, and `edges[n]` lists the nodes that `n` points to.

/// The strongly connected components, by Kosaraju's algorithm: the largest groups of nodes that all reach each other.
/// A component comes before every other that it points to.
pub(crate) fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        for &to in targets {
            reversed[to].push(from);
        }
    }
    let mut seen = vec![false; edges.len()];
    let finished: Vec<usize> = (0..edges.len()).flat_map(|node| search(edges, node, &mut seen)).collect();

    seen.fill(false);
    let groups = finished.into_iter().rev().map(|node| search(&reversed, node, &mut seen));
    groups.filter(|group| !group.is_empty()).collect()
}

/// The components in which a path leads from a node back to itself.
pub(crate) fn cycles(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut groups = components(edges);
    groups.retain(|group| group.len() > 1 || edges[group[0]].contains(&group[0]));
    groups
}

/// Searches depth first, and gives the nodes not seen before in the order in which it finished with them.
/// It keeps a stack of its own, because a path can be longer than recursion could follow.
pub(crate) fn search(edges: &[Vec<usize>], root: usize, seen: &mut [bool]) -> Vec<usize> {
    let mut finished = Vec::new();
    if seen[root] {
        return finished;
    }
    seen[root] = true;
    let mut path = vec![(root, edges[root].iter())];
    while let Some((node, targets)) = path.last_mut() {
        if let Some(&next) = targets.find(|&&next| !seen[next]) {
            seen[next] = true;
            path.push((next, edges[next].iter()));
        } else {
            finished.push(*node);
            path.pop();
        }
    }
    finished
}
