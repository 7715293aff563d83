//! Questions. Each reads one snapshot, and the long lists are handed over row by row.

use std::io;

use super::{EventFilter, Filter, Ledger, Query, Result, imports::deal_sources};
use crate::{
    domain::{
        ContractCode, Date, Seq, Series,
        book::{Book, Contract, Needs, Subject},
        evidence::Envelope,
        refusal::Refusal,
        view::{ActionRow, ContractRow, EventRow, Lineage, PositionRow, SeriesRow, TradeRow},
    },
    store::{Session, When},
};

impl Ledger {
    pub async fn actions(&self, query: &Query) -> Result<Vec<ActionRow>> {
        self.read_at(query, async |session, when| {
            let book =
                session.load_catalogue(when.known_at.unwrap_or(Seq::MAX), needs(&query.filter)).await?;
            let mut rows = book.action_rows(when.as_of.unwrap_or(Date::MAX));
            rows.retain(|row| query.filter.share.iter().all(|share| *share == row.share));
            if let Some(code) = &query.filter.contract {
                let Some(contract) = book.find_contract(code)? else { return Ok(Vec::new()) };
                let bearing = book.loaded_actions().filter(|action| book.bears_on(action, &contract.listing));
                let ids: Vec<_> = bearing.map(|action| action.id()).collect();
                rows.retain(|row| ids.contains(&&row.id));
            }
            Ok(rows)
        })
        .await
    }

    pub async fn contracts(&self, query: &Query) -> Result<Vec<ContractRow>> {
        self.page_of_contracts(query, 0, usize::MAX).await
    }

    /// It works out the open interest of only those that it gives.
    pub async fn page_of_contracts(
        &self,
        query: &Query,
        skipped: usize,
        limit: usize,
    ) -> Result<Vec<ContractRow>> {
        self.read_at(query, async |session, when| {
            // An action that is ever spent neither changes a basket nor ends a share.
            let needs = needs(&query.filter).starting_on(Date::MAX);
            let book = session.load_catalogue(when.known_at.unwrap_or(Seq::MAX), needs).await?;
            let as_of = when.as_of.unwrap_or(Date::MAX);
            let mut listed = book.contracts_listed_by(as_of);
            listed.retain(|contract| query.filter.covers(&contract.listing));
            let page = Vec::from_iter(listed.into_iter().skip(skipped).take(limit));
            contract_rows(session, &book, &page, when).await
        })
        .await
    }

    pub async fn series(
        &self,
        query: &Query,
        all: bool,
        mut take: impl FnMut(SeriesRow) -> io::Result<()>,
    ) -> Result<()> {
        self.read_at(query, async |session, when| {
            for (series, open_interest) in session.series(&query.filter, when, all).await? {
                take(SeriesRow::new(&series, open_interest))?;
            }
            Ok(())
        })
        .await
    }

    pub async fn positions(
        &self,
        query: &Query,
        mut take: impl FnMut(PositionRow) -> io::Result<()>,
    ) -> Result<()> {
        self.read_at(query, async |session, when| {
            for (holder, series, quantity) in session.positions(&query.filter, when).await? {
                take(PositionRow::new(&holder, &series, quantity))?;
            }
            Ok(())
        })
        .await
    }

    pub async fn trades(
        &self,
        query: &Query,
        mut take: impl FnMut(TradeRow) -> io::Result<()>,
    ) -> Result<()> {
        self.read_at(query, async |session, when| {
            let sources = deal_sources(session, None).await?;
            let visit = |event: Envelope| match event.open()?.1.event.deal() {
                Some(deal) => Result::<()>::Ok(take(TradeRow::new(event.seq, &deal, &sources))?),
                None => Ok(()),
            };
            session.deals(&query.filter, when, &EventFilter::default(), visit).await
        })
        .await
    }

