//! How much the constraints remove. `tests/minizinc` holds their solutions to brute force.

use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use treesolve::{IntVar, Model, Relation};

fn domains(model: &Model, vars: &[IntVar]) -> Vec<BTreeSet<i64>> {
    vars.iter().map(|&var| model.state().values(var).collect()).collect()
}

fn assert_leaves_only_supported_values(post: impl Fn(&mut Model, &[IntVar], &mut Pcg64Mcg)) {
    for seed in 0..300 {
        let (mut model, mut random) = (Model::new(), Pcg64Mcg::seed_from_u64(seed));
        let values = |_| [(); 3].map(|()| random.random_range(0..6));
        let vars: Vec<_> = (0..5).map(values).map(|values| model.enumerated_var(values)).collect();
        post(&mut model, &vars, &mut random);
        if model.propagate().is_ok() {
            let solutions: Vec<_> = model.search().collect();
            let supported = |&var| solutions.iter().map(|solution| solution[var]).collect();
            assert_eq!(domains(&model, &vars), vars.iter().map(supported).collect::<Vec<_>>());
        }
    }
}

#[test]
fn all_different_leaves_only_supported_values() {
    assert_leaves_only_supported_values(|model, vars, _| model.all_different(vars));
}

#[test]
fn element_leaves_only_supported_values() {
    assert_leaves_only_supported_values(|model, vars, random| {
        model.element(vars[0], &[(); 5].map(|()| random.random_range(0..6)), vars[1]);
    });
    assert_leaves_only_supported_values(|model, vars, _| {
        model.element_var(vars[0], &vars[2..], vars[1])
    });
}

#[test]
fn table_leaves_only_supported_values() {
    assert_leaves_only_supported_values(|model, vars, random| {
        model.table(vars, (0..200).map(|_| [(); 5].map(|()| random.random_range(0..6))));
    });
}

#[test]
fn a_shift_leaves_only_supported_values() {
    assert_leaves_only_supported_values(|model, vars, _| {
        model.linear(&[(2, vars[0]), (2, vars[1])], Relation::Eq, 10);
        model.compare(vars[1], Relation::Eq, vars[2]);
        model.member(vars[2], &[4..=9, 0..=1, 1..=2]);
    });
}

#[test]
fn each_relation_means_what_it_says() {
    use Relation::{Eq, Ge, Gt, Le, Lt, Ne};
    for (relation, truths) in [
        (Eq, [0, 1, 0]),
        (Ne, [1, 0, 1]),
        (Lt, [1, 0, 0]),
        (Le, [1, 1, 0]),
        (Gt, [0, 0, 1]),
        (Ge, [0, 1, 1]),
    ] {
        let mut model = Model::new();
        let (x, zero, holds) = (model.int_var(-1..=1), model.constant(0), model.int_var(-5..=5));
        model.compare_reified(x, relation, zero, holds);
        assert!(model.search().map(|solution| solution[holds]).eq(truths), "{relation:?}");
    }
}

#[test]
fn sums_past_64_bits_are_exact() {
    let mut model = Model::new();
    let [x, y] = [(); 2].map(|()| model.int_var(IntVar::LIMIT - 2..=IntVar::LIMIT));
    model.linear(&[(i64::MAX, x), (i64::MIN, y)], Relation::Eq, -IntVar::LIMIT);
    assert!(model.search().map(|solution| solution.values(&[x, y])).eq([[IntVar::LIMIT; 2]]));
}
