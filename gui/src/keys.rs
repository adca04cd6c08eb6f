//! The one table of shortcuts, from which the input handling, the menus and the help are all made.

use egui::{Event, Key, KeyboardShortcut, Modifiers, PointerButton, Popup, Ui};
use proxima_engine::Side;
use proxima_engine::report::Format;
use proxima_workbench::{Action, Export, Field, HitsPage, Setting, TextAction, TextStride, View};

use crate::clipboard::Clip;
use crate::command::Command::{self, Act, Ask, Set};
use crate::command::Desk;
use crate::dialogs::Page;
use crate::picture::Destination;

pub const ZOOM_IN: Action = Action::Zoom { factor: 3.0, anchor: None };
pub const ZOOM_OUT: Action = Action::Zoom { factor: 1.0 / 3.0, anchor: None };
pub const ZOOM_WHOLE: Action = Action::ShowRange(0..u64::MAX);

/// Some keys that do one kind of thing.
pub struct Binding {
    pub help: &'static str,
    pub keys: Vec<(KeyboardShortcut, Command)>,
}

pub fn table() -> Vec<Binding> {
    let plain = |key| KeyboardShortcut::new(Modifiers::NONE, key);
    let shift = |key| KeyboardShortcut::new(Modifiers::SHIFT, key);
    let control = |key| KeyboardShortcut::new(Modifiers::COMMAND, key);
    let bind = |help, keys: &[(KeyboardShortcut, Command)]| Binding { help, keys: keys.to_vec() };
    let advance = |help, back, on, by: i64| {
        bind(help, &[(plain(back), Act(Action::MoveSelection(-by))), (plain(on), Act(Action::MoveSelection(by)))])
    };
    let digits = [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6];
    let views: Vec<_> = digits.map(control).into_iter().zip(View::ALL.map(|view| Act(Action::Show(view)))).collect();
    let (jump, k) = (|forward| Act(Action::JumpToEdit { forward }), |by| Set(Setting::RaiseK(by)));
    // On macOS, Option with an arrow moves through text.
    let [back, forward] = match cfg!(target_os = "macos") {
        true => [Key::OpenBracket, Key::CloseBracket].map(control),
        false => [Key::ArrowLeft, Key::ArrowRight].map(|key| KeyboardShortcut::new(Modifiers::ALT, key)),
    };
    vec![
        bind("Choose a view", &views),
        bind("Open a file", &[(control(Key::O), Ask(Field::Open))]),
        bind("Recent files and patterns", &[(control(Key::P), Command::Recent)]),
        bind("Back a step, forward", &[(back, Act(Action::Back)), (forward, Act(Action::Forward))]),
        bind("Type a pattern", &[(control(Key::F), Ask(Field::Pattern))]),
        bind("Type k", &[(control(Key::K), Ask(Field::K))]),
        bind("Lower, raise k", &[(control(Key::ArrowDown), k(-1)), (control(Key::ArrowUp), k(1))]),
        bind("Filter the hits", &[(control(Key::L), Ask(Field::Filter))]),
        bind("Go to a place", &[(control(Key::G), Ask(Field::GoTo))]),
        bind("Export the hits as TSV", &[(control(Key::E), Ask(Field::Export(Export::Hits(Format::Tsv))))]),
        bind("Save a picture of the view", &[(control(Key::S), Command::Picture(Destination::File))]),
        bind("Reroll the seed", &[(control(Key::R), Act(Action::Reroll))]),
        bind("Search again", &[(plain(Key::F5), Set(Setting::Unchanged))]),
        bind("Cancel what is running", &[(plain(Key::Escape), Act(Action::Cancel))]),
        advance("Previous, next hit, string, step or equation", Key::ArrowUp, Key::ArrowDown, 1),
        advance("The same; in a mask, along the string", Key::ArrowLeft, Key::ArrowRight, 1),
        advance("Ten at a time", Key::PageUp, Key::PageDown, 10),
        advance("The first, the last", Key::Home, Key::End, i64::MAX),
        bind("Previous, next edit, needed letter or hit", &[(shift(Key::N), jump(false)), (plain(Key::N), jump(true))]),
        bind("Zoom the track out, in", &[(shift(Key::Z), Act(ZOOM_OUT)), (plain(Key::Z), Act(ZOOM_IN))]),
        bind("The next page of Hits", &[(plain(Key::V), Act(Action::ShowPage(HitsPage::Hits)))]),
        bind("Choose a pattern, product or variant", &[(plain(Key::Enter), Act(Action::OpenRow))]),
        bind("Show the whole track", &[(plain(Key::W), Act(ZOOM_WHOLE))]),
        bind("Copy the hit's location, or the selection", &[(control(Key::C), Command::Copy(Clip::Location))]),
        bind("Help", &[(plain(Key::F1), Command::Read(Page::Help))]),
        bind("Quit", &[(control(Key::Q), Command::Quit)]),
    ]
}

