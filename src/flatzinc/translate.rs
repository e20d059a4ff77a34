//! From a [`Program`] to a [`Model`].

use std::cell::Cell;
use std::ops::RangeInclusive;
use std::rc::Rc;

use super::Program;
use super::program::{Constraint, Filtering, Linear, Operation, VarId};
use crate::constraints::integer::Relation;
use crate::constraints::scheduling::Task;
use crate::engine::{
    Conflict, Context, Events, IntVar, Model, Priority, Propagator, State, Subscriptions,
};
use crate::search::{Brancher, Goal};

/// An equation that asks for domain filtering becomes a table up to this many rows.
const MAX_TABULATED: u64 = 1 << 16;

pub(super) struct Translation {
    pub(super) model: Model,
    /// By [`VarId`]. Variables that must be equal share one.
    pub(super) vars: Vec<IntVar>,
    pub(super) goal: Option<Goal>,
    /// Whether a tree whose cost is a sum anyway also gets the bounds, which give no reasons.
    pub(super) has_cost_bounds: bool,
    /// The branchers of the cost propagators.
    pub(super) guides: Vec<Box<dyn Brancher>>,
    /// The father variables of the trees without costs.
    pub(super) fathers: Vec<IntVar>,
    /// A variable was fixed where the engine's integers end, so the search proves nothing.
    pub(super) met_limit: Rc<Cell<bool>>,
}

impl Translation {
    /// `model` is empty.
    pub(super) fn new(program: &Program, mut model: Model, has_cost_bounds: bool) -> Self {
        let vars = declare(program, &mut model);
        let goal = program.objective.map(|goal| Goal::new(vars[goal.var], goal.maximize));
        if program.is_linearly_infeasible(None) {
            model.restrict(|_| Err(Conflict));
        }
        let met_limit = Rc::default();
        model.post(LimitWatch::new(&model, &met_limit));
        let mut this = Self {
            model,
            vars,
            goal,
            has_cost_bounds,
            guides: Vec::new(),
            fathers: Vec::new(),
            met_limit,
        };

        let constraints = program.constraints.iter().map(|(_, constraint)| constraint);
        let (late, others): (Vec<_>, Vec<_>) = constraints.partition(|constraint| {
            matches!(
                constraint,
                Constraint::Circuit(_)
                    | Constraint::Subcircuit(_)
                    | Constraint::Partition(_)
                    | Constraint::Subtree(_)
                    | Constraint::Reachable(_)
                    | Constraint::Disjunctive { .. }
                    | Constraint::Cumulative(_)
            )
        });
        others.into_iter().for_each(|constraint| this.post(program, constraint));
        // Graphs and tasks are built from the domains, so those are first made as small as they will get.
        if !late.is_empty() && this.model.propagate().is_ok() {
            late.into_iter().for_each(|constraint| this.post(program, constraint));
        }
        this
    }

    pub(super) fn all(&self, vars: &[VarId]) -> Vec<IntVar> {
        vars.iter().map(|&var| self.vars[var]).collect()
    }

    pub(super) fn printed(&self, program: &Program) -> Vec<IntVar> {
        program.outputs.iter().flat_map(|output| self.all(&output.vars)).collect()
    }

    /// Propagates, and says whether that leaves no variable at an end of the engine's integers.
    pub(super) fn is_bounded(&mut self) -> bool {
        let has_failed = self.model.propagate().is_err();
        let state = self.model.state();
        !self.met_limit.get() && (has_failed || !state.vars().any(|var| is_cut(state, var)))
    }

    /// Their propagators take the end of the engine's integers for a true bound.
    fn tasks(&self, starts: &[VarId], durations: &[VarId]) -> Vec<Task> {
        if starts.iter().chain(durations).any(|&var| is_cut(self.model.state(), self.vars[var])) {
            self.met_limit.set(true);
        }
        let task = |(start, duration)| Task { start, duration };
        self.all(starts).into_iter().zip(self.all(durations)).map(task).collect()
    }

