//! The parts that several panels are made of.

mod axis;
mod controls;
mod field;
mod list;
mod scroll_bar;
mod strip;
mod text;

pub use axis::{Axis, Facing, whole_steps};
pub use controls::{pane, segments, stepper, zoom_buttons};
pub use field::{Drafts, field, focus_text};
pub use list::List;
pub use scroll_bar::ScrollBar;
pub use strip::{Legend, Strip, cross};
pub use text::{describe, excerpt, gutter_label, heading, legible, letter, say};
