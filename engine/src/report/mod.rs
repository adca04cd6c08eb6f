//! Hits and explanations, written for people and for other tools.

mod rows;
mod text;

pub use rows::{Column, Rows};
pub use text::{counted, escape, escape_char, grouped};
