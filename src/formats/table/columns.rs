//! Chooses the columns that hold the child, the father and the cost, and what else an arc has.

use super::cells::Row;
use super::decimals::is_number;
use super::dictionary::{entries, is_dictionary};
use super::evidence::{counts_rows, filled_cells, has_only_numbers};
use super::header::Top;
use super::index::numbers_columns;
use super::titled::Titled;
use super::titles::{Role, cost_title, role, row_id_rank, worded_end};
use crate::formats::ReadOptions;
use crate::formats::draft::Draft;
use crate::formats::error::{Result, Shown, bail, listed};
use crate::problem::Cost;

#[derive(Clone, Debug, Default)]
pub(super) struct Columns {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) cost: Option<usize>,
    /// The key of the costs, where their column holds dictionaries.
    pub(super) cost_key: Option<String>,
    /// pgRouting's cost from the father to the child.
    pub(super) reverse_cost: Option<usize>,
    /// Gephi's `Type`.
    pub(super) direction: Option<usize>,
    pub(super) id: Option<usize>,
    /// A longer row has been split wrongly.
    pub(super) width: usize,
    /// Whether a row may leave its father empty.
    pub(super) is_hierarchy: bool,
}

/// The columns that the options name; `Some(None)` is `--cost none`.
struct Chosen {
    from: Option<usize>,
    to: Option<usize>,
    cost: Option<Option<usize>>,
    id: Option<usize>,
    /// Under `--cost unit` the costs only tell which arcs exist, so no doubt about them matters.
    is_unit: bool,
}

impl Chosen {
    fn has(&self, column: usize) -> bool {
        [self.from, self.to, self.cost.flatten()].contains(&Some(column))
    }
}

impl Columns {
    pub(super) fn choose(top: &Top, options: &ReadOptions, draft: &mut Draft) -> Result<Self> {
        let (header, data) = (top.header.as_ref(), top.data);
        let width = header.into_iter().chain(data).map(Row::len).max().unwrap_or(0);
        let find = |option, text: Option<&str>| {
            text.map(|text| find_column(option, text, header, width)).transpose()
        };
        let has_key = |name: &&str| {
            header.is_none()
                && name.parse::<usize>().is_err()
                && filled_cells(data, 2).any(is_dictionary)
        };
        let cost_key = options.named_cost().filter(has_key);
        let of_units =
            find("--cost", Some("unit")).ok().flatten().filter(|&c| has_only_numbers(data, c));
        let cost = match options.cost_column.as_deref() {
            Some("none") => Some(None),
            Some("unit") => of_units.map(Some),
            _ if cost_key.is_some() => None,
            name => find("--cost", name)?.map(Some),
        };
        let is_unit = options.cost_column.as_deref() == Some("unit") && cost.is_none();
        if !is_unit && cost.flatten().is_some() && draft.costs.fixed.take().is_some() {
            draft.note("the costs are the column `unit`");
        }
        let chosen = Chosen {
            from: find("--from", options.from_column.as_deref())?,
            to: find("--to", options.to_column.as_deref())?,
            id: find("--id", options.id_column.as_deref())?,
            cost,
            is_unit,
        };
        let mut columns = match header.filter(|header| !numbers_columns(header)) {
            Some(header) => Self::by_title(header, top, &chosen, draft)?,
            None => Self::by_position(top, &chosen)?,
        };
        if columns.from == columns.to
            || [columns.from, columns.to].iter().any(|&end| columns.cost == Some(end))
        {
            bail!("one column cannot serve twice: check --from, --to and --cost");
        }
        columns.id = chosen.id.or(columns.id).or(top.has_index.then_some(0));
        columns.choose_key(data, cost_key, is_unit, draft)?;
        Ok(columns)
    }

    fn by_position(top: &Top, chosen: &Chosen) -> Result<Self> {
        let is_free = |&column: &usize| !chosen.has(column) && chosen.id != Some(column);
        let mut free = (top.first_column()..).filter(is_free);
        let mut or_next = |column: Option<usize>| column.or_else(|| free.next()).unwrap_or(0);
        let (from, to) = (or_next(chosen.from), or_next(chosen.to));
        let unbounded = |cost| Ok(Self { from, to, cost, width: usize::MAX, ..Self::default() });
        if let Some(cost) = chosen.cost {
            return unbounded(cost);
        }
        let last = or_next(None);
        let width = from.max(to).max(last).max(chosen.id.unwrap_or(0)) + 1;
        if filled_cells(top.data, to).any(is_dictionary) {
            bail!("a row ends in its attributes where a second node belongs: write an edge list");
        }
        if top.data.iter().all(|row| row.width() > width)
            || chosen.from.or(chosen.to).is_some() && last < from.max(to)
        {
            if chosen.is_unit {
                return unbounded(None);
            }
            let ends = if counts_rows(top.data, from) {
                "; if the first column counts the rows, --from 2 --to 3 too"
            } else {
                ""
            };
            bail!(
                "with no header it is unclear which column holds the costs: give --cost with its number, or --cost none{ends}"
            );
        }
        Ok(Self { from, to, cost: Some(last), width, ..Self::default() })
    }

