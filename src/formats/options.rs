//! How an input is to be read.

use crate::problem::Objective;

/// The kinds of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// treesolve's own statements.
    Tree,
    /// One arc a row: an edge list, CSV or TSV.
    Table,
    /// TSPLIB's TSP, ATSP, HCP, SOP and CVRP.
    Tsplib,
    /// A Steiner problem from SteinLib or PACE.
    Steiner,
    /// A DIMACS graph.
    Dimacs,
    /// GraphML.
    Graphml,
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
    /// `--cost`: the column or GraphML attribute that holds the costs, or `none`.
    pub cost_column: Option<String>,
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
