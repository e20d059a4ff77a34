//! An instance of treesolve as a model of Pumpkin: one tree, limits on children, and perhaps costs.

use std::ops::ControlFlow;
use std::time::Duration;

use cpu_time::ProcessTime;
use pumpkin_solver::conflict_resolvers::resolvers::ResolutionResolver;
use pumpkin_solver::core::branching::Brancher;
use pumpkin_solver::core::branching::branchers::autonomous_search::AutonomousSearch;
use pumpkin_solver::core::branching::branchers::independent_variable_value_brancher::IndependentVariableValueBrancher;
use pumpkin_solver::core::branching::value_selection::InDomainMin;
use pumpkin_solver::core::branching::variable_selection::InputOrder;
use pumpkin_solver::core::optimisation::OptimisationDirection;
use pumpkin_solver::core::optimisation::linear_sat_unsat::LinearSatUnsat;
use pumpkin_solver::core::predicate;
use pumpkin_solver::core::proof::ConstraintTag;
use pumpkin_solver::core::results::{OptimisationResult, ProblemSolution, SolutionReference};
use pumpkin_solver::core::termination::TerminationCondition;
use pumpkin_solver::core::variables::{DomainId, Literal, TransformableVariable};
use pumpkin_solver::{Solver, boolean_equals, boolean_less_than_or_equals, equals};
use treesolve::Node;
use treesolve::problem::Instance;

/// How to state `tree`.
#[derive(Clone, Copy, Debug)]
pub enum Encoding {
    Plugin,
    /// A node is deeper than its father.
    Deeper,
    /// A node is one deeper than its father, and a root has depth 0.
    OneDeeper,
}

/// What Pumpkin's search by activity falls back on, before it has learned enough.
#[derive(Clone, Copy, Debug)]
pub enum Fallback {
    /// Its default: it splits any variable at random.
    Random,
    /// The variables in order, fathers first, each at its least value.
    InOrder,
}

pub enum Answer {
    /// A forest, which is optimal if the instance has an objective.
    Forest(Vec<Option<Node>>),
    Infeasible,
    TimedOut,
}

struct Model {
    solver: Solver,
    tag: ConstraintTag,
    fathers: Vec<DomainId>,
    /// For each node, its possible fathers, and whether it picks them.
    picks: Vec<Vec<(Node, Literal)>>,
}

impl Model {
    fn new(instance: &Instance) -> Self {
        let (mut solver, graph) = (Solver::default(), instance.graph());
        let tag = solver.new_constraint_tag();
        let (mut fathers, mut picks) = (Vec::new(), Vec::new());
        for heads in graph.nodes().map(|node| graph.successors(node)) {
            let values: Vec<i32> = heads.iter().map(|head| head.index() as i32).collect();
            let father = solver.new_sparse_integer(values);
            let pick = |&head: &Node| {
                let picked = predicate![father == head.index() as i32];
                (head, solver.new_literal_for_predicate(picked, tag))
            };
            picks.push(heads.iter().map(pick).collect());
            fathers.push(father);
        }
        Self { solver, tag, fathers, picks }
    }

    fn arcs(&self) -> Vec<(Node, Node, Literal)> {
        let rows = self.picks.iter().zip((0..).map(Node::new));
        rows.flat_map(|(row, tail)| row.iter().map(move |&(head, on)| (tail, head, on))).collect()
    }

    fn post_tree(&mut self, encoding: Encoding) {
        let (arcs, Self { solver, tag, fathers, .. }) = (self.arcs(), self);
        let trees = solver.new_bounded_integer(1, 1);
        if let Encoding::Plugin = encoding {
            return treesolve_pumpkin::tree(solver, trees, fathers, *tag);
        }
        let deepest = fathers.len() as i32 - 1;
        let depths: Vec<_> =
            (0..=deepest).map(|_| solver.new_bounded_integer(0, deepest)).collect();
        let mut roots = Vec::new();
        for (tail, head, picked) in arcs {
            let (own, above) = (depths[tail], depths[head]);
            let difference = [own.scaled(1), above.scaled(-1)];
            if tail == head {
                roots.push(picked);
                solver.add_clause([picked.get_false_predicate(), predicate![own == 0]], *tag);
            } else if let Encoding::OneDeeper = encoding {
                solver.add_constraint(equals(difference, 1, *tag)).implied_by(picked);
            } else {
                let deeper = pumpkin_solver::greater_than_or_equals(difference, 1, *tag);
                solver.add_constraint(deeper).implied_by(picked);
            }
        }
        solver.add_constraint(boolean_equals(vec![1; roots.len()], roots, trees, *tag)).post();
    }

