//! In a repeat with a long unit, the filter lets through a few starts in every period. Tested on their own, each would
//! read m letters. Joined into one range, they share that work.

use super::Repeat;
use crate::Letters;
use crate::classical::{Candidates, Needle};
use crate::pillar::Side;

/// A chain has at least so many ranges, each within this fraction of m from the last.
const LINKS: usize = 16;

/// Joins those chains among sorted candidates that lie in long runs of `text`. Where the runs are only a few periods
/// long, a test meets k errors after O(k) periods anyway.
pub(crate) fn join_chains(all: &mut Vec<Candidates>, needles: &[Needle], text: Letters) {
    let is_linked = |a: &Candidates, b: &Candidates| {
        a.needle == b.needle && b.starts.start - a.starts.end <= needles[a.needle].len() / LINKS
    };
    for chain in all.chunk_by_mut(is_linked).filter(|chain| chain.len() >= LINKS) {
        let (needle, starts) = (&needles[chain[0].needle], chain[0].starts.start..chain[chain.len() - 1].starts.end);
        let jumps = Repeat::new(needle, text.slice(starts.start..starts.end + needle.len()), starts.len()).jumps;
        if jumps.usual_run(Side::Text) >= 4 * jumps.period + 256 {
            chain[0].starts = starts;
        }
    }
    all.dedup_by(|next, kept| next.needle == kept.needle && next.starts.end <= kept.starts.end);
}
