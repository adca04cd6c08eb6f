//! A made-up service log in which one message is now and then misspelt.

use std::fmt::Write;

const LINES: usize = 1_500;
const SERVICES: [&str; 5] = ["gateway", "billing", "search", "mailer", "storage"];
const PLACES: [&str; 4] = ["Zürich", "São Paulo", "東京", "Oslo"];
const SPELLINGS: [&str; 8] = [
    "conection timed out",
    "connection timed out",
    "connection timed otu",
    "connection time out",
    "connection timed out",
    "connnection timed out",
    "Connection timed-out",
    "connection tined out",
];

/// A generated log, the same on every call. No real system wrote it, and its first line says so.
pub fn generated_log() -> String {
    let mut state = 1_u64;
    // Knuth's MMIX generator, so that this crate needs no dependency.
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let mut log = String::from("# A generated sample: no real system wrote this log.\n");
    let (mut second, mut timeouts) = (8 * 3600, 0);
    for line in 1..LINES {
        second += below(9);
        let service = SERVICES[below(SERVICES.len())];
        let (a, b) = (below(900) + 100, below(8) + 1);
        let outage = (880..940).contains(&line);
        let (level, message) = match below(if outage { 8 } else { 120 }) {
            0 | 1 => {
                timeouts += 1;
                ("ERROR", format!("db-{b} {} after {a} ms", SPELLINGS[(timeouts - 1) % SPELLINGS.len()]))
            }
            2..=7 => ("WARN", format!("retrying job {a}, attempt {b}")),
            8..=29 => ("INFO", format!("connection opened to db-{b}")),
            30..=44 => ("INFO", format!("user {a} signed in from {}", PLACES[b % PLACES.len()])),
            45..=69 => ("DEBUG", format!("cache holds {a} entries")),
            _ => ("INFO", format!("GET /orders/{a} 200 in {b} ms")),
        };
        let (hour, minute) = (second / 3600, second / 60 % 60);
        let _ = writeln!(log, "{hour:02}:{minute:02}:{:02} {level:<5} {service}: {message}", second % 60);
    }
    log
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_log_says_that_it_is_generated_and_has_every_spelling() {
        let log = generated_log();
        assert!(log.starts_with("# A generated sample"));
        assert_eq!(log.lines().count(), LINES);
        assert!(SPELLINGS.iter().all(|spelling| log.contains(spelling)));
    }
}
