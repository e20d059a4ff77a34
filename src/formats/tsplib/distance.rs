//! TSPLIB's names for its distance functions.

use crate::formats::error::{Result, Shown, bail};
use crate::graph::geometry::{Metric, Point};

/// The metric of an EDGE_WEIGHT_TYPE, and how many coordinates it takes.
pub(super) fn metric_named(name: &str) -> Result<(Metric, usize)> {
    let metric = match name {
        "EUC_2D" | "EUC_3D" => Metric::Rounded,
        "CEIL_2D" => Metric::Ceiling,
        "MAN_2D" | "MAN_3D" => Metric::Manhattan,
        "MAX_2D" | "MAX_3D" => Metric::Maximum,
        "ATT" => Metric::PseudoEuclidean,
        "GEO" => Metric::DegreesAndMinutes,
        _ => bail!(
            "the EDGE_WEIGHT_TYPE {} is not supported; EXPLICIT, EUC_2D, EUC_3D, CEIL_2D, \
             MAN_2D, MAN_3D, MAX_2D, MAX_3D, ATT and GEO are",
            Shown(name)
        ),
    };
    Ok((metric, if name.ends_with("3D") { 3 } else { 2 }))
}

/// Where to draw a point: GEO gives the latitude first.
pub(super) fn on_map(metric: Metric, [x, y, _]: Point) -> (f64, f64) {
    if metric == Metric::DegreesAndMinutes { (y, x) } else { (x, y) }
}
