//! Saving to files. A file appears whole or not at all, and replaces another only with leave.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use proxima_engine::input::{Kind, Pattern};
use proxima_engine::report::{Format, ProductFormat, Writer, counted};
use proxima_engine::search::{Engine, Searcher};
use proxima_engine::sweep;

use crate::corpus::base_name;
use crate::job::{Job, Outcome, Wake, Watch};
use crate::{AtomicFile, HitsPage, Message, Refusal, View, Workbench, typed_path};

/// Something to save.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Export {
    /// The rows of the table, as they are sorted and filtered.
    Hits(Format),
    /// The products of the primer pairs, as `proxima pcr` writes them.
    Products(ProductFormat),
    /// The patterns, as a file that `-f` reads.
    Patterns,
    /// A demo's text.
    Text,
    /// The system of equations on show, as a file that `proxima solve` reads.
    System,
    /// Grover's search of a short stretch around the selected hit, as `proxima circuit` writes it.
    Circuit,
    /// The sizes that the sweep has finished.
    Sweep(sweep::Format),
}

impl Export {
    /// What is saved.
    pub fn label(self) -> String {
        match self {
            Self::Hits(Format::Human) => "Hits with alignments, for reading".to_owned(),
            Self::Hits(format) => format!("Hits as {}", format.name().to_uppercase()),
            Self::Products(ProductFormat::Human) => "Products with alignments, for reading".to_owned(),
            Self::Products(format) => format!("Products as {}", format.name().to_uppercase()),
            Self::Patterns => "The pattern".to_owned(),
            Self::Text => "The demo's text".to_owned(),
            Self::Sweep(sweep::Format::Table) => "The sweep as a table".to_owned(),
            Self::Sweep(format) => format!("The sweep as {}", format.extension().to_uppercase()),
            Self::System => "The system of equations".to_owned(),
            Self::Circuit => "A circuit around the hit, as OpenQASM".to_owned(),
        }
    }

    /// How the file counts positions, in a few words. Empty if it has none of the text's.
    pub fn remark(self) -> &'static str {
        self.first_position().map_or("", |first| ["counts from 0", "counts from 1, as on screen"][first])
    }

    pub(crate) fn hint(self) -> &'static str {
        match self.first_position() {
            Some(0) => {
                "This format counts from 0 and leaves out a range's end, so 11-20 on screen is written as 10 and 20. \
                 A file is replaced only after asking."
            }
            Some(_) => "This format counts from 1, as the screen does. A file is replaced only after asking.",
            None if self == Self::Circuit => {
                "Grover's search of 16 starts around the selected hit, gate by gate. It counts mismatches, in at most \
                 32 letters of the pattern. A file is replaced only after asking."
            }
            None => "A file is replaced only after asking.",
        }
    }

    fn first_position(self) -> Option<usize> {
        match self {
            Self::Hits(Format::Human | Format::Sam) | Self::Products(ProductFormat::Human | ProductFormat::Fasta) => {
                Some(1)
            }
            Self::Hits(_) | Self::Products(_) => Some(0),
            Self::Patterns | Self::Text | Self::System | Self::Circuit | Self::Sweep(_) => None,
        }
    }
}

/// Writes the content, and names it for the message that follows.
pub(crate) type Content = Box<dyn FnOnce(&mut (dyn Write + Send), &Watch) -> Outcome<String> + Send>;

/// A file that is yet to be filled.
struct PendingFile {
    file: AtomicFile,
    content: Content,
}

impl PendingFile {
    fn new(typed: &Path, content: Content) -> Outcome<Self> {
        Ok(Self { file: AtomicFile::create(typed).map_err(|error| error.to_string())?, content })
    }

    fn start(self, replace: bool, wake: &Wake) -> Job<Message> {
        let Self { mut file, content } = self;
        Job::start(wake, move |watch| {
            let (what, path) = (content(&mut file, watch)?, file.path().to_owned());
            if watch.progress.is_cancelled() {
                return Ok(Message::plain("The export was cancelled, and nothing was written."));
            }
            file.finish(replace).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
            Ok(Message::good(format!("Saved {what} to {}", path.display())))
        })
    }
}

#[derive(Default)]
pub(crate) struct Exports {
    /// Waits for leave to replace a file.
    waiting: Option<PendingFile>,
    pub job: Option<Job<Message>>,
    /// The user has asked to quit. If the export then fails or is cancelled, the app stays to say so.
    pub is_leaving: bool,
}

impl Exports {
    pub(crate) fn collect(&mut self) -> Outcome<Option<Message>> {
        Job::collect(&mut self.job).transpose().inspect_err(|_| self.is_leaving = false)
    }

