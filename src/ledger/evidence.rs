//! Gathering the evidence of one run. It is checked as it is handed over, so none is signed that would not verify.

use std::{collections::BTreeSet, io};

use super::{Filter, Ledger, Result, Transaction};
use crate::{
    domain::{
        ActionId, Seq,
        book::{Applied, Book, Needs, Subject},
        event::Entry,
        evidence::{Cut, Envelope, Excerpt, Links},
        refusal::Refusal,
        terms::Source,
        view::{EventRow, RunEvidence},
    },
    store::{Session, When},
};

impl Transaction {
    /// Beside the log, which has only its hash.
    pub async fn keep_notice(&mut self, content: &[u8]) -> Result<()> {
        if !self.is_dry_run {
            self.session_to_write().await?.keep_notice(content).await?;
        }
        Ok(())
    }
}

impl Ledger {
    /// Of the run that stood at `known_at`. `take` is given the excerpt of the log.
    pub async fn evidence(
        &self,
        id: &ActionId,
        known_at: Seq,
        mut take: impl FnMut(EventRow) -> io::Result<()>,
    ) -> Result<RunEvidence> {
        self.read(async |session| {
            let book = session.load_catalogue(known_at, Needs::of([Subject::Action(id.clone())])).await?;
            book.action(id)?;
            let applied = book.applied(id)?.ok_or_else(|| Refusal::NotApplied { action: id.clone() })?;
            let run = applied.seq;
            let positions = positions_at_ldt(session, &book, applied).await?;
            let own = session.own_events(&applied.run, known_at).await?;

            let mut facts = Facts::of(session, applied, &own, Some(&book)).await?;
            // A code that the run made up may have had to pass over another share's.
            if !facts.give_the_run(Excerpt::new(id, run, &positions, &facts.links)) {
                facts = Facts::of(session, applied, &own, None).await?;
            }
            let Facts { up_to_run, later, links } = facts;
            let mut excerpt = Excerpt::new(id, run, &positions, &links);
            let mut hand_over = |event: Envelope| -> Result<()> {
                excerpt.follow(&event)?;
                Ok(take(event.try_into()?)?)
            };
            up_to_run.into_iter().try_for_each(&mut hand_over)?;
            session.stored_entries(run, &mut hand_over).await?;
            later.into_iter().try_for_each(&mut hand_over)?;
            excerpt.finish()?;

            let notices = notices(session, &own).await?;
            let currency = book.market().currency;
            Ok(RunEvidence { action: id.clone(), run, currency, own, links, positions, notices })
        })
        .await
    }
}

/// An excerpt, less the run's entries.
struct Facts {
    up_to_run: Vec<Envelope>,
    later: Vec<Envelope>,
    links: Links,
}

impl Facts {
    /// Of the shares in the book, or with `None` of all.
    async fn of(
        session: &mut Session,
        applied: &Applied,
        own: &[Envelope],
        book: Option<&Book>,
    ) -> Result<Self> {
        let shares = book.map(Book::loaded_shares);
        let mut seqs = BTreeSet::from_iter(own.iter().map(|event| event.seq));
        seqs.extend(session.facts_before(applied.seq, &applied.run, shares.as_ref()).await?);
        let links = session.links_to(&seqs).await?;
        let (up_to_run, later) =
            session.events_at(seqs).await?.into_iter().partition(|it| it.seq <= applied.seq);
        Ok(Self { up_to_run, later, links })
    }

    fn give_the_run(&self, mut excerpt: Excerpt) -> bool {
        self.up_to_run.iter().all(|event| excerpt.follow(event).is_ok())
    }
}

/// As they were known to the run's own command.
async fn positions_at_ldt(session: &mut Session, book: &Book, applied: &Applied) -> Result<Vec<Entry>> {
    let Cut { share, ldt, mut contracts, .. } = Cut::of(&applied.run);
    contracts.extend(book.contracts_on(&share)?.into_iter().map(|contract| contract.listing.code.clone()));
    let when = When { as_of: Some(ldt), known_at: Some(applied.seq) };
    let mut positions = Vec::new();
    for code in contracts {
        let filter = Filter { contract: Some(code), ..Filter::default() };
        for (holder, series, quantity) in session.positions(&filter, when).await? {
            if series.outlives(ldt) {
                positions.push(Entry { holder, series, quantity });
            }
        }
    }
    Ok(positions)
}

async fn notices(session: &mut Session, own: &[Envelope]) -> Result<Vec<(Source, Option<Vec<u8>>)>> {
    let mut notices: Vec<(Source, _)> = Vec::new();
    for event in own {
        let (_, record) = event.open()?;
        let source = record.event.announcement().and_then(|announcement| announcement.source.clone());
        if let Some(source) =
            source.filter(|source| notices.iter().all(|(other, _)| other.sha256 != source.sha256))
        {
            let content = session.notice(source.sha256).await?;
            notices.push((source, content));
        }
    }
    Ok(notices)
}
