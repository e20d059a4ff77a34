//! From a conflict to a nogood: atoms that hold in no solution together.
//!
//! The latest atom is replaced by its reason until one is left at the level of the conflict, the first
//! unique implication point (Marques-Silva and Sakallah). Atoms that follow from the others then go
//! (Sörensson and Biere, SAT 2009). It costs the reasons that it asks for.

use std::cmp::Reverse;

use super::clauses::Clauses;
use super::literals::Literals;
use crate::engine::{Atom, Cause, History, Model, Moment, Premise, Priority};
use crate::stop::spend;

/// How many later changes to its variable are searched for an atom that implies a premise.
const LOOK_AHEAD: usize = 8;

/// Of the premises that a conflict resolves, so many count as met. Bounds can creep for millions.
const MOST_MET: usize = 1024;

/// Where reasons come from.
pub(super) struct Sources<'a> {
    pub(super) model: &'a mut Model,
    pub(super) history: &'a History,
    pub(super) clauses: &'a mut Clauses,
    pub(super) literals: &'a Literals,
}

impl Sources<'_> {
    /// Adds to `out` why a cause has failed.
    pub(super) fn explain_failure(&mut self, cause: Cause, out: &mut Vec<Premise>) {
        self.ask(cause, (self.history.now(), None), out);
        #[cfg(test)]
        super::audit::nogood(out.iter().map(|premise| premise.atom));
    }

    /// Adds to `out` earlier premises from which this one follows. It is not a decision.
    pub(super) fn explain(&mut self, premise: Premise, out: &mut Vec<Premise>) {
        #[cfg(test)]
        let first = out.len();
        let demand = self.history.demand_on_cause(self.model.state(), premise, out);
        let cause = self.history.cause_of(premise.moment);
        self.ask(cause, (premise.moment, Some(demand.negation())), out);
        #[cfg(test)]
        super::audit::nogood(out[first..].iter().map(|p| p.atom).chain([premise.atom.negation()]));
    }

    fn ask(&mut self, cause: Cause, question: (Moment, Option<Atom>), out: &mut Vec<Premise>) {
        let known = out.len();
        match cause {
            Cause::Propagator(id) => self.model.explain(id, self.history, question, out),
            Cause::Clause(id) => {
                let atoms = self.clauses.negations(id, self.literals);
                let others = atoms.skip(usize::from(question.1.is_some()));
                out.extend(
                    others.filter_map(|atom| self.history.premise(self.model.state(), atom)),
                );
            }
            Cause::Decision | Cause::Unknown => {
                out.extend(self.history.decisions_before(question.0))
            }
        }
        spend(20 + 8 * (out.len() - known));
    }

    /// Whether the reason of a change is worth asking for only to shorten a nogood.
    fn is_cheap(&self, moment: Moment) -> bool {
        match self.history.cause_of(moment) {
            Cause::Clause(_) => true,
            Cause::Propagator(id) => self.model.priority_of(id) == Priority::Constant,
            Cause::Decision | Cause::Unknown => false,
        }
    }
}

/// What an analysis knows of one moment.
#[derive(Clone, Copy, Debug, Default)]
struct Note {
    /// What the nogood needs of this change.
    needed: Option<Atom>,
    /// What of it follows from the nogood's earlier atoms.
    implied: Option<Atom>,
    /// An attempt to show that has failed.
    is_independent: bool,
}

#[derive(Debug, Default)]
pub(super) struct Analysis {
    /// The premises of a conflict, before [`run`](Self::run).
    pub(super) pending: Vec<Premise>,
    /// The latest comes first, and is alone at its level.
    pub(super) nogood: Vec<Premise>,
    /// The premises that the conflict has met, those of the nogood among them.
    pub(super) met: Vec<Premise>,
    notes: Vec<Note>,
    touched: Vec<Moment>,
    /// By level: whether the nogood has an atom there.
    has_level: Vec<bool>,
    /// The premises being shown to be implied, each with where its own begin in `pending`.
    path: Vec<(Premise, usize)>,
}

impl Analysis {
    /// Leaves an empty nogood if the root has failed.
    pub(super) fn run(&mut self, sources: &mut Sources<'_>) {
        self.touched.drain(..).for_each(|moment| self.notes[moment] = Note::default());
        self.notes.resize(self.notes.len().max(sources.history.now().index()), Note::default());
        self.nogood.clear();
        self.met.clear();
        let Some(latest) = self.pending.iter().map(|premise| premise.moment).max() else { return };
        let point = self.resolve(sources, latest);
        self.minimize(sources, point);
        #[cfg(test)]
        super::audit::nogood(self.nogood.iter().map(|premise| premise.atom));
    }

