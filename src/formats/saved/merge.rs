//! The results of the parts of a search, combined into that of the whole.

use std::collections::BTreeMap;
use std::io::Read;
use std::ops::RangeInclusive;
use std::time::Duration;

use serde_json::Value;

use super::check::{Halt, Judge, json_objects};
use super::fingerprint;
use crate::formats::error::{Place, ReadError, Result, Shown, bail};
use crate::formats::source::Source;
use crate::problem::{Cost, Forest, Instance, Objective, Outcome, Shard, Status};

/// The result of a whole search, as far as its parts tell.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Merged {
    /// It has a proof, a bound or a complete count only if no part is missing. Its statistics and
    /// its time are the sums of the parts'.
    pub outcome: Outcome,
    /// The parts that have no result, counted from 1.
    pub missing: Vec<RangeInclusive<u32>>,
    /// What is missing or unfinished, for the user to see.
    pub notes: Vec<String>,
}

/// Combines the JSON that `--shard` writes, and checks each part's forest.
pub struct Merger<'a> {
    instance: &'a Instance,
    judge: Judge<'a>,
    fingerprint: String,
    counts: bool,
    /// The N of `K/N`.
    size: Option<u32>,
    parts: BTreeMap<u32, Part>,
    /// The best forest, and the sums.
    total: Outcome,
    notes: Vec<String>,
}

struct Part {
    file: String,
    status: Status,
    bound: Option<Cost>,
    is_complete: bool,
}

impl<'a> Merger<'a> {
    /// `counts` tells that the parts counted their solutions, whatever the objective.
    pub fn new(instance: &'a Instance, counts: bool) -> Self {
        let (judge, fingerprint) = (Judge::new(instance), fingerprint(instance));
        let (size, parts, total, notes) = Default::default();
        Self { instance, judge, fingerprint, counts, size, parts, total, notes }
    }

    /// Takes the summaries in a file, which may hold several. `name` stands in messages.
    pub fn add(&mut self, bytes: impl Read, name: &str) -> Result<(), ReadError> {
        let before = self.parts.len();
        let added = Source::new(bytes, None).and_then(|mut source| {
            json_objects(&mut source).try_for_each(|object| self.summary(&object?, name))
        });
        added.map_err(|fault| fault.locate(name, 0, &[]))?;
        if self.parts.len() == before {
            self.notes.push(format!("{name} holds no result of a part"));
        }
        Ok(())
    }

    /// What the parts show together; `None` if there was none.
    pub fn finish(mut self) -> Option<Merged> {
        let size = self.size?;
        let missing = gaps(self.parts.keys().copied(), size);
        let is_whole = missing.is_empty();
        let live = || self.parts.values().filter(|part| part.status != Status::Infeasible);
        let bounds = live().map(|part| part.bound).collect::<Option<Vec<_>>>();
        let weakest = bounds.and_then(|bounds| bounds.into_iter().min_by_key(|&b| self.rank(b)));
        let bound = weakest.filter(|_| is_whole && self.objective().is_some());
        let best = self.total.forest.as_ref().map(|forest| self.value(forest));
        let status = match best {
            Some(best) if bound == Some(best) => Status::Optimal,
            _ if live().any(|part| part.status != Status::Unknown) => Status::Satisfiable,
            _ if is_whole && live().next().is_none() => Status::Infeasible,
            _ => Status::Unknown,
        };
        let complete = match self.objective() {
            Some(_) => matches!(status, Status::Optimal | Status::Infeasible),
            None => is_whole && live().all(|part| part.is_complete),
        };
        if !is_whole {
            let parts = spelled(&missing);
            self.notes.push(format!(
                "missing from the {size} parts: {parts}; nothing is proved without them"
            ));
        }
        let stopped: Vec<_> =
            self.parts.iter().filter(|part| !part.1.is_complete).map(|part| *part.0).collect();
        if !complete && !stopped.is_empty() && (self.counts || self.objective().is_some()) {
            let runs: Vec<_> = stopped
                .chunk_by(|one, next| next - one == 1)
                .map(|run| run[0]..=run[run.len() - 1])
                .collect();
            self.notes.push(format!("parts that stopped before their end: {}", spelled(&runs)));
        }
        let outcome = Outcome { status, bound, complete, ..self.total };
        Some(Merged { outcome, missing, notes: self.notes })
    }

    /// Objects with no status are the solutions that come before a summary.
    fn summary(&mut self, object: &Value, file: &str) -> Result<()> {
        if let Some(summaries) = object.as_array() {
            return summaries
                .iter()
                .filter(|one| one.is_object())
                .try_for_each(|one| self.summary(one, file));
        }
        let status = match object["status"].as_str() {
            None => return Ok(()),
            Some("optimal") => Status::Optimal,
            Some("satisfiable") => Status::Satisfiable,
            Some("infeasible") => Status::Infeasible,
            Some("unknown") => Status::Unknown,
            Some(other) => bail!("the status {} is not that of a search", Shown(other)),
        };
        let number = self.identify(object)?;
        let forest = match self.judge.object(object) {
            Ok(forest) => forest,
            Err(Halt::Unreadable(fault)) => return Err(fault),
            Err(Halt::Broken(what)) => bail!("the forest of part {number} is invalid: {what}"),
        };
        let bound = self
            .bound(object, status, forest.as_ref())
            .or_else(|fault| bail!("part {number} {fault}"))?;
        let is_complete = status == Status::Infeasible || object["complete"] == true;
        self.add_up(object)?;
        self.parts.insert(number, Part { file: file.to_owned(), status, bound, is_complete });
        // Of equally good forests, the result does not depend on the order of the files.
        let best = self.total.forest.take().into_iter().chain(forest);
        self.total.forest = best.min_by(|one, other| {
            let [of_one, of_other] = [one, other].map(|forest| self.rank(self.value(forest)));
            (of_one, one.fathers()).cmp(&(of_other, other.fathers()))
        });
        Ok(())
    }

