//! From a sorted list to the words of a bit set.

/// Enough that their shifts run side by side, and few enough to fit in a word of a fairly dense set.
const GROUP: usize = 8;

/// Sets the bit at the position of each item. The positions increase, and `words` reaches the last.
#[inline]
pub(crate) fn set_bits<T: Copy>(words: &mut [u64], items: &[T], position: impl Fn(T) -> usize) {
    let one_by_one = |words: &mut [u64], items: &[T]| {
        items.iter().map(|&item| position(item)).for_each(|bit| words[bit / 64] |= 1 << (bit % 64));
    };
    let (groups, rest) = items.as_chunks::<GROUP>();
    for group in groups {
        let first = position(group[0]);
        let last = position(group[GROUP - 1]);
        if last.wrapping_sub(first) >= 64 {
            one_by_one(words, group);
            continue;
        }
        // The bits that belong to the next word wrap round to below the first.
        let bits = group.iter().fold(0u64, |bits, &item| bits | 1 << (position(item) % 64));
        let own = bits & u64::MAX << (first % 64);
        words[first / 64] |= own;
        words[last / 64] |= bits ^ own;
    }
    one_by_one(words, rest);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn exactly_the_positions_are_set_at_any_density() {
        let mut random = Random::new(0);
        for _ in 0..500 {
            let (len, density) = (random.index(400), random.fraction().powi(2));
            let positions: Vec<usize> = (0..len).filter(|_| random.chance(density)).collect();
            let mut words = vec![0; len.div_ceil(64)];
            set_bits(&mut words, &positions, |position| position);
            let set = (0..64 * words.len()).filter(|bit| words[bit / 64] >> (bit % 64) & 1 == 1);
            assert_eq!(set.collect::<Vec<_>>(), positions);
        }
    }
}
