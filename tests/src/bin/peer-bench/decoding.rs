//! A primer in compressed DNA, against the decoder alone and against Proxima on one thread.

use std::fs::{self, File};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::inputs::Inputs;
use crate::process::{Run, Runner, Search, is_installed, line};
use crate::{heading, ratio, row, time};

/// Each program compresses with these options, and with `-t` only decodes.
const COMPRESSORS: [(&str, &str); 5] = [("zstd", "-q"), ("bgzip", ""), ("gzip", "-4"), ("bzip2", ""), ("xz", "-0")];

/// `programs` picks some of the rows.
pub fn table(runner: &Runner, inputs: &Inputs, programs: &[String]) -> Result<()> {
    let columns =
        ["Compressed by", "DNA", "Decoding alone", "One thread", "Decoding ÷ one thread", "Two threads", "Speed-up"];
    heading("Compressed input, edits (20, 2)", &columns);
    for (program, options) in COMPRESSORS {
        if !programs.is_empty() && !programs.iter().any(|chosen| chosen == program) {
            continue;
        } else if !is_installed(program) {
            row(&[program, "", "not installed", "", "", "", ""]);
            continue;
        }
        let texts = [
            ("20 records", &inputs.copies),
            ("one record", &inputs.joined),
            ("short reads", &inputs.reads),
            ("the genome alone", &inputs.genome),
        ];
        // The others are slow to make, and take the same path as zstd.
        for (name, text) in &texts[..if matches!(program, "zstd" | "bgzip") { texts.len() } else { 1 }] {
            let (plain, packed) = (inputs.cut("edit", 1, (20, 2), text)?, inputs.file("packed.gz", b"")?);
            let mut compress = Command::new(program);
            compress.args(options.split_whitespace()).stdin(File::open(text)?).stdout(File::create(&packed)?);
            ensure!(compress.status()?.success(), "{program} could not compress {}", text.display());
            File::open(&packed)?.sync_all()?;

            let search = Search { text: packed.clone(), ..plain.clone() };
            let us = |search, threads| runner.proxima(search, &format!("-j {threads} --format tsv"));
            let alone = line(&format!("{program} {options} -t {{}}"), &[&packed]);
            let [expected] = runner.race([&us(&plain, 1)])?;
            let [alone, one, two] = runner.race([&alone, &us(&search, 1), &us(&search, 2)])?;
            ensure!(alone.errors.is_empty(), "{program} -t failed: {}", alone.errors);
            ensure!(!hits(&expected).is_empty(), "there is no hit to compare");
            ensure!([&one, &two].iter().all(|run| hits(run) == hits(&expected)), "{program} changes the hits");
            let (share, speed_up) = (ratio(alone.seconds / one.seconds), ratio(one.seconds / two.seconds));
            row(&[program, name, &time(alone.seconds), &time(one.seconds), &share, &time(two.seconds), &speed_up]);
            fs::remove_file(packed)?;
        }
    }
    Ok(())
}

/// The rows without the file's name.
fn hits(run: &Run) -> Vec<&str> {
    run.output.lines().skip(1).filter_map(|row| Some(row.split_once('\t')?.1)).collect()
}
