//! BED: 0-based and half-open, with a name in the 4th cell, a strand in the 6th, and blocks in the 10th to 12th.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::{Direction, Fault, Feature, FeatureFile, is_position, is_remark, text};

const NO_POSITIONS: Fault = "it lacks a record, a start and an end, counted from 0";

/// The cells may have spaces between them instead of tabs.
fn tabbed(line: &str) -> Cow<'_, str> {
    if line.contains('\t') { line.into() } else { line.split_whitespace().collect::<Vec<_>>().join("\t").into() }
}

pub(super) fn is_shown_by(line: &str) -> bool {
    !is_remark(line) && tabbed(line).split('\t').skip(1).take(2).filter(|cell| is_position(cell)).count() == 2
}

pub(super) fn take(line: &str, file: &mut FeatureFile) -> Result<(), Fault> {
    let mut record = noodles_bed::Record::<3>::default();
    if !is_shown_by(line) {
        return Err(NO_POSITIONS);
    }
    let line = tabbed(line);
    noodles_bed::io::Reader::<3, _>::new(line.as_bytes()).read_record(&mut record).map_err(|_| NO_POSITIONS)?;
    let start = record.feature_start().map_err(|_| NO_POSITIONS)?.get() - 1;
    let end = record.feature_end().transpose().map_err(|_| NO_POSITIONS)?.map_or(0, usize::from);
    if end < start {
        return Err("it ends before it starts");
    }
    let others = record.other_fields();
    let cell = |column: usize| others.get(column - 4).map(|cell| text(cell)).filter(|cell| cell != ".");
    let direction = match cell(6).as_deref() {
        Some("+") => Direction::Forward,
        Some("-") => Direction::Reverse,
        _ => Direction::Unstranded,
    };
    // Formats such as narrowPeak have cells of their own here, so only a count with two lists that long is blocks.
    let count = cell(10).and_then(|count| count.parse::<usize>().ok());
    let list = |column| numbers(&cell(column)?).filter(|list| Some(list.len()) == count);
    let parts: Vec<Range<usize>> = match list(11).zip(list(12)) {
        Some((sizes, offsets)) => offsets.iter().zip(sizes).map(|(at, size)| start + at..start + at + size).collect(),
        // A site between two letters counts as both of them.
        None if start == end => Vec::from_iter(Some(start.saturating_sub(1)..end + 1)),
        None => Vec::from_iter(Some(start..end)),
    };
    if start < end && parts.iter().any(|part| part.end > end) {
        return Err("its blocks reach past its end");
    }
    let record = file.record(&text(record.reference_sequence_name()));
    let feature = Feature { name: cell(4).unwrap_or_default(), direction, parts, ..Feature::default() };
    file.records[record].features.push(Arc::new(feature));
    Ok(())
}

fn numbers(list: &str) -> Option<Vec<usize>> {
    list.trim_end_matches(',').split(',').map(|cell| cell.parse().ok().filter(|_| is_position(cell))).collect()
}
