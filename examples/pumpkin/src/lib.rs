//! `tree(NTREE, VER)` for Pumpkin, on treesolve's plug-in. This file is all that a model needs.
//!
//! The propagator stacks up what it has told the plug-in and what the plug-in has concluded, and
//! trails only the stack's length. A position in the stack is the code of a lazy reason.

use std::collections::BTreeSet;

use pumpkin_solver::Solver;
use pumpkin_solver::core::predicates::Predicate;
use pumpkin_solver::core::proof::{ConstraintTag, InferenceCode};
use pumpkin_solver::core::propagation::{
    DomainEvents, EnqueueDecision, EventsToRegister, ExplanationContext, LazyExplanation, LocalId,
    NotificationContext, OpaqueDomainEvent, PropagationContext, Propagator, PropagatorConstructor,
    PropagatorConstructorContext, PropagatorSpec, ReadDomains, RuntimeCheckers, TrailedInteger,
};
use pumpkin_solver::core::results::CSPSolverExecutionFlag;
use pumpkin_solver::core::state::{PropagationStatusCP, PropagatorConflict};
use pumpkin_solver::core::variables::IntegerVariable;
use pumpkin_solver::core::{declare_inference_label, predicate};
use treesolve::tree::{Claim, Explainer, Plugin, Pruning, TreeCount, Witness};
use treesolve::{Digraph, Node};

declare_inference_label!(Tree);

/// Node `i` picks the node `fathers[i]`, or itself to be a root, and the picks form `trees` trees.
pub fn tree<Var: IntegerVariable + 'static>(
    solver: &mut Solver,
    trees: Var,
    fathers: &[Var],
    tag: ConstraintTag,
) {
    let order = i32::try_from(fathers.len()).expect("Pumpkin's values have 32 bits");
    for (var, max) in fathers.iter().map(|father| (father, order - 1)).chain([(&trees, order)]) {
        solver.add_clause([predicate![var >= 0]], tag);
        solver.add_clause([predicate![var <= max]], tag);
    }
    // Clauses narrow the domains only once they are propagated.
    if solver.propagate_to_fixpoint() == CSPSolverExecutionFlag::Feasible {
        let code = InferenceCode::new(tag, Tree);
        solver.add_propagator(Scope { trees, fathers: fathers.to_vec(), code });
    }
}

/// The variables, and their translation to and from the plug-in's terms.
#[derive(Clone)]
struct Scope<Var> {
    trees: Var,
    fathers: Vec<Var>,
    code: InferenceCode,
}

fn node(value: i32) -> Node {
    Node::new(value as usize)
}

fn value(node: Node) -> i32 {
    node.index() as i32
}

impl<Var: IntegerVariable> Scope<Var> {
    fn digraph(&self, domains: &impl ReadDomains) -> Digraph {
        let arcs = self.fathers.iter().zip(0..).flat_map(|(father, tail)| {
            domains.iterate_domain(father).map(move |head| (node(tail), node(head)))
        });
        Digraph::new(self.fathers.len(), arcs)
    }

    fn tree_count(&self, domains: &impl ReadDomains, moment: usize) -> TreeCount {
        TreeCount {
            min: domains.lower_bound_at_trail_position(&self.trees, moment) as usize,
            max: domains.upper_bound_at_trail_position(&self.trees, moment) as usize,
        }
    }

    /// What the plug-in concludes.
    fn filter(&self, plugin: &mut Witness, domains: &impl ReadDomains) -> Vec<Claim> {
        let (before, mut prunings) = (self.tree_count(domains, NOW), Vec::new());
        let answer = plugin.filter(before, &mut prunings);
        let mut claims: Vec<Claim> = prunings.into_iter().map(Claim::Pruning).collect();
        match answer {
            Ok(TreeCount { min, max }) => {
                claims.extend((min > before.min).then_some(Claim::AtLeast(min)));
                claims.extend((max < before.max).then_some(Claim::AtMost(max)));
            }
            Err(_) => claims.push(Claim::Infeasible),
        }
        claims
    }

    /// `None` for a failure.
    fn predicate(&self, claim: Claim) -> Option<Predicate> {
        let (trees, fathers) = (&self.trees, &self.fathers);
        match claim {
            Claim::Pruning(Pruning::Remove(tail, head)) => {
                Some(fathers[tail].disequality_predicate(value(head)))
            }
            Claim::Pruning(Pruning::Fix(tail, head)) => {
                Some(fathers[tail].equality_predicate(value(head)))
            }
            Claim::AtLeast(count) => Some(predicate![trees >= count as i32]),
            Claim::AtMost(count) => Some(predicate![trees <= count as i32]),
            _ => None,
        }
    }

    /// The reason for a claim, from the domains at this position of Pumpkin's trail.
    fn reason(
        &self,
        explainer: &mut Explainer,
        claim: Claim,
        domains: &impl ReadDomains,
        moment: usize,
    ) -> Vec<Predicate> {
        let is_live = |tail: Node, head| {
            domains.contains_at_trail_position(&self.fathers[tail], value(head), moment)
        };
        let reason = explainer.explain(claim, self.tree_count(domains, moment), is_live);
        let reason = reason.expect("the plug-in's claims follow from the domains");
        let bounds = [reason.min_trees.map(Claim::AtLeast), reason.max_trees.map(Claim::AtMost)];
        let arcs = reason.missing.iter().map(|&(x, y)| Claim::Pruning(Pruning::Remove(x, y)));
        arcs.chain(bounds.into_iter().flatten()).filter_map(|fact| self.predicate(fact)).collect()
    }

    fn conflict(&self, reason: Vec<Predicate>) -> PropagationStatusCP {
        let inference_code = self.code.clone();
        Err(PropagatorConflict { conjunction: reason.into(), inference_code }.into())
    }
}

