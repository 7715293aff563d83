//! The lists of the book and of the log.

use std::io;

use super::scope::{OfContracts, OfHolders};
use crate::{
    commands::{
        Job, Terminal,
        list::{self, List, Place},
        signature::About,
        values::EventType,
    },
    domain::{
        ActionId, Actor, Date, Role, Seq, Timestamp,
        view::{ActionRow, ContractRow, EventRow, PositionRow, SeriesRow, TradeRow},
    },
    ledger::{EventFilter, Ledger, Query, Result},
};

fields! {
    /// List corporate actions
    pub struct Actions {
        of: OfContracts,
    }
}

impl List for Actions {
    type Row = ActionRow;
    const ABOUT: About = About {
        usage: "actions",
        path: "/actions",
        title: "Actions",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "actions --share ADH",
    };
    const CROWDING: &[&str] = &["note"];

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        Ok(ledger.actions(&self.of.query()).await?.into_iter().try_for_each(take)?)
    }
}

fields! {
    /// List contracts, with their status and open interest
    pub struct Contracts {
        of: OfContracts,
    }
}

impl List for Contracts {
    type Row = ContractRow;
    const ABOUT: About = About {
        usage: "contracts",
        path: "/contracts",
        title: "Contracts",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "contracts --share ADW",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        Ok(ledger.contracts(&self.of.query()).await?.into_iter().try_for_each(take)?)
    }

    async fn page(
        self,
        ledger: &Ledger,
        after: Option<Place>,
        limit: usize,
    ) -> Result<Vec<(Place, Self::Row)>> {
        let skipped = list::rows_before(after);
        let rows = ledger.page_of_contracts(&self.of.query(), skipped, limit).await?;
        Ok(rows.into_iter().zip(1..).map(|(row, nth)| (Place::Row(skipped + nth), row)).collect())
    }
}

fields! {
    /// List the series that have open interest
    pub struct SeriesList {
        of: OfContracts,
        /// Those with none too
        all: bool,
    }
}

impl List for SeriesList {
    type Row = SeriesRow;
    const ABOUT: About = About {
        usage: "series",
        path: "/series",
        title: "Series",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "series --contract ADHQ",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        ledger.series(&self.of.query(), self.all, take).await
    }

    async fn page(
        self,
        ledger: &Ledger,
        after: Option<Place>,
        limit: usize,
    ) -> Result<Vec<(Place, Self::Row)>> {
        let after = if let Some(Place::Series(series)) = after { Some(series) } else { None };
        let rows = ledger.series_after(&self.of.query(), self.all, after, limit).await?;
        let placed = |(series, open_interest)| {
            let row = SeriesRow::new(&series, open_interest);
            (Place::Series(series), row)
        };
        Ok(rows.into_iter().map(placed).collect())
    }
}

fields! {
    /// List positions; short is negative
    pub struct Positions {
        of: OfHolders,
    }
}

impl List for Positions {
    type Row = PositionRow;
    const ABOUT: About = About {
        usage: "positions",
        path: "/positions",
        title: "Positions",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "positions --member M1 --as-of 2010-04-09",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        ledger.positions(&self.of.query(), take).await
    }

    async fn page(
        self,
        ledger: &Ledger,
        after: Option<Place>,
        limit: usize,
    ) -> Result<Vec<(Place, Self::Row)>> {
        let after = match after {
            Some(Place::Position(holder, series)) => Some((holder, series)),
            _ => None,
        };
        let rows = ledger.positions_after(&self.of.query(), after, limit).await?;
        let placed = |(holder, series, quantity)| {
            let row = PositionRow::new(&holder, &series, quantity);
            (Place::Position(holder, series), row)
        };
        Ok(rows.into_iter().map(placed).collect())
    }
}

fields! {
    /// List the trades, transfers and exercises that stand
    pub struct Trades {
        of: OfHolders,
    }
}

impl List for Trades {
    type Row = TradeRow;
    const ABOUT: About = About {
        usage: "trades",
        path: "/trades",
        title: "Trades",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "trades --account A --contract ADHQ",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        ledger.trades(&self.of.query(), take).await
    }

    async fn page(
        self,
        ledger: &Ledger,
        after: Option<Place>,
        limit: usize,
    ) -> Result<Vec<(Place, Self::Row)>> {
        let window = EventFilter { since: list::seq_of(after), limit: Some(limit), ..EventFilter::default() };
        let rows = ledger.page_of_trades(&self.of.query(), &window).await?;
        Ok(rows.into_iter().map(|row| (Place::Seq(row.seq), row)).collect())
    }
}

fields! {
    /// List the log
    pub struct Events {
        /// Only events of this type
        r#type: Option<EventType>,
        /// Only this action's events, and those that follow from them
        action: Option<ActionId>,
        /// Only events by this actor
        actor: Option<Actor>,
        /// Only the events of the command that begins at this seq
        command: Option<Seq>,
        /// Only events after this seq
        since: Option<Seq>,
        /// Only events effective on this date or later
        effective_from: Option<Date>,
        /// Only events recorded at this time or later
        recorded_from: Option<Timestamp>,
        of: OfHolders,
    }
}

impl List for Events {
    type Row = EventRow;
    const ABOUT: About = About {
        usage: "events",
        path: "/events",
        title: "Events",
        job: Job::Evidence,
        role: Role::Auditor,
        examples: "events --action F4237 --type position_reopened",
    };
    const CROWDING: &[&str] = &["id", "version", "db_user", "command", "ends_command"];
    const RUNS_ON: bool = true;
    const TERMINAL: &[Terminal] = &[Terminal::Flag { field: "actor", flag: "by" }];

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        let (query, filter) = self.filters();
        ledger.events(&query, &filter, take).await
    }

    async fn page(
        self,
        ledger: &Ledger,
        after: Option<Place>,
        limit: usize,
    ) -> Result<Vec<(Place, Self::Row)>> {
        let (query, filter) = self.filters();
        let filter =
            EventFilter { since: list::seq_of(after).or(filter.since), limit: Some(limit), ..filter };
        let mut rows = Vec::new();
        ledger.events(&query, &filter, list::keeping(&mut rows)).await?;
        Ok(rows.into_iter().map(|row| (Place::Seq(row.seq), row)).collect())
    }
}

impl Events {
    fn filters(self) -> (Query, EventFilter) {
        let Self { r#type, action, actor, command, since, effective_from, recorded_from, of } = self;
        let name = r#type.map(|EventType(name)| name.to_owned());
        (
            of.query(),
            EventFilter { name, action, actor, command, since, effective_from, recorded_from, limit: None },
        )
    }
}
