//! Diagnostics about input that may be right. Each has a name, fields and a [`Severity`].

use serde::{Serialize, Serializer};

use super::{BreachReport, Refusal, Severity, TableWarning};
use crate::domain::{
    ActionId, Actor, ContractCode, Currency, Date, Digest, Holder, Kind, Member, Party, Price, Quantity, Seq,
    Series, Share,
};

#[derive(Debug, Clone, PartialEq, Serialize, thiserror::Error, strum::IntoStaticStr)]
#[serde(untagged)]
#[strum(serialize_all = "snake_case")]
pub enum Warning {
    // Those that hold another.
    /// What would refuse the command, if this were not a preview.
    #[error(transparent)]
    WouldRefuse(Refusal),
    #[error("{action}: {warning}")]
    OfAction {
        action: ActionId,
        #[serde(flatten, serialize_with = "by_fields")]
        warning: Box<Warning>,
    },
    #[error("{file} line {line}, and any like it: {warning}")]
    OfLine {
        file: String,
        line: u32,
        #[serde(flatten, serialize_with = "by_fields")]
        warning: Box<Warning>,
    },
    /// Reported by a command that need not confirm it: it was confirmed earlier, or a later command must confirm it.
    #[error("{warning}")]
    Advisory {
        #[serde(flatten, serialize_with = "by_fields")]
        warning: Box<Warning>,
    },
    #[error("there may be more warnings than these")]
    MoreWarnings,

