//! The steps of the paper for one window.
