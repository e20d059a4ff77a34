//! Which runs a benchmark is made of.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueEnum;
use treesolve::formats::ReadOptions;
use treesolve::problem::{Generator, Instance, Options, Shard, Strategy};

use super::run::{Contender, Key};
use crate::shared::{self, InterfaceName, PropagatorName, Result};

pub(super) enum Subjects {
    Grid { orders: Vec<usize>, densities: Vec<f64>, instances: u64 },
    Files(Vec<PathBuf>),
}

pub(super) struct Plan {
    pub(super) subjects: Subjects,
    pub(super) seeds: Vec<u64>,
    pub(super) propagators: Vec<PropagatorName>,
    pub(super) interfaces: Vec<InterfaceName>,
    pub(super) times_modules: bool,
    pub(super) timeout: Duration,
    pub(super) shard: Option<Shard>,
}

/// An instance that is yet to be made or read.
#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Generated { order: usize, density: f64, seed: u64 },
    File(&'a Path),
}

/// One run that is yet to be made.
pub(super) struct Job {
    pub(super) key: Key,
    pub(super) options: Options,
}

impl Plan {
    /// Finds now what would otherwise stop the benchmark half-way.
    pub(super) fn validate(&self) -> Result<()> {
        self.subjects().try_for_each(|(_, subject)| match subject {
            Subject::Generated { order, density, .. } => {
                Ok(Generator::new(order, density).validate()?)
            }
            // Opening a pipe would use it up.
            Subject::File(path) if path.exists() => Ok(()),
            Subject::File(path) => Ok(shared::open(path).map(drop)?),
        })
    }

    /// The instances, each with this shard's runs on it. A shard takes every Nth pair of an
    /// instance and a seed, so the runs that a ratio compares are made on one machine.
    pub(super) fn jobs(&self) -> impl Iterator<Item = (Subject<'_>, Vec<Job>)> {
        let (part, parts) = self.shard.map_or((1, 1), |shard| (shard.part(), shard.parts()));
        self.subjects().map(move |(rank, subject)| {
            let trials = (rank * self.seeds.len() as u64..).zip(&self.seeds);
            let ours = trials.filter(|(trial, _)| trial % u64::from(parts) + 1 == u64::from(part));
            (subject, ours.flat_map(|(_, &seed)| self.trial(subject, seed)).collect())
        })
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = Key> {
        self.jobs().flat_map(|(_, jobs)| jobs).map(|job| job.key)
    }

    /// A grid is run in rounds of one digraph a cell, so that a slow spell of the machine falls on
    /// all cells alike. Ranks count cell by cell, so that each shard gets some of every cell.
    fn subjects(&self) -> Box<dyn Iterator<Item = (u64, Subject<'_>)> + '_> {
        match &self.subjects {
            Subjects::Files(paths) => Box::new((0..).zip(paths.iter().map(|p| Subject::File(p)))),
            Subjects::Grid { orders, densities, instances } => {
                Box::new((0..*instances).flat_map(move |seed| {
                    let cells = orders.iter().flat_map(|&n| densities.iter().map(move |&d| (n, d)));
                    (0..).zip(cells).map(move |(cell, (order, density))| {
                        (cell * instances + seed, Subject::Generated { order, density, seed })
                    })
                }))
            }
        }
    }

    fn trial(&self, subject: Subject<'_>, seed: u64) -> Vec<Job> {
        let mut jobs = Vec::new();
        for &propagator in &self.propagators {
            if propagator == PropagatorName::Adhoc {
                jobs.push(self.job(subject, seed, propagator, None));
            } else {
                let interfaces = self.interfaces.iter().copied().map(Some);
                jobs.extend(interfaces.map(|one| self.job(subject, seed, propagator, one)));
            }
        }
        jobs
    }

    fn job(
        &self,
        subject: Subject<'_>,
        seed: u64,
        propagator: PropagatorName,
        interface: Option<InterfaceName>,
    ) -> Job {
        let mut options = Options::default();
        options.strategy = Strategy::Random;
        options.seed = seed;
        options.propagator = propagator.into();
        options.interface = interface.map(Into::into).unwrap_or_default();
        options.time_limit = Some(self.timeout);
        let times_modules = self.times_modules && interface.is_some();
        let contender =
            Contender { propagator: name_of(Some(propagator)), interface: name_of(interface) };
        Job { key: Key { instance: subject.name(), seed, contender, times_modules }, options }
    }
}

impl Subject<'_> {
    pub(super) fn name(self) -> String {
        match self {
            Self::Generated { order, density, seed } => format!("n{order}-d{density}-s{seed}"),
            Self::File(path) => path.display().to_string(),
        }
    }

    pub(super) fn density(self) -> Option<f64> {
        match self {
            Self::Generated { density, .. } => Some(density),
            Self::File(_) => None,
        }
    }

    pub(super) fn load(self) -> Result<Instance> {
        match self {
            Self::Generated { order, density, seed } => {
                let mut generator = Generator::new(order, density);
                generator.seed = seed;
                Ok(generator.generate()?.build()?)
            }
            Self::File(path) => Ok(shared::load(path, &ReadOptions::default())?),
        }
    }
}

fn name_of(value: Option<impl ValueEnum>) -> String {
    let value = value.and_then(|value| value.to_possible_value());
    value.map(|value| value.get_name().to_owned()).unwrap_or_default()
}
