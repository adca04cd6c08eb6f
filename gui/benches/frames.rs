//! How long the desktop workbench takes to build a frame: `cargo bench -p proxima-gui --bench frames`.
//!
//! A frame is the app's whole pass and the tessellation of its shapes at 1920×1080; only the GPU's part is left out.
//! Every frame has input that changes what is drawn. CPU time comes from Linux's `/proc`.

use std::path::Path;
use std::time::{Duration, Instant};

use egui::{Context, Event, Key, Modifiers, Pos2, RawInput, Rect, pos2, vec2};
use proxima_engine::Metric;
use proxima_engine::input::Pattern;
use proxima_engine::search::{Engine, Query, Strands};
use proxima_gui::App;
use proxima_workbench::{Action, Field, HitsPage, SortKey, View, Workbench};

const HITS: usize = 4_000_000;
const FEATURES: usize = 100_000;
const FRAMES: usize = 300;

/// Feeds the app with input and draws its frames, without a display.
struct Driver {
    context: Context,
    app: App,
}

/// The milliseconds that this thread has run.
fn cpu() -> Option<f64> {
    let nanoseconds: f64 =
        std::fs::read_to_string("/proc/thread-self/schedstat").ok()?.split(' ').next()?.parse().ok()?;
    Some(nanoseconds / 1e6)
}

impl Driver {
    fn new(path: &Path, text: String, pattern: &str, change: impl FnOnce(&mut Query)) -> Self {
        std::fs::write(path, text).unwrap();
        let mut query = Query::default();
        (query.patterns, query.strands) = (vec![Pattern::unnamed(pattern)], Strands::Forward);
        change(&mut query);
        let mut driver = Self { context: Context::default(), app: App::new(Workbench::new(|| {})) };
        proxima_gui::install(&driver.context);
        driver.act(Action::Open(vec![path.into()]));
        driver.act(Action::Search(query));
        driver
    }

    fn act(&mut self, action: Action) {
        self.app.bench.act(action);
        assert!(self.app.bench.wait(Duration::from_secs(600)));
    }

    /// Gives the number of vertices.
    fn frame(&mut self, events: Vec<Event>) -> usize {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(1920.0, 1080.0)));
        let mut output =
            self.context.run_ui(RawInput { screen_rect, events, ..Default::default() }, |ui| self.app.show(ui));
        output.textures_delta.clear();
        let meshes = self.context.tessellate(output.shapes, output.pixels_per_point);
        let vertices = |clipped: &egui::ClippedPrimitive| match &clipped.primitive {
            egui::epaint::Primitive::Mesh(mesh) => mesh.vertices.len(),
            egui::epaint::Primitive::Callback(_) => 0,
        };
        meshes.iter().map(vertices).sum()
    }

    /// Presses the keys in turn, while the pointer sweeps across the window at height `y`.
    fn measure(&mut self, case: &str, keys: &[(Modifiers, Key)], y: f32) {
        self.frame(Vec::new());
        let (before, mut times) = (cpu(), Vec::new());
        for frame in 0..FRAMES {
            let (modifiers, key) = keys[frame % keys.len()];
            let key = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
            let events = vec![Event::PointerMoved(pos2(200.0 + 5.0 * frame as f32, y)), key(true), key(false)];
            let started = Instant::now();
            assert!(self.frame(events) > 5_000, "{case}: next to nothing was drawn");
            times.push(started.elapsed().as_secs_f64() * 1e3);
        }
        times.sort_by(f64::total_cmp);
        let cpu = before.zip(cpu()).map_or(f64::NAN, |(before, after)| (after - before) / FRAMES as f64);
        println!("{case:<40} {cpu:>8.2} {:>8.2} {:>8.2}", times[FRAMES / 2], times[FRAMES - 1]);
    }
}

