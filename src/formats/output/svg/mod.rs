//! A forest as a picture that needs no other program.

mod layout;
mod map;
mod tidy;

use std::borrow::Cow;
use std::io::{self, Write};

use quick_xml::escape::escape;

use self::layout::{Layout, Mark, Point};
use super::shape::Shape;
use super::{printable, tree_colour};
use crate::formats::draft::counted;
use crate::graph::Node;
use crate::problem::{Cost, Forest, Instance};

const MARGIN: f64 = 24.0;
const CAPTION_HEIGHT: f64 = 28.0;
const CAPTION_ADVANCE: f64 = 8.0;
/// A larger drawing is shown scaled down.
const MOST_PIXELS: f64 = 4000.0;
const MOST_NODES_WITH_COSTS: usize = 40;
const GREY: &str = "#999999";
const INK: &str = "#222222";

/// Draws a forest as SVG, with a colour for each tree and square, filled roots. Nodes stand at
/// their positions where they have them, and in a tidy layout otherwise.
pub fn write_svg(instance: &Instance, forest: &Forest, mut out: impl Write) -> io::Result<()> {
    let shape = Shape::new(instance, forest);
    let layout = Layout::new(&shape);
    let caption = caption(&shape, forest);
    let width = (layout.size.x.max(caption.len() as f64 * CAPTION_ADVANCE) + 2.0 * MARGIN).ceil();
    let height = (layout.size.y + 2.0 * MARGIN + CAPTION_HEIGHT).ceil();
    let zoom = (MOST_PIXELS / width.max(height)).min(1.0);
    let (shown_width, shown_height) = ((width * zoom).ceil(), (height * zoom).ceil());
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{shown_width}" height="{shown_height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="12">"#
    )?;
    writeln!(out, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
    writeln!(
        out,
        r#"<text x="{MARGIN}" y="{MARGIN}" font-size="14" fill="{INK}">{caption}</text>"#
    )?;
    let (left, top) = ((width - layout.size.x) / 2.0, MARGIN + CAPTION_HEIGHT);
    writeln!(out, r#"<g transform="translate({left:.1} {top})" text-anchor="middle">"#)?;
    let drawing = Drawing { shape: &shape, layout: &layout };
    drawing.arcs(&mut out)?;
    drawing.nodes(&mut out)?;
    if shape.preorder.len() <= MOST_NODES_WITH_COSTS && shape.has_costs() {
        drawing.costs(&mut out)?;
    }
    writeln!(out, "</g>\n</svg>")
}

fn caption(shape: &Shape, forest: &Forest) -> String {
    let nodes = counted(shape.preorder.len() as u64, "node");
    let mut caption = format!("{}, {nodes}", counted(forest.trees() as u64, "tree"));
    if forest.cost() != Cost::default() {
        caption += &format!(", cost {}", forest.cost());
    }
    match shape.left_out().count() {
        0 => caption,
        left_out => format!("{caption}; {left_out} left out"),
    }
}

struct Drawing<'a> {
    shape: &'a Shape<'a>,
    layout: &'a Layout,
}

impl Drawing<'_> {
    fn arcs(&self, out: &mut impl Write) -> io::Result<()> {
        for (index, tree) in self.shape.trees().enumerate().filter(|(_, tree)| tree.len() > 1) {
            writeln!(out, r#"<g stroke="{}" stroke-width="1.5">"#, tree_colour(index))?;
            for (Point { x, y }, to) in tree.iter().filter_map(|&node| self.ends(node)) {
                writeln!(
                    out,
                    r#"<line x1="{x:.1}" y1="{y:.1}" x2="{:.1}" y2="{:.1}"/>"#,
                    to.x, to.y
                )?;
            }
            writeln!(out, "</g>")?;
        }
        Ok(())
    }

    /// Between levels an arc joins the facing sides of its marks, or a flat one would pass behind
    /// a sibling.
    fn ends(&self, node: Node) -> Option<(Point, Point)> {
        let father = self.shape.above(node)?;
        let (mut from, mut to) = (self.layout.points[node], self.layout.points[father]);
        let reach = Mark::of(self.shape, node).height / 2.0;
        let is_mapped =
            [node, father].iter().any(|&end| self.shape.instance.position(end).is_some());
        if !is_mapped && from.y - to.y > 4.0 * reach {
            from.y -= reach;
            to.y += reach;
        }
        Some((from, to))
    }

    /// Each root comes last in its tree, so that its children do not hide it.
    fn nodes(&self, out: &mut impl Write) -> io::Result<()> {
        self.shape.left_out().try_for_each(|node| self.node(node, GREY, out))?;
        for (index, tree) in self.shape.trees().enumerate() {
            let colour = tree_colour(index);
            tree.iter().rev().try_for_each(|&node| self.node(node, &colour, out))?;
        }
        Ok(())
    }

    fn node(&self, node: Node, colour: &str, out: &mut impl Write) -> io::Result<()> {
        let Point { x, y } = self.layout.points[node];
        let name = self.shape.instance.name(node);
        let is_root = self.shape.fathers[node] == Some(node);
        let mark = Mark::of(self.shape, node);
        let (fill, stroke, ink) = match mark.label {
            _ if is_root => (colour, INK, "white"),
            Some(_) if colour != GREY => ("white", colour, INK),
            _ if colour == GREY => ("white", GREY, GREY),
            _ => (colour, "none", INK),
        };
        let (width, height) = (mark.width, mark.height);
        let (left, top, rounding) =
            (x - width / 2.0, y - height / 2.0, if is_root { 0.0 } else { height / 2.0 });
        write!(
            out,
            r#"<g{}><title>{}</title><rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height}" rx="{rounding}" fill="{fill}" stroke="{stroke}" stroke-width="1.5"/>"#,
            if is_root { r#" class="root""# } else { "" },
            as_text(name),
        )?;
        if let Some(label) = &mark.label {
            write!(
                out,
                r#"<text x="{x:.1}" y="{:.1}" fill="{ink}">{}</text>"#,
                y + 4.0,
                as_text(label)
            )?;
        }
        writeln!(out, "</g>")
    }

    fn costs(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(
            out,
            r##"<g font-size="10" fill="#555555" stroke="white" stroke-width="3" paint-order="stroke">"##
        )?;
        for &node in &self.shape.preorder {
            let Some((from, to)) = self.ends(node) else { continue };
            let (x, y) = ((from.x + to.x) / 2.0, (from.y + to.y) / 2.0 + 3.0);
            writeln!(out, r#"<text x="{x:.1}" y="{y:.1}">{}</text>"#, self.shape.cost(node))?;
        }
        writeln!(out, "</g>")
    }
}

fn as_text(name: &str) -> Cow<'_, str> {
    escape(printable(name))
}