    fn post(&mut self, program: &Program, constraint: &Constraint) {
        let (model, one) = (&mut self.model, |var: &VarId| self.vars[*var]);
        let all = |vars: &[VarId]| vars.iter().map(one).collect::<Vec<_>>();
        match constraint {
            Constraint::Linear(linear) => self.post_linear(linear),
            Constraint::Arithmetic { operation, x, y, result } => {
                let post = match operation {
                    Operation::Times => Model::times,
                    Operation::Divide => Model::divide,
                    Operation::Remainder => Model::remainder,
                    Operation::Power => Model::power,
                };
                post(model, one(x), one(y), one(result));
            }
            Constraint::Abs { x, result } => model.abs(one(x), one(result)),
            Constraint::Extremum { largest: true, vars, result } => {
                model.maximum(&all(vars), one(result))
            }
            Constraint::Extremum { vars, result, .. } => model.minimum(&all(vars), one(result)),
            Constraint::Member { var, set, holds } => match holds {
                None => model.member(one(var), set),
                Some(holds) => model.member_reified(one(var), set, one(holds)),
            },
            Constraint::Clause { positive, negative, holds } => match holds {
                None => model.clause(&all(positive), &all(negative)),
                Some(holds) => model.clause_reified(&all(positive), &all(negative), one(holds)),
            },
            Constraint::Conjunction { vars, holds } => model.conjunction(&all(vars), one(holds)),
            Constraint::Xor(vars) => model.xor(&all(vars)),
            Constraint::Element { index, entries, result } => {
                model.element_from(1, one(index), entries, one(result))
            }
            Constraint::ElementVar { index, entries, result } => {
                model.element_var_from(1, one(index), &all(entries), one(result));
            }
            Constraint::AllDifferent { vars, filtering } => match filtering {
                None => model.all_different(&all(vars)),
                Some(Filtering::Values) => model.all_different_by_values(&all(vars)),
                Some(_) => model.all_different_by_domains(&all(vars)),
            },
            Constraint::Table { vars, rows } => model.table(&all(vars), rows.chunks(vars.len())),
            Constraint::Circuit(vars) => {
                let successors = self.nodes_from_zero(vars);
                self.model.circuit(&successors);
            }
            Constraint::Subcircuit(vars) => {
                let successors = self.nodes_from_zero(vars);
                self.model.subcircuit(&successors);
            }
            Constraint::Inverse(sides) => {
                model.inverse(sides.each_ref().map(|(vars, first)| (all(vars), *first)));
            }
            Constraint::Disjunctive { starts, durations } => {
                let tasks = self.tasks(starts, durations);
                self.model.disjunctive(tasks);
            }
            Constraint::Cumulative(rule) => {
                let most = |var| i128::from(model.state().max(one(var)));
                let is_vast = rule.usages.iter().map(most).sum::<i128>() >= IntVar::LIMIT.into();
                self.met_limit.set(self.met_limit.get() || is_vast);
                let tasks = self.tasks(&rule.starts, &rule.durations);
                let tasks = tasks.into_iter().zip(self.all(&rule.usages)).collect();
                self.model.cumulative(tasks, self.vars[rule.capacity]);
            }
            Constraint::Reachable(graph) => self.post_reachable(program, graph),
            Constraint::Dag(graph) => self.post_dag(graph),
            Constraint::Partition(partition) => self.post_partition(partition),
            Constraint::Subtree(subtree) => self.post_subtree(program, subtree),
        }
    }

    pub(super) fn terms(&self, linear: &Linear) -> Vec<(i64, IntVar)> {
        linear.terms.iter().map(|&(coefficient, var)| (coefficient, self.vars[var])).collect()
    }

