//! The Text view: all the records, wrapped to the screen, with a cursor, a selection and the hits marked.

mod marking;
mod page;
mod state;
mod wrapping;

pub use marking::Marking;
pub use page::{TextLetter, TextPage, TextRow};
pub(crate) use state::TextState;
pub use state::{TextAction, TextStride};
pub use wrapping::TextSize;
