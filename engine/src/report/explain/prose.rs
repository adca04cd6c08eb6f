//! The run in words, for someone who has not read the paper.

use std::fmt::Write;
use std::ops::Range;

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::Explained;
use crate::equations::{Run, Symbol, Xslp};
use crate::pipeline::{Case, Masks, Step};
use crate::report::human::{self, BOLD, DIM};
use crate::report::{Look, against_reading, counted, escape, escape_char, grouped, location};
use crate::search::Strand;
use crate::{Letters, Metric, Side};

/// Longer lines of prose are hard to read.
const PROSE: usize = 100;

/// How many of a list are shown before it is cut short.
const SHOWN: usize = 8;

/// How many of several steps that are alike are shown.
const ALIKE: usize = 2;

/// About how many lines a mask's blocks take.
const MASK_LINES: usize = 3;

/// The room before a mask.
const LABEL: usize = "  P#  ".len();

/// The letters shown at each end of a long run of known ones.
const EDGE: usize = 6;

const SIDES: [Side; 2] = [Side::Pattern, Side::Text];

const IDEA: &str = "The quantum algorithm tries not to read its input. It cuts the text into overlapping windows, \
    and in each it learns a few alignments of the pattern P with the text T. They say which letters must be equal, \
    mostly without saying what they are. That is enough to build masked strings P# and T# with the same hits.";

pub(super) fn tell(explained: &Explained<'_>, look: Look) -> String {
    let mut page = Page { out: String::new(), look, width: look.width.min(PROSE), explained };
    page.window();
    page.steps();
    page.selected();
    page.masks();
    page.hits();
    page.cost();
    page.out
}

/// How much of each string is hidden.
fn shares(masks: &Masks) -> [String; 2] {
    SIDES.map(|side| {
        let (masked, length) = (masks.masked(side, masks.span(side)), masks.span(side).len());
        // Rounded down, so that 100% means all.
        let percent = (1000.0 * masked as f64 / length.max(1) as f64).floor() / 10.0;
        format!("{} of {} ({percent}%)", grouped(masked), counted(length, "letter", "letters"))
    })
}

struct Page<'a> {
    out: String,
    look: Look,
    width: usize,
    explained: &'a Explained<'a>,
}

