//! Pumpkin, which learns from the plug-in's reasons, must list the solutions that treesolve lists.

use std::collections::BTreeSet;

use pumpkin_solver::Solver;
use pumpkin_solver::conflict_resolvers::resolvers::ResolutionResolver;
use pumpkin_solver::core::predicate;
use pumpkin_solver::core::rand::rngs::SmallRng;
use pumpkin_solver::core::rand::{RngExt, SeedableRng};
use pumpkin_solver::core::results::ProblemSolution;
use pumpkin_solver::core::results::solution_iterator::IteratedSolution;
use pumpkin_solver::core::termination::Indefinite;
use treesolve::Model;

/// Variables, the places that they take in `tree`, and picks that exclude each other.
struct Case {
    domains: Vec<Vec<i32>>,
    /// The number of trees first, then the fathers.
    places: Vec<usize>,
    exclusions: Vec<[(usize, i32); 2]>,
}

impl Case {
    /// Some have values that are no node, holes in the number of trees, or a repeated variable.
    fn draw(seed: u64) -> Self {
        let mut random = SmallRng::seed_from_u64(seed);
        let order = random.random_range(1..9);
        let mut domain = |share| {
            let sure = random.random_range(0..order);
            (-1..=order).filter(|&value| value == sure || random.random_bool(share)).collect()
        };
        let domains: Vec<Vec<i32>> =
            (0..=order).map(|var| domain(if var == 0 { 0.4 } else { 0.3 })).collect();
        let mut places: Vec<usize> = (0..domains.len()).collect();
        if random.random_bool(0.3) {
            places[random.random_range(0..domains.len())] = random.random_range(0..domains.len());
        }
        let mut pick = || {
            let var = random.random_range(0..domains.len());
            (var, domains[var][random.random_range(0..domains[var].len())])
        };
        let exclusions = (0..order).map(|_| [pick(), pick()]).collect();
        Self { domains, places, exclusions }
    }

    fn by_treesolve(&self) -> BTreeSet<Vec<i32>> {
        let mut model = Model::new();
        let var = |domain: &Vec<i32>| model.enumerated_var(domain.iter().map(|&v| i64::from(v)));
        let vars: Vec<_> = self.domains.iter().map(var).collect();
        let placed: Vec<_> = self.places.iter().map(|&place| vars[place]).collect();
        model.tree(placed[0], &placed[1..]);
        let narrow = |values: Vec<i64>| values.into_iter().map(|value| value as i32).collect();
        let is_allowed = |values: &Vec<i32>| {
            self.exclusions.iter().all(|pair| pair.iter().any(|&(var, value)| values[var] != value))
        };
        model.search().map(|solution| narrow(solution.values(&vars))).filter(is_allowed).collect()
    }

    fn by_pumpkin(&self) -> BTreeSet<Vec<i32>> {
        let mut solver = Solver::default();
        let vars: Vec<_> = self.domains.iter().map(|d| solver.new_sparse_integer(&d[..])).collect();
        let placed: Vec<_> = self.places.iter().map(|&place| vars[place]).collect();
        let tag = solver.new_constraint_tag();
        treesolve_pumpkin::tree(&mut solver, placed[0], &placed[1..], tag);
        for pair in &self.exclusions {
            let picks = pair.map(|(var, value)| (vars[var], value));
            solver.add_clause(picks.map(|(var, value)| predicate![var != value]), tag);
        }
        let (mut brancher, mut resolver) =
            (solver.default_brancher(), ResolutionResolver::default());
        let mut forever = Indefinite;
        let mut solutions =
            solver.get_solution_iterator(&mut brancher, &mut forever, &mut resolver);
        let mut found = BTreeSet::new();
        while let IteratedSolution::Solution(solution, ..) = solutions.next_solution() {
            found.insert(vars.iter().map(|&var| solution.get_integer_value(var)).collect());
        }
        found
    }
}

#[test]
fn pumpkin_lists_the_solutions_that_treesolve_lists() {
    let (mut solutions, mut infeasible) = (0, 0);
    for seed in 0..500 {
        let case = Case::draw(seed);
        let expected = case.by_treesolve();
        // Pumpkin blocks each solution by a clause, which is slow when they are many.
        if expected.len() > 100 {
            continue;
        }
        assert_eq!(case.by_pumpkin(), expected, "seed {seed}");
        solutions += expected.len();
        infeasible += usize::from(expected.is_empty());
    }
    assert!(solutions > 2000 && infeasible > 20, "{solutions} solutions, {infeasible} infeasible");
}
