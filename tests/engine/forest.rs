//! The forest model's variables and cost against brute force, under random restrictions.

use rand::Rng;
use rand_pcg::Pcg64Mcg;
use treesolve::{Decision, IntVar, Model, Node, Relation, ValueOrder, VarOrder};

struct Dice(Pcg64Mcg);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(Pcg64Mcg::new(u128::from(seed) << 64 | 0x9e37_79b9_7f4a_7c15))
    }

    fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    /// For each node, some of the values below `values`.
    fn rows(&mut self, order: usize, values: usize) -> Vec<Vec<i64>> {
        (0..order).map(|_| (0..values as i64).filter(|_| self.below(10) < 7).collect()).collect()
    }
}

/// Each node with its ancestors, which is nothing for a node that stays out; `None` for no forest.
fn lines(picks: &[i64]) -> Option<Vec<Vec<usize>>> {
    let line = |start: usize| {
        let mut line = vec![start];
        loop {
            let (node, father) = (line[line.len() - 1], picks[line[line.len() - 1]] as usize);
            match father {
                _ if father == node => return Some(line),
                _ if father == picks.len() => return (node == start).then(Vec::new),
                _ if line.contains(&father) => return None,
                _ => line.push(father),
            }
        }
    };
    (0..picks.len()).map(line).collect()
}

fn forests(rows: &[Vec<i64>]) -> Vec<Vec<i64>> {
    let mut all = rows.iter().fold(vec![vec![]], |heads: Vec<Vec<i64>>, row| {
        heads.iter().flat_map(|head| row.iter().map(|&v| [head, &[v][..]].concat())).collect()
    });
    all.retain(|picks| lines(picks).is_some());
    all
}

fn roots(picks: &[i64]) -> i64 {
    picks.iter().zip(0..).filter(|&(&father, node)| father == node).count() as i64
}

fn solutions(model: &mut Model, vars: &[IntVar], seed: u64) -> Vec<Vec<i64>> {
    let search = model.search().seed(seed).branch_randomly(vars);
    let mut found: Vec<_> = search.map(|solution| solution.values(vars)).collect();
    found.sort_unstable();
    found
}

#[test]
fn measures_and_cost_are_exact_whatever_is_asked_of_them() {
    let mut compared = 0;
    for seed in 0..700 {
        let dice = &mut Dice::new(seed);
        let order = 1 + dice.below(5);
        let rows = dice.rows(order, order + seed as usize % 2);
        let demands: Vec<u64> = (0..order).map(|_| dice.below(4) as u64).collect();
        let weights: Vec<i64> =
            (0..order * (order + 1)).map(|_| dice.below(12) as i64 - 3).collect();
        let weight = |node: usize, father: usize| weights[node * (order + 1) + father];

        let mut model = Model::new();
        let fathers: Vec<_> = rows.iter().map(|row| model.enumerated_var(row.clone())).collect();
        let (trees, cost) = (model.int_var(0..=9), model.int_var(-99..=99));
        let forest = model.forest(trees, &fathers);
        let (children, depths) = (model.child_counts(&forest), model.depths(&forest));
        let vars =
            [fathers, children, depths, model.loads(&forest, &demands), vec![trees, cost]].concat();
        let relations = [Relation::Ne, Relation::Le, Relation::Ge];
        let mut wish =
            |_| (order + dice.below(3 * order + 2), relations[dice.below(3)], dice.below(4) as i64);
        let wishes: Vec<_> = (0..seed % 4).map(&mut wish).collect();
        for &(position, relation, value) in &wishes {
            model.linear(&[(1, vars[position])], relation, value);
        }
        _ = model.propagate();
        model.forest_cost(&forest, cost, |node, father| {
            weight(node.index(), father.map_or(order, Node::index))
        });

        let measured = |picks: Vec<i64>| {
            let lines = lines(&picks).unwrap();
            let each =
                |measure: &dyn Fn(usize) -> usize| (0..order).map(|n| measure(n) as i64).collect();
            let below =
                |node| (0..order).filter(|&other| lines[other].contains(&node)).collect::<Vec<_>>();
            let children =
                each(&|node| lines.iter().filter(|line| line.get(1) == Some(&node)).count());
            let depths = each(&|node| lines[node].len().saturating_sub(1));
            let loads =
                each(&|node| below(node).iter().map(|&other| demands[other] as usize).sum());
            let totals =
                vec![roots(&picks), (0..order).map(|n| weight(n, picks[n] as usize)).sum()];
            [picks, children, depths, loads, totals].concat()
        };
        let mut expected: Vec<_> = forests(&rows).into_iter().map(measured).collect();
        expected.retain(|values| {
            wishes.iter().all(|&(position, relation, value)| match relation {
                Relation::Ne => values[position] != value,
                Relation::Le => values[position] <= value,
                _ => values[position] >= value,
            })
        });
        assert_eq!(solutions(&mut model, &vars, seed), expected, "seed {seed}");
        compared += expected.len();
    }
    assert!(compared > 10_000, "only {compared} solutions were compared");
}