    /// Only the imports behind these deals are read, however many files the ledger has had.
    pub async fn page_of_trades(&self, query: &Query, window: &EventFilter) -> Result<Vec<TradeRow>> {
        self.read_at(query, async |session, when| {
            let mut deals = Vec::new();
            let visit = |event: Envelope| {
                deals.extend(event.open()?.1.event.deal().map(|deal| (event.seq, deal)));
                Result::<()>::Ok(())
            };
            session.deals(&query.filter, when, window, visit).await?;
            let seqs: Vec<Seq> = deals.iter().map(|(seq, _)| *seq).collect();
            let sources = deal_sources(session, Some(&seqs)).await?;
            Ok(deals.iter().map(|(seq, deal)| TradeRow::new(*seq, deal, &sources)).collect())
        })
        .await
    }

    pub async fn events(
        &self,
        query: &Query,
        events: &EventFilter,
        mut take: impl FnMut(EventRow) -> io::Result<()>,
    ) -> Result<()> {
        self.read_at(query, async |session, when| {
            if let Some(action) = &events.action
                && session.shares_of_action(action).await?.is_empty()
            {
                self.report_unknown("action", action.to_string())?;
            }
            session
                .events(&query.filter, when, events, |event| Result::<()>::Ok(take(event.try_into()?)?))
                .await?;
            Ok(())
        })
        .await
    }

    /// The adjustments of one series, or of the whole family of the contract or share with this code.
    pub async fn lineage(
        &self,
        code: &ContractCode,
        series: Option<&Series>,
        query: &Query,
    ) -> Result<Lineage> {
        self.read_at(query, async |session, when| {
            let needs = Needs::of(code.as_str().parse().map(Subject::Share)).and_contracts([code]);
            let known_at = when.known_at.unwrap_or(Seq::MAX);
            let book = session.load_as_known(known_at, needs, |facts| Ok(facts.lineage_span(series))).await?;
            let family = book.family(code)?;
            if family.is_empty() {
                return Err(Refusal::UnknownContract { code: code.clone() }.into());
            }
            // A series' date only picks its starting point: the adjustments after it are wanted too.
            let shown = if series.is_some() { When { as_of: None, ..when } } else { when };
            let as_of = shown.as_of.unwrap_or(Date::MAX);
            let mut listed = book.contracts_listed_by(as_of);
            listed.retain(|contract| family.contains(&contract.listing.code));
            let contracts = contract_rows(session, &book, &listed, shown).await?;
            let adjustments = match series {
                None => book
                    .family_lineage(&family)?
                    .into_iter()
                    .filter(|adjustment| adjustment.ex_date <= as_of)
                    .collect(),
                Some(series) => {
                    if !book.has_history(series)? {
                        return Err(Refusal::UnknownSeries { series: series.clone() }.into());
                    }
                    // Asked about a day before its contract was listed, it answers with the code that it had then.
                    let listed_on = book.find_listed(code)?.and_then(|contract| contract.listing.listed_on);
                    let as_of = when.as_of.map(|day| listed_on.map_or(day, |listed| day.max(listed)));
                    book.series_lineage(series, as_of.or(book.last_open_day(series)?).unwrap_or(Date::MAX))?
                }
            };
            Ok(Lineage { contracts, adjustments })
        })
        .await
    }
}

pub(super) fn needs(filter: &Filter) -> Needs<'static> {
    let mut needs = Needs::of(filter.share.clone().map(Subject::Share)).and_contracts(&filter.contract);
    if needs.subjects.is_empty() {
        needs.subjects.insert(Subject::EveryShare);
    }
    needs.without_old_expiries()
}

async fn contract_rows(
    session: &mut Session,
    book: &Book,
    contracts: &[&Contract],
    when: When,
) -> Result<Vec<ContractRow>> {
    let open_interest = session.open_interest(contracts.iter().map(|it| &it.listing.code), when).await?;
    let row = |contract: &&Contract| {
        let open_interest = open_interest.get(&contract.listing.code).copied().unwrap_or_default();
        ContractRow::new(book, contract, when.as_of.unwrap_or(Date::MAX), open_interest)
    };
    Ok(contracts.iter().map(row).collect())
}
