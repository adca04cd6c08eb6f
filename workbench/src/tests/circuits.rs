//! The export of a circuit. The engine's tests run the gates.

use proxima_engine::Metric;

use super::*;

const FLANK: &str = "CCCCCCCCCCCCCCCCCCCC";

impl Bench {
    /// The file, once the message is seen to have each of `words`.
    #[track_caller]
    fn circuit(&mut self, words: &[&str]) -> String {
        let path = self.path("circuit.qasm");
        self.enter(Field::Export(Export::Circuit), &path);
        assert!(words.iter().all(|words| self.said().contains(words)), "{}", self.said());
        let qasm = std::fs::read_to_string(&path).unwrap();
        std::fs::remove_file(path).unwrap();
        qasm
    }
}

#[test]
fn the_circuit_is_for_the_selected_hit_on_its_strand() {
    let mut bench = Bench::on(&format!(">t\nAGATTACAG{FLANK}CTGTAATC{FLANK}\n"), "GATTACAG", 1);
    bench.change(|query| query.metric = Metric::Mismatch);
    let first = bench.circuit(&["t:1-23 (the pattern with up to 1 mismatch; it marks the hit, as start 1)"]);
    assert!(first.contains("\"GATTACAG\"") && first.contains("\"t:1-23\"") && first.contains("qreg start[4];"));
    bench.enter(Field::GoTo, "t:30");
    assert!(bench.circuit(&["t:22-44 (the reverse complement", "as start 8"]).contains("\"CTGTAATC\""));
    bench.enter(Field::Region, "27:40");
    bench.circuit(&["t:27-40", "as start 3"]);
}

#[test]
fn the_rounds_suit_the_hits_in_the_stretch() {
    let mut bench = Bench::on(&format!(">t\n{FLANK}AAAAAAAAA{FLANK}\n"), "AAAAAA", 0);
    assert!(bench.circuit(&["4 starts, the hit as 8"]).contains("in 1 round."));
}

#[test]
fn the_message_says_when_the_circuit_cannot_find_the_hit() {
    let mut bench = Bench::on(&format!(">t\n{FLANK}GATTCAGGAT{FLANK}\n"), "GATTACAGGAT", 1);
    bench.circuit(&["no gaps", "no start"]);
    let mut bench = Bench::on("timout\n", "timeout", 1);
    assert!(bench.refusal(Field::Export(Export::Circuit), &bench.path("out")).contains("only 6"));
    bench.enter(Field::K, "0");
    assert!(!bench.exports().contains(&Export::Circuit));
}

#[test]
fn a_long_pattern_gives_its_first_letters() {
    let mut bench = Bench::demo(Demo::LongRead);
    bench.circuit(&["20 qubits", "the first 32 letters of the pattern with up to 0 mismatches", "marks the hit"]);
}
