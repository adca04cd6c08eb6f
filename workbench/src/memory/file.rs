//! The state file: where it is, who may read it, and when it must be left alone.

use std::fs::{self, DirBuilder};
use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;

use etcetera::BaseStrategy;

use super::Remembered;
use super::format::{self, Flaw};
use crate::AtomicFile;
use crate::job::Outcome;

#[derive(Clone)]
pub(super) struct StateFile(pub PathBuf);

pub(super) enum Found {
    Nothing,
    State(Box<Remembered>),
    Damaged(String),
    /// It may be whole, but this program cannot tell. The words follow its name.
    Foreign(String),
}

/// Windows has no state folder, and its cache folder is the local application data.
pub(super) fn usual_path() -> Option<PathBuf> {
    let folders = etcetera::choose_base_strategy().ok()?;
    Some(folders.state_dir().unwrap_or_else(|| folders.cache_dir()).join("proxima").join("state.json"))
}

impl StateFile {
    pub(super) fn read(&self) -> Found {
        if self.0.exists() && !self.0.is_file() {
            return Found::Foreign("is not an ordinary file".to_owned());
        }
        match fs::read(&self.0).map(|bytes| format::parse(&bytes)) {
            Ok(Ok(remembered)) => Found::State(Box::new(remembered)),
            Ok(Err(Flaw::Damaged(reason))) => Found::Damaged(reason),
            Ok(Err(Flaw::Later(version))) => Found::Foreign(format!("is from a later Proxima (format {version})")),
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Found::Nothing,
            Err(error) => Found::Foreign(format!("cannot be read: {}", error.kind())),
        }
    }

    /// Looks first, since another run may have written a later version or switched the memory off.
    pub(super) fn replace(&self, remembered: &Remembered, is_switched: bool) -> Outcome<()> {
        let outcome = match self.read() {
            Found::Foreign(reason) => Err(format!("{} {reason}", self.0.display())),
            Found::State(stored) if stored.is_off && !is_switched => Err("another run has switched that off".into()),
            _ => self.write(remembered).map_err(|error| format!("{}: {error}", self.0.display())),
        };
        outcome.map_err(|reason| format!("This run is not remembered: {reason}"))
    }

    fn write(&self, remembered: &Remembered) -> io::Result<()> {
        let mut folders = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
        self.0.parent().map_or(Ok(()), |folder| folders.recursive(true).create(folder))?;
        let mut file = AtomicFile::private(&self.0)?;
        format::write(remembered, &mut file)?;
        writeln!(file)?;
        file.commit()
    }
}
