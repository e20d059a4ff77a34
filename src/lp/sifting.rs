//! Solving a program with many columns on a core of them (Bixby and others' sifting).
//!
//! The simplex method sees the columns that the last multipliers made cheapest. The exact bound then
//! prices all the others, and those that pay join the core for the next solve.

use super::program::RESTING_AGE;
use super::rows::{Stored, Tenure};
use super::simplex::{Ending, PRIMAL_TOLERANCE, Place, Simplex, Variable};
use super::sparse::{Entry, Lines};
use super::{Column, Program, Row};
use crate::stop::{Metered, spend};

/// The core has about so many columns for each row.
const CORE_PER_ROW: usize = 4;
/// A column pays if it is cheaper by this than all of its group that are in the core.
const LEAST_GAIN: f64 = 1e-8;
const JOINING_PER_GROUP: usize = 4;

impl Program {
    /// Works for about so many steps toward the optimum, or until the bound passes `most`. Says
    /// whether it got there; the [bound](Self::bound) holds either way. It may fall short by `slack`
    /// times the gap to `most`, which saves many rounds where columns cost the same.
    pub(crate) fn solve(&mut self, most: i64, slack: f64, steps: u64) -> bool {
        self.renew_core();
        let (mut simplex, core) = self.simplex(&[]);
        let ending = simplex.run(self.cutoff(most), steps);
        self.read_solution(&simplex, &core, ending == Ending::Optimal);
        self.compute_bound();
        let is_cut_off = self.bound.least_cost() > most.into();
        let gap = most as f64 - self.objective();
        let is_near =
            self.objective() - self.bound.roughly() < slack * gap.min(self.objective * self.unit);
        self.is_solved =
            is_cut_off || (ending != Ending::Paused && (is_near || !self.enter_paying_columns()));
        if self.is_solved {
            self.retire_rows();
        }
        self.is_solved
    }

    /// For each of these sums, an estimate of what the objective gains if it is 0 and if it is 1, from
    /// so many iterations. A gain that passes `most` is infinite, and ends the list.
    pub(crate) fn probe(&mut self, sums: &[Row], most: i64, iterations: usize) -> Vec<[f64; 2]> {
        let sums: Vec<Stored> = sums.iter().map(|row| self.stored(row, Tenure::Cut)).collect();
        let (mut simplex, core) = self.simplex(&sums);
        let active = self.rows.iter().filter(|stored| stored.place.is_some()).count();
        let (start, cutoff) = (simplex.objective(), self.cutoff(most));
        let mut gains = Vec::new();
        for (variable, sum) in (core.len() + self.group_places.len() + active..).zip(&sums) {
            gains.push(sum.range().map(|end| {
                let objective =
                    simplex.probe(variable, end as f64 / sum.largest, cutoff, iterations);
                if objective > cutoff {
                    f64::INFINITY
                } else {
                    (objective - start).max(0.0) * self.unit
                }
            }));
            if gains.last().is_some_and(|gains| gains.contains(&f64::INFINITY)) {
                break;
            }
        }
        gains
    }

    /// A little past `most`, so that the exact bound passes it too.
    fn cutoff(&self, most: i64) -> f64 {
        let room = (i128::from(most) - self.offset) as f64 / self.unit;
        room + 0.1 / self.unit + 1e-8 * (room.abs() + self.group_places.len() as f64)
    }

    /// Columns leave only after a solve that has ended, so that sifting cannot go in circles.
    fn renew_core(&mut self) {
        let open = (0..self.costs.len()).metered(2).map(Column::new).filter(|&c| self.is_open[c]);
        let mut ranked: Vec<(f64, Column)> = open.map(|c| (self.bound.excess(c), c)).collect();
        let active = self.rows.iter().filter(|stored| stored.place.is_some()).count();
        let wanted = CORE_PER_ROW * (self.group_places.len() + active);
        let is_sifted = ranked.len() > 2 * wanted;
        if is_sifted {
            ranked.select_nth_unstable_by(wanted, |a, b| a.0.total_cmp(&b.0));
            for &(_, column) in ranked[wanted..].iter().filter(|_| self.is_solved) {
                self.places[column].take_if(|place| *place == Place::Lower);
            }
            ranked.truncate(wanted);
        }
        // Each column that pays costs an iteration, so of those only the best join.
        for (excess, column) in ranked {
            if !is_sifted || excess >= 0.0 && self.is_solved {
                self.places[column].get_or_insert(Place::Lower);
            }
        }
        self.enter_paying_columns();
    }

