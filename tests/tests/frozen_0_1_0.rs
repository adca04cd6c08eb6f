//! A program written against the documented API of version 0.1.0 (commit e263e43).
//!
//! **Never edit this file.** It stands for the programs of the engine's users, which nobody can update. If it stops
//! compiling or passing, a change has broken them, and the change must be mended. Newer API gets a new file.
//!
//! It checks only what is promised, so it fixes no query count and no wording of a message.

// Neither a new lint nor a new style may force an edit.
#![allow(warnings, clippy::all)]
#![cfg_attr(any(), rustfmt::skip)]

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{self, Cursor};
use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use proxima_engine::alignment::{Alignment, Edit, Op};
use proxima_engine::equations::{self, BadLine, BlockRun, Declaration, Equation, Method, ParseError, Rule, Solution, System};
use proxima_engine::input::{self, Batch, Document, Kind, Pattern, Problem, Reader, Record};
use proxima_engine::pipeline::{Case, Explanation, Verifier};
use proxima_engine::quantum::{Cost, Stage};
use proxima_engine::report::{self, Explained, Look, Writer};
use proxima_engine::search::{
    self, Engine, Found, Hit, Job, Progress, Query, Search, Searcher, Sink, Strand, Strands, Summary,
};
use proxima_engine::sketch::{self, Recorder, Sketch};
use proxima_engine::sweep::{self, Axis, Crossover, Family, Line, Plan, Point, Results, Source, Spread, Sweep};
use proxima_engine::{Letters, Metric, Side};
use serde::Serialize;
use serde_json::{Value, json, to_value};

type Outcome = Result<(), Box<dyn std::error::Error + Send + Sync>>;

const GENOME: &str = ">chr1 a toy\nTTGATTACAGGCCTGTATCAA\n>chr2\nacgu\n";

fn genome() -> Document {
    Document::from_bytes("toy.fa", GENOME, input::Format::Auto).unwrap()
}

fn primer_query() -> Query {
    let mut query = Query::default();
    query.patterns = vec![Pattern::new("primer", "GATTACAGG")];
    query.k = 1;
    query.error = 1e-9;
    query
}

fn scan(searcher: &Searcher, sink: &mut dyn Sink, document: &Document) -> Summary {
    let progress = Progress::default();
    let mut search: Search<'_> = searcher.start(Job::Report(sink), &progress);
    search.scan(document);
    search.finish()
}

#[derive(Default)]
struct Collector(Vec<(Hit, Alignment)>);

impl Sink for Collector {
    fn hit(&mut self, found: &Found) -> ControlFlow<()> {
        self.0.push((found.hit, found.alignment()));
        ControlFlow::Continue(())
    }
}

/// Stops the search after its first burst of hits.
struct Impatient;

