//! The Equations view: a system, the window's or the user's own, solved up to any of its equations.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::corpus::explain;
use super::job::{Derived, Job, Outcome, Wake};
use super::words::counted;
use super::{Blank, Cell, Demo, Paint, Viewport, Workbench, samples};
use crate::equations::{Declaration, Method, ParseError, Rule, Solution, System};
use crate::input::read_text;
use crate::report::grouped;

/// A system of up to this many equations is solved between two frames.
const QUICK: usize = 200;
/// How many blocks of a cell are looked through for a known letter.
const LOOKED_AT: usize = 64;

/// The string of a window's system whose letters are known, and those letters.
pub(super) type Alphabet = (usize, Vec<char>);

struct Solved {
    applied: usize,
    solution: Solution,
    /// For each block that the alphabet has, its letters.
    known: HashMap<usize, Vec<char>>,
}

impl Solved {
    fn new(system: &System, alphabet: Option<&Alphabet>, applied: usize) -> Self {
        let solution = system.prefix(applied).solve(Method::Auto);
        let mut known = HashMap::new();
        if let Some((string, letters)) = alphabet {
            let mut letters = letters.iter().copied();
            for run in solution.runs(*string, 0..u64::MAX) {
                known.insert(run.block, letters.by_ref().take(run.length as usize).collect());
            }
        }
        Self { applied, solution, known }
    }
}

/// A system and how much of it is applied.
pub(super) struct Stepper {
    system: Arc<System>,
    alphabet: Option<Alphabet>,
    /// Where the system comes from.
    title: String,
    applied: usize,
    solved: Derived<usize, Solved>,
    viewport: Viewport,
}

impl Stepper {
    pub(super) fn new(system: System, alphabet: Option<Alphabet>, title: String) -> Self {
        let viewport = Viewport::whole(system.strings().iter().map(|string| string.length).max().unwrap_or(0));
        let applied = system.equations().len();
        Self { system: Arc::new(system), alphabet, title, applied, solved: Derived::default(), viewport }
    }

    pub(super) fn apply(&mut self, count: usize) {
        self.applied = count.min(self.system.equations().len());
    }

    /// The track, and the start of the last equation on it.
    pub(super) fn track(&mut self) -> (&mut Viewport, Option<u64>) {
        let last = self.applied.checked_sub(1).map(|last| self.system.equations()[last].left.1);
        (&mut self.viewport, last)
    }

    fn refresh(&mut self, wake: &Wake) {
        let applied = self.applied;
        if applied + self.system.strings().len() <= QUICK && !self.solved.has(&applied) {
            return self.solved.set(applied, Solved::new(&self.system, self.alphabet.as_ref(), applied));
        }
        self.solved.want(applied, wake, || {
            let (system, alphabet) = (Arc::clone(&self.system), self.alphabet.clone());
            move |_: &_| Ok(Solved::new(&system, alphabet.as_ref(), applied))
        });
    }
}

#[derive(Default)]
pub(super) struct Systems {
    pub window: Option<Stepper>,
    /// The last text that had no errors.
    own: Option<Stepper>,
    text: String,
    errors: Vec<(usize, String)>,
    /// The file that holds just this text.
    pub path: Option<PathBuf>,
    pub shows_own: bool,
    loading: Option<Job<(PathBuf, String, System)>>,
}

impl Systems {
    pub(super) fn shown_mut(&mut self) -> Option<&mut Stepper> {
        if self.shows_own { self.own.as_mut() } else { self.window.as_mut() }
    }

    fn shown(&self) -> Option<&Stepper> {
        if self.shows_own { self.own.as_ref() } else { self.window.as_ref() }
    }

    /// The system on show, as a file.
    pub(super) fn source(&self) -> Option<&dyn std::fmt::Display> {
        if self.shows_own { Some(&self.text) } else { self.window.as_ref().map(|window| &window.system as _) }
    }

    pub(super) fn show_own(&mut self, own: bool) {
        self.shows_own = own;
        if own && self.text.is_empty() && self.own.is_none() {
            self.show_sample();
        }
    }

    pub(super) fn show_sample(&mut self) {
        self.set_text(samples::SYSTEM.to_owned());
    }

    pub(super) fn set_text(&mut self, text: String) {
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
    pub(super) fn load(&mut self, path: PathBuf, wake: &Wake) {
        self.loading = Some(Job::start(wake, move |_| {
            let text = read_text(&path).map_err(explain)?;
            let system = System::parse(&text).map_err(|error| format!("{}: {}", path.display(), error.lines[0]))?;
            Ok((path, text, system))
        }));
    }

    pub(super) fn collect(&mut self) -> Outcome<()> {
        if let Some((path, text, system)) = Job::collect(&mut self.loading).transpose()? {
            self.take(text, Ok(system), Some(path));
        }
        Ok(())
    }

    /// Solves the system on show, if it is `visible`, and lets go of the work on any other.
    pub(super) fn refresh(&mut self, visible: bool, wake: &Wake) {
        for (stepper, own) in [(&mut self.own, true), (&mut self.window, false)] {
            match stepper {
                Some(stepper) if visible && own == self.shows_own => stepper.refresh(wake),
                Some(stepper) => stepper.solved.rest(),
                None => {}
            }
        }
    }

    pub(super) fn is_busy(&self) -> bool {
        self.loading.is_some() || self.shown().is_some_and(|stepper| stepper.solved.is_busy())
    }

    pub(super) fn cancel(&mut self) {
        self.loading = None;
        self.shown_mut().into_iter().for_each(|stepper| stepper.solved.cancel());
    }
}

impl Workbench {
    /// The Equations view.
    pub fn equations(&self) -> Result<Equations<'_>, Blank> {
        if let Some((line, reason)) = self.systems.errors.first().filter(|_| self.systems.shows_own) {
            return Err(Blank::new(format!("Your system has an error in line {line}: {reason}.")));
        } else if !self.systems.shows_own {
            self.trace().map_err(|blank| blank.offering(Demo::Equations))?;
        }
        let none = || Blank::new("The run kept no alignment in this window, so it has no equations.");
        let stepper = self.systems.shown().ok_or_else(|| none().offering(Demo::Equations))?;
        let solved = stepper.solved.latest().ok_or_else(|| Blank::new("Solving…"))?;
        Ok(Equations { stepper, solved: solved.as_ref().map_err(Blank::new)? })
    }

