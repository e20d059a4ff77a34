//! A reason, and how it is said.

use std::fmt;

use crate::graph::Node;
use crate::problem::{Instance, Range};

/// A longer list is cut short.
const LONGEST_LIST: usize = 10;

/// What rules out every forest.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// No node may be a root.
    NoRoot,
    /// Some nodes must be in the forest and have no path to a potential root.
    Stranded {
        /// Those nodes.
        nodes: Vec<Node>,
    },
    /// More trees are needed than are allowed.
    TooManySinks {
        /// The sink components that each call for a tree.
        sinks: Vec<Vec<Node>>,
        /// The most trees allowed.
        most: u64,
    },
    /// More trees are asked for than there are potential roots.
    TooFewRoots {
        /// The potential roots.
        roots: Vec<Node>,
        /// The fewest trees allowed.
        least: u64,
    },
    /// No number of trees is both possible and allowed.
    NoAllowedCount {
        /// The graph has no forest with a number of trees outside this range.
        possible: Range,
        /// What all the rules on the number of trees allow together.
        allowed: Vec<Range>,
    },
}

/// Why an instance has no solution. It displays in the instance's own names, on one line or several,
/// with long lists cut short.
#[derive(Clone)]
pub struct Reason<'a> {
    pub(super) instance: &'a Instance,
    pub(super) cause: Cause,
}

impl Reason<'_> {
    /// The reason as data, with its lists whole.
    pub fn cause(&self) -> &Cause {
        &self.cause
    }

    fn names(&self, nodes: &[Node]) -> String {
        list(nodes, ", ", |&node| {
            let name = self.instance.name(node);
            let is_plain = |c: char| !c.is_whitespace() && !c.is_control() && c != ',';
            if !name.is_empty() && name.chars().all(is_plain) {
                name.into()
            } else {
                format!("{name:?}")
            }
        })
    }
}

impl fmt::Debug for Reason<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cause.fmt(out)
    }
}

impl fmt::Display for Reason<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.cause {
            Cause::NoRoot => write!(out, "no node may be a root"),
            Cause::Stranded { nodes } => {
                let subject = counted(nodes.len() as u64, "node reaches", "nodes reach");
                write!(out, "{subject} no root: {}", self.names(nodes))
            }
            Cause::TooManySinks { sinks, most } => write!(
                out,
                "the graph needs at least {} and at most {} allowed; each sink component \
                 (a group of nodes with no way out) calls for a tree:\n  {}",
                counted(sinks.len() as u64, "tree", "trees"),
                counted(*most, "is", "are"),
                list(sinks, "\n  ", |sink| self.names(sink))
            ),
            Cause::TooFewRoots { roots, least } => {
                write!(out, "at least {} needed and ", counted(*least, "tree is", "trees are"))?;
                if roots.is_empty() {
                    return write!(out, "no node may be a root");
                }
                let roles = counted(roots.len() as u64, "node may be a root", "nodes may be roots");
                write!(out, "only {roles}: {}", self.names(roots))
            }
            Cause::NoAllowedCount { allowed, .. } if allowed.is_empty() => {
                write!(out, "the rules on the number of trees allow no number")
            }
            Cause::NoAllowedCount { possible, allowed } => write!(
                out,
                "the graph limits the number of trees to {possible}, and the rules to {}",
                list(allowed, ", ", Range::to_string)
            ),
        }
    }
}

fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

fn list<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    let rest = items.len().saturating_sub(LONGEST_LIST);
    let shown = items.iter().take(LONGEST_LIST).map(show);
    shown.chain((rest > 0).then(|| format!("and {rest} more"))).collect::<Vec<_>>().join(separator)
}
