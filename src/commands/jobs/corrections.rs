//! Changing what was recorded.

use super::{
    actions::SourcedTerms,
    effect::{self, EffectAnswer},
    tables::{self, Reading},
};
use crate::{
    commands::{
        Failure, Job, Reply, Terminal,
        definition::Write,
        signature::About,
        values::{PriceText, read_close},
    },
    domain::{
        ActionId, ContractCode, Date, DealId, DealKind, Holder, Invalid, Party, Reason, Role, Share,
        event::{Correction, LaterDeals, Request},
        refusal::{Refusal, Warning},
    },
    formats::{Upload, rows, table::Options, terms::GivenTerms},
    ledger::{Ledger, Transaction},
};

fields! {
    /// Call off an action that is not applied
    pub struct Withdraw {
        /// The action
        id: ActionId,
        /// Why, to be kept in the log
        reason: Reason,
    }
}

impl Write for Withdraw {
    type Answer = EffectAnswer;
    const ABOUT: About = About {
        usage: "withdraw {id}",
        path: "/actions/{id}/withdraw",
        title: "Withdraw",
        job: Job::Corrections,
        role: Role::Operator,
        examples: "withdraw F4694 --reason \"called off\"",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        effect::request(transaction, Request::Withdraw { action: self.id, reason: self.reason }).await
    }
}

fields! {
    /// Take back a share's last run, on which nothing rests
    pub struct Reverse {
        /// The action
        id: ActionId,
        /// Why, to be kept in the log
        reason: Reason,
    }
}

impl Write for Reverse {
    type Answer = EffectAnswer;
    const ABOUT: About = About {
        usage: "reverse {id}",
        path: "/actions/{id}/reverse",
        title: "Reverse",
        job: Job::Corrections,
        role: Role::Operator,
        examples: "reverse F4237 --reason \"run too soon\"",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        effect::request(transaction, Request::Reverse { action: self.id, reason: self.reason }).await
    }
}

fields! {
    /// Restate the book as the right inputs would have made it
    pub struct CorrectAction {
        /// The action to change, which is then applied. Alone, it slots in one that was missed
        id: ActionId,
        /// The right close of the action's LDT
        close: Option<PriceText>,
        /// The action's right terms
        terms: Option<GivenTerms>,
        /// The notice that those terms came from
        source: Option<Upload>,
        /// A member's principal account for the action, or the member alone for its clients
        nominate: Vec<Party>,
        /// Call the action off
        withdraw: bool,
        book: BookChanges,
    }
}

impl Write for CorrectAction {
    type Answer = EffectAnswer;
    const ABOUT: About = About {
        usage: "correct {id}",
        path: "/actions/{id}/correct",
        title: "Correct the action",
        job: Job::Corrections,
        role: Role::Operator,
        examples: "correct F4237 --close 6.10 --reason typo --dry-run\ncorrect F4694 --reason \"missed notice\"",
    };
    const HAS_DRY_RUN: bool = true;
    const TERMINAL: &[Terminal] = &[
        Terminal::FlagForEachChoice("later_deals"),
        Terminal::Needs("date", "positions"),
        Terminal::NeedsOneOf("against", &["positions", "trades"]),
        Terminal::Needs("source", "terms"),
        Terminal::Excludes("withdraw", "terms"),
        Terminal::Excludes("withdraw", "nominate"),
    ];

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { id, close, terms, source, nominate, withdraw, book } = self;
        let close = read_close(&transaction.ledger, close).await?;
        let book = book.read(&transaction.ledger).await?;
        let (terms, warnings) = match terms {
            Some(terms) => {
                let (sourced, warnings) = SourcedTerms { terms, source }.read(transaction).await?;
                (Some(sourced), warnings)
            }
            None if source.is_some() => {
                return Err(Refusal::bad_value(
                    "source",
                    Invalid("needs the terms that came from it".into()),
                )
                .into());
            }
            None => (None, Vec::new()),
        };
        let correction =
            Correction { action: Some(id), close, terms, nominations: nominate, withdraw, ..book };
        correct(transaction, correction, warnings).await
    }
}

fields! {
    /// Restate the book for a change that is to no one action
    pub struct CorrectBook {
        book: BookChanges,
    }
}

