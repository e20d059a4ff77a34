//! The meaning of `.tree` statements, which may come in any order.

use super::statement::{Keyword, Statement};
use crate::formats::draft::Draft;
use crate::formats::error::{Place, Result, Shown, bail};
use crate::formats::source::Source;
use crate::formats::words::coordinate;
use crate::graph::Node;
use crate::problem::{Cost, Nodes, Objective, Rule};

const NEWEST_FORMAT: u64 = 1;

/// Adds statements to a draft, from a file and then from the options.
#[derive(Default)]
pub(in crate::formats) struct TreeReader {
    /// The N of `nodes N`.
    numbered: Option<u64>,
    /// Where each node was first named, unless `nodes` or `node` declares it.
    undeclared: Vec<Option<Place>>,
    /// Side constraints wait, in their order, once one of them names a node yet to come.
    waiting: Vec<(Place, Box<str>)>,
    /// Whether two different objectives are no fault, because the options replace them.
    pub(in crate::formats) objective_is_replaced: bool,
}

/// A statement has named a node that does not exist, or not yet.
struct Unknown(String);

impl TreeReader {
    pub(in crate::formats) fn file(
        &mut self,
        source: &mut Source,
        draft: &mut Draft,
    ) -> Result<()> {
        while let Some((number, line)) = source.next_line()? {
            self.line(line, Place::Line(number), draft)?;
        }
        Ok(())
    }

    #[inline]
    pub(in crate::formats) fn line(
        &mut self,
        line: &str,
        place: Place,
        draft: &mut Draft,
    ) -> Result<()> {
        let Some(mut statement) = Statement::open(line)? else { return Ok(()) };
        let keyword = statement.keyword();
        if !matches!(keyword, Keyword::Arc | Keyword::Edge) {
            draft.count_statement()?;
        }
        match keyword {
            Keyword::Arc | Keyword::Edge => {
                let from = self.mention(&statement.name()?, place, draft)?;
                let to = self.mention(&statement.name()?, place, draft)?;
                let cost = optional_cost(&mut statement, draft)?;
                draft.arc(from, to, cost, keyword == Keyword::Edge)?;
            }
            Keyword::Root => self.root(&mut statement, place, draft)?,
            Keyword::Node => self.node(&mut statement, draft)?,
            Keyword::Nodes => self.nodes(statement.number("the number of nodes")?, draft)?,
            Keyword::Format => check_version(statement.number("the format")?)?,
            Keyword::Trees => _ = draft.builder.rule(Rule::Trees(statement.ranges()?)),
            Keyword::Minimize | Keyword::Maximize => {
                self.objective(statement.objective()?, draft)?
            }
            _ => {
                if !self.waiting.is_empty() || side_constraint(statement, draft)?.is_err() {
                    self.waiting.push((place, line.into()));
                }
                return Ok(());
            }
        }
        statement.close()
    }

    /// Settles what could not be judged before every line was read.
    pub(in crate::formats) fn finish(self, draft: &mut Draft) -> Result<()> {
        let mut undeclared = self.undeclared.iter().zip(draft.builder.names.list());
        if let Some(count) = self.numbered
            && let Some((place, name)) = undeclared.find_map(|(&place, name)| Some((place?, name)))
        {
            let name = Shown(name);
            bail!(at place, "unknown node {name}: `nodes {count}` declares 1 to {count}, and `node` any other");
        }
        for (place, line) in self.waiting {
            let Some(statement) = Statement::open(&line)? else { continue };
            if let Err(Unknown(name)) =
                side_constraint(statement, draft).map_err(|f| f.at(place))?
            {
                bail!(at place, "unknown node {}: no arc, edge, root or node line names it", Shown(&name));
            }
        }
        Ok(())
    }

    #[inline]
    fn mention(&mut self, name: &str, place: Place, draft: &mut Draft) -> Result<Node> {
        let known = draft.builder.order();
        let node = draft.node(name)?;
        if node.index() == known {
            self.undeclared.resize(known, None);
            self.undeclared.push(Some(place));
        }
        Ok(node)
    }

