//! The operators that run other steps: how often, on what, and which of their results are kept.

pub mod evolve;
mod partition;
pub mod pool;
pub mod recombine;
pub mod reduce;
pub mod regions;
pub mod squeeze;
pub mod walk;
