//! Numbers of solutions against the matrix-forest theorem.

use treesolve::TreePropagator;

use crate::support::{Dice, PROPAGATORS, TreeModel};

fn complete(order: i64) -> Vec<Vec<i64>> {
    vec![(0..order).collect(); order as usize]
}

/// The determinant of the Laplacian plus the diagonal of the loops, by Bareiss's elimination.
fn matrix_forest_count(domains: &[Vec<i64>]) -> usize {
    let order = domains.len();
    let mut matrix = vec![vec![0; order]; order];
    for (tail, heads) in domains.iter().enumerate() {
        heads.iter().for_each(|&head| matrix[tail][head as usize] = -1);
        matrix[tail][tail] = heads.len() as i64;
    }
    let mut minor = 1;
    for step in 0..order {
        let pivot_row = matrix[step].clone();
        // In such a matrix one zero principal minor makes the determinant zero.
        if pivot_row[step] == 0 {
            return 0;
        }
        for row in &mut matrix[step + 1..] {
            let factor = row[step];
            for (entry, above) in row.iter_mut().zip(&pivot_row) {
                *entry = (*entry * pivot_row[step] - factor * above) / minor;
            }
        }
        minor = pivot_row[step];
    }
    minor as usize
}

#[test]
fn complete_digraphs_have_their_known_counts() {
    for propagator in PROPAGATORS {
        let any: Vec<i64> = (1..=7).collect();
        assert_eq!(TreeModel::new(&complete(7), &any, propagator).count(1), (262_144, 0));
        assert_eq!(TreeModel::new(&complete(6), &[2, 3], propagator).count(2), (8640, 0));
    }
}

#[test]
fn random_digraphs_have_the_count_of_their_determinant() {
    let mut total = 0;
    for seed in 0..40 {
        let domains = Dice::new(seed).domains(10, 20);
        let any: Vec<i64> = (1..=10).collect();
        let expected = matrix_forest_count(&domains);
        total += expected;
        for propagator in PROPAGATORS {
            assert_eq!(TreeModel::new(&domains, &any, propagator).count(seed).0, expected);
        }
    }
    assert!(total > 10_000, "the sample must hold solvable digraphs");
}

/// Large enough for `Witness` to fetch memory ahead.
#[test]
fn a_large_sparse_digraph_is_searched_without_a_failure() {
    const ORDER: usize = 40_000;
    let mut dice = Dice::new(0);
    let heads = |tail: usize| [tail / 2, dice.below(ORDER), dice.below(ORDER)].map(|h| h as i64);
    let domains: Vec<Vec<i64>> = (0..ORDER).map(heads).map(Vec::from).collect();
    let mut tree = TreeModel::new(&domains, &[1], TreePropagator::Witness);
    let mut search = tree.model.search().branch_randomly(&tree.fathers);
    assert_eq!((search.by_ref().take(50).count(), search.statistics().failures), (50, 0));
}
