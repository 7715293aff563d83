//! Deals: positions that pass between two holders. A deal's date is stored once, as its event's.

use std::{fmt, sync::Arc};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Event, Leg};
use crate::domain::{Date, DealId, DealKind, Holder, Kind, Price, Quantity, Series};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Trade {
    pub id: DealId,
    #[serde(skip)]
    pub date: Date,
    pub series: Series,
    pub quantity: Quantity,
    pub price: Price,
    pub buyer: Holder,
    pub seller: Holder,
}

impl Trade {
    pub fn legs(&self) -> [Leg<'_>; 2] {
        [(&self.series, &self.seller, -self.quantity), (&self.series, &self.buyer, self.quantity)]
    }
}

/// A give-up or a hand-back. It has no price.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Transfer {
    pub id: DealId,
    #[serde(skip)]
    pub date: Date,
    pub series: Series,
    /// Signed like the position that it moves.
    pub quantity: Quantity,
    pub from: Holder,
    pub to: Holder,
}

/// Closes options of a long and a short, and opens the contract's future of that expiry between them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Exercise {
    pub id: DealId,
    #[serde(skip)]
    pub date: Date,
    pub series: Series,
    pub quantity: Quantity,
    pub long: Holder,
    pub short: Holder,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(remote = "Self", rename_all = "snake_case")]
#[schemars(
    rename = "Deal",
    extend("required" = ["date"], "properties" = { "date": { "type": "string", "format": "date" } }),
    transform = allow_date
)]
pub enum Deal {
    Trade(Arc<Trade>),
    Transfer(Arc<Transfer>),
    Exercise(Arc<Exercise>),
}

/// Reads a field that all three kinds have.
macro_rules! of_any {
    ($deal:expr, $inner:ident => $read:expr) => {
        match $deal {
            Deal::Trade($inner) => $read,
            Deal::Transfer($inner) => $read,
            Deal::Exercise($inner) => $read,
        }
    };
}

/// A deal inside another event, which has to spell its date out.
#[derive(Serialize, Deserialize)]
struct Dated {
    date: Date,
    #[serde(flatten, with = "Deal")]
    deal: Deal,
}

/// The schema of each kind would otherwise forbid the date beside it.
fn allow_date(schema: &mut schemars::Schema) {
    let kinds = schema.get_mut("oneOf").and_then(Value::as_array_mut);
    for kind in kinds.into_iter().flatten().filter_map(Value::as_object_mut) {
        kind.remove("additionalProperties");
    }
}

impl Serialize for Deal {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Dated { date: self.date(), deal: self.clone() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Deal {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Dated { date, mut deal } = Dated::deserialize(deserializer)?;
        of_any!(&mut deal, deal => Arc::make_mut(deal).date = date);
        Ok(deal)
    }
}

impl Deal {
    pub fn kind(&self) -> DealKind {
        match self {
            Self::Trade(_) => DealKind::Trade,
            Self::Transfer(_) => DealKind::Transfer,
            Self::Exercise(_) => DealKind::Exercise,
        }
    }

    pub fn id(&self) -> &DealId {
        of_any!(self, deal => &deal.id)
    }

    /// What no two standing deals share.
    pub fn key(&self) -> (DealKind, &DealId) {
        (self.kind(), self.id())
    }

    pub fn date(&self) -> Date {
        of_any!(self, deal => deal.date)
    }

    pub fn series(&self) -> &Series {
        of_any!(self, deal => &deal.series)
    }

    /// The same deal in another series.
    pub fn carried_to(&self, series: Series) -> Self {
        let mut carried = self.clone();
        of_any!(&mut carried, deal => Arc::make_mut(deal).series = series);
        carried
    }

    /// The quantity that passes, the holder who gives it up and the holder who takes it on.
    pub fn passes(&self) -> (Quantity, &Holder, &Holder) {
        match self {
            Self::Trade(trade) => (trade.quantity, &trade.seller, &trade.buyer),
            Self::Transfer(transfer) => (transfer.quantity, &transfer.from, &transfer.to),
            Self::Exercise(exercise) => (exercise.quantity, &exercise.long, &exercise.short),
        }
    }

    pub fn holders(&self) -> [&Holder; 2] {
        let (_, from, to) = self.passes();
        [from, to]
    }

    /// All of it, in words.
    pub fn in_full(&self) -> String {
        let (quantity, from, to) = self.passes();
        let price =
            if let Self::Trade(trade) = self { format!(" at {}", trade.price) } else { String::new() };
        format!("{self}: {quantity}{price} from {from} to {to}")
    }

    /// The future that an exercise opens.
    pub fn future(&self) -> Option<Series> {
        matches!(self, Self::Exercise(_)).then(|| self.series().underlying_future()).flatten()
    }

    /// Its own series, and that future if there is one.
    pub fn series_moved(&self) -> impl Iterator<Item = Series> + use<> {
        std::iter::once(self.series().clone()).chain(self.future())
    }

    pub fn for_each_leg(&self, mut visit: impl FnMut(Leg<'_>)) {
        let (quantity, from, to) = self.passes();
        visit((self.series(), from, -quantity));
        visit((self.series(), to, quantity));
        if let Some(future) = self.future() {
            let bought = if self.series().kind() == Kind::Call { quantity } else { -quantity };
            visit((&future, from, bought));
            visit((&future, to, -bought));
        }
    }

    pub fn booked(&self) -> Event {
        match self.clone() {
            Self::Trade(trade) => Event::TradeBooked(trade),
            Self::Transfer(transfer) => Event::TransferBooked(transfer),
            Self::Exercise(exercise) => Event::ExerciseBooked(exercise),
        }
    }
}

impl fmt::Display for Deal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} of {} in {}", self.kind(), self.id(), self.date(), self.series())
    }
}
