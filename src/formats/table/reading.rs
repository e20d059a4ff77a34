//! The ways to read a table, and the choice among them.

use super::evidence::Fit;
use crate::formats::error::{Fault, Place, Result, bail};
use crate::formats::{Format, ReadOptions};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reading {
    /// A parent list is one too.
    Arcs,
    Points,
    Matrix,
    Adjacency,
}

impl Reading {
    /// The one that the options ask for, by name or by speaking of its columns.
    pub(super) fn stated(format: Format, options: &ReadOptions) -> Option<Self> {
        let ends = options.from_column.as_ref().or(options.to_column.as_ref());
        match format {
            Format::Edges => Some(Self::Arcs),
            Format::Points => Some(Self::Points),
            Format::Matrix => Some(Self::Matrix),
            Format::Adjacency => Some(Self::Adjacency),
            _ if ends.is_some() || options.named_cost().is_some() => Some(Self::Arcs),
            _ => None,
        }
    }

    fn with_its_option(self) -> &'static str {
        match self {
            Self::Arcs => "a list of arcs (--format edges)",
            Self::Points => "a table of points (--format points)",
            Self::Matrix => "a matrix of costs (--format matrix)",
            Self::Adjacency => "an adjacency list (--format adjlist)",
        }
    }
}

pub(super) struct Choice {
    pub(super) reading: Reading,
    /// The readings that lost, though not beyond doubt.
    rivals: Vec<Reading>,
}

impl Choice {
    pub(super) fn of(reading: Reading) -> Self {
        Self { reading, rivals: Vec::new() }
    }

    /// Takes the one reading that fits best. If none is likely, reading arcs shows what is wrong.
    pub(super) fn weigh(fits: [(Reading, Fit); 4]) -> Result<Self> {
        let best = fits.iter().map(|fit| fit.1).fold(Fit::Likely, Fit::max);
        let fitting = |level| fits.iter().filter(move |fit| fit.1 == level).map(|fit| fit.0);
        let reading = match fitting(best).collect::<Vec<_>>()[..] {
            [] => Reading::Arcs,
            [winner] => winner,
            ref tied => bail!(at Place::Whole, "this could be {}: say which", either(tied)),
        };
        // Nearly any table could be arcs, so that is worth no note.
        let is_rival = |&(other, fit): &(Reading, Fit)| {
            ![reading, Reading::Arcs].contains(&other)
                && (fit == Fit::Likely || fit == Fit::Possible && best < Fit::Certain)
        };
        Ok(Self { reading, rivals: fits.into_iter().filter(is_rival).map(|fit| fit.0).collect() })
    }

    pub(super) fn note(&self) -> Option<String> {
        let (reading, rivals) = (self.reading.with_its_option(), either(&self.rivals));
        (!rivals.is_empty()).then(|| format!("read as {reading}, though it could be {rivals}"))
    }

    /// A fault may mean that a rival was right.
    pub(super) fn beside(&self, fault: Fault) -> Fault {
        if self.rivals.is_empty() {
            return fault;
        }
        fault.and(&format!("or this could be {}", either(&self.rivals)))
    }
}

fn either(readings: &[Reading]) -> String {
    readings.iter().map(|reading| reading.with_its_option()).collect::<Vec<_>>().join(" or ")
}
