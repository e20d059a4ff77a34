//! The graph predicates against their definitions, with loops, parallel edges and negative weights.

use std::collections::BTreeSet;

use rand::RngExt;

use crate::support::{Case, Term, at, for_cases, list};

/// The nodes in the order in which the edges grow a tree from `root`, each with the node that it
/// hangs from; or nothing if an edge is left over.
fn grow(root: i64, mut edges: Vec<(i64, i64)>, directed: bool) -> Option<Vec<(i64, i64)>> {
    let mut tree = vec![(root, root)];
    while !edges.is_empty() {
        let has = |node| tree.iter().any(|entry| entry.0 == node);
        let grows = |&(from, to): &(i64, i64)| has(from) != has(to) && (has(from) || !directed);
        let (from, to) = edges.swap_remove(edges.iter().position(grows)?);
        tree.push(if has(from) { (to, from) } else { (from, to) });
    }
    Some(tree)
}

fn subtree(case: &mut Case, name: &str) -> Option<Term> {
    let (order, size) = (case.random.random_range(1..=5), case.random.random_range(0..=8));
    let last = order + case.pick(&[0, 0, 0, 1]);
    let (from, to) = (case.ints(size, 1, order), case.ints(size, 1, last));
    let required = case.pick(&[0.0, 0.3, 1.0]);
    let edges = case.terms(size, 0, 1);
    let node = |_| if case.random.random_bool(required) { Term::Int(1) } else { case.var(0..=1) };
    let nodes: Vec<Term> = (0..order).map(node).collect();
    let root = (name != "steiner").then(|| case.term(1, last));
    let target = name.ends_with("path").then(|| case.term(1, last));
    let least = case.pick(&[1, 0, -5]);
    let weights = case.ints(size, least, 9);
    let total = case.sum(weights.iter().copied().zip(edges.clone()).collect());

    let arrays = [list(&from), list(&to), list(&nodes), list(&edges)].map(|all| format!("[{all}]"));
    let mut arguments =
        list(arrays.into_iter().chain(root.iter().chain(&target).map(Term::to_string)));
    if name.ends_with("steiner") || name.starts_with("bounded") {
        arguments += &format!(", [{}], {total}", list(&weights));
    } else {
        let (weights, vars) =
            (list([-1].iter().chain(&weights)), list([total].iter().chain(&edges)));
        case.post(format!("int_lin_eq([{weights}], [{vars}], 0)"), |_| true);
    }
    let directed = name.trim_start_matches("bounded_").starts_with('d');
    case.post(format!("treesolve_{name}({arguments})"), move |v| {
        let chosen: Vec<i64> =
            (1..).zip(&nodes).filter(|pair| pair.1.at(v) == 1).map(|p| p.0).collect();
        let Some(root) = root.map(|root| root.at(v)).or(chosen.first().copied()) else {
            return false;
        };
        let arcs = (0..size).filter(|&e| edges[e].at(v) == 1).map(|e| (from[e], to[e]));
        let Some(tree) = grow(root, arcs.collect(), directed) else { return false };
        let is_path_to =
            |end| tree.windows(2).all(|w| w[1].1 == w[0].0) && tree[tree.len() - 1].0 == end;
        tree.len() == chosen.len()
            && tree.iter().all(|entry| chosen.contains(&entry.0))
            && target.is_none_or(|target| is_path_to(target.at(v)))
    });
    Some(total)
}

/// The nodes that these arcs lead to from `start`, in one step or more.
fn reached(start: i64, arcs: &[(i64, i64)]) -> BTreeSet<i64> {
    arcs.iter().fold(BTreeSet::new(), |found, _| {
        let onward = arcs.iter().filter(|arc| arc.0 == start || found.contains(&arc.0));
        onward.map(|arc| arc.1).collect()
    })
}

