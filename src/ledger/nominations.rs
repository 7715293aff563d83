//! Who has nominated a principal account, what those accounts owe, and handing it back.

use super::{Done, Error, Filter, Ledger, Query, Result, Transaction};
use crate::{
    domain::{
        ActionId, Date, Member, Seq,
        book::{Book, Needs, Subject},
        decide::{deals::ImportDeals, hand_back},
        event::input::Imported,
        if_dated,
        refusal::Refusal,
        run::NominationRow,
        view::OwedRow,
    },
    store::{Session, When},
};

impl Ledger {
    /// By the positions at LDT, or as they are while it has none.
    pub async fn nominations(&self, id: &ActionId, query: &Query) -> Result<Vec<NominationRow>> {
        self.read_at(query, async |session, when| {
            let book = session.load_catalogue(when.known_at.unwrap_or(Seq::MAX), needs(id)).await?;
            let action = book.action(id)?;
            let ldt = if_dated(action.ldt()).filter(|_| !action.is_postponed);
            let filter = Filter { share: Some(action.terms().share.clone()), ..query.filter.clone() };
            let mut members = Vec::new();
            for (holder, series, _) in session.positions(&filter, When { as_of: ldt, ..when }).await? {
                if ldt.is_none_or(|ldt| series.outlives(ldt)) && !book.is_basket(&series)? {
                    members.push(holder.member().clone());
                }
            }
            Ok(NominationRow::all(action, members.iter()))
        })
        .await
    }

    pub async fn owed(&self, id: &ActionId, query: &Query) -> Result<Vec<OwedRow>> {
        self.read_at(query, async |session, when| {
            let book = load_debts(session, id, when.known_at.unwrap_or(Seq::MAX)).await?;
            let debts = hand_back::debts(&book, id)?.into_iter();
            Ok(debts.filter(|debt| query.filter.admits(&debt.client)).map(OwedRow::from).collect())
        })
        .await
    }
}

impl Transaction {
    pub async fn hand_back(
        &mut self,
        id: &ActionId,
        member: &Member,
        date: Date,
        confirm: bool,
    ) -> Result<Done<Imported>> {
        let book = load_debts(self.session().await?, id, Seq::MAX).await?;
        let file = hand_back::transfers(&book, id, member, date)?;
        self.execute(ImportDeals { file, confirm }).await.map_err(of_first_row)
    }
}

/// There is no file to fix, so the first transfer's own refusal says more.
fn of_first_row(error: Error) -> Error {
    if let Error::Refused(refusal) = &error
        && let Refusal::BadRows { rows, .. } = &**refusal
        && let Some((_, first)) = rows.listed.first()
    {
        return first.clone().into();
    }
    error
}

fn needs(id: &ActionId) -> Needs<'static> {
    Needs::of([Subject::Action(id.clone())])
}

async fn load_debts(session: &mut Session, id: &ActionId, known_at: Seq) -> Result<Book> {
    Ok(session.load_as_known(known_at, needs(id), |facts| hand_back::span(facts, id)).await?)
}
