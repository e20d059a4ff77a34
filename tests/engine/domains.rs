//! Domains, events and trailed values against plain sets, through backtracking.

use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use treesolve::{Events, IntVar, Model, State, ValueOrder, VarOrder};

use crate::Spy;

type Set = BTreeSet<i64>;

/// A narrow interval, a wide one, close values and scattered values: each has its own layout.
fn new_var(model: &mut Model, random: &mut Pcg64Mcg, layout: u64) -> (IntVar, Set) {
    let values: Set = match layout {
        0 => (-70..=130).collect(),
        1 => (IntVar::LIMIT - 1100..=IntVar::LIMIT).collect(),
        2 => (0..150).map(|_| random.random_range(-200..200)).collect(),
        _ => (0..150).map(|_| random.random_range(-IntVar::LIMIT..=IntVar::LIMIT)).collect(),
    };
    let var = match layout {
        0 | 1 => model.int_var(*values.first().unwrap()..=*values.last().unwrap()),
        _ => model.enumerated_var(values.iter().rev().chain(&values).copied()),
    };
    (var, values)
}

fn assert_same(state: &State, var: IntVar, set: &Set) {
    assert!(state.values(var).eq(set.iter().copied()));
    assert_eq!((Some(&state.min(var)), Some(&state.max(var))), (set.first(), set.last()));
    assert_eq!((state.size(var), state.values(var).count()), (set.len() as u64, set.len()));
    assert_eq!(state.value(var), set.first().copied().filter(|_| set.len() == 1));
    assert_eq!(state.values(var).last(), set.last().copied());
    for rank in [1, set.len() / 2, set.len()] {
        assert_eq!(state.values(var).nth(rank), set.iter().nth(rank).copied());
    }
    for near in set.iter().step_by(7).flat_map(|&value| value - 1..=value + 1) {
        assert_eq!(state.contains(var, near), set.contains(&near));
    }
}

/// Makes one random change to both, unless it would leave nothing.
fn narrow(state: &mut State, var: IntVar, set: &mut Set, random: &mut Pcg64Mcg) {
    let value =
        set.iter().nth(random.random_range(0..set.len())).unwrap() + random.random_range(-1..=1);
    let kind = random.random_range(0..20);
    let keeps = |other: i64| match kind {
        0 => other == value,
        1..4 => other >= value,
        4..7 => other <= value,
        7..9 => other % 5 != value % 5,
        _ => other != value,
    };
    let is_conflict = !set.iter().any(|&other| keeps(other));
    let outcome = match kind {
        0 => state.fix(var, value),
        1..4 => state.set_min(var, value),
        4..7 => state.set_max(var, value),
        7..9 if is_conflict => return,
        7..9 => state.retain(var, |_, other| keeps(other)),
        _ => state.remove(var, value),
    };
    assert_eq!(outcome.is_err(), is_conflict);
    set.retain(|&other| is_conflict || keeps(other));
}

/// Each decision on a switch narrows `var` at random, and a trailed index finds the set to match.
#[test]
fn domains_and_their_events_follow_a_set_through_backtracking() {
    for seed in 0..80 {
        let (mut model, mut random) = (Model::new(), Pcg64Mcg::seed_from_u64(seed));
        let switches: Vec<_> = (0..5).map(|_| model.bool_var()).collect();
        let (var, first) = new_var(&mut model, &mut random, seed % 4);
        post_mirror(&mut model, var, &first);

        let (mut history, current, last) = (vec![first], model.trailed(0usize), switches[4]);
        model.post(Spy::new(&switches, Events::INSTANTIATION, move |context| {
            let mut set = history[current.get(context)].clone();
            for _ in 0..3 {
                assert_same(context, var, &set);
                narrow(context, var, &mut set, &mut random);
            }
            current.set(context, history.len());
            history.push(set);
            let min = context.min(var);
            if context.is_fixed(last) { context.fix(var, min) } else { Ok(()) }
        }));
        assert_eq!(model.search().branch(&switches, VarOrder::Input, ValueOrder::Min).count(), 32);
    }
}

