//! The terminal workbench and the command line.

mod app;
mod commands;

use std::process::ExitCode;

use proxima_workbench::options::parse_arguments;

use commands::{Cli, Status};

fn main() -> ExitCode {
    let status = parse_arguments::<Cli>().run().unwrap_or_else(|error| {
        commands::console::error(error);
        Status::Failed
    });
    ExitCode::from(status as u8)
}
