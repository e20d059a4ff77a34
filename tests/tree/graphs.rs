//! Digraphs of the shapes that stress a plug-in in different ways.

use treesolve::{Digraph, Node};

use crate::support::Dice;

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Dense,
    Sparse,
    Grid,
    /// Arcs to near nodes only: many nested dominators, many sink components.
    Band,
    Ring,
}

pub const SHAPES: [Shape; 5] = [Shape::Dense, Shape::Sparse, Shape::Grid, Shape::Band, Shape::Ring];

/// A digraph in which node 0 is a potential root, and often others too.
pub fn draw(dice: &mut Dice, shape: Shape, order: usize) -> Digraph {
    let roots = [0, 3, 30, 100][dice.below(4)];
    let (percent, degree, width) = (10 + dice.below(80), 1 + dice.below(4), 2 + dice.below(9));
    let mut arcs = vec![(0, 0)];
    for tail in 0..order {
        let back = tail.saturating_sub(1);
        let heads: Vec<usize> = match shape {
            Shape::Dense => (0..order).filter(|_| dice.percent(percent)).collect(),
            Shape::Sparse => (0..=degree).map(|_| dice.below(order)).chain([tail / 2]).collect(),
            Shape::Grid => vec![back, tail + 1, tail.wrapping_sub(width), tail + width],
            Shape::Band => {
                (0..degree).map(|_| (tail + dice.below(7)).wrapping_sub(3)).chain([back]).collect()
            }
            Shape::Ring => vec![back, (tail + 1) % order],
        };
        arcs.extend(heads.into_iter().filter(|&h| h < order && h != tail).map(|head| (tail, head)));
        arcs.extend(dice.percent(roots).then_some((tail, tail)));
    }
    let mut names: Vec<Node> = (0..order).map(Node::new).collect();
    if dice.percent(50) {
        (1..order).for_each(|last| names.swap(last, dice.below(last + 1)));
    }
    Digraph::new(order, arcs.into_iter().map(|(tail, head)| (names[tail], names[head])))
}
