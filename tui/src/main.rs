//! The terminal workbench and the command line.

mod app;
mod commands;

use std::process::ExitCode;

use clap::Parser;

use commands::{Cli, Status};

fn main() -> ExitCode {
    let status = Cli::parse().run().unwrap_or_else(|error| {
        commands::console::error(error);
        Status::Failed
    });
    ExitCode::from(status as u8)
}
