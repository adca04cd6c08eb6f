//! The pages of the Hits view, the options of an assay, and what exports and commands say.

use std::collections::BTreeMap;

use proxima_engine::Metric;
use proxima_engine::report::{Format, ProductFormat};
use proxima_engine::search::{Engine, Strand, Strands};
use rand::{RngExt, SeedableRng};

use super::*;

/// v4 amplifies 30 bases of a, and 40 of b's reverse strand. In b and c, v4_F binds with T for its fifth base.
const GENOME: &str = ">a\nCCGATTACAGGCCCCCCCCCCCTACTGGTCAACC\n>b\nCCTTGACCAGTAGGGGGGGGGGGGGGGGGGGGGCCTGAAATCCC\n\
    >c\nCCGATTTCAGGCCC\n";
const PANEL: &str = ">v4_F\nGATTACAGGC\n>v4_R\nTTGACCAGTA\n>its_F\nATATATCGCG\n>its_R\nCACACAGTGT\n";

fn panel() -> Bench {
    let mut bench = Bench::on(GENOME, PANEL, 1);
    bench.act(Action::Set(Setting::Metric(Metric::Mismatch)));
    bench
}

impl Bench {
    fn list(&mut self, page: HitsPage) -> Vec<String> {
        self.act(Action::ShowPage(page));
        assert_eq!(self.page(), page);
        let listing = self.listing().unwrap();
        let row = |row| listing.row(row).filter(|cells| cells.len() == listing.columns().len()).unwrap().join("|");
        (0..listing.count()).map(row).collect()
    }

    fn open_listed(&mut self, page: HitsPage, row: usize) {
        [Action::ShowPage(page), Action::SelectRow(row), Action::OpenRow].into_iter().for_each(|it| self.act(it));
    }

    fn listing_note(&self) -> String {
        self.listing().unwrap().note().unwrap().text
    }
}

#[test]
fn a_page_is_offered_only_where_it_applies() {
    use HitsPage::*;
    assert_eq!(Bench::new().pages(), [Hits]);
    assert_eq!(Bench::on("disk full\ndisk full\n", "disk", 1).pages(), [Hits]);
    assert_eq!(Bench::on("disk full\ndisc full\n", "disk", 1).pages(), [Hits, Variants]);
    assert_eq!(Bench::on("disk full\n", "disk\nfull", 0).pages(), [Hits, Patterns]);
    let mut bench = panel();
    assert_eq!(bench.pages(), [Hits, Patterns, Products, Variants]);
    bench.act(Action::ShowPage(Products));
    bench.enter(Field::Pattern, &format!("{PANEL}>probe\nGGGGCCTGAA\n"));
    assert_eq!((bench.page(), bench.next_page()), (Hits, Patterns));
    bench.list(Patterns);
    assert!(bench.listing_note().contains("'probe' has no partner"));
}

#[test]
fn patterns_without_a_hit_come_first_and_choosing_one_filters_the_table() {
    let mut bench = panel();
    let named = |bench: &Bench, room| bench.patterns_without_hits(room).unwrap().text;
    assert_eq!([named(&bench, 80), named(&bench, 20)], ["No hit for its_F, its_R", "No hit for its_F and 1 more"]);
    let rows = ["its_F|✗ none|·|·|ATATATCGCG", "its_R|✗ none|·|·|CACACAGTGT", "v4_F|3|1|2|GATTACAGGC"];
    assert_eq!(bench.list(HitsPage::Patterns)[..3], rows);
    assert_eq!(bench.listing().unwrap().request(), None);

    bench.enter(Field::Filter, "+");
    bench.open_listed(HitsPage::Patterns, 2);
    assert_eq!((bench.page(), bench.text(Field::Filter).as_str()), (HitsPage::Hits, "+ pattern=v4_F"));
    assert_eq!(bench.locations(), ["a:3-12", "c:3-12"]);
    bench.open_listed(HitsPage::Patterns, 2);
    assert_eq!(bench.text(Field::Filter), "+");
    bench.open_listed(HitsPage::Patterns, 3);
    bench.enter(Field::Pattern, "GATTACAGGC");
    assert_eq!(bench.text(Field::Filter), "+", "a choice does not outlive its patterns");
}

