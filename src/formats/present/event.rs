//! An event as a sentence.

use itertools::Itertools;

use crate::domain::{
    Currency, Money, Reason,
    event::{Cash, CashReason, Event, Undo},
    terms::Terms,
};

/// It has no full stop, since a reason that a person wrote may end it.
pub fn sentence(event: &Event, currency: Currency) -> String {
    use Event::*;
    match event {
        ContractListed(it) => {
            format!("{} is listed, as a {} contract on {} {}", it.code, it.class, it.size, it.share)
        }
        ContractAmended(it) => format!("The listing of {} is corrected to {} {}", it.code, it.size, it.share),
        SeriesOpened(it) => format!("{} gets its opening positions", it.series),
        PositionOpened(it) => format!("{} opens with {}", it.holder, it.quantity),
        TradeBooked(it) => format!(
            "{} buys {} from {} at {}, in trade {}",
            it.buyer, it.quantity, it.seller, it.price, it.id
        ),
        TransferBooked(it) => {
            format!("{} moves {} to {}, in transfer {}", it.from, it.quantity, it.to, it.id)
        }
        ExerciseBooked(it) => {
            format!("{} exercises {} against {}, in exercise {}", it.long, it.quantity, it.short, it.id)
        }
        BookSealed(it) => format!("The book is sealed up to {}{}", it.date, because(&it.reason)),
        ActionAnnounced(it) => format!("{} is announced: {}", it.terms.id, about(&it.terms)),
        ActionAmended(it) => format!("The terms of {} are replaced: {}", it.announcement.terms.id, it.reason),
        ActionWithdrawn(it) => format!("{} is called off: {}", it.action, it.reason),
        ActionPostponed(it) => format!("{} is postponed: {}", it.action, it.reason),
        MarketSet(it) => format!(
            "The market is set to {}, in {}, under the rulebook {}",
            it.name, it.currency, it.rulebook
        ),
        LetterheadSet(it) => format!("Statements and notices are now from {}", it.name),
        CloseRecorded(it) => {
            format!("{} closes at {} on {}{}", it.share, it.price, it.date, because(&it.reason))
        }
        PricesRecorded(it) => {
            format!(
                "{} series on {} are priced on {}{}",
                it.prices.len(),
                it.share,
                it.date,
                because(&it.reason)
            )
        }
        NominationRecorded(it) => match &it.principal {
            Some(account) => format!("{} nominates its account {account} for {}", it.member, it.action),
            None => format!("{} leaves the positions from {} with its clients", it.member, it.action),
        },
        HandBackSettled(it) => {
            format!(
                "What {} owed its clients from {} is settled with no hand-back: {}",
                it.member, it.action, it.reason
            )
        }
        InstructionsRecorded(it) => {
            let count = super::counted(it.instructions.len(), "instruction");
            format!("The options on {} that expire on {} have {count}", it.share, it.expiry)
        }
        BatchAttempted(it) if it.is_complete() => format!("The end-of-day batch of {} is complete", it.date),
        BatchAttempted(it) => {
            format!("The end-of-day batch of {} is blocked at {}", it.date, it.blocked.iter().join("; "))
        }
        HolidayAdded(it) => format!("{} becomes a holiday", it.date),
        HolidayRemoved(it) => format!("{} becomes a business day", it.date),
        ExpiryOrdered(it) => {
            let first = match (it.exercise, it.lapse) {
                (true, _) => ", once its options are exercised",
                (false, true) => ", and its options lapse",
                (false, false) => "",
            };
            format!("Every series that expires by {} is to be closed{first}", it.date)
        }
        PortingOrdered(it) => format!("All that {} holds is to go to {}: {}", it.from, it.to, it.reason),
        ExpiryMoveOrdered(it) => format!("It is ordered to move {it}: {}", it.reason),
        AccountRegistered(it) => {
            let closed = it.closed_on.map(|day| format!(", closed on {day}")).unwrap_or_default();
            format!("{} is registered as a {} account{closed}", it.holder, it.r#type)
        }
        FileImported(it) => {
            format!(
                "{} gives {} of {}",
                it.provenance.file,
                super::counted(it.provenance.rows, "row"),
                it.provenance.table
            )
        }
        ExpiryMoved(it) => {
            format!("{} series on {} move to the expiry of {}", it.series.len(), it.share, it.to)
        }
        PositionMoved(it) => {
            format!("A moved expiry changes the position of {} by {}", it.holder, it.quantity)
        }
        StrictPolicyChanged(it) => {
            format!("The strict policy is switched {}", if it.strict { "on" } else { "off" })
        }
        ActionApplied(it) => format!(
            "{} is applied to {} series, with R at {}",
            it.terms.id,
            it.series.len(),
            it.ratio().figure()
        ),
        SharePorted(it) => format!("A porting is carried out on {}", it.share),
        OptionsExercised(it) => {
            format!("The options on {} that expire on {} are exercised", it.share, it.expiry)
        }
        SeriesExpired(it) => {
            format!("The expiry of {} closes {} series on {}", it.expiry, it.series.len(), it.share)
        }
        ContractTerminated(it) => format!("{} is terminated{}", it.contract, because(&it.reason)),
        PositionAdjusted(it) => {
            format!("A run changes the position of {} by {}, at a value of zero", it.holder, it.quantity)
        }
        PositionClosedOut(it) => match it.value {
            Some(price) => format!("A run closes out {} of {} at {price}", -it.quantity, it.holder),
            None => format!("A run closes out {} of {} at a value of zero", -it.quantity, it.holder),
        },
        PositionReopened(it) => match &it.client {
            Some(client) => {
                format!("A run reopens {} in {}, for {client}, at a value of zero", it.quantity, it.holder)
            }
            None => format!("A run reopens {} for {} at a value of zero", it.quantity, it.holder),
        },
        PositionPorted(it) => format!("A porting changes the position of {} by {}", it.holder, it.quantity),
        PositionExercised(it) if it.quantity.is_long() => {
            format!("{} is assigned {}", it.holder, it.quantity)
        }
        PositionExercised(it) => format!("{} exercises {}", it.holder, -it.quantity),
        CashPaid(it) if it.amount > Money::ZERO => {
            format!("{} receives {}{}", it.holder, currency.show(it.amount), why(it))
        }
        CashPaid(it) => format!("{} pays {}{}", it.holder, currency.show(-it.amount), why(it)),
        CashReversed(it) => format!("Cash of {} for {}{} is reversed", -it.amount, it.holder, why(it)),
        PositionExpired(it) => format!("The position of {}, of {}, expires", it.holder, -it.quantity),
        BookRestated(it) => match &it.action {
            Some(action) => format!("The book is restated for {action}: {}", it.reason),
            None => format!("The book is restated: {}", it.reason),
        },
        Undone(it) => undone(it),
        EntryReversed(it) => format!("A movement of {} for {} is reversed", -it.quantity, it.holder),
        PolicyChanged(it) => format!("Four eyes are switched {}", if it.four_eyes { "on" } else { "off" }),
        StatementsPublished(it) => format!("The statements of {} are published", it.action),
        CommandConfirmed(it) if it.accepted.is_empty() => {
            "The command is confirmed, though nothing needed it".into()
        }
        CommandConfirmed(it) => {
            format!(
                "The command is confirmed, although {}",
                it.accepted.iter().map(|it| &it.detail).join("; ")
            )
        }
        ActionApproved(it) => format!("The run of {} is approved", it.action),
        ProposalMade(it) => format!("It is proposed to {}", it.summary),
        ProposalApproved(it) => format!("P-{} is approved, and carried out", it.proposal),
        ProposalRejected(it) => format!("P-{} is rejected{}", it.proposal, because(&it.reason)),
        UserAdded(it) => match &it.member {
            Some(member) => format!("The user {} is added, for the member {member}", it.name),
            None => format!("The user {} is added, with the role {}", it.name, it.role),
        },
        TokenRotated(it) => format!("The user {} gets a new token", it.name),
        UserRevoked(it) => format!("The user {} is revoked", it.name),
    }
}

fn undone(Undo { seq, action, deal, .. }: &Undo) -> String {
    match (deal, action) {
        (Some(deal), _) => format!("The {deal}, event {seq}, no longer stands"),
        (_, Some(action)) => format!("The run of {action}, event {seq}, no longer stands"),
        (None, None) => format!("Event {seq} no longer stands"),
    }
}

fn why(Cash { action, reason, .. }: &Cash) -> String {
    let reason = match reason {
        CashReason::Equalisation => "equalisation",
        CashReason::CloseOut => "close-out",
        CashReason::Dividend => "dividend",
    };
    format!(" in the {reason} of {action}")
}

fn about(terms: &Terms) -> String {
    let when = terms.known_ex_date().map(|day| format!(", going ex on {day}")).unwrap_or_default();
    let caution = if terms.provisional { ", on provisional terms" } else { "" };
    format!("{}{when}{caution}", terms.title())
}

fn because(reason: &Option<Reason>) -> String {
    reason.as_ref().map(|reason| format!(": {reason}")).unwrap_or_default()
}
