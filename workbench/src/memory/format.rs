//! Version 1 of the state file, which `docs/state.md` describes. Every later Proxima must read it.

use std::io::{self, Write};
use std::path::{self, Path, PathBuf};

use clap::{Parser, ValueEnum};
use proxima_engine::input::{Kind, Pattern};
use proxima_engine::search::Engine;
use serde::{Deserialize, Serialize};

use super::{Recent, Remembered};
use crate::codes::Codes;
use crate::job::Outcome;
use crate::options::{CommandLine, QueryArgs};
use crate::reread::check_rereadable;
use crate::source::Source;
use crate::state::Origin;
use crate::work::{Bookmark, KeptQuery, Spot, Text, Work};

const VERSION: u64 = 1;

/// The most bytes of one query's patterns, or of a system of equations, that are stored.
pub(super) const MOST_TEXT: usize = 100_000;

pub(super) enum Flaw {
    Damaged(String),
    Later(u64),
}

/// All that every version has in common.
#[derive(Deserialize)]
struct Header {
    version: u64,
}

#[derive(Serialize, Deserialize)]
struct State {
    version: u64,
    remember: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    last: Option<StoredWork>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    queries: Vec<StoredQuery>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    recent: Vec<StoredRecent>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    system: String,
}

#[derive(Serialize, Deserialize)]
struct StoredWork {
    files: StoredFiles,
    features: Vec<StoredPath>,
    query: StoredQuery,
    hit: Option<Spot>,
}

