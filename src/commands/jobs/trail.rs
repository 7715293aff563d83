//! The lists of what people entered, approved and corrected.

use std::io;

use super::scope::{Period, Time};
use crate::{
    commands::{Job, list::List, signature::About},
    domain::{
        Date, Role, Share,
        view::{ApprovalRow, BatchRow, CloseRow, CorrectionRow, ExceptionRow},
    },
    formats::present,
    ledger::{KnownAt, Ledger, Query, Result},
};

fields! {
    /// List closing prices, with those that were replaced
    pub struct Closes {
        /// Only of this share
        share: Option<Share>,
        /// Only those of this day
        date: Option<Date>,
        time: Time,
    }
}

impl List for Closes {
    type Row = CloseRow;
    const ABOUT: About = About {
        usage: "closes",
        path: "/closes",
        title: "Closes",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "closes --share ADH",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        let mut query = self.time.query();
        query.filter.share = self.share;
        ledger.closes(&query, self.date, take).await
    }
}

fields! {
    /// List the approvals of runs and of proposals
    pub struct Approvals {
        /// Only those up to this seq or time
        known_at: Option<KnownAt>,
    }
}

impl List for Approvals {
    type Row = ApprovalRow;
    const ABOUT: About = About {
        usage: "approvals",
        path: "/approvals",
        title: "Approvals",
        job: Job::FourEyes,
        role: Role::Auditor,
        examples: "approvals",
    };
    const CROWDING: &[&str] = &["digest"];

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        let query = Query { known_at: self.known_at, ..Query::default() };
        Ok(ledger.approvals(&query).await?.into_iter().try_for_each(take)?)
    }
}

fields! {
    /// List the corrections and reversals, with who made each and what it did
    pub struct Corrections {
        /// Only those up to this seq or time
        known_at: Option<KnownAt>,
    }
}

impl List for Corrections {
    type Row = CorrectionRow;
    const ABOUT: About = About {
        usage: "corrections",
        path: "/corrections",
        title: "Corrections",
        job: Job::Evidence,
        role: Role::Auditor,
        examples: "corrections",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        let query = Query { known_at: self.known_at, ..Query::default() };
        Ok(ledger.corrections(&query).await?.into_iter().try_for_each(take)?)
    }
}

fields! {
    /// List the end-of-day batches: each incomplete attempt, and the first complete one
    pub struct Batches {
        /// Only those of this day
        date: Option<Date>,
        /// Only those up to this seq or time
        known_at: Option<KnownAt>,
    }
}

impl List for Batches {
    type Row = BatchRow;
    const ABOUT: About = About {
        usage: "batches",
        path: "/batches",
        title: "Batches",
        job: Job::Evidence,
        role: Role::Auditor,
        examples: "batches\nbatches --date 2010-04-09",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        let query = Query { known_at: self.known_at, ..Query::default() };
        let batches = ledger.list_batches(&query).await?.into_iter();
        Ok(batches.filter(|batch| self.date.is_none_or(|date| batch.date == date)).try_for_each(take)?)
    }
}

fields! {
    /// List a period's confirmations, corrections, late runs, incomplete or missed batches, moved seals and changes of policy or user
    pub struct Exceptions {
        period: Period,
        /// Only those up to this seq or time
        known_at: Option<KnownAt>,
    }
}

impl List for Exceptions {
    type Row = ExceptionRow;
    const ABOUT: About = About {
        usage: "exceptions",
        path: "/exceptions",
        title: "Exceptions",
        job: Job::Evidence,
        role: Role::Auditor,
        examples: "exceptions --from 2011-01-01 --to 2011-12-31",
    };
    const CROWDING: &[&str] = &["recorded_at"];

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        let query = Query { known_at: self.known_at, ..Query::default() };
        let rows = ledger.exceptions(&query, self.period.days()?, present::sentence).await?;
        Ok(rows.into_iter().try_for_each(take)?)
    }
}
