//! The systems of equations that can be shown, the window's and the user's own, each solved up to any equation.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use proxima_engine::Side;
use proxima_engine::equations::{Method, ParseError, Solution, System};
use proxima_engine::input::read_text;
use proxima_engine::pipeline::{Explanation, InferenceGraph, Masks};

use crate::advice::without_advice;
use crate::job::{Derived, Job, Outcome, Wake};
use crate::{Viewport, samples};

/// A system of up to this many equations is solved between two frames.
const QUICK: usize = 200;

pub(crate) struct Solved {
    pub applied: usize,
    pub solution: Solution,
    /// For each block that the alphabet has, its letters.
    pub known: HashMap<usize, Vec<char>>,
    /// For a window's system, the graph of S, which says which of those letters are red.
    pub graph: Option<InferenceGraph>,
    /// Whether the window's masks keep other letters too.
    pub has_cover: bool,
}

impl Solved {
    fn new(system: &System, window: Option<&Explanation>, applied: usize) -> Outcome<Self> {
        let solution = system.prefix(applied).try_solve(Method::Auto).map_err(|error| error.to_string())?;
        let mut known = HashMap::new();
        if let Some((window, string)) = window.zip(system.find("D")) {
            let mut letters = window.alphabet().into_iter();
            for run in solution.runs(string, 0..u64::MAX) {
                known.insert(run.block, letters.by_ref().take(run.length as usize).collect());
            }
        }
        let graph = window.map(|window| window.graph(usize::MAX));
        let masked = |masks: &Masks| masks.masked(Side::Text, 0..usize::MAX);
        let has_cover =
            window.zip(graph.as_ref()).is_some_and(|(run, graph)| masked(run.masks()) < masked(graph.masks()));
        Ok(Self { applied, solution, known, graph, has_cover })
    }
}

/// A system and how much of it is applied.
pub(crate) struct Stepper {
    pub system: Arc<System>,
    /// The run that wrote the system, unless the user did.
    window: Option<Arc<Explanation>>,
    /// Where the system comes from.
    pub title: String,
    pub applied: usize,
    pub solved: Derived<usize, Solved>,
    pub viewport: Viewport,
}

impl Stepper {
    pub(crate) fn new(system: System, window: Option<Arc<Explanation>>, title: String) -> Self {
        let viewport = Viewport::whole(system.strings().iter().map(|string| string.length).max().unwrap_or(0));
        let applied = system.equations().len();
        Self { system: Arc::new(system), window, title, applied, solved: Derived::default(), viewport }
    }

    pub(crate) fn apply(&mut self, count: usize) {
        self.applied = count.min(self.system.equations().len());
    }

    /// The track, and the start of the last equation on it.
    pub(crate) fn track(&mut self) -> (&mut Viewport, Option<u64>) {
        let last = self.applied.checked_sub(1).map(|last| self.system.equations()[last].left.1);
        (&mut self.viewport, last)
    }

    fn refresh(&mut self, wake: &Wake) {
        let applied = self.applied;
        if applied + self.system.strings().len() <= QUICK
            && !self.solved.has(&applied)
            && let Ok(solved) = Solved::new(&self.system, self.window.as_deref(), applied)
        {
            return self.solved.set(applied, solved);
        }
        self.solved.want(applied, wake, || {
            let (system, window) = (Arc::clone(&self.system), self.window.clone());
            move |_: &_| Solved::new(&system, window.as_deref(), applied)
        });
    }
}

#[derive(Default)]
pub(crate) struct Systems {
    pub window: Option<Stepper>,
    /// The last text that had no errors.
    own: Option<Stepper>,
    text: String,
    pub errors: Vec<(usize, String)>,
    /// The file that holds just this text.
    pub path: Option<PathBuf>,
    pub shows_own: bool,
    loading: Option<Job<(PathBuf, String, System)>>,
}

impl Systems {
    pub(crate) fn shown_mut(&mut self) -> Option<&mut Stepper> {
        if self.shows_own { self.own.as_mut() } else { self.window.as_mut() }
    }

    pub(crate) fn shown(&self) -> Option<&Stepper> {
        if self.shows_own { self.own.as_ref() } else { self.window.as_ref() }
    }

    /// The system on show, as a file.
    pub(crate) fn source(&self) -> Option<&dyn std::fmt::Display> {
        if self.shows_own { Some(&self.text) } else { self.window.as_ref().map(|window| &window.system as _) }
    }

    pub(crate) fn show_own(&mut self, own: bool) {
        self.shows_own = own;
        if own && self.text.is_empty() && self.own.is_none() {
            self.show_sample();
        }
    }

    /// The user's text, or until there is one, an example.
    pub(crate) fn text(&self) -> &str {
        if self.own.is_none() && self.text.is_empty() { samples::SYSTEM } else { &self.text }
    }

    /// Shows what the user has typed instead, and says no, if that would be lost.
    pub(crate) fn show_sample(&mut self) -> bool {
        let is_free = self.path.is_some() || self.text.trim().is_empty() || self.text == samples::SYSTEM;
        self.set_text(if is_free { samples::SYSTEM.to_owned() } else { self.text.clone() });
        is_free
    }

    pub(crate) fn set_text(&mut self, text: String) {
        if text != self.text || self.own.is_none() {
            let parsed = System::parse(&text);
            self.take(text, parsed, None);
        }
        self.shows_own = true;
    }

    fn take(&mut self, text: String, parsed: Result<System, ParseError>, path: Option<PathBuf>) {
        self.errors.clear();
        match parsed {
            Ok(system) => self.own = Some(Stepper::new(system, None, "Your system".to_owned())),
            Err(error) => self.errors.extend(error.lines.iter().map(|line| (line.number, line.reason.to_string()))),
        }
        (self.text, self.path, self.shows_own, self.loading) = (text, path, true, None);
    }

    /// A file with errors is refused, since it would replace what the user has typed.
    pub(crate) fn load(&mut self, path: PathBuf, wake: &Wake) {
        self.loading = Some(Job::start(wake, move |_| {
            let text = read_text(&path).map_err(without_advice)?;
            let system = System::parse(&text).map_err(|error| format!("{}: {}", path.display(), error.lines[0]))?;
            Ok((path, text, system))
        }));
    }

    pub(crate) fn collect(&mut self) -> Outcome<()> {
        if let Some((path, text, system)) = Job::collect(&mut self.loading).transpose()? {
            self.take(text, Ok(system), Some(path));
        }
        Ok(())
    }

    /// Solves the system on show, if it is `visible`, and lets go of the work on any other.
    pub(crate) fn refresh(&mut self, visible: bool, wake: &Wake) {
        for (stepper, own) in [(&mut self.own, true), (&mut self.window, false)] {
            match stepper {
                Some(stepper) if visible && own == self.shows_own => stepper.refresh(wake),
                Some(stepper) => stepper.solved.rest(),
                None => {}
            }
        }
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.loading.is_some() || self.shown().is_some_and(|stepper| stepper.solved.is_busy())
    }

    pub(crate) fn cancel(&mut self) {
        self.loading = None;
        self.shown_mut().into_iter().for_each(|stepper| stepper.solved.cancel());
    }
}
