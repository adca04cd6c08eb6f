//! The Equations view: a solution as blocks, the equations, and the grammar's rules.

use std::ops::Range;

use proxima_engine::Side;
use proxima_engine::equations::{Declaration, Rule};
use proxima_engine::report::{counted, grouped};

use crate::systems::{Solved, Stepper};
use crate::{Blank, Cell, Demo, Paint, Viewport, Workbench};

/// How many blocks of a cell are looked through for a known letter.
const LOOKED_AT: usize = 64;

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
        self.systems.text()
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
        let positions =
            counted(self.strings().iter().map(|string| string.length).sum::<u64>(), "position", "positions");
        let letters = counted(self.solved.solution.letters(), "different letter", "different letters");
        let equations = counted(self.solved.applied, "equation", "equations");
        format!("{}: under {equations}, {positions} hold {letters}.", self.stepper.title)
    }

    /// The size of the solution, and the part of it that is visible.
    pub fn caption(&self) -> String {
        let Range { start, end } = self.viewport().range();
        format!(
            "{} · positions [{}..{})",
            counted(self.solved.solution.blocks().len(), "block", "blocks"),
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
        let Solved { solution, known, applied, .. } = self.solved;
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
                (cell.paint, cell.mostly) = self.paints_of_known(string, &columns);
                cell.letter = (columns.end - columns.start == 1).then_some(*letter);
                let (spelled, fresh): (Vec<_>, Vec<_>) =
                    runs().take(LOOKED_AT).partition(|run| known.contains_key(&run.block));
                let [spelled, others] = [&spelled, &fresh].map(|runs| runs.iter().map(|run| run.length).sum::<u64>());
                let longest = fresh.iter().max_by_key(|run| run.length).filter(|_| others > spelled);
                cell.mostly = longest.map_or(cell.mostly, |run| Paint::Block(run.block));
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

    /// The paint of a cell with known letters and that of most of them, which for P and T are those of the Mask view.
    fn paints_of_known(&self, string: usize, columns: &Range<u64>) -> (Paint, Paint) {
        let (side, graph) = match (self.strings()[string].name.as_str(), &self.solved.graph) {
            ("P", Some(graph)) => (Side::Pattern, graph),
            ("T", Some(graph)) => (Side::Text, graph),
            _ => return (Paint::Known, Paint::Known),
        };
        let origin = graph.masks().span(side).start;
        let positions = origin + columns.start as usize..origin + columns.end as usize;
        match graph.masks().kept(side, positions.clone()) {
            0 => (Paint::Cover, Paint::Cover),
            red if 2 * red < positions.len() && self.solved.has_cover => (Paint::Red, Paint::Cover),
            _ => (Paint::Red, Paint::Red),
        }
    }

    /// The paints of known letters that can occur, each with its meaning in a few words.
    pub fn legend(&self) -> Vec<(Paint, &'static str)> {
        let cover = self.solved.has_cover.then_some((Paint::Cover, "kept: in the cover"));
        let paints = [Some((Paint::Red, "kept: edited")), cover, Some((Paint::Known, "alphabet"))];
        if self.solved.known.is_empty() { Vec::new() } else { paints.into_iter().flatten().collect() }
    }

    /// What the names in the equations and the rules stand for.
    pub fn key(&self) -> &'static str {
        match self.solved.graph {
            Some(_) => {
                "D lists the letters that were learned. b3 is a block, and r25 a rule that joins or repeats others."
            }
            None => "b3 is a block of different letters, and r25 a rule that joins or repeats others.",
        }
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
            (Rule::Block(length), None) => counted(length, "fresh letter", "fresh letters"),
            (Rule::Concat(left, right), _) => format!("{} {}", label(left), label(right)),
            (Rule::Power(unit, times), _) => format!("{} × {}", label(unit), grouped(times)),
        };
        Some(format!("{} = {right}", solution.label(rule)))
    }
}
