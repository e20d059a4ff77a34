//! The instance that a parser is filling in, kept within the limits, with notes for the user.

use std::fmt::Write;

use super::ReadOptions;
use super::costs::Costs;
use super::error::{Result, bail};
use super::limits::{self, MAX_ARCS, MAX_NODES};
use super::words::counted;
use crate::graph::Node;
use crate::problem::{Cost, Distances, InstanceBuilder};

/// Up to this many nodes or arcs, nobody asks whether there is room for them.
const SMALL: u64 = 1 << 16;

/// How much of a problem a file states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// It has no roots yet.
    Graph,
    Problem,
    /// Its reader has put the roots of the options in place of the file's.
    RootedProblem,
}

/// How the arcs of a file are meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Direction {
    #[default]
    ChildToFather,
    FatherToChild,
    Both,
}

#[derive(Debug, Default)]
pub(super) struct Draft {
    pub(super) builder: InstanceBuilder,
    pub(super) direction: Direction,
    pub(super) costs: Costs,
    /// Those of a table of points, unless a statement names others.
    pub(super) implied_distances: Option<Distances>,
    /// Columns or attributes that might hold costs, in a file that gives none by a usual name.
    pub(super) possible_costs: Vec<String>,
    notes: Vec<String>,
    /// The numbers of nodes and arcs that have been found to fit.
    room: (u64, u64),
    keeps_rows: bool,
    dropped_loops: u64,
    statements: u64,
    /// The bytes of all the names, and how many were found to fit.
    name_bytes: (u64, u64),
}

impl Draft {
    pub(super) fn new(options: &ReadOptions) -> Result<Self> {
        let direction = match (options.undirected, options.reverse) {
            (true, _) => Direction::Both,
            (false, true) => Direction::FatherToChild,
            (false, false) => Direction::ChildToFather,
        };
        let costs = Costs::new(options)?;
        Ok(Self { direction, costs, keeps_rows: options.keep_rows, ..Self::default() })
    }

    pub(super) fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// Refuses a graph of this size unless it fits.
    pub(super) fn expect(&mut self, nodes: u64, arcs: u64) -> Result<()> {
        let (nodes, arcs) = (nodes.max(self.room.0), arcs.max(self.room.1));
        limits::admit(nodes, arcs, self.builder.order() as u64, self.builder.arcs.len() as u64)?;
        self.room = (nodes, arcs);
        Ok(())
    }

    /// The node with this name, which is declared if it is new.
    #[inline]
    pub(super) fn node(&mut self, name: &str) -> Result<Node> {
        if let Some(node) = self.builder.names.find(name) {
            return Ok(node);
        }
        let order = self.builder.order() as u64;
        if order >= self.room.0.max(SMALL) {
            self.expect(next_step(order, MAX_NODES), 0)?;
        }
        self.name_bytes.0 += name.len() as u64;
        if self.name_bytes.0 > self.name_bytes.1 {
            self.name_bytes.1 = limits::admit_names(self.name_bytes.0)?;
        }
        Ok(self.builder.names.add(name))
    }

    /// Declares the nodes `1` to `count`, and tells `declared` of each.
    pub(super) fn numbered_nodes(
        &mut self,
        count: u64,
        mut declared: impl FnMut(Node),
    ) -> Result<()> {
        self.expect(count, 0)?;
        let mut name = String::new();
        for number in 1..=count {
            name.clear();
            _ = write!(name, "{number}");
            declared(self.node(&name)?);
        }
        Ok(())
    }

    /// Counts a statement other than an arc, and refuses more of them than fit.
    pub(super) fn count_statement(&mut self) -> Result<()> {
        self.statements += 1;
        if self.statements.is_multiple_of(SMALL) {
            limits::admit_statements(self.statements)?;
        }
        Ok(())
    }

    /// Refuses to go past this many arcs unless more fit.
    #[inline]
    pub(super) fn make_room_for_arcs(&mut self, arcs: u64) -> Result<()> {
        if arcs >= self.room.1.max(SMALL) {
            self.expect(0, next_step(arcs, MAX_ARCS))?;
        }
        Ok(())
    }

    /// An arc as the file gives it; a loop makes a potential root.
    #[inline]
    pub(super) fn arc(&mut self, from: Node, to: Node, cost: Cost, both: bool) -> Result<()> {
        self.make_room_for_arcs(self.builder.arcs.len() as u64)?;
        let cost = self.costs.fixed.filter(|_| from != to).unwrap_or(cost);
        match if both && from != to { Direction::Both } else { self.direction } {
            Direction::ChildToFather => self.builder.arc(from, to, cost),
            Direction::FatherToChild => self.builder.arc(to, from, cost),
            Direction::Both => self.builder.edge(from, to, cost),
        };
        Ok(())
    }

    /// An arc of a graph file, whose loops are dropped.
    #[inline]
    pub(super) fn link(&mut self, from: Node, to: Node, cost: Cost, both: bool) -> Result<()> {
        if from == to {
            self.dropped_loops += 1;
            return Ok(());
        }
        self.arc(from, to, cost, both)
    }

    /// The same with its cost as a word, which may say that there is no such arc.
    #[inline]
    pub(super) fn link_at(&mut self, from: Node, to: Node, cost: &str, both: bool) -> Result<()> {
        let cost = if from == to { Some(Cost::default()) } else { self.costs.of_arc(cost)? };
        cost.map_or(Ok(()), |cost| self.link(from, to, cost, both))
    }

    /// Says which row of the input the latest arcs came from. With an empty id, its number is its id.
    #[inline]
    pub(super) fn end_row(&mut self, line: u64, id: &str) -> Result<()> {
        if self.keeps_rows {
            self.count_statement()?;
            self.builder.provenance.end_row(line, id, self.builder.arcs.len());
        }
        Ok(())
    }

    /// Stores the edges between points, whose costs the options change.
    pub(super) fn spell_out_distances(&mut self, options: &ReadOptions) -> Result<()> {
        if let Err(error) = self.builder.check_positions() {
            bail!("{error}");
        }
        let mut costs = Costs::new(options)?;
        for points in self.builder.take_all_points() {
            let count = points.nodes().count() as u64;
            let arcs = self.builder.arcs.len() as u64 + count * count.saturating_sub(1);
            if let Err(fault) = self.expect(0, arcs) {
                bail!("--scale and --cost need an arc for every two points, and {fault}");
            }
            if points.metric.diameter(points.sites.iter().flatten().copied()) >= i64::MAX as f64 {
                bail!("the points are too far apart for exact distances");
            }
            for (one, other, length) in points.edges() {
                let cost = costs.scaled(Cost::from_millionths(length))?;
                self.builder.edge(one, other, costs.fixed.unwrap_or(cost));
            }
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> (InstanceBuilder, Vec<String>) {
        if self.dropped_loops > 0 {
            let loops = counted(self.dropped_loops, "loop");
            self.note(format!("dropped {loops}: in a graph file only --root names the roots"));
        }
        self.notes.extend(self.costs.notes(self.builder.arcs.has_costs()));
        (self.builder, self.notes)
    }
}

/// A quarter more, stopping once at the limit.
fn next_step(size: u64, limit: u64) -> u64 {
    (size + size / 4).min(limit).max(size + 1)
}
