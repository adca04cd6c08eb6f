//! Between a query and a command line, in both directions.

mod args;
mod arguments;
mod command_line;
pub(crate) mod shell;
mod threshold;

pub use args::{Error, MAX_THREADS, QueryArgs, start_threads};
pub use arguments::parse_arguments;
pub use command_line::CommandLine;
pub(crate) use threshold::Threshold;
