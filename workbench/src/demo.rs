//! Ready-made searches, one for each thing worth seeing.

use std::sync::Arc;

use proxima_engine::Metric;
use proxima_engine::search::{Engine, Query, Strands};

use crate::codes::Codes;
use crate::corpus::Corpus;
use crate::job::Outcome;
use crate::samples::{self, Sample};
use crate::state::Origin;
use crate::{Message, View, Workbench};

/// A built-in text with a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Demo {
    /// A short pattern with near matches on both strands of phage lambda.
    Primer,
    /// A long pattern with a few edits, whose mask is mostly sentinels.
    LongRead,
    /// A tandem repeat, where each member of S shrinks the gcd.
    TandemRepeat,
    /// A pattern with an approximate period.
    ApproximatePeriod,
    /// A pattern with repetitive regions.
    RepetitiveRegions,
    /// Misspellings in a generated log.
    Log,
    /// A small system of substring equations.
    Equations,
}

impl Demo {
    /// Every demo. The apps open on the first.
    pub const ALL: &[Self] = &[
        Self::Primer,
        Self::LongRead,
        Self::TandemRepeat,
        Self::ApproximatePeriod,
        Self::RepetitiveRegions,
        Self::Log,
        Self::Equations,
    ];

    /// The demo's name.
    pub fn title(self) -> &'static str {
        self.words().0
    }

    /// What it shows, in a few words.
    pub fn summary(self) -> &'static str {
        self.words().1
    }

    /// The title, the summary, and what to look at once it is open.
    fn words(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Primer => (
                "A primer in phage lambda",
                "near matches on both strands",
                "Demo: where a 20-base primer nearly matches phage lambda. Each hit has a mask.",
            ),
            Self::LongRead => (
                "A long read",
                "three edits, and nearly everything masked",
                "Demo: 40,000 bases of lambda with three edits. Visit the letters that stay.",
            ),
            Self::TandemRepeat => (
                "A tandem repeat",
                "each member of S shrinks the gcd",
                "Demo: a repeat, generated. Take members out of S and watch components part.",
            ),
            Self::ApproximatePeriod => (
                "A telomere",
                "a pattern with an approximate period",
                "Demo: CCCTAA over and over, generated. One period stands for all of P.",
            ),
            Self::RepetitiveRegions => (
                "Microsatellites",
                "a pattern with repetitive regions",
                "Demo: six short repeats in a row, generated. Their regions locate P.",
            ),
            Self::Log => (
                "Typos in a log",
                "misspellings that grep would miss",
                "Demo: one message of a generated log, however it is misspelt.",
            ),
            Self::Equations => (
                "A system of equations",
                "the solver, one equation at a time",
                "Demo: each equation makes more letters equal. Undo some, or write your own.",
            ),
        }
    }

    fn search(self) -> Option<(Sample, usize, Metric, View)> {
        Some(match self {
            Self::Primer => (samples::primer(), 5, Metric::Mismatch, View::Hits),
            Self::LongRead => (samples::long_read(), 3, Metric::Edit, View::Mask),
            Self::TandemRepeat => (samples::tandem_repeat(), 2, Metric::Mismatch, View::Mask),
            Self::ApproximatePeriod => (samples::approximate_period(), 2, Metric::Mismatch, View::Steps),
            Self::RepetitiveRegions => (samples::repetitive_regions(), 2, Metric::Mismatch, View::Steps),
            Self::Log => (samples::log(), 2, Metric::Edit, View::Hits),
            Self::Equations => return None,
        })
    }
}

impl Workbench {
    pub(crate) fn start_demo(&mut self, demo: Demo) -> Outcome<()> {
        self.notice = Some(Message::plain(demo.words().2));
        let Some((sample, k, metric, view)) = demo.search() else {
            if !self.systems.show_sample() {
                self.notice = Some(Message::plain("The demo would replace the system that you typed. Empty it first."));
            }
            self.view = View::Equations;
            return Ok(());
        };
        let strands = if demo == Demo::Primer { Strands::Auto } else { Strands::Forward };
        let mut query = Query::new(&sample.pattern, k).with_metric(metric).with_strands(strands);
        // These show how the paper finds its candidates, which a scout would spare it.
        query.scout = !matches!(demo, Demo::TandemRepeat | Demo::ApproximatePeriod | Demo::RepetitiveRegions);
        self.set_corpus(Arc::new(Corpus::of_sample(sample)?));
        (self.loading, self.reading_patterns, self.view) = (None, None, view);
        (self.query, self.query_kind) = (query.with_engine(Engine::Quantum), Some(self.corpus.kind()));
        (self.origin, self.codes) = (Origin { typed: 1, is_demo: true, ..Origin::default() }, Codes::AsSet);
        self.search(self.query.clone())
    }
}
