//! `proxima sweep`.

use std::fs;

use serde_json::Value;

use crate::Folder;

const SMALL: &str = "sweep --from 2^8 --to 1,024 --seeds 2 --error 1e-9";

fn json(folder: &Folder, arguments: &str) -> Value {
    let run = folder.run(&format!("{arguments} --format json"));
    assert_eq!((run.status, &*run.stderr), (0, ""));
    serde_json::from_str(&run.stdout).unwrap()
}

#[test]
fn one_run_gives_every_format() {
    let folder = Folder::new();
    let run = folder.run(&format!("{SMALL} -o s.txt -o s.csv -o s.json -o s.SVG"));
    let saved = |name: &str| fs::read_to_string(folder.0.path().join(name)).unwrap();
    assert_eq!((run.status, &run.stdout), (0, &saved("s.txt")));
    assert!(run.stdout.contains("no wrong answer in 6 runs") && saved("s.SVG").starts_with("<svg"));

    let (results, csv) = (json(&folder, SMALL), saved("s.csv"));
    assert_eq!(results, serde_json::from_str::<Value>(&saved("s.json")).unwrap());
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    let cell = |name: &str| rows[3][rows[0].iter().position(|column| *column == name).unwrap()];
    let point = &results["points"][2];
    assert_eq!(["m", "k", "n", "reading", "bound"].map(cell), ["1024", "4", "1536", "2560", "96"]);
    assert_eq!(cell("queries_max"), point["queries"]["max"].to_string());
    assert_eq!(cell("baseline"), point["baseline"]["median"].to_string());
    assert_eq!(cell("stage_cover_min"), point["stages"]["cover"]["min"].to_string());
}

#[test]
fn the_command_in_the_results_repeats_them() {
    let folder = Folder::new().with("a genome.fa", proxima_assets::LAMBDA);
    let plans = [
        "--vary n -m 300 -k 1 --to 2000 --steps 2 --exists --sites 0 --family regions --metric mismatch --verifier gap",
        "--vary k -m 500 -n 900 --to 2 --seeds 1 --seed 7 --error 1e-5 --no-baseline 'a genome.fa'",
    ];
    for plan in plans {
        let results = json(&folder, &format!("sweep {plan}"));
        let command = results["command"].as_str().unwrap().strip_prefix("proxima ").unwrap();
        assert_eq!(json(&folder, command), results);
    }
}

#[test]
fn mistakes_are_refused_before_any_work() {
    let folder = Folder::new().with("short.txt", "one line\n");
    let mistakes = [
        ("--to 2^40", "m must be between 1 and"),
        ("--to 2^99", "a size is a whole number"),
        ("-k -1", "a size is a whole number"),
        ("-m 100", "--from and --to"),
        ("--from 1000 short.txt", "the longest record has 8"),
        ("--family tandem short.txt", "cannot be used with"),
        ("--to 2^28 -o chart.png", ".svg"),
        ("--to 2^28 -o missing/chart.svg", "there is no folder missing"),
        ("short.txt -o ./short.txt", "is an input"),
    ];
    for (arguments, naming) in mistakes {
        folder.run(&format!("sweep {arguments}")).assert_error(naming);
    }
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 1);
}
