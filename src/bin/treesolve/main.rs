//! The `treesolve` command.

fn main() {}
