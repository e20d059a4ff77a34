//! How large an input may be. `docs/limits.md` states the same figures.

use super::error::{Result, bail};
use crate::memory::has_room_for;

pub(super) const MAX_NODES: u64 = 50_000_000;
pub(super) const MAX_ARCS: u64 = 100_000_000;
/// Of `.tree` statements other than `arc` and `edge`.
const MAX_STATEMENTS: u64 = 100_000_000;
/// In bytes. It also bounds a quoted field, an XML tag and an XML text.
pub(super) const MAX_LINE: usize = 16 << 20;
/// Of XML elements and GML lists.
pub(super) const MAX_NESTING: usize = 128;
/// Of the keys in GraphML, and of the attributes of edges in GML.
pub(super) const MAX_ATTRIBUTES: usize = 1 << 12;
/// In bytes, after unpacking.
pub(super) const MAX_SIZE: u64 = 8 << 30;

/// What reading and building take at their peak.
const BYTES_A_NODE: u64 = 120;
const BYTES_AN_ARC: u64 = 48;
const BYTES_A_STATEMENT: u64 = 64;

/// Refuses a graph past the limits, or one that the system has no memory for, given how many of
/// its nodes and arcs are held already.
pub(super) fn admit(nodes: u64, arcs: u64, nodes_held: u64, arcs_held: u64) -> Result<()> {
    if nodes > MAX_NODES {
        bail!("{nodes} nodes are too many: the limit is {MAX_NODES}");
    }
    if arcs > MAX_ARCS {
        bail!("{arcs} arcs are too many: the limit is {MAX_ARCS}");
    }
    let bytes = nodes * BYTES_A_NODE + arcs * BYTES_AN_ARC;
    let held = (nodes_held * BYTES_A_NODE + arcs_held * BYTES_AN_ARC) / 2;
    if !has_room_for(bytes.saturating_sub(held)) {
        let megabytes = bytes >> 20;
        let size = match (nodes, arcs) {
            (_, 0) => format!("{nodes} nodes"),
            (0, _) => format!("{arcs} arcs"),
            _ => format!("{nodes} nodes and {arcs} arcs"),
        };
        bail!("not enough memory: room for {size} takes about {megabytes} MiB");
    }
    Ok(())
}

/// Refuses to go on after this many statements, unless as many again would find memory.
pub(super) fn admit_statements(count: u64) -> Result<()> {
    if count > MAX_STATEMENTS {
        bail!("too many statements: the limit is {MAX_STATEMENTS}");
    }
    if !has_room_for(count * BYTES_A_STATEMENT) {
        bail!("not enough memory for more than {count} statements");
    }
    Ok(())
}

/// Refuses to go on after names of so many bytes, unless more would find memory. Returns how many.
pub(super) fn admit_names(bytes: u64) -> Result<u64> {
    let more = (bytes / 4).max(8 << 20);
    // A name is kept twice, in a list and in a table.
    if bytes > 1 << 20 && !has_room_for(3 * more) {
        bail!("not enough memory for more than {} MiB of names", bytes >> 20);
    }
    Ok(bytes + more)
}
