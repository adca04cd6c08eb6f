//! The system's file dialog, on a thread of its own so that the window goes on drawing.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use egui::Context;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Files,
    File,
    PlaceToSave,
}

/// Gives the chosen paths. There are none after Cancel, and just the same if the system has no dialog.
pub fn start(context: &Context, wanted: Wanted, folder: &Path, name: &str) -> Receiver<Vec<PathBuf>> {
    let (dialog, name) = (rfd::FileDialog::new().set_directory(folder), name.to_owned());
    let ((sender, receiver), context) = (mpsc::channel(), context.clone());
    // If the thread cannot start, its sender is dropped, which reads as no choice.
    let _ = thread::Builder::new().spawn(move || {
        let _ = sender.send(match wanted {
            Wanted::Files => dialog.pick_files().unwrap_or_default(),
            Wanted::File => Vec::from_iter(dialog.pick_file()),
            Wanted::PlaceToSave => Vec::from_iter(dialog.set_file_name(name).save_file()),
        });
        context.request_repaint();
    });
    receiver
}
