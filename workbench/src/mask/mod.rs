//! The Mask view: P over P# and T over T#, for the selected hit's window.
//!
//! The masks on show are the quantum run's own. Those for a part of S, or without the cover, are solved from the same
//! alignments, and searched again to show what the rest is needed for. Nothing is expanded: each cell of a track is
//! answered by counting on the grammars.

mod layer;
mod pointer;
mod sentences;
mod state;
mod view;

pub(super) use state::{MaskBasis, MaskState};
pub use view::{Mask, Member};
