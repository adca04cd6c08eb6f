//! A buffer of whole lines, in which lines are counted but not listed.
//!
//! A search looks at few of a log's lines, and listing where each ends takes longer than filtering them. So a single
//! pass counts the line ends in each stretch of a page, and notes the stretches with a CR or a byte beyond ASCII. A
//! line is then found from the counts, in O(log n) time and a scan of one stretch.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use super::memory::Pool;
use super::unicode;

const STRETCH: usize = 1024;

/// One look-up takes about as long as listing the lines in this many bytes.
const LOOK_UP: usize = 4096;

/// What is known of the stretches at the start of a buffer that is being filled.
#[derive(Debug, Default)]
pub(super) struct Survey {
    /// The number of line ends up to the end of each stretch.
    counts: Vec<usize>,
    /// The stretches that are not all ASCII, in order.
    foreign: Vec<usize>,
}

impl Survey {
    /// Goes on over the whole stretches of `bytes` until one has a CR, which may yet be dropped. Returns where it is.
    pub(super) fn extend_to_cr(&mut self, bytes: &[u8]) -> usize {
        dispatch!(Level::new(), simd => self.extend(simd, bytes, true));
        self.counts.len() * STRETCH
    }

    #[inline(always)]
    fn extend<S: Simd>(&mut self, simd: S, bytes: &[u8], stops_at_cr: bool) {
        let (stretches, mut count) = (&bytes.as_chunks::<STRETCH>().0[self.counts.len()..], self.count());
        self.counts.reserve(stretches.len() + 1);
        for stretch in stretches {
            let (mut all, mut nearest_cr) = (u8x64::splat(simd, 0), u8x64::splat(simd, 0xff));
            for block in stretch.as_chunks::<64>().0 {
                let block = u8x64::from_slice(simd, block);
                count += block.simd_eq(b'\n').to_bitmask().count_ones() as usize;
                (all, nearest_cr) = (all | block, nearest_cr.min(block ^ b'\r'));
            }
            if stops_at_cr && nearest_cr.simd_eq(0).any_true() {
                return;
            } else if all.simd_ge(0x80).any_true() {
                self.foreign.push(self.counts.len());
            }
            self.counts.push(count);
        }
    }

    /// Makes it cover `bytes` exactly, which may have lost their end since it last saw them.
    fn finish(&mut self, bytes: &[u8]) {
        let (stretches, rest) = bytes.as_chunks::<STRETCH>();
        self.counts.truncate(stretches.len());
        self.foreign.truncate(self.foreign.partition_point(|&stretch| stretch < stretches.len()));
        dispatch!(Level::new(), simd => self.extend(simd, bytes, false));
        self.foreign.extend((!rest.is_ascii()).then_some(stretches.len()));
        self.counts.push(self.count() + count_line_feeds(rest));
    }

    fn count(&self) -> usize {
        self.before(self.counts.len())
    }

    fn before(&self, stretch: usize) -> usize {
        stretch.checked_sub(1).map_or(0, |previous| self.counts[previous])
    }
}

pub(super) fn count_line_feeds(bytes: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', bytes).count()
}

/// Lines with `\n` between them. Dropping it hands its buffer back.
#[derive(Debug)]
pub(super) struct Page {
    pub bytes: Vec<u8>,
    survey: Survey,
    pool: Pool,
}

impl Page {
    pub(super) fn new(bytes: Vec<u8>, mut survey: Survey, pool: &Pool) -> Self {
        survey.finish(&bytes);
        Self { bytes, survey, pool: pool.clone() }
    }

    pub(super) fn is_ascii(&self) -> bool {
        self.survey.foreign.is_empty()
    }

    /// The first byte from `from` on that is not ASCII.
    pub(super) fn next_foreign(&self, from: usize) -> Option<usize> {
        let in_stretch = |start: usize| {
            let bytes = self.bytes.get(start..self.bytes.len().min((start + 1).next_multiple_of(STRETCH)))?;
            Some(unicode::ascii_prefix(bytes)).filter(|&ascii| ascii < bytes.len()).map(|ascii| start + ascii)
        };
        in_stretch(from).or_else(|| {
            let later = self.survey.foreign.partition_point(|&stretch| stretch <= from / STRETCH);
            in_stretch(self.survey.foreign.get(later)? * STRETCH)
        })
    }

    /// The index of the line that holds `position`. The `\n` after a line counts as that line's.
    fn line_at(&self, position: usize) -> usize {
        self.survey.before(position / STRETCH) + count_line_feeds(&self.bytes[position / STRETCH * STRETCH..position])
    }

