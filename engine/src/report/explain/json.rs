//! The run as JSON. Masks and hits can be as long as the pattern, so they are streamed.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::Explained;
use crate::Side;
use crate::equations::Run;
use crate::pipeline::Masks;
use crate::report::json;

pub(super) fn write(explained: &Explained<'_>, mut out: impl Write) -> io::Result<()> {
    let (run, query, out) = (explained.run, explained.searcher.query(), &mut out);
    write!(out, r#"{{"file":{}"#, quoted(explained.file))?;
    write!(out, r#","record":{},"pattern":{}"#, quoted(&explained.record.id()), quoted(explained.name()))?;
    field(out, "strand", explained.strand)?;
    field(out, "metric", run.metric())?;
    field(out, "k", run.k())?;
    field(out, "seed", query.seed)?;
    field(out, "window", run.window())?;
    field(out, "starts", explained.run.starts())?;
    field(out, "case", run.case())?;
    field(out, "verifier", run.verifier())?;
    field(out, "skipped", run.was_skipped())?;

    let selected = run.selected().into_iter().map(|member| {
        let text = member.text();
        format!(r#"{{"start":{},"end":{},"cigar":"{}"}}"#, text.start, text.end, member.cigar())
    });
    list(out, "selected", selected)?;
    write!(out, ",")?;
    masks(out, run.masks())?;
    write!(out, r#","trimmed":{{"#)?;
    masks(out, run.trimmed().masks())?;
    write!(out, "}}")?;
    let hits = explained.run.occurrences().into_iter().map(|hit| {
        let ((entry, alignment), mut text) = (explained.entry(hit), String::new());
        json::hit(&mut text, &entry.label(), &alignment);
        text
    });
    list(out, "hits", hits)?;

    field(out, "steps", run.steps())?;
    let equations =
        run.equations().equations().iter().map(|&equation| quoted(&run.equations().display(equation).to_string()));
    list(out, "equations", equations)?;
    write!(out, r#","alphabet":{}"#, quoted(&String::from_iter(run.alphabet())))?;
    field(out, "grammar", run.masks().grammar())?;
    field(out, "queries", json!({"total": run.cost().total(), "reading": run.reading(), "stages": run.cost()}))?;
    writeln!(out, "}}")
}

fn quoted(text: &str) -> String {
    let mut out = String::new();
    json::string(&mut out, text);
    out
}

fn field(out: &mut impl Write, key: &str, value: impl Serialize) -> io::Result<()> {
    write!(out, r#","{key}":"#)?;
    Ok(serde_json::to_writer(out, &value)?)
}

fn list(out: &mut impl Write, key: &str, items: impl Iterator<Item = String>) -> io::Result<()> {
    write!(out, r#","{key}":"#)?;
    array(out, items)
}

fn array(out: &mut impl Write, items: impl Iterator<Item = String>) -> io::Result<()> {
    write!(out, "[")?;
    for (i, item) in items.enumerate() {
        write!(out, "{}{item}", if i == 0 { "" } else { "," })?;
    }
    write!(out, "]")
}

/// The two fields of a pair of masks.
fn masks(out: &mut impl Write, masks: &Masks) -> io::Result<()> {
    write!(out, r#""pattern_mask":"#)?;
    array(out, mask(masks.runs(Side::Pattern, 0..usize::MAX)))?;
    list(out, "text_mask", mask(masks.runs(Side::Text, 0..usize::MAX)))
}

/// Neighbouring letters are joined into one run.
fn mask(runs: impl Iterator<Item = Run>) -> impl Iterator<Item = String> {
    let mut runs = runs.peekable();
    std::iter::from_fn(move || {
        Some(match runs.next()? {
            Run::Sentinels { block, offset, length } => {
                format!(r#"{{"block":{block},"offset":{offset},"length":{length}}}"#)
            }
            Run::Letter(first) => {
                let mut letters = String::from(first);
                while let Some(&Run::Letter(letter)) = runs.peek() {
                    letters.push(letter);
                    runs.next();
                }
                format!(r#"{{"letters":{}}}"#, quoted(&letters))
            }
        })
    })
}
