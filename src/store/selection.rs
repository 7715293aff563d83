//! A filter in the projections' own terms: the codes of contracts, and the keys of series and holders.

use foldhash::HashSet;

use super::{
    Filter, Result, Session,
    blocks::{PositionKey, bucket_of},
    filter::{Sql, and, and_any},
    statements::Query,
};
use crate::domain::{ContractCode, Share};

/// Whether a block may hold what is selected.
pub const IS_SELECTED: &str =
    "($1::text[] IS NULL OR contract = ANY($1)) AND ($2::integer[] IS NULL OR bucket = ANY($2))";

/// Which positions are wanted. `None` is all.
#[derive(Debug, Clone, Default)]
pub struct Selection {
    pub contracts: Option<Vec<String>>,
    pub series: Option<HashSet<i32>>,
    pub holders: Option<HashSet<i32>>,
}

impl Selection {
    pub fn admits(&self, (series, holder): PositionKey) -> bool {
        self.series.as_ref().is_none_or(|wanted| wanted.contains(&series))
            && self.holders.as_ref().is_none_or(|wanted| wanted.contains(&holder))
    }

    pub fn buckets(&self) -> Option<Vec<i32>> {
        let buckets: HashSet<i32> = self.holders.as_ref()?.iter().copied().map(bucket_of).collect();
        Some(Vec::from_iter(buckets))
    }

    /// Binds what [`IS_SELECTED`] asks for.
    pub fn query(&self, sql: &'static str) -> Query {
        sqlx::query(sql).bind(self.contracts.clone()).bind(self.buckets())
    }

    /// Conditions on the view `movements`, which read only the blocks that can match.
    pub fn on_movements(&self, sql: &mut Sql) {
        and_any(sql, "contract", self.contracts.clone());
        and_any(sql, "bucket", self.buckets());
        and_any(sql, "holder", self.holders.clone().map(Vec::from_iter));
    }
}

impl Session {
    pub(super) async fn select(&mut self, filter: &Filter) -> Result<Selection> {
        let mut selection = self.select_contracts(filter).await?;
        if filter.has_holder() {
            let mut sql = Sql::new("SELECT id FROM holders WHERE true");
            filter.on_holder(&mut sql);
            let holders: Vec<i32> = sql.build_query_scalar().fetch_all(&mut self.connection).await?;
            selection.holders = Some(holders.into_iter().collect());
        }
        Ok(selection)
    }

    /// Whoever holds them.
    pub(super) async fn select_contracts(&mut self, filter: &Filter) -> Result<Selection> {
        if filter.share.is_none() && filter.contract.is_none() {
            return Ok(Selection::default());
        }
        let mut sql = Sql::new("SELECT code::text FROM contracts WHERE true");
        and(&mut sql, "share =", filter.share.as_ref().map(Share::as_str));
        and(&mut sql, "code =", filter.contract.as_ref().map(ContractCode::as_str));
        let contracts = sql.build_query_scalar().fetch_all(&mut self.connection).await?;
        Ok(Selection { contracts: Some(contracts), ..Selection::default() })
    }
}
