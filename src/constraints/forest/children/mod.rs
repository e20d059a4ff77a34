//! Each node's number of children, within a range that depends on whether it is a root.
//!
//! Two trailed counters a node follow the removals: its sure children and its possible ones.

mod backoff;
mod matching;
mod sum;

use std::rc::Rc;

use super::{Assignment, ForestVars};
use crate::engine::{
    Atom, Conflict, Context, Events, IntVar, Model, Priority, Propagator, Reason, State,
    Subscriptions, Trailed,
};
use crate::graph::Node;
use crate::stop::{Metered, spend};

/// The fewest and the most children of a node in the forest. Either range may be empty.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ChildRanges {
    pub(crate) as_root: (i64, i64),
    pub(crate) as_child: (i64, i64),
}

/// The number of children of each node, as a variable.
#[derive(Debug)]
pub(super) struct ChildCounts {
    pub(super) counts: Vec<IntVar>,
    pub(super) ranges: Vec<ChildRanges>,
}

impl Model {
    /// For each node, the number of other nodes that pick it.
    pub fn child_counts(&mut self, forest: &Rc<ForestVars>) -> Vec<IntVar> {
        let any = (0, forest.order() as i64);
        let free = || vec![ChildRanges { as_root: any, as_child: any }; forest.order()];
        forest.children.get_or_init(|| ChildCounts::post(self, forest, free())).counts.clone()
    }

    /// The first call for child counts, with their ranges.
    pub(crate) fn children_within(&mut self, forest: &Rc<ForestVars>, ranges: Vec<ChildRanges>) {
        let counts = ChildCounts::post(self, forest, ranges);
        forest.children.set(counts).expect("child counts are posted once");
    }
}

impl ForestVars {
    /// An upper bound, which also follows from the ranges before they have been propagated.
    pub(super) fn most_children(&self, state: &State, node: Node) -> i64 {
        self.children.get().map_or(i64::MAX, |children| {
            let ChildRanges { as_root, as_child } = children.ranges[node];
            state.max(children.counts[node]).min(as_root.1.max(as_child.1))
        })
    }
}

impl ChildCounts {
    fn post(model: &mut Model, forest: &Rc<ForestVars>, ranges: Vec<ChildRanges>) -> Rc<Self> {
        let (mut counts, mut tallies) = (Vec::new(), Vec::new());
        for node in forest.graph.nodes() {
            let arcs = || forest.predecessors.of(node).iter().map(|&tail| forest.arc(tail, node));
            spend(4 * forest.predecessors.of(node).len());
            let sure = arcs().filter(|arc| arc.is_certain(model.state())).count() as i64;
            let possible = arcs().filter(|arc| arc.is_possible(model.state())).count() as i64;
            counts.push(model.int_var(sure..=possible));
            tallies.push(Tally { sure: model.trailed(sure), possible: model.trailed(possible) });
        }
        let limits = Rc::new(Self { counts, ranges });
        model.post(Children {
            forest: Rc::clone(forest),
            limits: Rc::clone(&limits),
            tallies,
            touched: forest.graph.nodes().collect(),
        });
        sum::post(model, forest, &limits);
        matching::post(model, forest, &limits);
        limits
    }
}

/// The arcs or edges of a node that are taken, and those taken or still open.
#[derive(Clone, Copy)]
pub(super) struct Tally {
    pub(super) sure: Trailed<i64>,
    pub(super) possible: Trailed<i64>,
}

impl Tally {
    #[inline]
    pub(super) fn count_taken(self, state: &mut State) {
        self.sure.set(state, self.sure.get(state) + 1);
    }

    #[inline]
    pub(super) fn count_lost(self, state: &mut State) {
        self.possible.set(state, self.possible.get(state) - 1);
    }
}

/// Cites why the number of `links` that are taken, less `count`, is not from `least` to `most`.
pub(super) fn cite_miscount(
    reason: &mut Reason<'_>,
    links: impl Iterator<Item = Assignment> + Clone,
    count: IntVar,
    (least, most): (i64, i64),
) -> bool {
    let ((min, max), all) = (reason.bounds(count), links.clone().count() as i64);
    spend(4 * all as usize);
    cite_many(reason, links.clone().map(Assignment::atom), max + most + 1, Atom::AtMost(count, max))
        || cite_many(
            reason,
            links.map(Assignment::denial),
            all - min - least + 1,
            Atom::AtLeast(count, min),
        )
}

/// Cites so many of the atoms, and one more, if so many hold.
pub(super) fn cite_many(
    reason: &mut Reason<'_>,
    atoms: impl Iterator<Item = Atom>,
    count: i64,
    besides: Atom,
) -> bool {
    let mut true_ones: Vec<Atom> = atoms.filter(|&atom| reason.holds(atom)).collect();
    if (true_ones.len() as i64) < count {
        return false;
    }
    true_ones.sort_by_cached_key(|&atom| !reason.is_given(atom));
    reason.cite_if_true(true_ones.iter().copied().take(count.max(0) as usize).chain([besides]))
}

