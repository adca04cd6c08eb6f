//! What a click or a key asks for. Panels only read the workbench; their commands are carried out after the frame.

use proxima_engine::Metric;
use proxima_engine::pipeline::Verifier;
use proxima_engine::search::{Engine, Query, Strands};
use proxima_engine::workbench::{Action, Field, Switch, Workbench};

use crate::clipboard::Clip;
use crate::dialogs::Page;
use crate::picture::Destination;
use crate::widgets::Drafts;

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Act(Action),
    Set(Setting),
    /// Puts the keyboard in a field, opening a dialog if it has no place in the window.
    Ask(Field),
    Enter(Field, String),
    Read(Page),
    Copy(Clip),
    Picture(Destination),
    Quit,
}

/// A change to the query. It is applied late, so that it cannot undo a value that was typed in the same frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setting {
    RaiseK(isize),
    Metric(Metric),
    Strands(Strands),
    Engine(Engine),
    Verifier(Verifier),
    Flip(Switch),
    /// Runs the search again.
    Unchanged,
}

impl Setting {
    pub fn applied_to(self, query: &Query) -> Query {
        let mut query = query.clone();
        match self {
            Self::RaiseK(by) => query.k = query.k.saturating_add_signed(by),
            Self::Metric(metric) => query.metric = metric,
            Self::Strands(strands) => query.strands = strands,
            Self::Engine(engine) => query.engine = engine,
            Self::Verifier(verifier) => query.verifier = verifier,
            Self::Flip(switch) => return switch.flipped(&query),
            Self::Unchanged => {}
        }
        query
    }
}

/// What a panel has in one frame.
pub struct Desk<'a> {
    pub bench: &'a Workbench,
    pub drafts: &'a mut Drafts,
    pub commands: Vec<Command>,
}

impl Desk<'_> {
    pub fn send(&mut self, command: Command) {
        self.commands.push(command);
    }

    pub fn act(&mut self, action: Action) {
        self.send(Command::Act(action));
    }
}