    /// Whether the Equations view shows the user's own system, rather than the window's.
    pub fn shows_own_system(&self) -> bool {
        self.systems.shows_own
    }

    /// The text of the user's own system. Until there is one, it is an example.
    pub fn system_text(&self) -> &str {
        if self.systems.own.is_none() && self.systems.text.is_empty() { samples::SYSTEM } else { &self.systems.text }
    }

    /// The errors in that text: a 1-based line and the reason.
    pub fn system_errors(&self) -> &[(usize, String)] {
        &self.systems.errors
    }
}

/// A system, and the solution of its first equations.
#[derive(Clone, Copy)]
pub struct Equations<'a> {
    stepper: &'a Stepper,
    solved: &'a Solved,
}

impl<'a> Equations<'a> {
    /// What the equations have achieved.
    pub fn headline(&self) -> String {
        let positions = counted(self.strings().iter().map(|string| string.length).sum::<u64>(), "position");
        let letters = counted(self.solved.solution.letters(), "different letter");
        let equations = counted(self.solved.applied, "equation");
        format!("{}: under {equations}, {positions} hold {letters}.", self.stepper.title)
    }

    /// The size of the solution, and the part of it that is visible.
    pub fn caption(&self) -> String {
        let Range { start, end } = self.viewport().range();
        format!(
            "{} · positions [{}..{})",
            counted(self.solved.solution.blocks().len(), "block"),
            grouped(start),
            grouped(end)
        )
    }

    /// The strings.
    pub fn strings(&self) -> &'a [Declaration] {
        self.stepper.system.strings()
    }

    /// The visible positions, the same for all strings.
    pub fn viewport(&self) -> Viewport {
        self.stepper.viewport
    }

    /// One of the strings in the viewport's [`cells`](Viewport::cells). Both sides of the last equation are lit.
    pub fn cells(&self, string: usize, cells: usize) -> Vec<Cell> {
        let Solved { solution, known, applied } = self.solved;
        let last = applied.checked_sub(1).map(|last| self.stepper.system.equations()[last]);
        let cell = |columns: Range<u64>| {
            let mut cell = Cell::new(columns.clone(), Paint::Outside);
            let runs = || solution.runs(string, columns.clone());
            cell.paint_blocks(runs().map(|run| (run.block, run.offset)));
            cell.position = (cell.paint != Paint::Outside).then_some(columns.start);
            if !known.is_empty()
                && let Some(letter) =
                    runs().take(LOOKED_AT).find_map(|run| known.get(&run.block)?.get(run.offset as usize))
            {
                (cell.paint, cell.letter) = (Paint::Known, (columns.end - columns.start == 1).then_some(*letter));
                cell.mostly = Paint::Known;
            }
            cell.lit = last.is_some_and(|last| {
                let meets = |(of, start): (usize, u64)| {
                    of == string && start < columns.end && columns.start < start + last.length
                };
                meets(last.left) || meets(last.right)
            });
            cell
        };
        self.viewport().cells(cells).map(cell).collect()
    }

    /// The number of equations.
    pub fn count(&self) -> usize {
        self.stepper.system.equations().len()
    }

    /// How many of them are applied.
    pub fn applied(&self) -> usize {
        self.stepper.applied
    }

    /// An equation as it would be typed.
    pub fn equation(&self, index: usize) -> Option<String> {
        Some(self.stepper.system.display(*self.stepper.system.equations().get(index)?).to_string())
    }

    /// The number of lines of the grammar: one for each string, then one for each rule.
    pub fn rules(&self) -> usize {
        self.strings().len() + self.solved.solution.rules().len()
    }

    /// How the block that a line of the grammar defines is drawn, if it defines one.
    pub fn rule_paint(&self, index: usize) -> Option<Paint> {
        let rule = index.checked_sub(self.strings().len())?;
        let paint = if self.solved.known.contains_key(&rule) { Paint::Known } else { Paint::Block(rule) };
        matches!(self.solved.solution.rules().get(rule)?, Rule::Block(_)).then_some(paint)
    }

    /// A line of the grammar. `b3` is the block that is drawn as 3.
    pub fn rule(&self, index: usize) -> Option<String> {
        let solution = &self.solved.solution;
        let Some(rule) = index.checked_sub(self.strings().len()) else {
            let root = solution.root(index).map_or("the empty string".to_owned(), |root| solution.label(root));
            return Some(format!("{} = {root}", self.strings()[index].name));
        };
        let label = |rule: u32| solution.label(rule as usize);
        let right = match (*solution.rules().get(rule)?, self.solved.known.get(&rule)) {
            (Rule::Block(_), Some(letters)) => format!("'{}'", String::from_iter(letters)),
            (Rule::Block(length), None) => counted(length, "fresh letter"),
            (Rule::Concat(left, right), _) => format!("{} {}", label(left), label(right)),
            (Rule::Power(unit, times), _) => format!("{} × {}", label(unit), grouped(times)),
        };
        Some(format!("{} = {right}", solution.label(rule)))
    }
}
