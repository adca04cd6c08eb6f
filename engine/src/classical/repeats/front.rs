//! The rows that one cost reaches on a range of diagonals, as few bundles as will hold them.

use std::cell::Cell;

use super::bundle::{Anchor, Bundle};

/// One row for each of a range of diagonals. Those that are equal modulo the period form a class, cut into bundles.
pub(super) struct Front {
    start: isize,
    period: isize,
    /// The row at which a diagonal is finished. No bundle has both finished diagonals and others.
    top: isize,
    /// Class by class, each with its first diagonal. The spans are multiples of the period, and leave no gaps.
    bundles: Vec<(isize, Bundle)>,
    /// Where each class begins among them, and how far into it the last reader began. The next is usually there too.
    classes: Vec<(usize, Cell<usize>)>,
}

impl Front {
    pub(super) fn new(start: isize, period: isize, top: isize, capacity: usize) -> Self {
        Self { start, period, top, bundles: Vec::with_capacity(capacity), classes: Vec::new() }
    }

    /// The number of bundles.
    pub(super) fn len(&self) -> usize {
        self.bundles.len()
    }

    /// Adds the next diagonals, class by class from the first diagonal on, and returns the one that follows them.
    #[inline]
    pub(super) fn push(&mut self, diagonal: isize, mut bundle: Bundle) -> isize {
        let period = self.period;
        bundle.span = if bundle.span <= period { period } else { (bundle.span + period - 1) / period * period };
        if diagonal < self.start + period {
            self.classes.push((self.bundles.len(), Cell::new(0)));
        } else if let Some((first, last)) = self.bundles.last_mut() {
            // A single diagonal has either anchor.
            let anchor = if last.row == bundle.row { Anchor::Row } else { Anchor::Column };
            let fits = |part: &Bundle| part.anchor == anchor || part.span == period && part.row > self.top;
            if fits(last) && fits(&bundle) && (Bundle { anchor, ..*last }).skip(diagonal - *first).row == bundle.row {
                (last.anchor, last.span) = (anchor, last.span + bundle.span);
                return diagonal + bundle.span;
            }
        }
        self.bundles.push((diagonal, bundle));
        diagonal + bundle.span
    }

    /// Reads the class of `diagonal` from there on.
    #[inline]
    pub(super) fn reader(&self, diagonal: isize) -> Reader<'_> {
        let class = if self.period == 1 { 0 } else { ((diagonal - self.start) % self.period) as usize };
        let end = self.classes.get(class + 1).map_or(self.bundles.len(), |next| next.0);
        let (start, last) = &self.classes[class];
        let class = &self.bundles[*start..end];
        let (first, bundle) = class[last.get()];
        if !(first..first + bundle.span).contains(&diagonal) {
            let is_next = class.get(last.get() + 1).is_some_and(|&(first, _)| first == diagonal);
            last.set(if is_next { last.get() + 1 } else { class.partition_point(|&(first, _)| first <= diagonal) - 1 });
        }
        Reader(&class[last.get()..])
    }
}

/// The bundles of one class that are still to come. With none, it reaches nothing.
#[derive(Clone, Copy, Default)]
pub(super) struct Reader<'a>(&'a [(isize, Bundle)]);

impl Reader<'_> {
    /// The rest of a bundle from `diagonal`, which is not before the last that was read.
    #[inline]
    pub(super) fn read(&mut self, diagonal: isize) -> Bundle {
        while let [(first, bundle), rest @ ..] = self.0 {
            if diagonal < first + bundle.span {
                return bundle.skip(diagonal - first);
            }
            self.0 = rest;
        }
        Bundle::NOWHERE
    }
}
