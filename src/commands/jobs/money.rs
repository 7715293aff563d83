//! The lists of money: prices, values, cash and deliveries.

use std::io;

use super::scope::{OfContracts, OfHolders};
use crate::{
    commands::{
        Job,
        list::{self, List, Place},
        signature::About,
        values::{PriceText, read_close},
    },
    domain::{
        Account, ActionId, ContractCode, Date, Member, Role, Share,
        view::{CashRow, DeliveryRow, PriceRow, ValueRow},
    },
    ledger::{Error, EventFilter, Filter, KnownAt, Ledger, PriceWindow, Query, Result},
};

fields! {
    /// List settlement prices
    pub struct Prices {
        /// Only those of this day
        date: Option<Date>,
        of: OfContracts,
    }
}

impl List for Prices {
    type Row = PriceRow;
    const ABOUT: About = About {
        usage: "prices",
        path: "/prices",
        title: "Prices",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "prices --contract ADHQ --date 2010-04-09",
    };

    async fn rows(self, ledger: &Ledger, mut take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        let window = PriceWindow { date: self.date, ..PriceWindow::default() };
        ledger.prices(&self.of.query(), window, |_, row| take(row)).await
    }

    async fn page(
        self,
        ledger: &Ledger,
        after: Option<Place>,
        limit: usize,
    ) -> Result<Vec<(Place, Self::Row)>> {
        let after = if let Some(Place::Price(date, series)) = after { Some((date, series)) } else { None };
        let mut rows = Vec::new();
        let keep = |series, row: PriceRow| {
            rows.push((Place::Price(row.date, series), row));
            Ok(())
        };
        ledger
            .prices(&self.of.query(), PriceWindow { date: self.date, after, limit: Some(limit) }, keep)
            .await?;
        Ok(rows)
    }
}

fields! {
    /// Show each holder's value before and after an action's run, whether or not it has run
    pub struct Value {
        /// The action
        action: ActionId,
        /// Only this member
        member: Option<Member>,
        /// Only this account
        account: Option<Account>,
        /// Before the run, suppose this close of LDT
        close: Option<PriceText>,
        /// As the ledger held it at this seq or time; by default, now
        known_at: Option<KnownAt>,
    }
}

impl List for Value {
    type Row = ValueRow;
    const ABOUT: About = About {
        usage: "value {action}",
        path: "/value",
        title: "Value",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "value F4237 --member M1",
    };

    async fn rows(self, ledger: &Ledger, mut take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        let filter = Filter { member: self.member, account: self.account, ..Filter::default() };
        let query = Query { filter, as_of: None, known_at: self.known_at };
        let close = read_close(ledger, self.close).await?;
        let values = ledger.values(&self.action, close, &query).await?;
        values.rows(|holder| query.filter.admits(holder), |row| take(row).map_err(Error::from))
    }
}

fields! {
    /// List the cash that runs have paid, and that stands; a holder receives what is above zero
    pub struct Cash {
        /// Only of this action
        action: Option<ActionId>,
        of: OfHolders,
    }
}

impl List for Cash {
    type Row = CashRow;
    const ABOUT: About = About {
        usage: "cash",
        path: "/cash",
        title: "Cash",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "cash --member M1 --action F4237",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        let window = EventFilter { action: self.action, ..EventFilter::default() };
        ledger.cash(&self.of.query(), &window, take).await
    }

    async fn page(
        self,
        ledger: &Ledger,
        after: Option<Place>,
        limit: usize,
    ) -> Result<Vec<(Place, Self::Row)>> {
        let since = list::seq_of(after);
        let window = EventFilter { action: self.action, since, limit: Some(limit), ..EventFilter::default() };
        let mut rows = Vec::new();
        ledger.cash(&self.of.query(), &window, list::keeping(&mut rows)).await?;
        Ok(rows.into_iter().map(|row| (Place::Seq(row.seq), row)).collect())
    }
}

fields! {
    /// List the shares that each holder takes or gives as its futures expire
    pub struct Deliveries {
        /// The expiry day
        expiry: Date,
        /// Only of this member
        member: Option<Member>,
        /// Only of this account
        account: Option<Account>,
        /// Only for the contracts on this share
        share: Option<Share>,
        /// Only for this contract
        contract: Option<ContractCode>,
        /// As the ledger held it at this seq or time; by default, now
        known_at: Option<KnownAt>,
    }
}

impl List for Deliveries {
    type Row = DeliveryRow;
    const ABOUT: About = About {
        usage: "deliveries",
        path: "/deliveries",
        title: "Deliveries",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "deliveries --expiry 2011-12-15",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        let Self { expiry, member, account, share, contract, known_at } = self;
        let query = Query { filter: Filter { share, contract, member, account }, as_of: None, known_at };
        Ok(ledger.deliveries(expiry, &query).await?.into_iter().try_for_each(take)?)
    }
}
