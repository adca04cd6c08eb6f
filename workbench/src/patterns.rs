//! Patterns that are typed, pasted or read from files, and reading them again in a format of the user's choice.

use std::path::PathBuf;

use proxima_engine::input::{Format, Kind, Pattern, PatternFormat, PatternList};
use proxima_engine::message::{Control, Message, Note};

use crate::Workbench;
use crate::corpus::files_label;
use crate::job::{Job, Outcome};
use crate::reread::check_rereadable;
use crate::state::Origin;

/// What the apps call [`Action::ReadPatternsAs`](crate::Action::ReadPatternsAs).
pub const READ_PATTERNS_AS: &str = "Read patterns as";

/// The formats to offer, each with what it does.
pub const PATTERN_FORMATS: [(PatternFormat, &str); 4] = [
    (PatternFormat::Auto, "decide by the content"),
    (PatternFormat::Lines, "each line as it stands"),
    (PatternFormat::Fasta, "patterns under > headers"),
    (PatternFormat::Table, "rows of names and patterns"),
];

const PASTED: &str = "the pasted text";

/// Nobody wraps a sequence to fewer columns, so shorter lines may be primers of their own.
const NARROWEST_WRAP: usize = 40;

/// The length of most restriction sites. Shorter words are codons or the like.
const SHORTEST_SITE: usize = 6;

/// A longer pattern is no handful of primers.
const LONGEST_SPLIT: usize = 2_000;

/// The list of patterns that was last asked for, even if it was refused.
#[derive(Clone, Debug)]
pub(crate) enum ListSource {
    Files(Vec<PathBuf>),
    Pasted(String),
}

/// Patterns with their origin, ready to be searched for.
pub(crate) struct LoadedPatterns {
    patterns: Vec<Pattern>,
    origin: Origin,
    notes: Vec<Note>,
}

/// The note on this many pasted lines.
struct JoinedLines(usize);

impl Message for JoinedLines {
    fn worded(&self, name: &dyn Fn(Control) -> String) -> String {
        let control = name(Control::ReadPatternsAs(PatternFormat::Lines));
        format!("{} lines were joined into one pattern; {control} takes each line as it stands", self.0)
    }
}

impl Workbench {
    /// The list of patterns that would be read again, if there is one.
    pub fn last_list_label(&self) -> String {
        match &self.last_list {
            Some(ListSource::Files(paths)) => files_label(paths),
            Some(ListSource::Pasted(_)) => PASTED.to_owned(),
            None => String::new(),
        }
    }

    pub(crate) fn enter_pattern(&mut self, text: &str) -> Outcome<()> {
        let has_sequences = self.corpus.kind() == Kind::Sequence;
        // No line holds a line break, so in a log several lines can only be several patterns.
        let is_log = self.corpus.documents.iter().any(|document| document.format() == Format::Lines);
        let is_list = text.contains('\n') && (is_log || has_sequences || text.starts_with('>'));
        if text.is_empty() || has_sequences && text.trim().is_empty() {
            Err("the pattern is empty".to_owned())
        } else if is_list || (has_sequences && text.contains('\t')) {
            self.last_list = Some(ListSource::Pasted(text.to_owned()));
            self.read_pasted(text, PatternFormat::Auto)
        } else {
            self.search_for(vec![Pattern::unnamed(text)])
        }
    }

    fn read_pasted(&mut self, text: &str, format: PatternFormat) -> Outcome<()> {
        let list = PatternList::parse(PASTED, text, format).map_err(|error| self.wording.sentence(&error))?;
        let is_log = self.corpus.documents.iter().any(|document| document.format() == Format::Lines);
        let may_be_wrapped = self.corpus.kind() == Kind::Sequence && !is_log && format == PatternFormat::Auto;
        if may_be_wrapped && list.format == PatternFormat::Lines {
            self.search_for(vec![Pattern::unnamed(text.split_whitespace().collect::<String>())])?;
            if list.patterns.len() > 1 && list.patterns[0].text.len() < NARROWEST_WRAP {
                self.add_note(&JoinedLines(list.patterns.len()));
            }
        } else {
            self.search_for(list.patterns)?;
            self.add_notes(&list.notes);
        }
        Ok(())
    }