/// A position after every entry of the trail.
const NOW: usize = usize::MAX;

#[derive(Clone)]
struct TreePropagator<Var> {
    scope: Scope<Var>,
    plugin: Witness,
    explainer: Explainer,
    /// The plug-in's arcs, with those that a fixed father hides.
    heads: Vec<BTreeSet<Node>>,
    is_fixed: Vec<bool>,
    /// The nodes that Pumpkin has named since the last wake-up.
    changed: Vec<Node>,
    history: Vec<Claim>,
    /// How much of the history belongs to this branch.
    valid: TrailedInteger,
    reason: Vec<Predicate>,
}

impl<Var: IntegerVariable + 'static> PropagatorConstructor for Scope<Var> {
    type PropagatorImpl = TreePropagator<Var>;

    fn create(
        self,
        mut context: PropagatorConstructorContext,
    ) -> PropagatorSpec<TreePropagator<Var>> {
        let mut registration = EventsToRegister::empty();
        for (var, id) in self.fathers.iter().chain([&self.trees]).zip(0..) {
            registration.add(var, DomainEvents::ANY_INT, LocalId::from(id));
        }
        let graph = self.digraph(&context);
        let propagator = TreePropagator {
            heads: graph.nodes().map(|n| graph.successors(n).iter().copied().collect()).collect(),
            is_fixed: vec![false; graph.order()],
            changed: graph.nodes().collect(),
            history: Vec::new(),
            valid: context.new_trailed_integer(0),
            reason: Vec::new(),
            plugin: Witness::new(graph.clone()),
            explainer: Explainer::new(graph),
            scope: self,
        };
        PropagatorSpec { registration, checkers: RuntimeCheckers::empty(), propagator }
    }
}

impl<Var: IntegerVariable> TreePropagator<Var> {
    fn record(&mut self, claim: Claim) {
        self.history.push(claim);
        match claim {
            Claim::Pruning(Pruning::Remove(tail, head)) => _ = self.heads[tail].remove(&head),
            Claim::Pruning(Pruning::Fix(tail, _)) => self.is_fixed[tail] = true,
            _ => {}
        }
    }

    fn take_back(&mut self, valid: usize) {
        for claim in self.history.drain(valid..).rev() {
            match claim {
                Claim::Pruning(Pruning::Remove(tail, head)) => {
                    self.heads[tail].insert(head);
                    self.plugin.restore_arc(tail, head);
                }
                Claim::Pruning(Pruning::Fix(tail, _)) => {
                    self.is_fixed[tail] = false;
                    self.plugin.unfix(tail);
                }
                _ => {}
            }
        }
    }

    fn report(&mut self, tail: Node, domains: &impl ReadDomains) {
        let father = &self.scope.fathers[tail];
        if let Some(head) = domains.fixed_value(father).map(node) {
            self.plugin.fix(tail, head);
            return self.record(Claim::Pruning(Pruning::Fix(tail, head)));
        }
        for head in self.heads[tail].extract_if(.., |&head| !domains.contains(father, value(head)))
        {
            self.plugin.remove_arc(tail, head);
            self.history.push(Claim::Pruning(Pruning::Remove(tail, head)));
        }
    }
}

impl<Var: IntegerVariable + 'static> Propagator for TreePropagator<Var> {
    fn name(&self) -> &str {
        "Tree"
    }

    fn notify(
        &mut self,
        _: NotificationContext,
        id: LocalId,
        _: OpaqueDomainEvent,
    ) -> EnqueueDecision {
        let tail = Node::new(id.unpack() as usize);
        if tail.index() < self.heads.len() && self.changed.last() != Some(&tail) {
            self.changed.push(tail);
        }
        EnqueueDecision::Enqueue
    }

    /// Pumpkin wakes it again after its own changes, which covers holes and repeated variables.
    fn propagate(&mut self, mut context: PropagationContext) -> PropagationStatusCP {
        self.take_back(context.read_trailed_integer(self.valid) as usize);
        while let Some(tail) = self.changed.pop() {
            if !self.is_fixed[tail] {
                self.report(tail, &context);
            }
        }
        let (claims, known) = (self.scope.filter(&mut self.plugin, &context), self.history.len());
        claims.iter().for_each(|&claim| self.record(claim));
        context.write_trailed_integer(self.valid, self.history.len() as i64);
        // A failure comes last, and needs none of the prunings before it.
        for (code, &claim) in claims.iter().enumerate().rev() {
            let Some(predicate) = self.scope.predicate(claim) else {
                let reason = self.scope.reason(&mut self.explainer, claim, &context, NOW);
                return self.scope.conflict(reason);
            };
            context.post(predicate, known + code)?;
        }
        Ok(())
    }

    fn lazy_explanation(&mut self, code: u64, context: ExplanationContext) -> LazyExplanation<'_> {
        let (claim, moment) = (self.history[code as usize], context.get_trail_position());
        self.reason = self.scope.reason(&mut self.explainer, claim, &context, moment);
        LazyExplanation { predicates: &self.reason, inference_code: self.scope.code.clone() }
    }

    /// Pumpkin's debug checks call this.
    fn propagate_from_scratch(&self, mut context: PropagationContext) -> PropagationStatusCP {
        let mut plugin = Witness::new(self.scope.digraph(&context));
        let mut explainer = self.explainer.clone();
        for claim in self.scope.filter(&mut plugin, &context).into_iter().rev() {
            let reason = self.scope.reason(&mut explainer, claim, &context, NOW);
            let Some(predicate) = self.scope.predicate(claim) else {
                return self.scope.conflict(reason);
            };
            context.post(predicate, (reason.into(), &self.scope.code))?;
        }
        Ok(())
    }
}
