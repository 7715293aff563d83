//! A broken law: what is wrong, and how badly.

use std::{collections::BTreeSet, fmt};

use crate::domain::{
    ActionId, Date, DealId, DealKind, Digest, Holder, Money, Quantity, Seq, Series, Share,
    book::Positions,
    event::{Deal, Porting},
    refusal::some_of,
};

#[derive(Debug, Clone, PartialEq)]
pub struct Breach {
    pub share: Share,
    /// The first day on which it shows.
    pub date: Date,
    pub fault: Fault,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Fault {
    Unbalanced {
        series: Series,
        net: i128,
    },
    OverLimit {
        series: Series,
        open_interest: i128,
        deal: Option<Deal>,
    },
    HeldAfterEnd {
        series: Series,
        end: End,
        /// On the first day, and the highest open interest on any.
        positions: Positions,
        most: Quantity,
    },
    RepeatedId {
        kind: DealKind,
        id: DealId,
        deals: Vec<Deal>,
    },
    Overdrawn {
        seq: Seq,
        deal: Deal,
        holder: Holder,
        held: Quantity,
        moved: Quantity,
    },
    Misported {
        order: Seq,
        porting: Porting,
        series: Series,
        holder: Holder,
        held: Quantity,
        moved: Quantity,
    },
    /// A deal, or else the porting at `seq`, moves what the run then closes out for its holder at LDT.
    BeforeExDate {
        seq: Seq,
        deal: Option<Deal>,
        series: Series,
        action: ActionId,
        ex_date: Date,
    },
    /// `series` are those whose open interest differs, and `found` is the digest that the book now gives.
    WrongRun {
        action: ActionId,
        ldt: Date,
        series: BTreeSet<Series>,
        found: Digest,
    },
    CashUnbalanced {
        action: ActionId,
        net: Money,
    },
}

/// Why nothing may be held in a series any more.
#[derive(Debug, Clone, PartialEq)]
pub enum End {
    Terminated(Date),
    Expired(Date),
    Moved {
        date: Date,
        to: Date,
    },
    /// `deals` and an opening, if `is_opened`, are what came after the LDT.
    Ceased {
        action: ActionId,
        ex_date: Date,
        deals: Vec<Deal>,
        is_opened: bool,
    },
}

impl End {
    pub fn date(&self) -> Date {
        match self {
            Self::Terminated(date)
            | Self::Expired(date)
            | Self::Moved { date, .. }
            | Self::Ceased { ex_date: date, .. } => *date,
        }
    }
}

impl Fault {
    /// The one series that it is in.
    pub fn series(&self) -> Option<&Series> {
        match self {
            Self::Unbalanced { series, .. }
            | Self::OverLimit { series, .. }
            | Self::HeldAfterEnd { series, .. }
            | Self::Misported { series, .. }
            | Self::BeforeExDate { series, .. } => Some(series),
            Self::Overdrawn { deal, .. } => Some(deal.series()),
            Self::RepeatedId { .. } | Self::WrongRun { .. } | Self::CashUnbalanced { .. } => None,
        }
    }
}

impl Breach {
    pub(super) fn new(share: &Share, date: Date, fault: Fault) -> Self {
        Self { share: share.clone(), date, fault }
    }

    pub fn law(&self) -> usize {
        match self.fault {
            Fault::Unbalanced { .. } | Fault::OverLimit { .. } => 1,
            Fault::HeldAfterEnd { .. } => 2,
            Fault::RepeatedId { .. } => 3,
            Fault::Overdrawn { .. } | Fault::Misported { .. } | Fault::BeforeExDate { .. } => 4,
            Fault::WrongRun { .. } => 5,
            Fault::CashUnbalanced { .. } => 7,
        }
    }

    pub fn is_held_after_end(&self, series: &Series) -> bool {
        matches!(&self.fault, Fault::HeldAfterEnd { series: held, .. } if held == series)
    }