struct Children {
    forest: Rc<ForestVars>,
    limits: Rc<ChildCounts>,
    tallies: Vec<Tally>,
    touched: Vec<Node>,
}

impl Propagator for Children {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.track_all(&self.forest.fathers, Events::REMOVAL);
        subscriptions.track_all(&self.limits.counts, Events::BOUNDS);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        for change in context.changes() {
            let node = Node::new(change.tag());
            self.touched.push(node);
            if change.var() == self.limits.counts[node] {
                continue;
            }
            let first_lost = self.touched.len();
            let lost = context.removed_values(change).filter_map(|value| self.forest.node(value));
            self.touched.extend(lost.filter(|&head| head != node));
            for &head in &self.touched[first_lost..] {
                self.tallies[head].count_lost(context);
            }
            if change.events().intersects(Events::INSTANTIATION)
                && let Some(father) = self.forest.fixed_father(context, node)
            {
                self.tallies[father].count_taken(context);
                self.touched.push(father);
            }
        }
        let result =
            self.touched.iter().metered(5).try_for_each(|&node| self.filter(context, node));
        self.touched.clear();
        result
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        self.forest.suspects(reason, &self.limits.counts).into_iter().any(|node| {
            let arcs =
                self.forest.predecessors.of(node).iter().map(|&tail| self.forest.arc(tail, node));
            cite_miscount(reason, arcs, self.limits.counts[node], (0, 0))
                || reason.attempt(|reason| self.cite_no_role(reason, node))
        })
    }
}

impl Children {
    /// The tallies may lag behind this run's own changes, which only makes it prune less.
    fn filter(&self, state: &mut State, node: Node) -> Result<(), Conflict> {
        let count = self.limits.counts[node];
        let Tally { sure, possible } = self.tallies[node];
        let (sure, possible) = (sure.get(state), possible.get(state));
        state.set_min(count, sure)?;
        state.set_max(count, possible)?;
        self.fit_roles(state, node)?;

        let is_full = sure == state.max(count);
        if sure < possible && (is_full || possible == state.min(count)) {
            spend(2 * self.forest.predecessors.of(node).len());
            for &tail in self.forest.predecessors.of(node) {
                let arc = self.forest.arc(tail, node);
                if arc.is_open(state) {
                    if is_full { arc.forbid(state)? } else { arc.impose(state)? }
                }
            }
        }
        Ok(())
    }

    /// Drops the roles whose range the count cannot meet, and keeps the count within the others.
    fn fit_roles(&self, state: &mut State, node: Node) -> Result<(), Conflict> {
        let (forest, count) = (&self.forest, self.limits.counts[node]);
        let (ranges, roles) = (self.limits.ranges[node], forest.roles(state, node));
        let (fewest, most) = (state.min(count), state.max(count));
        let mut hull = (i64::MAX, i64::MIN);
        let mut fits = |(min, max): (i64, i64)| {
            let fits = min.max(fewest) <= max.min(most);
            if fits {
                hull = (hull.0.min(min), hull.1.max(max));
            }
            fits
        };
        if roles.root && !fits(ranges.as_root) {
            forest.arc(node, node).forbid(state)?;
        }
        if roles.out && !fits((0, 0)) {
            forest.stays_out(node).forbid(state)?;
        }
        if roles.child && !fits(ranges.as_child) {
            let is_no_arc = |value| forest.node(value).is_none_or(|head| head == node);
            state.retain(forest.fathers[node], |_, value| is_no_arc(value))?;
        }
        state.set_min(count, hull.0)?;
        state.set_max(count, hull.1)
    }

    /// Each role is gone, or has a range that the count cannot meet.
    fn cite_no_role(&self, reason: &mut Reason<'_>, node: Node) -> bool {
        let (forest, count) = (&self.forest, self.limits.counts[node]);
        let misses = |reason: &mut Reason<'_>, (min, max): (i64, i64)| {
            min > max
                || reason.min(count) > max && reason.cite_if_true([Atom::AtLeast(count, max + 1)])
                || reason.max(count) < min && reason.cite_if_true([Atom::AtMost(count, min - 1)])
        };
        let ChildRanges { as_root, as_child } = self.limits.ranges[node];
        for (role, range) in [(forest.arc(node, node), as_root), (forest.stays_out(node), (0, 0))] {
            let is_gone = role.denial();
            if !(reason.is_given(is_gone)
                || misses(reason, range)
                || reason.cite_if_true([is_gone]))
            {
                return false;
            }
        }
        if !misses(reason, as_child) {
            forest.cite_no_father(reason, node);
            return forest.heads_in(reason, node).all(|head| head == node);
        }
        true
    }
}
