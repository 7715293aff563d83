//! How a log proves itself: the hash chain, signed checkpoints, and a replay that works each run out again.

mod attestation;
mod chain;
mod checkpoint;
mod excerpt;
mod manifest;
mod reach;
mod recompute;
mod replay;
mod signature;
mod verified;
mod whole;

pub use attestation::Attestation;
pub use chain::{Broken, Chain, Envelope, Export, Head};
pub use checkpoint::Checkpoint;
pub use excerpt::{Excerpt, Links, Reworked};
pub use manifest::Manifest;
pub use reach::Reach;
pub use recompute::{Cut, Runs, runs_among};
pub use replay::Replay;
pub use signature::PublicKey;
pub use verified::Verified;
pub use whole::WholeBook;
