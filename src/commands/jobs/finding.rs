//! Finding one's way: by a name, and by the calendar.

use std::io;

use crate::{
    commands::{Job, list::List, signature::About, values::SearchText},
    domain::{
        Date, Role,
        view::{CalendarRow, MatchRow},
    },
    ledger::{Ledger, Result},
};

const DAYS: u16 = 92;

fields! {
    /// Find a share, contract, action, member, account or deal
    pub struct Search {
        /// The start of a code, or a deal's whole id
        text: SearchText,
    }
}

impl List for Search {
    type Row = MatchRow;
    const ABOUT: About = About {
        usage: "search {text}",
        path: "/search",
        title: "Search",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "search ADW",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        Ok(ledger.search(&self.text.0).await?.into_iter().try_for_each(take)?)
    }
}

fields! {
    /// List the coming LDTs, ex-dates, expiries and holidays
    pub struct Calendar {
        /// The first day; by default, today
        from: Option<Date>,
        /// How many days; 92 by default
        days: Option<u16>,
    }
}

impl List for Calendar {
    type Row = CalendarRow;
    const ABOUT: About = About {
        usage: "calendar",
        path: "/calendar",
        title: "Calendar",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "calendar --from 2011-09-01",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        Ok(ledger.calendar(self.from, self.days.unwrap_or(DAYS)).await?.into_iter().try_for_each(take)?)
    }
}
