//! The last row of the edit-distance table, where it is at most k.
//!
//! Each column is computed only from the first block that can still reach a wanted column to the last block with a
//! value of at most k (Ukkonen's cut-off, as in section 4 of Myers 1999). For w wanted columns that is
//! O((m + w)⌈(min(m, w) + k)/64⌉) time at worst, and O((k + w)⌈k/64⌉) on text that does not resemble the pattern.

use std::ops::RangeInclusive;

use crate::alignment::myers::{Block, Carry, Profile, ROWS};

/// Calls `report(c, d)` for each wanted c such that the pattern is within d ≤ k edits of a suffix of the first c
/// letters of `text`, or of all c letters if `top` is [`Carry::GAP`].
///
/// Returns `None`, having reported only some, if a column needs more than `widest` blocks.
#[inline]
pub(super) fn sweep(
    profile: &Profile,
    text: impl Iterator<Item = char>,
    top: Carry,
    wanted: RangeInclusive<usize>,
    k: usize,
    widest: usize,
    mut report: impl FnMut(usize, usize),
) -> Option<()> {
    let (m, (from, to)) = (profile.len(), wanted.into_inner());
    if from == 0 && m <= k {
        report(0, m);
    }
    let columns = (1..=to).zip(text);
    if m <= ROWS {
        let mut block = Block::rising_to(m);
        for (column, letter) in columns {
            block.advance(profile.matches(letter)[0], top, m);
            if block.score <= k && column >= from {
                report(column, block.score);
            }
        }
        return Some(());
    }

    let bottom = profile.blocks() - 1;
    let (mut first, mut last) = (0, (k / ROWS).min(bottom));
    let mut blocks: Vec<_> = (0..=last).map(|index| Block::rising_to(index * ROWS + profile.height(index))).collect();
    for (column, letter) in columns {
        // A path from this block's last row would need more than k gaps to end by column `to`.
        if first < bottom && (first + 1) * ROWS + to + k + 1 < column + m {
            first += 1;
        }
        if first > last {
            break;
        }
        if last - first >= widest {
            return None;
        }

        let (matches, mut carry) = (profile.matches(letter), if first == 0 { top } else { Carry::GAP });
        for (block, &eq) in blocks[first..last].iter_mut().zip(&matches[first..]) {
            carry = block.advance(eq, carry, ROWS);
        }
        let before = blocks[last].score;
        carry = blocks[last].advance(matches[last], carry, profile.height(last));
        if last < bottom && before <= k {
            last += 1;
            let mut block = Block::rising_to(before + profile.height(last));
            block.advance(matches[last], carry, profile.height(last));
            blocks.push(block);
        }
        while blocks[last].score > k + ROWS {
            if last == first {
                // Only the top row of a search can bring the values down again, and that keeps block 0 below this.
                return Some(());
            }
            blocks.pop();
            last -= 1;
        }
        if last == bottom && blocks[last].score <= k && column >= from {
            report(column, blocks[last].score);
        }
    }
    Some(())
}
