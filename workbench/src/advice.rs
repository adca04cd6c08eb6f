//! The engine's notes and errors in an app's terms: their advice says where the app has the control.

use proxima_engine::input::{self, Problem};
use proxima_engine::message::{Control, Message};

/// An app's word on where its user finds a control, such as `key e`, or `None` if it has no such control.
pub type Locate = fn(Control) -> Option<String>;

/// Words messages for one app, on any thread.
#[derive(Clone, Copy)]
pub(crate) struct Wording(pub Locate);

impl Wording {
    pub(crate) fn sentence(self, message: &dyn Message) -> String {
        let Self(locate) = self;
        message.worded(&|control| match locate(control) {
            Some(place) => format!("{control} ({place})"),
            None => control.to_string(),
        })
    }

    /// Why a file to search could not be read.
    pub(crate) fn unreadable(self, error: input::Error) -> String {
        if matches!(error.problem, Problem::Cancelled) { error.problem.to_string() } else { self.sentence(&error) }
    }
}

/// Why equations or a demo could not be read. No control chooses their format, so none is suggested.
pub(crate) fn without_advice(mut error: input::Error) -> String {
    error.readable_as = None;
    error.to_string()
}

/// The refusal of a file that would only give no hit.
pub(crate) struct BinaryFile<'a>(pub &'a str);

impl Message for BinaryFile<'_> {
    fn worded(&self, name: &dyn Fn(Control) -> String) -> String {
        format!("{} looks like binary data; {} searches it anyway", self.0, name(Control::ReadAs(input::Format::Raw)))
    }
}
