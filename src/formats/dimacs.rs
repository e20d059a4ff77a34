//! DIMACS graphs: a `p` line, then `e` edges or `a` arcs. PACE's bare pairs are edges too.

use super::draft::{Draft, counted};
use super::error::{Place, Result, Shown, bail};
use super::source::Source;
use super::words::{Fields, coordinate, whole_number};
use crate::problem::Cost;

/// The `p` line.
struct Problem {
    line: u64,
    kind: String,
    order: u64,
    links: u64,
}

pub(super) fn read(source: &mut Source, draft: &mut Draft) -> Result<()> {
    let mut problem: Option<Problem> = None;
    let (mut links, mut node_lines) = (0, 0);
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
            ("v" | "V", Some(problem)) => {
                let node = fields.node(problem.order)?;
                let (x, y) = (coordinate(fields.word("x")?)?, coordinate(fields.word("y")?)?);
                draft.builder.position(node, x, y);
            }
            (_, Some(problem)) => {
                match tag {
                    "a" | "A" => problem.link(fields, false, draft)?,
                    "e" | "E" => problem.link(fields, true, draft)?,
                    _ if tag.parse::<u64>().is_ok() => {
                        problem.link(Fields::new(line), true, draft)?
                    }
                    _ => bail!("a DIMACS line starts with c, p, e, a, n or v, not {}", Shown(tag)),
                }
                links += 1;
            }
        }
    }
    let Some(problem) = problem else { bail!(at Place::Whole, "the `p` line is missing") };
    if node_lines > 0 {
        draft.note(format!("skipped {} (`n`)", counted(node_lines, "node descriptor")));
    }
    problem.check_count(links, draft)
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
        let cost = fields.next().map_or(Ok(Cost::default()), |word| draft.cost(word))?;
        fields.close()?;
        draft.link(from, to, cost, both)
    }

    /// Colouring files often count each edge twice.
    fn check_count(&self, found: u64, draft: &mut Draft) -> Result<()> {
        let stated = self.links;
        let mismatch = format!("the `p` line announces {stated} arcs or edges, and {found} follow");
        if found < stated && found * 2 != stated {
            bail!(at Place::Line(self.line), "{mismatch}: is the file cut short?");
        }
        if found != stated {
            draft.note(mismatch);
        }
        Ok(())
    }
}
