//! Unfinished files are removed when a signal ends the process.

use std::fs;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// The temporary files, after the folders that were made for them.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// What is to be removed. A signal waits for as long as this is held.
pub fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    static WATCH: Once = Once::new();
    WATCH.call_once(watch);
    lock()
}

/// Removes what is unfinished now.
pub fn clean_up() {
    remove(&mut lock());
}

fn lock() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A folder stays if anything else has appeared in it.
fn remove(paths: &mut Vec<PathBuf>) {
    for path in paths.drain(..).rev() {
        let _ = fs::remove_file(&path).or_else(|_| fs::remove_dir(&path));
    }
}

#[cfg(unix)]
fn watch() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;

    // Watching a signal that is ignored, as under `nohup`, would make it fatal. Only Linux tells which are.
    let ignored = fs::read_to_string("/proc/self/status").ok().and_then(|status| {
        u64::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?.trim(), 16).ok()
    });
    let is_fatal = |signal: &i32| ignored.map_or(*signal != SIGHUP, |mask| mask >> (signal - 1) & 1 == 0);
    // The thread itself catches the signals, so that they keep their effect if it cannot be started.
    let (sender, watching) = std::sync::mpsc::channel::<()>();
    let fatal = Vec::from_iter([SIGHUP, SIGINT, SIGTERM].into_iter().filter(is_fatal));
    let _ = std::thread::Builder::new().spawn(move || {
        let signals = Signals::new(fatal);
        drop(sender);
        if let Some(signal) = signals.ok().and_then(|mut signals| signals.forever().next()) {
            let mut paths = lock();
            remove(&mut paths);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    let _ = watching.recv();
}

#[cfg(not(unix))]
fn watch() {}
