//! A forest as a picture that needs no other program.

mod layout;
mod legend;
mod map;
mod marks;
mod tidy;

use std::borrow::Cow;
use std::io::{self, Write};

use quick_xml::escape::escape;

use self::layout::Layout;
use self::legend::Legend;
use self::marks::{Mark, Point, is_labelled};
use super::shape::Shape;
use super::{printable, tree_colour};
use crate::formats::words::counted;
use crate::graph::Node;
use crate::problem::{Cost, Forest, Instance};

const MARGIN: f64 = 24.0;
const CAPTION_HEIGHT: f64 = 28.0;
const CAPTION_ADVANCE: f64 = 8.0;
/// A larger drawing is shown scaled down.
const MOST_PIXELS: f64 = 4000.0;
const MOST_NODES_WITH_COSTS: usize = 40;
const GREY: &str = "#999999";
const SLATE: &str = "#44505c";
const INK: &str = "#222222";

/// Draws a forest as SVG, with a colour for each tree or kind of cable, and square, filled roots.
/// Nodes stand at their positions where they have them, and in a tidy layout otherwise.
pub fn write_svg(instance: &Instance, forest: &Forest, mut out: impl Write) -> io::Result<()> {
    let shape = Shape::new(instance, forest);
    let layout = Layout::new(&shape);
    let caption = caption(&shape, forest);
    let inner =
        layout.size.x.max(caption.len() as f64 * CAPTION_ADVANCE).max(Legend::least_width(&shape));
    let (width, legend) = ((inner + 2.0 * MARGIN).ceil(), Legend::new(&shape, inner));
    let height = (layout.size.y + 2.0 * MARGIN + CAPTION_HEIGHT + legend.height()).ceil();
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
    legend.write(MARGIN, MARGIN + CAPTION_HEIGHT - 8.0, &mut out)?;
    let (left, top) = ((width - layout.size.x) / 2.0, MARGIN + CAPTION_HEIGHT + legend.height());
    writeln!(out, r#"<g transform="translate({left:.1} {top})" text-anchor="middle">"#)?;
    let drawing = Drawing { shape: &shape, layout: &layout };
    drawing.arcs(&mut out)?;
    drawing.nodes(&mut out)?;
    if shows_loads(&shape) {
        drawing.labels(|node| shape.load(node), &mut out)?;
    } else if shape.preorder.len() <= MOST_NODES_WITH_COSTS && shape.has_costs() {
        drawing.labels(|node| shape.cost(node), &mut out)?;
    }
    writeln!(out, "</g>\n</svg>")
}

fn shows_loads(shape: &Shape) -> bool {
    !shape.cables.is_empty() && is_labelled(shape)
}

fn caption(shape: &Shape, forest: &Forest) -> String {
    let nodes = counted(shape.preorder.len() as u64, "node");
    let mut caption = format!("{}, {nodes}", counted(forest.trees() as u64, "tree"));
    if forest.cost() != Cost::default() {
        caption += &format!(", cost {}", forest.cost());
    }
    if let left_out @ 1.. = shape.left_out().count() {
        caption += &format!("; {left_out} left out, in grey");
    }
    if shows_loads(shape) {
        caption += "; loads on the cables";
    }
    caption
}

struct Drawing<'a> {
    shape: &'a Shape<'a>,
    layout: &'a Layout,
}

impl Drawing<'_> {
    fn arcs(&self, out: &mut impl Write) -> io::Result<()> {
        let has_loads = self.shape.has_loads();
        for (index, tree) in self.shape.trees().enumerate().filter(|(_, tree)| tree.len() > 1) {
            writeln!(out, r#"<g stroke="{}" stroke-width="1.5">"#, tree_colour(index))?;
            for &node in tree {
                let Some((Point { x, y }, to)) = self.ends(node) else { continue };
                write!(out, r#"<line x1="{x:.1}" y1="{y:.1}" x2="{:.1}" y2="{:.1}""#, to.x, to.y)?;
                let (load, cost) = (self.shape.load(node), self.shape.cost(node));
                match self.shape.kind(node) {
                    Some(kind) => writeln!(
                        out,
                        " {}><title>load {load}, cable {}, cost {cost}</title></line>",
                        legend::stroke(kind, self.shape.cables.len()),
                        self.shape.cables[kind].capacity
                    )?,
                    None if has_loads => {
                        writeln!(out, "><title>load {load}, cost {cost}</title></line>")?
                    }
                    None => writeln!(out, "/>")?,
                }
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
            // With cables, colours tell those apart.
            let colour =
                if self.shape.cables.is_empty() { tree_colour(index) } else { SLATE.to_owned() };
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

    fn labels(&self, number: impl Fn(Node) -> Cost, out: &mut impl Write) -> io::Result<()> {
        writeln!(
            out,
            r##"<g font-size="10" fill="#555555" stroke="white" stroke-width="3" paint-order="stroke">"##
        )?;
        for &node in &self.shape.preorder {
            let Some((from, to)) = self.ends(node) else { continue };
            let (x, y) = ((from.x + to.x) / 2.0, (from.y + to.y) / 2.0 + 3.0);
            writeln!(out, r#"<text x="{x:.1}" y="{y:.1}">{}</text>"#, number(node))?;
        }
        writeln!(out, "</g>")
    }
}

fn as_text(name: &str) -> Cow<'_, str> {
    escape(printable(name))
}
