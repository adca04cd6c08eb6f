//! The filter's words, as they apply to features.

use proxima_engine::input::features::{Feature, Nearby};

use super::Annotation;
use crate::findings::Entry;

/// A word, and for each feature whether it makes a hit pass that overlaps it, and one that is only nearest to it.
struct Word {
    passes: Vec<[bool; 2]>,
    /// `near:` alone also keeps the hits of records without features.
    passes_without: bool,
}

impl Word {
    fn new(word: &str, annotation: &Annotation) -> Self {
        let has = |text: &str, word: &str| text.to_lowercase().contains(word);
        let describes = |it: &Feature, word| has(it.label(), word) || has(&it.kind, word) || has(&it.product, word);
        let passes = |feature: &Feature| match (word.strip_prefix("in:"), word.strip_prefix("near:")) {
            (Some(word), _) => [describes(feature, word), false],
            (_, Some(word)) => [false, describes(feature, word)],
            // A hit that is only near a CDS is not what the word `CDS` asks for.
            _ => [describes(feature, word), has(&feature.name, word)],
        };
        let features = annotation.0.records.iter().flat_map(|record| record.index.features());
        Self { passes: features.map(|feature| passes(feature)).collect(), passes_without: word == "near:" }
    }
}

/// Tells which of a filter's words a hit's features have.
pub(crate) struct FeatureWords<'a> {
    annotation: &'a Annotation,
    words: Vec<Word>,
}

impl<'a> FeatureWords<'a> {
    /// The words must be in lower case.
    pub(crate) fn new(words: &[String], annotation: &'a Annotation) -> Self {
        Self { annotation, words: words.iter().map(|word| Word::new(word, annotation)).collect() }
    }

    /// Whether the features at a hit have the word with this index.
    pub(crate) fn has(&self, entry: Entry, word: usize) -> bool {
        let Word { passes, passes_without } = &self.words[word];
        let Some(record) = self.annotation.record_of(entry) else { return *passes_without && !passes.is_empty() };
        let is_wanted = |nearby: &Nearby| passes[record.first + nearby.index][usize::from(nearby.distance > 0)];
        record.near(entry, usize::MAX).iter().any(is_wanted)
    }
}
