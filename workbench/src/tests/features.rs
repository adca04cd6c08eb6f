//! The features of a genome in the table, the detail, the track, the filter and the exports.

use proxima_engine::input::Format as Input;
use proxima_engine::report::Format;

use super::*;

const SITE: &str = "GATTACAGGA";

/// 100 bases, with the site at 11, 41 and 81.
fn bases() -> String {
    [10, 20, 30].map(|gap| "C".repeat(gap) + SITE).concat() + &"C".repeat(10)
}

fn fasta() -> String {
    format!(">chr.1\n{}\n", bases())
}

fn genbank() -> String {
    format!(
        "LOCUS       pX  100 bp  DNA  linear\nVERSION     chr.1\nFEATURES             Location/Qualifiers\n\
         {0}source          1..100\n{0}variation       45\n{0}gene            5..70\n{1}/gene=\"abc\"\n\
         {0}CDS             join(5..30,61..70)\n{1}/gene=\"abc\"\n{1}/product=\"a kinase\"\nORIGIN\n 1 {2}\n//\n",
        " ".repeat(5),
        " ".repeat(21),
        bases()
    )
}

const GFF: &str = "##gff-version 3\nchr.1\t.\tregion\t1\t100\t.\t+\t.\tID=r\nchr.1\t.\tgene\t5\t70\t.\t+\t.\tID=g;Name=abc\n\
    chr.1\t.\tCDS\t5\t30\t.\t+\t0\tID=c;Parent=g;product=a kinase\nchr.1\t.\tCDS\t61\t70\t.\t+\t0\tID=c;Parent=g\n";
const CELLS: [&str; 3] = ["abc CDS", "abc gene", "11 from abc"];

impl Bench {
    fn feature_cells(&self) -> Vec<String> {
        self.rows().into_iter().map(|row| row.features).collect()
    }

    fn open_beside(&mut self, name: &str, content: &str) -> String {
        self.enter(Field::Open, &self.file(name, content));
        self.notice().map(|notice| notice.text.clone()).unwrap_or_default()
    }

    fn exported(&mut self, format: Format) -> String {
        let path = self.path("exported");
        self.enter(Field::Export(Export::Hits(format)), &path);
        let text = std::fs::read_to_string(&path).unwrap();
        std::fs::remove_file(path).unwrap();
        text
    }
}

#[test]
fn features_come_from_the_genome_itself_or_from_a_file_beside_it() {
    let with_fasta = format!("{GFF}##FASTA\n{}", fasta());
    for own in [&genbank(), &with_fasta] {
        let bench = Bench::on(own, SITE, 0);
        assert_eq!(bench.feature_cells(), CELLS);
        assert_eq!((bench.feature_files(), bench.notice()), (&[][..], None));
        let lines = bench.hits().unwrap().selected_features(9);
        assert_eq!(lines, ["in abc CDS (+) 5-70 (2 parts), a kinase", "in abc gene (+) 5-70"]);
    }
    for beside in [GFF, &with_fasta, &GFF.replace("chr.1", "chr")] {
        let mut bench = Bench::on(&fasta(), SITE, 0);
        bench.act(Action::SelectHit(1));
        assert_eq!(bench.open_beside("genes", beside), "genes: 3 features");
        assert_eq!((bench.input_label().0.as_str(), bench.selected().as_str()), ("input", "chr.1:41-50"));
        assert_eq!(bench.feature_cells(), CELLS);
        assert!(!bench.command_line().0.contains("genes"), "a search must not take it for text");
        assert!(bench.reopening_line("proxima").0.contains(&format!(" --features {} ", bench.path("genes"))));
        bench.act(Action::OpenFeatures(Vec::new()));
        assert_eq!(bench.feature_cells(), ["", "", ""]);
    }
}

#[test]
fn features_stay_with_their_genome() {
    let mut bench = Bench::on(&fasta(), SITE, 0);
    let [genome, genes] = [bench.file("g.fa", fasta()), bench.file("g.gff", GFF)].map(std::path::PathBuf::from);
    bench.act(Action::Open(vec![genes.clone(), genome.clone()]));
    bench.act(Action::ReadAs(Input::Fasta));
    assert_eq!((bench.input_label().0.as_str(), bench.feature_files()), ("g.fa", std::slice::from_ref(&genes)));
    assert_eq!(bench.feature_cells(), CELLS);

    bench.open_beside("other", &format!("##gff-version 3\n##FASTA\n>chr.1\n{SITE}\n"));
    assert_eq!((bench.input_label().0.as_str(), bench.has_features()), ("other", false));

    bench.bench.act(Action::Open(vec![genome]));
    bench.act(Action::OpenFeatures(vec![bench.path("gone").into(), genes.clone()]));
    assert!(bench.notice().unwrap().text.contains("there is no such file"));
    assert_eq!(bench.feature_files(), [genes]);
    assert_eq!(bench.feature_cells(), CELLS);

    bench.open_beside("app.log", "disk full\n");
    bench.open_beside("g.gff", GFF);
    assert_eq!(bench.input_label(), ("g.gff".to_owned(), "5 lines".to_owned()));
}

