//! Graphs and forests that a caller holds in memory, with the meanings that they have in files.

use super::draft::{Content, Draft};
use super::error::{Place, Result, Shown};
use super::output::Shape;
use super::read::complete;
pub(crate) use super::read::read_opening;
use super::tree::TreeReader;
use super::words::Words;
use super::{Input, ReadError, ReadOptions};
use crate::graph::Node;
use crate::problem::{Cost, Decimal, Forest, Instance, InstanceBuilder};

/// What stands for the file's name in messages.
const ORIGIN: &str = "the problem";

/// Reads a graph as if a file held it. The names must differ, and `arcs` lead from child to father.
/// `rows` has the number and the id of each arc's row, or is empty.
pub(crate) fn read_graph(
    names: &[String],
    positions: impl Iterator<Item = (Node, f64, f64)>,
    arcs: impl ExactSizeIterator<Item = (Node, Node, Cost)>,
    rows: &[(u64, String)],
    options: &ReadOptions,
) -> Result<Input, ReadError> {
    let read = || -> Result<_> {
        let (mut draft, mut reader) = (Draft::new(options)?, TreeReader::default());
        reader.objective_is_replaced = options.objective.is_some();
        draft.expect(names.len() as u64, (arcs.len() as u64) << u8::from(options.undirected))?;
        names.iter().try_for_each(|name| draft.node(name).map(drop))?;
        positions.for_each(|(node, x, y)| _ = draft.builder.position(node, x, y));
        for (index, (child, father, cost)) in arcs.enumerate() {
            draft.link(child, father, cost, false)?;
            if let Some((number, id)) = rows.get(index) {
                draft.end_row(*number, id)?;
            }
        }
        name_largest_cost(&mut draft)?;
        complete(Content::Graph, options, reader, &mut draft)?;
        Ok(Input::of(draft, ORIGIN))
    };
    read().map_err(|fault| fault.locate(ORIGIN, 0, &options.statements))
}

/// An error on costs that do not add up then names an edge, as it has no line to name.
fn name_largest_cost(draft: &mut Draft) -> Result<()> {
    let arcs = draft.builder.arcs.iter();
    let Some((one, other, cost)) = arcs.max_by_key(|arc| arc.2.millionths().abs()) else {
        return Ok(());
    };
    draft.costs.number(&cost.to_string())?;
    if let Some((_, spelling)) = &mut draft.costs.largest {
        let [one, other] = [one, other].map(|node| Shown(&draft.builder.names.list()[node]));
        *spelling += &format!(" between {one} and {other}");
    }
    Ok(())
}

/// Judges `.tree` lines apart from their instance, in time that does not follow its size. Gives what
/// they state, on the nodes that they declare and the known ones that they name.
pub(crate) fn read_apart(
    lines: &[String],
    mut is_known: impl FnMut(&str) -> bool,
) -> Result<InstanceBuilder, ReadError> {
    let mut read = || -> Result<_> {
        let (mut draft, mut reader) = (Draft::default(), TreeReader::default());
        for (index, line) in lines.iter().enumerate() {
            let (place, mut words) = (Place::Added(index), Words(line));
            while let Some(word) = words.next().map_err(|fault| fault.at(place))? {
                if is_known(&word.text) {
                    draft.node(&word.text)?;
                }
            }
            reader.line(line, place, &mut draft).map_err(|fault| fault.at(place))?;
        }
        // Only the whole instance knows which nodes have positions.
        draft.builder.positions = vec![Some((0.0, 0.0)); draft.builder.order().max(1)];
        reader.finish(&mut draft)?;
        Ok(draft.builder)
    };
    read().map_err(|fault| fault.locate(ORIGIN, 0, lines))
}

/// What the writers say of a node of a forest.
pub(crate) struct Measures {
    pub(crate) root: Node,
    pub(crate) depth: u32,
    pub(crate) load: Decimal,
    /// The capacity of its kind.
    pub(crate) cable: Option<Decimal>,
}

/// For each node, what it pays for its pick or for staying out, and its measures unless it does.
pub(crate) fn measure(instance: &Instance, forest: &Forest) -> Vec<(Cost, Option<Measures>)> {
    let shape = Shape::new(instance, forest);
    let measures = |node: Node, root| Measures {
        root,
        depth: shape.depth[node],
        load: shape.load(node),
        cable: shape.cable(node).map(|cable| cable.capacity),
    };
    let of_node = |node| (shape.cost(node), shape.root(node).map(|root| measures(node, root)));
    instance.nodes().map(of_node).collect()
}
