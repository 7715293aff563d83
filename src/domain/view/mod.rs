//! What the ledger shows: rows and reports read off a book. They ask the layers below, and decide nothing.

mod action;
mod audit;
mod batches;
mod booked_series;
mod deliveries;
mod evidence;
mod exceptions;
mod explain;
mod finding;
mod imports;
mod lineage;
mod lists;
mod movements;
mod notice;
mod reconcile;
mod statement;
mod status;
mod temporary;
mod value;

pub use action::{ActionDetails, OwedRow, VersionRow};
pub use audit::{ApprovalRow, CloseRow, CorrectionRow};
pub use batches::{BatchRow, MissedBatches};
pub use booked_series::{BookedSeries, SeriesLookup};
pub use deliveries::{Deliveries, DeliveryRow};
pub use evidence::RunEvidence;
pub use exceptions::{Candidate, ExceptionRow, Exceptions};
pub use explain::{ExplainRow, Explanation};
pub use finding::{CalendarRow, EventDetails, MatchRow, ProposalRow};
pub use imports::{DealSources, ImportRow};
pub use lineage::{Lineage, LineageRow};
pub use lists::{
    AccountRow, ActionRow, CashRow, ContractRow, EventRow, PositionRow, PriceRow, SeriesRow, TradeRow,
    UserRow,
};
pub use movements::{
    HistoryRow, MemberTotalRow, MovementSource, MovementType, RollForward, RollForwardRow, StandingMovement,
};
pub use notice::{Example, Notice};
pub use reconcile::{BreakRow, Breaks};
pub use statement::{Published, Statement, StatementRow};
pub use status::{Attention, Status, StatusDay, Waiting, attention, attention_needs, attention_span};
pub use temporary::{OpenInterestRow, TemporaryContract};
pub use value::{ValueRow, Values};
