//! What the ledger holds on one action's run.

use crate::domain::{
    ActionId, Currency, Seq,
    event::Entry,
    evidence::{Envelope, Links},
    terms::Source,
};

#[derive(Debug)]
pub struct RunEvidence {
    pub action: ActionId,
    pub run: Seq,
    pub currency: Currency,
    /// All that names the action, with its closes and what its commands noted.
    pub own: Vec<Envelope>,
    pub links: Links,
    /// At LDT, by holder within each contract.
    pub positions: Vec<Entry>,
    /// Each with its file, if that was kept.
    pub notices: Vec<(Source, Option<Vec<u8>>)>,
}
