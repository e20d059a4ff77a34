//! TSPLIB files. TSP, ATSP and HCP give a graph, SOP its cheapest path with precedences, and CVRP
//! its cheapest capacitated tree.

mod distance;
mod sections;
mod tokens;

use self::distance::metric_named;
use self::tokens::Tokens;
use super::draft::{Content, Direction, Draft};
use super::error::{Place, Result, Shown, bail};
use super::source::Source;
use super::words::{Fields, is_blank, whole_number};
use crate::graph::Node;
use crate::graph::geometry::{Metric, Point};
use crate::problem::{Cost, Nodes, Objective, Points, Range, Rule};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Kind {
    #[default]
    Tour,
    Hamiltonian,
    Ordering,
    Routing,
}

/// All that the file has said so far, but for a matrix, which goes straight to the draft.
#[derive(Default)]
struct File {
    kind: Kind,
    order: u64,
    capacity: Option<u64>,
    metric: Option<(Metric, usize)>,
    matrix_layout: Option<String>,
    edge_layout: Option<String>,
    /// The sections read so far.
    sections: Vec<String>,
    points: Vec<Point>,
    edges: Vec<(Node, Node)>,
    depots: Vec<Node>,
}

pub(super) fn read(source: &mut Source, draft: &mut Draft) -> Result<Content> {
    let mut tokens = Tokens::new(source);
    let mut file = File::default();
    loop {
        if tokens.has_number()? {
            let found = Shown(tokens.peek()?);
            bail!("expected a keyword, not {found}: is DIMENSION too small?");
        }
        let line = tokens.line()?;
        let (key, value) = line.split_once(|c| c == ':' || is_blank(c)).unwrap_or((line, ""));
        let value = value.trim_start_matches(|c| c == ':' || is_blank(c));
        let value = Fields::new(value).next().unwrap_or_default().to_ascii_uppercase();
        match key.to_ascii_uppercase().as_str() {
            "" | "EOF" => return file.finish(draft).map_err(|fault| fault.at(Place::Whole)),
            "FIXED_EDGES" => file.section("FIXED_EDGES_SECTION", &mut tokens, draft)?,
            key if key.ends_with("_SECTION") => file.section(key, &mut tokens, draft)?,
            key => file.specify(key, value, draft)?,
        }
    }
}

impl File {
    fn specify(&mut self, key: &str, value: String, draft: &mut Draft) -> Result<()> {
        match key {
            "NAME" | "COMMENT" | "DISPLAY_DATA_TYPE" | "NODE_COORD_TYPE" => {}
            "CAPACITY" => self.capacity = Some(whole_number(&value, "CAPACITY")?),
            "TYPE" | "DIMENSION" | "EDGE_WEIGHT_TYPE" if !self.sections.is_empty() => {
                bail!("{key} must come before the sections")
            }
            "TYPE" => {
                self.kind = match value.as_str() {
                    "TSP" | "ATSP" => Kind::Tour,
                    "HCP" => Kind::Hamiltonian,
                    "SOP" => Kind::Ordering,
                    "CVRP" | "ACVRP" => Kind::Routing,
                    _ => bail!("the TYPE {} is not TSP, ATSP, HCP, SOP or CVRP", Shown(&value)),
                }
            }
            "DIMENSION" => self.order = whole_number(&value, "DIMENSION")?,
            "EDGE_WEIGHT_TYPE" if value == "EXPLICIT" => self.metric = None,
            "EDGE_WEIGHT_TYPE" => self.metric = Some(metric_named(&value)?),
            "EDGE_WEIGHT_FORMAT" => self.matrix_layout = Some(value),
            "EDGE_DATA_FORMAT" => self.edge_layout = Some(value),
            "VEHICLES" | "DISTANCE" | "SERVICE_TIME" | "BEST_KNOWN" => {
                draft.note(format!("skipped {key}, which is about tours"));
            }
            _ => bail!("{} is not a TSPLIB keyword", Shown(key)),
        }
        Ok(())
    }

