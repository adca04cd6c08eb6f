//! The Text view, and the other ways of moving about in the text.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::*;

fn size(columns: usize, rows: usize) -> TextSize {
    TextSize { columns, rows, cells: |letter| 1 + usize::from(letter > '\u{2e80}') }
}

/// A workbench whose Text view has been drawn once.
struct Reader {
    bench: Bench,
    size: TextSize,
}

impl Reader {
    fn new(mut bench: Bench, size: TextSize) -> Self {
        bench.act(Action::Show(View::Text));
        bench.bench.fit_text(size);
        Self { bench, size }
    }

    fn open(content: &str, size: TextSize) -> Self {
        let mut bench = Bench::new();
        bench.enter(Field::Open, &bench.file("input", content));
        Self::new(bench, size)
    }

    fn page(&self) -> TextPage {
        self.bench.text_page(self.size).unwrap()
    }

    fn act(&mut self, action: TextAction) -> TextPage {
        self.bench.act(Action::Text(action));
        self.page()
    }

    /// The rows, with `^` for each letter of the selected hit and `~` for those of other hits.
    fn rows(&self) -> Vec<String> {
        let row = |row: &TextRow| match row {
            TextRow::Heading(name, size) => format!("{name}, {size}"),
            TextRow::Letters { label, marking, letters } => {
                let shown = letters.iter().map(|it| [it.letter, '~', '^'][it.marking as usize]);
                format!("{label}{}{}", marking.symbol(), String::from_iter(shown))
            }
        };
        self.page().rows.iter().map(row).collect()
    }

    fn under_cursor(&self) -> Option<char> {
        let page = self.page();
        let (row, cells) = page.cursor.expect("the cursor is on the page");
        let TextRow::Letters { letters, .. } = &page.rows[row] else { panic!("the cursor is on a heading") };
        letters.iter().find(|letter| letter.column == cells.start).map(|letter| letter.letter)
    }
}

#[test]
fn sequences_have_headings_and_positions_and_lines_have_numbers() {
    let reader = Reader::open(">a\nACGTACGTACGTA\n>none\n>b\nGG\n", size(19, 9));
    let rows = ["a, 13 letters", "1 ACGTACGTAC", "11 GTA", "none, 0 letters", "1 ", "b, 2 letters", "1 GG"];
    assert_eq!(reader.rows(), rows);
    let reader = Reader::open("one two three\n\nx東京都庁\n", size(11, 9));
    assert_eq!(reader.rows(), ["1 one tw", ":7 o thre", ":13 e", "2 ", "3 x東京", ":4 都庁"]);
    assert_eq!(Bench::new().text_page(size(80, 20)).unwrap_err().ask, Some(Field::Open));
}

#[test]
fn scrolling_and_the_cursor_reach_every_letter_once_in_both_directions() {
    let mut random = ChaCha8Rng::seed_from_u64(6);
    for round in 0..12 {
        let alphabet = if round % 2 == 0 { ['a', 'b', 'é', '\t'] } else { ['a', 'b', '東', '京'] };
        let mut line = |_| {
            let length = [0, 1, 7, 60, 400][random.random_range(0..5)];
            String::from_iter((0..length).map(|_| alphabet[random.random_range(0..4)]))
        };
        let lines: Vec<String> = ["a log".to_owned()].into_iter().chain((0..5).map(&mut line)).collect();
        let mut reader = Reader::open(&(lines.join("\n") + "\n"), size(6 + round, 1));
        let mut rows = reader.page().rows;
        while reader.page().scrolled[0] < reader.page().scrolled[1] {
            rows.extend(reader.act(TextAction::Scroll(1)).rows);
        }
        let mut text = String::new();
        for row in &rows {
            let TextRow::Letters { label, letters, .. } = row else { panic!("one log has no heading") };
            assert!(letters.iter().all(|letter| letter.column + letter.cells <= (6 + round).max(8)));
            text.extend(
                (!label.starts_with(':')).then_some('\n').into_iter().chain(letters.iter().map(|it| it.letter)),
            );
        }
        assert_eq!(text[1..], lines.join("\n"));
        for row in rows.iter().rev().skip(1) {
            assert_eq!(&reader.act(TextAction::Scroll(-1)).rows[0], row);
        }

        let stops = lines.iter().flat_map(|line| line.chars().map(Some).chain(line.is_empty().then_some(None)));
        reader.bench.act(Action::MoveSelection(-i64::MAX));
        for (stops, by) in [(Vec::from_iter(stops.clone()), 1), (stops.rev().collect(), -1)] {
            for letter in stops {
                assert_eq!(reader.under_cursor(), letter);
                reader.act(TextAction::Move(TextStride::Letter, by));
            }
        }
    }
}