    fn post_linear(&mut self, linear: &Linear) {
        let (terms, &Linear { relation, constant, .. }) = (self.terms(linear), linear);
        if let Some(holds) = linear.holds {
            return self.model.linear_reified(&terms, relation, constant, self.vars[holds]);
        }
        self.model.linear(&terms, relation, constant);
        if relation == Relation::Eq && linear.filtering == Some(Filtering::Domain) {
            self.tabulate(terms, constant);
        }
    }

    /// MiniZinc asks for this on the index of a matrix.
    fn tabulate(&mut self, mut terms: Vec<(i64, IntVar)>, constant: i64) {
        let state = self.model.state();
        terms.sort_by_key(|term| state.size(term.1));
        let [(a, x), (b, y), (c, z)] = terms[..] else { return };
        let is_open = [x, y, z].iter().any(|&var| is_cut(state, var));
        if c == 0 || is_open || state.size(x).saturating_mul(state.size(y)) > MAX_TABULATED {
            return;
        }
        let row = |u: i64, v: i64| {
            let [a, b, c, constant] = [a, b, c, constant].map(i128::from);
            let rest = constant - a * i128::from(u) - b * i128::from(v);
            let w =
                i64::try_from(rest / c).ok().filter(|&w| rest % c == 0 && state.contains(z, w))?;
            Some([u, v, w])
        };
        let rows = state.values(x).flat_map(|u| state.values(y).filter_map(move |v| row(u, v)));
        let rows: Vec<_> = rows.collect();
        self.model.table(&[x, y, z], rows);
    }
}

fn declare(program: &Program, model: &mut Model) -> Vec<IntVar> {
    let mut twins = vec![None; program.variables.len()];
    for (_, constraint) in &program.constraints {
        if let Constraint::Linear(Linear {
            terms,
            relation: Relation::Eq,
            constant: 0,
            holds: None,
            ..
        }) = constraint
            && let [(1, a), (-1, b)] | [(-1, a), (1, b)] = terms[..]
            && a != b
        {
            twins[a.max(b)] = Some(a.min(b));
        }
    }
    let mut vars: Vec<IntVar> = Vec::with_capacity(twins.len());
    for (variable, twin) in program.variables.iter().zip(twins) {
        let var = twin.map_or_else(|| new_var(model, &variable.domain), |twin| vars[twin]);
        if twin.is_some_and(|twin| program.variables[twin].domain != variable.domain) {
            model.member(var, &variable.domain);
        }
        vars.push(var);
    }
    vars
}

/// Only a listed set has gaps, so listing its values takes no more room than the file did.
fn new_var(model: &mut Model, domain: &[RangeInclusive<i64>]) -> IntVar {
    match domain {
        [range] => {
            model.int_var(*range.start().max(&-IntVar::LIMIT)..=*range.end().min(&IntVar::LIMIT))
        }
        _ => {
            let values = domain.iter().cloned().flatten();
            model.enumerated_var(values.map(|value| value.clamp(-IntVar::LIMIT, IntVar::LIMIT)))
        }
    }
}

fn is_cut(state: &State, var: IntVar) -> bool {
    state.min(var) == -IntVar::LIMIT || state.max(var) == IntVar::LIMIT
}

/// In a variable that was cut to fit the engine, a limit stands for all the values beyond it. The
/// propagators deduce nothing from such a bound until the variable is fixed there.
struct LimitWatch {
    vars: Vec<IntVar>,
    met: Rc<Cell<bool>>,
}

impl LimitWatch {
    fn new(model: &Model, met: &Rc<Cell<bool>>) -> Self {
        let state = model.state();
        Self { vars: state.vars().filter(|&var| is_cut(state, var)).collect(), met: Rc::clone(met) }
    }
}

impl Propagator for LimitWatch {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.track_all(&self.vars, Events::INSTANTIATION);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        if context.changes().iter().any(|change| context.min(change.var()).abs() == IntVar::LIMIT) {
            self.met.set(true);
        }
        Ok(())
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }
}
