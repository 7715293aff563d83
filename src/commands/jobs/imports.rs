//! Taking a file in, whole or not at all.

use schemars::JsonSchema;
use serde::Serialize;

use super::tables::{self, Reading};
use crate::{
    commands::{Failure, Job, Reply, definition::Write, reply::Receipt, signature::About},
    domain::{
        Date, DealKind, Holder, Reason, Role,
        decide::{
            Decision, accounts, close, contracts, deals, opening,
            prices::{self, IfOther},
        },
        event::input::{File, Imported, LeftOut},
    },
    formats::{
        Upload,
        document::Document,
        present::counted,
        rows,
        table::{Options, Parsed, Understood},
    },
    ledger::Transaction,
};

fields! {
    /// List contracts from a file
    pub struct ImportContracts {
        /// A table with the columns code, share, size and optionally parent, listed_on, isin, pays_dividends, settlement
        file: Upload,
        /// Accept the warnings that require confirmation
        confirm: bool,
        reading: Reading,
    }
}

impl Write for ImportContracts {
    type Answer = ImportReceipt;
    const ABOUT: About = About {
        usage: "import contracts {file}",
        path: "/import/contracts",
        title: "Import contracts",
        job: Job::Day,
        role: Role::BackOffice,
        examples: "import contracts contracts.csv",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let parsed = tables::read(&transaction.ledger, &self.reading.options(), |options| {
            rows::contracts(&self.file, options)
        })
        .await?;
        import(transaction, parsed, "contract", |file| contracts::ImportContracts {
            file,
            confirm: self.confirm,
        })
        .await
    }
}

fields! {
    /// Open positions as another system left them
    pub struct ImportPositions {
        /// A table with the columns member, account, contract, kind, expiry, strike, quantity
        file: Upload,
        /// The day at whose close they were held
        date: Date,
        /// Book each series' imbalance to this holder
        against: Option<Holder>,
        /// Accept the warnings that require confirmation
        confirm: bool,
        reading: Reading,
    }
}

impl Write for ImportPositions {
    type Answer = ImportReceipt;
    const ABOUT: About = About {
        usage: "import positions {file}",
        path: "/import/positions",
        title: "Import opening positions",
        job: Job::Day,
        role: Role::BackOffice,
        examples: "import positions positions.csv --date 2010-04-08",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { file, date, against, confirm, reading } = self;
        let options = Options { day: Some(date), ..reading.options() };
        let parse = |options: &Options| rows::positions(&file, options, None);
        let parsed = tables::read(&transaction.ledger, &options, parse).await?;
        drop(file);
        import(transaction, parsed, "position", |file| opening::ImportPositions {
            file,
            date,
            against,
            confirm,
        })
        .await
    }
}

fields! {
    /// Book a file of trades
    pub struct ImportTrades {
        /// A table with the columns trade_id, date, contract, kind, expiry, strike, quantity, price,
        /// buyer_member, buyer_account, seller_member, seller_account; or a member's own, with member, account and side
        file: Upload,
        /// In a member's own trades, the other side of those that name no counterparty
        against: Option<Holder>,
        /// Accept the warnings that require confirmation
        confirm: bool,
        reading: Reading,
    }
}

impl Write for ImportTrades {
    type Answer = ImportReceipt;
    const ABOUT: About = About {
        usage: "import trades {file}",
        path: "/import/trades",
        title: "Import trades",
        job: Job::Day,
        role: Role::BackOffice,
        examples: "import trades trades.csv\nimport trades own.xlsx --where status=matched --against CH/MARKET",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        import_deals(transaction, DealKind::Trade, self.file, self.reading, self.against, self.confirm).await
    }
}

fields! {
    /// Book a file of transfers
    pub struct ImportTransfers {
        /// A table with the columns transfer_id, date, contract, kind, expiry, strike, quantity,
        /// from_member, from_account, to_member, to_account
        file: Upload,
        /// Accept the warnings that require confirmation
        confirm: bool,
        reading: Reading,
    }
}

impl Write for ImportTransfers {
    type Answer = ImportReceipt;
    const ABOUT: About = About {
        usage: "import transfers {file}",
        path: "/import/transfers",
        title: "Import transfers",
        job: Job::Day,
        role: Role::BackOffice,
        examples: "import transfers transfers.csv",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        import_deals(transaction, DealKind::Transfer, self.file, self.reading, None, self.confirm).await
    }
}

fields! {
    /// Book a file of exercises
    pub struct ImportExercises {
        /// A table with the columns exercise_id, date, contract, kind, expiry, strike, quantity,
        /// long_member, long_account, short_member, short_account
        file: Upload,
        /// Accept the warnings that require confirmation
        confirm: bool,
        reading: Reading,
    }
}

impl Write for ImportExercises {
    type Answer = ImportReceipt;
    const ABOUT: About = About {
        usage: "import exercises {file}",
        path: "/import/exercises",
        title: "Import exercises",
        job: Job::Day,
        role: Role::BackOffice,
        examples: "import exercises exercises.csv",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        import_deals(transaction, DealKind::Exercise, self.file, self.reading, None, self.confirm).await
    }
}

fields! {
    /// Record a file of closing prices
    pub struct ImportCloses {
        /// A table with the columns share, date, price
        file: Upload,
        /// Leave out the shares that the ledger has no use for
        skip_unknown: bool,
        /// Accept unlikely prices, and the warnings that require confirmation
        confirm: bool,
        reading: Reading,
    }
}

