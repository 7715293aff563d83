//! Questions that help a person find their way.

use super::{Ledger, Result};
use crate::domain::{
    Date, DealId, ProposalId, Seq,
    book::Needs,
    event::Market,
    refusal::Refusal,
    value::calendar::is_weekend,
    view::{CalendarRow, EventDetails, MatchRow, ProposalRow},
};

impl Ledger {
    /// What has a code that begins so, and the deals that have this very id.
    pub async fn search(&self, text: &DealId) -> Result<Vec<MatchRow>> {
        self.read(async |session| {
            let mut matches = Vec::new();
            for (seq, _) in session.deals_under(std::slice::from_ref(text)).await? {
                let Some((event, ended_by)) = session.event(seq).await? else { continue };
                let Some(deal) = event.open()?.1.event.deal() else { continue };
                let detail = match ended_by {
                    Some(_) => format!("{}, since taken back", deal.in_full()),
                    None => deal.in_full(),
                };
                matches.push(MatchRow {
                    what: "deal".into(),
                    name: text.to_string(),
                    member: None,
                    seq: Some(seq),
                    detail,
                });
            }
            matches.extend(session.named(text.as_str()).await?);
            Ok(matches)
        })
        .await
    }

    /// `first` is by default today.
    pub async fn calendar(&self, first: Option<Date>, days: u16) -> Result<Vec<CalendarRow>> {
        self.read(async |session| {
            let book = session.load_catalogue(Seq::MAX, Needs::default()).await?;
            let first = first.unwrap_or(book.market().date_at(session.clock()));
            let days: Vec<Date> = first.iter_days().take(days.into()).collect();
            let Some(last) = days.last() else { return Ok(Vec::new()) };
            let mut rows = session.dates_between(first, *last).await?;
            for date in days.into_iter().filter(|day| book.calendar().is_holiday(*day) && !is_weekend(*day)) {
                rows.push(CalendarRow {
                    date,
                    what: "holiday".into(),
                    action: None,
                    detail: "the market is closed".into(),
                });
            }
            rows.sort_by_key(|row| row.date);
            Ok(rows)
        })
        .await
    }

    pub async fn proposals(&self) -> Result<Vec<ProposalRow>> {
        self.read(async |session| Ok(session.proposal_rows(None).await?)).await
    }

    pub async fn proposal(&self, id: ProposalId) -> Result<ProposalRow> {
        let mut rows = self.read(async |session| Ok(session.proposal_rows(Some(id)).await?)).await?;
        Ok(rows.pop().ok_or(Refusal::UnknownProposal { id })?)
    }

    pub async fn event(&self, seq: Seq) -> Result<EventDetails> {
        self.read(async |session| {
            let (envelope, ended_by) = session.event(seq).await?.ok_or(Refusal::UnknownEvent { seq })?;
            let (_, record) = envelope.open()?;
            let sources = super::imports::deal_sources(session, Some(&[seq])).await?;
            let source = sources.of(seq).map(|(file, line)| (file.to_owned(), line));
            Ok(EventDetails { row: envelope.try_into()?, event: record.event, ended_by, source })
        })
        .await
    }

    pub async fn market(&self) -> Result<Market> {
        self.read(async |session| Ok(session.market().await?)).await
    }

    /// The market's date.
    pub async fn today(&self) -> Result<Date> {
        self.opened().read(async |session| Ok(session.today().await?)).await
    }
}
