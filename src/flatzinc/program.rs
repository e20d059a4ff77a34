//! A FlatZinc model as plain data. A constant in the place of a variable is a fixed variable.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::annotations::Strategy;
use crate::constraints::integer::Relation;
use crate::index::index_type;

index_type! {
    /// A variable of a [`Program`].
    pub(super) struct VarId
}

/// Increasing ranges with gaps between them.
pub(super) type Set = Arc<[RangeInclusive<i64>]>;

pub(super) fn set_contains(set: &[RangeInclusive<i64>], value: i64) -> bool {
    set.get(set.partition_point(|range| *range.end() < value)).is_some_and(|r| r.contains(&value))
}

/// A FlatZinc model, read and found to be supported.
#[derive(Debug, Default)]
pub struct Program {
    pub(super) variables: Vec<Variable>,
    /// Each with its line.
    pub(super) constraints: Vec<(usize, Constraint)>,
    pub(super) outputs: Vec<Output>,
    pub(super) objective: Option<Objective>,
    pub(super) strategy: Strategy,
}

#[derive(Debug)]
pub(super) struct Variable {
    pub(super) line: usize,
    pub(super) domain: Set,
    /// The compiler made it, or a constraint defines it, so it is a poor one to branch on.
    pub(super) auxiliary: bool,
}

#[derive(Debug)]
pub(super) struct Output {
    pub(super) name: String,
    pub(super) is_bool: bool,
    /// The index sets of an array; none for a single variable.
    pub(super) dimensions: Vec<RangeInclusive<i64>>,
    pub(super) vars: Vec<VarId>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Objective {
    pub(super) var: VarId,
    pub(super) maximize: bool,
}

/// Indices and nodes count from 1. `holds` is the Boolean that reifies a constraint.
#[derive(Debug)]
pub(super) enum Constraint {
    Linear(Linear),
    Arithmetic {
        operation: Operation,
        x: VarId,
        y: VarId,
        result: VarId,
    },
    Abs {
        x: VarId,
        result: VarId,
    },
    Extremum {
        largest: bool,
        vars: Vec<VarId>,
        result: VarId,
    },
    Member {
        var: VarId,
        set: Set,
        holds: Option<VarId>,
    },
    Clause {
        positive: Vec<VarId>,
        negative: Vec<VarId>,
        holds: Option<VarId>,
    },
    Conjunction {
        vars: Vec<VarId>,
        holds: VarId,
    },
    Xor(Vec<VarId>),
    Element {
        index: VarId,
        entries: Vec<i64>,
        result: VarId,
    },
    ElementVar {
        index: VarId,
        entries: Vec<VarId>,
        result: VarId,
    },
    AllDifferent {
        vars: Vec<VarId>,
        filtering: Option<Filtering>,
    },
    Table {
        vars: Vec<VarId>,
        rows: Vec<i64>,
    },
    /// Each list comes with the number of its first position.
    Inverse([(Vec<VarId>, i64); 2]),
    Disjunctive {
        starts: Vec<VarId>,
        durations: Vec<VarId>,
    },
    Cumulative(Box<Cumulative>),
    Circuit(Vec<VarId>),
    Subcircuit(Vec<VarId>),
    Partition(Box<Partition>),
    Subtree(Box<Subtree>),
    /// The chosen edges reach each chosen node from the root, or else from any one of them.
    Reachable(Box<Subgraph>),
    Dag(Box<Subgraph>),
}

/// The strength that an annotation asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Filtering {
    Values,
    Bounds,
    Domain,
}

#[derive(Debug)]
pub(super) struct Linear {
    pub(super) terms: Vec<(i64, VarId)>,
    pub(super) relation: Relation,
    pub(super) constant: i64,
    pub(super) holds: Option<VarId>,
    pub(super) filtering: Option<Filtering>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    Times,
    Divide,
    Remainder,
    Power,
}

/// The `tree` constraint on father variables. Its weights are a square matrix, row by row.
#[derive(Debug)]
pub(super) struct Partition {
    pub(super) trees: VarId,
    pub(super) fathers: Vec<VarId>,
    pub(super) cost: Option<Cost>,
}

#[derive(Debug)]
pub(super) struct Cost {
    pub(super) weights: Vec<i64>,
    pub(super) total: VarId,
}

impl Cost {
    /// Whether sums and differences of these weights stay well within the range of a variable.
    pub(super) fn accepts(weights: &[i64]) -> bool {
        weights.iter().map(|weight| u128::from(weight.unsigned_abs())).sum::<u128>() < 1 << 56
    }
}

#[derive(Debug)]
pub(super) struct Cumulative {
    pub(super) starts: Vec<VarId>,
    pub(super) durations: Vec<VarId>,
    pub(super) usages: Vec<VarId>,
    pub(super) capacity: VarId,
}

/// A Boolean for each node and edge of a graph.
#[derive(Debug)]
pub(super) struct Subgraph {
    /// The edges must lead away from the root.
    pub(super) directed: bool,
    /// The two ends of each edge, counted from 0. An edge to a missing node cannot be chosen.
    pub(super) ends: Vec<Option<(usize, usize)>>,
    pub(super) nodes: Vec<VarId>,
    pub(super) edges: Vec<VarId>,
    pub(super) root: Option<VarId>,
}

/// The chosen nodes and edges of a graph form one tree.
#[derive(Debug)]
pub(super) struct Subtree {
    pub(super) graph: Subgraph,
    /// The tree is a path from the root to this node.
    pub(super) target: Option<VarId>,
    pub(super) cost: Option<Cost>,
}