    /// Says whether there were any.
    fn enter_paying_columns(&mut self) -> bool {
        let (mut paying, mut entering) = (Vec::new(), Vec::new());
        for group in self.groups() {
            spend(group.len());
            let open = group.map(Column::new).filter(|&column| self.is_open[column]);
            let in_core = open.clone().filter(|&column| self.places[column].is_some());
            let least = in_core.map(|c| self.bound.excess(c)).fold(f64::INFINITY, f64::min);
            let pays = |&c: &Column| self.bound.excess(c) < least - LEAST_GAIN * self.unit;
            paying.extend(open.filter(pays));
            paying.sort_by(|&a, &b| self.bound.excess(a).total_cmp(&self.bound.excess(b)));
            entering.extend(paying.drain(..).take(JOINING_PER_GROUP));
        }
        entering.iter().for_each(|&column| self.places[column] = Some(Place::Lower));
        !entering.is_empty()
    }

    /// The core, with the rows of the groups, those that are awake, and some more.
    fn simplex(&self, more: &[Stored]) -> (Simplex, Vec<Column>) {
        let (mut core, mut variables, mut rows) = (Vec::new(), Vec::new(), Lines::default());
        let mut numbers = vec![None; self.costs.len()];
        for column in (0..self.costs.len()).metered(1).map(Column::new) {
            if let Some(place) =
                self.places[column].filter(|p| p.is_basic() || self.is_open[column])
            {
                numbers[column] = Some(core.len() as u32);
                core.push(column);
                let bounds = [0.0, f64::from(self.is_open[column])];
                variables.push(Variable { cost: self.float_costs[column], bounds, place });
            }
        }
        let entry = |column: usize, value| Some(Entry { index: numbers[column]? as usize, value });
        let mut own = |bounds, place| {
            variables.push(Variable { cost: 0.0, bounds, place });
            Entry { index: variables.len() - 1, value: -1.0 }
        };
        for (group, &place) in self.groups().zip(&self.group_places) {
            rows.push_line(
                group.filter_map(|column| entry(column, 1.0)).chain([own([1.0; 2], place)]),
            );
        }
        for stored in self.rows.iter().chain(more) {
            let Some(place) = stored.place else { continue };
            spend(4 + stored.row.entries.len() / 2);
            let (entries, scale) = (stored.row.entries.iter(), 1.0 / stored.largest);
            let entries =
                entries.filter_map(|&(c, value)| entry(c.index(), f64::from(value) * scale));
            rows.push_line(
                entries.chain([own(stored.range().map(|end| end as f64 * scale), place)]),
            );
        }
        (Simplex::new(variables, rows), core)
    }

    fn read_solution(&mut self, simplex: &Simplex, core: &[Column], is_optimal: bool) {
        self.objective = simplex.objective();
        let mut solution = simplex.solution().into_iter().metered(2);
        self.support.drain(..).for_each(|(column, _)| self.values[column] = 0.0);
        for (&column, (place, value, _)) in core.iter().zip(&mut solution) {
            self.places[column] = Some(place);
            if value > PRIMAL_TOLERANCE && self.is_open[column] {
                self.values[column] = value;
                self.support.push((column, value));
            }
        }
        self.group_places.iter_mut().zip(&mut solution).for_each(|(place, own)| *place = own.0);
        let awake = self.rows.iter_mut().filter(|stored| stored.place.is_some());
        for (stored, (place, value, multiplier)) in awake.zip(solution) {
            (stored.place, stored.multiplier) = (Some(place), multiplier);
            let [least, most] = stored.range().map(|end| end as f64 / stored.largest);
            let is_slack = (value - least).min(most - value) > 1e-3;
            let aging = if is_slack { RESTING_AGE / 4 } else { 1 };
            stored.age =
                if place.is_basic() { stored.age + aging * u32::from(is_optimal) } else { 0 };
        }
    }
}