impl Page<'_> {
    fn window(&mut self) {
        let Explained { file, record, strand, run, .. } = *self.explained;
        self.paragraph("", IDEA);
        self.heading("Window");
        let reversed = if strand == Strand::Reverse { ", reverse-complemented" } else { "" };
        let m = counted(self.explained.letters().len(), "letter", "letters");
        self.paragraph("  P       ", &format!("{} ({m}{reversed})", escape(self.explained.name())));
        let n = counted(run.window().len(), "letter", "letters");
        self.paragraph("  T       ", &format!("{} of {} ({n})", location(record, run.window()), escape(file)));
        let k = match run.metric() {
            Metric::Edit => counted(run.k(), "edit", "edits"),
            Metric::Mismatch => counted(run.k(), "mismatch", "mismatches"),
        };
        let Range { start, end } = self.explained.run.starts();
        self.paragraph(
            "  Finds   ",
            &format!("hits with at most {k} that start at {} to {}", grouped(start + 1), grouped(end)),
        );
    }

    fn steps(&mut self) {
        let steps = self.explained.run.steps();
        self.heading("Steps");
        for alike in steps.chunk_by(|a, b| (a.depth, a.title()) == (b.depth, b.title())) {
            let (shown, rest) = alike.split_at(if alike.len() > 2 * ALIKE { ALIKE } else { alike.len() });
            for step in shown {
                self.step(step.title(), std::slice::from_ref(step));
                self.paragraph(&"  ".repeat(step.depth + 2), &escape(&step.sentence()));
            }
            if !rest.is_empty() {
                self.step(&format!("{} ({} more)", rest[0].title(), grouped(rest.len())), rest);
            }
        }
        self.out.push('\n');
        let key = "A query looks at one letter, or at many in superposition. A step's queries include those of the steps \
            under it. An exact step is sampled from its circuit's true outcomes; a modelled one has a search within a \
            search, and charges the inner one a fixed budget.";
        self.paragraph("  ", key);
    }

    /// The title of steps of one depth, with their queries at the right margin.
    fn step(&mut self, title: &str, steps: &[Step]) {
        let queries = counted(steps.iter().map(|step| step.queries).sum::<u64>(), "query  ", "queries");
        let figures =
            format!(" {queries}  {}", if steps.iter().any(|step| step.modelled) { "modelled" } else { "exact   " });
        let indent = "  ".repeat(steps[0].depth + 1);
        let dots = self.width.saturating_sub(indent.len() + title.width() + 1 + figures.len());
        self.out.push_str(&indent);
        self.look.paint(&mut self.out, BOLD, title);
        self.look.paint(&mut self.out, DIM, &format!(" {}", ".".repeat(dots)));
        self.line(Style::new(), figures.trim_end());
    }

    fn selected(&mut self) {
        let selected = self.explained.run.selected();
        self.heading("The set S");
        if selected.is_empty() {
            return self.paragraph("  ", "No alignment was learned, so the masks say nothing about P or T.");
        }
        self.paragraph("  ", "The alignments that were learned. They may cost more than k, and need not be hits.");
        for member in selected.iter().take(SHOWN) {
            let place = format!("  {}  cost {}  ", location(self.explained.record, member.text()), member.cost());
            let (mut cigar, room) = (member.cigar(), self.width.saturating_sub(place.width()).max(20));
            if cigar.len() > room {
                cigar.truncate(cigar[..room - 1].trim_end_matches(|letter: char| letter.is_ascii_digit()).len());
                cigar.push('…');
            }
            self.line(Style::new(), &(place + &cigar));
        }
        self.more(selected.len(), SHOWN);
    }

    fn masks(&mut self) {
        let run = self.explained.run;
        let (papers, trimmed) = (run.masks(), run.trimmed().masks());
        let hidden = |masks: &Masks| SIDES.map(|side| masks.masked(side, masks.span(side)));
        self.heading("Masks");
        let [pattern, text] = shares(papers);
        self.paragraph("  ", &format!("P# hides {pattern} and T# hides {text}."));
        let mut drawn = vec![("#", papers)];
        if hidden(trimmed) == hidden(papers) {
            self.paragraph("  ", "Trimming them hides no more: S and the hits need every letter that they keep.");
        } else {
            let [pattern, text] = shares(trimmed);
            let trimming = format!(
                "With edits, the run must learn a cover of further letters before it knows the hits. The trimmed masks \
                 P' and T' keep only those that the hits turn out to need: P' hides {pattern} and T' hides {text}."
            );
            self.paragraph("  ", &trimming);
            drawn.push(("'", trimmed));
        }
        self.out.push('\n');
        self.paragraph("  ", "A dot is hidden. Where a mask is drawn to scale, # has known letters in it.");
        self.pictures(Side::Pattern, "P", self.explained.letters(), &drawn);
        self.pictures(Side::Text, "T", self.explained.record.letters().slice(run.window()), &drawn);
        self.out.push('\n');
        self.paragraph(
            "  ",
            "Hidden letters come in blocks. [b1:40] is block 1, of 40 letters, the same wherever it stands in a pair \
             of masks.",
        );
        for (mark, masks) in drawn {
            self.blocks(&masks.strings, Side::Pattern, &format!("P{mark}"));
            self.blocks(&masks.strings, Side::Text, &format!("T{mark}"));
        }
    }

    /// The string over its masks if they fit on a line, and otherwise the masks to scale. Each comes with its mark.
    fn pictures(&mut self, side: Side, name: &str, letters: Letters<'_>, drawn: &[(&str, &Masks)]) {
        let (length, room) = (drawn[0].1.span(side).len(), self.width - LABEL);
        let plain: String = letters.iter().take(length.min(room)).map(escape_char).collect();
        let fits = length <= room && plain.width() == length;
        if fits {
            let _ = writeln!(self.out, "  {name}   {plain}");
        }
        let cells = length.min(room);
        for (mark, masks) in drawn {
            let masks = &masks.strings;
            let cell = |i: usize| {
                let (start, end) = (i * length / cells, (i + 1) * length / cells);
                match masks.symbol(side, start) {
                    Symbol::Letter(letter) if fits => escape_char(letter),
                    _ if masks.rank(side, end) - masks.rank(side, start) == end - start => '·',
                    _ => '#',
                }
            };
            let _ = writeln!(self.out, "  {name}{mark}  {}", (0..cells).map(cell).collect::<String>());
        }
    }

    /// The start of the mask, block by block, with long runs of known letters folded.
    fn blocks(&mut self, masks: &Xslp, side: Side, name: &str) {
        let (mut words, mut at, length) = (Vec::new(), 0, masks.len(side));
        let mut room = MASK_LINES * (self.width - LABEL);
        while let Some(run) = masks.runs(side, at..length).next().filter(|_| room > 0) {
            let spell =
                |range: Range<usize>| String::from_iter(range.map(|at| escape_char(masks.symbol(side, at).into())));
            let (word, end) = match run {
                Run::Sentinels { block, length, .. } => (format!("[b{block}:{}]", grouped(length)), at + length),
                Run::Letter(_) => match masks.select(side, masks.rank(side, at)).unwrap_or(length) {
                    end if end - at <= 4 * EDGE => (spell(at..end), end),
                    end => {
                        let (front, back) = (spell(at..at + EDGE), spell(end - EDGE..end));
                        (format!("{front}…{}…{back}", grouped(end - at - 2 * EDGE)), end)
                    }
                },
            };
            (room, at) = (room.saturating_sub(word.width() + 1), end);
            words.push(word.replace(' ', "␣"));
        }
        words.extend((at < length).then(|| "…".to_owned()));
        self.paragraph(&format!("  {name}  "), &words.join(" "));
    }

    fn hits(&mut self) {
        let hits = self.explained.run.occurrences();
        self.heading("Hits");
        let Some(&best) = hits.iter().min_by_key(|hit| hit.distance) else {
            return self.paragraph("  ", "None starts in this window.");
        };
        let count = counted(hits.len(), "start is", "starts are");
        self.paragraph("  ", &format!("{count} within the distance. Those that share an end count as one hit."));
        for hit in hits.iter().take(SHOWN) {
            let _ = writeln!(
                self.out,
                "  {}  distance {}",
                location(self.explained.record, hit.start..hit.end),
                hit.distance
            );
        }
        self.more(hits.len(), SHOWN);
        self.heading("The closest hit");
        let ((entry, alignment), look) =
            (self.explained.entry(best), Look::new(self.width - 2).with_colour(self.look.colour));
        let mut drawn = String::new();
        human::hit(&mut drawn, &entry, &alignment, false, look);
        drawn.trim_end().lines().for_each(|line| _ = writeln!(self.out, "  {line}"));
    }

    fn cost(&mut self) {
        let run = self.explained.run;
        self.heading("Cost");
        let widest = grouped(run.cost().total()).len();
        for (stage, queries) in run.cost().iter().filter(|&(_, queries)| queries > 0) {
            let _ = writeln!(self.out, "  {stage:<14}{:>widest$}", grouped(queries));
        }
        let reading = run.reading();
        let is_scouted = self.explained.searcher.query().scout;
        let verdict = match run.case() {
            _ if is_scouted && run.cost().total() >= reading => {
                "Reading is as cheap here: the scout pays off on a long text with few hits."
            }
            Case::Direct if !is_scouted => {
                "This window is read whole, as the paper prescribes; the first step says why."
            }
            _ if run.cost().total() < reading => "That is fewer queries, not less time: the run is a simulation.",
            _ => {
                "Reading is as cheap here: queries grow like the square root of the length, so they pay off on long patterns."
            }
        };
        let total = against_reading(run.cost().total(), reading);
        let shared = match is_scouted {
            true => "The scout and the analysis serve all windows, and reading means all that the scout searched.",
            false => "The pattern is analysed once for all windows.",
        };
        self.paragraph("  ", &format!("{total}. {verdict} {shared}"));
    }

    fn heading(&mut self, title: &str) {
        self.out.push('\n');
        self.line(BOLD.underline(), title);
    }

    fn more(&mut self, all: usize, shown: usize) {
        if all > shown {
            self.line(DIM, &format!("  and {} more, all of which the JSON lists", grouped(all - shown)));
        }
    }

    fn line(&mut self, style: Style, text: &str) {
        self.look.paint(&mut self.out, style, text);
        self.out.push('\n');
    }

    /// Wraps `text` at spaces, after `label` and then under its first word.
    fn paragraph(&mut self, label: &str, text: &str) {
        self.out.push_str(label);
        let mut used = label.len();
        for (i, word) in text.split(' ').enumerate() {
            if i > 0 && used + 1 + word.width() > self.width {
                let _ = write!(self.out, "\n{:1$}", "", label.len());
                used = label.len();
            } else if i > 0 {
                self.out.push(' ');
                used += 1;
            }
            self.out.push_str(word);
            used += word.width();
        }
        self.out.push('\n');
    }
}