impl Sink for Impatient {
    fn hit(&mut self, _: &Found<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn flush(&mut self) -> ControlFlow<()> {
        ControlFlow::Break(())
    }
}

/// Compiles only if each of the types has all of the traits.
macro_rules! implements {
    ([$($bounds:tt)*] $($name:ty),+) => {{
        fn check<T: $($bounds)*>() {}
        $(check::<$name>();)+
    }};
}

fn types_keep_their_traits() {
    implements!([Copy + Debug + Eq + Hash + Send + Sync + 'static]
        Metric, Side, Op, Edit, Engine, Strands, Strand, Hit, Case, Verifier, Stage, Kind, input::Format,
        report::Format, Rule, Equation, Axis, Family, Line, sweep::Format);
    implements!([Copy + Debug + Eq + Send + Sync] Letters<'static>, Cost, Look, BlockRun, Method, Spread);
    implements!([Copy + Debug + Send + Sync] Record<'static>, Explained<'static>, Crossover);
    implements!([Copy + Send + Sync] Found<'static>);
    implements!([Clone + Debug + Eq + Send + Sync + 'static]
        Alignment, Pattern, System, Solution, Declaration, BadLine, ParseError, equations::Error, Sketch);
    implements!([Clone + Debug + PartialEq + Send + Sync + 'static] Query, Point, Crossover, search::Error, sweep::Error);
    implements!([Clone + Debug + Send + Sync + 'static]
        Summary, Explanation, input::Progress, Plan, Source, Sweep, Results);
    implements!([Debug + Send + Sync + 'static] Searcher, Document, Batch, Progress, sweep::Progress);
    implements!([Send] Reader, Search<'static>, Job<'static>);
    implements!([Sink] Recorder, Writer<'static, Vec<u8>>, fn(&Found) -> ControlFlow<()>);
    implements!([Ord] Side, Strand, Hit, Stage);
    implements!([Default]
        Metric, Engine, Strands, Strand, Hit, Query, Summary, Progress, Pattern, input::Format, input::Progress, Verifier,
        Cost, Look, report::Format, System, Method, Axis, Family, Plan, Spread, sweep::Format, sweep::Progress);
    implements!([Display]
        Letters<'static>, Metric, Engine, Strands, Strand, Case, Verifier, Stage, System, Solution, Axis, Family);
    implements!([Serialize]
        Metric, Side, Edit, Engine, Strands, Strand, Case, Verifier, Stage, Cost, Rule, BlockRun, Solution, Axis, Family,
        Spread, Point, Crossover);
    implements!([std::error::Error + Send + Sync + 'static]
        input::Error, Problem, search::Error, report::Error, sketch::Error, sweep::Error, equations::Error, BadLine,
        ParseError);
    implements!([From<io::Error> + Into<io::Error>] Problem);
    implements!([From<search::Error>] sketch::Error);
}

/// These four enums were published without `non_exhaustive`, so a match needs no other arm.
fn closed_enums_stay_closed(op: Op, strand: Strand, side: Side, rule: Rule) {
    let (Op::Match | Op::Substitute | Op::Insert | Op::Delete) = op;
    let (Strand::Forward | Strand::Reverse) = strand;
    let (Side::Pattern | Side::Text) = side;
    match rule {
        Rule::Block(length) => drop::<u64>(length),
        Rule::Concat(left, right) => drop::<(u32, u32)>((left, right)),
        Rule::Power(unit, times) => drop::<(u32, u64)>((unit, times)),
    }
}

fn errors_keep_their_variants(
    problem: Problem,
    search: search::Error,
    report: report::Error,
    sketch: sketch::Error,
    sweep: sweep::Error,
    equations: equations::Error,
) {
    match problem {
        Problem::Io(error) => drop::<io::Error>(error),
        Problem::Truncated(text) | Problem::Malformed(text) => drop::<String>(text),
        Problem::Unsupported { format, advice, .. } => drop::<[&'static str; 2]>([format, advice]),
        Problem::TooLong { what, limit, unit, .. } => drop::<(&'static str, u64, &'static str)>((what, limit, unit)),
        Problem::OutOfMemory | Problem::NoPatterns | Problem::Cancelled => {}
        _ => {}
    }
    match search {
        search::Error::NoPattern | search::Error::QuantumIupac | search::Error::QuantumEdits => {}
        search::Error::NotSearched => {}
        search::Error::EmptyPattern(number) => drop::<usize>(number),
        search::Error::NoReverseStrand(name) => drop::<String>(name),
        search::Error::ErrorBound(bound) => drop::<f64>(bound),
        search::Error::NoWindow { start, length, .. } => drop::<[usize; 2]>([start, length]),
        _ => {}
    }
    match report {
        report::Error::Output(error) | report::Error::Temporary(error) => drop::<io::Error>(error),
        report::Error::NotSequences { file, .. } => drop::<String>(file),
        report::Error::SharedId { file, id, .. } => drop::<[String; 2]>([file, id]),
        _ => {}
    }
    match sketch {
        sketch::Error::Query(error) => drop::<search::Error>(error),
        sketch::Error::Iupac | sketch::Error::Incomplete | sketch::Error::NotASketch => {}
        sketch::Error::TooDistant(n) | sketch::Error::Unfaithful(n) | sketch::Error::Truncated(n) => drop::<usize>(n),
        sketch::Error::Input(error) | sketch::Error::Output(error) => drop::<io::Error>(error),
        sketch::Error::Newer(version) => drop::<u32>(version),
        sketch::Error::Damaged(how) => drop::<&'static str>(how),
        sketch::Error::NeedsLetters(format) => drop::<report::Format>(format),
        _ => {}
    }
    match sweep {
        sweep::Error::OutOfRange { name, value, least, most, .. } => {
            drop::<(&'static str, [usize; 3])>((name, [value, least, most]))
        }
        sweep::Error::Fixed(axis) => drop::<Axis>(axis),
        sweep::Error::Backwards { from, to, .. } => drop::<[usize; 2]>([from, to]),
        sweep::Error::ShortText { m, n, .. } => drop::<[usize; 2]>([m, n]),
        sweep::Error::ShortPattern { m, k, .. } => drop::<[usize; 2]>([m, k]),
        sweep::Error::ShortFile { file, n, longest, advice, .. } => {
            drop::<(String, usize, usize, &'static str)>((file, n, longest, advice))
        }
        sweep::Error::ErrorBound(bound) => drop::<f64>(bound),
        _ => {}
    }
    use equations::Error::*;
    match equations {
        Syntax { expected, found, .. } => drop::<(&'static str, String)>((expected, found)),
        Name(name) | Redeclared(name) | Undeclared(name) => drop::<String>(name),
        NoSuchString(index) => drop::<usize>(index),
        TooLong | TotalTooLong | TooMany => {}
        Backwards(a, b) | Unequal(a, b) => drop::<[u64; 2]>([a, b]),
        OutOfRange { name, length, end, .. } => drop::<(String, u64, u64)>((name, length, end)),
        _ => {}
    }
}

#[test]
fn letters_and_names() -> Outcome {
    let (narrow, wide) = (Letters::Narrow(b"caf\xe9"), Letters::Wide(&['c', 'a', 'f', 'é']));
    assert_eq!(narrow, wide);
    assert_eq!((narrow.len(), narrow.is_empty(), narrow.iter().len()), (4, false, 4));
    assert_eq!(narrow.slice(1..99).to_string(), "afé");
    assert_eq!(wide.iter().rev().collect::<String>(), "éfac");

    assert_eq!(format!("{} {}", Metric::Edit, Metric::Mismatch), "edit mismatch");
    assert_eq!(format!("{} {}", Engine::Classical, Engine::Quantum), "classical quantum");
    let strands = [Strands::Auto, Strands::Both, Strands::Forward, Strands::Reverse];
    assert_eq!(to_value(strands)?, json!(["auto", "both", "forward", "reverse"]));
    assert_eq!((Strand::Forward.symbol(), Strand::Reverse.to_string(), to_value(Strand::Reverse)?), ('+', "-".into(), json!("-")));
    assert_eq!([Op::Match, Op::Substitute, Op::Insert, Op::Delete].map(Op::symbol), ['=', 'X', 'I', 'D']);
    let cases = [Case::Breaks, Case::Regions, Case::Periodic, Case::Direct];
    assert_eq!(to_value(cases)?, json!(["breaks", "regions", "periodic", "direct"]));
    let verifiers: &'static [Verifier] = Verifier::ALL;
    assert!([Verifier::Auto, Verifier::Gap, Verifier::Exact].iter().all(|verifier| verifiers.contains(verifier)));
    Ok(())
}

#[test]
fn reading() -> Outcome {
    use input::Format::*;
    let names = [Auto, Fasta, Fastq, Genbank, Lines, Raw].map(input::Format::name);
    assert_eq!(names, ["auto", "fasta", "fastq", "genbank", "lines", "raw"]);
    assert!(input::MAX_RECORD >= 1_u64 << 32 && input::MAX_TEXT >= 1_u64 << 30);

    let mut reader = Reader::new("toy.fa", Cursor::new(GENOME), Auto)?;
    assert_eq!((reader.name(), reader.format(), reader.kind()), ("toy.fa", Fasta, Kind::Sequence));
    let (mut ids, mut letters) = (Vec::<String>::new(), 0_usize);
    while let Some(batch) = reader.next_batch()? {
        assert_eq!((batch.kind(), batch.is_empty(), batch.first_record()), (Kind::Sequence, false, ids.len()));
        assert_eq!((batch.records().len(), batch.record(0).index()), (batch.len(), ids.len()));
        ids.extend(batch.records().map(|record| Cow::into_owned(record.id())));
        letters += batch.letter_count();
    }
    assert_eq!((ids.join(" "), letters), ("chr1 chr2".into(), 25));
    let _: &[String] = reader.notes();
    let progress: input::Progress = reader.progress().clone();
    assert_eq!((progress.bytes(), progress.letters(), progress.total()), (GENOME.len() as u64, 25_u64, None::<u64>));

    let folder = tempfile::tempdir()?;
    let path = folder.path().join("toy.fa");
    std::fs::write(&path, GENOME)?;
    let document = Document::open(&path, Auto)?;
    assert_eq!((document.len(), document.is_empty(), document.letter_count()), (2, false, 25));
    assert_eq!((document.format(), document.kind(), document.records().count()), (Fasta, Kind::Sequence, 2));
    assert!(document.name().ends_with("toy.fa") && document.record(2).is_none());
    let _: &[String] = document.notes();
    let record: Record<'_> = document.find("chr2").unwrap();
    assert_eq!((record.index(), record.kind(), record.letters().to_string()), (1, Kind::Sequence, "ACGT".into()));

    assert_eq!(input::read_text(&path)?, GENOME);
    let patterns: Vec<Pattern> = input::read_patterns(&path)?;
    assert_eq!(patterns[1], Pattern::new("chr2", String::from("acgu")));
    let Pattern { name, text, .. } = Pattern::unnamed("disk");
    assert_eq!([name, text], ["disk", "disk"]);

    let cancelled = Document::load(Reader::open(&path, Lines)?, |_: &input::Progress| ControlFlow::Break(()));
    assert!(matches!(cancelled.unwrap_err().problem, Problem::Cancelled));
    let input::Error { file, place, problem, .. } = Document::from_bytes("cut.fq", &b"@a\nACGT\n+\nII"[..], Fastq).unwrap_err();
    let _: Option<String> = place;
    assert!(file == "cut.fq" && matches!(problem, Problem::Truncated(_)));
    Ok(())
}

#[test]
fn searching() -> Outcome {
    let Query { patterns, k, metric, engine, strands, ignore_case, iupac, circular, all, best, seed, error, verifier, .. } =
        Query::default();
    assert_eq!((patterns, k, seed, error), (Vec::<Pattern>::new(), 0_usize, 0_u64, 0.001_f64));
    assert_eq!((metric, engine, strands, verifier), (Metric::Edit, Engine::Classical, Strands::Auto, Verifier::Auto));
    assert_eq!([ignore_case, iupac, circular, all, best], [false; 5]);
    assert_eq!(Searcher::new(Query::default()).unwrap_err(), search::Error::NoPattern);

    let document = genome();
    for engine in [Engine::Classical, Engine::Quantum] {
        let mut query = primer_query();
        query.engine = engine;
        let searcher = Searcher::new(query.clone())?;
        assert_eq!(searcher.query(), &query);
        let strands: &'static [Strand] = searcher.strands(Kind::Sequence, 0);
        assert_eq!(strands, [Strand::Forward, Strand::Reverse]);
        assert_eq!(searcher.pattern(Kind::Sequence, 0, Strand::Reverse).to_string(), "CCTGTAATC");
        let _: Vec<String> = searcher.notes(Kind::Text);

        let mut collector = Collector::default();
        let Summary { found, hits, letters, queries, cost, modelled, complete, .. } = scan(&searcher, &mut collector, &document);
        assert_eq!((found, hits, letters, complete), (true, 2_u64, 34_u64, true));
        assert_eq!((queries.is_some(), queries), (engine == Engine::Quantum, cost.map(|cost: Cost| cost.total())));
        assert_eq!(modelled, cost.is_some_and(|cost| cost.is_modelled()));

        let (hit, alignment) = &collector.0[1];
        let Hit { record, start, pattern, strand, end, distance, .. } = *hit;
        assert_eq!(([record, start, pattern, end, distance], strand), ([0_usize, 11, 0, 19, 1], Strand::Reverse));
        assert!(collector.0[0].0 < *hit);
        assert_eq!(*alignment, searcher.alignment(document.record(0).unwrap(), *hit));
        assert_eq!((alignment.text(), alignment.cost(), alignment.cigar()), (11..19, 1, "5=1I3=".to_owned()));
        assert_eq!(alignment.ops(), vec![(Op::Match, 5_usize), (Op::Insert, 1), (Op::Match, 3)]);
        let edit = Edit { pattern_pos: 5, pattern_char: Some('A'), text_pos: 16, text_char: None };
        assert_eq!((alignment.edits(), edit.op()), (&[edit][..], Op::Insert));
        assert_eq!(to_value(edit)?, json!({"pattern_pos": 5, "pattern_char": "A", "text_pos": 16, "text_char": null}));

        let progress = Progress::default();
        let mut search = searcher.start(Job::Count, &progress);
        search.read(&mut Reader::new("toy.fa", GENOME.as_bytes(), input::Format::Fasta)?)?;
        assert!(!search.is_over());
        assert_eq!(search.finish().hits, 2);
        assert_eq!((progress.hits(), progress.letters(), progress.is_cancelled()), (2_u64, 25_u64, false));

        let mut search = searcher.start(Job::Exists, &progress);
        search.scan(&document);
        assert!(search.finish().found);

        progress.cancel();
        assert!(!searcher.start(Job::Count, &progress).finish().complete);
        assert!(!scan(&searcher, &mut Impatient, &document).complete);

        let mut seen = Vec::new();
        let mut closure = |found: &Found| {
            seen.push(format!("{} {} {} {}", found.file, found.file_name, found.record.id(), found.pattern()));
            ControlFlow::Break(())
        };
        scan(&searcher, &mut closure, &document);
        assert_eq!(seen, ["0 toy.fa chr1 GATTACAGG"]);
    }
    Ok(())
}

#[test]
fn explaining() -> Outcome {
    let mut state = 1_u64;
    let mut base = || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        char::from(b"ACGT"[(state >> 62) as usize])
    };
    let text: String = (0..3000).map(|_| base()).collect();
    let document = Document::from_bytes("random.fa", format!(">r\n{text}\n"), input::Format::Auto)?;
    let record = document.record(0).unwrap();

    let mut query = primer_query();
    query.patterns = vec![Pattern::new("piece", &text[1100..2100])];
    (query.metric, query.engine, query.strands) = (Metric::Mismatch, Engine::Quantum, Strands::Forward);
    (query.verifier, query.seed) = (Verifier::Exact, 7);
    let searcher = Searcher::new(query)?;
    assert_eq!(searcher.explain(record, 0, 0, Strand::Reverse, 1100).unwrap_err(), search::Error::NotSearched);

    let run: Explanation = searcher.explain(record, 0, 0, Strand::Forward, 1100)?;
    let (window, selected): (Range<usize>, Vec<Alignment>) = (run.window(), run.selected());
    assert!(run.case() == Case::Breaks && window.start <= 1100 && 2100 <= window.end);
    assert_eq!(selected[0].text(), 1100..2100);
    assert!((1..=1000_usize).contains(&run.masked(Side::Pattern)) && run.masked(Side::Text) > 0);

    use Stage::*;
    let stages = [Analysis, Candidates, Verification, Selection, Cover, Reading, Amplification];
    assert!(stages.is_sorted() && stages.iter().all(|stage| Stage::ALL.contains(stage)));
    let mut cost: Cost = run.cost();
    assert!(cost.total() > 0 && cost.iter().map(|(_, queries): (Stage, u64)| queries).sum::<u64>() == cost.total());
    assert_eq!(to_value(cost)?[Analysis.to_string()], cost.of(Analysis));
    cost += Cost::default() + run.cost();
    assert_eq!(cost.total(), 2 * run.cost().total());

    let explained = Explained::new(&searcher, "random.fa", record, 0, Strand::Forward, &run);
    let (mut prose, mut data) = (Vec::new(), Vec::new());
    explained.write_human(&mut prose, Look::new(80).with_colour(false))?;
    explained.write_json(&mut data)?;
    assert!(!prose.is_empty() && serde_json::from_slice::<Value>(&data)?.is_object());
    Ok(())
}

#[test]
fn reporting() -> Outcome {
    use report::Format::*;
    let formats = [Human, Jsonl, Tsv, Csv, Bed, Sam];
    assert!(formats.iter().all(|format| report::Format::ALL.contains(format)));
    assert_eq!(formats.map(report::Format::name), ["human", "jsonl", "tsv", "csv", "bed", "sam"]);
    assert_eq!((Human.extension(), Bed.extension()), ("txt", "bed"));

    let (searcher, document) = (Searcher::new(primer_query())?, genome());
    for format in formats {
        let mut out = Vec::new();
        let mut writer: Writer<'_, &mut Vec<u8>> = Writer::new(&mut out, format, &searcher).with_look(Look::default());
        let summary = scan(&searcher, &mut writer, &document);
        writer.finish(&summary)?;
        assert!(String::from_utf8(out)?.contains("chr1"));
    }

    let mut hit = Hit::default();
    (hit.start, hit.end) = (2, 11);
    let mut bed = Vec::new();
    let mut writer = Writer::new(&mut bed, Bed, &searcher);
    writer.write("toy.fa", document.record(0).unwrap(), hit)?;
    writer.finish(&Summary::default())?;
    assert_eq!(bed, b"chr1\t2\t11\tprimer\t0\t+\n");
    assert!(report::Error::Output(io::ErrorKind::BrokenPipe.into()).is_closed_pipe());
    Ok(())
}

#[test]
fn sketching() -> Outcome {
    let (mut recorder, searcher): (Recorder, Searcher) = Recorder::new(primer_query())?;
    let summary = scan(&searcher, &mut recorder, &genome());
    let written: Sketch = recorder.finish(&summary)?;
    let bytes: Vec<u8> = written.to_bytes();

    let mut sketch = Sketch::read(Cursor::new(bytes))?;
    assert_eq!((&sketch, sketch.windows(), sketch.count()), (&written, 2_usize, 2_u64));
    let mut bed = Vec::new();
    assert_eq!(sketch.report(&mut bed, report::Format::Bed, Look::default())?, 2_u64);
    assert_eq!(bed, b"chr1\t2\t11\tprimer\t0\t+\nchr1\t11\t19\tprimer\t1\t-\n");
    sketch.keep_all();
    assert_eq!(sketch.count(), 4);
    sketch.keep_best();
    assert_eq!(sketch.count(), 1);
    assert!(matches!(Sketch::read(GENOME.as_bytes()), Err(sketch::Error::NotASketch)));
    Ok(())
}

#[test]
fn solving() -> Outcome {
    assert!(System::MAX_LENGTH >= 10_u64.pow(18) && System::MAX_TOTAL >= System::MAX_LENGTH);
    assert!(System::MAX_ITEMS >= 10_000_000_usize);
    let mut system = System::new();
    let string: usize = system.declare("S", 13)?;
    let equation = Equation { left: (string, 0_u64), right: (string, 7_u64), length: 6_u64 };
    system.equate(equation)?;
    assert_eq!(system.declare("S", 1), Err(equations::Error::Redeclared("S".into())));
    assert_eq!((system.find("S"), system.equations()), (Some(0), &[equation][..]));
    let Declaration { name, length, .. } = &system.strings()[0];
    assert_eq!((name.as_str(), *length), ("S", 13_u64));
    assert_eq!(system.display(equation).to_string(), "S[0..6) = S[7..13)");
    assert_eq!(System::parse(&system.to_string())?, system);

    let ParseError { lines, .. } = System::parse("S 3\nU[0] = S[0]").unwrap_err();
    let BadLine { number, reason, .. } = lines[0].clone();
    assert_eq!((number, reason), (2_usize, equations::Error::Undeclared("U".into())));

    for method in [Method::Auto, Method::Incremental, Method::Batch] {
        let solution: Solution = system.solve(method);
        assert_eq!((solution.letters(), solution.blocks().iter().sum::<u64>()), (7_u64, 7));
        assert_eq!(solution.strings(), system.strings());
        let root: usize = solution.root(string).unwrap();
        let rule: Rule = solution.rules()[root];
        assert!(!matches!(rule, Rule::Block(_)) && !solution.label(root).is_empty());
        let letter = |at: u64| -> Vec<(usize, u64, u64)> {
            solution.runs(string, at..at + 1).map(|BlockRun { block, offset, length, .. }| (block, offset, length)).collect()
        };
        assert!(letter(2) == letter(9) && letter(2) != letter(6));
        assert_eq!(to_value(&solution)?["letters"], 7);
    }
    Ok(())
}

#[test]
fn sweeping() -> Outcome {
    assert!([Axis::M, Axis::K, Axis::N].iter().all(|axis| Axis::ALL.contains(axis) && !axis.label().is_empty()));
    let families = [Family::Random, Family::Tandem, Family::Periodic, Family::Regions];
    assert!(families.iter().all(|family| Family::ALL.contains(family)));

    let mut plan = Plan::default();
    plan.source = Source::Cuts(Arc::new(genome()));
    assert!(matches!(Sweep::new(plan.clone()), Err(sweep::Error::ShortFile { longest: 21, .. })));
    (plan.axis, plan.from, plan.to, plan.steps) = (Axis::M, Some(256_usize), Some(1024_usize), 1_usize);
    (plan.m, plan.k, plan.n, plan.sites) = (None::<usize>, Some(2_usize), None::<usize>, None::<usize>);
    (plan.source, plan.metric, plan.verifier) = (Source::Family(Family::Random), Metric::Mismatch, Verifier::Auto);
    (plan.seeds, plan.seed, plan.error, plan.exists, plan.baseline) = (2_usize, 5_u64, 1e-9_f64, false, true);
    assert!(plan.command_line().starts_with("proxima sweep"));

    let (sweep, progress) = (Sweep::new(plan)?, sweep::Progress::default());
    assert_eq!(sweep.values(), [256_usize, 512, 1024]);
    assert!(sweep.empty_results().points().is_empty());
    let mut seen = 0;
    let results: Results = sweep.run(&progress, |so_far: &Results| seen = so_far.points().len());
    assert_eq!((seen, results.is_complete(), progress.fraction(), results.plan().seeds), (3, true, 1.0_f64, 2));
    progress.cancel();
    assert!(progress.is_cancelled());

    let point: &Point = &results.points()[0];
    let Point { m, k, n, cases, hits, queries, stages, reading, bound, baseline, .. } = point.clone();
    assert_eq!(([m, k, n], cases, reading), ([256_usize, 2, 384], vec![Case::Breaks], 640_u64));
    let Spread { min, median, max, .. } = queries;
    assert!(0_u64 < min && min <= median && median <= max && hits.min >= 1);
    let _: (Vec<(Stage, Spread)>, Option<Spread>) = (stages, baseline);
    assert_eq!([&point.wrong_seeds, &point.baseline_wrong_seeds], [&Vec::<u64>::new(); 2]);
    assert_eq!((point.missed, point.invented, point.along(Axis::K)), (0_u64, 0_u64, 2_usize));
    assert_eq!((point.value(Line::Bound), point.ratio()), (Some::<u64>(bound), median as f64 / 640.0));

    for line in [Line::Queries, Line::Baseline, Line::Reading, Line::Bound] {
        assert!(Line::MAIN.contains(&line) && results.series(line).len() == 3);
    }
    assert_eq!(results.series(Line::Reading)[0], [256.0_f64, 640.0]);
    assert!((results.exponent(Line::Reading).unwrap() - 1.0_f64).abs() < 1e-9);
    let _: (String, String) = (results.label(Line::Stage(Stage::Analysis)), results.title());
    let (findings, faults): (Vec<String>, Vec<String>) = (results.findings(), results.faults());
    assert!(!findings.is_empty() && faults.is_empty());
    match results.crossover().unwrap() {
        Crossover::Between { size, estimate, queries, .. } => drop::<(usize, f64, f64)>((size, estimate, queries)),
        Crossover::Everywhere | Crossover::Nowhere => {}
        _ => {}
    }

    use sweep::Format::*;
    for format in [Table, Csv, Json, Svg] {
        let mut out = Vec::new();
        results.write(&mut out, format)?;
        assert!(sweep::Format::ALL.contains(&format) && !format.extension().is_empty() && !out.is_empty());
    }
    Ok(())
}
