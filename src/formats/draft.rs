//! The instance that a parser is filling in, kept within the limits, with notes for the user.

use std::fmt::Write;

use super::error::{Result, Shown, bail};
use super::limits::{self, MAX_ARCS, MAX_NODES};
use crate::graph::Node;
use crate::problem::{Cost, InstanceBuilder};

/// Up to this many nodes or arcs, nobody asks whether there is room for them.
const SMALL: u64 = 1 << 16;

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
    /// Columns or attributes that might hold costs, in a file that gives none by a usual name.
    pub(super) possible_costs: Vec<String>,
    notes: Vec<String>,
    /// The numbers of nodes and arcs that have been found to fit.
    room: (u64, u64),
    /// The first cost that was rounded, and how many were.
    rounded: Option<(String, u64)>,
    dropped_loops: u64,
    missing_costs: u64,
    statements: u64,
    /// The bytes of all the names, and how many were found to fit.
    name_bytes: (u64, u64),
}

impl Draft {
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

    #[inline]
    pub(super) fn cost(&mut self, word: &str) -> Result<Cost> {
        match Cost::parse_rounding(word) {
            Ok((cost, false)) => Ok(cost),
            Ok((cost, true)) => {
                self.rounded.get_or_insert_with(|| (format!("{} to {cost}", Shown(word)), 0)).1 +=
                    1;
                Ok(cost)
            }
            Err(error) => bail!("the cost {} is {error}", Shown(word)),
        }
    }

    /// The cost of an arc that has none, in a file where others do.
    pub(super) fn missing_cost(&mut self) -> Cost {
        self.missing_costs += 1;
        Cost::default()
    }

    pub(super) fn finish(mut self) -> (InstanceBuilder, Vec<String>) {
        if self.missing_costs > 0 && self.builder.arcs.has_costs() {
            self.note(format!(
                "assumed the cost 0 for {} with none",
                counted(self.missing_costs, "arc")
            ));
        }
        if self.dropped_loops > 0 {
            let loops = counted(self.dropped_loops, "loop");
            self.note(format!("dropped {loops}: in a graph file only --root names the roots"));
        }
        if let Some((first, count)) = self.rounded.take() {
            let costs = counted(count, "cost");
            self.note(format!("warning: {costs} rounded to 6 decimals, the first from {first}"));
        }
        (self.builder, self.notes)
    }
}

/// A quarter more, stopping once at the limit.
fn next_step(size: u64, limit: u64) -> u64 {
    (size + size / 4).min(limit).max(size + 1)
}

/// `1 tree`, `2 trees`.
pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
