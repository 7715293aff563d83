//! How a contract, a series or a position came to be what it is.

use std::io;

use super::scope::Time;
use crate::{
    commands::{
        Job, Terminal,
        list::{self, List, Place},
        signature::About,
    },
    domain::{
        Account, ActionId, ContractCode, Date, Kind, Member, Price, Role, Series,
        refusal::Refusal,
        view::{self, ExplainRow, Explanation, LineageRow},
    },
    formats::{
        output::{self, Format, ListWriter},
        present,
    },
    ledger::{Filter, KnownAt, Ledger, Query, Result},
};

fields! {
    /// Show where a contract or one series came from, and what became of it
    pub struct Lineage {
        /// A contract, or a share for all its contracts
        pub code: ContractCode,
        /// Follow one series of this kind
        kind: Option<Kind>,
        /// The series' expiry
        expiry: Option<Date>,
        /// The series' strike
        strike: Option<Price>,
        pub time: Time,
    }
}

impl List for Lineage {
    type Row = LineageRow;
    const ABOUT: About = About {
        usage: "lineage {code}",
        path: "/lineage",
        title: "Lineage",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "lineage ADWX\nlineage ADHQ --kind call --expiry 2011-06-15 --strike 5.84",
    };
    const TERMINAL: &[Terminal] = &[Terminal::Needs("expiry", "kind"), Terminal::Needs("strike", "kind")];

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        Ok(self.fetch(ledger).await?.adjustments.into_iter().try_for_each(take)?)
    }

    async fn print(self, ledger: &Ledger, mut out: &mut dyn io::Write, format: Format) -> Result<()> {
        Ok(output::write(&mut out, format, &present::lineage(&self.fetch(ledger).await?))?)
    }
}

impl Lineage {
    pub fn series(&self) -> Result<Option<Series>, Refusal> {
        let series = self.kind.map(|kind| Series::new(self.code.clone(), kind, self.expiry, self.strike));
        series.transpose().map_err(|fault| Refusal::bad_value("kind", fault))
    }

    async fn fetch(self, ledger: &Ledger) -> Result<view::Lineage> {
        ledger.lineage(&self.code, self.series()?.as_ref(), &self.time.query()).await
    }
}

fields! {
    /// Show how a run arrived at each holder's new position
    pub struct Explain {
        /// The action
        action: ActionId,
        /// Only this member
        member: Option<Member>,
        /// Only this account
        account: Option<Account>,
        /// The run that stood at this seq or time; by default, the one that stands
        known_at: Option<KnownAt>,
    }
}

impl List for Explain {
    type Row = ExplainRow;
    const ABOUT: About = About {
        usage: "explain {action}",
        path: "/explain",
        title: "Explain",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "explain F4694 --member M1",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        let (explanation, filter) = self.fetch(ledger).await?;
        Ok(explanation.rows(|holder| filter.admits(holder)).try_for_each(take)?)
    }

    async fn page(
        self,
        ledger: &Ledger,
        after: Option<Place>,
        limit: usize,
    ) -> Result<Vec<(Place, Self::Row)>> {
        let (explanation, filter) = self.fetch(ledger).await?;
        Ok(list::counted(explanation.rows(|holder| filter.admits(holder)), after, limit))
    }

    async fn print(self, ledger: &Ledger, mut out: &mut dyn io::Write, format: Format) -> Result<()> {
        let (explanation, filter) = self.fetch(ledger).await?;
        if format == Format::Table {
            output::write(&mut out, format, &present::explanation(&explanation))?;
            writeln!(out)?;
        }
        let mut writer = ListWriter::new(out, format).hiding(present::idle_columns(&explanation));
        for row in explanation.rows(|holder| filter.admits(holder)) {
            writer.push(row)?;
        }
        Ok(writer.finish()?)
    }
}

impl Explain {
    pub async fn fetch(self, ledger: &Ledger) -> Result<(Explanation, Filter)> {
        let filter = Filter { member: self.member, account: self.account, ..Filter::default() };
        let query = Query { filter, as_of: None, known_at: self.known_at };
        Ok((ledger.explain(&self.action, &query).await?, query.filter))
    }
}
