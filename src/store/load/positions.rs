//! Loading positions: today's, and the movements since the day in hand.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};
use futures_util::TryStreamExt;
use sqlx::Row;

use super::texts;
use crate::{
    domain::{
        ContractCode, Date, EARLIEST, Quantity, Seq, Series,
        book::{Book, History, Movement, Span, keep_earlier},
        event::Event,
    },
    store::{
        Result, Session, When,
        blocks::{self, net},
        decode::{self, SERIES},
        selection::Selection,
    },
};

/// A series on its way in, while its holders are still keys.
struct Wanted {
    series: Series,
    since: Date,
    /// How many of its movements stand, the earlier ones included.
    standing: usize,
    movements: Vec<(i32, Quantity, Date, Seq)>,
}

impl Session {
    pub(super) async fn load_positions(&mut self, book: &mut Book, span: &Span) -> Result<()> {
        if !span.has_positions() {
            return Ok(());
        }
        let mut wanted = self.series_in(book, span).await?;
        self.read_movements(book, span, &mut wanted).await?;
        let with_earlier = wanted.iter().filter(|(_, it)| it.standing > it.movements.len());
        let with_earlier: HashSet<i32> = with_earlier.map(|(key, _)| *key).collect();
        let known_at = Some(book.head()).filter(|seq| *seq < self.head.seq);
        self.bring_forward(&with_earlier, When { as_of: span.until, known_at }, &mut wanted).await?;
        let holders = wanted.values().flat_map(|wanted| &wanted.movements).map(|(holder, ..)| *holder);
        let holders = self.holder_names(holders.collect()).await?;
        for (key, holder) in holders.iter() {
            self.keys.holders.learn(holder.names(), key);
        }
        for (key, Wanted { series, since, movements, .. }) in wanted {
            let mut named = Vec::with_capacity(movements.len());
            for (holder, quantity, date, source) in movements {
                named.push(Movement { holder: holders.get(holder)?.clone(), quantity, date, source });
            }
            book.set_history(series, History::new(since, with_earlier.contains(&key), named));
        }
        Ok(())
    }

    /// By their keys.
    async fn series_in(&mut self, book: &Book, span: &Span) -> Result<HashMap<i32, Wanted>> {
        let is_past = book.head() < self.head.seq;
        let first_expiries = first_expiries(book, span);
        let sql = sql!(
            "WITH c (code, first) AS (SELECT * FROM unnest($1::text[], $2::date[]))
             SELECT id, open_interest > 0, movements, {SERIES} FROM (
                 SELECT s.* FROM c, LATERAL (
                     SELECT * FROM series WHERE contract = c.code AND expiry IS NULL
                     UNION ALL SELECT * FROM series WHERE contract = c.code AND expiry >= c.first OFFSET 0) AS s
                 UNION ALL
                 SELECT s.* FROM c JOIN series s ON s.contract = c.code AND s.expiry < c.first
                 WHERE s.open_interest > 0 AND s.expiry < $4) AS s
             WHERE $3 OR movements > 0"
        );
        // What is closed today may have been open then.
        let firsts =
            Vec::from_iter(first_expiries.values().map(|first| if is_past { EARLIEST } else { *first }));
        let last = firsts.iter().max().copied();
        let query = sqlx::query(sql).bind(texts(first_expiries.keys())).bind(firsts).bind(is_past).bind(last);
        let mut wanted = HashMap::default();
        for row in query.fetch_all(&mut self.connection).await? {
            let key: i32 = row.try_get(0)?;
            let is_open: bool = row.try_get(1)?;
            let standing: i64 = row.try_get(2)?;
            let series = decode::series(&row, 3)?;
            let Some(since) = span.start_of(&series, book.loaded_share_of(&series), is_open || is_past)
            else {
                continue;
            };
            // Today's count of movements says nothing of what stood earlier.
            let (since, standing) = match (span.until, is_past) {
                (Some(_), _) => (since, usize::MAX),
                (None, true) => (EARLIEST, 0),
                (None, false) => (since, standing.try_into().unwrap_or(0)),
            };
            self.keys.series.learn(&series, key);
            wanted.insert(key, Wanted { series, since, standing, movements: Vec::new() });
        }
        Ok(wanted)
    }

