//! Points: their distances, and whether segments between them cross.

mod metric;
mod orientation;
mod segments;

pub(crate) use metric::{Metric, Point};
pub(crate) use orientation::{Position, orientation};
pub(crate) use segments::{SegmentGrid, crosses};