    /// Says whether there was anything to cancel. The job itself tells whether it was too late.
    pub(crate) fn cancel(&mut self) -> bool {
        self.is_leaving &= self.job.is_none();
        self.job.iter().for_each(Job::stop);
        self.waiting.take().is_some() || self.job.is_some()
    }
}

impl Drop for Exports {
    /// The process may be about to end, which would leave the temporary file behind.
    fn drop(&mut self) {
        self.job.take().into_iter().for_each(|job| job.stop_and_wait(Duration::from_secs(5)));
    }
}

fn text(what: &str, text: String) -> Content {
    let what = what.to_owned();
    Box::new(move |out, _| {
        out.write_all(text.as_bytes()).map(|()| what).map_err(|error| format!("cannot write: {error}"))
    })
}

impl Workbench {
    /// What can be saved now, through [`Field::Export`](crate::Field::Export).
    pub fn exports(&self) -> Vec<Export> {
        let fits = |&&format: &&Format| format != Format::Sam || self.corpus.kind() == Kind::Sequence;
        let hits =
            Format::ALL.iter().filter(fits).filter(|_| self.results.is_some()).map(|&format| Export::Hits(format));
        let others = [
            (!self.query.patterns.is_empty()).then_some(Export::Patterns),
            self.corpus.built_in.is_some().then_some(Export::Text),
            self.system_source().is_some().then_some(Export::System),
            self.results.as_ref().and_then(|results| results.selected()).map(|_| Export::Circuit),
        ];
        let sweeps = sweep::Format::ALL.iter().filter(|_| self.sweep().is_some()).map(|&format| Export::Sweep(format));
        let products = ProductFormat::ALL.iter().filter(|_| self.is_on(HitsPage::Products));
        let products = products.map(|&format| Export::Products(format));
        let mut exports: Vec<_> = products.chain(hits).chain(others.into_iter().flatten()).chain(sweeps).collect();
        if self.view == View::Cost && self.shows_sweep() {
            exports.sort_by_key(|export| !matches!(export, Export::Sweep(_)));
        }
        exports
    }

    /// Whether the app should end now.
    pub fn is_over(&self) -> bool {
        self.exports.is_leaving && self.exports.job.is_none()
    }

    /// The system on show. A window's is replayed only for the views that need it, and may be an earlier hit's.
    fn system_source(&self) -> Option<&dyn std::fmt::Display> {
        let selected = self.results.as_ref().and_then(|results| results.selected());
        self.systems.source().filter(|_| self.systems.shows_own || self.tracing.has(&(self.generation, selected)))
    }

    /// A question that must be answered with [`Action::Overwrite`](crate::Action::Overwrite).
    pub fn question(&self) -> Option<String> {
        self.exports.waiting.as_ref().map(|pending| format!("{} exists. Replace it?", pending.file.path().display()))
    }

    pub(crate) fn answer(&mut self, replace: bool) {
        match self.exports.waiting.take() {
            Some(pending) if replace => self.exports.job = Some(pending.start(true, &self.wake)),
            Some(pending) => {
                self.notice = Some(Message::plain(format!("{} is unchanged.", pending.file.path().display())))
            }
            None => {}
        }
    }

    pub(crate) fn export_name(&self, export: Export) -> String {
        match export {
            Export::Hits(format) => format!("hits.{}", format.extension()),
            Export::Products(format) => format!("products.{}", format.extension()),
            Export::Patterns if self.pair_table().is_some() => "pattern.tsv".to_owned(),
            Export::Patterns if self.corpus.kind() == Kind::Sequence => "pattern.fa".to_owned(),
            Export::Patterns => "pattern.txt".to_owned(),
            Export::Text => self.corpus.documents.first().map_or("", |document| base_name(document.name())).to_owned(),
            Export::Sweep(format) => format!("sweep.{}", format.extension()),
            Export::System => "system.txt".to_owned(),
            Export::Circuit => "circuit.qasm".to_owned(),
        }
    }

    pub(crate) fn export(&mut self, export: Export, path: &Path) -> Outcome<()> {
        let content = match export {
            Export::Hits(format) => self.hits_content(format)?,
            Export::Products(format) => self.products_content(format)?,
            Export::Sweep(format) => {
                let mut bytes = Vec::new();
                let results = self.sweep().ok_or("no sweep has been run")?;
                results.write(&mut bytes, format).map_err(|error| error.to_string())?;
                text(
                    if results.is_complete() { "the sweep" } else { "the unfinished sweep" },
                    String::from_utf8_lossy(&bytes).into_owned(),
                )
            }
            Export::Patterns => text("the pattern", self.pair_table().unwrap_or_else(|| self.pattern_file())),
            Export::Text => text("the demo's text", self.corpus.built_in.clone().ok_or("no demo is open")?),
            Export::System => text("the system", self.system_source().ok_or("there is no system to save")?.to_string()),
            Export::Circuit => self.circuit().map(|(what, qasm)| text(&what, qasm))?,
        };
        self.start_export(path, content)
    }

