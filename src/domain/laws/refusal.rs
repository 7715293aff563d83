//! A breach as the refusal of the command that would have caused it.

use super::{Breach, End, Fault, breach::deal_or_porting};
use crate::domain::{Quantity, refusal::Refusal};

impl From<Breach> for Refusal {
    fn from(breach: Breach) -> Self {
        match breach.fault {
            Fault::OverLimit { series, open_interest, .. } => {
                let date = breach.date;
                let limit = Quantity::MAX_OPEN_INTEREST;
                Self::TooLarge {
                    what: format!(
                        "the open interest of {series} on {date}, {open_interest} against a limit of {limit},"
                    ),
                }
            }
            Fault::HeldAfterEnd { series, end: End::Terminated(date), .. } => {
                Self::ContractTerminated { code: series.contract().clone(), date }
            }
            Fault::HeldAfterEnd { series, end: End::Expired(_), .. } => Self::SeriesExpired { series },
            Fault::HeldAfterEnd { series, end: End::Moved { date, to }, .. } => {
                Self::ExpiryMoved { series, to, date }
            }
            Fault::HeldAfterEnd { end: End::Ceased { action, ex_date, .. }, .. } => {
                Self::ShareCeased { share: breach.share, action, ex_date }
            }
            Fault::Overdrawn { deal, holder, held, moved, .. } => {
                Self::Overdrawn { id: deal.id().clone(), deal: deal.to_string(), holder, held, moved }
            }
            Fault::Misported { order, porting, .. } => {
                Self::BehindPorting { order, from: porting.from, date: porting.date }
            }
            Fault::BeforeExDate { seq, deal, series, action, ex_date } => {
                Self::BeforeExDate { record: deal_or_porting(deal.as_ref(), seq), series, action, ex_date }
            }
            Fault::Unbalanced { .. }
            | Fault::RepeatedId { .. }
            | Fault::WrongRun { .. }
            | Fault::CashUnbalanced { .. } => Self::LawBroken { breach: breach.to_string() },
        }
    }
}
