//! The meaning of `.tree` statements, which may come in any order.

use super::statement::{Keyword, Statement};
use crate::formats::draft::Draft;
use crate::formats::error::{Place, Result, Shown, bail};
use crate::formats::source::Source;
use crate::formats::words::coordinate;
use crate::graph::Node;
use crate::problem::{
    BuildError, Cost, Decimal, DecimalRange, Distances, Nodes, Objective, Range, Rule,
};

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
    /// Where each node's position was given.
    placed: Vec<Option<Place>>,
    /// Where `distances` and `noncrossing` stand.
    geometry: [Option<Place>; 2],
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
                if let Place::Line(number) = place {
                    draft.end_row(number, "")?;
                }
            }
            Keyword::Root => self.root(&mut statement, place, draft)?,
            Keyword::Node => self.node(&mut statement, place, draft)?,
            Keyword::Nodes => self.nodes(statement.number("the number of nodes")?, draft)?,
            Keyword::Format => check_version(statement.number("the format")?)?,
            Keyword::Trees => _ = draft.builder.rule(Rule::Trees(statement.ranges()?)),
            Keyword::Distances => self.distances(statement.distances()?, place, draft)?,
            Keyword::Noncrossing => {
                self.geometry[1] = Some(place);
                draft.builder.rule(Rule::Noncrossing);
            }
            Keyword::Cable => {
                let (capacity, price) =
                    (statement.amount("a capacity")?, statement.amount("a price")?);
                draft.builder.rule(Rule::Cable { capacity, price });
            }
            Keyword::Cost => {
                let DecimalRange { min, max } = statement.decimal_range(true)?;
                let [min, max] = [min, max].map(|end| end.map(|end| draft.costs.scaled(end)));
                let range = DecimalRange { min: min.transpose()?, max: max.transpose()? };
                draft.builder.rule(Rule::Cost(range));
            }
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

    /// Adds the waiting statements up to the first on a node that is still unknown.
    pub(in crate::formats) fn settle_known(&mut self, draft: &mut Draft) -> Result<()> {
        self.first_unknown(draft).map(drop)
    }

    fn first_unknown(&mut self, draft: &mut Draft) -> Result<Option<(Place, Unknown)>> {
        for (index, &(place, ref line)) in self.waiting.iter().enumerate() {
            let Some(statement) = Statement::open(line)? else { continue };
            if let Err(unknown) = side_constraint(statement, draft).map_err(|f| f.at(place))? {
                self.waiting.drain(..index);
                return Ok(Some((place, unknown)));
            }
        }
        self.waiting.clear();
        Ok(None)
    }

    /// Settles what could not be judged before every line was read.
    pub(in crate::formats) fn finish(mut self, draft: &mut Draft) -> Result<()> {
        let mut undeclared = self.undeclared.iter().zip(draft.builder.names.list());
        if let Some(count) = self.numbered
            && let Some((place, name)) = undeclared.find_map(|(&place, name)| Some((place?, name)))
        {
            let name = Shown(name);
            bail!(at place, "unknown node {name}: `nodes {count}` declares 1 to {count}, and `node` any other");
        }
        self.check_positions(draft)?;
        if let Some((place, Unknown(name))) = self.first_unknown(draft)? {
            bail!(at place, "unknown node {}: no arc, edge, root or node line names it", Shown(&name));
        }
        Ok(())
    }

    fn check_positions(&self, draft: &Draft) -> Result<()> {
        let builder = &draft.builder;
        let line_of =
            |lines: &[Option<Place>], name| *lines.get(builder.names.find(name)?.index())?;
        let [distances, noncrossing] = self.geometry;
        let Err(error) = builder.check_positions() else {
            if let Some(place) = distances.filter(|_| builder.positions.is_empty()) {
                bail!(at place, "no node has a position to take distances from: give `node U X Y`");
            }
            return Ok(());
        };
        match &error {
            BuildError::NoPosition(name) => bail!(
                at noncrossing.unwrap_or(Place::Whole),
                "noncrossing needs a position for every node, and {} has none: give `node U X Y`",
                Shown(name)
            ),
            BuildError::BadPosition(name) => bail!(
                at line_of(&self.placed, name).or(distances).unwrap_or(Place::Whole),
                "{} is not on the globe: X is a longitude within ±360, and Y a latitude within ±90",
                Shown(name)
            ),
            _ => bail!(at Place::Whole, "{error}"),
        }
    }

    fn distances(&mut self, kind: Distances, place: Place, draft: &mut Draft) -> Result<()> {
        if draft.builder.distances.replace(kind).is_some_and(|earlier| earlier != kind) {
            bail!("a second kind of distances: there can be one");
        }
        // Beside these, a file's own distances become stored arcs.
        let cities =
            draft.builder.file_points.as_ref().map_or(0, |points| points.sites.len() as u64);
        self.geometry[0] = Some(place);
        draft.expect(0, cities * cities)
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

    fn node(&mut self, statement: &mut Statement, place: Place, draft: &mut Draft) -> Result<()> {
        let name = statement.name()?;
        let node = draft.node(&name)?;
        self.declare(node);
        if let Some(x) = statement.optional_word()? {
            let (x, y) = (coordinate(&x)?, coordinate(&statement.word()?)?);
            draft.builder.position(node, x, y);
            self.placed.resize(self.placed.len().max(node.index() + 1), None);
            self.placed[node] = Some(place);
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
    statement.optional_word()?.map_or(Ok(Cost::default()), |word| draft.costs.number(&word))
}

/// Adds a statement that declares no node, unless it names an unknown one.
fn side_constraint(mut statement: Statement, draft: &mut Draft) -> Result<Result<(), Unknown>> {
    let keyword = statement.keyword();
    let find = |name: &str| draft.builder.names.find(name).ok_or_else(|| Unknown(name.to_owned()));
    let of_pair = match keyword {
        Keyword::Precedes => Some(Rule::Precedes as fn(Node, Node) -> Rule),
        Keyword::Incomparable => Some(Rule::Incomparable as _),
        Keyword::Require => Some(Rule::Require as _),
        _ => None,
    };
    let added = if let Some(rule) = of_pair {
        let (one, other) = (find(&statement.name()?), find(&statement.name()?));
        one.and_then(|one| Ok(_ = draft.builder.rule(rule(one, other?))))
    } else {
        match statement.name_or_all()?.map_or(Ok(Nodes::All), |name| find(&name).map(Nodes::One)) {
            Ok(nodes) => Ok(about_nodes(&mut statement, nodes, draft)?),
            // Its other faults need not wait.
            Err(unknown) => about_nodes(&mut statement, Nodes::All, &mut Draft::default())
                .map(|()| Err(unknown))?,
        }
    };
    statement.close()?;
    Ok(added)
}

fn about_nodes(statement: &mut Statement, nodes: Nodes, draft: &mut Draft) -> Result<()> {
    let rule = match statement.keyword() {
        Keyword::Optional => return Ok(_ = draft.builder.optional(nodes)),
        Keyword::Demand => {
            return Ok(_ = draft.builder.decimal_demand(nodes, statement.amount("a demand")?));
        }
        Keyword::Prize => {
            let prize = draft.costs.number(&statement.word()?)?;
            return Ok(_ = draft.builder.prize(nodes, prize));
        }
        Keyword::Terminal => Rule::Terminal(nodes),
        Keyword::Reach => Rule::Reach(nodes, draft.costs.number(&statement.word()?)?),
        Keyword::Children => Rule::Children(nodes, statement.range()?),
        Keyword::Degree => Rule::Degree(nodes, statement.range()?),
        Keyword::Depth => Rule::Depth(nodes, statement.range()?),
        Keyword::Capacity => {
            let most = statement.amount("a capacity")?;
            most.to_whole()
                .map_or(Rule::DecimalCapacity(nodes, most), |most| Rule::Capacity(nodes, most))
        }
        _ => {
            let range = statement.decimal_range(false)?;
            whole(range).map_or(Rule::DecimalLoad(nodes, range), |range| Rule::Load(nodes, range))
        }
    };
    draft.builder.rule(rule);
    Ok(())
}

fn whole(DecimalRange { min, max }: DecimalRange) -> Option<Range> {
    Some(Range {
        min: min.map_or(Some(0), Decimal::to_whole)?,
        max: max.map_or(Some(u64::MAX), Decimal::to_whole)?,
    })
}
