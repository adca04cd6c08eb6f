//! Turning ambiguity codes on for a degenerate primer, and off again after it.

use proxima_engine::input::{Kind, Pattern};
use proxima_engine::message::{Control, Message};
use proxima_engine::search::{Engine, Query, Searcher, Strand};

use crate::Workbench;
use crate::state::why_not_quantum;

/// This many letters of a file tell nucleotides from a protein, most of whose letters look like codes.
const SAMPLE: usize = 1_000;

/// Who has decided [`Query::iupac`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Codes {
    /// The user, or nobody yet.
    #[default]
    AsSet,
    /// The workbench. This engine comes back when a pattern has no codes.
    TurnedOn(Engine),
    /// The user has turned them off for these patterns.
    TurnedOff,
}

/// The note that the codes were turned on for this letter.
pub(crate) struct CodesNote(char);

impl Message for CodesNote {
    fn worded(&self, name: &dyn Fn(Control) -> String) -> String {
        let control = name(Control::Iupac);
        format!("{} is an ambiguity code, so {control} is now on, with the classical engine.", self.0)
    }
}

impl Workbench {
    /// Fits the query that is about to replace the present one to its patterns.
    pub(crate) fn fit_codes(&self, query: &mut Query) -> (Codes, Option<CodesNote>) {
        let is_switched = query.iupac != self.query.iupac;
        match self.codes {
            Codes::TurnedOn(engine) if is_switched => {
                turn_off(query, engine);
                (Codes::TurnedOff, None)
            }
            _ if is_switched => (if query.iupac { Codes::AsSet } else { Codes::TurnedOff }, None),
            Codes::TurnedOff if query.patterns == self.query.patterns => (Codes::TurnedOff, None),
            // Nothing can be told until the files have been read.
            codes if self.corpus.documents.is_empty() => (codes, None),
            Codes::TurnedOn(engine) if self.first_code(query).is_none() => {
                turn_off(query, engine);
                (Codes::AsSet, None)
            }
            codes if query.iupac => (codes, None),
            _ => self.first_code(query).map_or((Codes::AsSet, None), |code| {
                query.iupac = true;
                (Codes::TurnedOn(std::mem::replace(&mut query.engine, Engine::Classical)), Some(CodesNote(code)))
            }),
        }
    }

    /// The first ambiguity code of the patterns, if both they and the text are nucleotides.
    fn first_code(&self, query: &Query) -> Option<char> {
        let sequences = self.corpus.documents.iter().filter(|document| document.kind() == Kind::Sequence);
        let mut samples = sequences.filter_map(|document| document.records().find(|it| !it.letters().is_empty()));
        samples.find_map(|it| as_nucleotides(Pattern::unnamed(it.letters().slice(0..SAMPLE).to_string()), false))?;
        let is_code = |letter: &char| letter.is_ascii_alphabetic() && !"ACGTUacgtu".contains(*letter);
        let mut candidates = query.patterns.iter().filter(|pattern| pattern.text.chars().any(|it| is_code(&it)));
        // Only the engine knows which letters are a supplier's marks.
        candidates.find_map(|pattern| {
            let searcher = as_nucleotides(pattern.clone(), true)?;
            searcher.pattern(Kind::Sequence, 0, Strand::Forward).iter().find(is_code)
        })
    }
}

fn turn_off(query: &mut Query, engine: Engine) {
    query.iupac = false;
    if why_not_quantum(query).is_none() {
        query.engine = engine;
    }
}

/// A searcher for the pattern, if the engine takes it for nucleotides: nothing else has two strands.
fn as_nucleotides(pattern: Pattern, iupac: bool) -> Option<Searcher> {
    let mut query = Query::default();
    (query.patterns, query.iupac) = (vec![pattern], iupac);
    Searcher::new(query).ok().filter(|searcher| searcher.strands(Kind::Sequence, 0).len() == 2)
}
