//! The learned clauses, each watched on two literals (Moskewicz and others, DAC 2001).
//!
//! The store is bounded. When it is full, half goes: those of little glue stay first (Audemard and
//! Simon, IJCAI 2009), and then those that a conflict has used most recently.

use std::cmp::Reverse;

use super::literals::{Lit, Literals};
use crate::engine::{Atom, Cause, ClauseId, History, State};
use crate::stop::spend;

/// The store takes this many clauses at first, and so many more each time that it fills.
const FIRST_ROOM: usize = if cfg!(test) { 8 } else { 4000 };
const MORE_ROOM: usize = if cfg!(test) { 1 } else { 300 };
const MOST_CLAUSES: usize = 100_000;
const MOST_LITERALS: usize = 1 << 24;
/// A clause that spans this few levels is kept before all others.
const LITTLE_GLUE: usize = 3;

/// How hard the store tries to keep a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Worth {
    /// It does not follow from the propagators, so it always stays, and takes none of the room.
    Essential,
    High,
    Ordinary,
}

impl Worth {
    /// `glue` is the number of levels among the literals.
    pub(super) fn of_glue(glue: usize) -> Self {
        if glue <= LITTLE_GLUE { Self::High } else { Self::Ordinary }
    }
}

/// The first two literals are watched, and the first is the one that it has made true, if any.
#[derive(Debug)]
struct Clause {
    lits: Box<[Lit]>,
    worth: Worth,
    last_use: u64,
}

#[derive(Clone, Copy, Debug)]
struct Watch {
    clause: ClauseId,
    /// Another of its literals. While that is true, the clause is not read.
    blocker: Lit,
}

#[derive(Debug, Default)]
pub(super) struct Clauses {
    clauses: Vec<Clause>,
    /// By literal: the clauses to visit when it comes true.
    watches: Vec<Vec<Watch>>,
    /// The clauses and the literals that take room.
    held: (usize, usize),
    reductions: usize,
    clock: u64,
}

impl Clauses {
    /// Adds a clause of two literals or more, whose first two are the last to be false.
    pub(super) fn add(&mut self, lits: Box<[Lit]>, worth: Worth, literals: &Literals) -> ClauseId {
        self.watches.resize_with(literals.capacity(), Vec::new);
        self.clock += 1;
        self.insert(Clause { lits, worth, last_use: self.clock })
    }

    fn insert(&mut self, clause: Clause) -> ClauseId {
        let (id, [first, second]) =
            (ClauseId::new(self.clauses.len()), [0, 1].map(|at| clause.lits[at]));
        self.watches[!first].push(Watch { clause: id, blocker: second });
        self.watches[!second].push(Watch { clause: id, blocker: first });
        if clause.worth != Worth::Essential {
            self.held = (self.held.0 + 1, self.held.1 + clause.lits.len());
        }
        self.clauses.push(clause);
        id
    }

    /// The negations of a clause's literals. The first is left out of a reason.
    pub(super) fn negations(
        &self,
        id: ClauseId,
        literals: &Literals,
    ) -> impl Iterator<Item = Atom> {
        self.clauses[id].lits.iter().map(|&lit| literals.atom(!lit))
    }

    pub(super) fn note_use(&mut self, id: ClauseId) {
        self.clauses[id].last_use = self.clock;
    }

    /// Makes true the last literal of each clause that has only one left. The error is a false clause.
    #[inline]
    pub(super) fn propagate(
        &mut self,
        state: &mut State,
        history: &mut History,
        literals: &mut Literals,
    ) -> Result<(), ClauseId> {
        literals.follow(state, history.level());
        while let Some(lit) = literals.news.pop_front() {
            if self.watches.get(lit.index()).is_some_and(|watches| !watches.is_empty()) {
                self.visit(lit, state, history, literals)?;
            }
        }
        Ok(())
    }

    fn visit(
        &mut self,
        lit: Lit,
        state: &mut State,
        history: &mut History,
        literals: &mut Literals,
    ) -> Result<(), ClauseId> {
        let (mut watches, mut outcome) = (std::mem::take(&mut self.watches[lit]), Ok(()));
        let mut steps = watches.len();
        watches.retain_mut(|watch| {
            if literals.is_true(watch.blocker) || outcome.is_err() {
                return true;
            }
            let lits = &mut self.clauses[watch.clause].lits;
            if lits[0] == !lit {
                lits.swap(0, 1);
            }
            watch.blocker = lits[0];
            if literals.is_true(lits[0]) {
                return true;
            }
            let other = lits[2..].iter().position(|&other| !literals.is_true(!other));
            steps += 4 + other.unwrap_or(lits.len()) / 4;
            if let Some(offset) = other {
                lits.swap(1, 2 + offset);
                self.watches[!lits[1]].push(*watch);
                return false;
            }
            outcome = literals.atom(lits[0]).apply(state).map_err(|_| watch.clause);
            history.record(state, Cause::Clause(watch.clause));
            literals.follow(state, history.level());
            true
        });
        self.watches[lit] = watches;
        spend(steps);
        outcome
    }

    pub(super) fn is_full(&self) -> bool {
        self.held.0 > self.room() || self.held.1 > MOST_LITERALS
    }

    fn room(&self) -> usize {
        MOST_CLAUSES.min(FIRST_ROOM + MORE_ROOM * self.reductions)
    }

    /// At a fixpoint of the root, drops what is decided there, and clauses until half the room is free.
    pub(super) fn reduce(&mut self, literals: &Literals) {
        let mut clauses = std::mem::take(&mut self.clauses);
        clauses.sort_by_key(|clause| (clause.worth, Reverse(clause.last_use)));
        self.watches.iter_mut().for_each(|watches| *watches = Vec::new());
        self.held = (0, 0);
        for mut clause in clauses {
            if self.held.0 >= self.room() / 2 || self.held.1 >= MOST_LITERALS / 2 {
                break;
            }
            if !clause.lits.iter().any(|&lit| literals.is_true(lit)) {
                clause.lits =
                    clause.lits.iter().copied().filter(|&lit| literals.is_open(lit)).collect();
                self.insert(clause);
            }
        }
        self.reductions += 1;
        spend(self.watches.len() + self.held.1);
    }

    pub(super) fn lits(&self) -> impl Iterator<Item = Lit> {
        self.clauses.iter().flat_map(|clause| &clause.lits).copied()
    }
}