fn subgraph(case: &mut Case, name: &'static str) -> Option<Term> {
    let (order, size) = (case.random.random_range(1..=4), case.random.random_range(0..=7));
    let last = order + case.pick(&[0, 0, 0, 1]);
    let (from, to) = (case.ints(size, 1, order), case.ints(size, 1, last));
    let (edges, nodes) = (case.terms(size, 0, 1), case.terms(order as usize, 0, 1));
    let root = name.ends_with("reachable").then(|| case.term(1, last));
    let least = case.pick(&[1, 0, -5]);
    let weights = case.ints(size, least, 9);
    let total = case.sum(weights.iter().copied().zip(edges.clone()).collect());
    let (weights, vars) = (list([-1].iter().chain(&weights)), list([total].iter().chain(&edges)));
    case.post(format!("int_lin_eq([{weights}], [{vars}], 0)"), |_| true);

    let arrays = [list(&from), list(&to), list(&nodes), list(&edges)].map(|all| format!("[{all}]"));
    let arguments = list(arrays.into_iter().chain(root.iter().map(Term::to_string)));
    case.post(format!("treesolve_{name}({arguments})"), move |v| {
        let chosen: BTreeSet<i64> =
            (1..=order).filter(|&n| nodes[n as usize - 1].at(v) == 1).collect();
        let taken = (0..size).filter(|&e| edges[e].at(v) == 1).map(|e| (from[e], to[e]));
        let reversed = taken.clone().filter(|_| !name.starts_with('d')).map(|(a, b)| (b, a));
        let arcs: Vec<_> = taken.chain(reversed).collect();
        if name == "dag" {
            return arcs
                .iter()
                .all(|(_, to)| chosen.contains(to) && !reached(*to, &arcs).contains(to));
        }
        root.map(|root| root.at(v)).or(chosen.first().copied()).is_some_and(|root| {
            arcs.iter().all(|(from, _)| chosen.contains(from))
                && chosen == reached(root, &arcs).into_iter().chain([root]).collect()
        })
    });
    Some(total)
}

#[test]
fn subgraphs_match_their_definition() {
    for name in ["connected", "reachable", "dreachable", "dag"] {
        for_cases(300, |case| subgraph(case, name));
    }
}

#[test]
fn trees_match_their_definition() {
    ["tree", "dtree"].iter().for_each(|name| for_cases(300, |case| subtree(case, name)));
}

#[test]
fn paths_match_their_definition() {
    ["path", "dpath", "bounded_path", "bounded_dpath"]
        .iter()
        .for_each(|name| for_cases(300, |case| subtree(case, name)));
}

#[test]
fn steiner_trees_match_their_definition() {
    ["steiner", "dsteiner"].iter().for_each(|name| for_cases(500, |case| subtree(case, name)));
}

#[test]
fn partitions_match_their_definition() {
    for_cases(600, |case| {
        let order = case.random.random_range(0..=4);
        let (trees, fathers) = (case.term(0, 3), case.terms(order, 0, order as i64 + 1));
        let weights = case.ints(order * order, -1, 3);
        let cost = case.random.random_bool(0.6).then(|| case.var(-1..=8));
        let arguments = format!("{trees}, [{}]", list(&fathers));
        let call = match cost {
            None => format!("treesolve_tree_partition({arguments})"),
            Some(cost) => format!(
                "treesolve_weighted_tree_partition({arguments}, [{}], {cost})",
                list(&weights)
            ),
        };
        case.post(call, move |v| {
            let picks: Vec<usize> =
                at(&fathers, v).iter().map(|&father| (father - 1) as usize).collect();
            let top = |node: usize| (0..order).fold(node, |node, _| picks[node]);
            let paid = (0..order).map(|node| weights[node * order + picks[node]]);
            picks.iter().all(|&father| father < order)
                && (0..order).all(|node| picks[top(node)] == top(node))
                && (0..order).filter(|&node| picks[node] == node).count() as i64 == trees.at(v)
                && cost.is_none_or(|cost| paid.sum::<i64>() == cost.at(v))
        });
        cost.or(Some(trees))
    });
}
