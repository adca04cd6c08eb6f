//! What opens over the window: a question, a value to type, or a page to read.

mod browse;
mod page;
mod prompt;
mod recent;

use egui::{Align, Frame, Id, Layout, Modal, Ui};
use proxima_workbench::{Action, Workbench};

pub use page::Page;
pub use prompt::PromptDialog;
pub use recent::RecentDialog;

pub enum Dialog {
    Prompt(Box<PromptDialog>),
    Page(Page),
    Recent(RecentDialog),
}

pub fn show(ui: &Ui, dialog: &mut Option<Dialog>, bench: &mut Workbench) {
    let closed = match (bench.question(), &mut *dialog) {
        (Some(question), _) => return overwrite(ui, &question, bench),
        (None, Some(Dialog::Prompt(prompt))) => modal(ui, prompt.title(), 560.0, |ui| prompt.show(ui, bench)),
        (None, Some(Dialog::Page(page))) => modal(ui, &page.title(bench), 780.0, |ui| page.show(ui, bench)),
        (None, Some(Dialog::Recent(recent))) => modal(ui, recent::TITLE, 560.0, |ui| recent.show(ui, bench)),
        (None, None) => false,
    };
    if closed {
        *dialog = None;
        ui.request_repaint();
    }
}

/// Says whether the dialog is over, because `content` says so or the user has left it.
fn modal(ui: &Ui, title: &str, width: f32, content: impl FnOnce(&mut Ui) -> bool) -> bool {
    let modal = Modal::new(Id::unique(title)).frame(Frame::popup(ui.style()).inner_margin(18));
    let response = modal.show(ui, |ui| {
        ui.set_width(width.min(ui.content_rect().width() - 60.0));
        ui.heading(title);
        ui.add_space(4.0);
        content(ui)
    });
    response.inner || response.should_close()
}

/// A row of buttons at the right, the first outermost. Gives the one that is clicked.
fn buttons(ui: &mut Ui, labels: &[&str]) -> Option<usize> {
    ui.add_space(6.0);
    let row = |ui: &mut Ui| {
        let clicked: Vec<bool> = labels.iter().map(|&label| ui.button(label).clicked()).collect();
        clicked.iter().position(|&clicked| clicked)
    };
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), row).inner).inner
}

fn overwrite(ui: &Ui, question: &str, bench: &mut Workbench) {
    let mut answer = None;
    let closed = modal(ui, "Replace a file", 460.0, |ui| {
        ui.label(question);
        answer = buttons(ui, &["Keep it", "Replace it"]);
        answer.is_some()
    });
    if closed {
        bench.act(Action::Overwrite(answer == Some(1)));
        ui.request_repaint();
    }
}
