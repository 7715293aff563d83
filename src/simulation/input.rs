//! A history is a list of these plain values. None refers to a ledger or to the model, so a history can
//! be cut short anywhere and played again.

use super::kind::Kind;
pub use super::value::{
    Date, Holder, Mills, Name, Party, SIZE_UNITS_PER_SHARE, Share, SizeUnits, format_size, name, rand,
};

#[derive(Debug, Clone, PartialEq)]
pub struct Step {
    pub actor: Name,
    pub input: Input,
}

#[derive(Debug, Clone, PartialEq, strum::IntoStaticStr, strum::VariantNames)]
pub enum Input {
    List(Listing),
    Open(Opening),
    /// All of one kind.
    Deals(Vec<Deal>),
    Announce(Terms),
    Amend(Terms),
    Postpone(Name),
    Close {
        share: Share,
        date: Date,
        price: Mills,
        has_reason: bool,
    },
    /// Each series once.
    Prices {
        rows: Vec<SeriesPrice>,
        has_reason: bool,
    },
    Nominate(Nomination),
    Holiday {
        date: Date,
        is_holiday: bool,
    },
    ApproveRun(Name),
    Apply {
        action: Name,
        confirm: bool,
    },
    ApplyDue {
        date: Date,
        confirm: bool,
    },
    Expire {
        date: Date,
        confirm: bool,
        exercise: Exercise,
    },
    /// Without a code, all that can end.
    Terminate {
        code: Option<Name>,
        date: Date,
        quiet_days: u16,
        confirm: bool,
    },
    /// What a member's principal account owes from an action is settled without a hand-back.
    Settle(Settlement),
    // The steps of an end-of-day batch.
    SealTonight(Date),
    ApplyTonight(Name),
    InstructTonight(Instruction),
    /// Never [`Exercise::Instructed`].
    ExpireTonight(Date, Exercise),
    TerminateTonight {
        date: Date,
        quiet_days: u16,
    },
    AddUser(Name),
    RevokeUser(Name),
    Register(Vec<Account>),
    // Four eyes turn these eight into proposals, as they do a postponement and some amendments.
    Port(Porting),
    MoveExpiry(ExpiryMove),
    Strict(bool),
    Withdraw(Name),
    Reverse(Name),
    Correct(Box<Correction>),
    Seal {
        date: Date,
        has_reason: bool,
    },
    FourEyes(bool),
    /// `back` counts proposals from the last one.
    Approve {
        back: usize,
        has_wrong_digest: bool,
    },
    Reject {
        back: usize,
    },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Listing {
    pub code: Name,
    pub share: Share,
    pub size: SizeUnits,
    pub pays_dividends: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SeriesPrice {
    pub series: Series,
    pub date: Date,
    pub price: Mills,
}

/// What becomes of the options at an expiry.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Exercise {
    /// Those in the money require confirmation.
    None,
    Lapse,
    InTheMoney,
    /// The same, but for one holder's word.
    Instructed(Instruction),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Instruction {
    pub holder: Holder,
    pub series: Series,
    pub abandons: bool,
    pub quantity: Option<i128>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Settlement {
    pub action: Name,
    pub member: Name,
    pub date: Date,
}

impl Exercise {
    pub fn is_exercising(self) -> bool {
        matches!(self, Self::InTheMoney | Self::Instructed(_))
    }

    pub fn instruction(self) -> Option<Instruction> {
        if let Self::Instructed(instruction) = self { Some(instruction) } else { None }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Opening {
    pub date: Date,
    pub series: Series,
    /// Sorted, with each holder once.
    pub positions: Vec<(Holder, i128)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Series {
    pub contract: Name,
    pub kind: Name,
    pub expiry: Option<Date>,
    pub strike: Option<Mills>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Deal {
    pub kind: DealKind,
    pub id: Name,
    pub date: Date,
    pub series: Series,
    pub quantity: i128,
    /// The seller, or the long who exercises.
    pub from: Holder,
    pub to: Holder,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum DealKind {
    Trade,
    Transfer,
    Exercise,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Porting {
    pub from: Party,
    pub to: Party,
    pub date: Date,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ExpiryMove {
    pub from: Date,
    pub to: Date,
    pub date: Date,
    pub share: Option<Share>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Account {
    pub holder: Holder,
    pub is_house: bool,
    pub closed_on: Option<Date>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Terms {
    pub id: Name,
    pub share: Share,
    pub ldt: Date,
    pub ex_date: Date,
    pub kind: Kind,
    pub by_member: bool,
    pub rulebook: Rulebook,
    /// Overrides the rulebook's rounding, as do `size_decimals` and `tick`. Always set under the JSE's rulebook,
    /// where the ledger treats `None` and `Some(2)` as equal terms.
    pub strike_decimals: Option<u32>,
    pub size_decimals: Option<u32>,
    pub tick: Option<Mills>,
    pub equalise: bool,
    pub is_provisional: bool,
    /// A source contract, and the exchange's code for its successor.
    pub new_code: Option<(Name, Name)>,
}

#[derive(Debug, Clone, Copy, PartialEq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Rulebook {
    Jse,
    Eurex,
    Asx,
    Nse,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Nomination {
    pub action: Name,
    pub member: Name,
    /// `None` leaves the new positions with the clients.
    pub principal: Option<Name>,
    pub date: Date,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Correction {
    /// Alone, it is an action that was missed.
    pub action: Option<Name>,
    pub close: Option<Mills>,
    pub terms: Option<Terms>,
    pub nominate: Option<Party>,
    pub withdraw: bool,
    pub size: Option<Listing>,
    pub prices: Vec<SeriesPrice>,
    pub bust: Option<Name>,
    /// The first porting that stands on these terms.
    pub bust_porting: Option<Porting>,
    pub bust_move: Option<ExpiryMove>,
    pub expiry_move: Option<ExpiryMove>,
    /// Each in a file of its own.
    pub deals: Vec<Deal>,
    pub opening: Option<Opening>,
    pub reinstate: Option<Name>,
    pub unexpire: Option<Date>,
    pub restate: Option<Share>,
    /// Whether to carry later deals or keep them, if that is said.
    pub carry: Option<bool>,
}

impl Input {
    pub fn terms(&self) -> Option<Terms> {
        match self {
            Self::Announce(terms) | Self::Amend(terms) => Some(*terms),
            Self::Correct(correction) => correction.terms,
            _ => None,
        }
    }

    pub fn is_request(&self) -> bool {
        use Input::*;
        matches!(
            self,
            Port(_)
                | MoveExpiry(_)
                | Strict(_)
                | Withdraw(_)
                | Postpone(_)
                | Reverse(_)
                | Correct(_)
                | Seal { .. }
                | FourEyes(_)
        )
    }
}

impl Terms {
    /// The share and the day whose close its formula takes.
    pub fn close_day(&self) -> (Share, Date) {
        match self.kind {
            Kind::ShareMerger { into, amount: 1.., .. } => (into, self.ldt),
            _ => (self.share, self.ldt),
        }
    }
}

impl Deal {
    /// The future that an exercise opens.
    pub fn future(&self) -> Option<Series> {
        (self.kind == DealKind::Exercise).then_some(Series { kind: "future", strike: None, ..self.series })
    }
}

impl Porting {
    pub fn includes(&self, (member, account): Holder) -> bool {
        member == self.from.0 && self.from.1.is_none_or(|named| named == account)
    }

    /// Who takes over from the holder, if anyone does.
    pub fn heir(&self, holder: Holder) -> Option<Holder> {
        Some((self.to.0, self.to.1.unwrap_or(holder.1)))
            .filter(|heir| self.includes(holder) && *heir != holder)
    }
}

impl ExpiryMove {
    pub fn takes(&self, share: Option<Share>, series: Series) -> bool {
        series.expiry == Some(self.from) && (self.share.is_none() || self.share == share)
    }
}

impl Series {
    pub fn outlives(&self, date: Date) -> bool {
        self.expiry.is_none_or(|expiry| expiry > date)
    }

    pub fn is_live_on(&self, date: Date) -> bool {
        self.expiry.is_none_or(|expiry| expiry >= date)
    }
}
