//! DIMACS graphs: a `p` line, then `e` edges or `a` arcs. PACE's bare pairs are edges too.

use super::draft::Draft;
use super::error::{Place, Result, Shown, bail};
use super::source::Source;
use super::words::{Fields, coordinate, counted, whole_number};
use crate::graph::Node;

/// The `p` line.
struct Problem {
    line: u64,
    kind: String,
    order: u64,
    links: u64,
}

/// The `v` lines, which name their nodes unless they are in the format of the clique challenge.
#[derive(Default)]
struct Positions {
    /// From the `d` line.
    axes: Option<u64>,
    unnamed: u64,
}

pub(super) fn read(source: &mut Source, draft: &mut Draft) -> Result<()> {
    let mut problem: Option<Problem> = None;
    let mut positions = Positions::default();
    let (mut links, mut node_lines, mut parameters, mut has_arcs) = (0, 0, 0, false);
    while let Some((number, line)) = source.next_line()? {
        let mut fields = Fields::new(line);
        let Some(tag) = fields.next().filter(|tag| !tag.starts_with(['c', 'C', '#'])) else {
            continue;
        };
        match (tag, &problem) {
            ("p" | "P", None) => problem = Some(Problem::read(number, fields, draft)?),
            ("p" | "P", Some(_)) => bail!("a second `p` line"),
            (_, None) => bail!("expected the `p` line, such as `p edge 5 7`, not {}", Shown(line)),
            ("n" | "N", _) => node_lines += 1,
            ("x" | "X", _) => parameters += 1,
            ("d" | "D", _) => {
                positions.axes = Some(whole_number(fields.word("the dimension")?, "the dimension")?)
            }
            ("v" | "V", Some(problem)) => positions.read(fields, problem.order, draft)?,
            (_, Some(problem)) => {
                match tag {
                    "a" | "A" => problem.link(fields, false, draft)?,
                    "e" | "E" => problem.link(fields, true, draft)?,
                    _ if tag.parse::<u64>().is_ok() => {
                        problem.link(Fields::new(line), true, draft)?
                    }
                    _ => bail!(
                        "a DIMACS line starts with c, p, e, a, n, v, d or x, not {}",
                        Shown(tag)
                    ),
                }
                draft.end_row(number, "")?;
                has_arcs |= matches!(tag, "a" | "A");
                links += 1;
            }
        }
    }
    let Some(problem) = problem else { bail!(at Place::Whole, "the `p` line is missing") };
    if node_lines > 0 {
        draft.note(format!("skipped {} (`n`)", counted(node_lines, "node descriptor")));
    }
    if parameters > 0 {
        draft.note(format!("skipped {} (`x`)", counted(parameters, "parameter")));
    }
    problem.check_count(links, has_arcs, draft)
}

impl Positions {
    fn read(&mut self, mut fields: Fields, order: u64, draft: &mut Draft) -> Result<()> {
        let numbers = Fields::new(fields.rest()).count() as u64;
        let node = if numbers != self.axes.unwrap_or(2) {
            fields.node(order)?
        } else if self.unnamed < order {
            self.unnamed += 1;
            Node::new(self.unnamed as usize - 1)
        } else {
            bail!("there are more `v` lines than nodes")
        };
        let x = coordinate(fields.word("x")?)?;
        draft.builder.position(node, x, fields.next().map_or(Ok(0.0), coordinate)?);
        Ok(())
    }
}

impl Problem {
    fn read(line: u64, mut fields: Fields, draft: &mut Draft) -> Result<Self> {
        let kind = fields.word("the kind of problem")?.to_ascii_lowercase();
        let order = whole_number(fields.word("the number of nodes")?, "the number of nodes")?;
        let links = whole_number(fields.word("the number of arcs")?, "the number of arcs")?;
        fields.close()?;
        match kind.as_str() {
            "cnf" | "wcnf" | "sat" => bail!("this is a DIMACS formula, not a graph"),
            "max" | "min" => draft.note("the capacities of a flow problem are skipped"),
            _ => {}
        }
        draft.expect(order, links)?;
        draft.numbered_nodes(order, drop)?;
        Ok(Self { line, kind, order, links })
    }

    fn link(&self, mut fields: Fields, both: bool, draft: &mut Draft) -> Result<()> {
        let (from, to) = (fields.node(self.order)?, fields.node(self.order)?);
        let flow_bounds = match self.kind.as_str() {
            "max" => 1,
            "min" => 2,
            _ => 0,
        };
        for _ in 0..flow_bounds {
            fields.word("a bound on the flow")?;
        }
        let cost = fields.next().unwrap_or_default();
        fields.close()?;
        draft.link_at(from, to, cost, both)
    }

    /// Colouring files often count each edge twice.
    fn check_count(&self, found: u64, has_arcs: bool, draft: &mut Draft) -> Result<()> {
        let stated = self.links;
        let mismatch = format!("the `p` line announces {stated} arcs or edges, and {found} follow");
        if found < stated && (has_arcs || found * 2 != stated) {
            bail!(at Place::Line(self.line), "{mismatch}: is the file cut short?");
        }
        if found != stated {
            draft.note(mismatch);
        }
        Ok(())
    }
}
