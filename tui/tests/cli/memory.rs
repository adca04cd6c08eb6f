//! Work that needs more memory than the process may have is refused, and work that fits is done.

use super::*;

/// Runs with 300 MB of address space.
fn capped(folder: &Folder, arguments: &str) -> Run {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("ulimit -v 300000 && exec \"$0\" {arguments}"), PROXIMA]);
    // glibc would set aside 64 MB for each thread, at times that vary.
    shell.env("MALLOC_ARENA_MAX", "1").current_dir(&folder.0).output().unwrap().into()
}

#[test]
fn a_long_window_is_not_called_damage() {
    // Each holds the letter `a`, and asks for a window of 1 GiB.
    let zstd = b"\x28\xb5\x2f\xfd\x00\xa0\x09\0\0a";
    let xz = b"\xfd\x37\x7a\x58\x5a\0\0\0\xff\x12\xd9\x41\x02\0\x21\x01\x24\0\0\0\x5e\x1f\xc7\xf9\
        \x01\0\0\x61\0\0\0\0\0\x01\x11\x01\xad\xa6\x58\x04\x06\x72\x9e\x7a\x01\0\0\0\0\0\x59\x5a";
    for file in [&zstd[..], xz] {
        let folder = Folder::new().with("long", file);
        assert_eq!(folder.hits("-p a long"), ["1:0-1 + 0"]);
        let run = capped(&folder, "search -j 1 -p a long");
        assert!(run.status == 0 || (run.status == 2 && run.stderr.contains("out of memory")), "{run:?}");
    }
}

#[test]
fn a_flood_of_combining_marks_is_refused() {
    let folder = Folder::new().with("marks", format!("a{}\n", "\u{301}\u{316}".repeat(5_000_000)));
    for command in ["search -j 1 -p a marks", "solve marks"] {
        capped(&folder, command).assert_error("out of memory");
    }
}

#[test]
fn a_system_is_refused_if_its_solution_outgrows_the_memory() {
    // After its first two stretches, S is made of copies from scattered earlier places.
    let system = |equations: u64| {
        let length = 1_u64 << 40;
        let equation = |index: u64| {
            let source = index.wrapping_mul(0x9e37_79b9_7f4a_7c15) % (length * (index - 1));
            let span = |start: u64| format!("S[{start}..{})", start + length);
            format!("{} = {}\n", span(source), span(index * length))
        };
        format!("S {}\n{}", (equations + 2) * length, (2..equations + 2).map(equation).collect::<String>())
    };
    let folder = Folder::new().with("large", system(400_000)).with("small", system(10_000));
    capped(&folder, "solve large").assert_error("out of memory: the system needs");
    let run = capped(&folder, "solve small");
    assert!(run.status == 0 && run.stdout == folder.run("solve small").stdout, "{run:?}");
}

#[test]
fn a_system_is_refused_if_its_strings_outgrow_the_memory() {
    let strings = |count: usize| (0..count).map(|index| format!("s{index} 9\n")).collect::<String>();
    let folder = Folder::new().with("many", strings(2_000_000)).with("fewer", strings(500_000));
    capped(&folder, "solve many").assert_error("out of memory");
    capped(&folder, "solve --method incremental fewer").assert_error("out of memory");
}

#[test]
fn a_sweep_is_refused_before_it_starts_or_runs_fewer_seeds_at_once() {
    let folder = Folder::new();
    let run = capped(&folder, "sweep -j 1 --to 2^28");
    run.assert_error("out of memory: m = 268,435,456");
    assert_eq!(run.stdout, "");
    // Two runs on a text of this length do not fit.
    let sizes = "--vary n --from 7e7 --to 7e7 -m 2^20 -k 0 --sites 1";
    let run = capped(&folder, &format!("sweep -j 2 --seeds 2 {sizes} --metric mismatch --no-baseline --format csv"));
    assert!(run.status == 0 && run.stdout.contains("\n1048576,0,70000000,"), "{run:?}");
}
