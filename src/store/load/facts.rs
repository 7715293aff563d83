//! Loading facts: the events that move no position, through the same decoder and fold as a replay.

use std::collections::BTreeSet;

use futures_util::TryStreamExt;
use sqlx::Row;

use super::{Query, texts};
use crate::{
    domain::{
        Date, Seq, Share,
        book::{Book, Needs, OtherCodes, Span, Subject},
        event::Market,
    },
    store::{
        Result, Session,
        decode::{self, EVENT},
    },
};

/// The events whose seqs a query gives, in order, each with the proposer if it is a proposal's terms or close.
///
/// Release 1 stored the approver as the actor of those.
macro_rules! facts_at {
    ($seqs:literal) => {
        sqlx::query(sql!(
            "SELECT {}, CASE WHEN cause IS NOT NULL AND type IN ('action_amended', 'close_recorded') THEN (
                 SELECT (SELECT actor FROM events WHERE seq = (first.payload ->> 'proposal')::bigint)
                 FROM events first WHERE first.seq = e.command AND first.type = 'proposal_approved') END
             FROM events e WHERE seq = ANY(ARRAY({})) ORDER BY seq",
            EVENT,
            $seqs
        ))
    };
}

impl Session {
    pub(super) async fn load_facts(&mut self, book: &mut Book, needs: &Needs<'_>) -> Result<()> {
        let subjects = &needs.subjects;
        let shares = self.shares_named(book, subjects).await?;
        self.fold(book, facts_of(&shares, book.head(), needs)).await?;
        book.set_shares(shares);
        if !book.loaded_shares().is_empty() {
            let in_breach = self.shares_in_breach().await?;
            book.set_shares_in_breach(&book.loaded_shares() & &BTreeSet::from_iter(in_breach));
        }
        for subject in subjects {
            match subject {
                Subject::Codes => self.load_other_codes(book).await?,
                Subject::SeriesDue(_) => book.set_first_open_expiry(self.first_open_expiry().await?),
                Subject::Proposals => book.set_waiting(self.proposals(None).await?),
                Subject::Register => {
                    let accounts = facts_at!(
                        "SELECT seq FROM facts WHERE topic = 'account' AND share = '' AND seq <= $1"
                    );
                    self.fold(book, accounts.bind(book.head().0)).await?;
                }
                Subject::Batches => {
                    let attempts = facts_at!(
                        "SELECT seq FROM facts f WHERE topic = 'incomplete_batch' AND share = '' AND seq <= $1
                           AND NOT EXISTS (SELECT FROM facts c WHERE c.topic = 'batch' AND c.share = ''
                               AND c.seq > f.seq AND c.seq <= $1 AND c.effective_on >= f.effective_on OFFSET 0)
                         UNION ALL
                         SELECT max(seq) FROM facts WHERE topic = 'batch' AND share = '' AND seq <= $1
                         UNION ALL
                         SELECT seq FROM facts WHERE topic IN ('batch', 'incomplete_batch') AND share = ''
                           AND effective_on = ANY($2) AND seq <= $1"
                    );
                    let days = subjects.iter().filter_map(|subject| match subject {
                        Subject::BatchesOn(date) => Some(*date),
                        _ => None,
                    });
                    self.fold(book, attempts.bind(book.head().0).bind(Vec::from_iter(days))).await?;
                }
                Subject::Party(party) if self.has_seen(party).await? => book.set_seen(party.clone()),
                _ => {}
            }
        }
        Ok(())
    }

    /// The shares of the subjects, and of the deals that are loaded by their ids.
    async fn shares_named(&mut self, book: &Book, subjects: &BTreeSet<Subject>) -> Result<BTreeSet<Share>> {
        let mut shares = BTreeSet::new();
        let mut codes = BTreeSet::new();
        codes.extend(book.deals_after(Seq::ZERO).map(|booked| booked.deal.series().contract()));
        for subject in subjects {
            match subject {
                Subject::Share(share) => {
                    shares.insert(share.clone());
                }
                Subject::Contract(code) => {
                    codes.insert(code);
                }
                Subject::Action(id) => shares.extend(self.shares_of_action(id).await?),
                Subject::EveryShare => shares.extend(self.all_shares().await?),
                Subject::ActionsDue(date) => shares.extend(self.shares_with_actions_due(*date).await?),
                Subject::ActionsAround(date) => shares.extend(self.shares_with_actions_around(*date).await?),
                Subject::SeriesDue(date) => {
                    let first = self.market_facts(book.head()).await?.first_unordered_expiry();
                    shares.extend(self.shares_expiring(first, *date).await?);
                }
                Subject::PendingActions => shares.extend(self.shares_with_actions_pending().await?),
                Subject::ActionsOwing => {
                    let first = self.market_facts(book.head()).await?.first_unordered_expiry();
                    shares.extend(self.shares_with_actions_owing(first).await?);
                }
                Subject::DormantContracts => {
                    let dormant = self.dormant_contracts(None).await?;
                    shares.extend(self.shares_of_contracts(&dormant).await?);
                }
                Subject::HeldBy(party, date) => {
                    shares.extend(self.shares_held_by(party, *date, book.head()).await?)
                }
                Subject::Breaches => shares.extend(self.shares_in_breach().await?),
                Subject::Batches
                | Subject::BatchesOn(_)
                | Subject::Codes
                | Subject::Party(_)
                | Subject::Proposals
                | Subject::Register => {}
            }
        }
        if !codes.is_empty() {
            // A code that no contract has may be one that a pending action is to list.
            let pending = sqlx::query(sql!(
                "SELECT share FROM actions WHERE status IN ('provisional', 'announced', 'postponed')
                   AND (SELECT count(*) FROM contracts WHERE code = ANY($1)) < cardinality($1)"
            ));
            shares.extend(self.column::<Share>(pending.bind(texts(codes.iter().copied()))).await?);
        }
        shares.extend(self.shares_of_contracts(codes).await?);
        Ok(shares)
    }

