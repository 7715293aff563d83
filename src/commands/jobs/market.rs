//! The ledger's market, and its calendar.

use super::{
    imports::{self, ImportReceipt},
    tables::{self, Reading},
};
use crate::{
    commands::{
        Failure, Job, Reply,
        definition::Write,
        reply::{self, Receipt},
        signature::About,
    },
    domain::{
        Role,
        decide::{holiday, policy::SetMarket},
        event::Market,
    },
    formats::{Upload, rows},
    ledger::Transaction,
};

fields! {
    /// Set the market that the ledger serves, before its first action
    pub struct MarketPolicy {
        /// A TOML file with name, currency, minor_unit, time_zone, rulebook and south_african_holidays
        file: Market,
    }
}

impl Write for MarketPolicy {
    type Answer = Receipt;
    const ABOUT: About = About {
        usage: "policy market {file}",
        path: "/policy/market",
        title: "Set the market",
        job: Job::FourEyes,
        role: Role::Admin,
        examples: "policy market market.toml",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let what = format!("{} as its market", self.file.name);
        Ok(reply::recorded(transaction.execute(SetMarket(self.file)).await?, &what))
    }
}

fields! {
    /// Add a file of holidays to the calendar
    pub struct ImportHolidays {
        /// A table with the column date
        file: Upload,
        /// Accept the warnings that the strict policy would stop it for
        confirm: bool,
        reading: Reading,
    }
}

impl Write for ImportHolidays {
    type Answer = ImportReceipt;
    const ABOUT: About = About {
        usage: "import holidays {file}",
        path: "/import/holidays",
        title: "Import holidays",
        job: Job::Day,
        role: Role::Operator,
        examples: "import holidays holidays.csv",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { file, confirm, reading } = self;
        let parsed =
            tables::read(&transaction.ledger, &reading.options(), |options| rows::holidays(&file, options))
                .await?;
        imports::import(transaction, parsed, "holiday", |file| holiday::ImportHolidays { file, confirm })
            .await
    }
}