    fn has(&self, section: &str) -> bool {
        self.sections.iter().any(|name| name == section)
    }

    fn require(&self, section: &str) -> Result<()> {
        if !self.has(section) {
            bail!("{section} is missing: is the file cut short?");
        }
        Ok(())
    }

    fn finish(self, draft: &mut Draft) -> Result<Content> {
        if self.kind == Kind::Ordering || self.metric.is_none() && self.kind != Kind::Hamiltonian {
            self.require("EDGE_WEIGHT_SECTION")?;
        }
        if !self.has("EDGE_WEIGHT_SECTION") {
            self.add_edges(draft)?;
        } else if self.has("EDGE_DATA_SECTION") {
            bail!("a matrix together with an EDGE_DATA_SECTION is not supported");
        }
        match self.kind {
            Kind::Tour | Kind::Hamiltonian => {
                draft.note("read as a graph: the answer is a forest, not a tour");
                return Ok(Content::Graph);
            }
            Kind::Ordering => self.state_ordering(draft)?,
            Kind::Routing => self.state_routing(draft)?,
        }
        draft.builder.objective(Objective::MinimizeCost);
        Ok(Content::Problem)
    }

    fn add_edges(&self, draft: &mut Draft) -> Result<()> {
        if self.metric.is_some() {
            self.require("NODE_COORD_SECTION")?;
        }
        let check = |distance: f64| {
            if distance >= 2_f64.powi(53) {
                bail!("the coordinates are too far apart for exact distances");
            }
            Ok(Cost::from(distance as i64))
        };
        if let Some((metric, _)) = self.metric.filter(|_| self.is_complete()) {
            check(metric.diameter(self.points.iter().copied()))?;
            let sites = self.points.iter().copied().map(Some).collect();
            draft.builder.file_points = Some(Points { metric, sites });
            return Ok(());
        }
        self.require("EDGE_DATA_SECTION")?;
        self.edges.iter().try_for_each(|&(one, other)| {
            let between =
                |(metric, _): (Metric, _)| metric.between(self.points[one], self.points[other]);
            let cost = draft.costs.scaled(check(self.metric.map_or(0.0, between))?)?;
            draft.link(one, other, cost, true)
        })
    }

    fn is_complete(&self) -> bool {
        self.kind != Kind::Hamiltonian
            && self.edge_layout.is_none()
            && !self.has("EDGE_DATA_SECTION")
    }

    fn state_ordering(&self, draft: &mut Draft) -> Result<()> {
        if draft.direction != Direction::ChildToFather {
            bail!("a SOP file fixes the direction of its arcs: drop --reverse and --undirected");
        }
        let last = self.order;
        draft.builder.root(Node::new(last as usize - 1), 0);
        draft.builder.rule(Rule::Children(Nodes::All, Range::new(..=1)));
        draft.note(format!(
            "read as the cheapest path from 1 to {last}: a node's father follows it"
        ));
        Ok(())
    }

    fn state_routing(mut self, draft: &mut Draft) -> Result<()> {
        let Some(capacity) = self.capacity else { bail!("CAPACITY is missing") };
        self.require("DEMAND_SECTION")?;
        if self.depots.is_empty() {
            draft.note("no depot is named: node 1 is taken for it");
            self.depots.push(Node::new(0));
        }
        self.depots.sort_unstable();
        self.depots.dedup();
        for &depot in &self.depots {
            draft.builder.root(depot, 0);
        }
        if let count @ 2.. = self.depots.len() as u64 {
            draft.builder.rule(Rule::Trees(vec![Range::new(count..)]));
        }
        draft.builder.rule(Rule::Capacity(Nodes::All, capacity));
        draft.note(format!("read as the cheapest tree from the depot, each branch with a load of at most {capacity}"));
        Ok(())
    }
}
