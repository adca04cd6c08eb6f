//! Reading the files of features, matching their ids with the records, and saying what did not fit.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use proxima_engine::input::features::{FeatureFile, FeatureIndex, RecordFeatures, is_feature_table};
use proxima_engine::input::{Document, Format, Kind, Reader};
use proxima_engine::message::Cause;
use proxima_engine::report::{counted, grouped};

use super::Annotation;
use crate::Message;
use crate::advice::without_advice;
use crate::corpus::{Corpus, base_name, check_readable};
use crate::job::{Outcome, Watch};

/// A sentence names no more of the ids that match nothing.
const NAMED_IDS: usize = 3;

/// Divides files that are being opened into those to search and those of features. The latter need a genome, among
/// the former or else `open` already; without one they are text like any other.
pub(crate) fn set_apart(paths: Vec<PathBuf>, format: Format, open: &Corpus) -> (Vec<PathBuf>, Vec<PathBuf>) {
    if !matches!(format, Format::Auto | Format::Fasta | Format::Fastq | Format::Genbank) {
        return (paths, Vec::new());
    }
    let is_genome =
        |path: &Path, format| !path.is_file() || Reader::open(path, format).is_ok_and(|it| it.kind() == Kind::Sequence);
    // GFF3 with a FASTA section is a genome itself, unless that genome is the open one.
    let is_beside = |path: &PathBuf| {
        path.is_file()
            && is_feature_table(path)
            && (!is_genome(path, Format::Auto) || (paths.len() == 1 && repeats(path, open)))
    };
    let (features, texts): (Vec<_>, Vec<_>) = paths.iter().cloned().partition(is_beside);
    let applies = match texts.is_empty() {
        true => open.documents.iter().any(|document| document.kind() == Kind::Sequence),
        false => features.is_empty() || texts.iter().any(|path| is_genome(path, format)),
    };
    if applies { (texts, features) } else { (paths, Vec::new()) }
}

/// Whether a file that is not open starts with a sequence that is, under the same id.
fn repeats(path: &PathBuf, open: &Corpus) -> bool {
    let batch = Reader::open(path, Format::Auto).and_then(|mut reader| reader.next_batch()).ok().flatten();
    let first = batch.as_ref().and_then(|batch| batch.records().next()).filter(|_| !open.paths.contains(path));
    first.is_some_and(|first| {
        open.documents
            .iter()
            .filter_map(|document| document.find(&first.id()))
            .any(|it| it.letters() == first.letters())
    })
}

/// Whether a file that is searched may have features too.
pub(super) fn has_own(document: &Document) -> bool {
    document.format() == Format::Genbank
        || document.typed_notes().iter().any(|it| it.cause == Cause::GffAnnotationSkipped)
}

/// A file whose features have been read.
pub(super) struct Source {
    pub path: PathBuf,
    /// If it is one of the files that are searched, which. Its features are then for that one alone.
    pub document: Option<usize>,
    file: FeatureFile,
}

impl Source {
    fn read(path: PathBuf, document: Option<usize>, watch: &Watch) -> Outcome<Self> {
        check_readable(&path)?;
        if document.is_some() && (path.as_os_str() == "-" || !path.is_file()) {
            return Err(format!("{} can be read only once; save it as a file to see its features", path.display()));
        }
        let reader = Reader::open(&path, Format::Lines).map_err(without_advice)?;
        let read = reader.progress().clone();
        watch.measure(move |_| read.total().map_or(0.0, |total| read.bytes() as f64 / total as f64));
        let file = FeatureFile::read(reader, || watch.progress.is_cancelled()).map_err(without_advice)?;
        Ok(Self { path, document, file })
    }

    /// What the user should know. `matched` says of each of the file's records whether the text has it.
    fn report(&self, matched: &[bool], corpus: &Corpus) -> Option<Message> {
        let records = |wanted| self.file.records.iter().zip(matched).filter(move |it| *it.1 == wanted).map(|it| it.0);
        let taken: usize = records(true).map(|record| record.features.len()).sum();
        let strangers: Vec<&RecordFeatures> = records(false).filter(|record| !record.features.is_empty()).collect();
        let mut clauses = Vec::new();
        if !strangers.is_empty() {
            let ids: Vec<String> = strangers.iter().take(NAMED_IDS).map(|it| format!("'{}'", it.id)).collect();
            let more = match strangers.len() - ids.len() {
                0 => String::new(),
                more => format!(" or {}", counted(more, "other id", "other ids")),
            };
            let lost =
                counted(strangers.iter().map(|it| it.features.len()).sum::<usize>(), "feature is", "features are");
            let first = corpus.place(0).filter(|place| taken == 0 && place.record.kind() == Kind::Sequence);
            let hint = first.map(|place| format!(" (the first record is '{}')", place.record.id())).unwrap_or_default();
            clauses.push(format!("no record is named {}{more}, so {lost} left out{hint}", ids.join(", ")));
        }
        if let Some((line, fault)) = self.file.faults.first() {
            let line = grouped(line);
            clauses.push(match self.file.unread - 1 {
                0 => format!("line {line} is left out: {fault}"),
                more => format!("line {line} and {} more are left out; the first because {fault}", grouped(more)),
            });
        }
        // A genome's own features speak for themselves.
        if clauses.is_empty() && self.document.is_some() {
            return None;
        }
        let name = self.path.to_string_lossy();
        clauses.insert(0, format!("{}: {}", base_name(&name), counted(taken, "feature", "features")));
        Some(if taken == 0 { Message::bad(clauses.join("; ")) } else { Message::plain(clauses.join("; ")) })
    }
}

