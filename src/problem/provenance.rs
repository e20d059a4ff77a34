//! Where the parts of an instance stood in its input, so that an answer can be joined to it.

use std::fmt;

use super::Instance;
use crate::graph::Node;
use crate::index::index_type;

index_type! {
    /// A row, in the order of the input.
    struct RowId
}

/// A row of a table, or an edge of a graph file.
#[derive(Clone, Debug)]
pub(crate) struct InputRow {
    pub(crate) line: u64,
    /// Its own id, or else its number from 1.
    pub(crate) id: Box<str>,
    /// How many arcs had been stated at its end.
    arcs_so_far: usize,
}

#[derive(Clone, Default)]
pub(crate) struct Provenance {
    rows: Vec<InputRow>,
    /// The row of each stored arc. One past the last row stands for none.
    rows_of_arcs: Vec<RowId>,
    /// The ids that the input gave to nodes that go by their labels.
    pub(crate) node_ids: Vec<Box<str>>,
    /// Whether positions are longitudes and latitudes.
    pub(crate) is_on_globe: bool,
}

/// It is no part of what an instance means.
impl fmt::Debug for Provenance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Provenance").finish_non_exhaustive()
    }
}

impl Provenance {
    /// The arcs stated since the last row are this one's.
    pub(crate) fn end_row(&mut self, line: u64, id: &str, arcs_so_far: usize) {
        let id = if id.is_empty() { (self.rows.len() + 1).to_string().into() } else { id.into() };
        self.rows.push(InputRow { line, id, arcs_so_far });
    }

    /// Takes the position among the stated arcs of each one that is stored.
    pub(super) fn store(&mut self, stated: impl Iterator<Item = usize>) {
        if !self.rows.is_empty() {
            let row = |arc| RowId::new(self.rows.partition_point(|row| row.arcs_so_far <= arc));
            self.rows_of_arcs = stated.map(row).collect();
        }
    }
}

impl Instance {
    /// The row that states the arc which counts, if rows were kept and a distance does not beat it.
    pub(crate) fn input_row(&self, child: Node, father: Node) -> Option<&InputRow> {
        let arc = self.graph.find_arc(child, father)?;
        let row = self.provenance.rows_of_arcs.get(arc.index())?;
        let counts = self.weight_between(child, father) == Some(self.weight(arc));
        self.provenance.rows.get(row.index()).filter(|_| counts)
    }
}
