//! How positions came to be what they are: one account's history, and a period's roll-forward.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use crate::domain::{
    Account, ContractCode, Date, Holder, Kind, Member, Price, Quantity, Seq, Series,
    book::Phase,
    value::row::{Cell, ColumnType},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum MovementType {
    Opening,
    Trade,
    /// A give-up, a hand-back or a porting.
    Transfer,
    /// By a deal, or at expiry.
    Exercise,
    /// By a run, or by the move of an expiry.
    Adjustment,
    Expiry,
}

impl Cell for MovementType {
    const TYPE: ColumnType = ColumnType::Text;
}

/// The opening, deal or step that a movement belongs to.
#[derive(Debug, Clone)]
pub struct MovementSource {
    pub r#type: MovementType,
    phase: Phase,
    reference: Option<String>,
}

impl MovementSource {
    /// `None` unless an event of this type heads movements of its own.
    pub fn new(event_type: &str, reference: Option<String>) -> Option<Self> {
        let (r#type, phase) = match event_type {
            "action_applied" => (MovementType::Adjustment, Phase::Run),
            "series_opened" => (MovementType::Opening, Phase::Deals),
            "trade_booked" => (MovementType::Trade, Phase::Deals),
            "transfer_booked" => (MovementType::Transfer, Phase::Deals),
            "exercise_booked" => (MovementType::Exercise, Phase::Deals),
            "share_ported" => (MovementType::Transfer, Phase::Porting),
            "expiry_moved" => (MovementType::Adjustment, Phase::ExpiryMove),
            "options_exercised" => (MovementType::Exercise, Phase::Expiry),
            "series_expired" => (MovementType::Expiry, Phase::Expiry),
            _ => return None,
        };
        Some(Self { r#type, phase, reference })
    }
}

/// A change to one position, which no correction has taken back.
#[derive(Debug)]
pub struct StandingMovement {
    pub date: Date,
    pub change: Quantity,
    pub seq: Seq,
    pub source: MovementSource,
}

row!(HistoryRow {
    date: Date,
    contract: ContractCode,
    kind: Kind,
    expiry: Option<Date>,
    strike: Option<Price>,
    r#type: MovementType,
    /// The id of the deal or the action.
    reference: Option<String>,
    change: Quantity,
    /// What the account then holds in this series.
    balance: Quantity,
    seq: Seq,
});

impl HistoryRow {
    /// In the order of the business day, since a restated run comes in the log after the deals that followed it.
    pub fn all(mut movements: Vec<(Series, StandingMovement)>) -> Vec<Self> {
        movements.sort_by_key(|(_, movement)| (movement.date, movement.source.phase, movement.seq));
        let mut balances: BTreeMap<Series, Quantity> = BTreeMap::new();
        let mut rows = Vec::new();
        for (series, StandingMovement { date, change, seq, source }) in movements {
            let (contract, kind, expiry, strike) = series.parts();
            let balance = balances.entry(series).or_default();
            *balance += change;
            let MovementSource { r#type, reference, .. } = source;
            rows.push(Self {
                date,
                contract,
                kind,
                expiry,
                strike,
                r#type,
                reference,
                change,
                balance: *balance,
                seq,
            });
        }
        rows
    }
}

/// One position at the start of a period, and its changes of each type within it.
#[derive(Debug, Clone, Copy, Default)]
pub struct RollForward {
    opening: Quantity,
    loaded: Quantity,
    traded: Quantity,
    transferred: Quantity,
    exercised: Quantity,
    adjusted: Quantity,
    expired: Quantity,
}

impl RollForward {
    /// With no type, it is the opening.
    pub fn add(&mut self, r#type: Option<MovementType>, change: Quantity) {
        let sum = match r#type {
            None => &mut self.opening,
            Some(MovementType::Opening) => &mut self.loaded,
            Some(MovementType::Trade) => &mut self.traded,
            Some(MovementType::Transfer) => &mut self.transferred,
            Some(MovementType::Exercise) => &mut self.exercised,
            Some(MovementType::Adjustment) => &mut self.adjusted,
            Some(MovementType::Expiry) => &mut self.expired,
        };
        *sum += change;
    }
}

row!(RollForwardRow {
    member: Member,
    account: Account,
    contract: ContractCode,
    kind: Kind,
    expiry: Option<Date>,
    strike: Option<Price>,
    /// At the close of the day before the period.
    opening: Quantity,
    /// Opening positions that are dated within the period.
    loaded: Quantity,
    traded: Quantity,
    transferred: Quantity,
    exercised: Quantity,
    adjusted: Quantity,
    expired: Quantity,
    /// The sum of those seven, which is the position at the close of the last day.
    closing: Quantity,
});

impl RollForwardRow {
    pub fn new(holder: &Holder, series: &Series, sums: RollForward) -> Self {
        let (member, account) = holder.names().clone();
        let (contract, kind, expiry, strike) = series.parts();
        let RollForward { opening, loaded, traded, transferred, exercised, adjusted, expired } = sums;
        let closing = opening + loaded + traded + transferred + exercised + adjusted + expired;
        Self {
            member,
            account,
            contract,
            kind,
            expiry,
            strike,
            opening,
            loaded,
            traded,
            transferred,
            exercised,
            adjusted,
            expired,
            closing,
        }
    }
}

row!(
    /// The sums of one member's rows of a roll-forward.
    MemberTotalRow {
        member: Member,
        opening: Quantity,
        loaded: Quantity,
        traded: Quantity,
        transferred: Quantity,
        exercised: Quantity,
        adjusted: Quantity,
        expired: Quantity,
        closing: Quantity,
    }
);

impl MemberTotalRow {
    /// The rows must come by member.
    pub fn add(totals: &mut Vec<Self>, row: &RollForwardRow) {
        let RollForwardRow {
            opening,
            loaded,
            traded,
            transferred,
            exercised,
            adjusted,
            expired,
            closing,
            ..
        } = *row;
        let Some(total) = totals.last_mut().filter(|total| total.member == row.member) else {
            let member = row.member.clone();
            totals.push(Self {
                member,
                opening,
                loaded,
                traded,
                transferred,
                exercised,
                adjusted,
                expired,
                closing,
            });
            return;
        };
        total.opening += opening;
        total.loaded += loaded;
        total.traded += traded;
        total.transferred += transferred;
        total.exercised += exercised;
        total.adjusted += adjusted;
        total.expired += expired;
        total.closing += closing;
    }
}
