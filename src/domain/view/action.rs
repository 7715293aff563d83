//! All that is entered for one action, and what is owed after it.

use crate::domain::{
    Account, Actor, ContractCode, Date, Kind, Member, Price, Quantity, Reason, Seq, Timestamp,
    book::{Action, Entered},
    event::{Announcement, Close, Event, Market},
    evidence::{Broken, Envelope},
    laws::Debt,
    terms::Terms,
};

#[derive(Debug)]
pub struct ActionDetails {
    pub action: Action,
    pub close: Option<Entered<Close>>,
    pub four_eyes: bool,
    pub market: Market,
}

row!(VersionRow {
    /// Of the terms. A postponement or a withdrawal leaves it as it was.
    version: usize,
    /// `provisional` or `final` for new terms, or else `postponed` or `withdrawn`.
    what: &'static str,
    seq: Seq,
    recorded_at: Timestamp,
    actor: Actor,
    reason: Option<Reason>,
    /// From the version before.
    changes: Option<String>,
    terms: Option<String>,
});

impl VersionRow {
    /// `events` are those of one action, in order. Any that is not about its terms is passed over.
    pub fn all(events: &[Envelope], in_words: impl Fn(&Terms) -> String) -> Result<Vec<Self>, Broken> {
        let mut rows = Vec::new();
        let mut versions: Vec<Announcement> = Vec::new();
        for envelope in events {
            let (actor, record) = envelope.open()?;
            let (what, new, reason) = match record.event {
                Event::ActionAnnounced(new) => (finality(&new), Some(*new), None),
                Event::ActionAmended(it) => {
                    (finality(&it.announcement), Some(it.announcement), Some(it.reason))
                }
                Event::ActionPostponed(it) => ("postponed", None, Some(it.reason)),
                Event::ActionWithdrawn(it) => ("withdrawn", None, Some(it.reason)),
                _ => continue,
            };
            let changes =
                versions.last().zip(new.as_ref()).map(|(old, new)| old.changes_to(new).replace('"', ""));
            let terms = new.as_ref().map(|new| in_words(&new.terms));
            versions.extend(new);
            let Envelope { seq, recorded_at, .. } = *envelope;
            rows.push(Self {
                version: versions.len(),
                what,
                seq,
                recorded_at,
                actor,
                reason,
                changes,
                terms,
            });
        }
        Ok(rows)
    }
}

fn finality(announcement: &Announcement) -> &'static str {
    if announcement.terms.provisional { "provisional" } else { "final" }
}

row!(OwedRow {
    member: Member,
    principal: Account,
    /// The client's.
    account: Account,
    contract: ContractCode,
    kind: Kind,
    expiry: Option<Date>,
    strike: Option<Price>,
    /// Negative for a short position.
    owed: Quantity,
});

impl From<Debt> for OwedRow {
    fn from(Debt { series, principal, client, quantity }: Debt) -> Self {
        let (contract, kind, expiry, strike) = series.parts();
        let (member, principal) = principal.names().clone();
        Self {
            member,
            principal,
            account: client.account().clone(),
            contract,
            kind,
            expiry,
            strike,
            owed: quantity,
        }
    }
}
