//! The real binary in a pseudo-terminal, for the workbench's tests and its benchmark.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};

const PATIENCE: Duration = Duration::from_secs(180);
/// Each frame ends a synchronised update.
const FRAME_END: &[u8] = b"\x1b[?2026l";

pub struct Terminal {
    pub child: Box<dyn Child + Send + Sync>,
    pub parser: vt100::Parser,
    /// Everything that the app has written.
    pub output: Vec<u8>,
    keys: Box<dyn Write + Send>,
    chunks: Receiver<Vec<u8>>,
}

impl Terminal {
    /// Also gives the terminal's other end, which knows its modes. The app keeps its state in `folder`.
    pub fn start(
        folder: &Path,
        (cols, rows): (u16, u16),
        args: &[&str],
        no_colour: &str,
    ) -> (Self, Box<dyn MasterPty + Send>) {
        let pair = portable_pty::native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_proxima"));
        command.args(args);
        command.cwd(folder);
        command.env("NO_COLOR", no_colour);
        command.env("XDG_STATE_HOME", folder.join(".state"));
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, chunks)) = (pair.master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        let (keys, parser) = (pair.master.take_writer().unwrap(), vt100::Parser::new(rows, cols, 0));
        (Self { child, parser, output: Vec::new(), keys, chunks }, pair.master)
    }

    pub fn send(&mut self, keys: &str) {
        self.keys.write_all(keys.as_bytes()).and_then(|()| self.keys.flush()).unwrap();
    }

    /// Takes in more output, and says whether there was any before the app ended.
    pub fn read(&mut self) -> bool {
        let chunk = self.chunks.recv_timeout(PATIENCE);
        assert_ne!(chunk, Err(mpsc::RecvTimeoutError::Timeout), "stuck at:\n{}", self.parser.screen().contents());
        chunk.inspect(|chunk| self.parser.process(chunk)).map(|chunk| self.output.extend(chunk)).is_ok()
    }

    /// Reads until a whole frame passes the test.
    pub fn wait_until(&mut self, passes: impl Fn(&str) -> bool) -> String {
        let started = Instant::now();
        loop {
            let screen = self.parser.screen().contents();
            if self.output.ends_with(FRAME_END) && passes(&screen) {
                return screen;
            }
            assert!(started.elapsed() < PATIENCE && self.read(), "the screen ended as:\n{screen}");
        }
    }

    pub fn wait_for(&mut self, text: &str) -> String {
        self.wait_until(|screen| screen.contains(text))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            let _ = self.child.kill();
        }
    }
}