/// Rebuilds the domain in a trailed bit set from the events alone, and checks their kinds.
fn post_mirror(model: &mut Model, var: IntVar, first: &Set) {
    let values: Vec<i64> = first.iter().copied().collect();
    let gone = model.trailed_bit_set(values.len());
    model.post(Spy::new(&[var], Events::REMOVAL, move |context| {
        let left = |state: &State| -> Vec<i64> {
            (0..values.len())
                .filter(|&rank| !gone.contains(state, rank))
                .map(|rank| values[rank])
                .collect()
        };
        for change in context.changes() {
            let (before, removed) =
                (left(context), context.removed_values(change).collect::<Vec<_>>());
            assert!(!removed.is_empty() && removed.is_sorted() && change.var() == var);
            for value in &removed {
                gone.insert(context, values.binary_search(value).unwrap());
            }
            let (after, is) = (left(context), |kind| change.events().intersects(kind));
            assert_eq!(after.len() + removed.len(), before.len());
            assert_eq!(is(Events::INSTANTIATION), after.len() == 1);
            assert_eq!(is(Events::LOWER_BOUND), after.first() != before.first());
            assert_eq!(is(Events::UPPER_BOUND), after.last() != before.last());
        }
        assert!(context.values(var).eq(left(context)));
        assert_eq!(gone.iter(context).count() as u64 + context.size(var), values.len() as u64);
        Ok(())
    }));
}

#[test]
fn the_widest_domain_takes_holes_and_ranks() {
    let mut model = Model::new();
    let var = model.int_var(-IntVar::LIMIT..=IntVar::LIMIT);
    model.restrict(|state| state.remove(var, 0));
    assert_eq!(model.state().size(var), 2 * IntVar::LIMIT as u64);
    assert_eq!(model.state().values(var).nth(IntVar::LIMIT as usize), Some(1));
}

#[test]
fn a_variable_without_values_makes_the_model_infeasible() {
    let mut model = Model::new();
    model.enumerated_var([]);
    assert!(model.propagate().is_err() && model.search().next().is_none());
}

#[test]
fn trailed_values_come_back_on_backtrack() {
    let mut model = Model::new();
    let var = model.int_var(1..=3);
    let (number, flag, set) =
        (model.trailed(-5i64), model.trailed(false), model.trailed_bit_set(130));
    model.restrict(|state| {
        set.insert(state, 129);
        Ok(())
    });
    model.post(Spy::new(&[var], Events::INSTANTIATION, move |context| {
        assert!(number.get(context) == -5 && !flag.get(context) && set.iter(context).eq([129]));
        if let Some(value) = context.value(var) {
            number.set(context, value);
            flag.set(context, true);
            set.remove(context, 129);
            set.insert(context, value as usize);
            assert!(flag.get(context) && set.iter(context).eq([number.get(context) as usize]));
        }
        Ok(())
    }));
    assert_eq!(model.search().count(), 3);
}

#[test]
fn a_backtrack_undoes_millions_of_changes_to_one_domain() {
    const WIDTH: i64 = 3_000_000;
    let mut model = Model::new();
    let (switch, var) = (model.bool_var(), model.int_var(0..=WIDTH));
    model.post(Spy::new(&[switch, var], Events::REMOVAL, move |context| {
        let min = context.min(var);
        match context.value(switch) {
            // The bound creeps up, and now and then a hole opens ahead of it.
            Some(0) if min % 1000 == 0 => {
                context.remove(var, min + 500)?;
                context.set_min(var, min + 1)
            }
            Some(0) => context.set_min(var, min + 1),
            Some(_) if !context.is_fixed(var) => {
                assert!(context.values(var).eq(0..=WIDTH));
                context.fix(var, 500)
            }
            _ => Ok(()),
        }
    }));
    let search = model.search().branch(&[switch], VarOrder::FirstFail, ValueOrder::Min);
    let solutions: Vec<_> = search.map(|solution| solution.values(&[switch, var])).collect();
    assert_eq!(solutions, [[1, 500]]);
}
