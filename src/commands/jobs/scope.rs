//! The fields that narrow a list: whose rows, and at which point on both time axes.

use std::ops::RangeInclusive;

use crate::{
    domain::{Account, ContractCode, Date, Invalid, Member, Share, refusal::Refusal},
    ledger::{Filter, KnownAt, Query},
};

fields! {
    pub struct Time {
        /// At the close of this business date; by default, everything booked
        as_of: Option<Date>,
        /// As the ledger held it after the last whole command up to this seq or time; by default, now
        known_at: Option<KnownAt>,
    }
}

fields! {
    pub struct OfContracts {
        /// Only on this share
        share: Option<Share>,
        /// Only for this contract
        contract: Option<ContractCode>,
        time: Time,
    }
}

fields! {
    pub struct OfHolders {
        /// Only of this member
        member: Option<Member>,
        /// Only of this account
        account: Option<Account>,
        contracts: OfContracts,
    }
}

fields! {
    pub struct Period {
        /// The period's first day
        from: Date,
        /// Its last day
        to: Date,
    }
}

impl Period {
    pub fn days(&self) -> Result<RangeInclusive<Date>, Refusal> {
        if self.to < self.from {
            let fault = format!("{} is before the period's first day, {}", self.to, self.from);
            return Err(Refusal::bad_value("to", Invalid(fault)));
        }
        Ok(self.from..=self.to)
    }
}

impl Time {
    pub fn query(self) -> Query {
        Query { filter: Filter::default(), as_of: self.as_of, known_at: self.known_at }
    }
}

impl OfContracts {
    pub fn query(self) -> Query {
        Query {
            filter: Filter { share: self.share, contract: self.contract, ..Filter::default() },
            ..self.time.query()
        }
    }
}

impl OfHolders {
    pub fn query(self) -> Query {
        let mut query = self.contracts.query();
        query.filter.member = self.member;
        query.filter.account = self.account;
        query
    }
}
