//! SteinLib and PACE files, as the cheapest tree that holds every terminal.

use super::draft::Draft;
use super::error::{Place, Result, Shown, bail};
use super::source::Source;
use super::words::{Fields, coordinate, whole_number};
use crate::graph::Node;
use crate::problem::{Nodes, Objective, Range, Rule};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Graph,
    Terminals,
    Coordinates,
    MaximumDegrees,
    Skipped,
}

#[derive(Default)]
struct Reader {
    order: u64,
    /// How many lines the current section announces, and how many it has had.
    announced: Option<u64>,
    found: u64,
    terminals: Vec<Node>,
    root: Option<Node>,
}

pub(super) fn read(source: &mut Source, draft: &mut Draft) -> Result<()> {
    let mut reader = Reader::default();
    let mut section = None;
    while let Some((_, line)) = source.next_line()? {
        let mut fields = Fields::new(line.split('#').next().unwrap_or_default());
        let Some(key) = fields.next() else { continue };
        match (section, key.to_ascii_lowercase().as_str()) {
            (None, "33d32945" | "eof") => {}
            (None, "section") => section = Some(reader.open(fields, draft)?),
            (None, _) => bail!("expected SECTION or EOF, not {}", Shown(key)),
            (Some(_), "end") => {
                reader.close()?;
                section = None;
            }
            (Some(Section::Skipped), _) => {}
            (Some(section), key) => reader.entry(section, key, fields, draft)?,
        }
    }
    if section.is_some() {
        bail!("the section has no END: is the file cut short?");
    }
    reader.finish(draft)
}

impl Reader {
    fn open(&mut self, fields: Fields, draft: &mut Draft) -> Result<Section> {
        (self.announced, self.found) = (None, 0);
        let name = fields.collect::<String>();
        Ok(match name.to_ascii_lowercase().as_str() {
            "graph" => Section::Graph,
            "terminals" => Section::Terminals,
            "coordinates" => Section::Coordinates,
            "maximumdegrees" => Section::MaximumDegrees,
            "comment" | "comments" => Section::Skipped,
            "presolve" | "treedecomposition" | "drawing" => {
                draft.note(format!("skipped the section {name}"));
                Section::Skipped
            }
            _ => {
                bail!("the section {} states a kind of problem that is not supported", Shown(&name))
            }
        })
    }

    fn close(&self) -> Result<()> {
        match self.announced {
            Some(count) if count != self.found => {
                bail!("the section announces {count} entries and holds {}", self.found)
            }
            _ => Ok(()),
        }
    }

    fn entry(
        &mut self,
        section: Section,
        key: &str,
        mut fields: Fields,
        draft: &mut Draft,
    ) -> Result<()> {
        match (section, key) {
            (Section::Graph, "nodes") if self.order == 0 => {
                self.order =
                    whole_number(fields.word("the number of nodes")?, "the number of nodes")?;
                draft.numbered_nodes(self.order, drop)?;
            }
            _ if self.order == 0 => bail!("the Graph section must first give its number of Nodes"),
            (Section::Graph, "edges" | "arcs") | (Section::Terminals, "terminals") => {
                let count = whole_number(fields.word("the count")?, "the count")?;
                self.announced = Some(count.saturating_add(self.announced.unwrap_or(0)));
            }
            (Section::Graph, "e" | "a") => {
                // An arc leads away from the root, so its head is the child.
                let (father, child) = (fields.node(self.order)?, fields.node(self.order)?);
                let cost = draft.cost(fields.word("the cost")?)?;
                draft.link(child, father, cost, key == "e")?;
                self.found += 1;
            }
            (Section::Terminals, "t") => {
                draft.count_statement()?;
                self.terminals.push(fields.node(self.order)?);
                self.found += 1;
            }
            (Section::Terminals, "root") => self.root = Some(fields.node(self.order)?),
            (Section::Terminals, "tp" | "rootp") => {
                bail!("prize-collecting problems are not supported")
            }
            (Section::Coordinates, _) if key.bytes().all(|letter| letter == b'd') => {
                let node = fields.node(self.order)?;
                let x = coordinate(fields.word("x")?)?;
                draft.builder.position(node, x, fields.next().map_or(Ok(0.0), coordinate)?);
                return Ok(());
            }
            (Section::MaximumDegrees, "md") if self.found < self.order => {
                let most = whole_number(fields.word("the degree")?, "the degree")?;
                let node = Nodes::One(Node::new(self.found as usize));
                draft.builder.rule(Rule::Degree(node, Range::new(..=most)));
                self.found += 1;
            }
            _ => bail!("{} is not expected here", Shown(key)),
        }
        fields.close()
    }

    fn finish(self, draft: &mut Draft) -> Result<()> {
        let Some(root) = self.root.or(self.terminals.first().copied()) else {
            bail!(at Place::Whole, "the file names no terminals");
        };
        let mut is_needed = vec![false; draft.builder.order()];
        self.terminals.iter().chain([&root]).for_each(|&node| is_needed[node] = true);
        for node in (0..is_needed.len()).map(Node::new).filter(|&node| !is_needed[node]) {
            draft.builder.optional(node);
        }
        draft.builder.root(root, 0).objective(Objective::MinimizeCost);
        let root = root.index() + 1;
        draft.note(format!("read as the cheapest tree that joins the terminals, rooted at {root}"));
        Ok(())
    }
}
