//! The text of a hit in each format. It depends on no other hit, so any thread can print it.

use std::sync::Arc;

use super::table::{self, Table};
use super::text::push_number;
use super::writer::Entry;
use super::{Format, Look, human, json, names, sam};
use crate::alignment::{Alignment, Buffers};
use crate::input::Kind;
use crate::search::{Found, Passage, Printer};

/// How a report prints its hits.
#[derive(Clone)]
pub(super) struct HitPrinter {
    pub format: Format,
    pub look: Look,
    /// If the report has features, what it adds to a hit without any.
    pub no_features: Option<String>,
    /// In SAM, the name of each pattern's read.
    pub reads: Arc<[String]>,
}

/// What one hit leaves to the next, so that printing allocates nothing.
#[derive(Default)]
pub(super) struct Scratch {
    /// What the format says of the file and the record, which is the same for all the hits there.
    head: String,
    line_number: String,
    rows: [String; 3],
    buffers: Buffers,
}

impl HitPrinter {
    /// Prepares for the hits in the record of this one.
    pub(super) fn enter_record(&self, &Entry { file, record, .. }: &Entry<'_>, scratch: &mut Scratch) {
        let Scratch { head, line_number, .. } = scratch;
        let id = match record.kind() {
            Kind::Sequence => record.id(),
            Kind::Text => {
                line_number.clear();
                push_number(line_number, record.index() + 1);
                line_number.as_str().into()
            }
        };
        head.clear();
        match self.format {
            Format::Human => human::head(head, file, record.kind(), &id, self.look),
            Format::Jsonl => json::head(head, file, &id),
            Format::Tsv => Table::Tsv.head(head, file, &id),
            Format::Csv => Table::Csv.head(head, file, &id),
            Format::Bed => head.push_str(&names::bed_id(&id)),
            Format::Sam => head.push_str(&names::sam_id(&id)),
        }
    }

    /// Adds a hit in the record last entered. `features` goes at the end of its first line, or of its JSON object.
    pub(super) fn hit(
        &self,
        passage: &mut Passage,
        entry: &Entry<'_>,
        align: impl FnOnce(&mut Buffers) -> Alignment,
        features: Option<&str>,
        Scratch { head, rows, buffers, .. }: &mut Scratch,
    ) {
        let (start, out, &Entry { hit, name, record, .. }) = (passage.text.len(), &mut passage.text, entry);
        if self.format != Format::Sam {
            out.push_str(head);
        }
        let alignment = if self.format == Format::Bed { Alignment::new(0..0, Vec::new()) } else { align(buffers) };
        match self.format {
            Format::Human => {
                human::rest(out, entry, &alignment, entry.searcher.query().patterns.len() > 1, self.look, rows);
            }
            Format::Jsonl => {
                json::rest(out, name, hit, &alignment);
                out.push('\n');
            }
            Format::Tsv => Table::Tsv.rest(out, name, hit, record.letters(), &alignment),
            Format::Csv => Table::Csv.rest(out, name, hit, record.letters(), &alignment),
            Format::Bed => table::bed_rest(out, name, hit),
            Format::Sam => sam::line(out, &self.reads[hit.pattern], head, entry, &alignment),
        }
        buffers.recycle(alignment);
        if let Some(features) = features.or(self.no_features.as_deref())
            && let Some(line_end) = out[start..].find('\n')
        {
            out.insert_str(start + line_end - usize::from(self.format == Format::Jsonl), features);
        }
        passage.hits.push((hit, start..out.len()));
    }
}

impl Printer for HitPrinter {
    fn print(&self, hits: &mut dyn Iterator<Item = Found<'_>>, passage: &mut Passage) {
        let (mut scratch, mut entered) = (Scratch::default(), None);
        while !passage.is_full()
            && let Some(found) = hits.next()
        {
            let entry = Entry::new(found.searcher, found.file_name, found.record, found.hit);
            if entered.replace(found.hit.record) != Some(found.hit.record) {
                self.enter_record(&entry, &mut scratch);
            }
            self.hit(passage, &entry, |buffers| found.alignment_in(buffers), None, &mut scratch);
        }
    }
}
