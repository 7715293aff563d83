//! What the log holds. A released event's stored form never changes: a new form is a new version of its
//! type, and [`upgrade`] reads the old one.

mod batch;
mod control;
mod deal;
mod entry;
mod expiry;
mod expiry_move;
mod fact;
pub mod input;
mod market;
mod money;
mod provenance;
mod request;
mod rules;
mod run;
mod topic;
mod upgrade;

use std::sync::Arc;

use crate::domain::{Date, Invalid, Seq};

pub use batch::{BatchAttempt, BatchFile, BlockedStep, DisputedClose, RejectedFile};
pub use control::*;
pub use deal::{Deal, Exercise, Trade, Transfer};
pub use entry::{CloseOut, Entry, Leg, Reopen};
pub use expiry::{Choice, ExerciseAtExpiry, Expiry, ExpiryOrder, Instruction, InstructionSet};
pub use expiry_move::{ExpiryMove, MovedExpiry, MovedSeries};
pub use fact::*;
pub use market::Market;
pub use money::{Cash, CashReason, Prices};
pub use request::{Correction, LaterDeals, Proposal, Request, Verdict};
pub use rules::Rules;
pub use run::{Adjustment, Dividend, Inputs, Run};
pub use topic::Topic;

/// An event, with the business date on which it takes effect and the event that it follows from.
#[derive(Debug, Clone, PartialEq)]
pub struct Record {
    pub effective_on: Date,
    pub cause: Option<Seq>,
    pub event: Event,
}

impl Record {
    /// The opening, deal or step that the movements of the event at `seq` belong to.
    pub fn source(&self, seq: Seq) -> Seq {
        self.cause.filter(|_| self.event.deal().is_none()).unwrap_or(seq)
    }
}

/// What the reference says of one type of event.
#[cfg(test)]
pub struct EventType {
    pub name: &'static str,
    pub version: i16,
    pub meaning: &'static str,
    pub payload: schemars::Schema,
}

