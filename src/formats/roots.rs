//! The roots that the options name, and those that a graph gets when none is named.

use super::ReadOptions;
use super::draft::Draft;
use super::error::{Place, Result, Shown, bail};
use crate::graph::{Components, Node};
use crate::problem::{InstanceBuilder, Nodes, Objective, Range, Rule};

pub(super) fn named(options: &ReadOptions, builder: &InstanceBuilder) -> Result<Vec<Nodes>> {
    let find = |name: &str| builder.names.find(name);
    let root = |name: &String| {
        let unquoted = name.strip_prefix('"').and_then(|name| name.strip_suffix('"'));
        match find(name).or_else(|| find(unquoted?)) {
            _ if name == "*" => Ok(Nodes::All),
            Some(node) => Ok(Nodes::One(node)),
            None => bail!(at Place::Whole, "--root {}: the input has no such node", Shown(name)),
        }
    };
    options.roots.iter().map(root).collect()
}

/// With no root named, any node may be one, and the trees are as few as the graph allows.
pub(super) fn assume(draft: &mut Draft) {
    let builder = &mut draft.builder;
    if !builder.root_costs_for_all.is_empty() || builder.arcs.iter().any(|arc| arc.0 == arc.1) {
        return;
    }
    builder.root(Nodes::All, 0);
    let trees_are_settled = builder.rules.iter().any(|rule| matches!(rule, Rule::Trees(_)))
        || matches!(builder.objective, Some(Objective::MinimizeTrees | Objective::MaximizeTrees));
    if trees_are_settled {
        return draft.note("no --root given: any node may be a root");
    }
    let most = needed_sinks(builder).max(1);
    // A node that reaches two sink components needs only one of them.
    let may_stay_out = !builder.optional.is_empty() || !builder.prizes.is_empty();
    let range = Range { min: if may_stay_out { 1 } else { most }, max: most };
    builder.rule(Rule::Trees(vec![range]));
    draft.note(format!(
        "no --root or --trees given: any node may be a root, \
         and the forest has as few trees as the graph allows ({range})"
    ));
}

/// How many sink components some required node reaches.
fn needed_sinks(builder: &InstanceBuilder) -> u64 {
    let graph = builder.skeleton();
    let mut components = Components::default();
    components.compute(graph.order(), |node| graph.successors(node).iter().copied());
    let mut is_reached = required(builder);
    if !is_reached.contains(&false) {
        return components.sinks().count() as u64;
    }
    let mut pending: Vec<Node> = graph.nodes().filter(|&node| is_reached[node]).collect();
    let mut is_needed = vec![false; graph.order()];
    while let Some(node) = pending.pop() {
        is_needed[components.of(node).index()] = true;
        let is_new = |next: &&Node| !std::mem::replace(&mut is_reached[**next], true);
        pending.extend(graph.successors(node).iter().filter(is_new));
    }
    components.sinks().filter(|sink| is_needed[sink.index()]).count() as u64
}

/// Which nodes are in every forest by the statements alone.
fn required(builder: &InstanceBuilder) -> Vec<bool> {
    let mut is_required = vec![true; builder.order()];
    let mut set = |nodes: Nodes, value| match nodes {
        Nodes::All => is_required.fill(value),
        Nodes::One(node) => is_required[node] = value,
    };
    let prized = builder.prizes.iter().map(|line| &line.0);
    builder.optional.iter().chain(prized).for_each(|&nodes| set(nodes, false));
    for rule in &builder.rules {
        match *rule {
            Rule::Terminal(nodes) => set(nodes, true),
            Rule::Precedes(one, other) | Rule::Require(one, other) => {
                [one, other].into_iter().for_each(|node| set(node.into(), true));
            }
            _ => {}
        }
    }
    is_required
}
