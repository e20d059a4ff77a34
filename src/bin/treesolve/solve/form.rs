//! The forms of a result.

use clap::ValueEnum;
use treesolve::problem::Instance;

use crate::shared::{InputArgs, Result, load, note};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Form {
    Text,
    #[value(alias = "jsonl", alias = "ndjson")]
    Json,
    Csv,
    #[value(alias = "gv")]
    Dot,
    Svg,
    Graphml,
    Geojson,
    #[value(alias = "nwk")]
    Newick,
}

impl Form {
    /// Whether it has room for a status. The others hold only forests.
    pub(super) fn has_summary(self) -> bool {
        matches!(self, Self::Text | Self::Json)
    }

    /// What it is called, if it can hold only one forest.
    pub(super) fn of_one_forest(self) -> Option<&'static str> {
        match self {
            Self::Svg => Some("an SVG picture"),
            Self::Graphml => Some("a GraphML file"),
            Self::Geojson => Some("a GeoJSON file"),
            Self::Text | Self::Json | Self::Csv | Self::Dot | Self::Newick => None,
        }
    }

    /// Reads the instance with what this form needs of it, before any time goes into a search.
    pub(crate) fn load(self, input: &InputArgs) -> Result<Instance> {
        let mut options = input.options();
        options.keep_rows = matches!(self, Self::Graphml | Self::Geojson);
        let instance = load(&input.file, &options)?;
        if self == Self::Geojson {
            let mut positions =
                instance.nodes().filter_map(|node| instance.position(node)).peekable();
            if positions.peek().is_none() {
                return Err(
                    "GeoJSON needs positions, and no node has one: add them with --nodes".into()
                );
            }
            if positions.any(|(x, y)| x.abs() > 360.0 || y.abs() > 90.0) {
                note(
                    "the positions are no longitudes and latitudes: tell your map their coordinate system",
                );
            }
        }
        Ok(instance)
    }
}
