//! Commands that can be pasted into a shell.

use std::path::Path;

use crate::report::{escape, escape_char};

/// A path that cannot be taken for an option.
pub(crate) fn path_word(path: &Path) -> String {
    let path = path.to_string_lossy();
    if path.starts_with('-') && path != "-" { format!("./{path}") } else { path.into_owned() }
}

/// The words, each quoted if it needs to be.
pub(crate) fn line(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    words.into_iter().map(|word| quoted(word.as_ref())).collect::<Vec<_>>().join(" ")
}

/// Control characters cannot be shown or pasted, so they are spelled out in `$'…'`.
fn quoted(word: &str) -> String {
    let spell = |letter: char| match escape_char(letter) == letter && !matches!(letter, '\'' | '\\') {
        true => letter.to_string(),
        false => letter.to_string().bytes().map(|byte| format!("\\{byte:03o}")).collect(),
    };
    match shlex::try_quote(word) {
        Ok(quoted) if escape(word) == word => quoted.into_owned(),
        _ => format!("$'{}'", word.chars().map(spell).collect::<String>()),
    }
}
