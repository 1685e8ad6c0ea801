//! Runs algorithm terms on routing problems.
//!
//! Imports point one way: `term` <- `search` <- `routing`, `packing` <- `waves` <- `python`.

pub mod packing;
#[cfg(feature = "python")]
mod python;
pub mod routing;
pub mod search;
pub mod term;
pub mod waves;
