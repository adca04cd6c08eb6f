//! A file that a command writes once its work is done.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use proxima_workbench::AtomicFile;

/// A path that could be written when the work began. Nothing is there meanwhile, so an interruption leaves no trace.
pub struct Destination(PathBuf);

impl Destination {
    /// Fails now rather than after the work, and never lets the output replace one of the `inputs`.
    pub fn new<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a PathBuf>) -> anyhow::Result<Self> {
        let real = path.canonicalize().ok();
        let is_input = real.is_some() && inputs.into_iter().any(|input| input.canonicalize().ok() == real);
        ensure!(!is_input, "{} is an input, and the output would replace it", path.display());
        AtomicFile::create(path)?;
        Ok(Self(path.to_owned()))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Makes the file appear whole, or not at all.
    pub fn save(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> anyhow::Result<()> {
        let mut file = AtomicFile::create(&self.0)?;
        write(&mut file).and_then(|()| file.commit()).with_context(|| format!("cannot write {}", self.0.display()))
    }
}
