//! Takes the columns of a header one by one, each for the use that its title suggests.

use super::cells::Row;
use super::evidence::{filled_cells, has_only_words, hides_an_index, is_key};
use super::titles::{
    Role, cost_title, numbered_pairs, role, row_id_rank, usual_ends, worded_pairs, words,
};
use crate::formats::error::{Result, bail, listed};

/// Whether Gephi's `Type` of an edge lets it be used both ways.
pub(super) fn direction(cell: &str) -> Option<bool> {
    let is = |word: &str| cell.eq_ignore_ascii_case(word);
    if is("undirected") || is("mutual") {
        Some(true)
    } else {
        (is("directed") || is("")).then_some(false)
    }
}

/// The columns that have a title and no use yet.
pub(super) struct Titled<'a> {
    pub(super) header: &'a Row,
    pub(super) columns: Vec<usize>,
}

impl Titled<'_> {
    pub(super) fn list(&self) -> String {
        listed(self.columns.iter().map(|&column| self.header.cell(column)))
    }

    /// The chosen column, or else the one whose title has one of these roles.
    pub(super) fn unless(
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

    pub(super) fn take_cost(&mut self) -> Result<Option<usize>> {
        let title = cost_title(self.columns.iter().map(|&column| self.header.cell(column)))?;
        let rank = self.columns.iter().position(|&column| Some(self.header.cell(column)) == title);
        Ok(rank.map(|rank| self.columns.remove(rank)))
    }

    fn take(&mut self, fits: impl Fn(usize) -> bool) -> Option<usize> {
        let rank = self.columns.iter().position(|&column| fits(column))?;
        Some(self.columns.remove(rank))
    }

    /// Two titles that name the ends together, where they have no usual names.
    pub(super) fn take_pair(&mut self) -> Result<Option<(usize, usize)>> {
        let header = self.header;
        let names_an_end =
            |title| matches!(role(title), Some(Role::Child | Role::Father | Role::Parent));
        let mut pairs =
            if usual_ends(header).is_some() { Vec::new() } else { worded_pairs(header) };
        if pairs.is_empty() && !header.cells().any(names_an_end) {
            pairs = numbered_pairs(header);
        }
        pairs.retain(|(from, to)| self.columns.contains(from) && self.columns.contains(to));
        if pairs.len() > 1 {
            let titles =
                listed(pairs.iter().flat_map(|&(from, to)| [from, to]).map(|c| header.cell(c)));
            bail!("the ends of an arc could be any pair of {titles}: choose with --from and --to");
        }
        self.columns
            .retain(|&column| pairs.iter().all(|&(from, to)| column != from && column != to));
        Ok(pairs.pop())
    }

    pub(super) fn take_reverse_of(&mut self, cost: usize) -> Option<usize> {
        let (header, title) = (self.header, words(self.header.cell(cost)).concat());
        let is_reverse =
            |column| words(header.cell(column)).concat().strip_prefix("reverse") == Some(&title);
        self.take(is_reverse)
    }

    pub(super) fn take_direction(&mut self, data: &[Row]) -> Option<usize> {
        let header = self.header;
        self.take(|column| {
            let mut cells = filled_cells(data, column).peekable();
            header.cell(column).eq_ignore_ascii_case("type")
                && cells.peek().is_some()
                && cells.all(|cell| direction(cell).is_some())
        })
    }

    /// A column with a usual title for ids, or else one before the ends that tells the rows apart.
    pub(super) fn row_id(&self, data: &[Row], first_end: usize) -> Option<usize> {
        let rank = |column: usize| row_id_rank(self.header.cell(column));
        let titled = self
            .columns
            .iter()
            .filter(|&&c| rank(c) == Some(0) || rank(c).is_some() && is_key(data, c));
        let leading =
            self.columns.first().filter(|&&column| column < first_end && is_key(data, column));
        titled.min_by_key(|&&column| rank(column)).or(leading).copied()
    }

    pub(super) fn take_other_end(&mut self, option: &str, index: Option<usize>) -> Result<usize> {
        if let (Some(index), []) = (index, &self.columns[..]) {
            return Ok(index);
        }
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

    pub(super) fn take_first_two(&mut self, data: &[Row]) -> Result<(usize, usize)> {
        let starts_with_id = self
            .columns
            .first()
            .is_some_and(|&first| role(self.header.cell(first)) == Some(Role::Identifier));
        let starts_with_index = self.columns.first() == Some(&0) && hides_an_index(data);
        match self.columns.len() {
            2 => {}
            3 if starts_with_index && has_only_words(data, 2) => _ = self.columns.remove(0),
            3 if !starts_with_id && !starts_with_index => {}
            _ => bail!(
                "no columns are named from and to, or the like: choose among {} with --from and --to",
                listed(self.header.filled())
            ),
        }
        Ok((self.columns.remove(0), self.columns.remove(0)))
    }
}
