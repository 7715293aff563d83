//! Which rows of a list are wanted, and the SQL that says so.

use sqlx::{Postgres, QueryBuilder};

use crate::domain::{
    Account, ActionId, Actor, ContractCode, Date, Holder, Member, Seq, Share, Timestamp, event::Listing,
};

#[derive(Debug, Clone, Default)]
pub struct Filter {
    pub share: Option<Share>,
    pub contract: Option<ContractCode>,
    pub member: Option<Member>,
    pub account: Option<Account>,
}

/// A point on both time axes. `None` is the present on that axis.
#[derive(Debug, Clone, Copy, Default)]
pub struct When {
    pub as_of: Option<Date>,
    /// The end of a whole command.
    pub known_at: Option<Seq>,
}

#[derive(Debug, Clone, Default)]
pub struct EventFilter {
    pub name: Option<String>,
    pub action: Option<ActionId>,
    pub actor: Option<Actor>,
    /// Only the events of the command that begins here.
    pub command: Option<Seq>,
    /// Only events after this one.
    pub since: Option<Seq>,
    pub effective_from: Option<Date>,
    pub recorded_from: Option<Timestamp>,
    pub limit: Option<usize>,
}

pub(super) type Sql = QueryBuilder<Postgres>;

/// Adds a condition that ends in a value, if there is a value.
pub(super) fn and<'t, T>(sql: &mut Sql, condition: &str, value: Option<T>)
where
    T: sqlx::Encode<'t, Postgres> + sqlx::Type<Postgres>,
{
    if let Some(value) = value {
        sql.push(" AND ").push(condition).push(" ").push_bind(value);
    }
}

pub(super) fn and_any<'t, T>(sql: &mut Sql, column: &str, values: Option<Vec<T>>)
where
    Vec<T>: sqlx::Encode<'t, Postgres> + sqlx::Type<Postgres>,
{
    if let Some(values) = values {
        sql.push(format!(" AND {column} = ANY(")).push_bind(values).push(")");
    }
}

impl Filter {
    pub fn admits(&self, holder: &Holder) -> bool {
        self.member.iter().all(|member| member == holder.member())
            && self.account.iter().all(|account| account == holder.account())
    }

    pub fn covers(&self, listing: &Listing) -> bool {
        self.share.iter().all(|share| *share == listing.share)
            && self.contract.iter().all(|code| *code == listing.code)
    }

    pub(super) fn is_empty(&self) -> bool {
        !self.has_holder() && self.share.is_none() && self.contract.is_none()
    }

    pub(super) fn has_holder(&self) -> bool {
        self.member.is_some() || self.account.is_some()
    }

    pub(super) fn on_holder(&self, sql: &mut Sql) {
        and(sql, "member =", self.member.as_ref().map(Member::as_str));
        and(sql, "account =", self.account.as_ref().map(Account::as_str));
    }
}

impl When {
    pub(super) fn is_present(self) -> bool {
        self.as_of.is_none() && self.known_at.is_none()
    }
}