#[test]
fn patterns_are_told_apart_whatever_their_names() {
    let mut bench = Bench::on(GENOME, ">p\nGATTACAGGC\n>p\nGATTTCAGGC\n>p1\nTTGACCAGTA\n", 0);
    for (row, count) in [1, 2, 2].into_iter().enumerate() {
        bench.open_listed(HitsPage::Patterns, row);
        assert_eq!(bench.rows().len(), count, "{}", bench.text(Field::Filter));
    }
}

#[test]
fn the_last_column_takes_the_larger_distances() {
    let mut bench = Bench::on("aaaaaaa\naaaaaab\naaaaabb\naaaabbb\naaabbbb\naabbbbb\n", "aaaaaaa\nzzzzzzz", 5);
    bench.act(Action::Set(Setting::Metric(Metric::Mismatch)));
    assert_eq!(bench.list(HitsPage::Patterns)[1], "aaaaaaa|6|1|1|1|1|2|aaaaaaa");
    assert_eq!(bench.listing().unwrap().columns()[6].title, "d>=4");
}

#[test]
fn products_are_listed_drawn_limited_and_exported() {
    let mut bench = panel();
    assert_eq!(bench.list(HitsPage::Products), ["a|3-32|+|30|0|0|v4", "b|3-42|-|40|1|0|v4"]);
    assert_eq!(bench.listing_note(), "No product from its (neither primer binds)");
    bench.act(Action::SelectNear(70));
    assert_eq!((bench.listing().unwrap().selected(), bench.selected().as_str()), (1, "b:3-12"));
    let cells = bench.product_track().unwrap().cells(1_000);
    let those = |test: fn(&ProductCell) -> bool| Vec::from_iter((0..cells.len()).filter(|&at| test(&cells[at])));
    assert_eq!(those(|cell| cell.is_covered), Vec::from_iter((2..32).chain(37..77)));
    assert_eq!((those(|cell| cell.is_selected), those(|cell| cell.opens)), (Vec::from_iter(37..77), vec![2, 37]));
    assert_eq!(Vec::from_iter(cells.iter().filter_map(|cell| cell.size)), [30, 40]);
    bench.act(Action::OpenRow);
    assert_eq!(bench.hits().unwrap().viewport().range(), 27..87);

    for text in ["50-10", "ten", "1-2-3", "-5"] {
        assert!(bench.refusal(Field::Sizes, text).contains("size"), "{text}");
    }
    bench.enter(Field::Sizes, "35-1,000");
    assert_eq!(bench.list(HitsPage::Products).len(), 1);
    assert_eq!(bench.exports()[0], Export::Products(ProductFormat::Human));
    bench.enter(Field::Export(Export::Products(ProductFormat::Fasta)), &bench.path("out"));
    let fasta = std::fs::read_to_string(bench.path("out")).unwrap();
    assert_eq!(fasta, format!(">b:3-42(-) v4\nGATTTCAGGC{}TACTGGTCAA\n", "C".repeat(20)));
    let (command, first) = bench.command_line();
    assert!(command.starts_with("proxima pcr -f pattern.fa -k 1 --min-size 35 --max-size 1000 "), "{command}");
    assert_eq!(first, "First export the pattern as pattern.fa.");
    bench.enter(Field::Sizes, "20");
    assert!(bench.list(HitsPage::Products).is_empty() && bench.listing_note().contains("within the limits"));
}

#[test]
fn pasted_rows_are_still_pairs_once_exported() {
    let mut bench = Bench::on(GENOME, "v4\tGATTACAGGC\tTTGACCAGTA\nits\tATATATCGCG\tCACACAGTGT", 0);
    let products = bench.list(HitsPage::Products);
    assert_eq!(bench.command_line().1, "First export the pattern as pattern.tsv.");
    bench.enter(Field::Export(Export::Patterns), &bench.path("pattern.tsv"));
    bench.enter(Field::Pattern, "GATTACA");
    bench.enter(Field::PatternFile, &bench.path("pattern.tsv"));
    assert_eq!((products.len(), bench.list(HitsPage::Products)), (1, products));
}

