//! The fields that are always in the window. What is typed takes effect after a short pause, or at once on Enter.

use std::collections::HashMap;

use egui::text::CCursorRange;
use egui::{Event, Id, Key, RichText, Stroke, StrokeKind, TextEdit, Ui, vec2};
use proxima_workbench::{Field, Workbench};

use super::legible;
use crate::command::{Command, Desk};
use crate::theme::{self, Palette};

/// Seconds without a key before a search starts. The first letters of a pattern would match everywhere.
const PAUSE: f64 = 0.35;
/// A longer pattern is not put in its field, where it would be laid out whole.
const LONGEST_EDITED: usize = 5_000;

/// What has been typed in a field, while that may differ from the workbench's value.
#[derive(Default)]
struct Draft {
    text: String,
    /// The workbench's value. When something else changes that, the draft is dropped.
    based_on: TextAndHint,
    due: Option<f64>,
    refusal: Option<String>,
}

/// The text of a field, and what stands in it while that is empty.
type TextAndHint = (String, String);

#[derive(Default)]
pub struct Drafts {
    drafts: HashMap<Field, Draft>,
    to_focus: Option<Field>,
}

fn value(bench: &Workbench, field: Field) -> TextAndHint {
    let hint = match (field, &bench.query().patterns[..]) {
        (Field::Pattern, []) => "type or paste what to look for",
        (Field::Pattern, [only]) if only.text.len() <= LONGEST_EDITED && !only.text.contains('\n') => "",
        (Field::Pattern, _) => return (String::new(), legible(&bench.pattern_label().0)),
        (Field::Filter, _) => "d<2  +  word",
        (Field::GoTo, _) => "record:position",
        _ => "",
    };
    (bench.text(field), hint.to_owned())
}

impl Drafts {
    /// Gives a field the keyboard when it is next drawn.
    pub fn focus(&mut self, field: Field) {
        self.to_focus = Some(field);
    }

    pub fn enter(&mut self, bench: &mut Workbench, field: Field, text: &str) {
        let refusal = bench.enter(field, text).err().map(|refusal| refusal.to_string());
        let based_on = value(bench, field);
        match self.drafts.get_mut(&field) {
            Some(draft) => (draft.refusal, draft.based_on, draft.due) = (refusal, based_on, None),
            None if refusal.is_some() => {
                self.drafts.insert(field, Draft { text: based_on.0.clone(), based_on, due: None, refusal });
            }
            None => {}
        }
    }

    /// Enters what is still waiting for a pause in typing.
    pub fn enter_waiting(&mut self, bench: &mut Workbench) {
        let waiting = self.drafts.iter().filter(|(_, draft)| draft.due.is_some());
        let waiting: Vec<_> = waiting.map(|(&field, draft)| (field, draft.text.clone())).collect();
        waiting.into_iter().for_each(|(field, text)| self.enter(bench, field, &text));
    }

    pub fn drop_refused(&mut self) {
        self.drafts.retain(|_, draft| draft.refusal.is_none());
    }

    /// Each field whose text was refused, with the reason.
    pub fn refusals(&self) -> impl Iterator<Item = (Field, &str)> {
        let fields = [Field::Pattern, Field::K, Field::Filter, Field::GoTo].into_iter();
        fields.filter_map(|field| Some((field, self.drafts.get(&field)?.refusal.as_deref()?)))
    }
}

pub fn focus_text(ui: &Ui, id: Id, selection: CCursorRange) {
    let mut state = TextEdit::load_state(ui, id).unwrap_or_default();
    state.cursor.set_char_range(Some(selection));
    state.store(ui, id);
    ui.memory_mut(|memory| memory.request_focus(id));
}

/// Takes a paste that a single line would spoil or choke on: FASTA, several patterns, or a very long one.
fn take_large_paste(ui: &Ui) -> Option<String> {
    ui.input_mut(|input| {
        let is_large = |text: &str| text.len() > LONGEST_EDITED || text.contains('\n');
        let at = input.events.iter().position(|event| matches!(event, Event::Paste(text) if is_large(text)))?;
        let Event::Paste(text) = input.events.remove(at) else { return None };
        Some(text.trim_end_matches(['\r', '\n']).to_owned())
    })
}

pub fn field(ui: &mut Ui, desk: &mut Desk, field: Field, width: f32) {
    let (id, now, value) = (Id::unique(field), ui.time(), value(desk.bench, field));
    let draft = desk.drafts.drafts.remove(&field).filter(|draft| draft.based_on == value);
    let mut draft =
        draft.unwrap_or_else(|| Draft { text: value.0.clone(), based_on: value.clone(), ..Draft::default() });
    if desk.drafts.to_focus.take_if(|wanted| *wanted == field).is_some() {
        focus_text(ui, id, CCursorRange::select_all_str(&draft.text));
    }
    let is_pattern = field == Field::Pattern;
    let pasted = (is_pattern && ui.memory(|memory| memory.has_focus(id))).then(|| take_large_paste(ui)).flatten();

    let size = if is_pattern { desk.bench.pattern_label().1 } else { String::new() };
    let line = TextEdit::singleline(&mut draft.text).id(id).font(theme::MONO).margin(vec2(6.0, 4.0));
    let line = line.hint_text(RichText::new(value.1).font(theme::MONO));
    let line = if size.is_empty() { line } else { line.suffix(RichText::new(format!(" {size}")).weak()) };
    let response = ui.add_sized([width, 23.0], line).accessible_name(field.label());
    if !response.has_focus() {
        response.clone().on_hover_text(field.hint());
    }
    if draft.refusal.is_some() {
        ui.painter().rect_stroke(response.rect, 4, Stroke::new(1.5, Palette::of(ui).edit), StrokeKind::Inside);
    }

    let left_by = |key| response.lost_focus() && ui.input(|input| input.key_pressed(key));
    // Escape drops a value that was refused. One that still waits for its pause is entered.
    if (left_by(Key::Escape) && draft.due.is_none()) || pasted.is_some() {
        return desk.commands.extend(pasted.map(|text| Command::Enter(field, text)));
    }
    if response.changed() {
        // Half of a place is another place, so Go to waits for Enter.
        (draft.due, draft.refusal) = ((field != Field::GoTo).then_some(now + PAUSE), None);
    }
    let entered =
        left_by(Key::Enter) && (draft.text != value.0 || is_pattern && desk.bench.query().patterns.is_empty());
    match draft.due {
        Some(due) if due > now && response.has_focus() => ui.request_repaint_after_secs((due - now) as f32),
        due if due.is_some() || entered => desk.send(Command::Enter(field, draft.text.clone())),
        _ if !response.has_focus() && draft.refusal.is_none() => return,
        _ => {}
    }
    desk.drafts.drafts.insert(field, draft);
}
