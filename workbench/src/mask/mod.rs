//! The Mask view: P over P# and T over T#, for the selected hit's window.
//!
//! The view opens on the trimmed masks. The paper's, and those of S alone or of a part of it, come from the same run.
//! Whichever are on show are searched afresh, to check their hits. Nothing is expanded: each cell of a track is
//! answered by counting on the grammars.

mod layer;
mod letter;
mod pointer;
mod sentences;
mod state;
mod view;

pub use layer::MaskKind;
pub(super) use state::{MaskBasis, MaskState};
pub use view::{Mask, Member};
