//! Side constraints on the paths and subtrees of a forest.
