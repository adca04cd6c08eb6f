//! From a command line to a workbench, and back.

use std::path::PathBuf;

use proxima_engine::input::{Kind, Pattern, PatternFormat};
use proxima_engine::report::Format;
use proxima_engine::search::Engine;

use crate::options::{self, CommandLine, QueryArgs, shell};
use crate::patterns::ListSource;
use crate::{Action, Demo, Export, HitsPage, Locate, Message, View, Workbench};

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
        let mut needs = Needs { bench: self, exports: Vec::new() };
        let command = if self.view == View::Equations && self.systems.shows_own {
            let path = self
                .systems
                .path
                .as_ref()
                .map_or_else(|| needs.save(Export::System), |path| path.display().to_string());
            shell::line(["proxima", "solve", &shell::path_word(path.as_ref())])
        } else if let Some(sweep) = self.sweep().filter(|_| self.view == View::Cost && self.shows_sweep()) {
            if self.sweeps.choice.family.is_none() && self.corpus.built_in.is_some() {
                needs.save(Export::Text);
            }
            sweep.plan().command_line()
        } else {
            let mut files = needs.files();
            let selected = self.results.as_ref().and_then(|results| results.selected()?.locate(&self.corpus));
            let command = match (self.view, selected) {
                (View::Mask | View::Steps | View::Equations, Some((place, hit))) => {
                    // The hit's file is told from the others by its own path.
                    if !self.shows_demo() {
                        files.clone_from(&self.corpus.paths);
                    }
                    CommandLine::explain(&self.query, &files[place.file], &place.record.id(), hit)
                }
                (View::Cost, _) => CommandLine::search(&self.query, Format::Jsonl),
                _ if self.is_on(HitsPage::Products) => CommandLine::pcr(&self.query, &self.pages.sizes),
                _ => CommandLine::search(&self.query, Format::Human),
            };
            needs.with_inputs(command, &files).to_string()
        };
        let lacks_features = self.has_features() && self.is_on(HitsPage::Hits);
        let caveat = if lacks_features { " It prints no features; an export has them." } else { "" };
        (command, (needs.remark() + caveat).trim_start().to_owned())
    }

    /// The command that opens the app `program` on the present files and query, and what must be done before it can run.
    pub fn reopening_line(&self, program: &'static str) -> (String, String) {
        let mut needs = Needs { bench: self, exports: Vec::new() };
        let files = needs.files();
        let command = CommandLine::workbench(&self.query).program(program).feature_files(self.feature_files());
        let command = needs.with_inputs(command, &files);
        (command.to_string(), needs.remark())
    }
}

/// The files that a command reads, some of which have yet to be exported.
struct Needs<'a> {
    bench: &'a Workbench,
    exports: Vec<Export>,
}

impl Needs<'_> {
    /// Gives the name of the file.
    fn save(&mut self, export: Export) -> String {
        self.exports.push(export);
        self.bench.export_name(export)
    }

    fn files(&mut self) -> Vec<PathBuf> {
        match self.bench.corpus.built_in {
            Some(_) => vec![self.save(Export::Text).into()],
            None => self.bench.corpus.arguments().to_vec(),
        }
    }

    fn with_inputs(&mut self, command: CommandLine, files: &[PathBuf]) -> CommandLine {
        let Workbench { query, origin, corpus, .. } = self.bench;
        let typed = query.patterns.iter().take(origin.typed).map(|pattern| pattern.text.len());
        // Exported phrases must not be taken for a table.
        let exported = if corpus.kind() == Kind::Text { PatternFormat::Lines } else { PatternFormat::Auto };
        // Primers are paired by their names, which a typed pattern lacks.
        let has_names = query.patterns[..typed.len()].iter().any(|it| *it != Pattern::unnamed(it.text.as_str()));
        let is_named_list = has_names && query.patterns.len() > 1 && corpus.kind() == Kind::Sequence;
        let command = match is_named_list || typed.sum::<usize>() > LONGEST_TYPED {
            true => command.pattern_files(0, [self.save(Export::Patterns)]).pattern_input(exported),
            false => command.pattern_files(origin.typed, &origin.files).pattern_input(origin.format),
        };
        command.input(corpus.source.format).files(files)
    }

    fn remark(&self) -> String {
        let describe =
            |&export: &Export| format!("{} as {}", export.label().to_lowercase(), self.bench.export_name(export));
        let exports: Vec<String> = self.exports.iter().map(describe).collect();
        if exports.is_empty() { String::new() } else { format!("First export {}.", exports.join(", and ")) }
    }
}
