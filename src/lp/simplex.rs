//! The dual simplex method on variables that all have two bounds, so that any basis is a start.
//!
//! Each row has a variable of its own, after the columns, which equals the row's sum. The row to
//! leave is chosen by Forrest and Goldfarb's steepest edge. An iteration costs three or four solves
//! with the basis, and the rows that make up the pivot row.

use super::factors::{Factors, NEGLIGIBLE, Singular};
use super::ratio_test::{Breakpoint, Choice, DUAL_TOLERANCE, choose};
use super::sparse::{Entry, Lines, add_multiple};
use crate::stop::{spend, spent};

/// A value may lie outside its bounds by this much.
pub(super) const PRIMAL_TOLERANCE: f64 = 1e-7;
const LEAST_PIVOT: f64 = 1e-7;
const LEAST_WEIGHT: f64 = 1e-4;

/// Where a variable stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Place {
    Lower,
    Upper,
    /// With the squared length of its row in the inverse of the basis, or an estimate of it.
    Basic(f64),
}

impl Place {
    pub(super) const NEWLY_BASIC: Self = Self::Basic(1.0);

    pub(super) fn is_basic(self) -> bool {
        matches!(self, Self::Basic(_))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Variable {
    pub(super) cost: f64,
    pub(super) bounds: [f64; 2],
    pub(super) place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Optimal,
    /// The multipliers show that the objective passes the cutoff.
    CutOff,
    Paused,
}

#[derive(Clone, Copy, Debug)]
struct Basic {
    variable: usize,
    value: f64,
    bounds: [f64; 2],
    weight: f64,
}

/// What an iteration changes, besides the factors.
#[derive(Clone, Debug)]
struct Point {
    basis: Vec<Basic>,
    /// By variable: 1 at its lower bound, -1 at its upper bound, and 0 in the basis.
    sides: Vec<f64>,
    reduced: Vec<f64>,
    objective: f64,
}

pub(super) struct Simplex {
    variables: Vec<Variable>,
    /// With the rows' own variables.
    rows: Lines,
    columns: Lines,
    factors: Factors,
    point: Point,
    /// By row: the row of the inverse at the pivot.
    inverse_row: Vec<f64>,
    /// The pivot row, and what is zero between uses: one vector by variable and one by row.
    pivot_row: Vec<Entry>,
    by_variable: Vec<f64>,
    by_row: Vec<f64>,
    solved: [Vec<f64>; 2],
    pivot_column: Vec<Entry>,
    breakpoints: Vec<Breakpoint>,
    passed: Vec<Breakpoint>,
}

impl Simplex {
    /// As many variables are basic as there are rows. Each row has -1 for its own variable.
    pub(super) fn new(variables: Vec<Variable>, rows: Lines) -> Self {
        let basic = |(variable, &Variable { bounds, place, .. }): (usize, &Variable)| match place {
            Place::Basic(weight) => Some(Basic { variable, value: 0.0, bounds, weight }),
            _ => None,
        };
        let side = |variable: &Variable| match variable.place {
            Place::Lower => 1.0,
            Place::Upper => -1.0,
            Place::Basic(_) => 0.0,
        };
        let (len, height) = (variables.len(), rows.len());
        let point = Point {
            basis: variables.iter().enumerate().filter_map(basic).collect(),
            sides: variables.iter().map(side).collect(),
            reduced: vec![0.0; len],
            objective: 0.0,
        };
        assert_eq!(point.basis.len(), height, "a basis has a variable for each row");
        let mut simplex = Self {
            variables,
            columns: rows.transposed(len, |row| row),
            rows,
            factors: Factors::default(),
            point,
            inverse_row: vec![0.0; height],
            pivot_row: Vec::new(),
            by_variable: vec![0.0; len],
            by_row: vec![0.0; height],
            solved: [vec![0.0; height], vec![0.0; height]],
            pivot_column: Vec::new(),
            breakpoints: Vec::new(),
            passed: Vec::new(),
        };
        simplex.refactor();
        simplex
    }

    /// Iterates for about so many steps at most.
    pub(super) fn run(&mut self, cutoff: f64, steps: u64) -> Ending {
        let last_step = spent().saturating_add(steps);
        for iteration in 0.. {
            if self.factors.is_worn() {
                self.refactor();
            }
            match self.iterate(cutoff) {
                Err(Inaccurate) => self.refactor(),
                Ok(Ending::Paused) => {}
                Ok(ending) => return ending,
            }
            if iteration > 50 && spent() > last_step {
                break;
            }
        }
        Ending::Paused
    }

    /// The objective after a few iterations with a basic variable fixed. It needs fresh factors, and
    /// changes nothing.
    pub(super) fn probe(&mut self, variable: usize, value: f64, cutoff: f64, limit: usize) -> f64 {
        let (start, bounds) = (self.point.clone(), self.variables[variable].bounds);
        spend(self.variables.len());
        self.variables[variable].bounds = [value; 2];
        let basic = self.point.basis.iter_mut().filter(|basic| basic.variable == variable);
        basic.for_each(|basic| basic.bounds = [value; 2]);
        (0..limit).all(|_| matches!(self.iterate(cutoff), Ok(Ending::Paused)));
        self.variables[variable].bounds = bounds;
        self.factors.undo_changes();
        std::mem::replace(&mut self.point, start).objective
    }

    pub(super) fn objective(&self) -> f64 {
        self.point.objective
    }

    /// For each variable: its place, its value and its reduced cost, which for that of a row is the
    /// row's multiplier.
    pub(super) fn solution(&self) -> Vec<(Place, f64, f64)> {
        let at_bound = |variable| {
            let place = if self.point.sides[variable] < 0.0 { Place::Upper } else { Place::Lower };
            (place, self.value_at_bound(variable), self.point.reduced[variable])
        };
        let mut solution: Vec<_> = (0..self.variables.len()).map(at_bound).collect();
        for &Basic { variable, value, weight, .. } in &self.point.basis {
            solution[variable] = (Place::Basic(weight), value, self.point.reduced[variable]);
        }
        solution
    }

    fn value_at_bound(&self, variable: usize) -> f64 {
        self.variables[variable].bounds[usize::from(self.point.sides[variable] < 0.0)]
    }

    fn refactor(&mut self) {
        let first_of_rows = self.variables.len() - self.rows.len();
        self.factors = loop {
            let mut columns = Lines::default();
            for basic in &self.point.basis {
                columns.push_line(self.columns.line(basic.variable).iter().copied());
            }
            let Singular(gaps) = match Factors::new(&columns) {
                Ok(factors) => break factors,
                Err(singular) => singular,
            };
            for (position, row) in gaps {
                let (variable, basic) = (first_of_rows + row, &mut self.point.basis[position]);
                (self.point.sides[basic.variable], self.point.sides[variable]) = (1.0, 0.0);
                *basic = Basic {
                    variable,
                    value: 0.0,
                    bounds: self.variables[variable].bounds,
                    weight: 1.0,
                };
            }
        };
        self.compute_reduced_costs();
        self.compute_values();
    }

    /// Also moves each variable to the bound that its reduced cost asks for.
    fn compute_reduced_costs(&mut self) {
        let Point { basis, sides, reduced, .. } = &mut self.point;
        spend(2 * self.variables.len() + self.rows.entry_count() / 3);
        self.by_row.iter_mut().zip(basis).for_each(|(c, b)| *c = self.variables[b.variable].cost);
        self.factors.solve_transposed(&mut self.by_row, &mut self.inverse_row);
        reduced.iter_mut().zip(&self.variables).for_each(|(reduced, v)| *reduced = v.cost);
        for (row, &multiplier) in self.inverse_row.iter().enumerate().filter(|row| *row.1 != 0.0) {
            add_multiple(reduced, -multiplier, self.rows.line(row));
        }
        for (side, reduced) in sides.iter_mut().zip(reduced) {
            if *side == 0.0 {
                *reduced = 0.0;
            } else if *side * *reduced < -10.0 * DUAL_TOLERANCE {
                *side = -*side;
            }
        }
    }

    fn compute_values(&mut self) {
        let mut objective = 0.0;
        for variable in (0..self.variables.len()).filter(|&v| self.point.sides[v] != 0.0) {
            let value = self.value_at_bound(variable);
            if value != 0.0 {
                objective += value * self.variables[variable].cost;
                add_multiple(&mut self.by_row, -value, self.columns.line(variable));
            }
        }
        self.factors.solve(&mut self.by_row, &mut self.solved[0]);
        for (basic, &value) in self.point.basis.iter_mut().zip(&self.solved[0]) {
            basic.value = value;
            objective += value * self.variables[basic.variable].cost;
        }
        self.point.objective = objective;
    }

    fn iterate(&mut self, cutoff: f64) -> Result<Ending, Inaccurate> {
        if self.point.objective > cutoff {
            return Ok(Ending::CutOff);
        }
        let Some((position, excess)) = self.leaving() else { return Ok(Ending::Optimal) };
        self.compute_pivot_row(position, excess.signum());
        let leaving = self.point.basis[position].variable;
        let entering =
            match choose(&self.breakpoints, excess.abs(), PRIMAL_TOLERANCE / 2.0, &mut self.passed)
            {
                Choice::Enter(breakpoint) => breakpoint,
                Choice::Unbounded { last_step, slope } => {
                    let rise = 2.0 * (cutoff - self.point.objective) + 1.0;
                    self.step_multipliers(leaving, excess.signum() * (last_step + rise / slope));
                    self.point.objective += rise;
                    return Ok(Ending::CutOff);
                }
            };
        add_multiple(&mut self.by_row, 1.0, self.columns.line(entering.variable));
        self.factors.solve(&mut self.by_row, &mut self.solved[0]);
        let pivot = self.solved[0][position];
        let error = (pivot.abs() - entering.size).abs();
        if error > 1e-6 * entering.size && self.factors.change_count() > 0 || pivot == 0.0 {
            return Err(Inaccurate);
        }
        self.flip_passed();
        self.exchange(position, entering, excess.signum());
        Ok(Ending::Paused)
    }

    /// The position of the variable to leave, and by how much it is above its bounds, or below them.
    fn leaving(&self) -> Option<(usize, f64)> {
        spend(self.point.basis.len() / 2);
        let (mut best, mut best_merit) = (None, 0.0);
        for (position, &Basic { value, bounds, weight, .. }) in self.point.basis.iter().enumerate()
        {
            let (below, above) = (bounds[0] - value, value - bounds[1]);
            let outside = if below > above { below } else { above };
            if outside > PRIMAL_TOLERANCE && outside * outside > best_merit * weight {
                best_merit = outside * outside / weight;
                best = Some((position, if below > above { -below } else { above }));
            }
        }
        best
    }

    fn compute_pivot_row(&mut self, position: usize, sign: f64) {
        self.by_row[position] = 1.0;
        self.factors.solve_transposed(&mut self.by_row, &mut self.inverse_row);
        let rows = || self.inverse_row.iter().enumerate().filter(|row| row.1.abs() > NEGLIGIBLE);
        let add = |(row, &factor)| add_multiple(&mut self.by_variable, factor, self.rows.line(row));
        let work: usize = rows().map(add).sum();

        self.pivot_row.clear();
        self.breakpoints.clear();
        let mut collect = |variable: usize| {
            let value = std::mem::take(&mut self.by_variable[variable]);
            let side = self.point.sides[variable];
            if (value * side).abs() > NEGLIGIBLE {
                self.pivot_row.push(Entry { index: variable, value });
                let (size, [lower, upper]) = (sign * value * side, self.variables[variable].bounds);
                if size > LEAST_PIVOT && lower < upper {
                    let reduced = side * self.point.reduced[variable];
                    let step = if reduced > 0.0 { reduced / size } else { 0.0 };
                    self.breakpoints.push(Breakpoint {
                        variable,
                        step,
                        size,
                        drop: size * (upper - lower),
                    });
                }
            }
        };
        if work < self.variables.len() / 2 {
            rows().flat_map(|(row, _)| self.rows.line(row)).for_each(|entry| collect(entry.index));
        } else {
            (0..self.variables.len()).for_each(collect);
        }
        spend(self.inverse_row.len() / 3 + work / 2 + 3 * self.pivot_row.len());
    }

    fn step_multipliers(&mut self, leaving: usize, step: f64) {
        add_multiple(&mut self.point.reduced, -step, &self.pivot_row);
        self.point.reduced[leaving] = -step;
    }

    fn flip_passed(&mut self) {
        let Point { basis, sides, reduced, objective } = &mut self.point;
        for &Breakpoint { variable, .. } in &self.passed {
            let [lower, upper] = self.variables[variable].bounds;
            let change = sides[variable] * (upper - lower);
            sides[variable] = -sides[variable];
            *objective += change * reduced[variable];
            add_multiple(&mut self.by_row, change, self.columns.line(variable));
        }
        if !self.passed.is_empty() {
            self.factors.solve(&mut self.by_row, &mut self.solved[1]);
            basis.iter_mut().zip(&self.solved[1]).for_each(|(basic, by)| basic.value -= by);
        }
    }

    /// The entering column has been solved for.
    fn exchange(&mut self, position: usize, entering: Breakpoint, sign: f64) {
        let (variable, leaving) = (entering.variable, self.point.basis[position]);
        let weight: f64 = self.inverse_row.iter().map(|value| value * value).sum();
        let [column, products] = &mut self.solved;
        self.factors.solve(&mut self.inverse_row, products);
        let pivot = std::mem::take(&mut column[position]);
        let change = (leaving.value - leaving.bounds[usize::from(sign > 0.0)]) / pivot;
        self.pivot_column.clear();
        for (index, &value) in column.iter().enumerate().filter(|c| c.1.abs() > NEGLIGIBLE) {
            self.pivot_column.push(Entry { index, value });
            let (basic, ratio) = (&mut self.point.basis[index], value / pivot);
            basic.value -= change * value;
            basic.weight =
                (basic.weight + ratio * (ratio * weight - 2.0 * products[index])).max(LEAST_WEIGHT);
        }
        spend(40 + column.len() / 2 + 2 * self.pivot_column.len());
        self.factors.replace(position, pivot, &self.pivot_column);

        // A reduced cost that has strayed over zero is moved back, by a change of the cost.
        if entering.step == 0.0 {
            self.variables[variable].cost -= std::mem::take(&mut self.point.reduced[variable]);
        }
        self.point.objective += change * self.point.reduced[variable];
        self.step_multipliers(leaving.variable, sign * entering.step);
        self.point.basis[position] = Basic {
            variable,
            value: self.value_at_bound(variable) + change,
            bounds: self.variables[variable].bounds,
            weight: (weight / (pivot * pivot)).max(LEAST_WEIGHT),
        };
        let Point { sides, reduced, .. } = &mut self.point;
        (sides[variable], reduced[variable], sides[leaving.variable]) = (0.0, 0.0, -sign);
    }
}

/// The pivot row and the pivot column disagree.
struct Inaccurate;
