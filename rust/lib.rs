//! Runs algorithm terms on routing problems, and on others.
//!
//! Imports point one way: `term` <- `search` <- the domains <- `waves` <- `python`.

pub mod assignment;
pub mod frequency;
pub mod packing;
#[cfg(feature = "python")]
mod python;
pub mod rosters;
pub mod routing;
pub mod search;
pub mod term;
pub mod waves;