    fn end_of(&self, line: usize) -> usize {
        let stretch = self.survey.counts.partition_point(|&count| count <= line);
        let start = self.bytes.len().min(stretch * STRETCH);
        let mut ends = memchr::memchr_iter(b'\n', &self.bytes[start..]);
        ends.nth(line - self.survey.before(stretch)).map_or(self.bytes.len(), |end| start + end)
    }
}

impl Drop for Page {
    fn drop(&mut self) {
        self.pool.give(std::mem::take(&mut self.bytes));
    }
}

/// Consecutive lines of a page. Its lines and positions count from its own start.
#[derive(Debug)]
pub(super) struct PageLines {
    page: Arc<Page>,
    bytes: Range<usize>,
    lines: Range<usize>,
    look_ups: AtomicUsize,
}

impl PageLines {
    pub(super) fn new(page: Arc<Page>, bytes: Range<usize>) -> Self {
        Self { lines: page.line_at(bytes.start)..page.line_at(bytes.end) + 1, page, bytes, look_ups: 0.into() }
    }

    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        &self.page.bytes[self.bytes.clone()]
    }

    /// Its bytes, after which it must not be used. A long line that has its page to itself is not copied.
    pub(super) fn take_bytes(&mut self) -> Vec<u8> {
        match Arc::get_mut(&mut self.page) {
            Some(page) if self.bytes.len() == page.bytes.len() => std::mem::take(&mut page.bytes),
            _ => self.bytes().to_vec(),
        }
    }

    /// The number of lines.
    pub(super) fn len(&self) -> usize {
        self.lines.len()
    }

    /// Counts a look-up, and says whether there have been so many that a list of the lines would have been cheaper.
    pub(super) fn is_worth_listing(&self) -> bool {
        self.look_ups.fetch_add(1, Relaxed) > self.bytes.len() / LOOK_UP
    }

    pub(super) fn bounds(&self, line: usize) -> Range<usize> {
        assert!(line < self.len(), "there is no line {line} among {}", self.len());
        let end_of = |line| self.page.end_of(self.lines.start + line) - self.bytes.start;
        line.checked_sub(1).map_or(0, |previous| end_of(previous) + 1)..end_of(line)
    }

    pub(super) fn locate(&self, position: usize) -> usize {
        self.page.line_at(self.bytes.start + position.min(self.bytes.len())) - self.lines.start
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing;

    #[test]
    fn a_page_finds_the_lines_and_the_foreign_bytes_that_a_byte_loop_does() {
        let mut rng = testing::rng(1);
        for round in 0..300 {
            let length = [rng.random_range(0..9000), rng.random_range(0..4) * STRETCH][round % 2];
            let mut bytes = vec![b'a'; length + 1500];
            for (odd, most) in [(b'\n', [4, 100, 9000][round % 3]), (b'\r', 3), (0x80, 6)] {
                (0..rng.random_range(0..most)).for_each(|_| bytes[rng.random_range(0..length + 1500)] = odd);
            }
            let mut survey = Survey::default();
            let cr = bytes.iter().position(|&byte| byte == b'\r').unwrap_or(bytes.len());
            survey.extend_to_cr(&bytes[..length / 2]);
            assert_eq!(survey.extend_to_cr(&bytes), cr / STRETCH * STRETCH);
            bytes.truncate(length);
            let page = Arc::new(Page::new(bytes.clone(), survey, &Pool::default()));
            assert_eq!(page.is_ascii(), bytes.is_ascii());

            let ends = Vec::from_iter((0..=length).filter(|&at| at == length || bytes[at] == b'\n'));
            let starts = Vec::from_iter([0].into_iter().chain(ends.iter().map(|end| end + 1)));
            for from in (0..length).step_by(256).chain([length, length + 1]) {
                assert_eq!(page.next_foreign(from), (from..length).find(|&at| !bytes[at].is_ascii()));
            }

            let first = rng.random_range(0..ends.len());
            let (last, origin) = (rng.random_range(first..ends.len()), starts[first]);
            let page_lines = PageLines::new(page, origin..ends[last]);
            assert_eq!(page_lines.len(), last + 1 - first);
            for line in 0..page_lines.len() {
                let bounds = starts[first + line] - origin..ends[first + line] - origin;
                assert_eq!([bounds.start, bounds.end].map(|position| page_lines.locate(position)), [line; 2]);
                assert_eq!(page_lines.bounds(line), bounds);
            }
        }
    }
}
