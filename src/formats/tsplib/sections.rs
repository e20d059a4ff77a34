//! The data sections of a TSPLIB file.

use super::distance::on_map;
use super::tokens::Tokens;
use super::{File, Kind};
use crate::formats::draft::Draft;
use crate::formats::error::{Result, Shown, bail};
use crate::formats::words::{Fields, coordinate, numbered_node, whole_number};
use crate::graph::Node;
use crate::graph::geometry::Point;
use crate::problem::{Cost, Rule};

impl File {
    pub(super) fn section(
        &mut self,
        name: &str,
        tokens: &mut Tokens,
        draft: &mut Draft,
    ) -> Result<()> {
        if self.has(name) {
            bail!("a second {name}");
        }
        self.sections.push(name.to_owned());
        if self.sections.len() == 1 {
            self.declare_nodes(draft)?;
        }
        match name {
            "NODE_COORD_SECTION" | "DISPLAY_DATA_SECTION" => {
                self.coordinates(name, tokens, draft)?
            }
            "EDGE_WEIGHT_SECTION" => self.matrix(name, tokens, draft)?,
            "EDGE_DATA_SECTION" => self.edge_data(name, tokens, draft)?,
            "DEMAND_SECTION" => self.line_for_each_node(name, tokens, |node, mut fields| {
                draft.builder.demand(node, whole_number(fields.word("the demand")?, "a demand")?);
                fields.close()
            })?,
            "DEPOT_SECTION" => {
                while tokens.has_number()?
                    && let Some(depot) = self.node_or_end(name, tokens)?
                {
                    draft.count_statement()?;
                    self.depots.push(depot);
                }
            }
            "FIXED_EDGES_SECTION" | "TOUR_SECTION" => {
                while tokens.has_number()? {
                    tokens.line()?;
                }
                draft.note(format!("skipped {name}, which is about tours"));
            }
            _ => bail!("the section {} is not supported", Shown(name)),
        }
        Ok(())
    }

    fn declare_nodes(&self, draft: &mut Draft) -> Result<()> {
        let order = self.order;
        if order == 0 {
            bail!("a DIMENSION of 1 or more must come before the sections");
        }
        if self.is_complete() && self.metric.is_none() {
            let room = draft.expect(order, order.saturating_mul(order - 1));
            room.or_else(|fault| {
                bail!("the complete graph on {order} nodes does not fit: {fault}")
            })?;
        }
        draft.numbered_nodes(order, drop)
    }

    fn line_for_each_node(
        &self,
        section: &str,
        tokens: &mut Tokens,
        mut take: impl FnMut(Node, Fields) -> Result<()>,
    ) -> Result<()> {
        let mut seen = vec![false; self.order as usize];
        for count in 0..self.order {
            if !tokens.has_number()? {
                bail!("{section} ends after {count} nodes, but DIMENSION is {}", self.order);
            }
            let mut fields = Fields::new(tokens.line()?);
            let node = fields.node(self.order)?;
            if std::mem::replace(&mut seen[node], true) {
                bail!("node {} comes twice in {section}", node.index() + 1);
            }
            take(node, fields)?;
        }
        Ok(())
    }

    fn coordinates(&mut self, section: &str, tokens: &mut Tokens, draft: &mut Draft) -> Result<()> {
        let metric = self.metric.filter(|_| section == "NODE_COORD_SECTION");
        let mut points = vec![Point::default(); self.order as usize];
        self.line_for_each_node(section, tokens, |node, mut fields| {
            let point = &mut points[node];
            for axis in &mut point[..metric.map_or(2, |(_, axes)| axes)] {
                *axis = coordinate(fields.word("a coordinate")?)?;
            }
            let (x, y) = metric.map_or((point[0], point[1]), |(metric, _)| on_map(metric, *point));
            draft.builder.position(node, x, y);
            if metric.is_some() { fields.close() } else { Ok(()) }
        })?;
        if metric.is_some() {
            self.points = points;
        }
        Ok(())
    }

    /// Lists end with -1.
    fn node_or_end(&self, section: &str, tokens: &mut Tokens) -> Result<Option<Node>> {
        let word = tokens.number(section)?;
        (word != "-1").then(|| numbered_node(word, self.order)).transpose()
    }

    fn edge_data(&mut self, section: &str, tokens: &mut Tokens, draft: &mut Draft) -> Result<()> {
        let is_adjacency = match self.edge_layout.as_deref() {
            None | Some("EDGE_LIST") => false,
            Some("ADJ_LIST") => true,
            Some(other) => {
                bail!("the EDGE_DATA_FORMAT {} is not EDGE_LIST or ADJ_LIST", Shown(other))
            }
        };
        while !tokens.peek()?.starts_with("EOF")
            && let Some(one) = self.node_or_end(section, tokens)?
        {
            if is_adjacency {
                while let Some(other) = self.node_or_end(section, tokens)? {
                    self.edges.push((one, other));
                    draft.make_room_for_arcs(2 * self.edges.len() as u64)?;
                }
            } else {
                self.edges.push((one, numbered_node(tokens.number(section)?, self.order)?));
                draft.make_room_for_arcs(2 * self.edges.len() as u64)?;
            }
        }
        Ok(())
    }

    fn matrix(&self, section: &str, tokens: &mut Tokens, draft: &mut Draft) -> Result<()> {
        let order = self.order as usize;
        let layout = self.matrix_layout.as_deref().unwrap_or("not given");
        // A symmetric matrix reads by columns as its other triangle does by rows.
        let columns: fn(usize, usize) -> std::ops::Range<usize> = match layout {
            "FULL_MATRIX" => |_, order| 0..order,
            _ if self.kind == Kind::Ordering => bail!("a SOP file needs a FULL_MATRIX"),
            "UPPER_ROW" | "LOWER_COL" => |row, order| row + 1..order,
            "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => |row, order| row..order,
            "LOWER_ROW" | "UPPER_COL" => |row, _| 0..row,
            "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => |row, _| 0..row + 1,
            _ => {
                bail!("the EDGE_WEIGHT_FORMAT is {}, which is no layout of a matrix", Shown(layout))
            }
        };
        if self.metric.is_some() {
            bail!("a matrix needs the EDGE_WEIGHT_TYPE EXPLICIT");
        }
        // Most SOP files repeat their dimension here.
        if self.kind == Kind::Ordering
            && Fields::new(tokens.peek()?).next() == Some(&order.to_string())
        {
            tokens.number(section)?;
        }
        for row in 0..order {
            for column in columns(row, order) {
                let word = tokens.number(section)?;
                let (from, to) = (Node::new(row), Node::new(column));
                match self.kind {
                    _ if from == to => {}
                    Kind::Ordering if word.parse() == Ok(Cost::from(-1)) => {
                        _ = draft.builder.rule(Rule::Precedes(to, from))
                    }
                    // The path starts at the first node and ends at the last.
                    Kind::Ordering if column == 0 || row == order - 1 => {}
                    _ => draft.link_at(from, to, word, layout != "FULL_MATRIX")?,
                }
            }
        }
        Ok(())
    }
}
