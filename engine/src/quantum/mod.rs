//! The simulated quantum device.
