//! Arrays on their way in, as buffers, and on their way out, as bytes in the machine's order.

use pyo3::buffer::{Element, PyBuffer};
use pyo3::prelude::*;

use super::bad_value;
use crate::graph::Node;
use crate::problem::Forest;

/// Where a node's number is due and there is no node.
const NO_NODE: i64 = -1;

/// A copy of a NumPy array of exactly this type, row by row.
pub(super) struct Array<T>(pub(super) Vec<T>);

impl<T: Element> FromPyObject<'_, '_> for Array<T> {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        PyBuffer::get(&array)?.to_vec(array.py()).map(Self)
    }
}

pub(super) fn node(number: i64, order: usize) -> PyResult<Node> {
    let index = usize::try_from(number).ok().filter(|&index| index < order);
    index.map(Node::new).ok_or_else(|| bad_value(format!("there is no node number {number}")))
}

pub(super) fn picks(numbers: &[i64], order: usize) -> PyResult<Vec<Option<Node>>> {
    let pick = |&number| (number != NO_NODE).then(|| node(number, order)).transpose();
    numbers.iter().map(pick).collect()
}

pub(super) fn number(node: Option<Node>) -> i64 {
    node.map_or(NO_NODE, |node| node.index() as i64)
}

pub(super) fn integers(values: impl Iterator<Item = i64>) -> Vec<u8> {
    values.flat_map(i64::to_ne_bytes).collect()
}

pub(super) fn floats(values: impl Iterator<Item = f64>) -> Vec<u8> {
    values.flat_map(f64::to_ne_bytes).collect()
}

/// The fathers, the number of trees and the exact cost.
pub(super) type PackedForest = (Vec<u8>, usize, String);

pub(super) fn packed(forest: &Forest) -> PackedForest {
    let fathers = integers(forest.fathers().iter().copied().map(number));
    (fathers, forest.trees(), forest.cost().to_string())
}
