//! Distances, shares and times as people read them, and numbers as they type them.

use std::time::Duration;

use proxima_engine::Metric;
use proxima_engine::report::counted;

/// A distance in the metric's own word: `1 edit`, `2 mismatches`.
pub(crate) fn differences(count: usize, metric: Metric) -> String {
    if metric == Metric::Mismatch { counted(count, "mismatch", "mismatches") } else { counted(count, "edit", "edits") }
}

/// A share that reads as 100% only when nothing is left out.
pub(crate) fn percent(part: usize, whole: usize) -> String {
    if part == 0 || part >= whole {
        return if part == 0 { "0%" } else { "100%" }.to_owned();
    }
    let rest = (whole - part) as f64 / whole as f64;
    let decimals = (-rest.log10() - 1.0).ceil().max(1.0) as usize;
    format!("{:.decimals$}%", 100.0 * (1.0 - rest))
}

pub(crate) fn duration(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds if seconds < 1.0 => format!("{} ms", time.as_millis().max(1)),
        seconds if seconds < 10.0 => format!("{seconds:.1} s"),
        seconds if seconds < 120.0 => format!("{seconds:.0} s"),
        seconds if seconds < 7200.0 => format!("{:.0} min", seconds / 60.0),
        seconds => format!("{:.0} h", seconds / 3600.0),
    }
}

/// A whole number as typed, with or without the commas that [`grouped`](proxima_engine::report::grouped) writes.
pub(crate) fn number(text: &str) -> Option<u64> {
    text.trim().replace([',', '_'], "").parse().ok()
}

#[cfg(test)]
mod tests {
    use proxima_engine::report::grouped;

    use super::*;

    #[test]
    fn numbers_read_back() {
        for (value, text) in [(0, "0"), (999, "999"), (1000, "1,000"), (48_502_000, "48,502,000")] {
            assert_eq!(grouped(value), text);
            assert_eq!(number(text), Some(value));
        }
    }

    #[test]
    fn nearly_all_is_never_rounded_to_all() {
        assert_eq!(percent(1, 2), "50.0%");
        assert_eq!(percent(1_999_996, 2_000_000), "99.99980%");
        assert_eq!(percent(7, 7), "100%");
    }
}
