//! How an input is to be read.

use std::path::PathBuf;

use super::words::Words;
use crate::problem::Objective;

/// The kinds of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// treesolve's own statements.
    Tree,
    /// An edge list, CSV or TSV, whose content tells which of the four kinds of table it is.
    Table,
    /// TSPLIB's TSP, ATSP, HCP, SOP and CVRP.
    Tsplib,
    /// A Steiner problem from SteinLib or PACE.
    Steiner,
    /// A DIMACS graph.
    Dimacs,
    /// GraphML.
    Graphml,
    /// A table with one arc a row.
    Edges,
    /// A table with one node a row. Every two are joined by an edge that costs their distance.
    Points,
    /// A square or triangular table of costs, PHYLIP's included.
    Matrix,
    /// A table in which each row lists a node and then its possible fathers.
    Adjacency,
    /// GML.
    Gml,
    /// A square matrix in the Matrix Market format.
    MatrixMarket,
}

impl Format {
    pub(super) fn is_table(self) -> bool {
        matches!(self, Self::Table | Self::Edges | Self::Points | Self::Matrix | Self::Adjacency)
    }
}

/// The settings of [`read`](super::read()). Start from the default and set fields.
///
/// Messages name a setting by its command-line option.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// `--format`: by default the content and the file's name decide.
    pub format: Option<Format>,
    /// `--encoding`: a label such as `windows-1250`, for a file with no byte-order mark.
    pub encoding: Option<String>,
    /// `--reverse`: the file's arcs lead from father to child.
    pub reverse: bool,
    /// `--undirected`: each of the file's arcs stands for both.
    pub undirected: bool,
    /// `--from`: a table's column of children, by name or by number from 1.
    pub from_column: Option<String>,
    /// `--to`: a table's column of fathers.
    pub to_column: Option<String>,
    /// `--cost`: the column or attribute that holds the costs, `unit` or `none`.
    pub cost_column: Option<String>,
    /// `--missing-cost`: what an empty, `NA` or `NaN` cost means, `skip` or a number.
    pub missing_cost: Option<String>,
    /// `--no-arc`: a number that stands for no arc where a graph file has a cost.
    pub no_arc: Option<String>,
    /// `--scale`: a decimal number that multiplies the input's costs before they are rounded.
    pub scale: Option<String>,
    /// `--id`: a table's column of ids for its rows.
    pub id_column: Option<String>,
    /// Whether to remember the line and the id of each arc's row, which
    /// [`write_graphml`](super::write_graphml) and [`write_geojson`](super::write_geojson) then give.
    pub keep_rows: bool,
    /// `--nodes`: a table with the positions, demands or prizes of the nodes.
    pub nodes_file: Option<PathBuf>,
    /// `--column`: pairs such as `demand=kW`, which say where a table of nodes has its `name`, `x`,
    /// `y`, `lon`, `lat`, `demand` or `prize`. `name` may be an attribute in GraphML or GML.
    pub node_columns: Vec<String>,
    /// `--header`, `--no-header`: whether a table's first row names its columns.
    pub header: Option<bool>,
    /// `--delimiter`: what parts a table's cells. A space stands for any run of blanks.
    pub delimiter: Option<char>,
    /// `--decimal`: whether a table's decimal mark is a comma, not a point.
    pub decimal_comma: Option<bool>,
    /// `--skip`: how many lines at the top to pass over unread.
    pub skip_lines: u64,
    /// `--with`: `.tree` lines to add.
    pub statements: Vec<String>,
    /// `--root`: the names of further potential roots, or `*`.
    pub roots: Vec<String>,
    /// `--trees`: ranges such as `1..3,5`, in place of the input's own.
    pub trees: Option<String>,
    /// `--minimize`, `--maximize`: in place of the input's own objective.
    pub objective: Option<Objective>,
}

impl ReadOptions {
    /// The column or attribute that `--cost` names, unless it says what all arcs cost.
    pub(super) fn named_cost(&self) -> Option<&str> {
        self.cost_column.as_deref().filter(|name| !["none", "unit"].contains(name))
    }

    /// What `--column` gives for this use.
    pub(super) fn node_column(&self, key: &str) -> Option<&str> {
        let pairs = self.node_columns.iter().filter_map(|pair| pair.split_once('='));
        pairs.rev().find(|pair| pair.0 == key).map(|pair| pair.1)
    }

    /// The attribute that names the nodes in GraphML or GML. Beside `--nodes`, the option is that table's.
    pub(super) fn name_attribute(&self) -> Option<&str> {
        self.node_column("name").filter(|_| self.nodes_file.is_none())
    }

    /// The roots, and the words of the statements that may be nodes.
    pub(super) fn mentioned_names(&self) -> Vec<String> {
        let mut names = self.roots.clone();
        for line in self.statements.iter().flat_map(|text| text.lines()) {
            let mut words = Words(line);
            let mut words = std::iter::from_fn(|| words.next().ok().flatten());
            let keyword = words.next().map(|word| word.text.to_ascii_lowercase());
            let count = match keyword.as_deref().unwrap_or_default() {
                "arc" | "edge" | "precedes" | "incomparable" | "require" => 2,
                "trees" | "cost" | "cable" | "nodes" | "distances" | "minimize" | "maximize" => 0,
                _ => 1,
            };
            names.extend(words.take(count).map(|word| word.text.into_owned()));
        }
        names
    }
}
