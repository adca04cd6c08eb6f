//! The panels of the `proxima-gui` program. They draw a [`Workbench`](proxima_workbench::Workbench) and turn
//! input into its actions.
//!
//! This library exists for the program and its benchmark. It has no API: use `proxima-engine`.

mod app;
mod bars;
mod clipboard;
mod command;
mod dialogs;
mod keys;
mod launch;
mod picture;
#[cfg(test)]
mod tests;
mod theme;
mod views;
mod widgets;

#[doc(hidden)]
pub use {app::App, launch::run, theme::install};
