//! A file that appears whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

/// A temporary file beside its destination, which it replaces in one step. Dropping it leaves no trace.
#[derive(Debug)]
pub struct AtomicFile {
    file: BufWriter<NamedTempFile>,
    path: PathBuf,
}

impl AtomicFile {
    /// Starts a file that is to stand at `path`. The error names what is in the way.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        Self::start(path.as_ref(), false)
    }

    /// Starts a file that only its owner may read, whoever could read the one that it replaces.
    pub(crate) fn private(path: &Path) -> io::Result<Self> {
        Self::start(path, true)
    }

    fn start(given: &Path, is_private: bool) -> io::Result<Self> {
        // Through a link, the file that it points to is replaced and the link stays.
        let path =
            if given.is_symlink() { given.canonicalize().unwrap_or_else(|_| given.into()) } else { given.into() };
        let old = path.metadata().ok();
        if path.file_name().is_none() || path.to_string_lossy().ends_with('/') || path.is_dir() {
            return Err(io::Error::other("type the name of a file to write, not a folder"));
        } else if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Err(io::Error::other(format!("{} is not an ordinary file", given.display())));
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut builder = tempfile::Builder::new();
        // Left to itself, a temporary file is private.
        if !is_private {
            #[cfg(unix)]
            builder.permissions(old.map_or(std::os::unix::fs::PermissionsExt::from_mode(0o666), |it| it.permissions()));
        }
        let file = builder.prefix(".proxima-").tempfile_in(folder).map_err(|error| {
            let message = match error.kind() {
                _ if !folder.exists() => format!("there is no folder {}", folder.display()),
                ErrorKind::NotFound => format!("cannot write in {}", folder.display()),
                kind => format!("cannot write in {}: {kind}", folder.display()),
            };
            io::Error::new(error.kind(), message)
        })?;
        Ok(Self { file: BufWriter::new(file), path })
    }

    /// Puts the file in place, over any that is there.
    pub fn commit(self) -> io::Result<()> {
        self.finish(true)
    }

    /// Gives up the file descriptor, for a command that writes more files than it may have open.
    pub fn close(self) -> io::Result<ClosedFile> {
        Ok(ClosedFile { temporary: self.file.into_inner()?.into_temp_path(), path: self.path })
    }

    /// The destination, behind any link.
    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Puts the file in place. Unless it may `replace` another, it fails if one has appeared.
    pub(crate) fn finish(self, replace: bool) -> io::Result<()> {
        let file = self.file.into_inner()?;
        file.as_file().sync_all()?;
        if replace { file.persist(&self.path) } else { file.persist_noclobber(&self.path) }?;
        Ok(())
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// An [`AtomicFile`] that is open only while something is added to it.
#[derive(Debug)]
pub struct ClosedFile {
    temporary: TempPath,
    path: PathBuf,
}

impl ClosedFile {
    /// Where the bytes are until the commit.
    pub fn temporary_path(&self) -> &Path {
        &self.temporary
    }

    /// Adds to the end of the file.
    pub fn append(&self, bytes: &[u8]) -> io::Result<()> {
        File::options().append(true).open(&self.temporary)?.write_all(bytes)
    }

    /// Puts the file in place, over any that is there. It does not wait for the disk, which for thousands of files
    /// would take longer than making them again.
    pub fn commit(self) -> io::Result<()> {
        Ok(self.temporary.persist(&self.path)?)
    }
}
