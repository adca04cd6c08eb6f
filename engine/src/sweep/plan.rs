//! What to measure, and the sizes that this comes to.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::Error;
use crate::Metric;
use crate::input::STDIN;
use crate::input::{Document, Kind};
use crate::pipeline::Verifier;
use crate::report::quote_for_shell;
use crate::search::Query;

/// One run holds its pattern and text in memory, and a few copies of a window.
const MAX_M: usize = 1 << 28;
const MAX_N: usize = 1 << 30;
/// The matchers' tables have O(k²) cells.
const MAX_K: usize = 1 << 10;
const MAX_SEEDS: usize = 10_000;
const MAX_STEPS: usize = 16;

const DEFAULT_K: usize = 4;

/// The size that varies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Axis {
    /// The length of the pattern.
    #[default]
    M,
    /// The threshold.
    K,
    /// The length of the text.
    N,
}

impl Axis {
    /// Every axis.
    pub const ALL: &[Self] = &[Self::M, Self::K, Self::N];

    /// A label for a chart.
    pub fn label(self) -> &'static str {
        match self {
            Self::M => "pattern length m",
            Self::K => "threshold k",
            Self::N => "text length n",
        }
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::M => "m",
            Self::K => "k",
            Self::N => "n",
        })
    }
}

/// A kind of generated DNA. Below m = 128k no period is short enough to count, and every family has breaks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Family {
    /// Random bases: breaks, and occurrences far apart.
    #[default]
    Random,
    /// A long unit repeated: breaks, and occurrences that overlap.
    Tandem,
    /// A short unit repeated, with few flaws: an approximate period.
    Periodic,
    /// A short unit repeated, with many flaws: repetitive regions.
    Regions,
    /// A long unit repeated, with a few flaws too many in the text: a crowd of candidates, and no occurrence.
    #[serde(rename = "near-miss")]
    NearMiss,
    /// A's, with a C at one letter in five: breaks that have lookalikes everywhere.
    Scattered,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] =
        &[Self::Random, Self::Tandem, Self::Periodic, Self::Regions, Self::NearMiss, Self::Scattered];
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Random => "random",
            Self::Tandem => "tandem",
            Self::Periodic => "periodic",
            Self::Regions => "regions",
            Self::NearMiss => "near-miss",
            Self::Scattered => "scattered",
        })
    }
}

/// Where the patterns and texts come from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Source {
    /// They are generated.
    Family(Family),
    /// The text is cut from a record, and the pattern from the text, with k differences.
    Cuts(Arc<Document>),
}

/// Everything that decides a sweep. Start from [`Plan::default`]; each `None` takes a default that suits the rest.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// The size that varies. Its own field below must be `None`.
    pub axis: Axis,
    /// Its first value.
    pub from: Option<usize>,
    /// Its last value.
    pub to: Option<usize>,
    /// How many sizes there are to each doubling.
    pub steps: usize,
    /// The length of the pattern.
    pub m: Option<usize>,
    /// The threshold; by default 4.
    pub k: Option<usize>,
    /// The length of the text; by default 3m/2.
    pub n: Option<usize>,
    /// Where the strings come from.
    pub source: Source,
    /// How distance is measured.
    pub metric: Metric,
    /// Whether to decide only if there is a hit.
    pub exists: bool,
    /// How many stretches of 3m/2 letters of a generated text have occurrences; by default all, or one with `exists`.
    pub sites: Option<usize>,
    /// How many runs there are at each size.
    pub seeds: usize,
    /// The seed of the first run; the others count up from it.
    pub seed: u64,
    /// A bound on the chance that one run is wrong.
    pub error: f64,
    /// How candidates are tested.
    pub verifier: Verifier,
    /// Whether the paper's baseline is run too.
    pub baseline: bool,
    /// Whether the scout goes first, as it does in a search. By default every window runs, as in the paper.
    pub scout: bool,
}

impl Default for Plan {
    fn default() -> Self {
        let Query { metric, seed, error, verifier, .. } = Query::default();
        Self {
            axis: Axis::default(),
            from: None,
            to: None,
            steps: 1,
            m: None,
            k: None,
            n: None,
            source: Source::Family(Family::default()),
            metric,
            exists: false,
            sites: None,
            seeds: 5,
            seed,
            error,
            verifier,
            baseline: true,
            scout: false,
        }
    }
}

/// The three sizes of one point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Size {
    pub m: usize,
    pub k: usize,
    pub n: usize,
}

impl Size {
    pub(super) fn along(self, axis: Axis) -> usize {
        match axis {
            Axis::M => self.m,
            Axis::K => self.k,
            Axis::N => self.n,
        }
    }
}

/// The text of one of the paper's windows.
pub(super) fn window_length(m: usize) -> usize {
    m.saturating_add(m / 2)
}

