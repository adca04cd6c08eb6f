//! Between a query and a command line, in both directions.
//!
//! `QueryArgs`, the options that both apps share, needs the `clap` feature.

#[cfg(feature = "clap")]
mod args;
mod command_line;
pub(crate) mod shell;

#[cfg(feature = "clap")]
pub use args::{Error, MAX_THREADS, QueryArgs, start_threads};
pub use command_line::CommandLine;
