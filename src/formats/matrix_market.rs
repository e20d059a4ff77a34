//! Matrix Market files, sparse or dense. Entry *i*, *j* is the arc from *i* to *j*.

use super::draft::Draft;
use super::error::{Place, Result, Shown, bail};
use super::source::Source;
use super::words::{Fields, counted, whole_number};
use crate::graph::Node;
use crate::problem::Cost;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

struct Banner {
    is_dense: bool,
    has_values: bool,
    symmetry: Symmetry,
}

pub(super) fn read(source: &mut Source, draft: &mut Draft) -> Result<()> {
    let banner = Banner::read(source)?;
    let (size_line, order, entries) = banner.size(source, draft)?;
    let mut dense_cells = banner.dense_cells(order as usize);
    let (mut found, mut zeros) = (0, 0);
    while let Some((number, line)) = source.next_line()? {
        if is_skipped(line) {
            continue;
        }
        if found == entries {
            bail!("the size line announces {entries} entries, and more follow");
        }
        found += 1;
        let mut fields = Fields::new(line);
        let (row, column) = match banner.is_dense.then(|| dense_cells.next()).flatten() {
            Some(cell) => cell,
            None => (fields.node(order)?, fields.node(order)?),
        };
        let value = if banner.has_values { fields.word("the value")? } else { "0" };
        fields.close()?;
        if banner.is_dense && row == column {
            continue;
        }
        let Some(cost) = draft.costs.of_arc(value)? else {
            draft.end_row(number, "")?;
            continue;
        };
        zeros += u64::from(banner.is_dense && cost == Cost::default());
        draft.link(row, column, cost, banner.symmetry == Symmetry::Symmetric)?;
        if banner.symmetry == Symmetry::Skew {
            draft.link(column, row, Cost::from_millionths(-cost.millionths()), false)?;
        }
        draft.end_row(number, "")?;
    }
    if found < entries {
        bail!(at Place::Line(size_line), "the size line announces {entries} entries, and {found} follow: is the file cut short?");
    }
    if zeros > 0 {
        draft.note(format!("read {} as arcs; --no-arc 0 drops them", counted(zeros, "zero")));
    }
    Ok(())
}

fn is_skipped(line: &str) -> bool {
    Fields::new(line).next().is_none_or(|word| word.starts_with(['%', '#']))
}

impl Banner {
    fn read(source: &mut Source) -> Result<Self> {
        let line = loop {
            match source.next_line()? {
                Some((_, line)) if Fields::new(line).next().is_none() => {}
                other => break other.map_or(String::new(), |(_, line)| line.to_ascii_lowercase()),
            }
        };
        let words: Vec<_> = Fields::new(line.trim_start_matches(['%', ' '])).take(6).collect();
        let ["matrixmarket", "matrix", layout, field, symmetry] = words[..] else {
            bail!(
                "expected a banner such as `%%MatrixMarket matrix coordinate real general`; \
                 for a plain list of arcs, give --format edges"
            );
        };
        let is_dense = match layout {
            "coordinate" => false,
            "array" => true,
            _ => bail!("the layout {} is not coordinate or array", Shown(layout)),
        };
        let has_values = match field {
            "real" | "double" | "integer" | "unsigned-integer" => true,
            "pattern" if !is_dense => false,
            _ => bail!("a {} matrix holds no costs", Shown(field)),
        };
        let symmetry = match symmetry {
            "general" => Symmetry::General,
            "symmetric" | "hermitian" => Symmetry::Symmetric,
            "skew-symmetric" => Symmetry::Skew,
            _ => bail!("{} is not general, symmetric or skew-symmetric", Shown(symmetry)),
        };
        Ok(Self { is_dense, has_values, symmetry })
    }

    /// Declares the nodes. Returns the number of the size line, of the nodes and of the entries.
    fn size(&self, source: &mut Source, draft: &mut Draft) -> Result<(u64, u64, u64)> {
        let (number, line) = loop {
            match source.next_line()? {
                Some((_, line)) if is_skipped(line) => {}
                Some((number, line)) => break (number, line.to_owned()),
                None => bail!("the size line is missing: is the file cut short?"),
            }
        };
        let mut fields = Fields::new(&line);
        let mut count = |what| whole_number(fields.word(what)?, what);
        let (order, columns) = (count("the number of rows")?, count("the number of columns")?);
        if order != columns {
            bail!("the matrix has {order} rows and {columns} columns: that of a graph is square");
        }
        draft.expect(order, 0)?;
        let entries = match self.symmetry {
            _ if !self.is_dense => count("the number of entries")?,
            Symmetry::General => order * order,
            Symmetry::Symmetric => order * (order + 1) / 2,
            Symmetry::Skew => order * order.saturating_sub(1) / 2,
        };
        fields.close()?;
        draft.expect(order, entries)?;
        draft.numbered_nodes(order, drop)?;
        Ok((number, order, entries))
    }

    /// Column by column, and only the lower triangle of a matrix with a symmetry.
    fn dense_cells(&self, order: usize) -> impl Iterator<Item = (Node, Node)> {
        (0..order).flat_map(move |column| {
            let first = match self.symmetry {
                Symmetry::General => 0,
                Symmetry::Symmetric => column,
                Symmetry::Skew => column + 1,
            };
            (first..order).map(move |row| (Node::new(row), Node::new(column)))
        })
    }
}