#[test]
fn what_does_not_fit_is_reported() {
    let mut bench = Bench::on(&fasta(), SITE, 0);
    assert_eq!(
        bench.open_beside("a.bed", "1\t0\t5\nchr.2\t0\t5\n"),
        "a.bed: 0 features; no record is named '1', 'chr.2', so 2 features are left out (the first record is 'chr.1')"
    );
    assert_eq!((bench.notice().unwrap().tone, bench.rows().len()), (Tone::Bad, 3));
    assert_eq!(
        bench.open_beside("b.bed", "chr.1\t20\t40\tgap\nchr.1\tx\t5\nchr.1\t89\t120\tlong\n"),
        "b.bed: 2 features; line 2 is left out: it lacks a record, a start and an end, counted from 0 · \
         1 feature runs past a record's end, and may be for another assembly"
    );
    assert_eq!(bench.feature_cells(), ["1 from gap", "1 from gap", "long"]);
}

#[test]
fn the_filter_tells_a_hit_in_a_feature_from_one_near_it() {
    let mut bench = Bench::on(&genbank(), SITE, 0);
    let cases: [(&str, &[usize]); 8] = [
        ("ABC", &[0, 1, 2]),
        ("cds", &[0]),
        ("kinase chr", &[0]),
        ("in:abc", &[0, 1]),
        ("in:", &[0, 1]),
        ("near:", &[2]),
        ("near:xyz", &[]),
        ("source", &[]),
    ];
    for (filter, rows) in cases {
        bench.enter(Field::Filter, filter);
        assert_eq!(bench.feature_cells(), rows.iter().map(|&row| CELLS[row]).collect::<Vec<_>>(), "{filter}");
    }
}

#[test]
fn a_circle_has_features_and_neighbours_across_its_origin() {
    let gff = "chr.1\t.\tregion\t1\t100\t.\t+\t.\tIs_circular=true\nchr.1\t.\tgene\t95\t111\t.\t-\t.\tName=ori\n";
    let mut bench = Bench::on(&fasta(), SITE, 0);
    assert_eq!(bench.open_beside("g", gff), "g: 2 features");
    assert_eq!(bench.feature_cells(), ["ori gene", "30 from ori", "5 from ori"]);
    let hits = bench.hits().unwrap();
    let FeatureTrack::Few(marks) = hits.feature_track(9, 1) else { panic!("there is only one") };
    assert_eq!((&marks[0].parts[..], marks[0].lane, marks[0].introns().count()), (&[94..100, 0..11][..], 1, 0));
    assert_eq!(hits.feature_track(1, 2), FeatureTrack::Many(vec![[0.0, 11.0 / 51.0], [0.0, 6.0 / 50.0]]));
}

#[test]
fn exports_add_the_features_after_what_they_have_without_them() {
    let mut bench = Bench::on(&format!("{}>bare\n{SITE}\n", fasta()), SITE, 0);
    let formats = [Format::Tsv, Format::Csv, Format::Bed, Format::Sam, Format::Jsonl];
    let before = formats.map(|format| bench.exported(format));
    bench.open_beside("g", &GFF.replace("Name=abc", "Name=%3Da%09b"));
    let json =
        r#","features":[{"name":"=a\u0009b","type":"gene","product":"","strand":"+","parts":[[4,70]],"distance":0}]}"#;
    let in_intron = [
        "\t\\u003da\\tb\tgene\tforward\t0\t",
        ",\"'=a\tb\",gene,forward,0,",
        "\t=a\\tb\t0",
        "\tXF:Z:=a%09b\tXD:i:0",
        json,
    ];
    let in_bare_record = ["\t\t\t\t\t", ",,,,,", "\t.\t.", "", r#","features":[]}"#];
    for (i, format) in formats.into_iter().enumerate() {
        let after = bench.exported(format);
        assert_eq!(after.lines().count(), before[i].lines().count());
        let lines = after.lines().zip(before[i].lines()).filter(|(line, _)| !line.starts_with('@'));
        let added: Vec<_> = lines.map(|(new, old)| new.strip_prefix(old.trim_end_matches('}')).unwrap()).collect();
        let headings = usize::from(i < 2);
        assert_eq!([added[headings + 1], added[headings + 3]], [in_intron[i], in_bare_record[i]]);
        assert_eq!(added[0].contains("feature_distance"), headings == 1);
    }
    assert!(bench.exported(Format::Human).contains("distance 0\n  11 downstream of =a␉b CDS (+) 5-70"));
}
