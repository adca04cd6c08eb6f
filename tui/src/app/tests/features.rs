//! Features that are opened beside a genome.

use super::*;

#[test]
fn features_are_under_the_track_in_the_table_and_in_the_detail() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = App::on(Demo::Primer);
    let mut open = |name: &str, content: String| {
        std::fs::write(folder.path().join(name), content).unwrap();
        app.keys("o");
        app.paste(folder.path().join(name).to_str().unwrap());
        app.keys("⏎");
    };
    open("genome.fa", format!(">chr\n{}\n", ["CCCCCCCCCC"; 4].join("GATTACAGGA")));
    open("genes.bed", "chr\t5\t46\tabc\t0\t+\t5\t46\t0\t2\t15,4\t0,37\nchr\t52\t70\tx\x1by\t0\t-\n".to_owned());
    app.keys("/");
    app.paste("GATTACAGGA");
    let track = format!("\n      >>>>>>abc>>>>>>{}>>>>      <<<<<<<x␛y<<<<<<<<\n", "─".repeat(22));
    shows(app.keys("⏎"), &["genome.fa", &track, "feature", "3 from abc", "in abc (+) 6-46 (2 parts)"]);
    shows(app.keys("↓"), &["between the parts of abc"]);
    shows(app.screen(120, 40), &["─>>>>\n"]);
    shows(app.keys("fin:⏎"), &["2 of 3 hits"]);
    for (width, height) in [(0, 0), (3, 30), (20, 8)] {
        app.buffer(width, height);
    }
    app.keys("O");
    app.click(proxima_workbench::CLOSE_FEATURES);
    assert!(!app.bench.has_features());
}
