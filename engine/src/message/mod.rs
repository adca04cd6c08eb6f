//! Notes and errors as data, and their sentences in a program's own terms.
//!
//! A [`Note`] tells of something that did not stop the work, such as a guess at a file's format. Many notes and errors
//! end with advice, which points at a [`Control`]. The library does not know whether that is a flag, a key or a menu.
//! So `Display` describes it in neutral words, and [`Message::worded`] lets a program put in its own name for it.
//!
//! ```
//! use proxima_engine::input::{Document, Format};
//! use proxima_engine::message::{Cause, Control, Message};
//!
//! let document = Document::from_bytes("bare.txt", "GATTACAGGCTTAACG\n", Format::Auto)?;
//! let note = &document.typed_notes()[0];
//! assert_eq!(note.cause, Cause::BareBasesAsSequence);
//!
//! let name = |control| match control {
//!     Control::ReadAs(format) => format!("File > Reopen as {}", format.name()),
//!     other => other.to_string(),
//! };
//! assert!(note.worded(&name).ends_with("; File > Reopen as lines searches each line as text"));
//! # Ok::<(), proxima_engine::input::Error>(())
//! ```

mod control;
mod note;

pub use control::Control;
pub use note::{Cause, Note};
pub(crate) use note::{NoteList, advice_on_patterns};

/// A note or an error whose sentence may point at a [`Control`].
pub trait Message {
    /// The sentence, with each control called what `name` calls it. A name should read as a noun.
    fn worded(&self, name: &dyn Fn(Control) -> String) -> String;
}

/// The sentence in the library's own words, which is what a message displays.
pub(crate) fn neutral(message: &impl Message) -> String {
    message.worded(&|control| control.to_string())
}
