//! Work on other threads. A result can only reach the handle that started it, so a stale one has nowhere to go.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use proxima_engine::search::Progress;

pub(crate) type Wake = Arc<dyn Fn() + Send + Sync>;

/// A value, or a sentence that says why there is none.
pub(crate) type Outcome<T> = Result<T, String>;

type Gauge = Box<dyn Fn(&Progress) -> f64 + Send>;

/// What a job and its handle share.
#[derive(Default)]
pub(crate) struct Watch {
    /// Carries the request to stop, for searches and for every other job.
    pub progress: Progress,
    gauge: Mutex<Option<Gauge>>,
}

impl Watch {
    /// Says how to tell the share of the work that is done.
    pub(crate) fn measure(&self, gauge: impl Fn(&Progress) -> f64 + Send + 'static) {
        if let Ok(mut slot) = self.gauge.lock() {
            *slot = Some(Box::new(gauge));
        }
    }
}

/// Dropping the handle cancels the job.
pub(crate) struct Job<T> {
    result: Receiver<Outcome<T>>,
    watch: Arc<Watch>,
    started: Instant,
}

impl<T: Send + 'static> Job<T> {
    pub(crate) fn start(wake: &Wake, work: impl FnOnce(&Watch) -> Outcome<T> + Send + 'static) -> Self {
        let (sender, result) = mpsc::channel();
        let job = Self { result, watch: Arc::default(), started: Instant::now() };
        let (watch, wake, refusal) = (Arc::clone(&job.watch), Arc::clone(wake), sender.clone());
        let run = move || {
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&watch))).unwrap_or_else(|panic| {
                let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
                Err(format!("internal error: {}", text.unwrap_or("a background job panicked")))
            });
            if sender.send(outcome).is_ok() {
                wake();
            }
        };
        if let Err(error) = thread::Builder::new().spawn(run) {
            let _ = refusal.send(Err(format!("cannot start a thread: {error}")));
        }
        job
    }
}

impl<T> Job<T> {
    /// Empties the slot and gives the outcome, if its job has ended.
    pub(crate) fn collect(slot: &mut Option<Self>) -> Option<Outcome<T>> {
        let outcome = slot.as_ref()?.result.try_recv().ok()?;
        *slot = None;
        Some(outcome)
    }

    /// Asks the job to end early, with what it has.
    pub(crate) fn stop(&self) {
        self.watch.progress.cancel();
    }

    /// Stops the job and gives it time to clean up.
    pub(crate) fn stop_and_wait(self, patience: Duration) {
        self.stop();
        let _ = self.result.recv_timeout(patience);
    }

    pub(crate) fn share(&self) -> f64 {
        let share = self.watch.gauge.lock().ok().and_then(|gauge| Some(gauge.as_ref()?(&self.watch.progress)));
        share.filter(|share| share.is_finite()).map_or(0.0, |share| share.clamp(0.0, 1.0))
    }

    /// An estimate, once the job has run long enough to give one.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        let (spent, share) = (self.started.elapsed().as_secs_f64(), self.share());
        Duration::try_from_secs_f64(spent * (1.0 - share) / share).ok().filter(|_| spent > 0.5 && share < 1.0)
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.stop();
    }
}

/// A value that is computed from a key when it is wanted. One job runs at a time, so a held key starts few.
pub(crate) struct Derived<K, T> {
    have: Option<(K, Outcome<T>)>,
    running: Option<K>,
    job: Option<Job<T>>,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self { have: None, running: None, job: None }
    }
}

impl<K: PartialEq, T: Send + 'static> Derived<K, T> {
    /// Works towards the value for `key`, and says whether it has just arrived.
    pub(crate) fn want<W>(&mut self, key: K, wake: &Wake, work: impl FnOnce() -> W) -> bool
    where
        W: FnOnce(&Watch) -> Outcome<T> + Send + 'static,
    {
        if let Some(outcome) = Job::collect(&mut self.job)
            && self.running.take().as_ref() == Some(&key)
        {
            self.have = Some((key, outcome));
            return true;
        }
        if self.has(&key) {
            (self.running, self.job) = (None, None);
        } else if self.job.is_none() {
            (self.running, self.job) = (Some(key), Some(Job::start(wake, work())));
        }
        false
    }

    pub(crate) fn set(&mut self, key: K, value: T) {
        *self = Self { have: Some((key, Ok(value))), running: None, job: None };
    }

    pub(crate) fn has(&self, key: &K) -> bool {
        self.have.as_ref().is_some_and(|(have, _)| have == key)
    }

    /// The last value to arrive, which stays on screen while the next is made.
    pub(crate) fn latest(&self) -> Option<&Outcome<T>> {
        self.have.as_ref().map(|(_, outcome)| outcome)
    }

    pub(crate) fn value(&self) -> Option<&T> {
        self.latest()?.as_ref().ok()
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// Lets go of the running job, whose value is no longer wanted.
    pub(crate) fn rest(&mut self) {
        (self.running, self.job) = (None, None);
    }

    /// Like [`rest`](Self::rest), and its key is not tried again.
    pub(crate) fn cancel(&mut self) {
        if let Some(key) = self.running.take() {
            self.give_up(key, "Cancelled. Run the search again to see this.");
        }
    }

    /// Lets go of the running job, whichever key it is for, and has only a `reason` for this one.
    pub(crate) fn give_up(&mut self, key: K, reason: &str) {
        *self = Self { have: Some((key, Err(reason.to_owned()))), running: None, job: None };
    }
}