/// The shortcut of a command as a menu shows it, or nothing.
pub fn label(ui: &Ui, command: &Command) -> String {
    let bound = table().into_iter().flat_map(|binding| binding.keys).find(|(_, bound)| bound == command);
    bound.map(|(shortcut, _)| ui.format_shortcut(&shortcut)).unwrap_or_default()
}

pub fn read(ui: &Ui, desk: &mut Desk) {
    // egui has taken the focus away by the time that Escape arrives here, so the last frame's is what counts.
    let focused = ui.memory(|memory| memory.focused().is_some());
    let was_focused = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(ui.scope_id()), focused));
    let is_free = !focused && !was_focused && !Popup::is_any_open(ui);
    if is_free && desk.bench.view() == View::Text {
        move_in_text(ui, desk);
    }
    let copied = if desk.bench.is_selecting() { Clip::Selection } else { Clip::Location };
    for (shortcut, command) in table().into_iter().flat_map(|binding| binding.keys) {
        let has_modifier = shortcut.modifiers.command || shortcut.modifiers.alt;
        let is_for_text = !has_modifier && !matches!(shortcut.logical_key, Key::F1 | Key::F5);
        if (is_for_text || shortcut.logical_key == Key::C) && !is_free {
            continue;
        }
        // The Mask view has two strings, one above the other.
        let command = match (desk.bench.view(), shortcut.logical_key, command) {
            (View::Mask, Key::ArrowUp, Act(_)) => Act(Action::ChooseSide(Side::Pattern)),
            (View::Mask, Key::ArrowDown, Act(_)) => Act(Action::ChooseSide(Side::Text)),
            (View::Text, Key::Enter, _) if desk.bench.is_selecting() => Act(Action::Text(TextAction::SearchSelection)),
            (View::Hits, Key::V, _) => Act(Action::ShowPage(desk.bench.next_page())),
            (_, Key::V, _) => continue,
            (_, Key::Enter, _) if desk.bench.listing().is_none() => continue,
            (_, _, Command::Copy(_)) => Command::Copy(copied),
            (_, _, command) => command,
        };
        let presses = ui.input_mut(|input| input.count_and_consume_key(shortcut.modifiers, shortcut.logical_key));
        desk.commands.extend(std::iter::repeat_n(command, presses));
    }
    for (button, action) in [(PointerButton::Extra1, Action::Back), (PointerButton::Extra2, Action::Forward)] {
        if ui.input(|input| input.pointer.button_pressed(button)) {
            desk.act(action);
        }
    }
    // The system's own shortcut for copying arrives as an event, not as a key.
    if is_free && ui.input(|input| input.events.contains(&Event::Copy)) {
        desk.send(Command::Copy(copied));
    }
}

/// In the text, the keys that move do so as in an editor, and select while Shift is held.
fn move_in_text(ui: &Ui, desk: &mut Desk) {
    let moves = [
        (Key::ArrowLeft, Key::ArrowRight, TextStride::Letter, 1),
        (Key::ArrowUp, Key::ArrowDown, TextStride::Row, 1),
        (Key::PageUp, Key::PageDown, TextStride::Page, 1),
        (Key::Home, Key::End, TextStride::Row, i64::MAX),
        (Key::OpenBracket, Key::CloseBracket, TextStride::Record, 1),
    ];
    for (key, stride, by) in
        moves.into_iter().flat_map(|(back, on, stride, by)| [(back, stride, -by), (on, stride, by)])
    {
        // A shortcut without Shift would take the key with it too.
        for modifiers in [Modifiers::SHIFT, Modifiers::NONE] {
            for _ in 0..ui.input_mut(|input| input.count_and_consume_key(modifiers, key)) {
                desk.act(Action::Text(TextAction::Select(modifiers.shift)));
                desk.act(Action::Text(TextAction::Move(stride, by)));
            }
        }
    }
}