    fn declare(&mut self, node: Node) {
        if let Some(place) = self.undeclared.get_mut(node.index()) {
            *place = None;
        }
    }

    fn root(&mut self, statement: &mut Statement, place: Place, draft: &mut Draft) -> Result<()> {
        let nodes = match statement.name_or_all()? {
            Some(name) => Nodes::One(self.mention(&name, place, draft)?),
            None => Nodes::All,
        };
        let cost = optional_cost(statement, draft)?;
        draft.builder.root(nodes, cost);
        Ok(())
    }

    fn node(&mut self, statement: &mut Statement, draft: &mut Draft) -> Result<()> {
        let name = statement.name()?;
        let node = draft.node(&name)?;
        self.declare(node);
        if let Some(x) = statement.optional_word()? {
            let (x, y) = (coordinate(&x)?, coordinate(&statement.word()?)?);
            draft.builder.position(node, x, y);
        }
        Ok(())
    }

    fn nodes(&mut self, count: u64, draft: &mut Draft) -> Result<()> {
        match self.numbered.replace(count) {
            None => draft.numbered_nodes(count, |node| self.declare(node)),
            Some(earlier) if earlier == count => Ok(()),
            Some(earlier) => bail!("`nodes {count}` contradicts the earlier `nodes {earlier}`"),
        }
    }

    fn objective(&self, objective: Objective, draft: &mut Draft) -> Result<()> {
        let earlier = draft.builder.objective.replace(objective);
        if earlier.is_some_and(|earlier| earlier != objective) && !self.objective_is_replaced {
            bail!("a second objective: there can be one, which --minimize or --maximize replaces");
        }
        Ok(())
    }
}

fn check_version(version: u64) -> Result<()> {
    match version {
        0 => bail!("there is no format 0: the first is format 1"),
        1..=NEWEST_FORMAT => Ok(()),
        _ => {
            bail!("format {version} needs a newer treesolve: this one reads format {NEWEST_FORMAT}")
        }
    }
}

#[inline]
fn optional_cost(statement: &mut Statement, draft: &mut Draft) -> Result<Cost> {
    statement.optional_word()?.map_or(Ok(Cost::default()), |word| draft.cost(&word))
}

/// Adds a statement that declares no node, unless it names an unknown one.
fn side_constraint(mut statement: Statement, draft: &mut Draft) -> Result<Result<(), Unknown>> {
    let builder = &mut draft.builder;
    let find = |name: &str| builder.names.find(name).ok_or_else(|| Unknown(name.to_owned()));
    let keyword = statement.keyword();
    let added = if let Keyword::Precedes | Keyword::Incomparable = keyword {
        let rule = if keyword == Keyword::Precedes { Rule::Precedes } else { Rule::Incomparable };
        let (one, other) = (find(&statement.name()?), find(&statement.name()?));
        one.and_then(|one| Ok(builder.rule(rule(one, other?))))
    } else {
        let nodes = statement.name_or_all()?.map_or(Ok(Nodes::All), |n| find(&n).map(Nodes::One));
        match keyword {
            Keyword::Optional => nodes.map(|nodes| builder.optional(nodes)),
            Keyword::Demand => {
                let demand = statement.number("a demand")?;
                nodes.map(|nodes| builder.demand(nodes, demand))
            }
            Keyword::Capacity => {
                let capacity = statement.number("a capacity")?;
                nodes.map(|nodes| builder.rule(Rule::Capacity(nodes, capacity)))
            }
            _ => {
                let rule = match keyword {
                    Keyword::Children => Rule::Children,
                    Keyword::Degree => Rule::Degree,
                    Keyword::Depth => Rule::Depth,
                    _ => Rule::Load,
                };
                let range = statement.range()?;
                nodes.map(|nodes| builder.rule(rule(nodes, range)))
            }
        }
    };
    statement.close()?;
    Ok(added.map(drop))
}
