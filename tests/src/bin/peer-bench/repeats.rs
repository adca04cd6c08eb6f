//! The worst input: long patterns in long repeats.

use std::path::Path;

use anyhow::Result;

use crate::inputs::{self, Inputs};
use crate::process::Runner;
use crate::{heading, ratio, row, time};

/// Repeats under `--count`. Time that grew as m·n would grow a hundredfold from one size to the next.
pub fn table(runner: &Runner, inputs: &Inputs, satellite: Option<&Path>) -> Result<()> {
    heading("Repeats", &["Text", "Search (m, k)", "Hits", "Time", "Time, m and n × 10", "Growth in time"]);
    let measure =
        |name: &str, text: &[u8], patterns: &dyn Fn(usize) -> Vec<u8>, sizes: &[(&'static str, usize, usize)]| {
            let (small, large) = (inputs.fasta("repeat.fa", text)?, inputs.fasta("repeats.fa", &text.repeat(10))?);
            for &(metric, m, k) in sizes {
                let first = inputs.search(metric, &[&patterns(m)], k, &small)?;
                let second = inputs.search(metric, &[&patterns(10 * m)], k, &large)?;
                let line = |search| runner.proxima(search, "-j 1 --count");
                let [one, ten] = runner.race([&line(&first), &line(&second)])?;
                row(&[
                    name,
                    &first.name,
                    one.output.trim(),
                    &time(one.seconds),
                    &time(ten.seconds),
                    &ratio(ten.seconds / one.seconds),
                ]);
            }
            anyhow::Ok(())
        };
    let (mut run, sizes) = (vec![b'A'; 10_000_000], [("edit", 100_000, 10), ("mismatch", 100_000, 10)]);
    measure("A^m in A^n, n = 10^7", &run, &|m| vec![b'A'; m], &[&[("edit", 100_000, 0)], &sizes[..]].concat())?;
    run.iter_mut().step_by(300_007).for_each(|letter| *letter = b'C');
    measure("the same with a C every 300,007", &run, &|m| vec![b'A'; m], &sizes)?;

    let Some(satellite) = satellite else { return Ok(()) };
    let text = inputs::bases(satellite)?;
    let sizes = [("edit", 180, 2), ("edit", 1800, 2), ("edit", 1800, 100), ("mismatch", 1800, 100)];
    measure("telomere repeat in satellite DNA", &text, &|m| b"CCCTAA".repeat(m / 6), &sizes)?;
    let sizes = [("edit", 32, 3), ("edit", 1000, 10), ("edit", 10_000, 100), ("mismatch", 1000, 10)];
    let start = most_repeated(&text);
    measure("its most repeated part", &text, &|m| text.iter().copied().cycle().skip(start).take(m).collect(), &sizes)
}

/// A place among those of the commonest 32 bases.
fn most_repeated(text: &[u8]) -> usize {
    let mut starts: Vec<_> = (0..text.len().saturating_sub(32)).step_by(7).collect();
    starts.retain(|&start| !text[start..start + 32].contains(&b'N'));
    starts.sort_by_key(|&start| &text[start..start + 32]);
    let groups = starts.chunk_by(|&a, &b| text[a..a + 32] == text[b..b + 32]);
    groups.max_by_key(|group| group.len()).map_or(0, |group| group[group.len() / 2])
}