#[test]
fn products_are_not_made_from_hits_that_pcr_would_not_use() {
    let mut bench = Bench::on(GENOME, ">F\nGATTWCAGGC\n>R\nTTGACCAGTA\n", 1);
    bench.change(|query| query.iupac = false);
    assert!(bench.list(HitsPage::Products).is_empty() && bench.listing_note().contains("IUPAC"));
    bench.act(Action::Set(Setting::Flip(Switch::Iupac)));
    assert_eq!(bench.list(HitsPage::Products).len(), 2);
    assert!(bench.command_line().0.contains("--metric edit"));
    bench.act(Action::Set(Setting::Strands(Strands::Forward)));
    assert!(bench.list(HitsPage::Products).is_empty() && bench.listing_note().contains("both strands"));
}

#[test]
fn a_product_across_the_origin_is_drawn_at_both_ends_of_its_record() {
    let mut bench =
        Bench::on(">ring\nTACTGGTCAACCCCCGATTACAGGCCC\n>next\nCCCC\n", ">F\nGATTACAGGC\n>R\nTTGACCAGTA\n", 0);
    bench.act(Action::Set(Setting::Flip(Switch::Circular)));
    assert_eq!(bench.list(HitsPage::Products).len(), 1);
    let covered = bench.product_track().unwrap().cells(99).into_iter().filter(|cell| cell.is_covered);
    assert_eq!(Vec::from_iter(covered.map(|cell| cell.positions.start)), Vec::from_iter((0..10).chain(15..27)));
}

#[test]
fn misspellings_are_counted_commonest_first() {
    let mut bench = Bench::on("a disk full\nb disc full\nc disc full\nd disk ful\ne disk  full\n", "disk full", 1);
    let rows = [
        "2|40.0%|1|disc full|'k'→'c' at 4",
        "1|20.0%|0|disk full|",
        "1|20.0%|1|disk ful|no 'l' at 8",
        "1|20.0%|1|disk  full|extra ' ' after 4",
    ];
    assert_eq!(bench.list(HitsPage::Variants), rows);
    bench.open_listed(HitsPage::Variants, 0);
    assert_eq!(bench.text(Field::Filter), "text=\"disc full\"");
    assert_eq!(bench.locations(), ["2:3-11", "3:3-11"]);
}

#[test]
fn both_strands_are_read_in_the_patterns_direction() {
    let reads = ">1\nCCGAUUUCAGGCCC\n>2\nCCGCCUGAAAUCCC\n>3\nCCGCCTGAATCCC\n>4\nAAGCCTCGTAATCAA\n>5\nAAGCCTGTAAGCAA\n";
    let rows = [
        "2|40.0%|1|GATTTCAGGC|A→T at 5",
        "1|20.0%|1|GATTCAGGC|no A at 5",
        "1|20.0%|1|GATTACGAGGC|extra G after 6",
        "1|20.0%|1|GCTTACAGGC|A→C at 2",
    ];
    assert_eq!(Bench::on(reads, "GATTACAGGC", 1).list(HitsPage::Variants), rows);
}

