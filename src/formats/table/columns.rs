//! Chooses the columns that hold the child, the father and the cost.

use super::cells::Row;
use super::decimals::is_number;
use super::titles::{Role, cost_title, role};
use crate::formats::ReadOptions;
use crate::formats::draft::Draft;
use crate::formats::error::{Result, Shown, bail, listed};

#[derive(Clone, Copy, Debug)]
pub(super) struct Columns {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) cost: Option<usize>,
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
}

impl Columns {
    pub(super) fn choose(
        header: Option<&Row>,
        data: &[Row],
        options: &ReadOptions,
        draft: &mut Draft,
    ) -> Result<Self> {
        let width = header.into_iter().chain(data).map(Row::len).max().unwrap_or(0);
        let find = |option, text: &Option<String>| {
            text.as_ref().map(|text| find_column(option, text, header, width)).transpose()
        };
        let no_cost = options.cost_column.as_deref() == Some("none");
        let chosen = Chosen {
            from: find("--from", &options.from_column)?,
            to: find("--to", &options.to_column)?,
            cost: if no_cost {
                Some(None)
            } else {
                find("--cost", &options.cost_column)?.map(Some)
            },
        };
        let columns = match header {
            Some(header) => Self::by_title(header, data, &chosen, draft)?,
            None => Self::by_position(data, &chosen)?,
        };
        if columns.from == columns.to
            || [columns.from, columns.to].iter().any(|&end| columns.cost == Some(end))
        {
            bail!("one column cannot serve twice: check --from, --to and --cost");
        }
        Ok(columns)
    }

    fn by_position(data: &[Row], chosen: &Chosen) -> Result<Self> {
        let margin = data.iter().map(|row| row.cells().take_while(|cell| cell.is_empty()).count());
        let taken = [chosen.from, chosen.to, chosen.cost.flatten()];
        let mut free =
            (margin.min().unwrap_or(0)..).filter(|&column| !taken.contains(&Some(column)));
        let mut or_next = |column: Option<usize>| column.or_else(|| free.next()).unwrap_or(0);
        let (from, to) = (or_next(chosen.from), or_next(chosen.to));
        if let Some(cost) = chosen.cost {
            return Ok(Self { from, to, cost, width: usize::MAX, is_hierarchy: false });
        }
        let last = or_next(None);
        let width = from.max(to).max(last) + 1;
        if data.iter().all(|row| row.width() > width)
            || chosen.from.or(chosen.to).is_some() && last < from.max(to)
        {
            bail!(
                "with no header it is unclear which column holds the costs: give --cost with its number, or --cost none"
            );
        }
        Ok(Self { from, to, cost: Some(last), width, is_hierarchy: false })
    }

    fn by_title(header: &Row, data: &[Row], chosen: &Chosen, draft: &mut Draft) -> Result<Self> {
        let taken = [chosen.from, chosen.to, chosen.cost.flatten()];
        let is_free =
            |&column: &usize| !header.cell(column).is_empty() && !taken.contains(&Some(column));
        let mut free = Titled { header, columns: (0..header.width()).filter(is_free).collect() };
        let named_from = free.unless(chosen.from, &[Role::Child], "--from")?;
        let named_to = free.unless(chosen.to, &[Role::Father, Role::Parent], "--to")?;
        let mut cost = chosen.cost.map_or_else(|| free.take_cost(), Ok)?;
        let (from, to) = match (named_from, named_to) {
            (Some(from), Some(to)) => (from, to),
            (Some(from), None) => (from, free.take_other_end("--to")?),
            (None, Some(to)) => (free.take_other_end("--from")?, to),
            (None, None) => free.take_first_two()?,
        };
        let is_numeric = |&column: &usize| data.iter().any(|row| is_number(row.cell(column)));
        let is_positional = named_from.or(named_to).is_none();
        if chosen.cost.or(cost.map(Some)).is_none() {
            cost = free.columns.pop_if(|column| is_positional && is_numeric(column));
            let others = free.columns.iter().filter(|column| cost.is_none() && is_numeric(column));
            draft.possible_costs = others.map(|&column| header.cell(column).to_owned()).collect();
        }
        let is_hierarchy = role(header.cell(to)) == Some(Role::Parent);
        // Spare cells at the end of a header must not hide a cost split at its decimal comma.
        let width = [from, to]
            .into_iter()
            .chain(cost)
            .fold(header.width(), |width, used| width.max(used + 1));
        let columns = Self { from, to, cost, width, is_hierarchy };
        if named_from.and(named_to).is_none() || !free.columns.is_empty() {
            draft.note(columns.describe(&free));
        }
        Ok(columns)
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

/// The columns that have a title and no use yet.
struct Titled<'a> {
    header: &'a Row,
    columns: Vec<usize>,
}

impl Titled<'_> {
    fn list(&self) -> String {
        listed(self.columns.iter().map(|&column| self.header.cell(column)))
    }

    /// The chosen column, or else the one whose title has one of these roles.
    fn unless(
        &mut self,
        chosen: Option<usize>,
        roles: &[Role],
        option: &str,
    ) -> Result<Option<usize>> {
        let fits = |column: &mut usize| {
            chosen.is_none()
                && role(self.header.cell(*column)).is_some_and(|role| roles.contains(&role))
        };
        let found: Vec<_> = self.columns.extract_if(.., fits).collect();
        if found.len() > 1 {
            let titles = listed(found.iter().map(|&column| self.header.cell(column)));
            bail!("the columns {titles} mean the same: choose one with {option}");
        }
        Ok(chosen.or(found.first().copied()))
    }

    fn take_cost(&mut self) -> Result<Option<usize>> {
        let title = cost_title(self.columns.iter().map(|&column| self.header.cell(column)))?;
        let rank = self.columns.iter().position(|&column| Some(self.header.cell(column)) == title);
        Ok(rank.map(|rank| self.columns.remove(rank)))
    }

    fn take_other_end(&mut self, option: &str) -> Result<usize> {
        if self.columns.len() == 1 {
            return Ok(self.columns.remove(0));
        }
        match self.unless(None, &[Role::Identifier], option)? {
            Some(column) => Ok(column),
            None => bail!(
                "only one end of an arc has a usual name: choose the other from {} with {option}",
                listed(self.header.filled())
            ),
        }
    }

    fn take_first_two(&mut self) -> Result<(usize, usize)> {
        let starts_with_id = self
            .columns
            .first()
            .is_some_and(|&first| role(self.header.cell(first)) == Some(Role::Identifier));
        match self.columns.len() {
            2 => {}
            3 if !starts_with_id => {}
            _ => bail!(
                "no columns are named from and to, or the like: choose among {} with --from and --to",
                listed(self.header.filled())
            ),
        }
        Ok((self.columns.remove(0), self.columns.remove(0)))
    }
}

fn find_column(option: &str, text: &str, header: Option<&Row>, width: usize) -> Result<usize> {
    let titles = || header.into_iter().flat_map(Row::cells);
    let exact = titles().position(|title| title == text);
    let titled =
        exact.or_else(|| titles().position(|title| title.to_lowercase() == text.to_lowercase()));
    let numbered = text.parse::<usize>().ok().filter(|number| (1..=width).contains(number));
    match (titled.or(numbered.map(|number| number - 1)), header) {
        (Some(column), _) => Ok(column),
        (None, Some(header)) => bail!(
            "{option} {}: the columns are {}, or 1 to {width}",
            Shown(text),
            listed(header.filled())
        ),
        (None, None) => bail!("{option} {}: the columns are 1 to {width}", Shown(text)),
    }
}
