//! The terminal workbench and the command line.

fn main() {}
