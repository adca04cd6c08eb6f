//! The texts and patterns of the demos. Everything but lambda itself is generated here, from pieces of lambda.

use std::sync::LazyLock;

static LAMBDA: LazyLock<String> = LazyLock::new(|| proxima_assets::LAMBDA.lines().skip(1).collect());

/// A built-in file and a pattern to look for in it.
pub(crate) struct Sample {
    pub name: &'static str,
    pub text: String,
    pub pattern: String,
}

fn lambda(pattern: String) -> Sample {
    Sample { name: "lambda.fa", text: proxima_assets::LAMBDA.to_owned(), pattern }
}

/// `insert` between two stretches of lambda, as FASTA. It begins early in a window, so its hits share that window.
fn generated(name: &'static str, insert: &str, pattern: String) -> Sample {
    let id = name.trim_start_matches("generated-").trim_end_matches(".fa");
    let text = format!(">{id} generated, not a real sequence\n{}{insert}{}\n", &LAMBDA[..100], &LAMBDA[600..1200]);
    Sample { name, text, pattern }
}

fn substituted(bases: &str, positions: &[usize]) -> String {
    let transition = |base| match base {
        'A' => 'G',
        'G' => 'A',
        'C' => 'T',
        _ => 'C',
    };
    bases.char_indices().map(|(at, base)| if positions.contains(&at) { transition(base) } else { base }).collect()
}

/// Twenty bases that begin with the operator OL1, which the other operators resemble.
pub(crate) fn primer() -> Sample {
    lambda(LAMBDA[35_590..35_610].to_owned())
}

pub(crate) fn long_read() -> Sample {
    let mut pattern = substituted(&LAMBDA[4_000..44_000], &[9_000]);
    pattern.remove(21_000);
    pattern.insert(32_000, 'T');
    lambda(pattern)
}

pub(crate) fn tandem_repeat() -> Sample {
    let unit = &LAMBDA[20_000..20_060];
    let pattern = substituted(&unit.repeat(20), &[505]);
    generated("generated-tandem.fa", &substituted(&unit.repeat(28), &[830]), pattern)
}

pub(crate) fn approximate_period() -> Sample {
    let pattern = substituted(&"CCCTAA".repeat(300), &[700]);
    generated("generated-telomere.fa", &substituted(&"CCCTAA".repeat(340), &[1_300]), pattern)
}

pub(crate) fn repetitive_regions() -> Sample {
    let pattern: String =
        ["CA", "GAA", "TTAGGG", "CTG", "GATA", "AT"].map(|unit| unit.repeat(420 / unit.len())).concat();
    generated("generated-microsatellites.fa", &substituted(&pattern, &[610, 1_900]), pattern)
}

pub(crate) fn log() -> Sample {
    Sample { name: "generated.log", text: proxima_assets::generated_log(), pattern: "connection timed out".to_owned() }
}

/// Two ends that are equal, a piece of them in the middle, and a piece that overlaps itself and so has a period.
pub(crate) const SYSTEM: &str = "\
# Declare a string by name and length.
S 18
# Then say which of its pieces are equal.
S[0..5) = S[13..18)
S[3..5) = S[5..7)
S[7..11) = S[9..13)
";
