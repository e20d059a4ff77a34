//! Some variables spell one of the rows of a table.
//!
//! The live rows are a trailed bit set, and each value knows its rows as masks on the words that
//! hold any (STRbit, by Wang, Xia, Yap and Li). A lost value clears its rows, and a value stays
//! while one of its masks meets the live rows. Memory is linear in the table, and so at worst is a
//! run.

use std::collections::BTreeMap;

use super::{ENUMERABLE, span};
use crate::engine::{
    Atom, Conflict, Context, Events, IntVar, Model, Propagator, Reason, State, Subscriptions,
    Trailed,
};

impl Model {
    /// The variables take the values of one of the rows.
    ///
    /// # Panics
    /// If a row has not one value for each variable.
    pub fn table<Row: AsRef<[i64]>>(
        &mut self,
        vars: &[IntVar],
        rows: impl IntoIterator<Item = Row>,
    ) {
        let first_place = |var| vars.iter().take_while(|&other| other != var).count();
        let first_places: Vec<usize> = vars.iter().map(first_place).collect();
        let mut rows: Vec<Row> = rows.into_iter().collect();
        rows.retain(|row| {
            let row = row.as_ref();
            assert_eq!(row.len(), vars.len(), "a row needs one value for each variable");
            first_places.iter().zip(row).all(|(&place, &value)| row[place] == value)
        });
        if rows.is_empty() {
            return self.restrict(|_| Err(Conflict));
        }
        let live =
            rows.chunks(64).map(|rows| self.trailed(u64::MAX >> (64 - rows.len()))).collect();
        let places = (0..vars.len()).filter(|&place| first_places[place] == place);
        let column =
            |at: usize| Column::new(self, vars[at], rows.iter().map(|row| row.as_ref()[at]));
        let columns = places.map(column).collect();
        self.post(Table { live, columns });
    }
}

struct Table {
    live: Vec<Trailed<u64>>,
    columns: Vec<Column>,
}

struct Column {
    var: IntVar,
    /// The first `len` may still have a live row.
    supports: Vec<Support>,
    len: Trailed<usize>,
    /// The size of the domain when the rows last agreed with it.
    known_size: Trailed<u64>,
}

/// The rows that hold one value.
struct Support {
    value: i64,
    /// Positions in the live rows with their masks. The last one that met them is in front.
    masks: Vec<(usize, u64)>,
}

impl Support {
    fn is_live(&mut self, state: &State, live: &[Trailed<u64>]) -> bool {
        let found = self.masks.iter().position(|&(word, mask)| live[word].get(state) & mask != 0);
        found.inspect(|&position| self.masks.swap(0, position)).is_some()
    }
}

impl Column {
    fn new(model: &mut Model, var: IntVar, values: impl Iterator<Item = i64>) -> Self {
        let mut masks: BTreeMap<i64, Vec<(usize, u64)>> = BTreeMap::new();
        for (row, value) in values.enumerate() {
            let masks = masks.entry(value).or_default();
            match masks.last_mut() {
                Some((word, mask)) if *word == row / 64 => *mask |= 1 << (row % 64),
                _ => masks.push((row / 64, 1 << (row % 64))),
            }
        }
        let supports: Vec<_> =
            masks.into_iter().map(|(value, masks)| Support { value, masks }).collect();
        Self { var, len: model.trailed(supports.len()), known_size: model.trailed(0), supports }
    }

    fn clear_lost_rows(&mut self, state: &mut State, live: &[Trailed<u64>]) {
        let mut len = self.len.get(state);
        for position in (0..len).rev() {
            if !state.contains(self.var, self.supports[position].value) {
                for &(word, mask) in &self.supports[position].masks {
                    live[word].set(state, live[word].get(state) & !mask);
                }
                len -= 1;
                self.supports.swap(position, len);
            }
        }
        self.len.set(state, len);
    }

    fn remove_unsupported(
        &mut self,
        state: &mut State,
        live: &[Trailed<u64>],
    ) -> Result<(), Conflict> {
        let mut len = self.len.get(state);
        for position in (0..len).rev() {
            if !self.supports[position].is_live(state, live) {
                state.remove(self.var, self.supports[position].value)?;
                len -= 1;
                self.supports.swap(position, len);
            }
        }
        self.len.set(state, len);
        if state.size(self.var) > len as u64 {
            self.remove_strangers(state, len)?;
        }
        self.known_size.set(state, state.size(self.var));
        Ok(())
    }

    /// Removes the values that the column never held.
    fn remove_strangers(&self, state: &mut State, len: usize) -> Result<(), Conflict> {
        let values = self.supports[..len].iter().map(|support| support.value);
        let (min, max) = span(values.clone())?;
        state.set_min(self.var, min)?;
        state.set_max(self.var, max)?;
        if state.size(self.var) > ENUMERABLE {
            return Ok(());
        }
        let mut values: Vec<i64> = values.collect();
        values.sort_unstable();
        state.retain(self.var, |_, value| values.binary_search(&value).is_ok())
    }
}

impl Propagator for Table {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.columns.iter().for_each(|column| subscriptions.watch(column.var, Events::REMOVAL));
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        for column in &mut self.columns {
            if column.known_size.get(context) != context.size(column.var) {
                column.clear_lost_rows(context, &self.live);
            }
        }
        self.columns
            .iter_mut()
            .try_for_each(|column| column.remove_unsupported(context, &self.live))
    }

    fn wakes_itself(&self) -> bool {
        false
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let mut rows = vec![0; self.live.len()];
        let masks = self.columns.iter().take(1).flat_map(|column| &column.supports);
        masks.flat_map(|support| &support.masks).for_each(|&(word, mask)| rows[word] |= mask);
        // Each row needs a missing value. Those that cost nothing to cite go first.
        for is_free in [true, false] {
            for Column { var, supports, .. } in &self.columns {
                for Support { value, masks } in supports {
                    let absence = Atom::Remove(*var, *value);
                    if masks.iter().any(|&(word, mask)| rows[word] & mask != 0)
                        && if is_free { reason.is_given(absence) } else { reason.holds(absence) }
                    {
                        masks.iter().for_each(|&(word, mask)| rows[word] &= !mask);
                        reason.cite(absence);
                    }
                }
            }
        }
        rows.iter().all(|&word| word == 0)
    }
}
