//! The command that repeats a query.

use std::fmt;
use std::ops::RangeInclusive;
use std::path::Path;

use proxima_engine::assay::pcr::USUAL_SIZES;
use proxima_engine::search::{Engine, Hit, Query};
use proxima_engine::{Metric, input, report};

use super::Threshold;
use super::shell::{self, path_word};

/// A `proxima` command with the options that differ from their defaults. It displays quoted for a POSIX shell.
///
/// ```
/// use proxima_engine::input::Pattern;
/// use proxima_workbench::options::CommandLine;
/// use proxima_engine::report::Format;
/// use proxima_engine::search::Query;
///
/// let mut query = Query::default();
/// (query.patterns, query.k) = (vec![Pattern::unnamed("disk full")], 2);
/// let command = CommandLine::search(&query, Format::Csv).files(["app.log"]);
/// assert_eq!(command.to_string(), "proxima search -p 'disk full' -k 2 --format csv app.log");
/// ```
#[derive(Clone, Debug)]
pub struct CommandLine {
    program: &'static str,
    subcommand: Option<&'static str>,
    typed: Vec<String>,
    pattern_files: Vec<String>,
    options: Vec<String>,
    files: Vec<String>,
}

impl CommandLine {
    /// The command that opens the terminal workbench on this query.
    pub fn workbench(query: &Query) -> Self {
        Self::new(None, query, Engine::Quantum)
    }

    /// The command that prints this query's hits.
    pub fn search(query: &Query, format: report::Format) -> Self {
        let command = Self::new(Some("search"), query, Engine::Classical);
        command.unless_default("--format", format.name(), report::Format::default().name())
    }

    /// The command that prints the products of this query's patterns as primers.
    pub fn pcr(query: &Query, sizes: &RangeInclusive<usize>) -> Self {
        // `pcr` has its own default metric, needs no flag for ambiguity codes, and goes by the classical hits here.
        let mut rest = query.clone().with_engine(Engine::Classical).with_metric(Metric::default());
        rest.iupac = false;
        Self::new(Some("pcr"), &rest, Engine::Classical)
            .unless_default("--metric", query.metric, Metric::Mismatch)
            .unless_default("--min-size", sizes.start(), USUAL_SIZES.start())
            .unless_default("--max-size", sizes.end(), USUAL_SIZES.end())
    }

    /// The command that explains the window of a hit, which lies in the record with this id in this file.
    pub fn explain(query: &Query, file: impl AsRef<Path>, record: &str, hit: Hit) -> Self {
        let mut command = Self::new(Some("explain"), query, query.engine);
        command = command.option("--hit-file", path_word(file.as_ref())).option("--record", record);
        command = command.option("--start", hit.start).option("--hit-strand", hit.strand);
        if query.patterns.len() > 1 { command.option("--hit-pattern", hit.pattern + 1) } else { command }
    }

    fn new(subcommand: Option<&'static str>, query: &Query, default_engine: Engine) -> Self {
        let typed = query.patterns.iter().map(|pattern| pattern.text.clone()).collect();
        let default = Query::default();
        let (pattern_files, options, files) = Default::default();
        let mut command = Self { program: "proxima", subcommand, typed, pattern_files, options, files }
            .unless_default("-k", Threshold::of(query), Threshold::of(&default))
            .unless_default("--metric", query.metric, default.metric)
            .unless_default("--engine", query.engine, default_engine)
            .unless_default("--strand", query.strands, default.strands)
            .if_given("--region", query.region)
            .if_given("--exact", query.exact)
            .unless_default("--seed", query.seed, default.seed)
            .unless_default("--error", format!("{:?}", query.error), format!("{:?}", default.error))
            .unless_default("--verifier", query.verifier, default.verifier);
        let flags = [
            ("-i", query.ignore_case),
            ("--iupac", query.iupac),
            ("--circular", query.circular),
            ("--no-scout", !query.scout),
            ("--fewest-gaps", query.fewest_gaps),
            ("--all", query.all),
            ("--best", query.best),
        ];
        command.options.extend(flags.into_iter().filter(|(_, set)| *set).map(|(flag, _)| flag.to_owned()));
        command
    }

    /// The same arguments for another program.
    pub fn program(self, program: &'static str) -> Self {
        Self { program, ..self }
    }

