//! A program: its columns, which of them are open, its rows, and its last solution.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::rows::{Stored, Tenure};
use super::simplex::Place;
use super::{Bound, Row, RowKey};
use crate::index::index_type;
use crate::random::Random;
use crate::stop::{Metered, spend};

/// A row that is broken by less, over its largest entry, is not worth a solve.
const LEAST_VIOLATION: f64 = 1e-4;
/// A row rests at this age. A slack one ages faster than one that is met exactly.
pub(super) const RESTING_AGE: u32 = 12;
/// The pool keeps so many cuts and entries at most.
const POOLED_CUTS: usize = 4000;
const POOLED_ENTRIES: usize = 8_000_000;

index_type! {
    /// A column of a [`Program`].
    pub(crate) struct Column
}

/// The cheapest choice of one open column from each group that keeps to the rows, relaxed to shares.
pub(crate) struct Program {
    /// The first column of each group, and then their number.
    starts: Vec<usize>,
    group_of: Vec<u32>,
    pub(super) costs: Vec<i64>,
    pub(super) largest_cost: u64,
    /// The simplex method sees costs above their group's least, in this unit, with ties broken.
    pub(super) unit: f64,
    pub(super) offset: i128,
    pub(super) float_costs: Vec<f64>,
    pub(super) is_open: Vec<bool>,
    /// `None` for a column that the simplex method does not see.
    pub(super) places: Vec<Option<Place>>,
    pub(super) group_places: Vec<Place>,
    pub(super) rows: Vec<Stored>,
    fingerprints: FxHashSet<u64>,
    pub(super) values: Vec<f64>,
    pub(super) support: Vec<(Column, f64)>,
    pub(super) objective: f64,
    pub(super) is_solved: bool,
    pub(super) bound: Bound,
}

impl Program {
    /// No group is empty, and no cost passes 2^58 in magnitude.
    pub(crate) fn new(groups: impl Iterator<Item = impl Iterator<Item = i64>>) -> Self {
        let (mut starts, mut group_of, mut costs) = (vec![0], Vec::new(), Vec::new());
        for (index, group) in (0..).zip(groups) {
            costs.extend(group.metered(8));
            group_of.resize(costs.len(), index);
            starts.push(costs.len());
        }
        let groups = || starts.windows(2).map(|ends| ends[0]..ends[1]);
        let cheapest: Vec<usize> = groups().filter_map(|g| g.min_by_key(|&c| costs[c])).collect();
        let above_least =
            |column: usize| costs[column] - costs[cheapest[group_of[column] as usize]];
        let next_cheapest = |group: Range<usize>| group.map(above_least).filter(|&c| c > 0).min();
        let mut steps: Vec<i64> = groups().filter_map(next_cheapest).collect();
        steps.sort_unstable();
        let unit = steps.get(steps.len() / 2).map_or(1.0, |&median| median as f64);
        // All the noise together stays well below the least difference of two costs, if floats allow.
        let noise = (0.02 / unit / cheapest.len() as f64).clamp(4e-9, 1e-5);
        let mut random = Random::new(0);
        let float_cost = |column| above_least(column) as f64 / unit + noise * random.fraction();
        let mut places = vec![None; costs.len()];
        cheapest.iter().for_each(|&column| places[column] = Some(Place::NEWLY_BASIC));
        let mut program = Self {
            largest_cost: costs.iter().map(|cost| cost.unsigned_abs()).fold(0, u64::max),
            unit,
            offset: cheapest.iter().map(|&column| i128::from(costs[column])).sum(),
            float_costs: (0..costs.len()).metered(4).map(float_cost).collect(),
            is_open: vec![true; costs.len()],
            places,
            group_places: vec![Place::Lower; cheapest.len()],
            rows: Vec::new(),
            fingerprints: FxHashSet::default(),
            values: vec![0.0; costs.len()],
            support: Vec::new(),
            objective: 0.0,
            is_solved: false,
            bound: Bound::default(),
            starts,
            group_of,
            costs,
        };
        program.compute_bound();
        program
    }

    pub(super) fn groups(&self) -> impl Iterator<Item = Range<usize>> {
        self.starts.windows(2).map(|ends| ends[0]..ends[1])
    }

    pub(crate) fn set_open(&mut self, column: Column, is_open: bool) {
        self.is_open[column] = is_open;
    }

    pub(crate) fn is_open(&self, column: Column) -> bool {
        self.is_open[column]
    }

    /// Whether it is open, and among those that the simplex method sees.
    pub(crate) fn is_in_core(&self, column: Column) -> bool {
        self.is_open[column] && self.places[column].is_some()
    }

    /// From the last solve, for the columns that were open then.
    pub(crate) fn bound(&self) -> &Bound {
        &self.bound
    }

    /// The columns that have a share in the last solution, in increasing order.
    pub(crate) fn support(&self) -> &[(Column, f64)] {
        &self.support
    }

    /// The cost of the last solution, roughly.
    pub(crate) fn objective(&self) -> f64 {
        self.offset as f64 + self.objective * self.unit
    }

    /// The entries of all the rows.
    pub(crate) fn entry_count(&self) -> usize {
        self.rows.iter().map(|stored| stored.row.entries.len()).sum()
    }

