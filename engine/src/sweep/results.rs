//! The points of a sweep so far, as series to draw and as sentences.

use super::plan::Size;
use super::{Axis, Crossover, Line, Plan, Point, Source, trend};
use crate::Metric;
use crate::report::escape;
use crate::words::{counted, grouped};

/// The small sizes of a sweep are close to reading whatever the algorithm, so the last few are also fitted alone.
const TAIL: usize = 4;

/// The sizes that a sweep has finished, in increasing order.
#[derive(Clone, Debug)]
pub struct Results {
    pub(super) plan: Plan,
    /// All that were planned.
    pub(super) sizes: Vec<Size>,
    pub(super) points: Vec<Point>,
}

impl Results {
    /// What was asked for.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// One point for each finished size.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Whether every planned size is finished.
    pub fn is_complete(&self) -> bool {
        self.points.len() == self.sizes.len()
    }

    /// A line's points as `[size, queries]`. Zeros are left out, so both have a logarithm.
    pub fn series(&self, line: Line) -> Vec<[f64; 2]> {
        let place = |point: &Point| Some([point.along(self.plan.axis) as f64, point.value(line)? as f64]);
        self.points.iter().filter_map(place).filter(|&[_, queries]| queries > 0.0).collect()
    }

    /// A line's name for a legend.
    pub fn label(&self, line: Line) -> String {
        match line {
            Line::Queries => "quantum queries".to_owned(),
            Line::Baseline => "PILLAR baseline".to_owned(),
            Line::Reading => "reading".to_owned(),
            Line::Bound if self.plan.exists => "√(kn)".to_owned(),
            Line::Bound => "√(km)·n/m".to_owned(),
            Line::Sampler => "sampler".to_owned(),
            Line::Stage(stage) => stage.to_string(),
        }
    }

    /// The power of the size that fits a line best, by least squares on log-log axes. It takes two points.
    pub fn exponent(&self, line: Line) -> Option<f64> {
        trend::exponent(&self.series(line))
    }

    /// The same over the last few sizes, if they are not all.
    pub(super) fn tail_exponent(&self, line: Line) -> Option<f64> {
        let series = self.series(line);
        trend::exponent(&series[series.len().checked_sub(TAIL).filter(|&skipped| skipped > 0)?..])
    }

    /// Where the median of the queries falls below reading. `None` before the first point.
    pub fn crossover(&self) -> Option<Crossover> {
        Crossover::of(&self.points, self.plan.axis, |point| [point.queries.median, point.reading])
    }

    /// Where it falls below that of the sampler, which is the cheaper rival.
    pub fn sampler_crossover(&self) -> Option<Crossover> {
        Crossover::of(&self.points, self.plan.axis, |point| [point.queries.median, point.sampler.median])
    }

    /// Where even the seed with the most queries falls below the sampler's median.
    pub(super) fn worst_crossover(&self) -> Option<Crossover> {
        Crossover::of(&self.points, self.plan.axis, |point| [point.queries.max, point.sampler.median])
    }

    /// One line that says what was measured.
    pub fn title(&self) -> String {
        let Plan { axis, metric, exists, seeds, scout, .. } = self.plan;
        let Size { m, k, n } = self.sizes[0];
        let source = match &self.plan.source {
            Source::Family(family) => format!("{family} family"),
            Source::Cuts(document) => format!("cuts from {}", escape(document.name())),
        };
        let (m, n) = (grouped(m), grouped(n));
        let fixed = match axis {
            Axis::M if self.plan.n.is_none() => format!("k = {k}, n = 1.5·m"),
            Axis::M => format!("k = {k}, n = {n}"),
            Axis::K => format!("m = {m}, n = {n}"),
            Axis::N => format!("m = {m}, k = {k}"),
        };
        let task = if exists { "Deciding" } else { "Reporting" };
        let metric = if metric == Metric::Edit { "edits" } else { "mismatches" };
        let route = if scout { " and the scout" } else { "" };
        format!("{task} with {metric}{route}, {source}, {fixed}, {}", counted(seeds, "seed", "seeds"))
    }

