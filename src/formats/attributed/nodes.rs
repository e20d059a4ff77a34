//! The nodes that a file declares, with their positions and their labels.

use rustc_hash::FxHashSet;

use crate::formats::ReadOptions;
use crate::formats::draft::Draft;
use crate::formats::error::{Place, Result, Shown, bail};
use crate::formats::words::{coordinate, counted};
use crate::graph::Node;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) enum NodeAttribute {
    X,
    Y,
    Longitude,
    Latitude,
    Name,
    /// It counts where there is no name.
    Label,
}

impl NodeAttribute {
    pub(in crate::formats) fn named(name: &str, options: &ReadOptions) -> Option<Self> {
        let chosen = options.name_attribute();
        let is = |usual: &str| name.eq_ignore_ascii_case(usual);
        Some(match () {
            () if chosen == Some(name) => Self::Name,
            () if is("x") => Self::X,
            () if is("y") => Self::Y,
            () if is("lon") || is("lng") || is("longitude") => Self::Longitude,
            () if is("lat") || is("latitude") => Self::Latitude,
            () if is("name") && chosen.is_none() => Self::Name,
            () if is("label") && chosen.is_none() => Self::Label,
            () => return None,
        })
    }
}

/// The attributes of one node.
#[derive(Clone, Debug, Default)]
pub(in crate::formats) struct NodeData {
    plane: [Option<f64>; 2],
    globe: [Option<f64>; 2],
    name: Option<Box<str>>,
    label: Option<Box<str>>,
}

impl NodeData {
    /// A position is mostly for drawing, so an `x` that means something else is no fault.
    pub(in crate::formats) fn set(&mut self, attribute: NodeAttribute, text: &str) {
        match attribute {
            NodeAttribute::X => self.plane[0] = coordinate(text).ok(),
            NodeAttribute::Y => self.plane[1] = coordinate(text).ok(),
            NodeAttribute::Longitude => self.globe[0] = coordinate(text).ok(),
            NodeAttribute::Latitude => self.globe[1] = coordinate(text).ok(),
            NodeAttribute::Name => self.name = Some(text.into()),
            NodeAttribute::Label => self.label = Some(text.into()),
        }
    }
}

#[derive(Default)]
pub(in crate::formats) struct NodeList {
    is_declared: Vec<bool>,
    labels: Vec<Option<Box<str>>>,
}

impl NodeList {
    pub(in crate::formats) fn declare(&mut self, id: &str, draft: &mut Draft) -> Result<Node> {
        let node = draft.node(id)?;
        self.is_declared.resize(draft.builder.order(), false);
        if std::mem::replace(&mut self.is_declared[node], true) {
            bail!("a second node has the id {}", Shown(id));
        }
        Ok(node)
    }

    pub(in crate::formats) fn describe(&mut self, node: Node, data: NodeData, draft: &mut Draft) {
        match (data.plane, data.globe) {
            ([Some(x), Some(y)], _) => _ = draft.builder.position(node, x, y),
            (_, [Some(x), Some(y)]) => {
                draft.builder.position(node, x, y).provenance.is_on_globe = true
            }
            _ => {}
        }
        if let Some(label) = data.name.or(data.label) {
            self.labels.resize(self.labels.len().max(node.index() + 1), None);
            self.labels[node] = Some(label);
        }
    }

    /// Nodes go by their labels if these are distinct, and if the options speak of them so or the
    /// ids were made up by a program.
    pub(in crate::formats) fn finish(
        self,
        ids_are_made_up: bool,
        options: &ReadOptions,
        draft: &mut Draft,
    ) -> Result<()> {
        let ids = draft.builder.names.list();
        let is_undeclared = |index: &usize| self.is_declared.get(*index) != Some(&true);
        let undeclared: Vec<_> = (0..ids.len()).filter(is_undeclared).collect();
        let note = undeclared.first().map(|&first| {
            let (nodes, first) = (counted(undeclared.len() as u64, "node"), Shown(&ids[first]));
            format!("added {nodes} that only edges name, the first {first}")
        });
        let labels: FxHashSet<&str> = self.labels.iter().flatten().map(|label| &**label).collect();
        let are_distinct = labels.len() == ids.len();
        let mentioned = options.mentioned_names();
        let is_id = |name: &String| draft.builder.names.find(name).is_some();
        let is_label = |name: &String| labels.contains(name.as_str());
        let wants_labels = match options.name_attribute() {
            Some(name) if !are_distinct && name != "id" => {
                bail!(at Place::Whole, "--column name={name}: not every node has a value of its own for it")
            }
            Some(_) => true,
            None if mentioned.iter().any(|name| is_id(name) && !is_label(name)) => false,
            None => ids_are_made_up || mentioned.iter().any(|name| is_label(name) && !is_id(name)),
        };
        let differ = self.labels.iter().flatten().ne(ids);
        if wants_labels && are_distinct && differ {
            draft.builder.provenance.node_ids = ids.to_vec();
            draft.builder.names = Default::default();
            self.labels.iter().flatten().for_each(|label| _ = draft.builder.node(label));
            draft.note("the nodes go by their names or labels; --column name=id keeps their ids");
        } else if wants_labels && !are_distinct && !labels.is_empty() {
            draft.note("the nodes go by their ids, since not every one has a label of its own");
        } else if ids_are_made_up && are_distinct && differ {
            draft.note("the nodes go by their ids, as the options speak of them so");
        }
        note.into_iter().for_each(|note| draft.note(note));
        Ok(())
    }
}
