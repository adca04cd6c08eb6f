//! The engine, tested through its public API alone. It is one program, because linking each takes long.

mod analysis;
mod common;
mod crowds;
mod driver;
mod equation_syntax;
mod find;
mod hits;
mod lambda;
mod lists;
mod masks;
mod naive;
mod parts;
mod pitfalls;
mod products;
mod repeats;
mod scout;
mod sketches;
mod solver;
mod sweeps;
#[expect(dead_code, reason = "the engine's unit tests use the rest")]
#[path = "../../../engine/src/testing/mod.rs"]
mod testing;
mod windows;

// `testing` looks for these three at the root of whichever crate it is in.
use proxima_engine::{Metric, equations};
mod progression {
    /// The engine's own cannot be made from outside.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Occurrence {
        pub start: usize,
        pub end: usize,
        pub distance: usize,
    }
}
