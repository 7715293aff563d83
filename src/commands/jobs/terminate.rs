//! Ending temporary contracts.

use crate::{
    commands::{
        Failure, Job, Reply,
        definition::Write,
        reply::{self, Ended},
        signature::About,
    },
    domain::{ContractCode, Date, Quantity, Reason, Role, decide::terminate, view::ContractRow},
    ledger::Transaction,
};

fields! {
    /// End a temporary contract that has no open interest
    pub struct Terminate {
        /// The contract
        code: ContractCode,
        ending: Ending,
    }
}

impl Write for Terminate {
    type Answer = Vec<Ended<ContractRow>>;
    const ABOUT: About = About {
        usage: "terminate {code}",
        path: "/contracts/{code}/terminate",
        title: "Terminate",
        job: Job::Day,
        role: Role::Operator,
        examples: "terminate ADWX --date 2012-03-15",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        self.ending.end(Some(self.code), transaction).await
    }
}

fields! {
    /// End every temporary contract that can end
    pub struct TerminateDue {
        ending: Ending,
    }
}

impl Write for TerminateDue {
    type Answer = Vec<Ended<ContractRow>>;
    const ABOUT: About = About {
        usage: "terminate --due",
        path: "/terminate",
        title: "Terminate all that can end",
        job: Job::Day,
        role: Role::Operator,
        examples: "terminate --due --date 2012-03-15 --quiet-days 5",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        self.ending.end(None, transaction).await
    }
}

fields! {
    pub struct Ending {
        /// Its last day
        date: Date,
        /// Require this many calendar days with no movement; none by default
        quiet_days: Option<u16>,
        /// Why, to be kept in the log
        reason: Option<Reason>,
        /// Go ahead although the date is not sealed, or clients are owed positions in a contract that is named
        confirm: bool,
    }
}

impl Ending {
    async fn end(
        self,
        code: Option<ContractCode>,
        transaction: &mut Transaction,
    ) -> Result<Reply<Vec<Ended<ContractRow>>>, Failure> {
        let Self { date, quiet_days, reason, confirm } = self;
        let quiet_days = quiet_days.unwrap_or(0);
        let done =
            transaction.execute(terminate::Terminate { code, date, quiet_days, reason, confirm }).await?;
        let mut rows = Vec::new();
        for code in &done.value {
            rows.push(ContractRow::new(&done.book, done.book.contract(code)?, Date::MAX, Quantity::ZERO));
        }
        Ok(reply::ended(done.map(|_| rows), "terminate", "contract"))
    }
}
