//! The morning list. It loads only the shares on which something waits.

use super::{Ledger, Result, publish::to_publish};
use crate::domain::{
    Date,
    view::{self, Attention, Status, StatusDay},
};

impl Ledger {
    pub async fn status(&self) -> Result<Status> {
        self.status_as_of(None).await
    }

    pub async fn status_as_of(&self, as_of: Option<Date>) -> Result<Status> {
        self.read(async |session| {
            let market = session.market().await?;
            let today = market.date_at(session.clock());
            let day = StatusDay { today, as_of };
            let head = session.head;
            let dormant = session.dormant_contracts(as_of).await?;
            let book = session
                .load(view::attention_needs(day), |facts| view::attention_span(facts, day, &dormant))
                .await?;
            let past_expiry = session.open_series_expiring_by(day.date()).await?;
            let mut attention = view::attention(&book, day, &past_expiry, &dormant)?;
            if !day.is_past() {
                for action in session.actions_changed_since_published().await? {
                    attention.extend(Attention::of_statements(&to_publish(session, &action).await?, today));
                }
            }
            attention.sort_by_key(|item| item.date);
            Ok(Status {
                ledger: self.database.name(),
                market,
                head,
                today,
                as_of,
                sealed: book.sealed(),
                four_eyes: book.four_eyes(),
                strict: book.is_strict(),
                attention,
            })
        })
        .await
    }
}
