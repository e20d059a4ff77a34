//! Shows a test every reason and every learned clause, each as atoms that cannot all be true.

use std::cell::RefCell;

use super::analysis::Sources;
use super::{Halt, Learner};
use crate::engine::{Atom, Cause, Model, Propagation};
use crate::random::Random;

thread_local! {
    static NOGOODS: RefCell<Option<Vec<Vec<Atom>>>> = const { RefCell::new(None) };
}

pub(super) fn nogood(atoms: impl Iterator<Item = Atom>) {
    NOGOODS.with_borrow_mut(|all| all.as_mut().map(|all| all.push(atoms.collect())));
}

/// Runs `work`, and returns the nogoods that it has relied on.
pub(crate) fn nogoods_of<T>(work: impl FnOnce() -> T) -> (T, Vec<Vec<Atom>>) {
    NOGOODS.set(Some(Vec::new()));
    (work(), NOGOODS.take().unwrap_or_default())
}

/// Goes down and back up at random. At each dead end or solution, it asks for the reason of the
/// failure and of atoms of every kind that propagation has made true. It learns nothing.
pub(crate) fn wander(model: &mut Model, descents: usize, random: &mut Random) {
    let mut learner = Learner::new(model, None);
    if learner.start(model) != Propagation::Fixpoint {
        return;
    }
    let state = model.state();
    let about = |var| {
        let kinds = [Atom::Fix, Atom::Remove, Atom::AtMost, Atom::AtLeast];
        let values = state.values(var).take(12).chain([state.max(var)]);
        values.flat_map(move |value| kinds.map(|kind| kind(var, value)))
    };
    let atoms: Vec<Atom> = state.vars().flat_map(about).filter(|atom| atom.splits(state)).collect();
    for _ in 0..descents {
        let failure = loop {
            if let Err(Halt::Failure(cause)) = learner.propagate(model) {
                break Some(cause);
            }
            let open: Vec<&Atom> = atoms.iter().filter(|atom| atom.splits(model.state())).collect();
            if open.is_empty() {
                break None;
            }
            learner.descend(model, *open[random.index(open.len())]);
        };
        let Learner { history, clauses, literals, .. } = &mut learner;
        let true_ones = atoms.iter().filter(|atom| atom.holds(model.state()));
        let premises: Vec<_> =
            true_ones.filter_map(|&atom| history.premise(model.state(), atom)).collect();
        let mut sources = Sources { model, history, clauses, literals };
        failure.inspect(|&cause| sources.explain_failure(cause, &mut Vec::new()));
        for premise in premises {
            if history.cause_of(premise.moment) != Cause::Decision {
                let mut earlier = Vec::new();
                sources.explain(premise, &mut earlier);
                assert!(earlier.iter().all(|cited| cited.moment < premise.moment));
            }
        }
        let level = random.index(history.level().max(1));
        learner.backtrack_to(model, level);
    }
    learner.leave(model);
}
