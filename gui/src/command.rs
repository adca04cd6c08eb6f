//! What a click or a key asks for. Panels only read the workbench; their commands are carried out after the frame.

use proxima_workbench::{Action, Field, Setting, Workbench};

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
    /// The columns and rows in which the Text view was drawn.
    FitText(usize, usize),
    Read(Page),
    /// Lists the recent files and patterns.
    Recent,
    Copy(Clip),
    Picture(Destination),
    Quit,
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
