//! One value that is being typed in a dialog, and what happens when it is accepted.

use crate::{Field, Picker, Refusal, Workbench};

/// A typed line. A path also has a listing of its folder, which follows the line.
#[derive(Debug)]
pub struct Prompt {
    text: String,
    picker: Option<Picker>,
}

/// What came of accepting a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Accepted {
    /// The value was taken, and the dialog is over.
    Taken,
    /// A folder was chosen, and the line now leads into it.
    EnteredFolder,
    /// The value stays in the line, to be corrected.
    Refused(Refusal),
}

impl Prompt {
    /// A line that starts out with a field's present value.
    pub fn for_field(field: Field, bench: &Workbench) -> Self {
        let text = bench.text(field);
        if field.is_path() { Self::for_path(text) } else { Self { text, picker: None } }
    }

    /// A path that starts out as `name`.
    pub fn for_path(name: String) -> Self {
        Self { picker: Some(Picker::new(name.clone())), text: name }
    }

    /// The line.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The listing, if the line is a path.
    pub fn picker(&self) -> Option<&Picker> {
        self.picker.as_ref()
    }

    /// Replaces the line. No entry of the listing is chosen afterwards.
    pub fn set_text(&mut self, text: String) {
        self.text = text;
        if let Some(picker) = &mut self.picker {
            picker.update(&self.text);
        }
    }

    /// Chooses an entry of the listing.
    pub fn choose(&mut self, index: usize) {
        if let Some(picker) = &mut self.picker {
            picker.chosen = Some(index);
        }
    }

    /// Chooses a later or an earlier entry.
    pub fn step(&mut self, by: isize) {
        if let Some(picker) = &mut self.picker {
            picker.step(by);
        }
    }

    /// Completes the path as far as the listing allows, and says whether any entry fits it.
    pub fn complete(&mut self) -> bool {
        let Some(path) = self.picker().and_then(Picker::completion) else { return false };
        self.set_text(path);
        true
    }

    /// Goes into the chosen folder, or else hands the chosen file or the line to `submit`.
    pub fn accept(&mut self, submit: impl FnOnce(&str) -> Result<(), Refusal>) -> Accepted {
        if let Some((path, is_folder)) = self.picker().and_then(Picker::choice) {
            self.set_text(path);
            if is_folder {
                return Accepted::EnteredFolder;
            }
        }
        let Err(refusal) = submit(&self.text) else { return Accepted::Taken };
        if let Some(path) = self.picker().and_then(|picker| picker.inside(&self.text)) {
            self.set_text(path);
        }
        Accepted::Refused(refusal)
    }
}
