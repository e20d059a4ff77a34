//! From an instance to an answer.

use std::ops::ControlFlow;
use std::time::Instant;

use super::limits::Limits;
use super::{Domains, Instance, Options, Outcome, Progress, SolveError, Status, Task};
use crate::engine::{IntVar, Model};
use crate::graph::Node;
use crate::search::{Dfs, RandomSelector, Step};

impl Instance {
    /// Solves the instance.
    pub fn solve(&self, options: &Options) -> Result<Outcome, SolveError> {
        self.solve_with(options, |_| ControlFlow::Continue(()))
    }

    /// Solves the instance and reports progress on the calling thread. `observe` may stop the run.
    pub fn solve_with(
        &self,
        options: &Options,
        mut observe: impl FnMut(Progress<'_>) -> ControlFlow<()>,
    ) -> Result<Outcome, SolveError> {
        let start = Instant::now();
        let (mut model, _, fathers) = self.plain_model(options);
        if let Some(limit) = options.time_limit {
            model.stop = model.stop.clone().after(limit);
        }
        let mut brancher = RandomSelector::new(&mut model, &fathers, options.seed);
        let mut dfs = Dfs::new(&mut model, None);
        let (mut forest, mut solutions) = (None, 0);
        let limit = options.solution_limit.map_or(u64::MAX, u64::from);
        let complete = loop {
            let step = dfs.run(&mut model, &mut brancher, u64::MAX);
            if step != Step::Solution {
                break step == Step::Exhausted;
            }
            solutions += 1;
            let picks = fathers.iter().map(|&var| Some(Node::new(model.state().min(var) as usize)));
            let found = forest.insert(self.check(picks.collect())?);
            let halted =
                options.task != Task::Count && observe(Progress::Solution(found)).is_break();
            if halted || options.task == Task::Solve || solutions >= limit {
                break false;
            }
        };
        let status = match (solutions, complete) {
            (0, true) => Status::Infeasible,
            (0, false) => Status::Unknown,
            _ => Status::Satisfiable,
        };
        let (statistics, elapsed) = (dfs.statistics, start.elapsed());
        Ok(Outcome { status, forest, bound: None, solutions, complete, statistics, elapsed })
    }

    /// The domains after propagation, with no search; `None` if that shows there is no solution.
    pub fn propagate(&self, options: &Options) -> Result<Option<Domains>, SolveError> {
        let (mut model, trees, fathers) = self.plain_model(options);
        Ok(model.propagate().ok().map(|()| {
            let state = model.state();
            let picks = |&var| state.values(var).map(|v| Some(Node::new(v as usize))).collect();
            let trees = (state.min(trees) as usize, state.max(trees) as usize);
            Domains { trees, fathers: fathers.iter().map(picks).collect() }
        }))
    }

    fn plain_model(&self, options: &Options) -> (Model, IntVar, Vec<IntVar>) {
        let mut model = Model::new();
        let order = self.order() as u64;
        let counts = Limits::of(self).trees.into_iter().flat_map(|r| r.min..=r.max.min(order));
        let trees = model.enumerated_var(counts.map(|count| count as i64));
        let heads = |node| self.graph.successors(node).iter().map(|head| head.index() as i64);
        let fathers: Vec<_> = self.graph.nodes().map(|n| model.enumerated_var(heads(n))).collect();
        model.tree_with(trees, &fathers, options.propagator, options.interface);
        (model, trees, fathers)
    }
}
