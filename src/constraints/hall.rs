//! A set of takers that outnumber the room in all the slots open to them (Hall's condition).
//!
//! It is what a search for an augmenting path has reached when it fails. That costs the options of
//! the takers, for each that finds no free slot at once.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::stop::spend;

/// One more taker than the slots have room for.
pub(super) struct Overcrowding {
    pub(super) takers: Vec<usize>,
    pub(super) slots: FxHashSet<i64>,
}

/// Places the takers below `count` in turn, but `suspect` last, until one finds no room.
pub(super) fn overcrowding<Options: Iterator<Item = i64>>(
    (count, suspect): (usize, Option<usize>),
    options: impl Fn(usize) -> Options,
    room: impl Fn(i64) -> usize,
) -> Option<Overcrowding> {
    let mut members: FxHashMap<i64, Vec<usize>> = FxHashMap::default();
    let (mut places, mut entered_by) = (vec![None; count], FxHashMap::default());
    let mut takers = Vec::new();
    for start in (0..count).filter(|&taker| Some(taker) != suspect).chain(suspect) {
        entered_by.clear();
        takers.clear();
        takers.push(start);
        let (mut next, mut vacancy) = (0, None);
        while vacancy.is_none() {
            let Some(&taker) = takers.get(next) else {
                return Some(Overcrowding { takers, slots: entered_by.into_keys().collect() });
            };
            next += 1;
            vacancy = options(taker).inspect(|_| spend(4)).find(|&slot| {
                if entered_by.contains_key(&slot) {
                    return false;
                }
                entered_by.insert(slot, taker);
                let inside = members.get(&slot).map_or(&[][..], Vec::as_slice);
                takers.extend(inside);
                inside.len() < room(slot)
            });
        }
        while let Some(slot) = vacancy {
            let mover = entered_by[&slot];
            members.entry(slot).or_default().push(mover);
            vacancy = places[mover].replace(slot);
            if let Some(left) = vacancy.and_then(|slot| members.get_mut(&slot)) {
                left.retain(|&member| member != mover);
            }
        }
    }
    None
}
