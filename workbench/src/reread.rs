//! Reading files again in a format of the user's choice, as a note or a refusal may advise.

use std::path::PathBuf;

use proxima_engine::input::Format;

use crate::Workbench;
use crate::corpus::files_label;
use crate::job::Outcome;

/// What the apps call [`Action::ReadAs`](crate::Action::ReadAs).
pub const READ_AGAIN: &str = "Read again as";

/// The formats to offer, each with what it does.
pub const INPUT_FORMATS: [(Format, &str); 6] = [
    (Format::Auto, "decide by the content"),
    (Format::Fasta, "sequences under > headers"),
    (Format::Fastq, "reads with qualities"),
    (Format::Genbank, "GenBank or GenPept entries"),
    (Format::Lines, "text, one record a line"),
    (Format::Raw, "text, the whole file as one record"),
];

impl Workbench {
    /// The files that would be read again: those last asked for, even if they were refused. A demo has none.
    pub fn last_opened_label(&self) -> String {
        files_label(&self.last_opened)
    }

    /// The format holds for these files only, since the next may be of any kind.
    pub(crate) fn read_again(&mut self, format: Format) -> Outcome<()> {
        if self.last_opened.is_empty() {
            return Err("open a file first; a demo is read in one way only".to_owned());
        }
        check_rereadable(&self.last_opened)?;
        self.open_as(self.last_opened.clone(), format)
    }
}

pub(crate) fn check_rereadable(paths: &[PathBuf]) -> Outcome<()> {
    let is_stream = |path: &&PathBuf| path.as_os_str() == "-" || (path.exists() && !path.is_file() && !path.is_dir());
    match paths.iter().find(is_stream) {
        Some(path) => Err(format!("{} can be read only once; save it as a file, and open that", path.display())),
        None => Ok(()),
    }
}
