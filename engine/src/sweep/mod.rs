//! Query counts as m, k or n grows.
