//! Styles. Colours are mid-tones that read on light and dark backgrounds, and no meaning rests on red against green.

use proxima_workbench::Tone;
use ratatui::style::{Color, Style};

const BLUE: Color = Color::Indexed(32);
const VERMILION: Color = Color::Indexed(166);

pub(super) const PLAIN: Style = Style::new();
pub(super) const STRONG: Style = Style::new().bold();
pub(super) const QUIET: Style = Style::new().fg(Color::Indexed(244));
pub(super) const ACCENT: Style = Style::new().fg(BLUE);
pub(super) const KEY: Style = ACCENT.bold();
pub(super) const SELECTED: Style = Style::new().reversed();
/// Edits, and the red components that they cause.
pub(super) const EDIT: Style = Style::new().fg(VERMILION).bold();
/// The other letters that a mask keeps.
pub(super) const COVER: Style = ACCENT.bold();

/// Genes and other features.
pub(super) const FEATURE: Style = Style::new().fg(Color::Indexed(36));

/// The colour of a block of sentinels.
pub(super) fn block(number: usize) -> Style {
    const COLOURS: [u8; 5] = [32, 36, 134, 100, 67];
    Style::new().fg(Color::Indexed(COLOURS[number % COLOURS.len()]))
}

/// The symbol and style that open a message.
pub(super) fn tone(tone: Tone) -> (&'static str, Style) {
    match tone {
        Tone::Good => ("✓ ", Style::new().fg(Color::Indexed(36))),
        Tone::Bad => ("✗ ", EDIT),
        Tone::Plain => ("", PLAIN),
    }
}
