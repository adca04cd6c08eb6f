//! Replaying what a quantum search did for one window.

use std::ops::Range;

use super::collector::{FileContext, Goal};
use super::quantum::{RecordWindows, admit};
use super::scouting::{PaidFor, ScoutedSection};
use super::section::sections_of;
use super::tasks::SharedBatch;
use super::{Error, Progress, Searcher, Strand, classical};
use crate::input::{Document, Kind, Record};
use crate::pipeline::{Briefing, Explanation, ScoutVerdict};

/// The scout's search of a file, made again so that its windows can be explained. See [`Searcher::replay`].
#[derive(Debug)]
pub struct Replay {
    /// The number of records in the search's earlier files.
    earlier: usize,
    /// `None` if the query has no scout.
    section: Option<ScoutedSection>,
}

impl Searcher {
    /// Repeats the scout's search of the part of `file` that holds a record, which in a file of up to 64 MB is all of
    /// it. `earlier` is the number of records in the search's earlier files.
    ///
    /// It takes about as long as that search did, unless `progress` cancels it.
    pub fn replay(&self, file: &Document, earlier: usize, record: usize, progress: &Progress) -> Result<Replay, Error> {
        let records = sections_of(file).find(|section| section.contains(&record)).ok_or(Error::NotReplayed)?;
        let batches = Vec::from_iter(file.batches().iter().map(SharedBatch::Borrowed));
        self.replay_section(file.kind(), &batches, records, earlier, progress)
    }

    /// The quantum engine's run on the window that answers for `start`. It is the run that a search makes if the
    /// record is alone in its file, or comes from a pipe, or the query has no scout. For any other search, use
    /// [`replay`](Self::replay).
    ///
    /// `ordinal` is the record's index plus the number of records in the search's earlier files.
    pub fn explain(
        &self,
        record: Record,
        ordinal: usize,
        pattern: usize,
        strand: Strand,
        start: usize,
    ) -> Result<Explanation, Error> {
        let alone = self.query().scout.then(|| record.to_batch().starting_at(0));
        let batches = Vec::from_iter(alone.iter().map(SharedBatch::Borrowed));
        let replay = self.replay_section(record.kind(), &batches, 0..1, ordinal, &Progress::default())?;
        replay.explain_as(self, record, 0, pattern, strand, start)
    }

    fn replay_section(
        &self,
        kind: Kind,
        batches: &[SharedBatch<'_>],
        records: Range<usize>,
        earlier: usize,
        progress: &Progress,
    ) -> Result<Replay, Error> {
        let (query, is_over) = (self.query(), || progress.is_cancelled());
        admit(query)?;
        let prepared = self.prepared(kind);
        let context =
            FileContext { query, prepared, goal: Goal::Report, limits: &[], earlier, scouted: None, is_over: &is_over };
        let section = query.scout.then(|| ScoutedSection::new(context, batches, records, &mut PaidFor::default()));
        if is_over() { Err(Error::NotReplayed) } else { Ok(Replay { earlier, section }) }
    }
}

impl Replay {
    /// Whether it can explain the windows of the record with this index in its file.
    pub fn covers(&self, record: usize) -> bool {
        self.section.as_ref().is_none_or(|section| section.records.contains(&record))
    }

    /// The run that the search made on the window that answers for `start`. A window that the scout skipped is run now,
    /// and [says so](Explanation::was_skipped). `searcher` is the one that made this replay.
    pub fn explain(
        &self,
        searcher: &Searcher,
        record: Record,
        pattern: usize,
        strand: Strand,
        start: usize,
    ) -> Result<Explanation, Error> {
        if !self.covers(record.index()) {
            return Err(Error::NotReplayed);
        }
        self.explain_as(searcher, record, record.index(), pattern, strand, start)
    }

    /// `index` is the record's in the file that was scouted.
    fn explain_as(
        &self,
        searcher: &Searcher,
        record: Record,
        index: usize,
        pattern: usize,
        strand: Strand,
        start: usize,
    ) -> Result<Explanation, Error> {
        let (prepared, letters) = (searcher.prepared(record.kind()), record.letters());
        let oriented = prepared.find(pattern, strand).ok_or(Error::NotSearched)?;
        let windows = RecordWindows::new(prepared, oriented, letters, self.earlier + index);
        let starts = prepared.form.starts(letters.len());
        let window = windows.tiling.answering(start..starts.end.min(start.saturating_add(1))).next();
        let window = window.ok_or(match prepared.form.region {
            None => Error::NoWindow { start, length: letters.len() },
            Some(_) => Error::OutsideRegion { start },
        })?;
        let Some(section) = &self.section else {
            return Ok(windows.explain(window, &Briefing::Unscouted).within(&starts));
        };

        let own = windows.tiling.starts_of(window);
        let briefing = section.briefing(index, oriented, windows.tiling.offset_of(window));
        let verdict = match briefing {
            None => ScoutVerdict::Skipped,
            Some(Briefing::Candidates { .. }) => ScoutVerdict::GivenCandidates,
            Some(Briefing::AllRead) => {
                let own = own.start..own.end.min(starts.end);
                let found = classical::occurrences(prepared, oriented, letters, own, prepared[oriented].k);
                if found.is_empty() { ScoutVerdict::Skipped } else { ScoutVerdict::Listed }
            }
            Some(_) => ScoutVerdict::Listed,
        };
        let reading = section.letters as u64 + prepared.pattern_letters();
        let run = windows.explain(window, briefing.unwrap_or(&Briefing::Listed)).within(&starts);
        Ok(run.after_scout(section.fact(verdict), section.scout_cost, reading))
    }
}
