//! SteinLib and PACE files, as the cheapest tree that holds every terminal, with the prizes and the
//! node weights of the 11th DIMACS challenge.

use super::draft::Draft;
use super::error::{Place, Result, Shown, bail};
use super::source::Source;
use super::words::{Fields, coordinate, whole_number};
use super::{ReadOptions, roots};
use crate::graph::Node;
use crate::problem::{Cost, Nodes, Objective, Range, Rule};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Graph,
    Terminals,
    Coordinates,
    MaximumDegrees,
    NodeWeights,
    Presolve,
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
    /// What each node costs if it is in the tree.
    node_weights: Vec<Cost>,
    /// The cost of what presolving has taken out of the graph.
    fixed: Cost,
    /// The sum of the weights on `T` lines, in a file that asks for the heaviest subgraph.
    total_weight: Option<Cost>,
    first_edge_without_cost: Option<u64>,
}

pub(super) fn read(source: &mut Source, options: &ReadOptions, draft: &mut Draft) -> Result<()> {
    let mut reader = Reader::default();
    let mut section = None;
    while let Some((number, line)) = source.next_line()? {
        let mut fields = Fields::new(line.split('#').next().unwrap_or_default());
        let Some(key) = fields.next() else { continue };
        match (section, key.to_ascii_lowercase().as_str()) {
            (None, "33d32945" | "eof") => {}
            (None, "section") => section = Some(reader.open(fields, draft)?),
            (None, _) => bail!("expected SECTION or EOF, not {}", Shown(key)),
            (Some(ended), "end") => {
                reader.close(ended)?;
                section = None;
            }
            (Some(Section::Presolve), "fixed") => {
                reader.fixed = draft.costs.number(fields.word("the fixed cost")?)?
            }
            (Some(Section::Skipped | Section::Presolve), _) => {}
            (Some(Section::Graph), key @ ("e" | "a")) if reader.order > 0 => {
                reader.link(number, fields, key == "e", draft)?
            }
            (Some(section), key) => reader.entry(section, key, fields, draft)?,
        }
    }
    if section.is_some() {
        bail!("the section has no END: is the file cut short?");
    }
    reader.finish(options, draft)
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
            "nodeweights" if self.node_weights.is_empty() => Section::NodeWeights,
            "nodeweights" => bail!("a second section NodeWeights"),
            "comment" | "comments" => Section::Skipped,
            "presolve" => Section::Presolve,
            "treedecomposition" | "drawing" | "solution" | "solutions" | "bestsolution"
            | "finalsolution" | "run" => {
                draft.note(format!("skipped the section {name}"));
                Section::Skipped
            }
            _ => {
                bail!("the section {} states a kind of problem that is not supported", Shown(&name))
            }
        })
    }

    fn close(&self, section: Section) -> Result<()> {
        let Self { found, order, .. } = *self;
        // Files differ on whether the root counts as a terminal.
        let root = u64::from(section == Section::Terminals && self.root.is_some());
        match (section, self.announced) {
            (Section::MaximumDegrees | Section::NodeWeights, _) if found != order => {
                bail!("the section needs one line for each of the {order} nodes, and holds {found}")
            }
            (_, Some(count)) if count != found && count != found + root => {
                bail!("the section announces {count} entries and holds {found}")
            }
            _ => Ok(()),
        }
    }

    fn link(&mut self, line: u64, mut fields: Fields, both: bool, draft: &mut Draft) -> Result<()> {
        // An arc leads away from the root, so its head is the child.
        let (father, child) = (fields.node(self.order)?, fields.node(self.order)?);
        let cost = fields.next().unwrap_or_else(|| {
            self.first_edge_without_cost.get_or_insert(line);
            ""
        });
        fields.close()?;
        self.found += 1;
        draft.link_at(child, father, cost, both)?;
        draft.end_row(line, "")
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
            (Section::Terminals, "t" | "tp") => self.terminal(key == "tp", &mut fields, draft)?,
            (Section::Terminals, "root" | "rootp") => self.root = Some(fields.node(self.order)?),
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
            (Section::NodeWeights, "nw") if self.found < self.order => {
                self.node_weights.push(draft.costs.number(fields.word("the weight")?)?);
                self.found += 1;
            }
            _ => bail!("{} is not expected here", Shown(key)),
        }
        fields.close()
    }

    /// A weight on a `T` line is a prize too, of either sign.
    fn terminal(&mut self, has_prize: bool, fields: &mut Fields, draft: &mut Draft) -> Result<()> {
        draft.count_statement()?;
        self.found += 1;
        let node = fields.node(self.order)?;
        let word = if has_prize { Some(fields.word("the prize")?) } else { fields.next() };
        let Some(word) = word else {
            self.terminals.push(node);
            return Ok(());
        };
        let prize = draft.costs.number(word)?;
        draft.builder.prize(node, prize);
        if !has_prize {
            self.total_weight = Some(self.total_weight.unwrap_or_default().plus(prize));
        }
        Ok(())
    }

    fn finish(self, options: &ReadOptions, draft: &mut Draft) -> Result<()> {
        let expects_costs = self.total_weight.is_none()
            && self.node_weights.is_empty()
            && options.missing_cost.is_none()
            && draft.costs.fixed.is_none();
        if let Some(line) = self.first_edge_without_cost.filter(|_| expects_costs) {
            bail!(at Place::Line(line), "the cost is missing; see --missing-cost");
        }
        let has_prizes = !draft.builder.prizes.is_empty();
        let mut roots = roots::named(options, &draft.builder)?;
        if roots.is_empty() {
            roots.push(match (self.root, self.terminals.first()) {
                (Some(root), _) => root.into(),
                _ if has_prizes => Nodes::All,
                (None, Some(&first)) => first.into(),
                (None, None) => bail!(at Place::Whole, "the file names no terminals"),
            });
        }
        let only_root = if let [Nodes::One(root)] = roots[..] { Some(root) } else { None };
        self.state_terminals(only_root, draft);
        self.state_roots(&roots, draft);
        if only_root.is_none() {
            draft.builder.rule(Rule::Trees(vec![Range::new(1..=1)]));
        }
        draft.builder.objective(Objective::MinimizeCost);
        let place = match only_root {
            Some(root) => format!("at {}", root.index() + 1),
            None if roots.contains(&Nodes::All) => "anywhere".to_owned(),
            None => "at one of the roots given".to_owned(),
        };
        self.explain(has_prizes, &place, draft);
        Ok(())
    }

    fn state_terminals(&self, only_root: Option<Node>, draft: &mut Draft) {
        let builder = &mut draft.builder;
        let mut is_needed = vec![false; builder.order()];
        self.terminals.iter().chain(&only_root).for_each(|&node| is_needed[node] = true);
        for node in (0..is_needed.len()).map(Node::new).filter(|&node| !is_needed[node]) {
            builder.optional(node);
        }
        // A node that must be in never pays its prize.
        builder.prizes.retain(|line| !matches!(line.0, Nodes::One(node) if is_needed[node]));
    }

    /// A node in the tree makes one pick, which bears its weight.
    fn state_roots(&self, roots: &[Nodes], draft: &mut Draft) {
        let builder = &mut draft.builder;
        if self.node_weights.is_empty() {
            return roots.iter().for_each(|&root| _ = builder.root(root, self.fixed));
        }
        for root in roots.iter().flat_map(|root| root.among(self.node_weights.len())) {
            builder.root(root, self.fixed);
        }
        builder.arcs.charge_tails(&self.node_weights);
    }

    fn explain(&self, has_prizes: bool, place: &str, draft: &mut Draft) {
        draft.note(match (self.total_weight, has_prizes) {
            (Some(total), _) => format!(
                "read as the heaviest connected subgraph, rooted {place}: the cost is the weight \
                 left out, so the tree weighs {total} less the cost"
            ),
            (None, true) => format!(
                "read as the cheapest tree, rooted {place}, where a prize that is left out is a cost"
            ),
            _ => format!("read as the cheapest tree that joins the terminals, rooted {place}"),
        });
        if !self.node_weights.is_empty() {
            draft.note("the cost of each pick includes the weight of the node that makes it");
        }
        if self.fixed != Cost::default() {
            draft.note(format!(
                "the root bears the cost `Fixed {}` of the section Presolve",
                self.fixed
            ));
        }
    }
}