    /// The crossovers, the exponents and the check against the truth, a sentence each.
    pub fn findings(&self) -> Vec<String> {
        let mut findings: Vec<String> = self.tell_crossover().into_iter().chain(self.tell_sampler()).collect();
        findings.extend(self.tell_growth(Line::Queries, "The queries grow"));
        findings.extend(self.tell_growth(Line::Baseline, "The baseline grows"));
        let faults = self.faults();
        if faults.is_empty() && !self.points.is_empty() {
            findings.push(format!("Checked against the truth: no wrong answer in {}.", self.runs()));
        }
        findings.extend(faults);
        findings
    }

    fn tell_crossover(&self) -> Option<String> {
        let axis = self.plan.axis;
        let (first, last) = (self.points.first()?, self.points.last()?);
        let at = |point: &Point| format!("{axis} = {}", grouped(point.along(axis)));
        Some(match self.crossover()? {
            Crossover::Between { size, estimate, .. } => {
                let side = if axis == Axis::K { "up to" } else { "from" };
                let (size, estimate) = (grouped(size), rough(estimate));
                format!(
                    "Crossover: the queries are below reading {side} {axis} = {size}; the lines cross near {estimate}."
                )
            }
            Crossover::Everywhere if first == last => format!("The queries are below reading at {}.", at(first)),
            Crossover::Everywhere => {
                format!("The queries are below reading at every size from {} to {}.", at(first), at(last))
            }
            Crossover::Nowhere => {
                let best = if axis == Axis::K { first } else { last };
                format!(
                    "No crossover in this range: at {} the queries are {:.2} times the cost of reading.",
                    at(best),
                    best.ratio()
                )
            }
        })
    }

    fn tell_sampler(&self) -> Option<String> {
        let axis = self.plan.axis;
        let (side, best) =
            if axis == Axis::K { ("up to", self.points.first()?) } else { ("from", self.points.last()?) };
        let wins = |crossover| match crossover {
            Crossover::Between { estimate, .. } => format!("{side} about {axis} = {}", rough(estimate)),
            Crossover::Everywhere => "at every size".to_owned(),
            Crossover::Nowhere => "nowhere in this range".to_owned(),
        };
        Some(match self.sampler_crossover()? {
            Crossover::Nowhere => format!(
                "No advantage over the classical sampler: at {axis} = {} the queries are {:.2} times as many.",
                grouped(best.along(axis)),
                best.sampler_ratio()
            ),
            median => format!(
                "The median beats the classical sampler {}, and the worst seed {}.",
                wins(median),
                wins(self.worst_crossover()?)
            ),
        })
    }

    fn tell_growth(&self, line: Line, subject: &str) -> Option<String> {
        let (axis, all) = (self.plan.axis, self.exponent(line)?);
        let tail = self.tail_exponent(line).map(|tail| format!(", and as {axis}^{tail:.2} over the last {TAIL}"));
        Some(format!("{subject} as {axis}^{all:.2} over all {} sizes{}.", self.points.len(), tail.unwrap_or_default()))
    }

    /// The findings that tell of wrong answers; none if every run was right.
    pub fn faults(&self) -> Vec<String> {
        let total = |count: fn(&Point) -> u64| self.points.iter().map(count).sum::<u64>();
        let (axis, runs) = (self.plan.axis, self.runs());
        let own = self.points.iter().find(|point| !point.wrong_seeds.is_empty()).map(|first| {
            let wrong = grouped(total(|point| point.wrong_seeds.len() as u64));
            let (missed, invented) = (grouped(total(|point| point.missed)), grouped(total(|point| point.invented)));
            let place = format!("{axis} = {} with seed {}", grouped(first.along(axis)), first.wrong_seeds[0]);
            format!("Wrong in {wrong} of {runs} ({missed} missed, {invented} invented), first at {place}.")
        });
        let baseline = Some(total(|point| point.baseline_wrong_seeds.len() as u64)).filter(|&wrong| wrong > 0);
        let baseline = baseline.map(|wrong| format!("The baseline was wrong in {} of {runs}.", grouped(wrong)));
        own.into_iter().chain(baseline).collect()
    }

    fn runs(&self) -> String {
        counted(self.points.len() * self.plan.seeds, "run", "runs")
    }
}

/// An estimate, to two significant digits.
pub(super) fn rough(value: f64) -> String {
    if value < 10.0 {
        return format!("{value:.1}");
    }
    let unit = 10_u64.pow((value as u64).ilog10() - 1);
    grouped((value / unit as f64).round() as u64 * unit)
}
