//! The desktop workbench.

fn main() {}
