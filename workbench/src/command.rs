//! From a command line to a workbench, and back.

use std::path::PathBuf;

use proxima_engine::input::{Kind, PatternFormat};
use proxima_engine::report::Format;
use proxima_engine::search::Engine;

use crate::options::{self, CommandLine, QueryArgs, shell};
use crate::patterns::ListSource;
use crate::{Action, Demo, Export, Locate, Message, View, Workbench};

/// Patterns with more letters than this are given as a file, since a command line has a limit.
const LONGEST_TYPED: usize = 2_000;

impl Workbench {
    /// A workbench on the files and options of a command line. Without files it opens phage lambda, and without a
    /// pattern too, the first demo. Anything unreadable or refused becomes a [`notice`](Self::notice).
    pub fn from_args(
        files: Vec<PathBuf>,
        args: &QueryArgs,
        locate: Locate,
        wake: impl Fn() + Send + Sync + 'static,
    ) -> Result<Self, options::Error> {
        let mut bench = Self::new(wake).with_controls(locate);
        let (mut query, notes) = args.query(Engine::Quantum)?;
        let is_demo = files.is_empty() && query.patterns.is_empty();
        bench.format = args.input();
        bench.pattern_format = args.pattern_input;
        if !args.pattern_files().is_empty() {
            bench.last_list = Some(ListSource::Files(args.pattern_files().to_vec()));
        }
        if files.is_empty() {
            bench.act(Action::Demo(Demo::Primer));
        }
        if is_demo {
            query.patterns = bench.query.patterns.clone();
            if query.k == 0 && query.rate.is_none() {
                query.k = bench.query.k;
                query.metric = bench.query.metric;
            }
        } else {
            (bench.query.patterns, bench.notice) = (Vec::new(), None);
        }
        bench.act(Action::Open(files));
        if let Err(reason) = bench.search(query.clone()) {
            query.patterns.clear();
            bench.act(Action::Search(query));
            bench.notice = Some(Message::bad(reason));
        } else if !is_demo {
            bench.origin.typed = args.typed_patterns().len();
            bench.origin.files = args.pattern_files().to_vec();
            bench.origin.format = args.pattern_input;
        }
        bench.add_notes(&notes);
        Ok(bench)
    }

    /// The command that prints what the present view shows, and what must be done before it can run.
    pub fn command_line(&self) -> (String, String) {
        let mut first = Vec::new();
        let mut save = |export: Export| {
            first.push(format!("{} as {}", export.label().to_lowercase(), self.export_name(export)));
            self.export_name(export)
        };
        let command = if self.view == View::Equations && self.systems.shows_own {
            let path =
                self.systems.path.as_ref().map_or_else(|| save(Export::System), |path| path.display().to_string());
            shell::line(["proxima", "solve", &shell::path_word(path.as_ref())])
        } else if let Some(sweep) = self.sweep().filter(|_| self.view == View::Cost && self.shows_sweep()) {
            if self.sweeps.choice.family.is_none() && self.corpus.built_in.is_some() {
                save(Export::Text);
            }
            sweep.plan().command_line()
        } else {
            let files = match self.corpus.built_in {
                Some(_) => vec![save(Export::Text).into()],
                None => self.corpus.paths.clone(),
            };
            let selected = self.results.as_ref().and_then(|results| results.selected()?.locate(&self.corpus));
            let command = match (self.view, selected) {
                (View::Mask | View::Steps | View::Equations, Some((place, hit))) => {
                    CommandLine::explain(&self.query, &files[place.file], &place.record.id(), hit)
                }
                (View::Cost, _) => CommandLine::search(&self.query, Format::Jsonl),
                _ => CommandLine::search(&self.query, Format::Human),
            };
            let typed = self.query.patterns.iter().take(self.origin.typed).map(|pattern| pattern.text.len());
            // Exported phrases must not be taken for a table.
            let exported = if self.corpus.kind() == Kind::Text { PatternFormat::Lines } else { PatternFormat::Auto };
            let command = match typed.sum::<usize>() > LONGEST_TYPED {
                true => command.pattern_files(0, [save(Export::Patterns)]).pattern_input(exported),
                false => command.pattern_files(self.origin.typed, &self.origin.files).pattern_input(self.origin.format),
            };
            command.input(self.corpus.format).files(&files).to_string()
        };
        (command, if first.is_empty() { String::new() } else { format!("First export {}.", first.join(", and ")) })
    }
}
