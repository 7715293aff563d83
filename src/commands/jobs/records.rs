//! The lists of what files have brought in.

use std::io;

use crate::{
    commands::{Job, list::List, signature::About},
    domain::{
        Member, Role,
        view::{AccountRow, ImportRow},
    },
    ledger::{Filter, KnownAt, Ledger, Query, Result},
};

fields! {
    /// List the register of accounts
    pub struct Accounts {
        /// Only of this member
        member: Option<Member>,
        /// As the ledger held it at this seq or time; by default, now
        known_at: Option<KnownAt>,
    }
}

impl List for Accounts {
    type Row = AccountRow;
    const ABOUT: About = About {
        usage: "accounts",
        path: "/accounts",
        title: "Accounts",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "accounts --member M1",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        let filter = Filter { member: self.member, ..Filter::default() };
        let query = Query { filter, as_of: None, known_at: self.known_at };
        Ok(ledger.accounts(&query).await?.into_iter().try_for_each(take)?)
    }
}

fields! {
    /// List the files that were imported, with their hashes and the way each was read
    pub struct Imports {
        /// Only those up to this seq or time
        known_at: Option<KnownAt>,
    }
}

impl List for Imports {
    type Row = ImportRow;
    const ABOUT: About = About {
        usage: "imports",
        path: "/imports",
        title: "Imported files",
        job: Job::Evidence,
        role: Role::Auditor,
        examples: "imports",
    };
    const CROWDING: &[&str] = &["reading"];

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        let query = Query { known_at: self.known_at, ..Query::default() };
        Ok(ledger.imports(&query).await?.into_iter().try_for_each(take)?)
    }
}
