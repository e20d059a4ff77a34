//! Which shortcuts an instance allows.
//!
//! Each is sound only under some rules, and an optimum that one loses is lost without a trace. So
//! every rule and every objective answers for each shortcut, in a `match` with no wildcard: a new
//! one does not compile until it has.

use crate::problem::{DecimalRange, Instance, Objective, Range, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shortcut {
    /// Any forest of the right size will do, so no search is needed.
    NoSearch,
    /// Any node of an undirected tree serves as its root, so one can be chosen beforehand.
    ChosenRoot,
    /// An optional leaf can leave a solution, unless a rule names it.
    DroppedLeaves,
    /// Search may decide an edge before its direction.
    Edges,
    /// The order along a path matters only to precedences, so the moves of a tour keep to the rules.
    Tour,
    /// Each node pays for one pick and for nothing else, so a constant can be taken off every pick.
    ShiftedCosts,
    /// Only the nodes of a forest and its cost matter, so edges can be merged, bypassed and dropped.
    Reduction,
}

impl Shortcut {
    pub(super) fn suits(self, instance: &Instance) -> bool {
        let mut rules = instance.rules.iter().filter(|rule| !is_vacuous(rule));
        rules.all(|rule| self.suits_rule(rule, instance.objective))
            && instance.objective.is_none_or(|objective| self.suits_objective(objective))
            && (self.suits_optional_nodes() || !instance.optional.contains(&true))
    }

    fn suits_rule(self, rule: &Rule, objective: Option<Objective>) -> bool {
        use Rule::*;
        // Such a range rules out no forest in favour of a worse one.
        let bars_only_worse = |range: &DecimalRange| match objective {
            Some(Objective::MinimizeCost) => range.min.is_none(),
            Some(Objective::MaximizeCost) => range.max.is_none(),
            _ => false,
        };
        match self {
            Self::NoSearch | Self::Reduction => match rule {
                Trees(_) | Terminal(_) => true,
                Children(..) | Degree(..) | Depth(..) | Reach(..) | Cost(_) => false,
                Load(..) | DecimalLoad(..) | Capacity(..) | DecimalCapacity(..) | Cable { .. } => {
                    false
                }
                Precedes(..) | Incomparable(..) | Noncrossing | Require(..) | Custom(_) => false,
            },
            Self::ChosenRoot => match rule {
                Trees(_) | Degree(..) | Terminal(_) | Noncrossing => true,
                Require(one, other) => one != other,
                Cost(range) => bars_only_worse(range),
                Children(..) | Depth(..) | Reach(..) => false,
                Load(..) | DecimalLoad(..) | Capacity(..) | DecimalCapacity(..) | Cable { .. } => {
                    false
                }
                Precedes(..) | Incomparable(..) | Custom(_) => false,
            },
            Self::DroppedLeaves => match rule {
                Trees(_) | Depth(..) | Reach(..) | Capacity(..) | DecimalCapacity(..) => true,
                Precedes(..) | Incomparable(..) | Noncrossing | Terminal(_) | Require(..) => true,
                Children(_, range) | Degree(_, range) | Load(_, range) => range.min == 0,
                DecimalLoad(_, range) => range.min.is_none(),
                Cost(range) => bars_only_worse(range),
                // A leaf can lift its ancestors to a cable that scores better.
                Cable { .. } | Custom(_) => false,
            },
            // Sound under any rule, but those that filter by direction want decisions on arcs.
            Self::Edges => match rule {
                Trees(_) | Children(..) | Degree(..) | Terminal(_) => true,
                Noncrossing | Require(..) | Cost(_) => true,
                Load(..) | DecimalLoad(..) | Capacity(..) | DecimalCapacity(..) | Cable { .. } => {
                    false
                }
                Depth(..) | Reach(..) | Precedes(..) | Incomparable(..) | Custom(_) => false,
            },
            Self::Tour => match rule {
                Trees(_) | Children(..) | Degree(..) | Precedes(..) | Terminal(_) => true,
                Cost(range) => bars_only_worse(range),
                Load(..) | DecimalLoad(..) | Capacity(..) | DecimalCapacity(..) | Cable { .. } => {
                    false
                }
                Depth(..) | Reach(..) | Incomparable(..) | Noncrossing | Require(..)
                | Custom(_) => false,
            },
            Self::ShiftedCosts => match rule {
                Trees(_) | Children(..) | Degree(..) | Depth(..) | Reach(..) | Cost(_) => true,
                Load(..) | DecimalLoad(..) | Capacity(..) | DecimalCapacity(..) | Terminal(_) => {
                    true
                }
                Precedes(..) | Incomparable(..) | Noncrossing | Require(..) | Custom(_) => true,
                Cable { .. } => false,
            },
        }
    }

    fn suits_objective(self, objective: Objective) -> bool {
        match objective {
            // A sum of the picks' scores, which is what every shortcut compares.
            Objective::MinimizeCost | Objective::MaximizeCost => true,
            Objective::MinimizeTrees | Objective::MaximizeTrees => {
                !matches!(self, Self::ShiftedCosts | Self::Reduction)
            }
        }
    }

    fn suits_optional_nodes(self) -> bool {
        match self {
            Self::ChosenRoot | Self::DroppedLeaves | Self::Tour | Self::Reduction => true,
            Self::NoSearch | Self::Edges | Self::ShiftedCosts => false,
        }
    }
}

fn is_vacuous(rule: &Rule) -> bool {
    use Rule::*;
    matches!(rule, Children(_, range) | Degree(_, range) | Depth(_, range) | Load(_, range) if *range == Range::ANY)
}