impl Plan {
    /// The sizes to measure, in increasing order; at least one.
    pub(super) fn sizes(&self) -> Result<Vec<Size>, Error> {
        within("the number of seeds", self.seeds, 1..=MAX_SEEDS)?;
        within("the number of steps to a doubling", self.steps, 1..=MAX_STEPS)?;
        if !(self.error > 0.0 && self.error < 1.0) {
            return Err(Error::ErrorBound(self.error));
        }
        if [self.m, self.k, self.n][self.axis as usize].is_some() {
            return Err(Error::Fixed(self.axis));
        }
        let room = match &self.source {
            Source::Family(_) => MAX_N,
            Source::Cuts(document) => document.records().map(|record| record.letters().len()).max().unwrap_or(0),
        };
        let (fixed, usual) = self.defaults(room);
        let size = |value| match self.axis {
            Axis::M => Size { m: value, n: self.n.unwrap_or(window_length(value)), ..fixed },
            Axis::K => Size { k: value, ..fixed },
            Axis::N => Size { n: value, ..fixed },
        };
        // An end that was left open gives way to the one that was given.
        let from = self.from.unwrap_or((*usual.start()).min(self.to.unwrap_or(usize::MAX)));
        let to = self.to.unwrap_or(from.max(*usual.end()));
        if from > to {
            return Err(Error::Backwards { from, to });
        }
        // Every limit is monotone along the axis, so the ends speak for all sizes.
        self.check(size(from), room)?;
        self.check(size(to), room)?;
        let value = |step: usize| (from as f64 * libm::exp2(step as f64 / self.steps as f64)).round() as usize;
        let mut values: Vec<usize> = (0..).map(value).take_while(|&value| value < to).chain([to]).collect();
        values.dedup();
        Ok(values.into_iter().map(size).collect())
    }

    /// The sizes that stay fixed and the range of the other, for a quick sweep over texts of at most `room` letters.
    fn defaults(&self, room: usize) -> (Size, RangeInclusive<usize>) {
        let k = self.k.unwrap_or(DEFAULT_K);
        let power_below = |limit: usize| 1 << limit.max(1).ilog2();
        let longest: usize = power_below(self.n.unwrap_or(room / 3 * 2));
        let shortest = k.min(MAX_K).next_power_of_two() * 16;
        let m = self.m.unwrap_or(match self.axis {
            Axis::N => (longest / 16).clamp(shortest, 1 << 16),
            _ => longest.min(1 << 18),
        });
        let range = match self.axis {
            Axis::M => (longest / 16).clamp(shortest, shortest.max(1 << 10))..=longest.min(1 << 20),
            Axis::K => 1..=power_below(m / 16).min(64),
            Axis::N => {
                window_length(m)..=window_length(m).saturating_mul(power_below(room / window_length(m).max(1)).min(64))
            }
        };
        (Size { m, k, n: self.n.unwrap_or(window_length(m)) }, range)
    }

    fn check(&self, Size { m, k, n }: Size, room: usize) -> Result<(), Error> {
        within("m", m, 1..=MAX_M)?;
        // A logarithmic axis has no zero.
        within("k", k, usize::from(self.axis == Axis::K)..=MAX_K)?;
        within("n", n, 1..=MAX_N)?;
        match &self.source {
            Source::Cuts(document) if n > room => {
                let is_lines = document.kind() == Kind::Text && document.len() > 1;
                let whole_as = is_lines.then_some(crate::input::Format::Raw);
                let file = document.name().to_owned();
                Err(Error::ShortFile { file, n, longest: room, advice: "choose smaller sizes", whole_as })
            }
            _ if n < m => Err(Error::ShortText { m, n }),
            _ if k >= m => Err(Error::ShortPattern { m, k }),
            _ => Ok(()),
        }
    }

    /// The command that runs this sweep, quoted for a shell.
    pub fn command_line(&self) -> String {
        let usual = Self::default();
        let mut words = vec!["proxima".to_owned(), "sweep".to_owned()];
        let mut option =
            |name: &str, value: Option<String>| words.extend(value.into_iter().flat_map(|value| [name.into(), value]));
        option("--vary", changed(self.axis, usual.axis));
        let sizes = [self.from, self.to, self.m, self.k, self.n, self.sites];
        for (name, size) in ["--from", "--to", "-m", "-k", "-n", "--sites"].into_iter().zip(sizes) {
            option(name, size.map(|size| size.to_string()));
        }
        option("--steps", changed(self.steps, usual.steps));
        option("--metric", changed(self.metric, usual.metric));
        option("--seeds", changed(self.seeds, usual.seeds));
        option("--seed", changed(self.seed, usual.seed));
        option("--error", changed(self.error, usual.error));
        option("--verifier", changed(self.verifier, usual.verifier));
        match &self.source {
            Source::Family(family) => option("--family", changed(*family, Family::default())),
            Source::Cuts(document) => option("--input", Some(document.format().name().to_owned())),
        }
        words.extend(self.exists.then(|| "--exists".to_owned()));
        words.extend(self.scout.then(|| "--scout".to_owned()));
        words.extend((!self.baseline).then(|| "--no-baseline".to_owned()));
        if let Source::Cuts(document) = &self.source {
            words.push(match document.name() {
                STDIN | "-" => "-".to_owned(),
                name if name.starts_with('-') => format!("./{name}"),
                name => name.to_owned(),
            });
        }
        words.iter().map(|word| quote_for_shell(word)).collect::<Vec<_>>().join(" ")
    }
}

fn changed<T: PartialEq + ToString>(value: T, usual: T) -> Option<String> {
    (value != usual).then(|| value.to_string())
}

fn within(name: &'static str, value: usize, limits: RangeInclusive<usize>) -> Result<(), Error> {
    let (least, most) = limits.into_inner();
    if (least..=most).contains(&value) { Ok(()) } else { Err(Error::OutOfRange { name, value, least, most }) }
}
