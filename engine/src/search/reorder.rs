//! Results that many threads make in any order, consumed in one order and in bounded memory.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// Each task has a ticket, counted from 0, and hands over its result in parts. A thread that brings the part whose
/// turn it is runs the consumer until no next part is there. So no thread is set aside for that, and one that blocks
/// on its input delays no finished result. Any other leaves its part behind, and goes on while there is room.
pub(super) struct ReorderBuffer<T, C> {
    state: Mutex<State<T>>,
    /// Only the thread that has set `is_consuming` locks this.
    consume: Mutex<C>,
    turned: Condvar,
    stopped: AtomicBool,
    room: Room,
}

/// How much may wait for its turn before the threads do so too.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub tickets: usize,
    pub bytes: usize,
}

struct State<T> {
    turn: usize,
    /// The parts of each ticket from the turn on.
    parked: VecDeque<VecDeque<Part<T>>>,
    bytes: usize,
    is_consuming: bool,
}

struct Part<T> {
    result: T,
    bytes: usize,
    is_last: bool,
}

impl<T, C: FnMut(T) -> ControlFlow<()>> ReorderBuffer<T, C> {
    pub(super) fn new(room: Room, consume: C) -> Self {
        let state = Mutex::new(State { turn: 0, parked: VecDeque::new(), bytes: 0, is_consuming: false });
        Self { state, consume: Mutex::new(consume), turned: Condvar::new(), stopped: AtomicBool::new(false), room }
    }

    /// Hands over a part of a task's result, which holds so many bytes.
    pub(super) fn send(&self, ticket: usize, result: T, bytes: usize, is_last: bool) {
        let mut state = self.lock();
        let ahead = ticket - state.turn;
        if state.parked.len() <= ahead {
            state.parked.resize_with(ahead + 1, VecDeque::new);
        }
        state.parked[ahead].push_back(Part { result, bytes, is_last });
        state.bytes += bytes;
        if !state.is_consuming {
            state = self.consume_ready(state);
        }
        // A thread whose parts are all gone holds the turn or is past it, and the others depend on its going on.
        self.wait_while(state, |state| {
            let Some(ahead) = ticket.checked_sub(state.turn) else { return false };
            let is_full = state.bytes > self.room.bytes || (is_last && ahead > self.room.tickets);
            is_full && !state.parked[ahead].is_empty()
        });
    }

    /// Waits until every earlier ticket has been consumed.
    pub(super) fn await_turn(&self, ticket: usize) {
        self.wait_while(self.lock(), |state| state.turn < ticket);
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

    /// The state is unlocked while the consumer runs, so that a slow write holds up no thread that has room.
    fn consume_ready<'a>(&'a self, mut state: MutexGuard<'a, State<T>>) -> MutexGuard<'a, State<T>> {
        state.is_consuming = true;
        while !self.is_stopped()
            && let Some(Part { result, bytes, is_last }) = state.parked.front_mut().and_then(VecDeque::pop_front)
        {
            drop(state);
            let flow = self.consume.lock().unwrap_or_else(PoisonError::into_inner)(result);
            state = self.lock();
            self.stopped.fetch_or(flow.is_break(), Ordering::Relaxed);
            state.bytes -= bytes;
            if is_last {
                state.parked.pop_front();
                state.turn += 1;
            }
            self.turned.notify_all();
        }
        state.is_consuming = false;
        state
    }

    fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait_while(&self, state: MutexGuard<'_, State<T>>, holds: impl Fn(&State<T>) -> bool) {
        drop(self.turned.wait_while(state, |state| holds(state) && !self.is_stopped()));
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;
    use std::sync::atomic::Ordering::SeqCst;

    use rand::RngExt;

    use super::*;
    use crate::testing;

    #[test]
    fn parts_arrive_in_order_and_few_wait() {
        for seed in 0..40 {
            let mut rng = testing::rng(seed);
            let parts = Vec::from_iter((0..60).map(|_| rng.random_range(1..12)));
            let expected =
                Vec::from_iter((0..60).flat_map(|ticket| (0..parts[ticket]).map(move |part| (ticket, part))));
            let (threads, wanted) = (rng.random_range(1..5), expected.len().min(rng.random_range(1..800)));
            let room = Room { tickets: rng.random_range(0..4), bytes: rng.random_range(0..20) };

            let (next, waiting, mut arrived) = (AtomicUsize::new(0), AtomicUsize::new(0), Vec::new());
            let reorder = ReorderBuffer::new(room, |part| {
                assert!(waiting.fetch_sub(1, SeqCst) <= room.bytes + 2 * threads);
                arrived.push(part);
                std::thread::yield_now();
                if arrived.len() == wanted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            let work = || {
                let _guard = reorder.stop_on_panic();
                while let ticket @ 0..60 = next.fetch_add(1, SeqCst) {
                    for part in 0..parts[ticket] {
                        waiting.fetch_add(1, SeqCst);
                        reorder.send(ticket, (ticket, part), 1, part + 1 == parts[ticket]);
                    }
                }
            };
            std::thread::scope(|scope| (0..threads).for_each(|_| _ = scope.spawn(work)));
            drop(reorder);
            assert_eq!(arrived, expected[..wanted], "seed {seed}");
        }
    }
}
