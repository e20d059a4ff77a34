//! Domains and solutions against a listing of all assignments.

use std::collections::BTreeSet;

use treesolve::{Interface, Model};

use crate::support::{Dice, PROPAGATORS, TreeModel};

/// The number of trees, if the picks form a forest.
pub fn trees_of(fathers: &[i64]) -> Option<i64> {
    let father = |node: usize| usize::try_from(fathers[node]).ok().filter(|&f| f < fathers.len());
    for start in 0..fathers.len() {
        let top = (0..fathers.len()).try_fold(start, |node, _| father(node))?;
        (father(top)? == top).then_some(())?;
    }
    Some((0..fathers.len()).filter(|&node| father(node) == Some(node)).count() as i64)
}

pub fn assignments(domains: &[Vec<i64>]) -> Vec<Vec<i64>> {
    domains.iter().fold(vec![vec![]], |starts, domain| {
        let extend = |start| domain.iter().map(move |&value| [start, &[value][..]].concat());
        starts.iter().map(Vec::as_slice).flat_map(extend).collect()
    })
}

fn forests(domains: &[Vec<i64>], trees: &[i64]) -> Vec<Vec<i64>> {
    let allowed = |picks: &Vec<i64>| trees_of(picks).is_some_and(|count| trees.contains(&count));
    assignments(domains).into_iter().filter(allowed).collect()
}

fn small_domains(dice: &mut Dice) -> Vec<Vec<i64>> {
    let (order, percent) = (1 + dice.below(7), 10 + dice.below(40));
    dice.domains(order, percent)
}

#[test]
fn an_interval_of_counts_leaves_exactly_the_supported_values_and_search_never_fails() {
    for seed in 0..1500 {
        let mut dice = Dice::new(seed);
        let domains = small_domains(&mut dice);
        let min = dice.below(4) as i64;
        let trees: Vec<i64> = (min..=min + dice.below(4) as i64).collect();
        let forests = forests(&domains, &trees);
        for propagator in PROPAGATORS {
            let mut tree = TreeModel::new(&domains, &trees, propagator);
            assert_eq!(tree.model.propagate().is_err(), forests.is_empty(), "seed {seed}");
            if forests.is_empty() {
                continue;
            }
            let domain = |var| tree.model.state().values(var).collect::<BTreeSet<_>>();
            for (node, &father) in tree.fathers.iter().enumerate() {
                assert_eq!(
                    domain(father),
                    forests.iter().map(|f| f[node]).collect(),
                    "seed {seed}"
                );
            }
            assert_eq!(domain(tree.trees), forests.iter().filter_map(|f| trees_of(f)).collect());
            assert_eq!(tree.count(seed), (forests.len(), 0), "seed {seed}");
        }
    }
}

#[test]
fn holes_in_the_counts_keep_the_number_of_solutions() {
    for seed in 0..1000 {
        let mut dice = Dice::new(seed);
        let domains = small_domains(&mut dice);
        let trees: Vec<i64> = (0..8).filter(|_| dice.percent(50)).collect();
        let expected = forests(&domains, &trees).len();
        for propagator in PROPAGATORS {
            let (count, _) = TreeModel::new(&domains, &trees, propagator).count(seed);
            assert_eq!(count, expected, "seed {seed}");
        }
    }
}

#[test]
fn repeated_variables_and_values_that_are_no_node_keep_the_solutions() {
    for seed in 0..1000 {
        let mut dice = Dice::new(seed);
        let (order, pool) = (dice.below(5), 1 + dice.below(4));
        let domains: Vec<Vec<i64>> =
            (0..pool).map(|_| (-1..6).filter(|_| dice.percent(70)).collect()).collect();
        let places: Vec<usize> = (0..=order).map(|_| dice.below(pool)).collect();
        let holds = |values: &Vec<i64>| {
            let placed: Vec<i64> = places.iter().map(|&place| values[place]).collect();
            trees_of(&placed[1..]) == Some(placed[0])
        };
        let expected: Vec<_> = assignments(&domains).into_iter().filter(holds).collect();
        for propagator in PROPAGATORS {
            let mut model = Model::new();
            let vars: Vec<_> = domains.iter().map(|d| model.enumerated_var(d.clone())).collect();
            let placed: Vec<_> = places.iter().map(|&place| vars[place]).collect();
            model.tree_with(placed[0], &placed[1..], propagator, Interface::Events);
            let found: Vec<_> = model.search().map(|solution| solution.values(&vars)).collect();
            assert_eq!(found, expected, "seed {seed}");
        }
    }
}
