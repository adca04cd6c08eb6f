//! The bars above and below every view.

mod menu;
mod query;
mod status;

pub use menu::{export_item, locate, show as menu};
pub use query::show as query;
pub use status::show as status;
