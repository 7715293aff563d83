//! Loading deals, each with all else that was booked under its id.

use foldhash::{HashMap, HashSet};
use futures_util::TryStreamExt;
use tokio::task::spawn_blocking;

use super::{Query, events_numbered};
use crate::{
    domain::{
        Date, DealId, Seq,
        book::{Book, Booked},
        event::Deal,
    },
    store::{
        Result, Session, deals,
        decode::{self, EVENT},
    },
};

impl Session {
    pub(super) async fn load_deal_ids(
        &mut self,
        book: &mut Book,
        offered: &[&Deal],
        others: &[DealId],
    ) -> Result<()> {
        let ids: Vec<&DealId> = offered.iter().map(|deal| deal.id()).chain(others).collect();
        if ids.is_empty() {
            return Ok(());
        }
        // The book makes room for them on another thread, while the server looks them up.
        let copies = Vec::from_iter(ids.iter().copied().cloned());
        let mut lent = std::mem::take(book);
        let making_room = spawn_blocking(move || {
            lent.set_deal_ids(copies);
            lent
        });
        let near = deals::near(&mut self.connection, ids).await;
        *book = making_room.await?;
        let mut seqs = Vec::new();
        for (seq, id) in near? {
            if seq <= book.head() && book.booked_under(&id).is_ok() && book.loaded_deal(seq).is_none() {
                seqs.push(seq);
            }
        }
        if seqs.is_empty() {
            return Ok(());
        }
        // Whichever share it was on, the book must know if a deal no longer stands.
        let undoings = facts_at!("SELECT undone_by FROM undone WHERE seq = ANY($1) AND undone_by <= $2");
        self.fold(book, undoings.bind(Vec::from_iter(seqs.iter().map(|seq| seq.0))).bind(book.head().0))
            .await?;
        let offered: HashMap<&DealId, &Deal> = offered.iter().map(|deal| (deal.id(), *deal)).collect();
        self.read_deals(events_numbered(seqs), |mut booked| {
            // A large file that comes again is held only once.
            if let Some(same) = offered.get(booked.deal.id()).filter(|same| ***same == booked.deal) {
                booked.deal = Deal::clone(same);
            }
            book.add_deal(booked);
        })
        .await
    }

    /// Trades that came in the ordinary way are the bulk, and are left out before `trades_from`.
    pub(super) async fn load_deals_behind_movements(
        &mut self,
        book: &mut Book,
        trades_from: Option<Date>,
    ) -> Result<()> {
        let movements = book.loaded_movements().flat_map(|(_, movements)| movements);
        let mut sources: HashSet<Seq> = movements.map(|movement| movement.source).collect();
        sources.retain(|&seq| {
            let is_known = book.loaded_step(seq).is_some() || book.loaded_opening(seq).is_some();
            seq != Seq::ZERO && !is_known && book.loaded_deal(seq).is_none()
        });
        if sources.is_empty() {
            return Ok(());
        }
        let wanted = sqlx::query(sql!(
            "SELECT {EVENT} FROM events WHERE seq = ANY(ARRAY(SELECT unnest($1::bigint[])))
               AND (type <> 'trade_booked' OR cause IS NOT NULL OR effective_on >= $2)"
        ));
        let sources = Vec::from_iter(sources.into_iter().map(|seq| seq.0));
        let mut ids = Vec::new();
        self.read_deals(wanted.bind(sources).bind(trades_from), |booked| {
            ids.push(booked.deal.id().clone());
            book.add_deal(booked);
        })
        .await?;
        self.load_deal_ids(book, &[], &ids).await
    }

    async fn read_deals(&mut self, events: Query, mut take: impl FnMut(Booked)) -> Result<()> {
        let mut rows = events.fetch(&mut self.connection);
        while let Some(row) = rows.try_next().await? {
            let event = decode::envelope(&row)?;
            if let Some(deal) = event.open()?.1.event.deal() {
                take(Booked { seq: event.seq, deal, by_correction: event.cause.is_some() });
            }
        }
        Ok(())
    }
}