impl Write for ImportCloses {
    type Answer = ImportReceipt;
    const ABOUT: About = About {
        usage: "import closes {file}",
        path: "/import/closes",
        title: "Import closes",
        job: Job::Day,
        role: Role::BackOffice,
        examples: "import closes closes.csv\nimport closes market.csv.gz --skip-unknown",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let parsed = tables::read(&transaction.ledger, &self.reading.options(), |options| {
            rows::closes(&self.file, options)
        })
        .await?;
        import(transaction, parsed, "close", |file| close::ImportCloses {
            file,
            confirm: self.confirm,
            skip_unknown: self.skip_unknown,
        })
        .await
    }
}

fields! {
    /// Record a file of settlement prices
    pub struct ImportPrices {
        /// A table with the columns date, contract, kind, expiry, strike, price
        file: Upload,
        /// Leave out the contracts that are not listed
        skip_unknown: bool,
        /// Why its prices replace those that are recorded
        reason: Option<Reason>,
        /// Accept unlikely prices, and the warnings that require confirmation
        confirm: bool,
        reading: Reading,
    }
}

impl Write for ImportPrices {
    type Answer = ImportReceipt;
    const ABOUT: About = About {
        usage: "import prices {file}",
        path: "/import/prices",
        title: "Import prices",
        job: Job::Day,
        role: Role::BackOffice,
        examples: "import prices prices.csv\nimport prices revised.csv --reason \"the exchange revised them\"",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { file, skip_unknown, reason, confirm, reading } = self;
        let parse = |options: &Options| rows::prices(&file, options);
        let parsed = tables::read(&transaction.ledger, &reading.options(), parse).await?;
        let if_other = reason.map_or(IfOther::Refuse, IfOther::Replace);
        import(transaction, parsed, "price", |file| prices::ImportPrices {
            file,
            confirm,
            skip_unknown,
            if_other,
        })
        .await
    }
}

fields! {
    /// Enter accounts in the register, or change their details. Once there is one, other holders are refused
    pub struct ImportAccounts {
        /// A table with the columns member, account, type (house or client) and optionally name, closed_on
        file: Upload,
        /// Accept the warnings that require confirmation
        confirm: bool,
        reading: Reading,
    }
}

impl Write for ImportAccounts {
    type Answer = ImportReceipt;
    const ABOUT: About = About {
        usage: "import accounts {file}",
        path: "/import/accounts",
        title: "Import accounts",
        job: Job::Day,
        role: Role::BackOffice,
        examples: "import accounts accounts.csv",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let parsed = rows::accounts(&self.file, &self.reading.options())?;
        import(transaction, parsed, "account", |file| accounts::ImportAccounts {
            file,
            confirm: self.confirm,
        })
        .await
    }
}

#[derive(Serialize, JsonSchema)]
pub struct ImportReceipt {
    #[serde(flatten)]
    counts: Imported,
    #[serde(flatten)]
    receipt: Receipt,
    /// Only on a dry run.
    #[serde(skip_serializing_if = "Option::is_none")]
    understood: Option<Understood>,
}

async fn import_deals(
    transaction: &mut Transaction,
    kind: DealKind,
    file: Upload,
    reading: Reading,
    against: Option<Holder>,
    confirm: bool,
) -> Result<Reply<ImportReceipt>, Failure> {
    let parse = |options: &Options| rows::deals(&file, options, kind, against.as_ref());
    let parsed = tables::read(&transaction.ledger, &reading.options(), parse).await?;
    // A large file's bytes need not be held beside its rows.
    drop(file);
    import(transaction, parsed, kind.into(), |file| deals::ImportDeals { file, confirm }).await
}

/// A dry run shows how the file was read, which helps most when the file is then refused.
pub async fn import<T, D: Decision<Answer = Imported>>(
    transaction: &mut Transaction,
    Parsed { file, understood, shown, .. }: Parsed<T>,
    noun: &str,
    decision: impl FnOnce(File<T>) -> D,
) -> Result<Reply<ImportReceipt>, Failure> {
    let is_dry_run = transaction.is_dry_run;
    let done = match transaction.execute(decision(file)).await {
        Ok(done) => done,
        Err(error) if is_dry_run => return Err(Failure::from(error).beside(shown)),
        Err(error) => return Err(error.into()),
    };
    let receipt = Receipt::new(&done, message(done.value, noun, is_dry_run));
    let layout = if is_dry_run { shown } else { Document::default() }.outcome(&receipt.message);
    let answer = ImportReceipt { counts: done.value, receipt, understood: is_dry_run.then_some(understood) };
    Ok(Reply::new(&answer, layout).after(done))
}

pub fn message(Imported { imported, skipped, left_out }: Imported, noun: &str, is_dry_run: bool) -> String {
    let verb = if is_dry_run { "Would import" } else { "Imported" };
    let outcome = match (imported, skipped) {
        (0, 0) if left_out != LeftOut::default() => "The file has no rows to take; nothing changed.".into(),
        (0, 0) => "The file has no rows; nothing changed.".into(),
        (0, _) => format!("The ledger already has the file's {}; nothing changed.", counted(skipped, noun)),
        (_, 0) => format!("{verb} {}.", counted(imported, noun)),
        _ => format!("{verb} {}; the ledger already has the other {skipped}.", counted(imported, noun)),
    };
    match left_out.in_words() {
        Some(rows) => format!("{outcome} Left out: {rows}."),
        None => outcome,
    }
}
