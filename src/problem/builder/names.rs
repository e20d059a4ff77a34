//! From names to nodes. Large graphs number their nodes, so small numbers bypass the hash table.

use rustc_hash::FxHashMap;

use crate::graph::Node;

/// A name of at most this many digits indexes a table, which so stays under 40 MB.
const TABLE_DIGITS: usize = 7;

#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    list: Vec<Box<str>>,
    /// The first so many nodes are named 1, 2, 3 and so on, and need no look-up.
    in_order: usize,
    /// One more than the node's index, or 0.
    by_number: Vec<u32>,
    /// Short names are their own keys, which saves a cache miss on each look-up.
    by_short_text: FxHashMap<[u8; 12], Node>,
    by_long_text: FxHashMap<Box<str>, Node>,
}

enum Key<'a> {
    Number(usize),
    Short([u8; 12]),
    Long(&'a str),
}

impl<'a> Key<'a> {
    #[inline]
    fn of(name: &'a str) -> Self {
        let bytes = name.as_bytes();
        // `007` and `7` are different names.
        let append = |number: usize, byte: &u8| {
            byte.is_ascii_digit().then(|| number * 10 + usize::from(byte - b'0'))
        };
        if let [b'1'..=b'9', ..] | [b'0'] = bytes
            && bytes.len() <= TABLE_DIGITS
            && let Some(number) = bytes.iter().try_fold(0, append)
        {
            return Self::Number(number);
        }
        // No text holds this byte, so padding cannot make two names equal.
        let mut padded = [0xFF; 12];
        match padded.get_mut(..bytes.len()) {
            Some(start) => start.copy_from_slice(bytes),
            None => return Self::Long(name),
        }
        Self::Short(padded)
    }
}

impl Names {
    #[inline]
    pub(crate) fn find(&self, name: &str) -> Option<Node> {
        match Key::of(name) {
            Key::Number(number @ 1..) if number <= self.in_order => Some(Node::new(number - 1)),
            Key::Number(number) => {
                Some(Node::new(self.by_number.get(number)?.checked_sub(1)? as usize))
            }
            Key::Short(key) => self.by_short_text.get(&key).copied(),
            Key::Long(key) => self.by_long_text.get(key).copied(),
        }
    }

    /// Adds a name that [`find`](Self::find) does not know.
    pub(crate) fn add(&mut self, name: &str) -> Node {
        let node = Node::new(self.list.len());
        self.list.push(name.into());
        match Key::of(name) {
            Key::Number(number) if node.index() == self.in_order && number == self.list.len() => {
                self.in_order = number;
            }
            Key::Number(number) => {
                if number >= self.by_number.len() {
                    self.by_number.resize(number + 1, 0);
                }
                self.by_number[number] = Node::new(self.list.len()).index() as u32;
            }
            Key::Short(key) => _ = self.by_short_text.insert(key, node),
            Key::Long(key) => _ = self.by_long_text.insert(key.into(), node),
        }
        node
    }

    pub(crate) fn list(&self) -> &[Box<str>] {
        &self.list
    }

    pub(super) fn into_list(self) -> Vec<Box<str>> {
        self.list
    }
}
