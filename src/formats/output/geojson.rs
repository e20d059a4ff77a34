//! A forest as GeoJSON.

use std::io::{self, Write};

use super::attributes::{Attribute, OF_NODES, OF_PICKS, Value};
use super::shape::Shape;
use crate::graph::Node;
use crate::problem::{Forest, Instance};

/// Writes a point for each node and a line from child to father for each pick, with the properties
/// that [`write_graphml`](super::write_graphml) gives them. What lacks a position has no geometry.
pub fn write_geojson(instance: &Instance, forest: &Forest, mut out: impl Write) -> io::Result<()> {
    let shape = Shape::new(instance, forest);
    write!(out, r#"{{"type":"FeatureCollection","features":["#)?;
    for node in instance.nodes() {
        let point = instance.position(node).map(|(x, y)| ("Point", format!("[{x},{y}]")));
        write!(out, "{}", if node.index() == 0 { "\n" } else { ",\n" })?;
        open_feature("node", point, &mut out)?;
        write_property("name", Some(Value::Text(instance.name(node))), &mut out)?;
        close_feature(&OF_NODES, &shape, node, &mut out)?;
    }
    for node in instance.nodes() {
        let Some(father) = shape.above(node) else { continue };
        let ends = instance.position(node).zip(instance.position(father));
        writeln!(out, ",")?;
        open_feature(
            "pick",
            ends.map(|ends| line(ends, instance.provenance.is_on_globe)),
            &mut out,
        )?;
        for (key, end) in [("name", node), ("father", father)] {
            write_property(key, Some(Value::Text(instance.name(end))), &mut out)?;
        }
        close_feature(&OF_PICKS, &shape, node, &mut out)?;
    }
    writeln!(out, "\n]}}")
}

/// A type, with its coordinates.
type Geometry = (&'static str, String);

/// A line over the antimeridian is cut there, or maps would draw it the long way round.
fn line(((x, y), (to_x, to_y)): ((f64, f64), (f64, f64)), is_on_globe: bool) -> Geometry {
    let width = 360.0 - (to_x - x).abs();
    if !is_on_globe || x.abs().max(to_x.abs()) > 180.0 || width >= 180.0 || width == 0.0 {
        return ("LineString", format!("[[{x},{y}],[{to_x},{to_y}]]"));
    }
    let (edge, cut) = (180_f64.copysign(x), y + (to_y - y) * (180.0 - x.abs()) / width);
    ("MultiLineString", format!("[[[{x},{y}],[{edge},{cut}]],[[{},{cut}],[{to_x},{to_y}]]]", -edge))
}

fn open_feature(kind: &str, geometry: Option<Geometry>, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#"{{"type":"Feature","geometry":"#)?;
    match geometry {
        Some((shape, at)) => write!(out, r#"{{"type":"{shape}","coordinates":{at}}}"#)?,
        None => write!(out, "null")?,
    }
    write!(out, r#","properties":{{"kind":"{kind}""#)
}

fn close_feature(
    attributes: &[Attribute],
    shape: &Shape,
    node: Node,
    out: &mut impl Write,
) -> io::Result<()> {
    for (name, _, value) in attributes {
        write_property(name, value(shape, node), out)?;
    }
    write!(out, "}}}}")
}

fn write_property(name: &str, value: Option<Value>, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#","{name}":"#)?;
    match value {
        Some(Value::Text(text)) => Ok(serde_json::to_writer(out, text)?),
        Some(Value::Whole(number)) => write!(out, "{number}"),
        Some(Value::Number(number)) => write!(out, "{number}"),
        Some(Value::Flag(flag)) => write!(out, "{flag}"),
        None => write!(out, "null"),
    }
}
