//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use anyhow::Context;
use proxima_engine::input;
use proxima_engine::message::Note;
use proxima_engine::report::{Look, escape};
use proxima_workbench::ListedFile;

use super::flags;

/// When to use colour.
#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
pub enum Colour {
    /// On a terminal, unless NO_COLOR is set
    #[default]
    Auto,
    /// Also in a pipe, for `less -R`
    Always,
    /// Plain text
    Never,
}

impl Colour {
    /// How output for people should look on standard output.
    pub fn look(self) -> Look {
        let stdout = io::stdout();
        let size = stdout.is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
        let look =
            size.filter(|&(width, _)| width > 0).map_or_else(Look::default, |(width, _)| Look::new(width.into()));
        look.with_colour(match self {
            Self::Auto => stdout.is_terminal() && AutoStream::choice(&stdout) != ColorChoice::Never,
            Self::Always => true,
            Self::Never => false,
        })
    }
}

/// Runs `write` on buffered standard output. A reader that leaves early, as `head` does, is no error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> anyhow::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write the output"),
    }
}

/// Reports a failure.
pub fn error(error: impl Into<anyhow::Error>) {
    say("error: ", AnsiColor::Red.on_default().bold(), flags::failure(&error.into()));
}

/// Reports a file that could not be searched, which is an error only if the user named it.
pub fn bad_file(file: &ListedFile, problem: input::Error) {
    if file.is_from_folder { note(flags::sentence(&problem)) } else { error(problem) }
}

/// Tells of a reading that was taken, or of a query that may not mean what was intended.
pub fn note(message: impl Display) {
    say("note: ", Style::new().bold(), message);
}

/// Passes on the engine's notes.
pub fn notes(notes: &[Note]) {
    notes.iter().for_each(|it| note(flags::sentence(it)));
}

/// Adds a line about the run, which is no part of its output.
pub fn remark(message: impl Display) {
    say("", Style::new(), message);
}

/// Messages quote names and lines from files, so they are escaped like hits, line ends included.
fn say(label: &str, style: Style, message: impl Display) {
    // If standard error is gone too, there is nowhere left to complain.
    let _ = writeln!(anstream::stderr(), "{style}{label}{style:#}{}", escape(&message.to_string()));
}
