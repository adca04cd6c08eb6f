//! Looking up a position among items that are sorted, and often evenly spaced, as reads of one length are.

/// How many `items` have a key below `position`. The keys are in order, and spread over about `0..span`.
///
/// It takes O(1) time if they are evenly spaced, and O(log n) otherwise.
#[inline]
pub(crate) fn count_below<T>(items: &[T], span: usize, position: usize, key: impl Fn(&T) -> usize) -> usize {
    let is_below = |item: &T| key(item) < position;
    let guess = (position.saturating_mul(items.len()) / span.max(1)).min(items.len());
    let is_right = |&count: &usize| {
        items.get(count).is_none_or(|item| !is_below(item))
            && items.get(..count).is_some_and(|all| all.last().is_none_or(is_below))
    };
    (guess..guess + 2).find(is_right).unwrap_or_else(|| items.partition_point(is_below))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_count_is_right_however_the_keys_are_spaced() {
        for set in 0..1_usize << 8 {
            let keys = Vec::from_iter((0..8).filter(|key| set >> key & 1 == 1));
            for (span, position) in [0, 3, 8, 100].into_iter().flat_map(|span| (0..10).map(move |at| (span, at))) {
                let expected = keys.iter().filter(|&&key| key < position).count();
                assert_eq!(count_below(&keys, span, position, |&key| key), expected);
            }
        }
    }
}