impl Write for CorrectBook {
    type Answer = EffectAnswer;
    const ABOUT: About = About {
        usage: "correct",
        path: "/correct",
        title: "Correct the book",
        job: Job::Corrections,
        role: Role::Operator,
        examples: "correct --trades late.csv --bust T7 --reason \"late give-up\"",
    };
    const HAS_DRY_RUN: bool = true;
    const TERMINAL: &[Terminal] = &[
        Terminal::FlagForEachChoice("later_deals"),
        Terminal::Needs("date", "positions"),
        Terminal::NeedsOneOf("against", &["positions", "trades"]),
        Terminal::AtLeastOneOf(&[
            "trades",
            "transfers",
            "exercises",
            "positions",
            "contracts",
            "prices",
            "bust",
            "reinstate",
            "unexpire",
            "restate",
        ]),
    ];

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let correction = self.book.read(&transaction.ledger).await?;
        correct(transaction, correction, Vec::new()).await
    }
}

async fn correct(
    transaction: &mut Transaction,
    correction: Correction,
    warnings: Vec<Warning>,
) -> Result<Reply<EffectAnswer>, Failure> {
    let mut notes: Vec<String> = correction.deals.iter().filter_map(tables::note_of).collect();
    notes.extend(correction.positions.as_ref().and_then(tables::note_of));
    notes.extend(correction.contracts.as_ref().and_then(tables::note_of));
    notes.extend(correction.prices.as_ref().and_then(tables::note_of));
    let mut done = transaction.request(Request::Correct(Box::new(correction)), false).await?;
    done.warnings.splice(..0, warnings);
    let mut reply = effect::reply(done);
    reply.notes.extend(notes);
    Ok(reply)
}

fields! {
    pub struct BookChanges {
        /// Late trades; one under a booked id replaces it
        trades: Vec<Upload>,
        /// Late transfers, likewise
        transfers: Vec<Upload>,
        /// Late exercises, likewise
        exercises: Vec<Upload>,
        /// The right opening positions, whole, of each series in the file
        positions: Option<Upload>,
        /// The day of those positions; by default, the day on which the series or its share opened
        date: Option<Date>,
        /// Book their imbalance to this holder, who also takes the other side of trades that name no counterparty
        against: Option<Holder>,
        /// The right listings
        contracts: Option<Upload>,
        /// The right settlement prices, or missing ones
        prices: Option<Upload>,
        /// Take back a trade, transfer or exercise, a porting by its PORT-n, an expiry move by its MOVE-n, or a settlement by its SETTLE-n
        bust: Vec<DealId>,
        /// Take back a contract's termination
        reinstate: Vec<ContractCode>,
        /// Take back the expiries of a day
        unexpire: Vec<Date>,
        /// Do a share's steps again on its inputs as they are, to repair a breach of the laws
        restate: Vec<Share>,
        /// Later deals in a series that is replaced: carry moves them to the one that replaces it, keep leaves them
        later_deals: Option<LaterDeals>,
        /// Accept whatever requires confirmation, such as an unlikely close or a missed action whose LDT is not sealed
        confirm: bool,
        /// Why, to be kept in the log
        reason: Reason,
        reading: Reading,
    }
}

impl BookChanges {
    async fn read(self, ledger: &Ledger) -> Result<Correction, Failure> {
        let Self { date, against, bust, reinstate, unexpire, restate, later_deals, confirm, .. } = self;
        let mut correction = Correction {
            date,
            against,
            bust,
            reinstate,
            unexpire,
            restate,
            later_deals,
            confirm,
            ..Correction::new(self.reason)
        };
        let options = Options { day: date, ..self.reading.options() };
        let deals = [
            (DealKind::Trade, self.trades),
            (DealKind::Transfer, self.transfers),
            (DealKind::Exercise, self.exercises),
        ];
        for (kind, files) in deals {
            for file in files {
                let parse =
                    |options: &Options| rows::deals(&file, options, kind, correction.against.as_ref());
                let parsed = tables::read(ledger, &options, parse).await?;
                correction.deals.push(parsed.file);
            }
        }
        if let Some(file) = self.positions {
            correction.positions = Some(
                tables::read(ledger, &options, |options| rows::positions(&file, options, None)).await?.file,
            );
        }
        if let Some(file) = self.contracts {
            correction.contracts =
                Some(tables::read(ledger, &options, |options| rows::contracts(&file, options)).await?.file);
        }
        if let Some(file) = self.prices {
            correction.prices =
                Some(tables::read(ledger, &options, |options| rows::prices(&file, options)).await?.file);
        }
        Ok(correction)
    }
}