#[test]
fn weighted_tree_keeps_exactly_the_forests_within_its_cost() {
    let mut compared = 0;
    for seed in 0..600 {
        let dice = &mut Dice::new(seed);
        let order = 1 + dice.below(5);
        let rows = if seed % 3 == 0 {
            vec![(0..order as i64).collect(); order]
        } else {
            dice.rows(order, order)
        };
        let weights: Vec<i64> = (0..order * order).map(|_| dice.below(9) as i64 - 2).collect();
        let weight = |node: usize, father: usize| {
            weights[if seed % 2 == 0 && node < father {
                father * order + node
            } else {
                node * order + father
            }]
        };
        let (least, most_trees) = (dice.below(12) as i64 - 6, 1 + dice.below(3) as i64);
        let costs = least..=least + dice.below(12) as i64;

        let mut model = Model::new();
        // The value that would leave a node out means nothing here.
        let father = |row: &Vec<i64>| model.enumerated_var([row, &[order as i64][..]].concat());
        let fathers: Vec<_> = rows.iter().map(father).collect();
        let (trees, cost) = (model.int_var(0..=most_trees), model.int_var(costs.clone()));
        model.weighted_tree(trees, &fathers, cost, |node, father| {
            weight(node.index(), father.index())
        });

        let mut expected = forests(&rows);
        expected.retain(|picks| roots(picks) <= most_trees);
        expected
            .iter_mut()
            .for_each(|p| p.push((0..order).map(|n| weight(n, p[n] as usize)).sum()));
        expected.retain(|values| costs.contains(&values[order]));
        assert_eq!(
            solutions(&mut model, &[&fathers[..], &[cost]].concat(), seed),
            expected,
            "seed {seed}"
        );
        let best = model.search().minimize(cost).last().map(|solution| solution[cost]);
        assert_eq!(best, expected.iter().map(|values| values[order]).min(), "seed {seed}");
        compared += expected.len();
    }
    assert!(compared > 5_000, "only {compared} solutions were compared");
}

#[test]
fn weighted_tree_bounds_its_cost_by_the_arborescence() {
    let mut model = Model::new();
    let fathers = [0..=0, 0..=2, 0..=2].map(|nodes| model.int_var(nodes));
    let (trees, cost) = (model.constant(1), model.int_var(0..=12));
    let weights = [[0, 0, 0], [10, 0, 1], [15, 2, 0]];
    model
        .weighted_tree(trees, &fathers, cost, |node, father| weights[node.index()][father.index()]);
    model.propagate().unwrap();
    assert_eq!(fathers.map(|father| model.state().value(father)), [0, 0, 1].map(Some));
    assert_eq!(model.state().value(cost), Some(12));
}

#[test]
fn a_variable_may_be_the_father_of_two_nodes() {
    let mut model = Model::new();
    let [root, shared, other] = [0..=0, 0..=3, 0..=3].map(|nodes| model.int_var(nodes));
    let trees = model.constant(1);
    let forest = model.forest(trees, &[root, shared, shared, other]);
    let depths = model.depths(&forest);
    let expected = [[0, 1, 1, 1], [0, 1, 1, 2], [0, 1, 1, 2], [0, 2, 2, 1]];
    assert_eq!(solutions(&mut model, &depths, 0), expected);
}

#[test]
fn ancestry_orders_and_parts_nodes() {
    let mut model = Model::new();
    let fathers = [0..=0, 0..=3, 0..=3, 0..=3].map(|nodes| model.int_var(nodes));
    let trees = model.constant(1);
    let forest = model.forest(trees, &fathers);
    let [_, a, b, c] = [0, 1, 2, 3].map(Node::new);
    model.ancestry(&forest, &[(b, a)], &[(b, c)]);
    assert_eq!(solutions(&mut model, &fathers, 0), [[0, 0, 1, 0], [0, 0, 1, 1]]);
}

#[test]
fn a_closure_branches_before_later_branchings() {
    let mut model = Model::new();
    let [x, y] = [0..=3, 0..=1].map(|values| model.int_var(values));
    let upper_half_first = model
        .search()
        .branch_with(|state| {
            (state.min(x) < 2 && state.max(x) >= 2).then_some(Decision::AtLeast(x, 2))
        })
        .branch(&[y, x], VarOrder::Input, ValueOrder::Min);
    let found: Vec<_> = upper_half_first.map(|solution| 10 * solution[x] + solution[y]).collect();
    assert_eq!(found, [20, 30, 21, 31, 0, 10, 1, 11]);
}

#[test]
#[should_panic(expected = "leaves a branch with nothing to do")]
fn a_decision_that_decides_nothing_is_refused() {
    let mut model = Model::new();
    let x = model.int_var(0..=3);
    model.search().branch_with(|_| Some(Decision::AtMost(x, 3))).next();
}
