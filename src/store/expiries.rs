//! Which expiry days are booked.

use std::collections::BTreeSet;

use super::{Result, Session, decode};
use crate::domain::{ContractCode, Date, Share, book::near_days};

impl Session {
    /// With each share that has a history in them.
    pub(super) async fn expiries_near(&mut self, days: &BTreeSet<Date>) -> Result<BTreeSet<(Date, Share)>> {
        let near: BTreeSet<Date> = days.iter().copied().flat_map(near_days).collect();
        let booked = self.expiries_on(near).await?;
        Ok(booked.into_iter().map(|(day, _, share)| (day, share)).collect())
    }

    pub(super) async fn first_open_expiry(&mut self) -> Result<Option<Date>> {
        let first = sqlx::query(sql!("SELECT min(expiry) FROM series WHERE open_interest > 0"));
        Ok(decode::date(&first.fetch_one(&mut self.connection).await?, 0))
    }

    /// Each of these days with each contract that has a history in it.
    pub async fn expiries_on(&mut self, days: BTreeSet<Date>) -> Result<Vec<(Date, ContractCode, Share)>> {
        if days.is_empty() {
            return Ok(Vec::new());
        }
        let sql = sql!(
            "SELECT s.expiry, s.contract, c.share
             FROM (SELECT DISTINCT expiry, contract FROM series WHERE expiry = ANY($1) AND movements > 0) AS s
             JOIN contracts c ON c.code = s.contract"
        );
        let rows = sqlx::query(sql).bind(Vec::from_iter(days)).fetch_all(&mut self.connection).await?;
        rows.iter()
            .map(|row| Ok((decode::required_date(row, 0)?, decode::text(row, 1)?, decode::text(row, 2)?)))
            .collect()
    }
}