    async fn read_movements(
        &mut self,
        book: &Book,
        span: &Span,
        wanted: &mut HashMap<i32, Wanted>,
    ) -> Result<()> {
        let mut starts: BTreeMap<ContractCode, Date> = BTreeMap::new();
        for Wanted { series, since, .. } in wanted.values() {
            keep_earlier(&mut starts, series.contract().clone(), *since);
        }
        for since in starts.values().collect::<BTreeSet<_>>() {
            let contracts = starts.iter().filter(|(_, start)| *start == since).map(|(code, _)| code);
            let mut rows = sqlx::query(sql!(
                "SELECT effective_on, holders, series, quantities, seqs, sources FROM movement_blocks
                 WHERE contract = ANY($1) AND effective_on BETWEEN $2 AND coalesce($3::date, 'infinity')"
            ))
            .bind(texts(contracts))
            .bind(since)
            .bind(span.until)
            .fetch(&mut self.connection);
            while let Some(row) = rows.try_next().await? {
                let date = decode::required_date(&row, 0)?;
                for (holder, series, quantity, seq, source) in blocks::movements(&row, 1)? {
                    if let Some(wanted) = wanted.get_mut(&series).filter(|wanted| date >= wanted.since)
                        && seq <= book.head()
                        && !book.is_undone(source)
                    {
                        wanted.movements.push((holder, quantity, date, source));
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds what each holder had before the loaded movements: its position after them, less those.
    async fn bring_forward(
        &mut self,
        series: &HashSet<i32>,
        when: When,
        wanted: &mut HashMap<i32, Wanted>,
    ) -> Result<()> {
        if series.is_empty() {
            return Ok(());
        }
        let mut contracts = BTreeSet::new();
        let mut before: HashMap<i32, Vec<(i32, Quantity)>> = HashMap::default();
        for (key, Wanted { series, movements, .. }) in wanted.iter().filter(|(key, _)| series.contains(key)) {
            contracts.insert(series.contract());
            before
                .insert(*key, movements.iter().map(|(holder, quantity, ..)| (*holder, -*quantity)).collect());
        }
        let selection =
            Selection { contracts: Some(texts(contracts)), series: Some(series.clone()), holders: None };
        for ((series, holder), quantity) in self.held_at(&selection, when).await? {
            before.entry(series).or_default().push((holder, quantity));
        }
        for (key, Wanted { movements, .. }) in wanted {
            let mut sums = before.remove(key).unwrap_or_default();
            net(&mut sums);
            movements.extend(sums.into_iter().map(|(holder, sum)| (holder, sum, Date::MIN, Seq::ZERO)));
        }
        Ok(())
    }

    pub(super) async fn load_reopens(&mut self, book: &mut Book, span: &Span) -> Result<()> {
        for id in &span.nominated_runs {
            let Some(run) = book.applied(id)?.map(|applied| applied.seq) else { continue };
            self.entries_for_clients(run, |event| {
                if let Event::PositionReopened(reopen) = event {
                    book.add_reopened_for_client(run, reopen);
                }
            })
            .await?;
        }
        Ok(())
    }
}

/// For each contract in the span, the earliest expiry of a series that is wanted even if it is empty.
fn first_expiries(book: &Book, span: &Span) -> BTreeMap<ContractCode, Date> {
    let mut first = BTreeMap::new();
    for listing in book.loaded_contracts().map(|contract| &contract.listing) {
        let expiring = span.expiring.as_ref().map(|days| *days.start());
        for day in span.start_of_contract(&listing.code, Some(&listing.share)).into_iter().chain(expiring) {
            keep_earlier(&mut first, listing.code.clone(), day);
        }
    }
    for (series, from) in &span.series {
        keep_earlier(&mut first, series.contract().clone(), series.expiry().unwrap_or(*from));
    }
    first
}
