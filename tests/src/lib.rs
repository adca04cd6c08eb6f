//! Inputs and naive answers shared by the integration tests and the benchmarks.
