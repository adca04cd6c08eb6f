//! The sample genome and log that the apps open with.
