//! The pieces of text that can be copied.

use proxima_workbench::{Field, Workbench};

/// Of a longer alignment, the part around the edit in focus is copied.
const MOST_COLUMNS: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clip {
    Location,
    Alignment,
    Pattern,
    CommandLine,
    /// The letters that are selected in the Text view, which has its own button for them.
    Selection,
}

impl Clip {
    pub const ALL: [Self; 4] = [Self::Location, Self::Alignment, Self::Pattern, Self::CommandLine];

    pub fn label(self) -> &'static str {
        match self {
            Self::Location => "Copy the hit's location",
            Self::Alignment => "Copy the alignment",
            Self::Pattern => "Copy the pattern",
            Self::CommandLine => "Copy the command line",
            Self::Selection => "Copy the selection",
        }
    }

    pub fn text(self, bench: &Workbench) -> Option<String> {
        let selected = || bench.hits().ok().and_then(|hits| Some((hits.row(hits.selected())?, hits.detail()?)));
        match self {
            Self::Location => Some(selected()?.0.location),
            Self::Alignment => {
                let (row, detail) = selected()?;
                let columns = detail.columns((row.length + row.distance + 20).min(MOST_COLUMNS));
                let line = |line: usize| String::from_iter(columns.iter().map(|(_, column)| column.symbols()[line]));
                Some(format!("{}\nP {}\n  {}\nT {}\n", detail.title(), line(0), line(1), line(2)))
            }
            Self::Selection => bench.selected_text(),
            Self::Pattern => Some(bench.text(Field::Pattern)).filter(|text| !text.is_empty()),
            Self::CommandLine => Some(bench.command_line().0),
        }
    }
}
