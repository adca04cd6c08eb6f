//! The files and the query of a command that searches.

use std::path::{Path, PathBuf};

use anyhow::ensure;
use proxima_engine::search::{Engine, Query};
use proxima_workbench::FileList;
use proxima_workbench::options::QueryArgs;

use super::console;

#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Inputs {
    /// FASTA, FASTQ, GenBank or text, compressed or not, or a folder of them; - or no file is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub query: QueryArgs,
}

impl Inputs {
    /// The files named on the command line, those of patterns included.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().chain(self.query.pattern_files())
    }

    /// The files to search: those in folders too, but not the output, be that standard output or a `destination`.
    pub fn list(&self, destinations: &[&Path]) -> FileList {
        let mut list = FileList::new(&self.files);
        list.skip_stdout();
        destinations.iter().for_each(|path| list.skip_destination(path));
        list.notes.iter().for_each(console::note);
        list
    }

    /// Starts the threads and reads the patterns. With no file given, standard input becomes the one file.
    pub fn prepare(&mut self, default_engine: Engine) -> anyhow::Result<Query> {
        if self.files.is_empty() {
            self.files.push("-".into());
        }
        let from_stdin = self.paths().filter(|path| *path == Path::new("-")).count();
        ensure!(from_stdin < 2, "standard input can be read only once; name a file for the patterns or the text");
        self.query.start_threads()?;
        let (query, notes) = self.query.query(default_engine)?;
        console::notes(&notes);
        ensure!(
            !query.patterns.is_empty(),
            "there is no pattern; give one with -p TEXT, or a file of them with -f FILE"
        );
        Ok(query)
    }
}
