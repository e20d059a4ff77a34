//! A sparse matrix, line by line.

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    pub(super) index: usize,
    pub(super) value: f64,
}

/// The rows of a matrix, or its columns.
#[derive(Clone, Debug)]
pub(super) struct Lines {
    starts: Vec<usize>,
    entries: Vec<Entry>,
}

impl Default for Lines {
    fn default() -> Self {
        Self { starts: vec![0], entries: Vec::new() }
    }
}

impl Lines {
    #[inline]
    pub(super) fn push_line(&mut self, entries: impl IntoIterator<Item = Entry>) {
        self.entries.extend(entries);
        self.starts.push(self.entries.len());
    }

    #[inline]
    pub(super) fn line(&self, index: usize) -> &[Entry] {
        &self.entries[self.starts[index]..self.starts[index + 1]]
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn entry_count(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.starts.truncate(len + 1);
        self.entries.truncate(self.starts[len]);
    }

    /// The same matrix the other way, with so many lines. An entry of line `k` gets the index `name(k)`.
    pub(super) fn transposed(&self, len: usize, name: impl Fn(usize) -> usize) -> Self {
        crate::stop::spend(len + self.entries.len());
        let mut starts = vec![0; len + 2];
        self.entries.iter().for_each(|entry| starts[entry.index + 2] += 1);
        (2..len + 2).for_each(|line| starts[line] += starts[line - 1]);
        let mut entries = vec![Entry::default(); self.entries.len()];
        for line in 0..self.len() {
            for &Entry { index, value } in self.line(line) {
                entries[starts[index + 1]] = Entry { index: name(line), value };
                starts[index + 1] += 1;
            }
        }
        starts.pop();
        Self { starts, entries }
    }
}

/// Adds a multiple of a sparse vector to a dense one, and returns the work.
#[inline]
pub(super) fn add_multiple(dense: &mut [f64], factor: f64, entries: &[Entry]) -> usize {
    entries.iter().for_each(|entry| dense[entry.index] += factor * entry.value);
    entries.len()
}

#[inline]
pub(super) fn dot(dense: &[f64], entries: &[Entry]) -> f64 {
    // Four sums do not wait for each other.
    let (fours, rest) = entries.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for entries in fours.iter().map(|four| &four[..]).chain([rest]) {
        for (sum, entry) in sums.iter_mut().zip(entries) {
            *sum += dense[entry.index] * entry.value;
        }
    }
    sums.iter().sum()
}