    #[error(transparent)]
    Table(#[from] TableWarning),

    // What is well formed, and may be wrong.
    #[error("the strike {strike} is new, and all but {round}; check it")]
    StrikeNearlyRound { strike: Price, round: Price },
    #[error(
        "the strike {strike} is new, and over 20 times away from the close of {share} on {date}, {close}; check whether one is in cents"
    )]
    StrikeFarFromClose { strike: Price, share: Share, close: Price, date: Date },
    #[error("the expiry {expiry} is no business day; check it")]
    ExpiryNotBusinessDay { expiry: Date },
    #[error("the expiry {expiry} is new, and within days of the booked {booked}; check it")]
    ExpiryNearBooked { expiry: Date, booked: Date },
    #[error(
        "the close of {close} is over 20 times away from the price in {action}, {price}; check whether one is in cents"
    )]
    CloseFarFromTerms { action: ActionId, close: Price, price: Price },

    #[error(
        "{series} is priced at {price}, but cannot be worth more than {bound}; check whether one is in cents"
    )]
    OptionAboveBound { series: Series, price: Price, bound: String },

    // The book.
    #[error("series expire on {date}, which is now a holiday")]
    ExpiryOnHoliday { date: Date },
    #[error(
        "the close of {share} on {date} has been corrected to {recorded}, so the file's {price} is skipped"
    )]
    CloseCorrected { share: Share, date: Date, recorded: Price, price: Price },
    #[error(
        "the price of {series} on {date} has been corrected to {recorded}, so the file's {price} is skipped"
    )]
    PriceCorrected { series: Series, date: Date, recorded: Price, price: Price },
    #[error("{date} is no business day")]
    NotBusinessDay { date: Date },
    #[error("{date} is on or after the ex-date of {action}, which is not yet applied")]
    ActionNotApplied { action: ActionId, date: Date },
    #[error("{deal} was booked and has since been corrected, so it is skipped")]
    DealCorrected {
        #[serde(skip)]
        deal: String,
    },
    #[error("{action} vacated {series}; its positions went to {successor}")]
    StrikeVacated { action: ActionId, series: Series, successor: Series },
    #[error("{code} has the share and size of {twin}, whose code this ledger made up")]
    SameAsMadeUpCode { code: ContractCode, twin: ContractCode, action: Option<ActionId> },
    #[error(
        "the futures of {expiry} have not been expired in these contracts, so deals, runs and exercises may still change their rows: {contracts}"
    )]
    DeliveriesNotFinal {
        expiry: Date,
        #[serde(skip)]
        contracts: String,
    },
    #[error("{share} has no close that holds on {date}, so its options may be expiring in the money")]
    NoCloseAtExpiry { share: Share, date: Date },
    #[error("{series} expires in the money at {measure}, with {open_interest} unexercised")]
    ExpiresInTheMoney {
        series: Series,
        #[serde(skip)]
        measure: String,
        open_interest: Quantity,
    },
    #[error(
        "options would lapse in the money: {open_interest} in {series} series, worth {} to their holders", currency.show(worth)
    )]
    OptionsLapse { series: usize, open_interest: Quantity, worth: String, currency: Currency },
    #[error("{holder} is now long {held} in {series}, so its instruction cannot be followed in full")]
    InstructionUnmet { holder: Holder, series: Series, held: Quantity },
    #[error(
        "the correction merges or splits {series}, so the instruction of {holder} may now cover other options than those it was given for"
    )]
    InstructionAmbiguous { holder: Holder, series: Series },
    #[error(
        "{holder} has instructed to exercise {series}, but the options of {share} would not be exercised"
    )]
    InstructionIgnored { share: Share, holder: Holder, series: Series },
    #[error("principal accounts still owe their clients these positions from {action}: {positions}")]
    ClientsOwed {
        action: ActionId,
        member: Member,
        #[serde(skip)]
        positions: String,
    },
    #[error("{code} is not terminated, because {warning}")]
    TerminationSkipped {
        code: ContractCode,
        #[serde(skip)]
        warning: Box<Warning>,
    },
    #[error("a correction took back the termination of {code}, so the batch leaves it to an operator")]
    TerminationOnHold { code: ContractCode },
    #[error("{share} has no close on {date}, so its deliveries have no price")]
    NoCloseForDelivery { share: Share, date: Date },

    // Terms and nominations.
    #[error("{action} rounds no position or size, so equalise has no effect")]
    EqualiseUnused { action: ActionId },
    #[error("{share} ceased to exist on {ex_date}; check the code")]
    ShareHasCeased { share: Share, ex_date: Date },
    #[error("{other} has the same terms and goes ex on {ex_date}; is this the same notice?")]
    SimilarAction { other: ActionId, ex_date: Date },
    #[error(
        "the ex-date is {ex_date}, but the JSE's timetable puts it on {expected}, two business days before the record date {record_date}"
    )]
    ExDateOffTimetable { ex_date: Date, record_date: Date, expected: Date },
    #[error("{action} lists no new contract, so new_codes has no effect")]
    NewCodesUnused { action: ActionId },
    #[error("the dates of {action} no longer fit: {refusal}")]
    DatesDoNotFit {
        action: ActionId,
        is_applied: bool,
        #[serde(skip)]
        refusal: Refusal,
    },
    #[error("the source is kept, but the terms are not checked against it, since {refusal}")]
    SourceUnread {
        #[serde(skip)]
        refusal: Refusal,
    },
    #[error("in {file}, {problem}")]
    SourceUnclear { file: String, problem: String },
    #[error("{key} is {in_terms} in the terms, but {in_source} in {file}")]
    SourceDiffers { file: String, key: String, in_terms: String, in_source: String },
    #[error("the nomination of {member} on {date} is now too late to count")]
    NominationNowLate { member: Member, date: Date },
    #[error("{action} lists no new contract, so the nomination has no effect")]
    NominationUnused { action: ActionId },
    #[error("{member}'s nomination of {date} is later, and still stands")]
    LaterNomination { member: Member, date: Date },
    #[error("the ledger has not seen {party}; check the spelling")]
    PartyUnseen { party: Party },

    // Runs.
    #[error("these terms are supposed, not recorded: {changes}")]
    TermsSupposed { changes: String },
    #[error("the close of {price} is supposed, not recorded")]
    CloseSupposed { price: Price },
    #[error(
        "this kind of action needs no close, so the {price} supposed is not used; record it to value by it"
    )]
    CloseUnused { price: Price },
    #[error(
        "the dividend of {dividend} is over a tenth of the share's close of {close}; check the units in the terms"
    )]
    DividendLarge { dividend: Price, close: Price },
    #[error("{key} is {date}, which is before the ex-date of {ex_date}; check both")]
    DateBeforeExDate { key: &'static str, date: Date, ex_date: Date },
    #[error("these positions round away to nothing: {positions}")]
    RoundedAway {
        #[serde(skip)]
        positions: String,
    },
    #[error("the rights are worthless at this close, so they adjust nothing; check the unit of the price")]
    RightsWorthless,
    #[error("these series have no price on LDT, {date}, so they are closed out with no cash: {series}")]
    ClosedOutUnpaid {
        date: Date,
        #[serde(skip)]
        series: String,
    },
    #[error(
        "these series have no price on LDT, {date}, so they are valued at the share's close of {close}: {series}"
    )]
    ValuedAtClose {
        date: Date,
        #[serde(skip)]
        close: String,
        #[serde(skip)]
        series: String,
    },
    #[error("these series have no price on LDT, {date}, so they have no values: {series}")]
    NotValued {
        date: Date,
        #[serde(skip)]
        series: String,
    },
    #[error("option_values names a {kind} {expiry} {strike} that nobody holds")]
    OptionValueUnused { kind: Kind, expiry: Date, strike: Price },
    #[error("R is {ratio}, below 0.9; check the units in the terms and the close")]
    RatioLow { ratio: String },
    #[error("R is {ratio}, above 0.999; check the units in the terms and the close")]
    RatioHigh { ratio: String },
    #[error("{series} keeps its contract and size; its positions are divided by R instead")]
    CfdKeepsSize { series: Series },
    #[error("the strikes {} merge into {series}", strikes.iter().map(Price::to_string).collect::<Vec<_>>().join(" and "))]
    StrikesMerge { strikes: Vec<Price>, series: Series },
    #[error(
        "{code} is a code that this ledger made up, and the exchange's files will not know it; give theirs in new_codes"
    )]
    CodeMadeUp { code: ContractCode },
    #[error(
        "this book keeps only its own side, so its allocations are indicative; the exchange's may differ"
    )]
    Indicative,

    // Users.
    #[error(
        "{name} is the last admin, so after this only the command line can add users or change the policy"
    )]
    LastAdmin { name: Actor },

    // Evidence.
    #[error("{}", .0.detail)]
    Breach(BreachReport),
    #[error(
        "the checkpoint's key is not pinned, so it proves only that this file and this log agree: whoever could replace both could sign with a new key. It was signed with {public_key}"
    )]
    KeyNotPinned { public_key: Digest },
    #[error(
        "no public key is pinned, so this does not show who signed it; anyone could have made the key {public_key}"
    )]
    SignerNotPinned { public_key: Digest },
    #[error("this run of {action} has since been taken back, at seq {seq}; ask for the evidence again")]
    RunSinceUndone { action: ActionId, seq: Seq },
    #[error("a public key checks nothing without a checkpoint")]
    KeyUnused,
}

