//! Edges that wait until the attribute with their costs is known.

use rustc_hash::FxHashMap;

use crate::formats::ReadOptions;
use crate::formats::draft::Draft;
use crate::formats::error::{Place, Result, Shown, bail, listed};
use crate::formats::limits::MAX_ATTRIBUTES;
use crate::formats::table::{cost_title, is_cost_title, python_number};
use crate::graph::Node;
use crate::index::index_type;
use crate::problem::Cost;

index_type! {
    /// An attribute of edges, in the order of their first mention.
    pub(in crate::formats) struct AttributeId
}

struct Edge {
    ends: (Node, Node),
    /// `None` leaves it to the graph.
    is_directed: Option<bool>,
    line: u64,
}

/// A short text for some of the edges, in one buffer.
#[derive(Default)]
struct Texts {
    text: String,
    /// Where the text of each edge ends, up to the last edge that has one.
    ends: Vec<usize>,
}

impl Texts {
    /// An edge keeps its first text.
    fn set(&mut self, edge: usize, text: &str) {
        if self.ends.len() <= edge {
            self.ends.resize(edge, self.text.len());
            self.text.push_str(text);
            self.ends.push(self.text.len());
        }
    }

    fn get(&self, edge: usize) -> &str {
        let start = |edge: usize| edge.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.ends.get(edge).map_or("", |&end| &self.text[start(edge)..end])
    }
}

struct Attribute {
    name: String,
    is_numeric: bool,
    /// Whether it holds the costs where no usual name does, and all its values are numbers.
    is_fallback: bool,
    default: Option<String>,
    /// Kept only if it may hold the costs.
    values: Option<Texts>,
}

pub(in crate::formats) struct Edges<'a> {
    options: &'a ReadOptions,
    list: Vec<Edge>,
    ids: Texts,
    attributes: Vec<Attribute>,
    by_name: FxHashMap<String, AttributeId>,
}

impl<'a> Edges<'a> {
    pub(in crate::formats) fn new(options: &'a ReadOptions) -> Self {
        let (list, ids, attributes, by_name) = Default::default();
        Self { options, list, ids, attributes, by_name }
    }

    /// The attribute of this name, which is declared if it is new.
    pub(in crate::formats) fn attribute(&mut self, name: &str) -> Result<AttributeId> {
        if let Some(&id) = self.by_name.get(name) {
            return Ok(id);
        }
        if self.attributes.len() == MAX_ATTRIBUTES {
            bail!("the edges have too many attributes: the limit is {MAX_ATTRIBUTES}");
        }
        let may_hold_costs = self.options.cost_column.as_deref() == Some(name)
            || self.options.named_cost().is_none() && is_cost_title(name);
        let id = AttributeId::new(self.attributes.len());
        self.attributes.push(Attribute {
            name: name.to_owned(),
            is_numeric: false,
            is_fallback: false,
            default: None,
            values: may_hold_costs.then(Texts::default),
        });
        self.by_name.insert(name.to_owned(), id);
        Ok(id)
    }

    pub(in crate::formats) fn describe(
        &mut self,
        id: AttributeId,
        is_numeric: bool,
        default: Option<&str>,
    ) {
        let attribute = &mut self.attributes[id];
        attribute.is_numeric |= is_numeric;
        attribute.default = attribute.default.take().or(default.map(String::from));
    }

    /// Lets an attribute hold the costs if none has a usual name and its values are numbers.
    pub(in crate::formats) fn fall_back_on(&mut self, id: AttributeId) {
        self.attributes[id].is_fallback = true;
        self.attributes[id].values.get_or_insert_default();
    }

    /// A value of the edge that will be added next.
    pub(in crate::formats) fn set(&mut self, id: AttributeId, text: &str) {
        if let Some(values) = &mut self.attributes[id].values {
            values.set(self.list.len(), text);
        }
    }

    /// The id of the edge that will be added next.
    pub(in crate::formats) fn set_id(&mut self, id: &str) {
        if self.options.keep_rows {
            self.ids.set(self.list.len(), id);
        }
    }

    pub(in crate::formats) fn add(
        &mut self,
        ends: (Node, Node),
        is_directed: Option<bool>,
        line: u64,
        draft: &mut Draft,
    ) -> Result<()> {
        self.list.push(Edge { ends, is_directed, line });
        draft.make_room_for_arcs(self.list.len() as u64)
    }

    pub(in crate::formats) fn finish(self, is_directed: bool, draft: &mut Draft) -> Result<()> {
        let costs = self.choose_costs(draft).map_err(|fault| fault.at(Place::Whole))?;
        let values = costs.and_then(|costs| costs.values.as_ref());
        let default = costs.and_then(|costs| costs.default.as_deref()).unwrap_or_default();
        for (index, edge) in self.list.iter().enumerate() {
            let ((from, to), both) = (edge.ends, !edge.is_directed.unwrap_or(is_directed));
            match values.map(|values| values.get(index)) {
                None => draft.link(from, to, Cost::default(), both),
                Some("") => draft.link_at(from, to, default, both),
                Some(value) => draft.link_at(from, to, python_number(value), both),
            }
            .and_then(|()| draft.end_row(edge.line, self.ids.get(index)))
            .map_err(|fault| fault.at(Place::Line(edge.line)))?;
        }
        Ok(())
    }

    fn choose_costs(&self, draft: &mut Draft) -> Result<Option<&Attribute>> {
        let names = || self.attributes.iter().map(|attribute| attribute.name.as_str());
        let named = |name: &str| self.by_name.get(name).map(|&id| &self.attributes[id]);
        match self.options.cost_column.as_deref() {
            None => {}
            Some("none") => return Ok(None),
            Some("unit") if named("unit").is_some_and(|unit| unit.is_numeric) => {
                draft.costs.fixed = None;
                draft.note("the costs are the attribute `unit`");
                return Ok(named("unit"));
            }
            // An infinite cost still means no arc.
            Some("unit") => return Ok(cost_title(names()).ok().flatten().and_then(named)),
            Some(name) if named(name).is_some() => return Ok(named(name)),
            Some(name) => {
                bail!("--cost {}: the attributes of edges are [{}]", Shown(name), listed(names()))
            }
        }
        let usual = cost_title(names())?.and_then(named);
        let costs = usual.or_else(|| self.attributes.iter().find(|one| self.can_stand_in(one)));
        if let (None, Some(costs)) = (usual, costs) {
            draft.note(format!(
                "took the edges' {} for their costs; see --cost",
                Shown(&costs.name)
            ));
        }
        let is_skipped = |name: &&str| costs.is_none_or(|costs| costs.name != *name);
        if names().any(|name| is_skipped(&name)) {
            let skipped = listed(names().filter(is_skipped));
            draft.note(format!("skipped the edges' {skipped}; --cost chooses the costs"));
        }
        let numeric = self.attributes.iter().filter(|one| one.is_numeric && costs.is_none());
        draft.possible_costs = numeric.map(|one| one.name.clone()).collect();
        Ok(costs)
    }

    fn can_stand_in(&self, attribute: &Attribute) -> bool {
        let Some(values) = attribute.values.as_ref().filter(|_| attribute.is_fallback) else {
            return false;
        };
        let mut filled =
            (0..self.list.len()).map(|edge| values.get(edge)).filter(|v| !v.is_empty());
        !values.text.is_empty() && filled.all(|value| value.parse::<f64>().is_ok())
    }
}