#[test]
fn the_cursor_keeps_its_column_and_passes_over_headings() {
    let mut reader = Reader::open(">a\nACGTACGTAC\n>b\nGG\n>c\nTTTTTTTTTTCCCCCCCC\n", size(14, 3));
    reader.act(TextAction::Move(TextStride::Letter, 6));
    let mut titles = |stride, steps: &[i64]| {
        Vec::from_iter(
            steps.iter().map(|&by| reader.act(TextAction::Move(stride, by))).map(|it| it.name + &it.title[8..]),
        )
    };
    let expected = ["b 2 of 2", "c 7 of 18", "b 2 of 2", "a 7 of 10", "a 7 of 10", "c 18 of 18"];
    assert_eq!(titles(TextStride::Row, &[1, 1, -1, -1, -1, i64::MAX]), expected);
    assert_eq!(titles(TextStride::Record, &[-1, -1, 1]), ["c 1 of 18", "b 1 of 2", "c 1 of 18"]);
    assert_eq!(titles(TextStride::Page, &[1, -1, -1]), ["c 11 of 18", "b 1 of 2", "a 1 of 10"]);
    assert_eq!(reader.rows()[0], "a, 10 letters");
}

#[test]
fn hits_are_marked_and_stepped_through_as_the_table_has_them() {
    let mut reader = Reader::new(Bench::on("a disk full\nnothing\ndisc full disk full\n", "disk full", 1), size(17, 9));
    assert_eq!(reader.rows(), ["1>a ^^^^^^^^^", "2 nothing", "3•~~~~~~~~~ ~~", ":13 ~~~~~~~"]);
    for (forward, title, remark) in [
        (true, "Line 3 of 3, position 1", "hit 2 of 3, 1 edit"),
        (true, "Line 3 of 3, position 11", "hit 3 of 3, 0 edits"),
        (true, "Line 1 of 3, position 3", "hit 1 of 3, 0 edits"),
        (false, "Line 3 of 3, position 11", "hit 3 of 3, 0 edits"),
    ] {
        reader.bench.act(Action::JumpToEdit { forward });
        assert_eq!((reader.page().title.as_str(), reader.page().remark.as_str()), (title, remark));
    }
    reader.act(TextAction::Point { row: 2, column: 8 });
    assert_eq!(reader.bench.selected(), "3:1-9");
    reader.bench.enter(Field::Filter, "d=0");
    assert!(reader.rows()[2].contains("disc full"));
}

#[test]
fn hits_on_both_strands_and_round_a_circle_are_all_reached() {
    let mut bench = Bench::on(">c\nTTACCCGGGCCCCCCCCCCCCCGA\n>d\nCCCC\n", ">p\nGATTA\n>q\nACCCGGG\n>r\nCCCGGGT", 0);
    bench.change(|query| query.circular = true);
    let mut reader = Reader::new(bench, size(40, 9));
    let mut seen = Vec::new();
    for _ in 0..3 {
        seen.push(reader.bench.hits().unwrap().selected());
        reader.bench.act(Action::JumpToEdit { forward: true });
    }
    seen.sort_unstable();
    assert_eq!((seen, reader.bench.rows().len()), (vec![0, 1, 2], 3));
    reader.bench.act(Action::SelectHit(2));
    assert_eq!(reader.rows()[1..], ["1>^^^~~~~~~CCCCCCCCCCCCC^^", "d, 4 letters", "1 CCCC"]);
}