#[derive(Serialize, Deserialize)]
struct StoredFiles {
    paths: Vec<StoredPath>,
    format: String,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum StoredPath {
    Text(String),
    /// A name that is not UTF-8.
    Bytes(Vec<u8>),
}

#[derive(Serialize, Deserialize)]
struct StoredQuery {
    kind: StoredKind,
    patterns: Vec<StoredPattern>,
    pattern_files: StoredFiles,
    /// As on the command line, whose flags keep their meaning in every version.
    options: Vec<String>,
    codes: StoredCodes,
}

#[derive(Serialize, Deserialize)]
struct StoredPattern {
    name: String,
    text: String,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum StoredKind {
    Sequence,
    Text,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum StoredCodes {
    AsSet,
    OnFromQuantum,
    OnFromClassical,
    Off,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredRecent {
    Files(StoredFiles),
    Pattern(String),
    PatternFiles(StoredFiles),
}

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Options {
    #[command(flatten)]
    args: QueryArgs,
}

pub(super) fn parse(bytes: &[u8]) -> Result<Remembered, Flaw> {
    let damaged = |error: serde_json::Error| Flaw::Damaged(format!("at line {}", error.line()));
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    match serde_json::from_slice::<Header>(bytes).map_err(damaged)?.version {
        VERSION => serde_json::from_slice::<State>(bytes).map_err(damaged)?.read().map_err(Flaw::Damaged),
        0 => Err(Flaw::Damaged("there is no version 0".to_owned())),
        later => Err(Flaw::Later(later)),
    }
}

pub(super) fn write(remembered: &Remembered, out: impl Write) -> io::Result<()> {
    let kept = if remembered.is_off { &Remembered::default() } else { remembered };
    let state = State {
        version: VERSION,
        remember: !remembered.is_off,
        last: kept.last.as_ref().and_then(StoredWork::of),
        queries: kept.queries.iter().map(StoredQuery::of).collect(),
        recent: kept.recent.iter().map(StoredRecent::of).collect(),
        system: kept.system.clone(),
    };
    Ok(serde_json::to_writer_pretty(out, &state)?)
}

impl State {
    fn read(self) -> Outcome<Remembered> {
        Ok(Remembered {
            is_off: !self.remember,
            last: self.last.map(StoredWork::read).transpose()?,
            queries: self.queries.into_iter().map(StoredQuery::read).collect::<Outcome<_>>()?,
            recent: self.recent.into_iter().map(StoredRecent::read).collect::<Outcome<_>>()?,
            system: self.system,
        })
    }
}

impl StoredWork {
    fn of(work: &Work) -> Option<Self> {
        let Text::Files(source) = &work.text else { return None };
        Some(Self {
            files: StoredFiles::of(&source.paths, source.format.name()),
            features: work.bookmark.features.iter().map(|path| StoredPath::of(path)).collect(),
            query: StoredQuery::of(&work.query),
            hit: work.bookmark.hit,
        })
    }

    fn read(self) -> Outcome<Work> {
        let (paths, format) = self.files.read()?;
        if paths.is_empty() {
            return Err("the last work has no file".to_owned());
        }
        let features = self.features.into_iter().map(StoredPath::read).collect();
        let bookmark = Bookmark { hit: self.hit, features, ..Bookmark::default() };
        Ok(Work { text: Text::Files(Source { paths, format }), query: self.query.read()?, bookmark })
    }
}

impl StoredFiles {
    fn of(paths: &[PathBuf], format: &str) -> Self {
        Self { paths: paths.iter().map(|path| StoredPath::of(path)).collect(), format: format.to_owned() }
    }

    fn read<F: ValueEnum>(self) -> Outcome<(Vec<PathBuf>, F)> {
        let format = F::from_str(&self.format, false).map_err(|_| format!("'{}' is no format", self.format))?;
        Ok((self.paths.into_iter().map(StoredPath::read).collect(), format))
    }
}

impl StoredPath {
    /// The next run may start in another folder.
    fn of(path: &Path) -> Self {
        let name = path::absolute(path).unwrap_or_else(|_| path.into()).into_os_string();
        name.into_string().map_or_else(|name| Self::Bytes(name.into_encoded_bytes()), Self::Text)
    }

    fn read(self) -> PathBuf {
        match self {
            Self::Text(name) => name.into(),
            #[cfg(unix)]
            Self::Bytes(name) => <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(name).into(),
            #[cfg(not(unix))]
            Self::Bytes(name) => String::from_utf8_lossy(&name).into_owned().into(),
        }
    }
}

impl StoredQuery {
    fn of(query: &KeptQuery) -> Self {
        let origin = &query.origin;
        // Patterns that came through a pipe are stored like typed ones.
        let (mut patterns, files) = match check_rereadable(&origin.files) {
            Ok(()) => (query.patterns.get(..origin.typed).unwrap_or(&query.patterns), &origin.files[..]),
            Err(_) => (&query.patterns[..], &[][..]),
        };
        if patterns.iter().map(|pattern| pattern.text.len()).sum::<usize>() > MOST_TEXT {
            patterns = &[];
        }
        Self {
            kind: if query.kind == Some(Kind::Sequence) { StoredKind::Sequence } else { StoredKind::Text },
            patterns: patterns
                .iter()
                .map(|it| StoredPattern { name: it.name.clone(), text: it.text.clone() })
                .collect(),
            pattern_files: StoredFiles::of(files, origin.format.name()),
            options: CommandLine::workbench(&query.settings).words().into_iter().skip(1).map(Into::into).collect(),
            codes: match query.codes {
                Codes::AsSet => StoredCodes::AsSet,
                Codes::TurnedOn(Engine::Quantum) => StoredCodes::OnFromQuantum,
                Codes::TurnedOn(_) => StoredCodes::OnFromClassical,
                Codes::TurnedOff => StoredCodes::Off,
            },
        }
    }

    fn read(self) -> Outcome<KeptQuery> {
        let args = Options::try_parse_from(&self.options).ok().map(|options| options.args);
        let args = args.filter(|args| args.patterns.is_empty() && args.pattern_files.is_empty());
        let settings = args.and_then(|args| args.query(Engine::Quantum).ok());
        let (settings, _) = settings.ok_or_else(|| format!("'{}' are no options", self.options.join(" ")))?;
        let (files, format) = self.pattern_files.read()?;
        Ok(KeptQuery {
            origin: Origin { typed: self.patterns.len(), files, format, is_demo: false },
            patterns: self.patterns.into_iter().map(|it| Pattern::new(it.name, it.text)).collect(),
            settings,
            has_unread_files: true,
            codes: match self.codes {
                StoredCodes::AsSet => Codes::AsSet,
                StoredCodes::OnFromQuantum => Codes::TurnedOn(Engine::Quantum),
                StoredCodes::OnFromClassical => Codes::TurnedOn(Engine::Classical),
                StoredCodes::Off => Codes::TurnedOff,
            },
            kind: Some(match self.kind {
                StoredKind::Sequence => Kind::Sequence,
                StoredKind::Text => Kind::Text,
            }),
        })
    }
}

impl StoredRecent {
    fn of(recent: &Recent) -> Self {
        match recent {
            Recent::Files(paths, format) => Self::Files(StoredFiles::of(paths, format.name())),
            Recent::Pattern(text) => Self::Pattern(text.clone()),
            Recent::PatternFiles(paths, format) => Self::PatternFiles(StoredFiles::of(paths, format.name())),
        }
    }

    fn read(self) -> Outcome<Recent> {
        match self {
            Self::Files(files) => files.read().map(|(paths, format)| Recent::Files(paths, format)),
            Self::Pattern(text) => Ok(Recent::Pattern(text)),
            Self::PatternFiles(files) => files.read().map(|(paths, format)| Recent::PatternFiles(paths, format)),
        }
    }
}
