//! The clauses that a model has [kept](KeptClauses) for a search that learns.
//!
//! A Boolean that stands for an atom is replaced by it, so that conflicts meet one literal and not two.

use super::clauses::{Clauses, Worth};
use super::literals::Literals;
use crate::engine::{Atom, Conflict, KeptClauses, Model};
use crate::stop::spend;

/// Moves them to the store, at the root, and narrows the domains by those that leave no choice. The
/// literals have still to follow those changes.
pub(super) fn load(model: &mut Model, clauses: &mut Clauses, literals: &mut Literals) {
    let Some(KeptClauses { clauses: given, definitions }) = model.kept_clauses.take() else {
        return;
    };
    let mut meanings: Vec<Option<Atom>> = vec![None; model.state().vars().len()];
    let mut ties = Vec::new();
    for (truth, atom) in definitions {
        ties.extend([vec![truth.negation(), atom], vec![truth, atom.negation()]]);
        meanings[truth.var()] = Some(if truth.admits(1) { atom } else { atom.negation() });
    }
    let meaning = |truth: Atom| match meanings[truth.var()] {
        Some(atom) if truth.admits(1) => atom,
        Some(atom) => atom.negation(),
        None => truth,
    };
    let given = given.into_iter().map(|clause| clause.into_iter().map(meaning).collect());

    let (state, mut units) = (model.state(), Vec::new());
    for atoms in ties.into_iter().chain(given) {
        spend(8 * atoms.len());
        if atoms.iter().any(|atom| atom.holds(state)) {
            continue;
        }
        let open = atoms.into_iter().filter(|atom| atom.splits(state));
        let open = open.map(|atom| atom.normalized((state.min(atom.var()), state.max(atom.var()))));
        let mut lits: Vec<_> = open.map(|atom| literals.of(atom).0).collect();
        lits.sort_unstable();
        lits.dedup();
        match lits[..] {
            [] | [_] => units.push(lits.first().map(|&lit| literals.atom(lit))),
            _ if lits.windows(2).any(|pair| pair[0] == !pair[1]) => {}
            _ => _ = clauses.add(lits.into(), Worth::Essential, literals),
        }
    }
    let impose =
        |state: &mut _| units.iter().try_for_each(|unit| unit.ok_or(Conflict)?.apply(state));
    model.restrict(impose);
}
