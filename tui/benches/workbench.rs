//! How fast the terminal workbench answers, and how much memory a hit takes: `cargo bench --bench workbench`.
//!
//! It drives the real binary in a 160×48 pseudo-terminal. The time of a key runs from sending it until the frame that
//! it changes has been parsed, so it includes the drawing. CPU time and memory come from Linux's `/proc`.

#[path = "../tests/terminal/mod.rs"]
mod terminal;

use std::path::Path;
use std::time::Instant;

use terminal::Terminal;

const HITS: usize = 4_000_000;
const FEATURES: usize = 100_000;
const KEYS: usize = 200;

fn bases(length: usize, mut state: u64) -> String {
    let base = |_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ['A', 'C', 'G', 'T'][(state >> 62) as usize]
    };
    (0..length).map(base).collect()
}

fn start(folder: &Path, args: &str) -> Terminal {
    Terminal::start(folder, (160, 48), &args.split(' ').collect::<Vec<_>>(), "").0
}

/// The first number after `label` in one of the process's files.
fn read(terminal: &Terminal, file: &str, label: &str) -> Option<f64> {
    let text = std::fs::read_to_string(format!("/proc/{}/{file}", terminal.child.process_id()?)).ok()?;
    text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}

/// Presses the keys in turn, for as long as `busy` is on screen. Each must change what is above the status line.
fn press(terminal: &mut Terminal, case: &str, keys: &[&str], busy: &str) {
    let view = |screen: &str| screen.lines().take(44).collect::<String>();
    let (cpu, mut times) = (read(terminal, "schedstat", ""), Vec::new());
    let mut screen = terminal.wait_for(busy);
    while times.len() < KEYS && screen.contains(busy) {
        let (before, sent) = (view(&screen), Instant::now());
        terminal.send(keys[times.len() % keys.len()]);
        screen = terminal.wait_until(|screen| view(screen) != before);
        times.push(sent.elapsed().as_secs_f64() * 1e3);
    }
    times.sort_by(f64::total_cmp);
    let cpu = cpu.zip(read(terminal, "schedstat", "")).map_or(f64::NAN, |(before, after)| (after - before) / 1e6);
    let (count, median, worst) = (times.len(), times[times.len() / 2], times[times.len() - 1]);
    println!("{case:<44} {count:>5} {:>9.2} {median:>9.2} {worst:>9.2}", cpu / count as f64);
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let write = |name: &str, content: String| std::fs::write(folder.join(name), content).unwrap();
    println!("{:<44} {:>5} {:>9} {:>9} {:>9}", "milliseconds a key", "keys", "CPU", "median", "worst");

    // One hit in every 25 bases makes 100 MB.
    write("many.fa", format!(">many\n{}\n", "ACGCCTGGTCCGTGTCTGGCTCGTC".repeat(HITS)));
    let mut terminal = start(folder, "many.fa -p TTTT --strand forward --engine classical");
    terminal.wait_for("0 hits from");
    let before = read(&terminal, "status", "VmRSS:");
    terminal.send("/ACG\r");
    terminal.wait_for("4,000,000 hits from");
    press(&mut terminal, "4,000,000 hits, paging", &["\x1b[6~", "G", "\x1b[5~", "g"], "");
    terminal.send("fd<1\rt2t2");
    terminal.wait_until(|screen| screen.contains("d↓") && screen.contains("hits from"));
    press(&mut terminal, "4,000,000 hits, filtered and sorted", &["\x1b[6~", "G", "\x1b[5~", "g"], "");
    let peak = before.zip(read(&terminal, "status", "VmHWM:")).map_or(f64::NAN, |(before, peak)| peak - before);
    let reading = ["G", "\x1b[5~", "n", "g", "\x1b[6~"];
    let read_text = |terminal: &mut Terminal, case: &str| {
        terminal.send("6");
        terminal.wait_for("osition ");
        press(terminal, case, &reading, "");
    };
    read_text(&mut terminal, "text with 4,000,000 hits");

    write("pairs.fa", format!(">pairs\n{}\n", "AACAGG".repeat(HITS / 2)));
    terminal = start(folder, "pairs.fa -p AAC -p CCT --engine classical");
    terminal.wait_for("4,000,000 hits from");
    terminal.send("v");
    press(&mut terminal, "4,000,000 hits, by pattern", &["j", "k"], "each has a hit");
    terminal.send("vS6\r");
    terminal.wait_for("2,000,000 products");
    press(&mut terminal, "4,000,000 hits, as products", &["\x1b[6~", "G", "\x1b[5~", "g"], "");

    write("random.fa", format!(">random\n{}\n", bases(HITS + 19, 3)));
    terminal =
        start(folder, "random.fa -p GATTACAGATTACAGATTAC -k 20 --metric mismatch --strand forward --engine classical");
    terminal.wait_for("4,000,000 hits from");
    terminal.send("v");
    terminal.wait_for("variants in 4,000,000 hits");
    press(&mut terminal, "4,000,000 hits, as variants", &["\x1b[6~", "G", "\x1b[5~", "g"], "");

    let gene = |i: usize| format!("many\t{}\t{}\tgene{i}\t0\t{}\n", 1_000 * i, 1_000 * i + 750, ['+', '-'][i % 2]);
    write("genes.bed", (0..FEATURES).map(gene).collect());
    terminal = start(folder, "many.fa --features genes.bed -p ACG --strand forward --engine classical");
    terminal.wait_until(|screen| screen.contains("4,000,000 hits from") && screen.contains("in gene0"));
    let keys = [["\x1b[6~", "G", "\x1b[5~", "g"].as_slice(), &["z"; 9], &["Z"; 9]].concat();
    press(&mut terminal, "100 MB, 4,000,000 hits, 100,000 features", &keys, "");

    let words = |seed| bases(250_000, seed).replace('A', " a").replace('C', "c").replace('G', "öy").replace('T', "t");
    write("long.log", (0..3).map(|line| [line, 4, 5].map(words).join(" disc full ") + "\n").collect());
    terminal = start(folder, "long.log -p disk_full -k 2 --engine classical");
    terminal.wait_for("6 hits from");
    press(&mut terminal, "log lines of a megabyte", &["G", "k", "g", "j"], "");
    read_text(&mut terminal, "text of lines of a megabyte");

    let random = bases(1_500_000, 1);
    for (name, text, metric) in [("random", &random, "edit"), ("periodic", &"CCCTAA".repeat(250_000), "mismatch")] {
        let mut pattern = text[120_000..1_120_000].to_owned();
        for at in [200_000, 500_003, 900_001] {
            pattern.replace_range(at..=at, if text[120_000 + at..].starts_with('G') { "C" } else { "G" });
        }
        write("text.fa", format!(">{name}\n{text}\n"));
        write("pattern.fa", format!(">pattern\n{pattern}\n"));
        terminal = start(folder, &format!("text.fa -f pattern.fa -k 4 --metric {metric} --strand forward"));
        terminal.wait_for("hits agree");
        terminal.send("2");
        terminal.wait_for("Checked");
        press(&mut terminal, &format!("mask of 1,000,000 {name} bases"), &["n", "l", "z", "L", "Z"], "");
    }

    write("large.fa", format!(">large\n{}\n", bases(100_000_000, 2)));
    terminal = start(folder, &format!("large.fa -p {} -k 3", &random[..400]));
    press(&mut terminal, "while 100 MB load", &["5", "1"], "Loading");
    press(&mut terminal, "during a quantum run on 100 MB", &["4", "1"], "Quantum run");
    terminal = start(folder, "large.fa -p GATTACA --engine classical");
    terminal.wait_for("hits from");
    read_text(&mut terminal, "text of 100 MB");
    println!("\npeak memory beyond the text, with a filter and a sort: {:.1} bytes a hit", peak * 1024.0 / HITS as f64);
}
