//! Features that are dropped on a genome.

use super::*;

#[test]
fn a_dropped_file_of_features_annotates_the_genome() {
    let mut driver = Driver::new();
    driver.drop_file(&driver.file("genome.fa", GENOME));
    driver.enter("k", "1");
    driver.enter("Pattern", PATTERN);
    driver.drop_file(&driver.file("genes.bed", "chr\t5\t30\tabc\t0\t-\nchr\t44\t46\txyz\nchr9\t1\t2\n"));
    driver.shows("genes.bed: 2 features; no record is named 'chr9'");
    driver.shows("in abc (-) 6-30");
    driver.shows("chr:45-58, distance 1, xyz");

    let track = driver.harness.get_by_label("Track of the hits").rect();
    driver.point_at(egui::pos2(track.left() + 0.2 * track.width(), track.bottom() - 9.0));
    driver.harness.run_steps(8);
    assert!(driver.harness.query_by_label("abc").is_some(), "{:#?}", driver.labels(Role::Label));

    driver.enter("Filter", "near:");
    assert_eq!(driver.labels(Role::Row), ["chr:79-91, distance 1, 33 from xyz"]);
    driver.menu(&["File", proxima_workbench::CLOSE_FEATURES]);
    assert!(!driver.bench().has_features());
}
