//! The terminal workbench: it draws an [`engine workbench`](Workbench) and turns keys and clicks into its actions.

mod canvas;
mod commands;
mod dialogs;
mod input;
mod keys;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod views;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use anyhow::{Context, ensure};
use crossterm::event::{self, Event};
use proxima_workbench::Workbench;
use proxima_workbench::options::QueryArgs;

use canvas::Zone;
use dialogs::Dialog;

/// How often a progress bar moves. An idle app sleeps until there is input.
const TICK: Duration = Duration::from_millis(100);

/// What the terminal adds to the shared state.
struct App {
    bench: Workbench,
    dialog: Option<Dialog>,
    /// A pattern that was typed and then left with Esc. The next prompt for a pattern starts with it.
    draft: Option<String>,
    scroll: views::Scroll,
    /// What the mouse can reach in the last frame, topmost last.
    zones: Vec<Zone>,
    colour: bool,
    /// Ctrl-C or a signal, which do not wait for an export.
    interrupted: bool,
}

impl App {
    fn new(bench: Workbench, colour: bool) -> Self {
        Self {
            bench,
            dialog: None,
            draft: None,
            scroll: views::Scroll::default(),
            zones: Vec::new(),
            colour,
            interrupted: false,
        }
    }

    fn is_done(&self) -> bool {
        self.interrupted || self.bench.is_over()
    }
}

enum Wake {
    Input(io::Result<Event>),
    News,
    /// The process was asked to end.
    Signal,
}

/// Runs the workbench until the user quits.
pub fn run(files: Vec<PathBuf>, features: Vec<PathBuf>, args: QueryArgs) -> anyhow::Result<()> {
    ensure!(io::stdout().is_terminal(), "the workbench needs a terminal; to print hits, use `proxima search`");
    let reads_keys = io::stdin().is_terminal() && files.iter().chain(&features).any(|file| file.as_os_str() == "-");
    ensure!(!reads_keys, "standard input is the keyboard; pipe a file into `proxima -`, or name one");
    let (sender, wakes) = mpsc::channel();
    let news = sender.clone();
    let mut bench = Workbench::from_args(files, &args, keys::locate, move || drop(news.send(Wake::News)))?;
    bench.start_with_features(features);
    let mut app =
        App::new(bench.with_users_memory(), std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()));
    let signals = sender.clone();
    terminal::on_signal(move || drop(signals.send(Wake::Signal))).context("cannot watch for signals")?;
    let mut screen = terminal::Screen::enter().context("cannot set up the terminal")?;
    thread::spawn(move || while sender.send(Wake::Input(event::read())).is_ok() {});
    loop {
        app.bench.poll();
        if app.is_done() {
            return Ok(());
        }
        screen.draw(|buffer| app.draw(buffer))?;
        let first = if app.bench.is_busy() { wakes.recv_timeout(TICK).ok() } else { Some(wakes.recv()?) };
        // Keys that arrived during a frame are all taken before the next, so a held key never lags.
        for wake in first.into_iter().chain(wakes.try_iter()) {
            match wake {
                Wake::Input(event) => app.handle(event.context("cannot read from the terminal")?),
                Wake::Signal => app.interrupted = true,
                Wake::News => {}
            }
            if app.is_done() {
                break;
            }
        }
    }
}
