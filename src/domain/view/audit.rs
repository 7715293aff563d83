//! What people entered, approved and corrected, and who they were.

use crate::domain::{ActionId, Actor, Date, Price, Reason, Seq, Share, Timestamp};

row!(CloseRow {
    share: Share,
    date: Date,
    price: Price,
    actor: Actor,
    /// Whether a later close of the same day has taken its place.
    replaced: bool,
    /// Whether someone overruled the guard on unlikely prices.
    confirmed: bool,
    /// Why it replaces an earlier one.
    reason: Option<Reason>,
    recorded_at: Timestamp,
    seq: Seq,
});

row!(ApprovalRow {
    /// `run` or `proposal`.
    what: String,
    /// The id of the action or the proposal.
    subject: String,
    actor: Actor,
    /// Of a proposal.
    proposed_by: Option<Actor>,
    summary: Option<String>,
    /// Of the run or the effect that was approved.
    digest: Option<String>,
    recorded_at: Timestamp,
    seq: Seq,
});

row!(
    /// A correction or a reversal.
    CorrectionRow {
        action: Option<ActionId>,
        /// Who asked for it.
        actor: Actor,
        reason: Reason,
        /// The second person, under four eyes.
        approver: Option<Actor>,
        /// The first and the last business date of the positions, prices and runs that it changed. If it changed none, both are the date of its own event.
        first_date: Date,
        last_date: Date,
        /// How many deals, openings, orders and steps it took back.
        undone: usize,
        /// The actions whose runs it took back, and those that it ran.
        runs_undone: Option<String>,
        runs_applied: Option<String>,
        /// How many changes to positions it booked, the opposites of the old ones included.
        movements: usize,
        recorded_at: Timestamp,
        seq: Seq,
        /// The first seq of its command. The book before it is the one known at the seq before that.
        command: Seq,
    }
);
