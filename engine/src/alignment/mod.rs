//! Alignments of the pattern onto a piece of text: the CIGAR, the edit information, and how to compute them.

mod cigar;
mod wavefront;

pub use cigar::{Alignment, Edit, Op};
pub(crate) use wavefront::{align, align_mismatches};
