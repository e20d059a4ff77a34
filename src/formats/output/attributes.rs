//! What GraphML and GeoJSON say of each node and of each pick.

use super::shape::Shape;
use crate::graph::Node;
use crate::problem::Decimal;

#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Text(&'a str),
    Whole(u64),
    Number(Decimal),
    Flag(bool),
}

/// A name, its type in GraphML, and its value for a node, if it has one.
pub(super) type Attribute =
    (&'static str, &'static str, for<'a> fn(&Shape<'a>, Node) -> Option<Value<'a>>);

pub(super) const OF_NODES: [Attribute; 6] = [
    ("in_forest", "boolean", |shape, node| Some(Value::Flag(shape.fathers[node].is_some()))),
    ("father", "string", |shape, node| {
        Some(Value::Text(shape.instance.name(shape.fathers[node]?)))
    }),
    ("root", "string", root),
    ("depth", "long", |shape, node| {
        shape.fathers[node].map(|_| Value::Whole(shape.depth[node].into()))
    }),
    ("load", "double", load),
    // With those of the picks, these add up to the cost of the forest.
    ("own_cost", "double", |shape, node| {
        shape.above(node).is_none().then(|| Value::Number(shape.cost(node)))
    }),
];

/// A pick goes by the node that makes it.
pub(super) const OF_PICKS: [Attribute; 6] = [
    ("root", "string", root),
    ("cost", "double", |shape, node| Some(Value::Number(shape.cost(node)))),
    ("load", "double", load),
    ("cable", "double", |shape, node| Some(Value::Number(shape.cable(node)?.capacity))),
    ("id", "string", |shape, node| {
        Some(Value::Text(&shape.instance.input_row(node, shape.above(node)?)?.id))
    }),
    ("line", "long", |shape, node| {
        Some(Value::Whole(shape.instance.input_row(node, shape.above(node)?)?.line))
    }),
];

fn root<'a>(shape: &Shape<'a>, node: Node) -> Option<Value<'a>> {
    Some(Value::Text(shape.instance.name(shape.root(node)?)))
}

fn load<'a>(shape: &Shape<'a>, node: Node) -> Option<Value<'a>> {
    shape.fathers[node].map(|_| Value::Number(shape.load(node)))
}
