//! The rows that help a person find their way: matches, dates, proposals and one event.

use super::EventRow;
use crate::domain::{ActionId, Actor, Date, Member, ProposalId, Seq, Timestamp, event::Event};

row!(MatchRow {
    /// `share`, `contract`, `action`, `member`, `account` or `deal`.
    what: String,
    name: String,
    /// Of an account.
    member: Option<Member>,
    /// Of a deal.
    seq: Option<Seq>,
    detail: String,
});

row!(CalendarRow {
    date: Date,
    /// `ldt`, `ex_date`, `record_date`, `pay_date`, `expiry` or `holiday`.
    what: String,
    action: Option<ActionId>,
    detail: String,
});

row!(ProposalRow {
    proposal: ProposalId,
    /// `waiting`, `approved` or `rejected`.
    status: String,
    /// What is asked for, and why.
    summary: String,
    proposed_by: Actor,
    proposed_at: Option<Timestamp>,
    decided_by: Option<Actor>,
    decided_at: Option<Timestamp>,
    why_rejected: Option<String>,
});

#[derive(Debug)]
pub struct EventDetails {
    pub row: EventRow,
    pub event: Event,
    /// The later event with which it stopped standing.
    pub ended_by: Option<Seq>,
    /// The file and line of a deal.
    pub source: Option<(String, u32)>,
}
