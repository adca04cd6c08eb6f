//! `proxima completions` and `proxima man`, both made from the argument definitions.

use std::fs;
use std::path::PathBuf;

use anyhow::Context;
use clap::CommandFactory;

use super::{Cli, console};

#[derive(Debug, clap::Args)]
pub struct Completions {
    /// The shell that will load the script
    shell: clap_complete::Shell,
}

#[derive(Debug, clap::Args)]
pub struct Man {
    /// Write proxima.1, proxima-search.1 and so on into this folder
    folder: Option<PathBuf>,
}

pub fn completions(args: Completions) -> anyhow::Result<()> {
    // The generator panics if a write fails, so it gets memory to write to.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "proxima", &mut script);
    console::print(|out| out.write_all(&script))
}

pub fn man(args: Man) -> anyhow::Result<()> {
    match args.folder {
        None => console::print(|out| clap_mangen::Man::new(Cli::command()).render(out)),
        Some(folder) => fs::create_dir_all(&folder)
            .and_then(|()| clap_mangen::generate_to(Cli::command(), &folder))
            .with_context(|| format!("cannot write the pages to {}", folder.display())),
    }
}
