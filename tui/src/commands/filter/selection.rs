//! The records that are kept, and the rest.

use std::path::Path;

use anyhow::ensure;
use proxima_engine::assay::filter::{Judged, Verdict};
use proxima_engine::input::Format;
use proxima_engine::search::Summary;

use super::lines::{LinePrinter, Prefix};
use super::output::{OutputId, Outputs};
use super::{Options, Router, source};
use crate::commands::console;
use crate::commands::meter::Meter;

pub struct Selection<'a> {
    options: &'a Options,
    meter: &'a Meter<'a>,
    sides: Vec<Side>,
    /// The records that were kept. A pair is two.
    kept: usize,
    /// The formats that have been written.
    formats: Vec<Format>,
}

/// Where the records with a hit go, or those without.
struct Side {
    has_hit: bool,
    /// For the records with an even index and with an odd one, which differ only if they are pairs.
    outputs: [OutputId; 2],
    printer: LinePrinter,
}

impl<'a> Selection<'a> {
    pub fn new(
        options: &'a Options,
        has_several_files: bool,
        meter: &'a Meter<'a>,
        outputs: &mut Outputs,
    ) -> anyhow::Result<Self> {
        let Options { invert, count, output, rest, mate, mate_out, mate_rest, .. } = options;
        let stdout = Path::new("-");
        let is_named = |path: Option<&Path>| path.is_some_and(|path| path != stdout);
        let kept = output.as_deref().or((!count).then_some(stdout));
        ensure!(kept.is_some() || mate_out.is_none(), "with -c, --mate-out needs -o for the first reads");
        if mate.is_some() {
            ensure!(
                !is_named(kept) || mate_out.is_some(),
                "-o takes the first reads; name a file for the second with --mate-out"
            );
            ensure!(
                !is_named(rest.as_deref()) || mate_rest.is_some(),
                "--rest takes the first reads; name a file for the second with --mate-rest"
            );
        }

        let prefix = Prefix { file_name: has_several_files && !options.no_filename, number: options.line_number };
        let mut sides = Vec::new();
        for (has_hit, first, second, context) in
            [(!invert, kept, mate_out, options.context), (*invert, rest.as_deref(), mate_rest, None)]
        {
            let Some(first) = first else { continue };
            let first = outputs.open(first, 1)?;
            let second = second.as_ref().map_or(Ok(first), |path| outputs.open(path, 1))?;
            sides.push(Side { has_hit, outputs: [first, second], printer: LinePrinter::new(prefix, context) });
        }
        Ok(Self { options, meter, sides, kept: 0, formats: Vec::new() })
    }

    /// Tells of what the user may not expect when a format is first written.
    fn meet(&mut self, format: Format, file_name: &str) {
        if self.formats.contains(&format) {
            return;
        }
        let note = |sentence: &str| self.meter.aside(|| console::note(format!("{file_name}: {sentence}")));
        if let Some(first) = self.formats.first() {
            note(&format!(
                "the output mixes formats, as this file is read as {} and an earlier one as {}",
                format.name(),
                first.name()
            ));
        }
        if format != Format::Lines && (self.options.line_number || self.options.context.is_some()) {
            note(&format!("-n and -C are for lines of text, and this file is read as {}", format.name()));
        }
        self.formats.push(format);
    }

    fn print_count(&self) -> anyhow::Result<()> {
        let count = if self.options.mate.is_some() { self.kept / 2 } else { self.kept };
        if self.options.count { console::print(|out| writeln!(out, "{count}")) } else { Ok(()) }
    }
}

impl Router for Selection<'_> {
    fn route(&mut self, judged: &Judged, format: Format, outputs: &mut Outputs) -> anyhow::Result<()> {
        let with = |has_hit: bool| {
            judged
                .verdicts
                .iter()
                .enumerate()
                .filter(move |(_, verdict)| (**verdict != Verdict::NoHit) == has_hit)
                .map(|(i, _)| i)
        };
        self.kept += with(!self.options.invert).count();
        if self.sides.iter().any(|side| with(side.has_hit).next().is_some()) {
            self.meet(format, judged.file_name);
        }
        for side in &mut self.sides {
            match format {
                Format::Lines => side.printer.print(judged, with(side.has_hit), &mut outputs[side.outputs[0]])?,
                _ => {
                    with(side.has_hit).try_for_each(|i| outputs[side.outputs[i % 2]].write_record(source(judged, i)))?
                }
            }
        }
        Ok(())
    }

    fn finish(&mut self, outputs: Outputs) -> anyhow::Result<()> {
        outputs.commit()?;
        self.print_count()
    }

    fn abandon(&self) -> anyhow::Result<()> {
        self.print_count()
    }

    fn has_found(&self, _: &Summary) -> bool {
        self.kept > 0
    }
}
