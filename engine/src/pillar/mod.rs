//! The PILLAR model of Charalampopoulos, Kociumaka and Wellnitz (CKW20): algorithms that touch their strings only
//! through access, longest common prefixes and suffixes, and internal pattern matching.
//!
//! Section 3.3 of the paper lists the operations. An algorithm's cost is how many of them it makes.
//!
//! Slices, xSLPs and the quantum oracle each implement [`Pillar`]; everything else here is written once over it.

mod analyze;
mod diagonals;
mod fragment;
mod locked;
mod matcher;
mod mirror;
mod near_periodic;
mod period_alignment;
mod periodic;
pub(crate) mod ranges;
mod slices;
#[cfg(test)]
mod tests;

pub(crate) use analyze::{Structure, analyze, period};
pub(crate) use diagonals::Diagonals;
pub(crate) use fragment::Fragment;
pub use fragment::Side;
pub(crate) use matcher::{Matcher, block_length, break_starts};
pub(crate) use mirror::Mirror;
pub(crate) use near_periodic::{Overlay, region_starts};
pub(crate) use period_alignment::PeriodAlignment;
pub(crate) use slices::Slices;

use crate::Progression;

/// A pattern and a text behind the PILLAR operations.
///
/// The oracle's answers are wrong with a small probability. Algorithms over this trait may then give wrong results,
/// but must still end, and must not panic.
pub(crate) trait Pillar {
    type Letter: Copy + Eq;

    /// The whole pattern or the whole text.
    fn whole(&self, side: Side) -> Fragment;

    fn access(&mut self, side: Side, position: usize) -> Self::Letter;

    /// The length of the longest common prefix.
    fn lcp(&mut self, a: Fragment, b: Fragment) -> usize;

    /// The length of the longest common suffix.
    fn lcs(&mut self, a: Fragment, b: Fragment) -> usize;

    /// The exact occurrences of a non-empty `needle`, as offsets into `haystack`, in increasing order.
    ///
    /// The model asks only for haystacks of at most twice the needle's length. Taking any length lets an
    /// implementation search all starts at once; it returns O(|haystack| / |needle|) progressions.
    fn ipm(&mut self, needle: Fragment, haystack: Fragment) -> Vec<Progression>;
}