#[test]
fn going_to_a_position_is_exact_with_or_without_hits() {
    let mut bench = Bench::demo(Demo::Primer);
    bench.enter(Field::GoTo, "30,000");
    assert_eq!(bench.view(), View::Text);
    let mut reader = Reader::new(bench, size(78, 19));
    assert_eq!(reader.page().title, "Position 30,000 of 48,502");
    assert_eq!(reader.bench.selected(), "NC_001416.1:35,591-35,610");
    reader.bench.enter(Field::K, "4");
    assert_eq!(reader.page().title, "Position 30,000 of 48,502");

    let mut reader = Reader::open(&format!(">a\nAC\n>b\n{}G{0}\n", "T".repeat(1_000_000)), size(80, 20));
    reader.bench.enter(Field::GoTo, "b:1000001");
    assert_eq!(reader.under_cursor(), Some('G'));
    reader.bench.enter(Field::GoTo, "5");
    assert_eq!(reader.page().title, "Position 5 of 2,000,001");
    assert!(reader.bench.refusal(Field::GoTo, "c:1").contains("no record is named 'c'"));
}

#[test]
fn a_selection_stays_in_its_record_and_becomes_the_pattern() {
    let mut reader = Reader::open("a disk full\nthe disk full\nend\n", size(40, 9));
    reader.bench.enter(Field::GoTo, "2:5");
    reader.act(TextAction::Select(true));
    assert_eq!(reader.act(TextAction::Move(TextStride::Row, -1)).remark, "5 letters selected, 1-5");
    reader.bench.act(Action::MoveSelection(i64::MAX));
    assert_eq!(reader.bench.selected_text().as_deref(), Some("disk full"));
    assert_eq!(reader.bench.text(Field::PatternRange), "2:5-13");
    assert_eq!(reader.act(TextAction::SearchSelection).remark, "hit 2 of 2, 0 edits");
    assert_eq!(reader.bench.text(Field::Pattern), "disk full");

    reader.act(TextAction::Select(true));
    reader.bench.act(Action::Cancel);
    assert!(!reader.bench.is_selecting());
    reader.act(TextAction::SearchSelection);
    assert_eq!(reader.bench.notice().unwrap().text, "select some letters first");
    reader.bench.enter(Field::Pattern, "end");
    assert_eq!(reader.page().title, "Line 3 of 3, position 1");
    reader.bench.act(Action::Back);
    assert_eq!((reader.bench.view(), reader.page().remark.as_str()), (View::Text, "hit 2 of 2, 0 edits"));
}

#[test]
fn the_track_zooms_no_closer_than_fills_it() {
    let mut bench = Bench::demo(Demo::Primer);
    bench.bench.fit_track(78);
    bench.act(Action::Zoom { factor: 1e9, anchor: None });
    assert_eq!(bench.hits().unwrap().viewport().range().count(), 78);
    bench.bench.fit_track(158);
    assert_eq!(bench.hits().unwrap().viewport().range().count(), 158);
}

#[test]
fn the_lines_around_a_hit_scroll_both_ways() {
    let long = |line: usize| format!("{}{} end of {line}\n", if line == 3 { "disk full" } else { "" }, "-".repeat(900));
    let mut bench = Bench::on(&String::from_iter((1..=9).map(long)), "disk full", 0);
    let lines = |bench: &Bench| bench.hits().unwrap().detail().unwrap().lines(1, 60);
    bench.act(Action::ScrollLines(3));
    assert_eq!(Vec::from_iter(lines(&bench).iter().map(|line| line.0)), [5, 6, 7]);
    bench.act(Action::FocusColumn(900));
    assert!(lines(&bench)[0].1.after.ends_with("end of 5"));
    bench.act(Action::ScrollLines(i64::MIN));
    assert_eq!(lines(&bench)[0].0, 1);
}

#[test]
fn a_cancelled_replay_says_so_and_is_not_started_again() {
    let mut bench = Bench::demo(Demo::Primer);
    bench.act(Action::Show(View::Steps));
    // A job stands in for a long replay, of a hit that is no longer the selected one.
    let (release, held) = std::sync::mpsc::channel::<()>();
    let state = &mut bench.bench;
    state.tracing.want((0, None), &state.wake, || move |_: &_| Err(format!("{:?}", held.recv())));
    state.act(Action::SelectHit(1));
    assert_eq!(state.status().0.text, "Replaying the window");
    state.act(Action::Cancel);
    assert!(!state.is_busy());
    drop(release);
    bench.settle();
    assert!(bench.steps().err().unwrap().text.contains("was cancelled"));
    bench.act(Action::SelectHit(2));
    assert!(bench.steps().is_ok());
}
