//! Queries, and running them over records.
