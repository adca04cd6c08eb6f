//! The engine's notes and errors in the command line's terms: its advice names flags.

use std::error::Error;

use proxima_engine::assay::pcr;
use proxima_engine::input::{self, Format};
use proxima_engine::message::{Control, Message};
use proxima_engine::{search, sketch, sweep};
use proxima_workbench::options;

/// What to type for a control.
fn flag(control: Control) -> String {
    match control {
        Control::ReadAs(Format::Raw) => "--input raw".into(),
        Control::ReadAs(format) => format!("`--input {}`", format.name()),
        Control::ReadPatternsAs(format) => format!("`--pattern-input {}`", format.name()),
        Control::Iupac => "--iupac".into(),
        Control::ClassicalEngine => "--engine classical".into(),
        Control::MismatchMetric => "--metric mismatch".into(),
        Control::Threshold => "-k".into(),
        Control::SweepFrom => "--from".into(),
        Control::SweepTo => "--to".into(),
        Control::WriteSketch => "`proxima sketch write`".into(),
        Control::Circular => "--circular".into(),
        Control::Region => "--region".into(),
        Control::ExactPart => "--exact".into(),
        Control::FewestGaps => "--fewest-gaps".into(),
        Control::EveryStart => "--all".into(),
        Control::GateCounts => "--format json".into(),
        other => other.to_string(),
    }
}

/// The sentence of a note or an error.
pub fn sentence(message: &dyn Message) -> String {
    message.worded(&flag)
}

/// An error after its contexts, outermost first.
pub fn failure(error: &anyhow::Error) -> String {
    let worded = |cause| as_message(cause).map_or_else(|| cause.to_string(), sentence);
    error.chain().map(worded).collect::<Vec<_>>().join(": ")
}

/// The error as a message, if it is of a type that gives advice.
fn as_message<'a>(error: &'a (dyn Error + 'static)) -> Option<&'a dyn Message> {
    fn cast<'a, E: Error + Message + 'static>(error: &'a (dyn Error + 'static)) -> Option<&'a dyn Message> {
        Some(error.downcast_ref::<E>()?)
    }
    if let Some(options::Error::Patterns(error)) = error.downcast_ref() {
        return Some(error);
    }
    cast::<input::Error>(error)
        .or_else(|| cast::<search::Error>(error))
        .or_else(|| cast::<pcr::Error>(error))
        .or_else(|| cast::<sketch::Error>(error))
        .or_else(|| cast::<sweep::Error>(error))
}
