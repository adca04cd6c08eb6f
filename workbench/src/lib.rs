//! The state, the actions and the [`options`] that Proxima's two apps share.
//!
//! **This crate is no API.** It changes with the apps, in any version. Other programs should use `proxima-engine`.
//!
//! An app owns one [`Workbench`]. Each frame it calls [`poll`](Workbench::poll) and draws the view models, and it
//! turns input into [`Action`]s and typed [`Field`]s. Whatever may take long runs on another thread, which calls the
//! app's `wake` function when it is done. Its sentences name no flag, and only those keys and menus that the app
//! has told it of through [`Locate`].
//!
//! Text from files is passed on as it is, so a terminal must put it through [`escape`](proxima_engine::report::escape).
//!
//! ```
//! use std::time::Duration;
//!
//! use proxima_workbench::{Action, Demo, Field, View, Workbench};
//!
//! let mut bench = Workbench::new(|| {});
//! bench.act(Action::Demo(Demo::Log));
//! bench.enter(Field::Pattern, "conection timed out")?;
//! bench.enter(Field::K, "0")?;
//! bench.act(Action::Show(View::Hits));
//! assert!(bench.wait(Duration::from_secs(60)));
//! let hits = bench.hits().expect("the log has this misspelling");
//! assert_eq!(hits.row(0).map(|row| row.text.hit).as_deref(), Some("conection timed out"));
//! # Ok::<(), proxima_workbench::Refusal>(())
//! ```

mod action;
mod advice;
mod amplitudes;
mod atomic_file;
mod circuit;
mod codes;
mod command;
mod corpus;
mod cost;
mod demo;
mod detail;
mod equations;
mod export;
mod features;
mod field;
mod files;
mod findings;
mod glossary;
mod history;
mod hits;
mod ids;
mod job;
mod layout;
mod mask;
mod memory;
mod miss;
mod opening;
pub mod options;
mod pages;
mod patterns;
mod picker;
mod prompt;
mod replay;
mod reread;
mod ruler;
mod samples;
mod setting;
mod source;
mod state;
mod status;
mod steps;
mod sweeps;
mod systems;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod track;
mod viewport;
mod wildcards;
mod words;
mod work;

pub use action::{Action, View};
pub use advice::Locate;
pub use amplitudes::AmplitudeChart;
pub use atomic_file::{AtomicFile, ClosedFile};
pub use cost::{Bar, BarKind, Costs};
pub use demo::Demo;
pub use detail::Detail;
pub use equations::Equations;
pub use export::Export;
pub use features::{CLOSE_FEATURES, FeatureCover, FeatureMark, FeatureTrack};
pub use field::{Field, Refusal, typed_path};
pub use files::{FileList, ListedFile};
pub use glossary::Term;
pub use hits::{Excerpt, HitColumn, HitRow, Hits, Mark};
pub use mask::{Mask, MaskKind, Member};
pub use memory::{FORGET, REMEMBER, Recent};
pub use pages::{HitsPage, ListColumn, Listing, ProductCell, ProductTrack};
pub use patterns::{PATTERN_FORMATS, READ_PATTERNS_AS};
pub use picker::Picker;
pub use prompt::{Accepted, Prompt};
pub use reread::{INPUT_FORMATS, READ_AGAIN};
pub use ruler::{Tick, round_numbers};
pub use setting::{Setting, Switch};
pub use state::Workbench;
pub use status::{Blank, Message, Tone};
pub use steps::{StepRow, Steps};
pub use sweeps::SweepChoice;
pub use table::SortKey;
pub use text::{Marking, TextAction, TextLetter, TextPage, TextRow, TextSize, TextStride};
pub use track::{Cell, Paint};
pub use viewport::Viewport;
