//! A file for each pattern, with the records that are closest to it.

use std::collections::HashSet;
use std::path::Path;

use proxima_engine::assay::filter::{Judged, Verdict};
use proxima_engine::input::{Format, Pattern};
use proxima_engine::report::{escape, grouped};
use proxima_engine::search::Summary;
use unicode_width::UnicodeWidthStr;

use super::compression::Compression;
use super::output::{OutputId, Outputs};
use super::{Options, Router, source};
use crate::commands::console;

/// The bins after those of the patterns.
const OTHERS: [&str; 2] = ["ambiguous", "unmatched"];

/// With any ending, a stem of this many bytes is a name on every file system.
const LONGEST_STEM: usize = 120;

pub struct Split<'a> {
    folder: &'a Path,
    /// One for each pattern, and then the [`OTHERS`].
    bins: Vec<Bin<'a>>,
    /// What tells apart the files of one bin: two marks for pairs, and otherwise an empty one.
    sides: &'static [&'static str],
    compression: Option<Compression>,
    /// Each format has its own files, which are in order of bin and side.
    files: Vec<(Format, Vec<OutputId>)>,
    /// The format that the files are named for if there is no record to tell.
    presumed: Format,
}

struct Bin<'a> {
    name: &'a str,
    stem: String,
    records: usize,
    /// Its records in the current batch.
    waiting: Vec<usize>,
}

impl<'a> Split<'a> {
    pub fn new(
        folder: &'a Path,
        patterns: &'a [Pattern],
        options: &Options,
        first_input: &Path,
        outputs: &mut Outputs,
    ) -> anyhow::Result<Self> {
        outputs.make_folder(folder)?;
        let names = Vec::from_iter(patterns.iter().map(|pattern| pattern.name.as_str()));
        let stems = stems(&names).into_iter().chain(OTHERS.map(String::from));
        let bins = names.into_iter().chain(OTHERS).zip(stems).map(|(name, stem)| Bin {
            name,
            stem,
            records: 0,
            waiting: Vec::new(),
        });
        Ok(Self {
            folder,
            bins: bins.collect(),
            sides: if options.mate.is_some() { &["_R1", "_R2"] } else { &[""] },
            compression: options.compress,
            files: Vec::new(),
            presumed: format_by_name(first_input),
        })
    }

    fn file_name(&self, bin: &Bin, side: &str, format: Format) -> String {
        let extension = match format {
            Format::Fasta => "fasta",
            Format::Fastq => "fastq",
            Format::Genbank => "gb",
            _ => "txt",
        };
        format!("{}{side}.{extension}{}", bin.stem, self.compression.map_or("", Compression::ending))
    }

    /// The index in `files` of a format. Its files are all made at once, so that none is left from an earlier run.
    fn open(&mut self, format: Format, outputs: &mut Outputs) -> anyhow::Result<usize> {
        if let Some(index) = self.files.iter().position(|(known, _)| *known == format) {
            return Ok(index);
        }
        let names = self.bins.iter().flat_map(|bin| self.sides.iter().map(|side| self.file_name(bin, side, format)));
        let among = self.bins.len() * self.sides.len();
        let files = names.map(|name| outputs.open(&self.folder.join(name), among)).collect::<anyhow::Result<_>>()?;
        self.files.push((format, files));
        Ok(self.files.len() - 1)
    }

    fn print_table(&self) {
        let total: usize = self.bins.iter().map(|bin| bin.records).sum();
        let row = |bin: &Bin| {
            let names = self
                .files
                .iter()
                .flat_map(|(format, _)| self.sides.iter().map(|side| self.file_name(bin, side, *format)));
            let share = format!("{:.1}%", 100.0 * bin.records as f64 / total.max(1) as f64);
            [escape(bin.name).into(), grouped(bin.records / self.sides.len()), share, Vec::from_iter(names).join(" ")]
        };
        let header = ["pattern", if self.sides.len() == 2 { "pairs" } else { "records" }, "share", "file"];
        let rows = Vec::from_iter([header.map(String::from)].into_iter().chain(self.bins.iter().map(row)));
        let [names, counts] = [0, 1].map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0));
        for [name, count, share, files] in rows {
            console::remark(format!(
                "{name}{}  {count:>counts$}  {share:>6}  {files}",
                " ".repeat(names - name.width())
            ));
        }
    }
}

