//! Results as a table for people, CSV, JSON or a chart.

use std::io::{self, Write};

use super::{Axis, Crossover, Line, Point, Results, Source, Spread, chart};
use crate::Metric;
use crate::pipeline::Verifier;
use crate::quantum::Stage;
use crate::report::escape_json;
use crate::words::grouped;

/// How results are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// Tables and sentences, for people.
    #[default]
    #[cfg_attr(feature = "clap", value(alias = "human"))]
    Table,
    /// One row a size.
    Csv,
    /// One object with the plan, the points, the exponents and the crossover.
    Json,
    /// A chart on log-log axes.
    Svg,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Table, Self::Csv, Self::Json, Self::Svg];

    /// The usual ending of a file name, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Table => "txt",
            Self::Csv => "csv",
            Self::Json => "json",
            Self::Svg => "svg",
        }
    }
}

impl Results {
    /// Writes the results so far.
    pub fn write(&self, mut out: impl Write, format: Format) -> io::Result<()> {
        let text = match format {
            Format::Table => self.table(),
            Format::Csv => self.csv(),
            Format::Json => escape_json(&serde_json::to_string_pretty(&self.json())?) + "\n",
            Format::Svg => chart::draw(self).map_err(io::Error::other)?,
        };
        out.write_all(text.as_bytes())
    }

    /// The stages that made a query in a typical run at some size.
    pub(super) fn busy_stages(&self) -> Vec<Stage> {
        Stage::ALL.iter().copied().filter(|&stage| !self.series(Line::Stage(stage)).is_empty()).collect()
    }

    fn table(&self) -> String {
        let axis = self.plan.axis;
        let column = |name: &str, cell: &dyn Fn(&Point) -> String| -> Vec<String> {
            std::iter::once(name.to_owned()).chain(self.points.iter().map(cell)).collect()
        };
        let line = |name: &str, line| column(name, &|point| point.value(line).map(grouped).unwrap_or_default());
        let sizes = column(&axis.to_string(), &|point| grouped(point.along(axis)));

        let mut totals = vec![
            sizes.clone(),
            line("queries", Line::Queries),
            column("min", &|point| grouped(point.queries.min)),
            column("max", &|point| grouped(point.queries.max)),
            line("reading", Line::Reading),
            column("ratio", &|point| format!("{:.3}", point.ratio())),
            line(&self.label(Line::Bound), Line::Bound),
        ];
        totals.extend(self.plan.baseline.then(|| line("baseline", Line::Baseline)));
        totals.push(column("wrong", &|point| grouped(point.wrong_seeds.len())));
        totals.push(line("sampler", Line::Sampler));
        totals.push(column("to sampler", &|point| format!("{:.3}", point.sampler_ratio())));

        let mut stages = vec![sizes, column("case", &cases), column("hits", &|point| grouped(point.hits.median))];
        stages.extend(self.busy_stages().into_iter().map(|stage| line(&stage.to_string(), Line::Stage(stage))));
        let findings: String = self.findings().into_iter().map(|sentence| sentence + "\n").collect();
        format!("{}\n\n{}\nMedians by stage\n\n{}\n{findings}", self.title(), aligned(&totals), aligned(&stages))
    }

    /// No cell has a comma or a quote, so none is quoted.
    fn csv(&self) -> String {
        let spreads = ["queries", "baseline"].map(String::from).into_iter();
        let spreads =
            spreads.chain(Stage::ALL.iter().map(|stage| format!("stage_{stage}"))).chain(["sampler".to_owned()]);
        let mut header = vec!["m,k,n,case,hits,reading,bound,runs,wrong,missed,invented,baseline_wrong".to_owned()];
        header.extend(spreads.map(|name| format!("{name},{name}_min,{name}_max")));
        let row = |point: &Point| {
            let Point { m, k, n, reading, bound, missed, invented, .. } = point;
            let (case, hits, runs) = (cases(point), point.hits.median, self.plan.seeds);
            let wrong = point.wrong_seeds.len();
            let baseline = point.baseline.map(|_| point.baseline_wrong_seeds.len().to_string()).unwrap_or_default();
            let mut row = vec![format!(
                "{m},{k},{n},{case},{hits},{reading},{bound},{runs},{wrong},{missed},{invented},{baseline}"
            )];
            let stages = point.stages.iter().map(|&(_, spread)| Some(spread)).chain([Some(point.sampler)]);
            row.extend([Some(point.queries), point.baseline].into_iter().chain(stages).map(|spread| match spread {
                Some(Spread { min, median, max }) => format!("{median},{min},{max}"),
                None => ",,".to_owned(),
            }));
            row
        };
        std::iter::once(header).chain(self.points.iter().map(row)).map(|row| row.join(",") + "\n").collect()
    }

    fn json(&self) -> Json<'_> {
        let plan = &self.plan;
        let (family, file) = match &plan.source {
            Source::Family(family) => (Some(*family), None),
            Source::Cuts(document) => (None, Some(document.name())),
        };
        let exponents = |line| Exponents { all: self.exponent(line), tail: self.tail_exponent(line) };
        Json {
            command: plan.command_line(),
            vary: plan.axis,
            family,
            file,
            metric: plan.metric,
            exists: plan.exists,
            seeds: plan.seeds,
            seed: plan.seed,
            error: plan.error,
            verifier: plan.verifier,
            complete: self.is_complete(),
            crossover: self.crossover(),
            exponent: exponents(Line::Queries),
            baseline_exponent: exponents(Line::Baseline),
            points: &self.points,
            scout: plan.scout,
            sampler_crossover: self.sampler_crossover(),
            worst_seed_crossover: self.worst_crossover(),
        }
    }
}

#[derive(serde::Serialize)]
struct Json<'a> {
    command: String,
    vary: Axis,
    family: Option<super::Family>,
    file: Option<&'a str>,
    metric: Metric,
    exists: bool,
    seeds: usize,
    seed: u64,
    error: f64,
    verifier: Verifier,
    complete: bool,
    crossover: Option<Crossover>,
    exponent: Exponents,
    baseline_exponent: Exponents,
    points: &'a [Point],
    scout: bool,
    sampler_crossover: Option<Crossover>,
    worst_seed_crossover: Option<Crossover>,
}

#[derive(serde::Serialize)]
struct Exponents {
    all: Option<f64>,
    tail: Option<f64>,
}

fn cases(point: &Point) -> String {
    point.cases.iter().map(ToString::to_string).collect::<Vec<_>>().join("/")
}

/// Columns of equal length, side by side and aligned on the right.
fn aligned(columns: &[Vec<String>]) -> String {
    let width = |column: &Vec<String>| column.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = columns.iter().map(width).collect();
    let line = |row: usize| {
        let cells = columns.iter().zip(&widths).map(|(column, &width)| format!("{:>width$}", column[row]));
        cells.collect::<Vec<_>>().join("  ") + "\n"
    };
    (0..columns[0].len()).map(line).collect()
}
