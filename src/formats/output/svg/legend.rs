//! How each kind of cable is drawn, and the key to that.

use std::io::{self, Write};

use super::INK;
use crate::formats::output::shape::{Cable, Shape};

const ROW_HEIGHT: f64 = 20.0;
const ENTRY_WIDTH: f64 = 230.0;
/// Okabe and Ito's, which the colour-blind can tell apart.
const COLOURS: [&str; 6] = ["#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#0072b2", "#d55e00"];

/// The attributes of a line: a larger cable is thicker, so that the kinds differ in grey too.
pub(super) fn stroke(kind: usize, kinds: usize) -> String {
    let width = 2.0 + kind as f64 * (6.0 / kinds as f64).min(2.0);
    format!(r#"stroke="{}" stroke-width="{width:.1}""#, COLOURS[kind % COLOURS.len()])
}

pub(super) struct Legend<'a> {
    cables: &'a [Cable],
    columns: usize,
}

impl<'a> Legend<'a> {
    pub(super) fn least_width(shape: &Shape) -> f64 {
        if shape.cables.is_empty() { 0.0 } else { ENTRY_WIDTH }
    }

    pub(super) fn new(shape: &'a Shape, width: f64) -> Self {
        Self { cables: &shape.cables, columns: ((width / ENTRY_WIDTH) as usize).max(1) }
    }

    pub(super) fn height(&self) -> f64 {
        self.cables.len().div_ceil(self.columns) as f64 * ROW_HEIGHT
    }

    pub(super) fn write(&self, left: f64, top: f64, out: &mut impl Write) -> io::Result<()> {
        for (kind, Cable { capacity, price }) in self.cables.iter().enumerate() {
            let x = left + (kind % self.columns) as f64 * ENTRY_WIDTH;
            let y = top + (kind / self.columns) as f64 * ROW_HEIGHT;
            writeln!(
                out,
                r#"<g class="legend"><path d="M{x} {y}h32" {}/><text x="{}" y="{}" fill="{INK}">cable {capacity}, price {price}</text></g>"#,
                stroke(kind, self.cables.len()),
                x + 40.0,
                y + 4.0
            )?;
        }
        Ok(())
    }
}
