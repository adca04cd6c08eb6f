//! The regions of many records, copied end to end so that the filter reads no other letter.

use std::ops::Range;

use super::tasks::records;
use super::view::RecordForm;
use crate::Letters;
use crate::classical::Candidates;
use crate::input::Batch;
use crate::letters::LetterBuf;
use crate::pillar::ranges::clip;
use crate::sorted::count_below;

pub(super) struct PackedRegions {
    letters: LetterBuf,
    pieces: Vec<PackedPiece>,
}

/// Some starts of one region, with the letters that an occurrence from them could cover.
struct PackedPiece {
    /// Where its letters begin in the copy.
    offset: usize,
    length: usize,
    /// As positions of the batch.
    starts: Range<usize>,
}

impl PackedRegions {
    /// Packs what occurrences of up to `reach` letters need at some positions of a batch.
    pub(super) fn new(form: RecordForm, batch: &Batch, starts: Range<usize>, reach: usize) -> Self {
        let count = batch.locate(starts.end) + 1 - batch.locate(starts.start);
        let (mut letters, mut pieces) = (LetterBuf::default(), Vec::with_capacity(count));
        for (i, starts) in records(batch, starts) {
            let record = batch.bounds(i);
            let region = form.searched(record.len());
            let Range { start, end } = clip(starts, &(region.start..region.end + 1));
            if start < end {
                let piece = batch.letters().slice(record.start + start..record.start + region.end.min(end + reach));
                let starts = record.start + start..record.start + end;
                pieces.push(PackedPiece { offset: letters.letters().len(), length: piece.len(), starts });
                letters.extend(piece);
                letters.push('\n');
            }
        }
        Self { letters, pieces }
    }

    pub(super) fn letters(&self) -> Letters<'_> {
        self.letters.letters()
    }

    /// The same candidates as positions of the batch, without those that leave no room for `shortest` letters.
    #[inline]
    pub(super) fn unpack(&self, packed: Candidates, shortest: usize) -> impl Iterator<Item = Candidates> + use<'_> {
        let Candidates { needle, starts: Range { start, end } } = packed;
        let first = count_below(&self.pieces, self.letters().len(), start + 1, |piece| piece.offset).saturating_sub(1);
        self.pieces[first..].iter().take_while(move |piece| piece.offset < end).filter_map(move |piece| {
            let room = (piece.length + 1).saturating_sub(shortest).min(piece.starts.len());
            let (from, to) = (start.saturating_sub(piece.offset), room.min(end - piece.offset));
            (from < to).then(|| Candidates { needle, starts: piece.starts.start + from..piece.starts.start + to })
        })
    }
}
