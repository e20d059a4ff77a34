//! Random mixes of every statement against brute force, diagnoses, and generated and bundled
//! instances.

mod diagnosis;
mod examples;
#[cfg(feature = "cli")]
mod generate;
mod learning;
mod methods;
mod own_rule;
mod random_mix;
mod solving;

use treesolve::formats::{self, ReadOptions};
use treesolve::problem::Instance;

fn read(text: &str) -> Instance {
    let input = formats::read(text.as_bytes(), "test.tree", &ReadOptions::default());
    input.unwrap().statements.build().unwrap()
}
