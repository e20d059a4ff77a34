//! Cheap partitions of rows into given columns, within a budget of work. It proves nothing.
//!
//! A search with limited discrepancies (Harvey and Ginsberg) covers the row with the fewest columns
//! first. At each node, prices on the rows rank the columns and drop those that cannot pay (Caprara,
//! Fischetti and Toth). The prices come from Barahona and Anbil's volume algorithm, whose step costs
//! the entries of the columns that are left.

use crate::graph::Node;
use crate::stop::spend;

const STEPS_AT_THE_ROOT: usize = 400;
const STEPS_AT_A_NODE: usize = 15;
/// The weight of the last subgradient in a step's direction.
const NOVELTY: f64 = 0.1;
/// The search is on so many of the best columns for each row.
const CORE: usize = 8;

pub(super) trait Column {
    fn rows(&self) -> impl Iterator<Item = Node>;
    fn price(&self) -> i64;
}

/// What is left once some columns are taken.
struct Frame<'c, C> {
    open_rows: Vec<Node>,
    columns: Vec<&'c C>,
    duals: Vec<f64>,
    paid: i64,
    /// The columns of the row to cover, best first, and how many have been tried.
    choices: Vec<&'c C>,
    tried: usize,
    discrepancies: usize,
}

pub(super) struct Partitioner {
    /// A price for each row, kept from one search to the next.
    duals: Vec<f64>,
    covers: Vec<u32>,
    direction: Vec<f64>,
    to_beat: i64,
    pub(super) steps: u64,
}

impl Partitioner {
    pub(super) fn new(duals: Vec<f64>) -> Self {
        let (covers, direction) = (vec![0; duals.len()], vec![0.0; duals.len()]);
        Self { duals, covers, direction, to_beat: 0, steps: 0 }
    }

    /// What a column costs beyond the prices of its rows.
    pub(super) fn reduced_price(&self, column: &impl Column) -> f64 {
        reduced_price(column, &self.duals)
    }

    /// Shows `accept` partitions below `to_beat`, each cheaper than the last that it accepted.
    pub(super) fn search<C: Column>(
        &mut self,
        (rows, columns): (&[Node], &[C]),
        to_beat: i64,
        budget: u64,
        mut accept: impl FnMut(&[&C]) -> bool,
    ) {
        self.to_beat = to_beat;
        let mut root = Frame::new(rows.to_vec(), columns.iter().collect(), self.duals.clone(), 0);
        self.raise_bound(&mut root, STEPS_AT_THE_ROOT);
        self.duals.clone_from(&root.duals);
        root.columns.sort_by(|a, b| self.reduced_price(*a).total_cmp(&self.reduced_price(*b)));
        root.columns.truncate(CORE * rows.len());
        let (end, mut stack) = (self.steps + budget, Vec::from_iter(self.open(root)));
        let (mut allowed, mut was_cut_short) = (0, false);
        while let Some(frame) = stack.last_mut().filter(|_| self.steps < end) {
            let discrepancies = frame.discrepancies + frame.tried;
            let Some(&choice) = frame.choices.get(frame.tried).filter(|_| discrepancies <= allowed)
            else {
                was_cut_short |= frame.tried < frame.choices.len();
                frame.tried = 0;
                if stack.len() == 1 && std::mem::take(&mut was_cut_short) {
                    allowed += 1;
                } else {
                    stack.pop();
                }
                continue;
            };
            frame.tried += 1;
            let rest = Frame { discrepancies, ..self.without(frame, choice) };
            if !rest.open_rows.is_empty() {
                stack.extend(self.open(rest));
            } else if rest.paid < self.to_beat
                && accept(&Vec::from_iter(stack.iter().map(|frame| frame.choices[frame.tried - 1])))
            {
                self.to_beat = rest.paid;
            }
        }
    }

