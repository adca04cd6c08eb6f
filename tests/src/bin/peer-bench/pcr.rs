//! `proxima pcr` against EMBOSS `primersearch`, on one thread.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};

use crate::inputs::Inputs;
use crate::process::{Runner, is_installed, line};
use crate::{heading, ratio, row, time};

const PAIRS: usize = 100;
const PRIMER_LENGTH: usize = 20;
const MISMATCHES: usize = 2;
const TARGET: f64 = 100.0;

/// The pair, the 0-based start, the size, and the mismatches of the left and of the right primer.
type Product = (String, usize, usize, [usize; 2]);

pub fn table(runner: &Runner, inputs: &Inputs) -> Result<()> {
    heading("Primer pairs", &["Job", "Products", "Proxima", "Peer", "Its time", "Speed-up", "Target"]);
    let (panel, genome) = (inputs.file("panel.txt", panel(inputs.bases()).as_bytes())?, &inputs.genome);
    // The peer has no limit on the size.
    let options = format!("-j 1 -k {MISMATCHES} --max-size {} --format tsv", inputs.bases().len());
    let us = runner.command(&format!("pcr {options} -f {{}} {{}}"), &[&panel, genome]);
    let options = format!("-mismatchpercent {} -stdout -auto", 100 * MISMATCHES / PRIMER_LENGTH);
    let them = line(&format!("primersearch {options} -infile {{}} -seqall {{}}"), &[&panel, genome]);

    let job = format!("{PAIRS} pairs, mismatches ({PRIMER_LENGTH}, {MISMATCHES})");
    if !is_installed("primersearch") {
        let [run] = runner.race([&us])?;
        let count = ours(&run.output)?.len().to_string();
        row(&[&job, &count, &time(run.seconds), "primersearch", "not installed", "", ""]);
        return Ok(());
    }
    let [our_run, their_run] = runner.race([&us, &them])?;
    let (ours, theirs) = (ours(&our_run.output)?, theirs(&their_run.output).context("primersearch's output")?);
    let difference = ours.symmetric_difference(&theirs).next();
    ensure!(difference.is_none(), "only one tool has the product {difference:?}");
    ensure!(ours.len() >= PAIRS, "a pair has no product");
    let speed_up = their_run.seconds / our_run.seconds;
    let verdict = format!("{TARGET}×{}", if speed_up < TARGET { " **missed**" } else { "" });
    let (our_time, their_time) = (time(our_run.seconds), time(their_run.seconds));
    row(&[&job, &ours.len().to_string(), &our_time, "primersearch", &their_time, &ratio(speed_up), &verdict]);
    Ok(())
}

/// Pairs cut from the genome, on alternate strands, whose primers have up to [`MISMATCHES`] substitutions.
fn panel(bases: &[u8]) -> String {
    let complement = |base: u8| b"TGCA"[b"ACGT".partition_point(|&other| other < base)];
    let pair = |index: usize| {
        let product = &bases[(index + 1) * (bases.len() / (PAIRS + 1))..][..100 + 9 * index];
        let right = product.iter().rev().take(PRIMER_LENGTH).copied().map(complement).collect();
        let mut primers = [product[..PRIMER_LENGTH].to_vec(), right];
        for (primer, count) in primers.iter_mut().zip([index, index / 3]) {
            primer.iter_mut().skip(3).step_by(7).take(count % (MISMATCHES + 1)).for_each(|it| *it = complement(*it));
        }
        primers.rotate_left(index % 2);
        format!("pair{index} {} {}\n", primers[0].escape_ascii(), primers[1].escape_ascii())
    };
    (0..PAIRS).map(pair).collect()
}

fn ours(output: &str) -> Result<BTreeSet<Product>> {
    let product = |row: &str| {
        let cells: Vec<_> = row.split('\t').collect();
        let number = |column: usize| cells.get(column)?.parse().ok();
        let (forward, reverse) = (number(9)?, number(13)?);
        let distances = if cells[3] == "+" { [forward, reverse] } else { [reverse, forward] };
        Some((cells[2].to_owned(), number(4)?, number(6)?, distances))
    };
    output.lines().skip(1).map(|row| product(row).with_context(|| row.to_owned())).collect()
}

/// Each product has a line for the primer on either strand, and then one for its length.
fn theirs(output: &str) -> Result<BTreeSet<Product>> {
    let (mut products, mut product) = (BTreeSet::new(), Product::default());
    for text in output.lines() {
        match text.split_whitespace().collect::<Vec<_>>()[..] {
            ["Primer", "name", name] => product.0 = name.to_owned(),
            [_, "hits", "forward", "strand", "at", first, "with", count, _] => {
                (product.1, product.3[0]) = (first.parse::<usize>()? - 1, count.parse()?);
            }
            [_, "hits", "reverse", "strand", "at", _, "with", count, _] => product.3[1] = count.parse()?,
            ["Amplimer", "length:", size, _] => {
                product.2 = size.parse()?;
                products.insert(product.clone());
            }
            _ => {}
        }
    }
    Ok(products)
}
