//! What the C functions do once their pointers are references: check the arguments, and drive the
//! plug-in.

use std::ffi::{CStr, c_int};
use std::sync::Arc;

use crate::constraints::TreePropagator;
use crate::constraints::tree::{Mirror, ModuleTimes, TimedPlugin};
use crate::graph::{Digraph, Node};
use crate::tree::{Claim, Explainer, Pruning, TreeCount};

/// By their numbers in the header.
const ALGORITHMS: [TreePropagator; 3] =
    [TreePropagator::Witness, TreePropagator::Dominator, TreePropagator::Pluggable];
const TIMED: u32 = 1;

/// The header's results other than `TREESOLVE_OK`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Code {
    Infeasible = 1,
    BadPointer = -1,
    BadArgument = -2,
    NoSuchArc = -3,
    TooLarge = -4,
    InternalError = -5,
    NoReason = -6,
}

pub(super) fn result_text(result: c_int) -> &'static CStr {
    let texts = [
        (0, c"success"),
        (Code::Infeasible as c_int, c"no forest exists"),
        (Code::BadPointer as c_int, c"a pointer is null or misaligned"),
        (Code::BadArgument as c_int, c"an argument is out of range"),
        (Code::NoSuchArc as c_int, c"an arc is not in the digraph, or fathers are out of order"),
        (Code::TooLarge as c_int, c"the digraph is too large for this algorithm"),
        (Code::InternalError as c_int, c"internal error in treesolve"),
        (Code::NoReason as c_int, c"the claim does not follow from the domains"),
    ];
    texts.into_iter().find(|text| text.0 == result).map_or(c"unknown result", |text| text.1)
}

/// `treesolve_arc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub(super) struct CArc {
    pub(super) tail: u32,
    pub(super) head: u32,
}

/// `treesolve_claim`.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(super) struct CClaim {
    kind: c_int,
    arc: CArc,
    trees: u32,
}

/// `treesolve_reason`.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(super) struct CReason {
    missing: *const CArc,
    missing_count: usize,
    min_trees: u32,
    max_trees: u32,
}

/// `treesolve_plugin`.
pub(super) struct Handle {
    mirror: Mirror<TimedPlugin>,
    times: Option<Arc<ModuleTimes>>,
    prunings: Vec<Pruning>,
    removed: Vec<CArc>,
    /// Built when first needed.
    explainer: Option<Explainer>,
    missing: Vec<CArc>,
    /// A call has begun and not ended: between calls, that one panicked.
    pub(super) is_poisoned: bool,
}

impl Handle {
    pub(super) fn new(
        algorithm: c_int,
        flags: u32,
        order: u32,
        arcs: &[CArc],
    ) -> Result<Self, Code> {
        let algorithm = usize::try_from(algorithm).ok().and_then(|index| ALGORITHMS.get(index));
        let &algorithm = algorithm.ok_or(Code::BadArgument)?;
        if flags & !TIMED != 0 || order == 0 || arcs.iter().any(|a| a.tail.max(a.head) >= order) {
            return Err(Code::BadArgument);
        }
        let order = order as usize;
        if algorithm.largest_order().is_some_and(|largest| order > largest) {
            return Err(Code::TooLarge);
        }
        // Asked first so that a wild order takes no memory.
        if arcs.len() < order {
            return Err(Code::Infeasible);
        }
        let graph = Digraph::new(order, arcs.iter().map(|arc| (node(arc.tail), node(arc.head))));
        if graph.nodes().any(|tail| graph.successors(tail).is_empty()) {
            return Err(Code::Infeasible);
        }
        let times = (flags & TIMED != 0).then(Arc::default);
        let make = TimedPlugin::maker(algorithm, times.clone()).ok_or(Code::BadArgument)?;
        let mirror = Mirror::new(graph, make);
        let (prunings, removed, explainer, missing) = Default::default();
        Ok(Self { mirror, times, prunings, removed, explainer, missing, is_poisoned: false })
    }

    pub(super) fn set_fathers(&mut self, tail: u32, fathers: &[u32]) -> Result<(), Code> {
        let tail = self.known_node(tail)?;
        let heads = fathers.iter().copied().map(node);
        let mut possible = self.mirror.graph().successors(tail).iter();
        if !heads.clone().all(|head| possible.any(|&other| other == head)) {
            return Err(Code::NoSuchArc);
        }
        self.mirror.set_heads(tail, heads);
        Ok(())
    }

    pub(super) fn set_arc(&mut self, tail: u32, head: u32, is_live: bool) -> Result<(), Code> {
        let (tail, head) = (self.known_node(tail)?, self.known_node(head)?);
        self.mirror.graph().find_arc(tail, head).ok_or(Code::NoSuchArc)?;
        self.mirror.set_arc(tail, head, is_live);
        Ok(())
    }

    /// The new bounds on the number of trees, and the arcs removed.
    pub(super) fn filter(&mut self, min: u32, max: u32) -> Result<((u32, u32), &[CArc]), Code> {
        let trees = TreeCount { min: min as usize, max: max as usize };
        let trees = trees.within(0, self.mirror.graph().order());
        let trees = trees.and_then(|trees| self.mirror.filter(trees, &mut self.prunings));
        let trees = trees.map_err(|_| Code::Infeasible)?;
        self.removed.clear();
        for &pruning in &self.prunings {
            match pruning {
                Pruning::Remove(tail, head) => self.removed.push(arc(tail, head)),
                Pruning::Fix(tail, _) => {
                    self.removed.extend(self.mirror.hidden_heads(tail).map(|head| arc(tail, head)));
                }
            }
        }
        Ok(((trees.min as u32, trees.max as u32), &self.removed))
    }

    pub(super) fn explain(
        &mut self,
        CClaim { kind, arc: CArc { tail, head }, trees }: CClaim,
        min: u32,
        max: u32,
        was_live: impl Fn(CArc) -> bool,
    ) -> Result<CReason, Code> {
        // By their numbers in the header.
        let claim = match kind {
            0 => Claim::Pruning(Pruning::Remove(self.known_node(tail)?, self.known_node(head)?)),
            1 => Claim::AtLeast(trees as usize),
            2 => Claim::AtMost(trees as usize),
            3 => Claim::Infeasible,
            _ => return Err(Code::BadArgument),
        };
        let graph = self.mirror.graph();
        let explainer = self.explainer.get_or_insert_with(|| Explainer::new(graph.clone()));
        let trees = TreeCount { min: min as usize, max: max as usize };
        let reason = explainer.explain(claim, trees, |tail, head| was_live(arc(tail, head)));
        let reason = reason.ok_or(Code::NoReason)?;
        self.missing.clear();
        self.missing.extend(reason.missing.iter().map(|&(tail, head)| arc(tail, head)));
        let narrow = |count: usize| u32::try_from(count).unwrap_or(u32::MAX);
        Ok(CReason {
            missing: self.missing.as_ptr(),
            missing_count: self.missing.len(),
            min_trees: reason.min_trees.map_or(0, narrow),
            max_trees: reason.max_trees.map_or(u32::MAX, narrow),
        })
    }

    pub(super) fn times(&self) -> Result<&ModuleTimes, Code> {
        self.times.as_deref().ok_or(Code::BadArgument)
    }

    fn known_node(&self, number: u32) -> Result<Node, Code> {
        let is_known = (number as usize) < self.mirror.graph().order();
        is_known.then(|| node(number)).ok_or(Code::BadArgument)
    }
}

fn node(number: u32) -> Node {
    Node::new(number as usize)
}

fn arc(tail: Node, head: Node) -> CArc {
    CArc { tail: tail.index() as u32, head: head.index() as u32 }
}