    /// Returns the unique implication point, and leaves the earlier levels in the nogood.
    fn resolve(&mut self, sources: &mut Sources<'_>, latest: Moment) -> Premise {
        let history = sources.history;
        let (level, mut open) = (history.level_of(latest), 0);
        let mut moments = (0..=latest.index()).rev().map(Moment::new);
        loop {
            for Premise { moment, atom } in self.pending.drain(..) {
                let needed = &mut self.notes[moment].needed;
                if needed.is_none() {
                    self.touched.push(moment);
                    open += usize::from(history.level_of(moment) == level);
                }
                let join = |known| history.join(sources.model.state(), moment, known, atom);
                *needed = Some(needed.map_or(atom, join));
            }
            let take = |moment| Some(Premise { moment, atom: self.notes[moment].needed.take()? });
            let premise = moments.find_map(take).expect("an atom is open at this level");
            open -= 1;
            self.met.extend((open == 0 || self.met.len() < MOST_MET).then_some(premise));
            if open == 0 {
                let needed = |&moment| Some(Premise { moment, atom: self.notes[moment].needed? });
                self.nogood.extend(self.touched.iter().filter_map(needed));
                self.met.extend(&self.nogood);
                return premise;
            }
            if let Cause::Clause(id) = history.cause_of(premise.moment) {
                sources.clauses.note_use(id);
            }
            sources.explain(premise, &mut self.pending);
        }
    }

    fn minimize(&mut self, sources: &mut Sources<'_>, point: Premise) {
        let history = sources.history;
        self.has_level.clear();
        self.has_level.resize(history.level() + 1, false);
        let mut nogood = std::mem::take(&mut self.nogood);
        nogood.iter().for_each(|premise| self.has_level[history.level_of(premise.moment)] = true);
        nogood.retain(|&premise| !self.follows_from_others(sources, premise));
        nogood.push(point);

        // A later bound or value of a variable says all that the earlier ones did.
        nogood.sort_unstable_by_key(|premise| (premise.atom.var(), Reverse(premise.moment)));
        let mut strongest: Vec<Atom> = Vec::new();
        nogood.retain(|&Premise { atom, .. }| {
            strongest.retain(|other| other.var() == atom.var());
            let is_new = !strongest.iter().any(|other| other.implies(atom));
            strongest.extend((is_new && !matches!(atom, Atom::Remove(..))).then_some(atom));
            is_new
        });
        nogood.sort_unstable_by_key(|premise| Reverse(premise.moment));
        self.nogood = nogood;
    }

    /// A search through the reasons, depth first. Only earlier atoms vouch for a later one, so none
    /// vouches for itself.
    fn follows_from_others(&mut self, sources: &mut Sources<'_>, start: Premise) -> bool {
        let (history, mut next) = (sources.history, Some(start));
        while let Some(premise) = next {
            if self.notes[premise.moment].is_independent
                || !self.has_level[history.level_of(premise.moment)]
                || !sources.is_cheap(premise.moment)
            {
                self.path
                    .drain(..)
                    .for_each(|step| self.notes[step.0.moment].is_independent = true);
                self.pending.clear();
                return false;
            }
            self.touched.push(premise.moment);
            self.path.push((premise, self.pending.len()));
            sources.explain(premise, &mut self.pending);
            next = self.next_unproved(history);
        }
        true
    }

    fn next_unproved(&mut self, history: &History) -> Option<Premise> {
        loop {
            let &(parent, first) = self.path.last()?;
            if self.pending.len() == first {
                self.notes[parent.moment].implied = Some(parent.atom);
                self.path.pop();
                continue;
            }
            let premise = self.pending.pop()?;
            let vouches = |&moment: &Moment| {
                let Note { needed, implied, .. } = self.notes[moment];
                needed.into_iter().chain(implied).any(|atom| atom.implies(premise.atom))
            };
            if vouches(&premise.moment) {
                continue;
            }
            let moments = history.moments(premise.atom.var());
            let later = &moments[moments.partition_point(|&moment| moment <= premise.moment)..];
            if !later.iter().take(LOOK_AHEAD).filter(|&&at| at < parent.moment).any(vouches) {
                return Some(premise);
            }
        }
    }
}
