//! The first forests: each way to build one is tried and repaired, and the search starts from the one
//! that breaks the rules least, and then costs least.

use super::current::{Current, Score};
use super::greedy::{self, Growth};
use super::{Annealer, PROHIBITIVE, savings, sweep};
use crate::graph::Node;
use crate::stop::{Metered, spend};

/// For each node of the forest, and at most for each broken one.
const TRIES_TO_REPAIR: usize = 4;
const MOST_TRIES_TO_REPAIR: usize = 200;

enum Start {
    Savings { radial: f64 },
    Sweep { direction: usize },
    Greedy(Growth),
}

pub(super) struct Starts {
    untried: std::vec::IntoIter<Start>,
    first: Option<(Score, Vec<Node>)>,
}

impl Starts {
    pub(super) fn new(current: &Current<'_>) -> Self {
        let arcs = &current.arcs;
        let [cheapest, shallowest] = [Growth::Cheapest, Growth::Shallowest].map(Start::Greedy);
        let mut starts = Vec::new();
        if current.loads.is_none() || arcs.has_optional_nodes {
            starts.extend([cheapest, shallowest]);
        } else if arcs.nodes().all(|node| arcs.gate(node).is_some()) {
            starts.extend(savings::RADIAL_SHARES.map(|radial| Start::Savings { radial }));
            let directions = (0..sweep::STARTS).filter(|_| current.limits.noncrossing);
            starts.extend(directions.map(|direction| Start::Sweep { direction }));
            starts.extend([cheapest, shallowest]);
        } else {
            // Savings may well leave a branch with no way to a root.
            starts.extend([cheapest, Start::Savings { radial: 0.0 }, shallowest]);
        }
        Self { untried: starts.into_iter(), first: None }
    }
}

impl Annealer<'_> {
    /// Returns as soon as it has the first solution, and goes on at the next call. `None` if there is
    /// no forest to start from.
    pub(super) fn construct(&mut self) -> Option<()> {
        self.weights.reset(self.regret * PROHIBITIVE);
        while let Some(start) = self.starts.untried.next() {
            let (arcs, limits) = (&self.current.arcs, self.current.limits);
            let was_solved = self.best.price.is_some();
            let fathers = match start {
                Start::Savings { radial } => savings::merge(arcs, limits, radial),
                Start::Sweep { direction } => sweep::sweep(arcs, limits, direction),
                Start::Greedy(_) if was_solved && self.starts.first.is_some() => None,
                Start::Greedy(growth) => greedy::grow(arcs, limits, growth),
            };
            fathers.inspect(|fathers| self.try_start(fathers));
            if !was_solved && self.best.price.is_some() {
                return Some(());
            }
        }
        let (score, fathers) = self.starts.first.take()?;
        if score != self.current.score {
            self.current.replace(&fathers);
        }
        self.best.mark(self.current.arcs.nodes());
        self.next_cycle();
        Some(())
    }

    fn try_start(&mut self, fathers: &[Node]) {
        self.current.replace(fathers);
        self.best.follow(&self.current, self.current.arcs.nodes());
        self.repair();
        let own = self.current.score;
        let loses_to = |other: &Score| {
            (self.weights.rise(&other.excess, &own.excess), own.price) >= (0.0, other.price)
        };
        if !self.starts.first.as_ref().is_some_and(|first| loses_to(&first.0)) {
            self.starts.first = Some((own, self.current.fathers.clone()));
        }
    }

    /// Goes straight to the nodes at which a rule is broken, for as long as that mends a fair share.
    fn repair(&mut self) {
        let mut last_count = usize::MAX;
        while !self.current.score.excess.is_zero() {
            let nodes = self.current.arcs.nodes().metered(2);
            let broken: Vec<Node> = nodes.filter(|&node| self.current.is_broken_at(node)).collect();
            if broken.len() >= last_count - last_count / 10 {
                return;
            }
            last_count = broken.len();
            // A forest that is broken all over is not worth much work.
            let tries = (TRIES_TO_REPAIR * self.current.arcs.order() / (broken.len() + 1))
                .min(MOST_TRIES_TO_REPAIR);
            for node in broken {
                for attempt in 0..tries {
                    if !self.current.is_broken_at(node) {
                        break;
                    }
                    let (start, children) = (self.current.steps, self.current.children.of(node));
                    let child = children.get(self.random.index(children.len() + 1));
                    self.try_move(child.copied().unwrap_or(node), attempt % 4 == 0, self.regret);
                    spend((self.current.steps - start) as usize);
                }
            }
        }
    }
}