    fn by_title(header: &Row, top: &Top, chosen: &Chosen, draft: &mut Draft) -> Result<Self> {
        let data = top.data;
        let is_free = |&column: &usize| {
            !header.cell(column).is_empty() && !chosen.has(column) && chosen.id != Some(column)
        };
        let columns = (usize::from(top.has_index)..header.width()).filter(is_free).collect();
        let mut free = Titled { header, columns };
        let pair = if chosen.from.or(chosen.to).is_none() { free.take_pair()? } else { None };
        let named_from =
            free.unless(chosen.from.or(pair.map(|pair| pair.0)), &[Role::Child], "--from")?;
        let named_to = free.unless(
            chosen.to.or(pair.map(|pair| pair.1)),
            &[Role::Father, Role::Parent],
            "--to",
        )?;
        let mut cost = match chosen.cost {
            None if chosen.is_unit => free.take_cost().unwrap_or(None),
            None => free.take_cost()?,
            Some(cost) => cost,
        };
        let reverse_cost = cost.and_then(|cost| free.take_reverse_of(cost));
        let direction = free.take_direction(data);
        let index = top.has_index.then_some(0);
        let (from, to) = match (named_from, named_to) {
            (Some(from), Some(to)) => (from, to),
            (Some(from), None) => (from, free.take_other_end("--to", None)?),
            (None, Some(to)) => (free.take_other_end("--from", index)?, to),
            (None, None) => free.take_first_two(data)?,
        };
        let is_numeric = |&column: &usize| data.iter().any(|row| is_number(row.cell(column)));
        let is_positional = named_from.or(named_to).is_none()
            || pair.is_some() && matches!(free.columns[..], [last] if last > from.max(to));
        if chosen.cost.or(cost.map(Some)).is_none() && !chosen.is_unit {
            let is_id = |column: &usize| row_id_rank(header.cell(*column)).is_some();
            cost =
                free.columns.pop_if(|column| is_positional && is_numeric(column) && !is_id(column));
            let is_counter = |column: &usize| pair.is_some() && is_id(column);
            let others =
                free.columns.iter().filter(|c| cost.is_none() && is_numeric(c) && !is_counter(c));
            draft.possible_costs = others.map(|&column| header.cell(column).to_owned()).collect();
        }
        let father = header.cell(to);
        let is_hierarchy =
            role(father).or(worded_end(father).map(|end| end.0)) == Some(Role::Parent);
        // Spare cells at the end of a header must not hide a cost split at its decimal comma.
        let width = [from, to]
            .into_iter()
            .chain(cost)
            .fold(header.width(), |width, used| width.max(used + 1));
        let id = free.row_id(data, from.min(to));
        let columns = Self {
            from,
            to,
            cost,
            cost_key: None,
            reverse_cost,
            direction,
            id,
            width,
            is_hierarchy,
        };
        if named_from.and(named_to).is_none() || pair.is_some() || !free.columns.is_empty() {
            draft.note(columns.describe(&free));
        }
        Ok(columns)
    }

    /// Among the keys of NetworkX's dictionaries.
    fn choose_key(
        &mut self,
        data: &[Row],
        chosen: Option<&str>,
        is_unit: bool,
        draft: &mut Draft,
    ) -> Result<()> {
        let cells = self.cost.into_iter().flat_map(|column| filled_cells(data, column));
        let mut found: Vec<_> =
            cells.flat_map(entries).map(|(key, value)| (key, !is_number(value))).collect();
        found.sort_unstable();
        found.dedup_by_key(|entry| entry.0);
        let keys = || found.iter().map(|entry| entry.0);
        let key = match chosen {
            Some(key) if keys().any(|found| found == key) => Some(key),
            Some(key) => {
                bail!("--cost {}: the attributes of edges are [{}]", Shown(key), listed(keys()))
            }
            None if is_unit => cost_title(keys()).unwrap_or(keys().next()),
            None => cost_title(keys())?,
        };
        if key.is_some() {
            // NetworkX gives this weight to an edge that has none.
            draft.costs.of_empty = Cost::from(1);
        } else if !found.is_empty() && !is_unit {
            draft.note(format!("skipped the edges' {}; --cost chooses the costs", listed(keys())));
            let numeric = found.iter().filter(|entry| !entry.1);
            draft.possible_costs = numeric.map(|entry| entry.0.to_owned()).collect();
        }
        self.cost_key = key.map(String::from);
        Ok(())
    }

    fn describe(&self, unused: &Titled) -> String {
        let title = |column| Shown(unused.header.cell(column));
        let mut text = format!("arcs lead from {} to {}", title(self.from), title(self.to));
        text += &self
            .cost
            .map_or(" with no cost".to_owned(), |cost| format!(" and cost {}", title(cost)));
        if !unused.columns.is_empty() {
            text += &format!(", skipping {}", unused.list());
        }
        text + "; --from, --to and --cost choose otherwise"
    }
}

pub(super) fn find_column(
    option: &str,
    text: &str,
    header: Option<&Row>,
    width: usize,
) -> Result<usize> {
    let titles = || header.into_iter().flat_map(Row::cells);
    let option = if option.ends_with('=') { option.to_owned() } else { format!("{option} ") };
    let exact = titles().position(|title| title == text);
    let titled =
        exact.or_else(|| titles().position(|title| title.to_lowercase() == text.to_lowercase()));
    let numbered = text.parse::<usize>().ok().filter(|number| (1..=width).contains(number));
    match (titled.or(numbered.map(|number| number - 1)), header) {
        (Some(column), _) => Ok(column),
        (None, Some(header)) => bail!(
            "{option}{}: the columns are {}, or 1 to {width}",
            Shown(text),
            listed(header.filled())
        ),
        (None, None) => bail!("{option}{}: the columns are 1 to {width}", Shown(text)),
    }
}
