//! The operators that run other steps: how often, on what, and which of their results are kept.

pub mod anneal;
pub mod direct;
pub mod evolve;
mod partition;
pub mod penalise;
pub mod recombine;
pub mod reduce;
pub mod regions;
pub mod repeat;
mod triage;