fn bases(length: usize, mut state: u64) -> String {
    let base = |_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ['A', 'C', 'G', 'T'][(state >> 62) as usize]
    };
    (0..length).map(base).collect()
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let plain = |key| (Modifiers::NONE, key);
    let zooms = [[plain(Key::Z); 12], [(Modifiers::SHIFT, Key::Z); 12]].concat();
    let pages =
        [[plain(Key::PageDown); 8].as_slice(), &[plain(Key::End), plain(Key::PageUp), plain(Key::Home)]].concat();
    println!("{:<40} {:>8} {:>8} {:>8}", "milliseconds a frame", "CPU", "median", "worst");

    // One hit in every 25 bases makes 100 MB.
    let fillers = bases(22 * HITS, 1).replace('A', "T");
    let text: String = (0..HITS).flat_map(|hit| ["ACG", &fillers[22 * hit..22 * hit + 22]]).collect();
    let mut driver = Driver::new(&path("many.fa"), format!(">many\n{text}\n"), "ACG", |_| {});
    assert_eq!(driver.app.bench.hits().unwrap().count(), HITS);
    driver.measure("4,000,000 hits, paging", &pages, 500.0);
    driver.measure("4,000,000 hits, zooming", &zooms, 200.0);
    driver.app.bench.enter(Field::Filter, "d<1").unwrap();
    driver.act(Action::Sort(SortKey::Location));
    driver.measure("4,000,000 hits, filtered and sorted", &[pages.clone(), zooms.clone()].concat(), 200.0);
    let gene = |i: usize| format!("many\t{}\t{}\tgene{i}\t0\t{}\n", 1_000 * i, 1_000 * i + 750, ['+', '-'][i % 2]);
    std::fs::write(path("genes.bed"), (0..FEATURES).map(gene).collect::<String>()).unwrap();
    driver.act(Action::OpenFeatures(vec![path("genes.bed")]));
    assert!(driver.app.bench.hits().unwrap().has_features());
    let deeper = [[plain(Key::Z); 18], [(Modifiers::SHIFT, Key::Z); 18]].concat();
    driver.measure("100 MB, 4,000,000 hits, 100,000 features", &[pages.clone(), deeper].concat(), 300.0);
    driver.act(Action::Show(View::Text));
    let reading = [pages.as_slice(), &[plain(Key::N), (Modifiers::SHIFT, Key::PageDown)]].concat();
    driver.measure("text with 4,000,000 hits", &reading, 500.0);

    let pair = |query: &mut Query| {
        query.patterns.push(Pattern::unnamed("CCT"));
        query.strands = Strands::Both;
    };
    driver = Driver::new(&path("pairs.fa"), format!(">pairs\n{}\n", "AACAGG".repeat(HITS / 2)), "AAC", pair);
    driver.app.bench.enter(Field::Sizes, "6").unwrap();
    driver.act(Action::ShowPage(HitsPage::Products));
    assert_eq!(driver.app.bench.listing().unwrap().count(), HITS / 2);
    driver.measure("4,000,000 hits, as products", &[pages.clone(), zooms.clone()].concat(), 200.0);
    let panel = |query: &mut Query| {
        pair(query);
        query.patterns.extend((0..200).map(|seed| Pattern::unnamed(bases(20, seed))));
    };
    driver = Driver::new(&path("pairs.fa"), format!(">pairs\n{}\n", "AACAGG".repeat(HITS / 2)), "AAC", panel);
    driver.act(Action::ShowPage(HitsPage::Patterns));
    driver.measure("4,000,000 hits, by pattern", &pages, 200.0);

    let anything = |query: &mut Query| (query.k, query.metric) = (20, Metric::Mismatch);
    let text = format!(">random\n{}\n", bases(HITS + 19, 3));
    driver = Driver::new(&path("random.fa"), text, "GATTACAGATTACAGATTAC", anything);
    driver.act(Action::ShowPage(HitsPage::Variants));
    assert!(driver.app.bench.listing().unwrap().count() > HITS * 9 / 10);
    driver.measure("4,000,000 hits, as variants", &pages, 500.0);

    driver = Driver::new(&path("large.fa"), format!(">large\n{}\n", bases(100_000_000, 3)), "GATTACA", |_| {});
    driver.act(Action::Show(View::Text));
    driver.measure("text of 100 MB", &reading, 500.0);

    let line = |seed| {
        vec![bases(20_000, seed).replace('A', " ").replace('C', "o").to_lowercase(); 50].join(" disc full ") + "\n"
    };
    driver = Driver::new(&path("long.log"), (0..3).map(line).collect(), "disk full", |query| query.k = 1);
    assert_eq!(driver.app.bench.hits().unwrap().count(), 3 * 49);
    driver.measure("log lines of a megabyte", &pages, 500.0);
    driver.act(Action::Show(View::Text));
    driver.measure("text of lines of a megabyte", &reading, 500.0);

    let texts =
        [("random", bases(1_500_000, 2), Metric::Edit), ("periodic", "CCCTAA".repeat(250_000), Metric::Mismatch)];
    for (name, text, metric) in texts {
        let mut pattern = text[120_000..1_120_000].to_owned();
        for at in [200_000, 500_003, 900_001] {
            pattern.replace_range(at..=at, if pattern[at..].starts_with('G') { "C" } else { "G" });
        }
        let change = |query: &mut Query| (query.k, query.metric, query.engine) = (4, metric, Engine::Quantum);
        driver = Driver::new(&path(name), format!(">{name}\n{text}\n"), &pattern, change);
        driver.act(Action::Show(View::Mask));
        assert!(driver.app.bench.mask().unwrap().kept().1 >= 2_000_000);
        let keys = [zooms.as_slice(), &[plain(Key::N)]].concat();
        driver.measure(&format!("mask of 1,000,000 {name} bases"), &keys, 255.0);
    }
}
