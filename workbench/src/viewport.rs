//! The visible stretch of a long axis: zooming, panning and cutting it into cells.

use std::ops::Range;

/// The part of `0..total` that a track shows. Positions stay integers, so nothing jitters at 10^18.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Viewport {
    total: u64,
    start: u64,
    length: u64,
    /// How many letters the track has room for, if the app has said so.
    room: u64,
}

/// Zooming stops at this many positions at the latest, which any screen shows as single letters.
const CLOSEST: u64 = 32;

impl Viewport {
    pub(crate) fn whole(total: u64) -> Self {
        Self { total, start: 0, length: total, room: 0 }
    }

    /// The length of the whole axis.
    pub fn total(self) -> u64 {
        self.total
    }

    /// The visible positions.
    pub fn range(self) -> Range<u64> {
        self.start..self.start + self.length
    }

    /// The same axis with `length` positions visible, `centre` as near the middle as the ends allow.
    pub fn around(self, centre: u64, length: u64) -> Self {
        let length = length.min(self.total);
        Self { start: centre.saturating_sub(length / 2).min(self.total - length), length, ..self }
    }

    /// The visible positions cut into `most` equal cells, or into single positions if there are fewer.
    pub fn cells(self, most: usize) -> impl ExactSizeIterator<Item = Range<u64>> {
        let count = self.count(most);
        let edge =
            move |cell: usize| self.start + (cell as u128 * u128::from(self.length)).div_ceil(count as u128) as u64;
        (0..count).map(move |cell| edge(cell)..edge(cell + 1))
    }

    /// Which of [`cells`](Self::cells) holds `position`, if it is visible.
    pub fn cell_of(self, position: u64, most: usize) -> Option<usize> {
        let count = self.count(most) as u128;
        (count > 0 && self.range().contains(&position))
            .then(|| (u128::from(position - self.start) * count / u128::from(self.length)) as usize)
    }

    fn count(self, most: usize) -> usize {
        self.length.min(most as u64) as usize
    }

    fn closest(self) -> u64 {
        self.room.max(CLOSEST)
    }

    /// Keeps at least so many positions visible from now on.
    pub(crate) fn fill(&mut self, room: u64) {
        self.room = room;
        if self.length < room {
            self.show(self.range());
        }
    }

    /// Magnifies by `factor`, keeping `anchor` where it is on screen.
    fn zoom(&mut self, factor: f64, anchor: u64) {
        if self.length == 0 || factor.is_nan() || factor <= 0.0 || factor == 1.0 {
            return;
        }
        // Rounding away from the present length lets the small steps of a touchpad add up.
        let exact = self.length as f64 / factor;
        let length = if factor > 1.0 { exact.floor() } else { exact.ceil() } as u64;
        let length = length.max(self.closest()).min(self.total);
        let anchor = anchor.clamp(self.start, self.start + self.length - 1);
        let before = (u128::from(anchor - self.start) * u128::from(length) / u128::from(self.length)) as u64;
        (self.start, self.length) = (anchor.saturating_sub(before).min(self.total - length), length);
    }

    /// Without an `anchor`, keeps the `selection` in place if it is visible, and otherwise the middle.
    pub(crate) fn zoom_on(&mut self, factor: f64, anchor: Option<u64>, selection: Option<u64>) {
        let selection = selection.filter(|position| self.range().contains(position));
        self.zoom(factor, anchor.or(selection).unwrap_or(self.start + self.length / 2));
    }

    pub(crate) fn show(&mut self, range: Range<u64>) {
        let length = range.end.saturating_sub(range.start);
        *self = self.around(range.start + length / 2, length.max(self.closest()));
    }

    pub(crate) fn pan(&mut self, by: i64) {
        self.start = self.start.saturating_add_signed(by).min(self.total - self.length);
    }

    /// Centres on `position` unless it is visible already.
    pub(crate) fn reveal(&mut self, position: u64) {
        if !self.range().contains(&position) {
            *self = self.around(position, self.length);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_tile_the_visible_range_and_agree_with_cell_of() {
        for (total, most) in [(0, 5), (5, 0), (3, 10), (10, 3), (1000, 77), (10_u64.pow(18), 160)] {
            let viewport = Viewport::whole(total);
            let mut next = 0;
            for (index, cell) in viewport.cells(most).enumerate() {
                assert_eq!(cell.start, next);
                assert_eq!(viewport.cell_of(cell.start, most), Some(index));
                assert_eq!(viewport.cell_of(cell.end - 1, most), Some(index));
                next = cell.end;
            }
            assert_eq!(next, if most == 0 { 0 } else { total });
        }
    }

    #[test]
    fn zooming_keeps_the_anchor_in_view_and_stops_at_both_ends() {
        let total = 10_u64.pow(18);
        for anchor in [0, 123_456_789_012_345_678, total - 1] {
            let mut viewport = Viewport::whole(total);
            for _ in 0..70 {
                viewport.zoom(2.0, anchor);
                assert!(viewport.range().contains(&anchor));
            }
            assert_eq!(viewport.length, CLOSEST);
            viewport.zoom(f64::MIN_POSITIVE, anchor);
            assert_eq!(viewport, Viewport::whole(total));
        }
    }

    #[test]
    fn panning_stops_at_the_ends() {
        let mut viewport = Viewport::whole(100).around(50, 40);
        viewport.pan(i64::MAX);
        assert_eq!(viewport.range(), 60..100);
        viewport.pan(i64::MIN);
        assert_eq!(viewport.range(), 0..40);
    }
}
