//! The attributes that a GraphML file declares, and which of them matter.

use rustc_hash::FxHashMap;

use super::xml::Tag;
use crate::formats::draft::Draft;
use crate::formats::error::{Result, Shown, bail, listed};
use crate::formats::table::cost_title;

const MAX_KEYS: usize = 1 << 12;

pub(super) struct Key {
    id: String,
    name: String,
    for_nodes: bool,
    for_edges: bool,
    is_numeric: bool,
    pub(super) default: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Cost,
    X,
    Y,
    Name,
}

#[derive(Default)]
pub(super) struct Keys {
    pub(super) declared: Vec<Key>,
    meanings: FxHashMap<String, Meaning>,
    /// `None` if the file has no costs.
    pub(super) default_cost: Option<Option<String>>,
}

impl Keys {
    pub(super) fn declare(&mut self, tag: &Tag) -> Result<()> {
        if self.declared.len() == MAX_KEYS {
            bail!("too many <key> elements: the limit is {MAX_KEYS}");
        }
        let id = tag.require("id")?.into_owned();
        let scope = tag.get("for")?.unwrap_or("all".into());
        self.declared.push(Key {
            name: tag.get("attr.name")?.map_or_else(|| id.clone(), String::from),
            id,
            for_nodes: scope == "node" || scope == "all",
            for_edges: scope == "edge" || scope == "all",
            is_numeric: matches!(
                tag.get("attr.type")?.as_deref(),
                Some("int" | "long" | "float" | "double")
            ),
            default: None,
        });
        Ok(())
    }

    /// NetworkX declares one name twice when its values have two types.
    pub(super) fn settle(&mut self, chosen_cost: Option<&str>, draft: &mut Draft) -> Result<()> {
        let of_edges = || self.declared.iter().filter(|key| key.for_edges);
        let mut names: Vec<_> = of_edges().map(|key| key.name.as_str()).collect();
        names.sort_unstable();
        names.dedup();
        let cost = match chosen_cost {
            None => cost_title(names.iter().copied())?,
            Some("none") => None,
            Some(name) if names.contains(&name) => Some(name),
            Some(name) => {
                bail!("--cost {}: the attributes of edges are [{}]", Shown(name), listed(names))
            }
        };
        names.retain(|&name| Some(name) != cost);
        if chosen_cost.is_none() && !names.is_empty() {
            draft.note(format!("skipped the edges' {}; --cost chooses the costs", listed(names)));
        }
        if chosen_cost.or(cost).is_none() {
            draft.possible_costs =
                of_edges().filter(|key| key.is_numeric).map(|key| key.name.clone()).collect();
        }
        for key in &self.declared {
            let meaning = match key.name.to_ascii_lowercase().as_str() {
                _ if key.for_edges && cost == Some(&key.name) => Meaning::Cost,
                "x" if key.for_nodes => Meaning::X,
                "y" if key.for_nodes => Meaning::Y,
                "name" if key.for_nodes => Meaning::Name,
                _ => continue,
            };
            if meaning == Meaning::Cost {
                self.default_cost =
                    Some(self.default_cost.take().flatten().or(key.default.clone()));
            }
            self.meanings.insert(key.id.clone(), meaning);
        }
        Ok(())
    }

    pub(super) fn meaning(&self, id: &str) -> Option<Meaning> {
        self.meanings.get(id).copied()
    }
}
