//! The atoms that conflicts have met, as the Boolean literals of a SAT solver.
//!
//! A literal is made when it is first needed (Feydy and Stuckey, CP 2009), and its truth follows the
//! log of the domains. A change costs a binary search, plus the literals that it decides.

use std::ops::Not;

use crate::engine::{Atom, Change, State};
use crate::index::index_type;

index_type! {
    /// A literal and its negation.
    pub(super) struct Pair
}

index_type! {
    /// An atom. Those that say `AtLeast` or `Fix` are even, and their negations follow them.
    pub(super) struct Lit
}

impl Pair {
    #[inline]
    pub(super) fn lit(self) -> Lit {
        Lit::new(2 * self.index())
    }
}

impl Lit {
    #[inline]
    pub(super) fn pair(self) -> Pair {
        Pair::new(self.index() / 2)
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The even literals of one variable, by increasing value.
#[derive(Clone, Debug, Default)]
struct OfVar {
    at_least: Vec<(i64, Lit)>,
    fix: Vec<(i64, Lit)>,
}

/// The literals whose value lies from `min` to `max`.
#[inline]
fn between(list: &[(i64, Lit)], min: i64, max: i64) -> impl Iterator<Item = Lit> {
    let first = if min > max { list.len() } else { list.partition_point(|entry| entry.0 < min) };
    list[first..].iter().take_while(move |entry| entry.0 <= max).map(|entry| entry.1)
}

#[derive(Debug)]
pub(super) struct Literals {
    atoms: Vec<Atom>,
    is_true: Vec<bool>,
    by_var: Vec<OfVar>,
    /// The true literals, by the level at which they came true.
    by_level: Vec<Vec<Lit>>,
    /// True literals whose clauses have not been visited.
    pub(super) news: std::collections::VecDeque<Lit>,
    /// How much of the log the truths reflect.
    followed: usize,
    /// Pairs that were dropped, to be used again.
    spare: Vec<Pair>,
}

impl Literals {
    pub(super) fn new(state: &State) -> Self {
        Self {
            atoms: Vec::new(),
            is_true: Vec::new(),
            by_var: vec![OfVar::default(); state.vars().len()],
            by_level: vec![Vec::new()],
            news: std::collections::VecDeque::new(),
            followed: 0,
            spare: Vec::new(),
        }
    }

    /// Above the index of every literal.
    pub(super) fn capacity(&self) -> usize {
        self.atoms.len()
    }

    pub(super) fn pair_count(&self) -> usize {
        self.atoms.len() / 2 - self.spare.len()
    }

    #[inline]
    pub(super) fn atom(&self, lit: Lit) -> Atom {
        self.atoms[lit]
    }

    #[inline]
    pub(super) fn is_true(&self, lit: Lit) -> bool {
        self.is_true[lit]
    }

    #[inline]
    pub(super) fn is_open(&self, lit: Lit) -> bool {
        !self.is_true[lit] && !self.is_true[!lit]
    }

    /// The literal of an atom that came true at this level.
    pub(super) fn of_true(&mut self, atom: Atom, level: usize) -> Lit {
        let (lit, is_new) = self.of(atom);
        if is_new {
            self.is_true[lit] = true;
            self.by_level[level].push(lit);
        }
        lit
    }

    /// The literal of an atom, and whether it is new. A new one is open.
    pub(super) fn of(&mut self, atom: Atom) -> (Lit, bool) {
        let lists = &mut self.by_var[atom.var()];
        let (list, value, is_even) = match atom {
            Atom::AtLeast(_, value) => (&mut lists.at_least, value, true),
            Atom::AtMost(_, value) => (&mut lists.at_least, value + 1, false),
            Atom::Fix(_, value) => (&mut lists.fix, value, true),
            Atom::Remove(_, value) => (&mut lists.fix, value, false),
        };
        let signed = |even: Lit| if is_even { even } else { !even };
        let place = match list.binary_search_by_key(&value, |entry| entry.0) {
            Ok(place) => return (signed(list[place].1), false),
            Err(place) => place,
        };
        let pair = self.spare.pop().unwrap_or_else(|| {
            self.atoms.extend([atom; 2]);
            self.is_true.extend([false; 2]);
            Pair::new(self.atoms.len() / 2 - 1)
        });
        list.insert(place, (value, pair.lit()));
        let lit = signed(pair.lit());
        (self.atoms[lit], self.atoms[!lit]) = (atom, atom.negation());
        (self.is_true[lit], self.is_true[!lit]) = (false, false);
        (lit, true)
    }

    /// Takes in the changes made since the last call, all at this level.
    #[inline]
    pub(super) fn follow(&mut self, state: &State, level: usize) {
        if self.by_level.len() <= level {
            self.by_level.resize_with(level + 1, Vec::new);
        }
        state.log()[self.followed..].iter().for_each(|change| self.follow_change(change, level));
        self.followed = state.log().len();
    }

    /// The log holds nothing new.
    pub(super) fn skip_log(&mut self, state: &State) {
        self.followed = state.log().len();
    }

    #[inline]
    fn follow_change(&mut self, change: &Change, level: usize) {
        let OfVar { at_least, fix } = &self.by_var[change.var()];
        let mut affirm = |lit: Lit| {
            if !std::mem::replace(&mut self.is_true[lit], true) {
                self.by_level[level].push(lit);
                self.news.push_back(lit);
            }
        };
        if let Some(value) = change.hole() {
            return between(fix, value, value).for_each(|lit| affirm(!lit));
        }
        let [(old_min, old_max), (min, max)] = change.bounds();
        between(at_least, old_min + 1, min).for_each(&mut affirm);
        between(at_least, max + 1, old_max).for_each(|lit| affirm(!lit));
        if !fix.is_empty() {
            between(fix, old_min, min - 1).for_each(|lit| affirm(!lit));
            between(fix, max + 1, old_max).for_each(|lit| affirm(!lit));
            between(fix, max, min).for_each(affirm);
        }
    }

    /// Follows a backtrack of `state` from level `from` to level `to`. `undone` sees each literal
    /// that is no longer true.
    pub(super) fn backtrack(
        &mut self,
        state: &State,
        (from, to): (usize, usize),
        mut undone: impl FnMut(Lit),
    ) {
        for lits in self.by_level.iter_mut().take(from + 1).skip(to + 1) {
            for lit in lits.drain(..) {
                self.is_true[lit] = false;
                undone(lit);
            }
        }
        self.news.clear();
        self.skip_log(state);
    }

    /// At the root, drops the pairs that `keep` rejects. They read as decided until they are reused.
    pub(super) fn retain(&mut self, mut keep: impl FnMut(Pair) -> bool) {
        self.by_level[0].clear();
        for list in self.by_var.iter_mut().flat_map(|of| [&mut of.at_least, &mut of.fix]) {
            for (_, lit) in list.extract_if(.., |entry| !keep(entry.1.pair())) {
                self.is_true[lit] = true;
                self.spare.push(lit.pair());
            }
        }
    }
}