    /// Only what bears on every share.
    async fn market_facts(&mut self, known_at: Seq) -> Result<Book> {
        let mut book = Book::default();
        self.fold(&mut book, facts_of(&BTreeSet::new(), known_at, &Needs::default())).await?;
        Ok(book)
    }

    pub async fn market(&mut self) -> Result<Market> {
        Ok(self.market_facts(self.head.seq).await?.market().clone())
    }

    /// The market's date.
    pub async fn today(&mut self) -> Result<Date> {
        Ok(self.market().await?.date_at(self.clock()))
    }

    async fn load_other_codes(&mut self, book: &mut Book) -> Result<()> {
        let shares = texts(book.loaded_shares());
        let taken = sqlx::query(sql!("SELECT code FROM contracts WHERE share <> ALL($1)")).bind(&shares);
        let taken = self.column(taken).await?.into_iter().collect();
        let latest_terms = facts_at!(
            "SELECT (SELECT max(f.seq) FROM facts f WHERE f.action = a.id
                AND (SELECT type FROM events WHERE seq = f.seq) IN ('action_announced', 'action_amended'))
            FROM actions a WHERE status IN ('provisional', 'announced', 'postponed') AND share <> ALL($1)"
        );
        let mut others = Book::default();
        let mut codes = OtherCodes { taken, ..OtherCodes::default() };
        self.fold(&mut others, latest_terms.bind(shares)).await?;
        for terms in others.loaded_actions().map(|action| action.terms()) {
            codes.promised.extend(terms.new_codes.values().map(|code| (code.clone(), terms.id.clone())));
        }
        book.set_other_codes(codes);
        Ok(())
    }

    pub(super) async fn load_recent_expiries(&mut self, book: &mut Book, span: &Span) -> Result<()> {
        let Some(first) = book.set_first_expiry(span) else { return Ok(()) };
        let wanted = facts_at!(
            "SELECT seq FROM facts WHERE topic = 'expiry' AND effective_on >= $1 AND share = ANY($2) AND seq <= $3"
        );
        self.fold(book, wanted.bind(first).bind(texts(book.loaded_shares())).bind(book.head().0)).await
    }

    /// Comes after the positions, since the expiring series say how far back to go.
    pub(super) async fn load_closes(&mut self, book: &mut Book, span: &Span) -> Result<()> {
        let mut span = span.clone();
        if span.expiring.is_some() {
            for day in book.loaded_movements().filter_map(|(series, _)| series.expiry()) {
                span.add_closes(day);
            }
        }
        let Some(from) = span.closes else { return Ok(()) };
        let wanted = facts_at!(
            "SELECT c.seq FROM unnest($1::text[]) AS u (share), LATERAL (
            SELECT seq FROM facts WHERE topic = 'close' AND share = u.share
              AND effective_on <= coalesce($4::date, 'infinity') AND effective_on >= coalesce(
                (SELECT max(effective_on) FROM facts
                 WHERE topic = 'close' AND share = u.share AND effective_on < $2 AND seq <= $3), $2)
            OFFSET 0) AS c WHERE c.seq <= $3"
        );
        let shares = book.loaded_shares();
        self.fold(book, wanted.bind(texts(&shares)).bind(from).bind(book.head().0).bind(span.until)).await?;
        let references = span.references;
        book.set_span(span);
        let Some(date) = references else { return Ok(()) };
        let mut without_close = Vec::new();
        for share in shares {
            if book.close_before(&share, date)?.is_none() {
                without_close.push(share);
            }
        }
        for (share, reference) in self.references(without_close, date).await? {
            book.set_reference(share, reference);
        }
        Ok(())
    }

    pub(super) async fn fold(&mut self, book: &mut Book, facts: Query) -> Result<()> {
        let mut rows = facts.fetch(&mut self.connection);
        while let Some(row) = rows.try_next().await? {
            let event = decode::envelope(&row)?;
            let (actor, record) = event.open()?;
            let proposer = decode::optional(&row, row.len() - 1)?;
            book.apply_fact(event.seq, &proposer.unwrap_or(actor), &record);
        }
        Ok(())
    }
}

/// The market's facts, and those of these shares and of all shares linked to them.
fn facts_of(shares: &BTreeSet<Share>, known_at: Seq, needs: &Needs) -> Query {
    let wanted = facts_at!("WITH RECURSIVE family (share) AS (
            SELECT unnest($1::text[]) COLLATE \"C\" UNION SELECT l.other::text FROM family JOIN links l USING (share))
        SELECT seq FROM facts WHERE topic = 'market' AND seq <= $2
        UNION ALL
        SELECT max(seq) FROM facts WHERE topic = 'seal' AND share = '' AND seq <= $2
        UNION ALL
        SELECT seq FROM facts WHERE topic = ANY($3) AND share = ANY(ARRAY(TABLE family)) AND seq <= $2
            AND (action IS NULL OR action NOT IN (
                SELECT id FROM actions WHERE spent_on < $4 AND share NOT IN (TABLE shares_in_breach)))");
    let topics = if needs.skips_old_expiries { vec!["share"] } else { vec!["share", "expiry"] };
    wanted.bind(texts(shares)).bind(known_at.0).bind(topics).bind(needs.first_day)
}
