//! Every family of rows, made from random shares, against every solution of a small model.

use std::collections::BTreeMap;

use super::*;
use crate::constraints::forest::{ChildRanges, ForestVars, LoadRanges};
use crate::engine::Propagation;

/// A model with a random mix of the rules that have rows.
fn model(seed: u64) -> (Model, Rc<ForestVars>) {
    let (mut model, random) = (Model::new(), &mut Random::new(seed));
    let (order, optional, roots) =
        (4 + random.index(3), [0.0, 0.5][random.index(2)], [0.0, 0.3][random.index(2)]);
    let fathers = (0..order).map(|node| {
        let is_kept = |&value: &usize| match value {
            _ if value == node => node == 0 || random.chance(roots),
            _ if value == order => random.chance(optional),
            _ => node > 0 && (value + 1 == node || random.chance(0.8)),
        };
        model.enumerated_var(Vec::from_iter((0..=order).filter(is_kept).map(|value| value as i64)))
    });
    let (fathers, trees) = (fathers.collect::<Vec<_>>(), model.int_var(1..=2));
    let forest = model.forest(trees, &fathers);
    let paths = random.chance(0.4);
    if paths || random.chance(0.3) {
        let mut range = || {
            if paths { (0, 1) } else { (i64::from(random.chance(0.1)), 1 + random.below(3) as i64) }
        };
        let ranges =
            (0..order).map(|_| ChildRanges { as_root: range(), as_child: range() }).collect();
        model.children_within(&forest, ranges);
    }
    if random.chance(0.6) {
        // Large demands make neighbouring loads share a column.
        let largest = [2, 4, 9000][random.index(3)];
        let demands: Vec<u64> = (0..order).map(|_| random.below(largest)).collect();
        let (max_as_child, min) =
            (largest + random.below(2 * largest), u64::from(random.chance(0.1)));
        let max_as_root = [max_as_child, u64::MAX, u64::MAX][random.index(3)];
        model.loads_within(
            &forest,
            &demands,
            vec![LoadRanges { min, max_as_root, max_as_child }; order],
        );
    }
    if random.chance(0.5) {
        let node = |random: &mut Random| Node::new(1 + random.index(order - 1));
        let mut pairs: Vec<_> =
            (0..2).map(|_| (node(random), node(random))).filter(|pair| pair.0 > pair.1).collect();
        for inner in (1..order - 1).filter(|_| seed.is_multiple_of(2)).map(Node::new) {
            pairs.extend([
                (inner, Node::new(0)),
                (Node::new(order - 1), inner),
                (Node::new(order - 1), Node::new(0)),
            ]);
        }
        model.ancestry(&forest, &pairs, &[]);
    }
    if random.chance(0.4) {
        model.noncrossing(
            &forest,
            (0..order).map(|_| (random.below(5) as f64, random.below(5) as f64)).collect(),
        );
    }
    (model, forest)
}

/// Each node's share is split between two of its columns.
fn random_support(columns: &Columns, random: &mut Random) -> Vec<(Pick, f64)> {
    let of_node = |picks: &[Pick]| {
        let (mut two, share) = ([(); 2].map(|()| random.index(picks.len())), random.fraction());
        two.sort_unstable();
        [(picks[two[0]], share), (picks[two[1]], 1.0 - share)]
    };
    columns.picks.chunk_by(|a, b| a.node == b.node).flat_map(of_node).collect()
}

#[test]
fn no_row_excludes_a_solution() {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for seed in 0..300 {
        let ((mut model, forest), random) = (model(seed), &mut Random::new(seed));
        if model.fixpoint() != Propagation::Fixpoint {
            continue;
        }
        let cost = model.int_var(0..=1000);
        let mut costs = CostModel::new(&forest, cost, |node, father| {
            father.map_or(0, |up| ((node.index() * 7 + up.index() * 3) % 5) as i64)
        });
        costs.limits = forest.children.get().cloned();
        costs.leaves = Some(forest.nodes().filter(|_| random.chance(0.7)).collect());
        let costs = Rc::new(costs);
        let mut columns = Columns::new(&costs, &mut model, true);
        let state = model.state();
        let loads = LoadCuts::new(&costs, state, &columns);
        let mut rows: Vec<(&str, Row)> =
            counts::rows(&costs, state, &columns).map(|row| ("counts", row)).collect();
        let mut add =
            |family, found: Vec<Row>| rows.extend(found.into_iter().map(|row| (family, row)));
        add("ascent", connectivity::of_dual_ascent(&costs, state, &columns));
        for _ in 0..6 {
            let support = random_support(&columns, random);
            let shares = columns::shares(&support);
            add(
                "connectivity",
                Connectivity::new(&costs).separate(&costs, &columns, &support, &[], random),
            );
            for separator in
                forest.separators.borrow().iter().filter(|one| !one.suits_subgradients())
            {
                let mut found = Vec::new();
                separator.separate(&shares, &mut found);
                let family = if format!("{separator:?}").starts_with("Fans") {
                    "crossings"
                } else {
                    "precedences"
                };
                add(family, found.iter().map(|row| columns.row_of_arcs(row)).collect());
            }
            if let Some(loads) = &loads {
                let sets = CapacityCuts::new(&forest, state).unwrap().separate(&shares);
                add("capacities", sets.map(|cut| columns.row_of_set(&cut)).collect());
                add("conservation", loads.conservation(&columns).collect());
                add("loads at nodes", loads.at_nodes(&columns, &support).collect());
                add(
                    "loads around sets",
                    loads.around_sets(&columns, &support, true, random).take(9).collect(),
                );
            }
        }
        let (mut twin, twins) = self::model(seed);
        let picks = |values: Vec<i64>| {
            values.into_iter().map(|value| forest.node(value)).collect::<Vec<_>>()
        };
        let solutions: Vec<_> =
            twin.search().map(|found| picks(found.values(&twins.fathers))).collect();
        for fathers in solutions.iter().step_by(1 + solutions.len() / 30) {
            let may_hang = |node: Node| {
                fathers[node].is_none()
                    || fathers.contains(&Some(node))
                    || costs.leaves.iter().flatten().any(|&leaf| leaf == node)
            };
            if forest.nodes().all(may_hang) {
                columns.know(fathers);
                assert!(columns.known.is_some(), "seed {seed}");
                for (family, row) in &rows {
                    columns.guard(row);
                    *counts.entry(family).or_default() += 1;
                }
            }
        }
    }
    assert!(counts.len() == 9 && counts.values().all(|&count| count > 300), "{counts:?}");
}

#[test]
#[should_panic = "a cut excludes the known forest"]
fn the_guard_sees_a_false_row() {
    let mut model = Model::new();
    let (fathers, trees, cost) = (
        [0..=0, 0..=1].map(|nodes| model.int_var(nodes)),
        model.int_var(1..=2),
        model.int_var(0..=9),
    );
    let forest = model.forest(trees, &fathers);
    let mut columns = Columns::new(&CostModel::new(&forest, cost, |_, _| 0), &mut model, false);
    columns.know(&[Some(Node::new(0)); 2]);
    columns.guard(&columns.row(forest.nodes(), [2, 2], |pick| pick.head().is_none().into()));
}
