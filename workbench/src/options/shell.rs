//! Commands that can be pasted into a shell.

use std::path::Path;

use proxima_engine::report::quote_for_shell;

/// A path that cannot be taken for an option.
pub(crate) fn path_word(path: &Path) -> String {
    let path = path.to_string_lossy();
    if path.starts_with('-') && path != "-" { format!("./{path}") } else { path.into_owned() }
}

/// The words, each quoted if it needs to be.
pub(crate) fn line(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    words.into_iter().map(|word| quote_for_shell(word.as_ref())).collect::<Vec<_>>().join(" ")
}
