//! A short mark of an instance, which is the same on every machine.

use crate::formats::rule_as_statement;
use crate::problem::{Instance, Objective, Rule};

/// Tells apart instances that differ in their nodes, arcs, costs, rules or objective, so that parts
/// of different problems are not merged. The order of the rules does not count.
pub fn fingerprint(instance: &Instance) -> String {
    let mut hash = Hash::default();
    let is_drawn = instance.rules().contains(&Rule::Noncrossing);
    for node in instance.nodes() {
        hash.text(instance.name(node));
        hash.wide(instance.prize(node).millionths());
        hash.wide(instance.decimal_demand(node).millionths());
        hash.word(instance.is_optional(node).into());
        for (arc, father) in instance.graph.arcs_from(node) {
            hash.word(father.index() as u64);
            hash.wide(instance.cost_of_arc(arc).millionths());
        }
        let site = instance.points.as_ref().and_then(|points| points.site(node));
        let position = instance.position(node).filter(|_| is_drawn).map(<[f64; 2]>::from);
        let coordinates = site.into_iter().flatten().chain(position.into_iter().flatten());
        coordinates.for_each(|coordinate| hash.word(coordinate.to_bits()));
    }
    instance.points.iter().for_each(|points| hash.word(points.metric as u64));
    let of_rule = |rule| {
        let mut hash = Hash::default();
        hash.text(&rule_as_statement(instance, rule));
        hash.0
    };
    hash.word(instance.rules().iter().map(of_rule).fold(0, u64::wrapping_add));
    hash.word(instance.objective().map_or(u64::MAX, |objective: Objective| objective as u64));
    format!("{:016x}", hash.0)
}

/// The hashers of the standard library and of `rustc-hash` may change between versions and machines.
#[derive(Default)]
struct Hash(u64);

impl Hash {
    fn word(&mut self, word: u64) {
        const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
        let mixed = (self.0 ^ word).wrapping_add(ODD).wrapping_mul(ODD);
        self.0 = mixed ^ (mixed >> 32);
    }

    fn wide(&mut self, number: i128) {
        self.word(number as u64);
        self.word((number >> 64) as u64);
    }

    fn text(&mut self, text: &str) {
        self.word(text.len() as u64);
        text.bytes().for_each(|byte| self.word(byte.into()));
    }
}