    pub(super) fn stored(&self, row: &Row, tenure: Tenure) -> Stored {
        Stored::new(row, tenure, |column| {
            let group = self.group_of[column] as usize;
            self.starts[group]..self.starts[group + 1]
        })
    }

    /// Adds a row that is never forgotten.
    pub(crate) fn add_row(&mut self, row: &Row) {
        let stored = self.stored(row, Tenure::Lasting);
        if stored.range() != stored.span {
            self.rows.push(stored);
        }
    }

    /// Adds a row that may be forgotten, and says whether it is new and the last solution breaks it.
    pub(crate) fn add_cut(&mut self, row: &Row) -> bool {
        let stored = self.stored(row, Tenure::Cut);
        let is_broken = self.support.is_empty()
            || stored.violation(&self.support, &self.values) > LEAST_VIOLATION;
        let is_added = is_broken && self.fingerprints.insert(stored.fingerprint);
        self.rows.extend(is_added.then_some(stored));
        is_added
    }

    /// Makes these the local rows that hold. `row` builds one that is not stored.
    pub(crate) fn set_local_rows(&mut self, keys: &[RowKey], mut row: impl FnMut(RowKey) -> Row) {
        let mut missing: FxHashSet<RowKey> = keys.iter().copied().collect();
        for stored in &mut self.rows {
            if let Tenure::Local(key) = stored.tenure {
                stored.holds = missing.remove(&key);
            }
        }
        for &key in keys.iter().filter(|key| missing.contains(key)) {
            self.rows.push(self.stored(&row(key), Tenure::Local(key)));
        }
    }

    /// Wakes the resting rows that the last solution breaks most, and counts them.
    pub(crate) fn wake_rows(&mut self, most: usize) -> usize {
        let resting = self.rows.iter().enumerate().filter(|(_, stored)| stored.place.is_none());
        let rated = resting.map(|(at, stored)| (stored.violation(&self.support, &self.values), at));
        let mut broken: Vec<_> = rated.filter(|rated| rated.0 > LEAST_VIOLATION).collect();
        broken.sort_by(|a, b| b.0.total_cmp(&a.0));
        broken.truncate(most);
        for &(_, at) in &broken {
            (self.rows[at].place, self.rows[at].age) = (Some(Place::NEWLY_BASIC), 0);
        }
        broken.len()
    }

    /// Puts the rows to rest that have not bound for a while, and forgets the oldest cuts.
    pub(super) fn retire_rows(&mut self) {
        spend(2 * self.rows.len());
        let mut pooled = Vec::new();
        for stored in &mut self.rows {
            let is_fixed = stored.holds && stored.row.least == stored.row.most;
            if stored.age >= RESTING_AGE && stored.place.is_none_or(Place::is_basic) && !is_fixed {
                (stored.place, stored.multiplier) = (None, 0.0);
                stored.age = stored.age.saturating_add(1);
                pooled.extend(
                    (stored.tenure == Tenure::Cut)
                        .then_some((stored.age, stored.row.entries.len())),
                );
            }
        }
        pooled.sort_unstable();
        let mut entries = 0;
        let kept = pooled.iter().take(POOLED_CUTS).take_while(|(_, len)| {
            entries += len;
            entries <= POOLED_ENTRIES
        });
        let too_old = pooled.get(kept.count()).map(|(age, _)| *age);
        self.rows.retain(|stored| {
            let is_old =
                stored.tenure == Tenure::Cut && too_old.is_some_and(|age| stored.age >= age);
            let is_kept = stored.place.is_some() || (stored.holds && !is_old);
            if !is_kept {
                self.fingerprints.remove(&stored.fingerprint);
            }
            is_kept
        });
    }

    /// Drops for good the closed columns that the basis can spare, and says which columns are left.
    /// They are numbered anew. Nothing goes if a group has no open column.
    pub(crate) fn drop_closed(&mut self) -> Option<Vec<bool>> {
        self.groups().all(|group| self.is_open[group].contains(&true)).then_some(())?;
        let is_kept = |at: usize| self.is_open[at] || self.places[at].is_some_and(Place::is_basic);
        let keep: Vec<bool> = (0..self.costs.len()).metered(4).map(is_kept).collect();
        let mut numbers = vec![0];
        keep.iter().for_each(|&keep| numbers.push(numbers[numbers.len() - 1] + usize::from(keep)));
        let renumber = |column: &mut Column| {
            let is_kept = keep[*column];
            *column = Column::new(numbers[*column]);
            is_kept
        };
        for stored in &mut self.rows {
            spend(stored.row.entries.len());
            stored.row.entries.retain_mut(|entry| renumber(&mut entry.0));
            stored.row.entries.shrink_to_fit();
        }
        self.support.retain_mut(|entry| renumber(&mut entry.0));
        self.starts.iter_mut().for_each(|start| *start = numbers[*start]);
        retain(&mut self.group_of, &keep);
        retain(&mut self.costs, &keep);
        retain(&mut self.float_costs, &keep);
        retain(&mut self.is_open, &keep);
        retain(&mut self.places, &keep);
        retain(&mut self.values, &keep);
        retain(&mut self.bound.excesses, &keep);
        Some(keep)
    }
}

/// Drops the items of the columns that [`Program::drop_closed`] has dropped.
pub(crate) fn retain<T>(items: &mut Vec<T>, keep: &[bool]) {
    let mut keep = keep.iter();
    items.retain(|_| keep.next() == Some(&true));
}