impl Warning {
    pub fn of_action(self, action: &ActionId) -> Self {
        Self::OfAction { action: action.clone(), warning: Box::new(self) }
    }

    pub fn of_line(self, file: &str, line: u32) -> Self {
        Self::OfLine { file: file.to_owned(), line, warning: Box::new(self) }
    }

    /// Keeps the name and fields, and lowers the severity to [`Severity::Notice`].
    pub fn into_advisory(self) -> Self {
        if self.severity() == Severity::Notice { self } else { Self::Advisory { warning: Box::new(self) } }
    }

    pub fn severity(&self) -> Severity {
        use Warning::*;
        match self {
            OfAction { warning, .. } | OfLine { warning, .. } => warning.severity(),
            Table(warning) => warning.severity(),

            // The position may have moved to another holder, who has given no instruction.
            InstructionUnmet { held, .. } if held.is_zero() => Severity::Confirmation,
            StrikeNearlyRound { .. }
            | StrikeFarFromClose { .. }
            | CloseFarFromTerms { .. }
            | OptionAboveBound { .. }
            | OptionsLapse { .. }
            | InstructionAmbiguous { .. }
            | InstructionIgnored { .. }
            | ClientsOwed { .. }
            | ExDateOffTimetable { .. }
            | ShareHasCeased { .. }
            | SimilarAction { .. }
            | SourceDiffers { .. }
            | DividendLarge { .. }
            | RightsWorthless
            | ClosedOutUnpaid { .. }
            | OptionValueUnused { .. }
            | RatioLow { .. }
            | RatioHigh { .. } => Severity::Confirmation,

            // Weekly expiries, special sessions and expiries that are yet to be moved are ordinary.
            ExpiryNotBusinessDay { .. } | ExpiryNearBooked { .. } | NotBusinessDay { .. } => Severity::Strict,

            // A later command is rejected, or requires confirmation, if these matter to it.
            WouldRefuse(_)
            | Advisory { .. }
            | ExpiryOnHoliday { .. }
            | ActionNotApplied { .. }
            | DatesDoNotFit { .. }
            | TerminationSkipped { .. }
            | TerminationOnHold { .. } => Severity::Notice,

            // The input is applied as it stands, or has no effect on the book.
            CloseCorrected { .. }
            | PriceCorrected { .. }
            | DealCorrected { .. }
            | StrikeVacated { .. }
            | SameAsMadeUpCode { .. }
            | InstructionUnmet { .. }
            | EqualiseUnused { .. }
            | NewCodesUnused { .. }
            | DateBeforeExDate { .. }
            | SourceUnread { .. }
            | SourceUnclear { .. }
            | NominationNowLate { .. }
            | NominationUnused { .. }
            | LaterNomination { .. }
            | PartyUnseen { .. }
            | LastAdmin { .. } => Severity::Notice,

            // These describe a result.
            MoreWarnings
            | NoCloseAtExpiry { .. }
            | ExpiresInTheMoney { .. }
            | RoundedAway { .. }
            | CfdKeepsSize { .. }
            | StrikesMerge { .. }
            | CodeMadeUp { .. }
            | Indicative => Severity::Notice,

            // Only commands that write nothing give these.
            DeliveriesNotFinal { .. }
            | NoCloseForDelivery { .. }
            | TermsSupposed { .. }
            | CloseSupposed { .. }
            | CloseUnused { .. }
            | ValuedAtClose { .. }
            | NotValued { .. }
            | Breach(_)
            | KeyNotPinned { .. }
            | SignerNotPinned { .. }
            | RunSinceUndone { .. }
            | KeyUnused => Severity::Notice,
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::WouldRefuse(refusal) => refusal.name(),
            Self::Table(warning) => warning.into(),
            Self::OfAction { warning, .. } | Self::OfLine { warning, .. } | Self::Advisory { warning } => {
                warning.name()
            }
            warning => warning.into(),
        }
    }
}

/// By way of JSON, since the compiler cannot flatten a type into itself.
fn by_fields<S: Serializer>(warning: &Warning, serializer: S) -> Result<S::Ok, S::Error> {
    serde_json::json!(warning).serialize(serializer)
}