    fn limit_children(&mut self, most: i32) {
        let mut children = vec![Vec::new(); self.fathers.len()];
        for (_, head, picked) in self.arcs().into_iter().filter(|arc| arc.0 != arc.1) {
            children[head].push(picked);
        }
        for picks in children.into_iter().filter(|picks| picks.len() > most as usize) {
            let few = boolean_less_than_or_equals(vec![1; picks.len()], picks, most, self.tag);
            self.solver.add_constraint(few).post();
        }
    }

    /// The sum of each node's own cost.
    fn cost(&mut self, instance: &Instance) -> DomainId {
        let Self { solver, tag, picks, .. } = self;
        let (mut terms, mut most) = (Vec::new(), 0);
        for (tail, row) in instance.nodes().zip(picks) {
            let price = |head| instance.cost(tail, head).map_or(0, |cost| cost.to_f64() as i32);
            let prices: Vec<i32> = row.iter().map(|&(head, _)| price(head)).collect();
            let own = solver.new_sparse_integer(prices.clone());
            for (&(_, picked), &price) in row.iter().zip(&prices) {
                solver.add_clause([picked.get_false_predicate(), predicate![own == price]], *tag);
                let alike = row.iter().zip(&prices).filter(|other| *other.1 == price);
                let picked = alike.map(|((_, picked), _)| picked.get_true_predicate());
                solver.add_clause(picked.chain([predicate![own != price]]), *tag);
            }
            most += solver.upper_bound(&own);
            terms.push(own.scaled(1));
        }
        let total = solver.new_bounded_integer(0, most);
        terms.push(total.scaled(-1));
        solver.add_constraint(equals(terms, 0, *tag)).post();
        total
    }
}

struct CpuLimit(ProcessTime, Duration);

impl TerminationCondition for CpuLimit {
    fn should_stop(&mut self) -> bool {
        self.0.elapsed() > self.1
    }
}

/// No node may have more than `children` children.
pub fn solve(
    instance: &Instance,
    children: i32,
    (encoding, fallback): (Encoding, Fallback),
    limit: Duration,
) -> Answer {
    let limit = CpuLimit(ProcessTime::now(), limit);
    let mut model = Model::new(instance);
    // Pumpkin makes no variable once it is inconsistent, so `tree` comes last.
    let cost = match instance.objective() {
        Some(_) => model.cost(instance),
        None => model.solver.new_bounded_integer(0, 0),
    };
    model.limit_children(children);
    if model.solver.is_inconsistent() {
        return Answer::Infeasible;
    }
    model.post_tree(encoding);

    match fallback {
        Fallback::Random => minimise(model.solver.default_brancher(), model, cost, limit),
        Fallback::InOrder => {
            let vars: Vec<DomainId> = model.solver.get_solution_reference().get_domains().collect();
            let order = InputOrder::new(&[&model.fathers[..], &vars].concat());
            let brancher = IndependentVariableValueBrancher::new(order, InDomainMin);
            minimise(AutonomousSearch::new(brancher), model, cost, limit)
        }
    }
}

fn minimise<B: Brancher>(
    mut brancher: B,
    model: Model,
    cost: DomainId,
    mut limit: CpuLimit,
) -> Answer {
    let (Model { mut solver, fathers, .. }, mut resolver) = (model, ResolutionResolver::default());
    let go_on = |_: &Solver, _: SolutionReference, _: &B, _: &ResolutionResolver| {
        ControlFlow::<()>::Continue(())
    };
    let descent = LinearSatUnsat::new(OptimisationDirection::Minimise, cost, go_on);
    match solver.optimise(&mut brancher, &mut limit, &mut resolver, descent) {
        OptimisationResult::Optimal(solution) => {
            let father = |var| Some(Node::new(solution.get_integer_value(var) as usize));
            Answer::Forest(fathers.into_iter().map(father).collect())
        }
        OptimisationResult::Unsatisfiable => Answer::Infeasible,
        _ => Answer::TimedOut,
    }
}
