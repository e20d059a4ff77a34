//! The cheapest way to give every node a head with room for it, by shortest augmenting paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Link, Rows};
use crate::graph::Node;
use crate::stop::spend;

/// The dual prices of the heads: at its link's weight plus its head's price, no node of an optimal
/// assignment has a better choice, and only full heads have a price.
pub(crate) fn assignment_prices(
    links: &[Link],
    rows: &Rows,
    capacities: &[usize],
) -> Option<Vec<i128>> {
    let heads = capacities.len();
    let mut assignment = Assignment {
        links,
        rows,
        capacities,
        prices: vec![0; heads],
        members: vec![Vec::new(); heads],
        labels: vec![None; heads],
        labelled: Vec::new(),
        queue: BinaryHeap::new(),
    };
    for node in (0..rows.order()).map(Node::new) {
        assignment.place(node)?;
    }
    Some(assignment.prices)
}

#[derive(Clone, Copy)]
struct Label {
    distance: i128,
    /// The link that would move into this head, and the head that its tail would leave.
    link: Link,
    from: Option<Node>,
}

struct Assignment<'a> {
    links: &'a [Link],
    rows: &'a Rows,
    capacities: &'a [usize],
    prices: Vec<i128>,
    members: Vec<Vec<Link>>,
    labels: Vec<Option<Label>>,
    labelled: Vec<Node>,
    /// Of equally near heads, one with room comes first.
    queue: BinaryHeap<Reverse<(i128, bool, Node)>>,
}

impl Assignment<'_> {
    fn place(&mut self, node: Node) -> Option<()> {
        self.relax(node, 0, None);
        let (reach, mut head) = loop {
            let Reverse((distance, full, head)) = self.queue.pop()?;
            if distance > self.labels[head]?.distance {
                continue;
            }
            if !full {
                break (distance, head);
            }
            for member in 0..self.members[head].len() {
                let Link { tail, weight, .. } = self.members[head][member];
                self.relax(tail, distance - i128::from(weight) - self.prices[head], Some(head));
            }
        };
        loop {
            let Label { link, from, .. } = self.labels[head]?;
            self.members[head].push(link);
            let Some(left) = from else { break };
            self.members[left].retain(|member| member.tail != link.tail);
            head = left;
        }
        self.queue.clear();
        for head in self.labelled.drain(..) {
            self.prices[head] += (reach - self.labels[head].take()?.distance).max(0);
        }
        Some(())
    }

    fn relax(&mut self, tail: Node, offset: i128, from: Option<Node>) {
        spend(2 * self.rows.of(tail).len());
        for &link in &self.links[self.rows.of(tail)] {
            let head = link.head;
            let distance = offset + i128::from(link.weight) + self.prices[head];
            match self.labels[head] {
                Some(label) if label.distance <= distance => continue,
                Some(_) => {}
                None => self.labelled.push(head),
            }
            self.labels[head] = Some(Label { distance, link, from });
            let full = self.members[head].len() >= self.capacities[head];
            self.queue.push(Reverse((distance, full, head)));
        }
    }
}