    /// Saves `what` an app has made itself, such as a picture, at a typed path and with the care of any export.
    pub fn save(
        &mut self,
        path: &str,
        what: &'static str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'static,
    ) -> Result<(), Refusal> {
        let content: Content =
            Box::new(move |out, _| write(out).map(|()| what.to_owned()).map_err(|it| format!("cannot write: {it}")));
        self.start_export(&typed_path(path), content).map_err(Refusal)
    }

    fn start_export(&mut self, path: &Path, content: Content) -> Outcome<()> {
        if self.exports.job.is_some() {
            return Err("another export is still being written".to_owned());
        }
        let pending = PendingFile::new(path, content)?;
        if pending.file.path().symlink_metadata().is_ok() {
            self.exports.waiting = Some(pending);
        } else {
            self.exports.job = Some(pending.start(false, &self.wake));
        }
        Ok(())
    }

    /// The patterns as a table, if all were read in rows of two. In any other form those would not be pairs again.
    fn pair_table(&self) -> Option<String> {
        let line = |two: &[Pattern]| {
            let [first, second] = two else { return None };
            let row = first.shared_row().filter(|row| (row.index, row.count) == (0, 2))?;
            let name = row.name.as_ref().unwrap_or(&first.name).replace(char::is_whitespace, "_");
            Some(format!("{name}\t{}\t{}\n", first.text, second.text))
        };
        let lines: String = self.query.patterns.chunks(2).map(line).collect::<Option<_>>()?;
        (!lines.is_empty()).then(|| format!("name\tforward\treverse\n{lines}"))
    }

    fn pattern_file(&self) -> String {
        let named = self.corpus.kind() == Kind::Sequence;
        let entry = |pattern: &Pattern| match named {
            true => format!(">{}\n{}\n", pattern.name.replace(char::is_whitespace, "_"), pattern.text),
            false => format!("{}\n", pattern.text),
        };
        self.query.patterns.iter().map(entry).collect()
    }

    fn hits_content(&self, format: Format) -> Outcome<Content> {
        let results =
            self.results.as_ref().filter(|_| self.searching.is_none()).ok_or("there is no finished search yet")?;
        if results.is_arranging() {
            return Err("the table is still being sorted or filtered".to_owned());
        }
        let (findings, table) = (Arc::clone(&results.findings), Arc::clone(&results.table));
        // The rows are the classical search's. They are called the quantum run's only if it found just the same.
        let check = results.check.as_ref().filter(|check| check.agrees());
        let mut summary = check.map_or(&findings.summary, |check| &check.summary).clone();
        summary.hits = table.len() as u64;
        summary.found = table.len() > 0;
        let query = self.query.clone().with_engine(if check.is_some() { Engine::Quantum } else { Engine::Classical });
        Ok(Box::new(move |out, watch| {
            let (done, rows) = (Arc::new(AtomicUsize::new(0)), table.len());
            let seen = Arc::clone(&done);
            watch.measure(move |_| seen.load(Relaxed) as f64 / rows as f64);
            let searcher = Searcher::new(query).map_err(|error| error.to_string())?;
            let (mut writer, annotation) = (Writer::new(out, format, &searcher), &table.arrangement.annotation);
            if !annotation.is_empty() {
                writer = writer.with_features();
            }
            for row in (0..rows).take_while(|_| !watch.progress.is_cancelled()) {
                done.store(row, Relaxed);
                let entry = findings.entries[table.entry(row).expect("the table has this row")];
                let (place, hit) = entry.locate(&findings.corpus).expect("each row is a hit in this corpus");
                let file = findings.corpus.documents[place.file].name();
                let near = annotation.near(entry, usize::MAX);
                writer.write_among(file, place.record, hit, &near).map_err(|error| error.to_string())?;
            }
            let notes: String = writer.typed_notes().iter().map(|note| format!(" ({note})")).collect();
            writer.finish(&summary).map_err(|error| error.to_string())?;
            let part = if findings.summary.complete { "" } else { " of an unfinished search" };
            Ok(format!("{}{part}{notes}", counted(rows, "hit", "hits")))
        }))
    }
}
