//! The features at a hit, as each format adds them after what it has anyway.

use std::fmt::Write as _;
use std::io::Write;

use super::table::{Table, guard_quote, push_in_line};
use super::writer::Entry;
use super::{Error, Format, Writer, escape, json, names};
use crate::input::Record;
use crate::input::features::{Feature, Nearby};
use crate::search::Hit;

const COLUMNS: [&str; 5] = ["feature", "feature_type", "feature_strand", "feature_distance", "feature_product"];

impl<W: Write> Writer<'_, W> {
    /// Gives every hit the columns or fields for features. Call it before the first hit is written.
    pub fn with_features(mut self) -> Self {
        if let (Some(table), None) = (table_of(self.printer.format), &self.printer.no_features) {
            self.output.pending.pop();
            self.output.pending.push(table.separator());
            table.heading_row(&mut self.output.pending, &COLUMNS);
        }
        self.printer.no_features = Some(addition(self.printer.format, &[]));
        self
    }

    /// As [`write`](Self::write), with the features that the hit overlaps or is nearest to. They are left out unless
    /// the writer was made [`with_features`](Self::with_features).
    pub fn write_among(&mut self, file: &str, record: Record<'_>, hit: Hit, near: &[Nearby<'_>]) -> Result<(), Error> {
        let features = self.printer.no_features.is_some().then(|| addition(self.printer.format, near));
        let entry = Entry::new(self.searcher, file, record, hit);
        self.add(entry, |buffers| entry.searcher.align(record, hit, None, buffers), features.as_deref())
    }
}

fn table_of(format: Format) -> Option<Table> {
    match format {
        Format::Tsv => Some(Table::Tsv),
        Format::Csv => Some(Table::Csv),
        _ => None,
    }
}

fn addition(format: Format, near: &[Nearby<'_>]) -> String {
    let mut out = String::new();
    let distance = near.first().map(|nearby| nearby.distance.to_string());
    match (format, table_of(format)) {
        (_, Some(table)) => cells(&mut out, table, near, &distance.unwrap_or_default()),
        (Format::Jsonl, _) => objects(&mut out, near),
        (Format::Bed, _) => {
            let names = distance.as_ref().map_or(".".into(), |_| labels(near));
            out.push('\t');
            guard_quote(&mut out, &names);
            names.chars().for_each(|letter| push_in_line(&mut out, letter));
            out.extend(["\t", distance.as_deref().unwrap_or(".")]);
        }
        (Format::Sam, _) => {
            if let Some(distance) = distance {
                let _ = write!(out, "\tXF:Z:{}\tXD:i:{distance}", names::sam_text(&labels(near)));
            }
        }
        _ => near.iter().for_each(|nearby| _ = write!(out, "\n  {}", escape(&nearby.to_string()))),
    }
    out
}

/// The first feature for each value of `key`.
fn distinct<'a, K: Ord>(near: &[Nearby<'a>], key: impl Fn(&'a Feature) -> K) -> Vec<&'a Feature> {
    let mut seen = std::collections::BTreeSet::new();
    near.iter().map(|nearby| nearby.feature).filter(|feature| seen.insert(key(feature))).collect()
}

/// A semicolon parts the items, so one inside an item is written as in GFF3.
fn list<'a>(features: &[&'a Feature], item: impl Fn(&'a Feature) -> &'a str) -> String {
    features.iter().map(|feature| item(feature).replace(';', "%3B")).collect::<Vec<_>>().join(";")
}

fn labels(near: &[Nearby<'_>]) -> String {
    list(&distinct(near, Feature::label), Feature::label)
}

fn cells(out: &mut String, table: Table, near: &[Nearby<'_>], distance: &str) {
    let features = distinct(near, |feature| (feature.label(), &feature.kind, feature.direction));
    // A list of signs would be taken for a formula.
    let strands = list(&features, |feature| ["forward", "reverse", "none"][feature.direction as usize]);
    let (kinds, products) = (list(&features, |feature| &feature.kind), list(&features, |feature| &feature.product));
    for cell in [&list(&features, Feature::label), &kinds, &strands, distance, &products] {
        out.push(table.separator());
        table.cell(out, if cell.bytes().all(|byte| byte == b';') { "" } else { cell });
    }
}

fn objects(out: &mut String, near: &[Nearby<'_>]) {
    out.push_str(r#","features":["#);
    for (i, Nearby { feature, distance, .. }) in near.iter().enumerate() {
        out.push_str(if i == 0 { "{" } else { ",{" });
        for (key, text) in [("name", &feature.name), ("type", &feature.kind), ("product", &feature.product)] {
            out.extend(["\"", key, "\":"]);
            json::string(out, text);
            out.push(',');
        }
        let parts: Vec<String> = feature.parts.iter().map(|part| format!("[{},{}]", part.start, part.end)).collect();
        let (strand, parts) = (feature.direction.symbol(), parts.join(","));
        let _ = write!(out, r#""strand":"{strand}","parts":[{parts}],"distance":{distance}}}"#);
    }
    out.push(']');
}
