//! First, first few, all, count, branch and bound, and limits.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use treesolve::{IntVar, Model, Relation, ValueOrder, VarOrder};

fn queens(order: i64) -> (Model, Vec<IntVar>) {
    let mut model = Model::new();
    let rows: Vec<_> = (0..order).map(|_| model.int_var(0..=order - 1)).collect();
    model.all_different(&rows);
    for (i, &one) in rows.iter().enumerate() {
        for (apart, &other) in (1..).zip(&rows[i + 1..]) {
            model.linear(&[(1, one), (-1, other)], Relation::Ne, apart);
            model.linear(&[(1, one), (-1, other)], Relation::Ne, -apart);
        }
    }
    (model, rows)
}

#[test]
fn one_model_serves_first_few_and_all() {
    let (mut model, rows) = queens(8);
    assert_eq!(model.search().next().unwrap().values(&rows), [0, 4, 7, 5, 2, 6, 1, 3]);
    let mut search = model.search();
    assert_eq!((search.by_ref().take(5).count(), search.is_complete()), (5, false));
    assert_eq!((search.by_ref().count(), search.is_complete()), (87, true));
    let statistics = search.statistics();
    assert_eq!(statistics.nodes + 1, statistics.failures + 92);
    drop(search);
    assert!(rows.iter().all(|&row| model.state().size(row) == 8));
    model.compare(rows[0], Relation::Gt, rows[7]);
    assert_eq!(model.search().count(), 46);
}

#[test]
fn every_order_lists_each_solution_once() {
    let (mut model, rows) = queens(7);
    for var_order in [VarOrder::Input, VarOrder::FirstFail, VarOrder::DomWdeg] {
        for value_order in
            [ValueOrder::Max, ValueOrder::Random, ValueOrder::Split, ValueOrder::ReverseSplit]
        {
            let search = model.search().branch(&rows[..4], var_order, value_order);
            let found: Vec<_> = search.map(|solution| solution.values(&rows)).collect();
            assert_eq!((found.len(), BTreeSet::from_iter(&found).len()), (40, 40));
        }
    }
}

#[test]
fn the_random_search_follows_its_seed() {
    let order = |seed| {
        let (mut model, rows) = queens(7);
        model.search().seed(seed).branch_randomly(&rows).collect::<Vec<_>>()
    };
    assert_eq!(order(1), order(1));
    assert_ne!(order(1), order(2));
    assert_eq!(order(3).len(), 40);
}

#[test]
fn branch_and_bound_improves_up_to_the_optimum() {
    let (mut model, rows) = queens(7);
    let score = model.int_var(-999..=999);
    let terms: Vec<_> =
        [5, -3, 8, 0, -7, 2, 1].into_iter().zip(rows).chain([(-1, score)]).collect();
    model.linear(&terms, Relation::Eq, 0);
    let all: BTreeSet<i64> = model.search().map(|solution| solution[score]).collect();
    let falling: Vec<i64> =
        model.search().minimize(score).map(|solution| solution[score]).collect();
    assert!(falling.is_sorted_by(|a, b| a > b) && falling.last() == all.first());
    let rising: Vec<i64> = model.search().maximize(score).map(|solution| solution[score]).collect();
    assert!(rising.is_sorted_by(|a, b| a < b) && rising.last() == all.last());
}

#[test]
fn a_stopped_search_is_incomplete_and_can_resume() {
    let (mut model, _) = queens(8);
    let mut late = model.search().time_limit(Duration::ZERO);
    assert!(late.next().is_none() && !late.is_complete());
    drop(late);

    let flag = Arc::new(AtomicBool::new(false));
    let mut search = model.search().time_limit(Duration::MAX).interrupt(Arc::clone(&flag));
    let before = search.by_ref().inspect(|_| flag.store(true, Ordering::Relaxed)).count();
    assert!(before < 92 && !search.is_complete());
    flag.store(false, Ordering::Relaxed);
    assert_eq!((before + search.by_ref().count(), search.is_complete()), (92, true));
}
