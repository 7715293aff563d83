//! One name for each way in which a command can be wrong, with the facts of the case as fields.
//!
//! The words give the cause, and name no command or flag, since not every reader has a terminal.
//! A field that only holds a part of the words is not serialized, so that no program comes to rely on it.
//! `commands/remedies.rs` says which commands lead out of each.

mod bad_rows;
mod breach;
mod not_loaded;
mod severity;
mod table;
mod warning;

use std::fmt::Display;

use serde::Serialize;

use crate::domain::{
    ActionId, Actor, ContractCode, Date, DealId, DealKind, Digest, Holder, Invalid, Member, Party, Price,
    ProposalId, Quantity, Seq, Series, Share,
};

pub use bad_rows::BadRows;
pub use breach::{BreachReport, Repair};
pub use not_loaded::{Loaded, NotLoaded, attempt};
pub use severity::Severity;
pub use table::{TableOption, TableWarning};
pub use warning::Warning;

#[derive(Debug, Clone, PartialEq, Serialize, thiserror::Error, strum::IntoStaticStr)]
#[cfg_attr(test, derive(strum::VariantNames))]
#[serde(untagged)]
#[strum(serialize_all = "snake_case")]
pub enum Refusal {
    // Files and values.
    #[error("cannot read {file}: {fault}")]
    UnreadableFile { file: String, fault: String },
    #[error("cannot read {file}: {fault}")]
    #[strum(serialize = "unreadable_file")]
    UnclearTable { file: String, fault: String, option: TableOption },
    #[error("{file} announces no terms: it calls {action} off")]
    #[strum(serialize = "unreadable_file")]
    CalledOff { file: String, action: ActionId },
    #[error("{file} has {rows}, so none of it was taken; fix it and try again")]
    BadRows {
        file: String,
        #[serde(flatten)]
        rows: BadRows,
    },
    #[error("{name}: {fault}")]
    BadValue { name: String, fault: Invalid },
    #[error("{name}: {fault}")]
    #[strum(serialize = "bad_value")]
    UnclearValue { name: String, fault: Invalid, options: Vec<TableOption> },
    #[error("{name} is unknown here; it takes: {}", known.join(", "))]
    #[strum(serialize = "bad_request")]
    UnknownField { name: String, known: Vec<&'static str> },
    #[error("{name} is no command or list that can be asked for in this way; check it against the reference")]
    UnknownCommand { name: String },
    #[error("{file} holds no valid terms; fix it and try again\n  {}", faults.join("\n  "))]
    BadTerms { file: String, faults: Vec<String> },
    #[error("the draft from {file} is not complete; settle these in the terms before you announce them\n  {}", problems.join("\n  "))]
    DraftIncomplete { file: String, problems: Vec<String> },
    #[error("the file and the book differ in {count} of their positions")]
    Breaks { count: usize },
    #[error("{what} is too large to hold; check the quantities, terms and close")]
    TooLarge { what: String },
    #[error("{date} is in the future; check the date, or wait for that day")]
    FutureDate { date: Date },
    #[error("the ledger at {ledger} is empty; check that it is the right one")]
    EmptyLedger { ledger: String },
    #[error(
        "both the folder {folder} and the server {server} are named as the ledger, so nothing was written to either"
    )]
    TwoLedgers { folder: String, server: String },
    #[error("nothing was applied, because of these refusals")]
    Several {
        #[serde(skip)]
        refusals: Vec<(ActionId, Refusal)>,
    },
    #[error("the batch of {date} is incomplete; resolve what is blocked ({waiting}), and run it again")]
    NightIncomplete {
        date: Date,
        #[serde(skip)]
        waiting: String,
    },

    #[error(
        "{missed} is not sealed, so its deals may not all be in, and the batch of {date} cannot seal past it"
    )]
    NightMissed { missed: Date, date: Date },
    #[error("none of the deals in {file} is dated {date}, so it may be another day's file")]
    FileOfAnotherDay { file: String, date: Date },
    #[error(
        "an earlier attempt at the batch of {date} did not record {file}, and no file of {table} has replaced it"
    )]
    FileOmitted { date: Date, table: &'static str, file: String },
    #[error("the run of {action} was reversed, so it is on hold until a person applies or amends it")]
    ActionOnHold { action: ActionId },
    #[error(
        "a correction took back the expiry of {share} on {expiry}, so it is on hold until a person expires it"
    )]
    ExpiryOnHold { share: Share, expiry: Date },
    #[error(
        "the instructions in the batch of {date} were rejected, and may cover the options of {share} that expire on {expiry}"
    )]
    InstructionsInDoubt { share: Share, expiry: Date, date: Date },

    #[error("confirmation is required, because the book would be wrong if one of these is a mistake")]
    Unconfirmed {
        #[serde(skip)]
        warnings: Vec<Warning>,
    },

    #[error("this ledger knows no {field} {name}; check the spelling")]
    UnknownName { field: &'static str, name: String },
    #[error("the log has no event {seq}")]
    UnknownEvent { seq: Seq },

    // Contracts.
    #[error("there is no contract {code}; check the code")]
    UnknownContract { code: ContractCode },
    #[error("{code} is listed only by the run of {action}, which is not yet applied")]
    ContractPending { code: ContractCode, action: ActionId },
    #[error("there is no contract on the share {share}; check the code")]
    UnknownShare { share: Share },
    #[error("{code} is already listed, with {listed}; check the row")]
    ContractDiffers {
        code: ContractCode,
        #[serde(skip)]
        listed: String,
    },
    #[error("the code {code} belongs to another contract or action for ever; choose another")]
    CodeTaken { code: ContractCode },
    #[error(
        "{code} is already listed from a file; choose another code, or if it is the contract that {action} lists, announce the action without it"
    )]
    CodeImported { code: ContractCode, action: ActionId },
    #[error("{code} will be listed by the run of {action}; leave it out of the file")]
    CodePromised { code: ContractCode, action: ActionId },
    #[error("the parent of {code}, {parent}, is no listed contract; list it first, or in the same file")]
    UnknownParent { code: ContractCode, parent: ContractCode },

    // The book.
    #[error("{series} has never been held")]
    UnknownSeries { series: Series },
    #[error("longs and shorts in {series} differ by {net}; add the missing rows")]
    Unbalanced { series: Series, net: Quantity },
    #[error("longs and shorts in {series} differ by {net} in the ledger itself")]
    BookUnbalanced { series: Series, net: Quantity },
    #[error("{series} already has a history, so it takes no opening positions")]
    SeriesHasHistory { series: Series },
    #[error("{kind} {id} is already booked with other details; check the row")]
    DealDiffers { kind: DealKind, id: DealId },
    #[error("{kind} {id} is on {place} too, with other details; fix one of the rows, or give it its own id")]
    #[strum(serialize = "deal_differs")]
    DealRepeated {
        kind: DealKind,
        id: DealId,
        #[serde(skip)]
        place: String,
    },
    #[error("{date} is after the expiry of {series}; check the date and the expiry")]
    AfterExpiry { series: Series, date: Date },
    #[error("{series} has already been expired")]
    SeriesExpired { series: Series },
    #[error("{code} was terminated on {date}; check the contract")]
    ContractTerminated { code: ContractCode, date: Date },
    #[error("{code} exists only from {listed_on}; check the date and the contract")]
    BeforeListing { code: ContractCode, listed_on: Date },
    #[error(
        "the opening positions of {series} already count everything up to {opened_on}; leave the row out"
    )]
    BeforeOpening { series: Series, opened_on: Date },
    #[error("{action} was worked out on the positions held at {ldt}, and this could change what it gave")]
    BehindRun { action: ActionId, ldt: Date },
    #[error("the book is sealed up to {sealed}")]
    Sealed { sealed: Date },
    #[error("the book is sealed only up to {sealed}, so the trades of {date} may not all be in")]
    NotSealed { date: Date, sealed: Date },
    #[error("the book is already sealed up to {sealed}")]
    SealMovesBack { sealed: Date },
    #[error(
        "{deal} moves {moved} of {holder}, who would hold {held} by then; fix it, or the earlier deal that leaves too few"
    )]
    Overdrawn {
        id: DealId,
        #[serde(skip)]
        deal: String,
        holder: Holder,
        held: Quantity,
        moved: Quantity,
    },
    #[error("{from} was ported on {date}, and this would change what went with it")]
    BehindPorting { order: Seq, from: Party, date: Date },
    #[error(
        "{record} moves {series} after the LDT of {action}, whose run closes it out on {ex_date}; date it {ex_date} or later"
    )]
    BeforeExDate {
        #[serde(skip)]
        record: String,
        series: Series,
        action: ActionId,
        ex_date: Date,
    },
    #[error("{from} holds nothing to move on {date}")]
    NothingToPort { from: Party, date: Date },

    #[error("the strike {strike} is {meant} with a floating-point error; write {meant}")]
    StrikeInexact { strike: Price, meant: Price },

    // The register of accounts.
    #[error("{party} is not in the register of accounts{}; check the spelling", nearest.as_ref().map(|nearest| format!(", where the nearest is {nearest}")).unwrap_or_default())]
    UnknownAccount { party: Party, nearest: Option<Party> },
    #[error("{holder} was closed on {closed_on}{}; check the account", nearest.as_ref().map(|nearest| format!(", and the nearest open one is {nearest}")).unwrap_or_default())]
    AccountClosed { holder: Holder, closed_on: Date, nearest: Option<Party> },
    #[error("{holder} is a client's account, and a principal account must be a house one; check it")]
    NotHouseAccount { holder: Holder },
    #[error("{holder} is on line {line} too, with other details; fix one of the rows")]
    AccountRepeated { holder: Holder, line: u32 },

    // Moved expiries.
    #[error("the expiry of {from} cannot move to {to}: {why}")]
    BadExpiryMove {
        from: Date,
        to: Date,
        #[serde(skip)]
        why: String,
    },
    #[error("no series of the expiry {from} is open at the close of {date}; check both dates")]
    NothingToMove { from: Date, date: Date },
    #[error("{series} moves on {moved_on}, after the day of the move; date the move later")]
    MovedLater { series: Series, moved_on: Date },
    #[error("the expiry of {series} was moved to {to} at the close of {date}; check the expiry")]
    ExpiryMoved { series: Series, to: Date, date: Date },
    #[error("the expiry of {from} was moved at the close of {date}, and this would change what went with it")]
    BehindMove { order: Seq, from: Date, date: Date },
    #[error("{action} would adjust {series}, whose expiry was moved at the close of {date}")]
    RunTouchesMoved { action: ActionId, series: Series, date: Date },

    // Actions.
    #[error("there is no action {id}; check the id")]
    UnknownAction { id: ActionId },
    #[error(
        "{by} has amended the terms of {action} since version {seen}, and they are now at version {version}"
    )]
    TermsChanged { action: ActionId, seen: usize, version: usize, by: Actor },
    #[error("{id} is already announced with other terms; check the id")]
    ActionDiffers { id: ActionId },
    #[error(
        "{other} already goes ex on {share} on {ex_date}; amend it, or book both events as one action of kind combined"
    )]
    ExDateTaken { share: Share, ex_date: Date, other: ActionId },
    #[error("the ex-date {ex_date} is no business day; check the terms")]
    ExDateNotBusinessDay { ex_date: Date },
    #[error("the business day before the ex-date {ex_date} is {expected}, not {ldt}; check the terms")]
    LdtMismatch { ldt: Date, ex_date: Date, expected: Date },
    #[error("new_codes names {code}, which is no contract on {share}")]
    UnknownSource { code: ContractCode, share: Share },
    #[error(
        "a nomination must be dated before the ex-date, {ex_date}; without one, positions stay with each client"
    )]
    NominationTooLate { ex_date: Date },
    #[error("{member} has another choice for that action and day on line {line}; fix one of the rows")]
    NominationRepeated { member: Member, line: u32 },
    #[error(
        "{member} had no principal account in the run of {action}, so it has nothing to hand back; check the member"
    )]
    NoPrincipal { action: ActionId, member: Member },
    #[error(
        "the terms of {action} are provisional{}; it can run once they are amended to final ones",
        lacks(lacking)
    )]
    ActionProvisional { action: ActionId, lacking: Vec<String> },
    #[error("{action} is postponed; new terms bring it back")]
    ActionPostponed { action: ActionId },
    #[error(
        "the market can be set only before the first action, and this ledger has {action}; use a new ledger for another market"
    )]
    MarketInUse { action: ActionId },
    #[error("{file} sets no valid market; fix it and try again\n  {fault}")]
    BadMarket { file: String, fault: String },
    #[error("{action} is already applied")]
    AlreadyApplied { action: ActionId, wanted: WantedChange },
    #[error("{action} has no run that stands")]
    NotApplied { action: ActionId },
    #[error("{date} is a Saturday or a Sunday, and never a business day; check the date")]
    Weekend { date: Date },

    // Closes.
    #[error("the close {fault}; check the price")]
    BadClose { fault: Invalid },
    #[error("a close must be above zero; check the price")]
    ZeroClose,
    #[error("{price} is over 20 times away from {reference}; check whether one is in cents (610c is 6.10)")]
    CloseOutOfScale { price: Price, reference: String },
    #[error(
        "{price} is 25% or more away from the close of {previous} on {date}, with no action between; check it"
    )]
    CloseJumps { price: Price, previous: Price, date: Date },
    #[error("{share} already has a close of {recorded} on {date}")]
    CloseDiffers { share: Share, date: Date, recorded: Price, price: Price },
    #[error("the run of {action} rests on the close of {recorded}")]
    CloseInUse { action: ActionId, recorded: Price, price: Price },
    #[error("options were exercised or lapsed at the close of {recorded} that {share} has on {date}")]
    #[strum(serialize = "close_in_use")]
    CloseExercised { share: Share, date: Date, expiry: Date, recorded: Price },

    // Settlement prices.
    #[error("the price of a future or a CFD must be above zero; check it, or leave the row out")]
    ZeroPrice,
    #[error("{price} is over 20 times away from {reference}; check whether one is in cents (610c is 6.10)")]
    PriceOutOfScale { series: Series, price: Price, reference: String },
    #[error("{series} already has a price of {recorded} on {date}")]
    PriceDiffers { series: Series, date: Date, recorded: Price, price: Price },
    #[error("{series} has another price for {date} on line {line}; fix one of the rows")]
    PriceRepeated { series: Series, date: Date, line: u32 },
    #[error(
        "the cash of {action} was worked out on the prices of {date} as they are, and this would change it"
    )]
    PriceInUse { action: ActionId, series: Series, date: Date },
    #[error("{action} is equalised, so it needs a price on its LDT, {date}, for each of these: {series}")]
    PricesMissing {
        action: ActionId,
        date: Date,
        #[serde(skip)]
        series: String,
    },
    #[error("{action} pays cash at the prices of its LDT, and a file of prices was refused; fix that first")]
    PricesInDoubt { action: ActionId },

    // Runs.
    #[error("{action} needs the close of {share} on its LDT, {date}")]
    CloseMissing { action: ActionId, share: Share, date: Date },
    #[error("the LDT of {action}, {ldt}, has not come")]
    LdtNotReached { action: ActionId, ldt: Date },
    #[error(
        "at a close of {close} the adjusted price is {adjusted}, not above zero; check the units in the terms and the close"
    )]
    AdjustedPriceNotPositive { close: Price, adjusted: String },
    #[error("R rounds to zero at {decimals} decimals; raise ratio_decimals in the terms of {action}")]
    RatioRoundsToZero { action: ActionId, decimals: u32 },
    #[error(
        "the new strike of {series} rounds to zero or less; check the amount in the terms of {action}, or if the strike is only small, raise strike_decimals"
    )]
    StrikeRoundsToZero { action: ActionId, series: Series },
    #[error(
        "rounding the new size of {contract} from {exact} to {rounded} moves it by over 1%; check the listed size, or else raise size_decimals{} in the terms of {action}",
        if rounded == "0" { "" } else { " or set accept_rounded_size" }
    )]
    SizeRoundsTooFar { action: ActionId, contract: String, exact: String, rounded: String },
    #[error("the new size of {contract} rounds to zero; raise size_decimals in the terms of {action}")]
    SizeRoundsToZero { action: ActionId, contract: String },
    #[error("{earlier} goes ex before {action} on the same share, and is not yet applied")]
    EarlierActionPending { action: ActionId, earlier: ActionId },
    #[error("{action} comes before {later}, which is already applied")]
    LaterActionApplied { action: ActionId, later: ActionId },
    #[error(
        "{action} has the same LDT as {other}, whose run has taken the positions of {ldt}; put the dates of one right"
    )]
    SameLdt { action: ActionId, other: ActionId, ldt: Date },
    #[error("{action} would adjust {series}, which has been expired")]
    RunTouchesExpired { action: ActionId, series: Series },
    #[error("{action} would adjust {code}, which has been terminated")]
    RunTouchesTerminated { action: ActionId, code: ContractCode },
    #[error("{action} touches series that have changed since LDT: {deals}")]
    LaterTrades {
        action: ActionId,
        #[serde(skip)]
        deals: String,
    },
    #[error("{action} would change positions that have been moved since LDT, so that {deals}")]
    #[strum(serialize = "later_trades")]
    LaterTransfers {
        action: ActionId,
        #[serde(skip)]
        deals: String,
    },

    // Corrections.
    #[error("{action} is withdrawn")]
    ActionWithdrawn { action: ActionId },
    #[error("the terms are those of {other}, not of {action}; check the file's id")]
    TermsOfAnother { action: ActionId, other: ActionId },
    #[error("the run of {action} cannot simply be reversed, since this rests on it: {record}")]
    RunInUse {
        action: ActionId,
        #[serde(skip)]
        record: String,
    },
    #[error("no trade, transfer or exercise has the id {id}")]
    UnknownDeal { id: DealId },
    #[error("{id} names deals of more than one kind; write trade:{id}, transfer:{id} or exercise:{id}")]
    AmbiguousDeal { id: DealId },
    #[error("{series} has no opening date of its own or of its share")]
    OpeningDateMissing { series: Series },
    #[error("later deals are in series that this replaces: {deals}")]
    CarryOrKeep {
        ids: Vec<DealId>,
        #[serde(skip)]
        deals: String,
    },
    #[error("{deal} could be carried to {series}; give it again in the right series, in the same correction")]
    CarryAmbiguous {
        id: DealId,
        #[serde(skip)]
        deal: String,
        #[serde(skip)]
        series: String,
    },
    #[error("{record} is in the way, and must be fixed in the same correction. As it stands, {refusal}")]
    InTheWay {
        #[serde(skip)]
        record: String,
        /// Where the record is a deal.
        deal: Option<DealId>,
        #[serde(serialize_with = "by_name")]
        refusal: Box<Refusal>,
    },

    // Four eyes.
    #[error(
        "four eyes are on and {action} has no approval; it needs someone who entered neither its terms nor its close"
    )]
    ApprovalMissing { action: ActionId },
    #[error(
        "the terms, close, prices, nominations or LDT positions of {action} have changed since {by} approved it"
    )]
    ApprovalVoid { action: ActionId, by: Actor },
    #[error("{maker} {work}, so another person must approve it")]
    OwnWork {
        maker: Actor,
        #[serde(skip)]
        work: &'static str,
    },
    #[error(
        "{maker} {work}, and {approver} added or was added by that user, or one made the other's token; a third person must approve it"
    )]
    NotIndependent {
        approver: Actor,
        maker: Actor,
        #[serde(skip)]
        work: &'static str,
    },
    #[error("the run of {action} has changed since that preview")]
    PreviewStale { action: ActionId },
    #[error("the effect of {id} is not the one that has this digest")]
    #[strum(serialize = "preview_stale")]
    EffectUnseen { id: ProposalId },
    #[error(
        "the effect is no longer the one that the dry run with this digest showed; try it as a dry run again"
    )]
    #[strum(serialize = "preview_stale")]
    EffectChanged,
    #[error("{action} cannot run while {id}, a proposal to {summary}, waits for a verdict")]
    ProposalWaiting {
        action: ActionId,
        id: ProposalId,
        #[serde(skip)]
        summary: String,
    },
    #[error("there is no proposal {id}")]
    UnknownProposal { id: ProposalId },
    #[error("{id} was already {verdict}; to change the book again, make a new request")]
    ProposalEnded { id: ProposalId, verdict: &'static str },
    #[error("the effect of {id} is no longer the one that was proposed, so it must be proposed again")]
    ProposalStale { id: ProposalId },

    // The server.
    #[error("{name} is already a user; a new role needs the user revoked and added again")]
    UserExists { name: Actor },
    #[error("there is no user {name}")]
    UnknownUser { name: Actor },
    #[error("a member's user sees only its own book, and this needs more; ask the clearing house")]
    ClosedToMembers,
    #[error("cannot listen on {address}: {fault}")]
    CannotListen { address: String, fault: String },

    // The laws.
    #[error(
        "this is a fault in exdate, and nothing was written: the command would have meant that {breach}. Please report it, with the command"
    )]
    LawBroken {
        #[serde(skip)]
        breach: String,
    },
    #[error("this is a fault in exdate, and nothing was written: {0}. Please report it, with the command")]
    NotLoaded(#[from] NotLoaded),
    #[error(
        "the log is whole, but the book breaks the laws; repair each of these. Where a deal is real, give it again under its id and do not bust it"
    )]
    BookInBreach {
        #[serde(skip)]
        breaches: Vec<BreachReport>,
    },

    // Evidence.
    #[error("{file} line {line} {fault}; use a whole, unchanged export")]
    BadExport { file: String, line: i64, fault: String },
    #[error("the ledger at {ledger} already has {head} events; restore into a new database or folder")]
    LedgerNotEmpty { ledger: String, head: Seq },
    #[error("the signing key {file} {fault}")]
    BadSigningKey { file: String, fault: String },
    #[error(
        "the checkpoint's signature does not hold, so the file was changed after it was signed; use another copy"
    )]
    CheckpointForged,
    #[error(
        "{file} is not shown to be a published statement: {fault}; ask the clearing house for both files again"
    )]
    StatementUnproven { file: String, fault: &'static str },
    #[error(
        "{file} does not hold as evidence: {fault}; use the zip just as it was written, or ask for it again"
    )]
    BadEvidence { file: String, fault: String },
    #[error("the statements of {action} have not been published")]
    NotPublished { action: ActionId },
    #[error("the checkpoint is signed with the key {signer}, not the pinned {pinned}; do not rely on it")]
    CheckpointKeyDiffers { signer: Digest, pinned: Digest },
    #[error(
        "seq 1 is not the one that the checkpoint signed: this is another ledger, or its chain was rewritten from the start; check which ledger is in use"
    )]
    OtherLedger,
    #[error(
        "seq {seq} is not the one that the checkpoint signed: the chain was rewritten at or before it; compare the log with an earlier export"
    )]
    LogRewritten { seq: Seq },
    #[error(
        "the log ends at seq {end}, but the checkpoint signed seq {signed}: its tail was cut, or it is a copy from before the checkpoint; check a later export or backup"
    )]
    LogCut { end: Seq, signed: Seq },

    // Shares that cease.
    #[error("{share} ceased to exist on {ex_date}, by {action}")]
    ShareCeased { share: Share, action: ActionId, ex_date: Date },
    #[error("the share of {action} ceases to exist, yet its book has changed since LDT: {deals}")]
    TradesAfterEnd {
        action: ActionId,
        #[serde(skip)]
        deals: String,
    },

    // Expiry and termination.
    #[error("{action} is still to adjust {series}, and must come before its expiry")]
    ExpiryBeforeAction { action: ActionId, series: Series },
    #[error(
        "the options that expire on {expiry} cannot be judged in or out of the money without the close of {share} on {date}"
    )]
    #[strum(serialize = "close_missing")]
    CloseMissingAtExpiry { share: Share, date: Date, expiry: Date },
    #[error(
        "{holder} has {held} to exercise in {series} as it expires now, too few for this instruction; check the row, since only a long holder instructs"
    )]
    TooFewOptions { holder: Holder, series: Series, held: Quantity },
    #[error("{holder} has another instruction for {series} on line {line}; fix one of the rows")]
    InstructionRepeated { holder: Holder, series: Series, line: u32 },
    #[error("{code} is a standard contract, and only temporary ones are terminated")]
    NotTemporary { code: ContractCode },
    #[error(
        "{code} has open interest of {open_interest} on {date}: {holders}. It can end once they have traded out or expired"
    )]
    OpenInterest {
        code: ContractCode,
        date: Date,
        open_interest: Quantity,
        #[serde(skip)]
        holders: String,
    },
    #[error("positions in {code} moved on {moved_on}; terminate it on {earliest} or later")]
    RecentMovement { code: ContractCode, moved_on: Date, earliest: Date },
    #[error("a run changed the basket of {code} on {moved_on}; terminate it on {earliest} or later")]
    #[strum(serialize = "recent_movement")]
    RecentBasketChange { code: ContractCode, moved_on: Date, earliest: Date },
    #[error("{action} goes ex on the share of {code} by then, and is not yet applied")]
    TerminationBeforeAction { code: ContractCode, action: ActionId },
}

/// What someone tried to change in an action that has run.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum WantedChange {
    Terms,
    Nomination,
    Withdrawal,
    Postponement,
    SupposedClose,
}

impl Refusal {
    /// A guard keeps its name when other things that require confirmation are listed after it.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Unconfirmed { warnings } if let [Warning::WouldRefuse(guard), ..] = &warnings[..] => {
                guard.name()
            }
            _ => self.into(),
        }
    }

    pub fn bad_value(name: &str, fault: Invalid) -> Self {
        Self::BadValue { name: name.to_owned(), fault }
    }
}

fn lacks(keys: &[String]) -> String {
    if keys.is_empty() { String::new() } else { format!(", and lack {}", keys.join(", ")) }
}

fn by_name<S: serde::Serializer>(refusal: &Refusal, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(refusal.name())
}

/// The first few items and a count of the rest, for a message.
pub fn some_of(items: impl IntoIterator<Item = impl Display>) -> String {
    const SHOWN: usize = 20;
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(SHOWN).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join("; "),
        more => format!("{}; and {more} more", shown.join("; ")),
    }
}
