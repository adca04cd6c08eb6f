//! The terminal workbench and the command line.

mod app;
mod commands;

fn main() {}
