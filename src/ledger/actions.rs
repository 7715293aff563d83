//! An action's own page, its history, and its run unsaved.

use super::{Done, Ledger, Query, Result};
use crate::domain::{
    ActionId, Price, Seq,
    book::{Book, Needs, Span, Subject},
    decide::apply::{Apply, Intent},
    evidence::Envelope,
    if_dated,
    refusal::Refusal,
    run::RunReport,
    view::ActionDetails,
};

impl Ledger {
    pub async fn action_details(&self, id: &ActionId) -> Result<ActionDetails> {
        self.read(async |session| {
            let span = |facts: &Book| {
                Ok(Span {
                    closes: facts.find_action(id)?.and_then(|it| if_dated(it.ldt())),
                    ..Span::default()
                })
            };
            let book = session.load(Needs::of([Subject::Action(id.clone())]), span).await?;
            let action = book.action(id)?.clone();
            let close =
                if_dated(action.ldt()).map(|ldt| book.entered_close(action.terms().priced_share(), ldt));
            Ok(ActionDetails {
                close: close.transpose()?.flatten().cloned(),
                market: book.market().clone(),
                four_eyes: book.four_eyes(),
                action,
            })
        })
        .await
    }

    pub async fn events_of_action(&self, id: &ActionId, query: &Query) -> Result<Vec<Envelope>> {
        self.read_at(query, async |session, when| {
            let events = session.events_of_action(id, when.known_at.unwrap_or(Seq::MAX)).await?;
            if events.is_empty() { Err(Refusal::UnknownAction { id: id.clone() }.into()) } else { Ok(events) }
        })
        .await
    }

    /// The real run, unsaved.
    pub async fn preview(&self, id: &ActionId, close: Option<Price>) -> Result<Done<RunReport>> {
        self.try_out(Apply { action: id.clone(), intent: Intent::Preview { close } }).await
    }
}