macro_rules! events {
    ($($(#[doc = $meaning:literal])+ $name:literal $version:literal => $variant:ident($payload:ty),)*) => {
        /// Large payloads are boxed, since a run holds millions of the small ones.
        #[derive(Debug, Clone, PartialEq, serde::Serialize)]
        #[serde(untagged)]
        pub enum Event {
            $($(#[doc = $meaning])+ $variant($payload),)*
        }

        impl Event {
            pub const TYPES: &[&str] = &[$($name),*];

            #[cfg(test)]
            pub fn types(schemas: &mut schemars::SchemaGenerator) -> Vec<EventType> {
                vec![$(EventType {
                    name: $name,
                    version: $version,
                    meaning: concat!($($meaning),+).trim_ascii(),
                    payload: schemas.subschema_for::<$payload>(),
                }),*]
            }

            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$variant(_) => $name,)*
                }
            }

            /// The version in which it is stored today.
            pub fn version(&self) -> i16 {
                match self {
                    $(Self::$variant(_) => $version,)*
                }
            }

            /// `None` unless that is the type's present version.
            fn decode_current(name: &str, version: i16, payload: &str) -> Option<serde_json::Result<Self>> {
                match (name, version) {
                    $(($name, $version) => Some(serde_json::from_str(payload).map(Self::$variant)),)*
                    _ => None,
                }
            }
        }
    };
}

events! {
    // Inputs.
    /// A contract is listed, from a file or by a run.
    "contract_listed" 2 => ContractListed(Box<Listing>),
    /// A correction replaces a listing.
    "contract_amended" 2 => ContractAmended(Box<Listing>),
    /// A series gets its opening positions, which follow.
    "series_opened" 1 => SeriesOpened(Box<Opening>),
    /// One opening position. Its cause is the `series_opened`.
    "position_opened" 1 => PositionOpened(Entry),
    /// A trade, on the event's business date.
    "trade_booked" 1 => TradeBooked(Arc<Trade>),
    /// A give-up or a hand-back, on the event's business date.
    "transfer_booked" 1 => TransferBooked(Arc<Transfer>),
    /// Options are exercised. The long and the short close them, and open the future of the same expiry.
    "exercise_booked" 1 => ExerciseBooked(Arc<Exercise>),
    /// The deals up to a date are all in.
    "book_sealed" 1 => BookSealed(Box<Seal>),
    /// The terms of a corporate action.
    "action_announced" 3 => ActionAnnounced(Box<Announcement>),
    /// New terms replace those of an action.
    "action_amended" 3 => ActionAmended(Box<Amendment>),
    /// An action is called off.
    "action_withdrawn" 1 => ActionWithdrawn(Box<Withdrawal>),
    /// An action is put off, until new terms bring it back.
    "action_postponed" 1 => ActionPostponed(Box<Withdrawal>),
    /// A share's official close. A later one for the same day replaces it.
    "close_recorded" 1 => CloseRecorded(Box<Close>),
    /// Settlement prices of series on one share. A later one for the same series and day replaces it.
    "prices_recorded" 1 => PricesRecorded(Box<Prices>),
    /// A member says where a run is to put its new positions.
    "nomination_recorded" 1 => NominationRecorded(Box<Nomination>),
    /// What a member's principal account owed its clients from a run was settled without a hand-back.
    "hand_back_settled" 1 => HandBackSettled(Box<HandBackSettlement>),
    /// The holders' instructions for one share's options of one expiry day. A later set replaces it.
    "instructions_recorded" 1 => InstructionsRecorded(Box<InstructionSet>),
    /// A weekday becomes a holiday.
    "holiday_added" 1 => HolidayAdded(Day),
    /// A holiday becomes a business day.
    "holiday_removed" 1 => HolidayRemoved(Day),
    /// The order to close every series that expires by a date.
    "expiry_ordered" 3 => ExpiryOrdered(ExpiryOrder),
    /// The order to move all that an account or a member holds.
    "porting_ordered" 1 => PortingOrdered(Box<Porting>),
    /// The order to move the open series of one expiry day to another.
    "expiry_move_ordered" 1 => ExpiryMoveOrdered(Box<ExpiryMove>),
    /// An account enters the register, or its details there are replaced.
    "account_registered" 1 => AccountRegistered(Box<Registration>),
    /// The file that the command's rows came from, and the way in which it was read. It follows them.
    "file_imported" 1 => FileImported(Box<input::Import>),

    // Steps: what the ledger did with its inputs.
    /// The ex-date run, with its inputs and results. Its entries follow, and name it as their cause.
    "action_applied" 2 => ActionApplied(Arc<Run>),
    /// A porting is carried out on one share. Its entries follow.
    "share_ported" 1 => SharePorted(Ported),
    /// One share's options of one expiry day are exercised, just before they expire. Their entries follow.
    "options_exercised" 1 => OptionsExercised(Box<ExerciseAtExpiry>),
    /// One share's series of one expiry day are closed. Their entries follow.
    "series_expired" 1 => SeriesExpired(Box<Expiry>),
    /// An expiry move is carried out on one share. Its entries follow.
    "expiry_moved" 1 => ExpiryMoved(Box<MovedExpiry>),
    /// A temporary contract ends.
    "contract_terminated" 1 => ContractTerminated(Box<Termination>),

    // The entries of a step.
    /// A run adds contracts to a position that stays in its series, or takes some away.
    "position_adjusted" 1 => PositionAdjusted(Entry),
    /// A run closes a position in an old series.
    "position_closed_out" 1 => PositionClosedOut(CloseOut),
    /// A run opens the position that replaces the close-out before it.
    "position_reopened" 1 => PositionReopened(Reopen),
    /// One side of a ported position: it leaves one holder, or reaches the other.
    "position_ported" 1 => PositionPorted(Entry),
    /// One side of a position whose expiry is moved: it leaves the old series, or reaches the new.
    "position_moved" 1 => PositionMoved(Entry),
    /// Options are exercised or assigned at their expiry. They close, and open as many of the future at the strike.
    "position_exercised" 1 => PositionExercised(Entry),
    /// A position is closed at its expiry.
    "position_expired" 1 => PositionExpired(Entry),
    /// A run pays a holder, or charges it. These follow the run's other entries.
    "cash_paid" 1 => CashPaid(Box<Cash>),

    // Corrections.
    /// A correction or a reversal begins.
    "book_restated" 1 => BookRestated(Box<Restatement>),
    /// An earlier event no longer stands.
    "event_undone" 1 => Undone(Box<Undo>),
    /// The opposite of a movement that is undone, on the business date of that movement.
    "entry_reversed" 1 => EntryReversed(Entry),
    /// The opposite of cash that is undone, likewise.
    "cash_reversed" 1 => CashReversed(Box<Cash>),

    // Policy, four eyes and users.
    /// Four eyes are switched on or off.
    "policy_changed" 1 => PolicyChanged(Policy),
    /// The strict policy is switched on or off.
    "strict_policy_changed" 1 => StrictPolicyChanged(StrictPolicy),
    /// The market that the ledger serves is set.
    "market_set" 1 => MarketSet(Box<Market>),
    /// The name and the footer of statements and notices are set.
    "letterhead_set" 1 => LetterheadSet(Box<Letterhead>),
    /// Each member's statement of an action is published.
    "statements_published" 1 => StatementsPublished(Box<Publication>),
    /// An end-of-day batch ends: each incomplete attempt, and the first complete one.
    "batch_attempted" 1 => BatchAttempted(Box<BatchAttempt>),
    /// The command was given with `confirm`, or approves a run that requires it. It comes last in its command.
    "command_confirmed" 1 => CommandConfirmed(Box<Confirmation>),
    /// A second person approves a run as it would then be.
    "action_approved" 2 => ActionApproved(Box<Approval>),
    /// Under four eyes, a request waits for a second person.
    "proposal_made" 3 => ProposalMade(Box<Proposal>),
    /// A proposal is carried out, in the same command.
    "proposal_approved" 1 => ProposalApproved(Box<Verdict>),
    /// A proposal ends with no effect.
    "proposal_rejected" 1 => ProposalRejected(Box<Verdict>),
    /// A user may sign in. The log never holds a token.
    "user_added" 2 => UserAdded(Box<Grant>),
    /// A user gets a new token, and its old one ends.
    "token_rotated" 1 => TokenRotated(Box<Rotation>),
    /// A user may no longer sign in.
    "user_revoked" 2 => UserRevoked(Box<Grant>),
}

impl Event {
    pub fn decode(name: &str, version: i16, payload: &str) -> Result<Self, Invalid> {
        let unreadable = |fault| Invalid(format!("its payload is no {name}: {fault}"));
        if let Some(decoded) = Self::decode_current(name, version, payload) {
            return decoded.map_err(unreadable);
        }
        match upgrade::to_next_version(name, version, serde_json::from_str(payload).map_err(unreadable)?) {
            Some(payload) => Self::decode(name, version + 1, &payload.to_string()),
            None => {
                Err(Invalid::text(name, &format!("version {version} is no event that this exdate knows")))
            }
        }
    }

    /// The payload as it is stored and hashed.
    #[expect(clippy::expect_used, reason = "every payload is plain data, with text for its keys")]
    pub fn encode(&self) -> String {
        serde_json::to_string(self).expect("an event is valid JSON")
    }

    pub fn deal(&self) -> Option<Deal> {
        match self {
            Self::TradeBooked(trade) => Some(Deal::Trade(trade.clone())),
            Self::TransferBooked(transfer) => Some(Deal::Transfer(transfer.clone())),
            Self::ExerciseBooked(exercise) => Some(Deal::Exercise(exercise.clone())),
            _ => None,
        }
    }

    /// A version of an action's terms.
    pub fn announcement(&self) -> Option<&Announcement> {
        match self {
            Self::ActionAnnounced(announcement) => Some(announcement),
            Self::ActionAmended(amendment) => Some(&amendment.announcement),
            _ => None,
        }
    }

    pub fn cash(&self) -> Option<&Cash> {
        match self {
            Self::CashPaid(cash) | Self::CashReversed(cash) => Some(cash),
            _ => None,
        }
    }

    /// Gives a decoded deal its date.
    pub fn effective_on(mut self, date: Date) -> Self {
        match &mut self {
            Self::TradeBooked(trade) => Arc::make_mut(trade).date = date,
            Self::TransferBooked(transfer) => Arc::make_mut(transfer).date = date,
            Self::ExerciseBooked(exercise) => Arc::make_mut(exercise).date = date,
            _ => {}
        }
        self
    }

    /// The earlier event that stops standing with this one.
    pub fn ends(&self) -> Option<Seq> {
        match self {
            Self::Undone(undo) => Some(undo.seq),
            Self::ProposalApproved(verdict) | Self::ProposalRejected(verdict) => Some(verdict.proposal),
            _ => None,
        }
    }

    /// Calls `visit` with each change that this event makes to a position.
    pub fn for_each_leg(&self, mut visit: impl FnMut(Leg<'_>)) {
        match self {
            Self::PositionOpened(entry)
            | Self::PositionAdjusted(entry)
            | Self::PositionPorted(entry)
            | Self::PositionMoved(entry)
            | Self::PositionExpired(entry)
            | Self::EntryReversed(entry) => visit((&entry.series, &entry.holder, entry.quantity)),
            Self::PositionClosedOut(entry) => visit((&entry.series, &entry.holder, entry.quantity)),
            Self::PositionReopened(entry) => visit((&entry.series, &entry.holder, entry.quantity)),
            Self::PositionExercised(entry) => entry.for_each_leg_of_exercise(visit),
            Self::TradeBooked(trade) => trade.legs().into_iter().for_each(visit),
            _ => {
                if let Some(deal) = self.deal() {
                    deal.for_each_leg(visit);
                }
            }
        }
    }
}