    /// Whether this is the `old` breach still, and no worse.
    pub fn is_within(&self, old: &Self) -> bool {
        use Fault::*;
        let is_same = match (&self.fault, &old.fault) {
            (Unbalanced { series, .. }, Unbalanced { series: was, .. })
            | (OverLimit { series, .. }, OverLimit { series: was, .. }) => series == was,
            (HeldAfterEnd { series, end, .. }, HeldAfterEnd { series: was, end: ended, .. }) => {
                (series, end.date()) == (was, ended.date())
            }
            (RepeatedId { kind, id, .. }, RepeatedId { kind: of, id: was, .. }) => (kind, id) == (of, was),
            (Overdrawn { deal, .. }, Overdrawn { deal: was, .. }) => deal.key() == was.key(),
            (
                Misported { order, series, holder, .. },
                Misported { order: by, series: was, holder: of, .. },
            ) => (order, series, holder) == (by, was, of),
            (BeforeExDate { seq, series, .. }, BeforeExDate { seq: by, series: was, .. }) => {
                (seq, series) == (by, was)
            }
            (WrongRun { found, .. }, WrongRun { found: was, .. }) => found == was,
            (CashUnbalanced { action, .. }, CashUnbalanced { action: was, .. }) => action == was,
            _ => false,
        };
        is_same && self.size() <= old.size()
    }

    /// By how much the law is broken.
    fn size(&self) -> i128 {
        let wide = |quantity: Quantity| i128::from(quantity.get());
        match &self.fault {
            Fault::Unbalanced { net, .. } => net.abs(),
            Fault::OverLimit { open_interest, .. } => *open_interest,
            Fault::HeldAfterEnd { most, .. } => wide(*most),
            Fault::RepeatedId { deals, .. } => deals.len() as i128,
            Fault::Overdrawn { held, moved, .. } | Fault::Misported { held, moved, .. } => {
                wide((*moved - *held).abs())
            }
            Fault::CashUnbalanced { net, .. } => net.cents().abs(),
            Fault::BeforeExDate { .. } | Fault::WrongRun { .. } => 1,
        }
    }
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "law {} is broken on {} from {}: {}", self.law(), self.share, self.date, self.fault)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unbalanced { series, net } => write!(f, "longs and shorts in {series} differ by {net}"),
            Self::OverLimit { series, open_interest, .. } => {
                let limit = Quantity::MAX_OPEN_INTEREST;
                write!(f, "the open interest of {series} is {open_interest}, and the limit is {limit}")
            }
            Self::HeldAfterEnd { series, end, positions, .. } => {
                let holders =
                    some_of(positions.iter().map(|(holder, held)| format!("{holder} holds {held}")));
                match end {
                    End::Terminated(day) => write!(f, "{} was terminated on {day}", series.contract())?,
                    End::Expired(day) => write!(f, "the series of {day} have been expired")?,
                    End::Moved { date, to } => write!(f, "its expiry was moved to {to} on {date}")?,
                    End::Ceased { action, .. } => write!(f, "the share has ceased, by {action}")?,
                }
                write!(f, ", yet {series} is still held: {holders}")
            }
            Self::RepeatedId { kind, id, deals } => {
                write!(
                    f,
                    "{kind} {id} stands {} times: {}",
                    deals.len(),
                    some_of(deals.iter().map(Deal::in_full))
                )
            }
            Self::Overdrawn { deal, holder, held, moved, .. } => {
                write!(f, "{deal} moves {moved} of {holder}, who holds {held} by then")
            }
            Self::Misported { order, porting, series, holder, held, moved } if moved.is_zero() => {
                write!(f, "PORT-{order} of {} leaves {holder} behind, with {held} in {series}", porting.date)
            }
            Self::BeforeExDate { seq, deal, series, action, ex_date } => {
                let record = deal_or_porting(deal.as_ref(), *seq);
                write!(
                    f,
                    "{record} moves {series} after the LDT of {action}, whose run closes it out on {ex_date}"
                )
            }
            Self::Misported { order, porting, series, holder, held, moved } => {
                let date = porting.date;
                write!(
                    f,
                    "PORT-{order} of {date} in {series} moves {moved} of {holder}, who holds {held} by then"
                )
            }
            Self::CashUnbalanced { action, net } => {
                write!(f, "the cash of {action} adds up to {net}, not to zero")
            }
            Self::WrongRun { action, ldt, series, .. } => {
                write!(f, "the run of {action} was not worked out on what was held at the close of {ldt}")?;
                if series.is_empty() { Ok(()) } else { write!(f, ", as shows in {}", some_of(series)) }
            }
        }
    }
}

/// `transfer X1`, or `PORT-17`.
pub(super) fn deal_or_porting(deal: Option<&Deal>, seq: Seq) -> String {
    match deal {
        Some(deal) => format!("{} {}", deal.kind(), deal.id()),
        None => format!("PORT-{seq}"),
    }
}
