//! What the user has named to be searched, and how its files are read.

use std::collections::HashSet;
use std::io::ErrorKind;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use proxima_engine::input::{self, Document, Format, Reader};
use proxima_engine::message::Cause;
use proxima_engine::report::{counted, grouped};

use crate::FileList;
use crate::advice::{BinaryFile, Wording};
use crate::corpus::{Corpus, base_name, files_label};
use crate::features;
use crate::job::{Outcome, Watch};
use crate::reread::check_rereadable;
use crate::wildcards::Glob;

/// A note names no more of the files that were skipped.
const MOST_NAMED: usize = 3;

/// Files, folders and globs, as they were named.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Source {
    pub paths: Vec<PathBuf>,
    /// The format that was asked for.
    pub format: Format,
}

/// What a source held when it was read.
#[derive(Default)]
pub(crate) struct Contents {
    pub documents: Vec<Document>,
    /// One for each document.
    pub paths: Vec<PathBuf>,
    /// Those that annotate a genome, and are not searched.
    pub feature_files: Vec<PathBuf>,
    /// What was left out, and why.
    pub notes: Vec<String>,
}

/// What comes of a named file that cannot be read. One that was found in a folder is always skipped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BadFile {
    Refuse,
    Skip,
}

enum Failure {
    Unreadable(input::Error),
    Binary,
}

impl Source {
    /// A pipe cannot, and a demo has no files.
    pub(crate) fn can_be_read_again(&self) -> bool {
        !self.paths.is_empty() && check_rereadable(&self.paths).is_ok()
    }

    /// There is no document if all the files are features for the genome that is `open`.
    pub(crate) fn read(&self, bad_file: BadFile, open: &Corpus, wording: Wording, watch: &Watch) -> Outcome<Contents> {
        let mut list = FileList::expanding(&self.paths, &|| watch.progress.is_cancelled());
        let mut seen = HashSet::new();
        list.files.retain(|file| seen.insert(file.path.clone()));
        let (_, feature_files) = features::set_apart(list.paths(), self.format, open);
        list.files.retain(|file| !feature_files.contains(&file.path));
        let has_only_features = list.files.is_empty() && !feature_files.is_empty();
        let (mut contents, mut skipped) = (Contents { feature_files, ..Contents::default() }, Vec::new());
        for (done, file) in list.files.iter().enumerate().take_while(|_| !watch.progress.is_cancelled()) {
            let name = file.path.to_string_lossy();
            match read_file(&file.path, self.format, watch, done, list.files.len()) {
                Ok(document) => {
                    contents.documents.push(document);
                    contents.paths.push(file.path.clone());
                }
                Err(failure) if file.is_from_folder || bad_file == BadFile::Skip => {
                    let name = if file.is_from_folder { base_name(&name) } else { &name };
                    skipped.push(format!("{name} ({})", failure.reason()));
                }
                Err(Failure::Binary) => return Err(wording.sentence(&BinaryFile(&name))),
                Err(Failure::Unreadable(error)) => return Err(wording.unreadable(error)),
            }
        }
        if !skipped.is_empty() {
            let share = format!("{} of {}", grouped(skipped.len()), counted(list.files.len(), "file", "files"));
            contents.notes.push(format!("Skipped {share}: {}", first_few(skipped, ", ")));
        }
        if !list.notes.is_empty() {
            contents.notes.push(first_few(list.notes, " · "));
        }
        if contents.documents.is_empty() && !has_only_features {
            return Err(format!("Nothing to search in {}. {}", files_label(&self.paths), contents.notes.join(" · ")));
        }
        Ok(contents)
    }
}

impl Failure {
    fn reason(&self) -> String {
        match self {
            Self::Binary => "binary data".to_owned(),
            Self::Unreadable(error) => match &error.problem {
                input::Problem::Io(error) if error.kind() == ErrorKind::NotFound => "moved or deleted".to_owned(),
                problem => problem.to_string(),
            },
        }
    }
}

/// Reads the file that comes after `done` others, of `count` in all.
fn read_file(path: &Path, format: Format, watch: &Watch, done: usize, count: usize) -> Result<Document, Failure> {
    let reader = Reader::open(path, format).map_err(Failure::Unreadable)?;
    if reader.typed_notes().iter().any(|note| note.cause == Cause::BinaryData) {
        return Err(Failure::Binary);
    }
    reader.work_ahead();
    let read = reader.progress().clone();
    watch.measure(move |_| {
        (done as f64 + read.total().map_or(0.0, |total| read.bytes() as f64 / total as f64)) / count as f64
    });
    let go_on = |_: &_| if watch.progress.is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    Document::load(reader, go_on).map_err(Failure::Unreadable)
}

/// The first items, and the number of the others.
pub(crate) fn first_few(mut items: Vec<String>, separator: &str) -> String {
    if items.len() > MOST_NAMED + 1 {
        let others = items.split_off(MOST_NAMED).len();
        items.push(format!("and {} more", grouped(others)));
    }
    items.join(separator)
}

/// Catches a path that leads nowhere without opening anything, which could wait for long.
pub(crate) fn check_searchable(path: &Path) -> Outcome<()> {
    if path.is_dir() || Glob::new(path).is_some() { Ok(()) } else { crate::corpus::check_readable(path) }
}
