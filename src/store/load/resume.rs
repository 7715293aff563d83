//! Loading what a replay would hold, had it read the log up to some event.

use std::collections::{BTreeMap, BTreeSet};

use super::texts;
use crate::{
    domain::{
        ContractCode, Date, Seq,
        book::{Book, Movement},
        evidence::{Cut, Runs},
    },
    store::{Filter, Result, Session, When, decode::EVENT},
};

impl Session {
    /// As much as it takes to work these later runs out again.
    pub async fn load_for_runs(&mut self, known_at: Seq, runs: &Runs) -> Result<Book> {
        let mut book = Book::default();
        if runs.is_empty() {
            return Ok(book);
        }
        // Every share's facts, since a run's new codes must be free on all of them.
        let facts = facts_at!(
            "SELECT seq FROM facts WHERE topic IN ('market', 'share') AND seq <= $1
                AND (action IS NULL OR action NOT IN (
                    SELECT id FROM actions WHERE spent_on < (SELECT min(day) FROM unnest($3::date[]) AS day)))
             UNION ALL
             SELECT seq FROM facts WHERE topic = 'close' AND seq <= $1
                AND (share, effective_on) IN (SELECT * FROM unnest($4::text[], $3::date[]))
             UNION ALL
             SELECT seq FROM facts WHERE topic = 'price' AND seq <= $1 AND effective_on = ANY($3)
                AND (share = ANY($2) OR share IN (SELECT share FROM links))"
        );
        let shares = texts(runs.values().map(|cut| &cut.share));
        let priced = texts(runs.values().map(|cut| &cut.priced_share));
        let ldts = Vec::from_iter(runs.values().map(|cut| cut.ldt));
        self.fold(&mut book, facts.bind(known_at.0).bind(shares).bind(ldts).bind(priced)).await?;

        let mut ldts: BTreeMap<ContractCode, BTreeSet<Date>> = BTreeMap::new();
        for Cut { share, ldt, contracts, .. } in runs.values() {
            let on_share = book.contracts_on(share)?.into_iter().map(|contract| &contract.listing.code);
            for code in on_share.chain(contracts) {
                ldts.entry(code.clone()).or_default().insert(*ldt);
            }
        }
        for (code, ldts) in ldts {
            self.add_positions_at(&mut book, code, &Vec::from_iter(ldts), known_at).await?;
        }
        Ok(book)
    }

    /// Each LDT's positions stand until the next.
    async fn add_positions_at(
        &mut self,
        book: &mut Book,
        code: ContractCode,
        ldts: &[Date],
        known_at: Seq,
    ) -> Result<()> {
        let filter = Filter { contract: Some(code), ..Filter::default() };
        for (nth, ldt) in ldts.iter().enumerate() {
            let when = When { as_of: Some(*ldt), known_at: Some(known_at) };
            for (holder, series, quantity) in self.positions(&filter, when).await? {
                let opposite = ldts.get(nth + 1).map(|next| (*next, -quantity));
                for (date, quantity) in [(*ldt, quantity)].into_iter().chain(opposite) {
                    let movement = Movement { holder: holder.clone(), quantity, date, source: Seq::ZERO };
                    book.add_netted(&series, movement, Some);
                }
            }
        }
        Ok(())
    }
}
