//! Who is woken, and in what order.

use std::cell::RefCell;
use std::rc::Rc;

use treesolve::{Conflict, Context, Events, Model, Priority, ValueOrder, VarOrder};

use crate::Spy;

type Log<T> = Rc<RefCell<Vec<T>>>;

fn note<T: Copy + 'static>(
    log: &Log<T>,
    entry: T,
) -> impl FnMut(&mut Context<'_>) -> Result<(), Conflict> + use<T> {
    let log = Rc::clone(log);
    move |_| {
        log.borrow_mut().push(entry);
        Ok(())
    }
}

#[test]
fn only_the_subscribed_kinds_wake_a_propagator() {
    let (mut model, log) = (Model::new(), Log::default());
    let var = model.int_var(0..=9);
    for (name, events) in [
        ('f', Events::INSTANTIATION),
        ('r', Events::REMOVAL),
        ('l', Events::LOWER_BOUND),
        ('u', Events::UPPER_BOUND),
        ('b', Events::BOUNDS),
        ('e', Events::INSTANTIATION | Events::LOWER_BOUND),
    ] {
        model.post(Spy::new(&[var], events, note(&log, name)));
    }
    let mut woken = |removed: &[i64]| {
        model.restrict(|state| removed.iter().try_for_each(|&value| state.remove(var, value)));
        model.propagate().unwrap();
        log.borrow_mut().sort();
        String::from_iter(log.take())
    };
    assert_eq!(woken(&[]), "beflru");
    assert_eq!(woken(&[5, 2, 3, 4, 6, 7]), "r");
    assert_eq!(woken(&[5]), "");
    assert_eq!(woken(&[0]), "belr");
    assert_eq!(woken(&[9]), "bru");
    assert_eq!(woken(&[8]), "befru");
}

#[test]
fn cheap_propagators_reach_their_fixpoint_first() {
    let (mut model, log) = (Model::new(), Log::default());
    let var = model.int_var(0..=2);
    for priority in [Priority::Costly, Priority::Linear, Priority::Global, Priority::Constant] {
        let mut note = note(&log, priority);
        let run = move |context: &mut Context<'_>| {
            note(context)?;
            context.set_min(var, i64::from(priority == Priority::Global))
        };
        model.post(Spy { priority, wakes_itself: false, ..Spy::new(&[var], Events::BOUNDS, run) });
    }
    model.propagate().unwrap();
    use Priority::{Constant, Costly, Global, Linear};
    assert_eq!(log.take(), [Constant, Linear, Global, Constant, Linear, Costly]);
}

#[test]
fn a_propagator_says_whether_its_own_changes_wake_it() {
    for (wakes_itself, min) in [(true, 5), (false, 1)] {
        let mut model = Model::new();
        let var = model.int_var(0..=5);
        let creep = Spy::new(&[var], Events::BOUNDS, move |context| {
            let min = context.min(var);
            assert_eq!(context.changes().len(), usize::from(min > 0));
            context.set_min(var, (min + 1).min(5))
        });
        model.post(Spy { wakes_itself, ..creep });
        model.propagate().unwrap();
        assert_eq!(model.state().min(var), min);
    }
}

#[test]
fn a_retired_propagator_sleeps_until_the_backtrack() {
    let (mut model, log) = (Model::new(), Log::default());
    let vars = [model.bool_var(), model.bool_var()];
    let seen = Rc::clone(&log);
    model.post(Spy::new(&vars, Events::INSTANTIATION, move |context| {
        seen.borrow_mut().extend(context.changes().iter().map(|c| (c.tag(), context.min(c.var()))));
        if context.value(vars[0]) == Some(0) {
            context.retire();
        }
        Ok(())
    }));
    assert_eq!(model.search().count(), 4);
    assert_eq!(log.take(), [(0, 0), (0, 1), (1, 0), (1, 1)]);
}

#[test]
fn changes_that_a_failure_undid_are_not_reported() {
    let (mut model, log) = (Model::new(), Log::default());
    let var = model.int_var(0..=2);
    let veto = Spy::new(&[var], Events::INSTANTIATION, move |context| {
        if context.value(var) == Some(0) { Err(Conflict) } else { Ok(()) }
    });
    model.post(Spy { priority: Priority::Constant, ..veto });
    let seen = Rc::clone(&log);
    model.post(Spy::new(&[var], Events::REMOVAL, move |context| {
        let removed =
            context.changes().iter().map(|change| Vec::from_iter(context.removed_values(change)));
        seen.borrow_mut().extend(removed);
        Ok(())
    }));
    assert!(model.search().branch(&[var], VarOrder::Input, ValueOrder::Min).next().is_some());
    assert_eq!(log.take(), [vec![0], vec![2]]);
}