    /// The K of a part that belongs with the others.
    fn identify(&mut self, object: &Value) -> Result<u32> {
        let numbers = object["shard"].as_str().and_then(|text| text.split_once('/'));
        let Some(shard) = numbers.and_then(|(k, n)| Shard::new(k.parse().ok()?, n.parse().ok()?))
        else {
            bail!(at Place::Whole, "this is not the result of a part: it has no `shard` such as \"2/8\"");
        };
        let (number, size) = (shard.part(), *self.size.get_or_insert(shard.parts()));
        if size != shard.parts() {
            bail!("this is part {number} of {}, and the others are of {size}", shard.parts());
        }
        if let Some(earlier) = self.parts.get(&number) {
            bail!("part {number} comes twice: it is in {} too", earlier.file);
        }
        if object["instance"].as_str().is_some_and(|mark| mark != self.fingerprint) {
            bail!(
                "part {number} is of another problem: give the file and the options that shaped it, --with included"
            );
        }
        Ok(number)
    }

    /// The bound that a part proves, if what it says holds together.
    fn bound(
        &self,
        object: &Value,
        status: Status,
        forest: Option<&Forest>,
    ) -> Result<Option<Cost>> {
        let stated = Some(&object["bound"]).filter(|bound| !bound.is_null());
        let Ok(stated) = stated.map(|bound| bound.to_string().parse::<Cost>()).transpose() else {
            bail!("has a bound that is no number");
        };
        let has_solution = matches!(status, Status::Optimal | Status::Satisfiable);
        if self.objective().is_none() && (status == Status::Optimal || stated.is_some()) {
            bail!(
                "has an objective: {}",
                if self.counts { "drop --count" } else { "give it here too" }
            );
        }
        if forest.is_some() != has_solution && !(self.counts && has_solution) {
            bail!("has a status that does not go with its forest; for a count, give --count");
        }
        let value = forest.map(|forest| self.value(forest));
        match (stated, value) {
            (Some(bound), Some(value))
                if self.rank(bound) > self.rank(value)
                    || status == Status::Optimal && bound != value =>
            {
                bail!(
                    "has the bound {bound} beside a forest of {value}: is the objective the same?"
                )
            }
            _ => Ok(value.filter(|_| status == Status::Optimal).or(stated)),
        }
    }

    fn add_up(&mut self, object: &Value) -> Result<()> {
        let (total, stats) = (&mut self.total, &object["stats"]);
        let Some(sum) =
            object["solutions"].as_u64().and_then(|count| count.checked_add(total.solutions))
        else {
            bail!("`solutions` must be a whole number, and their sum must fit in 64 bits");
        };
        total.solutions = sum;
        let effort = &mut total.statistics;
        for (sum, key) in [
            (&mut effort.nodes, "nodes"),
            (&mut effort.failures, "failures"),
            (&mut effort.restarts, "restarts"),
            (&mut effort.propagations, "propagations"),
        ] {
            *sum = sum.saturating_add(stats[key].as_u64().unwrap_or(0));
        }
        let time =
            stats["solve_seconds"].as_f64().and_then(|s| Duration::try_from_secs_f64(s).ok());
        total.elapsed = total.elapsed.saturating_add(time.unwrap_or_default());
        Ok(())
    }

    fn objective(&self) -> Option<Objective> {
        self.instance.objective().filter(|_| !self.counts)
    }

    fn value(&self, forest: &Forest) -> Cost {
        match self.objective() {
            Some(Objective::MinimizeTrees | Objective::MaximizeTrees) => {
                Cost::from(forest.trees() as i64)
            }
            Some(Objective::MinimizeCost | Objective::MaximizeCost) | None => forest.cost(),
        }
    }

    /// The lower, the better.
    fn rank(&self, value: Cost) -> i128 {
        match self.objective() {
            Some(Objective::MaximizeCost | Objective::MaximizeTrees) => -value.millionths(),
            Some(Objective::MinimizeCost | Objective::MinimizeTrees) | None => value.millionths(),
        }
    }
}

/// The numbers from 1 to `size` that are not among these, which increase.
fn gaps(present: impl Iterator<Item = u32>, size: u32) -> Vec<RangeInclusive<u32>> {
    let (mut gaps, mut last) = (Vec::new(), 0);
    for number in present {
        gaps.extend((number - last > 1).then(|| last + 1..=number - 1));
        last = number;
    }
    gaps.extend((last < size).then(|| last + 1..=size));
    gaps
}

/// `1,4-6`, as Slurm's `--array` takes them.
fn spelled(ranges: &[RangeInclusive<u32>]) -> String {
    let spell = |range: &RangeInclusive<u32>| match (range.start(), range.end()) {
        (first, last) if first == last => first.to_string(),
        (first, last) if last - first == 1 => format!("{first},{last}"),
        (first, last) => format!("{first}-{last}"),
    };
    ranges.iter().map(spell).collect::<Vec<_>>().join(",")
}
