//! How positions moved: one account's history, and a period's roll-forward.

use std::io;

use super::scope::{OfContracts, Period};
use crate::{
    commands::{Job, list::List, signature::About},
    domain::{
        Account, ContractCode, Holder, Member, Role, Share,
        view::{HistoryRow, MemberTotalRow, RollForwardRow},
    },
    formats::{
        document::{Block, Document, Table},
        output::{self, Format, ListWriter},
        present::RollForwardWorkbook,
    },
    ledger::{Filter, KnownAt, Ledger, Query, Result},
};

fields! {
    /// List every movement of one account, with its balance in that series
    pub struct History {
        /// The member
        member: Member,
        /// Its account
        account: Account,
        of: OfContracts,
    }
}

impl List for History {
    type Row = HistoryRow;
    const ABOUT: About = About {
        usage: "history",
        path: "/history",
        title: "History",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "history --member M1 --account A --contract ADWX",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        let holder = Holder::new(self.member, self.account);
        Ok(ledger.history(&holder, &self.of.query()).await?.into_iter().try_for_each(take)?)
    }
}

fields! {
    /// Tie each position at the start of a period to the one at its end
    pub struct RollForward {
        period: Period,
        /// Only of this member
        member: Option<Member>,
        /// Only of this account
        account: Option<Account>,
        /// Only on this share
        share: Option<Share>,
        /// Only for this contract
        contract: Option<ContractCode>,
        /// As the ledger held it at this seq or time; by default, now
        known_at: Option<KnownAt>,
    }
}

impl List for RollForward {
    type Row = RollForwardRow;
    const ABOUT: About = About {
        usage: "roll-forward",
        path: "/roll-forward",
        title: "Roll-forward",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "roll-forward --from 2011-01-01 --to 2011-12-31 --output 2011.xlsx",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        let period = self.period.days()?;
        let Self { member, account, share, contract, known_at, .. } = self;
        let query = Query { filter: Filter { share, contract, member, account }, as_of: None, known_at };
        ledger.roll_forward(&query, period, take).await
    }

    /// Only the table for people has totals, which a program would take for rows.
    async fn print(self, ledger: &Ledger, mut out: &mut dyn io::Write, format: Format) -> Result<()> {
        let mut totals = Vec::new();
        let mut writer = ListWriter::new(&mut *out, format);
        let take = |row| {
            MemberTotalRow::add(&mut totals, &row);
            writer.push(row)
        };
        self.rows(ledger, take).await?;
        writer.finish()?;
        if format == Format::Table && !totals.is_empty() {
            writeln!(out)?;
            let totals = Document::default().section("Totals by member", Block::Table(Table::of(&totals)));
            output::write(&mut out, format, &totals)?;
        }
        Ok(())
    }
}

impl RollForward {
    pub async fn workbook(self, ledger: &Ledger) -> Result<Vec<u8>> {
        let mut workbook = RollForwardWorkbook::new(&self.period.days()?);
        self.rows(ledger, |row| workbook.push(row)).await?;
        Ok(workbook.finish()?)
    }
}
