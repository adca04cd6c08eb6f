//! Waiting a limited time for the head of a pipe.
//!
//! A read cannot be given a deadline, so another thread does the reading. It hands the stream back once it has read
//! enough, and costs nothing from then on.

use std::io::{self, BufRead, Cursor, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::source::Source;

enum Delivery {
    Bytes(Vec<u8>),
    /// The stream, from after the last bytes.
    Rest(Source),
}

/// Waits until the source has `wanted` bytes ready or has ended, and says whether that came within `patience`.
pub(super) fn wait_for(source: &mut Source, wanted: usize, patience: Duration) -> io::Result<bool> {
    let deadline = Instant::now() + patience;
    let (sender, deliveries) = mpsc::channel();
    let mut head = source.data().to_vec();
    let mut stream = std::mem::replace(source, Source::new(io::empty()));
    stream.consume(head.len());
    let missing = wanted.saturating_sub(head.len());
    thread::Builder::new().spawn(move || deliver(stream, missing, &sender))?;
    let rest = loop {
        match deliveries.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok(Delivery::Bytes(bytes)) => head.extend(bytes),
            Ok(Delivery::Rest(rest)) => break Some(rest),
            Err(RecvTimeoutError::Timeout | RecvTimeoutError::Disconnected) => break None,
        }
    };
    let has_arrived = rest.is_some();
    *source = Source::new(Cursor::new(head).chain(Relay { deliveries, bytes: Cursor::default(), rest }));
    source.fill()?;
    Ok(has_arrived)
}

fn deliver(mut stream: Source, mut missing: usize, sender: &Sender<Delivery>) {
    while missing > 0 && stream.fill_unless_faulty() {
        let bytes = stream.data().to_vec();
        stream.consume(bytes.len());
        missing = missing.saturating_sub(bytes.len());
        if sender.send(Delivery::Bytes(bytes)).is_err() {
            return;
        }
    }
    // If the reader has been dropped, nobody needs the stream.
    let _ = sender.send(Delivery::Rest(stream));
}

/// What the thread still delivers, and then the stream itself.
struct Relay {
    deliveries: Receiver<Delivery>,
    bytes: Cursor<Vec<u8>>,
    rest: Option<Source>,
}

impl Read for Relay {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            if let Some(rest) = &mut self.rest {
                return rest.read(out);
            } else if !self.bytes.fill_buf()?.is_empty() {
                return self.bytes.read(out);
            }
            match self.deliveries.recv().map_err(io::Error::other)? {
                Delivery::Bytes(bytes) => self.bytes = Cursor::new(bytes),
                Delivery::Rest(rest) => self.rest = Some(rest),
            }
        }
    }
}