    /// The words of the pattern, if each could be a primer. A sequence in groups of ten, as GenBank has it, is one.
    fn primers_in_pattern(&self) -> Option<Vec<&str>> {
        let [only] = &self.query.patterns[..] else { return None };
        if self.corpus.kind() != Kind::Sequence || only.text.len() > LONGEST_SPLIT {
            return None;
        }
        let is_gap = |letter: char| letter.is_whitespace() || matches!(letter, ',' | ';');
        let words: Vec<_> = only.text.split(is_gap).filter(|word| !word.is_empty()).collect();
        let is_grouped = words.len() > 2 && words[..words.len() - 1].iter().all(|word| word.len() == 10);
        let are_primers =
            words.iter().all(|word| word.bytes().filter(u8::is_ascii_alphabetic).count() >= SHORTEST_SITE);
        (words.len() > 1 && are_primers && !is_grouped).then_some(words)
    }

    /// If the pattern may be several primers: why, and what to call [`SplitPattern`](crate::Action::SplitPattern).
    pub fn split_offer(&self) -> Option<(String, String)> {
        let count = self.primers_in_pattern()?.len();
        Some((format!("These {count} words are searched as one pattern."), format!("Take them as {count} patterns")))
    }

    pub(crate) fn split_pattern(&mut self) -> Outcome<()> {
        let Some(words) = self.primers_in_pattern() else { return Ok(()) };
        let patterns = words.into_iter().map(Pattern::unnamed).collect();
        self.notice = None;
        self.search_for(patterns)
    }

    pub(crate) fn search_for(&mut self, patterns: Vec<Pattern>) -> Outcome<()> {
        let mut query = self.query.clone();
        query.patterns = patterns;
        self.search(query)
    }

    /// Starts to read files of patterns, which are to follow the `typed` ones.
    pub(crate) fn read_patterns(&mut self, typed: Vec<Pattern>, files: Vec<PathBuf>, format: PatternFormat) {
        self.last_list = Some(ListSource::Files(files.clone()));
        let wording = self.wording;
        self.reading_patterns = Some(Job::start(&self.wake, move |_| {
            let origin = Origin { typed: typed.len(), files, format, is_demo: false };
            let (mut patterns, mut notes) = (typed, Vec::new());
            for path in &origin.files {
                let list = PatternList::open(path, format).map_err(|error| wording.sentence(&error))?;
                if list.patterns.iter().any(|pattern| pattern.text.contains('\0')) {
                    return Err(format!("{} looks like binary data, not patterns", path.display()));
                }
                patterns.extend(list.patterns);
                notes.extend(list.notes);
            }
            Ok(LoadedPatterns { patterns, origin, notes })
        }));
    }

    pub(crate) fn take_patterns(&mut self, loaded: LoadedPatterns) -> Outcome<()> {
        self.search_for(loaded.patterns)?;
        self.origin = loaded.origin;
        self.add_notes(&loaded.notes);
        Ok(())
    }

    /// The format holds for this list only, since the next may be of any kind.
    pub(crate) fn read_patterns_again(&mut self, format: PatternFormat) -> Outcome<()> {
        self.notice = None;
        match self.last_list.clone().ok_or("read patterns from a file first, or paste several lines")? {
            ListSource::Pasted(text) => self.read_pasted(&text, format),
            ListSource::Files(files) => {
                check_rereadable(&files)?;
                let typed = if files == self.origin.files { self.origin.typed } else { 0 };
                self.read_patterns(self.query.patterns[..typed].to_vec(), files, format);
                Ok(())
            }
        }
    }
}
