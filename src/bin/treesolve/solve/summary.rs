//! The last word of a run, as text and as JSON.

use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::time::Duration;

use treesolve::formats::fingerprint;
use treesolve::problem::{Cost, Forest, Instance, Objective, Options, Outcome, Status, Task};

use super::explanation::Explanation;
use crate::shared::{counted, json, notes};

/// The notes name all the missing parts, in ranges.
const MOST_MISSING_LISTED: usize = 100_000;

pub(crate) struct Summary<'a> {
    pub(crate) options: &'a Options,
    pub(crate) reading: Duration,
    /// `None` if the run stopped while it was reading.
    pub(crate) run: Option<(&'a Instance, &'a Outcome)>,
    pub(crate) explanation: Option<Explanation>,
    /// Of a merge, the parts that have no result.
    pub(crate) missing: Option<&'a [RangeInclusive<u32>]>,
}

impl Summary<'_> {
    pub(super) fn forest(&self) -> Option<(&Instance, &Forest)> {
        let (instance, outcome) = self.run?;
        Some((instance, outcome.forest.as_ref()?))
    }

    fn status(&self) -> &'static str {
        match self.run.map_or(Status::Unknown, |(_, outcome)| outcome.status) {
            Status::Satisfiable => "satisfiable",
            Status::Optimal => "optimal",
            Status::Infeasible => "infeasible",
            Status::Unknown => "unknown",
        }
    }

    /// The headline, and under it why there is no solution.
    pub(super) fn text(&self) -> String {
        match &self.explanation {
            Some(explanation) => format!("{}\n{}", self.headline(), explanation.text().trim_end()),
            None => self.headline(),
        }
    }

    /// Such as `optimal: 1 tree, cost 7`.
    fn headline(&self) -> String {
        let mut line = self.status().to_owned();
        if let Some(shard) = self.options.shard {
            line += &format!(" in part {} of {} only", shard.part(), shard.parts());
        }
        let facts = match self.run {
            Some((instance, outcome)) => self.facts(instance, outcome),
            None => vec!["stopped while reading the input".to_owned()],
        };
        if facts.is_empty() { line } else { format!("{line}: {}", facts.join(", ")) }
    }

    fn facts(&self, instance: &Instance, outcome: &Outcome) -> Vec<String> {
        let task = self.options.task;
        let objective = instance.objective().filter(|_| task != Task::Count);
        let mut facts = Vec::new();
        if outcome.status == Status::Unknown {
            facts.push("stopped before any answer".to_owned());
        } else if task != Task::Solve && objective.is_none() {
            let at_least = if outcome.complete { "" } else { "at least " };
            facts.push(format!("{at_least}{}", counted(outcome.solutions, "solution")));
        } else if let Some(forest) = &outcome.forest {
            facts.push(describe(instance, forest));
            facts.extend(
                self.options.best.map(|_| format!("first of {}", outcome.ranked.len().max(1))),
            );
        }
        if let (Some(objective), Status::Satisfiable | Status::Unknown) =
            (objective, outcome.status)
        {
            facts.extend(outcome.bound.map(|bound| format!("bound {bound}")));
            if let Some(forest) = &outcome.forest {
                let best = objective_value(objective, forest);
                facts.extend(outcome.bound.map(|bound| format!("gap {}", gap(best, bound))));
                facts.push("stopped before a proof".to_owned());
            }
        }
        facts
    }

    pub(super) fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let outcome = self.run.map(|(_, outcome)| outcome);
        let forest = self.forest().map(|(_, forest)| forest);
        write!(out, r#"{{"status":"{}","#, self.status())?;
        if let Some(shard) = self.options.shard {
            write!(out, r#""shard":"{}/{}","#, shard.part(), shard.parts())?;
            if let Some((instance, _)) = self.run {
                write!(out, r#""instance":"{}","#, fingerprint(instance))?;
            }
        }
        if let Some(missing) = self.missing {
            let parts: Vec<_> =
                missing.iter().cloned().flatten().take(MOST_MISSING_LISTED).collect();
            write!(out, r#""missing":{},"#, serde_json::to_string(&parts)?)?;
        }
        if let Some(explanation) = &self.explanation {
            explanation.write_json(out)?;
        }
        write!(
            out,
            r#""trees":{},"cost":{},"bound":{},"solutions":{},"complete":{},"father":"#,
            json::number(forest.map(Forest::trees)),
            json::number(forest.map(Forest::cost)),
            json::number(outcome.and_then(|outcome| outcome.bound)),
            outcome.map_or(0, |outcome| outcome.solutions),
            outcome.is_some_and(|outcome| outcome.complete),
        )?;
        match self.forest() {
            Some((instance, forest)) => write_fathers(instance, forest, out)?,
            None => write!(out, "null")?,
        }
        write!(out, r#","notes":{}"#, serde_json::to_string(&notes())?)?;
        let effort = outcome.map(|outcome| outcome.statistics).unwrap_or_default();
        write!(
            out,
            r#","stats":{{"nodes":{},"failures":{},"restarts":{},"propagations":{},"#,
            effort.nodes, effort.failures, effort.restarts, effort.propagations
        )?;
        let solving = outcome.map_or(0.0, |outcome| outcome.elapsed.as_secs_f64());
        let reading = self.reading.as_secs_f64();
        writeln!(out, r#""read_seconds":{reading:.9},"solve_seconds":{solving:.9}}}}}"#)
    }
}

pub(super) fn write_fathers(
    instance: &Instance,
    forest: &Forest,
    out: &mut impl Write,
) -> io::Result<()> {
    json::by_node(instance, out, |node, out| json::pick(instance, forest.fathers()[node], out))
}

/// Such as `2 trees, cost 7`. The cost is left out where it means nothing.
pub(super) fn describe(instance: &Instance, forest: &Forest) -> String {
    let trees = counted(forest.trees() as u64, "tree");
    let cost_is_sought =
        matches!(instance.objective(), Some(Objective::MinimizeCost | Objective::MaximizeCost));
    if cost_is_sought || forest.cost() != Cost::default() {
        format!("{trees}, cost {}", forest.cost())
    } else {
        trees
    }
}

pub(super) fn objective_value(objective: Objective, forest: &Forest) -> Cost {
    match objective {
        Objective::MinimizeTrees | Objective::MaximizeTrees => Cost::from(forest.trees() as i64),
        _ => forest.cost(),
    }
}

/// Their distance as a share of the larger magnitude, rounded up so that only a closed gap is 0.
pub(super) fn gap(best: Cost, bound: Cost) -> String {
    format!("{:.2}%", (best.gap(bound) * 1e4).ceil() / 100.0)
}
