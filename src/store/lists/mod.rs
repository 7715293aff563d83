//! The long lists, from the projections.

mod audit;
mod log;
mod money;
mod movements;
mod positions;
mod series;
