//! What each event is about, which decides the commands that load it.

use super::Event;
use crate::domain::{ActionId, Share};

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Topic<'a> {
    /// Positions and cash. These are the bulk of the log, and are loaded by way of the projections.
    Positions,
    /// One share's contracts, actions or steps.
    Share(&'a Share),
    /// One share's expiries, which pile up quarter by quarter. The daily commands load only those of the series in hand.
    Expiry(&'a Share),
    /// One share's close, loaded only around the dates in hand.
    Close(&'a Share),
    /// One share's settlement prices, likewise.
    Price(&'a Share),
    /// Every share.
    Market,
    /// The register of accounts, loaded whole by the commands that name a holder.
    Account,
    /// Where rows came from. No decision reads it.
    Import,
    /// Only the last one is loaded.
    Seal,
    /// Loaded while it waits for a verdict.
    Proposal,
    /// A complete end-of-day batch. Only the last one, and those of the day in hand, are loaded.
    Batch,
    /// Loaded until a complete batch resolves it.
    IncompleteBatch,
    /// For auditors; no decision reads it.
    Note,
}

impl<'a> Topic<'a> {
    pub fn share(self) -> Option<&'a Share> {
        match self {
            Self::Share(share) | Self::Expiry(share) | Self::Close(share) | Self::Price(share) => Some(share),
            _ => None,
        }
    }
}

impl Event {
    pub fn topic(&self) -> Topic<'_> {
        match self {
            Self::ContractListed(listing) | Self::ContractAmended(listing) => Topic::Share(&listing.share),
            Self::SeriesOpened(opening) => Topic::Share(&opening.share),
            Self::ActionAnnounced(announcement) => Topic::Share(&announcement.terms.share),
            Self::ActionAmended(amendment) => Topic::Share(&amendment.announcement.terms.share),
            Self::ActionWithdrawn(withdrawal) | Self::ActionPostponed(withdrawal) => {
                Topic::Share(&withdrawal.share)
            }
            Self::ActionApproved(approval) => Topic::Share(&approval.share),
            Self::NominationRecorded(nomination) => Topic::Share(&nomination.share),
            Self::HandBackSettled(settlement) => Topic::Share(&settlement.share),
            Self::InstructionsRecorded(set) => Topic::Expiry(&set.share),
            Self::BatchAttempted(attempt) if attempt.is_complete() => Topic::Batch,
            Self::BatchAttempted(_) => Topic::IncompleteBatch,
            Self::ActionApplied(run) => Topic::Share(&run.terms.share),
            Self::SharePorted(ported) => Topic::Share(&ported.share),
            Self::SeriesExpired(expiry) => Topic::Expiry(&expiry.share),
            Self::OptionsExercised(exercise) => Topic::Expiry(&exercise.share),
            Self::ExpiryMoved(moved) => Topic::Share(&moved.share),
            Self::ContractTerminated(termination) => Topic::Share(&termination.share),
            Self::Undone(undo) => undo.share.as_ref().map_or(Topic::Market, Topic::Share),
            // One that replaces another is rare, and the list of actions shows it.
            Self::CloseRecorded(close) if close.reason.is_some() => Topic::Share(&close.share),
            Self::CloseRecorded(close) => Topic::Close(&close.share),
            Self::PricesRecorded(prices) => Topic::Price(&prices.share),
            Self::HolidayAdded(_)
            | Self::HolidayRemoved(_)
            | Self::ExpiryOrdered(_)
            | Self::PortingOrdered(_)
            | Self::ExpiryMoveOrdered(_)
            | Self::PolicyChanged(_)
            | Self::StrictPolicyChanged(_)
            | Self::MarketSet(_)
            | Self::LetterheadSet(_)
            | Self::UserAdded(_)
            | Self::TokenRotated(_)
            | Self::UserRevoked(_) => Topic::Market,
            Self::AccountRegistered(_) => Topic::Account,
            Self::FileImported(_) => Topic::Import,
            Self::BookSealed(_) => Topic::Seal,
            Self::ProposalMade(_) => Topic::Proposal,
            Self::BookRestated(_)
            | Self::CommandConfirmed(_)
            | Self::StatementsPublished(_)
            | Self::ProposalApproved(_)
            | Self::ProposalRejected(_) => Topic::Note,
            Self::PositionOpened(_)
            | Self::TradeBooked(_)
            | Self::TransferBooked(_)
            | Self::ExerciseBooked(_)
            | Self::PositionAdjusted(_)
            | Self::PositionClosedOut(_)
            | Self::PositionReopened(_)
            | Self::PositionPorted(_)
            | Self::PositionMoved(_)
            | Self::PositionExercised(_)
            | Self::PositionExpired(_)
            | Self::CashPaid(_)
            | Self::EntryReversed(_)
            | Self::CashReversed(_) => Topic::Positions,
        }
    }

    /// The action that the event names.
    pub fn action(&self) -> Option<&ActionId> {
        match self {
            Self::ActionAnnounced(announcement) => Some(&announcement.terms.id),
            Self::ActionAmended(amendment) => Some(&amendment.announcement.terms.id),
            Self::ActionWithdrawn(withdrawal) | Self::ActionPostponed(withdrawal) => Some(&withdrawal.action),
            Self::ActionApproved(approval) => Some(&approval.action),
            Self::NominationRecorded(nomination) => Some(&nomination.action),
            Self::HandBackSettled(settlement) => Some(&settlement.action),
            Self::ActionApplied(run) => Some(&run.terms.id),
            Self::BookRestated(restatement) => restatement.action.as_ref(),
            Self::StatementsPublished(publication) => Some(&publication.action),
            Self::Undone(undo) => undo.action.as_ref(),
            _ => None,
        }
    }
}
