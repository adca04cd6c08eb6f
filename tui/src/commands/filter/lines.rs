//! Lines as grep prints them: after their file's name and their number, and among their neighbours.

use std::collections::VecDeque;
use std::io::Write;

use proxima_engine::assay::filter::Judged;

use super::output::Output;
use super::source;

/// What stands before a line.
#[derive(Clone, Copy)]
pub struct Prefix {
    pub file_name: bool,
    pub number: bool,
}

/// Prints the chosen lines of each file in turn to one output.
pub struct LinePrinter {
    prefix: Prefix,
    /// How many lines are printed on either side of a chosen one. With any number, `--` stands for the gaps.
    context: Option<usize>,
    /// The file and the index of the line after the last one printed.
    next: Option<(usize, usize)>,
    /// How many lines of context the last chosen line is still owed.
    owed: usize,
    /// The lines just before this batch that are not printed, as far as context can reach.
    earlier: VecDeque<Vec<u8>>,
}

impl LinePrinter {
    pub fn new(prefix: Prefix, context: Option<usize>) -> Self {
        Self { prefix, context, next: None, owed: 0, earlier: VecDeque::new() }
    }

    /// `chosen` are indices into the batch, in order.
    pub fn print(
        &mut self,
        judged: &Judged,
        chosen: impl Iterator<Item = usize>,
        out: &mut Output,
    ) -> anyhow::Result<()> {
        let (first, len, context) = (judged.batch.first_record(), judged.batch.len(), self.context.unwrap_or(0));
        if first == 0 {
            self.owed = 0;
            self.earlier.clear();
        }
        // The lines before this one are dealt with.
        let mut done = 0;
        for i in chosen {
            done = self.print_owed(judged, done, i, out)?;
            let kept = self.earlier.len().min(context.saturating_sub(i));
            let earlier = std::mem::take(&mut self.earlier);
            for (line, index) in earlier.range(earlier.len() - kept..).zip(first - kept..) {
                self.line(judged, index, line, b'-', out)?;
            }
            for before in done.max(i.saturating_sub(context))..i {
                self.line(judged, first + before, source(judged, before), b'-', out)?;
            }
            self.line(judged, first + i, source(judged, i), b':', out)?;
            (done, self.owed) = (i + 1, context);
        }
        done = self.print_owed(judged, done, len, out)?;
        self.earlier.extend((done.max(len.saturating_sub(context))..len).map(|i| source(judged, i).to_vec()));
        self.earlier.drain(..self.earlier.len().saturating_sub(context));
        Ok(())
    }

    /// Prints the context that is owed among the lines `from..to`, and returns the line after it.
    fn print_owed(&mut self, judged: &Judged, from: usize, to: usize, out: &mut Output) -> anyhow::Result<usize> {
        let count = self.owed.min(to - from);
        self.owed -= count;
        for i in from..from + count {
            self.line(judged, judged.batch.first_record() + i, source(judged, i), b'-', out)?;
        }
        Ok(from + count)
    }

    /// `index` counts from the start of the file, and `mark` ends each part of the prefix.
    fn line(&mut self, judged: &Judged, index: usize, line: &[u8], mark: u8, out: &mut Output) -> anyhow::Result<()> {
        let follows = self.next.replace((judged.file, index + 1)).is_none_or(|next| next == (judged.file, index));
        if self.context.is_some() && !follows {
            out.write(b"--\n")?;
        }
        if self.prefix.file_name {
            out.write(judged.file_name.as_bytes())?;
            out.write(&[mark])?;
        }
        if self.prefix.number {
            let mut digits = std::io::Cursor::new([0; 21]);
            write!(digits, "{}{}", index + 1, char::from(mark))?;
            out.write(&digits.get_ref()[..digits.position() as usize])?;
        }
        out.write_record(line)
    }
}
