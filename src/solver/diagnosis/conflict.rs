//! A minimal set of conflicting rules, by deletion.

use std::cmp::Reverse;
use std::time::Instant;

use crate::problem::{Decimal, Instance, Range, Rule};
use crate::solver::{Options, SolveError, Status, Task};

/// Rules of an instance that no forest of its graph meets together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConflictingRules {
    /// Increasing positions in [`Instance::rules`]. With none, the graph itself has no forest.
    pub rules: Vec<usize>,
    /// Whether it is proved that a forest exists without any one of them. It is not if the time
    /// limit or an interrupt came first.
    pub minimal: bool,
}

impl Instance {
    /// Finds rules that conflict, by solving the instance without one group of rules after another.
    /// The time limit holds for all of it. `None` means that the instance was not shown to be
    /// infeasible: it has a solution, or the run was stopped too early.
    pub fn conflict(&self, options: &Options) -> Result<Option<ConflictingRules>, SolveError> {
        let mut trials = Trials::new(self, options);
        let can_go = |&position: &usize| !trials.smaller_cables.contains(&position);
        let mut rules: Vec<usize> = (0..self.rules.len()).filter(can_go).collect();
        if trials.status(&rules)? != Status::Infeasible {
            return Ok(None);
        }
        // Groups that halve in size find k rules among n in O(k log n) trials.
        let mut size = rules.len();
        while size > 0 {
            let mut start = 0;
            while start < rules.len() {
                let end = rules.len().min(start + size);
                let others = [&rules[..start], &rules[end..]].concat();
                match trials.status(&others)? {
                    Status::Infeasible => rules = others,
                    Status::Unknown => return Ok(Some(ConflictingRules { rules, minimal: false })),
                    Status::Satisfiable | Status::Optimal => start = end,
                }
            }
            size = if size == 1 { 0 } else { size.min(rules.len()).div_ceil(2) };
        }
        Ok(Some(ConflictingRules { rules, minimal: true }))
    }
}

struct Trials<'a> {
    rules: &'a [Rule],
    /// Stands in for the default of at least one tree where the instance lifts it: dropping a rule
    /// must never forbid a forest.
    any_trees: Option<Rule>,
    /// Cables conflict only by the largest load that any holds. Their prices always stay, and to drop
    /// the largest kind is to let it hold any load.
    largest_cable: Option<usize>,
    smaller_cables: Vec<usize>,
    relaxed: Instance,
    options: &'a Options,
    start: Instant,
}

impl<'a> Trials<'a> {
    fn new(instance: &'a Instance, options: &'a Options) -> Self {
        let allows_none = |rule: &Rule| matches!(rule, Rule::Trees(ranges) if ranges.iter().any(|r| r.contains(0)));
        let capacity = |(position, rule): (usize, &Rule)| match *rule {
            Rule::Cable { capacity, price } => Some((capacity, Reverse(price), position)),
            _ => None,
        };
        let mut cables: Vec<_> = instance.rules.iter().enumerate().filter_map(capacity).collect();
        cables.sort_unstable();
        let mut relaxed = instance.clone();
        relaxed.objective = None;
        Self {
            largest_cable: cables.pop().map(|cable| cable.2),
            smaller_cables: cables.iter().map(|cable| cable.2).collect(),
            start: Instant::now(),
            rules: &instance.rules,
            any_trees: instance
                .rules
                .iter()
                .any(allows_none)
                .then(|| Rule::Trees(vec![Range::ANY])),
            relaxed,
            options,
        }
    }

    fn status(&mut self, kept: &[usize]) -> Result<Status, SolveError> {
        let rules = kept.iter().chain(&self.smaller_cables).map(|&position| &self.rules[position]);
        let dropped = self.largest_cable.filter(|position| !kept.contains(position));
        let unlimited = dropped.and_then(|position| match self.rules[position] {
            Rule::Cable { price, .. } => {
                Some(Rule::Cable { capacity: Decimal::from_whole(u64::MAX), price })
            }
            _ => None,
        });
        self.relaxed.set_rules(rules.chain(&self.any_trees).cloned().chain(unlimited).collect());
        let time_limit =
            self.options.time_limit.map(|limit| limit.saturating_sub(self.start.elapsed()));
        let options = Options {
            task: Task::Solve,
            shard: None,
            best: None,
            time_limit,
            ..self.options.clone()
        };
        // A trial may end before it ever looks at the clock.
        if options.stop().is_due() {
            return Ok(Status::Unknown);
        }
        Ok(self.relaxed.solve(&options)?.status)
    }
}
