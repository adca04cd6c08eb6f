//! Results that many threads make in any order, consumed in one order and in bounded memory.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// Each task has a ticket, counted from 0. Whichever thread holds the turn runs the consumer, so none is set aside
/// for that, and a thread that blocks on its input delays no finished result.
pub(super) struct ReorderBuffer<T, C> {
    state: Mutex<State<T, C>>,
    turned: Condvar,
    stopped: AtomicBool,
    /// How far ahead of the turn a result may be left behind to wait.
    lead: usize,
}

struct State<T, C> {
    turn: usize,
    parked: BTreeMap<usize, T>,
    consume: C,
}

impl<T, C: FnMut(T) -> ControlFlow<()>> ReorderBuffer<T, C> {
    pub(super) fn new(lead: usize, consume: C) -> Self {
        let state = Mutex::new(State { turn: 0, parked: BTreeMap::new(), consume });
        Self { state, turned: Condvar::new(), stopped: AtomicBool::new(false), lead }
    }

    /// Hands over part of a task's result, after waiting for its turn.
    pub(super) fn send(&self, ticket: usize, part: T) {
        let mut state = self.wait(ticket);
        self.consume(&mut state, part);
    }

    /// Hands over the rest of a task's result.
    pub(super) fn finish(&self, ticket: usize, rest: T) {
        let mut state = self.wait(ticket.saturating_sub(self.lead));
        state.parked.insert(ticket, rest);
        while let Some(result) = {
            let turn = state.turn;
            state.parked.remove(&turn)
        } {
            self.consume(&mut state, result);
            state.turn += 1;
        }
        self.turned.notify_all();
    }

    /// Waits until every earlier ticket has been consumed.
    pub(super) fn await_turn(&self, ticket: usize) {
        drop(self.wait(ticket));
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.stopped.load(Ordering::Relaxed)
    }

    /// Keeps the other threads from waiting for ever for the ticket of one that panics, as a sink may.
    pub(super) fn stop_on_panic(&self) -> impl Drop {
        struct StopOnPanic<'a, T, C>(&'a ReorderBuffer<T, C>);
        impl<T, C> Drop for StopOnPanic<'_, T, C> {
            fn drop(&mut self) {
                if std::thread::panicking() {
                    let _state = self.0.state.lock();
                    self.0.stopped.store(true, Ordering::Relaxed);
                    self.0.turned.notify_all();
                }
            }
        }
        StopOnPanic(self)
    }

    fn consume(&self, state: &mut State<T, C>, result: T) {
        if !self.is_stopped() && (state.consume)(result).is_break() {
            self.stopped.store(true, Ordering::Relaxed);
            self.turned.notify_all();
        }
    }

    fn wait(&self, turn: usize) -> MutexGuard<'_, State<T, C>> {
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = self.turned.wait_while(state, |state| state.turn < turn && !self.is_stopped());
        waited.unwrap_or_else(PoisonError::into_inner)
    }
}