/// `NC_001416.1` without its version. An id that has none stays as it is.
fn unversioned(id: &str) -> &str {
    let is_version = |it: &str| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_digit());
    id.rsplit_once('.').filter(|(_, version)| is_version(version)).map_or(id, |(accession, _)| accession)
}

/// Finds a source's records for the records of the text.
struct Matcher<'a> {
    source: &'a Source,
    by_id: HashMap<&'a str, usize>,
    /// By `LOCUS` name, and by id without its version.
    by_alias: HashMap<&'a str, usize>,
    matched: Vec<bool>,
}

impl<'a> Matcher<'a> {
    fn new(source: &'a Source) -> Self {
        let (mut by_id, mut by_alias) = (HashMap::new(), HashMap::new());
        for (index, record) in source.file.records.iter().enumerate().rev() {
            by_id.insert(record.id.as_str(), index);
            by_alias.extend(record.locus.as_deref().into_iter().chain([unversioned(&record.id)]).map(|id| (id, index)));
        }
        Self { source, by_id, by_alias, matched: vec![false; source.file.records.len()] }
    }

    /// The features that are filed under a record's very id, or else `loosely` under another form of it.
    fn find(&self, index: usize, id: &str, loosely: bool) -> Option<usize> {
        // The entries of a GenBank file are its records, even where they share a name.
        let entry = self.source.file.records.get(index);
        if self.source.document.is_some() && entry.is_some_and(|entry| entry.locus.is_some()) {
            return Some(index);
        }
        let loose = || self.by_alias.get(id).or(self.by_id.get(unversioned(id))).filter(|_| loosely);
        self.by_id.get(id).or_else(loose).copied()
    }
}

/// The outcome of reading the features.
pub(crate) struct Loaded {
    pub(super) sources: Vec<Arc<Source>>,
    pub(super) annotation: Annotation,
    pub(super) report: Vec<Message>,
}

impl Loaded {
    /// Reads the text's own features and those in `files`, apart from what is `known`. A bad file spoils no other.
    pub(super) fn new(corpus: &Corpus, files: Vec<PathBuf>, known: &[Arc<Source>], watch: &Watch) -> Self {
        let own = corpus.paths.iter().zip(&corpus.documents).enumerate().filter(|(_, (_, it))| has_own(it));
        let mut wanted: Vec<_> = own.map(|(index, (path, _))| (path.clone(), Some(index))).collect();
        let others = files.into_iter().filter(|path| wanted.iter().all(|(own, _)| own != path));
        wanted.extend(others.map(|path| (path, None)).collect::<Vec<_>>());
        let (mut sources, mut is_new, mut report) = (Vec::new(), Vec::new(), Vec::new());
        for (path, document) in wanted.into_iter().take_while(|_| !watch.progress.is_cancelled()) {
            let old = known.iter().find(|source| source.path == path && source.document == document).cloned();
            let was_known = old.is_some();
            match old.map_or_else(|| Source::read(path, document, watch).map(Arc::new), Ok) {
                Ok(source) => {
                    sources.push(source);
                    is_new.push(!was_known);
                }
                Err(reason) => report.push(Message::bad(format!("No features from {reason}"))),
            }
        }
        let mut matchers: Vec<Matcher> = sources.iter().map(|source| Matcher::new(source)).collect();
        let annotation = annotate(corpus, &mut matchers);
        let news = matchers.iter().zip(is_new).filter(|(_, is_new)| *is_new);
        report.extend(news.filter_map(|(matcher, _)| matcher.source.report(&matcher.matched, corpus)));
        if let count @ 1.. = annotation.overhanging() {
            let features = counted(count, "feature runs", "features run");
            report.push(Message::plain(format!("{features} past a record's end, and may be for another assembly")));
        }
        Self { sources, annotation, report }
    }
}

fn annotate(corpus: &Corpus, matchers: &mut [Matcher]) -> Annotation {
    // Each link is a record of the text, a matcher, and a record of its file.
    let mut links = Vec::new();
    for (at, matcher) in matchers.iter_mut().enumerate() {
        let own = matcher.source.document;
        let documents = corpus.documents.iter().enumerate();
        let documents =
            documents.filter(|(file, it)| it.kind() == Kind::Sequence && own.is_none_or(|own| own == *file));
        let records =
            || documents.clone().flat_map(|(file, document)| document.records().map(move |record| (file, record)));
        // Features that have a record with their very id go to no other: `contig` is not also `contig.2`.
        for loosely in [false, true] {
            let taken = matcher.matched.clone();
            if taken.iter().all(|&taken| taken) {
                break;
            }
            for (file, record) in records() {
                if let Some(found) = matcher.find(record.index(), &record.id(), loosely).filter(|&it| !taken[it]) {
                    matcher.matched[found] = true;
                    links.push(((file, record.index()), record.letters().len(), at, found));
                }
            }
        }
    }
    links.sort_unstable();
    let index = |links: &[((usize, usize), usize, usize, usize)]| {
        let ((file, record), length, ..) = links[0];
        let found = links.iter().map(|&(_, _, at, found)| &matchers[at].source.file.records[found]);
        let features = found.clone().flat_map(|it| it.features.iter().cloned()).collect();
        let is_circular = found.clone().any(|it| it.is_circular);
        let origin = corpus.origin(file, record);
        (origin..origin + length as u64, FeatureIndex::new(features, length, is_circular))
    };
    Annotation::new(links.chunk_by(|a, b| a.0 == b.0).map(index))
}
