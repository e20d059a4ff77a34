//! A forest for people and for other programs. Each writer takes time and space linear in it.

mod attributes;
mod csv;
mod dot;
mod geojson;
mod graphml;
mod newick;
mod shape;
mod svg;
mod text;

use std::borrow::Cow;

pub use self::csv::CsvWriter;
pub(super) use self::csv::unguarded;
pub use self::dot::write_dot;
pub use self::geojson::write_geojson;
pub use self::graphml::write_graphml;
pub use self::newick::write_newick;
pub(super) use self::shape::Shape;
pub use self::svg::write_svg;
pub use self::text::write_text;

/// Hues a golden angle apart, so that trees drawn side by side differ, as `#rrggbb`.
fn tree_colour(tree: usize) -> String {
    let hue = (210.0 + 137.508 * tree as f64) % 360.0;
    let lightness = [0.42, 0.48, 0.36][tree % 3];
    let channel = |offset: f64| {
        let sector = (offset + hue / 30.0) % 12.0;
        let wave = (sector - 3.0).min(9.0 - sector).clamp(-1.0, 1.0);
        (255.0 * lightness * (1.0 - 0.7 * wave)).round() as u8
    };
    format!("#{:02x}{:02x}{:02x}", channel(0.0), channel(8.0), channel(4.0))
}

/// Whether a terminal would obey it, or XML forbids it.
fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{FFFE}' | '\u{FFFF}')
}

/// Spells out the unprintable characters.
fn printable(name: &str) -> Cow<'_, str> {
    if !name.contains(is_unprintable) {
        return name.into();
    }
    let spelled =
        |c: char| if is_unprintable(c) { c.escape_debug().to_string() } else { c.to_string() };
    name.chars().map(spelled).collect()
}

/// A name in a picture, cut short after `longest` characters.
fn label(name: &str, longest: usize) -> String {
    let name = printable(name);
    match name.char_indices().nth(longest) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.into_owned(),
    }
}
