//! Means and ratios over groups of runs.

use std::collections::{BTreeMap, HashMap};

use super::run::{Contender, Ending, Run};

/// The density at which the paper splits its table 1.
const SPLIT: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Band {
    Sparse,
    Dense,
}

impl Band {
    pub(super) const BOTH: [Self; 2] = [Self::Sparse, Self::Dense];

    pub(super) fn label(self) -> String {
        format!("{} {SPLIT}", if self == Self::Sparse { "<=" } else { ">" })
    }
}

/// A figure that time-outs may have left as a bound.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub(super) value: f64,
    pub(super) may_be_higher: bool,
    pub(super) may_be_lower: bool,
}

impl Estimate {
    pub(super) fn mean(estimates: &[Self]) -> Option<Self> {
        (!estimates.is_empty()).then(|| Self {
            value: estimates.iter().map(|one| one.value).sum::<f64>() / estimates.len() as f64,
            may_be_higher: estimates.iter().any(|one| one.may_be_higher),
            may_be_lower: estimates.iter().any(|one| one.may_be_lower),
        })
    }

    pub(super) fn is_exact(self) -> bool {
        !self.may_be_higher && !self.may_be_lower
    }
}

/// Some runs, no two of them the same experiment.
#[derive(Clone, Debug, Default)]
pub(super) struct Group<'a>(pub(super) Vec<&'a Run>);

impl<'a> Group<'a> {
    pub(super) fn only(&self, keep: impl Fn(&Run) -> bool) -> Self {
        Self(self.0.iter().copied().filter(|run| keep(run)).collect())
    }

    pub(super) fn of(&self, contender: &Contender) -> Self {
        self.only(|run| run.key.contender == *contender)
    }

    pub(super) fn in_band(&self, band: Band) -> Self {
        self.only(|run| run.density.is_some_and(|d| (d <= SPLIT) == (band == Band::Sparse)))
    }

    pub(super) fn count(&self, ending: Ending) -> usize {
        self.0.iter().filter(|run| run.ending == ending).count()
    }

    /// In the order of a table's columns.
    pub(super) fn contenders(&self) -> Vec<&'a Contender> {
        let ranked = self.0.iter().map(|run| (run.key.contender.column_rank(), &run.key.contender));
        ranked.collect::<BTreeMap<_, _>>().into_values().collect()
    }

    /// The runs on generated digraphs, by increasing order.
    pub(super) fn by_order(&self) -> Vec<(usize, Self)> {
        self.split(|run| run.density.map(|_| run.order)).collect()
    }

    /// The runs on generated digraphs, by increasing density.
    pub(super) fn by_density(&self) -> Vec<(f64, Self)> {
        // The bits of positive numbers sort as the numbers do.
        let groups = self.split(|run| run.density.map(|density| density.abs().to_bits()));
        groups.map(|(bits, group)| (f64::from_bits(bits), group)).collect()
    }

    /// The runs on files, by name.
    pub(super) fn by_file(&self) -> Vec<(&'a str, Self)> {
        self.split(|run| run.density.is_none().then_some(run.key.instance.as_str())).collect()
    }

    /// The mean milliseconds of `part`. A time-out counts for the time that it took, and a refusal
    /// not at all.
    pub(super) fn milliseconds(&self, part: impl Fn(&Run) -> f64) -> Option<Estimate> {
        let estimate = |run: &&Run| Estimate {
            value: part(run) * 1e3,
            may_be_higher: run.ending == Ending::Timeout,
            may_be_lower: false,
        };
        let started = self.only(|run| run.ending != Ending::Refused);
        Estimate::mean(&started.0.iter().map(estimate).collect::<Vec<_>>())
    }

    /// The first one's mean time over the second's, on the instances and seeds that both have run.
    pub(super) fn ratio(&self, above: &Contender, below: &Contender) -> Option<Estimate> {
        let trial = |run: &'a Run| (&run.key.instance, run.key.seed);
        let started = self.only(|run| run.ending != Ending::Refused);
        let others: HashMap<_, _> =
            started.of(below).0.into_iter().map(|r| (trial(r), r)).collect();
        let paired = |run| Some((run, *others.get(&trial(run))?));
        let (above, below) = started.of(above).0.into_iter().filter_map(paired).unzip();
        let [above, below] = [above, below].map(|runs| Self(runs).milliseconds(|run| run.seconds));
        let (above, below) = (above?, below.filter(|below| below.value > 0.0)?);
        Some(Estimate {
            value: above.value / below.value,
            may_be_higher: above.may_be_higher,
            may_be_lower: below.may_be_higher,
        })
    }

    fn split<K: Ord>(&self, key: impl Fn(&'a Run) -> Option<K>) -> impl Iterator<Item = (K, Self)> {
        let mut groups = BTreeMap::<K, Self>::new();
        for &run in &self.0 {
            if let Some(key) = key(run) {
                groups.entry(key).or_default().0.push(run);
            }
        }
        groups.into_iter()
    }
}