    /// Says that only the first `typed` patterns were typed, and the rest came from these files.
    pub fn pattern_files(mut self, typed: usize, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        self.typed.truncate(typed);
        self.pattern_files = paths.into_iter().map(|path| path_word(path.as_ref())).collect();
        self
    }

    /// Names the files of features, which only a workbench takes.
    pub fn feature_files(self, paths: &[impl AsRef<Path>]) -> Self {
        paths.iter().fold(self, |command, path| command.option("--features", path_word(path.as_ref())))
    }

    /// Says how the files of patterns were read.
    pub fn pattern_input(self, format: input::PatternFormat) -> Self {
        self.unless_default("--pattern-input", format.name(), input::PatternFormat::default().name())
    }

    /// Says how the files were read.
    pub fn input(self, format: input::Format) -> Self {
        self.unless_default("--input", format.name(), input::Format::default().name())
    }

    /// Names the files that are searched.
    pub fn files(mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        self.files = paths.into_iter().map(|path| path_word(path.as_ref())).collect();
        if self.files.len() == 1
            && let Some(at) = self.options.iter().position(|word| word == "--hit-file")
        {
            self.options.drain(at..at + 2);
        }
        self
    }

    /// The program's name and its arguments, unquoted.
    pub fn words(&self) -> Vec<&str> {
        let typed = self.typed.iter().flat_map(|text| ["-p", text]);
        let pattern_files = self.pattern_files.iter().flat_map(|path| ["-f", path]);
        let rest = self.options.iter().chain(&self.files).map(String::as_str);
        [self.program].into_iter().chain(self.subcommand).chain(typed).chain(pattern_files).chain(rest).collect()
    }

    fn option(mut self, flag: &str, value: impl ToString) -> Self {
        self.options.extend([flag.to_owned(), value.to_string()]);
        self
    }

    fn if_given(self, flag: &str, value: Option<impl ToString>) -> Self {
        value.into_iter().fold(self, |command, value| command.option(flag, value))
    }

    fn unless_default<T: PartialEq + ToString>(self, flag: &str, value: T, default: T) -> Self {
        if value == default { self } else { self.option(flag, value) }
    }
}

impl fmt::Display for CommandLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&shell::line(self.words()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proxima_engine::input::Pattern;

    #[test]
    fn awkward_words_are_quoted() {
        let mut query = Query::default();
        query.patterns = ["it's", "a\tb'"].map(Pattern::unnamed).into();
        let command = CommandLine::search(&query, report::Format::Human).files(["-x", "-"]);
        assert_eq!(command.to_string(), r#"proxima search -p "it's" -p $'a\011b\047' ./-x -"#);
    }

    #[test]
    fn patterns_from_a_file_are_not_spelled_out() {
        let mut query = Query::default();
        query.patterns = ["AC", "GT", "TT"].map(Pattern::unnamed).into();
        let command = CommandLine::workbench(&query).pattern_files(1, ["more.fa"]);
        assert_eq!(command.to_string(), "proxima -p AC -f more.fa --engine classical");
    }

    #[test]
    fn the_options_parse_back_to_the_query() {
        use clap::Parser;

        #[derive(Parser)]
        struct Cli {
            #[command(flatten)]
            args: crate::options::QueryArgs,
        }
        let mut unusual = Query::default();
        unusual.patterns = ["-k", "two words"].map(Pattern::unnamed).into();
        unusual.k = 3;
        unusual.metric = proxima_engine::Metric::Mismatch;
        unusual.engine = Engine::Quantum;
        unusual.strands = proxima_engine::search::Strands::Reverse;
        unusual.ignore_case = true;
        unusual.iupac = true;
        unusual.circular = true;
        unusual.all = true;
        unusual.best = true;
        unusual.seed = u64::MAX;
        unusual.error = 1.25e-30;
        unusual.verifier = proxima_engine::pipeline::Verifier::Gap;
        unusual.scout = false;
        let mut partial = Query::default();
        (partial.rate, partial.region) = ("2.5%".parse().ok(), "-30:-1".parse().ok());
        (partial.exact, partial.fewest_gaps) = ("-3:-1".parse().ok(), true);
        for (query, format) in
            [(Query::default(), input::Format::Auto), (unusual, input::Format::Raw), (partial, input::Format::Auto)]
        {
            let args = Cli::parse_from(CommandLine::workbench(&query).input(format).words()).args;
            assert_eq!((args.query(Engine::Quantum).unwrap().0, args.input()), (query, format));
        }
    }
}