    fn without<'c, C: Column>(&mut self, frame: &Frame<'c, C>, taken: &C) -> Frame<'c, C> {
        self.covers.fill(0);
        taken.rows().for_each(|row| self.covers[row] = 1);
        let is_open = |row: Node| self.covers[row] == 0;
        let rows = frame.open_rows.iter().copied().filter(|&row| is_open(row)).collect();
        let columns = frame.columns.iter().copied().filter(|column| column.rows().all(is_open));
        self.steps += (self.covers.len() + 4 * frame.columns.len()) as u64;
        Frame::new(rows, columns.collect(), frame.duals.clone(), frame.paid + taken.price())
    }

    /// With its choices, unless it holds no partition that is cheap enough.
    fn open<'c, C: Column>(&mut self, mut frame: Frame<'c, C>) -> Option<Frame<'c, C>> {
        self.scarcest_row(&frame)?;
        let bound = self.raise_bound(&mut frame, STEPS_AT_A_NODE);
        let slack = Some((self.to_beat - 1) as f64 - bound).filter(|&slack| slack >= -1e-6)?;
        frame.columns.retain(|column| reduced_price(*column, &frame.duals) <= slack + 1e-6);
        let row = self.scarcest_row(&frame)?;
        let covering = frame.columns.iter().filter(|column| column.rows().any(|own| own == row));
        frame.choices = covering.copied().collect();
        let reduced = |column: &C| reduced_price(column, &frame.duals);
        frame.choices.sort_by(|a, b| reduced(a).total_cmp(&reduced(b)));
        Some(frame)
    }

    /// `None` if a row has no column.
    fn scarcest_row<C: Column>(&mut self, frame: &Frame<'_, C>) -> Option<Node> {
        self.covers.fill(0);
        frame.columns.iter().flat_map(|column| column.rows()).for_each(|row| self.covers[row] += 1);
        let scarcest = frame.open_rows.iter().copied().min_by_key(|&row| self.covers[row]);
        scarcest.filter(|&row| self.covers[row] > 0)
    }

    /// Leaves the frame with the best duals found, and returns their bound.
    fn raise_bound<C: Column>(&mut self, frame: &mut Frame<'_, C>, steps: usize) -> f64 {
        let entries: usize = frame.columns.iter().map(|column| 2 + column.rows().count()).sum();
        let (mut duals, mut best, mut scale) = (frame.duals.clone(), f64::NEG_INFINITY, 0.2);
        self.direction.fill(0.0);
        for step in 0..steps {
            let work = (entries + 4 * frame.open_rows.len()) / 3;
            self.steps += work as u64;
            spend(work);
            let bound = self.evaluate(frame, &duals);
            if bound > best {
                (best, scale) = (bound, (scale * 1.1_f64).min(2.0));
                frame.duals.clone_from(&duals);
            } else {
                scale *= 0.95;
            }
            let (share, mut norm) = (NOVELTY.max(1.0 / (step + 1) as f64), 0.0);
            for &row in &frame.open_rows {
                let slope = &mut self.direction[row];
                *slope += share * (1.0 - f64::from(self.covers[row]) - *slope);
                norm += *slope * *slope;
            }
            if best > (self.to_beat - 1) as f64 || norm < 1e-9 {
                break;
            }
            let length = scale * (self.to_beat as f64 - best) / norm.max(1.0);
            frame
                .open_rows
                .iter()
                .for_each(|&row| duals[row] = frame.duals[row] + length * self.direction[row]);
        }
        best
    }

    /// The bound under these duals. Counts the columns that pay on each row.
    fn evaluate<C: Column>(&mut self, frame: &Frame<'_, C>, duals: &[f64]) -> f64 {
        let mut bound = frame.paid as f64;
        for &row in &frame.open_rows {
            (bound, self.covers[row]) = (bound + duals[row], 0);
        }
        for column in &frame.columns {
            let reduced = reduced_price(*column, duals);
            if reduced < 0.0 {
                bound += reduced;
                column.rows().for_each(|row| self.covers[row] += 1);
            }
        }
        bound
    }
}

impl<'c, C> Frame<'c, C> {
    fn new(open_rows: Vec<Node>, columns: Vec<&'c C>, duals: Vec<f64>, paid: i64) -> Self {
        Self { open_rows, columns, duals, paid, choices: Vec::new(), tried: 0, discrepancies: 0 }
    }
}

#[inline]
fn reduced_price(column: &impl Column, duals: &[f64]) -> f64 {
    column.price() as f64 - column.rows().map(|row| duals[row]).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    /// A set of rows as bits, and its price.
    impl Column for (u64, i64) {
        fn rows(&self) -> impl Iterator<Item = Node> {
            (0..64).filter(|row| self.0 >> row & 1 == 1).map(Node::new)
        }

        fn price(&self) -> i64 {
            self.1
        }
    }

    #[test]
    fn with_work_to_spare_it_finds_the_cheapest_partition() {
        let mut random = Random::new(1);
        for _ in 0..200 {
            let rows: Vec<Node> = (0..3 + random.index(6)).map(Node::new).collect();
            let all = (1 << rows.len()) - 1;
            let mut draw = || (1 + random.below(all), random.below(40) as i64 - 5);
            let columns: Vec<(u64, i64)> = (0..CORE * rows.len()).map(|_| draw()).collect();
            let mut least = vec![1000; all as usize + 1];
            least[0] = 0;
            for set in 1..=all {
                for &(own, price) in columns.iter().filter(|column| column.0 & !set == 0) {
                    let rest = Some(least[(set ^ own) as usize]).filter(|&rest| rest < 1000);
                    least[set as usize] = least[set as usize].min(rest.map_or(1000, |r| r + price));
                }
            }
            let mut found = 1000;
            let accept = |taken: &[&(u64, i64)]| {
                assert_eq!(taken.iter().map(|column| column.0).sum::<u64>(), all);
                found = taken.iter().map(|column| column.1).sum();
                true
            };
            Partitioner::new(vec![0.0; rows.len()]).search(
                (&rows, &columns),
                1000,
                1 << 40,
                accept,
            );
            assert_eq!(found, least[all as usize]);
        }
    }
}
