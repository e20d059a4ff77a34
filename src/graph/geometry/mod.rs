//! Points: their distances, their neighbours, their spanning tree, and whether segments between them cross.

mod kd_tree;
mod metric;
mod orientation;
mod segments;
mod spanning_tree;

pub(crate) use kd_tree::{Cell, Extent, KdTree, Quest};
pub(crate) use metric::{Metric, Point};
pub(crate) use orientation::{Position, orientation};
pub(crate) use segments::{SegmentGrid, crosses};