impl Router for Split<'_> {
    fn route(&mut self, judged: &Judged, format: Format, outputs: &mut Outputs) -> anyhow::Result<()> {
        let index = self.open(format, outputs)?;
        let (files, sides, patterns) = (&self.files[index].1, self.sides.len(), self.bins.len() - OTHERS.len());
        for (i, verdict) in judged.verdicts.iter().enumerate() {
            let bin = match *verdict {
                Verdict::Closest(pattern) => pattern,
                Verdict::Ambiguous => patterns,
                _ => patterns + 1,
            };
            self.bins[bin].waiting.push(i);
        }
        // Filling one file's buffer at a time lets the processor fetch it ahead.
        for (bin, files) in self.bins.iter_mut().zip(files.chunks(sides)) {
            bin.records += bin.waiting.len();
            // The one file, or the two that a pair's reads go to in turn.
            for (i, &file) in bin.waiting.drain(..).zip(files.iter().cycle()) {
                outputs[file].write_record(source(judged, i))?;
            }
        }
        Ok(())
    }

    fn finish(&mut self, mut outputs: Outputs) -> anyhow::Result<()> {
        if self.files.is_empty() {
            self.open(self.presumed, &mut outputs)?;
        }
        outputs.commit()?;
        self.print_table();
        Ok(())
    }

    fn has_found(&self, summary: &Summary) -> bool {
        summary.found
    }
}

/// What the endings of a file's name suggest.
fn format_by_name(path: &Path) -> Format {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let format = |ending| match ending {
        "fq" | "fastq" => Some(Format::Fastq),
        "fa" | "fasta" | "fna" | "faa" => Some(Format::Fasta),
        "gb" | "gbk" | "gbff" => Some(Format::Genbank),
        _ => None,
    };
    name.rsplit('.').find_map(format).unwrap_or(Format::Lines)
}

/// The start of a file name for each name. They differ from each other and from the [`OTHERS`] in more than case,
/// which some file systems ignore. A name that can stand as it is has the first claim.
fn stems(names: &[&str]) -> Vec<String> {
    let mut stems = Vec::from_iter(names.iter().map(|name| safe_stem(name)));
    let mut taken = HashSet::from(OTHERS.map(String::from));
    let is_settled = |(stem, name): (&String, &&str)| stem == name && taken.insert(stem.to_lowercase());
    let settled = Vec::from_iter(stems.iter().zip(names).map(is_settled));
    for (stem, _) in stems.iter_mut().zip(settled).filter(|(_, is_settled)| !is_settled) {
        let (plain, mut number) = (stem.clone(), 1);
        while !taken.insert(stem.to_lowercase()) {
            number += 1;
            *stem = format!("{plain}-{number}");
        }
    }
    stems
}

/// A name with `_` for whatever would lead out of the folder, hide the file, or be refused by a file system.
fn safe_stem(name: &str) -> String {
    let safe = |(at, letter): (usize, char)| {
        let is_refused = letter.is_control() || r#"/\:*?"<>|"#.contains(letter) || (at == 0 && letter == '.');
        if is_refused { '_' } else { letter }
    };
    let stem = String::from_iter(name[..name.floor_char_boundary(LONGEST_STEM)].char_indices().map(safe));
    if stem.is_empty() { "_".into() } else { stem }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_names_share_a_stem_and_none_leaves_the_folder() {
        let long = "é".repeat(200);
        let names = ["a/b", "a_b", "A_B", "a_b-2", "../up", "/etc", "Unmatched", "", "x", "x", "tab\t", &long];
        let stems = stems(&names);
        let expected = ["a_b-3", "a_b", "A_B-4", "a_b-2", "_._up", "_etc", "Unmatched-2", "_", "x", "x-2", "tab_"];
        assert_eq!(stems[..11], expected);
        assert_eq!(stems[11], "é".repeat(60));
    }
}
