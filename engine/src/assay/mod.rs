//! What people do with hits. Each assay is a thin layer over one [search](crate::search), on either engine.

pub mod filter;
pub mod pcr;