#[test]
fn each_variant_has_the_hits_that_a_naive_grouping_gives_it() {
    let mut random = rand::rngs::ChaCha8Rng::seed_from_u64(1);
    let text: String = (0..600).map(|_| ['A', 'C', 'G', 'T'][random.random_range(0..4)]).collect();
    let long = format!(">t\n{0}A{1}{0}C{1}{0}A{1}\n", &text[..400], &text[400..]);
    let long_pattern = format!("{}G{}", &text[..400], &text[400..]);
    for (genome, pattern, k) in [(format!(">t\n{text}\n"), ">x\nACGTT\n>y\nGGAT\n", 1), (long, &long_pattern, 3)] {
        let mut bench = Bench::on(&genome, pattern, k);
        bench.change(|query| (query.circular, query.engine) = (true, Engine::Classical));
        let ring: Vec<char> = genome[3..].trim().repeat(2).chars().collect();
        let mut naive = BTreeMap::<_, Vec<String>>::new();
        for row in bench.rows() {
            let mut letters = ring[row.span.start as usize..row.span.end as usize].to_vec();
            if row.strand == Some(Strand::Reverse) {
                letters = letters.iter().rev().map(|&base| b"TGCA"["ACGT".find(base).unwrap()].into()).collect();
            }
            naive.entry((row.pattern, letters)).or_default().push(row.location);
        }
        let mut groups = Vec::new();
        for row in 0..bench.list(HitsPage::Variants).len() {
            bench.open_listed(HitsPage::Variants, row);
            groups.push(bench.locations());
        }
        assert!(groups.len() > 1 && groups.is_sorted_by(|first, next| first.len() >= next.len()));
        let mut naive: Vec<_> = naive.into_values().collect();
        naive.sort();
        groups.sort();
        assert_eq!(groups, naive);
    }
}

#[test]
fn cancelling_leaves_a_page_that_is_not_ready() {
    let mut bench = panel();
    bench.bench.act(Action::ShowPage(HitsPage::Variants));
    assert!(bench.is_busy());
    bench.bench.act(Action::Cancel);
    assert_eq!((bench.page(), bench.is_busy()), (HitsPage::Hits, false));
    assert_eq!(bench.list(HitsPage::Variants).len(), 3);
}

#[test]
fn a_region_an_exact_part_and_the_fewest_gaps_are_set_refused_and_cleared() {
    let mut bench = Bench::on(GENOME, "GATTACAGGC", 1);
    bench.enter(Field::Region, "1:12");
    assert_eq!(bench.locations(), ["a:3-12", "c:3-12"]);
    bench.enter(Field::ExactPart, "4:6");
    bench.act(Action::Set(Setting::Flip(Switch::FewestGaps)));
    assert_eq!(bench.locations(), ["a:3-12"]);
    for (field, text, reason) in [
        (Field::Region, "0:5", "no position 0"),
        (Field::Region, "1-5", "FIRST:LAST"),
        (Field::ExactPart, "8:30", "does not lie within the 10 letters"),
    ] {
        assert!(bench.refusal(field, text).contains(reason), "{text}");
    }
    let options = "-p GATTACAGGC -k 1 --engine classical --region 1:12 --exact 4:6 --fewest-gaps";
    assert_eq!(bench.reopening_line("app"), (format!("app {options} {}", bench.path("input")), String::new()));
    [Field::Region, Field::ExactPart].into_iter().for_each(|field| bench.enter(field, " "));
    assert_eq!((bench.rows().len(), bench.options_label().as_str()), (3, "fewest gaps"));
}

#[test]
fn each_format_counts_positions_as_its_remark_says() {
    let mut bench = Bench::on(&format!(">t\n{}GATTACAGGCCCTACTGGTCAA\n", "C".repeat(776)), PANEL, 0);
    bench.act(Action::ShowPage(HitsPage::Products));
    let exports = Vec::from_iter(bench.exports().into_iter().filter(|export| !export.remark().is_empty()));
    assert_eq!(exports.len(), Format::ALL.len() + ProductFormat::ALL.len());
    for export in exports {
        let path = bench.path(&bench.text(Field::Export(export)));
        bench.enter(Field::Export(export), &path);
        let saved = std::fs::read_to_string(path).unwrap().replace(&bench.path("input"), "");
        let from_zero = export.remark() == "counts from 0";
        assert_eq!((saved.contains("776"), saved.contains("777")), (from_zero, !from_zero), "{saved}");
        assert_eq!(Field::Export(export).hint().contains("counts from 0"), from_zero);
    }
}
